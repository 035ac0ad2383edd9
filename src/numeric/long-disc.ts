// Complex discs of any precision. They are as trustworthy as their inputs, so in doubles they are an `Approx`.
import { Approx, bitLength, type Arithmetic, type DiscOperations } from './disc.js';
import { CANCELLATION, DIFFERENCE_STEP, ROUNDING } from './precision.js';

/** Added to the logarithm of a radius, so that its own rounding never shrinks it. Twice this is above log₂(1 + 2⁻³⁰). */
const LOG_SLACK = 1e-9;

/** An upper bound of log₂(2^a + 2^b). */
function logSum(a: number, b: number): number {
  if (a < b) return logSum(b, a);
  return b === -Infinity || a === Infinity
    ? a
    : a + (a - b > 30 ? 2 * LOG_SLACK : Math.log(1 + Math.exp((b - a) * Math.LN2)) * Math.LOG2E + CANCELLATION);
}

const shifted = (n: bigint, left: number): bigint => (n === 0n || left === 0 ? n : n << BigInt(left));

/** A complex disc of any precision: (x + i·y) · 2^shift, with a radius of 2^spread. */
export class LongDisc implements DiscOperations<LongDisc> {
  private constructor(
    private readonly x: bigint,
    private readonly y: bigint,
    private readonly shift: number,
    private readonly spread: number,
    private readonly size: number,
    private readonly bits: number,
  ) {}

  static of(x: bigint, y: bigint, shift: number, spread: number, bits: number): LongDisc {
    if (!(spread < Infinity)) return new LongDisc(0n, 0n, 0, Infinity, -Infinity, bits);
    // Up to 500 bits, one conversion to doubles gives both the length and the size.
    const re = Number(x);
    const im = y === 0n ? 0 : Number(y);
    const log = Math.log2(re * re + im * im) / 2;
    if (log < 500) {
      const excess = Math.floor(log) + 1 - bits;
      if (!(excess > 0)) return new LongDisc(x, y, shift, spread, log + shift, bits);
      const by = BigInt(excess);
      return new LongDisc(
        x >> by,
        y === 0n ? y : y >> by,
        shift + excess,
        logSum(spread, shift + excess + 0.5),
        log + shift,
        bits,
      );
    }
    const length = y === 0n ? bitLength(x) : Math.max(bitLength(x), bitLength(y));
    if (length > bits) {
      const excess = BigInt(length - bits);
      [x, y] = [x >> excess, y >> excess];
      shift += length - bits;
      spread = logSum(spread, shift + 0.5);
    }
    const drop = Math.min(length, bits) > 500 ? Math.min(length, bits) - 60 : 0;
    const [a, b] = [Number(shifted(x, -drop)), Number(shifted(y, -drop))];
    return new LongDisc(x, y, shift, spread, Math.log2(a * a + b * b) / 2 + drop + shift, bits);
  }

  static fromApprox(value: Approx, bits: number): LongDisc {
    const [x, y, radius, shift] = value.parts();
    const size = Math.max(Math.abs(x), Math.abs(y));
    const up = size === 0 ? 0 : 110 - Math.ceil(Math.log2(size));
    const [a, b] = [x * 2 ** up, y * 2 ** up];
    const lost = Number.isInteger(a) && Number.isInteger(b) ? -Infinity : shift - up;
    const spread = logSum(Math.log2(radius) + shift, lost);
    return LongDisc.of(BigInt(Math.round(a)), BigInt(Math.round(b)), shift - up, spread, bits);
  }

  withBits(bits: number): LongDisc {
    return LongDisc.of(this.x, this.y, this.shift, this.spread, bits);
  }

  private withSpread(spread: number): LongDisc {
    return LongDisc.of(this.x, this.y, this.shift, spread, this.bits);
  }

  private whole(n: number): LongDisc {
    return LongDisc.of(BigInt(n), 0n, 0, -Infinity, this.bits);
  }

  isZero(): boolean {
    return this.size === -Infinity && this.spread === -Infinity;
  }

  add(other: LongDisc): LongDisc {
    if (other.size < this.size - this.bits - 4 || other.size === -Infinity) return this.widen(other);
    if (this.size < other.size - this.bits - 4) return other.widen(this);
    const shift = Math.min(this.shift, other.shift);
    const [a, b] = [this.shift - shift, other.shift - shift];
    return LongDisc.of(
      shifted(this.x, a) + shifted(other.x, b),
      shifted(this.y, a) + shifted(other.y, b),
      shift,
      logSum(this.spread, other.spread),
      this.bits,
    );
  }

  sub(other: LongDisc): LongDisc {
    return this.add(other.neg());
  }

  neg(): LongDisc {
    return new LongDisc(-this.x, -this.y, this.shift, this.spread, this.size, this.bits);
  }

  mul(other: LongDisc): LongDisc {
    const spread = logSum(this.size + other.spread, logSum(other.size, other.spread) + this.spread);
    const real = this.y === 0n && other.y === 0n;
    return LongDisc.of(
      real ? this.x * other.x : this.x * other.x - this.y * other.y,
      real ? 0n : this.x * other.y + this.y * other.x,
      this.shift + other.shift,
      spread,
      this.bits,
    );
  }

  div(other: LongDisc): LongDisc {
    if (!(other.size > other.spread + 1)) return this.withSpread(Infinity);
    const spread = logSum(this.spread, this.size - other.size + other.spread) - other.size + LOG_SLACK;
    const widened = spread - Math.log2(1 - 2 ** (other.spread - other.size));
    if (this.size === -Infinity) return this.withSpread(widened);
    const up = Math.ceil(this.bits + 2 - (this.size - this.shift) + (other.size - other.shift));
    const shift = this.shift - other.shift - up;
    const [x, y, norm] =
      other.y === 0n
        ? [this.x, this.y, other.x]
        : [this.x * other.x + this.y * other.y, this.y * other.x - this.x * other.y, other.x ** 2n + other.y ** 2n];
    return LongDisc.of(shifted(x, up) / norm, shifted(y, up) / norm, shift, logSum(widened, shift + 0.5), this.bits);
  }

  /** Halves the argument until Taylor's series is short, and squares the sum as often. */
  exp(): LongDisc {
    if (this.isZero()) return this.whole(1);
    if (this.size > 50 || this.spread > -1) return LongDisc.fromApprox(this.toDoubles().exp(), this.bits);
    const halvings = Math.max(0, Math.ceil(this.size + Math.sqrt(this.bits)));
    const bits = this.bits + halvings + 12;
    const small = LongDisc.of(this.x, this.y, this.shift - halvings, -Infinity, bits);
    let term = small;
    let total = small.whole(1).add(small);
    for (let k = 2; term.size > -bits; k++) {
      term = term.mul(small).div(small.whole(k));
      total = total.add(term);
    }
    total = total.widen(term);
    for (let k = 0; k < halvings; k++) total = total.mul(total);
    return total.withSpread(logSum(total.spread, total.size + this.spread + 0.5)).withBits(this.bits);
  }

  /** log z = y + log(1 + w), where y is the logarithm in doubles and w = z e^{−y} − 1 is tiny. */
  log(): LongDisc {
    if (!(this.size > this.spread + 1)) return this.withSpread(Infinity);
    const z = this.centre().withBits(this.bits + 16);
    const guess = LongDisc.fromApprox(z.toDoubles().log().centre(), z.bits);
    const w = z.mul(guess.neg().exp()).sub(z.whole(1));
    if (w.size > -2) return this.withSpread(Infinity);
    let power = w;
    let total = guess.add(w);
    for (let k = 2; power.size > -z.bits; k++) {
      power = power.mul(w).neg();
      total = total.add(power.div(z.whole(k)));
    }
    total = total.widen(power);
    return total.withSpread(logSum(total.spread, this.spread - this.size + 1)).withBits(this.bits);
  }

  real(): LongDisc {
    return LongDisc.of(this.x, 0n, this.shift, this.spread, this.bits);
  }

  imaginary(): LongDisc {
    return LongDisc.of(this.y, 0n, this.shift, this.spread, this.bits);
  }

  centre(): LongDisc {
    return this.withSpread(-Infinity);
  }

  widen(by: LongDisc): LongDisc {
    return by.isZero() ? this : this.withSpread(logSum(this.spread, logSum(by.size, by.spread)));
  }

  toDoubles(): Approx {
    if (this.spread === Infinity) return Approx.unknown;
    const drop = this.size === -Infinity ? 0 : Math.max(0, Math.floor(this.size - this.shift) - 400);
    const [x, y] = [Number(shifted(this.x, -drop)), Number(shifted(this.y, -drop))];
    const centre = Approx.of(x, y, 0, this.shift + drop);
    const [spread, rounding] = [this.spread, this.size + Math.log2(ROUNDING)];
    const total = logSum(spread, rounding);
    if (total === -Infinity) return centre;
    if (spread > this.size) return centre.widen(Approx.of(2 ** (total - Math.floor(total)), 0, 0, Math.floor(total)));
    return Approx.of(x, y, 2 ** (total - this.shift - drop), this.shift + drop);
  }

  logSize(): number {
    return this.size;
  }

  logRadius(): number {
    return this.spread;
  }

  /** The whole number nearest to the real part. */
  round(): bigint {
    return (shifted(this.x, this.shift + 1) + 1n) >> 1n;
  }
}

/** Arithmetic with `bits` binary digits. */
export function longArithmetic(bits: number): Arithmetic<LongDisc> {
  const exact = (x: bigint, y = 0n): LongDisc => LongDisc.of(x, y, 0, -Infinity, bits);
  return {
    bits,
    zero: exact(0n),
    one: exact(1n),
    i: exact(0n, 1n),
    integer: (n) => exact(BigInt(n)),
    ratio: (numerator, denominator) =>
      denominator === 1n ? exact(numerator) : exact(numerator).div(exact(denominator)),
    fromBall: (value) => LongDisc.fromApprox(value, bits),
    fromApprox: (value) => LongDisc.fromApprox(value, bits),
    convert: (value) =>
      value instanceof LongDisc ? value.withBits(bits) : LongDisc.fromApprox(value.toDoubles(), bits),
  };
}

/** The real part to `digits` significant digits, in the notation that JavaScript reads. */
export function toDecimal(value: LongDisc, digits: number): string {
  const real = value.real();
  if (!(real.logSize() > real.logRadius())) return '0';
  const arithmetic = longArithmetic(Math.ceil(digits * 3.33) + 120);
  const scaled = (power: number): bigint => {
    const factor = arithmetic
      .integer(10)
      .log()
      .mul(arithmetic.integer(digits - 1 - power))
      .exp();
    return arithmetic.convert(real).mul(factor).round();
  };
  let power = Math.floor(real.logSize() * Math.log10(2) - DIFFERENCE_STEP);
  let whole = scaled(power);
  while (whole.toString().replace('-', '').length > digits) whole = scaled(++power);
  const sign = whole < 0n ? '-' : '';
  const figures = whole.toString().replace('-', '');
  if (power < -6 || power >= digits) return `${sign}${figures[0]}${digits > 1 ? '.' : ''}${figures.slice(1)}e${power}`;
  if (power < 0) return `${sign}0.${'0'.repeat(-power - 1)}${figures}`;
  return sign + figures.slice(0, power + 1) + (power + 1 < digits ? `.${figures.slice(power + 1)}` : '');
}
