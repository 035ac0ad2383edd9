// The filtered Fourier series on one Bromwich line, with its error.
import { Approx } from '../../numeric/disc.js';
import { erfc } from '../../numeric/functions/special.js';
import { CANCELLATION, ROUNDING } from '../../numeric/precision.js';
import { STEPS, tick } from '../../progress.js';
import type { BromwichNodes, NumericTransform } from './method.js';

/** A value before time 0 that the other errors explain is mostly their copy. Only this share of it counts as an alias. */
const ALIAS_WITHIN_NOISE = 0.005;

/** The design of the Fourier series for a band of times up to T. */
export interface SeriesDesign {
  /** In units of T. With the damping e^{−damping·t/T}, it leaves aliases of e^{−period·damping}. */
  readonly period: number;
  readonly damping: number;
  /** The samples of the narrowest filter; each level doubles them. */
  readonly fewest: number;
  /** The filter is erfc from −edge to edge. */
  readonly edge: number;
  /** How much of a value before time 0 counts as error: all of it where it may come from a missed singularity. */
  readonly leakage: number;
  readonly bits?: BromwichNodes['bits'];
  readonly filters: Float64Array[];
}

/** Aliases of e^{−36}, and a blur in time of e^{−30} at the distance T/2. */
export const FINE: SeriesDesign = { period: 8, damping: 4.5, fewest: 336, edge: 6, leakage: 4, filters: [] };
/** Aliases of e^{−24} and a blur of e^{−23}, for a third of the samples: for inversions by the thousand. */
export const COARSE: SeriesDesign = { period: 4, damping: 6, fewest: 112, edge: 4.6, leakage: 2e-4, filters: [] };

/** The same with aliases of e^{−26} and a filter that ends at 1e-13, so that its first level can show eight digits. */
export const MEDIUM: SeriesDesign = { ...COARSE, damping: 6.5, fewest: 128, edge: 5.2, bits: 38, filters: [] };
export const DEEPEST_LEVEL = 8;

/** The weight with which the value one period later enters the series. */
export const aliasShare = ({ period, damping }: SeriesDesign): number => Math.exp(-period * damping);

/** Weights that fall from 1 to 0 over the level's samples; the first is halved for the trapezoid rule. */
export function filterOf(level: number, { fewest, edge, filters }: SeriesDesign): Float64Array {
  const count = fewest * 2 ** level;
  return (filters[level] ??= Float64Array.from(
    { length: count },
    (_, k) => erfc(edge * ((2 * k) / count - 1)) / (k ? 2 : 4),
  ));
}

/** The samples for times up to T, to the right of `abscissa`. */
export function nodesFor(
  abscissa: number,
  T: number,
  level: number,
  design: SeriesDesign,
  damping = design.damping,
): BromwichNodes {
  return {
    shift: abscissa + damping / T,
    step: (2 * Math.PI) / (design.period * T),
    count: design.fewest * 2 ** level,
    reach: 1.6 * T,
    bits: design.bits,
  };
}

/** The level whose lower filter passes this frequency. */
export const levelFor = (frequency: number, T: number, { fewest, period }: SeriesDesign = FINE): number =>
  Math.max(1, Math.ceil(Math.log2((frequency * T * period) / (PASSED * fewest))) + 1);
/** The frequency × period, for each sample, that a filter lets through whole. */
const PASSED = 10 / 7;

/** Σ c_k e^{ik·angle} for interleaved complex c, into `out`. Even and odd k, equally many, run side by side for speed. */
function sumSeries(series: Float64Array, angle: number, out: Float64Array): void {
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
  out[0] = evenRe + oddRe * Math.cos(angle) - oddIm * Math.sin(angle);
  out[1] = evenIm + oddRe * Math.sin(angle) + oddIm * Math.cos(angle);
}

/** The filtered series of one band and level. */
export class Series {
  private readonly whole: Float64Array;
  /** What the step from the level below has added. */
  private readonly added: Float64Array;
  private readonly unit: Approx;
  private readonly noise: number;
  private readonly alias: number;
  private readonly largest: number;
  private readonly out = new Float64Array(2);

  constructor(
    private readonly transform: NumericTransform,
    private readonly line: BromwichNodes,
    private readonly T: number,
    level: number,
    private readonly design: SeriesDesign,
  ) {
    tick(STEPS.sample * line.count);
    const values = transform.line(line);
    const [upper, lower] = [filterOf(level, design), filterOf(level - 1, design)];
    const power = Math.round(values.at(0).logSize());
    const rescale = Math.abs(power) > 200 && Number.isFinite(power);
    this.unit = Approx.of(line.step / Math.PI, 0, 0, rescale ? power : 0);
    [this.whole, this.added] = [new Float64Array(2 * line.count), new Float64Array(2 * line.count)];
    const cells = (rescale ? values.mul(Approx.of(1, 0, 0, -power)) : values).plain();
    let [squares, largest] = [0, 0];
    for (let k = 0; k < line.count; k++) {
      const re = cells[4 * k];
      const im = cells[4 * k + 1];
      const radius = cells[4 * k + 2];
      const extra = upper[k] - (k < lower.length ? lower[k] : 0);
      this.whole[2 * k] = upper[k] * re;
      this.whole[2 * k + 1] = upper[k] * im;
      this.added[2 * k] = extra * re;
      this.added[2 * k + 1] = extra * im;
      squares += (upper[k] * (radius + 4 * ROUNDING * (Math.abs(re) + Math.abs(im)))) ** 2;
      largest = Math.max(largest, upper[k] * Math.abs(re), upper[k] * Math.abs(im));
    }
    this.largest = largest;
    this.noise = 2 * Math.sqrt(squares);
    // Before time 0 the series shows the end of its period: the size of the aliases, and any singularity that was missed.
    this.alias = Math.max(...[-0.8, -1, -1.3].map((share) => Math.abs(this.sum(this.whole, share * T)[0])));
  }

  /** Whether the series is not zero before time 0: a singularity lies to the right of the line, or close to its left. */
  get leaks(): boolean {
    return !(this.alias <= 30 * this.noise + 10 * CANCELLATION * this.largest);
  }

  /** Whether the last level added anything anywhere in the band. */
  get busy(): boolean {
    return [0.5, 0.57, 0.64, 0.71, 0.78, 0.85, 0.92, 1].some(
      (share) => Math.hypot(...this.sum(this.added, share * this.T)) > 3 * this.noise + CANCELLATION * this.largest,
    );
  }

  private sum(series: Float64Array, t: number): Float64Array {
    sumSeries(series, this.line.step * t, this.out);
    return this.out;
  }

  /**
   * The error of truncation is judged by the modulus of the complex sum that the last level added. Unlike the change
   * in the real sum, it does not vanish by chance beside a kink, or at the midpoint of a jump.
   */
  at(t: number): { value: Approx; settled: boolean } {
    const { line, T } = this;
    const value = this.sum(this.whole, t)[0];
    let change = Math.hypot(...this.sum(this.added, t));
    if (change > this.noise) {
      const blur = (0.5 * this.design.period * T) / line.count;
      for (const side of this.transform.rough ? [-blur, blur] : [])
        change = Math.max(change, Math.hypot(...this.sum(this.added, t + side)));
    }
    // The leakage is sized for the upper half of the band. An alias is no smaller earlier, where less damping is undone.
    const early = Math.exp((line.shift - this.transform.abscissa) * Math.max(0, T / 2 - t));
    const share = this.alias > 4 * (this.noise + change) ? early : ALIAS_WITHIN_NOISE;
    const alias = share * this.design.leakage * this.alias;
    const growth = Approx.of(line.shift).mul(Approx.rounded(t)).exp().mul(this.unit);
    return { value: Approx.of(value, 0, 4 * change + this.noise + alias).mul(growth), settled: !(change > this.noise) };
  }
}
