// Linear least squares on short columns of doubles. A fit solves thousands, so they are kept flat and nothing is copied.
import { ROUNDING, SAME_NUMBER, TINY } from '../precision.js';

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

export const normOf = (a: Float64Array): number => Math.sqrt(dot(a, a));

/** A = QR, by Gram and Schmidt with every projection done twice, which keeps Q orthogonal to rounding. */
export class Orthogonal {
  readonly q: Float64Array[] = [];
  /** By columns. */
  private readonly r: number[][] = [];

  /** The columns are overwritten. */
  constructor(columns: readonly Float64Array[]) {
    for (const column of columns) {
      const first = this.project(column);
      const shares = this.project(column).map((share, j) => share + first[j]);
      const length = normOf(column) || TINY;
      for (let k = 0; k < column.length; k++) column[k] /= length;
      this.q.push(column);
      this.r.push([...shares, length]);
    }
  }

  /** Takes from the vector its part in the span, and returns that part's coordinates in Q. */
  project(vector: Float64Array): number[] {
    return this.q.map((unit) => {
      const share = dot(unit, vector);
      for (let k = 0; k < vector.length; k++) vector[k] -= share * unit[k];
      return share;
    });
  }

  /** x with R x = y. */
  solve(y: readonly number[]): number[] {
    const x = [...y];
    for (let j = x.length - 1; j >= 0; j--) {
      x[j] /= this.r[j][j];
      for (let i = 0; i < j; i++) x[i] -= this.r[j][i] * x[j];
    }
    return x;
  }

  /** x with Rᵀ x = y. */
  solveTransposed(y: ArrayLike<number>): number[] {
    const x: number[] = [];
    this.r.forEach((column, j) => x.push(x.reduce((rest, known, i) => rest - column[i] * known, y[j]) / column[j]));
    return x;
  }
}

/** The x that makes |A x − b| least. */
export function leastSquares(columns: readonly Float64Array[], target: Float64Array): number[] {
  const factors = new Orthogonal(columns.map((column) => column.slice()));
  return factors.solve(factors.project(target.slice()));
}

/** The residual b − A x for the best x ≥ 0, by the active sets of Lawson and Hanson. */
function residualWithPositiveWeights(columns: readonly Float64Array[], target: Float64Array): Float64Array {
  let [active, x, residual] = [new Array<number>(), new Array<number>(), target];
  for (let round = 0; round < 40 * target.length; round++) {
    const gains = columns.map((column, j) => (active.includes(j) ? 0 : dot(column, residual)));
    const best = gains.reduce((most, gain, j) => (gain > gains[most] ? j : most), 0);
    if (!(gains[best] > SAME_NUMBER) || active.length >= target.length) break;
    [active, x] = [
      [...active, best],
      [...x, 0],
    ];
    for (let isPositive = false; !isPositive && active.length > 0;) {
      const z = leastSquares(
        active.map((j) => columns[j]),
        target,
      );
      const steps = z.map((value, j) => (value > 0 ? 1 : x[j] / (x[j] - value) || 0));
      const step = Math.min(...steps);
      isPositive = step === 1;
      const kept = (_: number, j: number): boolean => isPositive || steps[j] > step;
      [active, x] = [active.filter(kept), x.map((value, j) => value + step * (z[j] - value)).filter(kept)];
    }
    const next = target.map((value, k) => active.reduce((rest, j, place) => rest - x[place] * columns[j][k], value));
    // Each round reduces the residual, until rounding makes the active sets cycle.
    if (!(normOf(next) < normOf(residual))) break;
    residual = next;
  }
  return residual;
}

/** The x that makes |A x − b| least while each row · x ≥ its bound: the least distance from the free solution, as a dual problem. */
export function leastSquaresAbove(
  columns: readonly Float64Array[],
  target: Float64Array,
  rows: readonly (readonly number[])[],
  bounds: readonly number[],
): number[] {
  const factors = new Orthogonal(columns.map((column) => column.slice()));
  const left = target.slice();
  const free = factors.project(left);
  const unit = normOf(left) || ROUNDING;
  const dual = rows.map((row, i) => {
    const turned = factors.solveTransposed(row);
    const column = Float64Array.of(
      ...turned,
      turned.reduce((rest, value, j) => rest - value * free[j], bounds[i]) / unit,
    );
    const length = normOf(column) || 1;
    return column.map((value) => value / length);
  });
  const residual = residualWithPositiveWeights(dual, Float64Array.of(...free.map(() => 0), 1));
  return factors.solve(free.map((value, j) => value - (unit * residual[j]) / residual[free.length]));
}
