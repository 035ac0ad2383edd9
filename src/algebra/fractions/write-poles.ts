// Exponential polynomials as formulas, with sines and cosines for complex pairs.
import { factorial } from '../../numeric/field.js';
import { approxOf, signOf } from '../evaluate/evaluator.js';
import { call, exp, factorsOf, negative, power, product, sum, termsOf, type Expr } from '../expr/expr.js';
import type { Pole, PoleSum } from './pole-sum.js';
import { commonSign, joinExponentials, positiveFirst, toExpr, toSpreadExpr } from '../scalar/to-expr.js';
import { imaginaryPart, isComplex, realPart } from '../scalar/functions.js';
import { Scalar, scalars } from '../scalar/scalar.js';

/** rate × x, with the sign in front: −(β − λ/c) u. A rate of unknown sign is taken to decay. */
export function timesRate(rate: Scalar, x: Expr): Expr {
  if (rate.isZero()) return toExpr(rate);
  const grows = (signOf(rate) ?? (rate.bareIndeterminate ? 1 : -1)) > 0;
  const size = toSpreadExpr(grows ? rate : rate.neg());
  return grows ? product(size, x) : negative(product(size, x));
}

/** Σ coefficients[j] x^j/j!, with a minus sign drawn out of it if all terms have one. */
export function polynomialIn(coefficients: readonly Expr[], x: Expr): Expr {
  const terms = coefficients.map((c, j) => product(toExpr(Scalar.one.div(factorial(scalars, j))), c, power(x, j)));
  return commonSign(sum(...terms));
}

/** e^{decay} (cosine · cos(angle) + sine · sin(angle)). */
export const dampedWave = (decay: Expr, angle: Expr, cosine: Expr, sine: Expr): Expr => {
  const wave = commonSign(
    positiveFirst(termsOf(sum(product(cosine, call('cos', angle)), product(sine, call('sin', angle))))),
  );
  const [amplitude, rest] = [factorsOf(wave).slice(0, -1), factorsOf(wave).slice(-1)];
  return product(...amplitude, exp(decay), ...rest);
};

/** Of two conjugate poles, the one above the real axis stands for both. */
function isLowerHalf(at: Scalar): boolean {
  const frequency = imaginaryPart(at);
  return (signOf(frequency) ?? Number(frequency.numerator.leading)) < 0;
}

function writePole({ at, coefficients }: Pole<Scalar>, x: Expr): Expr {
  const polynomial = (part: (c: Scalar) => Scalar): Expr =>
    polynomialIn(
      coefficients.map((c) => toExpr(part(c))),
      x,
    );
  if (!isComplex(at)) return joinExponentials([...factorsOf(polynomial((c) => c)), exp(timesRate(at, x))]);
  const two = Scalar.fromNumber(2);
  return dampedWave(
    timesRate(realPart(at), x),
    product(toSpreadExpr(imaginaryPart(at)), x),
    polynomial((c) => realPart(c).mul(two)),
    polynomial((c) => imaginaryPart(c).mul(two).neg()),
  );
}

/** The slowest decay first. Poles with symbols keep their order. */
export function byDecay<T extends { at: Scalar }>(poles: readonly T[]): T[] {
  if (!poles.every(({ at }) => at.symbolFree))
    return [...poles].sort((a, b) => Number(b.at.isZero()) - Number(a.at.isZero()));
  const places = new Map(poles.map((pole) => [pole, approxOf(pole.at)]));
  const place = (pole: T): number => places.get(pole)?.re ?? 0;
  return [...poles].sort((a, b) => place(b) - place(a));
}

/** A real exponential polynomial as a formula in x. Conjugate poles become sines and cosines. */
export const writePoles = (poles: PoleSum<Scalar>, x: Expr): Expr =>
  sum(
    ...byDecay(poles)
      .filter(({ at }) => !isComplex(at) || !isLowerHalf(at))
      .map((pole) => writePole(pole, x)),
  );
