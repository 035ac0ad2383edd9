// Power series with real coefficients, combined by FFT on a circle inside the unit disc.
import { fft, realInverse, twiddles } from './fft.js';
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
  const powers = new Float64Array(count);
  for (let j = 0; j < count; j++) powers[j] = Math.exp((Math.log(WRAP) * (j - origin)) / size);
  // Two series are transformed as the two parts of a complex one. Each is scaled, so that neither drowns the other.
  const units = series.map(unitOf);
  const parts = Array.from({ length: series.length + (series.length % 2) }, () => new Float64Array(size));
  series.forEach((own, n) => placeOnCircle(parts[n], own, units[n], powers, origin));
  for (let n = 0; n < parts.length; n += 2) fft(parts[n], parts[n + 1]);
  combineOnCircle(parts, units, combine);
  const coefficients = realInverse(parts[0], parts[1]);
  for (let j = 0; j < count; j++) powers[j] = coefficients[(j - origin) & (size - 1)] / size / powers[j];
  return powers;
}

/** The power of two nearest to the largest entry. */
function unitOf(series: Float64Array): number {
  let largest = TINY;
  for (let j = 0; j < series.length; j++) largest = Math.max(largest, Math.abs(series[j]));
  return 2 ** Math.round(Math.log2(largest));
}

function placeOnCircle(
  part: Float64Array,
  own: Float64Array,
  unit: number,
  powers: Float64Array,
  origin: number,
): void {
  for (let j = 0; j < powers.length; j++) part[(j - origin) & (part.length - 1)] = (own[j] / unit) * powers[j];
}

/** Leaves the values on one half of the circle in the first two parts. The other half has their conjugates. */
function combineOnCircle(parts: readonly Float64Array[], units: readonly number[], combine: Pointwise): void {
  const [re, im] = parts;
  const [size, count] = [re.length, units.length];
  const [radius, { cos, sin }, values] = [WRAP ** (1 / size), twiddles(size), new Float64Array(2 * count + 2)];
  for (let k = 0; k <= size / 2; k++) {
    // With Z = A + iB and Z* the conjugate at −k, A is (Z + Z*)/2 and B is (Z − Z*)/2i.
    const m = (size - k) & (size - 1);
    for (let n = 0; n < count; n++) {
      const half = units[n] / 2;
      values[2 * n] = (parts[n][k] + parts[n][m]) * half;
      values[2 * n + 1] = (parts[n ^ 1][k] - parts[n ^ 1][m]) * (n % 2 ? -half : half);
    }
    values[2 * count] = k < size / 2 ? radius * cos[size / 2 + k] : -radius;
    values[2 * count + 1] = k < size / 2 ? -radius * sin[size / 2 + k] : 0;
    combine(values);
    re[k] = values[0];
    im[k] = values[1];
  }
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
