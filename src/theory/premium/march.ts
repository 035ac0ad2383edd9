// The equation of a premium p(u), solved from cell to cell by Galerkin's method.
import { lazy } from '../../lazy.js';
import { dot } from '../../numeric/fitting/least-squares.js';
import {
  addOuter,
  basisAt,
  convolutionMatrix,
  integralMatrix,
  KERNEL_TERMS,
  merged,
  overNodes,
  seriesOf,
  slopeMatrix,
  solveInPlace,
  TERMS,
  times,
} from '../../numeric/integration/legendre-cells.js';
import { dampedIntegral, farApart, sumAt, type PiecewiseFunction } from '../../numeric/piecewise-function.js';
import { HUGE, SAME_NUMBER, VANISHED } from '../../numeric/precision.js';
import { tick } from '../../progress.js';

/** D g' + p g = ν̄ ∗ g + φ(0) ν̄ + δ φ − χ, where g = φ'. */
export interface Equation {
  readonly premium: (u: number) => number;
  readonly breaks: readonly number[];
  /** The least premium from u on. */
  readonly leastFrom: (u: number) => number;
  readonly diffusion: number;
  readonly discount: number;
  /** φ(0), with a Brownian part. */
  readonly creep: number;
  readonly tail: (reach: number) => readonly PiecewiseFunction[];
  readonly forcing: (reach: number) => readonly PiecewiseFunction[];
  /** The shortest length of the model. The edges of all cells are multiples of this over the count of cells, times a power of two. */
  readonly unit: number;
}

/** One solution of the equation, as far as it has been followed. */
interface Track {
  slopes: Float64Array[];
  atZero: number;
  value: number;
  lastSlope: number;
}

/** What is kept of a cell. Inside it, φ is `stopped` + φ(right end) × `rising`. */
export interface Cell {
  readonly from: number;
  readonly width: number;
  /** φ(left end) = paid + reached × φ(right end). */
  readonly paid: number;
  readonly reached: number;
  /** Of each part: φ(0), and the series of g, or without a Brownian part of p g. */
  readonly stopped: { readonly atZero: number; readonly series: Float64Array };
  readonly rising: Cell['stopped'];
  readonly tail: Float64Array;
  readonly forcing: Float64Array;
}

/** The first cells are this much narrower than the unit, for laws that are not smooth at zero. */
const FIRST_NARROWING = 2 ** -10;
/** The number of cells before they are merged, on that way up to the unit. */
export const FEWEST_CELLS = 16;
/** Cells are merged only while the logarithm of a solution changes by less than this over `count` of them. */
const VARIATION = 48;
/** Pairs of cells: about two seconds. */
const MOST_WORK = 1e7;

const addTo = (target: Float64Array, factor: number, other: Float64Array): void => {
  for (let n = 0; n < TERMS; n++) target[n] += factor * other[n];
};
const [LEFT, RIGHT] = [0, 1].map((x) => lazy(() => basisAt(x)));

/**
 * Two solutions are followed: `rising`, with no forcing and the value 1 at the front; and `stopped`, with the value 0 there,
 * which is what is paid before the surplus gets so far. They are renewed after each cell, so that nothing grows to cancel.
 * Cells are merged in pairs whenever both vary slowly, so a heavy tail costs a fixed number of cells for each doubling.
 */
export class March {
  readonly cells: Cell[] = [];
  private width: number;
  private kernel: Float64Array[] = [];
  private matrices: (Float64Array | undefined)[] = [];
  private readonly rising: Track;
  private readonly stopped: Track;
  private work = 0;

  /** From the unit on, a cell is at most 2/`count` of its distance from zero. */
  constructor(
    private readonly equation: Equation,
    private readonly count: number,
  ) {
    const creeps = equation.diffusion > 0;
    this.width = (FIRST_NARROWING * equation.unit) / count;
    this.rising = { slopes: [], atZero: Number(!creeps), value: Number(!creeps), lastSlope: 1 / equation.unit };
    this.stopped = { slopes: [], atZero: equation.creep, value: equation.creep, lastSlope: 0 };
  }

  /** Whether wider cells still follow both solutions, and any growth that a low premium further on will bring. */
  private mayWiden(): boolean {
    const {
      cells,
      kernel,
      width,
      equation,
      rising: { slopes },
    } = this;
    const least = width * this.count < equation.unit ? FEWEST_CELLS : this.count;
    if (slopes.length < least || slopes.length % 2 === 1) return false;
    const allowed = VARIATION / least;
    const isSlow = (last: number, before: number): boolean =>
      Math.abs(last) < VANISHED || 2 * Math.abs(Math.log(Math.abs(last / before))) <= allowed;
    const [before, last] = cells.slice(-2);
    if (!isSlow(slopes[slopes.length - 1][0], slopes[slopes.length - 2][0]) || !isSlow(last.paid, before.paid))
      return false;
    // The growth is below s if p + D s ≥ δ/s + ∫ e^{−sy} ν̄(y) dy.
    const s = allowed / (2 * width);
    const damping = new Float64Array(TERMS);
    overNodes(0, 1, (x, weight) => addTo(damping, weight * Math.exp(-s * width * x), basisAt(x)));
    const transform = kernel.reduce(
      (total, series, k) => total + width * Math.exp(-s * width * k) * dot(damping, series),
      0,
    );
    return (
      equation.leastFrom(last.from) + equation.diffusion * s >= (1 - SAME_NUMBER) * transform + equation.discount / s
    );
  }

  /** The matrix of the multiplication by a power of the premium. */
  private premiumMatrix(from: number, power: 1 | -1): Float64Array {
    const {
      width,
      equation: { premium, breaks },
    } = this;
    const matrix = new Float64Array(TERMS ** 2);
    const edges = [0, ...breaks.map((x) => (x - from) / width).filter((x) => x > 0 && x < 1), 1];
    for (let k = 1; k < edges.length; k++)
      overNodes(edges[k - 1], edges[k], (x, weight) => {
        const basis = basisAt(x);
        addOuter(matrix, weight * premium(from + x * width) ** power, basis, basis);
      });
    return matrix;
  }

  /** The right side of the equation on the next cell, from all before it, for each track. */
  private inherited(tail: Float64Array): Float64Array[] {
    const { rising, stopped, matrices, equation } = this;
    const [first, second] = [new Float64Array(TERMS), new Float64Array(TERMS)];
    const count = rising.slopes.length;
    for (let j = 0; j < count; j++) {
      const matrix = matrices[count - j];
      if (!matrix) continue;
      const [h, p] = [rising.slopes[j], stopped.slopes[j]];
      for (let a = 0; a < TERMS; a++) {
        let [x, y] = [0, 0];
        for (let b = 0; b < TERMS; b++) {
          x += matrix[a * TERMS + b] * h[b];
          y += matrix[a * TERMS + b] * p[b];
        }
        first[a] += x;
        second[a] += y;
      }
    }
    return [first, second].map((side, k) => {
      const { atZero, value, lastSlope } = k ? stopped : rising;
      addTo(side, atZero, tail);
      addTo(side, (equation.diffusion * lastSlope) / this.width, LEFT());
      side[0] += equation.discount * value;
      return side;
    });
  }

  /** The number of the cell that holds u. The march goes on to there. */
  cellAt(u: number): number {
    const { cells } = this;
    while (cells.length === 0 || cells[cells.length - 1].from + cells[cells.length - 1].width <= u) this.advance();
    return cells.findLastIndex(({ from }) => from <= u);
  }

  /** Adds a cell. */
  advance(): void {
    const { equation, rising, stopped } = this;
    tick();
    if (this.mayWiden()) {
      for (const track of [rising, stopped]) track.slopes = merged(track.slopes);
      [this.kernel, this.matrices, this.width] = [merged(this.kernel), [], 2 * this.width];
    }
    const { width, kernel, matrices } = this;
    const from = rising.slopes.length * width;
    if (this.work > MOST_WORK || from > HUGE) throw farApart();
    this.work += rising.slopes.length;
    const [tail, forcing] = [
      seriesOf(equation.tail(from + width), from, width, KERNEL_TERMS),
      seriesOf(equation.forcing(from + width), from, width, TERMS),
    ];
    kernel.push(tail);
    for (let k = matrices.length; k < kernel.length; k++)
      matrices.push(k === 0 || kernel[k - 1][0] !== 0 ? convolutionMatrix(kernel, k, width) : undefined);
    const own = integralMatrix().map((entry, k) => equation.discount * width * entry + (matrices[0]?.[k] ?? 0));
    const sides = this.inherited(tail);
    addTo(sides[1], -1, forcing);
    const { slopes, series } = this.solved(from, own, sides);

    [rising, stopped].forEach((track, k) => {
      track.slopes.push(slopes[k]);
      track.value += width * slopes[k][0];
      track.lastSlope = dot(RIGHT(), slopes[k]);
    });
    const [scale, excess] = [1 / rising.value, stopped.value];
    const reached = (this.cells.length > 0 ? 1 : rising.atZero) * scale;
    for (const slope of series[0] === slopes[0] ? rising.slopes : [...rising.slopes, series[0]])
      for (let n = 0; n < TERMS; n++) slope[n] *= scale;
    rising.slopes.forEach((slope, j) => addTo(stopped.slopes[j], -excess, slope));
    if (series[0] !== slopes[0]) addTo(series[1], -excess, series[0]);
    for (const key of ['atZero', 'value', 'lastSlope'] as const) {
      rising[key] *= scale;
      stopped[key] -= excess * rising[key];
    }
    [rising.value, stopped.value] = [1, 0];
    this.cells.push({
      from,
      width,
      paid: this.cells.length > 0 ? -excess * reached : stopped.atZero,
      reached,
      rising: { atZero: rising.atZero, series: series[0].slice() },
      stopped: { atZero: stopped.atZero, series: series[1].slice() },
      tail,
      forcing,
    });
  }

  /** Without a Brownian part the unknown is p g, which does not jump where the premium does. */
  private solved(
    from: number,
    own: Float64Array,
    sides: Float64Array[],
  ): { slopes: Float64Array[]; series: Float64Array[] } {
    const { diffusion } = this.equation;
    if (diffusion > 0) {
      const matrix = this.premiumMatrix(from, 1).map(
        (entry, k) => entry + (diffusion * slopeMatrix()[k]) / this.width - own[k],
      );
      solveInPlace(matrix, sides);
      return { slopes: sides, series: sides };
    }
    const divided = this.premiumMatrix(from, -1);
    const matrix = new Float64Array(TERMS ** 2);
    for (let a = 0; a < TERMS; a++) {
      matrix[a * TERMS + a] = 1;
      for (let n = 0; n < TERMS; n++)
        for (let b = 0; b < TERMS; b++) matrix[a * TERMS + b] -= own[a * TERMS + n] * divided[n * TERMS + b];
    }
    solveInPlace(matrix, sides);
    return { slopes: sides.map((side) => times(divided, side)), series: sides };
  }

  /** φ'(u) inside a cell, as the part that is paid and the factor of φ at its right end. */
  slopeInside({ from, width, stopped, rising, tail, forcing }: Cell, u: number): [number, number] {
    const { equation } = this;
    const basis = basisAt((u - from) / width);
    const [paid, factor] = [stopped, rising].map(({ series }) => dot(basis, series));
    if (equation.diffusion > 0) return [paid, factor];
    const [ofTail, ofForcing] = [
      sumAt(equation.tail(from + width), u) - dot(basis, tail),
      sumAt(equation.forcing(from + width), u) - dot(basis, forcing),
    ];
    const premium = equation.premium(u);
    return [(paid + stopped.atZero * ofTail - ofForcing) / premium, (factor + rising.atZero * ofTail) / premium];
  }

  /** φ(u) inside a cell, from φ at its right end. The steps of ν̄ and χ, which no series follows, are put back. */
  inside({ from, width, stopped, rising, tail, forcing }: Cell, u: number, atEnd: number): number {
    const { equation } = this;
    const { premium, breaks, diffusion } = equation;
    const [series, nonSmooth] = [stopped.series.slice(), forcing.map((term) => -term)];
    const atZero = stopped.atZero + atEnd * rising.atZero;
    addTo(series, atEnd, rising.series);
    addTo(nonSmooth, atZero, tail);
    const edges = [u, ...breaks.filter((x) => x > u && x < from + width), from + width];
    let value = atEnd;
    for (let k = 1; k < edges.length; k++) {
      const [left, right] = [edges[k - 1], edges[k]];
      let missed =
        diffusion > 0
          ? 0
          : atZero * dampedIntegral(equation.tail(right), left, right, 0) -
            dampedIntegral(equation.forcing(right), left, right, 0);
      overNodes(left, right, (x, weight) => {
        const basis = basisAt((x - from) / width);
        value -= (weight * dot(basis, series)) / (diffusion > 0 ? 1 : premium(x));
        missed -= weight * dot(basis, nonSmooth);
      });
      if (diffusion === 0) value -= missed / premium((left + right) / 2);
    }
    return value;
  }
}
