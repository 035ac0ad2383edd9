// The public class of a rational function.
import { budgeted } from '../budget.js';
import { symbol } from '../expr/expr.js';
import { factorOverKnownRoots, splitFractions } from '../fractions/exp-poly.js';
import { withoutRightPoles } from '../fractions/right-poles.js';
import type { PolyRatio } from '../polynomial/poly-ratio.js';
import { withRootsReduced } from '../polynomial/root-reduction.js';
import type { Parameter } from '../read/read-formula.js';
import { canonicalName } from '../read/tokens.js';
import { toExpr } from '../scalar/to-expr.js';
import { Formula, type Operand, variableOf } from './formula.js';
import { exactText, Polynomial, readRatio } from './polynomial.js';

/**
 * coefficient/(s − pole)^order. Both are text that mathjs reads: exact if the pole has a formula, and otherwise to 17 digits.
 *
 * @example
 * const fraction: PartialFraction = { pole: '-1', order: 2, coefficient: '1/3' };
 */
export interface PartialFraction {
  readonly pole: string;
  readonly order: number;
  readonly coefficient: string;
}

/**
 * An exact quotient of polynomials, in lowest terms.
 *
 * @example
 * RationalFunction.parse('1/(s^3 + 2 s^2 + s)').partialFractions();
 */
export class RationalFunction extends Formula {
  /** @internal */
  readonly ratio: PolyRatio;

  /** @internal */
  constructor(unreduced: PolyRatio, variable: string) {
    const ratio = withRootsReduced(unreduced);
    super(ratio.toExpr(symbol(variable)), variable);
    this.ratio = ratio;
  }

  static parse(text: Parameter, variable = 's'): RationalFunction {
    return new RationalFunction(readRatio(text, variable), variable);
  }

  /** Of a model's exponent, say. */
  static from(operand: Operand): RationalFunction {
    const variable = variableOf(operand, 's');
    return new RationalFunction(readRatio(operand, variable), variable);
  }

  private read(other: Operand): PolyRatio {
    return other instanceof RationalFunction ? other.ratio : readRatio(other, this.variable);
  }

  override where(values: Readonly<Record<string, Parameter>>): RationalFunction {
    return RationalFunction.from(super.where(values));
  }

  override compose(inner: Operand): RationalFunction {
    return RationalFunction.from(super.compose(inner));
  }

  override shift(distance: Operand): RationalFunction {
    return RationalFunction.from(super.shift(distance));
  }

  private like(make: () => PolyRatio): RationalFunction {
    return budgeted(() => new RationalFunction(make(), this.variable));
  }

  get numerator(): Polynomial {
    return new Polynomial(this.ratio.numerator, this.variable);
  }

  /** It is monic. */
  get denominator(): Polynomial {
    return new Polynomial(this.ratio.denominator, this.variable);
  }

  add(other: RationalFunction | Operand): RationalFunction {
    return this.like(() => this.ratio.add(this.read(other)));
  }

  sub(other: RationalFunction | Operand): RationalFunction {
    return this.like(() => this.ratio.sub(this.read(other)));
  }

  mul(other: RationalFunction | Operand): RationalFunction {
    return this.like(() => this.ratio.mul(this.read(other)));
  }

  div(other: RationalFunction | Operand): RationalFunction {
    return this.like(() => this.ratio.div(this.read(other)));
  }

  equals(other: RationalFunction | Operand): boolean {
    return this.sub(other).ratio.isZero();
  }

  override derivative(): RationalFunction {
    return this.like(() => this.ratio.derivative());
  }

  /**
   * A transform of a function that dies out has no pole on the right, or at 0. This finds the values of the `unknowns`, which are
   * symbols, that cancel those poles. With other symbols, the poles are taken to be 0 and the rightmost ones, one for each unknown.
   *
   * @example
   * const { transform, values } = RationalFunction.parse('(a s - 1)/(s^2 - 4)').cancelRightPoles(['a']);
   */
  cancelRightPoles(unknowns: readonly string[]): { transform: RationalFunction; values: Record<string, Formula> } {
    const names = unknowns.map(canonicalName);
    const { ratio, values } = budgeted(() => withoutRightPoles(this.ratio, names));
    return {
      transform: this.like(() => ratio),
      values: Object.fromEntries(unknowns.map((name, k) => [name, new Formula(toExpr(values[k]), this.variable)])),
    };
  }

  /** The function as polynomial + Σ coefficient/(s − pole)^order, with repeated and complex poles. */
  partialFractions(): { polynomial: Polynomial; fractions: PartialFraction[] } {
    return budgeted(() => {
      const poles = splitFractions(factorOverKnownRoots(this.ratio, { stem: 'r' }, 1));
      return {
        polynomial: this.numerator.divide(this.denominator).quotient,
        fractions: poles.flatMap(({ at, coefficients }) =>
          coefficients.flatMap((c, j) =>
            c.isZero() ? [] : [{ pole: exactText(at), order: j + 1, coefficient: exactText(c) }],
          ),
        ),
      };
    });
  }
}
