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
} from '../../algebra/expr.js';
import type { Parameter } from '../../algebra/read.js';
import { toExpr } from '../../algebra/scalar-expr.js';
import { Scalar } from '../../algebra/scalar.js';
import { equation } from '../../algebra/statement.js';
import { step } from '../../inversion/answer.js';
import { numericCurve } from '../../inversion/numeric-inverse.js';
import type { Solution } from '../../inversion/solution.js';
import { lazy } from '../../lazy.js';
import { requirePositive } from '../../models/checks.js';
import type { RiskModel } from '../../models/model.js';
import { Ball } from '../../numeric/ball.js';
import { functionName, letter, U, X } from '../notation.js';
import { quantity, requireOneSided } from '../quantity.js';
import type { DiscountOptions } from '../roots.js';
import { scaleEquation, scaleOf } from '../scale.js';
import { ClimbIntegral } from './climb-integral.js';
import { asFunction, Scales, scalesOf } from './scales.js';
import { readStop, Stop } from './stop.js';
import { stopTolerance } from './stop-integral.js';

/**
 * @example
 * const options: ReachOptions = { target: 12, discount: 0.1, drawdown: '0.5 * maximum' };
 */
export interface ReachOptions extends DiscountOptions {
  /** The surplus that is to be reached. */
  readonly target: Parameter;
  /** A drawdown level in `maximum`, in place of ruin. */
  readonly drawdown?: Parameter;
}

export const REACH_KEYS = ['target', 'discount', 'drawdown'] as const;

/** exp(−∫ W'(a(s))/W(a(s)) ds) between two maxima: the discounted chance of climbing from one to the other. */
export function climbChance(scales: Scales, stop: Stop, from: Expr, to: Expr): Expr {
  const [start, end, depth] = [stop.growth(from), stop.growth(to), stop.fixedDepth];
  if (start && end)
    return power(quotient(apply(scales.W, start.room), apply(scales.W, end.room)), toExpr(Scalar.one.div(start.slope)));
  if (depth) return exp(negative(product(scales.hazard(toExpr(depth)), difference(to, from))));
  const tolerance = (): number => stopTolerance(scales.ladder.process, scales.context);
  const hazard = lazy(() => asFunction(scales.hazard(X)));
  let integral: ClimbIntegral | undefined;
  const at = (u: number, target: number): Ball => {
    const climb = stop.from(u, target);
    if (climb.room(u) === 0 && target > u && asFunction(apply(scales.W, X))(0).isZero()) return Ball.zero;
    integral ??= new ClimbIntegral(
      climb,
      { hazard: (s) => hazard()(climb.room(s)) },
      scales.size,
      tolerance() / 100,
      climb.breaks,
    );
    return integral.reach(u, target);
  };
  return apply(numericCurve(tolerance, at), from, to);
}

const CLIMB_EQUATION = letter(
  "exp(-integral(W'(a(s))/W(a(s)), s = u..target))",
  "\\exp\\left(-\\int_u^{\\mathrm{target}} \\frac{W'(a(s))}{W(a(s))} \\, ds\\right)",
);

/**
 * The discounted chance of reaching a target before ruin or a drawdown, as a function of the initial surplus u.
 *
 * @example
 * reachProbability(model, { target: 12, discount: 0.1 }).at(4);
 */
export function reachProbability(model: RiskModel, options: ReachOptions): Solution {
  return quantity('chance of reaching the target', model, options, REACH_KEYS, (inputs) => {
    const [target, discount, stopIn] = [
      inputs.number('target', options.target, requirePositive),
      inputs.discount(options.discount),
      readStop(inputs, options),
    ];
    return (process, context) => {
      requireOneSided(process, 'the chance of reaching a target');
      const [scales, stop, level] = [
        scalesOf(process, discount(context), context),
        stopIn?.(context) ?? Stop.ruin(),
        toExpr(target(context)),
      ];
      const label = functionName('q', 'q')(U);
      const shown = (): Expr[] => [equation(label, CLIMB_EQUATION), scaleEquation(scales.ladder.discount)];
      return {
        label,
        variables: ['u'],
        formula: climbChance(scales, stop, U, level),
        outside: [{ side: '>=', limit: level, value: ONE }, ...stop.outside(ZERO)],
        shown: () => [...shown(), process.exponentEquation()],
        steps: () => [
          ...scaleOf(scales.ladder, 'W', context).steps(),
          step(
            ['At the maximum ', letter('s'), ' the surplus may fall by ', letter('a(s)'), ' without being stopped.'],
            shown()[0],
          ),
        ],
      };
    };
  });
}
