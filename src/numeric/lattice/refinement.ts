// Values on ever finer lattices: their limit, their bounds, and the amount at which they reach a probability.
import { inaccurate } from '../../errors.js';
import { cached } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { extrapolate, LEVELS } from '../convergence/extrapolation.js';
import { Approx, Ball } from '../disc.js';
import { CANCELLATION, ROUNDING, UNDERFLOW } from '../precision.js';

/** Whether a value is known well enough for its purpose. */
export type Aim = (value: Approx) => boolean;

export const within =
  (tolerance: number): Aim =>
  ({ radius, modulus }) =>
    radius <= tolerance * modulus + UNDERFLOW;

/** The sizes of lattices. The largest takes some tenths of a second, and the largest for a bound some seconds. */
export const SIZES = { least: 256, most: 2 ** 18, mostForBounds: 2 ** 21 };

/** The finest lattice of an extrapolation has so many cells for one of the coarsest. */
export const FINEST = 2 ** (LEVELS - 1);

/**
 * The limit of values whose error falls like the square of the span, on lattices from the size `first` to `most`. The radius of each value
 * is noise, which no finer lattice reduces.
 */
export function limitOverSizes(
  valueOn: (size: number) => Approx,
  [first, most]: readonly [number, number],
  nonSmooth: boolean,
  aim: Aim,
): Approx {
  const values: number[] = [];
  let limit = Approx.unknown;
  for (let size = Math.min(first, most / FINEST); size <= most; size *= 2) {
    const { re, radius, known } = valueOn(size);
    if (!known) break;
    if (values.push(re) < LEVELS) continue;
    limit = extrapolate(values, 2, nonSmooth).widen(Approx.of(2 * radius));
    if (aim(limit) || limit.radius <= 4 * radius) break;
  }
  return limit;
}

export const between = (low: Ball, high: Ball): Ball => {
  const [from, to] = [low.re - low.radius, high.re + high.radius];
  return Ball.of((from + to) / 2, 0, (to - from) / 2 + 2 * ROUNDING * Math.max(Math.abs(from), Math.abs(to)));
};

/** The interval between the results of rounding down and up. Its width falls like the span, so coarse lattices are cheap to try first. */
export function boundsOverSizes(
  valueOn: (size: number, rounding: 'down' | 'up') => Ball,
  [first, most]: readonly [number, number],
  aim: Aim,
): Ball {
  for (let size = Math.min(first, most); ; size *= 2) {
    const [low, high] = [valueOn(size, 'down'), valueOn(size, 'up')].sort((a, b) => a.re - b.re);
    const bounds = between(low, high);
    if (aim(bounds) || size >= most || high.re - low.re <= low.radius + high.radius) return bounds;
  }
}

/**
 * If the tail jumps by this many times its error, a probability that equals the target within its error is taken as a
 * tie.
 */
const CLEAR_STEP = 1e6;
/** The share of the tolerance to which each end of the bracket is sought. */
const PLACE_SHARE = 1 / 20;

export interface QuantileSearch {
  /** A probability that falls from the amount 0 on. */
  tail(x: number, aim: Aim): Approx;
  readonly guess: number;
  readonly tolerance: number;
  /** Present if it changes only at the multiples of this. */
  readonly unit?: number;
  /** Whether no tie may be assumed. */
  readonly isProven?: boolean;
}

/**
 * The least amount at which the tail is at most the target. It lies above every amount where the tail is surely greater, and at or below
 * every one where it is surely not. Both ends are found by bisection, so a jump or a flat stretch does no harm.
 */
export function leastAmount({ tail, guess, tolerance, unit, isProven }: QuantileSearch, target: Approx): Approx {
  const known = new Map<number, Approx>();
  const aim: Aim = (value) => !value.sub(target).holdsZero() || within(tolerance)(value);
  const excess = (x: number): Approx => cached(known, x, () => tail(x, aim).sub(target));
  const isAbove = (x: number): boolean => !excess(x).holdsZero() && excess(x).re > 0;
  const isBelow = (x: number): boolean => !excess(x).holdsZero() && excess(x).re < 0;
  if (isBelow(0)) return Approx.zero;
  let far = unit ? unit * Math.ceil(guess / unit) : guess;
  for (; !isBelow(far); far *= 2) {
    if (!isAbove(far) && far > 0 && excess(far).radius > target.re / 2)
      throw inaccurate('the probability is too small for a lattice, whose error is absolute');
    if (far > LIMITS.size) throw inaccurate('no amount below 1e100 has so small a probability');
  }
  const edge = (holds: (x: number) => boolean): [number, number] => {
    let [from, to] = [0, far];
    if (!holds(0)) return [0, 0];
    while (unit ? to - from > 1.5 * unit : to - from > PLACE_SHARE * tolerance * to && to > CANCELLATION * far) {
      const middle = unit ? unit * Math.round((from + to) / 2 / unit) : (from + to) / 2;
      if (holds(middle)) from = middle;
      else to = middle;
    }
    return [from, to];
  };
  const [[above, first], [, last]] = [edge(isAbove), edge((x) => !isBelow(x))];
  const step = (first > 0 ? excess(above).re : 1 - target.re) - excess(first).re;
  if (unit && (first === last || (!isProven && step > CLEAR_STEP * excess(first).radius)))
    return Approx.rounded(Number(first.toPrecision(15)));
  return between(Ball.of(unit ? first : above), Ball.of(last));
}
