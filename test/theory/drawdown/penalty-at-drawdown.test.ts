import { describe, expect, it } from 'vitest';
import { dividends, gerberShiu, reachProbability, riskModel, ruinProbability, solve } from '../../../src/index.js';
import {
  evaluateText,
  expectClose,
  expectCovers,
  expectRefusal,
  PERTURBED,
  strictLatex,
  SYMBOLIC,
} from '../../support.js';

const discount = 0.1;
const drawdown = '0.5 * maximum - 0.5';

describe('short forms', () => {
  const where = { c: 1.5, lambda: 1, beta: 2, q: 0.25 };
  it.each([
    [{ quantity: 'ruin', drawdown: 'q * maximum - 1' }, 1],
    [{ quantity: 'ruin', tax: 'q' }, 1],
    [{ quantity: 'gerber-shiu', discount: 'q', drawdown: 'maximum - 2', penalty: 'deficit' }, 1],
    [{ quantity: 'gerber-shiu', discount: 'q', barrier: 3 }, 1],
    [{ quantity: 'reach', discount: 'q', target: 4, drawdown }, 1],
    [{ quantity: 'dividends', discount: 'q/10', barrier: 'optimal' }, 0.5],
    [{ quantity: 'density', of: 'maximum', start: 1, discount: 'q', drawdown }, 2],
  ])('keep their symbols, and say what is computed: %o', (options, point) => {
    const problem = { model: SYMBOLIC, where, at: [point], ...options };
    const result = solve(problem);
    expect(result.method).toBe('exact');
    expectClose(evaluateText({ ...result, constants: {} }, where, point), result.values[0].value, 1e-9);
    expectCovers(solve({ ...problem, method: 'numeric' }).values[0], result.values[0].value, 1e-12);
    strictLatex(result.latex);
  });

  it('meet the general integral, far out too', () => {
    const model = riskModel(PERTURBED);
    // A modulus hides that the level is linear.
    for (const u of [1, 1000]) {
      const estimate = ruinProbability(model, { drawdown: '0.5 * abs(maximum) - 0.5' }).estimate(u);
      expectCovers(estimate, ruinProbability(model, { drawdown }).at(u), 1e-12);
      expect(estimate.error).toBeLessThan(1e-8 * estimate.value);
    }
    const [general, short] = ['abs(maximum) - 2', 'maximum - 2'].map((level) =>
      reachProbability(model, { discount, target: 9, drawdown: level }),
    );
    expectCovers(general.estimate(1), short.at(1), 1e-12);
  });

  it('count the cut-off under a heavy tail', () => {
    const model = riskModel({ loading: 0.2, claims: 'pareto(1.8, 1)' });
    expectCovers(
      ruinProbability(model, { tax: 'min(0.2, 1 + maximum)' }).estimate(5),
      ruinProbability(model, { tax: 0.2 }).at(5),
      1e-10,
    );
  });

  it.each(['gamma(0.4, 0.5)', 'gamma(1.1, 0.5)'])(
    'keep their accuracy under a floor, though %s is not smooth at 0',
    (claims) => {
      const stopped = (options) =>
        gerberShiu(riskModel({ loading: 0.4, claims }), { discount: 0.1, drawdown: 'maximum - 2', ...options });
      const { value, error } = stopped({ floor: 1e-12 }).estimate(1.3);
      expectClose(value, stopped({}).at(1.3), 1e-9);
      expect(error).toBeLessThan(1e-6);
    },
  );

  it('do not overflow', () => {
    const model = riskModel({ loading: 0.3, claims: 'gamma(2.5, 2)' });
    expectClose(
      dividends(model, { discount: 2, barrier: 1000 }).at(1000),
      dividends(model, { discount: 2, barrier: 50 }).at(50),
      1e-7,
    );
  });
});

describe('refusals', () => {
  const model = riskModel(PERTURBED);
  it.each([
    [{ drawdown: 'maximum' }, /drawdown: the level reaches the maximum/],
    [{ drawdown: 'maximum^2 / 100' }, /drawdown: the level reaches the maximum at the maximum 1\d\d/],
    [{ drawdown: '0.5 * maximum + 2' }, /drawdown level lies above/],
    [{ drawdown, floor: '0.6 * maximum' }, /floor: .*below the maximum/],
    [{ tax: 1 }, /tax: .*below 1/],
    [{ tax: 'maximum / 10' }, /tax: .*below 1, but is/],
    [{ tax: 0.1, barrier: 2 }, /a barrier has no meaning with tax/],
    [{ barrier: -1 }, /barrier: it must not be negative/],
  ])('%o', (options, pattern) => expectRefusal(() => gerberShiu(model, { discount, ...options }).at(1), pattern));

  it('a model with gains', () => {
    expectRefusal(
      () =>
        ruinProbability(riskModel({ claims: 'exponential(2)', gains: 'exponential(1)' }), { drawdown: 'maximum - 2' }),
      /gains/,
      'unsupported',
    );
  });
});

describe('on claims with many atoms', () => {
  const amounts = Array.from({ length: 120 }, (_, k) => ((k + 0.5) / 120) ** -0.4);
  const model = riskModel({ loading: 0.2, claims: `discrete([${amounts}], [${amounts.map(() => '1/120')}])` });

  it('a penalty at a linear level keeps its accuracy', () => {
    const options = { discount: 0.1, penalty: 'deficit', drawdown: 'maximum / 2 - 1' };
    const { value, error } = gerberShiu(model, options).estimate(2);
    expect(error).toBeLessThan(1e-4 * value);
    expectCovers(gerberShiu(model, { ...options, method: 'simulate', paths: 1e6 }).estimate(2), value);
  });
});
