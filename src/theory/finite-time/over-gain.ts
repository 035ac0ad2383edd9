// The mean of a function of the surplus after a fixed time, by a Fourier series through the saddle point.
import { seriesInBand } from '../../inversion/numeric/bromwich.js';
import type { LaplacePair } from '../../inversion/numeric/laplace-pair.js';
import { bandOf, type BromwichNodes, inFull, pointsOn } from '../../inversion/numeric/method.js';
import { cached, lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import type { ApproxArray } from '../../numeric/approx-array.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { isOrdinary } from '../../numeric/precision.js';
import { lowestPoint } from '../../numeric/real-roots.js';
import { claimRecurrences } from '../compound/recurrences.js';
import { exponentQuotient } from '../wiener-hopf/numeric-roots.js';

/** Chernoff's bound with this rate, in units of one over the band, and this exponent: P(X_t > 0.8 × band) < e^{−36}. */
export const CHERNOFF = { rate: 60, exponent: 12 };

/**
 * E h(X_t) for an h that vanishes below 0 and has a kink there. It is the value at 0 of the function with the two-sided
 * transform e^{tκ(s)} ĥ(s), which the series takes as one-sided: its band holds all that X_t can gain.
 */
export class OverGain {
  private readonly quotient: ReturnType<typeof exponentQuotient>;
  private readonly lines = new Map<number, ApproxArray>();
  private readonly tilt: number;
  private readonly band: number;

  /** h falls at least like e^{−decay·x}. The line is tilted within that to where κ is least, which keeps a small mean accurate. */
  constructor(
    private readonly process: Process,
    private readonly time: number,
    decay: number,
  ) {
    this.quotient = exponentQuotient(process);
    const exponent = (s: number): number => {
      const value = s === 0 ? Approx.zero : this.quotient.at(Approx.of(s));
      return value.known ? time * s * value.re : Infinity;
    };
    const least = decay > 0 ? lowestPoint(exponent, -decay, 0, 12) : 0;
    this.tilt = exponent(least) < -1 ? least : 0;
    const holds = (band: number): boolean =>
      exponent(this.tilt + CHERNOFF.rate / band) - exponent(this.tilt) <= CHERNOFF.exponent;
    let band = bandOf(process.length);
    while (!holds(band) && isOrdinary(band)) band *= 2;
    while (holds(band / 2) && isOrdinary(band)) band /= 2;
    this.band = band;
  }

  private readonly moments = (line: BromwichNodes): ApproxArray =>
    cached(this.lines, line.count, () =>
      pointsOn(line)
        .mul(this.quotient.line(inFull(line)))
        .mul(Approx.of(this.time))
        .exp(),
    );

  /** The density of X_t at 0, without its ripple. */
  private readonly density = lazy(() =>
    seriesInBand({ abscissa: this.tilt, at: () => Approx.unknown, line: this.moments }, this.band, { deepest: 1 })(
      0,
      () => true,
    ),
  );

  /** `slope` is h'(0+). */
  mean(transform: LaplacePair['line'], slope: number, tolerance: number): Approx {
    const { process, time, tilt, band } = this;
    const peaks = claimRecurrences(process);
    const recurrence = {
      order: 2,
      beyond: (frequency: number) => peaks.beyond(frequency, time, 2),
      density: () => this.density().scale(slope),
    };
    const line = (nodes: BromwichNodes): ApproxArray => this.moments(nodes).mul(transform(nodes));
    const series = seriesInBand(
      { abscissa: tilt, at: () => Approx.unknown, line, nonSmooth: process.hasKinks, recurrence },
      band,
    );
    return series(0, (value) => relativeError(value) <= tolerance);
  }
}
