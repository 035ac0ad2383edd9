// Any identity in the Laplace exponent and the scale functions.
import { hasClosedForm } from '../algebra/evaluate/evaluator.js';
import { nodesOf, substitute, ZERO } from '../algebra/expr/expr.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { inField, invalid } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { isExplicit } from '../inversion/differentiate.js';
import type { RiskModel } from '../models/model.js';
import type { Solution } from '../solution/solution.js';
import { evaluateIdentity } from '../theory/identities/evaluate-identity.js';
import { identityShown, isBound, operationOf, readIdentity } from '../theory/identities/read-identity.js';
import { inScaleMatrices } from '../theory/phases/scale-matrices.js';
import { modelSteps } from '../theory/text/model-steps.js';
import { functionName, U } from '../theory/text/notation.js';
import { matrixQuantity, type DiscountOptions } from './frame/quantity.js';

/**
 * The function of u that a formula in `kappa`, `rho`, `W`, `Z`, `psi`, `phi` and `tail` describes, with `integral`, `diff` and
 * `inverse`. It is a closed form for a rational model, and otherwise numbers with errors.
 *
 * @group Asking a question
 * @example
 * derive(model, 'Z(u) - Z(6) * W(u) / W(6)', { discount: 0.1 }).at(2);
 */
export function derive(model: RiskModel, formula: Parameter, options: DiscountOptions = {}): Solution {
  return matrixQuantity('value of the formula', model, options, ['discount'], (inputs) => {
    if (formula === undefined) throw invalid('it is missing', 'formula');
    const typed = inField('formula', () => readIdentity(formula));
    inputs.adopt(typed, (name) => name === 'u' || isBound(name));
    const identity = {
      formula: typed,
      processIn: (context: Context) => model.process(context),
      discountIn: inputs.discount(options.discount),
    };
    return (process, context) => {
      const usesScales = [...nodesOf(typed)].some((node) => /^[WZ]/.test(operationOf(node) ?? ''));
      const isMatrix = process.needsMatrix || (!process.spectrallyNegative && usesScales);
      const inMatrices = isMatrix
        ? inScaleMatrices(process, substitute(typed, context.bindings), identity.discountIn(context), context)
        : undefined;
      const { formula: value = ZERO, steps } =
        inMatrices ?? inField('formula', () => evaluateIdentity(identity, context));
      const [label, discount] = [functionName('f', 'f')(U), identity.discountIn(context)];
      const asTyped = equation(label, identityShown(typed));
      const usual = discount.isZero() ? [] : [' A discount that is left out is ', toExpr(discount), '.'];
      return {
        label,
        variables: ['u'],
        formula: value,
        isExpanded: true,
        method: hasClosedForm(value) && (isMatrix || process.isRational || isExplicit(value)) ? 'exact' : 'numeric',
        outside: [{ side: '<', limit: ZERO, value: 'a formula is evaluated from 0 on' }],
        shown: () => [asTyped, ...(inMatrices?.shown?.() ?? (process.isRenewal ? [] : [process.exponentEquation()]))],
        definition: () => [step(['Sought is this function of the surplus ', U, '.', ...usual], asTyped)],
        steps: () => [...(isMatrix ? [] : modelSteps(process)), ...steps()],
      };
    };
  });
}
