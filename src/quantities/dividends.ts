// Dividends under a barrier, or at a bounded rate above a threshold.
import { requireNonNegative, requirePositive } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { reportedConstant } from '../algebra/evaluate/named-constants.js';
import { call, exp, negative, notation, product, sum, ZERO } from '../algebra/expr/expr.js';
import { bound, INFINITY, integralOver } from '../algebra/print/bound.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import type { RiskModel } from '../models/model.js';
import { type Process, requireSpectrallyNegative } from '../models/process.js';
import { requireJumpsOnly } from '../simulation/drawdown.js';
import { simulated } from '../simulation/monte-carlo.js';
import { payout } from '../simulation/payoffs.js';
import { type Answer, NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { excursionRatesOf } from '../theory/drawdown/excursion-rates.js';
import { bestBarrier } from '../theory/drawdown/optimal-barrier.js';
import { Penalty } from '../theory/penalty/penalty.js';
import { bestThreshold } from '../theory/premium/best-threshold.js';
import { underRules } from '../theory/rules/compose.js';
import { gracePhrases } from '../theory/rules/grace-period.js';
import { discountPhrases, stopPhrases } from '../theory/text/definitions.js';
import {
  discountedAt,
  expectation,
  functionName,
  letter,
  nameOf,
  slopeOfW,
  SOURCES,
  T,
  TAU,
  U,
  X,
} from '../theory/text/notation.js';
import { readGrace } from './frame/grace-option.js';
import {
  checkedPremium,
  checkThreshold,
  premiumAnswer,
  THRESHOLD_KEYS,
  type ThresholdOptions,
} from './frame/premium-options.js';
import { type DiscountOptions, type Inputs, quantity } from './frame/quantity.js';
import { type GraceOptions, requireComposable, readRules, countOf } from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: DividendOptions = { discount: 0.05, barrier: 'optimal' };
 */
export interface DividendOptions extends DiscountOptions, GraceOptions {
  /** A level, or `optimal` for the best of all barriers. A strategy with several bands can beat every barrier. */
  readonly barrier: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: ThresholdDividendOptions = { discount: 0.05, threshold: 'optimal', dividendRate: 0.3 };
 */
export interface ThresholdDividendOptions extends DiscountOptions, GraceOptions, Required<ThresholdOptions> {}

type EitherOptions = Partial<DividendOptions & ThresholdDividendOptions>;

export const DIVIDEND_KEYS = ['discount', 'barrier', ...THRESHOLD_KEYS, 'grace'] as const;

const isOptimal = (level: Parameter | undefined): boolean => /^\s*optimal\s*$/i.test(String(level));

const GIVE_A_LEVEL = 'the optimal one is found only for a constant premium and no grace period; give a level';

function aboveThreshold(inputs: Inputs, options: EitherOptions): (process: Process, context: Context) => Answer {
  if (options.barrier !== undefined) throw invalid('give a barrier or a threshold, not both', 'threshold');
  const discountIn = inputs.discount(options.discount);
  const rateIn = inputs.number('dividendRate', options.dividendRate, requirePositive);
  const given = isOptimal(options.threshold)
    ? undefined
    : inputs.number('threshold', options.threshold, requireNonNegative);
  const graceIn = readGrace(inputs, options.grace);
  if (graceIn && !given) throw unsupported(GIVE_A_LEVEL, 'threshold');
  inputs.needsExponent = !given;
  return (process, context) => {
    const [discount, rate] = [discountIn(context), rateIn(context)];
    if (!given) {
      if (discount.isZero()) throw invalid('an optimal threshold needs one above 0', 'discount');
      requireSpectrallyNegative(process, 'an optimal threshold');
      checkedPremium(process, { threshold: Scalar.one, rate });
    }
    const threshold = given?.(context) ?? bestThreshold(process, rate, discount, context);
    const model = checkedPremium(process, { threshold, rate });
    if (discount.isZero() && (!model.symbolFree || model.outlook().sign >= 0))
      throw invalid('without one the dividends are infinite, unless they leave a loss', 'discount');
    const [name, constant] = [nameOf('V', 'V'), reportedConstant('threshold', threshold, { isPlace: true })];
    const payment = { discount, penalty: Penalty.zero, creep: Scalar.zero };
    const [rules, flow] = [
      { varying: model, grace: graceIn?.(context) },
      { threshold, rate },
    ];
    if (rules.grace) requireComposable(process, rules, options);
    const answer = rules.grace
      ? underRules(process, rules, { discount, dividends: flow }, name.of(U), ZERO, context)
      : premiumAnswer({ model, payment, dividends: flow, name, context });
    const paid = product(toExpr(rate), discountedAt(discount, T), call('>', letter('U_t'), toExpr(threshold)));
    const y = bound('y');
    const varrho = letter('varrho', '\\varrho');
    const best = step(
      [
        `By ${SOURCES.threshold}, the best threshold makes the following least, where `,
        varrho,
        " is the root on the right of Lundberg's equation for the premium that the dividends leave.",
      ],
      equation(
        functionName('H', 'H')(X),
        product(
          varrho,
          integralOver(y, ZERO, INFINITY, product(exp(negative(product(varrho, y))), slopeOfW(sum(X, y)))),
        ),
      ),
    );
    return {
      ...answer,
      bounds: NOT_NEGATIVE,
      constants: () => [constant],
      definition: () => [
        step(
          [...stopPhrases(), ...gracePhrases(rules.grace), ...discountPhrases(discount), ' The dividends are worth'],
          equation(answer.label, expectation(integralOver(T, ZERO, TAU, paid))),
        ),
      ],
      steps: () => [...answer.steps(), ...(given ? [] : [best])],
    };
  };
}

/**
 * The expected discounted dividends until ruin, as a function of the initial surplus u. What lies above the barrier at
 * the start is paid at once. `constants.barrier` is its level. With a `threshold`, which may also be `optimal`, they are paid at the `dividendRate` above it.
 *
 * @group Asking a question
 * @example
 * dividends(model, { discount: 0.05, barrier: 'optimal' }).constants.barrier;
 */
export function dividends(model: RiskModel, typed: DividendOptions | ThresholdDividendOptions): Solution {
  const options: EitherOptions = typed;
  return quantity('dividends', model, options, DIVIDEND_KEYS, (inputs) => {
    checkThreshold(options);
    if (options.threshold !== undefined) return aboveThreshold(inputs, options);
    const discountIn = inputs.discount(options.discount);
    const given = isOptimal(options.barrier)
      ? undefined
      : inputs.number('barrier', options.barrier, requireNonNegative);
    const rulesIn = readRules(inputs, { grace: options.grace });
    return (process, context) => {
      const [discount, others] = [discountIn(context), rulesIn(process, context)];
      if (countOf(others) > 0) {
        if (!given) throw unsupported(GIVE_A_LEVEL, 'barrier');
        requireComposable(process, others, options);
      }
      if (!given && discount.isZero()) throw invalid('an optimal barrier needs one above 0', 'discount');
      if (!given || options.method !== 'simulate') requireSpectrallyNegative(process, 'the formula for dividends');
      const barrier = given?.(context) ?? bestBarrier(excursionRatesOf(process, discount, context));
      const [b, label, constant] = [
        toExpr(barrier),
        functionName('V', 'V')(U),
        reportedConstant('barrier', barrier, { isPlace: true }),
      ];
      const frame = {
        label,
        variables: ['u'],
        outside: [{ side: '<', limit: ZERO, value: ZERO }] as const,
        bounds: NOT_NEGATIVE,
        constants: () => [constant],
        definition: () => [
          step(
            [
              ...stopPhrases({ field: 'barrier', formula: given ? b : letter('b*', 'b^*') }),
              ...gracePhrases(others.grace),
              ' Up to the time ',
              T,
              ' the payments are ',
              letter('D_t'),
              '.',
              ...discountPhrases(discount),
              ' The dividends are worth',
            ],
            equation(
              label,
              expectation(
                notation('integral(#1 dD_t, t = 0..tau)', '\\int_0^\\tau #1 \\, dD_t', discountedAt(discount, T)),
              ),
            ),
          ),
        ],
      };
      if (options.method === 'simulate') {
        requireJumpsOnly(process);
        return {
          ...frame,
          ...simulated(frame, process, context, () => ({
            discount: numberOf(discount),
            payoff: payout(numberOf(barrier)),
          })),
        };
      }
      const answer = underRules(process, others, { discount, payout: barrier }, label, ZERO, context);
      return {
        ...frame,
        ...answer,
        steps: () => [
          ...answer.steps(),
          ...(given
            ? []
            : [
                step(
                  ['The best barrier makes ', slopeOfW(b), ' least. Unless it is 0, or lies at a kink, it solves'],
                  equation(functionName("W''", "W''")(b), ZERO),
                ),
              ]),
        ],
      };
    };
  });
}
