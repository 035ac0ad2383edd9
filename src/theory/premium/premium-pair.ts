// W and φ in closed form, for a premium in the surplus: in layers with rational claims, and with interest on the simplest models.

import { requirePositive } from '../../algebra/assumptions.js';
import { derivative } from '../../algebra/evaluate/derivative.js';
import {
  type Expr,
  call,
  quotient,
  product,
  squareRoot,
  sum,
  ZERO,
  ONE,
  replaceSymbol,
  difference,
} from '../../algebra/expr/expr.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inaccurate, inField } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import type { Jumps } from '../../models/jumps.js';
import type { SurplusPremium, Layer } from '../../models/surplus-premium.js';
import { type Curve, worthless, type Solved, joinedAtZero, nothing } from '../rules/pair.js';
import { type Question, belowZero, fixedPayment } from '../rules/question.js';
import { type WrittenPair, Written, formulas, writtenBasis, cashflowOf, writtenCurve } from '../rules/written.js';
import { X, SOURCES } from '../text/notation.js';
import { InLayers } from './by-layers.js';
import { premiumEquations, premiumSteps } from './premium-steps.js';

const noClosedForm = (): Error => inaccurate('this has no closed form');

/** It refuses a payment that has no closed form, with the code `accuracy`. */
export function layeredPair(question: Question, model: SurplusPremium, layers: readonly Layer[]): WrittenPair {
  const { discount, context } = question;
  const below = belowZero(question);
  const solution = new InLayers(model, layers, discount, context);
  const solved = (curve: Curve<Written, Expr> | undefined, worth = worthless(formulas)): Solved<Written, Expr> => {
    if (!curve) throw noClosedForm();
    return joinedAtZero(pair, curve, worth, below.creeps);
  };
  const pair: WrittenPair = {
    ...writtenBasis(below, discount, context),
    W: () => solved(solution.W()),
    phi: (cashflow) => solved(solution.phi(cashflow)),
    ofDepth: (worth) => solved(solution.phi(cashflowOf(pair, worth, below)), worth),
    shown: () => premiumEquations(question, model),
    steps: () => [...premiumSteps(question, model), ...solution.steps()],
  };
  return pair;
}

/** ψ with interest, and where that comes from: for Brownian motion, and for exponential claims. */
function ruinWithInterest(model: SurplusPremium, { conditions }: Context): { psi: Expr; reason: string } | undefined {
  const [{ base }, line] = [model, model.linear()];
  if (!line || line.interest.isZero() || !(base.isBrownian || (base.isClassical && base.phases === 1)))
    return undefined;
  requirePositive(line.interest, 'the interest', conditions);
  const [r, debt] = [toExpr(line.interest), toExpr(line.constant.div(line.interest))];
  if (base.isBrownian) {
    const tail = (x: Expr): Expr => call('erfc', quotient(product(squareRoot(r), sum(x, debt)), base.sigma));
    return {
      psi: quotient(tail(X), tail(ZERO)),
      reason: 'It is of the first order in the derivative, which is therefore a normal density.',
    };
  }
  inField('premium', () => requirePositive(line.constant, 'it', conditions));
  const { rate, law } = base.jumps.poisson as NonNullable<Jumps['poisson']>;
  const [a, beta] = [toExpr(rate.div(line.interest)), toExpr(Scalar.one.div(law.mean as Scalar))];
  return {
    psi: quotient(
      product(a, call('upperGamma', a, product(beta, sum(X, debt)))),
      call('upperGamma', sum(a, ONE), product(beta, debt)),
    ),
    reason: `For exponential claims it becomes a differential equation, whose solution is an incomplete gamma function. That is due to ${SOURCES.interest}.`,
  };
}

/** Without a discount, the chance of survival serves as W. Only a fixed payment at ruin has a closed form, and nothing below zero. */
export function interestPair(question: Question, model: SurplusPremium): WrittenPair | undefined {
  const { discount, grace, target, payout, context } = question;
  const paid = (target ?? payout) ? Scalar.zero : fixedPayment(question);
  const found = paid && discount.isZero() && !grace ? ruinWithInterest(model, context) : undefined;
  if (!paid || !found) return undefined;
  const solved = (f: Expr): Solved<Written, Expr> => ({
    ...nothing(formulas),
    ...writtenCurve(
      (x) => replaceSymbol(f, 'x', x),
      (x) => replaceSymbol(derivative(f, 'x'), 'x', x),
    ),
  });
  return {
    ...writtenBasis(model.base, discount, context),
    W: () => solved(difference(ONE, found.psi)),
    phi: () => solved(product(toExpr(paid), found.psi)),
    ofDepth() {
      throw noClosedForm();
    },
    shown: () => premiumEquations(question, model),
    steps: () => [...premiumSteps(question, model), step(found.reason)],
  };
}
