// One path of the surplus, from event to event.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Process } from '../models/process.js';
import { normalFrom, type Random } from '../numeric/random.js';
import type { DividendFlow } from '../theory/rules/pair.js';
import type { Flow } from './flow.js';
import { type Regime, regimesOf, safeDistanceOf } from './regime.js';
import { type Sampler, samplerOf } from './sampler.js';

/** Amounts or times that agree to this share of a step are equal: a path gathers less rounding, and no interval shows as much. */
export const TIE = 1e-9;

/** One path of the surplus, from event to event. It knows nothing of transforms, and has no grid in time. */
export class EventStepper {
  /** What the last step did: how long it took, how the surplus moved until the event, and its lowest point on the way. */
  duration = 0;
  rise = 0;
  dip = 0;
  /** The jump at its end: negative for a claim, and zero if time ran out first. */
  jump = 0;
  /** Whether a wait ended with it. The next wait may be zero. */
  arrived = false;

  /** Those of the present regime. */
  premium = 0;
  variance = 0;
  flow?: Flow;
  /** The rate of all events, at most. Brownian motion alone is looked at now and then, by jumps of size zero. */
  events: number;
  /** The number of random amounts in the last step. */
  work = 1;
  readonly normal: () => number;
  private readonly regimes: readonly Regime[];
  private readonly start: readonly number[];
  private regime: Regime;
  /** The regime that the last event has brought. It takes over with the next step. */
  private next: Regime;
  private readonly wait?: Sampler;
  protected tie: number;
  protected hasLattice: boolean;
  /** What is left of a wait that a step has cut short. Poisson arrivals have no memory, and need none. */
  private waiting = 0;

  /** `dividends` lower the premium above their threshold. */
  constructor(
    process: Process,
    readonly random: Random,
    dividends?: DividendFlow,
  ) {
    const { jumps, gains, interarrival, terms } = process;
    this.regimes = regimesOf(process, dividends);
    [this.regime, this.next, this.start] = [
      this.regimes[0],
      this.regimes[0],
      terms.regimes?.start.map(numberOf) ?? [1],
    ];
    this.wait = interarrival && samplerOf(interarrival.parts());
    this.events = Math.max(...this.regimes.map(({ events }) => events));
    this.normal = normalFrom(random);
    this.hasLattice =
      !process.hasBrownianPart && [jumps, gains].some((part) => part?.parts().some(({ atoms }) => atoms));
    this.tie = process.hasBrownianPart ? 0 : TIE * process.jumpSize;
    this.safeDistance = safeDistanceOf(process, this.regimes, this.wait, dividends);
    this.restart();
  }

  /** The gain after which ruin has become some e² times less likely. */
  safeDistance: number;

  restart(): void {
    this.waiting = 0;
    this.next = this.regimes[this.start.length > 1 ? drawIndex(this.start, this.random()) : 0];
    this.enter();
  }

  /** Lets the regime that the last event has brought take over. */
  enter(): void {
    ({ premium: this.premium, variance: this.variance, flow: this.flow } = this.regime = this.next);
  }

  /** The amount, or the level if they differ only by rounding. So a tie is decided alike in any unit. */
  snapped(amount: number, level = 0): number {
    return Math.abs(amount - level) <= this.tie ? level : amount;
  }

  /** An amount on a lattice as it would be typed, since a penalty may compare it with a typed one. */
  asTyped(amount: number): number {
    return this.hasLattice ? Number(amount.toPrecision(1 - Math.log10(TIE))) : amount;
  }

  /** The time within which neither the deviation of the surplus nor its drift down passes this distance. */
  timeWithin(distance: number): number {
    const { variance, premium } = this;
    const drift = variance > 0 ? Math.abs(premium) : Math.max(0, -premium);
    return variance > 0 || drift > 0 ? Math.min(distance ** 2 / variance, distance / drift) || 0 : Infinity;
  }

  /** The highest point of a Brownian bridge: P(peak > m) = exp(−2m(m − rise)/(σ² t)). One below `headroom` is not drawn. */
  private highest(rise: number, headroom: number): number {
    const spread = this.variance * this.duration;
    return spread > 0 && headroom * (headroom - rise) < 12 * spread
      ? (rise + Math.sqrt(rise * rise - 2 * spread * Math.log(this.random()))) / 2
      : Math.max(0, rise);
  }

  /** The highest point of the last step. It is drawn apart from the lowest, so a step must be too short for both to matter. */
  peak(headroom: number): number {
    return this.highest(this.rise, headroom);
  }

  /** Moves on to the next jump, or by `longest` if that comes first. A dip of less than `clearance` is not drawn. */
  step(surplus: number, until: number, clearance: number): void {
    const { random, variance, flow, wait, regime } = this;
    const { events, gainRate, rate, leaving } = regime;
    // Only a claim restarts a wait. Gains come beside it.
    const untilClaim = wait ? this.waiting || wait.draw(random) : Infinity;
    const gap = Math.min(
      untilClaim,
      wait && gainRate === 0 ? Infinity : -Math.log(random()) / (wait ? gainRate : events),
    );
    const longest = flow ? flow.longest(surplus, Math.min(until, 4 / events)) : until;
    const duration = (this.duration = Math.min(gap, longest));
    const noise = variance > 0 ? Math.sqrt(variance * duration) * this.normal() : 0;
    const rise = (this.rise = flow ? flow.rise(surplus, duration, noise) : this.premium * duration + noise);
    this.dip = -this.highest(-rise, clearance);
    const isDue = gap * (1 - TIE) <= longest;
    this.arrived = isDue && gap === untilClaim;
    this.waiting = wait && !this.arrived ? untilClaim - duration : 0;
    const which = !isDue || wait || rate === events ? 0 : random() * events;
    if (!isDue) this.jump = 0;
    else if (wait ? !this.arrived : which < gainRate && rate < events) this.jump = regime.gains?.draw(random) ?? 0;
    else if (which < gainRate + rate || leaving === 0) this.jump = -(regime.claims?.draw(random) ?? 0);
    else {
      const to = drawIndex(regime.switching, which - gainRate - rate);
      [this.next, this.jump] = [this.regimes[to], -(regime.switchClaims[to]?.draw(random) ?? 0)];
    }
  }
}

/** The first place at which the sum of the weights passes this. */
export function drawIndex(weights: readonly number[], share: number): number {
  const found = weights.findIndex((weight) => (share -= weight) < 0);
  return found < 0 ? weights.findLastIndex(Boolean) : found;
}
