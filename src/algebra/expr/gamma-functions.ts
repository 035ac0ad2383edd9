// Two functions that stand in for the gamma function of a variable: a quotient, and the derivatives of the logarithm.

import type { DiscOperations, Arithmetic } from '../../numeric/disc.js';
import { logGammaDerivative, gammaQuotient } from '../../numeric/functions/gamma.js';
import { spellingOf } from '../print/text.js';
import {
  type DerivedFunction,
  type Expr,
  isCall,
  isNumber,
  sum,
  termsOf,
  argumentsOf,
  product,
  apply,
  difference,
} from './expr.js';

/** All that their values need of an evaluator. */
interface WithArithmetic<T extends DiscOperations<T>> {
  readonly arithmetic: Arithmetic<T>;
}

/** The derivative of log Γ of this order. */
export const logGammaSlope = (order = 1): DerivedFunction => ({
  exact: true,
  value: <T extends DiscOperations<T>>({ arithmetic }: WithArithmetic<T>, [z]: readonly T[]) =>
    logGammaDerivative(arithmetic, z, order),
  derivative: () => logGammaSlope(order + 1),
});

const QUOTIENT: DerivedFunction = {
  exact: true,
  value: <T extends DiscOperations<T>>({ arithmetic }: WithArithmetic<T>, [z, a]: readonly T[]) =>
    gammaQuotient(arithmetic, z, a),
};

const isBelow = (factor: Expr): boolean =>
  factor.kind === 'power' && isCall(factor.args[0], 'gamma') && isNumber(factor.args[1], -1);

/** The product with one Γ(z + a)/Γ(z) as a single function, if it has such factors whose z varies and whose a does not. */
export function withGammaQuotient(factors: readonly Expr[], varies: (part: Expr) => boolean): Expr | undefined {
  const moving = (argument: Expr): string => spellingOf(sum(...termsOf(argument).filter(varies)));
  const fixed = (argument: Expr): Expr => sum(...termsOf(argument).filter((term) => !varies(term)));
  for (const below of factors.filter((factor) => isBelow(factor) && varies(factor))) {
    const [z] = argumentsOf(argumentsOf(below)[0]);
    const above = factors.find((factor) => isCall(factor, 'gamma') && moving(argumentsOf(factor)[0]) === moving(z));
    if (above)
      return product(
        ...factors
          .toSpliced(factors.indexOf(above), 1, apply(QUOTIENT, z, difference(fixed(argumentsOf(above)[0]), fixed(z))))
          .toSpliced(factors.indexOf(below), 1),
      );
  }
  return undefined;
}
