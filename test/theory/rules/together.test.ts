// Rules in combination, on each kind of model.
import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectCovers, expectRefusal } from '../../support.js';

const grace = 'exponential(2)';
const discount = 0.05;
const valueOf = (problem, u) => solve({ ...problem, at: [u] }).values[0];

describe('exponential claims of mean 1 at the premium 1.5', () => {
  const model = { premium: 1.5, claims: 'exponential(1)' };
  const rootsAt = (q) => [1, -1].map((sign) => (q - 0.5 + sign * Math.sqrt((0.5 - q) ** 2 + 6 * q)) / 3);
  /** Σ f(r) e^{rx}/κ'(r) over the two roots. */
  const overRoots = (f) => (x) =>
    rootsAt(discount).reduce((total, r) => total + (f(r) * Math.exp(r * x)) / (1.5 - (1 + r) ** -2), 0);
  const [W, Z, integralOfZ] = [0, 1, 2].map((n) => overRoots((r) => (n ? discount : 1) / r ** n));
  const [climb] = rootsAt(discount + 2);
  const [parisian, itsSlope] = [0, 1].map((n) => overRoots((r) => (2 * r ** n) / (climb - r)));

  it.each([
    ['injections', { barrier: 6 }, (u) => (Z(u) * Z(6)) / (discount * W(6)) - integralOfZ(u)],
    ['dividends', { barrier: 6, grace }, (u) => parisian(u) / itsSlope(6)],
    ['reach', { target: 6, grace }, (u) => parisian(u) / parisian(6)],
    ['reach', { target: 6, grace, tax: 0.2 }, (u) => (parisian(u) / parisian(6)) ** 1.25],
  ])('%s with %j', (quantity, options, truth) => {
    for (const method of ['exact', 'numeric'])
      for (const u of [0, 2])
        expectCovers(valueOf({ quantity, model, discount, method, ...options }, u), truth(u), 1e-12);
  });

  it('values a start below zero by the climb back', () => {
    const problem = { quantity: 'dividends', model, discount, barrier: 6, grace };
    expectCovers(valueOf(problem, -1), (Math.exp(-climb) * parisian(0)) / itsSlope(6), 1e-12);
  });

  it('finds the capital under tax', () => {
    const truth = -3 * Math.log(1.5 * (1 - 0.99 ** 0.75));
    expectCovers(valueOf({ quantity: 'capital', model, tax: 0.25 }, 0.01), truth, 1e-12);
  });
});

describe('exponential claims with interest, at half the rate of the claims', () => {
  // W' = (1 + x/2) e^{−x} and W(0) = 1 solve (1 + x/2) W' = W − W ∗ e^{−x}.
  const model = { premium: 1, interest: 0.5, claims: 'exponential(1)' };
  const slope = (x) => (1 + x / 2) * Math.exp(-x);
  const W = (x) => 2.5 - (1.5 + x / 2) * Math.exp(-x);

  it.each([
    ['reach', { target: 4 }, (u) => W(u) / W(4)],
    ['dividends', { barrier: 4 }, (u) => W(u) / slope(4)],
    ['ruin', { tax: 0.2 }, (u) => 1 - (W(u) / 2.5) ** 1.25],
    // The deficit has the mean 1, whatever came before.
    ['gerber-shiu', { tax: 0.2, penalty: 'deficit' }, (u) => 1 - (W(u) / 2.5) ** 1.25],
    ['gerber-shiu', { barrier: 4, penalty: 'deficit' }, () => 1],
    ['injections', {}, (u) => 2.5 - W(u)],
  ])('%s with %j', (quantity, options, truth) => {
    for (const u of [0, 2]) {
      const estimate = valueOf({ quantity, model, ...options }, u);
      expectCovers(estimate, truth(u), 1e-14);
      expect(estimate.error).toBeLessThan(1e-7 * truth(u));
    }
  });
});

it.each(
  [undefined, 0.5].flatMap((sigma) =>
    [
      ['gerber-shiu', { barrier: 6, penalty: 'deficit * surplus' }],
      ['gerber-shiu', { grace, penalty: '1 + deficit' }],
      ['dividends', { barrier: 3 }],
      ['dividends', { threshold: 4, dividendRate: 0.2, grace }],
      ['injections', { barrier: 6 }],
    ].map(([quantity, options]) => ({ quantity, options, sigma })),
  ),
)(
  'marches to the closed form of layers for $quantity with $options and sigma $sigma',
  ({ quantity, options, sigma }) => {
    const model = { premium: 'u <= 3 ? 1.8 : 1.5', claims: 'exponential(1)', sigma };
    const [exact, marched] = ['exact', 'numeric'].map((method) =>
      valueOf({ quantity, model, discount, method, ...options }, 2),
    );
    expectCovers(marched, exact.value, 1e-12);
    expect(marched.error).toBeLessThan(1e-6 * exact.value);
  },
);

it('finds the mean time of ruin under a threshold that is never passed', () => {
  // For Brownian motion with the drift 1 and the variance 2 under the barrier b, it is e^b − e^{b − u} − u.
  const model = { premium: 1, sigma: Math.SQRT2, claims: 'exponential(1)', rate: 0 };
  const problem = { quantity: 'gerber-shiu', model, penalty: 'time', barrier: 2, threshold: 5, dividendRate: 0.5 };
  const estimate = valueOf(problem, 1);
  expectCovers(estimate, Math.exp(2) - Math.E - 1, 1e-12);
  expect(estimate.error).toBeLessThan(1e-4);
});

it('gives the closed form of a stable process its target', () => {
  const result = solve({ quantity: 'reach', model: { exponent: 's^(3/2)' }, target: 4, at: [1] });
  expect(result.method).toBe('exact');
  expect(result.text).toBe('sqrt(u)/2');
  expectCovers(result.values[0], 0.5, 1e-15);
});

it('refuses injections under a barrier without a discount', () => {
  const model = { premium: 1.5, interest: 0.04, claims: 'exponential(1)' };
  expectRefusal(() => valueOf({ quantity: 'injections', model, barrier: 6 }, 1), /infinite/);
});

it('keeps the closed form of interest under a target and tax', () => {
  const model = { premium: 1, interest: 0.5, claims: 'exponential(1)' };
  expect(solve({ quantity: 'reach', model, target: 4, tax: 0.2 }).method).toBe('exact');
});

// From the differential equations of a mixture of 163 exponentials that is Pareto's law to 1e-14, by SciPy's DOP853.
it.each([
  ['gerber-shiu', { premium: 1.2, interest: 0.04 }, { barrier: 6, penalty: 'deficit' }, 1.0994500733766],
  ['injections', { premium: 1.5 }, { barrier: 6 }, 2.9450074003235],
  ['injections', { premium: 1.2, interest: 0.04 }, {}, 2.463287722114],
])('values %s on Pareto claims with %j and %j', (quantity, keys, options, truth) => {
  const model = { claims: 'pareto(3.5, 2.5)', ...keys };
  expectCovers(valueOf({ quantity, model, discount, ...options }, 0.5), truth, 1e-12);
});

describe('a threshold that is never met, which only a march serves,', () => {
  const unmet = { threshold: 1e9, dividendRate: 1e-12 };
  const expectSame = (problem, u) => {
    const [marched, other] = [valueOf({ ...problem, ...unmet }, u), valueOf(problem, u)];
    expect(Math.abs(marched.value - other.value)).toBeLessThanOrEqual(marched.error + other.error);
    expect(marched.error).toBeLessThan(1e-5 * other.value);
  };
  const model = { premium: 1.5, claims: 'erlang(2, 2)' };

  it.each([
    ["Loeffen, Czarna and Palmowski's formula", { quantity: 'ruin', model: { ...model, sigma: 0.5 }, grace: 0.7 }],
    ['the law of the time of a stop under tax', { quantity: 'ruin', model, tax: 0.2, horizon: 6 }],
    ['the same under a barrier', { quantity: 'ruin', model: { ...model, sigma: 0.5 }, barrier: 4, horizon: 6 }],
    [
      'a power of the time within a horizon',
      { quantity: 'gerber-shiu', model, penalty: 'time^2 * deficit', horizon: 6 },
    ],
    [
      'the second moment of the time on a heavy tail',
      { quantity: 'gerber-shiu', model: { premium: 1.5, claims: 'pareto(5, 4)' }, penalty: 'time^2' },
    ],
    ['the best barrier', { quantity: 'dividends', model, discount, barrier: 'optimal' }],
  ])('agrees with %s', (_, problem) => {
    if (problem.quantity !== 'dividends') return expectSame(problem, 2);
    // Dividends take no threshold beside a barrier, so a layer stands in for it.
    const layered = { ...problem, model: { ...model, premium: 'u < 1000 ? 1.5 : 1.4' } };
    expectCovers(valueOf(layered, 2), valueOf(problem, 2).value, 1e-12);
  });
});

describe('within a horizon', () => {
  it('Brownian motion leaves a strip as its eigenfunctions say', () => {
    const [b, u, T] = [3, 1, 2];
    let [reach, paid] = [u / b, 0];
    for (let n = 1; n < 60; n++) {
      const [k, half] = [n, n - 0.5].map((m) => (m * Math.PI) / b);
      reach += ((2 * (-1) ** n) / (n * Math.PI)) * Math.sin(k * u) * Math.exp((-k * k * T) / 2);
      paid += ((2 * (-1) ** n) / (b * half * half)) * Math.sin(half * u) * Math.exp((-half * half * T) / 2);
    }
    const model = { premium: 0, sigma: 1 };
    expectCovers(valueOf({ quantity: 'reach', model, target: b, horizon: T }, u), reach);
    expectCovers(valueOf({ quantity: 'dividends', model, barrier: b, horizon: T }, u), u + paid);
  });

  it('the injections into Brownian motion are its mean minimum', () => {
    const problem = { quantity: 'injections', model: { premium: 0, sigma: 2 }, horizon: 3 };
    expectCovers(valueOf(problem, 0), 2 * Math.sqrt(6 / Math.PI));
  });

  it('a target is not reached before the path without a claim gets there, and then with its chance', () => {
    const problem = { quantity: 'reach', model: { premium: 1.5, claims: 'lognormal(0, 1)' }, target: 6 };
    expect(valueOf({ ...problem, horizon: 3.99 }, 0).value).toBe(0);
    const estimate = valueOf({ ...problem, horizon: 4 }, 0);
    expectCovers(estimate, Math.exp(-4));
    expect(estimate.error).toBeLessThan(1e-3 * estimate.value);
  });

  it('there is no ruin before a fixed grace period has passed', () => {
    const model = { premium: 1.5, claims: 'exponential(1)' };
    expect(valueOf({ quantity: 'ruin', model, grace: 2, horizon: 2 }, 0).value).toBe(0);
  });

  it('no capital is enough where the barrier leaves too much ruin', () => {
    const problem = { quantity: 'capital', model: { premium: 1.5, claims: 'exponential(1)' }, barrier: 6, horizon: 5 };
    const { value } = valueOf(problem, 0.1);
    expectCovers(valueOf({ ...problem, quantity: 'ruin' }, value), 0.1, 1e-5);
    expectRefusal(() => valueOf(problem, 0.001), /no capital/);
  });
});
