// The solution that vanishes far out, from marches on ever finer cells, with its error.
import { attempt } from '../../errors.js';
import { NumericFunction, NON_SMOOTH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { cached, lazy } from '../../lazy.js';
import { LEVELS, extrapolate } from '../../numeric/convergence/extrapolation.js';
import { type TailTerms, sumOfTail } from '../../numeric/convergence/tail-sum.js';
import { Approx } from '../../numeric/disc.js';
import { TERMS } from '../../numeric/integration/legendre-cells.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { NO_TRACE, SAME_NUMBER, UNDERFLOW, VANISHED } from '../../numeric/precision.js';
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

export class MarchedFunction extends NumericFunction {
  private readonly marches = new Map<number, { march: March; edges: Map<number, Approx> }>();
  private readonly problem: () => Equation & Outlook;

  constructor(
    describe: () => Equation & Outlook,
    private readonly wanted?: number,
  ) {
    super();
    this.problem = lazy(describe);
  }

  get tolerance(): number {
    return this.wanted ?? (this.problem().nonSmooth ? NON_SMOOTH_TOLERANCE : SMOOTH_TOLERANCE);
  }

  private on(count: number, u: number): Approx {
    const { march, edges } = cached(this.marches, count, () => ({
      march: new March(this.problem(), count),
      edges: new Map<number, Approx>(),
    }));
    const { cells } = march;
    const isShort = (): boolean =>
      cells.length === 0 || cells[cells.length - 1].from + cells[cells.length - 1].width <= u;
    while (isShort()) march.advance();
    const k = cells.findLastIndex(({ from }) => from <= u);
    const tolerance = REST_SHARE * this.tolerance;
    const atEnd = cached(edges, k, () =>
      sumOfTail(paymentsFrom(march, k + 1, this.problem().settled, tolerance), tolerance),
    );
    if (!Number.isFinite(atEnd.re + atEnd.radius)) throw farApart();
    return Approx.of(
      u === 0 ? cells[0].paid + cells[0].reached * atEnd.re : march.inside(cells[k], u, atEnd.re),
      0,
      atEnd.radius,
    );
  }

  at(u: number): Approx {
    const { nonSmooth, noise, diffusion, creep } = this.problem();
    if (u === 0 && diffusion > 0) return Approx.rounded(creep);
    const values: number[] = [];
    let best = Approx.unknown;
    for (const count of COUNTS) {
      const value = best.known ? attempt(() => this.on(count, u), 'accuracy') : this.on(count, u);
      if (!value) break;
      values.push(value.re);
      // Across kinks the order is 2 at worst, and the changes are erratic, and two of them can be small by chance.
      if (nonSmooth && values.length < LEVELS) continue;
      const limit = extrapolate(values, nonSmooth ? 2 : 2 * TERMS, nonSmooth);
      const floor = value.radius + noise(u) * Math.abs(value.re);
      best = limit.widen(Approx.of(floor));
      if (limit.radius <= Math.max(floor, this.tolerance * Math.abs(value.re) - floor)) break;
    }
    return best;
  }
}
