import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { expectCovers } from '../support.js';
import { PATIENCE, runs } from '../fuzz/run.js';

// Everything is written with m for the unit of money and h for the unit of time.
const RATIONAL = [
  'exponential(1/m)',
  '1/3 * exponential(1/(2m)) + 2/3 * erlang(3, 4/m)',
  'convolve(exponential(2/m), exponential(3/m))',
];
const OTHERS = [
  'gamma(2.5, 2/m)',
  'pareto(3.5, 2m)',
  'lognormal(log(m), 0.7)',
  'weibull(0.7, m)',
  'inverseGaussian(m, 2m)',
  'uniform(0, 2m)',
  'discrete([m/2, 2m], [0.6, 0.4])',
  'limit(pareto1(2, m/2), 3m)',
  'survival(exp(-(x/m)^2))',
];

/** Each question, with the powers of money and of time in its answer. */
const SIMULATED = [
  [{ quantity: 'ruin' }, 0, 0],
  [{ quantity: 'ruin', horizon: '3h' }, 0, 0],
  [{ quantity: 'gerber-shiu', discount: '0.1/h', penalty: 'deficit * surplus' }, 2, 0],
  [{ quantity: 'gerber-shiu', discount: '0.1/h', penalty: 'deficit > m/2' }, 0, 0],
  [{ quantity: 'injections', discount: '0.1/h' }, 1, 0],
];
const QUESTIONS = [
  ...SIMULATED,
  [{ quantity: 'gerber-shiu', discount: '0.1/h', penalty: 'sqrt(deficit)' }, 0.5, 0],
  [{ quantity: 'gerber-shiu', discount: '0.1/h', drawdown: 'maximum/2 - m' }, 0, 0],
  [{ quantity: 'ruin', tax: '0.3 * maximum/(m + maximum)' }, 0, 0],
  [{ quantity: 'scale', discount: '0.1/h' }, -1, 1],
  [{ quantity: 'dividends', discount: '0.1/h', barrier: 'optimal' }, 1, 0],
  [{ quantity: 'density', of: 'deficit', start: 'm' }, -1, 0],
  [{ quantity: 'renewal', discount: '0.1/h' }, -1, 0],
];

const modelOf = (laws) =>
  fc.record({
    claims: fc.constantFrom(...laws),
    loading: fc.integer({ min: 20, max: 90 }).map((percent) => percent / 100),
    rate: fc.constantFrom('1/h', '2.5/h'),
    sigma: fc.constantFrom('0', '0.6 m/sqrt(h)'),
  });
const unit = fc.integer({ min: -6, max: 6 }).map((power) => Number(`1e${power}`));

function estimate(model, [question, money, time], m, h, options = {}) {
  const problem = JSON.stringify({ ...question, model }).replace(
    /(\d?)(?<![a-z])([mh])\b/gi,
    (_, digit, name) => `${digit}(${name === 'm' ? m : h})`,
  );
  const [{ value, error }] = solve({ ...JSON.parse(problem), at: [`1.3 * ${m}`], ...options }).values;
  const size = m ** money * h ** time;
  return { value: value / size, error: error / size };
}

const expectAgreement = (a, b) => expectCovers({ value: a.value, error: a.error + b.error }, b.value, 1e-14);

describe('over twelve orders of magnitude in money and time', PATIENCE, () => {
  it('a change of units changes neither an answer nor its accuracy', () =>
    fc.assert(
      fc.property(
        modelOf([...RATIONAL, ...OTHERS]),
        fc.constantFrom(...QUESTIONS),
        unit,
        unit,
        (model, question, m, h) => {
          const [plain, changed] = [estimate(model, question, 1, 1), estimate(model, question, m, h)];
          expectAgreement(changed, plain);
          expect(changed.error).toBeLessThanOrEqual(Math.max(30 * plain.error, 1e-6 * Math.abs(plain.value)));
        },
      ),
      runs(20),
    ));

  it('an optimal barrier of zero is found in a unit where rounding makes a dip beside it', () => {
    const model = { claims: 'gamma(2.5, 2/m)', loading: 0.45, rate: 1 };
    const paid = estimate(model, [{ quantity: 'dividends', discount: 0.1, barrier: 'optimal' }, 1, 0], 0.1, 1);
    // All is paid out at once, and then the premium until the first claim.
    expectCovers(paid, 1.3 + (1.45 * 1.25) / 1.1);
    expect(paid.error).toBeLessThan(1e-12);
  });

  it('the exact, numeric and simulated routes agree', () =>
    fc.assert(
      fc.property(modelOf(RATIONAL), fc.constantFrom(...SIMULATED), unit, unit, (model, question, m, h) => {
        const reference = estimate(model, question, m, h);
        expectAgreement(estimate(model, question, m, h, { method: 'numeric' }), reference);
        // One 99.9% interval in a thousand misses, so a long run takes five standard deviations.
        const { value, error } = estimate(model, question, m, h, { method: 'simulate', paths: 5000 });
        expectAgreement({ value, error: 1.5 * error }, reference);
      }),
      runs(20),
    ));

  it.each(OTHERS)('a penalty by quadrature agrees with the same penalty by algebra, for %s', (claims) => {
    const model = { claims, loading: 0.3, rate: '1/h' };
    const [byAlgebra, byQuadrature] = ['deficit', 'abs(deficit)'].map((penalty) =>
      estimate(model, [{ quantity: 'gerber-shiu', discount: '0.1/h', penalty }, 1, 0], 1000, 0.01),
    );
    expectAgreement(byQuadrature, byAlgebra);
  });

  it.each([
    ['discrete([m/2, 2m], [0.6, 0.4])', '1/h', 0.01],
    ['limit(pareto1(2, m/2), 3m)', '2.5/h', 100],
  ])('a drawdown on %s meets its tolerance in a unit that moves its kinks', (claims, rate, m) => {
    const question = [{ quantity: 'gerber-shiu', discount: '0.1/h', drawdown: 'maximum/2 - m' }, 0, 0];
    const [plain, changed] = [1, m].map((money) => estimate({ claims, rate, loading: 0.2 }, question, money, 1));
    expectAgreement(changed, plain);
    expect(changed.error).toBeLessThan(1e-6 * plain.value);
  });

  it('ruin under tax meets its tolerance on atoms with a Brownian part', () => {
    const model = { claims: 'discrete([m/2, 2m], [0.6, 0.4])', loading: 0.59, rate: 2.5, sigma: '0.6 m' };
    const taxed = estimate(model, [{ quantity: 'ruin', tax: 'maximum < m ? 0.1 : 0.3' }, 0, 0], 0.001, 1);
    // The lower rate is never met. A constant tax γ raises the chance of survival to the power 1/(1 − γ).
    const plain = estimate(model, [{ quantity: 'ruin' }, 0, 0], 1, 1);
    expectAgreement(taxed, { value: 1 - (1 - plain.value) ** (1 / 0.7), error: 2 * plain.error });
    expect(taxed.error).toBeLessThan(1e-6 * taxed.value);
  });

  it('a simulation in which no path pays has an error in the right unit', () => {
    const question = {
      quantity: 'injections',
      model: { premium: 2e9, claims: 'exponential(1e-9)' },
      discount: 0.1,
      at: [2e10],
    };
    const [simulated] = solve({ ...question, method: 'simulate', paths: 1000 }).values;
    expect(simulated.value).toBe(0);
    expectCovers(simulated, solve(question).values[0].value);
  });
});
