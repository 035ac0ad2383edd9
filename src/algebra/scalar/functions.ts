// Formulas as exact numbers: square roots, exponentials and the imaginary unit.
import { invalid } from '../../errors.js';
import { argumentsOf, call, isCall, ONE, power, rebuild, squareRoot, type Expr } from '../expr/expr.js';
import { factorize } from './multivariate-factors.js';
import { MultiPoly, type Indeterminate } from './multivariate.js';
import { absolute, integerRoot, Rational } from '../rational.js';
import { polynomialToExpr, toExpr } from './to-expr.js';
import { conjugateIn, Scalar } from './scalar.js';

const UNIT: Indeterminate = { key: '~i', expr: call('i'), square: MultiPoly.constant(-1n) };

/** The imaginary unit. */
export const I = Scalar.fromIndeterminate(UNIT);

export const isComplex = (value: Scalar): boolean => !value.fraction && value.numerator.indexOf(UNIT) >= 0;

/** The complex conjugate, for a scalar whose other indeterminates are real. */
const conjugate = (value: Scalar): Scalar =>
  isComplex(value) ? Scalar.ratio(conjugateIn(value.numerator, UNIT), value.denominator) : value;

export const realPart = (value: Scalar): Scalar =>
  isComplex(value) ? value.add(conjugate(value)).div(Scalar.fromNumber(2)) : value;
export const imaginaryPart = (value: Scalar): Scalar => value.sub(realPart(value)).div(I);

/** [a, b] with n = a²b, where b has no small square factor. */
function extractSquare(n: bigint): [bigint, bigint] {
  let outside = 1n;
  for (let p = 2n; p < 1000n && p * p <= n; p += p === 2n ? 1n : 2n) {
    while (n % (p * p) === 0n) [outside, n] = [outside * p, n / (p * p)];
  }
  const root = integerRoot(n);
  return root * root === n ? [outside * root, 1n] : [outside, n];
}

function rootIndeterminate(radicand: MultiPoly): Scalar {
  if (radicand.isOne()) return Scalar.one;
  return Scalar.fromIndeterminate({
    key: `~sqrt(${radicand.key()})`,
    expr: squareRoot(polynomialToExpr(radicand)),
    square: radicand,
  });
}

/** One of the two square roots, with every square factor drawn out: for a pair ±√, where the sign does not matter. */
export function eitherSquareRoot(value: Scalar): Scalar {
  if (value.isZero()) return value;
  const whole = value.numerator.mul(value.denominator);
  const [number, rest] = extractSquare(absolute(whole.content()));
  let outside = MultiPoly.constant(number);
  let inside = MultiPoly.constant(whole.leading < 0n ? -rest : rest);
  for (const { base, power: count } of factorize(whole, false)) {
    for (let k = 1; k < count; k += 2) outside = outside.mul(base);
    if (count % 2 === 1) inside = inside.mul(base);
  }
  const negative = inside.terms.every(({ coefficient }) => coefficient < 0n);
  return Scalar.ratio(outside, value.denominator).mul(
    negative ? I.mul(rootIndeterminate(inside.scale(-1n))) : rootIndeterminate(inside),
  );
}

function principalSquareRoot(value: Scalar): Scalar | undefined {
  if (value.fraction) return eitherSquareRoot(value);
  if (!value.denominator.isConstant) return undefined;
  return rootIndeterminate(value.numerator.mul(value.denominator)).div(Scalar.ratio(value.denominator));
}

/** e^value, where whole multiples of logarithms come out as powers. */
export function exponential(value: Scalar): Scalar {
  if (value.isZero()) return Scalar.one;
  if (isComplex(value)) {
    const turn = imaginaryPart(value);
    const [angle, unit] = turn.numerator.leading < 0n ? [turn.neg(), I.neg()] : [turn, I];
    const [cos, sin] = (['cos', 'sin'] as const).map((name) => toScalar(call(name, toExpr(angle))));
    return exponential(realPart(value)).mul(cos.add(sin.mul(unit)));
  }
  const logarithm = value.indeterminates.find((indeterminate) => isCall(indeterminate.expr, 'log'));
  const count =
    logarithm &&
    value.numerator.degreeIn(logarithm) === 1 &&
    Scalar.ratio(value.numerator.derivative(logarithm), value.denominator);
  if (logarithm && count && count.fraction?.d === 1n) {
    const base = toScalar(argumentsOf(logarithm.expr)[0]);
    return base
      .pow(Number(count.fraction.n))
      .mul(exponential(value.sub(count.mul(Scalar.fromIndeterminate(logarithm)))));
  }
  return Scalar.fromIndeterminate({ key: `@exp(${value.key})`, expr: call('exp', toExpr(value)) });
}

const opaqueIds = new WeakMap<object, number>();
let opaqueCount = 0;

function identity(object: object): number {
  if (!opaqueIds.has(object)) opaqueIds.set(object, opaqueCount++);
  return opaqueIds.get(object) ?? 0;
}

function scalarPower(base: Scalar, exponent: Scalar): Scalar {
  const fraction = exponent.fraction;
  if (fraction?.d === 1n)
    return base.fraction ? Scalar.fromRational(base.fraction.pow(fraction.n)) : base.pow(Number(fraction.n));
  const root = fraction?.d === 2n ? principalSquareRoot(base) : undefined;
  if (root) return root.pow(Number(fraction?.n));
  const expr = power(toExpr(base), toExpr(exponent));
  return expr.kind === 'power'
    ? Scalar.fromIndeterminate({ key: `@(${base.key})^(${exponent.key})`, expr })
    : toScalar(expr);
}

/** A formula as an exact number. What is not rational in it becomes an indeterminate. */
export function toScalar(expr: Expr): Scalar {
  switch (expr.kind) {
    case 'number':
      return Scalar.fromRational(expr.value);
    case 'symbol':
      return Scalar.fromIndeterminate({ key: expr.name, expr });
    case 'constant':
      return Scalar.fromConstant(expr.constant);
    case 'sum':
      return expr.args.map(toScalar).reduce((a, b) => a.add(b));
    case 'product':
      return expr.args.map(toScalar).reduce((a, b) => a.mul(b));
    case 'power':
      return scalarPower(toScalar(expr.args[0]), toScalar(expr.args[1]));
    case 'abbreviation':
      return toScalar(expr.args[0]);
    case 'notation':
      throw invalid(`${expr.label.text} has no formula`);
    default:
      return functionValue(expr);
  }
}

function functionValue(expr: Expr & { kind: 'call' | 'curve' }): Scalar {
  const args = expr.args.map(toScalar);
  if (isCall(expr, 'i')) return I;
  if (isCall(expr, 'exp')) return exponential(args[0]);
  const half = isCall(expr, 'gamma') ? args[0].fraction : undefined;
  if (half && half.d <= 2n && half.sign > 0 && half.n < 500n * half.d) {
    // Γ(x) = (x − 1) Γ(x − 1), down to Γ(1) = 1 or Γ(1/2) = √π.
    let product = Rational.one;
    for (let n = half.n - half.d; n > 0n; n -= half.d) product = product.mul(Rational.of(n, half.d));
    return Scalar.fromRational(product).mul(half.d === 2n ? toScalar(squareRoot(call('pi'))) : Scalar.one);
  }
  if (isCall(expr, 'log') && args[0].equals(exponential(Scalar.one))) return toScalar(ONE);
  const simplified = rebuild(expr, args.map(toExpr));
  if (simplified.kind !== expr.kind) return toScalar(simplified);
  const name = expr.kind === 'call' ? expr.name : identity(expr.curve);
  return Scalar.fromIndeterminate({ key: `@${name}(${args.map(({ key }) => key).join(';')})`, expr: simplified });
}
