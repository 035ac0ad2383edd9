// The public class of a square matrix of rational functions.

import { invalid } from '../../errors.js';
import { Matrix as Dense } from '../../numeric/matrix.js';
import { budgeted } from '../budget.js';
import { symbol } from '../expr/expr.js';
import { characteristic } from '../polynomial/matrix.js';
import { reducerFor } from '../polynomial/root-reduction.js';
import { toScalar } from '../scalar/functions.js';
import { overScalars } from '../scalar/matrices.js';
import type { Scalar } from '../scalar/scalar.js';
import { toExpr } from '../scalar/to-expr.js';
import { Formula, type Operand } from './formula.js';
import { readRatio } from './polynomial.js';
import { RationalFunction } from './rational-function.js';

/**
 * A square matrix of exact rational functions, such as the Laplace exponent of a model with regimes.
 *
 * @example
 * Matrix.from([['s - 1', 1], [2, 's - 2']]).determinant().toString(); // 's^2 - 3*s'
 */
export class Matrix {
  private constructor(
    readonly rows: readonly (readonly RationalFunction[])[],
    readonly variable: string,
  ) {}

  static from(rows: readonly (readonly Operand[])[], variable = 's'): Matrix {
    if (
      !Array.isArray(rows) ||
      rows.length === 0 ||
      rows.some((row) => !Array.isArray(row) || row.length !== rows.length)
    )
      throw invalid('a square matrix is expected, as a list of its rows');
    const read = (entry: Operand): RationalFunction =>
      budgeted(() => new RationalFunction(readRatio(entry, variable), variable));
    return new Matrix(
      rows.map((row: readonly Operand[]) => row.map(read)),
      variable,
    );
  }

  private exact(): Scalar[][] {
    return this.rows.map((row) => row.map(({ expr }) => toScalar(expr)));
  }

  private entryOf(value: Scalar): RationalFunction {
    return RationalFunction.from(new Formula(toExpr(value), this.variable));
  }

  determinant(): RationalFunction {
    return budgeted(() =>
      this.entryOf(characteristic(this.exact().map((row) => row.map((entry) => entry.neg()))).coefficient(0)),
    );
  }

  /** The column x with this × x = `column`. */
  solve(column: readonly Operand[]): RationalFunction[] {
    if (!Array.isArray(column) || column.length !== this.rows.length)
      throw invalid(`a column of ${this.rows.length} entries is expected`);
    if (this.determinant().ratio.isZero()) throw invalid('the matrix is singular');
    const sides = column.map((entry: Operand) => [
      toScalar(readRatio(entry, this.variable).toExpr(symbol(this.variable))),
    ]);
    // A root in an entry can hide that a pivot is zero.
    const field = overScalars((value) => reducerFor(value)(value).isZero());
    return budgeted(() =>
      new Dense(field, this.exact()).solve(new Dense(field, sides)).rows.map(([entry]) => this.entryOf(entry)),
    );
  }

  toLatex(): string {
    const rows = this.rows.map((row) => row.map((entry) => entry.toLatex()).join(' & '));
    return `\\begin{pmatrix} ${rows.join(' \\\\ ')} \\end{pmatrix}`;
  }

  toString(): string {
    return `[${this.rows.map((row) => `[${row.join(', ')}]`).join(', ')}]`;
  }
}
