// The filtered Fourier series on one Bromwich line, with its error.
import { Approx } from '../../numeric/disc.js';
import { CANCELLATION } from '../../numeric/precision.js';
import { STEPS, tick } from '../../progress.js';
import { FilteredSum, LATER_LEVELS, type Filter } from './filtered-sum.js';
import type { BromwichNodes, NumericTransform } from './method.js';

/** A value before time 0 that the other errors explain is mostly their copy. Only this share of it counts as an alias. */
const ALIAS_WITHIN_NOISE = 0.005;

/** The design of the Fourier series for a band of times up to T. */
export interface SeriesDesign extends Filter {
  /** In units of T. With the damping e^{−damping·t/T}, it leaves aliases of e^{−period·damping}. */
  readonly period: number;
  readonly damping: number;
  /** How much of a value before time 0 counts as error: all of it where it may come from a missed singularity. */
  readonly leakage: number;
  readonly bits?: BromwichNodes['bits'];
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

/** The frequency at which the filter of a level has fallen to a half. The last level adds the octave below it. */
export const cutOffOf = (T: number, level: number, { fewest, period }: SeriesDesign): number =>
  (Math.PI * fewest * 2 ** level) / (period * T);

/** The filtered series of one band and level. */
export class Series {
  private readonly sum: FilteredSum;
  private readonly unit: Approx;
  private readonly alias: number;

  constructor(
    private readonly transform: NumericTransform,
    private readonly line: BromwichNodes,
    private readonly T: number,
    level: number,
    private readonly design: SeriesDesign,
  ) {
    tick(STEPS.sample * line.count);
    const values = transform.line(line);
    const power = Math.round(values.at(0).logSize());
    const rescale = Math.abs(power) > 200 && Number.isFinite(power);
    this.unit = Approx.of(line.step / Math.PI, 0, 0, rescale ? power : 0);
    this.sum = new FilteredSum((rescale ? values.mul(Approx.of(1, 0, 0, -power)) : values).plain(), level, design);
    // Before time 0 the series shows the end of its period: the size of the aliases, and any singularity that was missed.
    this.alias = Math.max(...[-0.8, -1, -1.3].map((share) => Math.abs(this.sum.at(line.step * (share * T))[0])));
  }

  /** Whether the series is not zero before time 0: a singularity lies to the right of the line, or close to its left. */
  get leaks(): boolean {
    return !(this.alias <= 30 * this.sum.noise + 10 * CANCELLATION * this.sum.largest);
  }

  /** Whether the last level added nothing anywhere in the band. */
  get converged(): boolean {
    const { sum, line, T } = this;
    return ![0.5, 0.57, 0.64, 0.71, 0.78, 0.85, 0.92, 1].some(
      (share) => sum.change(line.step * share * T) > 3 * sum.noise + CANCELLATION * sum.largest,
    );
  }

  private growth(t: number): Approx {
    return Approx.of(this.line.shift).mul(Approx.rounded(t)).exp().mul(this.unit);
  }

  /** The size of a derivative of the function at t, as far as the series resolves it. */
  derivative(t: number, order: number): Approx {
    const { shift, step } = this.line;
    return this.growth(t).scale(Math.abs(this.sum.derivative(step * t, order, shift, step)));
  }

  /** `converged` says that the last level changed the value at t by no more than the errors of the samples. */
  at(t: number): { value: Approx; converged: boolean } {
    const { sum, line, T } = this;
    const { noise } = sum;
    let change = sum.change(line.step * t);
    if (change > noise) {
      const blur = (0.5 * this.design.period * T) / line.count;
      for (const side of this.transform.nonSmooth ? [-blur, blur] : [])
        change = Math.max(change, sum.change(line.step * (t + side)));
    }
    // The leakage is sized for the upper half of the band. An alias is no smaller earlier, where less damping is undone.
    const early = Math.exp((line.shift - this.transform.abscissa) * Math.max(0, T / 2 - t));
    const share = this.alias > 4 * (noise + change) ? early : ALIAS_WITHIN_NOISE;
    const error = LATER_LEVELS * change + noise + share * this.design.leakage * this.alias;
    return { value: Approx.of(sum.at(line.step * t)[0], 0, error).mul(this.growth(t)), converged: !(change > noise) };
  }
}
