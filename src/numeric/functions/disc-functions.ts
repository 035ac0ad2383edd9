// Elementary functions of discs, at any precision.
import { Ball, type Arithmetic, type DiscOperations } from '../disc.js';
import { isOrdinary } from '../precision.js';

/** On a disc this narrow, relatively, √z + y is nearly 2y. */
const NARROW = 1e-3;

export const isReal = (z: DiscOperations<unknown>): boolean => z.toDoubles().signs[1] === 0;

export const pi = <T extends DiscOperations<T>>(arithmetic: Arithmetic<T>): T => arithmetic.one.neg().log().imaginary();

/** The sign of the real part, and 0 when the disc reaches the imaginary axis. */
export function signOfReal<T extends DiscOperations<T>>(z: T): number {
  const real = z.real().toDoubles();
  return real.holdsZero() ? 0 : real.signs[0];
}

/** The principal value of base^exponent. */
export function complexPower<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, base: T, exponent: T): T {
  if (base.toDoubles().holdsZero() && signOfReal(exponent) > 0) {
    if (base.isZero()) return base;
    const bound = arithmetic.fromBall(Ball.of(4, 0, 0, Math.ceil(base.logRadius())));
    return arithmetic.zero.widen(bound.log().mul(exponent).exp());
  }
  return base.log().mul(exponent).exp();
}

/** The principal root. A positive number takes Newton's steps, and |√z − y| = |z − y²|/|√z + y| bounds what is left. */
export function squareRootOf<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T {
  const { re, im, radius } = z.toDoubles();
  const half = arithmetic.fromBall(Ball.of(0.5));
  if (im !== 0 || !(isOrdinary(re) && radius < NARROW * re)) return complexPower(arithmetic, z, half);
  let root = arithmetic.fromBall(Ball.of(Math.sqrt(re)));
  for (let bits = 50; bits < arithmetic.bits - 3; bits *= 2) root = root.add(z.div(root)).mul(half).centre();
  return root.widen(z.sub(root.mul(root)).div(root.mul(arithmetic.fromBall(Ball.of(2 - 10 * NARROW)))));
}

export function sine<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T {
  if (z.isZero()) return z;
  const turn = z.mul(arithmetic.i).exp();
  return isReal(z) ? turn.imaginary() : turn.sub(arithmetic.one.div(turn)).div(arithmetic.i.add(arithmetic.i));
}

export function cosine<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T {
  const turn = z.mul(arithmetic.i).exp();
  return isReal(z) ? turn.real() : turn.add(arithmetic.one.div(turn)).div(arithmetic.integer(2));
}

/** Σ_{k≥1} z^k ratio(2) ⋯ ratio(k), for |z| < 1/16 and ratios of at most 1. */
function shortSeries<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T, ratio: (k: number) => T): T {
  let term = z;
  let total = z;
  for (let k = 2; term.logSize() > z.logSize() - arithmetic.bits; k++) {
    term = term.mul(z).mul(ratio(k));
    total = total.add(term);
  }
  return total.widen(term.mul(z).mul(arithmetic.integer(2)));
}

const SERIES_POWER = -5;
/** Below this modulus, e^z − 1 and log(1 + z) are summed as series. */
export const SERIES_RANGE = 2 ** SERIES_POWER;

const isSmall = (z: DiscOperations<unknown>): boolean => z.logSize() < SERIES_POWER && z.logRadius() < SERIES_POWER;

/** e^z − 1 without cancellation near zero. */
export function expMinusOne<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T {
  if (!isSmall(z)) return z.exp().sub(arithmetic.one);
  return shortSeries(arithmetic, z, (k) => arithmetic.ratio(1n, BigInt(k)));
}

/** log(1 + z) without cancellation near zero. */
export function logOfOnePlus<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T {
  if (!isSmall(z)) return arithmetic.one.add(z).log();
  return shortSeries(arithmetic, z, (k) => arithmetic.ratio(BigInt(1 - k), BigInt(k)));
}
