// The mean payoff of many paths, with its confidence interval.
import { attempt, beyondLimit, inaccurate } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { NumericFunction } from '../inversion/numeric/numeric-inverse.js';
import { cached, lazy } from '../lazy.js';
import { componentsOf } from '../models/composed/pieces.js';
import type { Periods } from '../models/periods.js';
import type { Process } from '../models/process.js';
import type { SurplusPremium } from '../models/surplus-premium.js';
import { Approx } from '../numeric/disc.js';
import { HUGE } from '../numeric/precision.js';
import { seededRandom } from '../numeric/random.js';
import { tick } from '../progress.js';
import type { DividendFlow } from '../theory/rules/pair.js';
import { EventStepper } from './event-stepper.js';
import { UNSEEN_COUNT, unseenPayment } from './moments.js';
import { PeriodStepper } from './period-stepper.js';

const DEFAULT_PATHS = 100_000;
/** The two-sided 99.9% point of the normal law. */
const QUANTILE = 3.2905;
const MOST_EVENTS = 1e9;

/** What a path earns from a starting surplus. It calls `advance` for each step, and weights its payments by `weight`. */
export type Payoff = (path: Path, start: number) => number;

/**
 * The clock of one path. The discount ends it at an exponential time. Without a discount or a horizon, a path that has
 * climbed far is stopped at random, and those that go on count for the others (Russian roulette): none is cut off.
 */
export class Path {
  time = 0;
  weight = 1;
  events = 0;
  /** Receives the corners of the path, for a picture. */
  trace?: (time: number, surplus: number) => void;
  /** For a picture of a Brownian part, steps are cut short. That changes no law, as arrivals have no memory. */
  longestStep = Infinity;
  private end = Infinity;
  private base = 0;
  private distance = Infinity;
  private readonly firstDistance: number;

  constructor(
    readonly stepper: EventStepper,
    private readonly discount: number,
    private readonly horizon: number,
    private readonly survival: number,
    isBounded = false,
  ) {
    this.firstDistance = discount > 0 || horizon < Infinity || isBounded ? Infinity : 1.5 * stepper.safeDistance;
  }

  restart(): void {
    this.time = 0;
    this.stepper.restart();
    this.weight = 1;
    this.base = NaN;
    this.distance = this.firstDistance;
    this.end = Math.min(this.horizon, this.discount > 0 ? -Math.log(this.stepper.random()) / this.discount : Infinity);
  }

  /** Takes a step from `surplus`, which lies `height` above the stop and `clearance` above the lowest point that matters. It ends by `until`. False once the path is over. */
  advance(surplus: number, height: number, clearance: number, until = Infinity): boolean {
    const { stepper } = this;
    if (Number.isNaN(this.base)) this.base = height;
    for (; height > this.base + this.distance; this.distance *= 2, this.weight /= this.survival)
      if (stepper.random() > this.survival) return false;
    if (this.time >= this.end && !stepper.arrived) return false;
    if (this.events >>> 18 !== (this.events += stepper.work) >>> 18) tick();
    if (this.events > MOST_EVENTS) throw tooLong();
    const stop = Math.min(this.end, until);
    stepper.step(surplus, Math.min(stop - this.time, this.longestStep), clearance);
    this.trace?.(this.time, surplus);
    this.time = stepper.duration >= stop - this.time ? stop : this.time + stepper.duration;
    return true;
  }
}

const tooLong = (): Error =>
  beyondLimit(
    `the paths need more than the limit of ${MOST_EVENTS} events; use fewer, or a discount or a horizon`,
    'paths',
  );

export interface Experiment {
  readonly discount: number;
  readonly horizon?: number;
  readonly payoff: Payoff;
  /** Whether a barrier or a target keeps the paths from climbing far. */
  readonly isBounded: boolean;
  /** In place of the constant premium of the process. */
  readonly premium?: SurplusPremium;
  /** Present if the surplus is checked only at their ends. */
  readonly periods?: Periods;
  /** What that has lost above a threshold. */
  readonly dividends?: DividendFlow;
  /** About what one large claim pays, if that is unbounded. */
  readonly forClaim?: (claim: number) => number;
}

/** The mean payoff as a function of the starting surplus. All starting points use the same random numbers. */
export class Simulation extends NumericFunction {
  /** Its error follows from the number of paths, so no tolerance is sought. */
  readonly tolerance = Infinity;
  private readonly experiment: () => Experiment;
  private readonly known = new Map<number, Approx>();

  constructor(
    private readonly process: Process,
    private readonly context: Context,
    describe: () => Experiment,
  ) {
    super();
    this.experiment = lazy(describe);
    const { paths = DEFAULT_PATHS, seed = 1 } = context.options;
    context.conditions.note(
      `Simulated with ${paths} paths and the seed ${seed}; the error is half the width of a 99.9% confidence interval.`,
    );
  }

  newPath(): Path {
    const { process, context } = this;
    const { discount, horizon = Infinity, premium, dividends, periods, isBounded } = this.experiment();
    const random = seededRandom(context.options.seed ?? 1);
    if (
      discount === 0 &&
      horizon === Infinity &&
      !isBounded &&
      (premium?.outlook().sign ?? process.driftSign(context.conditions)) > 0
    ) {
      context.conditions.note(
        'No path is cut off: those that climb far are stopped at random, and the rest are weighted to make up for them.',
      );
    }
    return new Path(
      periods ? new PeriodStepper(periods, random) : new EventStepper(process, random, dividends),
      discount,
      horizon,
      process.hasHeavyTail ? 0.45 : 0.3,
      isBounded,
    );
  }

  at(start: number): Approx {
    return cached(this.known, start, () => this.run(start));
  }

  private run(start: number): Approx {
    const { paths = DEFAULT_PATHS } = this.context.options;
    const [path, { payoff, forClaim, periods }] = [this.newPath(), this.experiment()];
    let [mean, squares, largest] = [0, 0, 0];
    for (let count = 1; count <= paths; count++) {
      path.restart();
      const value = payoff(path, start);
      const change = value - mean;
      mean += change / count;
      squares += change * (value - mean);
      largest = Math.max(largest, Math.abs(value));
      if (path.events > MOST_EVENTS / 50 && path.events / count > MOST_EVENTS / paths) throw tooLong();
    }
    // The second term keeps the level when only a few paths, or none, pay anything.
    const error =
      QUANTILE * Math.sqrt(squares / (paths - 1) / paths) + (UNSEEN_COUNT * (largest || this.typicalPayment())) / paths;
    const claims = periods
      ? componentsOf(periods.total).flatMap(({ law }) => law.parts())
      : (this.process.terms.regimes?.processes ?? [this.process]).flatMap(
          ({ jumps }) => jumps.poisson?.law.parts() ?? [],
        );
    const unseen = forClaim ? (unseenPayment(claims, path.events, forClaim) * path.events) / paths : 0;
    if (!(unseen <= (largest > 0 ? Math.max(error, Math.abs(mean)) : HUGE)))
      throw inaccurate(`most of the mean comes from claims too rare for ${paths} paths to meet; leave the method out`);
    return Approx.of(mean, 0, error + unseen);
  }

  /** What paths pay from a start at zero, where they soon do: the unit of the error when no path has paid. */
  private typicalPayment(): number {
    const [path, { payoff }] = [this.newPath(), this.experiment()];
    const payments = (): number[] => Array.from({ length: 100 }, () => (path.restart(), Math.abs(payoff(path, 0))));
    return Math.max(0, ...(attempt(payments, 'invalid-input') ?? [])) || 1;
  }

  /** Some paths up to the horizon, or else over some forty jumps, as the corners [time, surplus] of each. */
  samplePaths(start: number, count: number): { corners: [number, number][]; stopped: boolean }[] {
    const [{ stepper }, { payoff, horizon }] = [this.newPath(), this.experiment()];
    const length = Math.min(horizon ?? 40 / stepper.events, 1000 / stepper.events);
    const path = new Path(stepper, 0, length, 1);
    if (stepper.variance > 0) path.longestStep = length / 500;
    return Array.from({ length: count }, () => {
      const corners: [number, number][] = [];
      path.trace = (time, surplus) => corners.push([time, surplus]);
      path.restart();
      payoff(path, start);
      return { corners, stopped: path.time < length };
    });
  }
}
