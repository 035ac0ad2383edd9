// Formulas and exact numbers as discs, at rising precision.
import { inaccurate, invalid } from '../../errors.js';
import { cached } from '../../lazy.js';
import { Approx, type Arithmetic, correctBits, type DiscOperations, doubles } from '../../numeric/disc.js';
import { integerPower } from '../../numeric/field.js';
import { besselI, besselK, errorFunction, upperGamma } from '../../numeric/functions/confluent.js';
import {
  complexPower,
  cosine,
  expMinusOne,
  isReal,
  logOfOnePlus,
  pi,
  signOfReal,
  sine,
  squareRootOf,
} from '../../numeric/functions/disc-functions.js';
import { gammaFunction } from '../../numeric/functions/gamma.js';
import { longArithmetic, type LongDisc } from '../../numeric/long-disc.js';
import { CANCELLATION } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import {
  argumentsOf,
  type Bindings,
  compare,
  Constant,
  type ConstantSpec,
  type DerivedFunction,
  type Expr,
  type FunctionName,
  isComparison,
  isIndicator,
  NO_BINDINGS,
  nodesOf,
} from '../expr/expr.js';
import { withGammaQuotient } from '../expr/gamma-functions.js';
import type { MultiPoly } from '../scalar/multivariate.js';
import type { Domain, Scalar } from '../scalar/scalar.js';

/** A derived function with its values. Formulas hold it under a type that does not know the evaluator. */
export interface EvaluableFunction extends DerivedFunction {
  value<T extends DiscOperations<T>>(evaluator: Evaluator<T>, point: readonly T[]): T;
}

/** The same for a named constant. */
export interface EvaluableSpec extends ConstantSpec {
  readonly value?: <T extends DiscOperations<T>>(evaluator: Evaluator<T>) => T;
}

/** A constant with a value of its own. */
export const evaluableConstant = (spec: EvaluableSpec): Constant => new Constant(spec);

export const withoutValue = (names: Iterable<string>): Error => {
  const list = [...names];
  return invalid(
    `${list.join(', ')} ${list.length > 1 ? 'have' : 'has'} no value; give one with where, as in ${list[0]} = 1`,
  );
};

const ORDERED = new Set<FunctionName>(['<', '<=', '>', '>=', 'min', 'max']);

/** Turns exact numbers and formulas into discs of one precision, and remembers what does not vary. */
export class Evaluator<T extends DiscOperations<T>> implements Domain<T> {
  readonly zero: T;
  readonly one: T;
  private readonly memory = new Map<unknown, unknown>();

  constructor(
    readonly arithmetic: Arithmetic<T>,
    readonly bindings: Bindings = NO_BINDINGS,
  ) {
    ({ zero: this.zero, one: this.one } = arithmetic);
  }

  integer(n: number): T {
    return this.arithmetic.integer(n);
  }

  cancels(difference: T): boolean {
    return correctBits(difference) < this.arithmetic.bits - 6;
  }

  /** The result of `compute`, found once for each `owner` at this precision. */
  once<V>(owner: unknown, compute: () => V): V {
    return cached(this.memory, owner, compute) as V;
  }

  of(value: Scalar): T {
    return this.once(value, () =>
      value.fraction
        ? this.arithmetic.ratio(value.fraction.n, value.fraction.d)
        : value.denominator.isOne()
          ? this.polynomial(value.numerator)
          : this.polynomial(value.numerator).div(this.polynomial(value.denominator)),
    );
  }

  private polynomial({ indeterminates, terms }: MultiPoly): T {
    const values = indeterminates.map(({ expr }) => this.evaluate(expr));
    const powers = values.map((): T[] => []);
    let total = this.zero;
    for (const term of terms) {
      const sign = term.coefficient === -1n;
      let value = sign || term.coefficient === 1n ? this.one : this.arithmetic.ratio(term.coefficient, 1n);
      term.powers.forEach((p, k) => {
        if (p > 0) value = value.mul((powers[k][p] ??= integerPower(this, values[k], p)));
      });
      total = sign ? total.sub(value) : total.add(value);
    }
    return total;
  }

  evaluate(expr: Expr): T {
    return expr.kind === 'constant' ? this.constant(expr.constant) : this.once(expr, () => this.compile(expr, [])([]));
  }

  private constant(constant: Constant): T {
    return this.once(constant, () => {
      const { value } = constant.spec as EvaluableSpec;
      if (value) return value(this);
      if (!constant.definition) throw withoutValue([constant.spec.stem]);
      return this.evaluate(constant.definition);
    });
  }

  /** The formula as a function of `variables`. Its constant parts are evaluated once, when first needed. */
  compile(root: Expr, variables: readonly string[]): (point: readonly T[]) => T {
    let varying: Map<Expr, boolean> | undefined;
    const varies = (expr: Expr): boolean =>
      variables.length > 0 &&
      cached((varying ??= new Map<Expr, boolean>()), expr, () =>
        expr.kind === 'symbol' ? variables.includes(expr.name) : argumentsOf(expr).some(varies),
      );
    const visit = (expr: Expr): ((point: readonly T[]) => T) => {
      if (expr !== root && !varies(expr)) {
        let value: T | undefined;
        return () => (value ??= this.evaluate(expr));
      }
      if (expr.kind === 'symbol' && varies(expr)) {
        const k = variables.indexOf(expr.name);
        return (point) => point[k];
      }
      const paired = expr.kind === 'product' && withGammaQuotient(expr.args, varies);
      return paired ? visit(paired) : this.operation(expr, argumentsOf(expr).map(visit));
    };
    return visit(root);
  }

  private operation(expr: Expr, args: ((point: readonly T[]) => T)[]): (point: readonly T[]) => T {
    const [first, second] = args;
    switch (expr.kind) {
      case 'number':
        return () => this.arithmetic.ratio(expr.value.n, expr.value.d);
      case 'symbol':
        return () => {
          const value = this.bindings.get(expr.name);
          if (!value) throw withoutValue([expr.name]);
          return this.evaluate(value);
        };
      case 'constant':
        return () => this.constant(expr.constant);
      case 'sum':
        return (point) => {
          let total = first(point);
          for (let k = 1; k < args.length; k++) total = total.add(args[k](point));
          return total;
        };
      case 'product': {
        // A comparison that is zero switches off the other factors, which may be undefined there.
        const gates = args.filter((_, k) => isIndicator(expr.args[k]));
        return (point) => {
          if (gates.length > 0 && gates.some((gate) => gate(point).isZero())) return this.zero;
          let total = first(point);
          for (let k = 1; k < args.length; k++) total = total.mul(args[k](point));
          return total;
        };
      }
      case 'power': {
        const exponent = expr.args[1];
        const whole = exponent.kind === 'number' && exponent.value.d === 1n ? Number(exponent.value.n) : NaN;
        if (Number.isSafeInteger(whole)) return (point) => integerPower(this, first(point), whole);
        if (exponent.kind === 'number' && exponent.value.n === 1n && exponent.value.d === 2n)
          return (point) => squareRootOf(this.arithmetic, first(point));
        return (point) => complexPower(this.arithmetic, first(point), second(point));
      }
      case 'call': {
        const { name } = expr;
        if (name === 'if') return (point) => (first(point).isZero() ? args[2] : second)(point);
        // Transforms are sampled by the thousand, and are made of these two.
        if (name === 'exp') return (point) => first(point).exp();
        if (name === 'log1p') return (point) => logOfOnePlus(this.arithmetic, first(point));
        return (point) => this.call(name, first?.(point), second?.(point));
      }
      case 'curve':
        return (point) =>
          (expr.curve as EvaluableFunction).value(
            this,
            args.map((arg) => arg(point)),
          );
      case 'abbreviation':
        return first;
      case 'notation':
        throw invalid(`${expr.label.text} has no formula`);
    }
  }

  /** Two sides of a comparison that agree within their rounding count as equal. */
  private call(name: Exclude<FunctionName, 'if' | 'exp' | 'log1p'>, a: T, b: T): T {
    const { arithmetic } = this;
    if (ORDERED.has(name) && !(isReal(a) && isReal(b)) && signOfReal(a.sub(b).imaginary()) !== 0)
      throw invalid('a number that is not real has no order, so it cannot be compared or be a surplus');
    if (isComparison(name)) return compare(name, signOfReal(a.sub(b))) ? this.one : this.zero;
    switch (name) {
      case 'log':
        return a.log();
      case 'expm1':
        return expMinusOne(arithmetic, a);
      case 'sin':
        return sine(arithmetic, a);
      case 'cos':
        return cosine(arithmetic, a);
      case 'atan': {
        const turned = a.mul(arithmetic.i);
        if (isReal(a)) return logOfOnePlus(arithmetic, turned).imaginary();
        return logOfOnePlus(arithmetic, turned)
          .sub(logOfOnePlus(arithmetic, turned.neg()))
          .div(arithmetic.i.add(arithmetic.i));
      }
      case 'gamma':
        return gammaFunction(arithmetic, a);
      case 'erf':
      case 'erfc':
        return errorFunction(arithmetic, a, name === 'erfc');
      case 'upperGamma':
        return upperGamma(arithmetic, a, b);
      case 'logUpperGamma':
        return upperGamma(arithmetic, a, b).log();
      case 'besselI':
        return besselI(arithmetic, a, b);
      case 'scaledBesselI':
        return besselI(arithmetic, a, b).mul(b.neg().exp());
      case 'besselK':
        return besselK(arithmetic, a, b);
      case 'abs':
        return isReal(a) ? (signOfReal(a) < 0 ? a.neg() : a) : a.log().real().exp();
      case 'floor': {
        const nearest = arithmetic.fromApprox(Approx.of(Math.round(a.toDoubles().re)));
        return signOfReal(a.sub(nearest)) < 0 ? nearest.sub(this.one) : nearest;
      }
      case 'min':
      case 'max': {
        const sign = signOfReal(a.sub(b));
        return sign === 0 ? a.widen(a.sub(b)) : sign < 0 === (name === 'min') ? a : b;
      }
      case 'pi':
        return pi(arithmetic);
      case 'i':
        return arithmetic.i;
      case 're':
        return a.real();
      default:
        return a.imaginary();
    }
  }
}

/** A computation that can run at any precision. */
export type Computation = <T extends DiscOperations<T>>(evaluator: Evaluator<T>) => T;

const MOST_BITS = 8192;

/** Evaluators of rising precision for one set of bindings. */
export class Precisions {
  readonly double: Evaluator<Approx>;
  private readonly longer = new Map<number, Evaluator<LongDisc>>();

  constructor(readonly bindings: Bindings = NO_BINDINGS) {
    this.double = new Evaluator(doubles, bindings);
  }

  long(bits: number): Evaluator<LongDisc> {
    return cached(this.longer, bits, () => new Evaluator(longArithmetic(bits), this.bindings));
  }

  /**
   * Doubles the precision until `wanted` bits are right. It also stops when the disc holds zero and is narrower than
   * any double, and when more precision no longer helps, as with an integral that is known in doubles only.
   */
  refine(compute: Computation, wanted: number): LongDisc {
    let previous = Infinity;
    for (let bits = 128 * 2 ** Math.max(0, Math.ceil(Math.log2((wanted + 40) / 128))); ; bits *= 2) {
      tick();
      const value = compute(this.long(bits));
      const radius = value.logRadius();
      const vanishes = correctBits(value) <= 0 && radius < -1075;
      const stalled = radius === Infinity ? bits >= 2048 : radius > previous - 8;
      if (correctBits(value) >= wanted || vanishes || stalled || bits >= MOST_BITS) return value;
      previous = radius;
    }
  }

  /** The value with at least `wanted` correct bits where that is possible: in doubles if they suffice. */
  approx(compute: Computation, wanted = 50): Approx {
    const quick = compute(this.double);
    return correctBits(quick) >= wanted ? quick : this.refine(compute, wanted).toDoubles();
  }
}

/** The value of an exact number that holds no symbol. */
export function approxOf(value: Scalar, bits?: number): Approx {
  if (value.fraction) return doubles.ratio(value.fraction.n, value.fraction.d);
  const disc = new Precisions().approx((evaluator) => evaluator.of(value), bits);
  if (!disc.known) throw inaccurate('a constant is undefined, or cannot be computed');
  return disc;
}

export const numberOf = (value: Scalar): number => approxOf(value).re;

/**
 * The sign of the real part. With symbols it is known only where all terms have one sign, the symbols being positive.
 */
export function signOf(value: Scalar): number | undefined {
  if (value.fraction) return value.fraction.sign;
  if (value.symbolFree) return signOfReal(new Precisions().approx((evaluator) => evaluator.of(value).real(), 2));
  const signs = [value.numerator, value.denominator].map(({ terms }) =>
    terms.every(({ coefficient }) => coefficient > 0n)
      ? 1
      : terms.every(({ coefficient }) => coefficient < 0n)
        ? -1
        : NaN,
  );
  const positive = value.indeterminates.every(
    ({ expr, square }) =>
      expr.kind === 'symbol' ||
      (expr.kind === 'constant' && expr.constant.spec.positive) ||
      (expr.kind === 'call' && ['exp', 'pi', 'gamma'].includes(expr.name)) ||
      square?.terms.every(({ coefficient }) => coefficient > 0n),
  );
  return positive && !Number.isNaN(signs[0] * signs[1]) ? signs[0] * signs[1] : undefined;
}

/** The default tolerance of the least accurate part. */
export const toleranceOf = (formula: Expr): number =>
  Math.max(CANCELLATION, ...[...nodesOf(formula)].map((node) => (node.kind === 'curve' && node.curve.tolerance) || 0));

export const isRefinable = (formula: Expr): boolean =>
  [...nodesOf(formula)].every((node) => node.kind !== 'curve' || node.curve.exact);

export const hasClosedForm = (formula: Expr): boolean =>
  [...nodesOf(formula)].every((node) => node.kind !== 'curve' || node.curve.written);
