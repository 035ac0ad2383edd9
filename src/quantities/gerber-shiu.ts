// The Gerber–Shiu function.
import { requireNonNegative, requireReal } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { call, type Expr, notation, type Phrase, quotient, replaceSymbol, sum, ZERO } from '../algebra/expr/expr.js';
import { bound } from '../algebra/print/bound.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { inField, invalid } from '../errors.js';
import type { Context } from '../inversion/context.js';
import type { RiskModel } from '../models/model.js';
import type { Process } from '../models/process.js';
import { choice } from '../options.js';
import { type Answer, combined } from '../solution/answer.js';
import type { Recipe } from '../solution/outcome.js';
import { type Solution, solutionOf } from '../solution/solution.js';
import { MAXIMUM } from '../theory/drawdown/level.js';
import { timeTerms } from '../theory/finite-time/time-terms.js';
import { Penalty, PENALTY_VARIABLES } from '../theory/penalty/penalty.js';
import { assumeThresholds } from '../theory/penalty/thresholds.js';
import { AFTER_VARIABLES } from '../theory/records/record-penalty.js';
import type { Feature } from '../theory/rules/conflicts.js';
import type { Question } from '../theory/rules/question.js';
import { gracePhrases } from '../theory/rules/words.js';
import { penaltyDefinition } from '../theory/text/definitions.js';
import { PHI, U } from '../theory/text/notation.js';
import { answer } from './frame/answer.js';
import { paymentOf, PENALTY_KEYS, type PenaltyOptions, readPenalty } from './frame/penalty-options.js';
import { Inputs, recipeOf } from './frame/quantity.js';
import {
  type EveryOptions,
  givenFeatures,
  type GraceOptions,
  type HorizonOptions,
  readRules,
  type Setting,
  STOP_KEYS,
  type StopOptions,
  THRESHOLD_KEYS,
  type ThresholdOptions,
} from './frame/rule-options.js';
import { withinOption } from './frame/within-option.js';
import { ruinUnder } from './ruin.js';

/**
 * @group Options of the questions
 * @example
 * const options: GerberShiuOptions = { discount: 0.1, penalty: 'deficit', after: 'depth - previous' };
 */
export interface GerberShiuOptions
  extends PenaltyOptions, StopOptions, ThresholdOptions, GraceOptions, HorizonOptions, EveryOptions {
  /** Only paths that stay this far above the drawdown level until the stop count: a formula in `maximum`. */
  readonly floor?: Parameter;
  /** The discount for the time after the last peak; `discount` unless given. */
  readonly excursionDiscount?: Parameter;
  /**
   * A penalty on each later claim that takes the surplus to a new low: a formula or a function of the record's number
   * `n` (ruin is 1), the `previous` record's depth below zero, and its own `depth`.
   */
  readonly after?: Parameter | ((n: number, previous: number, depth: number) => number);
  /** With `ruin`, the expectation given that ruin occurs: the function is divided by its probability. */
  readonly given?: 'ruin';
  /** Asks for a short sum of exponentials that is within this distance for every u ≥ 0, if there is no closed form. */
  readonly within?: Parameter;
}

export const GERBER_SHIU_KEYS = [
  ...PENALTY_KEYS,
  'after',
  ...STOP_KEYS,
  ...THRESHOLD_KEYS,
  'floor',
  'excursionDiscount',
  'horizon',
  'every',
  'grace',
  'given',
  'within',
] as const;

/** A constant penalty is paid at most once. */
function boundsOf({ penalty, creep, after, order }: Question): Answer['bounds'] {
  const paid = [Scalar.zero, creep, penalty.constant];
  if (after || order || !paid.every((value) => value?.symbolFree)) return undefined;
  const values = (paid as Scalar[]).map(numberOf);
  return [Math.min(...values), Math.max(...values)];
}

function penaltyAnswer(question: Question): Answer {
  assumeThresholds(question.penalty, question.context.conditions);
  return { ...answer(question), bounds: boundsOf(question) };
}

/** The sum over the terms of a penalty that holds the time. What the user pays on creeping is a term of its own. */
function overTimeTerms(question: Question, penalty: Expr): Answer {
  const { process, hasCreep, horizon, excursionDiscount, context } = question;
  const terms = timeTerms(penalty).map(({ order, rate, until, rest }) => {
    const discount = inField('penalty', () =>
      requireNonNegative(question.discount.add(rate), 'the discount, less the growth in the time,', context.conditions),
    );
    const end = until && horizon ? toScalar(call('min', toExpr(until), toExpr(horizon))) : (until ?? horizon);
    const own = paymentOf(process, discount, new Penalty(rest), hasCreep ? Scalar.zero : undefined);
    return penaltyAnswer({
      ...question,
      ...own,
      order,
      horizon: end,
      given: new Set([...question.given, ...(end ? (['horizon'] as const) : [])]),
      excursionDiscount: excursionDiscount?.add(rate),
    });
  });
  if (hasCreep && process.creeps) terms.push(penaltyAnswer({ ...question, penalty: Penalty.zero }));
  return { ...combined(terms, sum), label: PHI.of(U) };
}

/** What only says how the penalty is paid. */
const PAYMENTS: readonly Feature[] = ['after', 'floor', 'excursionDiscount', 'creep'];

function givenRuin(found: Answer, setting: Setting): Answer {
  const ruin = ruinUnder({
    ...setting,
    given: new Set([...setting.given].filter((feature) => !PAYMENTS.includes(feature))),
  });
  const divided = step([
    'Given that ruin occurs, the function is divided by the probability of ruin, ',
    ruin.label,
    '.',
  ]);
  const whole = combined([found, { ...ruin, steps: () => [...ruin.steps(), divided] }], quotient);
  return {
    ...whole,
    label: notation('phi(#1 | ruin)', '\\phi(#1 \\mid \\text{ruin})', U),
    shown: () => [quotient(found.label, ruin.label), ...(whole.shown?.() ?? [])],
  };
}

function laterPhrases({ floor, excursionDiscount, after, horizon, grace }: Question): Phrase[] {
  const later = after?.at({ n: bound('n'), previous: bound('y'), depth: bound('w') });
  return [
    ...gracePhrases(grace),
    ...(floor
      ? [' Only paths that stay ', replaceSymbol(floor, 'maximum', bound('m')), ' above the level until then count.']
      : []),
    ...(excursionDiscount ? [' After the last peak the discount is ', toExpr(excursionDiscount), '.'] : []),
    ...(later
      ? [
          ' The ',
          bound('n'),
          '-th record low after ruin, at the depth ',
          bound('w'),
          ' after ',
          bound('y'),
          ', adds ',
          later,
          '.',
        ]
      : []),
    ...(horizon ? [' Only ruin by the time ', toExpr(horizon), ' counts.'] : []),
  ];
}

/** `time` is the time of ruin, unless it `isSymbol` or stands outside the penalty too. */
function penaltyRecipe(model: RiskModel, options: GerberShiuOptions, isSymbol: boolean): Recipe {
  let isTimed = false;
  const read = (inputs: Inputs): ((process: Process, context: Context) => Answer) => {
    const discountIn = inputs.discount(options.discount);
    const creepIn = inputs.optional('creep', options.creep, requireReal);
    const afterIn =
      options.after === undefined ? undefined : readPenalty(inputs, 'after', options.after, AFTER_VARIABLES);
    const settingIn = readRules(inputs, options, givenFeatures('gerber-shiu', options));
    const floorIn = options.floor === undefined ? undefined : inputs.formula('floor', options.floor, MAXIMUM);
    const lateIn = inputs.optional('excursionDiscount', options.excursionDiscount, requireNonNegative);
    const isGiven = options.given !== undefined && choice('given', options.given, ['ruin']);
    const { penalty: typed = 1 } = options;
    isTimed = !isSymbol && !inputs.symbols.has('time') && typeof typed === 'string' && /\btime\b/.test(typed);
    const penaltyIn = readPenalty(
      inputs,
      'penalty',
      typed,
      isTimed ? [...PENALTY_VARIABLES, 'time'] : PENALTY_VARIABLES,
    );
    const taken = afterIn && AFTER_VARIABLES.find((name) => inputs.symbols.has(name));
    if (taken) throw invalid(`${taken} is one of its variables, so it cannot be a symbol elsewhere`, 'after');
    return withinOption(inputs, options.within, (process, context) => {
      const penalty = penaltyIn(context);
      const payment = paymentOf(process, discountIn(context), penalty, creepIn?.(context));
      const setting = settingIn(process, context);
      const question: Question = {
        ...setting,
        ...payment,
        name: PHI,
        hasCreep: Boolean(creepIn),
        floor: floorIn?.(context),
        after: afterIn?.(context),
        excursionDiscount: lateIn?.(context),
      };
      const found = isTimed ? overTimeTerms(question, penalty.expr ?? ZERO) : penaltyAnswer(question);
      return {
        ...(isGiven ? givenRuin(found, setting) : found),
        definition: () => [
          penaltyDefinition(found.label, process, payment, setting.level, laterPhrases(question), setting.horizon),
        ],
      };
    });
  };
  const recipe = recipeOf('expected discounted penalty', model, options, GERBER_SHIU_KEYS, read, 'premium');
  return isTimed ? { ...recipe, latent: { name: 'time', recipe: () => penaltyRecipe(model, options, true) } } : recipe;
}

/**
 * The Gerber–Shiu function: the expected discounted penalty at ruin, as a function of the initial surplus u.
 *
 * @group Asking a question
 * @example
 * gerberShiu(model, { discount: 'delta', penalty: 'deficit' }).where({ delta: 0.1 }).at(1);
 */
export function gerberShiu(model: RiskModel, options: GerberShiuOptions = {}): Solution {
  return solutionOf(penaltyRecipe(model, options, false));
}
