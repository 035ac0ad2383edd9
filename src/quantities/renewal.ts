// The parts of the defective renewal equation.
import { reportedConstant } from '../algebra/evaluate/named-constants.js';
import { apply, type Expr, product, quotient, S, sum, ZERO } from '../algebra/expr/expr.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { unsupported } from '../errors.js';
import { inverseOf, inversionSteps } from '../inversion/inverse.js';
import type { RiskModel } from '../models/model.js';
import { requireSeparateParts, requireSpectrallyNegative } from '../models/process.js';
import { Approx } from '../numeric/disc.js';
import { choice } from '../options.js';
import type { Solution } from '../solution/solution.js';
import { forcingOf } from '../theory/penalty/forcing.js';
import { etaEquations, etaHat } from '../theory/penalty/gerber-shiu-function.js';
import { overSmoothPart } from '../theory/records/ladder-heights.js';
import { penaltyDefinition } from '../theory/text/definitions.js';
import { ladderSteps } from '../theory/text/model-steps.js';
import { letter, nameOf, PHI, SOURCES, U, X } from '../theory/text/notation.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';
import { type PenaltyOptions, readPayment } from './frame/penalty-options.js';
import { quantity } from './frame/quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: RenewalOptions = { part: 'forcing', discount: 0.1, penalty: 'deficit' };
 */
export interface RenewalOptions extends PenaltyOptions {
  /** The kernel g, which is the default, or the forcing term h. */
  readonly part?: 'kernel' | 'forcing';
}

export const RENEWAL_KEYS = ['part', 'discount', 'penalty', 'creep'] as const;

/**
 * A part of the defective renewal equation φ = g ∗ φ + h of Morales and Olivares. `constants.mass` is the mass of g.
 *
 * @group Asking a question
 * @example
 * renewalEquation(model, { part: 'kernel', discount: 0.1 }).constants.mass;
 */
export function renewalEquation(model: RiskModel, options: RenewalOptions = {}): Solution {
  return quantity(
    `${options?.part === 'forcing' ? 'forcing term' : 'kernel'} of the renewal equation`,
    model,
    options,
    RENEWAL_KEYS,
    (inputs) => {
      const [paymentFor, isKernel] = [
        readPayment(inputs, options),
        choice('part', options.part, ['kernel', 'forcing']) === 'kernel',
      ];
      return (process, context) => {
        requireSpectrallyNegative(process, 'the renewal equation');
        const { discount, penalty, creep } = paymentFor(process, context);
        if (penalty.uses('maximum')) throw unsupported('a penalty on the maximum has no renewal equation', 'penalty');
        const ladder = new LadderExponent(process, discount, context);
        requireSeparateParts(process, 'the renewal equation');
        const { premium, diffusion, hasPerturbation } = process;
        if (isKernel && hasPerturbation && !process.hasBrownianPart)
          throw unsupported('with a perturbation, the kernel is a function only if there is a sigma too', 'sigma');
        const above = isKernel ? ladder.dicksonHipp([ladder.rho]) : forcingOf(ladder, penalty, creep, context);
        const curve = inverseOf(
          overSmoothPart(ladder, above),
          context,
          undefined,
          isKernel && hasPerturbation ? () => Approx.unknown : undefined,
        );
        const mass = reportedConstant(
          'mass',
          Scalar.one.sub(ladder.killing.div(premium.add(diffusion.mul(ladder.rho)))),
        );

        const name = isKernel ? nameOf('g', 'g') : nameOf('h', 'h');
        const smooth = sum(toExpr(premium), product(toExpr(diffusion), sum(S, toExpr(ladder.rho))));
        const shown = (): Expr[] => [
          equation(name.hat, quotient(above.written(S, etaHat(S)), smooth)),
          ...etaEquations(ladder, penalty, above),
        ];
        return {
          label: name.of(X),
          variables: ['x'],
          formula: apply(curve, X),
          outside: [{ side: '<', limit: ZERO, value: ZERO }],
          constants: () => [mass],
          definition: () => [penaltyDefinition(PHI.of(U), process, { discount, penalty, creep })],
          shown: () => [...shown(), process.exponentEquation()],
          steps: () => [
            ...ladderSteps(ladder),
            step(
              [
                `By Theorem 3.1 of ${SOURCES.renewal}, it solves the defective renewal equation `,
                letter('phi = g * phi + h', '\\phi = g * \\phi + h'),
                `, where the star is a convolution. Its ${isKernel ? 'kernel' : 'forcing term'} has the transform`,
              ],
              ...shown(),
            ),
            ...inversionSteps(curve, name.hat),
          ],
        };
      };
    },
  );
}
