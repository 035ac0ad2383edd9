// The options that give rules.

import { requireNonNegative, requirePositive } from '../../algebra/assumptions.js';
import type { Parameter } from '../../algebra/read/read-formula.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inField, invalid, unsupported } from '../../errors.js';
import type { Context, Options } from '../../inversion/context.js';
import { toLawNode } from '../../models/law.js';
import { periodsOf } from '../../models/periods.js';
import type { Process } from '../../models/process.js';
import { DrawdownLevel, MAXIMUM } from '../../theory/drawdown/level.js';
import type { Feature } from '../../theory/rules/conflicts.js';
import { featuresOfKeys, requireMeaning } from '../../theory/rules/compatibility.js';
import { type Asked, type Grace, type Question, varyingPremium } from '../../theory/rules/question.js';
import type { Input, Inputs } from './quantity.js';

/**
 * What ends the process, in place of a fall below zero. At most one may be given.
 *
 * @group Options of the questions
 * @example
 * const options: StopOptions = { drawdown: '0.6 * maximum - 0.5' };
 */
export interface StopOptions {
  /** The level below which the surplus is stopped: a formula in its running `maximum`. */
  readonly drawdown?: Parameter;
  /** The share of each new high that is taxed away: a number in [0, 1), or a formula in the untaxed `maximum`. */
  readonly tax?: Parameter;
  /** The level above which all surplus is paid out. */
  readonly barrier?: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: ThresholdOptions = { threshold: 3, dividendRate: 0.3 };
 */
export interface ThresholdOptions {
  /** Above this level, dividends are paid at the `dividendRate`. */
  readonly threshold?: Parameter;
  /** What is paid out per unit of time above the `threshold`. */
  readonly dividendRate?: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: GraceOptions = { grace: 'exponential(2)' };
 */
export interface GraceOptions {
  /** Parisian ruin comes only when one stay below zero outlasts this: a length of time, or `exponential(rate)`. */
  readonly grace?: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: HorizonOptions = { horizon: 5 };
 */
export interface HorizonOptions {
  /** Only what happens within this length of time counts. */
  readonly horizon?: Parameter;
}

/**
 * @group Options of the questions
 * @example
 * const options: EveryOptions = { every: 1 };
 */
export interface EveryOptions {
  /** Ruin is checked only at the multiples of this time. */
  readonly every?: Parameter;
}

export type RuleOptions = Options & EveryOptions & StopOptions & ThresholdOptions & GraceOptions & HorizonOptions;

export const STOP_KEYS = ['drawdown', 'tax', 'barrier'] as const;
export const THRESHOLD_KEYS = ['threshold', 'dividendRate'] as const;

export const isOptimal = (level: Parameter | undefined): boolean => /^\s*optimal\s*$/i.test(String(level));

function readLevel(inputs: Inputs, field: 'barrier' | 'threshold', value: Parameter): Input<Scalar> {
  if (isOptimal(value)) throw invalid('only dividends have an optimal one; give a level', field);
  return inputs.number(field, value, requireNonNegative);
}

/** The stop that the options name, if any. */
export function readStop(inputs: Inputs, options: StopOptions): Input<DrawdownLevel> | undefined {
  const given = STOP_KEYS.filter((key) => options[key] !== undefined);
  requireMeaning(new Set(given));
  const [field] = given;
  if (!field) return undefined;
  const value = options[field] ?? 0;
  const barrier = field === 'barrier' ? readLevel(inputs, field, value) : undefined;
  const formula = barrier ? (context: Context) => toExpr(barrier(context)) : inputs.formula(field, value, MAXIMUM);
  return (context) => new DrawdownLevel(field, formula(context), context.conditions);
}

/** A period of 0 is none. */
function readGrace(inputs: Inputs, value: Parameter): Input<Grace | undefined> {
  const fixed = (size: Scalar): Grace | undefined => (size.isZero() ? undefined : { kind: 'fixed', size });
  if (typeof value !== 'string' || !/^\s*[a-z]{5,}\s*\(/i.test(value)) {
    const size = inputs.number('grace', value, requireNonNegative);
    return (context) => fixed(size(context));
  }
  const law = inField('grace', () => toLawNode(value));
  if (!['exponential', 'constant'].includes(law.definition.name))
    throw unsupported('it must be a length of time, or exponential(rate)', 'grace');
  for (const formula of law.formulas()) inputs.adopt(formula, () => false);
  return (context) => {
    const { mean = Scalar.zero } = inField('grace', () => law.resolve(context));
    return law.definition.name === 'constant' ? fixed(mean) : { kind: 'exponential', size: Scalar.one.div(mean) };
  };
}

export function checkThreshold(options: ThresholdOptions): void {
  const [given, missing] = options.threshold === undefined ? (['dividendRate', 'threshold'] as const) : THRESHOLD_KEYS;
  if (options[given] !== undefined && options[missing] === undefined)
    throw invalid(`it is missing, and the ${given} needs it`, missing);
}

/** A question, but for what is paid. */
export type Setting = Omit<Question, keyof Asked>;

export function readRules(
  inputs: Inputs,
  options: RuleOptions,
  given: ReadonlySet<Feature>,
): (process: Process, context: Context) => Setting {
  checkThreshold(options);
  const horizon = inputs.optional('horizon', options.horizon, requirePositive);
  const every = inputs.optional('every', options.every, requirePositive);
  const level = readStop(inputs, options);
  const grace = options.grace === undefined ? undefined : readGrace(inputs, options.grace);
  const threshold = options.threshold === undefined ? undefined : readLevel(inputs, 'threshold', options.threshold);
  const rate = inputs.optional('dividendRate', options.dividendRate, requireNonNegative);
  return (process, context) => {
    const flow = threshold && rate && { threshold: threshold(context), rate: rate(context) };
    const rules = { horizon: horizon?.(context), level: level?.(context), grace: grace?.(context) };
    const periods = (every ?? process.terms.counts) && periodsOf(process, every?.(context));
    if (every && periods && !periods.interest.isZero())
      context.conditions.note(
        'For the interest, the premium of a period comes at its start, and its claims at its end.',
      );
    return {
      process,
      context,
      given,
      ...rules,
      periods,
      threshold: flow,
      varying: periods ? undefined : varyingPremium(process, flow),
    };
  };
}

/** The features that a quantity has by its options. */
export function givenFeatures(quantity: string, options: Options, ...more: Feature[]): Set<Feature> {
  const keys = Object.entries(options).flatMap(([key, value]) =>
    value === undefined || (key === 'cause' && value === 'any') ? [] : key,
  );
  const given = new Set([
    ...featuresOfKeys(quantity, keys),
    ...more,
    ...(options.method === 'simulate' || options.method === 'bounds' ? [options.method] : []),
  ]);
  requireMeaning(given);
  return given;
}
