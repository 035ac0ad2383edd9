import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { expectClose } from '../support.js';

/** Evenly spaced quantiles of a generalised Pareto distribution. */
const pareto = (count, shape, scale) =>
  Array.from({ length: count }, (_, k) => (scale * (((k + 0.5) / count) ** -shape - 1)) / shape);
const AMOUNTS = pareto(400, 0.7, 1);
const fit = (claims, options, amounts = AMOUNTS) =>
  solve({ quantity: 'fit', claims, data: { a: amounts }, ...options });
const sum = (values) => values.reduce((a, b) => a + b);

describe('a fit', () => {
  it('above a level is the fit to the excesses', () => {
    const excesses = AMOUNTS.filter((x) => x > 3).map((x) => x - 3);
    const { constants } = fit('data("a")', { family: 'gpd', above: 3 });
    const { shape, excessScale: scale } = constants;
    // The two equations of the likelihood.
    expectClose(sum(excesses.map((y) => Math.log1p((shape * y) / scale))) / excesses.length, shape, 1e-5);
    expectClose(((1 + shape) * sum(excesses.map((y) => y / (scale + shape * y)))) / excesses.length, 1, 1e-5);
    expectClose(constants.scale, scale - 3 * shape, 1e-5);
  });

  it('takes claims at a cap as censored', () => {
    const { rate } = fit('data("a", cap = 5)', { family: 'exponential' }).constants;
    expectClose(rate, AMOUNTS.filter((x) => x < 5).length / sum(AMOUNTS.map((x) => Math.min(x, 5))), 1e-6);
  });

  it('says when several claims equal the largest', () => {
    const capped = AMOUNTS.map((x) => Math.min(x, 5));
    expect(fit('data("a")', { family: 'lognormal' }, capped).notes.join()).toMatch(/\bcap\b/);
  });

  it('takes the likelihood of bands', () => {
    expectClose(fit('grouped([0, 2], [30, 10])', { family: 'exponential' }).constants.rate, Math.log(4) / 2, 1e-6);
  });

  it('has the Anderson–Darling statistic', () => {
    const [amounts, n] = [[0.3, 0.7, 1.1, 2.5, 3.1, 7], 6];
    const cdf = amounts.map((x) => -Math.expm1((-x * n) / sum(amounts)));
    const statistic = -n - sum(cdf.map((p, k) => (2 * k + 1) * (Math.log(p) + Math.log(1 - cdf[n - 1 - k])))) / n;
    // It is given to four digits.
    expect(fit('data("a")', { family: 'exponential' }, amounts).fits[0].andersonDarling).toBe(
      Number(statistic.toPrecision(4)),
    );
  });
});

describe('a result from a fit', () => {
  const ruin = (claims) => solve({ quantity: 'ruin', model: { premium: 10, claims }, data: { a: AMOUNTS }, at: 0 });

  it('has a warning only if the claims reject it', () => {
    expect(ruin('fit(gamma, data("a"))').notes.join()).toMatch(/reject/);
    expect(ruin('fit(gpd, data("a"))').notes.join()).not.toMatch(/reject/);
  });

  it('may splice the claims with a fitted tail', () => {
    // The exponential tail has the mean of the claims that it replaces.
    expectClose(ruin('fit(exponential, data("a"), above = 3)').values[0].value, sum(AMOUNTS) / 400 / 10, 1e-5);
  });
});
