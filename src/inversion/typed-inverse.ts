// The inverse of a transform that is given as a formula: by partial fractions, from the table, or numerically.
import { hasClosedForm, signOf } from '../algebra/evaluate/evaluator.js';
import { apply, call, type Expr, isSymbolFreeIn, quotient } from '../algebra/expr/expr.js';
import { factorRatio } from '../algebra/fractions/exp-poly.js';
import { PolyRatio } from '../algebra/polynomial/poly-ratio.js';
import { equation } from '../algebra/print/cases.js';
import { type Step, step } from '../algebra/print/step.js';
import { isComplex } from '../algebra/scalar/functions.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid } from '../errors.js';
import { checkPhases } from '../limits.js';
import type { Context } from './context.js';
import { ClosedForm } from './exact/closed-form.js';
import { BY_TABLE, inverseByTable } from './exact/table.js';
import { inversionSteps } from './inverse.js';
import { type InverseSource, NumericInverse, SMOOTH_TOLERANCE } from './numeric/numeric-inverse.js';
import { formulaSource } from './numeric/user-transform.js';

function exactInverse(ratio: PolyRatio, { conditions }: Context): ClosedForm {
  const { numerator, denominator } = ratio;
  if (numerator.degree >= denominator.degree && !ratio.isZero())
    throw invalid('it does not vanish at infinity, so its inverse is not a function');
  if ([...numerator.coefficients, ...denominator.coefficients].some(isComplex))
    throw invalid('its coefficients must be real');
  checkPhases(denominator.degree, denominator.symbolFree);
  const { factors, polynomial } = factorRatio(ratio, { stem: 'r' }, 1, false);
  factors.forEach(({ at }, k) => {
    for (const other of factors.slice(0, k)) {
      const gap = at.sub(other.at);
      if (!gap.symbolFree && !isComplex(gap) && signOf(gap) === undefined)
        conditions.assumptions.push(
          call('!=', ...[other.at, at].map((pole) => toExpr(at.bareIndeterminate ? pole : pole.neg()))),
        );
    }
  });
  const rule = (C: Expr, pole: Expr): Expr[][] => [
    [equation(C, quotient(numerator.toExpr(pole), denominator.derivative().toExpr(pole)))],
  ];
  return new ClosedForm(
    (domain) => ({ factors, polynomial: polynomial.map((c) => domain.of(c)), poles: [] }),
    numerator.symbolFree && denominator.symbolFree,
    rule,
  );
}

interface Inverted {
  readonly formula: Expr;
  steps(hat: Expr): Step[];
}

export function sampledInverse(source: InverseSource, t: Expr, { options }: Context, symbolFree: boolean): Inverted {
  const curve = new NumericInverse(source, options.tolerance ?? SMOOTH_TOLERANCE);
  return { formula: apply(curve, t), steps: (hat) => inversionSteps(curve, hat, symbolFree) };
}

export function typedInverse(transform: Expr, t: Expr, context: Context): Inverted {
  if (context.options.method !== 'numeric' && hasClosedForm(transform)) {
    const ratio = PolyRatio.fromExpr(transform, 's');
    const curve = ratio && exactInverse(ratio, context);
    if (curve) return { formula: apply(curve, t), steps: (hat) => inversionSteps(curve, hat) };
    const formula = inverseByTable(transform, t, context.conditions, (part) => exactInverse(part, context));
    if (formula) return { formula, steps: () => [step(BY_TABLE)] };
  }
  return sampledInverse(formulaSource(transform), t, context, isSymbolFreeIn(transform, 's'));
}
