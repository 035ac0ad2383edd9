// The choice between computing an answer and simulating it.

import { simulated } from '../../simulation/simulated.js';
import type { Answer } from '../../solution/answer.js';
import { conflictAmong } from '../../theory/rules/compatibility.js';
import { featuresOf, requireAnswerable } from '../../theory/rules/features.js';
import { paysAtRuin, type Question, withConstantWait } from '../../theory/rules/question.js';
import { answerTo } from '../../theory/rules/routes.js';

const SIMULATED_INSTEAD = 'With a premium that depends on the surplus, this cannot be computed within a horizon.';

/**
 * Programs rely on an answer for ruin within a horizon, on every model with a premium in the surplus. So where that has no formula,
 * and no method was named, it is simulated. Nothing else is simulated unasked, and no model with regimes.
 */
function isPromised(question: Question): boolean {
  const { varying, horizon, level, grace, after, floor, excursionDiscount, context } = question;
  if (!varying || !horizon || !paysAtRuin(question) || (level ?? grace ?? after ?? floor ?? excursionDiscount))
    return false;
  if (question.process.needsMatrix) return false;
  const features = featuresOf(question);
  return (
    (context.options.method ?? 'auto') === 'auto' &&
    !!conflictAmong(features) &&
    !conflictAmong(features.add('simulate'))
  );
}

/** The answer by the method that was asked for. */
export function answer(asked: Question): Answer {
  const question = withConstantWait(asked);
  if (isPromised(question)) {
    question.context.conditions.note(SIMULATED_INSTEAD);
    return simulated(question);
  }
  requireAnswerable(question);
  return question.given.has('simulate') ? simulated(question) : answerTo(question);
}
