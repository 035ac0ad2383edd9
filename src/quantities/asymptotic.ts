// The Cramér–Lundberg asymptote.
import { apply, notation } from '../algebra/expr/expr.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import { SampledInverse } from '../inversion/inverse.js';
import type { RiskModel } from '../models/model.js';
import type { Solution } from '../solution/solution.js';
import { penaltyAsymptote } from '../theory/penalty/any-model.js';
import { decayOf } from '../theory/penalty/gerber-shiu-function.js';
import { matrixAsymptote } from '../theory/phases/listed-roots.js';
import { penaltyDefinition } from '../theory/text/definitions.js';
import { NO_PROFIT } from '../theory/text/model-steps.js';
import { PHI, U } from '../theory/text/notation.js';
import { PENALTY_KEYS, type PenaltyOptions, readPayment } from './frame/penalty-options.js';
import { matrixQuantity } from './frame/quantity.js';

/**
 * The Cramér–Lundberg asymptote C e^{−Ru} of the ruin probability or of a Gerber–Shiu function. It comes from the
 * rightmost singularity of the transform, and is refused where that is not a simple pole.
 *
 * @group Asking a question
 * @example
 * const { C, R } = asymptotic(model).constants;
 */
export function asymptotic(model: RiskModel, options: PenaltyOptions = {}): Solution {
  return matrixQuantity('Cramér–Lundberg asymptote', model, options, PENALTY_KEYS, (inputs) => {
    const paymentFor = readPayment(inputs, options);
    return (process, context) => {
      const payment = paymentFor(process, context);
      if (payment.discount.isZero() && process.driftSign(context.conditions) <= 0)
        context.conditions.warn(NO_PROFIT, 'premium');
      const { curve, steps, asymptote } = (process.needsMatrix ? matrixAsymptote : penaltyAsymptote)(
        process,
        payment,
        context,
      );
      const label = notation('asymptote(#1)', '\\phi_\\infty(#1)', U);
      return {
        label,
        variables: ['u'],
        formula: decayOf(asymptote),
        beside: () => apply(curve, U),
        constants: () => [asymptote.C, asymptote.R],
        method: curve.exact ? 'exact' : 'numeric',
        shown: () => [equation(label, decayOf(asymptote))],
        definition: () => [penaltyDefinition(PHI.of(U), process, payment)],
        steps: () => [
          ...steps().slice(0, curve instanceof SampledInverse ? -1 : undefined),
          step(
            [
              'For a large surplus the rightmost pole of the transform dominates. Its term is the asymptote of Cramér and Lundberg, ',
              notation('#1 ~ #2', '#1 \\sim #2', PHI.of(U), label),
              '.',
            ],
            ...(curve.exact ? [] : [equation(label, decayOf(asymptote))]),
          ),
        ],
      };
    };
  });
}
