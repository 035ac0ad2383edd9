// Complex linear systems (A − z M) x = b with real A and M, in plain doubles for speed.

/** The LU factors of one such matrix at a time, by elimination with pivoting, which skips the zeros of a sparse matrix. */
export class ShiftedSystem {
  private size = 0;
  /** Each entry as its real and imaginary part: L below the diagonal, the reciprocals of the pivots on it, and U over them above it. */
  private rows = new Float64Array(0);
  /** The row that was exchanged with each. */
  private exchanges = new Int32Array(0);
  private filled = new Int32Array(0);

  factor(A: Float64Array, M: Float64Array, re: number, im: number): this {
    const size = (this.size = Math.round(Math.sqrt(A.length)));
    if (this.exchanges.length < size) {
      this.rows = new Float64Array(2 * A.length);
      [this.exchanges, this.filled] = [new Int32Array(size), new Int32Array(size)];
    }
    const { rows, exchanges, filled } = this;
    const width = 2 * size;
    const end = size * width;
    for (let n = 0; n < A.length; n++) {
      rows[2 * n] = A[n] - re * M[n];
      rows[2 * n + 1] = -im * M[n];
    }
    for (let k = 0; k < size; k++) {
      const pivot = k * width;
      let best = pivot;
      let largest = 0;
      for (let row = pivot; row < end; row += width) {
        const own = Math.abs(rows[row + 2 * k]) + Math.abs(rows[row + 2 * k + 1]);
        if (own > largest) best = row;
        if (own > largest) largest = own;
      }
      exchanges[k] = best / width;
      const a = rows[best + 2 * k] / largest;
      const b = rows[best + 2 * k + 1] / largest;
      const x = a / ((a * a + b * b) * largest);
      const y = -b / ((a * a + b * b) * largest);
      let count = 0;
      for (let j = 2 * k; j < width; j += 2) {
        const u = rows[best + j];
        const v = rows[best + j + 1];
        rows[best + j] = rows[pivot + j];
        rows[best + j + 1] = rows[pivot + j + 1];
        rows[pivot + j] = j > 2 * k ? u * x - v * y : x;
        rows[pivot + j + 1] = j > 2 * k ? v * x + u * y : y;
        if (j > 2 * k && (u !== 0 || v !== 0)) filled[count++] = j;
      }
      for (let row = pivot + width; row < end; row += width) {
        const u = rows[row + 2 * k];
        const v = rows[row + 2 * k + 1];
        if (u === 0 && v === 0) continue;
        for (let n = 0; n < count; n++) {
          const j = filled[n];
          const p = rows[pivot + j];
          const q = rows[pivot + j + 1];
          rows[row + j] -= u * p - v * q;
          rows[row + j + 1] -= u * q + v * p;
        }
      }
    }
    return this;
  }

  /** Each row of `sides` holds the real and the imaginary part of each b in turn, and is overwritten by x. */
  solve(sides: Float64Array): void {
    const { size, rows, exchanges } = this;
    const columns = sides.length / size;
    for (let k = 0; k < size; k++) {
      const diagonal = 2 * k * (size + 1);
      const x = rows[diagonal];
      const y = rows[diagonal + 1];
      for (let own = k * columns, other = exchanges[k] * columns; own < (k + 1) * columns; own += 2, other += 2) {
        const re = sides[other];
        const im = sides[other + 1];
        sides[other] = sides[own];
        sides[other + 1] = sides[own + 1];
        sides[own] = re * x - im * y;
        sides[own + 1] = im * x + re * y;
      }
      for (let i = k + 1, n = diagonal + 2 * size; i < size; i++, n += 2 * size)
        subtractRow(sides, i * columns, rows[n], rows[n + 1], k * columns, columns);
    }
    for (let k = size - 2; k >= 0; k--)
      for (let i = k + 1, n = 2 * (k * size + i); i < size; i++, n += 2)
        subtractRow(sides, k * columns, rows[n], rows[n + 1], i * columns, columns);
  }
}

/** Takes (u + iv) times the row that starts at `from` from that which starts at `to`. */
function subtractRow(sides: Float64Array, to: number, u: number, v: number, from: number, columns: number): void {
  if (u === 0 && v === 0) return;
  for (let c = 0; c < columns; c += 2) {
    const p = sides[from + c];
    const q = sides[from + c + 1];
    sides[to + c] -= u * p - v * q;
    sides[to + c + 1] -= u * q + v * p;
  }
}

const shared = new ShiftedSystem();

/** For a matrix that is needed once. */
export const solveShifted = (A: Float64Array, M: Float64Array, re: number, im: number, sides: Float64Array): void =>
  shared.factor(A, M, re, im).solve(sides);
