// Claims as a likelihood sees them: exact amounts, and intervals for those that are capped or counted in bands.
import { invalid } from '../../errors.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import { massOfAtoms, weightedAtoms } from '../../numeric/lattice/atoms.js';
import { range } from '../../numeric/matrix.js';
import { gatherAtoms, sumOver } from '../../numeric/point-masses.js';
import { LARGEST_EXPONENT } from '../../numeric/precision.js';
import type { Summary } from '../laws/definition.js';
import type { Likelihood } from '../laws/definition.js';
import type { Listing } from '../listing.js';

/** The search runs on this many groups of claims, and only its last steps on all. */
const GROUPS = 2500;
/** A quadrature of the density must be this accurate, or the parameters count as out of reach. */
const SETTLED_MASS = 1e-9;

export interface Weighted {
  readonly x: Float64Array;
  readonly logX: Float64Array;
  /** As a share of all claims. */
  readonly count: Float64Array;
}

const weightedOf = (x: Float64Array, count: Float64Array): Weighted => ({ x, logX: x.map(Math.log), count });

/** So large a share of the claims lies above `from`, and at most at `to`. */
export interface Interval {
  readonly from: number;
  readonly to: number;
  readonly count: number;
}

function intervalsOf({ bands, caps }: Listing, above: number): Interval[] {
  if (!bands) {
    const capped = Float64Array.from(caps ?? []).filter((cap) => cap > above);
    const { at, mass } = gatherAtoms(capped);
    return [...at].map((from, k) => ({ from, to: Infinity, count: mass[k] * capped.length }));
  }
  if (above > bands.edges[0] && !bands.edges.includes(above))
    throw invalid(`it must be one of the edges of the bands: ${bands.edges.join(', ')}`, 'above');
  return bands.counts
    .map((count, k) => ({ from: bands.edges[k], to: bands.edges[k + 1] ?? Infinity, count }))
    .filter(({ from }) => from >= above);
}

/** The claims above a level, ready for any family. */
export class Observations {
  readonly size: number;
  readonly all: Weighted;
  readonly grouped: Weighted;
  readonly intervals: readonly Interval[];
  readonly summary: Summary;
  /** The level below which no claim is seen. Bands that start above 0 set one too. */
  readonly above?: number;

  constructor(
    readonly listing: Listing,
    level?: number,
  ) {
    const [amounts, { bands, caps }] = [Float64Array.from(listing.amounts), listing];
    const above = (this.above = bands && bands.edges[0] > (level ?? 0) ? bands.edges[0] : level);
    if (above === undefined && amounts.includes(0))
      throw invalid('some claims are 0, where no density fits; fit those above 0');
    const [kept, intervals] = [
      amounts.filter((x, k) => x > (above ?? 0) && !caps?.[k]),
      intervalsOf(listing, above ?? 0),
    ];
    const size = (this.size = intervals.reduce((all, { count }) => all + count, kept.length));
    const { at, mass } = weightedAtoms(gatherAtoms(kept), kept.length / size);
    this.intervals = intervals.map((interval) => ({ ...interval, count: interval.count / size }));
    const where = above === undefined ? '' : ` above ${above}`;
    if (bands ? intervals.filter(({ count }) => count > 0).length < 2 : at.length < 2)
      throw invalid(
        bands
          ? `a fit needs claims in two bands or more${where}`
          : `a fit needs claims that differ${caps ? ' below their caps' : ''}, but ${kept.length > 1 ? 'all are the same' : `there ${kept.length ? 'is only one' : 'are none'}`}${where}`,
      );
    this.all = weightedOf(at, mass);
    const stride = Math.ceil(at.length / GROUPS);
    const groups = range(stride > 1 ? Math.ceil(at.length / stride) : 0).map((k) => ({
      at: at.subarray(k * stride, (k + 1) * stride),
      mass: mass.subarray(k * stride, (k + 1) * stride),
    }));
    const shares = Float64Array.from(groups, massOfAtoms);
    this.grouped =
      stride > 1
        ? weightedOf(
            shares.map((share, k) => sumOver(groups[k], (x) => x) / share),
            shares,
          )
        : this.all;
    // A start needs only a rough place for each interval.
    const meanOf = (f: (x: number) => number): number =>
      this.intervals.reduce(
        (all, { from, to, count }) => all + count * f(to < Infinity ? (from + to) / 2 : 1.5 * from),
        sumOver({ at, mass }, f),
      );
    const [mean, meanLog] = [(x: number) => x, Math.log].map(meanOf);
    this.summary = {
      mean,
      meanLog,
      spread: meanOf((x) => (x / mean - 1) ** 2),
      sdLog: Math.sqrt(meanOf((x) => (Math.log(x) - meanLog) ** 2)),
    };
  }

  /** The number of distinct amounts and intervals. */
  get distinct(): number {
    return this.all.x.length + this.intervals.length;
  }

  /** The amounts by which they pass the level. */
  excesses(): Observations {
    const [{ amounts, caps, bands }, level] = [this.listing, this.above ?? 0];
    const less = (values: ArrayLike<number>): Float64Array => Float64Array.from(values, (x) => Math.max(0, x - level));
    const first = bands?.edges.indexOf(level) ?? 0;
    const shifted = bands && { edges: [...less(bands.edges.slice(first))], counts: bands.counts.slice(first) };
    return new Observations({ amounts: less(amounts), caps: caps && less(caps), bands: shifted }, 0);
  }

  /** log P(from < X ≤ to). The density is integrated over log x, in units of `logUnit` so that it does not underflow. */
  private logChance(
    { logDensity, logSurvival }: Likelihood,
    parameters: readonly number[],
    from: number,
    to: number,
    logUnit: number,
  ): number {
    if (logSurvival) {
      const [upper, lower] = [from, to].map((x) =>
        x === Infinity ? -Infinity : x > 0 ? logSurvival(parameters, x) : 0,
      );
      return upper + Math.log(-Math.expm1(lower - upper));
    }
    const [log, { meanLog, sdLog }] = [logDensity(parameters), this.summary];
    const height = (t: number): number =>
      Math.abs(t) < LARGEST_EXPONENT ? Math.exp(log(Math.exp(t), t) + t - logUnit) || 0 : 0;
    // The log-gamma law starts at 1.
    const breaks = [0, meanLog, meanLog + 3 * sdLog];
    const { value, error } =
      from > 0
        ? integrate(height, Math.log(from), Math.log(to), { scale: sdLog, breaks })
        : integrate((t) => height(-t), -Math.log(to), Infinity, { scale: sdLog, breaks: breaks.map((t) => -t) });
    return error < SETTLED_MASS * value ? Math.log(value) + logUnit : NaN;
  }

  /** The mean of log f(x) or of the log of an interval's chance, less log P(X > above). */
  meanLogLikelihood(likelihood: Likelihood, parameters: readonly number[], { x, logX, count }: Weighted): number {
    const log = likelihood.logDensity(parameters);
    let [total, lost] = [0, 0];
    for (let k = 0; k < x.length; k++) {
      const term = count[k] * log(x[k], logX[k]) - lost;
      const next = total + term;
      lost = next - total - term;
      total = next;
    }
    if (!Number.isFinite(total)) return total;
    const logUnit = x.length > 0 ? total + this.summary.meanLog : 0;
    const chance = (from: number, to: number): number => this.logChance(likelihood, parameters, from, to, logUnit);
    for (const { from, to, count: share } of this.intervals) if (share > 0) total += share * chance(from, to);
    return this.above ? total - chance(this.above, Infinity) : total;
  }
}
