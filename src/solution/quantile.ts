// The inverse of a falling function.
import {
  type EvaluableFunction,
  type Evaluator,
  isRefinable,
  Precisions,
  toleranceOf,
} from '../algebra/evaluate/evaluator.js';
import type { Expr } from '../algebra/expr/expr.js';
import { inaccurate } from '../errors.js';
import { cached } from '../lazy.js';
import { Approx, correctBits, type DiscOperations } from '../numeric/disc.js';
import { signOfReal } from '../numeric/functions/disc-functions.js';
import { SAME_NUMBER } from '../numeric/precision.js';
import { risingRoot, rootFromPoints } from '../numeric/real-roots.js';

/** The relative step for the slope of ψ. It is long, since ψ may have six digits only. */
const SLOPE_STEP = 1e-3;
/** A known value within this relative distance gives the slope well enough, since the bracket is confirmed anyway. */
const LONGEST_SLOPE_STEP = 0.2;
const MOST_KNOWN = 400;

/** The least surplus at which a falling function ψ is at most p. Its error is a bracket that ψ's own errors confirm. */
export class Quantile implements EvaluableFunction {
  readonly exact: boolean;
  private readonly precisions = new Precisions();
  private target = Approx.zero;
  /** The values of ψ so far. They start the search for the next target. */
  private readonly known = new Map<number, Approx>();

  constructor(
    /** A formula in u. It may mention the target, below which it need not be accurate. */
    private readonly psi: Expr,
    private readonly variable: string,
    private readonly scale: () => number,
  ) {
    this.exact = isRefinable(psi);
  }

  get tolerance(): number {
    return toleranceOf(this.psi);
  }

  private at<T extends DiscOperations<T>>(evaluator: Evaluator<T>, u: T): T {
    return evaluator
      .once(this, () => evaluator.compile(this.psi, ['u', this.variable]))([
        u,
        evaluator.arithmetic.fromApprox(this.target),
      ])
      .real();
  }

  private inDoubles(u: number): Approx {
    return cached(this.known, u, () =>
      this.precisions.approx(
        (evaluator) => this.at(evaluator, evaluator.arithmetic.fromApprox(Approx.of(u))),
        this.exact ? 40 : -Infinity,
      ),
    );
  }

  value<T extends DiscOperations<T>>(evaluator: Evaluator<T>, [p]: readonly T[]): T {
    const { arithmetic } = evaluator;
    this.target = p.toDoubles();
    const { tolerance } = this;
    // A value that was computed for a larger target may be too inexact for this one.
    for (const [u, psi] of this.known)
      if (
        this.known.size > MOST_KNOWN ||
        !(psi.logRadius() <= Math.log2(tolerance) + Math.max(psi.logSize(), this.target.logSize()))
      )
        this.known.delete(u);
    const excess = (u: T): T =>
      (this.exact ? this.at(evaluator, u) : arithmetic.fromApprox(this.inDoubles(u.toDoubles().re))).sub(p);
    if (this.known.size === 0) this.inDoubles(this.scale());
    // ψ(0) is often the dearest value, and any value above the target makes it needless.
    const isAbove = (): boolean => [...this.known.values()].some((psi) => signOfReal(psi.sub(this.target)) > 0);
    if (!isAbove()) this.inDoubles(Math.min(...this.known.keys()) / 2);
    const atZero = isAbove() ? 1 : signOfReal(excess(arithmetic.zero));
    if (atZero < 0 || (atZero === 0 && arithmetic.bits > 53)) return arithmetic.zero;
    const target = p.toDoubles().logSize();
    const logGap = (u: number): number => {
      const psi = this.inDoubles(u);
      if (!this.exact && Math.abs(psi.re - this.target.re) <= psi.radius / 4 && psi.radius <= tolerance * psi.re)
        return 0;
      return psi.signs[0] > 0 ? target - psi.logSize() : Infinity;
    };
    if (this.known.size < 2) this.inDoubles(2 * Math.max(this.scale(), ...this.known.keys()));
    const points = [...this.known.keys()].map((u) => [u, logGap(u)] as const);
    // A closed form is cheap, so its search starts afresh, and gives the same bits whatever was asked before.
    const guess = this.exact
      ? risingRoot(logGap, this.scale(), 10 * SAME_NUMBER)
      : rootFromPoints(logGap, points, tolerance / 300) || undefined;
    if (guess === undefined && atZero !== 0) throw inaccurate('no surplus below 1e280 makes ruin that unlikely');
    const unit = guess ?? this.scale();
    const isNear = (u: number): boolean =>
      Math.abs(u / unit - 1) >= SLOPE_STEP && Math.abs(u / unit - 1) <= LONGEST_SLOPE_STEP;
    const beside = (!this.exact && [...this.known.keys()].findLast(isNear)) || unit * (1 + SLOPE_STEP);
    const [left, right] = [this.exact ? unit * (1 - SLOPE_STEP) : unit, beside].map((u) =>
      arithmetic.fromApprox(Approx.of(u)),
    );
    let slope = excess(right).sub(excess(left)).div(right.sub(left)).centre();
    let u = arithmetic.fromApprox(Approx.of(guess ?? 0));
    // Secant steps carry the root beyond double precision.
    for (let round = 0, miss = excess(u); this.exact && round < 30 && correctBits(miss) > 4; round++) {
      const next = u.sub(miss.div(slope)).centre();
      const nextMiss = excess(next);
      if (correctBits(nextMiss.sub(miss)) > 8) slope = nextMiss.sub(miss).div(next.sub(u)).centre();
      [u, miss] = [next, nextMiss];
    }
    const errorEstimate = excess(u).div(slope);
    const logs = [errorEstimate.logSize(), errorEstimate.logRadius(), u.logSize() - arithmetic.bits + 2];
    const shift = Math.ceil(Math.max(...logs));
    const factor = this.exact ? 3 : 1.3 * logs.reduce((total, log) => total + 2 ** (log - shift), 0);
    let width = arithmetic.fromApprox(Approx.of(factor, 0, 0, shift));
    for (let round = 0; round < 12; round++, width = width.mul(arithmetic.integer(3))) {
      const below = u.sub(width).centre();
      if (signOfReal(excess(u.add(width).centre())) < 0 && (signOfReal(below) <= 0 || signOfReal(excess(below)) > 0))
        return u.widen(width);
    }
    return arithmetic.fromApprox(Approx.unknown);
  }
}
