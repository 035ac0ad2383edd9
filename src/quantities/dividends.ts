// Dividends under a barrier or bands, or at a bounded rate above a threshold.
import { Conditions, holds, requireNonNegative, requirePositive, requireReal, shown } from '../algebra/assumptions.js';
import { call, difference, product, ZERO } from '../algebra/expr/expr.js';
import { INFINITY } from '../algebra/print/bound.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import { entriesOf } from '../algebra/read/lists.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { beyondLimit, invalid } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { RiskModel } from '../models/model.js';
import { range } from '../numeric/matrix.js';
import { NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import type { Band } from '../theory/dividends/bands.js';
import { type Strategy, inBands, aboveThreshold, atBarrier } from '../theory/dividends/strategies.js';
import { requireAnswerable } from '../theory/rules/features.js';
import { type Question, NO_PENALTY } from '../theory/rules/question.js';
import { gracePhrases } from '../theory/rules/words.js';
import { discountPhrases, paidUntil } from '../theory/text/definitions.js';
import { expectation, letter, nameOf, T, TAU } from '../theory/text/notation.js';
import { answer } from './frame/answer.js';
import { Inputs, ruledQuantity, type DiscountOptions, type Input } from './frame/quantity.js';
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
} from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: DividendOptions = { discount: 0.05, barrier: 'optimal' };
 */
export interface DividendOptions extends DiscountOptions, GraceOptions, HorizonOptions {
  /** A level, or `optimal` for the best barrier. A note then says whether bands are better still. */
  readonly barrier: Parameter;
  /** Capital is paid in to prevent ruin, and each unit of it costs this, which is 1 or more. */
  readonly injectionCost?: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: BandDividendOptions = { discount: 0.1, bands: [0, 1.8, 10.2] };
 */
export interface BandDividendOptions extends DiscountOptions {
  /**
   * The levels b1, a2, b2, …, or `optimal`. A surplus between b1 and a2 is paid down to b1, and one between a2 and b2 is left alone.
   */
  readonly bands: Parameter | readonly Parameter[];
}

/**
 * @group Options of the questions
 * @example
 * const options: ThresholdDividendOptions = { discount: 0.05, threshold: 'optimal', dividendRate: 0.3 };
 */
export interface ThresholdDividendOptions
  extends
    DiscountOptions,
    GraceOptions,
    HorizonOptions,
    Pick<StopOptions, 'tax'>,
    Pick<DividendOptions, 'injectionCost'>,
    Required<ThresholdOptions> {}

type EitherOptions = Partial<DividendOptions & ThresholdDividendOptions & BandDividendOptions>;

export const DIVIDEND_KEYS = [
  'discount',
  'barrier',
  ...THRESHOLD_KEYS,
  'horizon',
  'grace',
  'tax',
  'bands',
  'injectionCost',
] as const;

function requireCost(cost: Scalar, what: string, conditions: Conditions): Scalar {
  if (holds(conditions, requireReal(cost, what).sub(Scalar.one), '>=')) return cost;
  throw invalid(`it must be at least 1, not ${shown(cost)}: a unit of capital that costs 5% more has the cost 1.05`);
}

/** The levels b1, a2, b2, …. The first band starts at zero. */
function readBands(inputs: Inputs, typed: BandDividendOptions['bands']): Input<Band[]> {
  const entries = entriesOf(typed) ?? entriesOf(`[${String(typed)}]`) ?? [];
  if (entries.length % 2 === 0)
    throw invalid(
      `they are b1, a2, b2, and so on, and end with a top, so their number is odd, not ${entries.length}`,
      'bands',
    );
  if (entries.length > 2 * LIMITS.bands) throw beyondLimit(`the limit is ${LIMITS.bands} bands`, 'bands');
  const levelsIn = entries.map((level) => inputs.number('bands', level as Parameter, requireNonNegative));
  return (context) => {
    const levels = [Scalar.zero, ...levelsIn.map((level) => level(context))];
    const k = levels.findIndex(
      (level, j) => j > 0 && !holds(context.conditions, level.sub(levels[j - 1]), j % 2 ? '>=' : '>'),
    );
    if (k > 0)
      throw invalid(
        `they must be in increasing order, but ${shown(levels[k])} follows ${shown(levels[k - 1])}`,
        'bands',
      );
    return range(levels.length / 2).map((j) => ({ foot: levels[2 * j], top: levels[2 * j + 1] }));
  };
}

/** Reads the key that says how dividends are paid. */
function readStrategy(inputs: Inputs, options: EitherOptions, key: Key): (unpaid: Question) => Strategy {
  const isBest = isOptimal(options[key] as Parameter);
  if (key === 'bands') {
    const bandsIn = isBest ? undefined : readBands(inputs, options.bands ?? []);
    return (unpaid) => inBands(unpaid, bandsIn?.(unpaid.context));
  }
  const rateIn = inputs.optional('dividendRate', options.dividendRate, requirePositive);
  const levelIn = isBest ? undefined : inputs.number(key, options[key], requireNonNegative);
  return (unpaid) =>
    rateIn
      ? aboveThreshold(unpaid, rateIn(unpaid.context), levelIn?.(unpaid.context), answer)
      : atBarrier(unpaid, levelIn?.(unpaid.context), answer);
}

type Key = 'barrier' | 'threshold' | 'bands';

/**
 * The expected discounted dividends until ruin, as a function of the initial surplus u. What lies above the barrier at
 * the start is paid at once. `constants.barrier` is its level. With a `threshold`, which may also be `optimal`, they are paid at the `dividendRate` above it.
 * With `bands`, the constants are `b1`, `a2`, `b2`, ….
 *
 * @group Asking a question
 * @example
 * dividends(model, { discount: 0.05, barrier: 'optimal' }).constants.barrier;
 */
export function dividends(
  model: RiskModel,
  typed: DividendOptions | ThresholdDividendOptions | BandDividendOptions,
): Solution {
  const options: EitherOptions = typed;
  return ruledQuantity('dividends', model, options, DIVIDEND_KEYS, (inputs) => {
    checkThreshold(options);
    const key = (['bands', 'threshold'] as const).find((own) => options[own] !== undefined) ?? 'barrier';
    const isBest = isOptimal(options[key] as Parameter);
    const best = isBest && key !== 'bands' ? ([key === 'barrier' ? 'bestBarrier' : 'bestThreshold'] as const) : [];
    const { horizon, grace, tax } = options;
    const settingIn = readRules(inputs, { horizon, grace, tax }, givenFeatures('dividends', options, ...best));
    const discountIn = inputs.discount(options.discount);
    const costIn = inputs.optional('injectionCost', options.injectionCost, requireCost);
    const strategyFor = readStrategy(inputs, options, key);
    return (process, context) => {
      const [discount, injectionCost] = [discountIn(context), costIn?.(context)];
      const unpaid: Question = {
        ...settingIn(process, context),
        ...NO_PENALTY,
        name: nameOf('V', 'V'),
        discount,
        payout: key !== 'threshold',
        ...(injectionCost && { injections: 'reflect', injectionCost }),
      };
      if (isBest || key === 'bands') requireAnswerable(unpaid);
      if (isBest && discount.isZero())
        throw invalid(`${key === 'bands' ? 'optimal bands need' : `an optimal ${key} needs`} one above 0`, 'discount');
      if (injectionCost && discount.isZero() && !unpaid.horizon)
        throw invalid('with injections there is no ruin, so without one the payments are infinite', 'discount');
      const { found, phrases, paid } = strategyFor(unpaid);
      const last = injectionCost ? INFINITY : TAU;
      const end = !unpaid.horizon
        ? last
        : injectionCost
          ? toExpr(unpaid.horizon)
          : call('min', TAU, toExpr(unpaid.horizon));
      const sentence = [
        ...phrases,
        ...gracePhrases(unpaid.grace),
        ...(injectionCost
          ? [' Up to the time ', T, ' the capital ', letter('I_t'), ' is paid in, so that ruin never comes.']
          : []),
        ...discountPhrases(discount),
        injectionCost ? ' The dividends less the cost of that capital are worth' : ' The dividends are worth',
      ];
      const cost = injectionCost ? product(toExpr(injectionCost), paidUntil(end, 'I', discount)) : ZERO;
      return {
        ...found,
        bounds: injectionCost ? undefined : NOT_NEGATIVE,
        definition: () => [step(sentence, equation(found.label, expectation(difference(paid(end), cost))))],
      };
    };
  });
}
