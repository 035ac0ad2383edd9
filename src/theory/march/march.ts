// The equation at one complex discount, solved from cell to cell by Galerkin's method.

import { Approx } from '../../numeric/disc.js';
import { TERMS, LEFT_END, merged, solveShifted, RIGHT_END } from '../../numeric/integration/legendre-cells.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { ROUNDING, SUM_ROUNDING, VANISHED } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import type { Source } from './equation.js';
import type { Mesh } from './mesh.js';

/** χ, and what is paid on creeping. */
export interface Forcing {
  readonly creep: Approx;
  readonly parts: readonly { readonly source: Source; readonly factor: Approx }[];
  /** A further part without steps, as a complex series on the cell k. */
  smooth?(k: number): Float64Array;
}

/** A value that is `paid` + `reached` × the value at the right end of a stretch. */
export interface Passage {
  readonly paid: Approx;
  readonly reached: Approx;
}

/** Four numbers stand side by side throughout: the real and imaginary part of the rising solution, and those of the stopped one. */
const COLUMNS = 4;
/** The rows of what is kept of a cell, after those of its series: the values at 0 and at its two ends, and the last slope. */
const [AT_ZERO, AT_LEFT, AT_RIGHT, LAST_SLOPE] = [0, 1, 2, 3].map((row) => COLUMNS * (TERMS + row));
const KEPT = COLUMNS * (TERMS + 4);

/** Scales the rising solution by (a + ib), and takes (c + id) times the result from the stopped one. */
function renew(rows: Float64Array, a: number, b: number, c: number, d: number): void {
  for (let n = 0; n < rows.length; n += COLUMNS) {
    const re = rows[n] * a - rows[n + 1] * b;
    const im = rows[n] * b + rows[n + 1] * a;
    rows[n] = re;
    rows[n + 1] = im;
    rows[n + 2] -= re * c - im * d;
    rows[n + 3] -= re * d + im * c;
  }
}

/** Adds the product of a real matrix and the series in `rows` to `target`. Nearly all the time of a march is spent here. */
function addProduct(target: Float64Array, matrix: Float64Array, rows: Float64Array): void {
  for (let a = 0; a < TERMS; a++) {
    let w = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let b = 0; b < TERMS; b++) {
      const entry = matrix[a * TERMS + b];
      w += entry * rows[COLUMNS * b];
      x += entry * rows[COLUMNS * b + 1];
      y += entry * rows[COLUMNS * b + 2];
      z += entry * rows[COLUMNS * b + 3];
    }
    target[COLUMNS * a] += w;
    target[COLUMNS * a + 1] += x;
    target[COLUMNS * a + 2] += y;
    target[COLUMNS * a + 3] += z;
  }
}

const rounded = (re: number, im: number, error = 4 * ROUNDING): Approx =>
  Approx.of(re, im, error * (Math.abs(re) + Math.abs(im)));

/**
 * Two solutions are followed: the rising one, with no forcing and the value 1 at the front; and the stopped one, with the value 0
 * there, which is what is paid before the surplus gets so far. They are renewed after each cell, so that nothing grows to cancel.
 */
export class March {
  private readonly kept: Float64Array[] = [];
  /** By how much the rising solution grew in each cell. The stopped one loses so many digits to it inside the cell. */
  private readonly growths: number[] = [];
  /** The slopes of both, on cells of the present width. */
  private history: Float64Array[] = [];
  private front: Float64Array = new Float64Array(KEPT);

  constructor(
    readonly mesh: Mesh,
    private readonly discount: Approx,
    readonly forcing: Forcing,
  ) {
    const { diffusion, unit } = mesh.equation;
    const start = diffusion > 0 ? [0, 0, forcing.creep.re, forcing.creep.im] : [1, 0, 0, 0];
    for (const row of [AT_ZERO, AT_RIGHT]) this.front.set(start, row);
    this.front[LAST_SLOPE] = 1 / unit;
  }

  /** The right side of the equations of the cell k. */
  private inherited(k: number): Float64Array {
    const { mesh, front, history, forcing } = this;
    const { re, im } = this.discount;
    const [{ place, convolutions, width }, sides] = [mesh.cell(k), new Float64Array(COLUMNS * TERMS)];
    for (let j = 0; j < place; j++) {
      const matrix = convolutions[place - j];
      if (matrix) addProduct(sides, matrix, history[j]);
    }
    const [tail, stiffness] = [mesh.series(mesh.equation.tail, k), mesh.equation.diffusion / width];
    for (let n = 0; n < TERMS; n++)
      for (let c = 0; c < COLUMNS; c++)
        sides[COLUMNS * n + c] += front[AT_ZERO + c] * tail[n] + stiffness * front[LAST_SLOPE + c] * LEFT_END[n];
    for (let c = 0; c < COLUMNS; c += 2) {
      sides[c] += re * front[AT_RIGHT + c] - im * front[AT_RIGHT + c + 1];
      sides[c + 1] += re * front[AT_RIGHT + c + 1] + im * front[AT_RIGHT + c];
    }
    for (const { source, factor } of forcing.parts) {
      const series = mesh.series(source, k);
      for (let n = 0; n < TERMS; n++) {
        sides[COLUMNS * n + 2] -= factor.re * series[n];
        sides[COLUMNS * n + 3] -= factor.im * series[n];
      }
    }
    forcing.smooth?.(k).forEach((term, j) => (sides[COLUMNS * (j >> 1) + 2 + (j & 1)] -= term));
    return sides;
  }

  private advance(): void {
    const k = this.kept.length;
    const { pairs, widens, width, fixed, perDiscount, toSlope } = this.mesh.cell(k);
    if (pairs > this.mesh.plan.mostPairs) throw farApart();
    if (widens) this.history = merged(this.history, COLUMNS);
    const series = this.inherited(k);
    solveShifted(fixed, perDiscount, this.discount.re, this.discount.im, series);
    const [next, slopes] = [this.front.slice(), toSlope ? new Float64Array(series.length) : series];
    if (toSlope) addProduct(slopes, toSlope, series);
    next.set(series);
    for (let c = 0; c < COLUMNS; c++) {
      next[AT_LEFT + c] = next[AT_RIGHT + c];
      next[AT_RIGHT + c] += width * slopes[c];
      next[LAST_SLOPE + c] = 0;
      for (let n = 0; n < TERMS; n++) next[LAST_SLOPE + c] += RIGHT_END[n] * slopes[COLUMNS * n + c];
    }
    const size = Math.abs(next[AT_RIGHT]) + Math.abs(next[AT_RIGHT + 1]);
    const [x, y, paidRe, paidIm] = [
      next[AT_RIGHT] / size,
      next[AT_RIGHT + 1] / size,
      next[AT_RIGHT + 2],
      next[AT_RIGHT + 3],
    ];
    const norm = 1 / (size * (x * x + y * y));
    this.history.push(slopes);
    this.growths.push(Math.max(1, size));
    for (const rows of this.history) renew(rows, x * norm, -y * norm, paidRe, paidIm);
    renew(next, x * norm, -y * norm, paidRe, paidIm);
    next.fill(0, AT_RIGHT, LAST_SLOPE)[AT_RIGHT] = 1;
    this.kept.push((this.front = next));
  }

  private rowsOf(k: number): Float64Array {
    if (this.kept.length <= k) tick();
    while (this.kept.length <= k) this.advance();
    return this.kept[k];
  }

  /** The value at the left end of the cell k. */
  across(k: number): Passage {
    const rows = this.rowsOf(k);
    return { reached: rounded(rows[AT_LEFT], rows[AT_LEFT + 1]), paid: rounded(rows[AT_LEFT + 2], rows[AT_LEFT + 3]) };
  }

  /** By how much the logarithms of the rising slope and of what is paid change, at most, from the cell before k to that. */
  variation(k: number): number {
    const [last, before] = [this.rowsOf(k), this.rowsOf(k - 1)];
    const change = (now: number, earlier: number): number =>
      Math.abs(now) < VANISHED ? 0 : Math.abs(Math.log(Math.abs(now / earlier)));
    return Math.max(change(last[0], before[0] * last[AT_LEFT]), change(last[AT_LEFT + 2], before[AT_LEFT + 2]));
  }

  /** The value at x, or the slope there. */
  inside(x: number, isSlope: boolean): Passage {
    if (x === 0 && !isSlope) return this.across(0);
    const probe = this.mesh.probe(x);
    const [rows, factors, sign] = [this.rowsOf(probe.cell), isSlope ? probe.slope : probe.toEnd, isSlope ? 1 : -1];
    const ofTail = probe.missed(this.mesh.equation.tail)[Number(isSlope)];
    const sums = [0, 0, 0, 0];
    for (let c = 0; c < COLUMNS; c++) {
      sums[c] = rows[AT_ZERO + c] * ofTail;
      for (let n = 0; n < TERMS; n++) sums[c] += factors[n] * rows[COLUMNS * n + c];
    }
    for (const { source, factor } of this.forcing.parts) {
      const missed = probe.missed(source)[Number(isSlope)];
      sums[2] -= factor.re * missed;
      sums[3] -= factor.im * missed;
    }
    return {
      reached: rounded(sign * sums[0], sign * sums[1]).add(isSlope ? Approx.zero : Approx.one),
      paid: rounded(sign * sums[2], sign * sums[3], SUM_ROUNDING * this.growths[probe.cell]),
    };
  }
}
