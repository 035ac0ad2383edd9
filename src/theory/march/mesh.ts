// Cells that widen outwards, with all of Galerkin's equations on them that does not depend on the discount.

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
  integralMatrix,
  matrixProduct,
  IDENTITY,
  slopeMatrix,
} from '../../numeric/integration/legendre-cells.js';
import { farApart, dampedIntegral, sumAt } from '../../numeric/piecewise-function.js';
import { SAME_NUMBER, HUGE, DAMPED_OUT } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import type { Source, Equation } from './equation.js';

export interface Cell {
  readonly from: number;
  readonly width: number;
  /** The cells before it count as so many of its own width. */
  readonly place: number;
  /** The pairs of cells that a march convolves up to here. */
  readonly pairs: number;
  /** Whether it is twice as wide as the one before, so that all before are merged in pairs. */
  readonly widens: boolean;
  /** For each distance in cells, the convolution with ν̄. Absent beyond the largest claim. */
  readonly convolutions: readonly (Float64Array | undefined)[];
  /** The cell's own equations are (fixed − q × perDiscount) y = what those before it leave. */
  readonly fixed: Float64Array;
  readonly perDiscount: Float64Array;
  /** From y to g. Without a Brownian part y is p g, which does not jump where the premium does. With one it is g. */
  readonly toSlope?: Float64Array;
}

/** How to read a solution at one place inside a cell. */
export interface Probe {
  readonly cell: number;
  /** The factors of y for the change from there to the right end, and for the slope. */
  readonly toEnd: Float64Array;
  readonly slope: Float64Array;
  /** What the steps of a source, which no series follows, add to those two. */
  missed(source: Source): readonly [number, number];
}

export interface MeshPlan {
  /** The first cells are a power of two narrower than the unit over this. */
  readonly count: number;
  /** Asked whenever the cells so far could be merged in pairs. */
  mayWiden(mesh: Mesh, cells: number, width: number): boolean;
  /** The most pairs of cells that a march may convolve. */
  readonly mostPairs: number;
}

/** The first cells are this much narrower than the unit, for laws that are not smooth at zero. */
const FIRST_NARROWING = 2 ** -10;
/** Laying so many takes about a second. */
const MOST_CELLS = 5000;

/** All cells up to the front have one width, as those before are merged. So a heavy tail costs a fixed number for each doubling. */
export class Mesh {
  readonly cells: Cell[] = [];
  private kernel: Float64Array[] = [];
  private convolutions: Cell['convolutions'][number][] = [];
  private readonly projections = new Map<Source, Float64Array[]>();
  private readonly probes = new Map<number, Probe>();

  constructor(
    readonly equation: Equation,
    readonly plan: MeshPlan,
  ) {}

  cell(k: number): Cell {
    while (this.cells.length <= k) this.extend();
    return this.cells[k];
  }

  /** The number of the cell that holds x. */
  cellAt(x: number): number {
    const { cells } = this;
    while (cells.length === 0 || endOfCell(cells[cells.length - 1]) <= x) this.extend();
    return cells.findLastIndex(({ from }) => from <= x);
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

  /** Whether W grows more slowly than e^{sx} from the front on. That is so if p + D s ≥ q/s + ∫ e^{−sy} ν̄(y) dy. */
  growsBelow(s: number, discount: number): boolean {
    const [{ from, width }, damping] = [this.cells[this.cells.length - 1], new Float64Array(TERMS)];
    overNodes(0, 1, (x, weight) =>
      addOuter(damping, weight * Math.exp(-s * width * x), Float64Array.of(width), basisAt(x)),
    );
    const transform = this.kernel
      .slice(0, 1 + DAMPED_OUT / (s * width))
      .reduce((total, series, k) => total + Math.exp(-s * width * k) * dot(damping, series), 0);
    return this.equation.leastFrom(from) + this.equation.diffusion * s >= (1 - SAME_NUMBER) * transform + discount / s;
  }

  /** The stretches between the breaks of the premium. */
  private piecesFrom(x: number, end: number): [number, number][] {
    const edges = [x, ...this.equation.breaks.filter((edge) => edge > x && edge < end), end];
    return edges.slice(1).map((right, k) => [edges[k], right]);
  }

  /** The matrix of the multiplication by a power of the premium. */
  private premiumMatrix(from: number, width: number, power: 1 | -1): Float64Array {
    const matrix = new Float64Array(TERMS ** 2);
    for (const [left, right] of this.piecesFrom(from, from + width))
      overNodes((left - from) / width, (right - from) / width, (x, weight) => {
        const basis = basisAt(x);
        addOuter(matrix, weight * this.equation.premium(from + x * width) ** power, basis, basis);
      });
    return matrix;
  }

  private extend(): void {
    tick();
    const { equation, plan, cells } = this;
    const before = cells.at(-1)?.width ?? (FIRST_NARROWING * equation.unit) / plan.count;
    const widens = cells.length > 0 && this.kernel.length % 2 === 0 && plan.mayWiden(this, this.kernel.length, before);
    if (widens) [this.kernel, this.convolutions] = [merged(this.kernel), []];
    const { kernel, convolutions } = this;
    const [width, place] = [widens ? 2 * before : before, kernel.length];
    const from = place * width;
    if (cells.length > MOST_CELLS || from > HUGE) throw farApart();
    kernel.push(seriesOf(equation.tail(from + width), from, width, KERNEL_TERMS));
    cached(this.projections, equation.tail, () => [])[cells.length] = kernel[place];
    for (let k = convolutions.length; k <= place; k++)
      convolutions.push(k === 0 || kernel[k - 1][0] !== 0 ? convolutionMatrix(kernel, k, width) : undefined);
    const pairs = (cells.at(-1)?.pairs ?? 0) + convolutions.findLastIndex(Boolean);
    const [own, integral] = [convolutions[0] as Float64Array, integralMatrix().map((entry) => width * entry)];
    const toSlope = equation.diffusion > 0 ? undefined : this.premiumMatrix(from, width, -1);
    const fixed = toSlope
      ? matrixProduct(own, toSlope).map((entry, k) => IDENTITY[k] - entry)
      : this.premiumMatrix(from, width, 1).map(
          (entry, k) => entry + (equation.diffusion * slopeMatrix()[k]) / width - own[k],
        );
    const perDiscount = toSlope ? matrixProduct(integral, toSlope) : integral;
    cells.push({ from, width, place, pairs, widens, convolutions, fixed, perDiscount, toSlope });
  }

  probe(x: number): Probe {
    return cached(this.probes, x, () => {
      const k = this.cellAt(x);
      const { from, width, toSlope } = this.cells[k];
      const premium = toSlope ? this.equation.premium : (): number => 1;
      const [toEnd, here] = [new Float64Array(TERMS), basisAt((x - from) / width)];
      const pieces = this.piecesFrom(x, from + width).map(([left, right]) => {
        const plain = new Float64Array(TERMS);
        overNodes(left, right, (y, weight) => {
          const [basis, divided] = [basisAt((y - from) / width), weight / premium(y)];
          for (let n = 0; n < TERMS; n++) {
            plain[n] += weight * basis[n];
            toEnd[n] += divided * basis[n];
          }
        });
        return { left, right, plain };
      });
      const known = new Map<Source, [number, number]>();
      const missed = (source: Source): [number, number] => {
        const [series, parts] = [this.series(source, k), source(from + width)];
        const inPieces = pieces.map(
          ({ left, right, plain }) =>
            (dampedIntegral(parts, left, right, 0) - dot(plain, series)) / premium((left + right) / 2),
        );
        return [inPieces.reduce((a, b) => a + b), (sumAt(parts, x) - dot(here, series)) / premium(x)];
      };
      return {
        cell: k,
        toEnd,
        slope: here.map((value) => value / premium(x)),
        missed: (source) => (toSlope ? cached(known, source, () => missed(source)) : [0, 0]),
      };
    });
  }
}

export const endOfCell = ({ from, width }: Pick<Cell, 'from' | 'width'>): number => from + width;
