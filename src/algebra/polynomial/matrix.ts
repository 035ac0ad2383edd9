// The characteristic polynomial of a matrix.
import { Poly } from './poly.js';
import { Scalar } from '../scalar/scalar.js';
import { Rational } from '../rational.js';

/** det(sI − A). The entries are first made whole, so that no fraction has to be reduced on the way. */
export function characteristic(matrix: readonly (readonly Scalar[])[]): Poly {
  const common = matrix
    .flat()
    .reduce((all, { fraction }) => all * (fraction ? Rational.of(all, fraction.d).d : 1n), 1n);
  const unit = Scalar.fromRational(Rational.of(common));
  const falling = berkowitz(matrix.map((row) => row.map((entry) => entry.mul(unit))));
  return new Poly(falling.map((c, k) => c.div(unit.pow(k))).reverse());
}

const dot = (row: readonly Scalar[], column: readonly Scalar[]): Scalar =>
  column.reduce((all, entry, j) => (entry.isZero() || row[j].isZero() ? all : all.add(entry.mul(row[j]))), Scalar.zero);

/** The coefficients from the highest down, by a recurrence that never divides. */
function berkowitz(matrix: readonly (readonly Scalar[])[]): Scalar[] {
  let falling = [Scalar.one];
  matrix.forEach((row, k) => {
    const above = matrix.slice(0, k);
    const toeplitz = [Scalar.one, row[k].neg()];
    let column = above.map((other) => other[k]);
    for (let j = 0; j < k && row.some((entry, i) => i < k && !entry.isZero()); j++) {
      toeplitz.push(dot(row, column).neg());
      if (j < k - 1) column = above.map((other) => dot(other, column));
    }
    const next = new Poly(toeplitz).mul(new Poly(falling));
    falling = Array.from({ length: k + 2 }, (_, j) => next.coefficient(j));
  });
  return falling;
}
