// Small matrices over any field: exact numbers, enclosures or doubles.
import type { Element, Field } from './field.js';

/** A field in which elimination can choose its pivots. */
export interface Pivoting<T> extends Field<T> {
  /** Larger for a better pivot, and −Infinity for what may be zero. */
  pivotSize(value: T): number;
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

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
    const rows: T[][] = [];
    for (let i = 0; i < height; i++) {
      rows.push([]);
      for (let j = 0; j < width; j++) rows[i].push(entry(i, j));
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
   * Gauss–Jordan elimination with so many pivots, each the best that is left among the first `within` columns. Each pivot becomes 1,
   * and the rest of its column 0. Where none is left, the entries become whatever the field makes of a division by zero.
   */
  private reduced(count: number, within: number): { rows: T[][]; pivots: number[] } {
    const [{ field }, rows, pivots] = [this, this.rows.map((row) => [...row]), new Array<number>()];
    const open = range(within);
    for (let k = 0; k < count; k++) {
      let [row, column, best] = [k, open[0], -Infinity];
      for (let i = k; i < rows.length; i++)
        for (const j of open) {
          const size = rows[i][j].isZero() ? -Infinity : field.pivotSize(rows[i][j]);
          if (size > best) [row, column, best] = [i, j, size];
        }
      const pivot = rows[row][column];
      const scaled = rows[row].map((entry, j) =>
        j === column ? field.one : entry.isZero() && best > -Infinity ? entry : entry.div(pivot),
      );
      [rows[row], rows[k]] = [rows[k], scaled];
      pivots.push(...open.splice(open.indexOf(column), 1));
      for (const other of rows) {
        const factor = other[column];
        if (other === scaled || factor.isZero()) continue;
        scaled.forEach(
          (entry, j) => entry.isZero() || (other[j] = j === column ? field.zero : other[j].sub(factor.mul(entry))),
        );
      }
    }
    return { rows, pivots };
  }

  /** X with this × X = sides. */
  solve(sides: Matrix<T>): Matrix<T> {
    const { field, width } = this;
    if (this.isNumber) return sides.map((entry) => entry.div(this.rows[0][0]));
    const both = Matrix.from(field, width, width + sides.width, (i, j) =>
      j < width ? this.rows[i][j] : sides.at(i, j - width),
    );
    const { rows, pivots } = both.reduced(width, width);
    return new Matrix(
      field,
      range(width).map((j) => rows[pivots.indexOf(j)].slice(width)),
      sides.width,
    );
  }

  /** Columns that span the null space, whose dimension must be known. So no tolerance decides the rank. */
  nullSpace(dimension: number): Matrix<T> {
    const { field, width } = this;
    const { rows, pivots } = this.reduced(width - dimension, width);
    const free = range(width).filter((j) => !pivots.includes(j));
    return Matrix.from(field, width, dimension, (i, j) =>
      pivots.includes(i) ? rows[pivots.indexOf(i)][free[j]].neg() : i === free[j] ? field.one : field.zero,
    );
  }
}
