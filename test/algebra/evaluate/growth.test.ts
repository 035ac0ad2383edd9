import { expect, it } from 'vitest';
import { converges, logSizeOf, readGrowth } from '../../../src/algebra/evaluate/growth.js';
import { readFormula } from '../../../src/algebra/read/read-formula.js';
import { Approx } from '../../../src/numeric/disc.js';

function growthOf(text) {
  const log = logSizeOf(readFormula(text, ['x']), ['x']);
  return readGrowth((k) => log([Approx.of(1, 0, 0, k)]), 1);
}

it.each([
  ['x^2', '(1 + x)^(-3.01)', true],
  ['x^2', '(1 + x)^(-3)', false],
  ['exp(2 x)', 'exp(-2 x) / x^1.5', true],
  ['exp(2 x)', 'exp(-2 x) / sqrt(x)', false],
  ['exp(x / 1e6)', 'exp(-sqrt(x))', false],
  ['x^50', 'exp(-log(x)^2)', true],
  ['exp(x^0.4)', 'exp(-x^0.5)', true],
  ['exp(x^2)', 'x < 5', true],
])('judges the integral of %s times %s', (first, second, isFinite) => {
  expect(converges(growthOf(first), growthOf(second))).toBe(isFinite);
});
