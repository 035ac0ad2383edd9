// The rule of a power of the time: a derivative in the discount.
import { ZERO } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import type { Process } from '../../models/process.js';
import { SurplusPremium } from '../../models/surplus-premium.js';
import { type Answer, wholeFormula } from '../../solution/answer.js';
import { momentByDifferences, inDiscount } from '../finite-time/time-moments.js';
import type { Payment } from '../penalty/penalty.js';
import { nameOf, PHI, U } from '../text/notation.js';
import { type Rules, underRules } from './compose.js';

/** E[τ^order e^{−δτ} w] under any rules. */
export function momentUnderRules(
  process: Process,
  rules: Rules,
  payment: Payment,
  order: number,
  context: Context,
): Answer {
  const { varying, level } = rules;
  const at = (discount: Scalar, within: Context): Answer =>
    underRules(process, rules, { ...payment, discount }, nameOf('phi_0', '\\phi', '_0').of(U), ZERO, within);
  const plain = at(payment.discount, context);
  // Each step needs the model at another discount, which is quicker in numbers than in exact fractions.
  const numeric: Context = { ...context, options: { ...context.options, method: 'numeric' } };
  const gains = (): { rate: number; drift: number } => {
    const model = varying ?? SurplusPremium.of(process);
    const rate = model.limit < Infinity ? model.limit : Math.abs(model.at()(process.length)) + model.cost;
    return { rate, drift: rate - model.cost };
  };
  const isSmooth = (): boolean =>
    level?.field === 'barrier' ||
    (!process.hasHeavyTail &&
      (!level || !!level.linear) &&
      (varying ?? SurplusPremium.of(process)).outlook().sign !== 0);
  const { formula, step } = momentByDifferences(
    { process, payment, order, atDiscount: (discount) => wholeFormula(at(discount, numeric)), context },
    isSmooth,
    gains,
  );
  const below = rules.grace ? 'a power of the time starts from zero or above' : ZERO;
  return {
    label: PHI.of(U),
    variables: ['u'],
    formula,
    outside: [{ side: '<', limit: ZERO, value: below }],
    shown: () => [equation(PHI.of(U), inDiscount(order))],
    steps: () => [...plain.steps(), step],
  };
}
