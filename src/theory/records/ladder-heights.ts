// The law of the step from one record low to the next.
import { seriesQuotient } from '../../algebra/fractions/power-series.js';
import { Scalar, type Domain } from '../../algebra/scalar/scalar.js';
import { unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { inverseOf, type Inverse } from '../../inversion/inverse.js';
import type { Transform } from '../../inversion/transform.js';
import type { Jumps } from '../../models/jumps.js';
import type { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { dicksonHippAtZero } from '../wiener-hopf/dickson-hipp.js';
import type { Element } from '../../numeric/field.js';

/**
 * The Taylor coefficients in γ of ∫ e^{γx} g(x) dx, where g is the discounted law of the step from one record to the
 * next. With κ_Y for κ without the claims, ĝ(s) = (T_ρ ν_claims)^(s)/κ_Y[s, ρ], and κ_Y[s, ρ] = c + D(s + ρ) − (T_ρ ν_Z)^(s).
 */
export function stepSeries(
  ladder: LadderExponent,
  gamma: Scalar,
  length: number,
): <T extends Element<T>>(domain: Domain<T>) => T[] {
  const { premium, diffusion, terms } = ladder.process;
  const { rho } = ladder;
  const series = (jumps: Jumps): ReturnType<typeof dicksonHippAtZero>[] =>
    Array.from({ length }, (_, m) => dicksonHippAtZero(jumps, [...new Array<Scalar>(m + 1).fill(gamma.neg()), rho]));
  const [claims, perturbation] = [series(terms.claims), terms.perturbation && series(terms.perturbation)];
  const plain = [premium.add(diffusion.mul(rho.sub(gamma))), diffusion.neg()];
  return (domain) =>
    seriesQuotient(
      claims.map((value) => value(domain)),
      claims.map((_, m) => domain.of(plain[m] ?? Scalar.zero).sub(perturbation?.[m](domain) ?? domain.zero)),
    );
}

/** 1/(c + D(s + ρ)) times the transform: the factor of the renewal equation. */
export function overSmoothPart(
  { process: { premium, diffusion }, rho }: LadderExponent,
  transform: Transform,
): Transform {
  if (premium.add(diffusion.mul(rho)).isZero())
    throw unsupported('the renewal equation needs a premium, or a sigma and a discount', 'premium');
  if (diffusion.isZero()) return transform.scale(Scalar.one.div(premium));
  return transform.scale(Scalar.one.div(diffusion)).times(premium.div(diffusion).add(rho).neg(), -1);
}

/** The density g of the step, where there is no perturbation. */
export const stepDensity = (ladder: LadderExponent, context: Context): Inverse =>
  inverseOf(overSmoothPart(ladder, ladder.dicksonHipp([ladder.rho])), context);

/** The density of all later records together, g + g ∗ g + …. Its transform ĝ/(1 − ĝ) is that of T_ρ ν over the ladder exponent. */
export const renewalDensity = (ladder: LadderExponent, context: Context): Inverse =>
  inverseOf(ladder.dicksonHipp([ladder.rho]).over(ladder), context);
