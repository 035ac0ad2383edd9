// A transform of the algebra, evaluated for the numeric route.
import { approxOf, numberOf, Precisions } from '../algebra/evaluate/evaluator.js';
import { mergeFactors, partialFractions } from '../algebra/fractions/partial-fractions.js';
import { functionAt } from '../algebra/fractions/pole-sum.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { lazy } from '../lazy.js';
import type { Operand } from '../numeric/approx-array.js';
import { Approx } from '../numeric/disc.js';
import { positivePower } from '../numeric/field.js';
import { weighted, type PiecewiseFunction } from '../numeric/piecewise-function.js';
import { SUM_ROUNDING } from '../numeric/precision.js';
import { sumOfPairs, type LaplacePair } from './numeric/laplace-pair.js';
import { pointsOn, type NumericTransform, type RenewalEquation } from './numeric/method.js';
import type { InverseSource } from './numeric/numeric-inverse.js';
import type { NumericDivisor, Transform } from './transform.js';

/** A transform of the algebra, evaluated in doubles. */
export class SampledTransform implements InverseSource {
  readonly terms = lazy((): LaplacePair =>
    sumOfPairs(this.source.terms.map(({ weight, term }) => [approxOf(weight), term.pair()])),
  );
  readonly divisor = lazy((): NumericDivisor | undefined => this.source.divisor?.sampled());
  private readonly impulse = lazy(() => approxOf(this.source.impulse));
  private readonly factors = lazy(() =>
    mergeFactors(this.source.factors).map(({ at, power }) => ({ at: approxOf(at).centre(), power })),
  );

  constructor(
    readonly source: Transform,
    private readonly atZero?: () => Approx,
  ) {}

  timesS(atZero: () => Approx): SampledTransform {
    return new SampledTransform(this.source.times(Scalar.zero, 1), atZero);
  }

  /** The transform without its divisor. */
  numerator(s: Approx): Approx {
    return this.withFactors(s, this.terms().at(s));
  }

  private withFactors<T extends Operand<T>>(s: T, terms: T): T {
    let value = terms.add(this.impulse());
    for (const { at, power } of this.factors()) {
      const factor = power === 0 ? Approx.one : positivePower(s.sub(at), Math.abs(power));
      value = power < 0 ? value.div(factor) : value.mul(factor);
    }
    return value;
  }

  /** The rightmost singularity of the numerator. */
  get numeratorAbscissa(): number {
    return Math.max(
      this.terms().abscissa,
      ...this.factors()
        .filter(({ power }) => power < 0)
        .map(({ at }) => at.re),
    );
  }

  readonly transform = lazy((): NumericTransform => {
    const [terms, divisor] = [this.terms(), this.divisor()];
    const rightmost = Math.max(this.numeratorAbscissa, divisor?.abscissa ?? -Infinity);
    const nonSmooth = terms.nonSmooth || (divisor?.nonSmooth ?? false);
    return {
      abscissa: Number.isFinite(rightmost) ? rightmost : 0,
      realSingularities: terms.continues && (divisor?.realZeros ?? true),
      nonSmooth,
      nonSmoothLaw: divisor?.nonSmooth ?? terms.nonSmooth,
      bandwidth: divisor?.bandwidth,
      ripple: divisor?.ripple,
      known: divisor || this.factors().length > 0 ? undefined : terms.parts,
      renewal: nonSmooth ? this.renewalEquation() : undefined,
      at: (s) => this.numerator(s).div(divisor?.at(s) ?? Approx.one),
      line: (line) => this.withFactors(pointsOn(line), terms.line(line)).div(divisor?.line(line) ?? Approx.one),
    };
  });

  /** Where the divisor is c(1 − ĝ), the function solves φ = numerator/c + g ∗ φ. */
  private renewalEquation(): RenewalEquation | undefined {
    const { source } = this;
    const [renewal, { parts }] = [this.divisor()?.renewal, this.terms()];
    const degree = this.factors().reduce((total, { power }) => total + power, 0);
    if (!renewal || !parts || degree > 0 || (source.terms.length > 0 && this.factors().length > 0)) return undefined;
    const { kernel, level, scale } = renewal;
    const { double } = new Precisions();
    const poles = partialFractions(double, { factors: source.factors, polynomial: [this.impulse()], poles: [] });
    const rate = Math.max(0, ...poles.map(({ at }) => Math.abs(numberOf(at))));
    const exponentials = (reach: number): PiecewiseFunction[] =>
      poles.length
        ? [
            {
              edges: Float64Array.of(0, 2 * reach),
              on: (_, x) => functionAt(double, poles, Approx.of(x)).re,
              points: 2,
              rate,
              error: 0,
            },
          ]
        : [];
    // An impulse passes through the equation once, and leaves the kernel as its forcing term.
    const passed = degree === 0 ? this.impulse().re : 0;
    const forcing = (reach: number): PiecewiseFunction[] =>
      [
        ...parts(reach),
        ...exponentials(reach),
        ...(passed ? kernel(reach).map((part) => weighted(part, passed)) : []),
      ].map((part) => weighted(part, 1 / level));
    return { kernel, forcing, scale };
  }

  /** The limit of s F(s), from how the parts grow. */
  initial(): Approx {
    if (this.atZero) return this.atZero();
    const { slope = 0, level = Approx.one } = this.divisor()?.growth() ?? {};
    const degree = this.factors().reduce((total, { power }) => total + power, slope > 0 ? -1 : 0);
    const leading = slope > 0 ? Approx.rounded(slope) : level;
    if (degree < -1 || (degree === -1 && !leading.known)) return Approx.zero;
    if (degree === -1) return this.impulse().div(leading);
    return degree === 0 && this.impulse().isZero() ? this.terms().initial().div(leading) : Approx.unknown;
  }

  /** An error in the law itself moves the function in proportion, and its exponential rate too. */
  unseen(t: number, value: Approx): Approx {
    const divisor = this.divisor();
    const { abscissa } = this.transform();
    const inRate = (SUM_ROUNDING / 2 + (divisor?.error() ?? 0)) * (4 + 4 * Math.abs(abscissa * t));
    return value.scale(inRate + 2 * this.terms().error());
  }
}
