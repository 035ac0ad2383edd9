// W and φ of any model at any complex discount, as numbers on one mesh.
import type { Element } from '../../numeric/field.js';

import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { symbol } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { TERMS } from '../../numeric/integration/legendre-cells.js';
import { Penalty } from '../penalty/penalty.js';
import { type Pair, type Worth, type Solved, joinedAtZero, worthless, type Cashflow, worthAt } from '../rules/pair.js';
import type { Equation, PhaseInDoubles, Source } from './equation.js';
import { type Forcing, March } from './march.js';
import type { Mesh } from './mesh.js';
import { through, valueAlong, type Stretch } from './passages.js';
import { NO_PENALTY } from '../rules/question.js';
import type { Marched } from './numbers.js';

/** The value far out is summed anew for every so many cells. Those before follow from it. */
const CELLS_PER_SUM = 16;

const DEFICIT = new Penalty(symbol('deficit'));

/** What the pairs at all discounts share. */
export interface Marching<T> {
  readonly mesh: Mesh;
  readonly values: Marched<T>;
  /** Nothing is asked above this surplus. */
  readonly top?: number;
  /** Whether W and φ matter only up to a multiple of W in each cell, as under tax. Those that are 1 and 0 at the cell's end then serve. */
  readonly isLocal: boolean;
  /** Of the sum over the cells far out. */
  readonly tolerance: number;
  /** For a single phase: ρ, and the part of χ without steps for a penalty that is a sum of exponentials. */
  climbRate(discount: Approx): Approx;
  smoothFor(climbs: Worth<Approx>['climbs']): Forcing<T>['smooth'];
}

/** Its errors are those of rounding and of the sum far out. That of the mesh shows only in a comparison with others. */
export class MarchedPair<T extends Element<T>> implements Pair<T, number> {
  readonly values: Marched<T>;
  readonly place = numberOf;
  readonly discount: T;
  readonly holdsGrace: boolean;
  private readonly equation: Equation;
  private readonly marches: March<T>[] = [];

  constructor(
    readonly marching: Marching<T>,
    private readonly rate: Approx,
  ) {
    [this.values, this.equation] = [marching.values, marching.mesh.equation];
    [this.discount, this.holdsGrace] = [this.number(rate), this.equation.origin > 0];
  }

  private number(value: Approx): T {
    return this.values.ofEntries(1, 1, () => value);
  }

  /** A column from a number for each phase. */
  private column(entry: (phase: PhaseInDoubles, i: number) => number): T {
    const { phases } = this.equation;
    return this.values.ofEntries(phases.length, 1, (i) => Approx.of(entry(phases[i], i)));
  }

  climbRate(discount: T): T {
    return this.number(this.marching.climbRate(this.values.entry(discount, 0, 0)));
  }

  private march(forcing: Forcing<T>): March<T> {
    return this.marches[this.marches.push(new March(this.marching.mesh, this.values, this.rate, forcing)) - 1];
  }

  /** A trial march that needs no cell beyond its front. Its solutions decide how wide the next cell may be. */
  readonly pilot = lazy(
    () =>
      this.marches.find(({ forcing }) => !forcing.smooth) ??
      this.march(this.forcingOf(this.marches.length > 0 ? { penalty: Penalty.one, creep: Scalar.one } : NO_PENALTY)),
  );

  private curve(march: March<T>, atEnd: (k: number) => T, worth: Worth<T>, isPaid = true): Solved<T, number> {
    const [{ values }, { phases, origin }] = [this, this.equation];
    const read = (isSlope: boolean) => (u: number) => {
      const [inside, end] = [march.inside(u + origin, isSlope), atEnd(march.mesh.probe(u + origin).cell)];
      return isPaid ? through(inside, end) : inside.reached.mul(end);
    };
    const curve = { at: read(false), slope: read(true) };
    const gap = (): T => {
      const steps = [false, true].map((creeps) => lazy(joinedAtZero(this, curve, worth, creeps).gap));
      return values.ofEntries(phases.length, values.widthOf(curve.at(0)), (i, j) =>
        values.entry(steps[Number(phases[i].creeps)](), i, j),
      );
    };
    return { ...curve, gap };
  }

  private across(march: March<T>, k: number): Stretch<T> {
    const [{ paid, reached }, { from, width }, { rising }] = [march.across(k), march.mesh.cell(k), this.values];
    return { paid: rising(paid), reached: rising(reached), from, width };
  }

  /** It is 1 just above the top, if there is one. It is then bounded below there, however unequally its columns grow. */
  readonly W = lazy(() => {
    const [{ mesh, isLocal, top }, { values }, { origin }] = [this.marching, this, this.equation];
    const [march, identity, ends] = [this.marches[0] ?? this.pilot(), this.identity(), new Array<T>()];
    const atEnd = (k: number): T => {
      if (ends[k]) return ends[k];
      const known = top === undefined ? 0 : mesh.cellAt(top + origin);
      ends[known] = identity;
      for (let j = known; j > k; j--) ends[j - 1] ??= this.across(march, j).reached.mul(ends[j]);
      for (let j = known; j < k; j++) ends[j + 1] ??= values.solve(this.across(march, j + 1).reached, ends[j]);
      return ends[k];
    };
    return this.curve(march, isLocal ? () => identity : atEnd, worthless(values), false);
  });

  private identity(): T {
    const { length } = this.equation.rising;
    return this.values.ofEntries(length, length, (i, j) => Approx.of(Number(i === j)));
  }

  /** For a search over tops b: W(u) W(b)⁻¹ and W(u) W'(b)⁻¹ on a payment of 1. All b share the product over the cells from u. */
  towards(u: number): (b: number, isSlope: boolean) => T {
    const [{ mesh }, { values }, march] = [this.marching, this, this.pilot()];
    const [first, chances] = [mesh.cellAt(u), [march.inside(u, false).reached]];
    return (b, isSlope) => {
      const count = mesh.probe(b).cell - first;
      while (chances.length <= count)
        chances.push(chances[chances.length - 1].mul(this.across(march, first + chances.length).reached));
      return chances[count].mul(
        values.solve(values.rising(march.inside(b, isSlope).reached), values.rising(values.unit)),
      );
    };
  }

  /** Below a top, the solution that is 0 just above it. Otherwise that which vanishes far out. */
  private solution(forcing: Forcing<T>, worth: Worth<T>): Solved<T, number> {
    const [{ mesh, top, tolerance, isLocal }, { values }, { rising, origin, unit, settled }] = [
      this.marching,
      this,
      this.equation,
    ];
    const [march, ends, none] = [
      this.march(forcing),
      new Array<T>(),
      values.ofEntries(rising.length, values.widthOf(forcing.creep), () => Approx.zero),
    ];
    const atEnd = (k: number): T => {
      if (ends[k]) return ends[k];
      // With a Brownian part, a slope in the first narrow cells would magnify the rest of a sum that began there.
      const least = mesh.cellAt(origin + (top ?? unit / 2));
      const last = least + CELLS_PER_SUM * Math.ceil(Math.max(0, k - least) / CELLS_PER_SUM);
      ends[last] =
        top === undefined
          ? valueAlong(values, rising.length, (j) => this.across(march, last + 1 + j), settled, tolerance)
          : none;
      for (let j = last; j > 0 && !ends[j - 1]; j--) ends[j - 1] = through(this.across(march, j), ends[j]);
      return ends[k];
    };
    return this.curve(march, isLocal ? () => none : atEnd, worth);
  }

  /** The parts of χ for a worth of landing in each phase, which the sources spread over the depth. */
  private landing(sources: readonly Source[], worth: T): Forcing<T>['parts'] {
    const [{ values }, { phases, kernels }] = [this, this.equation];
    if (worth.isZero()) return [];
    return kernels.map(({ rates, to }, k) => {
      const mean = (j: number): Approx =>
        to.reduce((total, chance, i) => total.add(values.entry(worth, i, j).scale(chance)), Approx.zero);
      return {
        source: sources[k],
        factor: values.ofEntries(phases.length, values.widthOf(worth), (i, j) => mean(j).scale(rates[i])),
      };
    });
  }

  private forcingOf({ penalty, creep, dividends }: Cashflow): Forcing<T> {
    const [{ values, equation }, { constant }] = [this, penalty];
    const { kernels, origin, killing } = equation;
    const flowing = (from: number, to: number, rate: number): Forcing<T>['parts'] => [
      { source: equation.between(from, to), factor: this.column(({ hasClock }) => (hasClock ? rate : 0)) },
    ];
    const tails = kernels.map(({ tail }) => tail);
    if (dividends)
      return {
        creep: values.zero,
        parts: flowing(origin + numberOf(dividends.threshold), Infinity, numberOf(dividends.rate)),
      };
    if (!constant) return { creep: values.of(creep), parts: this.landing(equation.forcing(penalty), values.unit) };
    if (origin === 0) return { creep: values.of(creep), parts: this.landing(tails, values.of(constant)) };
    // From the foot of the region below zero, the surplus does not come back before the grace period ends.
    const lost = this.number(
      approxOf(constant)
        .scale(killing)
        .div(this.rate.add(Approx.of(killing))),
    );
    return { creep: lost, parts: [...this.landing(tails, lost), ...flowing(0, origin, killing * numberOf(constant))] };
  }

  phi(cashflow: Cashflow): Solved<T, number> {
    return this.solution(this.forcingOf(cashflow), worthless(this.values));
  }

  /** φ for a payment that flows at this real rate in each phase until ruin. It must be smooth between the kinks of the model. */
  ofFlow(rate: (x: number, phase: number) => number): Solved<T, number> {
    const edges = Float64Array.from([0, ...this.equation.kinks, Infinity]);
    const parts = this.equation.phases.flatMap(({ hasClock }, i) => {
      const source: Source = () => [{ edges, on: (_, x) => rate(x, i), points: TERMS, rate: 0, error: 0 }];
      return hasClock ? { source, factor: this.column((_, j) => Number(i === j)) } : [];
    });
    return this.solution({ creep: this.values.zero, parts }, worthless(this.values));
  }

  ofDepth(worth: Worth<T>): Solved<T, number> {
    const [{ values, equation }, { climbs, slope }] = [this, worth];
    const atZero = worthAt(this, worth, values.zero);
    const parts = [
      ...this.landing(
        equation.kernels.map(({ tail }) => tail),
        atZero,
      ),
      ...(slope.isZero() ? [] : this.landing(equation.forcing(DEFICIT), slope)),
    ];
    // Only a single phase has climbs, and its values are numbers.
    const smooth =
      climbs.length > 0 ? this.marching.smoothFor(climbs as unknown as Worth<Approx>['climbs']) : undefined;
    return this.solution({ creep: atZero, parts, smooth }, worth);
  }
}
