// Exact fractions of big integers.
import { beyondLimit, invalid } from '../errors.js';
import { LIMITS } from '../limits.js';
import { bitLength, doubles } from '../numeric/disc.js';
import type { Element } from '../numeric/field.js';

export const absolute = (n: bigint): bigint => (n < 0n ? -n : n);

/** Euclid's algorithm, with Lehmer's trick of running it on the leading digits while the numbers are long. */
export function integerGcd(first: bigint, second: bigint): bigint {
  let [a, b] = [absolute(first), absolute(second)];
  if (a < b) [a, b] = [b, a];
  while (b > 0xfffffffffffffn) {
    const drop = BigInt(bitLength(a) - 50);
    let [x, y] = [Number(a >> drop), Number(b >> drop)];
    let [p, q, r, t] = [1, 0, 0, 1];
    while (y + r !== 0 && y + t !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + t))) break;
      [p, q, x, r, t, y] = [r, t, y, p - quotient * r, q - quotient * t, x - quotient * y];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(t) * b];
  }
  if (b <= 1n) return b === 0n ? a : 1n;
  let x = Number(b);
  let y = Number(a % b);
  while (y !== 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return BigInt(x);
}

/** ⌊√n⌋. */
export function integerRoot(n: bigint): bigint {
  if (n < 2n) return n;
  let root = 1n << BigInt(Math.ceil(bitLength(n) / 2));
  for (let next = (root + n / root) >> 1n; next < root; next = (root + n / root) >> 1n) root = next;
  return root;
}

const tooLarge = (): Error => beyondLimit('a number is too large: the limit is 10,000 digits');

/** A fraction in lowest terms, with a positive denominator. */
export class Rational implements Element<Rational> {
  static readonly zero = new Rational(0n, 1n);
  static readonly one = new Rational(1n, 1n);

  private constructor(
    readonly n: bigint,
    readonly d: bigint,
  ) {}

  static of(n: bigint, d = 1n): Rational {
    if (d === 1n) return new Rational(n, d);
    if (d === 0n) throw invalid('division by zero');
    const common = d < 0n ? -integerGcd(n, d) : integerGcd(n, d);
    return new Rational(n / common, d / common);
  }

  /** The fraction that a decimal spells: 0.1 is 1/10, also as a JavaScript number. */
  static fromDecimal(decimal: string | number): Rational {
    if (typeof decimal === 'string' ? /^\d{1,15}$/.test(decimal) : Number.isSafeInteger(decimal))
      return new Rational(BigInt(decimal), 1n);
    const parts = /^(-?)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i.exec(String(decimal));
    if (!parts) throw invalid(`${decimal} is not a finite number`);
    const [, sign, whole, fraction, exponent = '0'] = parts;
    const power = Number(exponent) - fraction.length;
    if ((Math.abs(power) + whole.length) * Math.log2(10) > LIMITS.numberBits) throw tooLarge();
    const figures = BigInt(sign + whole + fraction);
    return power >= 0 ? new Rational(figures * 10n ** BigInt(power), 1n) : Rational.of(figures, 10n ** BigInt(-power));
  }

  get sign(): number {
    return this.n > 0n ? 1 : this.n < 0n ? -1 : 0;
  }

  get bits(): number {
    return Math.max(bitLength(this.n), bitLength(this.d));
  }

  /** This number, unless it is beyond the limit on typed numbers. */
  withinLimit(): Rational {
    if (this.bits > LIMITS.numberBits) throw tooLarge();
    return this;
  }

  isZero(): boolean {
    return this.n === 0n;
  }

  is(whole: number): boolean {
    return this.d === 1n && this.n === BigInt(whole);
  }

  add(other: Rational): Rational {
    if (this.n === 0n || other.n === 0n) return this.n === 0n ? other : this;
    const common = integerGcd(this.d, other.d);
    const n = this.n * (other.d / common) + other.n * (this.d / common);
    const rest = common === 1n ? 1n : integerGcd(n, common);
    return n === 0n ? Rational.zero : new Rational(n / rest, (this.d / common) * (other.d / rest));
  }

  sub(other: Rational): Rational {
    return this.add(other.neg());
  }

  neg(): Rational {
    return new Rational(-this.n, this.d);
  }

  mul(other: Rational): Rational {
    if (this.n === 0n || other.n === 0n) return Rational.zero;
    const a = other.d === 1n ? 1n : integerGcd(this.n, other.d);
    const b = this.d === 1n ? 1n : integerGcd(other.n, this.d);
    return new Rational((this.n / a) * (other.n / b), (this.d / b) * (other.d / a));
  }

  div(other: Rational): Rational {
    return this.mul(other.pow(-1n));
  }

  pow(exponent: bigint): Rational {
    if (exponent < 0n) {
      if (this.n === 0n) throw invalid('division by zero');
      const inverse = this.n < 0n ? new Rational(-this.d, -this.n) : new Rational(this.d, this.n);
      return exponent === -1n ? inverse : inverse.pow(-exponent);
    }
    if (this.bits <= 1) return exponent === 0n ? Rational.one : exponent % 2n ? this : this.mul(this);
    if ((this.bits - 1) * Number(exponent) > LIMITS.numberBits) throw tooLarge();
    return new Rational(this.n ** exponent, this.d ** exponent);
  }

  toNumber(): number {
    return doubles.ratio(this.n, this.d).re;
  }

  toString(): string {
    return this.d === 1n ? `${this.n}` : `${this.n}/${this.d}`;
  }
}
