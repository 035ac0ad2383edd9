// Dividends under bands: a surplus in a band is left alone, and any other is paid down to the top of the band below it.

import { hasClosedForm, numberOf, toleranceOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  type Expr,
  ZERO,
  symbol,
  difference,
  call,
  sum,
  quotient,
  ONE,
  product,
  apply,
  Constant,
  isSymbolFree,
  named,
} from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { writeOut } from '../../algebra/print/statement.js';
import { step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { range } from '../../numeric/matrix.js';
import type { Answer } from '../../solution/answer.js';
import { excursionRatesOf } from '../drawdown/excursion-rates.js';
import { Penalty, PENALTY_VARIABLES } from '../penalty/penalty.js';
import type { Solutions } from '../rules/bottom.js';
import { exponentPair } from '../rules/exponent-pair.js';
import { nothing, plusMultiple } from '../rules/pair.js';
import type { Question } from '../rules/question.js';
import { type WrittenPair, Written, formulas } from '../rules/written.js';
import { letter, U, slopeOfPlain, slopeOfW, PLAIN, W, X } from '../text/notation.js';

/** The surpluses from `foot` to `top`. */
export interface Band {
  readonly foot: Scalar;
  readonly top: Scalar;
}

/** The value of some bands at any surplus. It is 0 below zero. */
export type Value = (x: Expr) => Expr;

export const NO_VALUE: Value = () => ZERO;

/** W and φ above the foot of a new band, in the height above it. Its ruin is a fall below the foot, which pays the value there. */
export function aboveFoot(pair: WrittenPair, below: Value, foot: Scalar): Solutions<Written, Expr> {
  const [paid, creep] = [symbol('deficit'), ZERO].map((depth) => writeOut(below(difference(toExpr(foot), depth))));
  const cashflow = { penalty: new Penalty(paid, PENALTY_VARIABLES, 'bands'), creep: toScalar(creep) };
  return { W: pair.W, phi: lazy(() => (below === NO_VALUE ? nothing(formulas) : pair.phi(cashflow))) };
}

/** The errors of the value below a foot are sampled at so many places. */
const SAMPLES = 8;

/** A penalty is taken without its error. φ is a discounted mean of it, so it inherits at most the largest. This is 0 with that error. */
function errorOf(below: Value, foot: Scalar): Expr {
  if (hasClosedForm(below(X))) return ZERO;
  const error = lazy(() => {
    const value = asFunction(below(X));
    return Math.max(...range(SAMPLES).map((k) => value((numberOf(foot) * (k + 1)) / SAMPLES).radius));
  });
  return apply(
    numericFunction(
      () => toleranceOf(below(X)),
      () => Approx.of(0, 0, error()),
    ),
    ZERO,
  );
}

/** The top of a band is a barrier. The multiple of W and the value at the top get names, which keep the next band short. */
export function withBand(pair: WrittenPair, below: Value, { foot, top }: Band, index: number): Value {
  const { W, phi } = aboveFoot(pair, below, foot);
  const [a, b, width] = [foot, top, top.sub(foot)].map(toExpr);
  const nameFor = (stem: string, expr: Expr): Expr =>
    hasClosedForm(expr)
      ? named(
          new Constant({
            stem,
            index,
            group: pair,
            symbolFree: isSymbolFree(writeOut(expr)),
            definition: () => writeOut(expr),
          }),
        )
      : expr;
  const multiple = new Written(nameFor('k', formulas.one.sub(phi().slope(width)).div(W().slope(width)).expr));
  const [curve, inherited] = [plusMultiple(phi(), W(), multiple), errorOf(below, foot)];
  const inside = (x: Expr): Expr => sum(curve.at(difference(x, a)).expr, inherited);
  const atTop = nameFor('V', sum(curve.at(width).expr, inherited));
  return (x) =>
    call('if', call('<', x, a), below(x), call('if', call('<', x, b), inside(x), sum(difference(x, b), atTop)));
}

export function underBands({ process, discount, context, name }: Question, bands: readonly Band[]): Answer {
  const pair = exponentPair(process, discount, context);
  const value = bands.reduce((below, band, k) => withBand(pair, below, band, k + 1), NO_VALUE);
  const [a, b, height] = [letter('a'), letter('b'), difference(U, letter('a'))];
  const share = quotient(difference(ONE, slopeOfPlain(difference(b, a))), slopeOfW(difference(b, a)));
  const identity = equation(name.of(U), sum(PLAIN.of(height), product(W(height), share)));
  const sentence = [
    'In a band from ',
    a,
    ' to ',
    b,
    ', let ',
    PLAIN.of(height),
    ' be the discounted value at the first fall below ',
    a,
  ];
  return {
    label: name.of(U),
    variables: ['u'],
    formula: value(U),
    outside: [{ side: '<', limit: ZERO, value: ZERO }],
    shown: () => [identity, ...pair.shown()],
    steps: () => [
      ...excursionRatesOf(process, discount, context).steps(),
      step(
        [
          ...sentence,
          ', if no dividends were paid. The bands below it give that. The top is a barrier (Gerber; Azcue and Muler), so',
        ],
        identity,
      ),
    ],
  };
}
