// Capital injections.
import type { Expr } from '../algebra/expr/expr.js';
import { INFINITY } from '../algebra/print/bound.js';
import { equation } from '../algebra/print/cases.js';
import { type Step, step } from '../algebra/print/step.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid } from '../errors.js';
import type { RiskModel } from '../models/model.js';
import { choice } from '../options.js';
import { NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { type Question, NO_PENALTY, barrierOf, escapes } from '../theory/rules/question.js';
import { discountPhrases, paidUntil, stopPhrases } from '../theory/text/definitions.js';
import { expectation, letter, nameOf, T } from '../theory/text/notation.js';
import { answer } from './frame/answer.js';
import { ruledQuantity, type DiscountOptions } from './frame/quantity.js';
import {
  givenFeatures,
  readRules,
  THRESHOLD_KEYS,
  type HorizonOptions,
  type StopOptions,
  type ThresholdOptions,
} from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: InjectionOptions = { discount: 0.1, policy: 'records' };
 */
export interface InjectionOptions
  extends DiscountOptions, Pick<StopOptions, 'tax' | 'barrier'>, ThresholdOptions, HorizonOptions {
  /**
   * `reflect` holds the surplus at zero or above at all times. `records` pays at ruin and then only when a claim takes
   * the surplus to a new low. They agree unless there is a Brownian part, a perturbation or a negative premium.
   */
  readonly policy?: 'reflect' | 'records';
}

export const INJECTION_KEYS = ['discount', 'policy', 'horizon', 'tax', 'barrier', ...THRESHOLD_KEYS] as const;

const definitionOf = (label: Expr, { injections: policy, discount, level, horizon }: Question): Step =>
  step(
    [
      ...stopPhrases(level),
      ' Up to the time ',
      T,
      ', the amount ',
      letter('I_t'),
      policy === 'reflect'
        ? ' is paid in to hold the surplus at zero or above.'
        : ' is paid in: the deficit at ruin, and each later fall to a new low by a claim.',
      ...discountPhrases(discount),
      ' The injections are worth',
    ],
    equation(label, expectation(paidUntil(horizon ? toExpr(horizon) : INFINITY, 'I', discount))),
  );

/**
 * The expected discounted capital injections, as a function of the initial surplus u. Under either policy they are the
 * deficit at ruin and then their own value from zero, so no large terms cancel, with or without a discount.
 *
 * @group Asking a question
 * @example
 * capitalInjections(model, { discount: 0.1 }).at(1);
 */
export function capitalInjections(model: RiskModel, options: InjectionOptions = {}): Solution {
  return ruledQuantity('capital injections', model, options, INJECTION_KEYS, (inputs) => {
    const [discountIn, policy] = [
      inputs.discount(options.discount),
      choice('policy', options.policy, ['reflect', 'records']),
    ];
    const settingIn = readRules(inputs, options, givenFeatures('injections', options));
    return (process, context) => {
      const [discount, setting] = [discountIn(context), settingIn(process, context)];
      const question: Question = { ...setting, ...NO_PENALTY, name: nameOf('V', 'V'), discount, injections: policy };
      const barrier = barrierOf(setting);
      if (discount.isZero() && !setting.horizon && process.canFall && (barrier || !escapes(question)))
        throw invalid(
          `${barrier ? 'under a barrier' : 'without net profit'}, undiscounted injections are infinite`,
          'discount',
        );
      if (barrier?.isZero() && process.fallsAtOnce)
        throw invalid('at zero, with a sigma or a perturbation, it makes the injections infinite', 'barrier');
      const found = answer(question);
      return { ...found, bounds: NOT_NEGATIVE, definition: () => [definitionOf(found.label, question)] };
    };
  });
}
