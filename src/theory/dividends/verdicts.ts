// The notes that say whether the best barrier or threshold is the best of all strategies.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { replaceSymbol } from '../../algebra/expr/expr.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { attempt } from '../../errors.js';
import { stepLimited } from '../../progress.js';
import { type Answer, wholeFormula } from '../../solution/answer.js';
import { suitsMirror } from '../phases/mirror.js';
import { exponentPair } from '../rules/exponent-pair.js';
import { type Question, hasValues } from '../rules/question.js';
import type { Value } from './bands.js';
import { nextBand } from './best-bands.js';
import { NONE_BETTER, waitingAbove, threeDigits, pauseAbove } from './optimality.js';

/** A note gives three digits. */
const NOTED_TO = 1e-3;
/** The search for the next band may take a few seconds for a note. Claims with atoms can need a minute. */
const NOTE_STEPS = 5e7;

const NOT_TESTED = 'This is the best barrier. Whether another strategy is better is not tested for this model.';

/** `question` has no rule at the top, and `answer` is that under the best barrier. */
export function verdictOnBarrier(question: Question, answer: Answer, level: Scalar): string | undefined {
  const { process, varying, grace, injectionCost, discount, context } = question;
  // By Bayraktar, Kyprianou and Yamazaki for the dual model, and by Avram, Palmowski and Pistorius with injections.
  if (suitsMirror(question) || (injectionCost && !varying)) return NONE_BETTER;
  if (!hasValues(question)) return undefined;
  if (!process.spectrallyNegative || process.hasPerturbation || !process.hasSeparateParts || grace?.kind === 'fixed')
    return NOT_TESTED;
  const top = numberOf(level);
  const waiting = waitingAbove(question, wholeFormula(answer), top);
  if (!waiting) return NONE_BETTER;
  const gain = `by at most ${threeDigits(waiting.mostGain)}`;
  const roughly = `From a surplus of about ${threeDigits(waiting.from)} on, and perhaps below,`;
  if (varying ?? grace)
    return `${roughly} another strategy is better, ${gain}. Maximize over the barrier to find the best one for a given surplus.`;
  const value: Value = (x) => replaceSymbol(wholeFormula(answer), 'u', x);
  const search = (): number =>
    nextBand(question, exponentPair(process, discount, context), value, top, waiting, NOTED_TO).foot.re;
  const foot = attempt(() => stepLimited(search, NOTE_STEPS), 'accuracy', 'limit');
  return foot === undefined
    ? `${roughly} bands are better, ${gain}: ask for the optimal bands.`
    : `This barrier is best only up to the surplus ${threeDigits(foot)}. From there on bands are better, ${gain}: ask for the optimal bands.`;
}

export function verdictOnThreshold(question: Question, answer: Answer): string | undefined {
  const { dividends, discount } = question;
  if (!dividends || !hasValues(question)) return undefined;
  const pause = pauseAbove(
    question,
    wholeFormula(answer),
    numberOf(dividends.threshold),
    numberOf(dividends.rate.div(discount)),
  );
  return pause
    ? `This threshold is best from a surplus up to itself. From any surplus it is better still to pay nothing between about ${pause.map(threeDigits).join(' and ')}. Maximize over the threshold to find the best one for a higher surplus.`
    : 'No other way to pay dividends at up to this rate is better, from any surplus.';
}
