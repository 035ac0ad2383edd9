// Checks of the options that every quantity takes.
import { type Bindings, type Expr, isSymbolFree } from '../algebra/expr/expr.js';
import { type Parameter, readFormula } from '../algebra/read/read-formula.js';
import { canonicalName } from '../algebra/read/tokens.js';
import { beyondLimit, inField, invalid, quoted } from '../errors.js';
import type { Options } from '../inversion/context.js';
import { checkWhole, LIMITS } from '../limits.js';
import { checkKeys, choice } from '../options.js';
import { suggestion } from '../suggest.js';

const METHODS = ['auto', 'exact', 'numeric', 'simulate', 'bounds'] as const;
export const SEARCH_KEYS = ['minimize', 'maximize', 'find', 'equals', 'between'] as const;

export const COMMON_KEYS = [
  'method',
  'tolerance',
  'digits',
  'where',
  'paths',
  'seed',
  'bootstrap',
  ...SEARCH_KEYS,
] as const;

export function checkOptions(options: Options, ownKeys: readonly string[]): void {
  checkKeys(
    options,
    [...ownKeys, ...COMMON_KEYS, ...((options?.minimize ?? options?.maximize ?? options?.find) ? ['at'] : [])],
    'the options',
  );
  checkWhole('bootstrap', options.bootstrap, 20, LIMITS.sweep);
  const { method, tolerance, digits, paths, seed } = options;
  choice('method', method, METHODS);
  if (tolerance !== undefined && !(typeof tolerance === 'number' && tolerance > 0 && tolerance < 1))
    throw invalid('it must lie between 0 and 1', 'tolerance');
  checkWhole('digits', digits, 1, LIMITS.digits);
  checkWhole('paths', paths, 100, LIMITS.paths);
  checkWhole('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  if (method !== 'simulate' && (paths ?? (options.bootstrap ? undefined : seed)) !== undefined)
    throw invalid(
      `it applies only to the method simulate${paths ? '' : ', and to a bootstrap'}`,
      paths === undefined ? 'seed' : 'paths',
    );
}

/** Values for some of `symbols`, added to those that are `known`. */
export function readBindings(
  values: Readonly<Record<string, Parameter>>,
  symbols: readonly string[],
  known: Bindings,
  field = 'where',
): Bindings {
  return inField(field, () => {
    if (typeof values !== 'object' || values === null || Array.isArray(values))
      throw invalid('names with their values are expected');
    const bindings = new Map<string, Expr>(known);
    for (const [typed, value] of Object.entries(values)) {
      const name = canonicalName(typed);
      if (!symbols.includes(name))
        throw invalid(`${quoted(typed)} is not a symbol of this problem${suggestion(name, symbols)}`);
      const expr = readFormula(value);
      if (!isSymbolFree(expr)) throw invalid(`the value of ${name} must be a number`);
      bindings.set(name, expr);
    }
    return bindings;
  });
}

/** Each combination of the values of a sweep, the last symbol varying fastest. */
export function combinationsOf(values: Readonly<Record<string, readonly Parameter[]>>): Record<string, Parameter>[] {
  let combinations: Record<string, Parameter>[] = [{}];
  for (const [name, list] of Object.entries(values)) {
    if (!Array.isArray(list) || list.length === 0) throw invalid(`${name} needs a list of values`, 'sweep');
    if (combinations.length * list.length > LIMITS.sweep)
      throw beyondLimit(`the limit is ${LIMITS.sweep} combinations`, 'sweep');
    combinations = combinations.flatMap((others) => list.map((value: Parameter) => ({ ...others, [name]: value })));
  }
  return combinations;
}
