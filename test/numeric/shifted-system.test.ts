import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ShiftedSystem } from '../../src/numeric/shifted-system.js';

it('solves for several right sides with one factorisation, where the diagonal is small', () => {
  const entries = (count) => fc.array(fc.integer({ min: -9, max: 9 }), { minLength: count, maxLength: count });
  const [size, re, im, system] = [5, 0.5, -2, new ShiftedSystem()];
  fc.assert(
    fc.property(entries(size ** 2), entries(size ** 2), entries(2 * size), entries(2 * size), (a, m, ...unknowns) => {
      // A large entry in each row and column makes it regular, and forces exchanges.
      const A = Float64Array.from(a, (c, n) => (n % size === (Math.floor(n / size) + 2) % size ? 500 : c));
      system.factor(A, Float64Array.from(m), re, im);
      for (const x of unknowns) {
        const sides = new Float64Array(2 * size);
        A.forEach((c, n) => {
          const [i, j, p, q] = [Math.floor(n / size), n % size, c - re * m[n], -im * m[n]];
          sides[2 * i] += p * x[2 * j] - q * x[2 * j + 1];
          sides[2 * i + 1] += p * x[2 * j + 1] + q * x[2 * j];
        });
        system.solve(sides);
        sides.forEach((value, k) => expect(value).toBeCloseTo(x[k], 12));
      }
    }),
  );
});
