// Functions on a row of equal cells, as Legendre series, and their convolution.
import { lazy } from '../../lazy.js';
import { cover, type PiecewiseFunction } from '../piecewise-function.js';
import { gaussRule } from './gauss-legendre.js';

/** The terms of a function on one cell. */
export const TERMS = 8;
/** The convolution of two such series has so many, so a kernel is needed to that degree. */
export const KERNEL_TERMS = 2 * TERMS;

/** The polynomials e_n(x) = √(2n + 1) P_n(2x − 1), which are orthonormal on (0, 1). */
export function basisAt(x: number, count = TERMS, values = new Float64Array(count)): Float64Array {
  for (let [n, before, p] = [0, 0, 1]; n < count; n++) {
    values[n] = NORMS[n] * p;
    const next = ((2 * n + 1) * (2 * x - 1) * p - n * before) / (n + 1);
    before = p;
    p = next;
  }
  return values;
}
const NORMS = Float64Array.from({ length: KERNEL_TERMS }, (_, n) => Math.sqrt(2 * n + 1));

/** Visits a Gauss rule on a part of (0, 1), which is exact for the product of any two series. */
export function overNodes(from: number, to: number, visit: (x: number, weight: number) => void): void {
  const { nodes, weights } = gaussRule(KERNEL_TERMS);
  nodes.forEach((x, k) => visit(from + (to - from) * x, (to - from) * weights[k]));
}

/** Adds weight × a bᵀ to a matrix that is stored by rows. */
export function addOuter(matrix: Float64Array, weight: number, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < a.length; i++)
    for (let j = 0; j < b.length; j++) matrix[i * b.length + j] += weight * a[i] * b[j];
}

export function matrixProduct(first: Float64Array, second: Float64Array): Float64Array {
  const matrix = new Float64Array(TERMS ** 2);
  for (let a = 0; a < TERMS; a++)
    for (let n = 0; n < TERMS; n++)
      for (let b = 0; b < TERMS; b++) matrix[a * TERMS + b] += first[a * TERMS + n] * second[n * TERMS + b];
  return matrix;
}

export const IDENTITY = Float64Array.from({ length: TERMS ** 2 }, (_, k) => Number(k % (TERMS + 1) === 0));

/** The values of the basis at the left end of a cell, and at the right. */
export const [LEFT_END, RIGHT_END] = [0, 1].map((x) => basisAt(x));

/** The first terms of a function on the cell that starts at `from`. */
export function seriesOf(
  parts: readonly PiecewiseFunction[],
  from: number,
  width: number,
  count: number,
): Float64Array {
  const [series, basis] = [new Float64Array(count), new Float64Array(count)];
  for (const part of parts)
    cover(part, from, from + width, (1.5 * count) / width, (x, weight) => {
      basisAt((x - from) / width, count, basis);
      for (let n = 0; n < count; n++) series[n] += (weight / width) * basis[n];
    });
  return series;
}

const HALVES = lazy(() =>
  [0, 1].map((half) => {
    const matrix = new Float64Array(KERNEL_TERMS ** 2);
    overNodes(0, 1, (x, weight) =>
      addOuter(matrix, weight / 2, basisAt((x + half) / 2, KERNEL_TERMS), basisAt(x, KERNEL_TERMS)),
    );
    return matrix;
  }),
);

/**
 * Replaces the series on the first `count` cells by those of the same functions on half as many, of twice the width. No term needs a
 * higher one, so all stay exact. A cell may hold several series, with the term n of each side by side.
 */
export function mergePairs(cells: Float64Array, count: number, terms: number, columns: number): void {
  const [left, right] = HALVES();
  const block = terms * columns;
  for (let k = 0; 2 * k < count; k++)
    for (let c = 0; c < columns; c++)
      for (let a = terms - 1; a >= 0; a--) {
        let total = 0;
        for (let b = 0, n = 2 * k * block + c; b <= a; b++, n += columns)
          total += left[a * KERNEL_TERMS + b] * cells[n] + right[a * KERNEL_TERMS + b] * cells[n + block];
        cells[k * block + a * columns + c] = total;
      }
}

/** The same for a kernel, whose series stay as they are. */
export const merged = (kernel: readonly Float64Array[]): Float64Array[] =>
  Array.from({ length: kernel.length / 2 }, (_, k) => {
    const pair = Float64Array.of(...kernel[2 * k], ...kernel[2 * k + 1]);
    mergePairs(pair, 2, KERNEL_TERMS, 1);
    return pair.subarray(0, KERNEL_TERMS);
  });

/** For each term of a kernel: what it adds on the cell that it reaches at the same place, and on the next. */
const OVERLAPS = lazy(() =>
  [0, 1].map((next) => {
    const tensor = new Float64Array(KERNEL_TERMS * TERMS ** 2);
    overNodes(0, 1, (t, weight) => {
      const overlap = new Float64Array(TERMS ** 2);
      overNodes(next ? 0 : t, next ? t : 1, (x, inner) => addOuter(overlap, inner, basisAt(x), basisAt(x - t + next)));
      addOuter(tensor, weight, basisAt(t, KERNEL_TERMS), overlap);
    });
    return tensor;
  }),
);

/** The matrix from a series to that of its convolution with the kernel, `distance` cells further on. */
export function convolutionMatrix(kernel: readonly Float64Array[], distance: number, width: number): Float64Array {
  const matrix = new Float64Array(TERMS ** 2);
  for (const [next, tensor] of OVERLAPS().entries()) {
    const terms = kernel[distance - next] ?? [];
    for (let n = 0; n < terms.length; n++) {
      const [factor, first] = [width * terms[n], n * TERMS ** 2];
      for (let k = 0; k < TERMS ** 2; k++) matrix[k] += factor * tensor[first + k];
    }
  }
  return matrix;
}

/**
 * From a series to that of its integral from the left end, on a cell of unit width. The integral has one term too many. That is
 * folded into the last so as to keep the value at the left end (Radau's projection): a solution that rises or turns too fast for
 * its cell then still dies out towards the left, as the true one does.
 */
export const integralMatrix = lazy(() =>
  convolutionMatrix([new Float64Array(KERNEL_TERMS).fill(1, 0, 1)], 0, 1).fill(-1 / (4 * TERMS - 2), -1),
);

/** The same for its derivative, with its jump from zero at the left end as an impulse. */
export const slopeMatrix = lazy(() =>
  Float64Array.from({ length: TERMS ** 2 }, (_, k) => {
    const [a, b] = [Math.floor(k / TERMS), k % TERMS];
    return NORMS[a] * NORMS[b] * (b > a ? 1 : (-1) ** (a + b));
  }),
);
