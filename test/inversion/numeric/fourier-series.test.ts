import { expect, it } from 'vitest';
import { COARSE, FINE, nodesFor, Series } from '../../../src/inversion/numeric/fourier-series.js';
import { pointsOn } from '../../../src/inversion/numeric/method.js';
import { Approx } from '../../../src/numeric/disc.js';
import { expectCovers } from '../../support.js';

function seriesOf(at, design, level = 1) {
  const transform = { abscissa: 0, at, line: (line) => pointsOn(line).map(at), nonSmooth: true };
  return new Series(transform, nodesFor(0, 4, level, design), 4, level, design);
}
const estimate = (series, t) => ({ value: series.at(t).value.re, error: series.at(t).value.radius });

it.each([
  [FINE, 1e-10],
  [COARSE, 1e-7],
])('inverts 1/(s² + 1) to the sine: design %#', (design, bound) => {
  const series = seriesOf((s) => Approx.one.div(s.mul(s).add(Approx.one)), design);
  for (const t of [2.1, 3, 4]) {
    expectCovers(estimate(series, t), Math.sin(t));
    expect(estimate(series, t).error).toBeLessThan(bound);
  }
});

it('owns up to its error beside a jump', () => {
  const series = seriesOf((s) => s.scale(-3).exp().div(s), FINE, 2);
  for (const t of [2.5, 2.99, 3.0001, 3.02, 4]) expectCovers(estimate(series, t), t > 3 ? 1 : 0);
});

it('shows a pole to the right of its line', () => {
  const leaks = (pole) => seriesOf((s) => Approx.one.div(s.sub(Approx.of(pole))), FINE).leaks;
  expect([leaks(-1), leaks(2)]).toEqual([false, true]);
});
