// Cells that widen outwards, with all that marches at different discounts share on them.

import { cached } from '../../lazy.js';
import { dot } from '../../numeric/fitting/least-squares.js';
import {
  seriesOf,
  TERMS,
  overNodes,
  addOuter,
  basisAt,
  merged,
  KERNEL_TERMS,
  convolutionMatrix,
} from '../../numeric/integration/legendre-cells.js';
import { farApart, lastAtMost } from '../../numeric/piecewise-function.js';
import { SAME_NUMBER, HUGE, DAMPED_OUT } from '../../numeric/precision.js';
import { ShiftedSystem } from '../../numeric/shifted-system.js';
import { tick } from '../../progress.js';
import { areSame, type CellEquations, type Probe, equationsOn, probesAt } from './cell-equations.js';
import type { Source, Equation } from './equation.js';

export interface Cell extends CellEquations {
  readonly from: number;
  readonly width: number;
  /** Its left end, in units of its own width. */
  readonly place: number;
  /** The pairs of cells that a march convolves up to here, counted for each kernel and each rising solution. */
  readonly pairs: number;
  /** Whether it is twice as wide as the one before, so that all before are merged in pairs. */
  readonly widens: boolean;
  /** For each kernel and each distance in cells, the convolution with ν̄. Absent beyond the largest claim. */
  readonly convolutions: readonly (readonly (Float64Array | undefined)[])[];
}

export interface MeshPlan {
  /** The first cells are a power of two narrower than the unit over this. */
  readonly count: number;
  /** Whether the cells may double in width. It is asked whenever those so far could be merged in pairs. */
  mayWiden(mesh: Mesh, cells: number, width: number): boolean;
  /** The most pairs of cells that a march may convolve. */
  readonly mostPairs: number;
}

/** The first cells are this much narrower than the unit, for laws that are not smooth at zero. */
const FIRST_NARROWING = 2 ** -10;
/**
 * Cells stay narrow, to put an edge on a break of the premium, only if that takes at most this many times as many
 * cells.
 */
const NEAR_BREAK = 4;

/** The most cells, and the most of one width. Laying so many takes a few seconds. */
const MOST_CELLS = { inAll: 50_000, ofOneWidth: 5000 };

/** All cells up to the front have one width, as those before are merged. So a heavy tail costs a fixed number for each doubling. */
export class Mesh {
  readonly cells: Cell[] = [];
  private readonly edges: number[] = [];
  private kernels: Float64Array[][];
  private convolutions: (Float64Array | undefined)[][];
  private readonly projections = new Map<Source, Float64Array[]>();
  private readonly probes = new Map<number, { cell: number; phases: Probe[] }>();
  private readonly system = new ShiftedSystem();
  private factored?: { fixed: Float64Array; re: number; im: number };

  constructor(
    readonly equation: Equation,
    readonly plan: MeshPlan,
  ) {
    [this.kernels, this.convolutions] = [equation.kernels.map(() => []), equation.kernels.map(() => [])];
  }

  cell(k: number): Cell {
    while (this.cells.length <= k) this.extend();
    return this.cells[k];
  }

  /** The equations of the cell k at the discount re + i × im. Under a constant premium, cells of one width share their factors. */
  systemOn(k: number, re: number, im: number): ShiftedSystem {
    const [{ fixed, perDiscount }, last] = [this.cell(k), this.factored];
    if (last?.fixed === fixed && last.re === re && last.im === im) return this.system;
    this.factored = { fixed, re, im };
    return this.system.factor(fixed, perDiscount, re, im);
  }

  /** The number of the cell that holds x. */
  cellAt(x: number): number {
    const { cells } = this;
    while (cells.length === 0 || endOfCell(cells[cells.length - 1]) <= x) this.extend();
    return lastAtMost(this.edges, x);
  }

  /** The Legendre series of a source on the cell k. */
  series(source: Source, k: number): Float64Array {
    const cell = this.cell(k);
    return (cached(this.projections, source, () => [])[k] ??= seriesOf(
      source(endOfCell(cell)),
      cell.from,
      cell.width,
      TERMS,
    ));
  }

  /**
   * Whether W grows more slowly than e^{sx} from the front on. That is so if p + D s ≥ q/s + ∫ e^{−sy} ν̄(y) dy. In a chain of
   * phases, the rate of leaving each adds to its q.
   */
  growsBelow(s: number, discount: number): boolean {
    const [{ from, width }, { phases, kernels, generator, origin, killing }] = [
      this.cells[this.cells.length - 1],
      this.equation,
    ];
    const damping = new Float64Array(TERMS);
    overNodes(0, 1, (x, weight) =>
      addOuter(damping, weight * Math.exp(-s * width * x), Float64Array.of(width), basisAt(x)),
    );
    const transforms = this.kernels.map((kernel) =>
      kernel
        .slice(0, 1 + DAMPED_OUT / (s * width))
        .reduce((total, series, k) => total + Math.exp(-s * width * k) * dot(damping, series), 0),
    );
    return phases.every(({ rises, leastFrom, diffusion, hasClock }, i) => {
      const lost = kernels.reduce((total, { rates }, k) => total + Math.abs(rates[i]) * transforms[k], 0);
      const leaving = (hasClock ? discount + (from < origin ? killing : 0) : 0) + Math.abs(generator[i][i]);
      return !rises || leastFrom(from) + diffusion * s >= (1 - SAME_NUMBER) * lost + leaving / s;
    });
  }

  /** Whether a near break of the premium lies on an edge of cells of this width, and would lie inside one of twice the width. */
  private wouldHideBreak(cells: number, width: number): boolean {
    return this.equation.breaks.some((x) => {
      const edge = Math.round(x / width);
      return (
        edge > cells && edge <= NEAR_BREAK * cells && edge % 2 === 1 && Math.abs(x - edge * width) <= SAME_NUMBER * x
      );
    });
  }

  private extend(): void {
    tick();
    const { equation, plan, cells } = this;
    const {
      width: before = (FIRST_NARROWING * equation.unit) / plan.count,
      place: last = -1,
      pairs: earlier = 0,
    } = cells.at(-1) ?? {};
    const widens = last % 2 === 1 && !this.wouldHideBreak(last + 1, before) && plan.mayWiden(this, last + 1, before);
    if (widens)
      [this.kernels, this.convolutions] = [this.kernels.map((kernel) => merged(kernel)), this.kernels.map(() => [])];
    const { kernels, convolutions } = this;
    const [width, place] = widens ? [2 * before, (last + 1) / 2] : [before, last + 1];
    const from = place * width;
    if (cells.length > MOST_CELLS.inAll || place > MOST_CELLS.ofOneWidth || from > HUGE) throw farApart();
    equation.kernels.forEach(({ tail }, j) => {
      const [kernel, own] = [kernels[j], convolutions[j]];
      kernel.push(seriesOf(tail(from + width), from, width, KERNEL_TERMS));
      cached(this.projections, tail, () => [])[cells.length] = kernel[place];
      for (let k = own.length; k <= place; k++)
        own.push(k === 0 || kernel[k - 1][0] !== 0 ? convolutionMatrix(kernel, k, width) : undefined);
    });
    const pairs = convolutions.reduce(
      (total, own) => total + equation.rising.length * own.findLastIndex(Boolean),
      earlier,
    );
    const equations = equationsOn(
      equation,
      from,
      width,
      convolutions.map(([own]) => own as Float64Array),
    );
    this.edges.push(from);
    const previous = cells.at(-1);
    const { fixed, perDiscount, toSlope } = previous && areSame(previous, equations) ? previous : equations;
    cells.push({ from, width, place, pairs, widens, convolutions, fixed, perDiscount, toSlope });
  }

  /** The cell that holds x, and how to read each phase there. */
  probe(x: number): { cell: number; phases: Probe[] } {
    return cached(this.probes, x, () => {
      const cell = this.cellAt(x);
      const { from, width } = this.cells[cell];
      return { cell, phases: probesAt(this.equation, x, from, width, (source) => this.series(source, cell)) };
    });
  }
}

export const endOfCell = ({ from, width }: Pick<Cell, 'from' | 'width'>): number => from + width;
