// The scale functions.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { apply, type Expr, ONE, sum, ZERO } from '../algebra/expr/expr.js';
import { step } from '../algebra/print/step.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { ClosedForm } from '../inversion/exact/closed-form.js';
import { BY_TABLE } from '../inversion/exact/table.js';
import type { Inverse } from '../inversion/inverse.js';
import type { RiskModel } from '../models/model.js';
import { requireSpectrallyNegative } from '../models/process.js';
import { CANCELLATION } from '../numeric/precision.js';
import { choice } from '../options.js';
import type { Solution } from '../solution/solution.js';
import { KINDS, scaleDefinition, ScaleFunctions } from '../theory/scale-function.js';
import { modelSteps } from '../theory/text/model-steps.js';
import { functionName, X } from '../theory/text/notation.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';
import { type DiscountOptions, quantity } from './frame/quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: ScaleOptions = { discount: 0.05, kind: "W'" };
 */
export interface ScaleOptions extends DiscountOptions {
  /** W, one of its derivatives, or Z(x) = 1 + δ ∫₀ˣ W. */
  readonly kind?: 'W' | "W'" | "W''" | 'Z';
}

export const SCALE_KEYS = ['discount', 'kind'] as const;

/** W rises to 1/κ'(0) if there is a profit and no discount, and otherwise without end. */
const limitOfW = ({ rho, killing }: LadderExponent): number =>
  rho.isZero() && killing.symbolFree && !killing.isZero() ? (1 + CANCELLATION) / numberOf(killing) : Infinity;

/** The closed form of Z − 1 has the constant term −1. */
function zFormula({ discount }: LadderExponent, integral: Inverse): Expr {
  if (discount.isZero()) return ONE;
  return integral instanceof ClosedForm ? apply(integral.withoutConstant(), X) : sum(ONE, apply(integral, X));
}

/**
 * A scale function of a model without gains or waits.
 *
 * @group Asking a question
 * @example
 * scaleFunction(model, { discount: 0.05, kind: 'Z' }).at([0, 1, 2]);
 */
export function scaleFunction(model: RiskModel, options: ScaleOptions = {}): Solution {
  return quantity('scale function', model, options, SCALE_KEYS, (inputs) => {
    const [discount, kind] = [inputs.discount(options.discount), choice('kind', options.kind, KINDS)];
    return (process, context) => {
      requireSpectrallyNegative(process, 'a scale function');
      const frame = {
        label: functionName(kind, kind)(X),
        variables: ['x'],
        outside: [{ side: '<', limit: ZERO, value: kind === 'Z' ? ONE : ZERO }] as const,
        definition: () => [scaleDefinition(discount(context), kind === 'Z')],
      };
      const scales = new ScaleFunctions(process, discount(context), context);
      const tabled = scales.tabled(kind);
      if (tabled) return { ...frame, formula: tabled, steps: () => [...modelSteps(process), step(BY_TABLE)] };
      const [ladder, { curve, steps, shown }] = [scales.ladder(), scales.derived(kind)];
      return {
        ...frame,
        atZero: () =>
          kind === 'Z'
            ? ONE
            : kind === 'W' && process.hasSeparateParts
              ? process.boundedVariation
                ? toExpr(Scalar.one.div(process.premium))
                : ZERO
              : undefined,
        bounds: kind === "W''" ? undefined : [kind === 'Z' ? 1 : 0, kind === 'W' ? limitOfW(ladder) : Infinity],
        formula: kind === 'Z' ? zFormula(ladder, curve) : apply(curve, X),
        steps,
        shown,
      };
    };
  });
}
