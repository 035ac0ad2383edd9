// A closed form as the parts of a function, before they are set in a language.
import { Precisions } from '../algebra/evaluate/evaluator.js';
import { rootBehind } from '../algebra/evaluate/parameters.js';
import {
  argumentsOf,
  call,
  type Constant,
  exp,
  type Expr,
  isCall,
  named,
  ONE,
  product,
  rewrite,
  sum,
} from '../algebra/expr/expr.js';
import { denied, Regions } from '../algebra/normal/regions.js';
import type { RootSet } from '../algebra/polynomial/roots.js';
import { constantsIn } from '../algebra/print/constant-names.js';
import { roundedExpr, writeOut } from '../algebra/print/statement.js';
import { selfContained } from '../algebra/print/to-mathjs.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { unsupported } from '../errors.js';
import { cached } from '../lazy.js';
import type { Outcome } from '../solution/outcome.js';
import { type Form, outerConditions } from '../solution/pieces.js';

/** A polynomial whose roots the language must find, and the names of those that are used. */
export interface RootsToFind<T> {
  /** Lowest power first. */
  readonly coefficients: readonly T[];
  /** Each with its place from right to left, and −1 if it is named with its sign turned. */
  readonly members: readonly { readonly name: T; readonly position: number; readonly sign: number }[];
}

export interface Parts<T> {
  readonly roots: readonly RootsToFind<T>[];
  readonly definitions: readonly (readonly [T, T])[];
  /** Conditions under which the formula does not hold, each with the value then, if there is one. */
  readonly cases: readonly (readonly [T, T | undefined])[];
  /** The formula; or for a result that has only constants, these. */
  readonly results: readonly T[];
}

const valueOf = (expr: Expr): Expr =>
  roundedExpr(
    new Precisions().approx((evaluator) => evaluator.evaluate(expr), 53),
    17,
  );

const isIncomplete = (factor: Expr): boolean => isCall(factor.kind === 'power' ? factor.args[0] : factor, 'upperGamma');

/** Each of two incomplete gamma functions overflows long before their quotient does. */
function inLogarithms(factors: readonly Expr[]): Expr {
  const logs = factors.filter(isIncomplete).map((factor) => {
    const [base, count] = factor.kind === 'power' ? factor.args : [factor, ONE];
    return product(count, call('logUpperGamma', ...argumentsOf(base)));
  });
  return forDoubles(product(...factors.filter((factor) => !isIncomplete(factor)), exp(sum(...logs))));
}

/** Long sums in full, and fractions beyond the range of doubles as decimals. */
const forDoubles = (root: Expr): Expr =>
  rewrite(writeOut(root), (expr) =>
    expr.kind === 'product' && expr.args.filter(isIncomplete).length > 1
      ? inLogarithms(expr.args)
      : expr.kind === 'abbreviation'
        ? forDoubles(expr.args[0])
        : expr.kind === 'number' && !expr.decimal && expr.value.bits > 200
          ? valueOf(expr)
          : undefined,
  );

/** The constants that the code must define, in order. One without symbols is just its value. */
function definitionsOf(formulas: readonly Expr[]): Pick<Parts<Expr>, 'roots' | 'definitions'> {
  const definitions = new Map<Constant, Expr>();
  const roots = new Map<RootSet, { coefficients: Expr[]; members: RootsToFind<Expr>['members'][number][] }>();
  const seen = new Set<Constant>();
  const visit = (constant: Constant): void => {
    if (seen.has(constant)) return;
    seen.add(constant);
    const { symbolFree, definition } = constant;
    const root = symbolFree || definition ? undefined : rootBehind(constant);
    if (root) {
      const { set, position, sign } = root;
      const found = cached(roots, set, () => ({
        coefficients: set.polynomial.primitive().coefficients.map((c) => selfContained(toExpr(c))),
        members: [],
      }));
      found.members.push({ name: named(constant), position, sign });
      return;
    }
    const expr = forDoubles(symbolFree ? valueOf(named(constant)) : (definition ?? selfContained(named(constant))));
    constantsIn(expr).forEach(visit);
    definitions.set(constant, expr);
  };
  constantsIn(...formulas)
    .sort((a, b) => a.id - b.id)
    .forEach(visit);
  return {
    roots: [...roots.values()],
    definitions: [...definitions].map(([constant, expr]) => [named(constant), expr]),
  };
}

/** The tests of a function in the order in which they are made. What is left at the end is the first main piece. */
function casesFor(outcome: Outcome, { pieces }: Form): { cases: [Expr, Expr | undefined][]; last: Expr } {
  const { outside = [], variables } = outcome.answer;
  const tests = outerConditions(outcome.answer);
  const regions = new Regions(variables, outcome.conditions.assumptions);
  const refused = tests.filter((_, k) => typeof outside[k].value === 'string');
  const last =
    pieces.findLast(({ conditions }) => regions.isPossible([...conditions, ...tests.map(denied)])) ?? pieces[0];
  const cases = refused.map((test): [Expr, Expr | undefined] => [test, undefined]);
  const passed = refused.map(denied);
  for (const { conditions, formula } of pieces.filter((piece) => piece !== last)) {
    const needed = conditions.filter((condition) => regions.isPossible([...passed, denied(condition)]));
    cases.push([product(...(needed.length > 0 ? needed : conditions)), formula]);
    if (needed.length === 1) passed.push(denied(needed[0]));
  }
  return { cases, last: last.formula };
}

export const formulasOf = ({ roots, definitions, cases, results }: Parts<Expr>): Expr[] => [
  ...roots.flatMap(({ coefficients }) => coefficients),
  ...definitions.map(([, value]) => value),
  ...cases.flat().filter((part) => part !== undefined),
  ...results,
];

/** With `inlines`, a constant without symbols stands in the formula as its value. */
export function partsOf(outcome: Outcome, inlines: boolean): Parts<Expr> {
  const form = outcome.formFor(true);
  if (!form && (outcome.method !== 'exact' || outcome.answer.formula))
    throw unsupported('this result has no closed form');
  const prepare = (root: Expr): Expr =>
    forDoubles(
      rewrite(forDoubles(root), (expr) =>
        inlines && form && expr.kind === 'constant' && expr.constant.symbolFree ? selfContained(expr) : undefined,
      ),
    );
  const { cases, last } = form ? casesFor(outcome, form) : { cases: [], last: undefined };
  const parts = {
    cases: cases.map(([when, value]) => [prepare(when), value && prepare(value)] as const),
    results: last ? [prepare(last)] : outcome.reported().map(named),
  };
  return { ...parts, ...definitionsOf(formulasOf({ ...parts, roots: [], definitions: [] })) };
}
