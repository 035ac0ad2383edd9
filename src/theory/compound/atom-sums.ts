// The total of Poisson claims with finitely many sizes, exactly: Panjer's recursion on the sums of those sizes.
import { lazy } from '../../lazy.js';
import type { MeasurePart } from '../../models/laws/measure.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { commonSpan, gatherAtoms, type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { LARGEST_EXPONENT, SUM_ROUNDING, VANISHED } from '../../numeric/precision.js';
import { lowestPoint } from '../../numeric/real-roots.js';
import { tick } from '../../progress.js';

/** The sums are counted beforehand on a grid of so many cells. */
const COUNTING_CELLS = 1024;

/** The atoms of all parts together, with their weights. */
export function atomsOf(parts: readonly MeasurePart[]): PointMasses {
  const lists = parts.flatMap(({ atoms, weight }) =>
    atoms ? { at: atoms.at, mass: atoms.mass.map((m) => m * weight) } : [],
  );
  const joined = (key: keyof PointMasses): Float64Array => Float64Array.from(lists.flatMap((list) => [...list[key]]));
  return lists.length === 1 ? lists[0] : gatherAtoms(joined('at'), joined('mass'));
}

/** On a lattice the sums are its points. Off it they are many more, but few sizes still leave few enough. */
export class AtomSums {
  private places = new Float64Array(1);
  private reached = 0;
  private readonly span = lazy(() => commonSpan(this.claims.at));

  /** The masses of `claims` are Poisson rates. */
  constructor(readonly claims: PointMasses) {}

  /** A bound of the number of sums up to `top`: the points of the lattice, or the ways to add up sizes that are rounded down. */
  count(top: number): number {
    const ways = new Float64Array(COUNTING_CELLS + 1).fill(1);
    const onLattice = top / (this.span() ?? 0) + 2;
    let factor = 1;
    for (const size of this.claims.at) {
      if (size > withTies(top) || !(factor * ways[COUNTING_CELLS] < onLattice)) break;
      const cells = Math.floor((size / top) * COUNTING_CELLS);
      if (cells === 0) factor *= top / size + 1;
      else for (let k = cells; k <= COUNTING_CELLS; k++) ways[k] += ways[k - cells];
    }
    return Math.min(onLattice || Infinity, factor * ways[COUNTING_CELLS]);
  }

  /** All sums up to `top`, rising from 0. Each is the least that a size makes with a sum which it has not yet been added to. */
  upTo(top: number): Float64Array {
    if (top > this.reached) {
      const [{ at: sizes }, span] = [this.claims, this.span()];
      const places = new Float64Array(Math.ceil(this.count(top)) + 1);
      const [from, next] = [new Int32Array(sizes.length), sizes.slice()];
      let count = 1;
      for (let sum = sizes[0]; sum <= withTies(top); count++) {
        places[count] = span ? span * Math.round(sum / span) : sum;
        const tied = withTies(sum);
        sum = Infinity;
        for (let j = 0; j < sizes.length; j++) {
          while (next[j] <= tied) next[j] = places[++from[j]] + sizes[j];
          if (next[j] < sum) sum = next[j];
        }
      }
      [this.places, this.reached] = [places.slice(0, count), top];
    }
    return this.places.subarray(0, lastAtMost(this.places, withTies(top)) + 1);
  }

  /** The law of the total at the time t, up to `top`. It is rescaled on the way, since e^{−λt} may underflow. */
  law(t: number, top: number): PointMasses {
    const [at, { at: sizes, mass: rates }] = [this.upTo(top), this.claims];
    tick(at.length / 10);
    const [p, weights] = [new Float64Array(at.length), sizes.map((size, j) => t * size * rates[j])];
    const [from, next] = [new Int32Array(sizes.length), sizes.slice()];
    const rescaled: number[] = [];
    p[0] = 1;
    for (let k = 1; k < at.length; k++) {
      const tied = withTies(at[k]);
      let total = 0;
      for (let j = 0; j < sizes.length; j++) {
        while (next[j] <= tied) {
          total += weights[j] * p[from[j]];
          next[j] = at[++from[j]] + sizes[j];
        }
      }
      p[k] = total / at[k];
      if (p[k] > 1 / VANISHED) {
        // Only the masses that the recursion still reads are rescaled now.
        const oldest = from[sizes.length - 1];
        for (let j = oldest; j <= k; j++) p[j] *= VANISHED;
        rescaled.push(oldest);
      }
    }
    const count = t * sumOver(this.claims, () => 1);
    [0, ...rescaled].forEach((start, times) => {
      const half = Math.exp((-count - times * Math.log(VANISHED)) / 2);
      for (let k = start; k < (rescaled[times] ?? at.length); k++) p[k] = p[k] * half * half;
    });
    return { at, mass: p };
  }

  /** The relative error of a sum of those masses up to `top`: a few roundings for each claim on the way, and for each size. */
  rounding(t: number, top: number): number {
    const { at: sizes } = this.claims;
    return (
      SUM_ROUNDING *
      (4 + sizes.length + t * sumOver(this.claims, () => 1) + Math.min(top / sizes[0], LARGEST_EXPONENT) || 0)
    );
  }

  /** The least value of `f` over the rates θ > 0 of Chernoff's bound, given t Σ λ (e^{θ·size} − 1). */
  private overRates(t: number, f: (rate: number, exponent: number) => number): number {
    const highest = Math.log(LARGEST_EXPONENT / 2 / this.claims.at[this.claims.at.length - 1]);
    const at = (log: number): number =>
      f(Math.exp(log), t * sumOver(this.claims, (x) => Math.expm1(Math.exp(log) * x)));
    return at(lowestPoint(at, highest - 40, highest, 24));
  }

  /** The logarithm of Chernoff's bound of P(total ≥ x). */
  logTail(t: number, x: number): number {
    return Math.min(
      0,
      this.overRates(t, (rate, exponent) => exponent - rate * x),
    );
  }

  /**
   * An amount beyond which the total has a chance below e^{logChance}. For a logChance below −1, it is also more than 1/θ,
   * so the total exceeds it by less than itself on average, in that bound.
   */
  reach(t: number, logChance: number): number {
    return this.overRates(t, (rate, exponent) => (exponent - logChance) / rate);
  }
}
