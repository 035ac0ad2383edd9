// The symbols of a formula as they also stand behind its named constants.
import { cached } from '../../lazy.js';
import { type Bindings, Constant, type Expr, isSymbolFree, named, rewrite, symbolsOf, ZERO } from '../expr/expr.js';
import { Poly } from '../polynomial/poly.js';
import { fromRightToLeft, nameRoot, type Root, type RootSet, rootsOf } from '../polynomial/roots.js';
import { constantsIn } from '../print/constant-names.js';
import { writeOut } from '../print/statement.js';
import { toScalar } from '../scalar/functions.js';
import { plainExpr, toExpr } from '../scalar/to-expr.js';

/** For a named root: its polynomial, its place among the roots, and −1 if it is named with its sign turned. */
export function rootBehind(constant: Constant): { set: RootSet; position: number; sign: 1 | -1 } | undefined {
  const { rootSet } = constant.spec;
  if (!rootSet || !('polynomial' in rootSet)) return undefined;
  const set = rootSet as RootSet;
  const position = set.members.findIndex((member) => member && constantsIn(toExpr(member)).includes(constant));
  return { set, position, sign: set.members[position]?.bareIndeterminate ? 1 : -1 };
}

const behind = new WeakMap<Constant, string[]>();

function symbolsBehind(constant: Constant): string[] {
  if (constant.symbolFree) return [];
  if (!behind.has(constant)) {
    const sources = rootBehind(constant)?.set.polynomial.coefficients.map(plainExpr) ?? [constant.definition ?? ZERO];
    behind.set(constant, parametersOf(...sources));
  }
  return behind.get(constant) ?? [];
}

export function parametersOf(...formulas: Expr[]): string[] {
  const written = formulas.map(writeOut);
  return [...new Set([...symbolsOf(...written), ...constantsIn(...written).flatMap(symbolsBehind)])];
}

export const restsOn = (constant: Constant, name: string): boolean => symbolsBehind(constant).includes(name);

/** Puts values in place of symbols, also behind the constants. The roots are found anew, and keep their names and their order. */
export function specialiser(values: Bindings): (formula: Expr) => Expr {
  const constants = new Map<Constant, Expr>();
  const roots = new Map<RootSet, Root[]>();
  const groups = new Map<object | undefined, object>();
  const specialised = (constant: Constant): Expr => {
    const { stem, index, positive, side, meaning, isCoefficient, isLength, group } = constant.spec;
    const name = { stem, index, positive, side, meaning, group: group && cached(groups, group, () => ({})) };
    const root = rootBehind(constant);
    if (!root) {
      const definition = put(constant.definition ?? ZERO);
      return named(
        new Constant({
          ...name,
          isCoefficient,
          isLength,
          symbolFree: isSymbolFree(definition),
          definition: () => definition,
        }),
      );
    }
    const all = cached(roots, root.set, () =>
      fromRightToLeft(
        rootsOf(new Poly(root.set.polynomial.coefficients.map((c) => toScalar(put(plainExpr(c)))))),
      ).flatMap((one) => new Array<Root>(one.multiplicity).fill(one)),
    );
    const value = nameRoot(all[root.position] ?? all[0], name, root.sign);
    return toExpr(root.sign > 0 ? value : value.neg());
  };
  const put = (formula: Expr): Expr =>
    rewrite(writeOut(formula), (expr) => {
      if (expr.kind === 'abbreviation') return put(expr.args[0]);
      if (expr.kind === 'symbol') return values.get(expr.name);
      if (expr.kind !== 'constant' || expr.constant.symbolFree) return undefined;
      // A coefficient whose symbols have all cancelled still takes its value from them, and so gives way to its definition.
      const behind = symbolsBehind(expr.constant);
      if (!(behind.length === 0 ? expr.constant.definition : behind.some((name) => values.has(name)))) return undefined;
      return cached(constants, expr.constant, () => specialised(expr.constant));
    });
  return put;
}
