// Many discs in one flat array, for transforms that are sampled by the thousand.
import { Approx, Disc, isPlainSize } from './disc.js';
import { DIFFERENCE_STEP, ROUNDING } from './precision.js';

/** The operations that a disc and an array of discs share, so that one formula serves a point and a whole line. */
export interface Operand<T> {
  add(other: T | Approx): T;
  sub(other: T | Approx): T;
  mul(other: T | Approx): T;
  div(other: T | Approx): T;
  neg(): T;
}

/** Cells for each disc: re, im, radius and shift, as in `Approx.parts`. */
const WIDTH = 4;
/** Up to this, e^x is a plain double. */
const PLAIN_EXPONENT = 150;

/**
 * Each operation is that of `Approx`, place by place, in a loop that makes no objects. A disc that needs a shift, or whose
 * result does, is left to `Approx` itself.
 */
export class ApproxArray implements Operand<ApproxArray> {
  private readonly cells: number[];

  /** Zeros. */
  constructor(readonly length: number) {
    this.cells = new Array<number>(WIDTH * length).fill(-0);
  }

  static from(length: number, valueAt: (k: number) => Approx): ApproxArray {
    const array = new ApproxArray(length);
    for (let k = 0; k < length; k++) array.set(k, valueAt(k));
    return array;
  }

  /** A longer array that starts with these discs, and goes on with zeros. */
  padded(length: number): ApproxArray {
    const [{ cells }, longer] = [this, new ApproxArray(length)];
    for (let j = 0; j < cells.length; j++) longer.cells[j] = cells[j];
    return longer;
  }

  /** The cells of an operand, and how far to move in them from one place to the next. */
  private static cellsOf(operand: ApproxArray | Approx): { cells: number[]; stride: number } {
    if (operand instanceof ApproxArray) return { cells: operand.cells, stride: WIDTH };
    return { cells: ApproxArray.from(1, () => operand).cells, stride: 0 };
  }

  at(k: number): Approx {
    const { cells } = this;
    return Approx.of(cells[WIDTH * k], cells[WIDTH * k + 1], cells[WIDTH * k + 2], cells[WIDTH * k + 3]);
  }

  set(k: number, value: Approx): void {
    value.writeTo(this.cells, WIDTH * k);
  }

  /** Sets a disc from plain doubles of any size. */
  put(k: number, re: number, im: number, radius: number): void {
    if (!this.keeps(WIDTH * k, re, im, radius)) this.set(k, Approx.of(re, im, radius));
  }

  /** Stores the disc if it needs no shift. */
  private keeps(j: number, re: number, im: number, radius: number): boolean {
    const { cells } = this;
    cells[j] = re;
    cells[j + 1] = im;
    cells[j + 2] = radius;
    cells[j + 3] = 0;
    return isPlainSize(Math.abs(re) + Math.abs(im) + radius);
  }

  toArray(): Approx[] {
    const values: Approx[] = [];
    for (let k = 0; k < this.length; k++) values.push(this.at(k));
    return values;
  }

  map(f: (value: Approx, k: number) => Approx): ApproxArray {
    return ApproxArray.from(this.length, (k) => f(this.at(k), k));
  }

  /** The places of the discs that may be wider than `radius`. */
  widerThan(radius: number): number[] {
    const { cells } = this;
    const places: number[] = [];
    for (let j = 0; j < cells.length; j += WIDTH)
      if (cells[j + 3] !== 0 || !(cells[j + 2] < radius)) places.push(j / WIDTH);
    return places;
  }

  /** The places of the discs whose centres may be within `size` of zero. */
  within(size: number): number[] {
    const { cells } = this;
    const places: number[] = [];
    for (let j = 0; j < cells.length; j += WIDTH)
      if (cells[j + 3] < 0 || (Math.abs(cells[j]) < size && Math.abs(cells[j + 1]) < size)) places.push(j / WIDTH);
    return places;
  }

  /** Centres and radii as plain doubles: re, im and radius at 4k, 4k + 1 and 4k + 2. */
  plain(): readonly number[] {
    let { cells } = this;
    for (let j = 0; j < cells.length; j += WIDTH) {
      if (cells[j + 3] === 0) continue;
      if (cells === this.cells) cells = cells.slice();
      const { re, im, radius } = this.at(j / WIDTH);
      cells.splice(j, WIDTH, re, im, radius, 0);
    }
    return cells;
  }

  add(other: ApproxArray | Approx): ApproxArray {
    return this.combine(other, 1);
  }

  sub(other: ApproxArray | Approx): ApproxArray {
    return this.combine(other, -1);
  }

  private combine(other: ApproxArray | Approx, sign: number): ApproxArray {
    if (other === Approx.zero) return this;
    const [a, { cells: b, stride }] = [this.cells, ApproxArray.cellsOf(other)];
    const result = new ApproxArray(this.length);
    for (let j = 0, i = 0; j < a.length; j += WIDTH, i += stride) {
      const x = a[j] + sign * b[i];
      const y = a[j + 1] + sign * b[i + 1];
      const radius = a[j + 2] + b[i + 2] + ROUNDING * (Math.abs(x) + Math.abs(y));
      if (a[j + 3] !== 0 || b[i + 3] !== 0 || !result.keeps(j, x, y, radius))
        result.redo(j, sign > 0 ? 'add' : 'sub', this, other);
    }
    return result;
  }

  neg(): ApproxArray {
    const [{ cells }, result] = [this, new ApproxArray(this.length)];
    for (let j = 0; j < cells.length; j += WIDTH) {
      result.cells[j] = 0 - cells[j];
      result.cells[j + 1] = 0 - cells[j + 1];
      result.cells[j + 2] = cells[j + 2];
      result.cells[j + 3] = cells[j + 3];
    }
    return result;
  }

  mul(other: ApproxArray | Approx): ApproxArray {
    if (other === Approx.one) return this;
    const [a, { cells: b, stride }] = [this.cells, ApproxArray.cellsOf(other)];
    const result = new ApproxArray(this.length);
    for (let j = 0, i = 0; j < a.length; j += WIDTH, i += stride) {
      const x = a[j];
      const y = a[j + 1];
      const p = b[i];
      const q = b[i + 1];
      const first = Math.sqrt(x * x + y * y);
      const second = Math.sqrt(p * p + q * q);
      const rounding = (y === 0 || q === 0 ? ROUNDING : 2.24 * ROUNDING) * first * second;
      const radius = first * b[i + 2] + (second + b[i + 2]) * a[j + 2] + rounding;
      if (a[j + 3] !== 0 || b[i + 3] !== 0 || !result.keeps(j, x * p - y * q, x * q + y * p, radius))
        result.redo(j, 'mul', this, other);
    }
    return result;
  }

  div(other: ApproxArray | Approx): ApproxArray {
    if (other === Approx.one) return this;
    const [a, { cells: b, stride }] = [this.cells, ApproxArray.cellsOf(other)];
    const result = new ApproxArray(this.length);
    for (let j = 0, i = 0; j < a.length; j += WIDTH, i += stride) {
      const x = a[j];
      const y = a[j + 1];
      const p = b[i];
      const q = b[i + 1];
      const norm = p * p + q * q;
      const below = Math.sqrt(norm);
      const size = Math.sqrt(x * x + y * y) / below;
      const radius = (a[j + 2] + size * b[i + 2]) / (below - b[i + 2]) + 5 * ROUNDING * size;
      const isPlain = a[j + 3] === 0 && b[i + 3] === 0 && below > b[i + 2];
      if (!isPlain || !result.keeps(j, (x * p + y * q) / norm, (y * p - x * q) / norm, radius))
        result.redo(j, 'div', this, other);
    }
    return result;
  }

  private redo(j: number, operation: 'add' | 'sub' | 'mul' | 'div', a: ApproxArray, b: ApproxArray | Approx): void {
    const k = j / WIDTH;
    this.set(k, a.at(k)[operation](b instanceof Disc ? b : b.at(k)));
  }

  exp(): ApproxArray {
    const [a, result] = [this.cells, new ApproxArray(this.length)];
    for (let j = 0; j < a.length; j += WIDTH) {
      const size = Math.exp(a[j]);
      const radius = size * (a[j + 2] * (1 + DIFFERENCE_STEP) + 4 * ROUNDING);
      const isPlain = a[j + 3] === 0 && Math.abs(a[j]) < PLAIN_EXPONENT && a[j + 2] < DIFFERENCE_STEP;
      if (!isPlain || !result.keeps(j, size * Math.cos(a[j + 1]), size * Math.sin(a[j + 1]), radius))
        result.set(j / WIDTH, this.at(j / WIDTH).exp());
    }
    return result;
  }

  log(): ApproxArray {
    const [a, result] = [this.cells, new ApproxArray(this.length)];
    for (let j = 0; j < a.length; j += WIDTH) {
      const size = Math.sqrt(a[j] * a[j] + a[j + 1] * a[j + 1]);
      const re = Math.log(size);
      const im = Math.atan2(a[j + 1] + 0, a[j]);
      const radius = a[j + 2] / (size - a[j + 2]) + 2 * ROUNDING * (Math.abs(re) + Math.abs(im) + 1);
      if (a[j + 3] !== 0 || !(size > a[j + 2]) || !result.keeps(j, re, im, radius))
        result.set(j / WIDTH, this.at(j / WIDTH).log());
    }
    return result;
  }
}
