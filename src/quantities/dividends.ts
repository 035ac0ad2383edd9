// Dividends under a barrier, or at a bounded rate above a threshold.
import { requireNonNegative, requirePositive } from '../algebra/assumptions.js';
import { reportedConstant } from '../algebra/evaluate/named-constants.js';
import { call, product, ZERO, type Expr, type Phrase } from '../algebra/expr/expr.js';
import { integralOver } from '../algebra/print/bound.js';
import { equation } from '../algebra/print/cases.js';
import { step, type Step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid } from '../errors.js';
import type { RiskModel } from '../models/model.js';
import type { SurplusPremium } from '../models/surplus-premium.js';
import { NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { bestThreshold, bestThresholdStep } from '../theory/premium/best-threshold.js';
import { optimalBarrier } from '../theory/rules/best-barrier.js';
import { requireAnswerable } from '../theory/rules/features.js';
import { type Question, NO_PENALTY, withBarrier } from '../theory/rules/question.js';
import { gracePhrases } from '../theory/rules/words.js';
import { discountPhrases, paidUntil, stopPhrases } from '../theory/text/definitions.js';
import { discountedAt, expectation, functionName, letter, nameOf, slopeOfW, T, TAU } from '../theory/text/notation.js';
import { answer } from './frame/answer.js';
import { ruledQuantity, type DiscountOptions } from './frame/quantity.js';
import {
  checkThreshold,
  givenFeatures,
  type GraceOptions,
  type HorizonOptions,
  isOptimal,
  readRules,
  type StopOptions,
  THRESHOLD_KEYS,
  type ThresholdOptions,
  varyingPremium,
} from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: DividendOptions = { discount: 0.05, barrier: 'optimal' };
 */
export interface DividendOptions extends DiscountOptions, GraceOptions, HorizonOptions {
  /** A level, or `optimal` for the best of all barriers. A strategy with several bands can beat every barrier. */
  readonly barrier: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: ThresholdDividendOptions = { discount: 0.05, threshold: 'optimal', dividendRate: 0.3 };
 */
export interface ThresholdDividendOptions
  extends DiscountOptions, GraceOptions, HorizonOptions, Pick<StopOptions, 'tax'>, Required<ThresholdOptions> {}

type EitherOptions = Partial<DividendOptions & ThresholdDividendOptions>;

export const DIVIDEND_KEYS = ['discount', 'barrier', ...THRESHOLD_KEYS, 'horizon', 'grace', 'tax'] as const;

/** How dividends are paid: the question, the level that is reported, the sum that they are, and how the best level was found. */
interface Strategy {
  readonly question: Question;
  readonly level: Scalar;
  readonly phrases: Phrase[];
  paid(end: Expr): Expr;
  readonly best: Step;
}

/** `given` is absent for the best level. */
function underBarrier(unpaid: Question, given?: Scalar): Strategy {
  const { discount } = unpaid;
  const { level, under } = given ? { level: given, under: withBarrier(unpaid, given) } : optimalBarrier(unpaid);
  const b = toExpr(level);
  return {
    question: under,
    level,
    phrases: [
      ...stopPhrases({ field: 'barrier', formula: given ? b : letter('b*', 'b^*') }),
      ' Up to the time ',
      T,
      ' the payments are ',
      letter('D_t'),
      '.',
    ],
    paid: (end) => paidUntil(end, 'D', discount),
    best: step(
      ['The best barrier makes ', slopeOfW(b), ' least. Unless it is 0, or lies at a kink, it solves'],
      equation(functionName("W''", "W''")(b), ZERO),
    ),
  };
}

function aboveThreshold(unpaid: Question, rate: Scalar, given?: Scalar): Strategy {
  const { process, discount, horizon, context } = unpaid;
  if (!given) varyingPremium(process, { threshold: Scalar.one, rate });
  const threshold = given ?? bestThreshold(process, rate, discount, context);
  const varying = varyingPremium(process, { threshold, rate }) as SurplusPremium;
  if (discount.isZero() && !horizon && (!varying.symbolFree || varying.outlook().sign >= 0))
    throw invalid('without one the dividends are infinite, unless they leave a loss', 'discount');
  const flow = product(toExpr(rate), discountedAt(discount, T), call('>', letter('U_t'), toExpr(threshold)));
  return {
    question: { ...unpaid, varying, threshold: { threshold, rate }, dividends: { threshold, rate } },
    level: threshold,
    phrases: stopPhrases(unpaid.level),
    paid: (end) => integralOver(T, ZERO, end, flow),
    best: bestThresholdStep(),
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
  return ruledQuantity('dividends', model, options, DIVIDEND_KEYS, (inputs) => {
    checkThreshold(options);
    const key = options.threshold === undefined ? 'barrier' : 'threshold';
    const best = isOptimal(options[key]) ? ([key === 'barrier' ? 'bestBarrier' : 'bestThreshold'] as const) : [];
    const { horizon, grace, tax } = options;
    const settingIn = readRules(inputs, { horizon, grace, tax }, givenFeatures('dividends', options, ...best));
    const discountIn = inputs.discount(options.discount);
    const rateIn = inputs.optional('dividendRate', options.dividendRate, requirePositive);
    const levelIn = best.length > 0 ? undefined : inputs.number(key, options[key], requireNonNegative);
    return (process, context) => {
      const [discount, given] = [discountIn(context), levelIn?.(context)];
      const unpaid: Question = {
        ...settingIn(process, context),
        ...NO_PENALTY,
        name: nameOf('V', 'V'),
        discount,
        payout: !rateIn,
      };
      if (!given) requireAnswerable(unpaid);
      if (!given && discount.isZero()) throw invalid(`an optimal ${key} needs one above 0`, 'discount');
      const strategy = rateIn ? aboveThreshold(unpaid, rateIn(context), given) : underBarrier(unpaid, given);
      const [found, constant] = [answer(strategy.question), reportedConstant(key, strategy.level, { isPlace: true })];
      const end = unpaid.horizon ? call('min', TAU, toExpr(unpaid.horizon)) : TAU;
      const sentence = [
        ...strategy.phrases,
        ...gracePhrases(unpaid.grace),
        ...discountPhrases(discount),
        ' The dividends are worth',
      ];
      return {
        ...found,
        bounds: NOT_NEGATIVE,
        constants: () => [constant],
        definition: () => [step(sentence, equation(found.label, expectation(strategy.paid(end))))],
        steps: () => [...found.steps(), ...(given ? [] : [strategy.best])],
      };
    };
  });
}
