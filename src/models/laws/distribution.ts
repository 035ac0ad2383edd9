// What a law offers once its parameters are checked.
import { type EvaluableFunction, numberOf } from '../../algebra/evaluate/evaluator.js';
import { converges, growth } from '../../algebra/evaluate/growth.js';
import { explained, numericConstant } from '../../algebra/evaluate/named-constants.js';
import {
  apply,
  type Constant,
  exp,
  type Expr,
  named,
  negative,
  notation,
  product,
  replaceSymbol,
  S,
  sum,
} from '../../algebra/expr/expr.js';
import type { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import { Scalar, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { SUM_ROUNDING } from '../../numeric/precision.js';
import {
  type Density,
  growthOfTail,
  integrateDensity,
  type MeasurePart,
  momentOfParts,
  reweighted,
  zeroMass,
} from './measure.js';

/** The time until a chain with these rates is absorbed. What a row lacks of summing to 0 is the rate of that. */
export interface Phases {
  readonly start: readonly Scalar[];
  readonly rates: readonly (readonly Scalar[])[];
}

/** A law on [0, ∞) whose parameters have been checked. */
export interface Distribution {
  /** Undefined if it is infinite. */
  readonly mean: Scalar | undefined;
  /** The density, if it is an exponential polynomial. */
  readonly expPoly?: ExpPoly;
  /** Its phases, if it was given by them. */
  readonly phases?: Phases;
  /** Whether it holds no symbol. */
  readonly symbolFree: boolean;
  /** The Laplace transform. It holds notation where it has no elementary formula. */
  transform(s: Expr): Expr;
  /** E X^order for an order above 1, where it has a formula: undefined if it is infinite. */
  moment?(order: number): Scalar | undefined;
  /** E (X − x)₊, where it has a formula. */
  stopLoss?(x: Expr): Expr;
  /** For a rational law with an atom at 0: the chance of a claim above 0, and its law then. */
  readonly aboveZero?: { readonly chance: Scalar; readonly law: Distribution };
  /** For a law with finitely many amounts that were typed. */
  readonly amounts?: { readonly values: readonly Scalar[]; readonly probs: readonly Scalar[] };
  /** For a law on the whole numbers. */
  readonly count?: Count;
  /** For a compound law, and for any that is made from one. A lattice builds it from its pieces, since its `parts` take long. */
  readonly composition?: Composition;
  /** Only for a law without symbols. */
  parts(): readonly MeasurePart[];
}

/** A law on the whole numbers, known by its generating function G(z) = E z^N. */
export interface Count {
  readonly symbolFree: boolean;
  /** E N (N − 1) ⋯ (N − order + 1). */
  factorialMoment(order: number): Scalar;
  generating(z: Expr): Expr;
  /** Only without symbols. */
  numbers(): CountNumbers;
}

export interface CountNumbers {
  readonly mean: number;
  /** G is finite for z below this. Far out, P(N = n) is then about n^power / radius^n. */
  readonly radius: number;
  readonly power: number;
  /** P(N = n), from 0 on, without those that are negligible. */
  masses(): PointMasses;
  /** Replaces the complex number z in the first two entries by G(z). */
  apply(values: Float64Array): void;
}

/** How a law is made of others. */
export type Composition = { readonly laws: readonly Distribution[] } & (
  | { readonly kind: 'compound'; readonly count: Count }
  | { readonly kind: 'sum' }
  | { readonly kind: 'mixture'; readonly weights: readonly Scalar[] }
  | { readonly kind: 'scaled'; readonly share: Scalar }
  /** The amount less its layer from `from` on, which is endless without a `width`. */
  | { readonly kind: 'withoutLayer'; readonly from: Scalar; readonly width?: Scalar }
);

/** The composition, if any of its laws has one itself. */
export const ifComposed = (composition: Composition): Composition | undefined =>
  composition.laws.some((law) => law.composition) ? composition : undefined;

export const allSymbolFree = (...parts: readonly { readonly symbolFree: boolean }[]): boolean =>
  parts.every(({ symbolFree }) => symbolFree);

/** ∫₀^∞ e^{−sx} density dx, for a density in x. */
export const transformIntegral = (density: Expr, s: Expr): Expr =>
  notation(
    'integral(#1, x = 0..Inf)',
    '\\int_0^\\infty #1 \\, dx',
    product(exp(negative(product(s, notation('x', 'x')))), replaceSymbol(density, 'x', notation('x', 'x'))),
  );

/** A transform without an elementary formula: printed as `shown`, and evaluated by quadrature for Re s > 0. */
function transformCurve(
  components: () => readonly MeasurePart[],
  shown: (s: Expr) => Expr,
  order: number,
): EvaluableFunction {
  const atZero = lazy(() => {
    const mass = order === 0 ? zeroMass(components()) : 0;
    return Approx.of(mass, 0, mass && SUM_ROUNDING);
  });
  const valueAt = (s: Approx): Approx =>
    components().reduce((total, { atoms, density, weight, decayRate }) => {
      const wave = (part: 'cos' | 'sin') => (x: number) => (-x) ** order * Math.exp(-s.re * x) * Math[part](-s.im * x);
      const parts = (['cos', 'sin'] as const).map((part) =>
        atoms
          ? {
              value: sumOver(atoms, wave(part)),
              error: SUM_ROUNDING * sumOver(atoms, (x) => x ** order * Math.exp(-s.re * x)),
            }
          : integrateDensity(density as Density, wave(part)),
      );
      return s.re < -decayRate
        ? Approx.unknown
        : total.add(Approx.of(parts[0].value, parts[1].value, parts[0].error + parts[1].error).scale(weight));
    }, atZero());
  return {
    exact: false,
    value: ({ arithmetic }, [s]) => arithmetic.fromApprox(valueAt(s.toDoubles())),
    derivative: () => transformCurve(components, shown, order + 1),
    written: ([s]) =>
      order === 0
        ? shown(s)
        : notation(
            `derivative(#1, s, ${order}, at = #2)`,
            `\\left.\\frac{d^{${order}}}{ds^{${order}}} \\left(#1\\right)\\right|_{s = #2}`,
            shown(S),
            s,
          ),
  };
}

/** A law whose transform is not elementary. */
export function tabulatedLaw(law: Omit<Distribution, 'transform'>, shown: (s: Expr) => Expr): Distribution {
  const parts = lazy(() => law.parts());
  const curve = transformCurve(parts, shown, 0);
  return { ...law, parts, transform: (s) => (law.symbolFree ? apply(curve, s) : shown(s)) };
}

/** The mean of a law that has it only by quadrature. */
export const measuredMean = (symbolFree: boolean, parts: () => readonly MeasurePart[]): Scalar =>
  Scalar.fromConstant(explained('mu', symbolFree, () => momentOfParts(parts()), 'the mean of the distribution'));

/** E X^order for a whole order; undefined if it is infinite. */
export function momentOf(law: Distribution, order: number): Scalar | undefined {
  if (order <= 1) return order === 0 ? Scalar.one : law.mean;
  if (law.moment) return law.moment(order);
  if (law.expPoly) return law.expPoly.moment(order);
  if (law.symbolFree && !law.parts().every((part) => converges(growthOfTail(part), growth(order)))) return undefined;
  const constant: Constant = numericConstant('m', law.symbolFree, () => momentOfParts(law.parts(), order), {
    index: order,
    remark: { sentences: () => [[named(constant), ` is the moment of order ${order} of the distribution`]] },
  });
  return Scalar.fromConstant(constant);
}

/** a (a + step) ⋯, with `count` factors. */
export const risingProduct = (a: Scalar, count: number, step = 1): Scalar =>
  Array.from({ length: count }, (_, k) => a.add(Scalar.fromNumber(k * step))).reduce(
    (all, next) => all.mul(next),
    Scalar.one,
  );

/** The sum, or undefined if a term is. */
export const totalIfFinite = (terms: readonly (Scalar | undefined)[]): Scalar | undefined =>
  terms.every((term) => term !== undefined) ? total(terms) : undefined;

/** How the transform of a law is shown that is known by its name alone. */
export const expectedTransform = (s: Expr): Expr =>
  notation('E exp(-#1 X)', '\\mathrm{E}\\, e^{-#1 X}', s.kind === 'symbol' ? s : notation('(#1)', '(#1)', s));

/** The law that is 0, and otherwise with this chance a claim of `law`. */
export const thinnedLaw = (chance: Scalar, law: Distribution): Distribution => ({
  aboveZero: { chance, law },
  mean: law.mean?.mul(chance),
  moment: (order) => momentOf(law, order)?.mul(chance),
  symbolFree: allSymbolFree(chance, law),
  transform: (s) => sum(toExpr(Scalar.one.sub(chance)), product(toExpr(chance), law.transform(s))),
  parts: lazy(() => reweighted(law.parts(), numberOf(chance))),
});
