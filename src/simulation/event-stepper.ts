// One path of the surplus, from event to event.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Process } from '../models/process.js';
import { normalFrom, type Random } from '../numeric/random.js';
import type { Flow } from './flow.js';
import { type Sampler, samplerOf } from './sampler.js';

/** Amounts or times that agree to this share of a step are equal: a path gathers less rounding, and no interval shows as much. */
const TIE = 1e-9;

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

  readonly premium: number;
  readonly variance: number;
  private readonly rate: number;
  private readonly gainRate: number;
  /** The rate of all jumps. Brownian motion alone is looked at now and then, by jumps of size zero. */
  readonly events: number;
  private readonly claims?: Sampler;
  private readonly gains?: Sampler;
  private readonly wait?: Sampler;
  readonly normal: () => number;
  private readonly tie: number;
  private readonly hasLattice: boolean;
  /** What is left of a wait that a step has cut short. Poisson arrivals have no memory, and need none. */
  waiting = 0;

  constructor(
    process: Process,
    readonly random: Random,
    readonly flow?: Flow,
  ) {
    const { jumps, gains, interarrival } = process;
    [this.claims, this.gains, this.wait] = [jumps.poisson?.law, gains?.poisson?.law, interarrival].map(
      (law) => law && samplerOf(law.parts()),
    );
    [this.rate, this.gainRate] = [jumps, gains].map((part) => (part?.poisson ? numberOf(part.poisson.rate) : 0));
    this.premium = numberOf(process.premium);
    this.variance = 2 * numberOf(process.diffusion);
    this.events = this.rate + this.gainRate || (this.variance > 0 && this.premium ** 2 / this.variance / 2) || 1;
    this.normal = normalFrom(random);
    this.hasLattice = this.variance === 0 && [jumps, gains].some((part) => part?.parts().some(({ atoms }) => atoms));
    this.tie = this.variance === 0 ? TIE * process.jumpSize : 0;
  }

  /** The amount, or the level if they differ only by rounding. So a tie is decided alike in any unit. */
  snapped(amount: number, level = 0): number {
    return Math.abs(amount - level) <= this.tie ? level : amount;
  }

  /** An amount on a lattice as it would be typed, since a penalty may compare it with a typed one. */
  asTyped(amount: number): number {
    return this.hasLattice ? Number(amount.toPrecision(1 - Math.log10(TIE))) : amount;
  }

  /** The variance per unit of time over the drift: the gain after which ruin has become some e² times less likely. */
  get safeDistance(): number {
    const { claims, gains, wait, rate, gainRate, premium } = this;
    const drift = premium - rate * (claims?.mean ?? 0) + gainRate * (gains?.mean ?? 0);
    const irregularity = wait ? rate * premium ** 2 * wait.meanSquare : 0;
    const variance =
      this.variance + rate * (claims?.meanSquare ?? 0) + gainRate * (gains?.meanSquare ?? 0) + irregularity;
    return this.flow?.safeDistance(variance) ?? (drift > 0 ? variance / drift : Infinity);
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
    const { random, variance, events, flow } = this;
    const gap = this.wait ? this.waiting || this.wait.draw(random) : -Math.log(random()) / events;
    const longest = flow ? flow.longest(surplus, Math.min(until, 4 / events)) : until;
    const duration = (this.duration = Math.min(gap, longest));
    const noise = variance > 0 ? Math.sqrt(variance * duration) * this.normal() : 0;
    const rise = (this.rise = flow ? flow.rise(surplus, duration, noise) : this.premium * duration + noise);
    this.dip = -this.highest(-rise, clearance);
    const isDue = gap * (1 - TIE) <= longest;
    [this.waiting, this.arrived] = [isDue ? 0 : gap - duration, isDue && this.wait !== undefined];
    if (!isDue) this.jump = 0;
    else if (this.gains && random() * events < this.gainRate) this.jump = this.gains.draw(random);
    else this.jump = -(this.claims?.draw(random) ?? 0);
  }
}
