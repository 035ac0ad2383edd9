// Seeded questions in discrete time: the estimates against sums by hand, proven bounds and simulation.
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { PATIENCE, runs } from '../fuzz/run.js';
import { expectCovers } from '../support.js';
import { drawsFrom } from './exact-cases.js';

const cases = (count, make) => {
  const { numRuns, seed = 7 } = runs(count);
  const draw = drawsFrom(seed);
  return draw.list(numRuns, () => make(draw));
};
const valueOf = (problem) => solve(problem).values[0];

/** A law of counts as it is typed, and its masses by their recursion. */
function countsBy({ oneOf, whole }) {
  const [size, prob] = [whole(1, 6), oneOf(0.3, 0.5, 0.8)];
  const [text, first, ratio] = oneOf(
    [`poisson(${size})`, Math.exp(-size), (n) => size / n],
    [`negativeBinomial(${size / 2}, ${prob})`, prob ** (size / 2), (n) => ((1 - prob) * (n - 1 + size / 2)) / n],
    [`binomial(${size}, ${prob})`, (1 - prob) ** size, (n) => (prob * Math.max(0, size - n + 1)) / n / (1 - prob)],
  );
  const masses = [first];
  for (let n = 1; n < 140; n++) masses.push(masses[n - 1] * ratio(n));
  return { text, masses, mean: masses.reduce((sum, mass, n) => sum + n * mass, 0) };
}

/** The law of the total of whole sizes, by repeated convolution. */
function totalOf(masses, sizes, probs) {
  const total = new Array(masses.length * Math.max(...sizes)).fill(0);
  masses.reduce(
    (power, mass) => {
      const next = new Array(power.length + Math.max(...sizes)).fill(0);
      power.forEach((chance, k) => {
        total[k] += mass * chance;
        sizes.forEach((size, j) => (next[k + size] += chance * probs[j]));
      });
      return next;
    },
    [1],
  );
  return total;
}

/** What is paid within so many periods, by following every surplus. */
function paidByHand(total, { u, premium, growth, periods, paid }) {
  let [states, value] = [new Map([[u, 1]]), 0];
  for (let n = 1; n <= periods; n++) {
    const next = new Map();
    for (const [surplus, chance] of states)
      total.forEach((mass, size) => {
        const after = Number(((surplus + premium) * growth - size).toFixed(9));
        if (after < 0) value += chance * mass * paid(-after, n);
        else if (chance * mass > 1e-17) next.set(after, (next.get(after) ?? 0) + chance * mass);
      });
    states = next;
  }
  return value;
}

describe('whole claim sizes', PATIENCE, () => {
  const drawn = cases(40, (draw) => {
    const { oneOf, whole } = draw;
    const [counts, sizes, unit] = [countsBy(draw), [whole(1, 2), whole(3, 5)], oneOf(1, 0.1, 0.03, 1000)];
    const premium = Math.ceil(counts.mean * 3) + oneOf(0, 0, 0.5, 0.123456789);
    const [interest, u] = [oneOf(0, 0, 0, 0.05), oneOf(0, 1, 4, 2.7)];
    const [penalty, paid] = oneOf(
      ['1', () => 1],
      [`deficit/${unit}`, (z) => z],
      [`deficit >= 2 * ${unit}`, (z) => Number(z >= 2)],
      ['time', (_, n) => n],
    );
    const periods = interest ? whole(1, 3) : whole(1, 8);
    const claims = `discrete([${sizes.map((size) => `${size} * ${unit}`)}], [0.6, 0.4])`;
    const model = { premium: `${premium} * ${unit}`, counts: counts.text, claims, interest };
    const problem = {
      quantity: 'gerber-shiu',
      model,
      penalty,
      discount: 0.02,
      horizon: periods,
      at: [Number((u * unit).toPrecision(12))],
    };
    const discounted = (z, n) => Math.exp(-0.02 * n) * paid(z, n);
    const truth = () =>
      paidByHand(totalOf(counts.masses, sizes, [0.6, 0.4]), {
        u,
        premium,
        growth: Math.exp(interest),
        periods,
        paid: discounted,
      });
    return [problem, truth];
  });

  it.each(drawn)('give the sum by hand for %j', (problem, truth) => {
    const value = valueOf(problem);
    expectCovers(value, truth(), 1e-8);
    expect(value.error).toBeLessThanOrEqual(1e-4 * value.value + 1e-8);
  });
});

const claimsBy = ({ oneOf }) =>
  oneOf(
    'lognormal(0, 1)',
    'gamma(0.5, 0.5)',
    'pareto(3.5, 2.5)',
    'limit(exponential(1), 1)',
    'uniform(0.5, 2)',
    'gamma(200, 200)',
    'limit(excess(pareto(2, 3), 1), 4)',
  );

describe('any claims', PATIENCE, () => {
  const questions = cases(16, (draw) => {
    const { oneOf, whole } = draw;
    const counts = countsBy(draw);
    const arrivals = oneOf({ counts: counts.text }, { counts: counts.text }, { rate: whole(1, 20) });
    const claims = claimsBy(draw);
    const model = oneOf(
      { claims, ...arrivals },
      { claims, ...arrivals, retention: 1.5, cover: 2, reinsurerLoading: 0.3 },
      { counts: 'constant(1)', claims: `${oneOf('limit', 'excess')}(compound(${counts.text}, ${claims}), 3)` },
    );
    return {
      quantity: 'ruin',
      model: {
        ...model,
        ...oneOf({ loading: 0.2 }, { premium: Math.ceil(model.rate ?? counts.mean) }),
        ...oneOf({}, {}, { interest: 0.04 }),
      },
      ...(model.rate && { every: oneOf(0.5, 1) }),
      horizon: whole(1, 6),
      at: [oneOf(0, 1, 2.5)],
    };
  });

  it.each(questions)('lie within the proven bounds, and agree with a simulation, for %j', (problem) => {
    const estimate = valueOf(problem);
    for (const other of [
      { method: 'bounds', tolerance: 0.01 },
      { method: 'simulate', paths: 20_000 },
    ]) {
      const { value, error } = valueOf({ ...problem, ...other });
      expect(Math.abs(estimate.value - value), other.method).toBeLessThanOrEqual(error + estimate.error);
    }
    expect(estimate.error).toBeLessThanOrEqual(2e-3 * estimate.value + 1e-8);
  });

  it.each(
    cases(20, (draw) => [
      draw.spread(0.3, 300),
      claimsBy(draw),
      draw.oneOf('survival', 'stopLoss'),
      draw.oneOf(0.5, 1, 1.3),
    ]),
  )('have the total of the transform for the rate %f and %s', (rate, claims, kind, share) => {
    const at = [Math.ceil(rate * share)];
    const [onLattices, inverted] = [{ counts: `poisson(${rate})` }, { rate }].map((arrivals) =>
      valueOf({ quantity: 'aggregate', model: { ...arrivals, claims }, kind, at }),
    );
    expect(Math.abs(onLattices.value - inverted.value)).toBeLessThanOrEqual(onLattices.error + inverted.error);
    expect(onLattices.error).toBeLessThanOrEqual(1e-3 * inverted.value + 1e-7);
  });

  it.each(
    cases(10, ({ oneOf, whole }) => [
      whole(1, 4),
      oneOf(0.05, 0.2, 1),
      oneOf(0, 0.1),
      oneOf('1', 'deficit', 'deficit > 0.7'),
      oneOf(0, 3),
    ]),
  )(
    'have the value of the Cauchy system without a horizon, for %i phases and the loading %f',
    (shape, loading, discount, penalty, u) => {
      const problem = { quantity: 'gerber-shiu', penalty, discount, at: [u] };
      const onLattices = valueOf({
        ...problem,
        model: { loading, counts: `constant(${shape})`, claims: 'exponential(1)' },
        method: 'numeric',
      });
      expectCovers(
        onLattices,
        valueOf({ ...problem, model: { loading, wait: 'constant(1)', claims: `erlang(${shape}, 1)` } }).value,
        1e-10,
      );
      expect(onLattices.error).toBeLessThanOrEqual(1e-4 * onLattices.value);
    },
  );

  it.each(
    cases(10, (draw) => ({
      quantity: 'ruin',
      model: { loading: draw.oneOf(0.1, 0.5), claims: claimsBy(draw) },
      ...draw.oneOf({}, { horizon: 3 }),
      at: [draw.oneOf(0, 1, 4)],
    })),
  )('lie within the proven bounds in continuous time, for %j', (problem) => {
    const [estimate, bounds] = [valueOf(problem), valueOf({ ...problem, method: 'bounds', tolerance: 0.02 })];
    expect(Math.abs(estimate.value - bounds.value)).toBeLessThanOrEqual(bounds.error + estimate.error);
    expect(bounds.error).toBeLessThanOrEqual(0.02 * bounds.value);
  });
});
