// The solution that vanishes far out, from marches on ever finer cells, with its error.
import { attempt } from '../../errors.js';
import { NumericFunction, ROUGH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { cached, lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { NO_TRACE, SAME_NUMBER, UNDERFLOW, VANISHED } from '../../numeric/precision.js';
import { type Equation, FEWEST_CELLS, March } from './march.js';

/** Refinement stops here. */
const MOST_CELLS = 512;
/** The sum over the cells is ended when its rest is this share of the tolerance. */
const REST_SHARE = 1e-3;
/** If the terms fall like a power, the rest is the last term times the number of cells, over that power. This allows for 0.01. */
const SLOWEST_FALL = 100;
/**
 * The error is the largest of the last changes, each times its weight, the latest first. With kinks the changes are erratic:
 * a kink near the edge of a cell leaves the same error until the cells part the two, so three marches can agree and be wrong.
 * Against exact answers for claims on a lattice, the error can be three times the largest of those changes.
 */
const WEIGHTS = { smooth: [1, 1 / 256], rough: [8, 4, 2] };

export interface Outlook {
  /** Nothing new happens beyond this surplus. */
  readonly settled: number;
  readonly isRough: boolean;
  /** The relative error that the tables and rounding leave at a surplus. */
  noise(u: number): number;
}

/** φ at the left end of a cell: the sum of what is paid in each later one, times the chance to get there. */
function atEdge(march: March, first: number, settled: number, tolerance: number): Approx {
  let [total, weight, before] = [0, 1, 0];
  let octave = { end: 0, total: 0, gain: NaN, limit: NaN, doubt: Infinity };
  let best = Approx.unknown;
  for (let k = first; ; k++) {
    if (k === march.cells.length && !attempt(() => (march.advance(), true), 'accuracy')) return best;
    const { from, width, paid, reached } = march.cells[k];
    const [end, density] = [from + width, Math.abs(weight * paid) / width];
    total += weight * paid;
    weight *= reached;
    if (weight < NO_TRACE ** 2 * Math.abs(total) || weight < UNDERFLOW) return Approx.of(total, 0, UNDERFLOW);
    const rest = SLOWEST_FALL * end * Math.max(density, before);
    const isFalling = k > first && density <= before;
    before = density;
    if (end <= settled) continue;
    if (isFalling && rest <= tolerance * Math.abs(total) + VANISHED) return Approx.of(total, 0, rest);
    if (end < 2 * octave.end * (1 - SAME_NUMBER)) continue;
    // A power falls by the same factor from each doubling to the next, so its rest is a geometric series.
    const gain = total - octave.total;
    const ratio = gain / octave.gain;
    const limit = ratio > 0 && ratio < 1 ? total + (gain * ratio) / (1 - ratio) : NaN;
    const doubt = (4 * Math.abs(limit - octave.limit)) / (1 - ratio) || Infinity;
    const radius = Math.max(doubt, octave.doubt);
    if (radius <= tolerance * Math.abs(limit)) return Approx.of(limit, 0, doubt);
    // Towards the end of the range of doubles the limits grow worse again.
    if (radius >= 0 && radius < best.radius) best = Approx.of(limit, 0, radius);
    octave = { end, total, gain, limit, doubt };
  }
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
    return this.wanted ?? (this.problem().isRough ? ROUGH_TOLERANCE : SMOOTH_TOLERANCE);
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
    const atEnd = cached(edges, k, () => atEdge(march, k + 1, this.problem().settled, REST_SHARE * this.tolerance));
    if (!Number.isFinite(atEnd.re + atEnd.radius)) throw farApart();
    return Approx.of(
      u === 0 ? cells[0].paid + cells[0].reached * atEnd.re : march.inside(cells[k], u, atEnd.re),
      0,
      atEnd.radius,
    );
  }

  at(u: number): Approx {
    const { isRough, noise, diffusion, creep } = this.problem();
    if (u === 0 && diffusion > 0) return Approx.rounded(creep);
    const weights = WEIGHTS[isRough ? 'rough' : 'smooth'];
    const values: number[] = [];
    let best = Approx.unknown;
    for (let count = FEWEST_CELLS; count <= MOST_CELLS; count *= 2) {
      const value = best.known ? attempt(() => this.on(count, u), 'accuracy') : this.on(count, u);
      if (!value) break;
      values.unshift(value.re);
      // It is NaN until there is a change for every weight.
      const movement = Math.max(...weights.map((weight, k) => weight * Math.abs(values[k] - values[k + 1])));
      const floor = value.radius + noise(u) * Math.abs(value.re);
      if (movement >= 0) best = Approx.of(value.re, 0, movement + floor);
      if (movement <= Math.max(floor, this.tolerance * Math.abs(value.re) - floor)) break;
    }
    return best;
  }
}
