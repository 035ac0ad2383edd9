// The ladder exponent in doubles, and the adjustment coefficient.
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { LaplacePair } from '../../inversion/numeric/laplace-pair.js';
import { type BromwichNodes, pointsOn } from '../../inversion/numeric/method.js';
import type { NumericDivisor } from '../../inversion/transform.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import type { ApproxArray, Operand } from '../../numeric/approx-array.js';
import { Approx } from '../../numeric/disc.js';
import { weighted } from '../../numeric/piecewise-function.js';
import { SAME_NUMBER } from '../../numeric/precision.js';
import { bracketedRoot, enclosedRoot, risingRoot } from '../../numeric/real-roots.js';
import { resolutionOf } from './atom-resolution.js';

/** Near a branch point, a value that holds zero with a radius above this share of L(0) is noise, and no root. */
const SIGN_LOST = 1e-9;

/** The Lévy measure of the descending ladder heights: Σ weight × T_{rates} ν. */
export type LadderHeightMeasure = readonly { readonly weight: Scalar; readonly rates: readonly Scalar[] }[];

/** L(s) = killing + s (D + the transform of the ladder heights' tail). All its terms are positive, so nothing cancels. */
export class NumericLadder implements NumericDivisor {
  readonly realZeros: boolean;
  readonly nonSmooth: boolean;
  readonly renewal: NumericDivisor['renewal'];
  readonly bandwidth: (t: number) => number;
  readonly ripple: (t: number) => number;
  private readonly tail: LaplacePair;
  private readonly D: Approx;

  constructor(
    private readonly process: Process,
    private readonly killing: Approx,
    /** T_{rates} of the density of the ladder heights. */
    private readonly heightTail: (rates: readonly Scalar[]) => LaplacePair,
  ) {
    const { premium, creepWeight, jumps, gains } = process;
    this.D = approxOf(creepWeight);
    this.tail = this.heightTail([Scalar.zero]);
    this.nonSmooth = this.tail.nonSmooth;
    this.realZeros = this.tail.continues && !gains && jumps.parts().every(({ weight }) => weight > 0);
    ({ bandwidth: this.bandwidth, ripple: this.ripple } = resolutionOf(jumps.parts()));
    if (process.isClassical) {
      const [level, kernel] = [numberOf(premium), lazy(() => this.heightTail([]))];
      this.renewal = {
        level,
        scale: process.claimSize,
        kernel: (reach) =>
          kernel()
            .parts?.(reach)
            .map((part) => weighted(part, 1 / level)) ?? [],
      };
    }
  }

  private from<T extends Operand<T>>(s: T, tail: T): T {
    return s.mul(tail.add(this.D)).add(this.killing);
  }

  at(s: Approx): Approx {
    return s.isZero() ? this.killing : this.from(s, this.tail.at(s));
  }

  line(line: BromwichNodes): ApproxArray {
    const values = this.from(pointsOn(line), this.tail.line(line));
    if (line.shift === 0) values.set(0, this.killing);
    return values;
  }

  growth(): { slope: number; level: Approx } {
    const { premium, isClassical } = this.process;
    if (!this.D.isZero()) return { slope: this.D.re, level: Approx.unknown };
    return { slope: 0, level: isClassical ? approxOf(premium) : this.killing.add(this.tail.initial()) };
  }

  error(): number {
    return this.tail.error() + (this.killing.isZero() ? 0 : this.killing.radius / this.killing.re);
  }

  /** R, searched only where the transform exists. */
  readonly adjustment = lazy((): Approx | undefined => {
    const decay = -this.tail.abscissa;
    if (this.killing.isZero()) return Approx.zero;
    if (decay <= 0) return undefined;
    const value = (r: number): Approx => this.at(Approx.of(-r)).real();
    const deficit = (r: number): number => (value(r).known ? -value(r).re : Infinity);
    const guess = Math.min(0.1 / this.process.claimSize, decay / 4);
    if (decay === Infinity) return enclosedRoot(value, risingRoot(deficit, guess));
    for (let gap = 0.5; gap > SAME_NUMBER; gap /= 4) {
      const end = decay * (1 - gap);
      if (value(end).known && value(end).holdsZero() && value(end).radius > SIGN_LOST * this.killing.re) break;
      if (deficit(end) > 0)
        return enclosedRoot(
          value,
          gap === 0.5 ? risingRoot((r) => deficit(Math.min(r, end)), guess) : bracketedRoot(deficit, decay / 2, end),
        );
    }
    return undefined;
  });

  get abscissa(): number {
    return -(this.adjustment()?.re ?? -this.tail.abscissa) + 0;
  }

  /** Why there is no adjustment coefficient. */
  get obstacle(): string {
    return this.tail.abscissa >= 0
      ? 'the tail is heavy: it has no moment generating function, and so no adjustment coefficient'
      : `the Lundberg equation has no root before the transform of the claims ends at its branch point ${Number(this.tail.abscissa.toPrecision(6))}, so there is no adjustment coefficient`;
  }

  zero(): { at: Approx; slope: Approx } | string {
    const R = this.adjustment();
    if (!R) return this.obstacle;
    const s = R.neg().centre();
    const bend = R.isZero() ? Approx.zero : this.heightTail([Scalar.zero, Scalar.fromNumber(s.re)]).at(s);
    const slope = this.D.add(this.tail.at(s)).sub(s.mul(bend));
    return slope.holdsZero() ? this.obstacle : { at: R.neg(), slope };
  }
}
