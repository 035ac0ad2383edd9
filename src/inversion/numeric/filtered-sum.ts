// A Fourier series summed with a smooth filter, and the one rule for the error of cutting it off.
import { erfc } from '../../numeric/functions/special.js';
import { ROUNDING } from '../../numeric/precision.js';

export interface Filter {
  /** The samples of the narrowest filter; each level doubles them. */
  readonly fewest: number;
  /** The filter is erfc from −edge to edge. */
  readonly edge: number;
  readonly filters: Float64Array[];
}

/** Weights that fall from 1 to 0 over the level's samples; the first is halved for the trapezoid rule. */
function weightsOf(level: number, { fewest, edge, filters }: Filter): Float64Array {
  const count = fewest * 2 ** level;
  return (filters[level] ??= Float64Array.from(
    { length: count },
    (_, k) => erfc(edge * ((2 * k) / count - 1)) / (k ? 2 : 4),
  ));
}

/** All later levels add at most so many times what the last one added, if each adds 4/5 of the one before or less. */
export const LATER_LEVELS = 4;

/** Σ c_k e^{ik·angle} for interleaved complex c. Even and odd k, equally many, run side by side for speed. */
function sumSeries(series: Float64Array, angle: number): [number, number] {
  const x = Math.cos(2 * angle);
  const y = Math.sin(2 * angle);
  let [evenRe, evenIm, oddRe, oddIm] = [0, 0, 0, 0];
  for (let k = series.length - 4; k >= 0; k -= 4) {
    const even = evenRe * x - evenIm * y + series[k];
    evenIm = evenRe * y + evenIm * x + series[k + 1];
    evenRe = even;
    const odd = oddRe * x - oddIm * y + series[k + 2];
    oddIm = oddRe * y + oddIm * x + series[k + 3];
    oddRe = odd;
  }
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [evenRe + oddRe * cos - oddIm * sin, evenIm + oddRe * sin + oddIm * cos];
}

/** Room for the terms of a derivative. */
let spare = new Float64Array(0);

/** Σ weight_k c_k e^{ik·angle} over k ≥ 0. */
export class FilteredSum {
  private readonly whole: Float64Array;
  /** What the step from the level below has added. */
  private readonly added: Float64Array;
  /** The error that the samples leave. Their own errors are independent, and add as squares. */
  readonly noise: number;
  readonly largest: number;

  /** `cells` holds the real part, the imaginary part and the radius of c_k from 4k on. */
  constructor(cells: ArrayLike<number>, level: number, filter: Filter) {
    const [upper, lower] = [weightsOf(level, filter), weightsOf(level - 1, filter)];
    [this.whole, this.added] = [new Float64Array(2 * upper.length), new Float64Array(2 * upper.length)];
    let [squares, largest] = [0, 0];
    for (let k = 0; k < upper.length; k++) {
      const re = cells[4 * k];
      const im = cells[4 * k + 1];
      const extra = upper[k] - (k < lower.length ? lower[k] : 0);
      this.whole[2 * k] = upper[k] * re;
      this.whole[2 * k + 1] = upper[k] * im;
      this.added[2 * k] = extra * re;
      this.added[2 * k + 1] = extra * im;
      squares += (upper[k] * (cells[4 * k + 2] + 4 * ROUNDING * (Math.abs(re) + Math.abs(im)))) ** 2;
      largest = Math.max(largest, upper[k] * Math.abs(re), upper[k] * Math.abs(im));
    }
    [this.noise, this.largest] = [2 * Math.sqrt(squares), largest];
  }

  at(angle: number): [number, number] {
    return sumSeries(this.whole, angle);
  }

  /**
   * The modulus of the complex sum that the last level added. Unlike the change in the real sum, it does not vanish by
   * chance beside a kink, or at the midpoint of a jump. It says nothing of terms that rise again further out.
   */
  change(angle: number): number {
    return Math.hypot(...sumSeries(this.added, angle));
  }

  /** The real part of the sum with each term times (shift + ik·step)^order. */
  derivative(angle: number, order: number, shift: number, step: number): number {
    if (spare.length < this.whole.length) spare = new Float64Array(this.whole.length);
    const terms = spare.subarray(0, this.whole.length);
    terms.set(this.whole);
    for (let n = 0; n < order; n++)
      for (let k = 0; 2 * k < terms.length; k++) {
        const re = terms[2 * k];
        terms[2 * k] = shift * re - k * step * terms[2 * k + 1];
        terms[2 * k + 1] = shift * terms[2 * k + 1] + k * step * re;
      }
    return sumSeries(terms, angle)[0];
  }
}
