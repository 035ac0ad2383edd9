// The chance of reaching a target.
import { requirePositive } from '../algebra/assumptions.js';
import {
  call,
  difference,
  exp,
  type Expr,
  negative,
  ONE,
  power,
  product,
  quotient,
  ZERO,
} from '../algebra/expr/expr.js';
import { bound, integralOver } from '../algebra/print/bound.js';
import { equation, relation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import type { Context } from '../inversion/context.js';
import type { RiskModel } from '../models/model.js';
import { Process, requireSpectrallyNegative } from '../models/process.js';
import { PROBABILITY, type Answer } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { excursionRatesOf } from '../theory/drawdown/excursion-rates.js';
import { DrawdownLevel } from '../theory/drawdown/level.js';
import { climbChance } from '../theory/drawdown/upward-passage.js';
import { underRules } from '../theory/rules/compose.js';
import { gracePhrases } from '../theory/rules/grace-period.js';
import { scaleEquation } from '../theory/scale-function.js';
import { discountPhrases, stopPhrases } from '../theory/text/definitions.js';
import {
  discountedAt,
  expectation,
  functionName,
  letter,
  slopeOfW,
  SOURCES,
  TAU,
  U,
  W,
} from '../theory/text/notation.js';
import { STOP_KEYS, type StopOptions } from './frame/level-options.js';
import { type ThresholdOptions, THRESHOLD_KEYS } from './frame/premium-options.js';
import { type DiscountOptions, quantity } from './frame/quantity.js';
import { type GraceOptions, readRules, countOf, requireComposable } from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: ReachOptions = { target: 12, discount: 0.1, drawdown: '0.5 * maximum' };
 */
export interface ReachOptions extends DiscountOptions, StopOptions, GraceOptions, ThresholdOptions {
  /** The surplus that is to be reached. */
  readonly target: Parameter;
}

const LABEL = functionName('q', 'q')(U);

export const REACH_KEYS = ['target', 'discount', ...STOP_KEYS, 'grace', ...THRESHOLD_KEYS] as const;

/** Before a drawdown, and under a tax on a model with an exponent, whose hazard keeps its digits beyond the range of doubles. */
function beforeStop(process: Process, stop: DrawdownLevel, discount: Scalar, level: Expr, context: Context): Answer {
  const [scales, m] = [excursionRatesOf(process, discount, context), bound('m')];
  const hazard = quotient(slopeOfW(stop.depthAt(m)), W(stop.depthAt(m)));
  const pace = stop.linear
    ? stop.pace(Scalar.zero, m)
    : stop.field === 'tax'
      ? power(difference(ONE, letter('tax', '\\mathrm{tax}')), -1)
      : ONE;
  const identity = equation(LABEL, exp(negative(integralOver(m, U, level, product(pace, hazard)))));
  const reason = `By Lemma 3.1 of ${SOURCES.drawdown}, the climb ends at the rate of the falls that are too deep.`;
  return {
    label: LABEL,
    variables: ['u'],
    formula: climbChance(scales, stop, U, level),
    outside: [{ side: '>=', limit: level, value: ONE }, ...stop.outside(ZERO)],
    shown: () => [identity, scaleEquation(discount), process.exponentEquation()],
    steps: () => [...scales.steps(), step(reason, identity)],
  };
}

/**
 * The discounted chance of reaching a target before ruin or a drawdown, as a function of the initial surplus u.
 *
 * @group Asking a question
 * @example
 * reachProbability(model, { target: 12, discount: 0.1 }).at(4);
 */
export function reachProbability(model: RiskModel, options: ReachOptions): Solution {
  return quantity('chance of reaching the target', model, options, REACH_KEYS, (inputs) => {
    const targetIn = inputs.number('target', options.target, requirePositive);
    const [discountIn, rulesIn] = [inputs.discount(options.discount), readRules(inputs, options)];
    return (process, context) => {
      requireSpectrallyNegative(process, 'the chance of reaching a target');
      const [target, discount, rules] = [targetIn(context), discountIn(context), rulesIn(process, context)];
      const { level, grace } = rules;
      const stop = countOf(rules) === 1 && level?.field !== 'barrier' ? level : undefined;
      if (rules.varying ?? grace) requireComposable(process, rules, options);
      const arrival = letter('tau_up', '\\tau^+');
      const sentence = [
        ...stopPhrases(level),
        ...gracePhrases(grace),
        ' It first reaches ',
        toExpr(target),
        ' at the time ',
        arrival,
        '.',
        ...discountPhrases(discount),
        ' The chance of reaching it is',
      ];
      const chance = expectation(discountedAt(discount, arrival), relation(call('<', arrival, TAU)));
      return {
        ...(stop
          ? beforeStop(process, stop, discount, toExpr(target), context)
          : underRules(process, rules, { discount, target }, LABEL, ZERO, context)),
        bounds: PROBABILITY,
        definition: () => [step(sentence, equation(LABEL, chance))],
      };
    };
  });
}
