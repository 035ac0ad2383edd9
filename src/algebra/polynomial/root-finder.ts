// The roots of a polynomial, separated and refined to any precision.
import { inaccurate } from '../../errors.js';
import {
  encloseRoots,
  iterateRoots,
  newtonOnPolynomial,
  polishedRoots,
  polygonStarts,
  type Equation,
} from '../../numeric/aberth.js';
import { Approx, correctBits, type Arithmetic, type DiscOperations } from '../../numeric/disc.js';
import { signOfReal } from '../../numeric/functions/disc-functions.js';
import { horner } from '../../numeric/field.js';
import { Precisions, type Evaluator } from '../evaluate/evaluator.js';
import type { Poly } from './poly.js';

/** A polynomial with real coefficients and simple roots, in whatever form is best to evaluate. */
export interface RootProblem {
  starts(precisions: Precisions): Approx[];
  /** Whether the starts are mostly the roots already. */
  readonly isPolished?: boolean;
  equation<T extends DiscOperations<T>>(evaluator: Evaluator<T>): Equation<T>;
}

function polynomialProblem(polynomial: Poly): RootProblem {
  return {
    starts: (precisions) =>
      polygonStarts(polynomial.coefficients.map((c) => precisions.approx((evaluator) => evaluator.of(c), 8).logSize())),
    equation<T extends DiscOperations<T>>(evaluator: Evaluator<T>): Equation<T> {
      const values = polynomial.coefficients.map((c) => evaluator.of(c));
      const slopes = values.slice(1).map((c, k) => c.mul(evaluator.integer(k + 1)));
      return (z) => ({
        value: horner(evaluator, values, z),
        slope: horner(evaluator, slopes, z),
        cofactor: evaluator.zero,
      });
    },
  };
}

const conjugate = <T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T =>
  z
    .centre()
    .sub(z.centre().imaginary().mul(arithmetic.i).mul(arithmetic.integer(2)))
    .widen(z.sub(z.centre()));

/** With real coefficients, the equation at a point gives that at its conjugate, which `inOrder` puts next. */
function inPairs<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, equation: Equation<T>): Equation<T> {
  let last: { z: T; parts: ReturnType<Equation<T>> } | undefined;
  return (z) => {
    if (!last || !conjugate(arithmetic, last.z).centre().sub(z).centre().isZero())
      return (last = { z, parts: equation(z) }).parts;
    const [value, slope, cofactor] = [last.parts.value, last.parts.slope, last.parts.cofactor].map((part) =>
      conjugate(arithmetic, part),
    );
    return { value, slope, cofactor };
  };
}

/** From right to left, with the root below the axis just before its conjugate. */
function inOrder<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, discs: T[]): T[] | undefined {
  const ordered = discs
    .filter((z) => z.toDoubles().signs[1] <= 0)
    .sort((a, b) => signOfReal(b.sub(a)) || b.toDoubles().im - a.toDoubles().im)
    .flatMap((z) => (z.toDoubles().signs[1] === 0 ? [z] : [z, conjugate(arithmetic, z)]));
  return ordered.length === discs.length ? ordered : undefined;
}

/** Discs as narrow as this gain nothing from more steps in doubles. */
const POLISHED_BITS = 40;

/** The search for factors and the naming of roots ask for those of the same polynomial. */
const found = new WeakMap<Poly, RootFinder>();

/** All roots of one problem, each in a disc of its own, in an order that holds at every precision. */
export class RootFinder {
  private constructor(
    private readonly problem: RootProblem,
    private readonly precisions: Precisions,
    private best: readonly DiscOperations<unknown>[],
  ) {}

  /** Undefined if the roots do not come apart within `mostBits`, as when one is repeated. */
  static separate(problem: RootProblem, mostBits: number, precisions = new Precisions()): RootFinder | undefined {
    const starts = problem.starts(precisions);
    let guesses: readonly DiscOperations<unknown>[] = starts;
    const search = <T extends DiscOperations<T>>(evaluator: Evaluator<T>): T[] | undefined => {
      const { arithmetic } = evaluator;
      const equation = problem.equation(evaluator);
      // Two guesses that rounding has merged, or that lie on the real axis, would never part.
      const nudge = (k: number): T =>
        arithmetic.one.add(
          arithmetic.fromApprox(Approx.of(Math.cos(k + 1), Math.sin(k + 1), 0, -Math.floor(arithmetic.bits / 3))),
        );
      const from = guesses.map((z, k) =>
        arithmetic
          .convert(z)
          .mul(guesses === starts ? arithmetic.one : nudge(k))
          .centre(),
      );
      const enclosed = (roots: readonly T[]): T[] | undefined => {
        const discs = encloseRoots(arithmetic, equation, roots, true);
        return discs?.every((z) => z.isZero() || correctBits(z) > 12) ? inOrder(arithmetic, discs) : undefined;
      };
      const atOnce = problem.isPolished && guesses === starts ? enclosed(from) : undefined;
      if (atOnce?.every((z) => correctBits(z) > POLISHED_BITS)) return atOnce;
      const roots = iterateRoots(arithmetic, equation, from, 60 + starts.length + arithmetic.bits / 2);
      guesses = roots;
      return enclosed(roots);
    };
    let discs: readonly DiscOperations<unknown>[] | undefined = search(precisions.double);
    for (let bits = 128; !discs && bits <= mostBits; bits *= 2) discs = search(precisions.long(bits));
    return discs && new RootFinder(problem, precisions, discs);
  }

  static of(polynomial: Poly, precisions?: Precisions): RootFinder {
    const finder =
      found.get(polynomial) ??
      RootFinder.separate(polynomialProblem(polynomial), polynomial.degree > 60 ? 1024 : 4096, precisions);
    if (!finder) throw inaccurate('the roots of a polynomial lie too close together to be told apart');
    if (!precisions) found.set(polynomial, finder);
    return finder;
  }

  /** From the roots of a polynomial with nearly the same coefficients. Undefined if doubles do not separate them. */
  static near(polynomial: Poly, precisions: Precisions, { approximations }: RootFinder): RootFinder | undefined {
    const starts = ({ double }: Precisions): Approx[] =>
      polishedRoots(
        newtonOnPolynomial(polynomial.coefficients.map((c) => double.of(c).re)),
        approximations.map((z) => z.centre()),
      );
    return approximations.length === polynomial.degree
      ? RootFinder.separate({ isPolished: true, ...polynomialProblem(polynomial), starts }, 0, precisions)
      : undefined;
  }

  get approximations(): Approx[] {
    return this.best.map((z) => z.toDoubles());
  }

  /** The roots at the evaluator's precision, by Newton steps from the best discs so far. */
  values<T extends DiscOperations<T>>(evaluator: Evaluator<T>): T[] {
    return evaluator.once(this, () => {
      const { arithmetic } = evaluator;
      const worst = (discs: readonly DiscOperations<unknown>[]): number =>
        discs.reduce((least, z) => Math.min(least, correctBits(z)), Infinity);
      for (
        let bits = arithmetic.bits;
        arithmetic.bits > 53 && worst(this.best) < arithmetic.bits - 45 && bits <= 4 * arithmetic.bits;
      ) {
        const long = this.precisions.long(bits);
        const centres = this.best.map((z) => long.arithmetic.convert(z).centre());
        const discs = encloseRoots(
          long.arithmetic,
          inPairs(long.arithmetic, this.problem.equation(long)),
          centres,
          true,
        );
        if (discs && worst(discs) > worst(this.best) + 4) this.best = discs;
        else bits *= 2;
      }
      return this.best.map((z) => arithmetic.convert(z));
    });
  }
}
