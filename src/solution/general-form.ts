// One closed form in symbols, evaluated for each case of a long sweep in place of a derivation for each.
import { Precisions } from '../algebra/evaluate/evaluator.js';
import { type Bindings, named } from '../algebra/expr/expr.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { attempt } from '../errors.js';
import { correctBits } from '../numeric/disc.js';
import { signOfReal } from '../numeric/functions/disc-functions.js';
import { combinationsOf } from './options.js';
import type { Outcome } from './outcome.js';

/** A shorter sweep is as quick with a derivation for each case. */
const FEWEST_CASES = 50;
/** A constant is proven to eleven digits, by a longer precision if need be. With fewer than six in doubles, the case is near one where the formula divides by zero. */
export const CONSTANT_BITS = 36;
const REGULAR_BITS = 20;

type Where = Record<string, Parameter>;

/**
 * Whether the formula is all that there is to say of each case. A note that depends on the values, such as that on a loss,
 * shows at a corner of the sweep, which `derive` derives on its own.
 */
export function servesSweep(
  general: Outcome,
  lists: Readonly<Record<string, readonly Parameter[]>>,
  derive: (where: Where) => Outcome,
): boolean {
  const { answer, recipe, conditions } = general;
  const [all, { digits, bootstrap }] = [Object.values(lists), recipe.options];
  const isPlain =
    !(answer.atoms ?? answer.verdict ?? answer.found ?? digits ?? bootstrap) && general.reported().length === 0;
  const isLong =
    all.reduce((count, { length }) => count * length, 1) >= FEWEST_CASES && all.flat().every(Number.isFinite);
  if (general.method !== 'exact' || !isPlain || !isLong) return false;
  const ends = Object.entries(lists).map(([name, list]) => {
    const sorted = Float64Array.from(list, Number).sort();
    return [name, [sorted[0], sorted[sorted.length - 1]]] as const;
  });
  return combinationsOf(Object.fromEntries(ends)).every((where) => {
    const own = attempt(() => derive(where), 'invalid-input', 'unsupported', 'accuracy', 'limit');
    return (
      own?.method === 'exact' &&
      own.reported().length === 0 &&
      [...own.conditions.notes].join() === [...conditions.notes].join()
    );
  });
}

/** The evaluator of a case that meets the assumptions of the formula, in which symbols are positive, and whose constants doubles give well. */
export function evaluatorFor(general: Outcome, bindings: Bindings): Precisions | undefined {
  const precisions = new Precisions(bindings);
  const { double } = precisions;
  const serves = (): boolean =>
    general.recipe.symbols.every((name) => bindings.has(name)) &&
    [...bindings.values()].every((value) => signOfReal(double.evaluate(value)) > 0) &&
    general.conditions.assumptions.every((condition) => !double.evaluate(condition).isZero()) &&
    general.used().every((constant) => correctBits(double.evaluate(named(constant))) >= REGULAR_BITS);
  return attempt(serves, 'invalid-input', 'accuracy') ? precisions : undefined;
}
