import { expect, it } from 'vitest';
import { renewalSeries } from '../../src/numeric/power-series.js';

it('solves a renewal equation whose two series differ in size by 1e30', () => {
  const a = Float64Array.from({ length: 50 }, (_, k) => 1e-30 / (1 + k));
  const b = a.map((_, k) => (k ? 0.9 * 0.5 ** k : 0));
  const direct = [];
  a.forEach((own, n) => direct.push(direct.reduce((total, x, k) => total + x * b[n - k], own)));
  renewalSeries(a, b).forEach((x, n) => expect(Math.abs(x / direct[n] - 1)).toBeLessThan(1e-10));
});
