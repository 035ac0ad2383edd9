// The routes from a question to its answer. Those named for the rules serve them all; the others give a shorter formula, are quicker, or follow the maximum.

import { apartFromBudget } from '../../algebra/budget.js';
import { ZERO } from '../../algebra/expr/expr.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt, inField } from '../../errors.js';
import { byFirstRoute, type Route } from '../../routes.js';
import { type Answer, wholeFormula } from '../../solution/answer.js';
import { penaltyAtStop } from '../drawdown/penalty-at-drawdown.js';
import { stopByHorizon } from '../drawdown/times.js';
import { reachBeforeStop } from '../drawdown/upward-passage.js';
import type { Cause } from '../finite-time/complex-discount.js';
import { fixedGrace } from '../finite-time/grace.js';
import { ruinByHorizon } from '../finite-time/horizon.js';
import { penaltyByHorizon } from '../finite-time/penalty-by-horizon.js';
import { followsAllRoots } from '../finite-time/time-inversion.js';
import { timeMoment } from '../finite-time/time-moments.js';
import { penaltyAtRuin } from '../penalty/thresholds.js';
import { byPeriods } from '../periods/by-periods.js';
import { byMirror, suitsMirror } from '../phases/mirror.js';
import { interestPair, layeredPair } from '../premium/premium-pair.js';
import { premiumModelSteps } from '../premium/premium-steps.js';
import { injectionsAtRecords, withRecords } from '../records/with-records.js';
import { ruinBounds } from '../ruin-bounds.js';
import { modelSteps, NO_PROFIT } from '../text/model-steps.js';
import { byFormulas, byMarching, byRoots, paidBelowZero, suitsFormulas } from './answers.js';
import { exponentPair } from './exponent-pair.js';
import { requireAnswerable } from './features.js';
import {
  barrierOf,
  escapes,
  fixedPayment,
  followsMaximum,
  hasValues,
  isProbability,
  isUnruled,
  needsPhases,
  paysAtRuin,
  type Question,
  taxOf,
} from './question.js';
import { labelFor } from './words.js';

/** A closed form under several rules that takes more symbolic work than this, about a second, gives way to numbers. */
const MOST_LAYER_WORK = 1_000_000;

function constantly(question: Question, value: Scalar, reason?: string): Answer {
  const { process, varying, context, grace } = question;
  if (reason) context.conditions.warn(reason, barrierOf(question) ? 'barrier' : 'premium');
  return {
    label: labelFor(question),
    variables: ['u'],
    method: question.given.has('bounds') ? 'bounds' : undefined,
    formula: toExpr(value),
    outside: [{ side: '<', limit: ZERO, value: grace ? toExpr(value) : paidBelowZero(question) }],
    steps: () => [
      ...(process.needsMatrix ? [] : varying ? premiumModelSteps(varying) : modelSteps(process)),
      ...(reason ? [step(reason)] : []),
    ],
  };
}

function certainRuin(question: Question): Answer | undefined {
  const [{ process, varying, level, horizon }, paid] = [question, fixedPayment(question)];
  if (!paid || horizon || !process.canFall || level?.field === 'drawdown' || (level && !level.linear)) return undefined;
  if (process.terms.regimes?.isIrreducible === false) return undefined;
  if (barrierOf(question))
    return constantly(question, paid, 'The surplus never gets above the barrier, so ruin is certain.');
  return escapes(question)
    ? undefined
    : constantly(question, paid, varying ? 'Far out the premium makes no net profit, so ruin is certain.' : NO_PROFIT);
}

/** The cause of ruin, if just its probability is asked for. */
function causeOf(question: Question): Cause | undefined {
  const { discount, order, penalty, creep } = question;
  if (isProbability(question)) return 'any';
  if (!discount.isZero() || order) return undefined;
  if (penalty.constant?.equals(Scalar.one) && creep.isZero()) return 'claim';
  return penalty.constant?.isZero() && creep.equals(Scalar.one) ? 'oscillation' : undefined;
}

/** An answer for plain ruin, with its value below zero. */
const fromZero = (question: Question, answer: Answer): Answer => ({
  ...answer,
  outside: [{ side: '<', limit: ZERO, value: paidBelowZero(question) }],
});

/** Following all roots is quicker than a march. An inversion inside another is slower, and less accurate across kinks. */
const isBetterMarched = ({ process }: Question): boolean =>
  !followsAllRoots(process) && !process.hasPerturbation && process.hasSeparateParts && process.canRise;

/** Whether the stop is a level of a model with an exponent, and there is no other rule but perhaps a horizon. */
const isPlainLevel = ({ level, varying, grace, injections }: Question): boolean =>
  !!level && !(varying ?? grace ?? injections);

/**
 * A march takes a moment of the time as a flow of the moment before, which must then depend on the surplus alone. Under tax it depends on
 * the maximum too, and with a grace period on the time below zero.
 */
const isUnmarchedMoment = (question: Question): boolean =>
  !!question.order && !question.horizon && !!(question.grace ?? taxOf(question));

function inClosedForm(question: Question): Answer | undefined {
  const { process, varying, discount, level, grace, context } = question;
  if (!varying) return byFormulas(question, exponentPair(process, discount, context));
  if (context.options.method === 'numeric') return undefined;
  const withInterest = interestPair(question, varying);
  if (withInterest) return byFormulas(question, withInterest);
  const layers = varying.base.isRational ? varying.layers(context.conditions) : undefined;
  if (!layers) return undefined;
  const derive = (): Answer => byFormulas(question, layeredPair(question, varying, layers));
  const mayGiveWay = (level ?? grace) && context.options.method !== 'exact' && hasValues(question);
  return attempt(
    mayGiveWay ? () => apartFromBudget(derive, MOST_LAYER_WORK) : derive,
    ...(mayGiveWay ? (['limit', 'accuracy'] as const) : (['accuracy'] as const)),
  );
}

function marched(question: Question): Answer {
  requireAnswerable(question, 'march');
  return byMarching(question);
}

const ROUTES: readonly Route<Question, Answer>[] = [
  {
    name: 'nothing is paid',
    applies: (question) =>
      paysAtRuin(question) && !question.after && question.creep.isZero() && !!question.penalty.constant?.isZero(),
    solve: (question) => constantly(question, Scalar.zero),
  },
  { name: 'a period at a time', solve: (question) => question.periods && byPeriods(question, question.periods) },
  { name: 'certain ruin', solve: certainRuin },
  {
    name: 'proven bounds',
    applies: (question) => question.given.has('bounds') && isProbability(question),
    solve: (question) =>
      fromZero(question, ruinBounds(question.process, question.horizon, labelFor(question), question.context)),
  },
  { name: 'mirror of the dual model', applies: suitsMirror, solve: byMirror },
  {
    name: 'rules on a chain of phases',
    applies: (question) => needsPhases(question) && !isUnmarchedMoment(question),
    solve: (question) => byRoots(question) ?? marched(question),
  },
  {
    name: 'records after ruin',
    solve: (question) =>
      question.after && fromZero(question, withRecords(question.process, question, question.after, question.context)),
  },
  {
    name: 'injections at records',
    applies: ({ injections, process }) => injections === 'records' && !process.boundedVariation,
    solve: injectionsAtRecords,
  },
  {
    name: 'plain ruin within a horizon',
    applies: (question) => isUnruled(question) && paysAtRuin(question),
    solve(question) {
      const [{ process, horizon, order = 0, size, context }, cause] = [question, causeOf(question)];
      if (!horizon) return undefined;
      if (cause) return fromZero(question, ruinByHorizon(process, cause, horizon, context, size));
      const inverted = fromZero(question, penaltyByHorizon(process, question, order, horizon, context));
      return isBetterMarched(question) && process.symbolFree && process.hasKinks
        ? byMarching(question, inverted.formula)
        : inverted;
    },
  },
  {
    name: 'a stop within a horizon',
    applies: (question) => isPlainLevel(question) && isProbability(question),
    solve(question) {
      const { process, level, horizon, context } = question;
      if (!level || !horizon) return undefined;
      const inverted = stopByHorizon(process, level, horizon, context);
      return followsMaximum(question) || !isBetterMarched(question) ? inverted : byMarching(question, inverted.formula);
    },
  },
  {
    name: 'moments of the time',
    applies: (question) => isUnmarchedMoment(question) || (!!question.order && !question.horizon && !question.varying),
    solve: (question) => timeMoment(question, (changed) => wholeFormula(answerTo(changed))),
  },
  {
    name: 'falls from the maximum',
    applies: (question) =>
      !question.horizon && (followsMaximum(question) || (isPlainLevel(question) && !!taxOf(question))),
    solve: (question) =>
      question.target ? reachBeforeStop(question, question.target) : penaltyAtStop(question, paidBelowZero(question)),
  },
  {
    name: 'plain ruin',
    applies: (question) => isUnruled(question) && paysAtRuin(question),
    solve: (question) => fromZero(question, penaltyAtRuin(question.process, question, question.context, question.name)),
  },
  {
    name: 'plain ruin with a fixed grace period',
    applies: (question) => isProbability(question) && !(question.varying ?? question.level ?? question.horizon),
    solve: ({ process, grace, context }) =>
      grace?.kind === 'fixed' ? inField('grace', () => fixedGrace(process, grace.size, context)) : undefined,
  },
  { name: 'rules on formulas', applies: suitsFormulas, solve: inClosedForm },
  { name: 'rules on marches', solve: marched },
];

export function answerTo(question: Question): Answer {
  return byFirstRoute(ROUTES, question);
}
