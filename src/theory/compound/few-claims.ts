// The paths with at most one claim besides the atoms. They hold every jump and kink of the law of the total.
import { Scalar } from '../../algebra/scalar/scalar.js';
import { type LaplacePair, rememberingLine, sumOfPairs } from '../../inversion/numeric/laplace-pair.js';
import { cached } from '../../lazy.js';
import { DistributionFunction } from '../../models/laws/distribution-function.js';
import type { MeasurePart } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { dampedIntegral } from '../../numeric/piecewise-function.js';
import { sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION, NO_TRACE } from '../../numeric/precision.js';
import { dicksonHippPair } from '../wiener-hopf/dickson-hipp-numeric.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import { atomsOf, AtomSums } from './atom-sums.js';
import { negligibleBeside, type Table, tableOf } from './total-on-atoms.js';

/** Each value takes a term for every sum of the atoms. With more, the atoms are left among the other claims. */
const MOST_SUMS = 2e4;

/** 0 is the density, 1 the distribution or the survival function, and 2 their integral, such as the stop-loss premium. */
export type Order = 0 | 1 | 2;

const tailOf = (parts: readonly MeasurePart[]): LaplacePair =>
  rememberingLine(sumOfPairs(parts.map((part) => [part.weight, dicksonHippPair(part, [Scalar.zero], 0, Scalar.zero)])));

export class FewClaims {
  /** The atoms, if they are taken apart from the other claims: their sums, the tail of their measure, and their mean total. */
  readonly atoms?: { readonly sums: AtomSums; readonly tail: LaplacePair; readonly mean: number };
  /** Of the other claims: the tail of their measure, their mean number, and the chance of none. */
  readonly tail: LaplacePair;
  readonly count: number;
  readonly none: number;
  private readonly others: DistributionFunction;
  private readonly tables = new Map<number, Table>();

  constructor(
    claims: Process,
    private readonly horizon: number,
  ) {
    const parts = claims.jumps.parts();
    const [sums, densities] = [new AtomSums(atomsOf(parts)), parts.filter(({ atoms }) => !atoms)];
    const rest = horizon * (claims.claimRate - sumOver(sums.claims, () => 1));
    const isApart =
      claims.mostAtoms > 0 &&
      densities.length > 0 &&
      Math.exp(-rest) > NO_TRACE &&
      sums.count(sums.reach(horizon, negligibleBeside(0))) <= MOST_SUMS;
    if (isApart)
      this.atoms = {
        sums,
        tail: tailOf(parts.filter(({ atoms }) => atoms)),
        mean: horizon * sumOver(sums.claims, (x) => x),
      };
    this.tail = isApart ? tailOf(densities) : dicksonHipp(claims.jumps, [Scalar.zero]).pair();
    this.others = new DistributionFunction(isApart ? densities : parts);
    const count = horizon * (isApart ? this.others.tail(0) : claims.claimRate);
    this.none = Math.exp(-count);
    this.count = this.none > 0 ? count : 0;
  }

  /** The chance of these paths. */
  get chance(): Approx {
    return Approx.of(this.none, 0, CANCELLATION * this.none).mul(Approx.rounded(1 + this.count));
  }

  /** The mean of f(x − the total of the atoms), with that difference taken as 0 at a tie. */
  private overAtoms(x: number, f: (gap: number) => number): Approx {
    const { atoms, horizon } = this;
    if (!atoms) return Approx.of(f(x), 0, CANCELLATION * f(x));
    const { sums } = atoms;
    let logChance = negligibleBeside(sums.logTail(horizon, x));
    while (sums.count(sums.reach(horizon, logChance)) > MOST_SUMS && logChance < negligibleBeside(0)) logChance /= 2;
    const table = cached(this.tables, logChance, () => tableOf(sums, horizon, sums.reach(horizon, logChance)));
    const value = sumOver(table, (sum) => f(sum <= withTies(x) ? Math.max(0, x - sum) : x - sum));
    const largest = Math.max(...[x - 2 * table.top, 0, x].map((gap) => (Number.isFinite(f(gap)) ? f(gap) : 0)));
    return Approx.of(value, 0, (CANCELLATION + table.rounding) * value + table.beyond * largest);
  }

  /** What they add to the density, to P(S > x), or to E (S − x)₊. */
  above(x: number, order: Order): Approx {
    const { others, horizon, count, none } = this;
    if (none === 0) return Approx.zero;
    return this.overAtoms(x, (gap) => {
      if (order === 0) return horizon * others.density(gap);
      if (gap >= 0) return horizon * others.tail(gap, order);
      return order === 1 ? 1 + count : horizon * others.tail(0, 2) - gap * (1 + count);
    }).scale(none);
  }

  /** What they add to P(S ≤ x), or to E (x − S)₊. */
  below(x: number, order: 1 | 2): Approx {
    const { others, horizon, count, none } = this;
    if (none === 0) return Approx.zero;
    const [all, exceeding] = [
      (gap: number): number => (1 + count) * gap ** (order - 1),
      (gap: number): number =>
        horizon * (order === 1 ? others.tail(gap) : dampedIntegral(this.tail.parts?.(gap) ?? [], 0, gap, 0)),
    ].map((f) => this.overAtoms(x, (gap) => (gap < 0 ? 0 : f(gap))));
    return all.sub(exceeding).scale(none);
  }
}
