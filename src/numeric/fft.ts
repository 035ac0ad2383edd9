// The fast Fourier transform.
import { tick } from '../progress.js';

let table = { cos: new Float64Array(0), sin: new Float64Array(0) };

/** The roots of unity for every size up to the largest so far. Those of the size 2h stand side by side from h on. */
export function twiddles(size: number): typeof table {
  if (table.cos.length < size) {
    const [cos, sin] = [new Float64Array(size), new Float64Array(size)];
    for (let k = 0, half = size / 2; k < half; k++) {
      cos[half + k] = Math.cos((Math.PI * k) / half);
      sin[half + k] = Math.sin((Math.PI * k) / half);
    }
    for (let k = size / 2 - 1; k > 0; k--) {
      cos[k] = cos[2 * k];
      sin[k] = sin[2 * k];
    }
    table = { cos, sin };
  }
  return table;
}

function reverseBits(re: Float64Array, im: Float64Array): void {
  for (let i = 1, j = 0; i < re.length; i++) {
    let bit = re.length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    const x = re[i];
    const y = im[i];
    re[i] = re[j];
    im[i] = im[j];
    re[j] = x;
    im[j] = y;
  }
}

/** Joins four transforms of the size `quarter`: two steps of Cooley and Tukey in one pass over the memory. */
function joinFour(re: Float64Array, im: Float64Array, start: number, quarter: number): void {
  const { cos, sin } = table;
  for (let k = 0; k < quarter; k++) {
    const a = start + k;
    const b = a + quarter;
    const c = b + quarter;
    const d = c + quarter;
    const bx = re[b] * cos[quarter + k] + im[b] * sin[quarter + k];
    const by = im[b] * cos[quarter + k] - re[b] * sin[quarter + k];
    const dx = re[d] * cos[quarter + k] + im[d] * sin[quarter + k];
    const dy = im[d] * cos[quarter + k] - re[d] * sin[quarter + k];
    const p = cos[2 * quarter + k];
    const q = sin[2 * quarter + k];
    const sumX = (re[c] + dx) * p + (im[c] + dy) * q;
    const sumY = (im[c] + dy) * p - (re[c] + dx) * q;
    const gapX = (im[c] - dy) * p - (re[c] - dx) * q;
    const gapY = -(re[c] - dx) * p - (im[c] - dy) * q;
    re[b] = re[a] - bx + gapX;
    im[b] = im[a] - by + gapY;
    re[d] = re[a] - bx - gapX;
    im[d] = im[a] - by - gapY;
    re[c] = re[a] + bx - sumX;
    im[c] = im[a] + by - sumY;
    re[a] = re[a] + bx + sumX;
    im[a] = im[a] + by + sumY;
  }
}

/** Depth first, so that the small transforms are done while they are in the cache. */
function transform(re: Float64Array, im: Float64Array, start: number, size: number): void {
  if (size > 4) for (let k = 0; k < 4; k++) transform(re, im, start + k * (size >> 2), size >> 2);
  if (size > 2) return joinFour(re, im, start, size >> 2);
  if (size < 2) return;
  const x = re[start + 1];
  const y = im[start + 1];
  re[start + 1] = re[start] - x;
  im[start + 1] = im[start] - y;
  re[start] += x;
  im[start] += y;
}

/** Σ_j x_j e^{−2πijk/n} in place, for n a power of two. Swapping the two parts gives the inverse, times n. */
export function fft(re: Float64Array, im: Float64Array): void {
  tick(re.length);
  twiddles(re.length);
  reverseBits(re, im);
  transform(re, im, 0, re.length);
}

/**
 * The inverse, times n, of the transform of a real sequence, from its entries up to n/2. It overwrites both arrays. The even and the
 * odd terms are found as the two parts of one complex sequence of half the length.
 */
export function realInverse(re: Float64Array, im: Float64Array): Float64Array {
  const half = re.length / 2;
  const { cos, sin } = twiddles(re.length);
  im[0] = im[half] = 0;
  for (let k = 0; k <= half / 2; k++) {
    const m = half - k;
    const evenRe = re[k] + re[m];
    const evenIm = im[k] - im[m];
    const oddRe = (re[k] - re[m]) * cos[half + k] - (im[k] + im[m]) * sin[half + k];
    const oddIm = (re[k] - re[m]) * sin[half + k] + (im[k] + im[m]) * cos[half + k];
    re[m] = evenRe + oddIm;
    im[m] = oddRe - evenIm;
    re[k] = evenRe - oddIm;
    im[k] = oddRe + evenIm;
  }
  fft(im.subarray(0, half), re.subarray(0, half));
  for (let j = half - 1; j >= 0; j--) {
    re[2 * j + 1] = im[j];
    re[2 * j] = re[j];
  }
  return re;
}
