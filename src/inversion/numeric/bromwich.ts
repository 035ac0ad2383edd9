// Inversion on a Bromwich line: where to lay it, and how far to sum.
import { cached } from '../../lazy.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { isOrdinary } from '../../numeric/precision.js';
import { lowestPoint } from '../../numeric/real-roots.js';
import { cutOffOf, DEEPEST_LEVEL, FINE, levelFor, nodesFor, Series, type SeriesDesign } from './fourier-series.js';
import { bandOf, type Inverter, type Method, type NumericTransform } from './method.js';
import { singularitySearch } from './singularity-search.js';

/** Stands for log₂ of a bound that is lost in rounding. It is finite, so that a search can still be led away from there. */
const ABOVE_ANY_BOUND = 1e9;

interface BandPlan {
  readonly first: number;
  readonly deepest: number;
  readonly design: SeriesDesign;
  readonly damping: number;
}

/** Doubles the damping while that shrinks the largest term, as it does for a function that starts flat or late. */
function saddleDamping(transform: NumericTransform, T: number, least: number): number {
  const largestTerm = (damping: number): number => {
    const value = transform.at(Approx.of(transform.abscissa + damping / T));
    return value.holdsZero() ? Infinity : value.logSize() + Math.log2(damping) + damping / Math.LN2;
  };
  let damping = least;
  while (damping < 300 && largestTerm(2 * damping) < largestTerm(damping) - 0.5) damping *= 2;
  return damping;
}

/** The series of one band, level by level, until a value `isEnough` or no deeper level would be better. */
export function seriesInBand(
  transform: NumericTransform,
  T: number,
  { first = 1, deepest = DEEPEST_LEVEL, design = FINE, damping = design.damping }: Partial<BandPlan> = {},
): (t: number, isEnough: (value: Approx) => boolean) => Approx {
  const { abscissa, recurrence, ripple } = transform;
  const levels: Series[] = [];
  return (t, isEnough) => {
    if (first > deepest || !isOrdinary(T)) return Approx.unknown;
    const beyond = (level: number): number => recurrence?.beyond(cutOffOf(T, level, design), t) ?? 0;
    for (let level = first; ; level++) {
      const series = (levels[level] ??= new Series(
        transform,
        nodesFor(abscissa, T, level, design, damping),
        T,
        level,
        design,
      ));
      const { value: own, converged } = series.at(t);
      const leftOut =
        recurrence && beyond(level) > 0
          ? (recurrence.density?.() ?? series.derivative(t, recurrence.order)).scale(beyond(level))
          : Approx.zero;
      const value = own.widen(leftOut);
      const isSeen = leftOut.known && leftOut.modulus <= own.radius;
      const isOutOfReach = !isSeen && beyond(deepest) >= beyond(level) / 2;
      if ((converged && isSeen) || isOutOfReach || level === deepest || isEnough(value))
        return ripple ? value.widen(value.scale(ripple(t))) : value;
    }
  };
}

/**
 * The Bromwich integral as a Fourier series, summed with a smooth filter as Euler summation does. It applies to any
 * transform, and converges geometrically where the function is smooth, but only like 1/n at a kink. It cannot see an
 * oscillation that is faster than its samples reach, unless `bandwidth` or `recurrence` tells of it.
 */
export const bromwichLine = (deepest = DEEPEST_LEVEL, design = FINE): Method => ({
  description: 'a filtered Fourier series on a Bromwich line',
  prepare(transform) {
    const bands = new Map<number, ReturnType<typeof seriesInBand>>();
    const search = transform.unexplored && singularitySearch({ ...transform, ...transform.unexplored }, deepest);
    const plan = (T: number): BandPlan => {
      const { damping = design.damping, level = 1 } = search?.(T) ?? {};
      const first = Math.max(level, levelFor(transform.bandwidth?.(T) ?? 0, T));
      return { damping: transform.steep ? saddleDamping(transform, T, damping) : damping, first, deepest, design };
    };
    return (t, tolerance) => {
      const T = bandOf(t);
      return cached(bands, T, () => seriesInBand(transform, T, plan(T)))(
        t,
        (value) => relativeError(value) <= tolerance,
      );
    };
  },
});

/**
 * The line with less of the exponential taken out. Where a tail falls faster than any exponential, the rightmost
 * singularity can lie so far left that the tilted function still climbs steeply at t. The tilt that makes Chernoff's
 * bound e^{at} F(a) least puts its peak at t instead.
 */
export const lineAtSaddle: Method = {
  description: bromwichLine().description,
  prepare(transform) {
    const { abscissa } = transform;
    if (!(abscissa < 0)) return undefined;
    const plans = new Map<number, Inverter | undefined>();
    const plan = (near: number): Inverter | undefined => {
      const T = bandOf(near);
      const bound = (tilt: number): number => {
        const value = transform.at(Approx.of(tilt + FINE.damping / T));
        return value.holdsZero() ? ABOVE_ANY_BOUND + tilt / abscissa : value.logSize() + (tilt * near) / Math.LN2;
      };
      const tilt = lowestPoint(bound, abscissa, 0, 16);
      return bound(tilt) < bound(abscissa) - 6 ? bromwichLine().prepare({ ...transform, abscissa: tilt }) : undefined;
    };
    return (t, tolerance) => {
      const near = 2 ** ((Math.ceil(4 * Math.log2(t)) - 0.5) / 4);
      return cached(plans, near, () => plan(near))?.(t, tolerance) ?? Approx.unknown;
    };
  },
};
