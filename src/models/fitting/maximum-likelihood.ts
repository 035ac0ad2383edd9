// A family of laws fitted to claims by maximum likelihood.
import { invalid } from '../../errors.js';
import { highestPoint, solvePositive } from '../../numeric/fitting/newton.js';
import type { FamilyFit } from '../../solution/answer.js';
import type { Likelihood } from '../laws/definition.js';
import { Observations, type Weighted } from './observations.js';

/** A parameter that has moved by this much in its logarithm, or has a standard error as large there, is not held by the claims. */
const ADRIFT = 12;
/** Of a parameter, and of one in the law as it is typed. */
const DIGITS = { kept: 14, typed: 7 };

export interface Family {
  readonly name: string;
  readonly likelihood: Likelihood;
  /** The parameters as they are reported, and the law as it is typed. */
  written?(parameters: readonly number[]): { parameters: Record<string, number>; law: string };
}

export const shortened = (value: number): number => Number(value.toPrecision(DIGITS.kept));
export const asTyped = (value: number): number => Number(value.toPrecision(DIGITS.typed));

export function finished(
  family: string,
  law: string,
  parameters: Record<string, number>,
  standardErrors: Record<string, number>,
  logLikelihood: number,
  count: number,
  note?: string,
): FamilyFit {
  return {
    family,
    law,
    parameters,
    standardErrors,
    logLikelihood,
    aic: 2 * (count - logLikelihood),
    ...(note && { note }),
  };
}

export const typedCall = (name: string, parameters: Record<string, number>): string =>
  `${name}(${Object.entries(parameters)
    .map(([key, value]) => `${key} = ${asTyped(value)}`)
    .join(', ')})`;

export function maximumLikelihood({ name, likelihood, written }: Family, claims: Observations): FamilyFit {
  const { names, signed = [], fromSearched = (searched) => [...searched] } = likelihood;
  const natural = (free: readonly number[]): number[] =>
    fromSearched(
      free.map((value, k) => (signed.includes(names[k]) ? value : Math.exp(value))),
      claims.summary,
    );
  const start = likelihood
    .start(claims.summary)
    .map((value, k) => (signed.includes(names[k]) ? value : Math.log(value)));
  const on =
    (points: Weighted) =>
    (free: readonly number[]): number =>
      claims.meanLogLikelihood(likelihood, natural(free), points);
  if (!Number.isFinite(on(claims.all)(start)))
    throw invalid(`${name} cannot be fitted: some claims lie where it has no density`);
  if (claims.distinct <= names.length && (names.length > 2 || claims.listing.bands))
    throw invalid(
      `${name} cannot be fitted: it needs more distinct claims or bands than its ${names.length} parameters`,
    );
  const isInside = (free: readonly number[]): boolean =>
    free.every((value, k) => Math.abs(value - start[k]) < ADRIFT * (signed.includes(names[k]) ? ADRIFT : 1));
  const coarse = highestPoint(on(claims.grouped), start, 80, isInside);
  const from = Number.isFinite(on(claims.all)(coarse.at)) ? coarse.at : start;
  const peak =
    claims.grouped === claims.all ? coarse : highestPoint(on(claims.all), from, coarse.isSettled ? 12 : 1, () => true);
  const report = (free: readonly number[]): ReturnType<NonNullable<Family['written']>> => {
    const parameters = Object.fromEntries(natural(free).map((value, k) => [names[k], shortened(value)]));
    return written?.(natural(free)) ?? { parameters, law: typedCall(name, parameters) };
  };
  const { parameters, law } = report(peak.at);
  const variance = (slope: readonly number[]): number =>
    (solvePositive(peak.curvature, slope)?.reduce((all, value, k) => all + value * slope[k], 0) ?? Infinity) /
    claims.size;
  const isHeld = peak.isSettled && names.every((_, k) => variance(names.map((_, j) => Number(j === k))) < ADRIFT ** 2);
  const shifted = peak.at.map((value, k) =>
    [1, -1].map((sign) => report(peak.at.with(k, value + sign * SLOPE_STEP)).parameters),
  );
  const errors = Object.keys(parameters).map(
    (key) =>
      [
        key,
        Number(
          Math.sqrt(variance(shifted.map(([up, down]) => (up[key] - down[key]) / (2 * SLOPE_STEP)))).toPrecision(5),
        ),
      ] as const,
  );
  const note = isHeld ? undefined : 'It runs to a boundary of the family, so the claims do not fix its parameters.';
  return finished(
    name,
    law,
    parameters,
    isHeld ? Object.fromEntries(errors) : {},
    claims.size * on(claims.all)(peak.at),
    names.length,
    note,
  );
}

/** For the slopes of the reported parameters. */
const SLOPE_STEP = 1e-3;
