// How the surplus moves between jumps when its premium depends on it.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { RealFunction } from '../algebra/evaluate/real-function.js';
import { LIMITS } from '../limits.js';
import type { SurplusPremium } from '../models/surplus-premium.js';
import { CANCELLATION } from '../numeric/precision.js';

/**
 * Within one step, the change of the premium moves the path by at most these shares of its noise, and of its drift where
 * it stays clear of zero and of the breaks. The bias is below a thousandth of the result.
 */
const SHARE = { noise: 0.04, drift: 0.2 };

export class Flow {
  private readonly premium: RealFunction;
  private readonly breaks: readonly number[];
  private readonly sigma: number;
  private lastStep = Infinity;
  private ceiling = Infinity;
  private kept = 1;

  constructor(readonly model: SurplusPremium) {
    [this.premium, this.breaks] = [model.at(), model.breaks()];
    this.sigma = Math.sqrt(2 * numberOf(model.base.diffusion));
  }

  /** Of what would lie above this, only a share is kept, and the premium follows the surplus that is held. */
  bendAt(ceiling: number, kept: number): void {
    [this.ceiling, this.kept] = [ceiling, kept];
  }

  /** Beyond the last place without profit, the gain after which ruin has become clearly less likely. */
  safeDistance(variance: number): number {
    const [{ places, values }, { sign, from }] = [this.model.scan(), this.model.outlook()];
    const last = places.findLastIndex((x, k) => x * (values[k] - this.model.cost) < variance);
    return sign > 0 ? Math.max(from, places[last + 1] ?? Infinity) : Infinity;
  }

  /** The longest step from here, whenever the next claim comes. Without noise it ends at the next break of the premium. */
  longest(u: number, wanted: number): number {
    const { sigma, ceiling, kept } = this;
    const breaks = kept < 1 ? this.breaks.map((x) => (x > ceiling ? ceiling + (x - ceiling) / kept : x)) : this.breaks;
    const side = this.sideOf(u);
    if (side === 0) return wanted;
    const here = this.at(u, side);
    const ahead =
      side > 0 ? breaks.find((x) => x > u * (1 + CANCELLATION)) : breaks.findLast((x) => x < u * (1 - CANCELLATION));
    const next = sigma === 0 && ahead !== undefined ? ahead : side * Infinity;
    const toNext = here * side > 0 ? (next - u) / here : Infinity;
    const short = next * (1 - 2 * side * CANCELLATION);
    for (let step = Math.min(wanted, 2 * this.lastStep, toNext); ; step /= 2) {
      const [noise, drift] = [sigma * Math.sqrt(step), here * step];
      const low = Math.max(side < 0 ? short : -Infinity, u + Math.min(0, drift) - 3 * noise);
      const high = Math.min(side > 0 ? short : Infinity, u + Math.max(0, drift) + 3 * noise);
      let change = Math.max(Math.abs(this.at(low, side) - here), Math.abs(this.at(high, side) - here));
      let isClear = sigma === 0 || low > 0;
      for (const x of breaks)
        if (sigma > 0 && x > low && x < high)
          [change, isClear] = [Math.max(change, Math.abs(this.at(x, side) - here)), false];
      // The step that ends at a break needs the premium all but constant, or it would overshoot.
      const share = step === toNext ? SHARE.noise ** 2 : isClear ? SHARE.drift : 0;
      if (change * step > SHARE.noise * noise + share * Math.abs(drift)) continue;
      if (step < toNext) this.lastStep = step;
      return step;
    }
  }

  /** The side to which a path without noise leaves u. It stays where the premiums on both sides lead back. */
  private sideOf(u: number): number {
    return this.sigma > 0 || this.at(u, 1) > 0 ? 1 : this.at(u, -1) < 0 ? -1 : 0;
  }

  /** Where a path stays at a threshold, the dividends take just the premium that it earns below. */
  withheld(u: number): number | undefined {
    return this.sideOf(u) === 0 ? this.at(u, -1) : undefined;
  }

  /** Just to that side of u, so that a break has been passed. Beyond any amount of money it is constant. */
  private at(u: number, side: number): number {
    const [{ ceiling, kept }, x] = [this, Math.min(Math.max(0, u), LIMITS.size) * (1 + side * CANCELLATION)];
    return this.premium(x > ceiling ? ceiling + kept * (x - ceiling) : x);
  }

  /** By the rule of Runge and Kutta, with the noise spread evenly over the step. */
  rise(u: number, duration: number, noise: number): number {
    const side = this.sideOf(u);
    if (side === 0) return 0;
    const first = this.at(u, side);
    const second = this.at(u + (duration * first + noise) / 2, side);
    const third = this.at(u + (duration * second + noise) / 2, side);
    const last = this.at(u + duration * third + noise, -side);
    return noise + (duration * (first + 2 * second + 2 * third + last)) / 6;
  }
}
