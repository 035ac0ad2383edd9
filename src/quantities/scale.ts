import { ballOf } from '../algebra/evaluator.js';
import { apply, difference, ONE, power, product, quotient, S, sum, ZERO, type Expr } from '../algebra/expr.js';
import { toExpr } from '../algebra/scalar-expr.js';
import { Scalar } from '../algebra/scalar.js';
import { equation } from '../algebra/statement.js';
import { step, type Context } from '../inversion/answer.js';
import { ClosedForm } from '../inversion/closed-form.js';
import { inverseOf, inversionSteps, type Inverse } from '../inversion/invert.js';
import { choice } from '../inversion/options.js';
import type { Solution } from '../inversion/solution.js';
import { zeroMass } from '../models/component.js';
import { Ladder } from '../models/ladder.js';
import type { RiskModel } from '../models/model.js';
import { kappa } from '../models/process.js';
import { Ball } from '../numeric/ball.js';
import { ladderSteps, residueOver } from './model-steps.js';
import { functionName, nameOf, X } from './notation.js';
import type { Derived } from './penalty-function.js';
import { quantity, requireOneSided } from './quantity.js';
import type { DiscountOptions } from './roots.js';

const KINDS = ['W', "W'", "W''", 'Z'] as const;
type Kind = (typeof KINDS)[number];

/**
 * @example
 * const options: ScaleOptions = { discount: 0.05, kind: "W'" };
 */
export interface ScaleOptions extends DiscountOptions {
  /** W, one of its derivatives, or Z(x) = 1 + δ ∫₀ˣ W. */
  readonly kind?: 'W' | "W'" | "W''" | 'Z';
}

export const SCALE_KEYS = ['discount', 'kind'] as const;

/** W'(0+) and W''(0+), from the expansion of Ŵ at infinity. They are infinite unless the jumps are few or there is a Brownian part. */
export function derivativeAtZero({ process, discount }: Ladder, order: number): Ball {
  const { jumps } = process;
  const [c, D] = [ballOf(process.premium), ballOf(process.diffusion)];
  if (!D.isZero()) return order === 1 ? Ball.one.div(D) : jumps.compensated ? Ball.unknown : c.neg().div(D.mul(D));
  if (!jumps.poisson) return Ball.unknown;
  const leaving = ballOf(discount).add(ballOf(jumps.poisson.rate).scale(1 - zeroMass(jumps.poisson.law.components())));
  if (order === 1) return leaving.div(c.mul(c));
  const [near, nearer] = [1e-100, 1e-200].map((x) =>
    jumps
      .components()
      .reduce((total, { weight, density }) => total + weight * (density?.at(x * density.scale) ?? 0), 0),
  );
  return leaving
    .mul(leaving)
    .div(c)
    .sub(Ball.of(nearer, 0, Math.abs(near - nearer) + 1e-12 * nearer))
    .div(c.mul(c));
}

/** Ŵ(s) = 1/(κ(s) − δ) = Û(s)/(s − ρ). For Z the curve is Z − 1, with the transform δ Ŵ(s)/s. */
export function scaleOf(ladder: Ladder, kind: Kind, context: Context): Derived {
  const { process, discount, rho } = ladder;
  const order = KINDS.indexOf(kind);
  const W = ladder.potential.times(rho, -1);
  const transform = kind === 'Z' ? W.scale(discount).times(Scalar.zero, -1) : W.times(Scalar.zero, order);
  const numerator = (s: Expr): Expr => (kind === 'Z' ? quotient(toExpr(discount), s) : power(s, order));
  const curve = inverseOf(
    transform,
    context,
    residueOver(process, numerator),
    order === 1 || order === 2 ? () => derivativeAtZero(ladder, order) : undefined,
  );
  const { hat } = nameOf(kind[0], kind[0]);
  const shown = equation(
    hat,
    quotient(kind === 'Z' ? quotient(kappa(S), S) : ONE, difference(kappa(S), toExpr(discount))),
  );
  return {
    curve,
    shown: () => [shown, process.exponentEquation()],
    steps: () => [
      ...ladderSteps(ladder),
      step('The scale function is defined by its Laplace transform.', shown),
      ...inversionSteps(curve, kind === 'Z' ? difference(hat, power(S, -1)) : product(power(S, order), hat)),
    ],
  };
}

/** The closed form of Z − 1 has the constant term −1. */
function zFormula({ discount }: Ladder, integral: Inverse): Expr {
  if (discount.isZero()) return ONE;
  return integral instanceof ClosedForm ? apply(integral.withoutConstant(), X) : sum(ONE, apply(integral, X));
}

/**
 * A scale function of a model without gains or waits.
 *
 * @example
 * scaleFunction(model, { discount: 0.05, kind: 'Z' }).at([0, 1, 2]);
 */
export function scaleFunction(model: RiskModel, options: ScaleOptions = {}): Solution {
  return quantity('scale function', model, options, SCALE_KEYS, (inputs) => {
    const [discount, kind] = [inputs.discount(options.discount), choice('kind', options.kind, KINDS)];
    return (process, context) => {
      requireOneSided(process, 'a scale function');
      const ladder = new Ladder(process, discount(context), context);
      const { curve, steps, shown } = scaleOf(ladder, kind, context);
      return {
        label: functionName(kind, kind)(X),
        variables: ['x'],
        formula: kind === 'Z' ? zFormula(ladder, curve) : apply(curve, X),
        outside: [{ side: '<', limit: ZERO, value: kind === 'Z' ? ONE : ZERO }],
        steps,
        shown,
      };
    };
  });
}

export const scaleEquation = (discount: Scalar): Expr =>
  equation(nameOf('W', 'W').hat, quotient(ONE, difference(kappa(S), toExpr(discount))));
