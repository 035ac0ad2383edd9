// Runs jobs in a worker, and drops those that are outdated.
import type { Job, Report } from './messages.js';

/** Runs one job at a time in a worker. A computation cannot be interrupted, so a busy worker is replaced. */
export class Runner<Own extends Job> {
  private worker?: Worker;
  private busy = false;
  private current?: Own;
  private waiting?: Own;

  constructor(private readonly receive: (report: Report, job: Own) => void) {}

  get isBusy(): boolean {
    return this.busy;
  }

  /** Drops the job under way. None of its reports arrives after this. */
  drop(): void {
    this.waiting = undefined;
    if (!this.busy) return;
    this.worker?.terminate();
    [this.worker, this.busy] = [this.start(), false];
  }

  /** The jobs of a moving slider are not dropped, or none would ever end. The latest waits for its turn. */
  run(job: Own): void {
    const isSteady = (one?: Job): boolean => Boolean(one && 'steady' in one && one.steady);
    if (this.busy && isSteady(job) && isSteady(this.current)) return void (this.waiting = job);
    this.drop();
    [this.busy, this.current] = [true, job];
    (this.worker ??= this.start()).postMessage(job);
  }

  private start(): Worker {
    const worker = new Worker('worker.js');
    worker.onmessage = ({ data: report }: MessageEvent<Report>) => {
      if (worker !== this.worker || !this.current) return;
      this.busy = report.kind !== 'done' && report.kind !== 'refusal';
      const job = this.current;
      if (!this.busy && this.waiting) this.run(this.waiting);
      this.receive(report, job);
    };
    worker.onerror = () => {
      if (worker !== this.worker || !this.current) return;
      [this.worker, this.busy] = [undefined, false];
      this.receive(
        { kind: 'refusal', message: 'The computation could not run. Reload the page, or use the command.' },
        this.current,
      );
    };
    return worker;
  }
}
