// What a model supplies to the rules: W and φ with their slopes, at one discount.
import type { Element } from '../../numeric/field.js';

import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Penalty } from '../penalty/penalty.js';
import type { Name } from '../text/notation.js';
import { type Pivoting, Matrix } from '../../numeric/matrix.js';

/** The values of a pair are formulas, complex numbers, or matrices with a row for each phase. No rule assumes that a product commutes. */
export interface Values<T> {
  readonly zero: T;
  readonly one: T;
  of(number: Scalar): T;
  exp(x: T): T;
  /** A payment of 1 in every phase. */
  readonly unit: T;
  /** The matrix with these entries. A single value is the first. */
  ofRows(rows: readonly (readonly Scalar[])[]): T;
  /** A⁻¹ b. */
  solve(A: T, b: T): T;
  /** The rows of the phases in which the surplus can rise. Only in those does it get to a level from below. */
  rising(x: T): T;
}

/** What is the same for all values that are single numbers. */
export const singleValues = <T extends Element<T>>(
  one: T,
  of: (value: Scalar) => T,
): Omit<Values<T>, 'zero' | 'exp'> => ({
  one,
  of,
  unit: one,
  ofRows: ([[value]]) => of(value),
  solve: (A, b) => b.div(A),
  rising: (x) => x,
});

/** `rising` lists the phases in which the surplus can rise. */
export function matrixValues<T extends Element<T>>(
  field: Pivoting<T>,
  of: (value: Scalar) => T,
  size: number,
  rising: readonly number[],
): Values<Matrix<T>> {
  return {
    zero: new Matrix(field, [[field.zero]]),
    one: Matrix.identity(field, size),
    unit: Matrix.from(field, size, 1, () => field.one),
    of: (value) => new Matrix(field, [[of(value)]]),
    ofRows: (rows) =>
      new Matrix(
        field,
        rows.map((row) => row.map(of)),
      ),
    exp() {
      throw new Error('no value below zero is asked of a matrix');
    },
    solve: (A, b) => A.solve(b),
    rising: (x) => (x.height < size ? x : x.pick(rising)),
  };
}

/** A function of the surplus X. */
export interface Curve<T, X> {
  at(x: X): T;
  slope(x: X): T;
}

/** A solution of the model's equation. */
export interface Solved<T, X> extends Curve<T, X> {
  /**
   * The mismatch at zero between this solution and what is paid below zero. Any linear measure of it serves, if it is
   * the same for the whole pair.
   */
  gap(): T;
}

/** Dividends at this rate while the surplus is above the threshold. The model's premium is what they leave. */
export interface DividendFlow {
  readonly threshold: Scalar;
  readonly rate: Scalar;
}

/** What is paid until the surplus falls below zero, and then. */
export interface Cashflow {
  readonly penalty: Penalty;
  /** What is paid when the surplus creeps to zero. */
  readonly creep: Scalar;
  readonly dividends?: DividendFlow;
}

/** What a depth z below zero is worth: constant + slope × z + Σ weight × e^{−ρ(discount) z}. */
export interface Worth<T> {
  readonly constant: T;
  readonly slope: T;
  readonly climbs: readonly { readonly discount: T; readonly weight: T }[];
}

/**
 * W solves the model's equation with no payment, and φ solves it with one. Every other solution is φ + W k, so a rule only fixes
 * k. No rule uses the size of W, which a model may choose.
 */
export interface Pair<T, X> {
  readonly values: Values<T>;
  place(level: Scalar): X;
  readonly discount: T;
  W(): Solved<T, X>;
  /** The solution that does not grow like W. Below a barrier or a target, any solution will do. */
  phi(cashflow: Cashflow): Solved<T, X>;
  /** φ for the penalty that is the worth of the deficit. */
  ofDepth(worth: Worth<T>, name: Name): Solved<T, X>;
  /** Its gap, if that is known without solving. One function then serves for a sum of worths, and has a shorter formula. */
  gapOf?(worth: Worth<T>): T;
  /** Whether the grace period is part of the model, as a region below zero in which ruin comes at its rate. */
  readonly holdsGrace?: boolean;
  /** ρ for the premium at zero, which holds below zero too: a climb of z there is discounted by e^{−ρz}. */
  climbRate(discount: T): T;
}

export const worthless = <T>({ zero }: Values<T>): Worth<T> => ({ constant: zero, slope: zero, climbs: [] });

export const worthAt = <T extends Element<T>, X>(pair: Pair<T, X>, { constant, slope, climbs }: Worth<T>, z: T): T =>
  climbs.reduce(
    (total, { discount, weight }) => total.add(pair.values.exp(pair.climbRate(discount).mul(z).neg()).mul(weight)),
    constant.add(z.mul(slope)),
  );

/** The gap as the step at zero. A Brownian part leaves no step in any solution, and then it is the step in the slope. */
export function joinedAtZero<T extends Element<T>, X>(
  pair: Pair<T, X>,
  curve: Curve<T, X>,
  worth: Worth<T>,
  creeps: boolean,
): Solved<T, X> {
  const zero = pair.place(Scalar.zero);
  const gap = (): T =>
    creeps
      ? worth.climbs.reduce(
          (total, { discount, weight }) => total.sub(pair.climbRate(discount).mul(weight)),
          curve.slope(zero).add(worth.slope),
        )
      : curve.at(zero).sub(worthAt(pair, worth, pair.values.zero));
  return { ...curve, gap };
}

/** The same for each phase of a matrix, from the steps in the value and in the slope. */
export const gapOfPhases = <T extends Element<T>>(
  creeps: readonly boolean[],
  inValue: Matrix<T>,
  inSlope: Matrix<T>,
): Matrix<T> => inValue.map((step, i, j) => (creeps[i] ? inSlope.at(i, j) : step));

export const nothing = <T, X>({ zero }: Values<T>): Solved<T, X> => ({
  at: () => zero,
  slope: () => zero,
  gap: () => zero,
});

/** f + g k. */
export const plusMultiple = <T extends Element<T>, X>(f: Curve<T, X>, g: Curve<T, X>, k: T): Curve<T, X> => ({
  at: (x) => f.at(x).add(g.at(x).mul(k)),
  slope: (x) => f.slope(x).add(g.slope(x).mul(k)),
});
