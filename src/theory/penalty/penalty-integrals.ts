// Integrals of a penalty against one part of the jumps.
import { type Breakpoint, breaksAlong, hasSwitches } from '../../algebra/evaluate/breakpoints.js';
import { type RealFunction } from '../../algebra/evaluate/real-function.js';
import { beyondLimit, unsupported } from '../../errors.js';
import { NON_SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import {
  type Density,
  growthOfTail,
  kinksOf,
  type MeasurePart,
  MOST_KINKS,
  quickDensity,
  typicalSize,
} from '../../models/laws/measure.js';
import { type Integral, integrate } from '../../numeric/integration/quadrature.js';
import { damped, lastAtMost } from '../../numeric/piecewise-function.js';
import { DAMPED_OUT, HUGE, LARGEST_EXPONENT, VANISHED } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { requireFinitePenalty, unresolvedPenalty } from '../divergence.js';
import type { Penalty } from './penalty.js';

const MOST_EVALUATIONS = 3e8;

/** The tolerance of a quadrature whose integrand is exact; and of one over another quadrature, or over many atoms. */
export const INTEGRAL_TOLERANCE = { single: 1e-13, nested: 1e-11 };
/** An integral over a sliver of the support is judged against this share of the largest so far. */
const SLIVER_SHARE = 1e-4;
/** A quadrature with a larger relative error has not begun to converge, so that error is itself uncertain. */
const UNSETTLED = 1e-3;

/** Integrals of a general penalty against one measure of the jumps, of unit weight. */
export class PenaltyIntegrals {
  /** The largest relative error of any integral so far. */
  error = 0;
  /** How often the penalty has been evaluated. */
  evaluations = 0;
  private largest = 0;
  readonly w: RealFunction;
  private readonly breakpoints: readonly Breakpoint[];
  private readonly density?: (x: number) => number;

  constructor(
    readonly measure: MeasurePart,
    private readonly penalty: Penalty,
    readonly tolerance: number,
  ) {
    const { atoms, density } = measure;
    if (!atoms && !density)
      throw unsupported(
        'this penalty needs the distribution of the claims, which a typed exponent does not give',
        penalty.field,
      );
    if (atoms && atoms.at.length > LIMITS.distinctClaims) {
      throw beyondLimit(
        `on more than ${LIMITS.distinctClaims} distinct claims it must be an exponential polynomial, such as deficit^2; that is the limit`,
        penalty.field,
      );
    }
    [this.w, this.breakpoints] = [penalty.real(), penalty.breakpoints()];
    this.density = density && quickDensity(density);
  }

  get scale(): number {
    return typicalSize([this.measure]);
  }

  /** The end of the support of the jumps. */
  get end(): number {
    const { atoms, density } = this.measure;
    return density?.end ?? atoms?.at[atoms.at.length - 1] ?? 0;
  }

  /** Where the jumps' measure has atoms or breaks; none if there are too many to follow. */
  get marks(): number[] {
    return (this.measure.atoms?.at.length ?? 0) > MOST_KINKS ? [] : kinksOf(this.measure);
  }

  /** Where the penalty switches or peaks along a line of its arguments. */
  breakpointsAlong(
    point: (x: number) => [number, number, number, number],
    from: number,
    to: number,
    samples?: number,
  ): number[] {
    return this.breakpoints.length ? breaksAlong(this.breakpoints, point, from, to, this.scale, samples) : [];
  }

  checked({ value, error, size }: Integral): number {
    if (size < Infinity) this.largest = Math.max(this.largest, size);
    // Where the density underflows, its last bits can look like a divergence.
    if (error === Infinity && size < Math.sqrt(VANISHED) * this.largest) return value;

    const against = Math.max(error > 100 * this.tolerance * size ? SLIVER_SHARE * this.largest : 0, size, VANISHED);
    if (!(error < UNSETTLED * against)) throw unresolvedPenalty(this.penalty.field);
    this.error = Math.max(this.error, error / against);
    if (this.evaluations > MOST_EVALUATIONS)
      throw beyondLimit(
        `it needs more than the limit of ${MOST_EVALUATIONS} evaluations to be integrated`,
        this.penalty.field,
      );
    return value;
  }

  /** χ(v) = ∫ w(z, v, y, m) ν(v + dz). */
  overDeficit(v: number, y = 0, m = 0): number {
    const { w, measure: part } = this;
    if (part.atoms) {
      const { at, mass } = part.atoms;
      let total = 0;
      for (let j = lastAtMost(at, v) + 1; j < at.length; j++) total += mass[j] * w(at[j] - v, v, y, m);
      this.evaluations += at.length;
      return total;
    }

    return this.overClaims(
      v,
      (z) => w(z, v, y, m),
      this.breakpointsAlong((z) => [z, v, y, m], 0, this.end - v),
    );
  }

  /** ∫ e^{−ρd} w(length − d, y + d, y) dd: the penalty of one claim, over all surpluses from which it can fall. It needs no density. */
  private overFall(rho: number, y: number, length: number): number {
    const { w, tolerance } = this;
    const paid = (z: number, d: number): number => (this.evaluations++, Math.exp(-rho * d) * w(z, y + d, y, 0));
    const reach = (2 * DAMPED_OUT) / rho;
    const options = { tolerance, splits: 12 };
    const breaks = this.breakpointsAlong((z) => [z, y + length - z, y, 0], 0, length);
    return this.checked(
      length < reach
        ? integrate((z) => paid(z, length - z), 0, length, { ...options, breaks })
        : integrate((d) => paid(length - d, d), 0, reach, { ...options, breaks: breaks.map((z) => length - z) }),
    );
  }

  /** ∫ f(z) ν(v + dz), over a density. */
  private overClaims(v: number, f: (z: number) => number, switches: readonly number[] = []): number {
    const { density, measure: part } = this;
    const { scale, end } = part.density as Density;
    if (!density || v >= end) return 0;
    const integrand = (z: number): number => {
      this.evaluations++;
      const height = density(v + z);
      return height > 0 ? height * f(z) : 0;
    };
    // Near zero a singular density varies on the scale of v itself, and so does a heavy tail far out.
    const singular =
      part.tailIndex >= 0 && part.decayRate > 0 ? true : part.tailIndex < 0 ? part.tailIndex > -1 : part.monotone;
    const steps = singular && v < scale / 100 ? [v * 30, Math.sqrt(v * scale), scale] : [];
    const breaks = [...this.marks.map((x) => x - v), ...steps, ...switches];
    const { decayRate } = part;
    if (decayRate === 0 && end === Infinity) return this.checked(this.overHeavyTail(integrand, scale + v, breaks));
    const length = decayRate < Infinity ? Math.min(scale, 4 / decayRate) : scale;
    return this.checked(
      integrate(integrand, 0, end - v, {
        scale: length,
        breaks,
        tolerance: this.tolerance,
        splits: this.penalty.expr ? 12 : 60,
      }),
    );
  }

  /** Beyond `start`, a heavy tail spreads over many decades, and is a bell or an exponential in the logarithm. */
  private overHeavyTail(f: (z: number) => number, start: number, breaks: readonly number[]): Integral {
    const options = { tolerance: this.tolerance, splits: this.penalty.expr ? 12 : 60 };
    const inLogarithm = (x: number): number => {
      const z = start * Math.exp(x);
      return z < HUGE ? z * f(z) : 0;
    };
    const near = integrate(f, 0, start, { ...options, breaks, beside: Math.abs(inLogarithm(1)) || 0 });
    const far = integrate(inLogarithm, 0, Infinity, {
      ...options,
      scale: 4,
      breaks: breaks.map((z) => Math.log(z / start)),
      beside: near.size,
    });
    return { value: near.value + far.value, error: near.error + far.error, size: near.size + far.size };
  }

  /** η(y) = ∫_y^∞ e^{−ρ(v−y)} χ(v, y) dv. */
  overSurplus(rho: number, y: number): number {
    tick();
    const { w, measure: part, tolerance, scale } = this;
    const options = {
      scale: Math.min(1 / Math.abs(rho), scale + (part.decayRate > 0 ? 0 : y)),
      tolerance,
      splits: this.penalty.expr ? 12 : 40,
    };
    const discounted = (f: (v: number) => number) => (v: number) =>
      rho * (v - y) > LARGEST_EXPONENT ? 0 : damped(f(v), rho * (v - y)) || 0;
    // Thresholds would put kinks into the outer integrand at places that are not known, and growth would overflow in the inner.
    if (this.density && !hasSwitches(this.breakpoints) && rho >= 0 && this.penalty.expr)
      return this.overClaims(y, (length) => this.overFall(rho, y, length), [
        ...this.breakpointsAlong((length) => [length, y, y, 0], 0, this.end - y),
        ...this.breakpointsAlong((length) => [0, y + length, y, 0], 0, this.end - y),
      ]);
    if (!part.atoms) {
      const breaks = [
        ...this.marks,
        ...this.breakpointsAlong((v) => [0, v, y, 0], y, this.end),
        ...this.marks.flatMap((mark) => this.breakpointsAlong((v) => [mark - v, v, y, 0], y, mark)),
      ];
      return y < this.end
        ? this.checked(
            integrate(
              discounted((v) => this.overDeficit(v, y)),
              y,
              this.end,
              { ...options, breaks },
            ),
          )
        : 0;
    }
    const { at, mass } = part.atoms;
    let total = 0;
    for (let j = lastAtMost(at, y) + 1; j < at.length; j++) {
      const breaks = this.breakpointsAlong((v) => [at[j] - v, v, y, 0], y, at[j], 12);
      total +=
        mass[j] *
        this.checked(
          integrate(
            discounted((v) => (this.evaluations++, w(at[j] - v, v, y, 0))),
            y,
            at[j],
            { ...options, breaks },
          ),
        );
    }
    return total;
  }

  /** Where the density is about to underflow. */
  readonly far = lazy((): number => {
    const { density, scale, marks } = this;
    if (!density || this.end < Infinity) return Infinity;
    let far = Math.max(scale, ...marks.filter((x) => density(x * 1.2) > VANISHED));
    while (far < LIMITS.size * scale && density(far * 1.2) > VANISHED) far *= 1.2;
    return far;
  });

  /** Refuses an infinite expectation, and a finite one of which a part lies where the density has underflowed. */
  requireFinite(rho: number): void {
    const { density, penalty, scale } = this;
    requireFinitePenalty(penalty, [growthOfTail(this.measure)], rho, scale);
    if (!density || this.end < Infinity) return;
    const far = this.far();
    const share = (z: number): number => Math.abs(z * density(scale + z) * this.w(z, scale, scale / 2, scale));
    const bulk = Math.max(...Array.from({ length: 40 }, (_, k) => share(scale * (far / scale) ** (k / 40))));
    if (!(share(far) <= NON_SMOOTH_TOLERANCE * bulk || bulk === 0)) throw unresolvedPenalty(penalty.field);
    this.error = Math.max(this.error, (100 * share(far)) / bulk || 0);
  }
}
