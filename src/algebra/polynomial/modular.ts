// Polynomials modulo a prime, which show cheaply that exact ones have no factor. Coefficients run from the lowest power.
import type { Rational } from '../rational.js';

/** x modulo the prime, for a whole x below 2^53 in size. The operator % takes many times as long on doubles. */
export function residue(x: number, prime: number): number {
  const rest = x - Math.floor(x / prime) * prime;
  return rest < 0 ? rest + prime : rest;
}

/** By Fermat's theorem, x^(p − 2). */
function reciprocal(x: number, prime: number): number {
  let value = x === 0 ? NaN : 1;
  for (let power = prime - 2, base = x; power > 0; power >>= 1, base = residue(base * base, prime))
    if (power & 1) value = residue(value * base, prime);
  return value;
}

/** NaN if the prime divides the denominator. */
export const residueOf = ({ n, d }: Rational, prime: number): number =>
  residue(Number(n % BigInt(prime)) * reciprocal(Number(d % BigInt(prime)), prime), prime);

/** An upper bound of the degree of a gcd: that of the gcd of the images, if they keep their degrees. It uses up both lists. */
export function degreeBound(a: number[], b: number[], prime: number): number {
  if (a[a.length - 1] === 0 || b[b.length - 1] === 0) return Math.min(a.length, b.length) - 1;
  while (b.length > 1) {
    while (a.length >= b.length) {
      const factor = a[a.length - 1];
      const offset = a.length - b.length;
      for (let k = 0; k < a.length; k++)
        a[k] = residue(a[k] * b[b.length - 1] - (k < offset ? 0 : factor * b[k - offset]), prime);
      while (a.length > 0 && a[a.length - 1] === 0) a.pop();
    }
    [a, b] = [b, a];
  }
  return b.length > 0 ? 0 : a.length - 1;
}

/** a² x^shift modulo a monic polynomial. */
function squareModulo(a: readonly number[], shift: number, monic: readonly number[], prime: number): number[] {
  const degree = monic.length - 1;
  const square = new Array<number>(2 * degree).fill(0);
  for (let i = 0; i < a.length; i++) for (let j = 0; j < a.length; j++) square[i + j + shift] += a[i] * a[j];
  for (let k = square.length - 1; k >= 0; k--) {
    square[k] = residue(square[k], prime);
    for (let j = 0; k >= degree && j < degree; j++) square[k - degree + j] -= square[k] * monic[j];
  }
  return square.slice(0, degree);
}

/** x^(p²) − x is the product of all irreducible polynomials of the degrees 1 and 2. */
function hasSmallFactor(polynomial: readonly number[], prime: number): boolean {
  const unit = reciprocal(polynomial[polynomial.length - 1], prime);
  const monic = polynomial.map((c) => residue(c * unit, prime));
  let power = [1];
  for (const bit of (prime * prime).toString(2)) power = squareModulo(power, Number(bit), monic, prime);
  power[1] = residue(power[1] - 1, prime);
  while (power.at(-1) === 0) power.pop();
  return degreeBound(monic, power, prime) > 0;
}

/** A polynomial that does not factor mostly has no small factor modulo one prime in five, so all of these fail once in 400 times. */
const PRIMES = [
  53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167,
];

/**
 * True if a polynomial over the rationals, of a degree above 2, is proven to have no linear or quadratic factor. Such a factor would
 * divide each of its images that keeps its degree. False proves nothing.
 */
export const lacksSmallFactors = (imageModulo: (prime: number) => readonly number[]): boolean =>
  PRIMES.some((prime) => {
    const image = imageModulo(prime);
    return image.every(Number.isFinite) && image[image.length - 1] !== 0 && !hasSmallFactor(image, prime);
  });
