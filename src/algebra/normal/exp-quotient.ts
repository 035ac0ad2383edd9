// A formula as a reduced quotient of exponential polynomials.
import { cached } from '../../lazy.js';
import {
  argumentsOf,
  type Expr,
  isCall,
  looksNegative,
  mentions,
  negative,
  nodesOf,
  power,
  rebuild,
  ZERO,
} from '../expr/expr.js';
import { sizeOf } from '../expr/size.js';
import { writeOut } from '../print/statement.js';
import { I, toScalar } from '../scalar/functions.js';
import type { Power } from '../scalar/multivariate-gcd.js';
import { Scalar, total } from '../scalar/scalar.js';
import { dependsOn, sealed } from '../scalar/substitute.js';
import { type ExpRing, type ExpSum, type ExpTerm, timesTerm, UNIT_TERM } from './exp-sum.js';

/** unit × Π base^power, where each base has two terms or more and no base divides one on the other side. */
export interface ExpQuotient {
  readonly unit: ExpTerm;
  readonly factors: readonly Power<ExpSum>[];
}

export interface Reading {
  readonly variables: readonly string[];
  /** Whether the names of coefficients give way to their definitions. */
  readonly expands?: boolean;
  /** Writes a coefficient in free variables, so that equal ones look the same. */
  readonly coordinates?: (value: Scalar) => Scalar;
  /** Writes what is not looked into, such as the argument of a logarithm. */
  readonly inner?: (expr: Expr) => Expr;
}

/** Two sums are multiplied out for an addition only if that gives at most so many terms, or if one is a binomial. */
const MOST_PRODUCTS = 36;

const single = (term: Partial<ExpTerm>): ExpQuotient => ({ unit: { ...UNIT_TERM, ...term }, factors: [] });
const ofSum = (terms: ExpSum): ExpQuotient =>
  terms.length > 1
    ? { unit: UNIT_TERM, factors: [{ base: terms, power: 1 }] }
    : single(terms[0] ?? { coefficient: Scalar.zero });
const raised = ({ unit, factors }: ExpQuotient, count: number): ExpQuotient => ({
  unit: timesTerm(UNIT_TERM, unit, count),
  factors: factors.map(({ base, power }) => ({ base, power: power * count })),
});

export class QuotientReader {
  private readonly known = new Map<Expr, ExpQuotient>();

  constructor(
    readonly ring: ExpRing,
    private readonly reading: Reading,
  ) {}

  multiply(parts: readonly ExpQuotient[]): ExpQuotient {
    let unit = parts.reduce((all, part) => timesTerm(all, part.unit), UNIT_TERM);
    if (unit.coefficient.isZero()) return single({ coefficient: Scalar.zero });
    const factors: Power<ExpSum>[] = [];
    const waiting = parts.flatMap((part) => part.factors).sort((a, b) => a.base.length - b.base.length);
    for (const { base, power } of waiting) {
      let rest = base;
      factors.forEach((other, k) => {
        for (
          let quotient;
          rest.length >= other.base.length && (quotient = this.ring.divide(rest, other.base));
          rest = quotient
        )
          factors[k] = { base: other.base, power: factors[k].power + power };
      });
      if (rest.length > 1) factors.push({ base: rest, power });
      else unit = timesTerm(unit, rest[0], power);
    }
    return { unit, factors: factors.filter(({ power }) => power !== 0) };
  }

  /** The numerator multiplied out; undefined if that takes more than `most` products. */
  expanded({ unit, factors }: ExpQuotient, most = Infinity): ExpSum | undefined {
    let terms: ExpSum = unit.coefficient.isZero() ? [] : [unit];
    for (const { base, power } of factors) {
      for (let k = 0; k < power; k++) {
        if (Math.min(terms.length, base.length) > 2 && terms.length * base.length > most) return undefined;
        terms = this.ring.multiply(terms, base);
      }
    }
    return terms;
  }

  /** Over the least common denominator, with common factors kept outside. Undefined if that is too long. */
  add(all: readonly ExpQuotient[], most = MOST_PRODUCTS): ExpQuotient | undefined {
    const parts = all.filter(({ unit }) => !unit.coefficient.isZero());
    if (parts.length <= 1) return parts[0] ?? all[0];
    let common: ExpQuotient = { unit: UNIT_TERM, factors: parts[0].factors };
    for (const part of parts.slice(1)) {
      const lacking = this.multiply([part, raised(common, -1)]).factors.filter(({ power }) => power < 0);
      common = { unit: UNIT_TERM, factors: this.multiply([common, { unit: UNIT_TERM, factors: lacking }]).factors };
    }
    const rests = parts.map((part) => this.multiply([part, raised(common, -1)]));
    const sums = rests.map((rest) =>
      rest.factors.some(({ power }) => power < 0) ? undefined : this.expanded(rest, most),
    );
    return sums.every((terms) => terms !== undefined)
      ? this.multiply([common, ofSum(this.ring.collect(sums.flat()))])
      : undefined;
  }

  private leaf(value: Scalar): ExpQuotient {
    const { variables, coordinates } = this.reading;
    return single(dependsOn(value, ...variables) ? { shape: value } : { coefficient: coordinates?.(value) ?? value });
  }

  /** The same node over its arguments as `inner` writes them. */
  private opaque(expr: Expr): ExpQuotient {
    const written = rebuild(
      expr,
      argumentsOf(expr).map((arg) => this.reading.inner?.(arg) ?? arg),
    );
    return written.kind === expr.kind ? this.leaf(sealed(written)) : this.read(written);
  }

  /** An exponent, in the symbols as they stand. */
  private exponentOf(expr: Expr): Scalar {
    const exact = (part: Expr): Scalar => {
      if (isRationalIn(part)) return toScalar(part);
      if (part.kind === 'sum') return total(part.args.map(exact));
      if (part.kind === 'product') return part.args.map(exact).reduce((a, b) => a.mul(b));
      const written = this.reading.inner?.(part) ?? part;
      return looksNegative(written) ? sealed(negative(written)).neg() : sealed(written);
    };
    return [...nodesOf(expr)].some((node) => isCall(node, 'exp'))
      ? sealed(this.reading.inner?.(expr) ?? expr)
      : exact(expr);
  }

  read(expr: Expr): ExpQuotient {
    return cached(this.known, expr, () => this.convert(expr));
  }

  private convert(expr: Expr): ExpQuotient {
    const { expands, variables } = this.reading;
    const isExpanded = (node: Expr): boolean =>
      expands === true &&
      node.kind === 'constant' &&
      node.constant.spec.isCoefficient === true &&
      node.constant.definition !== undefined;
    if (expr.kind === 'constant' && isExpanded(expr)) return this.read(writeOut(expr.constant.definition ?? ZERO));
    const isPlain = isRationalIn(expr) && ![...nodesOf(expr)].some(isExpanded);
    if (expr.kind === 'symbol' || (isPlain && !mentions(expr, ...variables) && sizeOf(expr) < LONGEST_MULTIPLIED))
      return this.leaf(toScalar(expr));
    const [first, second] = argumentsOf(expr);
    if (expr.kind === 'number') return this.leaf(toScalar(expr));
    if (expr.kind === 'abbreviation') return this.read(first);
    if (expr.kind === 'product') return this.multiply(expr.args.map((arg) => this.read(arg)));
    if (expr.kind === 'sum') return this.add(expr.args.map((arg) => this.read(arg))) ?? this.opaque(expr);
    if (expr.kind === 'power' && second.kind === 'number' && second.value.d === 1n)
      return raised(this.read(first), Number(second.value.n));
    // A root and its reciprocal must be one unknown, or they would not cancel.
    if (expr.kind === 'power' && second.kind === 'number' && looksNegative(second))
      return raised(this.read(power(first, negative(second))), -1);
    if (isCall(expr, 'exp')) return single({ exponent: this.exponentOf(first) });
    if ((isCall(expr, 'cos') || isCall(expr, 'sin')) && isRationalIn(first)) {
      const half = Scalar.one.div(Scalar.fromNumber(2));
      const wave = [I, I.neg()].map((unit) => ({
        ...UNIT_TERM,
        coefficient: isCall(expr, 'cos') ? half : half.div(unit),
        exponent: unit.mul(toScalar(first)),
      }));
      return ofSum(this.ring.collect(wave));
    }
    return this.opaque(expr);
  }
}

/** A longer formula without variables is read term by term, so that its fractions need not be brought together. */
const LONGEST_MULTIPLIED = 60;

/** Whether it is made of numbers, names and square roots of numbers by the four operations. */
function isRationalIn(expr: Expr): boolean {
  if (expr.kind === 'sum' || expr.kind === 'product') return expr.args.every(isRationalIn);
  if (expr.kind !== 'power') return !('args' in expr) || isCall(expr, 'i');
  const [base, exponent] = expr.args;
  return (
    exponent.kind === 'number' &&
    (exponent.value.d === 1n ? isRationalIn(base) : exponent.value.d === 2n && base.kind === 'number')
  );
}
