// The inverse of a falling function.
import {
  isRefinable,
  Precisions,
  toleranceOf,
  type EvaluableFunction,
  type Evaluator,
} from '../algebra/evaluate/evaluator.js';
import type { Expr } from '../algebra/expr/expr.js';
import { inaccurate } from '../errors.js';
import { cached } from '../lazy.js';
import { signOfReal } from '../numeric/functions/disc-functions.js';
import { Approx, correctBits, type DiscOperations } from '../numeric/disc.js';
import { SAME_NUMBER } from '../numeric/precision.js';
import { risingRoot } from '../numeric/real-roots.js';

/** The relative step for the slope of ψ. It is long, since ψ may have six digits only. */
const SLOPE_STEP = 1e-3;

/** The least surplus at which a falling function ψ is at most p. Its error is a bracket that ψ's own errors confirm. */
export class Quantile implements EvaluableFunction {
  readonly exact: boolean;
  private readonly precisions = new Precisions();
  private target = Approx.zero;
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
    const excess = (u: T): T => this.at(evaluator, u).sub(p);
    const atZero = excess(arithmetic.zero);
    if (signOfReal(atZero) < 0 || (signOfReal(atZero) === 0 && arithmetic.bits > 53)) return arithmetic.zero;
    this.known.clear();
    const target = p.toDoubles().logSize();
    const logGap = (u: number): number =>
      this.inDoubles(u).signs[0] > 0 ? target - this.inDoubles(u).logSize() : Infinity;
    const guess = risingRoot(logGap, this.scale(), this.exact ? 10 * SAME_NUMBER : this.tolerance / 300);
    if (guess === undefined && signOfReal(atZero) !== 0)
      throw inaccurate('no surplus below 1e280 makes ruin that unlikely');
    const unit = guess ?? this.scale();
    const [left, right] = [1 - SLOPE_STEP, 1 + SLOPE_STEP].map((factor) =>
      arithmetic.fromApprox(Approx.of(unit * factor)),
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
