// A family of laws fitted to claims by maximum likelihood.
import { invalid } from '../../errors.js';
import { highestPoint, solvePositive } from '../../numeric/fitting/newton.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import { gatherAtoms, sumOver } from '../../numeric/point-masses.js';
import { LARGEST_EXPONENT } from '../../numeric/precision.js';
import type { FamilyFit } from '../../solution/answer.js';
import type { Likelihood, Summary } from './definition.js';

/** The search runs on this many groups of claims, and only its last steps on all. */
const GROUPS = 2500;
/** A parameter that has moved by this much in its logarithm, or has a standard error as large there, is not held by the claims. */
const ADRIFT = 12;
/** Of a parameter, and of one in the law as it is typed. */
const DIGITS = { kept: 14, typed: 7 };

interface Weighted {
  readonly x: Float64Array;
  readonly logX: Float64Array;
  readonly count: Float64Array;
}

const weightedOf = (x: Float64Array, count: Float64Array): Weighted => ({ x, logX: x.map(Math.log), count });

/** The claims above a level, ready for any family. */
export class Observations {
  readonly size: number;
  readonly all: Weighted;
  readonly grouped: Weighted;
  readonly summary: Summary;

  constructor(
    amounts: Float64Array,
    readonly above?: number,
  ) {
    if (above === undefined && amounts.includes(0))
      throw invalid('some claims are 0, where no density fits; fit those above 0');
    const kept = amounts.filter((x) => x > (above ?? 0));
    const { at, mass } = gatherAtoms(kept);
    if (at.length < 2)
      throw invalid(
        `a fit needs claims that differ, but ${kept.length > 1 ? 'all are the same' : `there ${kept.length ? 'is only one' : 'are none'}`}${above === undefined ? '' : ` above ${above}`}`,
      );
    this.size = kept.length;
    this.all = weightedOf(at, mass);
    const stride = Math.ceil(at.length / GROUPS);
    const groups = Array.from({ length: Math.ceil(at.length / stride) }, (_, k) => ({
      at: at.subarray(k * stride, (k + 1) * stride),
      mass: mass.subarray(k * stride, (k + 1) * stride),
    }));
    const shares = Float64Array.from(groups, (group) => sumOver(group, () => 1));
    this.grouped =
      stride === 1
        ? this.all
        : weightedOf(
            shares.map((share, k) => sumOver(groups[k], (x) => x) / share),
            shares,
          );
    const [mean, meanLog] = [(x: number) => x, Math.log].map((f) => sumOver({ at, mass }, f));
    this.summary = {
      mean,
      meanLog,
      spread: sumOver({ at, mass }, (x) => (x / mean - 1) ** 2),
      sdLog: Math.sqrt(sumOver({ at, mass }, (x) => (Math.log(x) - meanLog) ** 2)),
    };
  }

  /** The mean of log f(x), less log P(X > above). */
  meanLogLikelihood(log: (x: number, logX: number) => number, { x, logX, count }: Weighted): number {
    let [total, lost] = [0, 0];
    for (let k = 0; k < x.length; k++) {
      const term = count[k] * log(x[k], logX[k]) - lost;
      const next = total + term;
      lost = next - total - term;
      total = next;
    }
    if (!this.above || !Number.isFinite(total)) return total;
    const { meanLog, sdLog } = this.summary;
    const { value, error } = integrate(
      (t) => (t < LARGEST_EXPONENT ? Math.exp(log(Math.exp(t), t) + t - meanLog - total) || 0 : 0),
      Math.log(this.above),
      Infinity,
      { scale: sdLog, breaks: [meanLog, meanLog + 3 * sdLog] },
    );
    return error < SETTLED_MASS * value ? -Math.log(value) - meanLog : NaN;
  }
}

const SETTLED_MASS = 1e-9;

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
  const { names, signed = [], logDensity } = likelihood;
  const natural = (free: readonly number[]): number[] =>
    free.map((value, k) => (signed.includes(names[k]) ? value : Math.exp(value)));
  const start = likelihood
    .start(claims.summary)
    .map((value, k) => (signed.includes(names[k]) ? value : Math.log(value)));
  const on =
    (points: Weighted) =>
    (free: readonly number[]): number =>
      claims.meanLogLikelihood(logDensity(natural(free)), points);
  if (!Number.isFinite(on(claims.all)(start)))
    throw invalid(`${name} cannot be fitted: some claims lie where it has no density`);
  if (claims.all.x.length <= names.length && names.length > 2)
    throw invalid(`${name} cannot be fitted: it needs more distinct claims than its ${names.length} parameters`);
  const isInside = (free: readonly number[]): boolean =>
    free.every((value, k) => Math.abs(value - start[k]) < ADRIFT * (signed.includes(names[k]) ? ADRIFT : 1));
  const nonSmooth = highestPoint(on(claims.grouped), start, 80, isInside);
  const from = Number.isFinite(on(claims.all)(nonSmooth.at)) ? nonSmooth.at : start;
  const peak =
    claims.grouped === claims.all
      ? nonSmooth
      : highestPoint(on(claims.all), from, nonSmooth.isSettled ? 12 : 1, () => true);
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
