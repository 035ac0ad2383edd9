import type { ExpPoly } from '../algebra/exp-poly.js';
import type { Expr } from '../algebra/expr.js';
import type { Scalar } from '../algebra/scalar.js';

/** A law on (0, ∞) whose parameters have been checked. */
export interface Distribution {
  /** Undefined if it is infinite. */
  readonly mean: Scalar | undefined;
  /** The density, if it is an exponential polynomial. */
  readonly rational?: ExpPoly;
  /** The Laplace transform. It holds notation where it has no elementary formula. */
  transform(s: Expr): Expr;
}
