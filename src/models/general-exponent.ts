import { derivative, valueOrLimit } from '../algebra/derivative.js';
import { ballOf, Precisions } from '../algebra/evaluator.js';
import {
  difference,
  isCall,
  mentions,
  nodesOf,
  power,
  product,
  replaceSymbol,
  S,
  sum,
  symbolsOf,
  termsOf,
  ZERO,
  type Expr,
} from '../algebra/expr.js';
import { Ratio } from '../algebra/ratio.js';
import { toExpr } from '../algebra/scalar-expr.js';
import { toScalar } from '../algebra/scalar-functions.js';
import { Scalar, total } from '../algebra/scalar.js';
import { attempt, invalid } from '../errors.js';
import type { Conditions } from '../inversion/answer.js';
import { measured } from '../inversion/asymptote.js';
import { lazy } from '../lazy.js';
import { Ball } from '../numeric/ball.js';
import { requireNonNegative } from './checks.js';
import type { Component } from './component.js';
import type { Parts } from './process.js';

/** The derivatives of the jumps' part J of an exponent. J'' is the transform of x² ν(dx), so from there on they alternate. */
class Derivatives {
  private readonly precisions = new Precisions();
  private readonly formulas: Expr[];

  constructor(jumps: Expr) {
    this.formulas = [jumps];
  }

  at(order: number, s: number): Ball {
    while (this.formulas.length <= order) this.formulas.push(derivative(this.formulas[this.formulas.length - 1], 's'));
    return this.precisions.ball(
      (evaluator) => valueOrLimit(evaluator, this.formulas[order], 's', evaluator.arithmetic.fromBall(Ball.of(s))),
      s === 0 ? 50 : 4,
    );
  }

  /** Whether J is, at s, what an exponent of downward jumps must be. */
  isRegularAt(s: number): boolean {
    return [0, 2, 3].every((order) => {
      const value = this.at(order, s);
      return (
        value.known &&
        value.imaginary().holdsZero() &&
        (order === 0 || value.holdsZero() || value.signs[0] === (-1) ** order)
      );
    });
  }

  /** How far to the left of zero it stays so. */
  decay(scale: number): number {
    let good = 0;
    let bad = 1e-9 / scale;
    while (bad < 300 / scale && this.isRegularAt(-bad)) [good, bad] = [bad, bad * (bad * scale < 1e-3 ? 4 : 1.2)];
    if (good === 0 || bad >= 300 / scale) return good && Infinity;
    for (let round = 0; round < 46; round++) {
      const middle = (good + bad) / 2;
      if (this.isRegularAt(-middle)) good = middle;
      else bad = middle;
    }
    return good;
  }
}

function examine(jumps: Expr, derivatives: Derivatives): Component {
  const atZero = derivatives.at(0, 0);
  if (!atZero.known || atZero.modulus > atZero.radius + 1e-15)
    throw invalid(`a Laplace exponent is 0 at s = 0, but this one is ${atZero.known ? atZero.re : 'infinite'}`);
  for (let power = -30; power <= 30; power++) {
    const s = 1.037 * 2 ** power;
    if (!derivatives.isRegularAt(s)) {
      throw invalid(
        `near s = ${Number(s.toPrecision(2))} this is not the Laplace exponent of a surplus that only jumps down; upward jumps are given as gains`,
      );
    }
  }
  const far = Ball.of(1, 0, 0, 20_000);
  if (new Precisions().double.compile(jumps, ['s'])([far]).div(far.mul(far)).logSize() > -60)
    throw invalid('write its term in s^2 as a summand of its own');
  const moments = [1, 2, 3, 4].findIndex((order) => !derivatives.at(order, 0).known);
  const scale = Math.abs(derivatives.at(3, 0).re / derivatives.at(2, 0).re) || 1;
  const hasDelay = [...nodesOf(jumps)].some((node) => isCall(node, 'exp') && mentions(node, 's'));
  return {
    weight: 1,
    transform: jumps,
    decay: moments >= 0 ? 0 : derivatives.decay(scale),
    index: moments >= 0 ? moments + 0.5 : Infinity,
    rough: hasDelay,
  };
}

/** An exponent that is not rational: its term in s² is the Brownian part, and all the rest, drift included, is the jumps. */
export function generalParts(typed: Expr, conditions: Conditions): Omit<Parts, 'typed'> {
  const quadratic = (term: Expr): Scalar => {
    const ratio = Ratio.fromExpr(term, 's');
    return ratio ? ratio.numerator.divide(ratio.denominator).quotient.coefficient(2) : Scalar.zero;
  };
  const terms = termsOf(typed).map((term) => ({ term, weight: quadratic(term) }));
  const diffusion = requireNonNegative(total(terms.map(({ weight }) => weight)), 'the coefficient of s^2', conditions);
  const rest = ({ term, weight }: (typeof terms)[number]): Expr =>
    weight.isZero()
      ? term
      : (Ratio.fromExpr(difference(term, product(toExpr(weight), power(S, 2))), 's')?.toExpr(S) ?? term);
  const jumps = sum(...terms.map(rest));
  const numeric = [...symbolsOf(jumps)].every((name) => name === 's');
  const derivatives = new Derivatives(jumps);
  const components = lazy(() => [examine(jumps, derivatives)]);
  const infinite = numeric && components()[0].index < 1;
  const exactSlope = infinite
    ? undefined
    : attempt(() => toScalar(replaceSymbol(derivative(jumps, 's'), 's', ZERO)), 'invalid-input');
  const isUsable = exactSlope && (!numeric || attempt(() => ballOf(exactSlope), 'accuracy'));
  const mean = isUsable
    ? exactSlope.neg()
    : Scalar.fromConstant(measured('mu', numeric, () => derivatives.at(1, 0).real())).neg();
  return {
    premium: Scalar.zero,
    diffusion,
    claims: {
      mean: infinite ? undefined : mean,
      numeric,
      components,
      exponent: (s) => replaceSymbol(jumps, 's', s),
      compensated: true,
    },
  };
}
