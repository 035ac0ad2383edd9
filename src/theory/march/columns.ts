// The inner loops of a march. Its solutions stand side by side in each row: the real and the imaginary part of each rising one, and then of each stopped one.

import { TERMS } from '../../numeric/integration/legendre-cells.js';

/** Rows are padded to a multiple of so many numbers, which the product takes at once. */
export const AT_ONCE = 4;

/** Adds the product of a real matrix and a series to another. Each is a block of rows that starts at its offset. Most of a march is spent here. */
export function addProduct(
  target: Float64Array,
  to: number,
  matrix: Float64Array,
  rows: Float64Array,
  from: number,
  columns: number,
): void {
  for (let c = 0; c < columns; c += AT_ONCE)
    for (let a = 0; a < TERMS; a++) {
      let w = 0;
      let x = 0;
      let y = 0;
      let z = 0;
      for (let b = 0, n = from + c; b < TERMS; b++, n += columns) {
        const entry = matrix[a * TERMS + b];
        w += entry * rows[n];
        x += entry * rows[n + 1];
        y += entry * rows[n + 2];
        z += entry * rows[n + 3];
      }
      const n = to + a * columns + c;
      target[n] += w;
      target[n + 1] += x;
      target[n + 2] += y;
      target[n + 3] += z;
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
 * combination in its own column.
 */
export function renew(rows: Float64Array, change: Float64Array, columns: number, old: Float64Array): void {
  if (change.length === AT_ONCE) {
    const a = change[0];
    const b = change[1];
    const c = change[2];
    const d = change[3];
    for (let n = 0; n < rows.length; n += AT_ONCE) {
      const re = rows[n];
      const im = rows[n + 1];
      rows[n] = re * a - im * b;
      rows[n + 1] = re * b + im * a;
      rows[n + 2] -= re * c - im * d;
      rows[n + 3] -= re * d + im * c;
    }
    return;
  }
  for (let n = 0; n < rows.length; n += columns) {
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
