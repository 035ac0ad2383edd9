// The value of a payment at ruin on one lattice, period by period from the last.
import { inaccurate } from '../../errors.js';
import { cached } from '../../lazy.js';
import { bulkOf } from '../../models/composed/pieces.js';
import { fftRounding } from '../../numeric/lattice/convolution.js';
import { interpolate, isBounding, type Lattice, nodeAbove, nodeBelow } from '../../numeric/lattice/lattice.js';
import { WRAP } from '../../numeric/power-series.js';
import { SUM_ROUNDING } from '../../numeric/precision.js';
import { ladderSolution } from './ladder-solution.js';
import { type Part, PeriodOnLattice } from './period-on-lattice.js';
import { hasProfit, isStationary, type Walk, weightOf } from './walk.js';

/** An endless walk is followed until the weighted chance that it is still on the lattice is below this. */
const LEFT_OVER = 1e-11;
/** The most periods times nodes, which take some ten seconds. */
export const MOST_NODES = 2 ** 25;

/**
 * The node j stands for the surplus j + 1/2, in spans, if masses are spread; for j if they are rounded down or up; and on an exact
 * lattice for j plus the fraction that the start and the premiums so far leave. Nothing is paid from beyond the lattice, but for an
 * upper bound.
 */
export class WalkOnLattice {
  readonly period: PeriodOnLattice;
  /** The number of periods that are followed. */
  private readonly count: number;
  /** The value after n periods, for each n that is kept. */
  private readonly after = new Map<number, Float64Array>();
  private readonly stationary?: Float64Array;
  private readonly within = new Map<string, Float64Array>();

  /** `fraction` is that of the start on an exact lattice. */
  constructor(
    private readonly walk: Walk,
    readonly lattice: Lattice,
    private readonly fraction = 0,
  ) {
    this.period = new PeriodOnLattice(walk, lattice);
    const steps = walk.premium / lattice.span;
    const isAligned = isStationary(walk) && nodeBelow(steps) === nodeAbove(steps);
    this.stationary = isAligned
      ? ladderSolution(this.period, nodeBelow(steps), walk.factor, fraction, hasProfit(walk))
      : undefined;
    this.count = this.stationary ? Infinity : walk.periods < Infinity ? walk.periods : this.periodsToLeave();
    if (this.stationary) return;
    let value: Float64Array = new Float64Array(this.period.cells);
    for (let n = this.count; n >= 1; n--) {
      if (n === 1 || this.period.followsAtoms) this.after.set(n, value);
      if (n > 1) value = this.before(n, this.expected(n, value, 'whole'));
    }
  }

  private periodsToLeave(): number {
    const { walk, period } = this;
    let alive: Float64Array = new Float64Array(period.cells).fill(1);
    for (let n = 1; n * period.cells < MOST_NODES; n++) {
      alive = this.before(n, period.carried(alive, 'whole'), 0);
      if (alive.every((chance) => Math.abs(chance) * weightOf(walk, n) < LEFT_OVER)) return n;
    }
    throw inaccurate('the surplus takes too many periods to be ruined or to get far; give a horizon');
  }

  /** On an exact lattice, the place of the surplus after n premiums, were it 0 at the start. */
  private placeAfter(n: number): number {
    return this.fraction + (n * this.walk.premium) / this.lattice.span;
  }

  private fractionAfter(n: number): number {
    return this.lattice.rounding === 'exact' ? Math.max(0, this.placeAfter(n) - nodeBelow(this.placeAfter(n))) : 0;
  }

  /** The value in the period n, once its premium and interest are in. */
  private expected(n: number, next: Float64Array, part: Part): Float64Array {
    const [paid, weight] = [this.period.paid(part, this.fractionAfter(n)), weightOf(this.walk, n)];
    const values = n >= this.count ? new Float64Array(paid.length) : this.period.carried(next, part);
    for (let j = 0; j < values.length; j++) values[j] += weight * paid[j];
    return values;
  }

  /** Such a value at the amount x. Below zero ruin is certain, and pays `below`. */
  private read(values: Float64Array, x: number, below: number): number {
    const [{ span, rounding }, last] = [this.lattice, values.length - 1];
    if (rounding === 'moments') return x < 0 ? below : x / span > last ? 0 : interpolate(values, x / span - 1 / 2);
    const node = rounding === 'down' ? nodeAbove(x / span) : nodeBelow(x / span);
    return node < 0 ? below : node <= last ? values[node] : rounding === 'up' ? values[last] : 0;
  }

  private paidBelow(n: number): number {
    return weightOf(this.walk, n) * (this.walk.constant ?? NaN);
  }

  /** The value at the start of the period n. */
  private before(n: number, values: Float64Array, below = this.paidBelow(n)): Float64Array {
    const [{ premium, growth }, { span, rounding }] = [this.walk, this.lattice];
    const offset = rounding === 'moments' ? 1 / 2 : this.fractionAfter(n - 1);
    const result = new Float64Array(values.length);
    for (let j = 0; j < result.length; j++)
      result[j] = this.read(values, ((j + offset) * span + premium) * growth, below);
    return result;
  }

  /** What is paid from the period n on, from the surplus y at its start: by all totals, or by those that are no followed atom. */
  from(n: number, y: number, part: Part): number {
    const { walk, stationary } = this;
    if (n > this.count) return 0;
    const [first, share] = stationary ? [1, walk.factor ** (n - 1)] : [n, 1];
    const next = (): Float64Array =>
      stationary?.map((value) => walk.factor * value) ?? (this.after.get(n) as Float64Array);
    const values = cached(this.within, `${first} ${part}`, () => this.expected(first, next(), part));
    return (
      share * this.read(values, (y + walk.premium) * walk.growth, this.paidBelow(first) * this.period.massOf(part))
    );
  }

  /** What the errors of the masses and the arithmetic add up to. */
  get noise(): number {
    const { walk, period, lattice, count } = this;
    const [range, { centre, width }] = [lattice.span * lattice.size, bulkOf(walk.total)];
    const visits = count < Infinity ? count : Math.min(range / Math.abs(walk.premium - centre), (range / width) ** 2);
    const arithmetic = isBounding(lattice) ? 3 * fftRounding(2 * lattice.size) * Math.sqrt(lattice.size) : SUM_ROUNDING;
    const leftOver = walk.periods < Infinity ? 0 : LEFT_OVER + WRAP;
    return (
      ((period.split.error + arithmetic) * Math.max(1, visits) ** (1 + walk.order) + leftOver) * period.largestPenalty()
    );
  }
}
