// Complex linear systems (A − z M) x = b with real A and M, in plain doubles for speed.

let room = new Float64Array(0);
let filled = new Int32Array(0);

/**
 * By elimination with pivoting, which skips the zeros of a sparse matrix. Each row of `sides` holds the real and the imaginary
 * part of each b in turn, and is overwritten by x.
 */
export function solveShifted(A: Float64Array, M: Float64Array, re: number, im: number, sides: Float64Array): void {
  const size = Math.round(Math.sqrt(A.length));
  const columns = sides.length / size;
  const width = 2 * size + columns;
  if (room.length < size * width) room = new Float64Array(size * width);
  if (filled.length < width) filled = new Int32Array(width);
  const rows = room;
  const places = filled;
  const end = size * width;
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      rows[a * width + 2 * b] = A[a * size + b] - re * M[a * size + b];
      rows[a * width + 2 * b + 1] = -im * M[a * size + b];
    }
    for (let c = 0; c < columns; c++) rows[a * width + 2 * size + c] = sides[a * columns + c];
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
    const x = rows[best + 2 * k] / largest;
    const y = rows[best + 2 * k + 1] / largest;
    const norm = 1 / ((x * x + y * y) * largest);
    let count = 0;
    for (let j = 2 * k; j < width; j += 2) {
      const u = rows[best + j];
      const v = rows[best + j + 1];
      rows[best + j] = rows[pivot + j];
      rows[best + j + 1] = rows[pivot + j + 1];
      rows[pivot + j] = (u * x + v * y) * norm;
      rows[pivot + j + 1] = (v * x - u * y) * norm;
      if (j > 2 * k && (u !== 0 || v !== 0)) places[count++] = j;
    }
    for (let row = pivot + width; row < end; row += width) {
      const u = rows[row + 2 * k];
      const v = rows[row + 2 * k + 1];
      if (u === 0 && v === 0) continue;
      for (let n = 0; n < count; n++) {
        const j = places[n];
        const p = rows[pivot + j];
        const q = rows[pivot + j + 1];
        rows[row + j] -= u * p - v * q;
        rows[row + j + 1] -= u * q + v * p;
      }
    }
  }
  for (let a = size - 1; a >= 0; a--) {
    for (let c = 0; c < columns; c++) sides[a * columns + c] = rows[a * width + 2 * size + c];
    for (let b = a + 1; b < size; b++) {
      const u = rows[a * width + 2 * b];
      const v = rows[a * width + 2 * b + 1];
      if (u === 0 && v === 0) continue;
      for (let c = 0; c < columns; c += 2) {
        const p = sides[b * columns + c];
        const q = sides[b * columns + c + 1];
        sides[a * columns + c] -= u * p - v * q;
        sides[a * columns + c + 1] -= u * q + v * p;
      }
    }
  }
}
