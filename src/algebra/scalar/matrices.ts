// The fields over which matrices are taken: discs of any precision, and exact numbers.

import { type DiscOperations, correctBits } from '../../numeric/disc.js';
import type { Field } from '../../numeric/field.js';
import { type Pivoting, Matrix } from '../../numeric/matrix.js';
import { Scalar, scalars } from './scalar.js';

export const overDiscs = <T extends DiscOperations<T>>(field: Field<T>): Pivoting<T> => ({
  zero: field.zero,
  one: field.one,
  integer: (n) => field.integer(n),
  pivotSize: (value) => (correctBits(value) > 0 ? value.logSize() : -Infinity),
});

/** The shortest pivot is the best. `vanishes` tells a zero that named roots hide. */
export const overScalars = (vanishes: (value: Scalar) => boolean = () => false): Pivoting<Scalar> => ({
  ...scalars,
  pivotSize: (value) => (vanishes(value) ? -Infinity : -value.key.length),
});

export const exactMatrix = (rows: readonly (readonly Scalar[])[], width?: number): Matrix<Scalar> =>
  new Matrix(overScalars(), rows, width);
