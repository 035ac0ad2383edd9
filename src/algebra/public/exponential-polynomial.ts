// The public class of an exponential polynomial.
import { invalid, quoted } from '../../errors.js';
import { budgeted } from '../budget.js';
import { approxOf } from '../evaluate/evaluator.js';
import { call, exp, type Expr, product, rewrite, sum, symbol } from '../expr/expr.js';
import { ExpPoly } from '../fractions/exp-poly.js';
import type { Pole } from '../fractions/pole-sum.js';
import { polynomialIn, timesRate, writePoles } from '../fractions/write-poles.js';
import { normalForm } from '../normal/normal-form.js';
import { Samples } from '../normal/samples.js';
import { inRoots } from '../polynomial/root-reduction.js';
import { constantsIn } from '../print/constant-names.js';
import { constantsNeeded } from '../print/statement.js';
import type { Parameter } from '../read/read-formula.js';
import { isComplex, toScalar } from '../scalar/functions.js';
import { Scalar } from '../scalar/scalar.js';
import { toExpr } from '../scalar/to-expr.js';
import { Formula, type Operand, operandIn, variableOf } from './formula.js';
import { RationalFunction } from './rational-function.js';

const termOf = ({ at, coefficients }: Pole<Scalar>, x: Expr): Expr =>
  product(polynomialIn(coefficients.map(toExpr), x), exp(timesRate(at, x)));

/** A number whose roots are all surds is written in those. */
function shownAs(value: Scalar): Scalar {
  const inFull = (expr: Expr): Expr =>
    rewrite(expr, (part) =>
      part.kind === 'constant' && part.constant.definition ? inFull(part.constant.definition) : undefined,
    );
  if (!value.symbolFree || constantsNeeded([toExpr(value)]).some(({ definition }) => !definition)) return value;
  return value.fraction ? value : toScalar(inFull(toExpr(value)));
}

function readExpPoly(operand: Operand, variable: string): ExpPoly {
  const exact = ExpPoly.fromExpr(operandIn(operand, variable), variable);
  if (!exact) throw invalid(`${quoted(String(operand))} is not an exponential polynomial in ${variable}`);
  return exact;
}

/**
 * An exact sum of terms x^k e^{ax} on x ≥ 0. Complex rates print as sines and cosines.
 *
 * @example
 * const f = ExponentialPolynomial.parse('x e^(-x)');
 * f.convolve(f).transform().toString(); // '1/(s^4 + 4*s^3 + 6*s^2 + 4*s + 1)'
 */
export class ExponentialPolynomial extends Formula {
  private readonly exact: ExpPoly;

  /** @internal */
  constructor(exact: ExpPoly, variable: string) {
    const x = symbol(variable);

    const isComplexRoot = ({ at }: Pole<Scalar>): boolean =>
      at.symbolFree &&
      !isComplex(at) &&
      constantsIn(toExpr(at)).some(({ spec }) => spec.rootSet) &&
      approxOf(at).im !== 0;
    const poles = exact.poles.map(({ at, coefficients }) => ({
      at: shownAs(at),
      coefficients: coefficients.map(shownAs),
    }));
    const written = poles.some(isComplexRoot)
      ? call('re', sum(...poles.map((pole) => termOf(pole, x))))
      : writePoles(poles, x);
    super(
      exact.symbolFree ? written : normalForm(written, { variables: [variable], samples: new Samples() }),
      variable,
    );
    this.exact = exact;
  }

  static parse(text: Parameter, variable = 'x'): ExponentialPolynomial {
    return budgeted(() => new ExponentialPolynomial(readExpPoly(text, variable), variable));
  }

  /** Of a solution with a closed form, say. */
  static from(operand: Operand): ExponentialPolynomial {
    const variable = variableOf(operand, 'x');
    return budgeted(() => new ExponentialPolynomial(readExpPoly(operand, variable), variable));
  }

  private read(other: Operand): ExpPoly {
    return other instanceof ExponentialPolynomial ? other.exact : readExpPoly(other, this.variable);
  }

  private changed(make: (formula: Formula) => Formula): ExponentialPolynomial {
    const terms = this.exact.poles.map((pole) => termOf(pole, symbol(this.variable)));
    return ExponentialPolynomial.from(make(new Formula(sum(...terms), this.variable)));
  }

  override where(values: Readonly<Record<string, Parameter>>): ExponentialPolynomial {
    return this.changed((formula) => formula.where(values));
  }

  /** With a linear `inner`, or any that leaves an exponential polynomial. */
  override compose(inner: Operand): ExponentialPolynomial {
    return this.changed((formula) => formula.compose(inner));
  }

  override shift(distance: Operand): ExponentialPolynomial {
    return this.changed((formula) => formula.shift(distance));
  }

  /** The function that has this Laplace transform. */
  static inverse(transform: RationalFunction | Operand, variable = 'x'): ExponentialPolynomial {
    return budgeted(
      () =>
        new ExponentialPolynomial(
          ExpPoly.fromTransform(
            (transform instanceof RationalFunction ? transform : RationalFunction.from(transform)).ratio,
          ),
          variable,
        ),
    );
  }

  private like(make: () => ExpPoly): ExponentialPolynomial {
    return budgeted(() => new ExponentialPolynomial(make(), this.variable));
  }

  /** The Laplace transform, in s. */
  transform(): RationalFunction {
    const inFull = (value: Scalar): Scalar => toScalar(inRoots(toExpr(value)));
    const { explicit, poles } = this.exact;
    return budgeted(() => {
      const whole = explicit
        ? new ExpPoly(poles.map(({ at, coefficients }) => ({ at: inFull(at), coefficients: coefficients.map(inFull) })))
        : this.exact;
      return new RationalFunction(whole.transform(), 's');
    });
  }

  add(other: ExponentialPolynomial | Operand): ExponentialPolynomial {
    return this.like(() => ExpPoly.sum([this.exact, this.read(other)]));
  }

  sub(other: ExponentialPolynomial | Operand): ExponentialPolynomial {
    return this.like(() => ExpPoly.sum([this.exact, this.read(other).scale(Scalar.one.neg())]));
  }

  mul(other: ExponentialPolynomial | Operand): ExponentialPolynomial {
    return this.like(() => this.exact.mul(this.read(other)));
  }

  /** ∫₀ˣ f(x − y) g(y) dy. */
  convolve(other: ExponentialPolynomial | Operand): ExponentialPolynomial {
    return this.like(() => this.exact.convolve(this.read(other)));
  }

  override derivative(): ExponentialPolynomial {
    return this.like(() => this.exact.derivative());
  }

  /** From 0 to x. */
  integral(): ExponentialPolynomial {
    return this.like(() => this.exact.integral());
  }

  equals(other: ExponentialPolynomial | Operand): boolean {
    return this.sub(other).exact.phases === 0 || this.transform().equals(this.like(() => this.read(other)).transform());
  }
}
