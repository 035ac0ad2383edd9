// All roots of Lundberg's equation for a rational model.
import type { Conditions } from '../../algebra/assumptions.js';
import { S } from '../../algebra/expr/expr.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { Samples } from '../../algebra/normal/samples.js';
import { RootFinder } from '../../algebra/polynomial/root-finder.js';
import {
  type Description,
  familyRoots,
  fromRightToLeft,
  nameRoot,
  readsWell,
  type Root,
  rootsOf,
  unfactoredRoots,
} from '../../algebra/polynomial/roots.js';
import { equation } from '../../algebra/print/cases.js';
import { isComplex } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import { cached } from '../../lazy.js';
import { kappa, type Process } from '../../models/process.js';
import { lundbergEquation, RationalEquation } from './lundberg-equation.js';

/** The roots of Lundberg's equation for a rational model, nearest to the imaginary axis first. */
export interface LundbergRoots {
  /** ρ first. At δ = 0 it is 0, unless the model makes a loss. */
  readonly right: readonly Factor[];
  /** −R first: one for each phase of the claims, and one more with a Brownian part. */
  readonly left: readonly Factor[];
}

/** Up to this degree, linear and quadratic factors are found, and a formula may use the polynomial itself. */
const MOST_FACTORED = 10;

function findRoots(rational: RationalEquation, shown: Description, positive?: Scalar): Root[] {
  if (rational.degree === 0) return [];
  const isLong = rational.symbolFree && rational.degree > MOST_FACTORED;
  // A root in a small factor must be known exactly, since it may coincide with a rate elsewhere in the transform.
  const finder = isLong || rational.lacksSmallFactors ? RootFinder.separate(rational, 512) : undefined;
  if (!finder) return rootsOf(rational.polynomial(), shown, positive);
  return isLong ? familyRoots(finder, shown) : unfactoredRoots(finder, () => rational.polynomial(), shown);
}

/**
 * From right to left. No root crosses the imaginary axis while the assumptions hold, so with symbols one point that meets
 * them tells on which side each lies.
 */
export function inOrder(roots: readonly Root[], conditions: Conditions): Root[] {
  if (roots.every(({ approximation }) => approximation) || new Set(roots.map(({ set }) => set)).size === 1)
    return fromRightToLeft(roots);
  const [point] = new Samples(conditions.assumptions).points();
  if (!point)
    throw unsupported(
      'the signs of the roots of the Lundberg equation depend on the symbols; give them values with where',
    );
  const placeOf = ({ explicit, family, position }: Root): number =>
    (explicit ? point.double.of(explicit) : family?.values(point.double)[position])?.re ?? 0;
  return [...roots].sort((a, b) => (a.set === b.set ? a.position - b.position : placeOf(b) - placeOf(a)));
}

/** What the k-th root on one side is, counted from the imaginary axis. */
export const meaningOf = (stem: string, k: number): string =>
  stem === 'R'
    ? k
      ? 'minus a further root on the left'
      : 'the adjustment coefficient'
    : k
      ? 'a further root on the right'
      : 'the root on the right';

const known = new WeakMap<Conditions, Map<Process, Map<string, LundbergRoots>>>();

/**
 * In a formula the roots on the left are R₁, R₂, …. To be `listed` by themselves they are R, R₂, …, like those on the right.
 * All parts of one derivation get the same constants, so that these can cancel.
 */
export function rationalRoots(
  process: Process,
  discount: Scalar,
  conditions: Conditions,
  listed = false,
): LundbergRoots {
  if (!known.has(conditions)) known.set(conditions, new Map());
  const own = cached(
    known.get(conditions) ?? new Map<Process, Map<string, LundbergRoots>>(),
    process,
    () => new Map<string, LundbergRoots>(),
  );
  return cached(own, `${listed} ${discount.key}`, () => namedRoots(process, discount, conditions, listed));
}

function namedRoots(process: Process, discount: Scalar, conditions: Conditions, listed: boolean): LundbergRoots {
  const driftSign = discount.isZero() ? process.driftSign(conditions) : undefined;
  const zero = [{ at: Scalar.zero, power: 1 }];
  const [zeroRight, zeroLeft] = [
    driftSign === 0 || driftSign === 1 ? zero : [],
    driftSign === 0 || driftSign === -1 ? zero : [],
  ];
  const rational = new RationalEquation(process, discount, zeroRight.length + zeroLeft.length);
  const lead = driftSign === undefined ? 'roots of ' : 'non-zero roots of ';
  const shown: Description = () =>
    process.interarrival
      ? [[lead, lundbergEquation(process, discount)]]
      : [[lead, equation(kappa(S), toExpr(discount))], [process.exponentEquation()]];
  const roots = inOrder(findRoots(rational, shown, process.creeps ? undefined : process.premium), conditions);

  let leftCount = process.phases + (process.creeps ? 1 : 0) - zeroLeft.length;
  let onRight = roots.length;
  while (leftCount > 0) leftCount -= roots[--onRight].multiplicity;

  // Surds stand in the formula as they are only if it stays within one square root.
  const irrational = roots.filter(
    ({ formula, family, explicit }) => family ?? (formula && !(explicit && isComplex(explicit))),
  );
  const inline = (root: Root): boolean =>
    readsWell(root) && (!irrational.includes(root) || (irrational.length <= 2 && !conditions.namesRoots));
  const name = (side: readonly Root[], stem: string, sign: 1 | -1, before: number): Factor[] => {
    const group = {};
    return side.map((root, k) => {
      const place = side.slice(0, k).reduce((count, { multiplicity }) => count + multiplicity, before + 1);
      const index = place > 1 || (sign < 0 && !listed && side.length > 1) ? place : undefined;
      // Beside named roots, one with symbols is named too, so that the terms look alike.
      const plain = !listed && inline(root) && (root.explicit?.symbolFree || side.every(inline)) && root.explicit;
      return {
        at:
          plain ||
          nameRoot(
            root,
            {
              stem,
              index,
              group,
              discount: toExpr(discount),
              positive: k === 0,
              meaning: meaningOf(stem, place - 1),
              side: sign < 0 ? 'left' : 'right',
            },
            sign,
          ),
        power: root.multiplicity,
      };
    });
  };
  return {
    right: [...zeroRight, ...name(roots.slice(0, onRight).reverse(), 'rho', 1, zeroRight.length)],
    left: [...zeroLeft, ...name(roots.slice(onRight), 'R', -1, listed ? zeroLeft.length : 0)],
  };
}
