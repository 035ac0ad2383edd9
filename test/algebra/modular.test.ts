// The proof modulo primes that a polynomial has no small factor.
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { lacksSmallFactors, residue } from '../../src/algebra/polynomial/modular.js';
import { RationalEquation } from '../../src/theory/wiener-hopf/lundberg-equation.js';
import { riskModel, ruinProbability } from '../../src/index.js';
import { expectClose } from '../support.js';

const lacks = (coefficients) => lacksSmallFactors((prime) => coefficients.map((c) => residue(c, prime)));
const times = (a, b) =>
  Array.from({ length: a.length + b.length - 1 }, (_, n) => a.reduce((total, c, k) => total + c * (b[n - k] ?? 0), 0));

it.each([3, 4, 5, 7, 10])('proves it for x^%d − x − 1, which is irreducible by the theorem of Selmer', (degree) =>
  expect(lacks([-1, -1, ...new Array(degree - 2).fill(0), 1])).toBe(true),
);

it('never claims it for a product with a linear or a quadratic factor', () => {
  const polynomial = (least, most) =>
    fc
      .array(fc.integer({ min: -200, max: 200 }), { minLength: least + 1, maxLength: most + 1 })
      .filter((all) => all.at(-1) !== 0);
  fc.assert(fc.property(polynomial(1, 2), polynomial(2, 8), (small, rest) => !lacks(times(small, rest))));
});

it('allows a product of two cubics, and decides nothing where every prime gives factors', () => {
  expect(lacks(times([-1, -1, 0, 1], [-2, 0, 0, 1]))).toBe(true);
  expect(lacks([1, 0, 0, 0, 1])).toBe(false);
});

it('multiplies out the equation of Lundberg for a formula, but not for values', () => {
  const expand = vi.spyOn(RationalEquation.prototype, 'polynomial');
  const psi = ruinProbability(riskModel({ premium: '6/5', claims: 'erlang(3, 3)' }));
  expectClose(psi.at(0), 5 / 6);
  expect(psi.estimate(1).error).toBeLessThan(1e-13);
  expect(expand).not.toHaveBeenCalled();
  // (6s/5 − 1)(s + 3)³ + 27 is s/5 times this.
  expect(psi.toString()).toContain('6*s^3 + 49*s^2 + 117*s + 27');
  expand.mockRestore();
});

it('keeps the rational roots of a cubic exact', () => {
  // 1 − (3/8)/(s + 2) − (3/4)/(s + 4) − (15/8)/(s + 6) has the zeros −1, −3 and −5.
  const claims = '1/8 * exponential(2) + 1/4 * exponential(4) + 5/8 * exponential(6)';
  const model = riskModel({ premium: 1, rate: 3, claims });
  expect(ruinProbability(model).text).toMatch(/exp\(-u\).*exp\(-3\*u\).*exp\(-5\*u\)/);
});
