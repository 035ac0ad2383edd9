// A closed form on paper, with names for its long coefficients.
import { budgeted } from '../../algebra/budget.js';
import { type EvaluableSpec, type Evaluator, Precisions } from '../../algebra/evaluate/evaluator.js';
import {
  abbreviation,
  call,
  Constant,
  difference,
  exp,
  type Expr,
  named,
  negative,
  notation,
  number,
  type Phrase,
  product,
  type Remark,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { sizeOf } from '../../algebra/expr/size.js';
import { type Factor, partialFractions, poleSites } from '../../algebra/fractions/partial-fractions.js';
import type { PoleSum } from '../../algebra/fractions/pole-sum.js';
import { byDecay, dampedWave, polynomialIn, timesRate, writePoles } from '../../algebra/fractions/write-poles.js';
import { bound } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { imaginaryPart, isComplex, realPart } from '../../algebra/scalar/functions.js';
import { type Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unexpanded } from '../../algebra/scalar/unexpanded.js';
import { attempt } from '../../errors.js';
import { lazy } from '../../lazy.js';
import type { DiscOperations } from '../../numeric/disc.js';
import type { PartialFractions } from './rational-transform.js';

/** A closed form on paper. */
export interface WrittenForm {
  at(x: Expr): Expr;
  /** The poles from right to left, with the coefficients that the formula shows. */
  readonly poles: readonly { at: Scalar; coefficients: readonly Expr[]; summed?: boolean }[];
  /** C_k and its pole, which stand for all poles that are `summed`. */
  readonly general?: { coefficient: Expr; pole: Expr };
}

/** A coefficient longer than this gets a name. */
const LONGEST_INLINE = 60;
/** With numbers and more poles than this, a coefficient has a value and a rule but no formula of its own. */
const MOST_DEFINED = 14;
/** More terms than this are written with a summation sign. */
const MOST_LISTED = 8;

/** The constant that a pole is, up to its sign, if it is a root without a formula. */
function namedRoot(at: Scalar): Constant | undefined {
  const expr = (at.bareIndeterminate ?? at.neg().bareIndeterminate)?.expr;
  return expr?.kind === 'constant' && expr.constant.spec.remark ? expr.constant : undefined;
}

const holdsNamedRoot = ({ at }: { at: Scalar }): boolean =>
  at.indeterminates.some(({ expr }) => expr.kind === 'constant' && expr.constant.spec.remark);

/** Fully simplified coefficients where the roots have formulas, and named ones otherwise. */
export function writeClosedForm(form: PartialFractions): WrittenForm {
  const precisions = new Precisions();
  const shape = form.symbolFree ? form.transformAt(precisions.double) : form.transform(unexpanded);
  const plain = !form.keepsNames && ![...shape.factors, ...shape.poles].some(holdsNamedRoot);
  const simplified = plain
    ? attempt(() => budgeted(() => partialFractions(scalars, form.transform(scalars)), 150_000), 'limit')
    : undefined;
  const short = (c: Scalar): boolean => c.fraction !== undefined || sizeOf(toExpr(c)) <= LONGEST_INLINE;
  if (simplified?.every(({ coefficients }) => coefficients.every(short))) {
    return {
      at: (x) => writePoles(simplified, x),
      poles: byDecay(simplified).map(({ at, coefficients }) => ({ at, coefficients: coefficients.map(toExpr) })),
    };
  }
  const sites =
    simplified?.map(({ at, coefficients }) => ({ at, power: -coefficients.length })) ?? poleSites<unknown>(shape);
  return withNamedCoefficients(form, sites, precisions, simplified);
}

/** The names of one closed form's coefficients, and the remark that explains them for all k at once. */
class Coefficients implements Remark {
  readonly roots: Constant[] = [];
  hasPairs = false;
  /** Whether the poles are minus the named roots. */
  negated = true;

  constructor(private readonly form: PartialFractions) {}

  /** The k-th constant with this stem, or else the k-th root. */
  general(stem?: string): Expr {
    const { spec } = this.roots[0];
    return named(stem ? Constant.placeholder(stem, 'k', this) : Constant.placeholder(spec.stem, 'k', spec.group));
  }

  get pole(): Expr {
    return this.negated ? negative(this.general()) : this.general();
  }

  constant(stem: string, index: number | undefined, spec: Partial<EvaluableSpec>): Expr {
    return named(new Constant({ stem, index, group: this, symbolFree: this.form.symbolFree, ...spec }));
  }

  needs(): Expr[] {
    return this.roots.map(named);
  }

  sentences(): Phrase[][] {
    const [root, C, a, b, A, B] = [undefined, 'C', 'a', 'b', 'A', 'B'].map((stem) => () => this.general(stem));
    const imaginary = (part: Expr): Expr => product(call('i'), part);
    const pairs = (): Phrase[] => [
      equation(root(), this.negated ? sum(a(), imaginary(b())) : difference(a(), imaginary(b()))),
      ' and ',
      equation(product(number(2), C()), sum(A(), imaginary(B()))),
      ' for each complex pair',
    ];
    const rule = this.form.residueRule?.(C(), this.pole) ?? [[C(), ' is the residue of the transform at ', this.pole]];
    return [...(this.hasPairs ? [pairs()] : []), ...rule];
  }

  /** The terms of all named roots under summation signs. */
  summed(x: Expr): Expr {
    const [a, b, A, B] = this.hasPairs ? ['a', 'b', 'A', 'B'].map((stem) => this.general(stem)) : [];
    const real = product(this.general('C'), exp(product(this.pole, x)));
    const indices = this.roots.map(({ spec }) => Number(spec.index));
    const [first, last] = [Math.min(...indices), Math.max(...indices)];
    if (!this.hasPairs && last - first + 1 === indices.length)
      return notation(`sum(#1, #2 = ${first}..${last})`, `\\sum_{#2=${first}}^{${last}} #1`, real, bound('k'));
    const overReal = notation('sum(#1, real #2)', '\\sum_{#2 \\text{ real}} #1', real, this.general());
    if (!this.hasPairs) return overReal;
    const wave = dampedWave(product(number(this.negated ? -1 : 1), a, x), product(b, x), A, B);
    return sum(overReal, notation('sum(#1, #2 > 0)', '\\sum_{#2 > 0} #1', wave, b));
  }
}

function withNamedCoefficients(
  form: PartialFractions,
  unsorted: readonly Factor[],
  precisions: Precisions,
  simplified?: PoleSum<Scalar>,
): WrittenForm {
  const sites = byDecay(unsorted);
  const names = new Coefficients(form);
  const defined = lazy(() => {
    if (simplified) return new Map(simplified.map(({ at, coefficients }) => [at.key, coefficients.map(toExpr)]));
    if (form.hasNoFormulas) return undefined;
    if (form.symbolFree && sites.reduce((count, { power }) => count - power, 0) > MOST_DEFINED) return undefined;
    const poles = budgeted(() => partialFractions(unexpanded, form.transform(unexpanded)));
    return new Map(poles.map(({ at, coefficients }) => [at.key, coefficients.map((c) => c.toExpr())]));
  });
  const valuesAt = <T extends DiscOperations<T>>(evaluator: Evaluator<T>): Map<string, readonly T[]> =>
    evaluator.once(names, () => new Map(form.poles(evaluator).map(({ at, coefficients }) => [at.key, coefficients])));
  const ownIndex = ({ at, power }: Factor): number | undefined => {
    const index = power === -1 ? namedRoot(at)?.spec.index : undefined;
    return typeof index === 'number' && !namedRoot(at)?.spec.isLawRate ? index : undefined;
  };
  const taken = new Set(sites.map(ownIndex));
  let spare = taken.has(1) && ownIndex(sites[0]) === undefined ? 0 : 1;
  const freeIndex = (): number => {
    while (taken.has(spare)) spare++;
    return spare++;
  };

  const terms = sites.map((site) => {
    const { at, power } = site;
    const [root, own] = [namedRoot(at), ownIndex(site)];
    const remark = own === undefined ? undefined : names;
    // Of a complex pair, the pole below the axis stands for both.
    const side = at.symbolFree
      ? precisions.approx((evaluator) => evaluator.of(at), 2).signs[1]
      : isComplex(at)
        ? Math.sign(Number(imaginaryPart(at).numerator.leading))
        : 0;
    if (root && remark) {
      names.roots.push(root);
      names.negated = !at.bareIndeterminate;
      names.hasPairs ||= side !== 0;
    }
    const indices = Array.from(
      { length: side > 0 ? 0 : -power },
      () => own ?? (sites.length - power > 2 ? freeIndex() : undefined),
    );
    const coefficients = indices.map((index, j) => {
      const value: EvaluableSpec['value'] = (evaluator) => {
        const coefficient = valuesAt(evaluator).get(at.key)?.[j] ?? evaluator.zero;
        return side === 0 && at.symbolFree ? coefficient.real() : coefficient;
      };
      return names.constant('C', index, {
        remark,
        value,
        isCoefficient: true,
        definition: () => defined() && (defined()?.get(at.key)?.[j] ?? ZERO),
      });
    });
    const part = (stem: string, index: number | undefined, definition: Expr): Expr =>
      names.constant(stem, index, { remark, definition: () => definition });
    const waveParts = (stem: string, name: 're' | 'im'): Expr[] =>
      coefficients.map((C, j) => part(stem, indices[j], product(number(2), call(name, C))));
    let write = (x: Expr): Expr => (side > 0 ? ZERO : product(polynomialIn(coefficients, x), exp(timesRate(at, x))));
    if (side < 0) {
      const [A, B] = [waveParts('A', 're'), waveParts('B', 'im')];
      const explicit = !holdsNamedRoot(site);
      const rate = explicit
        ? undefined
        : at.bareIndeterminate
          ? part('a', indices[0], call('re', toExpr(at)))
          : negative(part('a', indices[0], call('re', toExpr(at.neg()))));
      const frequency = explicit
        ? toExpr(imaginaryPart(at).neg())
        : part('b', indices[0], call('im', toExpr(at.neg())));
      write = (x) =>
        dampedWave(
          rate ? product(rate, x) : timesRate(realPart(at), x),
          product(frequency, x),
          polynomialIn(A, x),
          polynomialIn(B, x),
        );
    }
    return { at, coefficients, write, summed: remark !== undefined };
  });

  return {
    poles: terms,
    general: names.roots.length > 0 ? { coefficient: names.general('C'), pole: names.pole } : undefined,
    at(x) {
      const full = sum(...terms.map(({ write }) => write(x)));
      if (terms.filter(({ summed, coefficients }) => summed && coefficients.length > 0).length <= MOST_LISTED)
        return full;
      return abbreviation(
        full,
        sum(...terms.filter(({ summed }) => !summed).map(({ write }) => write(x)), names.summed(x)),
      );
    },
  };
}
