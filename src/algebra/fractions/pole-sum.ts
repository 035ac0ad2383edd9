// Sums of partial fractions, and their calculus as exponential polynomials.
import type { Approx, DiscOperations } from '../../numeric/disc.js';
import { binomial, type Element, positivePower } from '../../numeric/field.js';
import { Scalar, type Domain } from '../scalar/scalar.js';

/** Σ_j coefficients[j]/(s − at)^{j+1}, the transform of Σ_j coefficients[j] x^j/j! e^{at·x}. */
export interface Pole<T> {
  readonly at: Scalar;
  readonly coefficients: readonly T[];
}

/**
 * Partial fractions, or equally an exponential polynomial. The poles are exact, so that it is certain which
 * coincide; the coefficients are exact or rounded, as the domain is.
 */
export type PoleSum<T> = readonly Pole<T>[];

export function addPoles<T extends Element<T>>(...sums: PoleSum<T>[]): PoleSum<T> {
  const merged = new Map<string, { at: Scalar; coefficients: T[] }>();
  for (const poles of sums)
    for (const { at, coefficients } of poles) {
      const known = merged.get(at.key);
      if (!known) merged.set(at.key, { at, coefficients: [...coefficients] });
      else coefficients.forEach((c, j) => (known.coefficients[j] = known.coefficients[j]?.add(c) ?? c));
    }
  for (const { coefficients } of merged.values())
    while (coefficients[coefficients.length - 1]?.isZero()) coefficients.pop();
  return [...merged.values()].filter(({ coefficients }) => coefficients.length > 0);
}

export const scalePoles = <T extends Element<T>>(poles: PoleSum<T>, factor: T): PoleSum<T> =>
  factor.isZero()
    ? []
    : poles.map(({ at, coefficients }) => ({
        at,
        coefficients: coefficients.map((c) => (c.isZero() ? c : c.mul(factor))),
      }));

export const polesIn = <T>(domain: Domain<T>, poles: PoleSum<Scalar>): PoleSum<T> =>
  poles.map(({ at, coefficients }) => ({ at, coefficients: coefficients.map((c) => domain.of(c)) }));

export const phasesOf = (poles: PoleSum<unknown>): number =>
  poles.reduce((count, { coefficients }) => count + coefficients.length, 0);

/** a − b. Plain fractions are subtracted exactly, so that close rates lose nothing. */
export function gap<T extends Element<T>>(domain: Domain<T>, a: Scalar, b: Scalar): T {
  const rounded = domain.of(a).sub(domain.of(b));
  return a.fraction && b.fraction && domain.cancels?.(rounded) ? domain.of(a.sub(b)) : rounded;
}

/** The function times x^power e^{rate·x}. */
export function timesMonomial<T extends Element<T>>(
  domain: Domain<T>,
  poles: PoleSum<T>,
  power: number,
  rate: Scalar,
): PoleSum<T> {
  return poles.map(({ at, coefficients }) => {
    let raised = coefficients;
    for (let k = 0; k < power; k++) raised = [domain.zero, ...raised.map((c, j) => c.mul(domain.integer(j + 1)))];
    return { at: at.add(rate), coefficients: raised };
  });
}

export function multiplyFunctions<T extends Element<T>>(
  domain: Domain<T>,
  first: PoleSum<T>,
  second: PoleSum<T>,
): PoleSum<T> {
  const products = first.flatMap((a) =>
    second.map((b) => {
      const coefficients = new Array<T>(a.coefficients.length + b.coefficients.length - 1).fill(domain.zero);
      a.coefficients.forEach((x, i) =>
        b.coefficients.forEach((y, j) => {
          if (!x.isZero() && !y.isZero())
            coefficients[i + j] = coefficients[i + j].add(x.mul(y).mul(binomial(domain, i + j, j)));
        }),
      );
      return { at: a.at.add(b.at), coefficients };
    }),
  );
  return addPoles(products);
}

export function differentiate<T extends Element<T>>(domain: Domain<T>, poles: PoleSum<T>): PoleSum<T> {
  return addPoles(
    poles.map(({ at, coefficients }) => ({
      at,
      coefficients: coefficients.map((c, j) => c.mul(domain.of(at)).add(coefficients[j + 1] ?? domain.zero)),
    })),
  );
}

/**
 * The Dickson–Hipp operator T_a f(x) = ∫_x^∞ e^{−a(v−x)} f(v) dv. Its transform is the divided difference
 * (f̂(a) − f̂(s))/(s − a), and here that division is exact: e^{ax} never appears.
 */
export function tailOf<T extends Element<T>>(domain: Domain<T>, poles: PoleSum<T>, a: Scalar): PoleSum<T> {
  return poles.map(({ at, coefficients }) => {
    const distance = gap(domain, a, at);
    const result = [...coefficients];
    for (let j = result.length - 1; j >= 0; j--)
      result[j] = (j + 1 < result.length ? result[j].add(result[j + 1]) : result[j]).div(distance);
    return { at, coefficients: result };
  });
}

/** The function's value at x = 0. */
export const initialValue = <T extends Element<T>>(domain: Domain<T>, poles: PoleSum<T>): T =>
  poles.reduce((total, { coefficients }) => total.add(coefficients[0]), domain.zero);

/** The transform's value at s = point. */
export const transformAt = <T extends Element<T>>(domain: Domain<T>, poles: PoleSum<T>, point: Scalar): T =>
  initialValue(domain, tailOf(domain, poles, point));

/** At a point of the domain: the transform, its derivative, and the logarithmic derivative of its denominator. */
export function transformWithSlope<T extends Element<T>>(domain: Domain<T>, poles: PoleSum<T>): (s: T) => [T, T, T] {
  const places = poles.map(({ at }) => domain.of(at));
  const orders = poles.map(({ coefficients }) =>
    coefficients.length > 1 ? domain.integer(coefficients.length) : domain.one,
  );
  // An Erlang law has only its highest coefficient, and the zeros below it take one power.
  const lowest = poles.map(({ coefficients }) =>
    Math.max(
      0,
      coefficients.findIndex((c) => !c.isZero()),
    ),
  );
  return (s) => {
    let [value, slope, denominator] = [domain.zero, domain.zero, domain.zero];
    poles.forEach(({ coefficients }, k) => {
      const reciprocal = domain.one.div(s.sub(places[k]));
      let sum = coefficients[coefficients.length - 1].mul(reciprocal);
      let derivative = sum.mul(reciprocal);
      let j = coefficients.length - 2;
      for (; j >= lowest[k]; j--) {
        sum = sum.add(coefficients[j]).mul(reciprocal);
        derivative = derivative.add(sum).mul(reciprocal);
      }
      if (j >= 0) {
        const power = positivePower(reciprocal, j + 1);
        derivative = derivative.add(sum.mul(reciprocal).mul(domain.integer(j + 1))).mul(power);
        sum = sum.mul(power);
      }
      value = value.add(sum);
      slope = slope.sub(derivative);
      denominator = denominator.add(reciprocal.mul(orders[k]));
    });
    return [value, slope, denominator];
  };
}

/** The difference f̂(0) − f̂(s) may lose so many bits. */
const MOST_CANCELLED = 2;

/** The same three of T₀f, as (f̂(0) − f̂(s))/s where that does not cancel. T₀f has no zero coefficients, so it takes longer itself. */
export function tailWithSlope<T extends DiscOperations<T>>(domain: Domain<T>, poles: PoleSum<T>): (s: T) => [T, T, T] {
  const ofTail = transformWithSlope(domain, tailOf(domain, poles, Scalar.zero));
  if (!poles.some(({ coefficients }) => coefficients[1]?.isZero())) return ofTail;
  const whole = transformWithSlope(domain, poles);
  const [atZero] = whole(domain.zero);
  return (s) => {
    const [value, slope, denominator] = whole(s);
    const difference = atZero.sub(value);
    if (!(difference.logSize() >= atZero.logSize() - MOST_CANCELLED)) return ofTail(s);
    const tail = difference.div(s);
    return [tail, slope.add(tail).div(s).neg(), denominator];
  };
}

/** The same three at x + iy in plain doubles, as their real and imaginary parts. Each call writes over the last. */
export function plainTransform(domain: Domain<Approx>, poles: PoleSum<Approx>): (x: number, y: number) => Float64Array {
  const cells: number[] = [];
  for (const { at, coefficients } of poles) {
    cells.push(domain.of(at).re, domain.of(at).im, coefficients.length);
    for (let j = coefficients.length - 1; j >= 0; j--) cells.push(coefficients[j].re, coefficients[j].im);
  }
  const [table, parts] = [new Float64Array(cells), new Float64Array(6)];
  return (x, y) => sumPlainPoles(table, x, y, parts.fill(0));
}

function sumPlainPoles(table: Float64Array, x: number, y: number, parts: Float64Array): Float64Array {
  for (let k = 0; k < table.length;) {
    const inverse = 1 / ((x - table[k]) * (x - table[k]) + (y - table[k + 1]) * (y - table[k + 1]));
    const p = (x - table[k]) * inverse;
    const q = (table[k + 1] - y) * inverse;
    const order = table[k + 2];
    let re = 0;
    let im = 0;
    let slopeRe = 0;
    let slopeIm = 0;
    for (const end = (k += 3) + 2 * order; k < end; k += 2) {
      const own = re + table[k];
      re = own * p - (im + table[k + 1]) * q;
      im = own * q + (im + table[k + 1]) * p;
      const slope = slopeRe + re;
      slopeRe = slope * p - (slopeIm + im) * q;
      slopeIm = slope * q + (slopeIm + im) * p;
    }
    parts[0] += re;
    parts[1] += im;
    parts[2] -= slopeRe;
    parts[3] -= slopeIm;
    parts[4] += order * p;
    parts[5] += order * q;
  }
  return parts;
}

/** The function's value at x. */
export function functionAt<T extends Element<T> & { exp(): T }>(domain: Domain<T>, poles: PoleSum<T>, x: T): T {
  let total = domain.zero;
  for (const { at, coefficients } of poles) {
    let polynomial = coefficients[coefficients.length - 1];
    for (let j = coefficients.length - 1; j > 0; j--)
      polynomial = polynomial
        .mul(x)
        .div(domain.integer(j))
        .add(coefficients[j - 1]);
    total = total.add(at.isZero() || x.isZero() ? polynomial : polynomial.mul(domain.of(at).mul(x).exp()));
  }
  return total;
}

export const SINGLE_STEP: PoleSum<Scalar> = [{ at: Scalar.zero, coefficients: [Scalar.one] }];
