import { expect, it } from 'vitest';
import { sumOfTail } from '../../../src/numeric/convergence/tail-sum.js';
import { Approx } from '../../../src/numeric/disc.js';

/** The integrals from 2^k to 2^{k+1} of the function whose tail is given. */
function* doublings(tail) {
  for (let k = 0; k < 200; k++)
    yield { value: Approx.rounded(tail(2 ** k) - tail(2 ** (k + 1))), isDoubling: true, mayEnd: () => true };
}

it.each([
  ['an exponential', (x) => Math.exp(1 - x)],
  ['a very slow power', (x) => x ** -0.05],
  ['two powers', (x) => (x ** -0.3 + x ** -1.3) / 2],
])('sums the tail of %s', (_, tail) => {
  const { re, radius } = sumOfTail(doublings(tail), 1e-9);
  expect(Math.abs(re - 1)).toBeLessThanOrEqual(radius);
  expect(radius).toBeLessThan(1e-8);
});

it('gives no value where the terms do not fall', () => {
  expect(
    sumOfTail(
      doublings((x) => -Math.log(x)),
      1e-9,
    ).known,
  ).toBe(false);
});
