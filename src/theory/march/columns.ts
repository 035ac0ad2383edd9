// The inner loops of a march. Its solutions stand side by side in each row: the real and the imaginary part of each rising one, and then of each stopped one.

import { TERMS } from '../../numeric/integration/legendre-cells.js';

/** A row of a single phase and payment: one rising and one stopped solution. */
const SINGLE = 4;

/** Adds the product of a real matrix and a series to another. Each is a block of rows that starts at its offset. Most of a march is spent here. */
export function addProduct(
  target: Float64Array,
  to: number,
  matrix: Float64Array,
  rows: Float64Array,
  from: number,
  columns: number,
): void {
  // Written out for TERMS = 8: one complex column then stays in registers, which more than halves the time.
  for (let c = 0; c < columns; c += 2) {
    const n = from + c;
    const x0 = rows[n];
    const y0 = rows[n + 1];
    const x1 = rows[n + columns];
    const y1 = rows[n + columns + 1];
    const x2 = rows[n + 2 * columns];
    const y2 = rows[n + 2 * columns + 1];
    const x3 = rows[n + 3 * columns];
    const y3 = rows[n + 3 * columns + 1];
    const x4 = rows[n + 4 * columns];
    const y4 = rows[n + 4 * columns + 1];
    const x5 = rows[n + 5 * columns];
    const y5 = rows[n + 5 * columns + 1];
    const x6 = rows[n + 6 * columns];
    const y6 = rows[n + 6 * columns + 1];
    const x7 = rows[n + 7 * columns];
    const y7 = rows[n + 7 * columns + 1];

    for (let k = 0, place = to + c; k < TERMS * TERMS; k += TERMS, place += columns) {
      const m0 = matrix[k];
      const m1 = matrix[k + 1];
      const m2 = matrix[k + 2];
      const m3 = matrix[k + 3];
      const m4 = matrix[k + 4];
      const m5 = matrix[k + 5];
      const m6 = matrix[k + 6];
      const m7 = matrix[k + 7];
      target[place] += m0 * x0 + m1 * x1 + m2 * x2 + m3 * x3 + m4 * x4 + m5 * x5 + m6 * x6 + m7 * x7;
      target[place + 1] += m0 * y0 + m1 * y1 + m2 * y2 + m3 * y3 + m4 * y4 + m5 * y5 + m6 * y6 + m7 * y7;
    }
  }
}

/** Adds a multiple of so many numbers to others. */
export function addMultiple(
  target: Float64Array,
  to: number,
  factor: number,
  source: Float64Array,
  from: number,
  count: number,
): void {
  if (factor !== 0) for (let n = 0; n < count; n++) target[to + n] += factor * source[from + n];
}

/**
 * The rising solutions become their combinations by the first columns of `change`, which has a row for each. Each stopped one loses the
 * combination in its own column. This is done to the first `length` numbers of `rows`.
 */
export function renew(
  rows: Float64Array,
  length: number,
  change: Float64Array,
  columns: number,
  old: Float64Array,
): void {
  if (old.length === 2 && columns === SINGLE) {
    const a = change[0];
    const b = change[1];
    const c = change[2];
    const d = change[3];
    for (let n = 0; n < length; n += SINGLE) {
      const re = rows[n];
      const im = rows[n + 1];
      rows[n] = re * a - im * b;
      rows[n + 1] = re * b + im * a;
      rows[n + 2] -= re * c - im * d;
      rows[n + 3] -= re * d + im * c;
    }
    return;
  }
  if (old.length === 4) return renewPair(rows, length, change, columns);
  for (let n = 0; n < length; n += columns) {
    for (let j = 0; j < old.length; j++) old[j] = rows[n + j];
    for (let c = 0; c < columns; c += 2) {
      let re = 0;
      let im = 0;
      for (let j = 0, k = c; j < old.length; j += 2, k += columns) {
        re += old[j] * change[k] - old[j + 1] * change[k + 1];
        im += old[j] * change[k + 1] + old[j + 1] * change[k];
      }
      rows[n + c] = c < old.length ? re : rows[n + c] - re;
      rows[n + c + 1] = c < old.length ? im : rows[n + c + 1] - im;
    }
  }
}

/** The same for two rising solutions, as two regimes have, with their four numbers in registers. */
function renewPair(rows: Float64Array, length: number, change: Float64Array, columns: number): void {
  for (let n = 0; n < length; n += columns) {
    const w = rows[n];
    const x = rows[n + 1];
    const y = rows[n + 2];
    const z = rows[n + 3];
    for (let c = 0; c < columns; c += 2) {
      const re = w * change[c] - x * change[c + 1] + y * change[columns + c] - z * change[columns + c + 1];
      const im = w * change[c + 1] + x * change[c] + y * change[columns + c + 1] + z * change[columns + c];
      rows[n + c] = c < 4 ? re : rows[n + c] - re;
      rows[n + c + 1] = c < 4 ? im : rows[n + c + 1] - im;
    }
  }
}
