import { expect, it } from 'vitest';
import { extrapolate } from '../../../src/numeric/convergence/extrapolation.js';

const onGrids = (errorAt) =>
  extrapolate(
    [8, 4, 2, 1].map((k) => 1 + errorAt(k / 100)),
    2,
  );

it('gains two orders where the order is the expected one', () => {
  const { re, radius } = onGrids((h) => h ** 2 + h ** 4);
  expect(Math.abs(re - 1)).toBeLessThan(radius);
  expect(radius).toBeLessThan(3e-6);
});

it.each([
  ['the first order', (h) => h],
  ['the order 1/2', Math.sqrt],
  ['the fourth order', (h) => h ** 4],
  ...[2, 3, 4, 4.5, 5, 6, 8, 12].map((k) => [`two orders that cancel near ${k} steps`, (h) => (100 * h * h) / k - h]),
  ...[0.3, 0.71, 0.123].map((x) => [`a kink at ${x}`, (h) => h * h * ((x / h) % 1) * (1 - ((x / h) % 1))]),
])('falls back on the plain difference for %s', (_, errorAt) => {
  const { re, radius } = onGrids(errorAt);
  expect(Math.abs(re - 1)).toBeLessThanOrEqual(radius + 1e-15);
});

it('knows nothing from two values', () => {
  expect(extrapolate([1, 1], 2).known).toBe(false);
});
