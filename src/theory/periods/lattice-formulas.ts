// Closed forms in discrete time, where all amounts are whole multiples of one unit.
import { apartFromBudget } from '../../algebra/budget.js';
import { signOf } from '../../algebra/evaluate/evaluator.js';
import { asItStands } from '../../algebra/evaluate/real-function.js';
import {
  argumentsOf,
  call,
  Constant,
  difference,
  type Expr,
  isCall,
  isNumber,
  isSymbolFree,
  mentions,
  named,
  nodesOf,
  ONE,
  power,
  product,
  quotient,
  rewrite,
  S,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { PolyRatio } from '../../algebra/polynomial/poly-ratio.js';
import { Poly } from '../../algebra/polynomial/poly.js';
import { fromRightToLeft, nameRoot, readsWell, type Root, rootsOf } from '../../algebra/polynomial/roots.js';
import { productOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { integerGcd, Rational } from '../../algebra/rational.js';
import { isComplex, toScalar } from '../../algebra/scalar/functions.js';
import { Scalar, total } from '../../algebra/scalar/scalar.js';
import { asLinear } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Periods } from '../../models/periods.js';
import { range } from '../../numeric/matrix.js';
import { U, X } from '../text/notation.js';

/** The most units in the premium or in a total, with numbers and with symbols; and the most pieces of a formula. */
const MOST = { degree: 60, symbolicDegree: 8, pieces: 60 };
/** The symbolic work of the attempt, which numbers can take over. */
const MOST_WORK = 200_000;

/** E z^S = numerator/denominator, where S and the premium are counted in the unit. */
export interface OnUnits {
  readonly unit: Scalar;
  readonly premium: number;
  readonly numerator: Poly;
  readonly denominator: Poly;
}

const exponentsOf = ({ coefficients }: Poly): number[] => coefficients.flatMap((c, k) => (c.isZero() ? [] : k));

/** The transform holds s only as exp(−amount × s). With a power of z for each, it must be rational. */
function onUnits({ total: law, premium }: Periods): OnUnits | undefined {
  if (signOf(premium) !== 1) return undefined;
  const [transform, ratios] = [law.transform(S), new Map<Expr, Rational>()];
  for (const node of nodesOf(transform)) {
    if (node.kind === 'curve' || node.kind === 'notation') return undefined;
    if (!isCall(node, 'exp') || !mentions(node, 's')) continue;
    const line = asLinear(toScalar(argumentsOf(node)[0]), ['s']);
    const ratio = line?.offset.isZero() ? line.slopes[0].div(premium).neg().fraction : undefined;
    if (!ratio) return undefined;
    ratios.set(node, ratio);
  }
  const common = [...ratios.values()].reduce((all, { d }) => (all * d) / integerGcd(all, d), 1n);
  const powerOf = ({ n, d }: Rational): number => Number((n * common) / d);
  if (Math.max(Number(common), ...[...ratios.values()].map(powerOf)) > LIMITS.exponent) return undefined;
  const inZ = rewrite(transform, (node) =>
    ratios.has(node) ? power(X, powerOf(ratios.get(node) as Rational)) : undefined,
  );
  const ratio = mentions(inZ, 's') ? undefined : PolyRatio.fromExpr(inZ, 'x');
  if (!ratio) return undefined;
  // Only the steps S − premium count, and their unit may be longer.
  const [least = 0] = exponentsOf(ratio.numerator);
  const shift = Math.min(least, Number(common));
  const all = [...exponentsOf(ratio.numerator).map((k) => k - Number(common)), ...exponentsOf(ratio.denominator)];
  const stride = Number(all.reduce((gcd, k) => integerGcd(gcd, BigInt(k)), 0n)) || 1;
  const start = shift - ((stride - ((Number(common) - shift) % stride)) % stride);
  const thinned = ({ coefficients, degree }: Poly, from: number): Poly =>
    new Poly(
      range(Math.floor((degree - from) / stride) + 1).map((k) => coefficients[from + k * stride] ?? Scalar.zero),
    );
  return {
    unit: premium.mul(Scalar.fromNumber(stride)).div(Scalar.fromNumber(Number(common))),
    premium: (Number(common) - start) / stride,
    numerator: thinned(ratio.numerator, start),
    denominator: thinned(ratio.denominator, 0),
  };
}

const tried = <T>(work: () => T | undefined): T | undefined =>
  attempt(() => apartFromBudget(work, MOST_WORK), 'limit', 'accuracy');

export const unitsOf = (periods: Periods): OnUnits | undefined =>
  periods.interest.isZero() ? tried(() => onUnits(periods)) : undefined;

export const neverFalls = ({ premium, numerator, denominator }: OnUnits): boolean =>
  denominator.degree === 0 && numerator.degree <= premium;

/** E[factor^τ; τ ≤ periods], unit by unit from the recursion. */
export const stepsWithin = (units: OnUnits, periods: number, factor: Scalar): Expr | undefined =>
  tried(() => {
    const { unit, premium, numerator, denominator } = units;
    const fall = numerator.degree - premium;
    if (denominator.degree > 0 || periods * fall > MOST.pieces) return undefined;
    const masses = numerator.scale(factor.div(denominator.leading)).coefficients;
    const values = range(periods).reduce<Scalar[]>(
      (later, n) =>
        range((n + 1) * fall).map((k) =>
          total(
            masses.map((mass, claim) =>
              mass.mul(claim > k + premium ? Scalar.one : (later[k + premium - claim] ?? Scalar.zero)),
            ),
          ),
        ),
      [],
    );
    return values.reduceRight<Expr>(
      (rest, value, k) =>
        value.equals(values[k + 1] ?? Scalar.zero)
          ? rest
          : call('if', call('<', U, toExpr(unit.mul(Scalar.fromNumber(k + 1)))), toExpr(value), rest),
      ZERO,
    );
  });

/** The reciprocals r of the roots |z| > 1 of factor × E z^S = z^premium. It needs a net profit, or a factor below 1. */
export const rootsInside = ({ premium, numerator, denominator }: OnUnits, factor: Scalar): Root[] | undefined =>
  tried(() => {
    const whole = numerator.scale(factor).sub(denominator.mul(Poly.variable.pow(premium)));
    if (whole.degree > (whole.symbolFree ? MOST.degree : MOST.symbolicDegree)) return undefined;
    const [count, isPlain, reversed] = [
      whole.degree - premium,
      factor.equals(Scalar.one),
      new Poly([...whole.coefficients].reverse()),
    ];
    const polynomial = isPlain ? reversed.div(Poly.linear(Scalar.one)) : reversed;
    const roots = rootsOf(
      polynomial,
      undefined,
      polynomial.leading.div(denominator.coefficient(0)),
      'roots inside the unit circle of ',
    );
    const sizeOfRoot = ({ approximation }: Root): number => approximation?.modulus ?? 0;
    // Of two roots with symbols the other is negative, or with a discount above 1.
    const inside =
      polynomial.degree === count
        ? roots
        : whole.symbolFree
          ? roots.sort((a, b) => sizeOfRoot(a) - sizeOfRoot(b)).filter((root) => sizeOfRoot(root) < 1)
          : polynomial.degree === 2 && roots.every(({ formula }) => formula)
            ? [roots[isPlain ? 0 : 1]]
            : [];
    return inside.length === count && inside.every(({ multiplicity }) => multiplicity === 1)
      ? fromRightToLeft(inside)
      : undefined;
  });

/** With more roots, the coefficients are printed by their rule. */
const MOST_SPELT = 3;

/**
 * Σ C_j r_j^{k + 1} at k whole units. The greatest loss M has the generating function D(z)/D(1) × Π (1 − r_i)/(1 − r_i z), where
 * D is the denominator of E z^S, and its partial fractions give C_j = D(1/r_j)/D(1) × Π_{i≠j} r_j (1 − r_i)/(r_j − r_i).
 */
export function sumOfPowers({ unit, denominator }: OnUnits, roots: readonly Root[]): Expr {
  const group = {};
  const indexOf = (k: number): number | undefined => (roots.length > 1 ? k + 1 : undefined);
  const isExplicit =
    roots.length <= MOST_SPELT && roots.every((root) => readsWell(root) && !isComplex(root.explicit as Scalar));
  const rs = roots.map((root, k) =>
    toExpr(
      isExplicit || (root.explicit && !root.formula)
        ? (root.explicit as Scalar)
        : nameRoot(root, { stem: 'r', index: indexOf(k), group }, 1),
    ),
  );
  const coefficient = (r: Expr, others: readonly Expr[]): Expr =>
    product(
      denominator.scale(Scalar.one.div(denominator.at(Scalar.one))).toExpr(power(r, -1)),
      ...others.map((other) => quotient(product(r, difference(ONE, other)), difference(r, other))),
    );
  const [rj, ri] = ['j', 'i'].map((index) => named(Constant.placeholder('r', index, group)));
  const rule = equation(
    named(Constant.placeholder('C', 'j', group)),
    product(coefficient(rj, []), productOver('i', quotient(product(rj, difference(ONE, ri)), difference(rj, ri)), 'j')),
  );
  const remark = roots.length > MOST_SPELT ? { sentences: () => [[rule]], needs: () => rs } : undefined;
  const exponent = sum(call('floor', quotient(U, toExpr(unit))), ONE);
  const terms = rs.map((r, j) => {
    const own = coefficient(
      r,
      rs.filter((_, i) => i !== j),
    );
    const spec = { stem: 'C', index: indexOf(j), group, symbolFree: isSymbolFree(own), definition: () => own, remark };
    const factor = isExplicit ? toExpr(toScalar(own)) : isNumber(own, 1) ? ONE : named(new Constant(spec));
    return product(factor, { kind: 'power', args: [r, exponent] });
  });
  return asItStands(sum(...terms), 'u');
}
