// Interest, a premium in the surplus, and dividends above a threshold: what the quantities that take them share.
import { requireNonNegative } from '../../algebra/assumptions.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { ZERO } from '../../algebra/expr/expr.js';
import { step } from '../../algebra/print/step.js';
import type { Parameter } from '../../algebra/read/read-formula.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { type Process, requireSeparateParts } from '../../models/process.js';
import { SurplusPremium } from '../../models/surplus-premium.js';
import { requireJumpsOnly } from '../../simulation/drawdown.js';
import { checkOnClaims, requireVariance } from '../../simulation/moments.js';
import { simulated, timed } from '../../simulation/monte-carlo.js';
import { atRuin, paymentForClaim, payoutAbove } from '../../simulation/payoffs.js';
import type { Answer } from '../../solution/answer.js';
import { openingSteps, type PremiumQuestion } from '../../theory/premium/question.js';
import { withSurplusPremium } from '../../theory/premium/routes.js';
import { U } from '../../theory/text/notation.js';
import { paidBelowZero } from './penalty-options.js';
import type { Inputs } from './quantity.js';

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

export const THRESHOLD_KEYS = ['threshold', 'dividendRate'] as const;

export function checkThreshold(options: ThresholdOptions): void {
  const [given, missing] = options.threshold === undefined ? (['dividendRate', 'threshold'] as const) : THRESHOLD_KEYS;
  if (options[given] !== undefined && options[missing] === undefined)
    throw invalid(`it is missing, and the ${given} needs it`, missing);
}

export function checkedPremium(process: Process, dividends?: PremiumQuestion['dividends']): SurplusPremium {
  requireSeparateParts(process, 'a threshold');
  const whole = SurplusPremium.of(process);
  const left = dividends ? whole.lessDividends(dividends.threshold, dividends.rate) : whole;
  for (const model of new Set([...(process.terms.varying ? [whole] : []), left]))
    if (model.symbolFree) model.requirePositive();
  return left;
}

/** The model, if its premium depends on the surplus or a threshold makes it so. */
export function readSurplusPremium(
  inputs: Inputs,
  options: ThresholdOptions,
): (process: Process, context: Context) => SurplusPremium | undefined {
  inputs.needsExponent = false;
  checkThreshold(options);
  if (options.threshold === 'optimal') throw invalid('only dividends have an optimal one; give a level', 'threshold');
  const [threshold, rate] = THRESHOLD_KEYS.map((key) => inputs.optional(key, options[key], requireNonNegative));
  return (process, context) =>
    process.terms.varying || threshold
      ? checkedPremium(process, threshold && rate && { threshold: threshold(context), rate: rate(context) })
      : undefined;
}

/** Only a simulation serves a horizon. */
export function premiumAnswer(question: PremiumQuestion, horizon?: Scalar, order = 0): Answer {
  const {
    model,
    payment: { discount, penalty, creep },
    dividends,
    name,
    context,
  } = question;
  const { base } = model;
  const outside = [{ side: '<', limit: ZERO, value: paidBelowZero(penalty, order) }] as const;
  if (order > 0 && base.creeps)
    throw unsupported(
      'with a premium that depends on the surplus, a power of the time within a horizon needs a model without sigma',
      'penalty',
    );
  if (!horizon && context.options.method !== 'simulate') return { ...withSurplusPremium(question), outside };
  if (penalty.uses('maximum')) requireJumpsOnly(base);
  const answer = simulated({ label: name.of(U, ...(horizon ? [toExpr(horizon)] : [])), outside }, base, context, () => {
    requireVariance(penalty, checkOnClaims(base));
    return {
      premium: model,
      discount: numberOf(discount),
      horizon: horizon && numberOf(horizon),
      payoff: dividends
        ? payoutAbove(numberOf(dividends.threshold), numberOf(dividends.rate))
        : timed(atRuin({ penalty: penalty.real(), creep: numberOf(creep) }), order),
      forClaim: paymentForClaim(base, penalty),
    };
  });
  const sentence = 'The paths are drawn from claim to claim. In between they follow the premium in short steps.';
  return { ...answer, steps: () => [...openingSteps(question).slice(0, 2), step(sentence)] };
}
