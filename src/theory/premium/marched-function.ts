// A solution or its slope, from marches on ever finer cells, with its error.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { attempt, unsupported } from '../../errors.js';
import { NumericFunction, NON_SMOOTH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { cached } from '../../lazy.js';
import { LEVELS, extrapolate } from '../../numeric/convergence/extrapolation.js';
import { type TailTerms, sumOfTail } from '../../numeric/convergence/tail-sum.js';
import { Approx } from '../../numeric/disc.js';
import { TERMS } from '../../numeric/integration/legendre-cells.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { NO_TRACE, SAME_NUMBER, SUM_ROUNDING, UNDERFLOW, VANISHED } from '../../numeric/precision.js';
import { type Equation, FEWEST_CELLS, March } from './march.js';

/**
 * The cells of each march, about twice as many as the last. The counts have no common factor, so that the marches share
 * few edges: a kink just beside an edge that all have would leave the same error in all.
 */
const COUNTS = [FEWEST_CELLS, 33, 65, 131, 263, 527];
/** The sum over the cells is ended when its rest is this share of the tolerance. */
const REST_SHARE = 1e-3;
/** If the terms fall like a power, the rest is the last term times the number of cells, over that power. This allows for 0.01. */
const SLOWEST_FALL = 100;

export interface Outlook {
  /** Nothing new happens beyond this surplus. */
  readonly settled: number;
  readonly nonSmooth: boolean;
  /** The relative error that the tables and rounding leave at a surplus. */
  noise(u: number): number;
}

/** What is paid in each cell from the `first` on, times the chance to get there, in terms that each double the surplus. */
function* paymentsFrom(march: March, first: number, settled: number, tolerance: number): TailTerms {
  let [total, term, termFrom, weight, before] = [0, 0, 0, 1, 0];
  for (let k = first; k < march.cells.length || attempt(() => (march.advance(), true), 'accuracy'); k++) {
    const { from, width, paid, reached } = march.cells[k];
    const [end, density] = [from + width, Math.abs(weight * paid) / width];
    [total, term, weight] = [total + weight * paid, term + weight * paid, weight * reached];
    const isUnreached = weight < NO_TRACE ** 2 * Math.abs(total) || weight < UNDERFLOW;
    const rest = isUnreached ? UNDERFLOW : SLOWEST_FALL * end * Math.max(density, before);
    const hasDiedOut =
      k > first && density <= before && end > settled && rest <= tolerance * Math.abs(total) + VANISHED;
    before = density;
    if (isUnreached || hasDiedOut) {
      yield { value: Approx.of(term), isDoubling: false, mayEnd: () => false };
      return rest;
    }
    if (end <= settled || end < 2 * termFrom * (1 - SAME_NUMBER)) continue;
    yield { value: Approx.of(term), isDoubling: termFrom > 0, mayEnd: (size) => size > 0 };
    [term, termFrom] = [0, end];
  }
  return undefined;
}

/** The solution that vanishes far out; that with no payment, which is 1 at the unit; or, up to a level, that which is 0 there. */
export type Marched = 'bounded' | 'rising' | Scalar;

export class MarchedFunction extends NumericFunction {
  constructor(
    private readonly problem: () => Equation & Outlook,
    private readonly which: Marched,
    private readonly wanted?: number,
    private readonly isSlope = false,
    private readonly marches = new Map<number, { march: March; edges: Map<number, Approx> }>(),
  ) {
    super();
  }

  derivative(): MarchedFunction {
    if (this.isSlope)
      throw unsupported('with a premium that depends on the surplus, only the first derivative is known');
    return new MarchedFunction(this.problem, this.which, this.wanted, true, this.marches);
  }

  get tolerance(): number {
    return this.wanted ?? (this.problem().nonSmooth ? NON_SMOOTH_TOLERANCE : SMOOTH_TOLERANCE);
  }

  /** The solution at the right end of a cell. */
  private atEndOf(march: March, sums: Map<number, Approx>, k: number): Approx {
    const { which } = this;
    const { settled, unit } = this.problem();
    const tolerance = REST_SHARE * this.tolerance;
    if (which === 'bounded') {
      // With a Brownian part, a slope in the first narrow cells would magnify the rest of a sum that began there.
      const first = Math.max(k, march.cellAt(unit / 2));
      return march.cells.slice(k + 1, first + 1).reduceRight(
        (atEnd, { paid, reached }) => atEnd.scale(reached).add(Approx.of(paid)),
        cached(sums, first, () => sumOfTail(paymentsFrom(march, first + 1, settled, tolerance), tolerance)),
      );
    }
    const [place, value] = which === 'rising' ? [unit, 1] : [numberOf(which), 0];
    const [known, { cells }] = [march.cellAt(place), march];
    const paid = march.inside(cells[known], place, 0);
    // The value is linear in that at the end. A probe of the same size loses no digits.
    const probe = Math.abs(paid) || 1;
    let atEnd = (probe * (value - paid)) / (march.inside(cells[known], place, probe) - paid);
    for (let j = known; j > k; j--) atEnd = cells[j].paid + cells[j].reached * atEnd;
    for (let j = known + 1; j <= k; j++) atEnd = (atEnd - cells[j].paid) / cells[j].reached;
    return Approx.of(atEnd);
  }

  private on(count: number, u: number): Approx {
    const { march, edges } = cached(this.marches, count, () => ({
      march: new March(this.problem(), count),
      edges: new Map<number, Approx>(),
    }));
    const k = march.cellAt(u);
    const [cell, atEnd] = [march.cells[k], this.atEndOf(march, edges, k)];
    if (!Number.isFinite(atEnd.re + atEnd.radius)) throw farApart();
    const noise = this.problem().noise(u);
    if (this.isSlope) {
      const [paid, factor] = march.slopeInside(cell, u);
      const slope = atEnd.scale(factor).add(Approx.of(paid));
      // The two parts cancel in a narrow cell. That magnifies their rounding, but not the error of the tables.
      const share = Math.min(1, cell.width / this.problem().unit);
      return slope.widen(Approx.of(noise * slope.modulus + (noise * share + SUM_ROUNDING) * Math.abs(paid)));
    }
    const value = u === 0 ? cell.paid + cell.reached * atEnd.re : march.inside(cell, u, atEnd.re);
    return Approx.of(value, 0, atEnd.radius + noise * Math.max(Math.abs(value), Math.abs(atEnd.re)));
  }

  at(u: number): Approx {
    const { nonSmooth, diffusion, creep } = this.problem();
    if (u === 0 && diffusion > 0 && !this.isSlope) return creep === 0 ? Approx.zero : Approx.rounded(creep);
    const order = (nonSmooth ? 2 : 2 * TERMS) - Number(this.isSlope);
    const values: number[] = [];
    let best = Approx.unknown;
    for (const count of COUNTS) {
      const value = best.known ? attempt(() => this.on(count, u), 'accuracy') : this.on(count, u);
      if (!value) break;
      values.push(value.re);
      // Across kinks the order is 2 at worst, and the changes are erratic, and two of them can be small by chance.
      if (nonSmooth && values.length < LEVELS) continue;
      const limit = extrapolate(values, order, nonSmooth);
      const floor = value.radius;
      best = limit.widen(Approx.of(floor));
      if (limit.radius <= Math.max(floor, this.tolerance * Math.abs(value.re) - floor)) break;
    }
    return best;
  }
}
