// The rule of a horizon: what is paid by the time T has the transform f(q + p)/p, where f is the value without one.

import { type Filter, FilteredSum, LATER_LEVELS } from '../../inversion/numeric/filtered-sum.js';
import { cached } from '../../lazy.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { expMinusOne } from '../../numeric/functions/disc-functions.js';

/**
 * Each sample solves the whole model, so they are few: the period of the Fourier series is twice the horizon, as in Euler summation.
 * A damping leaves an alias of e^{−2 × damping} times the value at three times the horizon, and lifts rounding by e^{damping}.
 */
const DAMPINGS = [11, 15, 20, 28, 40];
/** The share of the tolerance for that alias. */
const ALIAS_SHARE = 0.1;
/** The filter falls like erfc from −this to this, and so ends at 1e-14. */
const EDGE = 5.5;
/**
 * The truncation error is estimated against a series with this share of the terms. At a jump, the rule of `filtered-
 * sum.ts` then just covers half of the jump.
 */
const FEWER = 2 / 3;
const filters = new Map<number, Filter>();

/** The least damping that suits f. If what is paid grows like t^k, f falls like p^{−k}, and the alias is 3^k times the value. */
export function dampingFor(f: (p: number) => Approx, time: number, order: number, tolerance: number): number {
  const suits = (damping: number): boolean => {
    const k = order + f(damping / time).logSize() - f((2 * damping) / time).logSize();
    return !(k * Math.log(3) - 2 * damping > Math.log(ALIAS_SHARE * tolerance));
  };
  return DAMPINGS.find(suits) ?? DAMPINGS[DAMPINGS.length - 1];
}

/** The path that meets no claim gets to the top at the time `at`. It then pays a `lump`, or a `flow` until the first claim. */
export interface Unbroken {
  readonly at: number;
  readonly lump: number;
  readonly flow: number;
  readonly claimRate: number;
}

export interface WithinHorizon {
  readonly horizon: number;
  readonly discount: number;
  /** The power of the time at which the payment comes. */
  readonly order: number;
  /** Nothing is paid before this time, so the series starts there. The values f must leave it out. */
  readonly delay: number;
  /** It puts a jump or a kink into the function of the horizon, and is taken out of the series. */
  readonly unbroken?: Unbroken;
  /** What claims near a lattice add beyond the frequencies that are resolved, in units of the slope in the horizon. */
  readonly ripple: number;
}

/** The transform of what the unbroken path pays at the discount q, and what it has paid by a later time. */
function paidUnbroken({ at, lump, flow, claimRate }: Unbroken, q: Approx, until = Infinity): Approx {
  const leaving = q.add(Approx.of(claimRate));
  const lasting =
    until === Infinity
      ? Approx.one.div(leaving)
      : leaving.isZero()
        ? Approx.of(until - at)
        : expMinusOne(doubles, leaving.scale(at - until))
            .div(leaving)
            .neg();
  return leaving
    .scale(-at)
    .exp()
    .mul(lasting.scale(flow).add(Approx.of(lump)));
}

/**
 * From the `count` values f(k) at the discounts q + (damping + iπk)/(T − delay). The radius is the noise of these, and `truncation`
 * is what more of them would add.
 */
export function withinHorizon(
  f: (k: number) => Approx,
  count: number,
  damping: number,
  { horizon, discount, order, delay, unbroken, ripple }: WithinHorizon,
): { value: Approx; truncation: number } {
  const [time, cells] = [horizon - delay, new Float64Array(4 * count)];
  let unit = Approx.one;
  for (let k = 0; k < count; k++) {
    const p = Approx.of(damping / time, (Math.PI * k) / time);
    // With τ = T − (T − τ), a power of the time is a sum of repeated integrals in T, each of which takes one more factor 1/p.
    let [weight, term] = [Approx.zero, Approx.of(horizon ** order).div(p)];
    for (let j = 0; j <= order; j++) [weight, term] = [weight.add(term), term.scale((j - order) / horizon).div(p)];
    const rest = unbroken ? f(k).sub(paidUnbroken(unbroken, p.add(Approx.of(discount)))) : f(k);
    const sample = rest.mul(weight);
    if (!sample.known) return { value: Approx.unknown, truncation: Infinity };
    if (k === 0 && !sample.holdsZero()) unit = sample.centre().real();
    const { re, im, radius } = sample.div(unit);
    cells.set([re, im, radius], 4 * k);
  }
  const [sum, shorter] = [count, FEWER * count].map(
    (terms) =>
      new FilteredSum(
        cells,
        1,
        cached(filters, terms, () => ({ fewest: terms / 2, edge: EDGE, filters: [] })),
      ),
  );
  const [[re, im], [otherRe, otherIm]] = [sum.at(Math.PI), shorter.at(Math.PI)];
  const factor = unit.scale(Math.exp(damping) / time);
  const slope = ripple > 0 ? Math.abs(sum.derivative(Math.PI, 1, damping / time, Math.PI / time)) : 0;
  return {
    value: Approx.of(re, 0, sum.noise)
      .mul(factor)
      .add(unbroken ? paidUnbroken(unbroken, Approx.of(discount), Math.max(horizon, unbroken.at)) : Approx.zero),
    truncation: (LATER_LEVELS * Math.hypot(re - otherRe, im - otherIm) + slope * ripple) * factor.modulus,
  };
}
