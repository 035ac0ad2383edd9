// The chance of climbing to a level before the stop, and the routes to it.
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, difference, exp, negative, power, product, quotient, type Expr } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { byFirstRoute, type Route } from '../../routes.js';
import { X } from '../text/notation.js';
import type { ExcursionRates } from './excursion-rates.js';
import { HazardQuadrature, sharedQuadrature } from './hazard-quadrature.js';
import { passingPlaces, stopTolerance, type DrawdownLevel } from './level.js';

interface Question {
  readonly scales: ExcursionRates;
  readonly level: DrawdownLevel;
  readonly from: Expr;
  readonly to: Expr;
}

function byQuadrature({ scales, level, from, to }: Question): Expr {
  const { process } = scales.ladder;
  const tolerance = (): number => stopTolerance(process, scales.context);
  const hazard = lazy(() => asFunction(scales.hazard(X)));
  const shared = sharedQuadrature(level);
  const at = (u: number, held: number): Approx => {
    const target = level.field === 'tax' ? level.untaxed(u, held) : held;
    const climb = level.from(u, target);
    if (climb.depth(u) === 0 && target > u && asFunction(apply(scales.W, X))(0).isZero()) return Approx.zero;
    const integral = shared(u, () => {
      const rates = { hazard: (s: number) => hazard()(climb.depth(s)), nonSmooth: process.hasKinks };
      const breaks = [...climb.breaks, ...passingPlaces(climb, 'depth', scales.breaks())];
      return new HazardQuadrature(climb, rates, scales.size, tolerance() / 100, breaks);
    });
    return integral.reach(u, target);
  };
  return apply(numericFunction(tolerance, at), from, to);
}

const PASSAGE_ROUTES: readonly Route<Question, Expr>[] = [
  {
    name: 'quotient of scale functions',
    solve({ scales, level, from, to }) {
      // Below a barrier nothing is taken.
      const [start, end] = [from, to].map((x) =>
        level.field === 'barrier' ? { slope: Scalar.one, depth: x } : level.growth(x),
      );
      return (
        start &&
        end &&
        power(quotient(apply(scales.W, start.depth), apply(scales.W, end.depth)), toExpr(Scalar.one.div(start.slope)))
      );
    },
  },
  {
    name: 'constant hazard',
    solve: ({ scales, level: { fixedDepth }, from, to }) =>
      fixedDepth && exp(negative(product(scales.hazard(toExpr(fixedDepth)), difference(to, from)))),
  },
  { name: 'quadrature of the hazard', solve: byQuadrature },
];

/** exp(−∫ W'(a(s))/W(a(s)) ds) between two maxima: the discounted chance of climbing from one to the other. */
export const climbChance = (scales: ExcursionRates, level: DrawdownLevel, from: Expr, to: Expr): Expr =>
  byFirstRoute(PASSAGE_ROUTES, { scales, level, from, to });
