// Any model at complex discounts, by an inversion in the surplus.
import { limitAtZero } from '../../algebra/evaluate/derivative.js';
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { levelFor, nodesFor, type SeriesDesign } from '../../inversion/numeric/fourier-series.js';
import { bandOf } from '../../inversion/numeric/method.js';
import { cached, lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import type { Process } from '../../models/process.js';
import { circle } from '../../numeric/aberth.js';
import { Approx, correctBits, relativeError } from '../../numeric/disc.js';
import { DIFFERENCE_STEP } from '../../numeric/precision.js';
import { Recurrences, claimRecurrences } from '../compound/recurrences.js';
import { resolutionOf } from '../wiener-hopf/atom-resolution.js';
import { exponentQuotient, rightRoots } from '../wiener-hopf/numeric-roots.js';
import {
  type AtDiscount,
  type Cause,
  type DiscountFamily,
  extending,
  type Forcing,
  type ScaleValues,
  scaleValues,
} from './complex-discount.js';
import { InnerLine, type InnerTransform, KeptSeries } from './inner-inversion.js';

/** For Cauchy's formula. The radius is a share of the distance to the imaginary axis, and its power is the error. */
const CIRCLE = { radius: 1 / 24, points: 8 };

type Quotient = ReturnType<typeof exponentQuotient>;

/** The deepest level of the inversion in the surplus, inside that in time. */
const DEEPEST_INNER = 5;

/** The root of κ(s) = δ near `guess`, by the secant method, with the slope of κ there. */
function followRoot(
  kappa: (s: Approx) => Approx,
  discount: Approx,
  guess: Approx,
  startSlope: Approx,
): { root: Approx; slope: Approx } {
  let [s, slope, miss] = [guess, startSlope, kappa(guess).sub(discount)];
  for (let round = 0; round < 40 && !miss.holdsZero(); round++) {
    let next = s.sub(miss.div(slope)).centre();
    if (next.re < s.re / 2) next = Approx.of(s.re / 2, next.im);
    const nextMiss = kappa(next).sub(discount);
    if (correctBits(nextMiss.sub(miss)) > 10) slope = nextMiss.sub(miss).div(next.sub(s)).centre();
    [s, miss] = [next, nextMiss];
  }
  return { root: s.widen(miss.div(slope).scale(1.5)), slope };
}

function slopeBeside(kappa: (s: Approx) => Approx, root: Approx, discount: number): Approx {
  const beside = root.scale(1 + Math.sqrt(DIFFERENCE_STEP)).centre();
  return kappa(beside).sub(Approx.of(discount)).div(beside.sub(root)).centre();
}

/** What all discounts on one line share: the tilt that their real part allows, and the lines in s. */
class SharedLines {
  private readonly lines = new Map<string, InnerLine>();
  private readonly levels = new Map<string, number>();
  readonly D: number;
  private readonly peaks?: Recurrences;
  private readonly resolution: ReturnType<typeof resolutionOf>;

  constructor(
    process: Process,
    readonly quotient: Quotient,
    private readonly abscissa: number,
    private readonly probe: { discount: Approx; rho: Approx },
    private readonly tolerance: number,
    private readonly design: SeriesDesign,
    private readonly kept: KeptSeries,
  ) {
    this.D = numberOf(process.diffusion);
    this.resolution = resolutionOf(process.jumps.parts());
    const peaks = claimRecurrences(process);
    this.peaks = process.hasKinks || peaks.isNearLattice ? peaks : undefined;
  }

  /** The level is the first at which the real discount meets the tolerance; the complex ones report their own errors. */
  invert(x: number, transform: InnerTransform): Approx {
    const T = bandOf(x);
    const lineAt = (level: number): InnerLine =>
      cached(
        this.lines,
        `${T} ${level}`,
        () =>
          new InnerLine(
            this.quotient.line,
            nodesFor(this.abscissa, T, level, this.design),
            level,
            this.design,
            this.kept,
          ),
      );
    const level = cached(this.levels, `${x}`, () => {
      let level = Math.min(DEEPEST_INNER, levelFor(this.resolution.bandwidth(T), T));
      for (let before = Infinity; level < DEEPEST_INNER; level++) {
        const error = relativeError(lineAt(level).invert(x, { ...this.probe, ruin: 1 }));
        if (error <= this.tolerance || (error > before && !this.quotient.nonSmooth)) break;
        before = error;
      }
      return level;
    });
    // At a discount where the transform in time rises again, that in the surplus has a peak near Im ρ, which its series must pass.
    const frequency = Math.abs(transform.rho.im);
    const hasPeak = this.peaks && this.peaks.highestBeyond(frequency / 2, 1 / this.probe.discount.re) > this.tolerance;
    return lineAt(
      hasPeak ? Math.max(level, Math.min(DEEPEST_INNER, levelFor(frequency, T, this.design))) : level,
    ).invert(x, transform);
  }
}

class InversionAtDiscount implements AtDiscount {
  constructor(
    readonly shared: SharedLines,
    readonly discount: Approx,
    readonly rho: Approx,
    /** The limit of κ(s)/s: the premium, or unknown if the variation is infinite. */
    readonly level: () => Approx,
  ) {}

  /** κ'(ρ) by Cauchy's formula on a small circle, and the three transforms that `scales` inverts. */
  private readonly transforms = lazy(() => {
    const { discount, rho, shared } = this;
    const offsets = circle(Approx.zero, Approx.of(rho.re * CIRCLE.radius), CIRCLE.points);
    const mean = offsets
      .reduce((total, offset) => total.add(shared.quotient.at(rho.centre().add(offset)).div(offset)), Approx.zero)
      .scale(1 / CIRCLE.points);
    const slope = discount.div(rho).add(rho.mul(mean.widen(mean.scale(CIRCLE.radius ** CIRCLE.points))));
    return {
      slope,
      all: [{ ruin: 1 }, { potential: 1 }, { decaying: Approx.one.div(slope) }].map((part) => ({
        discount,
        rho,
        ...part,
      })),
    };
  });

  scales(x: number): ScaleValues {
    const { slope, all } = this.transforms();
    if (x === 0)
      return {
        ruin: this.ruin(0, 'any'),
        potential: Approx.unknown,
        excess: Approx.unknown,
        logShare: slope.div(this.level()).log(),
      };
    const [ruin, potential, V] = all.map((transform) => this.shared.invert(x, transform));
    return scaleValues(x, this.rho, slope, ruin, potential, V);
  }

  private readonly forcings = new Map<Forcing, InnerTransform>();

  forced(u: number, G: Forcing): Approx {
    const { discount, rho } = this;
    return this.shared.invert(
      u,
      cached(this.forcings, G, () => ({ discount, rho, forcing: { G, atRho: G.at(rho) } })),
    );
  }

  private readonly causes = new Map<Cause, InnerTransform>();

  ruin(u: number, cause: Cause): Approx {
    const { D } = this.shared;
    const { discount, rho } = this;
    const potential = cause === 'any' ? 0 : cause === 'claim' ? -D : D;
    const ruin = cause === 'oscillation' ? 0 : 1;
    if (u > 0)
      return this.shared.invert(
        u,
        cached(this.causes, cause, () => ({ discount, rho, ruin, potential })),
      );
    if (D > 0) return cause === 'claim' ? Approx.zero : Approx.one;
    return this.level().known ? Approx.one.sub(this.discount.div(this.rho).div(this.level())) : Approx.one;
  }
}

/** A rate below which the discounted ruin probability is sure to decay: a little less than R, or than the claims' own rate. */
function safeDecay(quotient: Quotient, discount: number, scale: number): number {
  const below = (r: number): boolean =>
    r < -quotient.abscissa && -r * quotient.at(Approx.of(-r)).re < discount && quotient.at(Approx.of(-r)).known;
  if (quotient.abscissa >= 0) return 0;
  let [low, high] = [0, 0.05 / scale];
  while (below(high)) [low, high] = [high, 2 * high];
  for (let round = 0; round < 12; round++) {
    const middle = (low + high) / 2;
    if (below(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** For any model without gains or waits: ρ(δ) is followed up the line, and each value is an inversion in s to `tolerance`. */
export function familyByInversion(
  process: Process,
  tolerance: number,
  design: SeriesDesign,
  leftmost = -Infinity,
): DiscountFamily {
  const quotient = exponentQuotient(process);
  const kappa = (s: Approx): Approx => s.mul(quotient.at(s));
  const level = lazy(() =>
    process.jumps.compensated ? limitAtZero((s) => quotient.at(s).div(s), [2000, 4000]) : approxOf(process.premium),
  );
  const kept = new KeptSeries();
  const along = extending(({ shift, step }) => {
    const start = rightRoots(process, Scalar.fromNumber(shift)).first();
    const abscissa = Math.max(leftmost, -safeDecay(quotient, shift, process.claimSize));
    const shared = new SharedLines(
      process,
      quotient,
      abscissa,
      { discount: Approx.of(shift), rho: start },
      tolerance,
      design,
      kept,
    );
    let state = { root: start, slope: slopeBeside(kappa, start, shift) };
    return (k) => {
      const discount = Approx.of(shift, k * step);
      if (k > 0)
        state = followRoot(kappa, discount, state.root.add(Approx.of(0, step).div(state.slope)).centre(), state.slope);
      return new InversionAtDiscount(shared, discount, state.root, level);
    };
  });
  return { along };
}

/** ρ(q) for any q in the right half-plane, where it is the only root. Each is sought from the one before, if that is near. */
export function complexRightInverse(process: Process): (discount: Approx) => Approx {
  const quotient = lazy(() => exponentQuotient(process));
  const kappa = (s: Approx): Approx => s.mul(quotient().at(s));
  let last: { discount: Approx; root: Approx; slope: Approx } | undefined;
  return (q) => {
    if (!(q.re > 0 && q.modulus < LIMITS.size)) return Approx.unknown;
    if (!last || q.sub(last.discount).modulus > q.modulus / 2) {
      const root = rightRoots(process, Scalar.fromNumber(q.modulus)).first();
      last = { discount: Approx.of(q.modulus), root, slope: slopeBeside(kappa, root, q.modulus) };
    }
    const guess = last.root.add(q.sub(last.discount).div(last.slope)).centre();
    last = {
      discount: q,
      ...followRoot(kappa, q, Approx.of(Math.max(guess.re, last.root.re / 2), guess.im), last.slope),
    };
    return last.root;
  };
}
