// The operations that make transforms an algebra: sums, convolutions, tails and values, of any two and on either route.
import { approxOf } from '../algebra/evaluate/evaluator.js';
import { derivedNumber, numericConstant } from '../algebra/evaluate/named-constants.js';
import { type Factor, partialFractions } from '../algebra/fractions/partial-fractions.js';
import { tailOf, transformAt } from '../algebra/fractions/pole-sum.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { lazy } from '../lazy.js';
import { Approx } from '../numeric/disc.js';
import { differenceQuotient } from '../numeric/differences.js';
import { weighted } from '../numeric/piecewise-function.js';
import { CANCELLATION } from '../numeric/precision.js';
import type { RationalTransform } from './exact/rational-transform.js';
import { type Inverse, SampledInverse } from './inverse.js';
import { type LaplacePair, pairFromFunction, rememberingLine } from './numeric/laplace-pair.js';
import { inFull, pointsOn } from './numeric/method.js';
import { SampledTransform } from './sampled-transform.js';
import { type Divisor, type Term, Transform } from './transform.js';

const isBare = ({ factors, divisor }: Transform): boolean => factors.length === 0 && !divisor;

const polesOf = (rational: RationalTransform | undefined): Term['poles'] =>
  rational && ((domain) => partialFractions(domain, rational(domain)));

/** The function on x > 0 as one term. An impulse at 0 is lost on the exact route. */
function asTerm(transform: Transform): Term {
  const pair = (): LaplacePair => {
    const sampled = new SampledTransform(transform);
    const { abscissa, realSingularities = false, nonSmooth = false, at, line } = sampled.transform();
    const error = (): number => sampled.terms().error() + (sampled.divisor()?.error() ?? 0);
    return rememberingLine({
      abscissa,
      continues: realSingularities,
      nonSmooth,
      at,
      line,
      error,
      initial: () => sampled.initial(),
    });
  };
  return {
    symbolFree: transform.symbolFree,
    poles: polesOf(transform.asRational()),
    pair: lazy(pair),
    tail: (rate) => asTerm(tailTransform(transform, rate)),
  };
}

const bare = (transform: Transform): Transform => (isBare(transform) ? transform : Transform.of(asTerm(transform)));

export const plus = (...parts: Transform[]): Transform => Transform.sum(...parts.map(bare));

/** The convolution with the function that has the transform Π factors/divisor. */
export const convolved = (transform: Transform, factors: readonly Factor[], divisor: Divisor): Transform =>
  factors.reduce(
    (all, { at, power }) => all.times(at, power),
    (transform.divisor ? bare(transform) : transform).over(divisor),
  );

/** The transform that a closed form or a numeric inverse came from. */
export function transformOf(inverse: Inverse): Transform {
  if (inverse instanceof SampledInverse) return inverse.sampled.source;
  const pair = (): never => {
    throw new Error('a closed form has no numeric route');
  };
  return Transform.of({ symbolFree: inverse.symbolFree, poles: polesOf((domain) => inverse.transform(domain)), pair });
}

/** The transform at a real point to the right of its singularities, under the name `stem` if that is long. */
function transformValue(transform: Transform, point: Scalar, stem: string, phases = Infinity): Scalar {
  const { poles, pair } = asTerm(transform);
  const symbolFree = transform.symbolFree && point.symbolFree;
  if (poles) return derivedNumber(stem, symbolFree, phases, (domain) => transformAt(domain, poles(domain), point));
  return Scalar.fromConstant(numericConstant(stem, symbolFree, () => pair().at(approxOf(point).centre()).real()));
}

/** (F(a) − F(s))/(s − a). At s = a it is the transform of x f(x), which needs the function's own table. */
function dividedPair(pair: LaplacePair, rate: Scalar): LaplacePair {
  const a = approxOf(rate).centre();
  const atRate = lazy(() => pair.at(a));
  const { parts } = pair;
  const slope = (): Approx =>
    parts
      ? pairFromFunction({
          ...pair,
          initial: undefined,
          parts: (reach) => parts(reach).map((part) => weighted(part, 1, 1)),
        }).at(a)
      : differenceQuotient(
          (step) => pair.at(a.add(Approx.of(step)).centre()),
          (a.re - Math.max(pair.abscissa, a.re - Math.abs(a.re) - 1)) / 8,
          true,
          CANCELLATION,
        ).neg();
  const from = (s: Approx, value: Approx): Approx =>
    s.sub(a).holdsZero() ? slope() : atRate().sub(value).div(s.sub(a));
  return {
    ...pair,
    parts: undefined,
    initial: atRate,
    at: (s) => from(s, pair.at(s)),
    line(line) {
      const values = pair.line(inFull(line));
      return pointsOn(line).map((s, k) => from(s, values.at(k)));
    },
  };
}

function tailOfTerm(term: Term, rate: Scalar): Term {
  const { poles } = term;
  return {
    symbolFree: term.symbolFree && rate.symbolFree,
    poles: poles && ((domain) => tailOf(domain, poles(domain), rate)),
    pair: lazy(() => dividedPair(term.pair(), rate)),
  };
}

/**
 * The transform of T_a f(x) = ∫_x^∞ e^{−a(v−x)} f(v) dv. For F = A/L, Leibniz's rule for divided differences gives
 * (T_a A + F(a) L[a, s])/L, in which nothing cancels.
 */
export function tailTransform(transform: Transform, rate: Scalar): Transform {
  const { terms, factors, divisor } = transform;
  if (isBare(transform))
    return Transform.sum(
      ...terms.map(({ weight, term }) => Transform.of(term.tail?.(rate) ?? tailOfTerm(term, rate)).scale(weight)),
    );
  if (factors.length > 0 || !divisor?.slope || transform.asRational())
    return Transform.of(tailOfTerm(asTerm(transform), rate));
  return Transform.sum(
    tailTransform(transform.numerator, rate),
    divisor.slope(rate).scale(transformValue(transform, rate, 'K')),
  ).over(divisor);
}
