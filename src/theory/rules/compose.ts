// A payment under any rules, from any pair: the rule at the bottom, and then that at the top.
import type { Scalar } from '../../algebra/scalar/scalar.js';
import type { Element } from '../../numeric/field.js';

import { type Solutions, withBottom, injections, exponentialPeriod, gracePeriod, type Bottom } from './bottom.js';
import { type Pair, nothing, type Curve, plusMultiple } from './pair.js';
import { type Question, belowZero, barrierOf, injectionWeight } from './question.js';

/** A fixed grace period is a sum over many discounts, which only a pair of numbers can supply. */
export function solutionsOf<T extends Element<T>, X>(
  pair: Pair<T, X>,
  question: Question,
  fixed?: Bottom<T>,
): Solutions<T, X> {
  const { grace, penalty, creep, dividends } = question;
  if (question.injections) return withBottom(pair, injections(pair.values, injectionWeight(question)), dividends);
  if (grace && !pair.holdsGrace) {
    const bottom =
      fixed ?? gracePeriod(pair.values, exponentialPeriod(pair, grace.size), penalty, belowZero(question).drift);
    return withBottom(pair, bottom, dividends);
  }
  const isPaid = dividends !== undefined || !penalty.constant?.isZero() || !creep.isZero();
  const phi = isPaid ? pair.phi({ penalty, creep, dividends }) : nothing<T, X>(pair.values);
  return { W: () => pair.W(), phi: () => phi };
}

/** φ(u) + W(u) W'(b)⁻¹ (d − φ'(b)). The slope at the barrier is d, the worth of a unit that is paid out there. */
export function underBarrier<T extends Element<T>, X>(
  { values, place }: Pair<T, X>,
  { W, phi }: Solutions<T, X>,
  barrier: Scalar,
  d: T,
): Curve<T, X> {
  const b = place(barrier);
  return plusMultiple(phi(), W(), values.solve(values.rising(W().slope(b)), values.rising(d.sub(phi().slope(b)))));
}

/** The value from a surplus up to the top. Tax has a rule of its own. */
export function atTop<T extends Element<T>, X>(
  pair: Pair<T, X>,
  { W, phi }: Solutions<T, X>,
  question: Question,
): Curve<T, X> {
  const [{ zero, unit }, { target, payout }, barrier] = [pair.values, question, barrierOf(question)];
  if (target) return atTarget(pair, { W, phi: () => nothing(pair.values) }, target, unit);
  return barrier ? underBarrier(pair, { W, phi }, barrier, payout ? unit : zero) : phi();
}

/** φ(u) + W(u) W(b)⁻¹ (d − φ(b)): all ends at the target, where d is paid. */
export function atTarget<T extends Element<T>, X>(
  { values, place }: Pair<T, X>,
  { W, phi }: Solutions<T, X>,
  target: Scalar,
  d: T,
): Curve<T, X> {
  const b = place(target);
  return plusMultiple(phi(), W(), values.solve(values.rising(W().at(b)), values.rising(d.sub(phi().at(b)))));
}
