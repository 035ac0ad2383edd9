// The dual model with any gains, as the mirror of a model with claims.

import { asFunction } from '../../algebra/evaluate/real-function.js';
import { difference, quotient, product, ZERO } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { lazy } from '../../lazy.js';
import type { Jumps } from '../../models/jumps.js';
import { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { enclosedRoot, risingRoot } from '../../numeric/real-roots.js';
import type { Answer } from '../../solution/answer.js';
import { Penalty } from '../penalty/penalty.js';
import { answerOf } from '../rules/answers.js';
import { withBottom, injections } from '../rules/bottom.js';
import { atTarget } from '../rules/compose.js';
import { exponentPair } from '../rules/exponent-pair.js';
import { type Question, barrierOf } from '../rules/question.js';
import { formulas } from '../rules/written.js';
import { U, PLAIN, W, X } from '../text/notation.js';

/** Whether it is the dividends or the target of a dual model, with no other rule. Undiscounted dividends need a loss to have this form. */
export function suitsMirror(question: Question): boolean {
  const { process, target, payout, varying, grace, horizon, level, discount, injections: isHeld } = question;
  const isDual = process.gains !== undefined && !process.hasClaims && !process.needsMatrix && process.creeps;
  return (
    isDual && !(varying ?? grace ?? horizon ?? isHeld) && (target ? !level : Boolean(payout) && !discount.isZero())
  );
}

const mirrorOf = ({ premium, diffusion, terms, gains }: Process): Process =>
  new Process({ premium: premium.neg(), diffusion, sigma: terms.sigma, claims: gains as Jumps });

/**
 * The dividends are Z(b − u) Z̄(b)/Z(b) − Z̄(b − u), where Z̄ = ∫Z + κ'(0)/δ is the mirror's. The zero of Z̄ is best from every start.
 * Z̄ rises with a slope of 1 or more. It is Z/ρ less the mirror's injections.
 */
export function bestDualBarrier({ process, discount, context }: Question): Approx {
  const pair = exponentPair(mirrorOf(process), discount, context);
  const { W, phi } = withBottom(pair, injections(formulas));
  const integratedZ = asFunction(
    W()
      .at(X)
      .div(W().at(ZERO).mul(pair.climbRate(pair.discount)))
      .sub(phi().at(X)).expr,
  );
  const atZero = integratedZ(0).re;
  return atZero >= 0
    ? Approx.zero
    : enclosedRoot(
        integratedZ,
        risingRoot((x) => integratedZ(x).re, Math.min(-atZero, mirrorOf(process).length)),
      );
}

/**
 * The distance below the top is a surplus with the gains as its claims, and it ends on reaching the distance b. Passing the
 * target is its ruin, and the dividends are its injections.
 */
export function byMirror(question: Question): Answer {
  const { process, target, discount, context } = question;
  const b = (target ?? barrierOf(question)) as Scalar;
  const mirror = mirrorOf(process);
  const pair = exponentPair(mirror, discount, context);
  const phi = lazy(() => pair.phi({ penalty: Penalty.one, creep: mirror.creeps ? Scalar.one : Scalar.zero }));
  const curve = atTarget(pair, target ? { W: pair.W, phi } : withBottom(pair, injections(formulas)), b, formulas.zero);
  const [top, distance] = [toExpr(b), difference(toExpr(b), U)];
  const identity = equation(
    question.name.of(U),
    difference(PLAIN.of(distance), quotient(product(W(distance), PLAIN.of(top)), W(top))),
  );
  const sentence = [
    'The distance below ',
    top,
    ` is a surplus whose claims are the gains. ${target ? 'The target is passed at its ruin.' : 'The dividends hold it at zero or above, as injections do.'} All ends when it reaches `,
    top,
    '.',
  ];
  const answer = answerOf(question, {
    at: (x) => curve.at(difference(top, x)).expr,
    below: () => ZERO,
    shown: pair.shown,
    steps: pair.steps,
  });
  return {
    ...answer,
    shown: () => [identity, ...pair.shown()],
    steps: () => [step(sentence), ...pair.steps(), step('That gives', identity)],
  };
}
