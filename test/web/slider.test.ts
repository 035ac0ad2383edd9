import { expect, test } from 'vitest';
import { generalProblem } from '../../web/work/general-problem.js';
import { reportsFor } from '../../web/work/reports.js';

const sheetWith = (claims, where) => ({ quantity: 'ruin', fields: { premium: 'c', claims, at: '1', where } });

test('the jobs of a held slider share one problem, and any other job reads its own', () => {
  const first = generalProblem(sheetWith('exponential(1)', 'c=2'), false);
  expect(generalProblem(sheetWith('exponential(1)', 'c=3'), true)).toBe(first);
  expect(generalProblem(sheetWith('exponential(1)', 'c=3'), false)).not.toBe(first);
});

test('a held slider gives the value of its own sheet and place', () => {
  for (const [beta, c] of [
    [1, 2],
    [1, 0.5],
    [1, 4],
    [2, 4],
  ]) {
    const job = { sheet: sheetWith(`exponential(${beta})`), values: { c: String(c) }, steady: { points: [1] } };
    const { text } = [...reportsFor({ ...job, download: 'csv' })].at(-1);
    const value = Number(text.trim().split('\n').at(-1).split(',')[1]);
    expect(value).toBeCloseTo(Math.min(1, Math.exp(1 / c - beta) / (c * beta)), 12);
  }
});
