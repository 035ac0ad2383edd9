// The perpetual American put.
import { requirePositive } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { reportedConstant } from '../algebra/evaluate/named-constants.js';
import {
  apply,
  call,
  difference,
  exp,
  named,
  negative,
  product,
  quotient,
  symbol,
  ZERO,
} from '../algebra/expr/expr.js';
import { simplified } from '../algebra/normal/normal-form.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import type { RiskModel } from '../models/model.js';
import { requireSpectrallyNegative } from '../models/process.js';
import { CANCELLATION } from '../numeric/precision.js';
import { NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { byTransform } from '../theory/penalty/gerber-shiu-function.js';
import { Penalty } from '../theory/penalty/penalty.js';
import { discountPhrases } from '../theory/text/definitions.js';
import { discountedAt, expectation, functionName, letter, PHI, SOURCES, T, TAU } from '../theory/text/notation.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';
import { quantity } from './frame/quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: PutOptions = { discount: 0.05, strike: 100 };
 */
export interface PutOptions extends Options {
  /** The force of interest δ. It may be 0 if the price drifts upwards. */
  readonly discount: Parameter;
  readonly strike: Parameter;
}

export const PUT_KEYS = ['discount', 'strike'] as const;

/** κ(1) = δ just when ρ = 1. */
function noteMeasure({ rho, symbolFree }: LadderExponent, { conditions }: Context): void {
  if (rho.equals(Scalar.one) || (symbolFree && Math.abs(numberOf(rho) - 1) < CANCELLATION)) return;
  const verdict = symbolFree
    ? 'The model is not risk-neutral, since kappa(1) differs from the discount'
    : 'The model is risk-neutral only if kappa(1) equals the discount';
  conditions.note(`${verdict}. The value is the expected discounted payoff under the model as given.`);
}

/**
 * The perpetual American put on exp(X), as a function of the spot price. `constants.boundary` is the price at or below
 * which it is exercised.
 *
 * @group Asking a question
 * @example
 * perpetualPut(riskModel({ premium: 0.03, sigma: 0.2 }), { discount: 0.05, strike: 100 }).at(100);
 */
export function perpetualPut(model: RiskModel, options: PutOptions): Solution {
  return quantity('value of the put', model, options, PUT_KEYS, (inputs) => {
    const discountIn = inputs.discount(options.discount);
    const strikeIn = inputs.number('strike', options.strike, requirePositive);
    return (process, context) => {
      requireSpectrallyNegative(process, 'the put');
      const [discount, strike] = [discountIn(context), strikeIn(context)];
      const ladder = new LadderExponent(process, discount, context);
      if (ladder.killing.isZero())
        throw invalid(
          'without one, and with no upward drift, the price comes as near 0 as one likes. The put is then worth its strike, and no time of exercise is best',
          'discount',
        );
      noteMeasure(ladder, context);
      // K δ(1 − ρ)/(ρ(κ(1) − δ)) = K L(0)/L(1), which stays defined at ρ = 1.
      const tail = ladder.dicksonHippAtZero([Scalar.one, Scalar.zero, ladder.rho]);
      const boundary = ladder.number(
        'L',
        (domain) =>
          domain.of(strike.mul(ladder.killing)).div(domain.of(ladder.killing.add(process.diffusion)).add(tail(domain))),
        strike,
      );
      const [K, L] = [strike, boundary].map(toExpr);
      const penalty = new Penalty(difference(K, product(L, exp(negative(symbol('deficit'))))));
      const derived = byTransform(ladder, { discount, penalty, creep: strike.sub(boundary) }, context, PHI);
      const variable = inputs.freeName('S');
      const spot = symbol(variable);
      const [label, distance] = [functionName('P', 'P')(spot), call('log', quotient(spot, L))];
      const constant = reportedConstant('boundary', boundary, { isPlace: true });
      const defined = equation(label, PHI.of(call('log', quotient(spot, named(constant)))));
      return {
        label,
        variables: [variable],
        axes: [
          { caption: `spot price ${variable}`, unit: () => numberOf(strike), range: () => [0, 2 * numberOf(strike)] },
        ],
        formula: apply(derived.curve, distance),
        bounds: NOT_NEGATIVE,
        outside: [
          { side: '<', limit: ZERO, value: 'a spot price is not negative' },
          { side: '<=', limit: L, value: difference(K, spot) },
        ],
        constants: () => [constant],
        definition: () => [
          step(
            [
              'The price at the time ',
              T,
              ' is ',
              product(spot, exp(letter('X_t'))),
              '.',
              ...discountPhrases(discount),
              ' Exercised at the best time ',
              TAU,
              ', a put with the strike ',
              K,
              ' is worth',
            ],
            equation(
              label,
              expectation(
                product(discountedAt(discount, TAU), difference(K, product(spot, exp(letter('X_tau', 'X_\\tau'))))),
              ),
            ),
          ),
        ],
        shown: () => [defined, ...(derived.shown?.() ?? [])],
        steps: () =>
          derived.steps(
            step(
              [
                `By section 9 of ${SOURCES.direct}, the put is exercised when the price first falls below a boundary. That is ruin for the logarithm of their ratio, with the payoff as the penalty.`,
              ],
              defined,
              equation(named(constant), simplified(L)),
            ),
          ),
      };
    };
  });
}
