// The rules at the bottom, which say what a depth below zero is worth: injections, and a grace period.
import type { Element } from '../../numeric/field.js';

import { Scalar } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import { infinitePenalty } from '../divergence.js';
import { isOnDeficit } from '../penalty/gerber-shiu-function.js';
import type { Penalty } from '../penalty/penalty.js';
import { OF_DEPTH, PLAIN } from '../text/notation.js';
import {
  type Worth,
  type Values,
  worthless,
  type Pair,
  type Curve,
  type DividendFlow,
  type Solved,
  plusMultiple,
  nothing,
  worthAt,
} from './pair.js';
import { NO_PENALTY } from './question.js';

/** A depth z is worth A(z) + B(z) k. The number k joins that to the values above zero. */
export interface Bottom<T> {
  readonly A: Worth<T>;
  readonly B: Worth<T>;
}

/** Each unit of depth is paid in, with this weight, and the surplus goes on from zero. */
export const injections = <T extends Element<T>>(values: Values<T>, weight = Scalar.one): Bottom<T> => ({
  A: { ...worthless(values), slope: values.unit.mul(values.of(weight)) },
  B: { ...worthless(values), constant: values.one },
});

/** a and b, if the penalty is a + b × deficit. */
export function linearInDeficit(penalty: Penalty): [Scalar, Scalar] | undefined {
  const terms = isOnDeficit(penalty) ? penalty.monomials() : undefined;
  if (!terms?.every(({ powers: [n], rates: [rate] }) => n <= 1 && rate.isZero())) return undefined;
  const ofDegree = (n: number): Scalar =>
    terms.reduce((total, { powers, coefficient }) => (powers[0] === n ? total.add(coefficient) : total), Scalar.zero);
  return [ofDegree(0), ofDegree(1)];
}

/**
 * The law of a grace period R, as sums over discounts s. For a function of time f with the transform F, E e^{−qR} f(R) is
 * Σ weight × F(s) over `ending`. The discounted chance of climbing z within R is Σ weight × e^{−ρ(s) z} over `climbs`.
 */
export interface Period<T> {
  readonly ending: Worth<T>['climbs'];
  readonly climbs: Worth<T>['climbs'];
}

export function exponentialPeriod<T extends Element<T>, X>({ values, discount }: Pair<T, X>, rate: Scalar): Period<T> {
  const leaving = discount.add(values.of(rate));
  return {
    ending: [{ discount: leaving, weight: values.of(rate) }],
    climbs: [{ discount: leaving, weight: values.one }],
  };
}

/**
 * Ruin comes when the period ends below zero, and pays a + b × depth. If the surplus never came back, that would have the transform
 * (a + bz)/s − bμ/s² in the time, with the drift μ. From the time at which it does come back, the same for z = 0 is taken off.
 */
export function gracePeriod<T extends Element<T>>(
  values: Values<T>,
  { ending, climbs }: Period<T>,
  penalty: Penalty,
  drift?: Scalar,
): Bottom<T> {
  const [a, b] = linearInDeficit(penalty) as [Scalar, Scalar];
  if (!drift && !b.isZero()) throw infinitePenalty();
  const total = (terms: T[]): T => terms.reduce((all, term) => all.add(term));
  const [paid, recovered] = [a, b.mul(drift ?? Scalar.zero)].map(values.of);
  const fromZero = ending.map(({ discount, weight }) => weight.mul(paid.sub(recovered.div(discount))).div(discount));
  const slope = total(ending.map(({ discount, weight }) => weight.mul(values.of(b)).div(discount)));
  // A single term is a multiple of B, and so is absorbed in k.
  const returns =
    ending.length > 1 && !penalty.constant?.isZero()
      ? ending.map(({ discount }, j) => ({ discount, weight: fromZero[j].neg() }))
      : [];
  return { A: { constant: total(fromZero), slope, climbs: returns }, B: { ...worthless(values), climbs } };
}

/** W and φ under the rule at the bottom, if there is one. */
export interface Solutions<T, X> {
  W(): Curve<T, X>;
  phi(): Curve<T, X>;
  /** The value at the depth z, from that at zero. */
  below?(z: T, atZero: T): T;
}

/** The surplus goes on below zero. Any solution f gains φ_B k, where k closes its gap at zero. */
export function withBottom<T extends Element<T>, X>(
  pair: Pair<T, X>,
  { A, B }: Bottom<T>,
  dividends?: DividendFlow,
): Solutions<T, X> {
  const { zero, solve, rising } = pair.values;
  const isPaid = !A.constant.isZero() || !A.slope.isZero();
  const back = lazy(() => pair.ofDepth(B, OF_DEPTH.B));
  // Under a grace period, the surplus comes back to zero only in a phase in which it rises.
  const rows = B.climbs.length > 0 ? rising : (gap: T): T => gap;
  const joined = (f: Solved<T, X>): Curve<T, X> =>
    plusMultiple(f, back(), solve(rows(back().gap()), rows(f.gap())).neg());
  const paidBelow = (): Curve<T, X> => {
    if (!isPaid) return nothing(pair.values);
    if (!pair.gapOf) return joined(pair.ofDepth(A, OF_DEPTH.A));
    const k = solve(pair.gapOf(B), pair.gapOf(A)).neg();
    const climbs = [...A.climbs, ...B.climbs.map(({ discount, weight }) => ({ discount, weight: weight.mul(k) }))];
    return pair.ofDepth({ constant: A.constant.add(B.constant.mul(k)), slope: A.slope, climbs }, PLAIN);
  };
  const phi = (): Curve<T, X> => {
    const flowing = dividends && joined(pair.phi({ ...NO_PENALTY, dividends }));
    return flowing && isPaid
      ? plusMultiple(flowing, paidBelow(), pair.values.of(Scalar.one))
      : (flowing ?? paidBelow());
  };
  return {
    // A march that is under way gives W too, so φ_B is asked for first.
    W: lazy(() => (back(), joined(pair.W()))),
    phi: lazy(phi),
    below: (z, atZero) => worthAt(pair, A, z).add(worthAt(pair, B, z).mul(atZero.sub(worthAt(pair, A, zero)))),
  };
}
