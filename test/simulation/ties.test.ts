import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { expectCovers } from '../support.js';

/** Each period earns 1 and pays 0 or 2, in a unit of money and one of time. */
function walk(money, time, question) {
  const [amount, duration] = [money, time].map((unit) => (x) => Number((x * unit).toPrecision(12)));
  const model = {
    premium: `${money}/${time}`,
    wait: `constant(${time})`,
    claims: `discrete([0, ${amount(2)}], [0.6, 0.4])`,
  };
  const problem = { quantity: 'ruin', model, horizon: duration(7), method: 'simulate', paths: 5000, at: [amount(1)] };
  return solve({ ...problem, ...question(amount, duration) }).values[0];
}

it.each([
  ['ruin', () => ({})],
  ['a penalty with a threshold', (amount) => ({ quantity: 'gerber-shiu', penalty: `deficit >= ${amount(1)}` })],
  ['a barrier', (amount) => ({ barrier: amount(3) })],
  ['a drawdown', (amount) => ({ drawdown: `maximum - ${amount(3)}` })],
  ['a grace period', (_, duration) => ({ grace: duration(1) })],
])('the same paths give the same %s in any unit', (_, question) => {
  const { value } = walk(1, 1, question);
  expect(value).toBeGreaterThan(0.05);
  for (const [money, time] of [
    [0.1, 0.1],
    [0.3, 0.7],
    [0.07, 1.1],
  ])
    expect(walk(money, time, question).value).toBeCloseTo(value, 12);
});

it('counts the claim at the horizon, and not a surplus of zero', () => {
  // The first passage by two steps down comes at the step 2, 4 or 6, on 1, 2 and 5 paths.
  expectCovers(
    walk(0.3, 0.1, (_, duration) => ({ horizon: duration(6) })),
    0.16 * (1 + 2 * 0.24 + 5 * 0.24 ** 2),
  );
});
