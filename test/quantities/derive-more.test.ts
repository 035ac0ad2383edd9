// Sums, primes, negative and complex discounts in `derive`; gamma functions in transforms; Parisian ruin of Brownian motion.
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { PATIENCE } from '../fuzz/run.js';
import { CLASSICAL, expectClose, expectCovers, expectRefusal } from '../support.js';

const valueOf = (problem, x) => solve({ ...problem, at: [x] }).values[0];
const derived = (formula, x, more) => valueOf({ quantity: 'derive', model: CLASSICAL, formula, ...more }, x);
const expectSame = (found, other) => expectCovers({ ...found, error: found.error + other.error }, other.value);

describe.each(['auto', 'numeric'])('by the method %s', PATIENCE, (method) => {
  // By Talbot's method in mpmath.
  it.each([
    ['W(u, -0.5)', 0.3662154153351153],
    ['Z(u, -0.5, 0.5)', 0.1583056921442385],
  ])('%s', (formula, truth) => {
    const found = derived(formula, 3, { method });
    expectCovers(found, truth);
    expect(found.error).toBeLessThan(1e-7);
  });

  it("W''' is the third derivative", () => {
    // For exponential claims W = 2 − (4/3) e^{−u/3}.
    const model = { premium: 1.5, claims: 'exponential(1)' };
    expectCovers(derived("W'''(u)", 3, { model, method }), 4 / 81 / Math.E);
  });

  it("∫W'/W is a logarithm", () =>
    expectSame(
      derived("exp(-integral(W'(2 * y + 1) / W(2 * y + 1), y, u, 4))", 1, { method }),
      derived('sqrt(W(3) / W(9))', 1),
    ));
});

describe('an inverse in the discount', PATIENCE, () => {
  it.each([
    ['inverse(W(1, s) / W(3, s) / s)', { quantity: 'reach', target: 3 }],
    ["inverse(W(1, s + 0.1) / W'(3, s + 0.1) / s)", { quantity: 'dividends', barrier: 3, discount: 0.1 }],
  ])('%s is the value within a horizon', (formula, question) =>
    expectSame(derived(formula, 4), valueOf({ ...question, model: CLASSICAL, horizon: 4 }, 1)),
  );

  it('refuses one that grows with s', () => expectRefusal(() => derived('inverse(W(1, s))', 1), /grows exponentially/));
});

describe('a sum', () => {
  it('adds its terms', () =>
    expectClose(derived('sum(u^k / factorial(k), k, 0, n)', 2, { where: { n: 3 } }).value, 19 / 3));
  it('is still a symbol without brackets', () => expect(derived('sum * u', 2, { where: { sum: 3 } }).value).toBe(6));
  it('needs whole ends', () => expectRefusal(() => derived('sum(k, k, 1, 2.5)', 1), /whole numbers/));
});

describe('a gamma function of s', PATIENCE, () => {
  const lamperti = (x) => Math.sqrt(-Math.expm1(-x)) / (Math.sqrt(Math.PI) / 2);

  it.each([0.001, 1, 30])('inverts as a beta integral at %d', (t) =>
    expectCovers(valueOf({ quantity: 'invert', transform: 'gamma(s) / gamma(s + 1.5)' }, t), lamperti(t)),
  );

  it('gives the ruin of a Lamperti-stable process', () =>
    expectCovers(
      valueOf({ quantity: 'ruin', model: { exponent: 'gamma(s + 1.5) / gamma(s)' } }, 1),
      1 - Math.sqrt(1 - 1 / Math.E),
    ));

  it('has its poles', () =>
    expectCovers(valueOf({ quantity: 'invert', transform: 'gamma(s - 2) / gamma(s)' }, 9), Math.exp(18) - Math.exp(9)));

  // By mpmath.
  it('has any number of digits', () =>
    expect(derived('gamma(1/3) + 0 * u', 1, { digits: 30 }).decimal).toBe('2.67893853470774763365569294097'));
});

it('has Parisian ruin of Brownian motion in closed form', () => {
  const problem = { quantity: 'ruin', model: { premium: 0.5, sigma: 1 }, grace: 2 };
  expect(solve(problem).method).toBe('exact');
  expectSame(valueOf({ ...problem, method: 'numeric' }, 1), valueOf(problem, 1));
});
