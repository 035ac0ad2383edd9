// Quadrature over the maximum, with the chance of getting there as its weight.
import { attempt, inaccurate } from '../../errors.js';
import { cached } from '../../lazy.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { ChebyshevTable } from '../../numeric/chebyshev.js';
import { cover, lastAtMost } from '../../numeric/piecewise-function.js';
import { CANCELLATION, HUGE, LARGEST_EXPONENT, SUM_ROUNDING, TINY } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { unresolvedPenalty } from '../divergence.js';
import { type DrawdownLevel, NEAREST_PLACE, placesBeyond, type UpwardPassage } from './level.js';
import { type TailTerms, sumOfTail } from '../../numeric/convergence/tail-sum.js';

/** The two rates along a climb, as functions of s. */
export interface Rates {
  hazard(s: number): Approx;
  stop?(s: number): Approx;
  /** Whether they bend at more places than the breaks, as at the sums of atoms. */
  readonly nonSmooth: boolean;
}

/** ∫ hazard over a stretch of s, and ∫ exp(−∫ hazard) × stop, each with its error. */
interface Stretch {
  readonly end: number;
  readonly decay: number;
  readonly decayError: number;
  readonly value: number;
  readonly error: number;
}

/** A stretch is short enough that the chance of getting across it is above e^{−30}. */
const MOST_DECAY = 30;
const MOST_STRETCHES = 1200;

/** The shares of the tolerance that one table, and the part that is cut off, may take. Some thirty stretches add up. */
const SHARE = { table: 1 / 300, cutOff: 1 / 100 };
/** A table follows its rate at least this closely, however large the rate's own stated error is. */
const COARSEST_TABLE = 1e-3;
/** A drawdown depth that is still this share of its earlier value is taken not to be shrinking to zero. */
const STILL_OPEN = 0.99;
/** A payment that has been zero so far is followed until the maximum, or the depth, is so many times the scale. */
const SEARCHED = { maximum: 1e6, depth: 1e3 };
/** Paths that are left with a chance below e^{−this} do not count, whatever the level does later. */
const NONE_LEFT = 40;

/** The integrals over the maximum s. Stretches end at multiples of powers of two, so that different starts share them. */
export class HazardQuadrature {
  private readonly stretches = new Map<number, Stretch>();

  constructor(
    private readonly climb: UpwardPassage,
    private readonly rates: Rates,
    private readonly size: number,
    private readonly tolerance: number,
    private readonly breaks: readonly number[],
  ) {}

  /** A rate as a table, with a bound of ∫ weight × |its error|. */
  private tabulate(
    rate: (s: number) => Approx,
    from: number,
    to: number,
  ): { table: ChebyshevTable; errorEstimate(s: number): number } {
    const errorEstimates: [number, number][] = [];
    const value = (s: number): number => {
      const disc = rate(s);
      if (!disc.known || !Number.isFinite(disc.re))
        throw inaccurate(`the integrand has no trustworthy value at the maximum ${s.toPrecision(6)}`);
      errorEstimates.push([s, disc.radius]);
      return disc.re;
    };
    const edges = [from, ...this.breaks.filter((s) => s > from && s < to).sort((a, b) => a - b), to];
    const noise = Math.min(
      COARSEST_TABLE,
      Math.max(...[0.3, 0.9].map((share) => relativeError(rate(from + share * (to - from))))),
    );
    const table = ChebyshevTable.of(value, edges, {
      tolerance: Math.max(this.tolerance * SHARE.table, noise),
      mostPieces: 40,
      nonSmooth: this.rates.nonSmooth,
    });
    errorEstimates.sort(([a], [b]) => a - b);
    const places = Float64Array.from(errorEstimates, ([s]) => s);
    return { table, errorEstimate: (s) => errorEstimates[Math.max(0, lastAtMost(places, s))][1] + table.missAt(s) };
  }

  private measure(from: number, until: number): Stretch {
    tick();
    const { hazard, stop } = this.rates;
    const longest = Math.max(this.size, Math.abs(from));
    const width =
      2 **
      Math.floor(
        Math.log2(
          Math.min(
            longest,
            MOST_DECAY /
              Math.abs(hazard(from + NEAREST_PLACE * Math.min(longest, this.climb.depth(from) || longest)).re),
          ),
        ),
      );
    const end = Math.min(until, (Math.floor(from / width) + 1) * width);
    if (!(end > from)) throw inaccurate(`the integral over the maximum cannot get past ${from.toPrecision(6)}`);
    const rate = this.tabulate(hazard, from, end);
    let [decay, decayError, value, error, reached] = [0, 0, 0, 0, from];
    const advance = (to: number): void =>
      cover(rate.table, reached, (reached = to), 0, (s, weight, width) => {
        decay += weight;
        decayError += rate.errorEstimate(s) * width;
      });
    if (stop) {
      const payment = this.tabulate(stop, from, end);
      cover(
        payment.table,
        from,
        end,
        Math.max(...[from, (from + end) / 2].map((s) => Math.abs(rate.table.at(s)))),
        (s, weight, width) => {
          advance(s);
          value += Math.exp(-decay) * weight;
          error +=
            Math.exp(-decay) *
            (payment.errorEstimate(s) * width + Math.abs(weight) * (decayError + this.tolerance * SHARE.table));
        },
      );
    }
    advance(end);
    return { end, decay, decayError, value, error };
  }

  private readonly open = new Map<number, boolean>();

  /**
   * Whether the drawdown depth never shrinks again, as far as doubles show. If it did, it would stop the paths that
   * get there.
   */
  private staysOpen(s: number): boolean {
    const { depth } = this.climb;
    return cached(this.open, s, () => {
      const least = STILL_OPEN * depth(s);
      return placesBeyond(s, s / CANCELLATION).every((later) => depth(later) >= least);
    });
  }

  /** exp(−∫ hazard) from `from` to `to`. */
  reach(from: number, to: number): Approx {
    let [decay, error] = [0, 0];
    for (let s = from, count = 0; s < to && decay < LARGEST_EXPONENT; count++) {
      if (count > MOST_STRETCHES) return Approx.unknown;
      const known = this.stretches.get(s);
      const stretch = known && known.end <= to ? known : this.measure(s, to);
      if (stretch.end < to) this.stretches.set(s, stretch);
      [s, decay, error] = [stretch.end, decay + stretch.decay, error + stretch.decayError];
    }
    return decay >= LARGEST_EXPONENT
      ? Approx.zero.widen(Approx.of(-decay).exp())
      : Approx.of(-decay, 0, error + SUM_ROUNDING * decay).exp();
  }

  private *terms(from: number): TailTerms {
    const lastBreak = Math.max(from, ...this.breaks);
    let [decay, decayError, isDoubling] = [0, 0, false];
    for (let s = from, count = 0; count < MOST_STRETCHES && s < HUGE; count++) {
      const next = (): Stretch => cached(this.stretches, s, () => this.measure(s, Infinity));
      // A very slow power leads beyond the range of doubles. What was extrapolated until then stands.
      const stretch: Stretch | undefined = isDoubling && this.staysOpen(s) ? attempt(next, 'accuracy') : next();
      if (!stretch) break;
      const [value, sharedError] = [Approx.of(stretch.value, 0, stretch.error).scale(Math.exp(-decay)), decayError];
      isDoubling = stretch.end === 2 * s && s > lastBreak;
      [s, decay, decayError] = [stretch.end, decay + stretch.decay, decayError + stretch.decayError];
      const hasBegun = (size: number): boolean =>
        size > 0 || s > SEARCHED.maximum * (lastBreak + this.size) || this.climb.depth(s) > SEARCHED.depth * this.size;
      const mayEnd = (size: number): boolean =>
        s > lastBreak && hasBegun(size) && (decay > NONE_LEFT || this.staysOpen(s));
      yield { value, sharedError, isDoubling, mayEnd };
      if (decay > LARGEST_EXPONENT) return value.modulus + value.radius;
    }
    return undefined;
  }

  /** ∫_from^∞ exp(−∫ hazard) × stop. The part that is cut off counts as error. */
  total(from: number): Approx {
    const sum = sumOfTail(this.terms(from), this.tolerance * SHARE.cutOff);
    if (!sum.known) throw unresolvedPenalty();
    return sum.widen(Approx.of(TINY));
  }
}

/** Keeps a quadrature for the starts that share its climb. Its breaks begin at its own start, so a lower one needs another. */
export function sharedQuadrature(
  level: DrawdownLevel,
): (start: number, make: () => HazardQuadrature) => HazardQuadrature {
  let kept: { integral: HazardQuadrature; start: number } | undefined;
  return (start, make) => {
    if (!level.sharesClimb || !kept || start < kept.start) kept = { integral: make(), start };
    return kept.integral;
  };
}
