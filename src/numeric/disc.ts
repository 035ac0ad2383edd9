// Complex discs in doubles, as two types: a `Ball` is a proven enclosure, and an `Approx` has an estimated error.
import type { Element, Field } from './field.js';
import { DIFFERENCE_STEP, ROUNDING } from './precision.js';

/** Up to this size a disc needs no shift: the fourth power that a complex quotient forms is still a double. */
const PLAIN_SIZE = 1e70;
export const isPlainSize = (size: number): boolean => size < PLAIN_SIZE && size > 1 / PLAIN_SIZE;
/** Shifts up to this add exactly. */
const LARGEST_SHIFT = 1e15;

const POWERS = new Array<number | undefined>(2001).fill(undefined);

/** x · 2^k, also where 2^k alone is out of range. */
function timesPowerOfTwo(x: number, k: number): number {
  if (k === 0 || x === 0) return x;
  if (Math.abs(k) <= 1000) return x * (POWERS[k + 1000] ??= 2 ** k);
  const third = Math.trunc(Math.max(-2400, Math.min(2400, k)) / 3);
  return x * 2 ** third * 2 ** third * 2 ** (Math.abs(k) > 2400 ? third : k - 2 * third);
}

export function bitLength(n: bigint): number {
  const size = Math.abs(Number(n));
  if (size < Infinity) return size === 0 ? 0 : Math.floor(Math.log2(size)) + 1;
  return (n < 0n ? -n : n).toString(16).length * 4;
}

/**
 * A complex disc in doubles: (re + i·im ± radius) · 2^shift. The shift is zero for ordinary sizes. It lets
 * products of hundreds of factors, and e^{ρx} far out, pass through without overflow.
 *
 * `Proven` exists for the compiler alone. A result is proven only if all its operands are.
 */
export class Disc<Proven extends boolean> implements DiscOperations<Disc<Proven>> {
  declare readonly proven: Proven;

  constructor(
    private readonly x: number,
    private readonly y: number,
    private readonly r: number,
    private readonly shift: number,
  ) {}

  get re(): number {
    return timesPowerOfTwo(this.x, this.shift);
  }

  get im(): number {
    return timesPowerOfTwo(this.y, this.shift);
  }

  get radius(): number {
    return timesPowerOfTwo(this.r, this.shift);
  }

  get modulus(): number {
    return timesPowerOfTwo(this.size(), this.shift);
  }

  /** The signs of the centre's two parts, which survive underflow. */
  get signs(): [number, number] {
    return [Math.sign(this.x), Math.sign(this.y)];
  }

  get known(): boolean {
    return this.r < Infinity;
  }

  /** [re, im, radius, shift], for conversion to a longer precision. */
  parts(): [number, number, number, number] {
    return [this.x, this.y, this.r, this.shift];
  }

  /** The same four, from `cells[start]` on. */
  writeTo(cells: number[], start: number): void {
    cells[start] = this.x;
    cells[start + 1] = this.y;
    cells[start + 2] = this.r;
    cells[start + 3] = this.shift;
  }

  private size(): number {
    return this.y === 0 ? Math.abs(this.x) : Math.sqrt(this.x * this.x + this.y * this.y);
  }

  isZero(): boolean {
    return this === (ZERO as Approx);
  }

  holdsZero(): boolean {
    return this.size() <= this.r;
  }

  add<P extends boolean>(other: Disc<P>): Disc<Proven | P> {
    return this.combine(other, 1);
  }

  sub<P extends boolean>(other: Disc<P>): Disc<Proven | P> {
    return this.combine(other, -1);
  }

  private combine<P extends boolean>(other: Disc<P>, sign: number): Disc<Proven | P> {
    if (other === ZERO) return this;
    if (this.isZero()) return sign > 0 ? other : other.neg();
    const shift = Math.max(this.shift, other.shift);
    const a = this.shift === shift ? 1 : 2 ** (this.shift - shift);
    const b = other.shift === shift ? 1 : 2 ** (other.shift - shift);
    const x = this.x * a + sign * other.x * b;
    const y = this.y * a + sign * other.y * b;
    return disc(x, y, this.r * a + other.r * b + ROUNDING * (Math.abs(x) + Math.abs(y)), shift);
  }

  neg(): Disc<Proven> {
    return this.isZero() ? this : new Disc(0 - this.x, 0 - this.y, this.r, this.shift);
  }

  mul<P extends boolean>(other: Disc<P>): Disc<Proven | P> {
    if (other === ONE) return this;
    if (this === (ONE as Approx)) return other;
    const a = this.size();
    const b = other.size();
    const rounding = (this.y === 0 || other.y === 0 ? ROUNDING : 2.24 * ROUNDING) * a * b;
    return disc(
      this.x * other.x - this.y * other.y,
      this.x * other.y + this.y * other.x,
      a * other.r + (b + other.r) * this.r + rounding,
      this.shift + other.shift,
    );
  }

  div<P extends boolean>(other: Disc<P>): Disc<Proven | P> {
    const b = other.size();
    if (!(b > other.r)) return UNKNOWN;
    const size = this.size() / b;
    const radius = (this.r + size * other.r) / (b - other.r);
    const shift = this.shift - other.shift;
    if (other.y === 0) return disc(this.x / other.x, this.y / other.x, radius + ROUNDING * size, shift);
    const norm = other.x * other.x + other.y * other.y;
    return disc(
      (this.x * other.x + this.y * other.y) / norm,
      (this.y * other.x - this.x * other.y) / norm,
      radius + 5 * ROUNDING * size,
      shift,
    );
  }

  /** The product with a double that is taken as exact. */
  scale(factor: number): Disc<Proven> {
    return this.mul(disc<Proven>(factor));
  }

  exp(): Disc<Proven> {
    if (this.isZero()) return ONE;
    const { re, im, radius } = this;
    if (re < -2 * LARGEST_SHIFT && this.r < -this.x / 2) return disc(0, 0, 1, -LARGEST_SHIFT);
    const shift = Math.abs(re) < 600 ? 0 : Math.round(re / Math.LN2);
    const size = Math.exp(re - shift * Math.LN2);
    const spread = radius + (shift === 0 ? 0 : 2 * ROUNDING * Math.abs(re));
    if (spread > 600) return disc(0, 0, 4, Math.ceil((re + spread) / Math.LN2));
    const error =
      size *
      ((spread < DIFFERENCE_STEP ? spread * (1 + DIFFERENCE_STEP) : Math.expm1(spread)) +
        (im === 0 ? 2 : 4) * ROUNDING);
    return im === 0 ? disc(size, 0, error, shift) : disc(size * Math.cos(im), size * Math.sin(im), error, shift);
  }

  log(): Disc<Proven> {
    const size = this.size();
    if (!(size > this.r)) return UNKNOWN;
    const re = Math.log(size) + this.shift * Math.LN2;
    const im = this.y === 0 ? (this.x > 0 ? 0 : Math.PI) : Math.atan2(this.y, this.x);
    const rounding = 2 * ROUNDING * (Math.abs(re) + Math.abs(im) + (this.y === 0 ? 0 : 1));
    return disc(re, im, this.r / (size - this.r) + rounding);
  }

  real(): Disc<Proven> {
    return this.y === 0 ? this : disc(this.x, 0, this.r, this.shift);
  }

  imaginary(): Disc<Proven> {
    return disc(this.y, 0, this.r, this.shift);
  }

  centre(): Disc<Proven> {
    return disc(this.x, this.y, 0, this.shift);
  }

  widen<P extends boolean>(by: Disc<P>): Disc<Proven | P> {
    return this.add(disc<P>(0, 0, by.size() + by.r, by.shift));
  }

  toDoubles(): Disc<Proven> {
    return this;
  }

  logSize(): number {
    return Math.log2(this.size()) + this.shift;
  }

  logRadius(): number {
    return Math.log2(this.r) + this.shift;
  }
}

// V8 lays out a class by the values that its fields have held, and converts every instance and recompiles when that changes. This
// first disc fixes the layout: three doubles, and a shift that may be any value, so that a small one needs no box.
new Disc(NaN, NaN, NaN, undefined as never);

/** An exact value is a disc of either type. */
const ZERO = new Disc<never>(0, 0, 0, 0);
const ONE = new Disc<never>(1, 0, 0, 0);
const UNKNOWN = new Disc<never>(0, 0, Infinity, 0);

function disc<P extends boolean>(re: number, im = 0, radius = 0, shift = 0): Disc<P> {
  const size = Math.abs(re) + Math.abs(im) + radius;
  if (shift === 0 && isPlainSize(size)) return new Disc(re, im, radius, 0);
  if (size === 0) return ZERO;
  if (!(size < Infinity) || !Number.isFinite(shift)) return UNKNOWN;
  const own = Math.round(Math.log2(size));
  const k = Math.abs(own + shift) < 200 ? shift : -own;
  return new Disc(timesPowerOfTwo(re, k), timesPowerOfTwo(im, k), timesPowerOfTwo(radius, k), shift - k);
}

interface Constructors<T> {
  readonly zero: T;
  readonly one: T;
  /** The whole plane: the result of dividing by a disc that holds zero. */
  readonly unknown: T;
  of(this: void, re: number, im?: number, radius?: number, shift?: number): T;
  /** A double that stands for a number it was rounded from. */
  rounded(this: void, value: number): T;
}

const constructors = <P extends boolean>(): Constructors<Disc<P>> => ({
  zero: ZERO,
  one: ONE,
  unknown: UNKNOWN,
  of: disc,
  rounded: (value) => disc(value, 0, Number.isSafeInteger(value) ? 0 : ROUNDING * Math.abs(value)),
});

/** A disc that is proven to hold the true value. */
export type Ball = Disc<true>;
export const Ball = constructors<true>();

/** A disc whose radius may be only an estimate, as from the convergence of a method. A `Ball` serves as one, but not the reverse. */
export type Approx = Disc<boolean>;
export const Approx = constructors<boolean>();

/** Double precision for formulas, whose constants and functions may come from a quadrature or an inversion. */
export const doubles: Arithmetic<Approx> = {
  bits: 53,
  zero: Ball.zero,
  one: Ball.one,
  i: Ball.of(0, 1),
  integer: (n) => Ball.of(n),
  ratio(numerator, denominator) {
    const [n, d] = [Number(numerator), Number(denominator)];
    if (Number.isSafeInteger(n) && Number.isSafeInteger(d)) {
      return Ball.of(n / d, 0, d === 1 ? 0 : ROUNDING * Math.abs(n / d));
    }
    const shift = bitLength(numerator) - bitLength(denominator) - 80;
    const leading = Number(
      shift < 0 ? (numerator << BigInt(-shift)) / denominator : (numerator >> BigInt(shift)) / denominator,
    );
    return Ball.of(leading, 0, ROUNDING * Math.abs(leading), shift);
  },
  fromBall: (value) => value,
  fromApprox: (value) => value,
  convert: (value) => value.toDoubles(),
};

/** A disc of any precision. Every operation widens it by its own rounding, so enclosures give an enclosure. */
export interface DiscOperations<T> extends Element<T> {
  exp(): T;
  /** The principal branch. */
  log(): T;
  real(): T;
  imaginary(): T;
  /** The centre, as an exact number. */
  centre(): T;
  /** The same centre with the radius increased by the largest modulus in `by`. */
  widen(by: T): T;
  toDoubles(): Approx;
  /** log₂ of the centre's modulus. */
  logSize(): number;
  /** log₂ of the radius. */
  logRadius(): number;
}

/** Discs of one working precision. */
export interface Arithmetic<T> extends Field<T> {
  readonly bits: number;
  readonly i: T;
  ratio(numerator: bigint, denominator: bigint): T;
  fromBall(value: Ball): T;
  fromApprox(value: Approx): T;
  /** A disc of any precision, at this one. */
  convert(value: DiscOperations<unknown>): T;
}

/** The number of correct bits: infinite for an exact value, and not positive when the disc may hold zero. */
export function correctBits(value: DiscOperations<unknown>): number {
  const radius = value.logRadius();
  const bits = radius === -Infinity ? Infinity : value.logSize() - radius;
  return Number.isNaN(bits) ? -Infinity : bits;
}

/** The number of significant decimal digits whose last is worth at least twice the radius. */
export const correctDigits = (value: DiscOperations<unknown>): number =>
  Math.floor(value.logSize() * Math.log10(2)) + 1 - Math.ceil((value.logRadius() + 1) * Math.log10(2));

export const relativeError = (value: Approx): number =>
  value.isZero() ? 0 : 2 ** (value.logRadius() - value.logSize());
