// Seal's formula as a transform in the surplus, whose samples serve every initial surplus.
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { seriesInBand } from '../../inversion/numeric/bromwich.js';
import { COARSE, cutOffOf, FINE, levelFor, type SeriesDesign } from '../../inversion/numeric/fourier-series.js';
import { bandOf, continuedLine } from '../../inversion/numeric/method.js';
import { cached, lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { ExponentialIntegral } from '../../numeric/integration/exponential-integral.js';
import { DAMPED_OUT, DIFFERENCE_STEP, HUGE, SUM_ROUNDING } from '../../numeric/precision.js';
import { resolutionOf } from '../wiener-hopf/atom-resolution.js';
import type { GainPiece, SealGain } from './seal-gain.js';

/** Each later stretch of time is inverted in a band that is this many times wider. */
const WIDENING = 4;

/** No value is sought closer than this: the series has rounding errors of about this size. */
const FLOOR = 1e-12;

/** The coarse series serves down to this absolute error. */
const COARSE_FLOOR = 1e-9;
/** The share of the tolerance for each stretch of time. */
const STRETCH_SHARE = 1 / 3;
const DEEPEST = 7;
/** An error in g counts in the density by the slope of f_t in time, which is taken as so many times f_t/t. */
const VARIATION = 10;

export const hasSealTransform = (process: Process): boolean =>
  process.spectrallyNegative && process.boundedVariation && process.hasSeparateParts && process.hasClaims;

/**
 * Ruin by T means a surplus below zero at T, or a last rise through zero at some time t, and survival from zero after it:
 *
 *     ψ(u, T) = P(X_T < −u) + ∫₀ᵀ f_t(−u) g(T − t) dt,        g(τ) = E X_τ⁺/τ,
 *
 * where f_t is the density of X_t. Its two-sided transform in u is (1 − e^{Tκ(s)})/s + ∫₀ᵀ e^{tκ(s)} g(T − t) dt. The time is
 * integrated exactly, so a horizon of many claims costs no more than one of few, whatever the loading. The error is
 * absolute, so it cannot give very small probabilities.
 *
 * The derivative in T is the density of the time of ruin. Its transform is (c − κ(s)/s) e^{Tκ(s)} + ∫₀ᵀ e^{tκ(s)} g'(T − t) dt.
 */
export class SealTransform {
  private readonly resolution: ReturnType<typeof resolutionOf>;

  private readonly stretches = new Map<string, ReturnType<typeof seriesInBand>>();

  constructor(
    private readonly gain: SealGain,
    private readonly horizon: number,
    private readonly isDensity = false,
  ) {
    this.resolution = resolutionOf(gain.process.jumps.parts());
  }

  /** The pieces of g before the horizon. A density is asked for at many times, which share them. */
  private readonly gainPieces = lazy((): GainPiece[] =>
    this.gain
      .upTo(this.isDensity ? 4 ** Math.ceil(Math.log2(this.horizon) / 2) : this.horizon)
      .filter(({ from }) => from < this.horizon),
  );

  /** What is integrated against f_t, as functions of t. The slope of g has an impulse where one piece does not quite meet the next. */
  private readonly pieces = lazy(() => {
    const { horizon, isDensity } = this;
    return this.gainPieces().map(({ from, to, errorEstimate, at }, _, all) => {
      const step = DIFFERENCE_STEP * (to - from);
      const slope = (time: number): number => (at(time + step) - at(time - step)) / (2 * step);
      const before = all.find((other) => other.to === from)?.at(from) ?? numberOf(this.gain.process.premium);
      return {
        from: horizon - Math.min(to, horizon),
        to: horizon - from,
        impulse: isDensity ? at(from) - before : 0,
        errorEstimate: (t: number) => (isDensity ? (VARIATION * errorEstimate) / t : errorEstimate),
        at: (t: number) => (isDensity ? slope : at)(horizon - t),
      };
    });
  });

  /** What the paths add that are below zero at the horizon, or fall there at that time. */
  private atEnd(s: Approx, kappa: Approx, premium: Approx): Approx {
    const whole = kappa.scale(this.horizon).exp();
    return this.isDensity ? premium.sub(kappa.div(s)).mul(whole) : Approx.one.sub(whole).div(s);
  }

  /** The part of ψ that comes from the times in a stretch; or, for the `errorEstimate`, the same with the error of g in place of g. */
  private stretch(
    band: number,
    from: number,
    to: number,
    errorEstimate: boolean,
    design: SeriesDesign,
  ): ReturnType<typeof seriesInBand> {
    return cached(this.stretches, `${band} ${from} ${errorEstimate} ${design.fewest}`, () => {
      const pieces = this.pieces()
        .filter((piece) => piece.from < to && piece.to > from)
        .map(
          (piece) =>
            new ExponentialIntegral(
              errorEstimate ? piece.errorEstimate : piece.at,
              Math.max(from, piece.from),
              Math.min(to, piece.to),
            ),
        );
      const impulses = errorEstimate
        ? []
        : this.pieces().filter((piece) => piece.impulse !== 0 && piece.to > from && piece.to <= to);
      const hasEnd = to === this.horizon && !errorEstimate;
      const [total, premium] = [new Float64Array(2), approxOf(this.gain.process.premium)];
      const line = continuedLine((wanted, values, first) => {
        const exponents = this.gain.exponent(wanted);
        for (let k = first; k < wanted.count; k++) {
          const re = exponents[4 * k];
          const im = exponents[4 * k + 1];
          const radius = exponents[4 * k + 2];
          total[0] = total[1] = 0;
          for (const piece of pieces) piece.addTo(total, re, im);
          for (const { to: time, impulse } of impulses) {
            if (re * time < -DAMPED_OUT) continue;
            total[0] += impulse * Math.exp(re * time) * Math.cos(im * time);
            total[1] += impulse * Math.exp(re * time) * Math.sin(im * time);
          }
          const duration = re < 0 ? Math.min(to, from - 1 / re) : to;
          const error = (Math.abs(total[0]) + Math.abs(total[1])) * (radius * duration + 10 * SUM_ROUNDING);
          values.put(k, total[0], total[1], error);
          if (!hasEnd) continue;
          const s = Approx.of(wanted.shift, k * wanted.step);
          values.set(k, values.at(k).add(this.atEnd(s, Approx.of(re, im, radius), premium)));
        }
      });
      const transform = { abscissa: 0, at: () => Approx.unknown, line, nonSmooth: this.gain.process.hasKinks };
      if (errorEstimate) return seriesInBand(transform, band, { deepest: DEEPEST, design: COARSE });
      const first = from > 0 ? 1 : levelFor(this.resolution.bandwidth(band), band, design);
      return seriesInBand({ ...transform, ripple: from > 0 ? undefined : this.resolution.ripple }, band, {
        first,
        design,
        deepest: DEEPEST,
      });
    });
  }

  /** The frequency up to which the series see the claims of the whole horizon, even at their first level. */
  resolved(u: number): number {
    let band = bandOf(u);
    while (this.gain.timeWithin(band) < this.horizon && band < HUGE) band *= WIDENING;
    return cutOffOf(band, 1, COARSE);
  }

  /** ψ(u, T) or the density, for u > 0, to the tolerance relative to itself or to `size`. */
  at(u: number, size: number): Approx {
    const { horizon, gain } = this;
    const { tolerance } = gain;
    const unit = this.isDensity ? 1 / horizon : 1;
    const total = (sought: number): Approx => {
      let sum = Approx.zero;
      for (let band = bandOf(u), from = 0; from < horizon && sum.known; band *= WIDENING) {
        const to = Math.min(horizon, gain.timeWithin(band));
        if (!(to > from)) return Approx.unknown;
        const part = this.stretch(
          band,
          from,
          to,
          false,
          sought / unit < COARSE_FLOOR ? FINE : COARSE,
        )(u, ({ radius }) => radius <= sought);
        // The error of this series counts too, and can be larger than its value.
        const isEnough = ({ modulus, radius }: Approx): boolean => radius <= Math.max(sought, modulus);
        sum = sum.add(part).widen(this.stretch(band, from, to, true, COARSE)(u, isEnough));
        from = to;
      }
      return sum;
    };
    let value = total(Infinity);
    // The first passes may know the size of the value only roughly.
    for (let sought = Infinity; value.known;) {
      const wanted = Math.max(
        FLOOR * unit,
        tolerance * Math.max(size, value.modulus, value.holdsZero() ? value.radius : 0),
      );
      if (value.radius <= wanted || wanted > sought / 2) break;
      value = total(STRETCH_SHARE * (sought = wanted));
    }
    return value;
  }
}
