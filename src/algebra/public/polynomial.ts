// The public class of a polynomial.
import { Complex } from 'complex.js';
import { invalid, quoted, unsupported } from '../../errors.js';
import { checkWhole, LIMITS } from '../../limits.js';
import { correctBits } from '../../numeric/disc.js';
import { toDecimal } from '../../numeric/long-disc.js';
import { budgeted } from '../budget.js';
import { Precisions, withoutValue } from '../evaluate/evaluator.js';
import { symbol } from '../expr/expr.js';
import { factorsOfPolynomial } from '../polynomial/factorize.js';
import { PolyRatio } from '../polynomial/poly-ratio.js';
import { Poly } from '../polynomial/poly.js';
import { fromRightToLeft, nameRoot, rootsOf } from '../polynomial/roots.js';
import { ConstantNames } from '../print/constant-names.js';
import { selfContained } from '../print/to-mathjs.js';
import { type Parameter, readFormula } from '../read/read-formula.js';
import { isComplex, toScalar } from '../scalar/functions.js';
import type { Power } from '../scalar/multivariate-gcd.js';
import type { Scalar } from '../scalar/scalar.js';
import { toExpr } from '../scalar/to-expr.js';
import { Formula, type Operand, operandIn, variableOf } from './formula.js';
import { reducerFor } from '../polynomial/root-reduction.js';

/** A typed coefficient or point, which may hold symbols but not the variable. */
export const exactValue = (value: Parameter): Scalar => toScalar(readFormula(value));

/** An exact number as text that mathjs reads. */
export const exactText = (value: Scalar): string => new Formula(toExpr(value), '').toString();

export function readRatio(operand: Operand, variable: string): PolyRatio {
  const ratio = budgeted(() => PolyRatio.fromExpr(operandIn(operand, variable), variable));
  if (!ratio) throw invalid(`${quoted(String(operand))} is not a rational function of ${variable}`);
  return ratio;
}

function readPolynomial(operand: Operand, variable: string): Poly {
  const { numerator, denominator } = readRatio(operand, variable);
  if (denominator.degree > 0) throw invalid(`${quoted(String(operand))} is not a polynomial in ${variable}`);
  return numerator;
}

/**
 * A root, to full double precision.
 *
 * @example
 * const [root]: PolynomialRoot[] = Polynomial.parse('s^2 - 2').roots({ digits: 40 });
 */
export interface PolynomialRoot {
  readonly value: Complex;
  readonly multiplicity: number;
  /** The root itself, of any degree, as an operand. Results that hold it are reduced by its polynomial. */
  readonly exact: Formula;
  /** The exact root, if it is rational or a surd. */
  readonly text?: string;
  /** Both parts to the `digits` that were asked for. */
  readonly decimal?: { readonly re: string; readonly im: string };
}

/**
 * An exact polynomial whose coefficients are rationals or hold symbols.
 *
 * @example
 * Polynomial.parse('a s^2 - a b^2').gcd(Polynomial.parse('c s + c b')).toString(); // 's + b'
 */
export class Polynomial extends Formula {
  /** @internal */
  readonly poly: Poly;

  /** @internal */
  constructor(unreduced: Poly, variable: string) {
    const poly = new Poly(unreduced.coefficients.map(reducerFor(...unreduced.coefficients)));
    super(poly.toExpr(symbol(variable)), variable);
    this.poly = poly;
  }

  static parse(text: Parameter, variable = 's'): Polynomial {
    return new Polynomial(readPolynomial(text, variable), variable);
  }

  static from(operand: Operand): Polynomial {
    const variable = variableOf(operand, 's');
    return new Polynomial(readPolynomial(operand, variable), variable);
  }

  private read(other: Operand): Poly {
    return other instanceof Polynomial ? other.poly : readPolynomial(other, this.variable);
  }

  override where(values: Readonly<Record<string, Parameter>>): Polynomial {
    return Polynomial.from(super.where(values));
  }

  override compose(inner: Operand): Polynomial {
    return this.like(() => this.poly.compose(this.read(inner)));
  }

  override shift(distance: Operand): Polynomial {
    return Polynomial.from(super.shift(distance));
  }

  private like(make: () => Poly): Polynomial {
    return budgeted(() => new Polynomial(make(), this.variable));
  }

  /** −1 for the zero polynomial. */
  get degree(): number {
    return this.poly.degree;
  }

  /** As exact text, lowest power first. */
  get coefficients(): string[] {
    return this.poly.coefficients.map(exactText);
  }

  add(other: Polynomial | Operand): Polynomial {
    return this.like(() => this.poly.add(this.read(other)));
  }

  sub(other: Polynomial | Operand): Polynomial {
    return this.like(() => this.poly.sub(this.read(other)));
  }

  mul(other: Polynomial | Operand): Polynomial {
    return this.like(() => this.poly.mul(this.read(other)));
  }

  divide(divisor: Polynomial | Operand): { quotient: Polynomial; remainder: Polynomial } {
    const below = this.read(divisor);
    if (below.isZero()) throw invalid('division by zero');
    const { quotient, remainder } = budgeted(() => this.poly.divide(below));
    return { quotient: this.like(() => quotient), remainder: this.like(() => remainder) };
  }

  equals(other: Polynomial | Operand): boolean {
    return this.sub(other).poly.isZero();
  }

  override derivative(): Polynomial {
    return this.like(() => this.poly.derivative());
  }

  /** The monic greatest common divisor. */
  gcd(other: Polynomial | Operand): Polynomial {
    return this.like(() => this.poly.gcd(this.read(other)));
  }

  /** Monic factors without repeated roots, one for each multiplicity. */
  squareFreeFactors(): { factor: Polynomial; multiplicity: number }[] {
    return this.listed(() => this.poly.squareFreeFactors());
  }

  /** The monic linear and quadratic factors, and whatever remains. */
  factors(): { factor: Polynomial; multiplicity: number }[] {
    return this.listed(() => factorsOfPolynomial(this.poly));
  }

  private listed(factors: () => Power<Poly>[]): { factor: Polynomial; multiplicity: number }[] {
    return budgeted(factors).map(({ base, power }) => ({ factor: this.like(() => base), multiplicity: power }));
  }

  /** All distinct roots, from right to left. With symbols they have no `value`, and a `text` only if they have a formula. */
  roots({ digits }: { digits?: number } = {}): PolynomialRoot[] {
    checkWhole('digits', digits, 1, LIMITS.digits);
    if (this.poly.isZero() || this.poly.coefficients.some(isComplex))
      throw unsupported('roots are found for real polynomials other than zero');
    const [precisions, group] = [new Precisions(), {}];
    const refuse = (): never => {
      throw withoutValue(this.symbols);
    };
    return budgeted(() => fromRightToLeft(rootsOf(this.poly))).map((root, k) => {
      const { explicit, formula, multiplicity } = root;
      const exact = explicit ?? nameRoot(root, { stem: 'r', index: k + 1, group }, 1);
      const text =
        explicit &&
        (formula && !this.poly.symbolFree
          ? new ConstantNames([]).text(selfContained(formula(1)))
          : exactText(explicit));
      const described = this.poly.symbolFree
        ? { ...inNumbers(exact, precisions, digits), multiplicity, ...(text && { text }) }
        : Object.defineProperty({ text, multiplicity }, 'value', { get: refuse });
      // It stays out of JSON, which has no form for it.
      return Object.defineProperty(described, 'exact', {
        value: new Formula(toExpr(exact), this.variable),
      }) as PolynomialRoot;
    });
  }
}

function inNumbers(root: Scalar, precisions: Precisions, digits?: number): Pick<PolynomialRoot, 'value' | 'decimal'> {
  const value = precisions.refine((evaluator) => evaluator.of(root), Math.max(64, (digits ?? 0) * Math.log2(10) + 16));
  const [re, im] = [value.real(), value.imaginary()].map((part) =>
    correctBits(part) > 0 ? part : precisions.long(128).zero,
  );
  return {
    value: new Complex(re.toDoubles().re, im.toDoubles().re),
    ...(digits && { decimal: { re: toDecimal(re, digits), im: toDecimal(im, digits) } }),
  };
}
