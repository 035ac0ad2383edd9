import { ExpPoly } from '../algebra/exp-poly.js';
import { difference, ONE, product, ZERO, type Expr } from '../algebra/expr.js';
import { toExpr } from '../algebra/scalar-expr.js';
import { Scalar } from '../algebra/scalar.js';
import type { Distribution } from './distribution.js';

/** The Lévy measure ν of downward jumps. */
export interface Jumps {
  /** The loss per unit of time: zero for a compensated part, and undefined if it is infinite. */
  readonly mean: Scalar | undefined;
  /** Its density, if that is an exponential polynomial. */
  readonly rational?: ExpPoly;
  /** Its term of κ(s). */
  exponent(s: Expr): Expr;
  /** For a compound Poisson process, the rate and the law of its jumps. */
  readonly poisson?: { readonly rate: Scalar; readonly law: Distribution };
}

export const NO_JUMPS: Jumps = { mean: Scalar.zero, rational: new ExpPoly([]), exponent: () => ZERO };

export const compoundPoisson = (rate: Scalar, law: Distribution): Jumps => ({
  mean: law.mean?.mul(rate),
  rational: law.rational?.scale(rate),
  exponent: (s) => product(toExpr(rate), difference(law.transform(s), ONE)),
  poisson: { rate, law },
});
