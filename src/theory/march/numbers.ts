// The values of a march: complex numbers with errors, or matrices of them for a chain of phases.

import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { overDiscs } from '../../algebra/scalar/matrices.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { Matrix } from '../../numeric/matrix.js';
import { type Values, singleValues, matrixValues } from '../rules/pair.js';
import type { Equation } from './equation.js';

export interface Marched<T> extends Values<T> {
  /** A single entry stands for all of a larger matrix. */
  entry(value: T, i: number, j: number): Approx;
  ofEntries(height: number, width: number, entry: (i: number, j: number) => Approx): T;
  widthOf(value: T): number;
  /** The largest modulus of an entry, or infinity if one is unknown. */
  sizeOf(value: T): number;
}

const sizeOfDisc = ({ known, modulus }: Approx): number => (known ? modulus : Infinity);

export const discs: Marched<Approx> = {
  ...singleValues(Approx.one, (value) => approxOf(value)),
  zero: Approx.zero,
  exp: (x) => x.exp(),
  entry: (value) => value,
  ofEntries: (_height, _width, entry) => entry(0, 0),
  widthOf: () => 1,
  sizeOf: sizeOfDisc,
};

export function discMatrices({ phases, rising }: Equation): Marched<Matrix<Approx>> {
  const field = overDiscs(doubles);
  return {
    ...matrixValues(field, (value) => approxOf(value), phases.length, rising),
    entry: (value, i, j) => value.at(i, j),
    ofEntries: (height, width, entry) => Matrix.from(field, height, width, entry),
    widthOf: ({ width }) => width,
    sizeOf: ({ rows }) =>
      rows.reduce((most, row) => row.reduce((inRow, entry) => Math.max(inRow, sizeOfDisc(entry)), most), 0),
  };
}
