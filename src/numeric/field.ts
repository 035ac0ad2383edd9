import type { Ball } from './ball.js';

/** A member of a field. Algorithms are written once over this, for exact and for rounded numbers. */
export interface Element<T> {
  add(other: T): T;
  sub(other: T): T;
  mul(other: T): T;
  div(other: T): T;
  neg(): T;
  /** True only for a zero that is certain. */
  isZero(): boolean;
}

export interface Field<T> {
  readonly zero: T;
  readonly one: T;
  integer(n: number): T;
}

/** A complex disc that contains the true value: every operation widens it by its own rounding. */
export interface Enclosure<T> extends Element<T> {
  exp(): T;
  /** The principal branch. */
  log(): T;
  real(): T;
  imaginary(): T;
  /** The centre, as an exact number. */
  centre(): T;
  /** The same centre with the radius increased by the largest modulus in `by`. */
  widen(by: T): T;
  toBall(): Ball;
  /** log₂ of the centre's modulus. */
  logSize(): number;
  /** log₂ of the radius. */
  logRadius(): number;
}

/** Enclosures of one working precision. */
export interface Arithmetic<T> extends Field<T> {
  readonly bits: number;
  readonly i: T;
  ratio(numerator: bigint, denominator: bigint): T;
  fromBall(value: Ball): T;
  /** An enclosure of any precision, at this one. */
  convert(value: Enclosure<unknown>): T;
}

/** base^n for a whole n, by squaring. */
export function integerPower<T extends Element<T>>(field: Field<T>, base: T, n: number): T {
  if (n < 0) return field.one.div(integerPower(field, base, -n));
  if (n <= 1) return n === 0 ? field.one : base;
  const half = integerPower(field, base, Math.floor(n / 2));
  return n % 2 ? half.mul(half).mul(base) : half.mul(half);
}

/** Σ coefficients[k] x^k. */
export function horner<T extends Element<T>>(field: Field<T>, coefficients: readonly T[], x: T): T {
  let total = coefficients[coefficients.length - 1] ?? field.zero;
  for (let k = coefficients.length - 2; k >= 0; k--) total = total.mul(x).add(coefficients[k]);
  return total;
}

export function factorial<T extends Element<T>>(field: Field<T>, n: number): T {
  let product = field.one;
  for (let k = 2; k <= n; k++) product = product.mul(field.integer(k));
  return product;
}

export const binomial = <T extends Element<T>>(field: Field<T>, n: number, k: number): T =>
  factorial(field, n).div(factorial(field, k).mul(factorial(field, n - k)));

/** The number of correct bits: infinite for an exact value, and not positive when the disc may hold zero. */
export function correctBits(value: Enclosure<unknown>): number {
  const radius = value.logRadius();
  const bits = radius === -Infinity ? Infinity : value.logSize() - radius;
  return Number.isNaN(bits) ? -Infinity : bits;
}
