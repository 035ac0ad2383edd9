// W and φ of any model at any complex discount, as numbers on one mesh.

import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { symbol } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { TERMS } from '../../numeric/integration/legendre-cells.js';
import { Penalty } from '../penalty/penalty.js';
import {
  type Values,
  type Pair,
  type Worth,
  type Solved,
  joinedAtZero,
  worthless,
  type Cashflow,
  worthAt,
} from '../rules/pair.js';
import type { Source } from './equation.js';
import { type Forcing, March } from './march.js';
import type { Mesh } from './mesh.js';
import { through, valueAlong } from './passages.js';

/** The value far out is summed anew for every so many cells. Those before follow from it. */
const CELLS_PER_SUM = 16;

const DEFICIT = new Penalty(symbol('deficit'));
const UNPAID: Forcing = { creep: Approx.zero, parts: [] };

export const discs: Values<Approx> = { zero: Approx.zero, one: Approx.one, of: approxOf, exp: (x) => x.exp() };

/** What the pairs at all discounts share. */
export interface Marching {
  readonly mesh: Mesh;
  /** Nothing is asked above this level. */
  readonly top?: number;
  /** Whether φ matters only up to a multiple of W in each cell, as under tax. The one that is 0 at the cell's end then serves. */
  readonly isLocal: boolean;
  /** Of the sum over the cells far out. */
  readonly tolerance: number;
  climbRate(discount: Approx): Approx;
  /** The part of χ without steps, for a penalty that is a sum of exponentials. */
  smoothFor(climbs: Worth<Approx>['climbs']): Forcing['smooth'];
}

/** Its errors are those of rounding and of the sum far out. That of the mesh shows only in a comparison with others. */
export class MarchedPair implements Pair<Approx, number> {
  readonly values = discs;
  readonly place = numberOf;
  readonly climbRate: Marching['climbRate'];
  private readonly marches: March[] = [];

  constructor(
    readonly marching: Marching,
    readonly discount: Approx,
  ) {
    this.climbRate = marching.climbRate;
  }

  private march(forcing: Forcing): March {
    return this.marches[this.marches.push(new March(this.marching.mesh, this.discount, forcing)) - 1];
  }

  /** A march that needs no cell beyond its front, so that it can tell how wide the next may be. */
  readonly pilot = lazy(
    () =>
      this.marches.find(({ forcing }) => !forcing.smooth) ??
      this.march(this.marches.length > 0 ? this.forcingOf({ penalty: Penalty.one, creep: Scalar.one }) : UNPAID),
  );

  private curve(
    march: March,
    atEnd: (k: number) => Approx,
    worth: Worth<Approx>,
    isPaid = true,
  ): Solved<Approx, number> {
    const read = (isSlope: boolean) => (x: number) => {
      const [inside, end] = [march.inside(x, isSlope), atEnd(march.mesh.probe(x).cell)];
      return isPaid ? through(inside, end) : inside.reached.mul(end);
    };
    return joinedAtZero(this, { at: read(false), slope: read(true) }, worth, march.mesh.equation.diffusion > 0);
  }

  readonly W = lazy(() => {
    const [march, ends] = [this.marches[0] ?? this.pilot(), [Approx.one]];
    const atEnd = (k: number): Approx => {
      while (ends.length <= k) ends.push(ends[ends.length - 1].div(march.across(ends.length).reached));
      return ends[k];
    };
    return this.curve(march, atEnd, worthless(discs), false);
  });

  /** Below a top, the solution that is 0 just above it. Otherwise that which vanishes far out. */
  private solution(forcing: Forcing, worth: Worth<Approx>): Solved<Approx, number> {
    const [{ mesh, top, tolerance }, march, ends] = [this.marching, this.march(forcing), new Array<Approx>()];
    const beyond = (last: number): Approx =>
      valueAlong(
        (k) => ({
          ...march.across(last + 1 + k),
          from: mesh.cell(last + 1 + k).from,
          width: mesh.cell(last + 1 + k).width,
        }),
        mesh.equation.settled,
        tolerance,
      );
    const atEnd = (k: number): Approx => {
      if (ends[k]) return ends[k];
      // With a Brownian part, a slope in the first narrow cells would magnify the rest of a sum that began there.
      const least = mesh.cellAt(top ?? mesh.equation.unit / 2);
      const last = least + CELLS_PER_SUM * Math.ceil(Math.max(0, k - least) / CELLS_PER_SUM);
      ends[last] = top === undefined ? beyond(last) : Approx.zero;
      for (let j = last; j > 0 && !ends[j - 1]; j--) ends[j - 1] = through(march.across(j), ends[j]);
      return ends[k];
    };
    return this.curve(march, this.marching.isLocal ? () => Approx.zero : atEnd, worth);
  }

  private forcingOf({ penalty, creep, dividends }: Cashflow): Forcing {
    const { equation } = this.marching.mesh;
    const [paid, { constant }] = [dividends ?? penalty, penalty];
    const part =
      constant && !dividends
        ? { source: equation.tail, factor: approxOf(constant) }
        : { source: equation.forcing(paid), factor: Approx.one };
    return { creep: approxOf(creep), parts: [part] };
  }

  phi(cashflow: Cashflow): Solved<Approx, number> {
    return this.solution(this.forcingOf(cashflow), worthless(discs));
  }

  /** φ for a payment that flows at this real rate until ruin. It must be smooth between the kinks of the model. */
  ofFlow(rate: (x: number) => number): Solved<Approx, number> {
    const edges = Float64Array.from([0, ...this.marching.mesh.equation.kinks, Infinity]);
    const source: Source = () => [{ edges, on: (_, x) => rate(x), points: TERMS, rate: 0, error: 0 }];
    return this.solution({ creep: Approx.zero, parts: [{ source, factor: Approx.one }] }, worthless(discs));
  }

  ofDepth(worth: Worth<Approx>): Solved<Approx, number> {
    const { mesh, smoothFor } = this.marching;
    const atZero = worthAt(this, worth, Approx.zero);
    const parts = [{ source: mesh.equation.tail, factor: atZero }];
    if (!worth.slope.isZero()) parts.push({ source: mesh.equation.forcing(DEFICIT), factor: worth.slope });
    return this.solution(
      { creep: atZero, parts, smooth: worth.climbs.length > 0 ? smoothFor(worth.climbs) : undefined },
      worth,
    );
  }
}
