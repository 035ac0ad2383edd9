// Exact numbers as a textbook writes them.
import { attempt } from '../../errors.js';
import { cached } from '../../lazy.js';
import { budgeted } from '../budget.js';
import {
  argumentsOf,
  difference,
  exp,
  type Expr,
  factorsOf,
  isCall,
  looksNegative,
  negative,
  number,
  ONE,
  power,
  product,
  quotient,
  sum,
  termsOf,
} from '../expr/expr.js';
import { shortest } from '../expr/size.js';
import { isGreek } from '../expr/symbol-names.js';
import { Rational } from '../rational.js';
import { factorize } from './multivariate-factors.js';
import type { Power } from './multivariate-gcd.js';
import { type Indeterminate, MultiPoly } from './multivariate.js';
import { Scalar } from './scalar.js';

/** How many levels of brackets the grouping of terms may add. */
const GROUPING_DEPTH = 2;

/** Textbook order within a product: Greek letters, Latin letters, named constants, roots, functions, variables. */
function rank({ expr, key }: Indeterminate): string {
  if (expr.kind === 'symbol') return `${/^[stux]$/.test(expr.name) ? 5 : isGreek(expr.name) ? 0 : 1}${key}`;
  return `${expr.kind === 'constant' ? 2 : expr.kind === 'power' ? 3 : 4}${key}`;
}

const byRank = (a: Indeterminate, b: Indeterminate): number => (rank(a) < rank(b) ? -1 : 1);

/** A sum that starts with a positive term where it has one. */
export function positiveFirst(terms: readonly Expr[]): Expr {
  return sum(...terms.filter((term) => !looksNegative(term)), ...terms.filter(looksNegative));
}

/** −(a + b) for −a − b. */
export const commonSign = (expr: Expr): Expr =>
  expr.kind === 'sum' && expr.args.every(looksNegative) ? negative(sum(...termsOf(expr).map(negative))) : expr;

/** The product, with its exponentials joined into one at the end. */
export function joinExponentials(factors: readonly Expr[]): Expr {
  const exponents = factors.filter((factor) => isCall(factor, 'exp')).flatMap(argumentsOf);
  return product(...factors.filter((factor) => !isCall(factor, 'exp')), exp(positiveFirst(exponents.flatMap(termsOf))));
}

function expanded(polynomial: MultiPoly): Expr {
  const order = [...polynomial.indeterminates].sort(byRank).map((indeterminate) => polynomial.indexOf(indeterminate));
  const terms = [...polynomial.terms].sort((a, b) => {
    const first = order.find((k) => a.powers[k] !== b.powers[k]) ?? 0;
    return b.powers[first] - a.powers[first];
  });
  // The number leads in 1 + θ and in 3 + √5, but not in x² + 3x + 1.
  const last = terms[terms.length - 1];
  if (terms.length === 2 && last.powers.every((p) => p === 0)) terms.reverse();
  return positiveFirst(
    terms.map(({ powers, coefficient }) =>
      joinExponentials([
        number(Rational.of(coefficient)),
        ...order.map((k) => power(polynomial.indeterminates[k].expr, powers[k])),
      ]),
    ),
  );
}

/** An irreducible polynomial, with the terms grouped by one indeterminate if that is clearly shorter. */
function grouped(polynomial: MultiPoly, depth: number): Expr {
  const plain = expanded(polynomial);
  if (
    depth === 0 ||
    polynomial.terms.length < 3 ||
    polynomial.terms.length > 40 ||
    polynomial.indeterminates.length < 2
  )
    return plain;
  const times = (coefficient: MultiPoly, factor: Expr): readonly Expr[] =>
    termsOf(inOrder([...factorsOf(factored(coefficient, MultiPoly.one, depth - 1)), factor]));
  const spellings = polynomial.indeterminates.flatMap((indeterminate) => {
    const [constant, ...higher] = polynomial.coefficientsIn(indeterminate);
    const rest = constant.isZero()
      ? []
      : termsOf(shortest(expanded(constant), factored(constant, MultiPoly.one, depth - 1)));
    const byPowers = positiveFirst([
      ...higher.flatMap((coefficient, k) => times(coefficient, power(indeterminate.expr, k + 1))).reverse(),
      ...rest,
    ]);
    if (higher.length > 1 || indeterminate.expr.kind !== 'symbol') return [byPowers];
    // A weight p shows as p A + (1 − p) B.
    const atOne = constant.add(higher[0]);
    if (atOne.terms.length >= higher[0].terms.length) return [byPowers];
    return [
      positiveFirst([...times(atOne, indeterminate.expr), ...times(constant, difference(ONE, indeterminate.expr))]),
      byPowers,
    ];
  });
  return shortest(plain, ...spellings);
}

/** Single letters by their rank, and then the brackets. */
function inOrder(factors: readonly Expr[]): Expr {
  const place = (factor: Expr): string => {
    const base = factor.kind === 'power' ? factor.args[0] : factor;
    return base.kind === 'symbol' ? rank({ key: base.name, expr: base }) : base.kind === 'constant' ? '2' : '6';
  };
  return product(...[...factors].sort((a, b) => Number(place(a) > place(b)) - Number(place(a) < place(b))));
}

/** Positive terms less negative ones: a factor is turned so that it has more of the first. */
const balance = (polynomial: MultiPoly): number =>
  polynomial.terms.reduce((count, { coefficient }) => count + (coefficient > 0n ? 1 : -1), 0);

/** Of a − b and b − a, textbooks write β − R, R₂ − R₁, 1 − p and βc − λ. */
function readsBackwards(base: MultiPoly): boolean {
  if (balance(base) !== 0) return balance(base) < 0;
  const [first, last] = [base.terms[0], base.terms[base.terms.length - 1]];
  const holdsConstant = base.indeterminates.some(
    (indeterminate, k) => indeterminate.expr.kind === 'constant' && first.powers[k] > 0,
  );
  const isVariable = base.indeterminates.some(
    (indeterminate, k) => rank(indeterminate).startsWith('5') && first.powers[k] > 0,
  );
  return !isVariable && (holdsConstant || last.powers.every((p) => p === 0));
}

let spellings: Map<string, Expr> | undefined;

/** Runs a search that meets the same polynomials again and again, and spells each of them once. */
export function spellingOnce<T>(search: () => T): T {
  const outer = spellings;
  spellings ??= new Map();
  try {
    return search();
  } finally {
    spellings = outer;
  }
}

const remembered = (key: () => string, spell: () => Expr): Expr =>
  spellings ? cached(spellings, key(), spell) : spell();

const factored = (top: MultiPoly, bottom: MultiPoly, depth: number): Expr =>
  remembered(
    () => `${depth} ${top.key()} / ${bottom.key()}`,
    () => inFactors(top, bottom, depth),
  );

function inFactors(top: MultiPoly, bottom: MultiPoly, depth: number): Expr {
  if (top.isZero()) return number(0);
  let content = Rational.of(top.content(), bottom.content());
  const split = (polynomial: MultiPoly, sign: number): Power<MultiPoly>[] =>
    factorize(polynomial).map(({ base, power: count }) => {
      const turn = readsBackwards(base);
      if (turn && count % 2 === 1) content = content.neg();
      return { base: turn ? base.scale(-1n) : base, power: sign * count };
    });
  const factors = [...split(top, 1), ...split(bottom, -1)];
  // A minus sign in front goes into a difference, if there is one.
  const absorbs = factors.findIndex(
    ({ base, power: count }) => count % 2 !== 0 && Math.abs(balance(base)) < base.terms.length,
  );
  if (
    content.sign < 0 &&
    depth === GROUPING_DEPTH &&
    absorbs >= 0 &&
    factors[absorbs].power > 0 &&
    !factors[absorbs].base.indeterminates.some((indeterminate) => indeterminate.expr.kind === 'constant')
  ) {
    factors[absorbs] = { base: factors[absorbs].base.scale(-1n), power: factors[absorbs].power };
    content = content.neg();
  }
  factors.sort(
    (a, b) => a.base.terms.length - b.base.terms.length || byRank(a.base.indeterminates[0], b.base.indeterminates[0]),
  );
  return joinExponentials([
    number(content),
    ...factors.map(({ base, power: count }) =>
      power(
        remembered(
          () => `${depth} ${base.key()}`,
          () => commonSign(grouped(base, depth)),
        ),
        count,
      ),
    ),
  ]);
}

const written = new WeakMap<Scalar, Expr>();

/** An exact number as a textbook would write it: factored, ordered, and grouped where that is shorter. */
export function toExpr(value: Scalar): Expr {
  if (value.fraction) return number(value.fraction);
  let expr = written.get(value);
  if (!expr) {
    const { numerator, denominator } = value;
    expr =
      attempt(() => budgeted(() => factored(numerator, denominator, GROUPING_DEPTH), 40_000), 'limit') ??
      product(expanded(numerator), power(expanded(denominator), -1));
    written.set(value, expr);
  }
  return expr;
}

/** The same without any search for a short spelling, for a formula that is only evaluated or read again. */
export const plainExpr = (value: Scalar): Expr =>
  value.fraction ? number(value.fraction) : quotient(expanded(value.numerator), expanded(value.denominator));

export const polynomialToExpr = (polynomial: MultiPoly): Expr => toExpr(Scalar.ratio(polynomial));

/** The terms of the numerator, each over the denominator. */
export const termsIn = ({ numerator, denominator }: Scalar): Scalar[] =>
  numerator.terms.map((term) => Scalar.ratio(MultiPoly.of(numerator.indeterminates, [term]), denominator));

/** The same as a sum of fractions, if that is no longer: β − λ/c for (βc − λ)/c. It suits rates and conditions. */
export function toSpreadExpr(value: Scalar): Expr {
  const { numerator, denominator } = value;
  if (value.symbolFree || numerator.terms.length > 4 || denominator.isConstant) return toExpr(value);
  return shortest(positiveFirst(termsIn(value).map(toExpr)), toExpr(value));
}

/** "value > 0" with the negative terms moved across, and solved for `subject` if that stands alone: c > λ/β. */
export function toInequalitySides(value: Scalar, subject?: Indeterminate): [Expr, Expr] {
  const { numerator, denominator } = value;
  const positive = (polynomial: MultiPoly): boolean => balance(polynomial) === polynomial.terms.length;
  if (!positive(denominator)) return [toSpreadExpr(value), number(0)];
  if (subject && numerator.degreeIn(subject) === 1) {
    const [rest, slope] = numerator.coefficientsIn(subject);
    if (positive(slope)) return [subject.expr, toSpreadExpr(Scalar.ratio(rest, slope).neg())];
  }
  const side = (sign: bigint): MultiPoly =>
    MultiPoly.of(
      numerator.indeterminates,
      numerator.terms.filter(({ coefficient }) => coefficient * sign > 0n),
    );
  return [polynomialToExpr(side(1n)), side(-1n).isZero() ? number(0) : polynomialToExpr(side(-1n).scale(-1n))];
}
