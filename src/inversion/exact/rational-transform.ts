// What the exact route needs of a transform.
import type { Evaluator } from '../../algebra/evaluate/evaluator.js';
import type { Expr, Phrase } from '../../algebra/expr/expr.js';
import type { Factored } from '../../algebra/fractions/partial-fractions.js';
import type { PoleSum } from '../../algebra/fractions/pole-sum.js';
import type { Domain } from '../../algebra/scalar/scalar.js';
import type { DiscOperations } from '../../numeric/disc.js';
import type { Element } from '../../numeric/field.js';

/** A rational transform that can be built in any domain. */
export type RationalTransform = <T extends Element<T>>(domain: Domain<T>) => Factored<T>;

/** Sentences that define the coefficient of e^{pole·x}, for roots that have no formula. */
export type ResidueRule = (coefficient: Expr, pole: Expr) => Phrase[][];

/** A rational transform with its partial fractions, at any precision. */
export interface PartialFractions {
  /** Whether it holds no symbol. */
  readonly symbolFree: boolean;
  readonly residueRule?: ResidueRule;
  /** Whether its coefficients must not be simplified, as they hold constants that are complex. */
  readonly keepsNames?: boolean;
  /** Whether its coefficients are known only by their values. */
  readonly hasNoFormulas?: boolean;
  transform<T extends Element<T>>(domain: Domain<T>): Factored<T>;
  transformAt<T extends DiscOperations<T>>(evaluator: Evaluator<T>): Factored<T>;
  poles<T extends DiscOperations<T>>(evaluator: Evaluator<T>): PoleSum<T>;
}
