import { ballOf } from '../algebra/evaluator.js';
import { Scalar } from '../algebra/scalar.js';
import { bandOf } from '../inversion/method.js';
import { relativeError } from '../inversion/numeric-inverse.js';
import { filterOf, levelFor, lineFor } from '../inversion/series.js';
import { limitAtZero, type Line } from '../inversion/signal.js';
import { cached, lazy } from '../lazy.js';
import { Ball } from '../numeric/ball.js';
import { correctBits } from '../numeric/field.js';
import { typicalSize } from './component.js';
import { exponentQuotient, resolutionOf, rightRoots } from './numeric-ladder.js';
import { extending, type Cause, type Discounted, type Passage } from './passage.js';
import type { Process } from './process.js';

type Quotient = ReturnType<typeof exponentQuotient>;

/** The deepest level of the inversion in the surplus, inside that in time. */
const DEEPEST_INNER = 5;

/** The root of κ(s) = δ near `guess`, by the secant method, with the slope of κ there. */
function followRoot(
  kappa: (s: Ball) => Ball,
  discount: Ball,
  guess: Ball,
  startSlope: Ball,
): { root: Ball; slope: Ball } {
  let [s, slope, miss] = [guess, startSlope, kappa(guess).sub(discount)];
  for (let round = 0; round < 40 && !miss.holdsZero(); round++) {
    let next = s.sub(miss.div(slope)).centre();
    if (next.re < s.re / 2) next = Ball.of(s.re / 2, next.im);
    const nextMiss = kappa(next).sub(discount);
    if (correctBits(nextMiss.sub(miss)) > 10) slope = nextMiss.sub(miss).div(next.sub(s)).centre();
    [s, miss] = [next, nextMiss];
  }
  return { root: s.widen(miss.div(slope).scale(1.5)), slope };
}

/** The samples of κ(s)/s on one line in s, and the weights that invert a transform there at one point. */
class InnerLine {
  private readonly samples: Float64Array;
  private readonly weights = new Map<number, Float64Array>();

  constructor(
    quotient: Quotient['line'],
    readonly line: Line,
    private readonly level: number,
  ) {
    this.samples = Float64Array.from(
      quotient({ ...line, reach: Infinity }).flatMap(({ re, im, radius }) => [re, im, radius]),
    );
  }

  private weightsAt(x: number): Float64Array {
    if (this.weights.size > 400) this.weights.clear();
    return cached(this.weights, x, () => {
      const [upper, lower] = [filterOf(this.level), filterOf(this.level - 1)];
      return Float64Array.from(
        [...upper].flatMap((weight, k) => [
          weight,
          weight - (lower[k] ?? 0),
          Math.cos(k * this.line.step * x),
          Math.sin(k * this.line.step * x),
        ]),
      );
    });
  }

  /** The inverse at x of (a·κ(s)/s + (b + b₂·s)·(s − ρ) − a·δ/ρ)/(κ(s) − δ), whose singularity at ρ is removable. */
  invert(x: number, discount: Ball, rho: Ball, a: number, b: number, b2 = 0): Ball {
    const { samples, line } = this;
    const weights = this.weightsAt(x);
    const slope = discount.div(rho);
    const [deltaRe, deltaIm, rhoRe, rhoIm, slopeRe, slopeIm] = [
      discount.re,
      discount.im,
      rho.re,
      rho.im,
      slope.re,
      slope.im,
    ];
    const doubt = Math.abs(a) * slope.radius + Math.abs(b) * rho.radius;
    let [re, im, change, squares] = [0, 0, 0, 0];
    for (let side = 1; side >= -1; side -= 2) {
      let [addedRe, addedIm] = [0, 0];
      for (let k = 0; k < line.count; k++) {
        const sIm = side * k * line.step;
        const qRe = samples[3 * k];
        const qIm = side * samples[3 * k + 1];
        const belowRe = line.shift * qRe - sIm * qIm - deltaRe;
        const belowIm = line.shift * qIm + sIm * qRe - deltaIm;
        const factorRe = b + b2 * line.shift;
        const aboveRe = a * (qRe - slopeRe) + factorRe * (line.shift - rhoRe) - b2 * sIm * (sIm - rhoIm);
        const aboveIm = a * (qIm - slopeIm) + factorRe * (sIm - rhoIm) + b2 * sIm * (line.shift - rhoRe);
        const norm = 1 / (belowRe * belowRe + belowIm * belowIm);
        const fRe = (aboveRe * belowRe + aboveIm * belowIm) * norm;
        const fIm = (aboveIm * belowRe - aboveRe * belowIm) * norm;
        const sin = side * weights[4 * k + 3];
        const termRe = fRe * weights[4 * k + 2] - fIm * sin;
        const termIm = fRe * sin + fIm * weights[4 * k + 2];
        re += weights[4 * k] * termRe;
        im += weights[4 * k] * termIm;
        addedRe += weights[4 * k + 1] * termRe;
        addedIm += weights[4 * k + 1] * termIm;
        const reach = (Math.abs(line.shift) + Math.abs(sIm)) * (Math.abs(fRe) + Math.abs(fIm));
        const noise =
          weights[4 * k] *
          (doubt + (samples[3 * k + 2] + 4e-16 * (Math.abs(qRe) + Math.abs(qIm))) * (Math.abs(a) + reach));
        squares += noise * noise * norm;
      }
      change += Math.hypot(addedRe, addedIm);
    }
    return Ball.of(re, im, change + 2 * Math.sqrt(squares))
      .mul(Ball.of(line.shift * x).exp())
      .scale(line.step / (2 * Math.PI));
  }
}

/** What all discounts on one line share: the tilt that their real part allows, and the lines in s. */
class SharedLines {
  private readonly lines = new Map<string, InnerLine>();
  private readonly levels = new Map<string, number>();
  private readonly resolution: ReturnType<typeof resolutionOf>;

  constructor(
    readonly process: Process,
    private readonly quotient: Quotient,
    private readonly abscissa: number,
    private readonly probe: { discount: Ball; rho: Ball },
    private readonly tolerance: number,
  ) {
    this.resolution = resolutionOf(process.jumps.components());
  }

  /** The level is the first at which the real discount meets the tolerance; the complex ones report their own errors. */
  invert(x: number, discount: Ball, rho: Ball, ...numerator: [number, number, number?]): Ball {
    const T = bandOf(x);
    const lineAt = (level: number): InnerLine =>
      cached(
        this.lines,
        `${T} ${level}`,
        () => new InnerLine(this.quotient.line, lineFor(this.abscissa, T, level), level),
      );
    const level = cached(this.levels, `${x} ${numerator.join()}`, () => {
      let level = Math.min(DEEPEST_INNER, levelFor(this.resolution.bandwidth(T), T));
      for (let before = Infinity; level < DEEPEST_INNER; level++) {
        const error = relativeError(lineAt(level).invert(x, this.probe.discount, this.probe.rho, ...numerator));
        if (error <= this.tolerance || (error > before && !this.quotient.rough)) break;
        before = error;
      }
      return level;
    });
    return lineAt(level).invert(x, discount, rho, ...numerator);
  }
}

export class GeneralDiscounted implements Discounted {
  constructor(
    readonly shared: SharedLines,
    readonly discount: Ball,
    readonly rho: Ball,
    /** The limit of κ(s)/s: the premium, or unknown if the variation is infinite. */
    readonly level: () => Ball,
  ) {}

  ruin(u: number, cause: Cause): Ball {
    const D = ballOf(this.shared.process.diffusion).re;
    if (u > 0)
      return this.shared.invert(
        u,
        this.discount,
        this.rho,
        cause === 'oscillation' ? 0 : 1,
        cause === 'any' ? 0 : cause === 'claim' ? -D : D,
      );
    if (D > 0) return cause === 'claim' ? Ball.zero : Ball.one;
    return this.level().known ? Ball.one.sub(this.discount.div(this.rho).div(this.level())) : Ball.one;
  }
}

/** A rate below which the discounted ruin probability is sure to decay: a little less than R, or than the claims' own rate. */
function safeDecay(quotient: Quotient, discount: number, scale: number): number {
  const below = (r: number): boolean =>
    r < -quotient.abscissa && -r * quotient.at(Ball.of(-r)).re < discount && quotient.at(Ball.of(-r)).known;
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
export function generalPassage(process: Process, tolerance: number): Passage {
  const quotient = exponentQuotient(process);
  const kappa = (s: Ball): Ball => s.mul(quotient.at(s));
  const level = lazy(() =>
    process.jumps.compensated ? limitAtZero((s) => quotient.at(s).div(s), [2000, 4000]) : ballOf(process.premium),
  );
  const along = extending(({ shift, step }) => {
    const start = rightRoots(process, Scalar.fromNumber(shift)).first();
    const abscissa = -safeDecay(quotient, shift, typicalSize(process.jumps.components()));
    const shared = new SharedLines(process, quotient, abscissa, { discount: Ball.of(shift), rho: start }, tolerance);
    const beside = start.scale(1.001).centre();
    let state = { root: start, slope: kappa(beside).sub(Ball.of(shift)).div(beside.sub(start)).centre() };
    return (k) => {
      const discount = Ball.of(shift, k * step);
      if (k > 0)
        state = followRoot(kappa, discount, state.root.add(Ball.of(0, step).div(state.slope)).centre(), state.slope);
      return new GeneralDiscounted(shared, discount, state.root, level);
    };
  });
  return { along };
}
