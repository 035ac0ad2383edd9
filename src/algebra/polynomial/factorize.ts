// Linear and quadratic factors of polynomials in one variable.
import { bitLength, correctBits } from '../../numeric/disc.js';
import type { LongDisc } from '../../numeric/long-disc.js';
import { Precisions } from '../evaluate/evaluator.js';
import type { Power } from '../scalar/multivariate-gcd.js';
import { Poly } from './poly.js';
import { Rational } from '../rational.js';
import { RootFinder } from './root-finder.js';
import { Scalar } from '../scalar/scalar.js';

/**
 * Linear and quadratic factors over the rationals, of a polynomial with simple roots. With whole coefficients and
 * the leading one a, a rational root times a is whole, and so are the sum and the product of a pair of roots that
 * belong to a quadratic factor. The roots propose factors, and exact division decides.
 */
function smallFactors(polynomial: Poly): Poly[] {
  const [constant, ...higher] = polynomial.coefficients;
  if (constant.isZero()) return [Poly.linear(Scalar.zero), ...smallFactors(new Poly(higher))];
  let rest = polynomial.primitive();
  const leading = rest.leading.fraction?.n ?? 1n;
  const finder = RootFinder.of(polynomial);
  const largest = Math.max(0, ...finder.approximations.map((z) => z.logSize()));
  const needed = bitLength(leading) + 2 * largest + 24;
  const evaluator = new Precisions().long(128 * 2 ** Math.max(0, Math.ceil(Math.log2((needed + 45) / 128))));
  const scale = evaluator.arithmetic.ratio(leading, 1n);
  const nearFraction = (z: LongDisc): Scalar | undefined => {
    const whole = z.mul(scale).round();
    const miss = z.mul(scale).sub(evaluator.arithmetic.ratio(whole, 1n));
    return miss.isZero() || correctBits(miss) <= 1 ? Scalar.fromRational(Rational.of(whole, leading)) : undefined;
  };
  const factors: Poly[] = [];
  const takes = (factor: Poly): boolean => {
    const { quotient, remainder } = rest.divide(factor);
    if (remainder.isZero()) [rest, factors[factors.length]] = [quotient, factor];
    return remainder.isZero();
  };
  const others = finder.values(evaluator).filter((z) => {
    const root = nearFraction(z);
    return !root || !takes(Poly.linear(root));
  });
  for (let i = 0; i < others.length && rest.degree > 3; i++) {
    for (let j = 0; j < i; j++) {
      const total = nearFraction(others[i].add(others[j]));
      const product = total && nearFraction(others[i].mul(others[j]));
      if (total && product && takes(new Poly([product, total.neg(), Scalar.one]))) break;
    }
  }
  if (factors.length === 0) return [polynomial];
  return rest.degree > 0 ? [...factors, rest] : factors;
}

/** Monic factors with their multiplicities: all linear and quadratic ones over the rationals, and what remains. */
export function factorsOfPolynomial(polynomial: Poly): Power<Poly>[] {
  const isRational = ({ coefficients }: Poly): boolean => coefficients.every(({ fraction }) => fraction);
  return polynomial
    .squareFreeFactors()
    .flatMap(({ base, power }) =>
      (isRational(base) && base.degree > 2 ? [base] : base.symbolicFactors())
        .flatMap((factor) =>
          factor.degree > 2 && isRational(factor.monic()) ? smallFactors(factor.monic()) : [factor],
        )
        .map((factor) => ({ base: factor.monic(), power })),
    );
}
