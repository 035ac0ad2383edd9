// Power series with real coefficients, combined by FFT on a circle inside the unit disc.
import { fft } from './fft.js';
import { TINY } from './precision.js';

/**
 * The weight of the aliased coefficients: the radius of the circle to the power of its size. Dividing out that radius
 * magnifies rounding by 1/WRAP^(count/size).
 */
export const WRAP = 1e-11;

/** Reads the real and imaginary part of each series, and then of z, from `values`; and leaves its result in the first two. */
export type Pointwise = (values: Float64Array) => void;

/**
 * The first `count` coefficients of a function of the series, from its values at `size` points, a power of two. The index `origin`
 * of each list belongs to z⁰.
 */
export function combineSeries(
  series: readonly Float64Array[],
  count: number,
  size: number,
  combine: Pointwise,
  origin = 0,
): Float64Array {
  const radius = WRAP ** (1 / size);
  const powers = new Float64Array(count);
  for (let j = 0; j < count; j++) powers[j] = Math.exp((Math.log(WRAP) * (j - origin)) / size);
  // Two series are transformed as the two parts of a complex one. Each is scaled, so that neither drowns the other.
  const units = series.map((own) => 2 ** Math.round(Math.log2(own.reduce((a, b) => Math.max(a, Math.abs(b)), TINY))));
  const parts = Array.from({ length: series.length + (series.length % 2) }, () => new Float64Array(size));
  series.forEach((own, n) => {
    for (let j = 0; j < count; j++) parts[n][(j - origin) & (size - 1)] = (own[j] / units[n]) * powers[j];
  });
  for (let n = 0; n < parts.length; n += 2) fft(parts[n], parts[n + 1]);
  const [re, im] = parts;
  const values = new Float64Array(2 * series.length + 2);
  for (let k = 0; k <= size / 2; k++) {
    // With Z = A + iB and Z* the conjugate at −k, A is (Z + Z*)/2 and B is (Z − Z*)/2i.
    const m = (size - k) & (size - 1);
    for (let n = 0; n < series.length; n++) {
      const [own, other, half] = [parts[n], parts[n ^ 1], units[n] / 2];
      values[2 * n] = (own[k] + own[m]) * half;
      values[2 * n + 1] = (other[k] - other[m]) * (n % 2 ? -half : half);
    }
    values[2 * series.length] = radius * Math.cos((2 * Math.PI * k) / size);
    values[2 * series.length + 1] = -radius * Math.sin((2 * Math.PI * k) / size);
    combine(values);
    re[k] = re[m] = values[0];
    im[m] = -values[1];
    im[k] = values[1];
  }
  fft(im, re);
  return powers.map((power, j) => re[(j - origin) & (size - 1)] / size / power);
}

/** Leaves (x + iy)/(1 − b) as the result, where b is the series with this index. */
export function overOneMinus(values: Float64Array, x: number, y: number, index: number): void {
  const p = 1 - values[2 * index];
  const q = -values[2 * index + 1];
  values[0] = (x * p + y * q) / (p * p + q * q);
  values[1] = (y * p - x * q) / (p * p + q * q);
}

/** The first terms of a/(1 − b), which solve the renewal equation x = a + b ∗ x. */
export const renewalSeries = (a: Float64Array, b: Float64Array): Float64Array =>
  combineSeries([a, b], a.length, 2 ** Math.ceil(Math.log2(4 * a.length)), (values) =>
    overOneMinus(values, values[0], values[1], 1),
  );
