// The algebra of Laplace transforms in which quantities are written.
import { difference, type Expr, ONE, power, product, sum, ZERO } from '../algebra/expr/expr.js';
import { type Factor, mergeFactors } from '../algebra/fractions/partial-fractions.js';
import { addPoles, type PoleSum, scalePoles } from '../algebra/fractions/pole-sum.js';
import { simplified } from '../algebra/normal/normal-form.js';
import { type Domain, Scalar } from '../algebra/scalar/scalar.js';
import { commonSign, toExpr } from '../algebra/scalar/to-expr.js';
import type { ApproxArray } from '../numeric/approx-array.js';
import type { Approx } from '../numeric/disc.js';
import type { Element } from '../numeric/field.js';
import type { PiecewiseFunction } from '../numeric/piecewise-function.js';
import type { RationalTransform } from './exact/rational-transform.js';
import type { LaplacePair } from './numeric/laplace-pair.js';
import type { BromwichNodes } from './numeric/method.js';

/** A function on x > 0, known by its transform. */
export interface Term {
  /** Present if the transform is rational. */
  readonly poles?: <T extends Element<T>>(domain: Domain<T>) => PoleSum<T>;
  pair(): LaplacePair;
  /** T_rate of it, where that is known better than by a divided difference. */
  tail?(rate: Scalar): Term;
  /** Its transform, for display. */
  shown?(s: Expr): Expr;
  /** Whether it holds no symbol. */
  readonly symbolFree: boolean;
}

/** A divisor on the numeric route. */
export interface NumericDivisor {
  /** Its rightmost zero or singularity. */
  readonly abscissa: number;
  /** Whether all its zeros and singularities are known to be real. */
  readonly realZeros: boolean;
  readonly nonSmooth: boolean;
  readonly bandwidth?: (t: number) => number;
  at(s: Approx): Approx;
  line(line: BromwichNodes): ApproxArray;
  /** Far out it is slope × s, or else tends to `level`, which is unknown if infinite. */
  growth(): { slope: number; level: Approx };
  /** Present if it is level × (1 − ĝ) with a kernel g that is a function. */
  readonly renewal?: { kernel(reach: number): readonly PiecewiseFunction[]; level: number; scale: number };
  /** The relative error of the law behind it. */
  error(): number;
  /** The relative size at t of kinks that lie too close together to be resolved. */
  ripple(t: number): number;
  /** Its rightmost zero, if that is simple and lies before any singularity, with the derivative there; or why there is none. */
  zero(): { at: Approx; slope: Approx } | string;
}

/** A denominator that has no zeros to the right of the imaginary axis. */
export interface Divisor {
  /** Present if it is rational: lead × Π factors. */
  readonly factored?: () => { readonly lead: Scalar; readonly factors: readonly Factor[] };
  sampled(): NumericDivisor;
  /** (L(s) − L(rate))/(s − rate). */
  slope?(rate: Scalar): Transform;
  /** Its reciprocal, for display. */
  reciprocal(s: Expr): Expr;
  readonly symbolFree: boolean;
}

export interface WeightedTerm {
  readonly weight: Scalar;
  readonly term: Term;
}

/**
 * A Laplace transform as (impulse + Σ weight × term) × Π factors / divisor. Quantities are written in this algebra
 * once, and the inversion decides between the exact and the numeric route.
 */
export class Transform {
  private constructor(
    readonly impulse: Scalar,
    readonly terms: readonly WeightedTerm[],
    readonly factors: readonly Factor[] = [],
    readonly divisor?: Divisor,
  ) {}

  static constant(value: Scalar): Transform {
    return new Transform(value, []);
  }

  static of(term: Term): Transform {
    return new Transform(Scalar.zero, [{ weight: Scalar.one, term }]);
  }

  /** Of parts that have no factor and no divisor; `plus` adds any. */
  static sum(...parts: Transform[]): Transform {
    if (parts.some(({ factors, divisor }) => factors.length > 0 || divisor))
      throw new Error('a sum of transforms with denominators');
    return new Transform(
      parts.reduce((total, { impulse }) => total.add(impulse), Scalar.zero),
      parts.flatMap(({ terms }) => terms),
    );
  }

  scale(factor: Scalar): Transform {
    const terms = factor.isZero() ? [] : this.terms.map(({ weight, term }) => ({ weight: weight.mul(factor), term }));
    return new Transform(this.impulse.mul(factor), terms, this.factors, this.divisor);
  }

  /** The product with (s − at)^power. */
  times(at: Scalar, power: number): Transform {
    return new Transform(this.impulse, this.terms, [...this.factors, { at, power }], this.divisor);
  }

  /** The terms and the impulse alone. */
  get numerator(): Transform {
    return new Transform(this.impulse, this.terms);
  }

  over(divisor: Divisor): Transform {
    return new Transform(this.impulse, this.terms, this.factors, divisor);
  }

  get symbolFree(): boolean {
    const numbers = [this.impulse, ...this.factors.map(({ at }) => at), ...this.terms.map(({ weight }) => weight)];
    return (
      [...numbers, ...this.terms.map(({ term }) => term)].every(({ symbolFree }) => symbolFree) &&
      this.divisor?.symbolFree !== false
    );
  }

  /** The transform as it is computed, for display. A term that cannot show itself is `unnamed`. */
  written(s: Expr, unnamed: Expr = ZERO): Expr {
    const { impulse, terms, factors, divisor } = this;
    const parts = terms.every(({ term }) => term.shown)
      ? terms.map(({ weight, term }) => product(simplified(toExpr(weight)), term.shown?.(s) ?? ZERO))
      : [unnamed];
    const shifts = mergeFactors(factors).map(({ at, power: count }) =>
      power(commonSign(difference(s, toExpr(at))), count),
    );
    return product(...shifts, divisor?.reciprocal(s) ?? ONE, sum(simplified(toExpr(impulse)), ...parts));
  }

  /** The same as a rational function, if it is one. */
  asRational(): RationalTransform | undefined {
    const { impulse, terms, factors, divisor } = this;
    if (terms.some(({ term }) => !term.poles) || (divisor && !divisor.factored)) return undefined;
    return (domain) => {
      const { lead = Scalar.one, factors: below = [] } = divisor?.factored?.() ?? {};
      const share = (weight: Scalar): ReturnType<typeof domain.of> => domain.of(weight.div(lead));
      return {
        factors: [...factors, ...below.map(({ at, power }) => ({ at, power: -power }))],
        polynomial: impulse.isZero() ? [] : [share(impulse)],
        poles: addPoles(...terms.map(({ weight, term }) => scalePoles(term.poles?.(domain) ?? [], share(weight)))),
      };
    };
  }
}
