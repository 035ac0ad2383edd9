// The chance of survival from a surplus of zero, which Seal's formula needs at every time.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { seriesInBand } from '../../inversion/numeric/bromwich.js';
import { aliasShare, COARSE } from '../../inversion/numeric/fourier-series.js';
import { bandOf, type BromwichNodes, continuedLine, pointsOn } from '../../inversion/numeric/method.js';
import { cached } from '../../lazy.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { ChebyshevTable } from '../../numeric/chebyshev.js';
import { ROUNDING } from '../../numeric/precision.js';
import { exponentQuotient } from '../wiener-hopf/numeric-roots.js';
import { LumpedPaths } from './lumped-paths.js';
import { Recurrences, claimRecurrences } from '../compound/recurrences.js';
import { CHERNOFF } from './over-gain.js';

/** The share of the tolerance that g may take. */
const SHARE = 1 / 10;
const DEEPEST = 5;

/** g between two times, as a polynomial, with a bound of its error. */
export interface GainPiece {
  readonly from: number;
  readonly to: number;
  readonly errorEstimate: number;
  at(time: number): number;
}

/** g(τ) = E X_τ⁺/τ, by the ballot theorem. Its samples of κ serve every horizon. */
export class SealGain {
  private readonly quotient: ReturnType<typeof exponentQuotient>;
  private readonly lines = new Map<string, readonly number[]>();
  private readonly longest = new Map<number, number>();
  private readonly stretches = new Map<string, GainPiece[]>();
  private readonly c: number;
  private readonly lumped: LumpedPaths;
  private readonly peaks: Recurrences;

  constructor(
    readonly process: Process,
    readonly tolerance: number,
    /** The tolerance of g is divided by this. */
    private readonly care = 1,
  ) {
    this.quotient = exponentQuotient(process);
    [this.c, this.lumped] = [numberOf(process.premium), new LumpedPaths(process)];
    this.peaks = claimRecurrences(process);
  }

  /** κ on a line, as `ApproxArray.plain` gives it. The surplus may come back from below, so claims matter twice as far as in a one-sided transform. */
  exponent(line: BromwichNodes): readonly number[] {
    return cached(this.lines, `${line.shift} ${line.step} ${line.count}`, () => {
      const values = this.quotient.line({ ...line, reach: 2 * line.reach });
      return pointsOn(line).mul(values).plain();
    });
  }

  /** The longest time for which X_t stays within a band, so that the series of that band may take it as one-sided. */
  timeWithin(band: number): number {
    return cached(this.longest, band, () => {
      const s = CHERNOFF.rate / band;
      return CHERNOFF.exponent / Math.max(0, s * this.quotient.at(Approx.of(s)).re);
    });
  }

  /** The lumped paths are taken out of the series, and summed. */
  at(time: number): Approx {
    const { c } = this;
    let band = bandOf((CHERNOFF.rate / CHERNOFF.exponent) * c * time);
    // With a loss, X_τ is a narrow peak below zero, which only a band far narrower than the premium can tell from zero.
    while (this.timeWithin(band / 2) >= time) band /= 2;
    const hasLumps = this.lumped.countBy(time);
    // (e^{τκ} − the same over the lumped paths)/s², in plain doubles: it is sampled some hundred thousand times.
    const line = continuedLine((wanted, values, first) => {
      const { shift: x, step } = wanted;
      const lumps = hasLumps ? this.lumped.exponent(wanted) : undefined;
      const kappa = this.exponent(wanted);
      for (let k = first; k < wanted.count; k++) {
        const y = k * step;
        const growth = time * kappa[4 * k];
        const angle = time * kappa[4 * k + 1];
        const size = Math.exp(growth);
        const atom = lumps ? Math.exp(time * lumps[2 * k]) : 0;
        const turn = lumps ? time * lumps[2 * k + 1] : 0;
        const re = size * Math.cos(angle) - (atom && atom * Math.cos(turn));
        const im = size * Math.sin(angle) - (atom && atom * Math.sin(turn));
        const inverse = 1 / (x * x + y * y);
        const p = (x * x - y * y) * inverse;
        const q = 2 * x * y * inverse;
        const error =
          size * time * kappa[4 * k + 2] + (size + atom) * ROUNDING * (8 + Math.abs(angle) + Math.abs(growth));
        values.put(k, (re * p + im * q) * inverse, (im * p - re * q) * inverse, error * inverse);
      }
    });
    const sought = (SHARE * this.tolerance) / this.care;
    const recurrence = { order: 2, beyond: (frequency: number) => this.peaks.beyond(frequency, time, 2) };
    const series = seriesInBand(
      { abscissa: 0, at: () => Approx.unknown, line, nonSmooth: this.process.hasKinks, recurrence },
      band,
      {
        design: COARSE,
        deepest: DEEPEST,
      },
    );
    const direct = hasLumps ? this.lumped.meanGain(time) : Approx.zero;
    const mean = series(
      0,
      (value) => value.radius <= sought * Math.max(value.add(direct).modulus, band / CHERNOFF.rate),
    );
    // The alias is E(X_τ + x)⁺ ≤ E X_τ⁺ + x at the period x. After a loss it may start too late for the series to show it.
    const alias = aliasShare(COARSE) * (mean.modulus + COARSE.period * band);
    return mean.add(direct).widen(Approx.of(alias)).div(Approx.of(time));
  }

  private between(start: number, end: number): GainPiece[] {
    const { process, c } = this;
    const errorEstimates: [number, number][] = [];
    const value = (time: number): number => {
      const { re, radius } = this.at(time);
      errorEstimates.push([time, radius]);
      return re;
    };
    const single = process.mostAtoms > FEW_ATOMS ? [] : process.atomPlaces.map((x) => x / c);
    const kinks = [...single, ...this.lumped.kinks(this.tolerance)].filter((time) => time > start && time < end);
    const edges = [...new Set([start, ...kinks, end])].sort((a, b) => a - b);
    const floor = Math.min(c, process.claimSize / end);
    const table = ChebyshevTable.of(value, edges, {
      tolerance: (SHARE * this.tolerance) / this.care,
      floor,
      nonSmooth: process.hasKinks,
      mostPieces: edges.length + MOST_SPLITS,
    });
    return Array.from(table.edges.subarray(1), (to, piece) => {
      const from = table.edges[piece];
      const own = errorEstimates.filter(([time]) => time >= from && time <= to);
      const errorEstimate = own.reduce((total, [, radius]) => total + (2 * radius) / own.length, table.missAt(from));
      return { from, to, errorEstimate, at: (time: number) => table.on(piece, time) };
    });
  }

  /** g up to `top`. Tops that differ by a power of four share their pieces. */
  upTo(top: number): GainPiece[] {
    if (!this.process.canRise) return [];
    const count = Math.max(0, Math.ceil(Math.log2((this.c * top) / this.process.claimSize) / 2));
    return Array.from({ length: count + 1 }, (_, k) => {
      const [start, end] = [k < count ? top / 4 ** (k + 1) : 0, top / 4 ** k];
      return cached(this.stretches, `${start} ${end}`, () => this.between(start, end));
    }).flat();
  }
}

/** Of one stretch, beyond its known kinks. */
const MOST_SPLITS = 3;
