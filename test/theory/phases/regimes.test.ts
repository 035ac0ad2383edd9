// Regimes, waits and gains: against models without a matrix, formulas by hand, and the other method.
import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { PATIENCE } from '../../fuzz/run.js';
import { evaluateText, expectClose, expectCovers, expectRefusal, strictLatex } from '../../support.js';

const switching = [
  [-1, 1],
  [2, -2],
];
const STORMS = { switching, premium: 2, rate: [0.5, 3], claims: 'exponential(1)' };
const ring = (size, rate) =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => rate * (Number(j === (i + 1) % size) - Number(j === i))),
  );
const valueOf = (problem) => solve({ quantity: 'ruin', at: [2], ...problem }).values[0];

function expectSame(problem, other) {
  const [found, truth] = [problem, other].map(valueOf);
  expectCovers({ ...found, error: found.error + truth.error }, truth.value);
  expect(found.error).toBeLessThan(1e-5 * Math.abs(truth.value));
}

const QUESTIONS = [
  {},
  { horizon: 4 },
  { grace: 'exponential(2)' },
  { grace: 'exponential(3)', horizon: 1.9 },
  { tax: 0.2 },
  { quantity: 'capital', at: [0.05] },
  { quantity: 'gerber-shiu', discount: 0.1, penalty: 'deficit * exp(-surplus)' },
  { quantity: 'gerber-shiu', penalty: 'time' },
  { quantity: 'gerber-shiu', penalty: 'time', tax: 0.4, discount: 0.1 },
  { quantity: 'reach', target: 60, discount: 0.1 },
  { quantity: 'dividends', barrier: 'optimal', discount: 0.05 },
  { quantity: 'dividends', threshold: 3, dividendRate: 0.2, discount: 0.05 },
  { quantity: 'dividends', threshold: 3, dividendRate: 0.2, horizon: 2 },
  { quantity: 'injections', discount: 0.05, barrier: 4 },
  { quantity: 'scale', kind: 'Z', discount: 0.1 },
  { quantity: 'aggregate', kind: 'stopLoss', horizon: 3 },
];

describe('equal regimes are one regime', PATIENCE, () => {
  for (const claims of ['erlang(2, 2)', 'gamma(1.5, 1.5)'])
    it.each(QUESTIONS)(`${claims}, %j`, (question) => {
      const model = { premium: 1.5, claims };
      expectSame({ ...question, model: { ...model, switching } }, { ...question, model });
    });

  it('also for the undiscounted time of ruin under tax', () => {
    const [model, question] = [
      { premium: 1.6, claims: 'exponential(1)' },
      { quantity: 'gerber-shiu', penalty: 'time', tax: 0.4 },
    ];
    expectSame({ ...question, model: { ...model, switching } }, { ...question, model });
  });

  it('also for many roots within a horizon', () => {
    const model = { premium: 1.5, claims: 'erlang(3, 3)' };
    expectSame({ horizon: 2, model: { ...model, switching: ring(7, 7) } }, { horizon: 2, model });
  });

  it('also where that repeats a root', () => {
    const model = { premium: 1.5, claims: 'exponential(1)' };
    const found = valueOf({
      model: {
        ...model,
        switching: [
          [-2, 1, 1],
          [1, -2, 1],
          [1, 1, -2],
        ],
        regime: 2,
      },
    });
    expectCovers(found, (2 / 3) * Math.exp(-2 / 3));
  });
});

describe('a closed form', PATIENCE, () => {
  it.each([
    { ...STORMS, sigma: [0, 0.7], regime: 2 },
    { ...STORMS, premium: [4, -0.5], gains: ['erlang(2, 3)', 0] },
    { switching: ring(4, 3), loading: 0.3, rate: [1, 0, 2, 5], claims: 'erlang(2, 1)', regime: 3 },
  ])('agrees with the march for %j', (model) => {
    const problem = { quantity: 'dividends', model, discount: 0.1, barrier: 6 };
    expect(solve(problem).method).toBe('exact');
    expectSame({ ...problem, method: 'numeric' }, problem);
  });

  it('keeps its symbols for two regimes', () => {
    const model = {
      switching: '[[-a, a], [b, -b]]',
      premium: 'c',
      rate: '[0, lambda]',
      claims: 'exponential(beta)',
      regime: 1,
    };
    const where = { a: 1, b: 2, c: 2, lambda: 3, beta: 1 };
    const result = solve({ quantity: 'ruin', model });
    strictLatex(result.latex);
    expectCovers(valueOf({ model, where, method: 'numeric' }), evaluateText(result, where, 2));
  });

  it('is that of the Q(r) method where a ring of regimes is an Erlang wait', () => {
    const claims = '0.4 * exponential(0.5) + 0.6 * exponential(3)';
    const model = {
      switching: ring(2, 2),
      premium: 1.5,
      switchClaims: [
        [0, 0],
        [claims, 0],
      ],
      regime: 1,
    };
    expectSame({ model }, { model: { premium: 1.5, claims, wait: 'erlang(2, 2)' } });
  });
});

// From the linear system of a mixture of 163 exponentials that is Pareto's law to 1e-14, by NumPy's eigenvectors and SciPy's DOP853.
describe('on Pareto claims', () => {
  const claims = 'pareto(3.5, 2.5)';
  const regimes = {
    switching: [
      [-0.25, 0.25],
      [1, -1],
    ],
    rate: [0.5, 3],
    claims: ['exponential(1)', claims],
    regime: 1,
  };
  it.each([
    [{ quantity: 'gerber-shiu', penalty: 'deficit' }, regimes, 0.6745509445227],
    [{ quantity: 'injections' }, regimes, 2.3376378407106],
    [{ quantity: 'injections' }, { claims, wait: '0.5 * exponential(2) + 0.5 * exponential(0.625)' }, 2.3615611901373],
  ])('values %j', (question, model, truth) =>
    expectCovers(valueOf({ ...question, model: { ...model, premium: 1.4 }, discount: 0.05, at: [0.5] }), truth, 1e-12),
  );
});

it('starts from the stationary law', () => {
  const [calm, storm] = [1, 2].map((regime) => valueOf({ model: { ...STORMS, regime } }).value);
  expectClose(valueOf({ model: STORMS }).value, (2 * calm + storm) / 3);
  // From that law, ψ(0) is the share of the premium that the claims take.
  expectCovers(valueOf({ model: STORMS, at: [0] }), 2 / 3);
});

it('takes a regime that is never left', () => {
  const model = {
    ...STORMS,
    switching: [
      [0, 0],
      [1, -1],
    ],
    regime: 1,
  };
  expectCovers(valueOf({ model }), 0.25 * Math.exp(-1.5));
});

it('gives the whole scale matrix, which starts from 1/premium', () => {
  const entry = (regime, column) =>
    valueOf({ quantity: 'scale', model: { ...STORMS, premium: [2, 4], regime }, column, at: [0] }).value;
  [entry(1, 1), entry(1, 2), entry(2, 1), entry(2, 2)].forEach((value, k) =>
    expect(value).toBeCloseTo([0.5, 0, 0, 0.25][k], 12),
  );
});

it('has the adjustment coefficient at which det F vanishes', () => {
  // F(−1/4) = [[−4/3, 1], [2, −3/2]].
  expectClose(solve({ quantity: 'roots', model: STORMS }).constants.R, 0.25);
});

describe('the dual model', PATIENCE, () => {
  const dividends = (gains, barrier, at) =>
    solve({ quantity: 'dividends', model: { premium: -0.6, gains }, discount: 0.05, barrier, at: [at] });

  it.each(['erlang(2, 2)', 'lognormal(-0.5, 1)'])(
    'is worth its drift for ever at the best barrier, for %s',
    (gains) => {
      const { barrier } = dividends(gains, 'optimal', 1).constants;
      expectClose(dividends(gains, barrier, barrier).values[0].value, 0.4 / 0.05, 1e-7);
    },
  );

  it('pays all at once if it makes a loss', () =>
    expect(dividends('exponential(2)', 'optimal', 3)).toMatchObject({
      constants: { barrier: 0 },
      values: [{ value: 3 }],
    }));
});

it.each([
  [
    {
      switching: [
        [-1, 2],
        [2, -2],
      ],
    },
    /^switching: .*sum/,
  ],
  [
    {
      switching: [
        [1, -1],
        [2, -2],
      ],
    },
    /^switching: .*negative/,
  ],
  [{ switching: [[-1, 1]] }, /^switching: .*square/],
  [{ rate: [1, 2, 3] }, /^rate: it has 3 entries, but there are 2 regimes/],
  [{ switching: undefined }, /^rate: .*needs switching/],
  [
    {
      switching: [
        [0, 0],
        [0, 0],
      ],
    },
    /^regime: /,
  ],
  [{ regime: 3 }, /^regime: /],
  [{ regime: [0.5, 0.6] }, /^regime: .*sum/],
  [
    {
      switchClaims: [
        ['exponential(1)', 0],
        [0, 0],
      ],
    },
    /^switchClaims: its diagonal/,
  ],
  [{ switching: ring(25, 1), rate: 1 }, /^switching: the limit is 24 regimes/, 'limit'],
])('refuses %j', (change, ...refusal) => expectRefusal(() => valueOf({ model: { ...STORMS, ...change } }), ...refusal));

it('simulates no regimes unasked, and has no best barrier if interest beats the discount', () => {
  const model = { ...STORMS, interest: 0.05 };
  expect(() => valueOf({ model, quantity: 'gerber-shiu', penalty: 'minimum', horizon: 2 })).toThrow(/can be simulated/);
  expect(() => valueOf({ model, quantity: 'dividends', barrier: 'optimal', discount: 0.04 })).toThrow(
    /no barrier is best/,
  );
});
