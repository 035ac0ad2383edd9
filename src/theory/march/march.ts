// The equation at one complex discount, solved from cell to cell by Galerkin's method.

import { Approx } from '../../numeric/disc.js';
import { TERMS, LEFT_END, mergePairs, IDENTITY, RIGHT_END } from '../../numeric/integration/legendre-cells.js';
import { range } from '../../numeric/matrix.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { ROUNDING, VANISHED, SUM_ROUNDING } from '../../numeric/precision.js';
import { solveShifted } from '../../numeric/shifted-system.js';
import { tick } from '../../progress.js';
import { addMultiple, addProduct, renew } from './columns.js';
import type { Source, Kernel } from './equation.js';
import type { Mesh } from './mesh.js';
import type { Marched } from './numbers.js';

/** χ, and what is paid on creeping. Each has a row for each phase, and a column for each of several payments. */
export interface Forcing<T> {
  readonly creep: T;
  readonly parts: readonly { readonly source: Source; readonly factor: T }[];
  /** For a single phase: a further part without steps, as a complex series on the cell k. */
  smooth?(k: number): Float64Array;
}

/** A value that is `paid` + `reached` × the value in the rising phases at the right end of a stretch. */
export interface Passage<T> {
  readonly paid: T;
  readonly reached: T;
}

/** Memory is taken for so many cells at a time. */
const CELLS_AT_ONCE = 16;

/**
 * Marching solves the Volterra equation cell by cell from 0; the front is the end of the last cell. Two kinds of
 * solution are kept. A rising one, for each phase in which the surplus can rise, has no forcing and the value 1 in
 * that phase at the front. A stopped one has the value 0 there: it is what is paid before the surplus reaches the
 * front. Both are renormalised after each cell, so that no growing terms have to cancel.
 */
export class March<T> {
  /** For each cell, these rows: the series of each phase, and then for each the value at 0, at the cell's two ends, and the last slope. */
  private readonly kept: Float64Array[] = [];
  /** By how much the rising solutions grew in each cell. The stopped ones lose so many digits to them inside the cell. */
  private readonly growths: number[] = [];
  /** For each kernel, the slopes that it convolves, on cells of the present width. */
  private readonly history: Float64Array[];
  /** Unused room for the rows of the next cells. One array for each would take as long to make as to fill. */
  private spare = new Float64Array(0);
  private front: Float64Array;
  private readonly payments: number;
  /** The numbers in a row, and the first that belongs to a stopped solution. */
  private readonly columns: number;
  private readonly stopped: number;
  private readonly offsets: Record<'atZero' | 'atLeft' | 'atRight' | 'lastSlope', number>;
  private readonly factors: Float64Array[];
  private readonly scratch: Float64Array;
  /** Room that each cell reuses, since a new typed array costs as much as a product. */
  private readonly room: Record<'convolved' | 'sides' | 'slopes' | 'atZero' | 're' | 'im' | 'change', Float64Array>;

  constructor(
    readonly mesh: Mesh,
    private readonly values: Marched<T>,
    private readonly discount: Approx,
    readonly forcing: Forcing<T>,
  ) {
    const { phases, rising, kernels, unit } = mesh.equation;
    [this.payments, this.stopped] = [values.widthOf(forcing.creep), 2 * rising.length];
    const columns = (this.columns = this.stopped + 2 * this.payments);
    const [atZero, atLeft, atRight, lastSlope, end] = range(5).map((row) => (TERMS + row) * phases.length * columns);
    [this.offsets, this.front, this.scratch] = [
      { atZero, atLeft, atRight, lastSlope },
      new Float64Array(end),
      new Float64Array(this.stopped),
    ];
    this.history = kernels.map(() => new Float64Array(CELLS_AT_ONCE * TERMS * columns));
    this.factors = forcing.parts.map(({ factor }) => this.inRows(factor));
    this.room = {
      convolved: new Float64Array(TERMS * columns),
      sides: new Float64Array(atZero),
      slopes: new Float64Array(atZero),
      atZero: new Float64Array(columns),
      re: new Float64Array(rising.length ** 2),
      im: new Float64Array(rising.length ** 2),
      change: new Float64Array(rising.length * columns),
    };
    const creep = this.inRows(forcing.creep);
    phases.forEach(
      ({ creeps }, i) => creeps && addMultiple(this.front, atZero + i * columns, 1, creep, i * columns, columns),
    );
    rising.forEach((i, r) =>
      phases[i].creeps
        ? (this.front[lastSlope + i * columns + 2 * r] = 1 / unit)
        : (this.front[atZero + i * columns + 2 * r] = 1),
    );
    this.front.copyWithin(atRight, atZero, atLeft);
  }

  /** A value for each phase and payment, in the columns of the stopped solutions. */
  private inRows(value: T): Float64Array {
    const [{ columns, stopped }, { phases }] = [this, this.mesh.equation];
    const rows = new Float64Array(phases.length * columns);
    for (let i = 0; i < phases.length; i++)
      for (let j = 0; j < this.payments; j++) {
        const { re, im } = this.values.entry(value, i, j);
        rows.set([re, im], i * columns + stopped + 2 * j);
      }
    return rows;
  }

  /** The value at zero of the phases to which a kernel leads. */
  private atZeroOf({ to }: Kernel, rows: Float64Array): Float64Array {
    const mean = this.room.atZero.fill(0);
    for (let j = 0; j < to.length; j++)
      addMultiple(mean, 0, to[j], rows, this.offsets.atZero + j * this.columns, this.columns);
    return mean;
  }

  /** The right side of the equations of the cell k, whose discount is re + i × im. */
  private inherited(k: number, re: number, im: number): Float64Array {
    const { mesh, front, history, forcing, columns } = this;
    const [{ phases, kernels, generator }, { atRight, lastSlope }, block] = [
      mesh.equation,
      this.offsets,
      TERMS * columns,
    ];
    const [{ place, convolutions, width }, sides] = [mesh.cell(k), this.room.sides.fill(0)];
    for (let g = 0; g < kernels.length; g++) {
      const [{ rates, tail }, matrices, slopes, convolved] = [
        kernels[g],
        convolutions[g],
        history[g],
        this.room.convolved.fill(0),
      ];
      for (let j = 0; j < place; j++) {
        const matrix = matrices[place - j];
        if (matrix) addProduct(convolved, 0, matrix, slopes, j * block, columns);
      }
      const [series, atZero] = [mesh.series(tail, k), this.atZeroOf(kernels[g], front)];
      for (let n = 0; n < TERMS; n++) addMultiple(convolved, n * columns, series[n], atZero, 0, columns);
      for (let i = 0; i < rates.length; i++) addMultiple(sides, i * block, rates[i], convolved, 0, block);
    }
    for (let i = 0; i < phases.length; i++) {
      const [first, own] = [i * block, atRight + i * columns];
      for (let n = 0; n < TERMS; n++)
        addMultiple(
          sides,
          first + n * columns,
          (phases[i].diffusion / width) * LEFT_END[n],
          front,
          lastSlope + i * columns,
          columns,
        );
      for (let j = 0; j < phases.length; j++)
        addMultiple(sides, first, -generator[i][j], front, atRight + j * columns, columns);
      for (let c = 0; phases[i].hasClock && c < columns; c += 2) {
        sides[first + c] += re * front[own + c] - im * front[own + c + 1];
        sides[first + c + 1] += re * front[own + c + 1] + im * front[own + c];
      }
      for (let p = 0; p < this.factors.length; p++) {
        const series = mesh.series(forcing.parts[p].source, k);
        for (let n = 0; n < TERMS; n++)
          addMultiple(sides, first + n * columns, -series[n], this.factors[p], i * columns, columns);
      }
    }
    forcing.smooth?.(k).forEach((term, j) => (sides[columns * (j >> 1) + this.stopped + (j & 1)] -= term));
    return sides;
  }

  /** The change that makes the rising solutions 1 and the stopped ones 0 at the right end, for `renew`. */
  private changeFor(next: Float64Array): Float64Array {
    const [{ columns, stopped }, { rising }] = [this, this.mesh.equation];
    const { re, im, change } = this.room;
    change.fill(0);
    let growth = 1;
    for (let r = 0; r < rising.length; r++) {
      const row = this.offsets.atRight + rising[r] * columns;
      for (let j = 0; j < rising.length; j++) {
        re[r * rising.length + j] = next[row + 2 * j];
        im[r * rising.length + j] = next[row + 2 * j + 1];
        growth = Math.max(growth, Math.abs(next[row + 2 * j]) + Math.abs(next[row + 2 * j + 1]));
      }
      change[r * columns + 2 * r] = 1;
      addMultiple(change, r * columns + stopped, 1, next, row + stopped, columns - stopped);
    }
    this.growths.push(growth);
    solveShifted(re, im, 0, -1, change);
    return change;
  }

  private copyOfFront(): Float64Array {
    const { length } = this.front;
    if (this.spare.length < length) this.spare = new Float64Array(CELLS_AT_ONCE * length);
    const copy = this.spare.subarray(0, length);
    this.spare = this.spare.subarray(length);
    copy.set(this.front);
    return copy;
  }

  /** The history of a kernel, with room for so many numbers. */
  private historyUpTo(kernel: number, length: number): Float64Array {
    const rows = this.history[kernel];
    if (rows.length < length) (this.history[kernel] = new Float64Array(2 * length)).set(rows);
    return this.history[kernel];
  }

  private advance(): void {
    const [{ mesh, columns, scratch }, k] = [this, this.kept.length];
    const [{ phases, kernels, rising, origin, killing }, { atLeft, atRight, lastSlope }, block] = [
      mesh.equation,
      this.offsets,
      TERMS * columns,
    ];
    const { from, place, pairs, widens, width, toSlope } = mesh.cell(k);
    if (pairs > mesh.plan.mostPairs) throw farApart();
    if (widens) for (const slopes of this.history) mergePairs(slopes, 2 * place, TERMS, columns);
    const [re, im] = [this.discount.re + (from + width / 2 < origin ? killing : 0), this.discount.im];
    const series = this.inherited(k, re, im);
    mesh.systemOn(k, re, im).solve(series);
    const [next, slopes] = [this.copyOfFront(), this.room.slopes.fill(0)];
    next.set(series);
    next.copyWithin(atLeft, atRight, lastSlope).fill(0, lastSlope);
    for (let i = 0; i < phases.length; i++) {
      addProduct(slopes, i * block, toSlope[i] ?? IDENTITY, series, i * block, columns);
      addMultiple(next, atRight + i * columns, width, slopes, i * block, columns);
      for (let n = 0; n < TERMS; n++)
        addMultiple(next, lastSlope + i * columns, RIGHT_END[n], slopes, i * block + n * columns, columns);
    }
    const change = this.changeFor(next);
    for (let g = 0; g < kernels.length; g++) {
      const [{ to }, rows] = [
        kernels[g],
        this.historyUpTo(g, (place + 1) * block).fill(0, place * block, (place + 1) * block),
      ];
      for (let j = 0; j < to.length; j++) addMultiple(rows, place * block, to[j], slopes, j * block, block);
      renew(rows, (place + 1) * block, change, columns, scratch);
    }
    renew(next, next.length, change, columns, scratch);
    rising.forEach(
      (i, r) => (next.fill(0, atRight + i * columns, atRight + (i + 1) * columns)[atRight + i * columns + 2 * r] = 1),
    );
    this.kept.push((this.front = next));
  }

  private rowsOf(k: number): Float64Array {
    if (this.kept.length <= k) tick();
    while (this.kept.length <= k) this.advance();
    return this.kept[k];
  }

  /** From one row for each phase. `relative` is the error of what is paid, and `absolute` a further one of what is reached. */
  private passageOf(rows: Float64Array, first: number, relative = 4 * ROUNDING, absolute = 0): Passage<T> {
    const [{ values, columns, stopped }, { phases, rising }] = [this, this.mesh.equation];
    const entry = (n: number, share: number, more: number): Approx =>
      Approx.of(
        rows[first + n],
        rows[first + n + 1],
        share * (Math.abs(rows[first + n]) + Math.abs(rows[first + n + 1])) + more,
      );
    return {
      reached: values.ofEntries(phases.length, rising.length, (i, j) =>
        entry(i * columns + 2 * j, 4 * ROUNDING, absolute),
      ),
      paid: values.ofEntries(phases.length, this.payments, (i, j) => entry(i * columns + stopped + 2 * j, relative, 0)),
    };
  }

  /** The value at the left end of the cell k. */
  across(k: number): Passage<T> {
    return this.passageOf(this.rowsOf(k), this.offsets.atLeft);
  }

  /** By how much the logarithm of what is paid changes from the cell before k to that. For a single phase, that of the rising slope counts too. */
  variation(k: number): number {
    const change = (now: number, earlier: number): number =>
      Math.abs(now) < VANISHED ? 0 : Math.abs(Math.log(Math.abs(now / earlier)));
    const [paid, paidBefore] = [k, k - 1].map((cell) => this.values.sizeOf(this.across(cell).paid));
    const [last, before] = [this.rowsOf(k), this.rowsOf(k - 1)];
    return Math.max(
      change(paid, paidBefore),
      this.mesh.equation.phases.length > 1 ? 0 : change(last[0], before[0] * last[this.offsets.atLeft]),
    );
  }

  /** The value at x, or the slope there. */
  inside(x: number, isSlope: boolean): Passage<T> {
    if (x === 0 && !isSlope) return this.across(0);
    const [{ mesh, columns, forcing }, { cell, phases }, which, sign] = [
      this,
      this.mesh.probe(x),
      Number(isSlope),
      isSlope ? 1 : -1,
    ];
    const [rows, sums] = [this.rowsOf(cell), new Float64Array(phases.length * columns)];
    for (let i = 0; i < phases.length; i++) {
      const [{ factors, missed }, to] = [phases[i], i * columns];
      if (!isSlope) addMultiple(sums, to, 1, rows, this.offsets.atRight + to, columns);
      for (let n = 0; n < TERMS; n++)
        addMultiple(sums, to, sign * factors[which][n], rows, (i * TERMS + n) * columns, columns);
      for (const { rates, tail, to: next } of mesh.equation.kernels)
        for (let j = 0; rates[i] !== 0 && j < next.length; j++)
          addMultiple(
            sums,
            to,
            sign * rates[i] * next[j] * missed(tail)[which],
            rows,
            this.offsets.atZero + j * columns,
            columns,
          );
      for (let p = 0; p < this.factors.length; p++)
        addMultiple(sums, to, -sign * missed(forcing.parts[p].source)[which], this.factors[p], to, columns);
    }
    // A value is a difference from that at the right end, which is 1.
    return this.passageOf(sums, 0, SUM_ROUNDING * this.growths[cell], isSlope ? 0 : ROUNDING);
  }
}
