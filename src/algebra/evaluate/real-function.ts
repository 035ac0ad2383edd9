// Formulas as functions of doubles.
import { Approx, correctBits } from '../../numeric/disc.js';
import { erf, erfc, logGamma } from '../../numeric/functions/special.js';
import { isOrdinary, UNDERFLOW } from '../../numeric/precision.js';
import {
  apply,
  compare,
  difference,
  type Expr,
  type FunctionName,
  isComparison,
  isIndicator,
  mentions,
  nodesOf,
  replaceSymbol,
  symbol,
} from '../expr/expr.js';
import { type Computation, type EvaluableFunction, isRefinable, Precisions } from './evaluator.js';

export const MOST_ARGUMENTS = 4;

/** A formula of up to four real arguments, in plain doubles: for integrands. */
export type RealFunction = (a: number, b?: number, c?: number, d?: number) => number;

const UNARY: Partial<Record<FunctionName, (x: number) => number>> = {
  exp: Math.exp,
  log: Math.log,
  expm1: Math.expm1,
  log1p: Math.log1p,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
  abs: Math.abs,
  erf,
  erfc,
  gamma: (x) => (x > 0 ? Math.exp(logGamma(x)) : NaN),
};

/** A value from the careful path is taken with this many bits: the exponential of a large number has no more. */
const CAREFUL_BITS = 30;

/**
 * Builds closures, never source text. Where a double overflows or underflows on the way, as in x^200 e^{−x}, the value is
 * computed again with an unbounded exponent.
 */
export function realFunction(root: Expr, variables: readonly string[]): RealFunction {
  const precisions = new Precisions();
  const point = new Float64Array(MOST_ARGUMENTS);
  let leftRange = false;
  const watched = (value: number): number => {
    if (!(Math.abs(value) > UNDERFLOW && Math.abs(value) < Infinity)) leftRange = true;
    return value;
  };
  const times = (x: number, y: number): number => (x === 0 || y === 0 ? x * y : watched(x * y));
  /** `isLast` if nothing is done to the value but to add it to others, so that an underflow in it loses nothing. */
  const compile = (expr: Expr, isLast = false): (() => number) => {
    const result = isLast ? Number : watched;
    if (!mentions(expr, ...variables)) {
      const disc = precisions.approx((evaluator) => evaluator.evaluate(expr));
      const value = disc.known && disc.im === 0 ? disc.re : NaN;
      return disc.holdsZero() || isOrdinary(Math.abs(value)) ? () => value : () => watched(value);
    }
    if (!('args' in expr)) {
      const k = variables.findIndex((name) => mentions(expr, name));
      return () => point[k];
    }
    const args = expr.args.map((arg) => compile(arg, isLast && expr.kind === 'sum'));
    const [a, b, c] = args;
    if (expr.kind === 'sum') return args.reduce((f, g) => () => f() + g());
    if (expr.kind === 'product') {
      // A comparison that is zero switches off the other factors, which may be undefined there.
      const rest = args.filter((_, k) => !isIndicator(expr.args[k]));
      const value = rest.length ? rest.reduce((f, g) => () => times(f(), g())) : (): number => 1;
      return args
        .filter((_, k) => isIndicator(expr.args[k]))
        .reduce((f, gate) => () => (gate() === 0 ? 0 : f()), value);
    }
    if (expr.kind === 'power') {
      const exponent = expr.args[1].kind === 'number' ? b() : NaN;
      if (exponent === 0.5) return () => Math.sqrt(a());
      return () => {
        const base = a();
        const value = exponent === -1 ? 1 / base : base ** b();
        return base === 0 ? value : result(value);
      };
    }
    if (expr.kind !== 'call') return () => NaN;
    const { name } = expr;
    if (isComparison(name)) return () => (compare(name, a() - b()) ? 1 : 0);
    if (name === 'if') return () => (a() ? b() : c());
    if (name === 'min' || name === 'max') return () => Math[name](a(), b());
    // A function that has no form in doubles is left to the careful path.
    const unary = UNARY[name] ?? ((): number => NaN);
    return name === 'exp' || name === 'gamma' || name === 'erfc' ? () => result(unary(a())) : () => unary(a());
  };
  const quick = compile(root, true);
  return (a, b = 0, c = 0, d = 0) => {
    point[0] = a;
    point[1] = b;
    point[2] = c;
    point[3] = d;
    leftRange = false;
    const value = quick();
    if (!leftRange && Number.isFinite(value)) return value;
    const careful: Computation = (evaluator) =>
      evaluator.once(point, () => evaluator.compile(root, variables))(
        [a, b, c, d].map((x) => evaluator.arithmetic.fromApprox(Approx.of(x))),
      );
    let disc = careful(precisions.double);
    if (disc.known && disc.modulus + disc.radius === 0) return 0;
    if (disc.known && correctBits(disc) < CAREFUL_BITS) disc = precisions.refine(careful, CAREFUL_BITS).toDoubles();
    return disc.known && disc.im === 0 && !(disc.holdsZero() && disc.radius > 0) ? disc.re : value;
  };
}

/** The formulas that change sign where this one jumps or has a kink. */
export function breakpointsOf(root: Expr): Expr[] {
  return [...nodesOf(root)].flatMap((expr) => {
    if (expr.kind !== 'call') return [];
    if (expr.name === 'abs') return [expr.args[0]];
    // The test "!= 0" of a logical operand switches with that operand.
    const compares = (isComparison(expr.name) && expr.name !== '!=') || expr.name === 'min' || expr.name === 'max';
    return compares ? [difference(expr.args[0], expr.args[1])] : [];
  });
}

/** A formula in one variable as a function of a double, with 36 correct bits where it is a closed form. */
export function asFunction(formula: Expr, variables: readonly string[] = ['x']): (...point: number[]) => Approx {
  const precisions = new Precisions();
  const wanted = isRefinable(formula) ? 36 : -Infinity;
  return (...point) =>
    precisions.approx(
      (evaluator) =>
        evaluator.once(precisions, () => evaluator.compile(formula, variables))(
          point.map((x) => evaluator.arithmetic.fromApprox(Approx.of(x))),
        ),
      wanted,
    );
}

/** A real formula in one variable that is printed as it stands. No normal form would improve it. */
export function asItStands(formula: Expr, variable: string): Expr {
  const curve: EvaluableFunction = {
    exact: true,
    isCollected: true,
    value: (evaluator, point) =>
      evaluator
        .once(curve, () => evaluator.compile(formula, [variable]))(point)
        .real(),
    written: ([x]) => replaceSymbol(formula, variable, x),
  };
  return apply(curve, symbol(variable));
}
