// The sum of a series whose terms end up falling geometrically, as the integrals of a power over doubling stretches do.
import { Approx } from '../disc.js';
import { UNDERFLOW } from '../precision.js';

/** Terms that shrink more slowly than this give no bound of the rest. */
const SLOWEST_FALL = 0.999;

export class SlowSeries {
  sum = Approx.zero;
  /** The sum of the moduli. */
  size = 0;
  private readonly terms: Approx[] = [];
  /** Aitken's limits from the last run of doubling stretches. */
  private limits: Approx[] = [];

  /** `shared` is a relative error that the term has in common with those that follow, so that their ratios are free of it. */
  add(term: Approx, shared: number, isDoubling: boolean): void {
    const previous = this.terms.at(-1) ?? Approx.unknown;
    this.terms.push(term);
    this.sum = this.sum.add(term).widen(term.scale(shared));
    this.size += term.modulus;
    const rest = term.mul(term).div(previous.sub(term));
    this.limits = isDoubling ? [...this.limits, this.sum.add(rest).widen(rest.scale(shared))] : [];
  }

  get isDoubling(): boolean {
    return this.limits.length > 0;
  }

  /**
   * The whole sum, by the better of two means: the rest as an error, or the rest by Aitken's extrapolation. What that misses
   * falls at least as fast as the terms, and is judged from its last two changes.
   */
  whole(): Approx {
    const [before = 0, now = 0] = this.terms.slice(-2).map(({ modulus, radius }) => modulus + radius);
    if (this.terms.length > 1 && now <= UNDERFLOW) return this.sum.widen(Approx.of(now));
    if (this.terms.length < 2 || !(now < SLOWEST_FALL * before)) return Approx.unknown;
    const following = (2 * now) / (before - now);
    const cutOff = this.sum.widen(Approx.of(now * following));
    if (this.limits.length < 4) return cutOff;
    const [first, second, last] = this.limits.slice(-3);
    const change = Math.max(Math.abs(last.re - second.re), Math.abs(second.re - first.re));
    const extrapolated = last.widen(Approx.of(change * (1 + following)));
    return extrapolated.radius < cutOff.radius ? extrapolated : cutOff;
  }
}
