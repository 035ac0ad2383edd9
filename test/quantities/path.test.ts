import { describe, expect, it } from 'vitest';
import {
  capitalInjections,
  densityAtRuin,
  gerberShiu,
  perpetualPut,
  renewalEquation,
  riskModel,
  ruinProbability,
  solve,
} from '../../src/index.js';
import {
  evaluateText,
  expectAgreesWithSimulation,
  expectClose,
  expectCovers,
  expectRefusal,
  simpson,
  strictLatex,
  SYMBOLIC,
} from '../support.js';

const CLASSICAL = { premium: 1.5, claims: 'erlang(2, 2)' };
const DIFFUSED = { ...CLASSICAL, sigma: 0.8 };
const MODELS = [
  CLASSICAL,
  DIFFUSED,
  { loading: 0.4, claims: 'lognormal(0, 0.5)', sigma: 0.3 },
  { loading: 0.5, claims: 'limit(pareto(3, 2), 2)' },
];
const discount = 0.1;

describe.each(MODELS)('the simulation agrees for $claims with sigma $sigma', (spec) => {
  const model = riskModel(spec);
  it.each([
    ['ruin', ruinProbability, {}],
    ['ruin by a claim within a horizon', ruinProbability, { cause: 'claim', horizon: 3 }],
    ['a penalty on all three', gerberShiu, { discount, penalty: 'deficit * surplus + minimum', creep: 2 }],
    ['a penalty that does not separate', gerberShiu, { discount, penalty: 'deficit + minimum > surplus' }],
    ['records', gerberShiu, { discount, penalty: 0, after: '(n > 2) * n * previous / 2^n + depth - previous' }],
    ['records under a threshold', gerberShiu, { discount, penalty: 0, after: '(depth < 2) / n' }],
    ['reflection', capitalInjections, { discount }],
    ['undiscounted reflection', capitalInjections, {}],
    ['injections at records', capitalInjections, { discount, policy: 'records' }],
  ])('on %s', (_, quantity, options) => expectAgreesWithSimulation(quantity, model, options, 1));

  it.each(['deficit', 'surplus', 'minimum'])('on the density of the %s, with its atoms', (of) => {
    const density = densityAtRuin(model, { of, start: 1, discount });
    const halves = [
      simpson((x) => density.at(x), 1e-9, 1 - 1e-9, 120),
      simpson((x) => density.at(x), 1 + 1e-9, 1.5, 60),
    ];
    const mass = density.atoms.reduce((total, atom) => total + atom.mass, halves[0] + halves[1]);
    expectCovers(
      gerberShiu(model, { discount, penalty: `${of} < 1.5`, method: 'simulate', paths: 50_000 }).estimate(1),
      mass,
    );
    expectClose(mass, gerberShiu(model, { discount, penalty: `${of} < 1.5` }).at(1), 1e-4);
  });
});

describe('the simulation', () => {
  it('agrees with gains and with waits', () => {
    const claims = '4 * exponential(3) - 3 * exponential(4)';
    expectAgreesWithSimulation(
      gerberShiu,
      riskModel({ claims, gains: 'erlang(2, 2)', sigma: 0.5 }),
      { discount, penalty: 'deficit', creep: 1 },
      1,
    );
    expectAgreesWithSimulation(ruinProbability, riskModel({ claims, gains: 'exponential(1)' }), { horizon: 2 }, 0.5);
    expectAgreesWithSimulation(ruinProbability, riskModel({ loading: 0.5, claims, wait: 'erlang(3, 2)' }), {}, 1);
    expectAgreesWithSimulation(
      ruinProbability,
      riskModel({ loading: 0.1, claims, wait: 'erlang(3, 2)' }),
      { horizon: 6 },
      1,
    );
    expectAgreesWithSimulation(ruinProbability, riskModel({ premium: 1, sigma: 1 }), {}, 0.5);
  });

  it('agrees on the put, which is a penalty at the boundary', () => {
    const model = riskModel({ premium: 0.12, rate: 0.5, claims: 'gamma(1.5, 8)', sigma: 0.2 });
    const put = perpetualPut(model, { discount: 0.05, strike: 100 });
    const exercisedAt = (level) =>
      gerberShiu(model, { discount: 0.05, penalty: `100 - ${level} * exp(-deficit)`, method: 'simulate' }).estimate(
        Math.log(100 / level),
      );
    expectCovers(exercisedAt(put.constants.boundary), put.at(100));
    for (const factor of [0.7, 1.3])
      expect(exercisedAt(factor * put.constants.boundary).value).toBeLessThan(put.at(100));
    expect(put.notes.join()).toMatch(/not risk-neutral/);
    expect(perpetualPut(riskModel({ premium: 0.03, sigma: 0.2 }), { discount: 0.05, strike: 1 }).notes).toEqual([]);
  });

  it('is reproducible, and says what its error means', () => {
    const run = (seed) => solve({ quantity: 'ruin', model: CLASSICAL, method: 'simulate', paths: 1000, seed, at: [1] });
    expect(run(5)).toEqual(run(5));
    expect(run(5).values).not.toEqual(run(6).values);
    expect(run(5)).toMatchObject({
      method: 'simulate',
      notes: [expect.stringMatching(/99.9%/), expect.stringMatching(/No path is cut off/)],
    });
  });

  it('refuses what it cannot do without a bias', () => {
    const simulate = (spec) => () => ruinProbability(riskModel({ loading: 0.2, ...spec }), { method: 'simulate' });
    expectRefusal(simulate({ claims: 'pareto(2, 1)' }), /horizon or a discount/, 'unsupported');
    expectRefusal(simulate({ claims: 'gammaProcess(1, 1)' }), /compound Poisson/, 'unsupported');
  });
});

describe('the renewal equation', () => {
  it.each([
    [CLASSICAL, 1e-5],
    [DIFFUSED, 1e-5],
    [{ loading: 0.3, claims: 'gamma(2.5, 2)', sigma: 1, perturbation: 'temperedStable(1.2, 0.3, 1)' }, 2e-3],
  ])('solved on a grid meets the penalty function: model %#', (spec, tolerance) => {
    const [model, options] = [riskModel(spec), { discount, penalty: 'deficit + exp(-minimum)', creep: 2 }];
    const [g, h] = ['kernel', 'forcing'].map((part) => renewalEquation(model, { ...options, part }));
    // The midpoint rule, in x^(1/4) on the first cell, where a perturbation makes the kernel singular.
    const [cells, step] = [1000, 2 / 1000];
    const weights = Array.from({ length: cells }, (_, j) =>
      j ? step * g.at((j + 0.5) * step) : simpson((r) => (r ? 4 * r ** 3 * g.at(r ** 4) : 0), 0, step ** 0.25, 20),
    );
    const phi = [spec.sigma ? 2 : h.at(0)];
    for (let n = 1; n <= cells; n++) {
      const known = weights
        .slice(0, n)
        .reduce((total, weight, j) => total + (weight * ((j ? phi[n - j] : 0) + phi[n - j - 1])) / 2, h.at(n * step));
      phi.push(known / (1 - weights[0] / 2));
    }
    expectClose(phi[cells], gerberShiu(model, options).at(2), tolerance);
    if (!spec.perturbation)
      expectClose(
        g.constants.mass,
        simpson((x) => g.at(x), 0, 20),
        1e-7,
      );
  });
});

describe('closed forms with symbols', () => {
  const where = { c: 1.5, lambda: 1, beta: 2, delta: 0.1 };
  const model = (spec) => ({ ...SYMBOLIC, ...spec });
  it.each([
    [{ quantity: 'gerber-shiu', penalty: 'minimum * deficit' }, 1],
    [{ quantity: 'gerber-shiu', after: 'depth / 2^n' }, 1],
    [{ quantity: 'injections' }, 1],
    [{ quantity: 'injections', policy: 'records', model: model({ sigma: 0.5 }) }, 1],
    [{ quantity: 'put', strike: 10 }, 12],
    [{ quantity: 'renewal', part: 'forcing', model: model({ sigma: 0.5 }) }, 1],
    [{ quantity: 'density', of: 'deficit', start: 2 }, 1],
    [
      { quantity: 'density', of: 'deficit', start: 2, model: model({ claims: 'erlang(3, beta)', premium: 'c + 1' }) },
      1,
    ],
    [{ quantity: 'density', of: 'surplus', start: 2 }, 1],
    [{ quantity: 'density', of: 'minimum', start: 2 }, 1],
    [{ quantity: 'density', of: ['minimum', 'deficit'], start: 2 }, [1, 0.5]],
    [{ quantity: 'density', of: ['surplus', 'minimum'], start: 2 }, [1, 0.5]],
  ])('say what the numeric route computes: %o', (options, point) => {
    const problem = { model: SYMBOLIC, discount: 'delta', where, at: [point], ...options };
    const result = solve(problem);
    expect(result.method).toBe('exact');
    expectClose(evaluateText(result, where, point), result.values[0].value, 1e-9);
    expectCovers(solve({ ...problem, method: 'numeric' }).values[0], result.values[0].value, 1e-12);
    strictLatex(result.latex);
  });
});

describe('records and injections', () => {
  it('are the same by the exact sums and by the recursion', () => {
    const [exact, general] = [
      'n * depth * exp(-previous)',
      (n, previous, depth) => n * depth * Math.exp(-previous),
    ].map((after) => gerberShiu(riskModel(DIFFUSED), { discount, after }));
    expectCovers(general.estimate(1), exact.at(1));
    expectClose(general.at(1), exact.at(1), 1e-8);
  });

  it('have the undiscounted limit, also with a perturbation', () => {
    // With exponential claims each injection has the mean 1/β, and they number ψ(u)/(1 − ψ(0)).
    expectClose(
      capitalInjections(riskModel({ premium: 1, rate: 3, claims: 'exponential(5)' })).at(1),
      (0.6 * Math.exp(-2)) / 0.4 / 5,
    );
    const model = riskModel({
      loading: 0.3,
      claims: 'gammaProcess(2, 2)',
      perturbation: 'temperedStable(1.5, 0.3, 1)',
    });
    const [limit, near, reflect] = [{ policy: 'records' }, { policy: 'records', discount: 1e-9 }, {}].map((options) =>
      capitalInjections(model, options).at(1),
    );
    expectClose(near, limit, 1e-6);
    expect(limit).toBeLessThan(reflect);
  });

  it('are refused when infinite', () => {
    expectRefusal(() => gerberShiu(riskModel(CLASSICAL), { after: '2^n' }), /after: .*infinite/);
    expectRefusal(() => gerberShiu(riskModel(CLASSICAL), { after: 'exp(depth)' }), /after: .*infinite/);
    expectRefusal(() => capitalInjections(riskModel({ ...CLASSICAL, premium: 1 })), /infinite/);
    expectRefusal(() => capitalInjections(riskModel({ loading: 0.2, claims: 'pareto(2, 1)' })), /infinite/);
  });
});
