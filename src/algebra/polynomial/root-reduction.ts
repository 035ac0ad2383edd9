// Exact numbers that hold roots of any degree, reduced by the polynomials of those.

import { rootBehind } from '../evaluate/parameters.js';
import { type Expr, rewrite } from '../expr/expr.js';
import { constantsIn } from '../print/constant-names.js';
import { writeOut } from '../print/statement.js';
import type { Indeterminate, MultiPoly } from '../scalar/multivariate.js';
import { Scalar } from '../scalar/scalar.js';
import { substituteIn, holdsIndeterminate } from '../scalar/substitute.js';
import { PolyRatio } from './poly-ratio.js';
import { Poly } from './poly.js';
import type { RootSet } from './roots.js';

/** The sets of roots of which one stands in these numbers. */
export function rootSetsIn(...values: Scalar[]): RootSet[] {
  const constants = constantsIn(...values.flatMap(({ indeterminates }) => indeterminates.map(({ expr }) => expr)));
  return [...new Set(constants.sort((a, b) => a.id - b.id).flatMap((constant) => rootBehind(constant)?.set ?? []))];
}

/** A named root is an indeterminate, or minus one. */
export function unknownOf(root: Scalar): { indeterminate: Indeterminate; sign: Scalar } {
  const [indeterminate] = root.indeterminates;
  return { indeterminate, sign: root.bareIndeterminate ? Scalar.one : Scalar.one.neg() };
}

/** The formula with each constant that is no root replaced by its definition, if it has one. */
export const inRoots = (formula: Expr): Expr =>
  rewrite(writeOut(formula), (part) => {
    if (part.kind === 'abbreviation') return inRoots(part.args[0]);
    const definition = part.kind === 'constant' && !part.constant.spec.rootSet ? part.constant.definition : undefined;
    return definition && inRoots(definition);
  });

/**
 * The first root solves the polynomial, the second its quotient by s minus the first, and so on (Cauchy's modules). Taking remainders
 * from the last to the first leaves nothing of the later roots in what is symmetric in them. The first `kept` are not reduced.
 */
export function reducedBy(value: Scalar, polynomial: Poly, roots: readonly Scalar[], kept = 0): Scalar {
  const modules = [polynomial.monic()];
  for (const root of roots.slice(0, -1)) modules.push(modules[modules.length - 1].divide(Poly.linear(root)).quotient);
  const reduce = (part: MultiPoly): Scalar =>
    roots.reduceRight((rest, root, k) => {
      const { indeterminate, sign } = unknownOf(root);
      if (k < kept || rest.numerator.degreeIn(indeterminate) < modules[k].degree) return rest;
      const inRoot = new Poly(
        rest.numerator.coefficientsIn(indeterminate).map((c, j) => Scalar.ratio(c).mul(sign.pow(j))),
      );
      return inRoot.divide(modules[k]).remainder.at(root).div(Scalar.ratio(rest.denominator));
    }, Scalar.ratio(part));
  return reduce(value.numerator).div(reduce(value.denominator));
}

const keyOf = ({ polynomial }: RootSet): string =>
  polynomial
    .monic()
    .coefficients.map(({ key }) => key)
    .join();

/** A function that gives each root in these numbers one name, and reduces a number that holds them. Zero then looks like zero. */
export function reducerFor(...values: Scalar[]): (value: Scalar) => Scalar {
  const sets = rootSetsIn(...values);
  const firstOf = (set: RootSet): RootSet => sets.find((other) => keyOf(other) === keyOf(set)) ?? set;
  const renamed = (value: Scalar, set: RootSet): Scalar =>
    set.members.reduce<Scalar>((all, root, k) => {
      const same = firstOf(set).members[k];
      return root && same && same !== root
        ? substituteIn(all, unknownOf(root).indeterminate, same.mul(unknownOf(root).sign))
        : all;
    }, value);
  // A polynomial may hold roots that were named before its own, so the latest come first.
  return (value) =>
    sets.reduceRight(
      (rest, { polynomial, members }) => {
        const held = members.filter(
          (root) => root && holdsIndeterminate(rest, unknownOf(root).indeterminate),
        ) as Scalar[];
        return held.length > 0 ? reducedBy(rest, polynomial, held) : rest;
      },
      sets.reduce(renamed, value),
    );
}

/** The polynomial without those of these roots that it has, each as often as it divides. */
export function withoutRoots(polynomial: Poly, roots: readonly Scalar[]): { rest: Poly; found: Scalar[] } {
  const [reduce, found] = [reducerFor(...polynomial.coefficients, ...roots), new Array<Scalar>()];
  let rest = polynomial;
  for (const root of roots)
    while (rest.degree > 0 && reduce(rest.at(root)).isZero()) {
      rest = new Poly(rest.divide(Poly.linear(root)).quotient.coefficients.map(reduce));
      found.push(root);
    }
  return { rest, found };
}

/** The named roots of all polynomials of which one root stands in the quotient. */
export function rootsKnownTo({ numerator, denominator }: PolyRatio): Scalar[] {
  const sets = rootSetsIn(...numerator.coefficients, ...denominator.coefficients);
  return sets
    .filter((set, k) => sets.findIndex((other) => keyOf(other) === keyOf(set)) === k)
    .flatMap(({ members }) => members.filter((root) => root !== undefined));
}

/** In lowest terms, also where only a root's polynomial shows that a factor is common. */
export function withRootsReduced(ratio: PolyRatio): PolyRatio {
  const roots = rootsKnownTo(ratio);
  if (roots.length === 0) return ratio;
  const reduce = reducerFor(...ratio.numerator.coefficients, ...ratio.denominator.coefficients);
  const reduced = ({ coefficients }: Poly): Poly => new Poly(coefficients.map(reduce));
  let [above, below] = [ratio.numerator, ratio.denominator].map(reduced);
  if (above.isZero()) return PolyRatio.of(above);
  for (const root of roots)
    while ([above, below].every((part) => part.degree > 0 && reduce(part.at(root)).isZero()))
      [above, below] = [above, below].map((part) => reduced(part.divide(Poly.linear(root)).quotient));
  return PolyRatio.of(above, below);
}
