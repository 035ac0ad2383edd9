// Zeros and minima of real functions of one variable.
import { inaccurate } from '../errors.js';
import { Approx } from './disc.js';
import { DIFFERENCE_STEP, isOrdinary, ROUNDING } from './precision.js';

/** The search for a bracket strides by at most this factor, which leaves little for the bisection. */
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

/**
 * The same from three points of which the middle one is the lowest, by Brent's parabolas, which need far fewer values.
 * It ends when the bracket is within the relative `tolerance`, or when its ends are no higher than `noise` above the middle.
 */
export function lowestByParabolas(
  f: (x: number) => number,
  bracket: readonly number[],
  tolerance: number,
  noise: (x: number) => number,
): number {
  let [a, x, b] = bracket;
  let [fa, fx, fb] = bracket.map(f);
  for (
    let round = 0, before = Infinity;
    round < 80 && b - a > 4 * tolerance * Math.abs(x) && Math.max(fa, fb) - fx > noise(x);
    round++
  ) {
    const [p, q] = [(x - a) * (fx - fb), (x - b) * (fx - fa)];
    const vertex = x - ((x - a) * p - (x - b) * q) / (2 * (p - q));
    const wider = b - x > x - a ? b - x : a - x;
    const isSlow = round % 3 === 2 && b - a > before / 2;
    if (round % 3 === 2) before = b - a;
    // A vertex beside the best point says that the far end can be brought near.
    const least = Math.max(tolerance * Math.abs(x), Math.abs(wider) / 50);
    const next =
      isSlow || !(vertex > a && vertex < b)
        ? x + 0.382 * wider
        : Math.abs(vertex - x) < least
          ? x + Math.sign(wider) * least
          : vertex;
    const value = f(next);
    if (value < fx) [a, fa, b, fb, x, fx] = next > x ? [x, fx, b, fb, next, value] : [a, fa, x, fx, next, value];
    else [a, fa, b, fb] = next > x ? [a, fa, next, value] : [next, value, b, fb];
  }
  return x;
}
