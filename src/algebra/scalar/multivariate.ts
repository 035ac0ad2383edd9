// Polynomials in several indeterminates with whole coefficients.
import { bitLength } from '../../numeric/disc.js';
import { spend } from '../budget.js';
import type { Expr } from '../expr/expr.js';
import { integerGcd } from '../rational.js';

/** An indeterminate: a symbol, a named constant, or a part of a formula that is not rational, such as e^{−3/2}. */
export interface Indeterminate {
  readonly key: string;
  readonly expr: Expr;
  /** For a square root, its square. */
  readonly square?: MultiPoly;
}

export interface Term {
  readonly powers: readonly number[];
  readonly coefficient: bigint;
}

function descending(a: Term, b: Term): number {
  for (let k = 0; k < a.powers.length; k++) if (a.powers[k] !== b.powers[k]) return b.powers[k] - a.powers[k];
  return 0;
}

/** A polynomial in several indeterminates with whole coefficients. Indeterminates are sorted by key, and terms lexicographically. */
export class MultiPoly {
  static readonly zero = new MultiPoly([], []);
  static readonly one = MultiPoly.constant(1n);

  private constructor(
    readonly indeterminates: readonly Indeterminate[],
    readonly terms: readonly Term[],
  ) {}

  static constant(value: bigint): MultiPoly {
    return new MultiPoly([], value === 0n ? [] : [{ powers: [], coefficient: value }]);
  }

  static indeterminate(indeterminate: Indeterminate, power = 1): MultiPoly {
    return power === 0 ? MultiPoly.one : new MultiPoly([indeterminate], [{ powers: [power], coefficient: 1n }]);
  }

  /** Collects like terms and drops the indeterminates that no longer occur. */
  static of(indeterminates: readonly Indeterminate[], loose: Term[]): MultiPoly {
    spend(loose.length + 1);
    const merged: Term[] = [];
    for (const term of loose.sort(descending)) {
      const last = merged[merged.length - 1];
      if (last && descending(last, term) === 0) {
        merged[merged.length - 1] = { powers: term.powers, coefficient: last.coefficient + term.coefficient };
      } else merged.push(term);
    }
    const terms = merged.filter((term) => term.coefficient !== 0n);
    const used = indeterminates.map((_, k) => terms.some((term) => term.powers[k] > 0));
    if (used.every(Boolean)) return new MultiPoly(indeterminates, terms);
    return new MultiPoly(
      indeterminates.filter((_, k) => used[k]),
      terms.map(({ powers, coefficient }) => ({ powers: powers.filter((_, k) => used[k]), coefficient })),
    );
  }

  get isConstant(): boolean {
    return this.indeterminates.length === 0;
  }

  get leading(): bigint {
    return this.terms[0]?.coefficient ?? 0n;
  }

  isZero(): boolean {
    return this.terms.length === 0;
  }

  isOne(): boolean {
    return this.isConstant && this.leading === 1n;
  }

  indexOf(indeterminate: Indeterminate): number {
    for (let k = 0; k < this.indeterminates.length; k++) if (this.indeterminates[k].key === indeterminate.key) return k;
    return -1;
  }

  degreeIn(indeterminate: Indeterminate): number {
    const k = this.indexOf(indeterminate);
    return k < 0 ? 0 : this.terms.reduce((most, term) => Math.max(most, term.powers[k]), 0);
  }

  private over(indeterminates: readonly Indeterminate[]): readonly Term[] {
    if (indeterminates.length === this.indeterminates.length) return this.terms;
    const places = indeterminates.map((indeterminate) => this.indexOf(indeterminate));
    return this.terms.map(({ powers, coefficient }) => ({
      powers: places.map((k) => (k < 0 ? 0 : powers[k])),
      coefficient,
    }));
  }

  private static indeterminatesOf(parts: readonly MultiPoly[]): readonly Indeterminate[] {
    const widest = parts.reduce((a, b) => (b.indeterminates.length > a.indeterminates.length ? b : a), MultiPoly.zero);
    if (
      parts.every(({ indeterminates }) => indeterminates.every((indeterminate) => widest.indexOf(indeterminate) >= 0))
    )
      return widest.indeterminates;
    const byKey = new Map(
      parts.flatMap(({ indeterminates }) =>
        indeterminates.map((indeterminate) => [indeterminate.key, indeterminate] as const),
      ),
    );
    return [...byKey.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  add(other: MultiPoly): MultiPoly {
    return MultiPoly.sum([this, other]);
  }

  static sum(parts: readonly MultiPoly[]): MultiPoly {
    const indeterminates = MultiPoly.indeterminatesOf(parts);
    const terms: Term[] = [];
    for (const part of parts) for (const term of part.over(indeterminates)) terms.push(term);
    return MultiPoly.of(indeterminates, terms);
  }

  sub(other: MultiPoly): MultiPoly {
    return this.add(other.scale(-1n));
  }

  /** The product with factor/divisor, where the divisor goes into every coefficient. */
  scale(factor: bigint, divisor = 1n): MultiPoly {
    if (factor === 0n) return MultiPoly.zero;
    if (factor === divisor) return this;
    spend(this.terms.length);
    const terms = this.terms.map(({ powers, coefficient }) => ({
      powers,
      coefficient: (coefficient / divisor) * factor,
    }));
    return new MultiPoly(this.indeterminates, terms);
  }

  mul(other: MultiPoly): MultiPoly {
    if (this.isConstant || other.isConstant)
      return this.isConstant ? other.scale(this.leading) : this.scale(other.leading);
    const indeterminates = MultiPoly.indeterminatesOf([this, other]);
    const [a, b] = [this.over(indeterminates), other.over(indeterminates)];
    const length = (bitLength(this.leading) + bitLength(other.leading)) / 1000;
    spend(a.length * b.length * (1 + indeterminates.length / 8 + length * length));
    const terms: Term[] = [];
    for (const x of a)
      for (const y of b)
        terms.push({ powers: x.powers.map((p, k) => p + y.powers[k]), coefficient: x.coefficient * y.coefficient });
    // A single term keeps the order of the others, and merges none.
    if (a.length === 1 || b.length === 1) return new MultiPoly(indeterminates, terms);
    return MultiPoly.of(indeterminates, terms);
  }

  /** The quotient, if the division leaves no remainder. */
  divide(divisor: MultiPoly): MultiPoly | undefined {
    if (divisor.isConstant) {
      const whole = this.terms.every((term) => term.coefficient % divisor.leading === 0n);
      return whole ? this.scale(1n, divisor.leading) : undefined;
    }
    if (this.isZero()) return this;
    if (divisor.indeterminates.some((indeterminate) => divisor.degreeIn(indeterminate) > this.degreeIn(indeterminate)))
      return undefined;
    const by = divisor.over(this.indeterminates);
    const quotient: Term[] = [];
    let rest = this.terms;
    while (rest.length > 0) {
      const powers = rest[0].powers.map((p, k) => p - by[0].powers[k]);
      if (powers.some((p) => p < 0) || rest[0].coefficient % by[0].coefficient !== 0n) return undefined;
      const coefficient = rest[0].coefficient / by[0].coefficient;
      quotient.push({ powers, coefficient });
      spend(by.length + rest.length / 8);
      const next: Term[] = [];
      let k = 0;
      for (const term of by) {
        const taken = {
          powers: term.powers.map((p, j) => p + powers[j]),
          coefficient: -term.coefficient * coefficient,
        };
        while (k < rest.length && descending(rest[k], taken) < 0) next.push(rest[k++]);
        if (k < rest.length && descending(rest[k], taken) === 0) taken.coefficient += rest[k++].coefficient;
        if (taken.coefficient !== 0n) next.push(taken);
      }
      rest = next.concat(rest.slice(k));
    }
    return MultiPoly.of(this.indeterminates, quotient);
  }

  /** The quotient by a known factor. */
  without(factor: MultiPoly): MultiPoly {
    const quotient = this.divide(factor);
    if (!quotient) throw new Error('an exact division left a remainder');
    return quotient;
  }

  /** The coefficients as a polynomial in `indeterminate`, lowest power first. */
  coefficientsIn(indeterminate: Indeterminate): MultiPoly[] {
    const k = this.indexOf(indeterminate);
    if (k < 0) return [this];
    const groups = new Array<Term[]>(this.degreeIn(indeterminate) + 1).fill([]).map((): Term[] => []);
    for (const { powers, coefficient } of this.terms) {
      groups[powers[k]].push({ powers: powers.map((p, j) => (j === k ? 0 : p)), coefficient });
    }
    return groups.map((terms) => MultiPoly.of(this.indeterminates, terms));
  }

  derivative(indeterminate: Indeterminate): MultiPoly {
    const k = this.indexOf(indeterminate);
    const terms = this.terms
      .filter(({ powers }) => powers[k] > 0)
      .map(({ powers, coefficient }) => ({
        powers: powers.map((p, j) => (j === k ? p - 1 : p)),
        coefficient: coefficient * BigInt(powers[k]),
      }));
    return MultiPoly.of(this.indeterminates, terms);
  }

  /** The greatest common divisor of the coefficients, with the sign of the leading one. */
  content(): bigint {
    let common = 0n;
    for (const { coefficient } of this.terms) if (common !== 1n) common = integerGcd(common, coefficient);
    return this.leading < 0n ? -common : common;
  }

  primitive(): MultiPoly {
    return this.isZero() ? this : this.scale(1n, this.content());
  }

  /** Equal polynomials have equal keys. */
  key(): string {
    const terms = this.terms.map(({ powers, coefficient }) => `${coefficient}:${powers.join()}`);
    return `${this.indeterminates.map(({ key }) => key).join()}|${terms.join(' ')}`;
  }
}
