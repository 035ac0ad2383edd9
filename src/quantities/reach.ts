// The chance of reaching a target.
import { requirePositive } from '../algebra/assumptions.js';
import { call } from '../algebra/expr/expr.js';
import { equation, relation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import type { RiskModel } from '../models/model.js';
import { PROBABILITY } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { NO_PENALTY } from '../theory/rules/question.js';
import { gracePhrases } from '../theory/rules/words.js';
import { discountPhrases, stopPhrases } from '../theory/text/definitions.js';
import { discountedAt, expectation, letter, nameOf, TAU } from '../theory/text/notation.js';
import { answer } from './frame/answer.js';
import { ruledQuantity, type DiscountOptions } from './frame/quantity.js';
import {
  givenFeatures,
  type GraceOptions,
  type HorizonOptions,
  readRules,
  STOP_KEYS,
  type StopOptions,
  THRESHOLD_KEYS,
  type ThresholdOptions,
} from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: ReachOptions = { target: 12, discount: 0.1, drawdown: '0.5 * maximum' };
 */
export interface ReachOptions extends DiscountOptions, StopOptions, GraceOptions, ThresholdOptions, HorizonOptions {
  /** The surplus that is to be reached. */
  readonly target: Parameter;
}

export const REACH_KEYS = ['target', 'discount', 'horizon', ...STOP_KEYS, 'grace', ...THRESHOLD_KEYS] as const;

/**
 * The discounted chance of reaching a target before ruin or a drawdown, as a function of the initial surplus u.
 *
 * @group Asking a question
 * @example
 * reachProbability(model, { target: 12, discount: 0.1 }).at(4);
 */
export function reachProbability(model: RiskModel, options: ReachOptions): Solution {
  return ruledQuantity('chance of reaching the target', model, options, REACH_KEYS, (inputs) => {
    const targetIn = inputs.number('target', options.target, requirePositive);
    const [discountIn, settingIn] = [
      inputs.discount(options.discount),
      readRules(inputs, options, givenFeatures('reach', options)),
    ];
    return (process, context) => {
      const [target, discount, setting] = [targetIn(context), discountIn(context), settingIn(process, context)];
      const found = answer({ ...setting, ...NO_PENALTY, name: nameOf('q', 'q'), discount, target });
      const [{ level, grace, horizon }, arrival] = [setting, letter('tau_up', '\\tau^+')];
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
      const chance = expectation(
        discountedAt(discount, arrival),
        relation(call('<', arrival, horizon ? call('min', TAU, toExpr(horizon)) : TAU)),
      );
      return { ...found, bounds: PROBABILITY, definition: () => [step(sentence, equation(found.label, chance))] };
    };
  });
}
