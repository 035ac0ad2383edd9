// The Laplace transform of tabulated functions at many points, by the non-uniform FFT.
import { cached } from '../lazy.js';
import { ApproxArray } from './approx-array.js';
import { Approx } from './disc.js';
import { fft } from './fft.js';
import { cover, damped, farApart, type PiecewiseFunction } from './piecewise-function.js';
import { SUM_ROUNDING } from './precision.js';

/** 400 MB of doubles. */
const MOST_CELLS = 5e7;

/** Grid points on each side of a node, and the Gaussian e^{−NARROWNESS·j²} over them. */
const REACH = 17;
const NARROWNESS = 0.13;
const BELL = Float64Array.from({ length: REACH + 1 }, (_, j) => Math.exp(-NARROWNESS * j * j));

const sharpenings = new Map<number, Float64Array>();

/** What divides the blur out, at each frequency that a transform of this length resolves. */
const sharpeningFor = (length: number): Float64Array =>
  cached(sharpenings, length, () =>
    Float64Array.from(
      { length: length / 4 + 1 },
      (_, k) => Math.sqrt(NARROWNESS / Math.PI) * Math.exp(((Math.PI * k) / length) ** 2 / NARROWNESS),
    ),
  );

/**
 * The Laplace transform of functions, for many s at once. The function is damped, blurred by a Gaussian onto a uniform
 * grid, summed there by FFT or Horner's rule, and the blur is divided out (the non-uniform FFT of Dutt and Rokhlin).
 * It holds for |s − shift| up to π/(2·step).
 */
export class NonUniformFft {
  private readonly grid: Float64Array;
  private readonly size: number;

  /** The functions are cut off at `reach`. */
  constructor(
    parts: readonly PiecewiseFunction[],
    reach: number,
    private readonly shift: number,
    private readonly step: number,
    bandwidth: number,
  ) {
    if (!(reach / step < MOST_CELLS)) throw farApart();
    const grid = (this.grid = new Float64Array(Math.ceil(reach / step) + 2 * REACH + 2));
    let size = 0;
    const spread = (x: number, raw: number): void => {
      const place = Math.round(x / step);
      const offset = x / step - place;
      const weight = damped(raw, shift * x + NARROWNESS * offset * offset);
      const ratio = Math.exp(2 * NARROWNESS * offset);
      const inverse = 1 / ratio;
      size += Math.abs(weight);
      grid[place + REACH] += weight;
      for (let j = 1, up = weight, down = weight; j <= REACH; j++) {
        grid[place + REACH + j] += (up *= ratio) * BELL[j];
        grid[place + REACH - j] += (down *= inverse) * BELL[j];
      }
    };
    for (const piecewise of parts) cover(piecewise, 0, reach, bandwidth + Math.abs(shift), spread);
    this.size = size;
  }

  /** The transform at shift + i·k·2π/(length·step), for k below `count` ≤ length/4, each with a further `errorEstimate`. */
  line(length: number, count: number, errorEstimate = 0): ApproxArray {
    const [re, im] = [new Float64Array(length), new Float64Array(length)];
    const { grid } = this;
    for (let j = 0; j < grid.length; j++) re[(j - REACH + length) % length] += grid[j];
    fft(re, im);
    const [values, sharpening] = [new ApproxArray(count), sharpeningFor(length)];
    for (let k = 0; k < count; k++) {
      const sharpen = sharpening[k];
      values.put(k, re[k] * sharpen, im[k] * sharpen, SUM_ROUNDING * this.size * sharpen + errorEstimate);
    }
    return values;
  }

  at(s: Approx): Approx {
    const z = s.centre().sub(Approx.of(this.shift)).scale(this.step).centre();
    const { re: x, im: y } = z.neg().exp();
    let re = 0;
    let im = 0;
    for (let j = this.grid.length - 1; j >= 0; j--) {
      const next = re * x - im * y + this.grid[j];
      im = re * y + im * x;
      re = next;
    }
    const sharpen = z
      .scale(REACH)
      .sub(z.mul(z).scale(0.25 / NARROWNESS))
      .exp()
      .scale(Math.sqrt(NARROWNESS / Math.PI));
    return Approx.of(re, im, 10 * SUM_ROUNDING * this.size).mul(sharpen);
  }
}
