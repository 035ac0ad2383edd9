// Formulas as the values of a pair.
import type { Element } from '../../numeric/field.js';

import {
  type Expr,
  sum,
  difference,
  product,
  quotient,
  negative,
  isNumber,
  ZERO,
  ONE,
  exp,
  symbol,
  apply,
  type DerivedFunction,
} from '../../algebra/expr/expr.js';
import type { Step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { cached } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { Penalty, PENALTY_VARIABLES } from '../penalty/penalty.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { type Values, type Curve, type Pair, type Worth, type Cashflow, worthAt, singleValues } from './pair.js';
import type { EvaluableFunction } from '../../algebra/evaluate/evaluator.js';
import { withName } from '../../algebra/print/function-names.js';
import { X } from '../text/notation.js';

export class Written implements Element<Written> {
  constructor(readonly expr: Expr) {}

  add(other: Written): Written {
    return new Written(sum(this.expr, other.expr));
  }

  sub(other: Written): Written {
    return new Written(difference(this.expr, other.expr));
  }

  mul(other: Written): Written {
    return new Written(product(this.expr, other.expr));
  }

  div(other: Written): Written {
    return new Written(quotient(this.expr, other.expr));
  }

  neg(): Written {
    return new Written(negative(this.expr));
  }

  isZero(): boolean {
    return isNumber(this.expr, 0);
  }

  get scalar(): Scalar {
    return toScalar(this.expr);
  }
}

export const formulas: Values<Written> = {
  zero: new Written(ZERO),
  ...singleValues(new Written(ONE), (value) => new Written(toExpr(value))),
  exp: ({ expr }) => new Written(exp(expr)),
};

export const writtenCurve = (at: (x: Expr) => Expr, slope: (x: Expr) => Expr): Curve<Written, Expr> => ({
  at: (x) => new Written(at(x)),
  slope: (x) => new Written(slope(x)),
});

export interface WrittenPair extends Pair<Written, Expr> {
  /** The equations that define its functions, and how those were found that have been asked for. */
  shown(): Expr[];
  steps(): Step[];
}

/** What all pairs of formulas have in common. `process` is the model below zero. */
export function writtenBasis(
  process: Process,
  discount: Scalar,
  context: Context,
): Pick<WrittenPair, 'values' | 'place' | 'discount' | 'climbRate'> {
  const rates = new Map<string, Scalar>();
  return {
    values: formulas,
    place: toExpr,
    discount: formulas.of(discount),
    climbRate: ({ scalar }) =>
      formulas.of(cached(rates, scalar.key, () => new LadderExponent(process, scalar, context).rho)),
  };
}

/** The worth of the deficit as a penalty. */
export function cashflowOf(pair: WrittenPair, worth: Worth<Written>, { creeps }: Process): Cashflow {
  const [penalty, creep] = [symbol('deficit'), ZERO].map((z) => worthAt(pair, worth, new Written(z)));
  return {
    penalty: new Penalty(penalty.expr, PENALTY_VARIABLES, 'claims'),
    creep: creeps ? creep.scalar : Scalar.zero,
  };
}

/** The same curve as a function with a name, which a paper keeps in a formula and defines once. */
export function namedCurve(curve: Curve<Written, Expr>, name: Expr): Curve<Written, Expr> {
  const functionOf = (at: (x: Expr) => Written, primitive?: DerivedFunction): EvaluableFunction => ({
    exact: true,
    primitive,
    written: ([x]) => at(x).expr,
    value: (evaluator, point) => evaluator.once(at, () => evaluator.compile(at(X).expr, ['x']))(point),
  });
  if (curve.at(X).isZero()) return curve;
  const value = withName(functionOf(curve.at), name);
  const slope = functionOf(curve.slope, value);
  return writtenCurve(
    (x) => apply(value, x),
    (x) => apply(slope, x),
  );
}
