// The roots of Lundberg's equation on the right, for any model.
import type { Conditions } from '../../algebra/assumptions.js';
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { numericConstant } from '../../algebra/evaluate/named-constants.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { argumentsOf, difference } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { LaplacePair } from '../../inversion/numeric/laplace-pair.js';
import { pointsOn } from '../../inversion/numeric/method.js';
import { lazy } from '../../lazy.js';
import type { MeasurePart } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import type { Operand } from '../../numeric/approx-array.js';
import { Approx } from '../../numeric/disc.js';
import { DIFFERENCE_STEP, SUM_ROUNDING } from '../../numeric/precision.js';
import { enclosedRoot, risingRoot } from '../../numeric/real-roots.js';
import { dicksonHipp } from './dickson-hipp.js';
import { lundbergEquation } from './lundberg-equation.js';
import { meaningOf } from './rational-roots.js';

/** κ(s)/s without the gains. With a finite mean it is κ'(0) + s κ[s, 0, 0], which keeps a thin loading. */
export function exponentQuotient({
  premium,
  diffusion,
  jumps,
}: Process): Pick<LaplacePair, 'at' | 'line' | 'abscissa' | 'nonSmooth'> {
  const D = approxOf(diffusion);
  const tail = dicksonHipp(jumps, jumps.mean ? [Scalar.zero, Scalar.zero] : [Scalar.zero]).pair();
  const start = approxOf(premium.sub(jumps.mean ?? Scalar.zero));
  const from = <T extends Operand<T>>(s: T, value: T): T =>
    jumps.mean ? s.mul(value.add(D)).add(start) : s.mul(D).add(start).sub(value);
  return {
    abscissa: tail.abscissa,
    nonSmooth: tail.nonSmooth,
    at: (s) => from(s, tail.at(s)),
    line: (line) => from(pointsOn(line), tail.line(line)),
  };
}

/** ρ, and the second root beyond the rate α of exponential gains. */
export function rightRoots(process: Process, discount: Scalar): { first(): Approx; second(): Approx } {
  const quotient = lazy(() => exponentQuotient(process));
  const gains = process.gains?.poisson;
  const alpha = (): number => (gains?.law.mean ? 1 / numberOf(gains.law.mean) : Infinity);
  const withoutGains = (s: number): Approx =>
    quotient()
      .at(Approx.of(s))
      .sub(approxOf(discount).div(Approx.of(s)));
  const excess = (s: number): Approx =>
    withoutGains(s).add(gains ? approxOf(gains.rate).div(Approx.rounded(alpha()).sub(Approx.of(s))) : Approx.zero);
  const guess = (): number => 1 / process.claimSize;
  return {
    first: () =>
      enclosedRoot(
        excess,
        risingRoot((s) => (s < alpha() * (1 - SUM_ROUNDING) ? excess(s).re : Infinity), Math.min(guess(), alpha() / 2)),
      ),
    second() {
      const scaled = (gap: number): Approx =>
        withoutGains(alpha() + gap)
          .scale(gap)
          .sub(approxOf(gains?.rate ?? Scalar.zero));
      return enclosedRoot(
        scaled,
        risingRoot((gap) => scaled(gap).re, guess()),
      ).add(Approx.rounded(alpha()));
    },
  };
}

/**
 * ρ and R of a model with any waits or gains, as far as its transforms exist. `decay` is the rate at which the discounted
 * chance to rise by v falls: ρ, or where there is no root, the end of the transform on the right.
 */
export function realRoots(
  process: Process,
  discount: Scalar,
  conditions: Conditions,
): { rho?: Scalar; decay?: Scalar; R: () => Approx | string } {
  const [left, right] = argumentsOf(lundbergEquation(process, discount));
  const excess = asFunction(difference(left, right), ['s']);
  const decayOfTail = (parts: readonly MeasurePart[] = []): number =>
    Math.min(...parts.map(({ decayRate }) => decayRate));
  const upward = process.interarrival
    ? (decayOfTail(process.interarrival.parts()) + numberOf(discount)) / numberOf(process.premium)
    : decayOfTail(process.gains?.parts());
  const rootBefore = (end: number, sign: number): Approx | undefined => {
    const value = (x: number): Approx => excess(sign * x).real();
    const root =
      end > 0
        ? risingRoot(
            (x) => (x < end && value(x).known ? value(x).re : Infinity),
            Math.min(end / 2, 0.1 / process.length),
          )
        : undefined;
    return root !== undefined && root < end * (1 - DIFFERENCE_STEP) ? enclosedRoot(value, root) : undefined;
  };
  const sign = discount.isZero() ? process.driftSign(conditions) : undefined;
  const root = sign === 0 || sign === 1 ? Approx.zero : rootBefore(upward, 1);
  const rho =
    root &&
    (root.isZero()
      ? Scalar.zero
      : Scalar.fromConstant(numericConstant('rho', true, () => root, { side: 'right', meaning: meaningOf('rho', 0) })));
  const none = process.hasHeavyTail
    ? 'the tail is heavy: it has no moment generating function, and so no adjustment coefficient'
    : "Lundberg's equation has no root before the transform of the claims ends";
  return {
    rho,
    decay: rho ?? (upward > 0 ? Scalar.fromNumber(upward) : undefined),
    R: lazy(() =>
      sign === 0 || sign === -1 ? Approx.zero : (rootBefore(decayOfTail(process.jumps.parts()), -1) ?? none),
    ),
  };
}
