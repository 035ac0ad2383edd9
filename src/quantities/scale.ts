// The scale functions.
import { requirePositive } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { apply, type Expr, ONE, replaceSymbol, sum, ZERO } from '../algebra/expr/expr.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { unsupported, invalid } from '../errors.js';
import { ClosedForm } from '../inversion/exact/closed-form.js';
import { BY_TABLE } from '../inversion/exact/table.js';
import type { Inverse } from '../inversion/inverse.js';
import type { RiskModel } from '../models/model.js';
import { CANCELLATION } from '../numeric/precision.js';
import { choice } from '../options.js';
import type { Solution } from '../solution/solution.js';
import { callOf } from '../theory/identities/read-identity.js';
import { inScaleMatrices } from '../theory/phases/scale-matrices.js';
import { KINDS, scaleDefinition, ScaleFunctions } from '../theory/scale-function.js';
import { modelSteps } from '../theory/text/model-steps.js';
import { functionName, U, X } from '../theory/text/notation.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';
import { matrixQuantity, type DiscountOptions } from './frame/quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: ScaleOptions = { discount: 0.05, kind: "W'" };
 */
export interface ScaleOptions extends DiscountOptions {
  /** W, one of its derivatives, or Z(x) = 1 + δ ∫₀ˣ W. */
  readonly kind?: 'W' | "W'" | "W''" | 'Z';
  /** With regimes, waits or gains these are matrices, and the start gives the row. This picks a column, from 1. The row is summed unless it is given. */
  readonly column?: Parameter;
}

export const SCALE_KEYS = ['discount', 'kind', 'column'] as const;

/** W rises to 1/κ'(0) if there is a profit and no discount, and otherwise without end. */
const limitOfW = ({ rho, killing }: LadderExponent): number =>
  rho.isZero() && killing.symbolFree && !killing.isZero() ? (1 + CANCELLATION) / numberOf(killing) : Infinity;

/** The closed form of Z − 1 has the constant term −1. */
function zFormula({ discount }: LadderExponent, integral: Inverse): Expr {
  if (discount.isZero()) return ONE;
  return integral instanceof ClosedForm ? apply(integral.withoutConstant(), X) : sum(ONE, apply(integral, X));
}

/**
 * A scale function. With regimes, or with waits or gains of phase type, it is a matrix.
 *
 * @group Asking a question
 * @example
 * scaleFunction(model, { discount: 0.05, kind: 'Z' }).at([0, 1, 2]);
 */
export function scaleFunction(model: RiskModel, options: ScaleOptions = {}): Solution {
  return matrixQuantity('scale function', model, options, SCALE_KEYS, (inputs) => {
    const [discount, kind] = [inputs.discount(options.discount), choice('kind', options.kind, KINDS)];
    const column = inputs.optional('column', options.column, requirePositive);
    return (process, context) => {
      const frame = {
        label: functionName(kind, kind)(X),
        variables: ['x'],
        outside: [{ side: '<', limit: ZERO, value: kind === 'Z' ? ONE : ZERO }] as const,
        definition: () => [scaleDefinition(discount(context), kind === 'Z')],
      };
      if (!process.spectrallyNegative) {
        if (kind === "W''") throw unsupported("a matrix is given as W, W' or Z", 'kind');
        const {
          formula = ZERO,
          shown,
          steps,
        } = inScaleMatrices(process, callOf(kind, U), discount(context), context, column?.(context));
        const outside = [{ side: '<', limit: ZERO, value: 'a scale matrix is given from 0 on' }] as const;
        return { ...frame, outside, definition: undefined, formula: replaceSymbol(formula, 'u', X), shown, steps };
      }
      if (column) throw invalid('only a model with regimes, waits or gains has a matrix of scale functions', 'column');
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
