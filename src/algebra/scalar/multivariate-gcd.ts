// Greatest common divisors and square-free parts of multivariate polynomials.
import { spend } from '../budget.js';
import { MultiPoly, type Indeterminate } from './multivariate.js';
import { degreeBound, residue } from '../polynomial/modular.js';
import { integerGcd } from '../rational.js';

/** Below 2^26, so that products of residues are exact in doubles. */
const PRIME = 67108859;
const LONG_PRIME = BigInt(PRIME);

const reduced = (x: number): number => residue(x, PRIME);

/** The polynomial in its indeterminate at `main`, modulo the prime, with the others at these values. */
function image({ terms }: MultiPoly, main: number, values: readonly number[]): number[] {
  const coefficients: number[] = [];
  spend(terms.length / 2);
  for (const { powers, coefficient } of terms) {
    let value = reduced(Number(coefficient % LONG_PRIME));
    for (let k = 0; k < powers.length; k++)
      for (let p = k === main ? 0 : powers[k], base = values[k]; p > 0; p >>= 1, base = reduced(base * base))
        if (p & 1) value = reduced(value * base);
    while (coefficients.length <= powers[main]) coefficients.push(0);
    coefficients[powers[main]] = reduced(coefficients[powers[main]] + value);
  }
  return coefficients;
}

/** An arbitrary residue for each indeterminate, from its key. */
const pointsOf = ({ indeterminates }: MultiPoly): number[] =>
  indeterminates.map(({ key }) => {
    let hash = 1;
    for (let k = 0; k < key.length; k++) hash = reduced(reduced(hash * hash) + 48271 * key.charCodeAt(k));
    return reduced(hash * hash + 1);
  });

/** The gcd of a single term and a polynomial, without its whole factor. */
function commonMonomial(single: MultiPoly, other: MultiPoly): MultiPoly {
  const powers = single.indeterminates.map((indeterminate, k) => {
    const place = other.indexOf(indeterminate);
    return place < 0
      ? 0
      : other.terms.reduce((least, term) => Math.min(least, term.powers[place]), single.terms[0].powers[k]);
  });
  return powers.some(Boolean) ? MultiPoly.of(single.indeterminates, [{ powers, coefficient: 1n }]) : MultiPoly.one;
}

function gcdOfAll(polynomials: MultiPoly[]): MultiPoly {
  const bySize = polynomials.filter((p) => !p.isZero()).sort((a, b) => a.terms.length - b.terms.length);
  return bySize.reduce((common, next) => (common.isOne() ? common : gcd(common, next)), MultiPoly.zero);
}

/** The factor that is free of `indeterminate`. */
export const contentIn = (polynomial: MultiPoly, indeterminate: Indeterminate): MultiPoly =>
  gcdOfAll(polynomial.coefficientsIn(indeterminate));

function pseudoRemainder(dividend: MultiPoly, divisor: MultiPoly, indeterminate: Indeterminate): MultiPoly {
  const degree = divisor.degreeIn(indeterminate);
  const leading = divisor.coefficientsIn(indeterminate)[degree];
  let rest = dividend;
  for (let top = rest.degreeIn(indeterminate); top >= degree; top = rest.degreeIn(indeterminate)) {
    const multiple = rest.coefficientsIn(indeterminate)[top].mul(MultiPoly.indeterminate(indeterminate, top - degree));
    rest = rest.mul(leading).sub(multiple.mul(divisor));
  }
  return rest;
}

/**
 * The greatest common divisor, with a positive leading coefficient. Images modulo a prime show cheaply which indeterminates
 * it lacks, and most often it lacks all. What remains is found by the primitive remainder sequence.
 */
export function gcd(first: MultiPoly, second: MultiPoly): MultiPoly {
  if (first.isZero() || second.isZero()) {
    const other = first.isZero() ? second : first;
    return other.leading < 0n ? other.scale(-1n) : other;
  }
  const whole = integerGcd(first.content(), second.content());
  if (first.terms.length === 1) return commonMonomial(first, second).scale(whole);
  if (second.terms.length === 1) return commonMonomial(second, first).scale(whole);
  const [ofFirst, ofSecond] = [pointsOf(first), pointsOf(second)];
  const shared = first.indeterminates.filter((indeterminate) => second.indexOf(indeterminate) >= 0);
  const bounds = shared.map((indeterminate) =>
    degreeBound(
      image(first, first.indexOf(indeterminate), ofFirst),
      image(second, second.indexOf(indeterminate), ofSecond),
      PRIME,
    ),
  );
  const present = shared.filter((_, k) => bounds[k] > 0);
  if (present.length === 0) return MultiPoly.constant(whole);
  for (const [small, large] of [
    [first, second],
    [second, first],
  ]) {
    const fits = small.indeterminates.every(
      (indeterminate) =>
        bounds[shared.findIndex(({ key }) => key === indeterminate.key)] === small.degreeIn(indeterminate),
    );
    if (fits && large.divide(small.primitive())) return small.primitive().scale(whole);
  }
  const absent = [...first.indeterminates, ...second.indeterminates].find(
    (indeterminate) => !present.some(({ key }) => key === indeterminate.key),
  );
  if (absent) return gcdOfAll([...first.coefficientsIn(absent), ...second.coefficientsIn(absent)]);

  const cost = (indeterminate: Indeterminate): number => first.degreeIn(indeterminate) + second.degreeIn(indeterminate);
  const main = present.reduce((a, b) => (cost(b) < cost(a) ? b : a));
  const contents = [contentIn(first, main), contentIn(second, main)];
  let [a, b] = [first.without(contents[0]), second.without(contents[1])];
  while (b.degreeIn(main) > 0) {
    const rest = pseudoRemainder(a, b, main);
    [a, b] = [b, rest.isZero() ? rest : rest.without(contentIn(rest, main))];
  }
  return gcd(contents[0], contents[1]).mul(b.isZero() ? a.primitive() : MultiPoly.one);
}

export interface Power<T> {
  readonly base: T;
  readonly power: number;
}

/** Yun's square-free factors of a polynomial that has no factor free of `indeterminate`. */
export function squareFreeIn(polynomial: MultiPoly, indeterminate: Indeterminate): Power<MultiPoly>[] {
  const factors: Power<MultiPoly>[] = [];
  let [rest, slope] = [polynomial, polynomial.derivative(indeterminate)];
  for (let power = 0; rest.degreeIn(indeterminate) > 0; power++) {
    const base = gcd(rest, slope).primitive();
    if (power > 0 && !base.isConstant) factors.push({ base, power });
    rest = rest.without(base);
    slope = slope.without(base).sub(rest.derivative(indeterminate));
  }
  return factors;
}
