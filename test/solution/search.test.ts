import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { expectClose, expectCovers, expectRefusal, math, run } from '../support.js';

const SHARED = { loading: 0.1, claims: 'exponential(1)', share: 'a', reinsurerLoading: 0.2 };

it('prints only the digits that are known at a place that was found', () => {
  const model = { loading: 'theta', claims: 'exponential(1)' };
  const search = { find: 'theta', equals: 0.01, between: [0.1, 2] };
  const [estimate] = solve({ quantity: 'ruin', model, ...search, digits: 30, at: [10] }).values;
  expect(estimate.decimal).toMatch(/^0\.010{10,15}$/);
  expectCovers(estimate, 0.01, 0);
});

it('prints the best share to the digits that are known', () => {
  // R = 1/a − 1/(1.2 a − 0.1) is greatest where 1.2 a − 0.1 = √1.2 a.
  const flags = '--loading 0.1 --claims exponential(1) --share a --reinsurer-loading 0.2 --maximize a --between 0.1,1';
  const [, printed] = /^a +([\d.]+)/m.exec(run(['roots', ...flags.split(' '), '--tolerance', '1e-13']).stdout);
  expect(printed.length).toBeGreaterThan(6);
  expect(Math.abs(printed - 0.1 / (1.2 - Math.sqrt(1.2)))).toBeLessThan(10 ** (2 - printed.length));
});

it.each([
  ['roots', 0, []],
  ['ruin', 1, [3]],
])('finds the break-even share, where %s stops being %d', (quantity, equals, at) => {
  const { constants, notes } = solve({
    quantity,
    model: SHARED,
    find: 'a',
    equals,
    between: [0.12, 1],
    ...(at.length && { at }),
  });
  expectClose(constants.a, 0.5, 1e-9);
  expect(notes.join()).toMatch(/also meets the target for values of a below/);
});

it('gives digits of a numeric result, up to twelve', () => {
  const problem = { quantity: 'ruin', model: { loading: 0.2, claims: 'weibull(1.000000000001, 1)' }, at: [6] };
  expect(solve({ ...problem, digits: 6 }).values[0].decimal).toBe(math.format(Math.exp(-1) / 1.2, 6));
  expectRefusal(() => solve({ ...problem, digits: 13 }), /more than 12 digits/, 'unsupported');
});
