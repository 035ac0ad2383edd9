import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fft, realInverse } from '../../src/numeric/fft.js';

const signal = fc
  .nat(8)
  .chain((power) => fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 2 << power, maxLength: 2 << power }));

it('is the discrete Fourier transform, and swapping the parts inverts it', () => {
  fc.assert(
    fc.property(signal, (numbers) => {
      const n = numbers.length / 2;
      const [x, y] = [numbers.slice(0, n), numbers.slice(n)];
      const [re, im] = [Float64Array.from(x), Float64Array.from(y)];
      fft(re, im);
      re.forEach((_, k) => {
        const angles = x.map((_, j) => (-2 * Math.PI * ((j * k) % n)) / n);
        expect(re[k]).toBeCloseTo(
          angles.reduce((sum, a, j) => sum + x[j] * Math.cos(a) - y[j] * Math.sin(a), 0),
          10,
        );
        expect(im[k]).toBeCloseTo(
          angles.reduce((sum, a, j) => sum + x[j] * Math.sin(a) + y[j] * Math.cos(a), 0),
          10,
        );
      });
      fft(im, re);
      [...re, ...im].forEach((value, j) => expect(value / n).toBeCloseTo(numbers[j], 11));
    }),
    { numRuns: 15 },
  );
});

it.each([2, 4, 8, 256])('recovers a real sequence of %d terms from half of its transform', (size) => {
  const terms = Array.from({ length: size }, (_, j) => Math.sin(j * j + 1));
  const [re, im] = [Math.cos, Math.sin].map((wave) =>
    Float64Array.from(terms, (_, k) =>
      2 * k > size ? NaN : terms.reduce((total, x, j) => total + x * wave((-2 * Math.PI * j * k) / size), 0),
    ),
  );
  realInverse(re, im).forEach((value, j) => expect(value / size).toBeCloseTo(terms[j], 11));
});
