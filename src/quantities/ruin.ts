// The probability of ruin.
import type { Expr } from '../algebra/expr/expr.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import type { Options } from '../inversion/context.js';
import type { RiskModel } from '../models/model.js';
import { choice } from '../options.js';
import { type Answer, PROBABILITY } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { approximated, APPROXIMATION_NAMES } from '../theory/approximations.js';
import type { Cause } from '../theory/finite-time/complex-discount.js';
import { Penalty } from '../theory/penalty/penalty.js';
import { gracePhrases } from '../theory/rules/words.js';
import { stopPhrases } from '../theory/text/definitions.js';
import { byTime, nameOf, probability, PSI } from '../theory/text/notation.js';
import { answer } from './frame/answer.js';
import { ruledQuantity } from './frame/quantity.js';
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

/**
 * @group Options of the questions
 * @example
 * const options: RuinOptions = { cause: 'oscillation' };
 */
export interface RuinOptions
  extends Options, StopOptions, ThresholdOptions, GraceOptions, HorizonOptions, EveryOptions {
  /** Ruin by a claim, by the oscillation of the Brownian part, or by either. */
  readonly cause?: 'any' | 'claim' | 'oscillation';
  /** A classical approximation in place of the probability. The error of each value is its distance from the truth. */
  readonly approximation?:
    'lundberg' | 'cramer-lundberg' | 'de-vylder' | 'beekman-bowers' | 'renyi' | 'diffusion' | 'tijms' | 'heavy-tail';
  /** Asks for a short sum of exponentials that is within this distance for every u ≥ 0, if there is no closed form. */
  readonly within?: Parameter;
}

export const RUIN_KEYS = [
  'cause',
  'horizon',
  'every',
  'grace',
  ...STOP_KEYS,
  ...THRESHOLD_KEYS,
  'approximation',
  'within',
] as const;

const NAMES = { any: PSI, claim: nameOf('psi_s', '\\psi', '_s'), oscillation: nameOf('psi_d', '\\psi', '_d') };

/** The probability of ruin under any rules. `size` is that of the probability sought. */
export function ruinUnder(setting: Setting, cause: Cause = 'any', size?: Expr): Answer {
  const { process, level, grace, horizon, context } = setting;
  if (cause === 'oscillation' && !process.creeps)
    context.conditions.note('Without a Brownian part, ruin never comes by oscillation.');
  const penalty = cause === 'oscillation' ? Penalty.zero : Penalty.one;
  const creep = cause === 'claim' || !process.creeps ? Scalar.zero : Scalar.one;
  const found = answer({ ...setting, name: NAMES[cause], discount: Scalar.zero, penalty, creep, hasCreep: true, size });
  const how = { any: '', claim: ', by a claim,', oscillation: ', by creeping without a jump,' }[cause];
  const sentence = [...stopPhrases(level), ...gracePhrases(grace), ` The probability that this happens${how} is`];
  return {
    ...found,
    bounds: PROBABILITY,
    definition: () => [step(sentence, equation(found.label, probability(byTime(horizon && toExpr(horizon)))))],
  };
}

/**
 * The probability of ruin, or of a drawdown, as a function of the initial surplus u.
 *
 * @group Asking a question
 * @example
 * const psi = ruinProbability(riskModel({ premium: 1, rate: 3, claims: 'exponential(5)' }));
 * psi.toLatex(); // \frac{3}{5} e^{-2 u}
 */
export function ruinProbability(model: RiskModel, options: RuinOptions = {}): Solution {
  const caption = `probability of ${options?.drawdown === undefined ? 'ruin' : 'a drawdown'}`;
  return ruledQuantity(caption, model, options, RUIN_KEYS, (inputs) => {
    const cause = choice('cause', options.cause, ['any', 'claim', 'oscillation']);
    const settingIn = readRules(
      inputs,
      options,
      givenFeatures(
        'ruin',
        options,
        ...((options.approximation ?? 'lundberg') === 'lundberg' ? [] : (['byMoments'] as const)),
      ),
    );
    const approximation =
      options.approximation === undefined
        ? undefined
        : choice('approximation', options.approximation, APPROXIMATION_NAMES);
    return withinOption(inputs, options.within, (process, context) => {
      const setting = settingIn(process, context);
      const ruin = ruinUnder(setting, cause);
      return approximation ? approximated(ruin, approximation, process, context, setting.periods) : ruin;
    });
  });
}
