// Polynomials in one variable over exact numbers.
import { beyondLimit } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { horner, integerPower } from '../../numeric/field.js';
import { power, product, sum, symbol, type Expr } from '../expr/expr.js';
import { factorize } from '../scalar/multivariate-factors.js';
import { gcd, type Power } from '../scalar/multivariate-gcd.js';
import { MultiPoly, type Indeterminate } from '../scalar/multivariate.js';
import { toExpr } from '../scalar/to-expr.js';
import { Scalar, scalars } from '../scalar/scalar.js';

/** The indeterminate, while a polynomial is a multinomial. Its key sorts before every other. */
const MAIN: Indeterminate = { key: ' ', expr: symbol('s') };

/** A polynomial in one variable over exact numbers, lowest power first. */
export class Poly {
  static readonly zero = new Poly([]);
  static readonly one = new Poly([Scalar.one]);
  static readonly variable = new Poly([Scalar.zero, Scalar.one]);
  readonly coefficients: readonly Scalar[];

  constructor(coefficients: readonly Scalar[]) {
    let length = coefficients.length;
    while (length > 0 && coefficients[length - 1].isZero()) length--;
    this.coefficients = coefficients.slice(0, length);
  }

  /** s − root. */
  static linear(root: Scalar): Poly {
    return new Poly([root.neg(), Scalar.one]);
  }

  /** −1 for the zero polynomial. */
  get degree(): number {
    return this.coefficients.length - 1;
  }

  get leading(): Scalar {
    return this.coefficient(this.degree);
  }

  get symbolFree(): boolean {
    return this.coefficients.every((coefficient) => coefficient.symbolFree);
  }

  coefficient(k: number): Scalar {
    return this.coefficients[k] ?? Scalar.zero;
  }

  isZero(): boolean {
    return this.degree < 0;
  }

  add(other: Poly): Poly {
    const length = Math.max(this.degree, other.degree) + 1;
    return new Poly(Array.from({ length }, (_, k) => this.coefficient(k).add(other.coefficient(k))));
  }

  neg(): Poly {
    return new Poly(this.coefficients.map((coefficient) => coefficient.neg()));
  }

  sub(other: Poly): Poly {
    return this.add(other.neg());
  }

  scale(factor: Scalar): Poly {
    return new Poly(this.coefficients.map((coefficient) => coefficient.mul(factor)));
  }

  mul(other: Poly): Poly {
    if (this.degree + other.degree > LIMITS.exponent)
      throw beyondLimit(`a polynomial is too long: the limit is degree ${LIMITS.exponent}`);
    const result = new Array<Scalar>(Math.max(0, this.degree + other.degree + 1)).fill(Scalar.zero);
    this.coefficients.forEach((a, i) =>
      other.coefficients.forEach((b, j) => (result[i + j] = result[i + j].add(a.mul(b)))),
    );
    return new Poly(result);
  }

  /** The quotient, without the remainder. */
  div(divisor: Poly): Poly {
    return this.divide(divisor).quotient;
  }

  pow(exponent: number): Poly {
    if (this.degree <= 0) return new Poly([this.coefficient(0).pow(exponent)]);
    return integerPower<Poly>(
      { zero: Poly.zero, one: Poly.one, integer: (n) => new Poly([Scalar.fromNumber(n)]) },
      this,
      exponent,
    );
  }

  divide(divisor: Poly): { quotient: Poly; remainder: Poly } {
    const rest = [...this.coefficients];
    const quotient: Scalar[] = [];
    for (let k = this.degree - divisor.degree; k >= 0; k--) {
      const factor = (quotient[k] = (rest.pop() ?? Scalar.zero).div(divisor.leading));
      for (let j = 0; j < divisor.degree; j++) rest[k + j] = rest[k + j].sub(factor.mul(divisor.coefficients[j]));
    }
    return { quotient: new Poly(quotient), remainder: new Poly(rest) };
  }

  derivative(): Poly {
    return new Poly(this.coefficients.slice(1).map((coefficient, k) => coefficient.mul(Scalar.fromNumber(k + 1))));
  }

  at(point: Scalar): Scalar {
    return horner(scalars, this.coefficients, point);
  }

  /** The polynomial of `inner`. */
  compose(inner: Poly): Poly {
    return this.coefficients.reduceRight(
      (total, coefficient) => total.mul(inner).add(new Poly([coefficient])),
      Poly.zero,
    );
  }

  monic(): Poly {
    return this.isZero() || this.leading.equals(Scalar.one) ? this : this.scale(Scalar.one.div(this.leading));
  }

  private get hasSurds(): boolean {
    return this.coefficients.some((coefficient) =>
      coefficient.indeterminates.some((indeterminate) => indeterminate.square),
    );
  }

  /** A multiple without denominators. */
  private cleared(): MultiPoly {
    const common = this.coefficients.reduce(
      (multiple, { denominator }) => multiple.mul(denominator.without(gcd(multiple, denominator))),
      MultiPoly.one,
    );
    const parts = this.coefficients.map(({ numerator, denominator }, k) =>
      numerator.mul(common.without(denominator)).mul(MultiPoly.indeterminate(MAIN, k)),
    );
    return MultiPoly.sum(parts);
  }

  private static fromMultiPoly(polynomial: MultiPoly): Poly {
    return new Poly(polynomial.coefficientsIn(MAIN).map((coefficient) => Scalar.ratio(coefficient)));
  }

  /** The multiple whose coefficients have no denominator and no common factor. */
  primitive(): Poly {
    const cleared = this.cleared();
    const content = cleared.coefficientsIn(MAIN).reduce(gcd);
    return this.isZero() ? this : Poly.fromMultiPoly(cleared.without(content).primitive());
  }

  /** The monic greatest common divisor. */
  gcd(other: Poly): Poly {
    if (this.degree === 0 || other.degree === 0) return Poly.one;
    if (!this.hasSurds && !other.hasSurds) return Poly.fromMultiPoly(gcd(this.cleared(), other.cleared())).monic();
    return other.isZero() ? this.monic() : other.gcd(this.divide(other).remainder.monic());
  }

  /** Yun's algorithm: monic factors without repeated roots, each with its own multiplicity. */
  squareFreeFactors(): Power<Poly>[] {
    const factors: Power<Poly>[] = [];
    let [rest, slope]: Poly[] = [this, this.derivative()];
    for (let multiplicity = 0; rest.degree > 0; multiplicity++) {
      const base = rest.gcd(slope);
      if (multiplicity > 0 && base.degree > 0) factors.push({ base, power: multiplicity });
      if (base.degree > 0) [rest, slope] = [rest.div(base), slope.div(base)];
      slope = slope.sub(rest.derivative());
    }
    return factors;
  }

  /** Factors that symbols reveal: those that lack a symbol, and the halves of quadratics. */
  symbolicFactors(): Poly[] {
    if (this.degree <= 1 || this.hasSurds) return [this];
    return factorize(this.cleared())
      .map(({ base }) => Poly.fromMultiPoly(base))
      .filter(({ degree }) => degree > 0);
  }

  /** In falling powers of `variable`. */
  toExpr(variable: Expr): Expr {
    return sum(
      ...this.coefficients.map((coefficient, k) => product(toExpr(coefficient), power(variable, k))).reverse(),
    );
  }
}
