import { expect, it } from 'vitest';
import { ChebyshevTable } from '../../src/numeric/chebyshev.js';
import { fitHalfLine } from '../../src/numeric/half-line-tables.js';
import { dampedIntegral } from '../../src/numeric/piecewise-function.js';
import { expectClose } from '../support.js';

const HALF_LINE = { scale: 1, end: Infinity, breaks: [] };

it('follows a function relatively, over many orders of size', () => {
  const table = fitHalfLine((x) => Math.exp(-x) * (2 + Math.sin(x)), HALF_LINE);
  for (const x of [1e-9, 0.3, 7, 123, 600]) expectClose(table.at(x), Math.exp(-x) * (2 + Math.sin(x)), 1e-12);
});

it('closes in on a jump that it was not told of', () => {
  const table = ChebyshevTable.of((x) => (x < Math.SQRT2 ? 1 : x), [0, 3]);
  expect([table.at(1.41421), table.at(1.41422)].map((value) => value.toFixed(9))).toEqual([
    '1.000000000',
    '1.414220000',
  ]);
  expectClose(dampedIntegral([table], 0, 3, 0), Math.SQRT2 + 3.5, 1e-11);
});

it('integrates a singular head and an endless power', () => {
  const table = fitHalfLine((x) => 1 / (Math.sqrt(x) * (1 + x)), HALF_LINE);
  for (const x of [1e-6, 1, 1e12]) expectClose(table.tail(0, true).at(x), 2 * Math.atan(1 / Math.sqrt(x)), 1e-11);
  expect(table.tail(0, true).tail(0, true)).toBeUndefined();
});

it('takes a discounted tail', () => {
  const tail = fitHalfLine((x) => x * Math.exp(-x), HALF_LINE).tail(2, true);
  for (const x of [0.01, 5, 300]) expectClose(tail.at(x), (x / 3 + 1 / 9) * Math.exp(-x));
});
