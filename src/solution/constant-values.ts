// The values of the named constants of an answer.
import type { Precisions } from '../algebra/evaluate/evaluator.js';
import { type Constant, named } from '../algebra/expr/expr.js';
import { attempt, inaccurate } from '../errors.js';
import { type Approx, correctBits } from '../numeric/disc.js';
import { stepLimited } from '../progress.js';
import type { Outcome } from './outcome.js';

/** The constants of a formula as far as they can be had, and those that are `promised` or else a refusal. */
export function constantValues(
  outcome: Outcome,
  constants: readonly Constant[],
  precisions: Precisions,
  promised: boolean,
  bits = outcome.method === 'exact' ? 52 : 1,
): Record<string, ConstantValue> {
  const values: Record<string, ConstantValue> = {};
  for (const constant of constants) {
    const evaluate = (): Approx =>
      stepLimited(() => precisions.approx((evaluator) => evaluator.evaluate(named(constant)), bits));
    const disc = promised ? evaluate() : attempt(evaluate, 'invalid-input', 'accuracy');
    const name = outcome.bare().naming.nameOf(constant);
    if (disc?.known && Number.isFinite(disc.modulus)) {
      const [re, im] = [disc.real(), disc.imaginary()].map((part) => (correctBits(part) > 0 ? part.re : 0));
      values[name] = im === 0 ? re : { re, im };
    } else if (promised) throw inaccurate(`no trustworthy value could be had for ${name}`);
  }
  return values;
}

/**
 * The value of a named constant.
 *
 * @group Reading the answer
 * @example
 * const root: ConstantValue = { re: 4.5, im: 1.2 };
 */
export type ConstantValue = number | { readonly re: number; readonly im: number };
