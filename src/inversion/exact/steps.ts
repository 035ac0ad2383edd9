// The steps of an exact inversion, for a derivation.
import { type Expr, negative, power, product, replaceSymbol, S, sum, termsOf } from '../../algebra/expr/expr.js';
import { shortest, sizeOf } from '../../algebra/expr/size.js';
import { type Factored, mergeFactors } from '../../algebra/fractions/partial-fractions.js';
import { normalForm } from '../../algebra/normal/normal-form.js';
import { Samples } from '../../algebra/normal/samples.js';
import { sumOverIndex } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr, toSpreadExpr } from '../../algebra/scalar/to-expr.js';
import { type Unexpanded, unexpanded } from '../../algebra/scalar/unexpanded.js';
import type { ClosedForm } from './closed-form.js';
import type { RationalTransform } from './rational-transform.js';

/** With more poles than this, a transform is not written out. */
export const MOST_SHOWN = 14;

const shifted = (s: Expr, at: Scalar): Expr => sum(s, at.symbolFree ? toExpr(at.neg()) : toSpreadExpr(at.neg()));

function writeFactored({ factors, polynomial, poles }: Factored<Unexpanded>, s: Expr): Expr {
  const fractions = poles.flatMap(({ at, coefficients }) =>
    coefficients.map((c, j) => product(c.toExpr(), power(shifted(s, at), -j - 1))),
  );
  const rest = sum(...polynomial.map((c, k) => product(c.toExpr(), power(s, k))).reverse(), ...fractions);
  return product(...mergeFactors(factors).map(({ at, power: count }) => power(shifted(s, at), count)), rest);
}

/** The transform written out and reduced, unless that is too long to read. */
export function writeIfShort(build: RationalTransform, s: Expr, longest: number): Expr | undefined {
  const expr = writeFactored(build(unexpanded), S);
  if (sizeOf(expr) > longest) return undefined;
  return replaceSymbol(
    shortest(expr, normalForm(expr, { variables: ['s'], samples: new Samples(), knowsRoots: true })),
    's',
    s,
  );
}

/** The transform as it was computed, and its partial fractions. */
export function exactSteps(form: ClosedForm, hat: Expr): Step[] {
  const { poles, general } = form.writtenForm();
  const reduced = poles.length <= MOST_SHOWN ? writeIfShort((domain) => form.transform(domain), S, 400) : undefined;
  const around = { variables: [], samples: new Samples(), knowsRoots: true };
  const listed = poles.filter(({ summed }) => !summed);
  const fractions = listed.flatMap(({ at, coefficients }) =>
    coefficients.map((c, j) => product(normalForm(c, around), power(shifted(S, at), -j - 1))),
  );
  const overRoots = general
    ? [sumOverIndex('k', product(general.coefficient, power(sum(S, negative(general.pole)), -1)))]
    : [];
  const apart = sum(...fractions, ...overRoots);

  const sentence = 'The transform is a rational function. Its partial fractions are inverted term by term.';
  return [
    step(sentence, ...(reduced && termsOf(apart).length > 1 ? [equation(hat, reduced)] : []), equation(hat, apart)),
  ];
}
