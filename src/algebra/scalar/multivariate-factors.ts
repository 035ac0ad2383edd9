// Factors of multivariate polynomials.
import { contentIn, squareFreeIn, type Power } from './multivariate-gcd.js';
import { MultiPoly } from './multivariate.js';
import { integerRoot } from '../rational.js';

/** The polynomial whose square this is, if there is one. */
function exactRoot(polynomial: MultiPoly): MultiPoly | undefined {
  const content = polynomial.content();
  if (content < 0n || integerRoot(content) ** 2n !== content) return undefined;
  if (polynomial.indeterminates.some((indeterminate) => polynomial.degreeIn(indeterminate) % 2 === 1)) return undefined;
  let root = MultiPoly.constant(integerRoot(content));
  for (const { base, power } of factorize(polynomial, false)) {
    if (power % 2 === 1) return undefined;
    for (let k = 0; k < power / 2; k++) root = root.mul(base);
  }
  return root;
}

/** The two factors of a polynomial that is quadratic in some indeterminate with a square discriminant. */
function splitQuadratic(polynomial: MultiPoly): MultiPoly[] {
  const indeterminate = polynomial.indeterminates.find((candidate) => polynomial.degreeIn(candidate) === 2);
  if (!indeterminate || polynomial.indeterminates.some((other) => polynomial.degreeIn(other) === 1))
    return [polynomial];
  const [c, b, a] = polynomial.coefficientsIn(indeterminate);
  const root = exactRoot(b.mul(b).sub(a.mul(c).scale(4n)));
  if (!root) return [polynomial];
  const multiple = a.scale(2n).mul(MultiPoly.indeterminate(indeterminate)).add(b).add(root);
  const factor = multiple.without(contentIn(multiple, indeterminate)).primitive();
  return [factor, polynomial.without(factor)];
}

/**
 * Primitive factors whose product is the polynomial over its content. It finds every factor that lacks an indeterminate or is
 * repeated, and splits quadratics. A factor of degree three or more in every indeterminate may remain reducible.
 */
export function factorize(polynomial: MultiPoly, splitQuadratics = true): Power<MultiPoly>[] {
  const primitive = polynomial.primitive();
  if (primitive.isConstant) return [];
  if (primitive.terms.length === 1) {
    return primitive.indeterminates.map((indeterminate) => ({
      base: MultiPoly.indeterminate(indeterminate),
      power: primitive.degreeIn(indeterminate),
    }));
  }
  if (primitive.indeterminates.length === 1 && primitive.degreeIn(primitive.indeterminates[0]) === 1)
    return [{ base: primitive, power: 1 }];
  // If an indeterminate stands alone in its only term, as x does in x + yz, every factor but one lacks it, and so divides a number.
  const standsAlone = (k: number): boolean => {
    const own = primitive.terms.filter(({ powers }) => powers[k] > 0);
    return own.length === 1 && own[0].powers.every((power, j) => power === Number(j === k));
  };
  if (primitive.indeterminates.some((_, k) => standsAlone(k))) return [{ base: primitive, power: 1 }];
  for (const indeterminate of primitive.indeterminates) {
    const content = contentIn(primitive, indeterminate);
    if (!content.isConstant)
      return [content, primitive.without(content)].flatMap((part) => factorize(part, splitQuadratics));
  }
  // No factor lacks an indeterminate now, so a degree of 1 in any leaves room for only one.
  if (primitive.indeterminates.some((one) => primitive.degreeIn(one) === 1)) return [{ base: primitive, power: 1 }];
  return squareFreeIn(primitive, primitive.indeterminates[0]).flatMap(({ base, power }) =>
    (splitQuadratics ? splitQuadratic(base) : [base]).map((factor) => ({ base: factor, power })),
  );
}
