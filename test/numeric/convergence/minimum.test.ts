import { expect, it } from 'vitest';
import { bottomOfDip, dipsAmong } from '../../../src/numeric/convergence/minimum.js';
import { Approx } from '../../../src/numeric/disc.js';

const PLACES = [0, 0.25, 0.5, 0.75, 1];
function lowest(f, error) {
  const [k] = dipsAmong(PLACES.map(f));
  return bottomOfDip((x) => Approx.of(f(x) + error * Math.sin(1e9 * x), 0, error), PLACES, k);
}

it.each([0.4, 0.996, 0.9999, 0.001])('finds a minimum at %d within its stated distance', (place) => {
  for (const shape of [(d) => d * d + d ** 3 / 2, Math.abs]) {
    const { re, radius } = lowest((x) => 1 + shape(x - place), 1e-12);
    expect(Math.abs(re - place)).toBeLessThanOrEqual(radius);
    expect(radius).toBeLessThan(2e-5);
  }
});

it('stays at an end towards which the function falls', () => {
  expect([lowest((x) => 2 - x, 1e-12).re, lowest((x) => 1 + x, 1e-12).re]).toEqual([1, 0]);
});

it('lists the dips, the lowest first', () => {
  expect(dipsAmong([2, 3, 1, 1, 4, Infinity, 0])).toEqual([6, 2, 0]);
});
