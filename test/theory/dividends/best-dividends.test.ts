// Bands, a cost of injections, and what is said of the best barrier.
import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { drawsFrom } from '../../accuracy/exact-cases.js';
import { PATIENCE } from '../../fuzz/run.js';
import { evaluateText, expectClose, expectCovers, expectRefusal } from '../../support.js';

const AZCUE_MULER = { premium: 21.4, rate: 10, claims: 'erlang(2, 1)' };
const dividends = (options, model = AZCUE_MULER) =>
  solve({ quantity: 'dividends', model, discount: 0.1, at: [15], ...options });

describe('the best bands', PATIENCE, () => {
  it.each(['auto', 'numeric'])('are those of Azcue and Muler, by the method %s', (method) => {
    const { constants, values, notes } = dividends({ bands: 'optimal', method });
    expect([constants.b1, constants.a2.toFixed(3), constants.b2.toFixed(2)]).toEqual([0, '1.803', '10.22']);
    expect(values[0].value.toFixed(3)).toBe('17.456');
    expect(notes.join()).toMatch(/No other way/);
  });

  it('beat their neighbours, with a Brownian part', () => {
    const model = { ...AZCUE_MULER, sigma: 1.4 };
    const { constants, values } = dividends({ bands: 'optimal' }, model);
    const levels = [constants.b1, constants.a2, constants.b2];
    for (const k of [0, 1, 2])
      for (const factor of [0.95, 1.05])
        expect(dividends({ bands: levels.with(k, levels[k] * factor) }, model).values[0].value).toBeLessThan(
          values[0].value,
        );
  });
});

describe('given bands', PATIENCE, () => {
  it('pay what paths pay', () => {
    const [{ even }, paths, totals] = [drawsFrom(5), 20_000, [0, 0]];
    for (let n = 0; n < paths; n++) {
      // The discount ends a path at an exponential time.
      let [u, left, paid] = [2.5, -10 * Math.log(even(0, 1)), 0];
      while (u >= 0 && left > 0) {
        const [top, wait] = [u < 2 ? 1 : 4, Math.min(left, -Math.log(even(0, 1)))];
        paid += Math.max(0, u + 1.5 * wait - top);
        [u, left] = [Math.min(top, u + 1.5 * wait) - even(0, 2), left - wait];
      }
      [totals[0], totals[1]] = [totals[0] + paid / paths, totals[1] + paid ** 2 / paths];
    }
    const [{ value }] = dividends({ bands: [1, 2, 4], at: [2.5] }, { premium: 1.5, claims: 'uniform(0, 2)' }).values;
    expect(Math.abs(value - totals[0])).toBeLessThan(3.3 * Math.sqrt((totals[1] - totals[0] ** 2) / paths));
  });

  it('have a formula in their symbols', () => {
    const model = { premium: 'c', claims: 'exponential(1)' };
    const result = dividends({ bands: '[0, a, b]', at: undefined }, model);
    const [numeric] = dividends({ bands: [0, 1, 4], method: 'numeric', at: [2] }, { ...model, premium: 1.5 }).values;
    expectCovers(numeric, evaluateText(result, { c: 1.5, a: 1, b: 4 }, 2), 1e-13);
  });

  it.each([
    [[0, 5, 3], /^bands: .*increasing order, but 3 follows 5/],
    [[0, 5], /^bands: .*odd/],
    ['[-1]', /^bands: .*negative/],
  ])('are refused as %j', (bands, pattern) => expectRefusal(() => dividends({ bands }), pattern));
});

describe('the note on what is optimal', PATIENCE, () => {
  it('says from where bands beat the barrier', () => {
    const { constants, notes } = dividends({ barrier: 'optimal' });
    expect(constants.barrier).toBe(0);
    expect(notes.join()).toMatch(/best only up to the surplus 1\.8\. .*optimal bands/);
  });

  // Their densities are completely monotone (Loeffen).
  it.each(['exponential(1)', 'pareto(3, 2)'])('finds nothing better for %s', (claims) =>
    expect(dividends({ barrier: 'optimal' }, { premium: 2, claims }).notes.join()).toMatch(/No other way/),
  );

  it('says where it is better to pay nothing above a threshold', () => {
    const best = dividends({ threshold: 'optimal', dividendRate: 20 });
    expect(best.notes.join()).toMatch(/better still to pay nothing between/);
    expect(dividends({ threshold: 10, dividendRate: 20 }).values[0].value).toBeGreaterThan(best.values[0].value);
  });
});

describe('a cost of injections', PATIENCE, () => {
  const model = { premium: 1.5, claims: 'erlang(2, 2)', sigma: 0.5 };

  it('gives the formula of Avram, Palmowski and Pistorius', () => {
    const formula = "Z(u) * (1 - 1.5 * Z(3)) / (0.1 * W(3)) + 1.5 * (integral(Z(y), y, 0, u) + kappa'(0) / 0.1)";
    const [truth] = solve({ quantity: 'derive', model, formula, discount: 0.1, at: [1] }).values;
    expectClose(dividends({ barrier: 3, injectionCost: 1.5, at: [1] }, model).values[0].value, truth.value);
  });

  it('has the best barrier at which their condition holds', () => {
    const { barrier } = dividends({ barrier: 'optimal', injectionCost: 1.5 }, model).constants;
    const formula = "(1.5 * Z(u) - 1) * W'(u) / (1.5 * 0.1 * W(u)^2)";
    expectClose(solve({ quantity: 'derive', model, formula, discount: 0.1, at: [barrier] }).values[0].value, 1, 1e-8);
  });

  it('counts within a horizon that ends before the barrier can be reached', () => {
    const asked = { model: { ...model, sigma: 0 }, horizon: 1, discount: 0.1, at: [1] };
    const [injected] = solve({ quantity: 'injections', ...asked }).values;
    expectClose(dividends({ ...asked, barrier: 5, injectionCost: 1.5 }).values[0].value, -1.5 * injected.value, 1e-6);
  });

  it('is 1 or more', () =>
    expectRefusal(() => dividends({ barrier: 3, injectionCost: 0.05 }), /^injectionCost: it must be at least 1/));
});

it('still says that bands are better where finding the next one takes too long', () => {
  const model = { premium: 1.38, claims: 'constant(1)' };
  const { notes } = solve({ quantity: 'dividends', model, barrier: 'optimal', discount: 0.0854 });
  expect(notes.join()).toMatch(/and perhaps below, bands are better/);
});
