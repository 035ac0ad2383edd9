import { expect, it } from 'vitest';
import { Precisions } from '../../src/algebra/evaluate/evaluator.js';
import { tailWithSlope } from '../../src/algebra/fractions/pole-sum.js';
import { Scalar } from '../../src/algebra/scalar/scalar.js';
import { Approx } from '../../src/numeric/disc.js';
import { expectClose } from '../support.js';

it.each([1e-12, 0.01, 0.5, 7, -0.4])('keeps the digits of the tail of an Erlang distribution at s = %d', (s) => {
  // With the rate 1, the transform of the tail is Σ (1 + s)^(−j) for j from 1 to the shape.
  const orders = Array.from({ length: 12 }, (_, k) => k + 1);
  const coefficients = orders.map((j) => Approx.of(Number(j === orders.length)));
  const tail = tailWithSlope(new Precisions().double, [{ at: Scalar.one.neg(), coefficients }]);
  const [value, slope] = tail(Approx.of(s));
  const sumOf = (term) => orders.reduce((total, j) => total + term(j), 0);
  expectClose(
    value.re,
    sumOf((j) => (1 + s) ** -j),
    1e-14,
  );
  expectClose(
    slope.re,
    sumOf((j) => -j * (1 + s) ** (-j - 1)),
    1e-14,
  );
  expect(value.radius).toBeLessThan(1e-13 * value.re);
});
