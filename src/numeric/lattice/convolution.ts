// Convolution of real sequences by FFT.
import { fft } from '../fft.js';
import { ROUNDING } from '../precision.js';
import { powerOfTwoFrom } from './lattice.js';

export type Spectrum = readonly [Float64Array, Float64Array];

export function spectrumOf(values: Float64Array, size: number): Spectrum {
  const parts = [new Float64Array(size), new Float64Array(size)] as const;
  parts[0].set(values);
  fft(...parts);
  return parts;
}

/** It uses up the spectrum. */
export function sequenceOf([re, im]: Spectrum): Float64Array {
  fft(im, re);
  for (let k = 0; k < re.length; k++) re[k] /= re.length;
  return re;
}

/** The first spectrum times the second, in place. */
export function multiply(first: Spectrum, [re, im]: Spectrum): Spectrum {
  const [a, b] = first;
  for (let k = 0; k < re.length; k++) {
    const real = a[k] * re[k] - b[k] * im[k];
    b[k] = a[k] * im[k] + b[k] * re[k];
    a[k] = real;
  }
  return first;
}

/** The convolution with `kernel`, for sequences of up to `length` terms. */
export function convolutionWith(kernel: Float64Array, length: number): (values: Float64Array) => Float64Array {
  const size = powerOfTwoFrom(kernel.length + length - 1);
  const spectrum = spectrumOf(kernel, size);
  return (values) =>
    sequenceOf(multiply(spectrumOf(values, size), spectrum)).subarray(0, kernel.length + values.length - 1);
}

export const convolution = (a: Float64Array, b: Float64Array): Float64Array => convolutionWith(a, b.length)(b);

/**
 * A bound of the error of an FFT: of each term relative to the sum of the moduli, and of all in the Euclidean norm. Each of its
 * log₂(size) stages takes a root of unity, a complex product and a sum.
 */
export const fftRounding = (size: number): number => 8 * ROUNDING * Math.log2(size);
