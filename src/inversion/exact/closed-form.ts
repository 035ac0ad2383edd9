// The exact inverse of a rational transform.
import { derivative } from '../../algebra/evaluate/derivative.js';
import type { EvaluableFunction, Evaluator } from '../../algebra/evaluate/evaluator.js';
import { type Expr, replaceSymbol, S } from '../../algebra/expr/expr.js';
import { type Factored, limitAtInfinity, partialFractions } from '../../algebra/fractions/partial-fractions.js';
import { functionAt, type PoleSum } from '../../algebra/fractions/pole-sum.js';
import { constantsIn } from '../../algebra/print/constant-names.js';
import { type Domain, Scalar } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import { Approx, Disc, type DiscOperations } from '../../numeric/disc.js';
import type { Element } from '../../numeric/field.js';
import { isOrdinary, ROUNDING } from '../../numeric/precision.js';
import { ExponentialSum } from './exponential-sum.js';
import type { PartialFractions, RationalTransform, ResidueRule } from './rational-transform.js';
import { writeClosedForm, type WrittenForm } from './write-closed-form.js';

/** The exact inverse of a rational transform. Numbers come from the factored form, and the formula only on request. */
export class ClosedForm implements EvaluableFunction, PartialFractions {
  readonly exact = true;
  readonly writtenForm: () => WrittenForm = lazy(() => writeClosedForm(this));

  constructor(
    private readonly build: RationalTransform,
    /** Whether it holds no symbol. */
    readonly symbolFree: boolean,
    readonly residueRule?: ResidueRule,
    readonly primitive?: ClosedForm,
  ) {}

  get isCollected(): boolean {
    return this.symbolFree;
  }

  transform<T extends Element<T>>(domain: Domain<T>): Factored<T> {
    return this.build(domain);
  }

  transformAt<T extends DiscOperations<T>>(evaluator: Evaluator<T>): Factored<T> {
    return evaluator.once(this.build, () => this.build(evaluator));
  }

  poles<T extends DiscOperations<T>>(evaluator: Evaluator<T>): PoleSum<T> {
    return evaluator.once(this, () => partialFractions(evaluator, this.transformAt(evaluator)));
  }

  /** The poles on and below the real axis, which are all that a real function needs. */
  readonly lowerHalf: Pick<PartialFractions, 'poles'> = {
    poles: (evaluator) =>
      partialFractions(evaluator, this.transformAt(evaluator), (at) => evaluator.of(at).toDoubles().im <= 0),
  };

  value<T extends DiscOperations<T>>(evaluator: Evaluator<T>, [x]: readonly T[]): T {
    if (x instanceof Disc && x.re > 0 && x.im === 0 && x.radius <= ROUNDING * x.re) {
      const exponentials = evaluator.once(this.writtenForm, () => ExponentialSum.of(this, evaluator));
      const value = exponentials?.at(x.re) ?? 0;
      if (exponentials && isOrdinary(Math.abs(value)))
        return evaluator.arithmetic.fromApprox(Approx.of(value, 0, exponentials.error));
    }
    const initial = x.isZero() ? limitAtInfinity(evaluator, this.transformAt(evaluator)) : undefined;
    return (initial ?? functionAt(evaluator, this.poles(evaluator), x)).real();
  }

  written([x]: readonly Expr[]): Expr {
    // The derivative of a function with named coefficients is written in the same names.
    const above = this.primitive?.written([S]);
    const sharesNames =
      above && above.kind !== 'abbreviation' && constantsIn(above).some(({ spec }) => spec.isCoefficient);
    return sharesNames ? replaceSymbol(derivative(above, 's'), 's', x) : this.writtenForm().at(x);
  }

  /** The function less its constant term. */
  withoutConstant(): ClosedForm {
    return new ClosedForm(
      (domain) => ({ ...this.build(domain), omitted: Scalar.zero }),
      this.symbolFree,
      this.residueRule,
    );
  }

  /** The derivative on x > 0, whose transform is s F(s) less an impulse. */
  derivative(): ClosedForm {
    const build: RationalTransform = (domain) => {
      const f = this.build(domain);
      return { ...f, factors: [...f.factors, { at: Scalar.zero, power: 1 }] };
    };
    return new ClosedForm(build, this.symbolFree, undefined, this);
  }
}
