// The probability of ruin.
import { requirePositive } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { type Expr, ONE, ZERO } from '../algebra/expr/expr.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import type { RiskModel } from '../models/model.js';
import { type Process, requireSpectrallyNegative } from '../models/process.js';
import type { SurplusPremium } from '../models/surplus-premium.js';
import { choice } from '../options.js';
import { simulatedStop } from '../simulation/drawdown.js';
import { outlasting, seenAtRandom } from '../simulation/grace.js';
import { simulated } from '../simulation/monte-carlo.js';
import { atRuin } from '../simulation/payoffs.js';
import { type Answer, PROBABILITY } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { approximated, APPROXIMATION_NAMES } from '../theory/approximations.js';
import type { DrawdownLevel } from '../theory/drawdown/level.js';
import { stoppedPenalty } from '../theory/drawdown/penalty-at-drawdown.js';
import { stopByHorizon } from '../theory/drawdown/times.js';
import type { Cause } from '../theory/finite-time/complex-discount.js';
import { ruinWithGrace } from '../theory/finite-time/grace.js';
import { ruinByHorizon } from '../theory/finite-time/horizon.js';
import { anyPenaltyFunction } from '../theory/penalty/any-model.js';
import { answerFrom } from '../theory/penalty/gerber-shiu-function.js';
import { type Payment, Penalty } from '../theory/penalty/penalty.js';
import { type Rules, underRules } from '../theory/rules/compose.js';
import { type Grace, gracePhrases } from '../theory/rules/grace-period.js';
import { stopPhrases } from '../theory/text/definitions.js';
import { modelSteps, NO_PROFIT } from '../theory/text/model-steps.js';
import { byTime, nameOf, probability, PSI, U } from '../theory/text/notation.js';
import { STOP_KEYS, type StopOptions } from './frame/level-options.js';
import { premiumAnswer, THRESHOLD_KEYS, type ThresholdOptions } from './frame/premium-options.js';
import { quantity } from './frame/quantity.js';
import { type GraceOptions, countOf, requireComposable, readRules } from './frame/rule-options.js';
import { withinOption } from './frame/within-option.js';

/**
 * @group Options of the questions
 * @example
 * const options: RuinOptions = { cause: 'oscillation' };
 */
export interface RuinOptions extends Options, StopOptions, ThresholdOptions, GraceOptions {
  /** Ruin by a claim, by the oscillation of the Brownian part, or by either. */
  readonly cause?: 'any' | 'claim' | 'oscillation';
  /** The length of time within which ruin counts; without it, ruin at any time does. */
  readonly horizon?: Parameter;
  /** A classical approximation in place of the probability. The error of each value is its distance from the truth. */
  readonly approximation?:
    'lundberg' | 'cramer-lundberg' | 'de-vylder' | 'beekman-bowers' | 'renyi' | 'diffusion' | 'tijms' | 'heavy-tail';
  /** Asks for a short sum of exponentials that is within this distance for every u ≥ 0, if there is no closed form. */
  readonly within?: Parameter;
}

export const RUIN_KEYS = [
  'cause',
  'horizon',
  'grace',
  ...STOP_KEYS,
  ...THRESHOLD_KEYS,
  'approximation',
  'within',
] as const;

const NAMES = { any: PSI, claim: nameOf('psi_s', '\\psi', '_s'), oscillation: nameOf('psi_d', '\\psi', '_d') };

const ruinPayment = (cause: Cause = 'any'): Payment => ({
  discount: Scalar.zero,
  penalty: cause === 'oscillation' ? Penalty.zero : Penalty.one,
  creep: cause === 'claim' ? Scalar.zero : Scalar.one,
});

function withDefinition(answer: Answer, cause: Cause, horizon?: Scalar, level?: DrawdownLevel, grace?: Grace): Answer {
  const how = { any: '', claim: ', by a claim,', oscillation: ', by creeping without a jump,' }[cause];
  const sentence = [...stopPhrases(level), ...gracePhrases(grace), ` The probability that this happens${how} is`];
  return {
    ...answer,
    bounds: PROBABILITY,
    definition: () => [step(sentence, equation(answer.label, probability(byTime(horizon && toExpr(horizon)))))],
  };
}

const ruinWithPremium = (
  model: SurplusPremium,
  cause: Cause,
  horizon: Scalar | undefined,
  context: Context,
): Answer => {
  const payment = { ...ruinPayment(cause), ...(!model.base.creeps && { creep: Scalar.zero }) };
  return withDefinition(premiumAnswer({ model, payment, name: NAMES[cause], context }, horizon), cause, horizon);
};

export const ruinAnswer = (...question: Parameters<typeof plainRuin>): Answer =>
  withDefinition(plainRuin(...question), question[1], question[2]);

function plainRuin(process: Process, cause: Cause, horizon: Scalar | undefined, context: Context, size?: Expr): Answer {
  const name = NAMES[cause];
  const frame = {
    label: name.of(U),
    variables: ['u'],
    outside: [{ side: '<', limit: ZERO, value: cause === 'oscillation' ? ZERO : ONE }],
  } as const;
  if (context.options.method === 'simulate') {
    const payoff = atRuin({ penalty: () => (cause === 'oscillation' ? 0 : 1), creep: cause === 'claim' ? 0 : 1 });
    return simulated(frame, process, context, () => ({ discount: 0, horizon: horizon && numberOf(horizon), payoff }));
  }
  if (cause === 'oscillation' && !process.creeps) {
    context.conditions.note('Without a Brownian part, ruin never comes by oscillation.');
    return { ...frame, formula: ZERO, steps: () => modelSteps(process) };
  }
  if (horizon) return ruinByHorizon(process, cause, horizon, context, size);
  if (process.driftSign(context.conditions) <= 0) {
    context.conditions.note(NO_PROFIT);
    if (cause === 'any' || !process.creeps)
      return { ...frame, formula: ONE, steps: () => [...modelSteps(process), step(NO_PROFIT)] };
  }
  return { ...answerFrom(anyPenaltyFunction(process, ruinPayment(cause), context, name), name), ...frame };
}

/** Parisian ruin. A grace period of 0 is plain ruin. */
function graceAnswer(process: Process, grace: Grace, horizon: Scalar | undefined, context: Context): Answer {
  if (grace.size.isZero()) return ruinAnswer(process, 'any', horizon, context);
  const isFixed = grace.kind === 'fixed';
  const frame = {
    label: PSI.of(U),
    variables: ['u'],
    outside: [{ side: '<', limit: ZERO, value: 'this starts from zero or above' }],
  } as const;
  const derive = (): Answer => {
    if (context.options.method === 'simulate')
      return simulated(frame, process, context, () => ({
        discount: 0,
        horizon: horizon && numberOf(horizon),
        payoff: (isFixed ? outlasting : seenAtRandom)(numberOf(grace.size)),
      }));
    if (horizon) throw unsupported('with a horizon, it can only be simulated', 'grace');
    return process.driftSign(context.conditions) > 0
      ? ruinWithGrace(process, grace, context)
      : plainRuin(process, 'any', undefined, context);
  };
  return withDefinition(derive(), 'any', horizon, undefined, grace);
}

function stopProbability(
  process: Process,
  stop: DrawdownLevel,
  cause: Cause,
  horizon: Scalar | undefined,
  context: Context,
): Answer {
  const payment = { ...ruinPayment(cause), excursionDiscount: Scalar.zero };
  const below = cause === 'oscillation' ? ZERO : ONE;
  if (context.options.method === 'simulate')
    return simulatedStop(process, stop, payment, context, NAMES[cause], horizon);
  if (!horizon) return stoppedPenalty(process, stop, payment, context, NAMES[cause], below);
  requireSpectrallyNegative(process, 'a drawdown, tax or a barrier');
  if (cause !== 'any')
    throw unsupported('it cannot be combined with both a horizon and a drawdown, tax or a barrier', 'cause');
  return stopByHorizon(process, stop, horizon, context);
}

/** A single rule has routes of its own, which also serve a horizon and simulation. `size` is that of the probability sought. */
export function ruinUnder(
  process: Process,
  rules: Rules,
  cause: Cause,
  horizon: Scalar | undefined,
  context: Context,
  options: Options,
  size?: Expr,
): Answer {
  const { varying, level, grace } = rules;
  if (countOf(rules) > 1) {
    requireComposable(process, rules, options);
    const payment = { ...ruinPayment(cause), ...(!process.creeps && { creep: Scalar.zero }) };
    const answer = underRules(
      process,
      rules,
      payment,
      NAMES[cause].of(U),
      cause === 'oscillation' ? ZERO : ONE,
      context,
    );
    return withDefinition(answer, cause, undefined, level, grace);
  }
  if (varying) return ruinWithPremium(varying, cause, horizon, context);
  if (grace) return graceAnswer(process, grace, horizon, context);
  return level
    ? withDefinition(stopProbability(process, level, cause, horizon, context), cause, horizon, level)
    : ruinAnswer(process, cause, horizon, context, size);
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
  return quantity(
    `probability of ${options?.drawdown === undefined ? 'ruin' : 'a drawdown'}`,
    model,
    options,
    RUIN_KEYS,
    (inputs) => {
      const horizon = inputs.optional('horizon', options.horizon, requirePositive);
      const cause = choice('cause', options.cause, ['any', 'claim', 'oscillation']);
      if (options.grace !== undefined && cause !== 'any')
        throw unsupported('it cannot be combined with a cause', 'grace');
      const rulesIn = readRules(inputs, options);
      inputs.needsExponent = options.approximation !== undefined;
      const approximation =
        options.approximation === undefined
          ? undefined
          : choice('approximation', options.approximation, APPROXIMATION_NAMES);
      const rival =
        RUIN_KEYS.find((key) => key !== 'approximation' && options[key] !== undefined) ??
        (options.method === 'simulate' && 'simulation');
      if (approximation && rival)
        throw unsupported(`it is of plain ruin at any time, and cannot be combined with ${rival}`, 'approximation');
      if (approximation)
        return (process, context) =>
          approximated(ruinAnswer(process, 'any', undefined, context), approximation, process, context);
      return withinOption(inputs, options.within, (process, context) =>
        ruinUnder(process, rulesIn(process, context), cause, horizon?.(context), context, options),
      );
    },
  );
}
