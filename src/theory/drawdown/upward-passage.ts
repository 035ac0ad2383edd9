// The chance of climbing to a level before the stop, and the routes to it.
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  difference,
  exp,
  negative,
  ONE,
  power,
  product,
  quotient,
  ZERO,
  type Expr,
} from '../../algebra/expr/expr.js';
import { bound, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { byFirstRoute, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import type { Question } from '../rules/question.js';
import { scaleEquation } from '../scale-function.js';
import { letter, slopeOfW, SOURCES, U, W, X } from '../text/notation.js';
import { excursionRatesOf, type ExcursionRates } from './excursion-rates.js';
import { HazardQuadrature, sharedQuadrature } from './hazard-quadrature.js';
import { passingPlaces, stopTolerance, DrawdownLevel } from './level.js';

interface Climb {
  readonly scales: ExcursionRates;
  readonly level: DrawdownLevel;
  readonly from: Expr;
  readonly to: Expr;
}

function byQuadrature({ scales, level, from, to }: Climb): Expr {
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

const PASSAGE_ROUTES: readonly Route<Climb, Expr>[] = [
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

/** Before a drawdown, and under tax. The hazard of a model with an exponent keeps its digits beyond the range of doubles. */
export function reachBeforeStop(
  { process, level: stop = DrawdownLevel.ruin(), discount, name, context }: Question,
  target: Scalar,
): Answer {
  const [scales, m, level] = [excursionRatesOf(process, discount, context), bound('m'), toExpr(target)];
  const hazard = quotient(slopeOfW(stop.depthAt(m)), W(stop.depthAt(m)));
  const pace = stop.linear
    ? stop.pace(Scalar.zero, m)
    : stop.field === 'tax'
      ? power(difference(ONE, letter('tax', '\\mathrm{tax}')), -1)
      : ONE;
  const identity = equation(name.of(U), exp(negative(integralOver(m, U, level, product(pace, hazard)))));
  const reason = `By Lemma 3.1 of ${SOURCES.drawdown}, the climb ends at the rate of the falls that are too deep.`;
  return {
    label: name.of(U),
    variables: ['u'],
    formula: climbChance(scales, stop, U, level),
    outside: [{ side: '>=', limit: level, value: ONE }, ...stop.outside(ZERO)],
    shown: () => [identity, scaleEquation(discount), process.exponentEquation()],
    steps: () => [...scales.steps(), step(reason, identity)],
  };
}
