// Small matrices over any field: exact numbers, enclosures or doubles.
import type { Element, Field } from './field.js';

/** A field in which elimination can choose its pivots. */
export interface Pivoting<T> extends Field<T> {
  /** Larger for a better pivot, in bits, and −Infinity for what may be zero. */
  pivotSize(value: T): number;
}

export function range(count: number): number[] {
  const all: number[] = [];
  for (let k = 0; k < count; k++) all.push(k);
  return all;
}

/** The entries other than zero, by their columns. */
type SparseRow<T> = Map<number, T>;

function sparse<T extends Element<T>>(row: readonly T[]): SparseRow<T> {
  const entries: SparseRow<T> = new Map();
  row.forEach((entry, j) => entry.isZero() || entries.set(j, entry));
  return entries;
}

/** A pivot may be this many bits smaller than the largest in its row and its column, as is usual in sparse elimination. */
const PIVOT_SLACK = 2;

/**
 * Markowitz's rule keeps zeros: in the column with the fewest entries, the shortest row. The entry must be large in its row as well
 * as in its column (rook pivoting), or a null space would end on a pivot that has lost its digits.
 */
function pivotAmong<T>(
  field: Pivoting<T>,
  rows: readonly SparseRow<T>[],
  open: Set<number>,
): [SparseRow<T>, number] | undefined {
  const counts = new Array<number>();
  for (const row of rows) for (const j of row.keys()) counts[j] = (counts[j] ?? 0) + 1;
  const sizeAt = (row: SparseRow<T>, j: number): number => (open.has(j) ? field.pivotSize(row.get(j) as T) : -Infinity);
  for (const column of [...open].filter((j) => counts[j]).sort((a, b) => counts[a] - counts[b])) {
    const own = rows.filter((row) => row.has(column)).sort((a, b) => a.size - b.size);
    const sizes = own.map((row) => sizeAt(row, column));
    const largest = Math.max(...sizes);
    const row = own.find(
      (other, k) =>
        sizes[k] > -Infinity &&
        sizes[k] + PIVOT_SLACK >= largest &&
        [...other.keys()].every((j) => j === column || sizes[k] + PIVOT_SLACK >= sizeAt(other, j)),
    );
    if (row) return [row, column];
  }
  return undefined;
}

/** Takes from the row the multiple of the pivot's row that clears this column. */
function eliminate<T extends Element<T>>(row: SparseRow<T>, column: number, pivotRow: SparseRow<T>): void {
  const factor = row.get(column)?.neg();
  if (!factor) return;
  row.delete(column);
  for (const [j, entry] of pivotRow) {
    const next = row.get(j)?.add(factor.mul(entry)) ?? factor.mul(entry);
    if (next.isZero()) row.delete(j);
    else row.set(j, next);
  }
}

/** A single entry acts as a number: it multiplies any matrix, and is added to each entry of one. */
export class Matrix<T extends Element<T>> implements Element<Matrix<T>> {
  constructor(
    readonly field: Pivoting<T>,
    readonly rows: readonly (readonly T[])[],
    readonly width = rows[0]?.length ?? 0,
  ) {}

  static from<T extends Element<T>>(
    field: Pivoting<T>,
    height: number,
    width: number,
    entry: (i: number, j: number) => T,
  ): Matrix<T> {
    // A first push would take room for 17 entries.
    const rows = new Array<T[]>(height);
    for (let i = 0; i < height; i++) {
      rows[i] = new Array<T>(width);
      for (let j = 0; j < width; j++) rows[i][j] = entry(i, j);
    }
    return new Matrix(field, rows, width);
  }

  static identity<T extends Element<T>>(field: Pivoting<T>, size: number): Matrix<T> {
    return Matrix.from(field, size, size, (i, j) => (i === j ? field.one : field.zero));
  }

  get height(): number {
    return this.rows.length;
  }

  private get isNumber(): boolean {
    return this.height === 1 && this.width === 1;
  }

  at(i: number, j: number): T {
    return this.isNumber ? this.rows[0][0] : this.rows[i][j];
  }

  map(change: (entry: T, i: number, j: number) => T): Matrix<T> {
    return Matrix.from(this.field, this.height, this.width, (i, j) => change(this.rows[i][j], i, j));
  }

  add(other: Matrix<T>): Matrix<T> {
    return (this.isNumber ? other : this).map((_, i, j) => this.at(i, j).add(other.at(i, j)));
  }

  sub(other: Matrix<T>): Matrix<T> {
    return (this.isNumber ? other : this).map((_, i, j) => this.at(i, j).sub(other.at(i, j)));
  }

  neg(): Matrix<T> {
    return this.map((entry) => entry.neg());
  }

  scale(factor: T): Matrix<T> {
    return this.map((entry) => (entry.isZero() ? entry : entry.mul(factor)));
  }

  mul(other: Matrix<T>): Matrix<T> {
    if (this.isNumber) return other.scale(this.rows[0][0]);
    if (other.isNumber) return this.scale(other.rows[0][0]);
    return Matrix.from(this.field, this.height, other.width, (i, j) => {
      let total = this.field.zero;
      for (let k = 0; k < this.width; k++)
        if (!this.rows[i][k].isZero() && !other.rows[k][j].isZero())
          total = total.add(this.rows[i][k].mul(other.rows[k][j]));
      return total;
    });
  }

  /** This times the inverse of the other. */
  div(other: Matrix<T>): Matrix<T> {
    return this.mul(other.solve(Matrix.identity(this.field, other.height)));
  }

  isZero(): boolean {
    return this.rows.every((row) => row.every((entry) => entry.isZero()));
  }

  /** The entries in these rows and columns. */
  pick(rows: readonly number[], columns: readonly number[] = range(this.width)): Matrix<T> {
    return Matrix.from(this.field, rows.length, columns.length, (i, j) => this.rows[rows[i]][columns[j]]);
  }

  /**
   * Gaussian elimination with so many pivots among the first `within` columns. It gives the unknown of each pivot, in the unknowns of the
   * columns that are left, with its sign turned. Where no pivot is left, the entries become whatever the field makes of a division by zero.
   */
  private reduced(count: number, within: number): Map<number, SparseRow<T>> {
    const [open, solved] = [new Set(range(within)), new Map<number, SparseRow<T>>()];
    const rows = new Set(this.rows.map(sparse));
    while (solved.size < count) {
      const found = pivotAmong(this.field, [...rows], open);
      const [row, column] = found ?? [[...rows][0], [...open][0]];
      const pivot = row.get(column) ?? this.field.zero;
      if (!found) for (const j of range(this.width)) row.set(j, row.get(j) ?? this.field.zero);
      row.delete(column);
      for (const [j, entry] of row) row.set(j, entry.div(pivot));
      rows.delete(row);
      open.delete(column);
      solved.set(column, row);
      for (const other of rows) eliminate(other, column, row);
    }
    for (const row of [...solved.values()].reverse())
      for (const j of [...row.keys()]) if (solved.has(j)) eliminate(row, j, solved.get(j) as SparseRow<T>);
    return solved;
  }

  /** X with this × X = sides. */
  solve(sides: Matrix<T>): Matrix<T> {
    const { field, width } = this;
    if (this.isNumber) return sides.map((entry) => entry.div(this.rows[0][0]));
    const both = Matrix.from(field, width, width + sides.width, (i, j) =>
      j < width ? this.rows[i][j] : sides.at(i, j - width),
    );
    const solved = both.reduced(width, width);
    return Matrix.from(field, width, sides.width, (i, j) => solved.get(i)?.get(width + j) ?? field.zero);
  }

  /** Columns that span the null space, whose dimension must be known. So no tolerance decides the rank. */
  nullSpace(dimension: number): Matrix<T> {
    const { field, width } = this;
    const solved = this.reduced(width - dimension, width);
    const free = range(width).filter((j) => !solved.has(j));
    return Matrix.from(field, width, dimension, (i, j) =>
      i === free[j] ? field.one : (solved.get(i)?.get(free[j])?.neg() ?? field.zero),
    );
  }
}
