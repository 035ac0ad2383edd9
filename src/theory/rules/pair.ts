// What a model supplies to the rules: W and φ with their slopes, at one discount.
import { apply, type DerivedFunction, type Expr, product, sum, ZERO } from '../../algebra/expr/expr.js';
import type { Step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import type { Process } from '../../models/process.js';
import type { Penalty } from '../penalty/penalty.js';

/** A function of the surplus, as formulas. */
export interface Curve {
  at(x: Expr): Expr;
  slope(x: Expr): Expr;
}

/** What is paid until the surplus falls below zero, and then. */
export interface Cashflow {
  readonly penalty: Penalty;
  /** What is paid when the surplus creeps to zero. */
  readonly creep: Scalar;
  /** Paid at this rate while the surplus is above the threshold. The model's premium is what they leave. */
  readonly dividends?: { readonly threshold: Scalar; readonly rate: Scalar };
}

/**
 * W solves the model's equation with no payment, and φ solves it with one. Every other solution is φ + W k, so a rule only fixes
 * k. The rules keep that order of factors, and never use the size of W, which a model may choose.
 */
export interface Pair {
  readonly discount: Scalar;
  W(): Curve;
  /** The solution that does not grow like W. If it is wanted only up to a `top`, any solution will do. */
  phi(cashflow: Cashflow, top?: Scalar): Curve;
  /** The model as it is below zero, where the premium stays what it is at 0. */
  belowZero(): Process;
  /** Whether the surplus makes a profit far out. */
  escapes(): boolean;
  /** The places at which the slopes jump or bend. */
  breaks(): readonly number[];
  /** The equations that define the functions, and how they were found. */
  shown(): Expr[];
  steps(): Step[];
}

export const NOTHING: Curve = { at: () => ZERO, slope: () => ZERO };

export const curveOf = (f: DerivedFunction, slope: () => DerivedFunction): Curve => ({
  at: (x) => apply(f, x),
  slope: (x) => apply(slope(), x),
});

/** f + g k. */
export const plusMultiple = (f: Curve, g: Curve, k: Expr): Curve => ({
  at: (x) => sum(f.at(x), product(g.at(x), k)),
  slope: (x) => sum(f.slope(x), product(g.slope(x), k)),
});
