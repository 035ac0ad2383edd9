import { expect, it } from 'vitest';
import { Approx } from '../../src/numeric/disc.js';
import { NonUniformFft } from '../../src/numeric/nonuniform-fft.js';
import { math } from '../support.js';

// The function x on [0.3, 2.7], whose transform is the difference of (x/s + 1/s²) e^{−sx} at its ends.
const ramp = { edges: Float64Array.of(0.3, 1, 2.7), on: (_, x) => x, points: 2, rate: 0, error: 0 };
const truth = (re, im) =>
  math.evaluate('(0.3/s + 1/s^2) exp(-0.3 s) - (2.7/s + 1/s^2) exp(-2.7 s)', { s: math.complex(re, im) });

/** The formula above rounds phases of up to 400, and so is itself known to 1e-13 only. */
function expectHolds(ball, { re, im }) {
  expect(Math.hypot(ball.re - re, ball.im - im)).toBeLessThanOrEqual(ball.radius + 1e-13 * Math.hypot(re, im));
  expect(ball.radius).toBeLessThan(1e-11);
}

it.each([0.5, -1, 4])('gives the transform on the line through %d, and between its points', (shift) => {
  const [length, count, step] = [1024, 256, 0.01];
  const spacing = (2 * Math.PI) / length / step;
  const grid = new NonUniformFft([ramp], 3, shift, step, count * spacing);
  grid
    .line(length, count)
    .toArray()
    .forEach((ball, k) => expectHolds(ball, truth(shift, k * spacing)));
  for (const im of [0.123, 17.7, 99]) expectHolds(grid.at(Approx.of(shift + 0.2, im)), truth(shift + 0.2, im));
});
