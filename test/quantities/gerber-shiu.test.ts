import { describe, expect, it } from 'vitest';
import { asymptotic, gerberShiu, riskModel, solve } from '../../src/index.js';
import {
  evaluateText,
  expectClose,
  expectCovers,
  expectRefusal,
  math,
  MIXTURE,
  simpson,
  strictLatex,
  SYMBOLIC,
} from '../support.js';

describe('the Gerber–Shiu function', () => {
  // From u = 0, the discounted density of surplus and deficit is (λ/c) e^{−ρv} p(v + z); here ρ = 1/2.
  const model = riskModel({ premium: 2, rate: 1, claims: 'erlang(2, 2)' });
  const discount = 2 * 0.5 + (2 / 2.5) ** 2 - 1;
  it.each([
    ['deficit^2 * surplus', (z, v) => z * z * v],
    ['cos(deficit - 2 surplus) + 1', (z, v) => Math.cos(z - 2 * v) + 1],
    ['max(deficit - 1, 0)', (z) => Math.max(z - 1, 0)],
    ['log(1 + deficit)', (z) => Math.log(1 + z)],
    ['abs(deficit - 2) * exp(deficit / 2)', (z) => Math.abs(z - 2) * Math.exp(z / 2)],
  ])('has the classical value at zero for %s', (penalty, w) => {
    const truth = simpson(
      (v) => simpson((z) => w(z, v) * 2 * (v + z) * Math.exp(-2 * (v + z) - v / 2), 0, 20, 1000),
      0,
      16,
      800,
    );
    const result = solve({
      quantity: 'gerber-shiu',
      model: { premium: 2, claims: 'erlang(2, 2)' },
      discount: '16/25',
      penalty,
      at: [0],
    });
    expectClose(discount, 16 / 25);
    expectClose(result.values[0].value, truth, 1e-6);
    expectClose(evaluateText(result, {}, 0), truth, 1e-6);
    strictLatex(result.latex);
  });

  it('has a double pole where the penalty meets a root', () => {
    const phi = gerberShiu(riskModel(MIXTURE), { penalty: 'exp(2 surplus)' });
    expect(phi.text).toMatch(/u\)\*exp\(-u\)/);
    expectClose(phi.at(1), gerberShiu(riskModel(MIXTURE), { penalty: 'exp((2 + 1e-14) surplus)' }).at(1));
    expectRefusal(() => asymptotic(riskModel(MIXTURE), { penalty: 'exp(2 surplus)' }), /not simple/, 'unsupported');
  });

  it('keeps a symbolic retention', () => {
    const phi = gerberShiu(riskModel(SYMBOLIC), { penalty: 'deficit > d' });
    expectClose(phi.toMathjs(math).evaluate({ u: 1, c: 1, lambda: 3, beta: 5, d: 0.2 }), 0.6 * Math.exp(-3));
  });

  it.each(['exp(2 deficit)', 'exp(3 surplus)', 'exp(deficit^2)', '1/deficit'])('refuses the infinite %s', (penalty) => {
    expectRefusal(() => gerberShiu(model, { penalty }), /penalty: its expectation is infinite/);
  });

  it.each([
    ['exponential(1)', 'exp(deficit^2 / 1e5)'],
    ['weibull(0.7, 1)', 'sqrt(deficit) * exp(deficit / 1000)'],
    ['gamma(2.5, 1)', 'exp(surplus^2 / 1e5)'],
  ])('refuses for %s the infinite %s, which starts slowly', (claims, penalty) => {
    const slow = () => gerberShiu(riskModel({ loading: 0.3, claims }), { discount: 0.1, penalty }).at(1);
    expectRefusal(slow, /penalty: its expectation is infinite/);
  });

  it('lets the discount tame a penalty that outgrows a heavy tail', () => {
    const heavy = riskModel({ loading: 0.3, claims: 'pareto(4, 3)' });
    const [byQuadrature, byAlgebra] = ['abs(surplus)', 'surplus'].map((factor) =>
      gerberShiu(heavy, { discount: 0.1, penalty: `${factor} * exp(surplus / 100)` }).at(1),
    );
    expectClose(byQuadrature, byAlgebra, 1e-9);
  });

  it.each(['weibull(0.7, 1)', 'lognormal(0, 0.2)', 'pareto(3, 2)'])('splits ruin by the deficit for %s', (claims) => {
    const heavy = riskModel({ loading: 0.3, claims });
    const [above, below] = ['deficit > 1/2', 'deficit <= 1/2'].map((penalty) => gerberShiu(heavy, { penalty }).at(0));
    expectClose(above + below, 1 / 1.3, 1e-9);
  });
});

it('sums a penalty on the records at a loading of 1%', () => {
  // Each of the 100 later records steps down by an exponential length.
  const phi = gerberShiu(riskModel({ loading: 0.01, claims: 'exponential(1)' }), {
    penalty: 0,
    after: 'min(depth - previous, 1)',
  });
  expectCovers(phi.estimate(5), (Math.exp(-5 / 101) / 1.01) * 100 * (1 - Math.exp(-1)));
  expect(phi.estimate(5).error).toBeLessThan(1e-6);
});
