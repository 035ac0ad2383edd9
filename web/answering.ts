// The work that a state calls for, and the showing of its results.
import type { Listing } from '../src/models/listing.js';
import { record } from './address.js';
import { commandOf, requestsIn } from './sheet.js';
import { withReading } from './state/actions.js';
import { requestIn } from './state/claims-text.js';
import { readingOf, sheetOf, type State, valuesOf } from './state/state.js';
import { warningsFor } from './state/warnings.js';
import { keepingPlace } from './view/anchor.js';
import { offer } from './view/copy.js';
import { byId } from './view/dom.js';
import { clearSummary, showSummary } from './view/file-panel.js';
import { clearErrors, showError } from './view/form.js';
import {
  clearStale,
  markStale,
  showFormula,
  shownPanels,
  shownRange,
  showPlot,
  showSteps,
  showValues,
  showWarnings,
} from './view/result.js';
import type { AnswerJob, Job, Report } from './work/messages.js';
import { Runner } from './work/runner.js';

/** Milliseconds without a key before the work starts. */
const PAUSE = 90;

interface Store {
  state(): State;
  /** Takes what the work has found. With `isNew`, the work starts again. */
  learn(next: State, isNew: boolean): void;
}

export const jobOf = (state: State): AnswerJob => ({ sheet: sheetOf(state), values: valuesOf(state) });

export class Answering {
  private readonly answers = new Runner<AnswerJob>((report, job) => keepingPlace(() => this.receive(report, job)));
  private readonly reader = new Runner<Extract<Job, { bytes: Uint8Array }>>((report, { request }) => {
    const reading =
      report.kind === 'refusal' ? { refusal: report.message } : report.kind === 'reading' && report.reading;
    if (reading) this.store.learn(withReading(this.store.state(), request, reading), true);
  });
  private readonly fitter = new Runner((report) => keepingPlace(() => showSummary(report)));
  private timer?: number;
  /** Counts the changes of the state, so that the end of outdated work is told from that of the latest. */
  private turn = 0;
  private latest?: AnswerJob;
  private summarised?: Listing;
  private points: NonNullable<AnswerJob['steady']>['points'] = [];
  /** Of the answer that is shown. */
  meanClaim?: number;

  constructor(private readonly store: Store) {}

  /** The state has changed. While a slider is held, its work starts at once, and on the same axes. */
  restart(isHeld = false): void {
    this.turn++;
    clearTimeout(this.timer);
    this.reader.drop();
    markStale();
    offer({ latex: undefined, code: undefined, command: undefined, link: undefined });
    this.offerDownloads(false);
    byId('copied').textContent = '';
    byId('status').textContent = 'Working…';
    byId('result').setAttribute('aria-busy', 'true');
    this.summarise();
    if (isHeld) return this.start({ points: this.points, range: shownRange() });
    this.answers.drop();
    this.timer = window.setTimeout(() => keepingPlace(() => this.start()), PAUSE);
  }

  private summarise(): void {
    const state = this.store.state();
    const request = requestIn(sheetOf(state).fields.claims);
    const listing = request && readingOf(state, request)?.listing;
    if (listing === this.summarised) return;
    this.summarised = listing;
    clearSummary(Boolean(listing));
    if (listing) this.fitter.run({ listing });
    else this.fitter.drop();
  }

  private start(steady?: AnswerJob['steady']): void {
    const state = this.store.state();
    const job = (this.latest = { ...jobOf(state), steady });
    if (!steady) void record(state);
    if (state.fault) return this.finish({ kind: 'refusal', message: state.fault }, job);
    for (const [field, request] of requestsIn(job.sheet.fields)) {
      const [reading, bytes] = [readingOf(state, request), state.files.get(request.name)];
      if (!reading) return this.reader.run({ request, bytes: bytes as Uint8Array });
      if (reading.refusal) return this.finish({ kind: 'refusal', message: reading.refusal, field }, job);
    }
    this.answers.run(job);
  }

  private receive(report: Report, job: AnswerJob): void {
    if (report.kind === 'symbols') this.store.learn({ ...this.store.state(), symbols: report.symbols }, false);
    else if (report.kind === 'formula') {
      clearErrors();
      showFormula(report);
      offer({ latex: report.latex });
      this.meanClaim = report.meanClaim;
    } else if (report.kind === 'values') {
      showValues(report);
      showWarnings(job.sheet, warningsFor(job.sheet, report.warnings));
      this.points = report.points;
    } else if (report.kind === 'code') offer({ code: report.code });
    else if (report.kind === 'steps') showSteps(report);
    else if (report.kind === 'plot') showPlot(report, Boolean(job.steady));
    else if (job === this.latest && (report.kind === 'done' || report.kind === 'refusal')) this.finish(report, job);
    // The slider has moved on since.
    if (job !== this.latest) markStale();
  }

  private finish(report: Report & { kind: 'done' | 'refusal' }, { sheet, steady }: AnswerJob): void {
    byId('status').textContent = '';
    if (report.kind === 'refusal') {
      clearErrors();
      showError(sheet, report.message, report.field);
      clearStale();
    }
    this.offerDownloads(report.kind === 'done');
    const [state, turn] = [this.store.state(), this.turn];
    void (steady ? Promise.resolve(undefined) : record(state)).then((isWhole) => {
      if (turn !== this.turn) return;
      if (!steady && !state.fault) keepingPlace(() => offerLink(state, isWhole));
      byId('result').setAttribute('aria-busy', 'false');
    });
  }

  private offerDownloads(isReady: boolean): void {
    for (const format of ['csv', 'svg', 'html'])
      byId<HTMLButtonElement>(`download-${format}`).disabled =
        !isReady || (format === 'svg' && shownPanels().length === 0);
    byId<HTMLButtonElement>('best-retention').disabled = !isReady || !this.meanClaim;
  }
}

function offerLink(state: State, isWhole = false): void {
  const sheet = sheetOf(state);
  offer({ command: commandOf(sheet), link: location.href });
  byId('link-note').textContent =
    Object.keys(sheet.listings ?? {}).length === 0
      ? ''
      : isWhole
        ? 'The address holds the name of your claims file, the chosen amounts with their years and limits, and the notes on them.'
        : 'The address holds the name of the file, but cannot hold these claims: whoever opens the link needs the file too.';
}
