import fc from 'fast-check';
import { expect, it } from 'vitest';
import { breaksOf, peaksOf } from '../../../src/algebra/evaluate/breakpoints.js';
import { rangeOf } from '../../../src/algebra/evaluate/range.js';
import { readFormula } from '../../../src/algebra/read/read-formula.js';
import { math } from '../../support.js';

const read = (text) => readFormula(text, ['x']);

it.each([
  'exp(-(x - 1)^2) - x^3',
  'abs(x - 2)/(1 + x^2)',
  'x > 1 ? sin(3 x) : min(x, -x)',
  '2^x * atan(x) + 1/(x - 9)',
])('the range of %s holds every value that mathjs finds', (text) => {
  const place = fc.integer({ min: -500, max: 500 }).map((k) => k / 100);
  fc.assert(
    fc.property(place, place, place, (...points) => {
      const [from, x, to] = points.sort((a, b) => a - b);
      const [least, most] = rangeOf(read(text), ['x'])([from], [to]);
      const value = math.evaluate(text, { x });
      expect(least - 1e-12 <= value && value <= most + 1e-12).toBe(true);
    }),
  );
});

it('finds both ends of a window that is far narrower than a step of the scan', () => {
  expect(breaksOf(read('(x - 5000)^2 < 1/10000')).map((x) => x.toFixed(6))).toEqual(['4999.990000', '5000.010000']);
});

it.each([
  'exp(-1e6 * (x - 50)^2)',
  'exp(-1e6 * x^2 + 1e8 * x - 2.5e9)',
  '1/(1 + 1e6 * (x - 50)^2)',
  'erf(1000 * (x - 50))',
  'exp(-1000 * abs(x - 50))',
])('marks out the peak or step of %s down to its width', (text) => {
  const distances = peaksOf(read(text)).map((x) => Math.abs(x - 50));
  expect(Math.min(...distances)).toBeLessThan(1e-4);
  expect(distances.some((distance) => distance > 2e-4 && distance < 2e-3)).toBe(true);
});

it('leaves a wide formula alone', () => {
  expect(peaksOf(read('x^2 * exp(-x) + sqrt(x)/(1 + x)'))).toEqual([]);
});
