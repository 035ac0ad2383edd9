import { describe, expect, it } from 'vitest';
import { dividends, gerberShiu, riskModel, ruinProbability, scaleFunction, solve, toCode } from '../../../src/index.js';
import {
  evaluateText,
  expectAgreesWithSimulation,
  expectClose,
  expectCovers,
  expectRefusal,
  strictLatex,
  SYMBOLIC,
} from '../../support.js';

describe('the march covers the closed form', () => {
  it.each([
    [ruinProbability, { premium: 1.1, interest: 0.05, claims: 'exponential(1)' }, {}, [0, 1, 100]],
    [
      ruinProbability,
      { loading: -0.2, interest: 0.05, rate: 100, claims: 'exponential(mean = 2000)' },
      {},
      [0, 8e5, 1e6],
    ],
    [ruinProbability, { premium: -0.2, interest: 0.05, sigma: 1 }, {}, [0.1, 10, 30]],
    [ruinProbability, { premium: 'u < 2.3 ? 1 : u < 7.77 ? 0.5 : 1.2', claims: 'erlang(3, 3)' }, {}, [0, 2.3, 7.7, 50]],
    [ruinProbability, { premium: 'u < 100 ? 1.5 : u < 300 ? 0.8 : 1.2', claims: 'exponential(1)' }, {}, [5, 400]],
    [
      gerberShiu,
      { premium: 'u < 2 ? 1.8 : 1.4', claims: 'erlang(3, 3)' },
      { discount: 0.05, penalty: 'deficit^2 * surplus' },
      [0, 5, 200],
    ],
    [
      gerberShiu,
      { premium: 'u < 2 ? 1.8 : 0.9', claims: 'erlang(2, 2)', sigma: 0.5 },
      { penalty: 'deficit > 1' },
      [0.5, 50],
    ],
    [gerberShiu, { premium: 'u < 2 ? 1.8 : 1', claims: 'erlang(2, 2)' }, { penalty: 'deficit' }, [0.5, 50]],
    [
      dividends,
      { premium: 1.6, claims: 'erlang(3, 3)', sigma: 0.3 },
      { discount: 0.05, threshold: 3, dividendRate: 1 },
      [0.5, 5, 500],
    ],
    [
      dividends,
      { premium: 1.6, claims: 'erlang(2, 2)' },
      { discount: 0.05, threshold: 'optimal', dividendRate: 0.3 },
      [0, 5],
    ],
  ])('%# %o', (quantity, spec, options, points) => {
    const [exact, numeric] = ['exact', 'numeric'].map((method) => quantity(riskModel(spec), { ...options, method }));
    strictLatex(exact.toLatex());
    for (const u of points) {
      expectCovers(numeric.estimate(u), exact.at(u), 1e-11);
      expect(numeric.estimate(u).error).toBeLessThan(2e-6 * exact.at(u));
    }
  });
});

it.each([
  [
    'dividends',
    { discount: 'delta', threshold: 'b', dividendRate: 'a' },
    SYMBOLIC,
    { c: 1.6, lambda: 1, beta: 1.2, delta: 0.05, b: 3, a: 0.4 },
  ],
  ['ruin', {}, { ...SYMBOLIC, premium: 'u < b ? c : k' }, { c: 1.6, k: 1.1, lambda: 1, beta: 1.2, b: 3 }],
  ['gerber-shiu', { discount: 0.1, penalty: 'deficit' }, { premium: 'u < 3 ? 2 : 1.5', claims: 'erlang(3, 3)' }, {}],
])('prints a formula for %s that gives the values of the march', (quantity, options, model, where) => {
  const problem = { quantity, model, ...options, where, at: [1, 7] };
  const [exact, numeric] = [solve(problem), solve({ ...problem, method: 'numeric' })];
  numeric.values.forEach(({ at, value }, k) =>
    expectClose(evaluateText({ ...exact, text: exact.pieces[k + 1].text }, where, at), value, 1e-8),
  );
});

it("exports Segerdahl's formula in logarithms, which do not overflow", () => {
  expect(toCode(ruinProbability(riskModel({ ...SYMBOLIC, interest: 'r' })), 'r')).toMatch(
    /exp\(.*lgamma.*log\.p = TRUE/,
  );
});

it.each([
  [ruinProbability, { premium: 1.1, interest: 0.05, claims: 'lognormal(-0.5, 0.7)' }, {}],
  [ruinProbability, { premium: 0.2, interest: 0.05, sigma: 1 }, {}],
  [ruinProbability, { premium: 'u < 2 ? 1.8 + u/10 : u < 6 ? 0.9 : 1.4', claims: 'uniform(0, 2)' }, {}],
  [dividends, { premium: 1.6, claims: 'constant(1)' }, { discount: 0.2, threshold: 1.5, dividendRate: 0.5 }],
])('agrees with a simulation: %#', (quantity, spec, options) =>
  expectAgreesWithSimulation(quantity, riskModel(spec), options, 1),
);

it('computes a horizon, which without interest is that of a constant premium', () => {
  const within = (more) =>
    ruinProbability(riskModel({ premium: 1.1, claims: 'erlang(2, 2)', ...more }), { horizon: 5 });
  expect(within({ interest: 1e-9 }).method).toBe('numeric');
  expectCovers(within({ interest: 1e-9 }).estimate(1), within().at(1), 1e-7);
  expect(within({ interest: 0.03, wait: 'gamma(1.5, 1.5)' }).notes[0]).toMatch(/cannot be computed/);
});

it('refuses what it cannot answer, by name', () => {
  const model = riskModel({ premium: 1.1, interest: 0.05, claims: 'exponential(1)' });
  expectRefusal(() => scaleFunction(model), /^interest: .*no Laplace exponent/, 'unsupported');
  expectRefusal(() => model.exponent, /no Laplace exponent/, 'unsupported');
  expectRefusal(() => ruinProbability(model, { drawdown: 'maximum - 3' }), /^drawdown: /, 'unsupported');
  expectRefusal(() => ruinProbability(model, { threshold: 2 }), /^dividendRate: it is missing/);
  expectRefusal(
    () => ruinProbability(riskModel({ premium: 2, claims: 'exponential(1)' }), { threshold: 2, dividendRate: 3 }),
    /^dividendRate: .*barrier/,
  );
  expectRefusal(
    () => ruinProbability(riskModel({ premium: '1 + 2/(1 + u)', claims: 'exponential(1)' })),
    /far out/,
    'unsupported',
  );
});

describe('a premium in the surplus', () => {
  it('refuses a coded penalty that reads the minimum', () => {
    const model = riskModel({ premium: 1.2, interest: 0.1, claims: 'exponential(1)' });
    expectRefusal(() => gerberShiu(model, { penalty: (_z, _v, minimum) => minimum }), /minimum/, 'unsupported');
  });

  it('is gross of the price of reinsurance', () => {
    const { notes } = ruinProbability(
      riskModel({ premium: '2 + u/10', claims: 'exponential(1)', share: 0.5, reinsurerLoading: 0.3 }),
    );
    expect(notes).toContain('The premium is gross: the reinsurer takes 0.65 of it.');
  });
});
