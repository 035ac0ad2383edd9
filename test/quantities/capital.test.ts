import { describe, expect, it } from 'vitest';
import { requiredCapital, riskModel, ruinProbability } from '../../src/index.js';
import { expectClose, expectRefusal, PERTURBED, SYMBOLIC } from '../support.js';

describe('the capital', () => {
  it('has a closed form, or any number of digits', () => {
    const capital = requiredCapital(riskModel(SYMBOLIC)).where({ c: 1, lambda: 3, beta: 5 });
    expectClose(capital.at(0.01), Math.log(60) / 2);
    expect(capital.at(0.7)).toBe(0);
    expectRefusal(() => capital.at(0), /probability/);
    const { decimal } = requiredCapital(riskModel(PERTURBED), { digits: 20 }).estimate(0.05);
    expect(decimal).toBe('5.9951123531731064644');
  });
});

it.each([
  ['a subordinator', { loading: 0.2, claims: 'gammaProcess(1, 1)' }],
  ['regimes', { loading: 0.2, switching: '[[-1, 1], [2, -2]]', rate: [0.5, 3], claims: 'exponential(1)' }],
])('the capital within a horizon meets its target for %s', (_, spec) => {
  const model = riskModel(spec);
  const capital = requiredCapital(model, { horizon: 2 }).at(0.01);
  expectClose(ruinProbability(model, { horizon: 2 }).at(capital), 0.01, 1e-5);
});

it('the capital under a barrier within a horizon meets its target, or is refused', () => {
  const [model, rules] = [riskModel({ loading: 0.2, claims: 'exponential(1)' }), { barrier: 8, horizon: 3 }];
  const capital = requiredCapital(model, rules);
  expectClose(ruinProbability(model, rules).at(capital.at(0.1)), 0.1, 1e-5);
  expectRefusal(() => capital.at(1e-6), /no capital makes ruin that unlikely/);
});
