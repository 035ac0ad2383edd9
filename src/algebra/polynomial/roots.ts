// The roots of a polynomial as formulas or named constants.
import { lazy } from '../../lazy.js';
import type { Approx, DiscOperations } from '../../numeric/disc.js';
import { approxOf, evaluableConstant, type Evaluator, Precisions, signOf } from '../evaluate/evaluator.js';
import {
  type ConstantSpec,
  type Expr,
  named,
  negative,
  type Phrase,
  power,
  quotient,
  type Remark,
  S,
  squareRoot,
  substitute,
  sum,
  termsOf,
  ZERO,
} from '../expr/expr.js';
import { shortest, sizeOf } from '../expr/size.js';
import { equation } from '../print/cases.js';
import { listed } from '../print/statement.js';
import { eitherSquareRoot, isComplex, toScalar } from '../scalar/functions.js';
import { Scalar } from '../scalar/scalar.js';
import { sealed } from '../scalar/substitute.js';
import { positiveFirst, toExpr, toSpreadExpr } from '../scalar/to-expr.js';
import { factorsOfPolynomial } from './factorize.js';
import { Poly } from './poly.js';
import { RootFinder } from './root-finder.js';

/** The sentences that follow "… are the". */
export type Description = () => Phrase[][];

/** Roots that have no formula and are explained together, by their equation. */
class RootFamily implements Remark {
  private readonly members: Expr[] = [];

  constructor(
    private readonly describe: Description,
    readonly values: <T extends DiscOperations<T>>(evaluator: Evaluator<T>) => T[],
  ) {}

  enrol(position: number, root: Expr): void {
    this.members[position] = root;
  }

  sentences(): ReturnType<Remark['sentences']> {
    const members = this.members.filter(Boolean);
    const names =
      members.length > 6 ? [...listed(members.slice(0, 2)), ', ', ...listed(members.slice(2), 3)] : listed(members);
    const [first, ...others] = this.describe();
    return [[...names, ' are the ', ...first], ...others];
  }
}

/** The roots of one irreducible polynomial, as far as they have names, and as surds where they are such. */
export interface RootSet {
  readonly polynomial: Poly;
  readonly members: (Scalar | undefined)[];
  readonly explicit: (Scalar | undefined)[];
}

/** A root before it has a name. */
export interface Root {
  readonly multiplicity: number;
  /** A rational root, or a surd. */
  readonly explicit?: Scalar;
  /** For a surd: the quadratic formula of sign × root. */
  readonly formula?: (sign: 1 | -1) => Expr;
  readonly family?: RootFamily;
  readonly set?: RootSet;
  /** Its place among the roots of its factor, from right to left. */
  readonly position: number;
  /** Absent when there are symbols. */
  readonly approximation?: Approx;
}

/** Enough to order roots and to place singularities, and mostly to be had in doubles. */
const APPROXIMATION_BITS = 44;

const [two, four] = [Scalar.fromNumber(2), Scalar.fromNumber(4)];
const discriminantOf = (a: Scalar, b: Scalar, c: Scalar): Scalar => b.mul(b).sub(four.mul(a).mul(c));

/** The two roots, the greater first. */
function quadraticRoots(polynomial: Poly, multiplicity: number, positive?: Scalar): Root[] {
  const primitive = polynomial.primitive();
  const sign =
    signOf(primitive.leading) ?? (positive?.isZero() === false ? signOf(primitive.leading.div(positive)) : undefined);
  const [c, b, a] = (sign ? primitive.scale(Scalar.fromNumber(sign)) : polynomial.monic()).coefficients;
  const discriminant = discriminantOf(a, b, c);
  const radical = eitherSquareRoot(discriminant);
  // Squares leave the root if their sign is known, and what stays under it may be shorter as b² − 4ac.
  const surd = radical.indeterminates.find(({ square, key }) => square && key !== '~i');
  const outside = surd ? radical.div(Scalar.fromIndeterminate(surd)) : radical;
  const drawn = signOf(outside) === 1 ? outside : Scalar.one;
  const shown = lazy(() => {
    const [middle, rest] = [b.div(drawn), four.mul(a).mul(c).div(drawn.pow(2)).neg()];
    const under = shortest(toExpr(discriminant.div(drawn.pow(2))), sum(power(toExpr(middle), 2), toExpr(rest)));
    return sealed(squareRoot(under));
  });
  return [1, -1].map((branch, position) => {
    const side = isComplex(radical) ? -branch : branch;
    const explicit = (side > 0 ? radical : radical.neg()).sub(b).div(two.mul(a));
    const formula = (sign: 1 | -1): Expr => {
      if (explicit.symbolFree) return toExpr(sign > 0 ? explicit : explicit.neg());
      const [middle, root] = [sign > 0 ? b.neg() : b, side * sign > 0 ? shown().mul(drawn) : shown().mul(drawn).neg()];
      const whole = quotient(positiveFirst([...termsOf(toExpr(middle)), toExpr(root)]), toExpr(two.mul(a)));
      return signOf(a) === undefined ? whole : shortest(whole, toExpr(middle.add(root).div(two.mul(a))));
    };
    const approximation = explicit.symbolFree ? approxOf(explicit, APPROXIMATION_BITS) : undefined;
    return {
      multiplicity,
      explicit,
      position,
      approximation,
      formula: radical.indeterminates.some((indeterminate) => indeterminate.square) ? formula : undefined,
    };
  });
}

export function familyRoots(finder: RootFinder, shown: Description, multiplicity = 1): Root[] {
  const family = new RootFamily(shown, (evaluator) => finder.values(evaluator));
  return finder.approximations.map((approximation, position) => ({ multiplicity, family, position, approximation }));
}

/** The roots of a polynomial with symbols have values once the symbols do. */
function symbolicFamily(polynomial: Poly, shown: Description): RootFamily {
  const finders = new WeakMap<object, RootFinder>();
  // In a sweep, the last roots are near the next.
  let last: RootFinder | undefined;
  return new RootFamily(shown, (evaluator) => {
    const { bindings } = evaluator;
    const bound = (): Poly => new Poly(polynomial.coefficients.map((c) => toScalar(substitute(toExpr(c), bindings))));
    const find = (precisions: Precisions): RootFinder =>
      (last && RootFinder.near(polynomial, precisions, last)) ?? RootFinder.of(bound(), precisions);
    last = finders.get(bindings) ?? find(new Precisions(bindings));
    finders.set(bindings, last);
    return last.values(evaluator);
  });
}

/** A longer polynomial is shown as the equation that it came from. */
const LONGEST_POLYNOMIAL = 90;

function described(polynomial: Poly, unexpanded?: Description, words = 'roots of '): Phrase[][] {
  const expanded = equation(polynomial.primitive().toExpr(S), ZERO);
  return unexpanded && sizeOf(expanded) > LONGEST_POLYNOMIAL ? unexpanded() : [[words, expanded]];
}

/** The roots that a finder has separated, of a polynomial without small factors. Only a formula asks for the polynomial itself. */
export function unfactoredRoots(finder: RootFinder, expand: () => Poly, unexpanded: Description): Root[] {
  const monic = lazy(() => expand().monic());
  const roots = familyRoots(finder, () => described(monic(), unexpanded));
  const set: RootSet = {
    get polynomial() {
      return monic();
    },
    members: [],
    explicit: roots.map(() => undefined),
  };
  return roots.map((root) => ({ ...root, set }));
}

/** All roots of a polynomial with real coefficients. Multiplicities come from exact factors, never from a tolerance.
 * `positive` is a number that is taken to be so, which may tell the sign of a leading coefficient. */
export function rootsOf(polynomial: Poly, unexpanded?: Description, positive?: Scalar, words?: string): Root[] {
  const [c, b, a] = polynomial.coefficients;
  const needsNoFactors =
    polynomial.degree === 1 ||
    (polynomial.degree === 2 && a.fraction && b.fraction && c.fraction && !discriminantOf(a, b, c).isZero());
  const factors = needsNoFactors ? [{ base: polynomial.monic(), power: 1 }] : factorsOfPolynomial(polynomial);
  const ofFactor = (base: Poly, multiplicity: number): Root[] => {
    if (base.degree === 2) return quadraticRoots(base, multiplicity, positive);
    if (base.degree === 1) {
      const explicit = base.coefficient(0).neg();
      return [
        { multiplicity, explicit, position: 0, approximation: explicit.symbolFree ? approxOf(explicit) : undefined },
      ];
    }
    const shown: Description = () => described(base, factors.length === 1 ? unexpanded : undefined, words);
    if (base.symbolFree) return familyRoots(RootFinder.of(base), shown, multiplicity);
    const family = symbolicFamily(base, shown);
    return Array.from({ length: base.degree }, (_, position) => ({ multiplicity, family, position }));
  };
  return factors.flatMap(({ base, power: multiplicity }) => {
    const roots = ofFactor(base, multiplicity);
    const set = { polynomial: base, members: [], explicit: roots.map(({ explicit }) => explicit) };
    return roots.map((root) => ({ ...root, set }));
  });
}

/** From right to left, as far as that is known. */
export function fromRightToLeft(roots: readonly Root[]): Root[] {
  const order = (a: Root, b: Root): number => {
    if (a.family && a.family === b.family) return a.position - b.position;
    if (a.approximation && b.approximation) {
      const gap = b.approximation.sub(a.approximation).real();
      if (!gap.holdsZero()) return gap.signs[0];
    }
    return (a.explicit && b.explicit && signOf(b.explicit.sub(a.explicit))) || 0;
  };
  return [...roots].sort(order);
}

/** Whether the root is short enough to stand in a formula as it is. */
export const readsWell = ({ explicit, formula }: Root): boolean =>
  explicit !== undefined &&
  (!formula || isComplex(explicit) || (explicit.symbolFree && sizeOf(toExpr(explicit)) <= 16));

/** The root as sign × a new constant. */
export function nameRoot(
  root: Root,
  name: Pick<ConstantSpec, 'stem' | 'index' | 'group' | 'positive' | 'side' | 'isLawRate' | 'meaning' | 'discount'>,
  sign: 1 | -1,
): Scalar {
  const { family, position, explicit, formula, set } = root;
  const signed = <T extends { neg(): T }>(value: T): T => (sign > 0 ? value : value.neg());
  const constant = evaluableConstant({
    symbolFree: root.approximation !== undefined,
    remark: family,
    rootSet: set ?? family,
    definition: explicit && (() => formula?.(sign) ?? toSpreadExpr(signed(explicit))),
    value: family && ((evaluator) => signed(family.values(evaluator)[position] ?? evaluator.zero.div(evaluator.zero))),
    ...name,
  });
  family?.enrol(position, sign > 0 ? named(constant) : negative(named(constant)));
  const value = signed(Scalar.fromConstant(constant));
  if (set) set.members[position] = value;
  return value;
}
