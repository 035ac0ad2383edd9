import { describe, expect, it } from 'vitest';
import * as lundberg from '../../../src/index.js';
import { expectClose, expectRefusal, simpson } from '../../support.js';

const {
  constant,
  convolve,
  data,
  discrete,
  gamma,
  limit,
  lognormal,
  mixture,
  pareto,
  pareto1,
  riskModel,
  ruinProbability,
  scaled,
  uniform,
  weibull,
} = lundberg;
const psi = (claims) => ruinProbability(riskModel({ premium: 5, claims }));

describe('laws that are the same', () => {
  it.each([
    [convolve(gamma(0.5, 1), gamma(1.5, 1)), 'erlang(2, 1)'],
    [scaled(pareto(3, 2), 1.5), pareto(3, 3)],
    [scaled(lognormal(0, 1), 'e'), lognormal(1, 1)],
    [weibull(2, 1), 'survival(exp(-x^2))'],
    [pareto1(3, 1), convolve(constant(1), pareto(3, 1))],
    [limit(pareto(2.5, 3), 5), 'survival((x < 5) / (1 + x/3)^2.5)'],
    [convolve(uniform(0, 1), uniform(0, 1)), 'density(max(1 - abs(x - 1), 0))'],
    [limit(data([1, 2, 7, 9]), 2), discrete([2, 1], [0.75, 0.25])],
    [convolve(discrete([0, 1], [0.5, 0.5]), discrete([0, 1], [0.5, 0.5])), data([0, 1, 1, 2])],
    [
      mixture([
        [2, uniform(0, 2)],
        [-1, uniform(0, 2)],
      ]),
      uniform(0, 2),
    ],
    [lundberg.inverseGaussian(1, 2), 'density(sqrt(1/(pi x^3)) exp(-(x - 1)^2/x))'],
  ])('give the same ruin probability: pair %#', (first, second) => {
    const [a, b] = [psi(first), psi(second)];
    for (const u of [0, 0.7, 2.5]) expectClose(a.at(u), b.at(u), 1e-6);
  });
});

describe('exponents without an elementary formula', () => {
  it('are evaluated and differentiated', () => {
    const kappa = riskModel({ premium: 2, claims: weibull(2, 1) }).exponent;
    expectClose(kappa.at(1), 1 + simpson((x) => 2 * x * Math.exp(-x * x - x), 0, 8), 1e-9);
    expectClose(kappa.derivative().at(0), 2 - Math.sqrt(Math.PI) / 2);
  });

  it('are the same when typed', () => {
    const [typed, built] = [
      { exponent: 's + s^2/8 + (s/2)^1.5' },
      { premium: 1, sigma: 0.5, perturbation: 'stable(1.5, 0.5)' },
    ].map((spec) => ruinProbability(riskModel(spec)));
    expectClose(typed.at(3), built.at(3), 1e-9);
  });
});

describe('refusals', () => {
  it.each([
    [{ claims: 'density(1/(1 + x)^3)' }, /integrates to 0.5/],
    [{ claims: 'density(1/(1 + x))' }, /mass must be 1/],
    [{ claims: 'density((x < 2) * (1.5 - x))' }, /negative near/],
    [{ claims: 'density(1.5 sqrt(1 - x))' }, /no value at x/],
    [{ claims: 'survival(1/2 + 1/(2 + x))' }, /does not fall to 0/],
    [{ claims: '2 * gamma(0.5, 1) - pareto(2, 1)' }, /negative near/],
    [{ claims: 'uniform(2, 1)' }, /above its min/],
    [{ claims: 'discrete([1, 2], [0.5, 0.6])' }, /sum to 1.1/],
    [{ claims: 'gammaProcess(1, 1)', rate: 2 }, /takes no rate/],
    [{ claims: 'scaled(gammaProcess(1, 1), 2)' }, /process, not a distribution/],
    [{ perturbation: 'stable(2.5, 1)' }, /between 1 and 2/],
    [{ perturbation: 'exponential(1)' }, /must be stable/],
  ])('%o', (spec, pattern) => expectRefusal(() => riskModel({ premium: 5, ...spec }), pattern));

  it('an exponent that is not one, and amounts that are none', () => {
    expectRefusal(() => riskModel({ exponent: 's + log(1 + s)' }), /not the Laplace exponent/);
    expectRefusal(() => data([1, -2]), /claim 2 is -2/);
    expectRefusal(() => data([]), /no claims/);
  });
});

it.each([
  ['lognormal', 2000, 5000],
  ['gamma', 2000, 5000],
  ['weibull', 2000, 5000],
  ['pareto', 2000, 2500],
  ['pareto1', 2000, 500],
  ['inverseGaussian', 2000, 5000],
])('%s takes a mean and an sd', (name, mean, sd) => {
  // From a surplus of zero, ruin has the chance mean/c, and the deficit the mean E[X²]/(2c).
  const model = lundberg.riskModel({ premium: 4000, claims: `${name}(mean = ${mean}, sd = ${sd})` });
  expectClose(lundberg.gerberShiu(model).at(0), mean / 4000, 1e-9);
  expectClose(lundberg.gerberShiu(model, { penalty: 'deficit' }).at(0), (mean ** 2 + sd ** 2) / 8000, 1e-9);
});

describe('a law whose density holds only a part of its mass', () => {
  it.each([
    'convolve(limit(lognormal(0, 1), 2), exponential(1))',
    'convolve(limit(pareto1(2, 5), 3), exponential(1))',
    'convolve(convolve(limit(exponential(1), 2), exponential(1)), constant(1))',
    'survival((x < 1) * exp(-x) + (x >= 1) * 0.5 * exp(-x))',
  ])('has claims at the rate of the model: %s', (claims) => {
    // No claim is 0, so the total is 0 with the chance e^{−λ}, and W'(0) = λ/c².
    const model = riskModel({ premium: 5, rate: 2, claims });
    expectClose(lundberg.aggregate(model).at(0), Math.exp(-2), 1e-9);
    expectClose(lundberg.scaleFunction(model, { kind: "W'" }).at(0), 2 / 25, 1e-9);
  });

  it('keeps its mean in a sum', () => {
    const sum = convolve(convolve(limit('exponential(1)', 2), 'exponential(1)'), constant(1));
    expect(sum.cdf(0.999)).toBe(0);
    expectClose(
      simpson((x) => sum.survival(x), 1, 40, 400),
      2 - Math.exp(-2),
      1e-4,
    );
  });
});

describe('claims of the size 0', () => {
  it('count in the exponent', () => {
    const { exponent } = riskModel({ premium: 5, claims: data([0, 0, 1, 3]) });
    expectClose(exponent.at(1), 5 + (2 + Math.exp(-1) + Math.exp(-3)) / 4 - 1);
  });

  it('count with waits', () => {
    const [withZeros, typed] = [data([0, 0, 1, 3]), discrete([0, 1, 3], [0.5, 0.25, 0.25])].map((claims) =>
      ruinProbability(riskModel({ premium: 1.5, wait: 'erlang(2, 2)', claims })).at(0.7),
    );
    expectClose(withZeros, typed, 1e-6);
  });
});

it('bounds the stop-loss premium of a few equal claims closely', () => {
  // E (N − 1)₊ = λ − 1 + e^{−λ}.
  const { value, error } = lundberg
    .aggregate(riskModel({ rate: 2, claims: constant(1) }), { kind: 'stopLoss' })
    .estimate(1);
  expectClose(value, 1 + Math.exp(-2));
  expect(error).toBeLessThan(1e-12);
});
