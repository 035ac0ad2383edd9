// The equation that a premium in the surplus leads to, for a derivation.
import {
  call,
  difference,
  type Expr,
  isNumber,
  mentions,
  notation,
  product,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { bound, INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { SurplusPremium } from '../../models/surplus-premium.js';
import { type Question, paysAtRuin } from '../rules/question.js';
import { modelStep } from '../text/model-steps.js';
import { functionName, nameOf, PLAIN, U, W } from '../text/notation.js';
import { tailShown } from '../wiener-hopf/dickson-hipp.js';

const premiumOf = functionName('p', 'p');

/** What the first claim, or the first instant, brings. */
function governingEquation(question: Question, { base }: SurplusPremium): Expr {
  const { discount, penalty, dividends } = question;
  const name =
    !paysAtRuin(question) && !dividends
      ? nameOf('W', 'W')
      : (question.level ?? question.grace ?? question.horizon ?? question.order)
        ? PLAIN
        : question.name;
  const y = bound('y');
  const slope = (order: number): Expr =>
    notation(
      `diff(#1, u${order > 1 ? ', 2' : ''})`,
      order > 1 ? '\\frac{d^2 #1}{du^2}' : '\\frac{d #1}{du}',
      name.of(U),
    );
  const w = penalty.at({ deficit: difference(y, U), surplus: U }) ?? functionName('w', 'w')(difference(y, U), U);
  const jumps = base.hasClaims
    ? [
        integralOver(
          y,
          ZERO,
          INFINITY,
          product(difference(product(call('<=', y, U), name.of(difference(U, y))), name.of(U)), tailShown([], y)),
        ),
        isNumber(w, 0) ? ZERO : integralOver(y, U, INFINITY, product(w, tailShown([], y))),
      ]
    : [];
  const paid = dividends ? product(toExpr(dividends.rate), call('>', U, toExpr(dividends.threshold))) : ZERO;
  return equation(
    sum(product(toExpr(base.diffusion), slope(2)), product(premiumOf(U), slope(1)), ...jumps, paid),
    product(toExpr(discount), name.of(U)),
  );
}

export const premiumEquations = (question: Question, model: SurplusPremium): Expr[] => [
  governingEquation(question, model),
  equation(premiumOf(U), model.formula),
];

export const premiumModelSteps = ({ base, formula }: SurplusPremium): Step[] => [
  modelStep(base, premiumOf(U)),
  step(
    [
      ...(mentions(formula, 'u')
        ? ['The premium depends on the surplus ', U, ', so there is no Laplace exponent.']
        : ['The premium is constant.']),
    ],
    equation(premiumOf(U), formula),
  ),
];

export const premiumSteps = (question: Question, model: SurplusPremium): Step[] => [
  ...premiumModelSteps(model),
  step(
    (question.level ?? question.grace ?? question.target ?? question.injections)
      ? [
          'What can happen in a first instant gives an equation. With no payment it has the solution ',
          W(U),
          ', which is zero below zero.',
        ]
      : 'What can happen in a first instant gives an equation, whose bounded solution is sought.',
    governingEquation(question, model),
  ),
];
