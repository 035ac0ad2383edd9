// The rules at the top: a target, a barrier, and tax on new highs.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, difference, type Expr, power, product, quotient, ZERO } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { sharedQuadrature, HazardQuadrature } from '../drawdown/hazard-quadrature.js';
import { DrawdownLevel, stopTolerance, passingPlaces } from '../drawdown/level.js';
import { X, U } from '../text/notation.js';
import { type Curve, plusMultiple, NOTHING, type Pair } from './pair.js';

/** W(u) W(b)⁻¹: the discounted chance of reaching b. */
export const toTarget = (W: Curve, b: Expr): Curve => plusMultiple(NOTHING, W, power(W.at(b), -1));

/** φ(u) + W(u) W'(b)⁻¹ (d − φ'(b)). The slope at the barrier is d, the worth of a unit that is paid out there. */
export const underBarrier = (W: Curve, phi: Curve, b: Expr, d: Expr): Curve =>
  plusMultiple(phi, W, product(power(W.slope(b), -1), difference(d, phi.slope(b))));

/**
 * (1 − γ) f' = φ' + W' W⁻¹ (f − φ), solved down from far out, or from the value 1 at a target. The climb ends at the rate W'/W for
 * each unit of the untaxed maximum, and pays at the rate φ W'/W − φ'.
 */
export function underTax(pair: Pair, W: Curve, paid: Curve | Scalar, tax: DrawdownLevel, context: Context): Expr {
  const process = pair.belowZero();
  const tolerance = (): number => stopTolerance(process, context);
  const hazard = quotient(W.slope(X), W.at(X));
  const payment = paid instanceof Scalar ? undefined : difference(product(paid.at(X), hazard), paid.slope(X));
  const [hazardAt, paymentAt] = [hazard, payment ?? ZERO].map((formula) => lazy(() => asFunction(formula)));
  const shared = sharedQuadrature(tax);
  const at = (u: number): Approx => {
    if (u === 0 && asFunction(W.at(X))(0).holdsZero())
      return paid instanceof Scalar ? Approx.zero : asFunction(paid.at(X))(0);
    const end = paid instanceof Scalar ? tax.untaxed(u, numberOf(paid)) : Infinity;
    const climb = tax.from(u, end);
    const rates = {
      hazard: (s: number) => hazardAt()(climb.depth(s)),
      stop: payment && ((s: number) => paymentAt()(climb.depth(s))),
      nonSmooth: process.hasKinks,
    };
    const breaks = (): number[] => [...climb.breaks, ...passingPlaces(climb, 'depth', pair.breaks())];
    const integral = shared(
      climb.start,
      () => new HazardQuadrature(climb, rates, process.length, tolerance(), breaks()),
    );
    return payment ? integral.total(climb.start) : integral.reach(climb.start, end);
  };
  return apply(numericFunction(tolerance, at), U);
}
