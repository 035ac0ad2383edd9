// The answer to a question by simulation.

import { numberOf } from '../algebra/evaluate/evaluator.js';
import { apply, symbol } from '../algebra/expr/expr.js';
import { step } from '../algebra/print/step.js';
import type { Answer } from '../solution/answer.js';
import { DrawdownLevel } from '../theory/drawdown/level.js';
import { Penalty, PENALTY_VARIABLES } from '../theory/penalty/penalty.js';
import { countOfPeriods, periodSteps } from '../theory/periods/by-periods.js';
import { premiumModelSteps } from '../theory/premium/premium-steps.js';
import { paidBelowZero } from '../theory/rules/answers.js';
import { barrierOf, hasValues, type Question } from '../theory/rules/question.js';
import { labelFor } from '../theory/rules/words.js';
import { modelSteps } from '../theory/text/model-steps.js';
import { U } from '../theory/text/notation.js';
import { requireInterval } from './moments.js';
import { Simulation } from './monte-carlo.js';
import { leastDiscount, payoffOf } from './payoff.js';

const STARTS_AT_ZERO = 'a simulation starts at zero or above';

const METHOD =
  'The paths are drawn from event to event, with the lowest point of the Brownian part from its own distribution. The discount ends a path at an exponential time.';

export function simulated(question: Question): Answer {
  const {
    process,
    varying,
    level = DrawdownLevel.ruin(),
    horizon,
    target,
    after,
    injections,
    periods,
    context,
  } = question;
  if (periods) countOfPeriods(question, periods);
  const simulation = new Simulation(process, context, () => {
    const penalty = injections ? new Penalty(symbol('deficit'), PENALTY_VARIABLES, 'claims') : question.penalty;
    requireInterval({ ...question, penalty });
    const size = process.claimSize;
    return {
      discount: leastDiscount(question),
      horizon: horizon && numberOf(horizon),
      isBounded: Boolean(target ?? barrierOf(question)),
      payoff: payoffOf(question),
      premium: varying,
      periods,
      dividends: question.threshold,
      forClaim:
        penalty.constant && !after
          ? undefined
          : (claim) =>
              Math.abs(penalty.real()(claim, size, size / 2, size)) +
              Math.abs(after?.real()(2, size, size + claim) ?? 0),
    };
  });
  // A refusal, and the note on how paths end, come now and not with the first value.
  if (hasValues(question)) simulation.newPath();
  const below =
    question.penalty.constant && !(question.grace ?? injections ?? after) ? paidBelowZero(question) : STARTS_AT_ZERO;
  const label = labelFor(question);
  return {
    label,
    variables: ['u'],
    method: 'simulate',
    formula: apply(simulation, U),
    outside: level.outside(below),
    shown: () => [label],
    steps: () =>
      periods
        ? [...periodSteps(periods), step('Each claim of each period is drawn.')]
        : process.terms.regimes
          ? [step(`The regime is drawn along with each path. ${METHOD}`)]
          : varying
            ? [...premiumModelSteps(varying), step(`${METHOD} Between events they follow the premium in short steps.`)]
            : [...modelSteps(process).slice(0, 1), step(METHOD)],
  };
}
