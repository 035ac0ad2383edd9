import { expect, it } from 'vitest';
import { circle, encloseRoots, iterateRoots } from '../../src/numeric/aberth.js';
import { Ball, doubles } from '../../src/numeric/disc.js';
import { integerPower } from '../../src/numeric/field.js';

const discsOf = (equation, degree) =>
  encloseRoots(doubles, equation, iterateRoots(doubles, equation, circle(Ball.zero, Ball.of(3), degree), 500), true);

it.each([2, 7, 40])('encloses each of the %d roots of unity once', (n) => {
  const discs = discsOf(
    (z) => ({
      value: integerPower(doubles, z, n).sub(Ball.one),
      slope: integerPower(doubles, z, n - 1).scale(n),
      cofactor: Ball.zero,
    }),
    n,
  );
  for (let k = 0; k < n; k++) {
    const [re, im] = [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)];
    expect(discs.filter((z) => Math.hypot(z.re - re, z.im - im) <= z.radius + 1e-15)).toHaveLength(1);
  }
  expect(Math.max(...discs.map(({ radius }) => radius))).toBeLessThan(1e-14);
  expect(discs.filter(({ im }) => im === 0)).toHaveLength(n % 2 ? 1 : 2);
});

it('claims no discs for a double root', () => {
  const square = (z) => ({
    value: z.mul(z).sub(z.scale(2)).add(Ball.one),
    slope: z.sub(Ball.one).scale(2),
    cofactor: Ball.zero,
  });
  expect(discsOf(square, 2)).toBeUndefined();
});
