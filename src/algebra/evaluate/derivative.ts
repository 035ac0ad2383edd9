// Derivatives and one-sided limits of formulas.
import { unsupported } from '../../errors.js';
import { Approx, type DiscOperations } from '../../numeric/disc.js';
import type { LongDisc } from '../../numeric/long-disc.js';
import {
  apply,
  argumentsOf,
  call,
  type Constant,
  difference,
  exp,
  type Expr,
  factorsOf,
  isCall,
  isComparison,
  isNumber,
  mentions,
  named,
  negative,
  number,
  ONE,
  power,
  product,
  quotient,
  squareRoot,
  sum,
  ZERO,
} from '../expr/expr.js';
import { logGammaSlope } from '../expr/gamma-functions.js';
import { Poly } from '../polynomial/poly.js';
import { constantsIn } from '../print/constant-names.js';
import { writeOut } from '../print/statement.js';
import { toScalar } from '../scalar/functions.js';
import { Scalar } from '../scalar/scalar.js';
import { plainExpr, toExpr } from '../scalar/to-expr.js';
import { type Evaluator, Precisions } from './evaluator.js';
import { restsOn, rootBehind } from './parameters.js';
import { breakpointsOf } from './real-function.js';

/** A root r of P moves by −(∂P/∂name)(r)/P'(r), and any other constant as its definition does. */
function slopeOfConstant(constant: Constant, name: string): Expr {
  const root = rootBehind(constant);
  if (!root) return derivative(writeOut(constant.definition ?? ZERO), name);
  const polynomial = root.set.polynomial.primitive();
  const moved = new Poly(polynomial.coefficients.map((c) => toScalar(derivative(plainExpr(c), name))));
  const r = toScalar(product(number(root.sign), named(constant)));
  return toExpr(moved.at(r).div(polynomial.derivative().at(r)).mul(Scalar.fromNumber(-root.sign)));
}

/** The product with u × u as u². */
function withPowers(term: Expr): Expr {
  const split = factorsOf(term).map((factor) => (factor.kind === 'power' ? factor.args : [factor, ONE]));
  const names = split.map(([base, count]) =>
    base.kind === 'symbol' && count.kind === 'number' ? base.name : undefined,
  );
  return product(
    ...factorsOf(term).map((factor, k) =>
      !names[k]
        ? factor
        : names.indexOf(names[k]) < k
          ? ONE
          : power(split[k][0], sum(...split.filter((_, j) => names[j] === names[k]).map(([, count]) => count))),
    ),
  );
}

/** The derivative by the symbol `name`. A comparison counts as constant, so its jump is left out. */
export function derivative(expr: Expr, name: string): Expr {
  if (!mentions(expr, name) && !constantsIn(expr).some((constant) => restsOn(constant, name))) return ZERO;
  if (expr.kind === 'constant') return slopeOfConstant(expr.constant, name);
  if (!('args' in expr)) return ONE;
  const of = (part: Expr): Expr => derivative(part, name);
  const [a, b] = expr.args;
  if (expr.kind === 'abbreviation') return of(a);
  if (expr.kind === 'curve' && expr.curve.derivative)
    return product(of(a), apply(expr.curve.derivative(), ...expr.args));
  if (expr.kind === 'curve' && expr.curve.written) return of(expr.curve.written(expr.args));
  if (expr.kind === 'sum') return sum(...expr.args.map(of));
  if (expr.kind === 'product')
    return sum(
      ...expr.args.map((_, k) => withPowers(product(...expr.args.map((factor, j) => (j === k ? of(factor) : factor))))),
    );
  // A power of Γ keeps its shape, so that a quotient stays one.
  if (expr.kind === 'power' && isCall(a, 'gamma') && isNumber(of(b), 0))
    return product(b, of(argumentsOf(a)[0]), apply(logGammaSlope(), ...argumentsOf(a)), expr);
  if (expr.kind === 'power') {
    const inner = of(a);
    // Where a base such as max(1 − x, 0) rests at zero, a root of it is flat too, though the rule gives 0 × ∞.
    const mayRest = breakpointsOf(a).length > 0 && !(b.kind === 'number' && b.value.toNumber() >= 1);
    return sum(
      product(mayRest ? call('!=', inner, ZERO) : ONE, b, inner, power(a, difference(b, ONE))),
      isNumber(of(b), 0) ? ZERO : product(call('log', a), of(b), expr),
    );
  }
  if (expr.kind === 'call') {
    if (isComparison(expr.name)) return ZERO;
    switch (expr.name) {
      case 'exp':
      case 'expm1':
        return product(of(a), exp(a));
      case 'log':
        return quotient(of(a), a);
      case 'log1p':
        return quotient(of(a), sum(ONE, a));
      case 'sin':
        return product(of(a), call('cos', a));
      case 'cos':
        return negative(product(of(a), call('sin', a)));
      case 'atan':
        return quotient(of(a), sum(ONE, power(a, 2)));
      case 'erf':
      case 'erfc':
        return product(
          number(expr.name === 'erf' ? 2 : -2),
          of(a),
          quotient(exp(negative(power(a, 2))), squareRoot(call('pi'))),
        );
      case 'gamma':
        return product(of(a), apply(logGammaSlope(), a), expr);
      case 'upperGamma':
        if (mentions(a, name)) break;
        return negative(product(of(b), power(b, difference(a, ONE)), exp(negative(b))));
      case 'besselI':
      case 'besselK': {
        if (mentions(a, name)) break;
        const neighbours = [-1, 1].map((shift) => call(expr.name, sum(a, number(shift)), b));
        return product(number(expr.name === 'besselI' ? 0.5 : -0.5), of(b), sum(...neighbours));
      }
      case 're':
      case 'im':
        return call(expr.name, of(a));
      case 'floor':
        return ZERO;
      case 'abs':
        return call('if', call('<', a, ZERO), negative(of(a)), of(a));
      case 'min':
      case 'max':
        return call('if', call(expr.name === 'min' ? '<' : '>', a, b), of(a), of(b));
      case 'if':
        return call('if', a, of(b), of(expr.args[2]));
    }
  }
  throw unsupported(`this formula has no derivative in ${name} that can be written down`);
}

/**
 * The value of a formula in `name` at a real point, or its limit from the right if it has none there, as (1 − e^{−s})/s
 * at 0. The limit is read off two very near points at a high precision, and is unknown if they disagree.
 */
export function valueOrLimit<T extends DiscOperations<T>>(
  evaluator: Evaluator<T>,
  expr: Expr,
  name: string,
  point: T,
): T {
  const { arithmetic } = evaluator;
  const direct = evaluator.compile(expr, [name])([point]);
  if (direct.toDoubles().known) return direct;
  const close = Math.min(arithmetic.bits, 256) + 40;
  const long = new Precisions(evaluator.bindings).long(16 * close);
  const beside = (power: number): LongDisc =>
    long.arithmetic
      .convert(point.centre())
      .add(long.arithmetic.fromApprox(Approx.of(1, 0, 0, -power)))
      .centre();
  const [near, nearer] = [close, 2 * close].map((power) => long.compile(expr, [name])([beside(power)]));
  const gap = near.sub(nearer);
  const converges = gap.logSize() < nearer.logSize() - 10 || nearer.logSize() < near.logSize() - 4;
  return converges ? arithmetic.convert(nearer.widen(gap)) : arithmetic.fromApprox(Approx.unknown);
}

/** How closely s F(s) agrees at two huge s if it has a limit. The absolute part serves a limit of 0, approached like 1/s. */
const LIMIT_AGREES = { relative: 1e-10, absolute: 1e-25 };

/** The limit of s F(s), where two very large s agree on it. */
export function limitAtZero(at: (s: Approx) => Approx, powers: readonly number[]): Approx {
  const [near, far] = powers.map((power) => Approx.of(1, 0, 0, power)).map((s) => s.mul(at(s)));
  return far.modulus < Infinity &&
    Math.abs(near.re - far.re) <= LIMIT_AGREES.relative * Math.abs(far.re) + LIMIT_AGREES.absolute
    ? far.widen(near.sub(far))
    : Approx.unknown;
}
