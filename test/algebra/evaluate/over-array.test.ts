import { expect, it } from 'vitest';
import { Precisions } from '../../../src/algebra/evaluate/evaluator.js';
import { compileOverArray } from '../../../src/algebra/evaluate/over-array.js';
import { call, exp, number, power, product, sum, symbol } from '../../../src/algebra/expr/expr.js';
import { ApproxArray } from '../../../src/numeric/approx-array.js';
import { Approx } from '../../../src/numeric/disc.js';
import { math } from '../../support.js';

const s = symbol('s');
const points = [
  [1e-9, 0],
  [0.5, 3],
  [2, -40],
];

it.each([
  ['exp(-2.5 * log(1 + s))', exp(product(number(-2.5), call('log1p', s)))],
  ['3 + s * (exp(s) - 1)', sum(number(3), product(s, call('expm1', s)))],
  ['(1 + s)^(-1.5) + sin(s)', sum(power(sum(number(1), s), number(-1.5)), call('sin', s))],
])('evaluates %s at many points as mathjs does', (text, expr) => {
  const at = ApproxArray.from(points.length, (k) => Approx.of(...points[k]));
  const values = compileOverArray(new Precisions().double, expr, 's')(at);
  points.forEach((point, k) => {
    const truth = math.complex(math.evaluate(text, { s: math.complex(...point) }));
    const { re, im, modulus } = values.at(k);
    expect(Math.hypot(re - truth.re, im - truth.im)).toBeLessThan(1e-13 * modulus);
  });
});

it('keeps the digits of log(1 + s) near zero', () => {
  const at = ApproxArray.from(1, () => Approx.of(1e-20));
  const { re, radius } = compileOverArray(new Precisions().double, call('log1p', s), 's')(at).at(0);
  expect([re, radius < 1e-34]).toEqual([1e-20, true]);
});
