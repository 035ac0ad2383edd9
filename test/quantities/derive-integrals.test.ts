import { expect, it } from 'vitest';
import { derive, riskModel } from '../../src/index.js';
import { expectCovers, expectRefusal } from '../support.js';

const LIGHT = riskModel({ premium: 1.5, claims: 'exponential(1)' });
/** ψ falls like u^{−2.5}, and W tends to 1/2. */
const HEAVY = riskModel({ premium: 3, claims: 'pareto(3.5, 2.5)' });

it.each(
  [
    [LIGHT, 'integral(1/(y - 1), y, 0, 3)', /diverges at 1/],
    [LIGHT, 'integral(1/(y^2 - 2 y + 1), y, 0, 3)', /diverges at 1/],
    [LIGHT, 'integral(1 + 1e-9/y, y, 0, 1)', /diverges at 0/],
    [LIGHT, 'integral(1/sin(y), y, 1, 4)', /diverges at 3.14159/],
    [LIGHT, 'integral(1/(psi(y) - 0.3), y, 0, 5)', /diverges at 2.39552/],
    [LIGHT, 'integral(1/(y * abs(log(y))), y, 0, 1/2)', /does not settle/],
    [LIGHT, 'integral(sin(y)/y, y, 0, Inf)', /does not settle/],
    [HEAVY, 'integral(psi(y) * y^1.5, y, 0, Inf)', /infinite/],
    [HEAVY, 'integral(phi(y, 0.1) * y^2.5, y, 0, Inf)', /infinite/],
    [HEAVY, "integral(W'(y) * y^2.6, y, 0, Inf)", /infinite/],
    [HEAVY, 'integral(W(y, 0.1) * exp(-0.04 y), y, 0, Inf)', /infinite/],
    [HEAVY, 'integral((1 - 2 W(y)) * exp(y/1000), y, 0, Inf)', /does not settle/],
    [LIGHT, 'log(-1)', /not a real number/],
    [LIGHT, 'integral(log(y - 5), y, 0, 10)', /not a real number/],
    [LIGHT, 'integral(y, y, 0, sqrt(u - 5))', /not a real number/],
    [LIGHT, 'psi(sqrt(u - 5))', /not real/],
    [LIGHT, 'max(sqrt(u - 5), 0)', /not real/],
  ].map(([model, formula, cause]) => ({ model, formula, cause })),
)('refuses $formula', ({ model, formula, cause }) => {
  expectRefusal(() => derive(model, formula).at(1), cause);
});

it.each(
  [
    [LIGHT, 'integral(exp(-(y - 1e6)^2), y, 0, Inf)', Math.sqrt(Math.PI)],
    [LIGHT, 'integral(erf(100 * (y - 50)) - erf(100 * (y - 50.1)), y, 0, 1000)', 0.2],
    [LIGHT, 'integral(1/sqrt(abs(y - 1)), y, 0, 3)', 2 + 2 * Math.SQRT2],
    [LIGHT, 'integral(1/(exp(y) + exp(-y))^2, y, 0, Inf)', 1 / 4],
    [LIGHT, 'integral(1/(1 + exp(10 * (y - 2))), y, 0, Inf)', Math.log1p(Math.exp(20)) / 10],
    [LIGHT, 'integral(y^(-0.95), y, 0, 1)', 20],
    [LIGHT, 'sqrt(u - 5)^2', -4],
    // The integral of ψ is the mean lowest point, λ E X²/(2κ'(0)).
    [HEAVY, 'integral(1 - 2 W(y), y, 0, Inf)', 5 / 6],
    [HEAVY, 'integral(psi(1000 * abs(y - 50)), y, -1e6, 1e6)', 5 / 3000],
  ].map(([model, formula, truth]) => ({ model, formula, truth })),
)('finds $formula', ({ model, formula, truth }) => {
  const estimate = derive(model, formula).estimate(1);
  expectCovers(estimate, truth, 1e-12);
  expect(estimate.error).toBeLessThan(1e-4 * Math.abs(truth));
});
