// Matrices over exact numbers.
import { expect, it } from 'vitest';
import { exactMatrix } from '../../src/algebra/scalar/matrices.js';
import { Scalar } from '../../src/algebra/scalar/scalar.js';

const matrixOf = (rows) => exactMatrix(rows.map((row) => row.map((entry) => Scalar.fromNumber(entry))));
const expectEqual = (matrix, rows) => expect(matrix.sub(matrixOf(rows)).isZero()).toBe(true);

const [A, B] = [
  matrixOf([
    [0, 2],
    [1, 3],
  ]),
  matrixOf([
    [1, 1],
    [0, 1],
  ]),
];

it('keeps the order of factors', () => {
  expectEqual(A.mul(B), [
    [0, 2],
    [1, 4],
  ]);
  expectEqual(A.div(B), [
    [0, 2],
    [1, 2],
  ]);
});

it('solves a system whose first pivot is zero', () => expectEqual(A.solve(matrixOf([[4], [7]])), [[1], [2]]));

it('finds a null space of a known dimension', () => {
  const singular = matrixOf([
    [1, 2, 3],
    [2, 4, 6],
    [3, 6, 9],
  ]);
  const basis = singular.nullSpace(2);
  expect(singular.mul(basis).isZero()).toBe(true);
  expectEqual(basis.pick([1, 2]), [
    [1, 0],
    [0, 1],
  ]);
});
