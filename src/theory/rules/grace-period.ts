// A period of grace, and the words that define it.
import type { Phrase } from '../../algebra/expr/expr.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { TAU } from '../text/notation.js';

/** A fixed length of time, or the rate of an exponential one. */
export interface Grace {
  readonly kind: 'fixed' | 'exponential';
  readonly size: Scalar;
}

export const gracePhrases = (grace?: Grace): Phrase[] =>
  grace && !grace.size.isZero()
    ? [
        ' Here ruin is Parisian: ',
        TAU,
        ' comes only when one stay below zero has outlasted ',
        grace.kind === 'fixed' ? 'the time ' : 'its own exponential time of the rate ',
        toExpr(grace.size),
        '.',
      ]
    : [];
