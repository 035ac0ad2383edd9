// A surplus that is checked only at the ends of periods.
import { shown } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { difference, exp, HALF, ONE, power, product, replaceSymbol, squareRoot } from '../algebra/expr/expr.js';
import { exponential, toScalar } from '../algebra/scalar/functions.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../errors.js';
import { lazy } from '../lazy.js';
import { nodeBelow } from '../numeric/lattice/lattice.js';
import { range } from '../numeric/matrix.js';
import { fixedCount, isWhole } from './laws/count.js';
import type { Distribution } from './laws/distribution.js';
import { compoundLaw } from './laws/families/compound.js';
import { sumLaw } from './laws/families/convolve.js';
import { poissonCount } from './laws/families/counts.js';
import type { MeasurePart } from './laws/measure.js';
import { Process } from './process.js';

/** From a surplus u, a period ends at (u + premium) × e^interest − total. */
export interface Periods {
  readonly length: Scalar;
  readonly premium: Scalar;
  readonly interest: Scalar;
  readonly total: Distribution;
}

/** The normal law has no mass in doubles beyond so many deviations. */
const DEVIATIONS = 9;

/** A normal amount, moved up by so many of its deviations that it is positive. */
function raisedNoise(deviation: Scalar): Distribution {
  const [mean, variance] = [deviation.mul(Scalar.fromNumber(DEVIATIONS)), deviation.pow(2)];
  const parts = (): MeasurePart[] => {
    const sd = numberOf(deviation);
    const at = (x: number): number => Math.exp(-((x / sd - DEVIATIONS) ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI));
    const breaks = range(2 * DEVIATIONS).map((k) => k * sd);
    return [
      {
        weight: 1,
        density: { at, scale: DEVIATIONS * sd, end: 2 * DEVIATIONS * sd, breaks },
        decayRate: Infinity,
        tailIndex: Infinity,
      },
    ];
  };
  const moment = (order: number): Scalar =>
    order < 2
      ? mean.pow(order)
      : mean.mul(moment(order - 1)).add(variance.mul(Scalar.fromNumber(order - 1)).mul(moment(order - 2)));
  return {
    mean,
    moment,
    symbolFree: deviation.symbolFree,
    transform: (s) => exp(difference(product(HALF, toExpr(variance), power(s, 2)), product(toExpr(mean), s))),
    parts: lazy(parts),
  };
}

/** The wait, if it is always the same. */
export const constantWait = ({ interarrival }: Process): Scalar | undefined =>
  interarrival?.amounts?.values.length === 1 ? interarrival.amounts.values[0] : undefined;

/** The number of whole periods in a time. */
export function periodsWithin(time: Scalar, length: Scalar): number {
  const ratio = time.div(length);
  if (!ratio.symbolFree) throw unsupported('the number of periods in it needs a value', 'horizon');
  return ratio.fraction ? Number(ratio.fraction.n / ratio.fraction.d) : nodeBelow(numberOf(ratio));
}

/** The total of the claims of a time, if it is a compound law. */
export function totalOver(process: Process, time: Scalar): Distribution | undefined {
  const [{ counts, regimes, claims }, wait] = [process.terms, constantWait(process)];
  if (counts) {
    if (!isWhole(time))
      throw invalid(`with counts it must be a whole number of periods, not ${shown(time)}`, 'horizon');
    return compoundLaw(fixedCount(time), counts);
  }
  if (regimes || !claims.poisson || (process.isRenewal && !wait)) return undefined;
  if (wait && periodsWithin(time, wait) === 0) throw invalid('it ends before the first claim', 'horizon');
  const count = wait
    ? fixedCount(Scalar.fromNumber(periodsWithin(time, wait)))
    : poissonCount(claims.poisson.rate.mul(time));
  return compoundLaw(count, claims.poisson.law);
}

/**
 * The periods of a model with counts, of one that is checked `every` so often, or of one with a constant wait. The premium comes at
 * the start of a period, and the claims at its end. Between two claims of a constant wait it flows in, and so earns less interest.
 */
export function periodsOf(process: Process, every?: Scalar): Periods | undefined {
  const [{ varying, counts }, wait] = [process.terms, constantWait(process)];
  const length = counts ? Scalar.one : (every ?? wait);
  if (!length) return undefined;
  const force = varying?.field === 'interest' ? toScalar(replaceSymbol(varying.formula, 'u', ONE)) : Scalar.zero;
  const [interest, claims] = [force.mul(length), totalOver(process, length)];
  const paidFor = wait && !force.isZero() ? Scalar.one.sub(exponential(interest.neg())).div(force) : length;
  const premium = process.premium.mul(paidFor);
  if (!process.hasBrownianPart) return claims && { length, premium, interest, total: claims };
  const noise = raisedNoise(toScalar(product(process.sigma, squareRoot(toExpr(length)))));
  const raise = (noise.mean as Scalar).mul(exponential(interest.neg()));
  const whole = claims && { ...sumLaw(claims, noise), composition: { kind: 'sum', laws: [claims, noise] } as const };
  return { length, premium: premium.add(raise), interest, total: whole ?? noise };
}
