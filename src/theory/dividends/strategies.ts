// The three ways to pay dividends, each at given levels or at the best.

import { reportedConstant } from '../../algebra/evaluate/named-constants.js';
import {
  type Phrase,
  type Expr,
  quotient,
  difference,
  ONE,
  product,
  call,
  ZERO,
  notation,
  Constant,
} from '../../algebra/expr/expr.js';
import { integralOver } from '../../algebra/print/bound.js';
import { listed } from '../../algebra/print/statement.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { dependsOn } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import type { SurplusPremium } from '../../models/surplus-premium.js';
import type { Answer } from '../../solution/answer.js';
import { suitsMirror } from '../phases/mirror.js';
import { type Question, needsPhases, withBarrier, barrierOf, varyingPremium } from '../rules/question.js';
import { solutionNames } from '../rules/words.js';
import { stopPhrases, paidUntil } from '../text/definitions.js';
import { T, letter, discountedAt, TAU } from '../text/notation.js';
import { type Band, underBands } from './bands.js';
import { bestBands } from './best-bands.js';
import { optimalBarrier } from './best-barrier.js';
import { bestThreshold, bestThresholdStep } from './best-threshold.js';
import { verdictOnBarrier, verdictOnThreshold } from './verdicts.js';

export interface Strategy {
  readonly found: Answer;
  /** What the strategy is, in words, and the sum of its payments up to a time. */
  readonly phrases: Phrase[];
  paid(end: Expr): Expr;
}

/** Computes a question, or simulates it. */
type Method = (question: Question) => Answer;

const PAYMENTS = [' Up to the time ', T, ' the payments are ', letter('D_t'), '.'];

/** The answer with its level. One that was searched for has a closing step and a verdict. */
function reported(
  found: Answer,
  key: string,
  level: Scalar,
  best?: { step: Step; verdict: Answer['verdict'] },
): Answer {
  const constant = reportedConstant(key, level, { isPlace: true });
  return {
    ...found,
    constants: () => [constant],
    steps: () => [...found.steps(), ...(best ? [best.step] : [])],
    verdict: best?.verdict,
  };
}

function bestBarrierStep(question: Question, b: Expr): Step {
  if (suitsMirror(question))
    return step(['At the best barrier ', b, ' the dividends are worth the mean gain per unit of time, for ever.']);
  const names = solutionNames(question);
  const least = question.injections
    ? quotient(names.slopeOfW(b), difference(ONE, names.slopeOfPhi(b)))
    : names.slopeOfW(b);
  return needsPhases(question)
    ? step(['The best barrier ', b, ' makes this greatest from a surplus just above 0.'])
    : step(['The best barrier makes ', least, ' least.']);
}

/** `given` is absent for the best level. */
export function atBarrier(unpaid: Question, given: Scalar | undefined, answer: Method): Strategy {
  const { level, under } = given ? { level: given, under: withBarrier(unpaid, given) } : optimalBarrier(unpaid);
  if (unpaid.injections && level.isZero() && unpaid.process.fallsAtOnce)
    throw invalid('at zero, with a sigma or a perturbation, it makes the injections infinite', 'barrier');
  const [found, b] = [answer(under), toExpr(barrierOf(under) ?? level)];
  const verdict = (): string | undefined => verdictOnBarrier(unpaid, found, barrierOf(under) ?? level);
  return {
    found: reported(found, 'barrier', level, given ? undefined : { step: bestBarrierStep(unpaid, b), verdict }),
    phrases: [...stopPhrases({ field: 'barrier', formula: given || level.isZero() ? b : letter('b') }), ...PAYMENTS],
    paid: (end) => paidUntil(end, 'D', unpaid.discount),
  };
}

export function aboveThreshold(unpaid: Question, rate: Scalar, given: Scalar | undefined, answer: Method): Strategy {
  const { process, discount, horizon, context } = unpaid;
  if (!given) varyingPremium(process, { threshold: Scalar.one, rate });
  const threshold = given ?? bestThreshold(process, rate, discount, context);
  const varying = varyingPremium(process, { threshold, rate }) as SurplusPremium;
  if (discount.isZero() && !horizon && (!varying.symbolFree || varying.outlook().sign >= 0))
    throw invalid('without one the dividends are infinite, unless they leave a loss', 'discount');
  const question = { ...unpaid, varying, threshold: { threshold, rate }, dividends: { threshold, rate } };
  const found = answer(question);
  const verdict = (): string | undefined => verdictOnThreshold(question, found);
  const flow = product(toExpr(rate), discountedAt(discount, T), call('>', letter('U_t'), toExpr(threshold)));
  return {
    found: reported(found, 'threshold', threshold, given ? undefined : { step: bestThresholdStep(), verdict }),
    phrases: [...stopPhrases(unpaid.level), ' What the dividends leave of it is ', letter('U_t'), '.'],
    paid: (end) => integralOver(T, ZERO, end, flow),
  };
}

/** A symbol that has the name of a level needs no second mention. */
const levelsOf = (bands: readonly Band[], { bindings }: Context): Constant[] =>
  bands
    .flatMap(({ foot, top }, k) => [[`a${k + 1}`, foot] as const, [`b${k + 1}`, top] as const])
    .filter(([name, level], k) => k > 0 && !bindings.has(name) && !dependsOn(level, name))
    .map(([name, level]) => reportedConstant(name, level, { isPlace: true }));

export function inBands(unpaid: Question, given?: readonly Band[]): Strategy {
  const { bands, levels } = given ? { bands: given, levels: levelsOf(given, unpaid.context) } : bestBands(unpaid);
  return {
    found: { ...underBands(unpaid, bands), constants: () => levels },
    phrases: [
      ...stopPhrases().slice(0, -3),
      '. It is left alone in the bands ',
      ...listed(bands.map(({ foot, top }) => notation('[#1, #2]', '[#1, #2]', toExpr(foot), toExpr(top)))),
      ', and is otherwise paid down to the top of the band below it. ',
      TAU,
      ' is the first time that what is left is below zero.',
      ...PAYMENTS,
    ],
    paid: (end) => paidUntil(end, 'D', unpaid.discount),
  };
}
