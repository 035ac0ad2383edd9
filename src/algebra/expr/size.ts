// The size of a formula on paper, and the choice among equal formulas.
import type { Expr } from './expr.js';

const sizes = new WeakMap<Expr, number>();

/** About the number of marks on paper, by which the shorter of two spellings is chosen. */
export function sizeOf(expr: Expr): number {
  if (expr.kind === 'number') return expr.decimal?.length ?? (expr.value.is(-1) ? 0.5 : expr.value.toString().length);
  if (!('args' in expr)) return 1;
  if (expr.kind === 'abbreviation') return sizeOf(expr.args[1]);
  let size = sizes.get(expr);
  if (size === undefined) {
    const own = expr.kind === 'sum' ? expr.args.length : expr.kind === 'call' ? 2 : 0;
    size = expr.args.reduce((total, arg) => total + sizeOf(arg), own);
    sizes.set(expr, size);
  }
  return size;
}

export const shortest = (...spellings: Expr[]): Expr => spellings.reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a));
