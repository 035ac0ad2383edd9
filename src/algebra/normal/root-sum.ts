// An exponential polynomial as a sum over the roots of one polynomial, with one formula for all their terms.

import { attempt } from '../../errors.js';
import { apartFromBudget } from '../budget.js';
import {
  type Expr,
  symbol,
  named,
  Constant,
  rewrite,
  type Remark,
  isNumber,
  product,
  ZERO,
  exp,
  notation,
  sum,
} from '../expr/expr.js';
import { sizeOf } from '../expr/size.js';
import { ExpPoly } from '../fractions/exp-poly.js';
import { polynomialIn, timesRate, writePoles } from '../fractions/write-poles.js';
import type { Poly } from '../polynomial/poly.js';
import { reducedBy, inRoots, rootSetsIn, unknownOf } from '../polynomial/root-reduction.js';
import { bound } from '../print/bound.js';
import { equation } from '../print/cases.js';
import { constantsIn } from '../print/constant-names.js';
import { writeOut } from '../print/statement.js';
import { Scalar } from '../scalar/scalar.js';
import { substituteIn } from '../scalar/substitute.js';
import { toExpr } from '../scalar/to-expr.js';
import type { Samples } from './samples.js';

const WORK_PER_SYMBOL = 150_000;

/** The value, and what it becomes as each equation in turn is solved for a symbol in which it is linear. */
function spellingsOf(value: Scalar, [equation, ...later]: readonly Scalar[]): Scalar[] {
  const solved = (equation?.indeterminates ?? []).flatMap((indeterminate) => {
    const [rest, factor, ...higher] = equation.numerator.coefficientsIn(indeterminate);
    if (indeterminate.expr.kind !== 'symbol' || !factor || higher.length > 0) return [];
    const put = (part: Scalar): Scalar => substituteIn(part, indeterminate, Scalar.ratio(rest, factor).neg());
    return (
      attempt(() => apartFromBudget(() => spellingsOf(put(value), later.map(put)), WORK_PER_SYMBOL), 'limit') ?? []
    );
  });
  return [value, ...solved];
}

/** The coefficient in the `kept` roots alone. It is symmetric in the others. */
function inOneRoot(coefficient: Scalar, polynomial: Poly, kept: readonly Scalar[], others: readonly Scalar[]): Scalar {
  const alone = reducedBy(coefficient, polynomial, [...kept, ...others], kept.length);
  const spellings = spellingsOf(
    alone,
    kept.map((root) => polynomial.at(root)),
  );
  return spellings.reduce((best, next) => (sizeOf(toExpr(next)) < sizeOf(toExpr(best)) ? next : best));
}

/** Undefined unless the formula has a term for each of two or more roots with symbols, and treats them alike. */
export function asSumOverRoots(formula: Expr, variable: string, samples: Samples): Expr | undefined {
  // Multiplying out is dear, and in vain if all roots are numbers.
  if (constantsIn(writeOut(formula)).every(({ symbolFree, spec }) => symbolFree || !spec.rootSet)) return undefined;
  const poles = ExpPoly.fromExpr(inRoots(formula), variable)?.poles ?? [];
  const [set, ...others] = rootSetsIn(...poles.map(({ at }) => at));
  const own = poles.filter(({ at }) => set?.members.some((root) => root?.equals(at)));
  const names = own
    .map(({ at }) => constantsIn(toExpr(at))[0])
    .sort((a, b) => Number(a.spec.index) - Number(b.spec.index));
  if (
    others.length > 0 ||
    own.length < 2 ||
    names.some(({ symbolFree, spec }, k) => symbolFree || spec.index !== k + 1 || spec.group !== names[0].spec.group)
  )
    return undefined;
  const [first] = own;
  const outside = set.members.filter((root) => root && !own.some(({ at }) => at.equals(root))) as Scalar[];
  const coefficients = first.coefficients.map((c) =>
    inOneRoot(
      c,
      set.polynomial,
      [...outside, first.at],
      own.slice(1).map(({ at }) => at),
    ),
  );
  const { indeterminate, sign } = unknownOf(first.at);
  const at = (root: Scalar): Scalar[] => coefficients.map((c) => substituteIn(c, indeterminate, root.mul(sign)));
  const isAlike = own.every(
    (pole) =>
      pole.coefficients.length === coefficients.length &&
      at(pole.at).every((c, j) => samples.vanishes(c.sub(pole.coefficients[j]))),
  );
  if (!isAlike) return undefined;
  const [x, { stem, group }] = [symbol(variable), names[0].spec];
  const general = named(Constant.placeholder(stem, 'k', group));
  const inGeneral = (expr: Expr): Expr =>
    rewrite(expr, (part) =>
      part.kind === 'constant' &&
      indeterminate.expr.kind === 'constant' &&
      part.constant === indeterminate.expr.constant
        ? general
        : undefined,
    );
  const letters = {};
  const definitions = coefficients.map((c) => inGeneral(toExpr(c)));
  const stems = definitions.map((_, j) => String.fromCharCode('A'.charCodeAt(0) + j));
  const remark: Remark = {
    sentences: () =>
      symbols.flatMap((letter, j) => (isNumber(definitions[j], 0) ? [] : [[equation(letter, definitions[j])]])),
    needs: () => names.map(named),
  };
  const symbols: Expr[] = stems.map((own) =>
    named(new Constant({ stem: own, index: 'k', group: letters, symbolFree: false, remark })),
  );
  const term = product(
    polynomialIn(
      symbols.map((letter, j) => (isNumber(definitions[j], 0) ? ZERO : letter)),
      x,
    ),
    exp(inGeneral(timesRate(first.at, x))),
  );
  const total = notation(`sum(#1, #2 = 1..${own.length})`, `\\sum_{#2=1}^{${own.length}} #1`, term, bound('k'));
  return sum(
    writePoles(
      poles.filter((pole) => !own.includes(pole)),
      x,
    ),
    total,
  );
}
