// Zeros and minima of real functions of one variable.
import { inaccurate } from '../errors.js';
import { Approx } from './disc.js';
import { DIFFERENCE_STEP, isOrdinary, ROUNDING } from './precision.js';

/** While a bracket is sought, x grows by at most this factor a step, so that the bracket stays narrow. */
const LONGEST_STRIDE = 1e4;

/**
 * A zero of `f` between `low` and `high`, where it has opposite signs. Regula falsi with the Anderson–Björck
 * weight, and a bisection whenever that makes slow progress or `f` is infinite.
 */
export function bracketedRoot(f: (x: number) => number, low: number, high: number, tolerance = 0): number {
  let [a, b] = [low, high];
  let [fa, fb] = [f(a), f(b)];
  if (fa === 0) return a;
  let width = Infinity;
  for (let round = 0; round < 400 && fb !== 0; round++) {
    const gap = Math.abs(b - a);
    const least = Math.max(tolerance, 2 * ROUNDING) * Math.abs(b);
    if (gap <= 2 * least) break;
    let x = b - (fb * (b - a)) / (fb - fa);
    if (Math.abs(x - b) < least && Number.isFinite(fa)) x = b + Math.sign(a - b) * least;
    if (!((x - a) * (x - b) < 0) || (round % 4 === 3 && gap > width / 4)) x = (a + b) / 2;
    if (round % 4 === 3) width = gap;
    const fx = f(x);
    if (fx > 0 === fb > 0) fa *= 1 - fx / fb > 0 ? 1 - fx / fb : 0.5;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}

/** The zero of a function on x > 0 that is negative to its left and positive to its right, searched from `guess`. */
export function risingRoot(f: (x: number) => number, guess: number, tolerance = 0): number | undefined {
  const above = f(guess) > 0;
  for (let x = guess, factor = 2; isOrdinary(x); factor = Math.min(factor * 1.5, LONGEST_STRIDE)) {
    const next = above ? x / factor : x * factor;
    if (f(next) > 0 !== above) return bracketedRoot(f, x, next, tolerance);
    x = next;
  }
  return undefined;
}

/** The place of the least value of `f` on an interval where it has one dip, by golden section. */
export function lowestPoint(f: (x: number) => number, low: number, high: number, rounds = 40): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let [left, right] = [high - golden * (high - low), low + golden * (high - low)];
  let [atLeft, atRight] = [f(left), f(right)];
  for (let round = 0; round < rounds; round++) {
    if (atLeft < atRight) {
      [high, right, atRight] = [right, left, atLeft];
      atLeft = f((left = high - golden * (high - low)));
    } else {
      [low, left, atLeft] = [left, right, atRight];
      atRight = f((right = low + golden * (high - low)));
    }
  }
  return atLeft < atRight ? left : right;
}

/** The root of a function that is known as discs, with the error that their radii leave. */
export function enclosedRoot(f: (x: number) => Approx, root: number | undefined): Approx {
  if (root === undefined) throw inaccurate('a root that the result needs could not be found');
  const [here, before] = [f(root), f(root * (1 - DIFFERENCE_STEP))];
  const slope = Math.abs(here.re - before.re) / (DIFFERENCE_STEP * root);
  return Approx.of(root, 0, 4 * ROUNDING * root + (2 * (Math.abs(here.re) + here.radius)) / slope);
}

/** The factor by which a bracket widens, and how often it may. */
const WIDENING = { factor: 3, most: 40 };

/**
 * The place near `root` where f rises through zero, within a bracket at whose ends f has its sign beyond its own error. It needs no
 * slope, so it holds at a jump too. The bracket is widened from `least` on.
 */
export function confirmedRoot(f: (x: number) => Approx, root: number, least: number): Approx {
  const distances = [-1, 1].map((side) => {
    for (let k = 0, distance = least; k < WIDENING.most; k++, distance *= WIDENING.factor) {
      const value = f(root + side * distance);
      if (!value.holdsZero() && value.signs[0] === side) return distance;
    }
    return Infinity;
  });
  return Approx.of(root, 0, Math.max(...distances));
}

/** Interpolation that has not settled after so many steps meets a jump or a kink. */
const INTERPOLATIONS = 10;
/** Beyond the known points, a step goes at most this factor far. */
const LONGEST_EXTRAPOLATION = 8;

/**
 * The zero of a rising function of x ≥ 0, of which some points (x, f(x)) are known. Each step interpolates x as a polynomial in f
 * through the three points nearest to the zero. `f` may return 0 to say that x is near enough.
 */
export function rootFromPoints(
  f: (x: number) => number,
  known: readonly (readonly [number, number])[],
  tolerance: number,
): number | undefined {
  const points = [...known];
  for (let round = 0; round < INTERPOLATIONS; round++) {
    const nearest = points.sort((a, b) => Math.abs(a[1]) - Math.abs(b[1]));
    if (nearest[0][1] === 0) return nearest[0][0];
    const low = Math.max(0, ...points.flatMap(([x, y]) => (y < 0 ? x : [])));
    const high = Math.min(...points.flatMap(([x, y]) => (y > 0 ? x : [])));
    const through = (some: typeof points): number =>
      some.reduce(
        (sum, [x, y], j) => sum + some.reduce((term, [, z], k) => (k === j ? term : (term * z) / (z - y)), x),
        0,
      );
    const x = [3, 2].map((count) => through(nearest.slice(0, count))).find((next) => low < next && next < high);
    if (x === undefined) break;
    if (Math.abs(x - nearest[0][0]) <= tolerance * x) return nearest[0][0];
    const next = high === Infinity ? Math.min(x, LONGEST_EXTRAPOLATION * low) : x;
    points.push([next, f(next)]);
  }
  return risingRoot(f, points.find(([x]) => x > 0)?.[0] ?? 1, tolerance);
}
