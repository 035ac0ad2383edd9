// The range of a typed formula over a box of real arguments, by interval arithmetic in doubles.
import { erf, erfc } from '../../numeric/functions/special.js';
import { compare, type Expr, type FunctionName, isComparison, mentions } from '../expr/expr.js';
import { realFunction } from './real-function.js';

/** The least and the greatest value, up to their rounding. It is too wide where a variable stands in the formula twice. */
export type Range = readonly [number, number];

const ANY: Range = [-Infinity, Infinity];

const hull = (a: number, b: number): Range => (a <= b ? [a, b] : b < a ? [b, a] : ANY);

const MONOTONE: Partial<Record<FunctionName, (x: number) => number>> = {
  exp: Math.exp,
  expm1: Math.expm1,
  log: (x) => Math.log(Math.max(0, x)),
  log1p: (x) => Math.log1p(Math.max(-1, x)),
  atan: Math.atan,
  erf,
  erfc,
};

function times([a, b]: Range, [c, d]: Range): Range {
  const [p, q, r, s] = [a * c || 0, a * d || 0, b * c || 0, b * d || 0];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

const absolute = ([a, b]: Range): Range => [a > 0 ? a : b < 0 ? -b : 0, Math.max(-a, b)];

function raised(base: Range, exponent: Range): Range {
  const [n] = exponent;
  if (n !== exponent[1] || !Number.isInteger(n)) {
    const [low, high] = times(exponent, hull(Math.log(Math.max(0, base[0])), Math.log(Math.max(0, base[1]))));
    return [Math.exp(low), Math.exp(high)];
  }
  const [a, b] = n % 2 === 0 ? absolute(base) : base;
  return n < 0 && a < 0 && b >= 0 ? ANY : hull(a ** n, b ** n);
}

function called(name: FunctionName, [a, b, c]: readonly Range[]): Range {
  if (isComparison(name)) {
    const [low, high] = [a[0] - b[1], a[1] - b[0]];
    return low <= 0 && high >= 0 && low < high ? [0, 1] : hull(Number(compare(name, low)), Number(compare(name, high)));
  }
  if (name === 'if') return a[0] > 0 ? b : a[0] === 0 && a[1] === 0 ? c : [Math.min(b[0], c[0]), Math.max(b[1], c[1])];
  if (name === 'min' || name === 'max') return [Math[name](a[0], b[0]), Math[name](a[1], b[1])];
  if (name === 'abs') return absolute(a);
  if (name === 'sin' || name === 'cos') {
    const [middle, reach] = [Math[name]((a[0] + a[1]) / 2), (a[1] - a[0]) / 2];
    return reach < 2 ? [Math.max(-1, middle - reach), Math.min(1, middle + reach)] : [-1, 1];
  }
  const f = MONOTONE[name];
  return f ? hull(f(a[0]), f(a[1])) : ANY;
}

/** The range over the box between two points. */
export function rangeOf(
  root: Expr,
  variables: readonly string[],
): (from: readonly number[], to: readonly number[]) => Range {
  if (!mentions(root, ...variables)) {
    const value = realFunction(root, variables)(0);
    return () => hull(value, value);
  }
  if (!('args' in root)) {
    const k = variables.findIndex((name) => mentions(root, name));
    return (from, to) => hull(from[k] ?? 0, to[k] ?? 0);
  }
  const parts = root.args.map((arg) => rangeOf(arg, variables));
  return (from, to) => {
    const args = parts.map((part) => part(from, to));
    if (root.kind === 'sum') return args.reduce((a, b) => hull(a[0] + b[0], a[1] + b[1]));
    if (root.kind === 'product') return args.reduce(times);
    if (root.kind === 'power') return raised(args[0], args[1]);
    return root.kind === 'call' ? called(root.name, args) : ANY;
  };
}
