// The derivative of a result in a variable or a parameter: in the algebra where that can be, and otherwise by differences.
import { Conditions } from '../algebra/assumptions.js';
import { apartFromBudget, budgeted } from '../algebra/budget.js';
import { derivative } from '../algebra/evaluate/derivative.js';
import { hasClosedForm, numberOf, Precisions, signOf, toleranceOf } from '../algebra/evaluate/evaluator.js';
import { specialiser } from '../algebra/evaluate/parameters.js';
import { asFunction } from '../algebra/evaluate/real-function.js';
import { apply, type Expr, isSymbolFree, nodesOf, symbol } from '../algebra/expr/expr.js';
import { writeOut } from '../algebra/print/statement.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { attempt } from '../errors.js';
import { cached, lazy } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { Approx } from '../numeric/disc.js';
import { differenceQuotient } from '../numeric/differences.js';
import type { Context } from './context.js';
import { numericFunction, SMOOTH_TOLERANCE } from './numeric/numeric-inverse.js';

/** The first step of a difference quotient, as a share of the place. */
const FIRST_STEP = 1 / 16;

const stepFor = (size: number): number => FIRST_STEP * 2 ** Math.floor(Math.log2(size));

/** Stands for a numeric function of a problem whose symbols have no values yet. */
export const awaitingValues = (...args: Expr[]): Expr =>
  apply(
    numericFunction(
      () => SMOOTH_TOLERANCE,
      () => Approx.unknown,
    ),
    ...args,
  );

/** `unit` is a length over which the formula varies. No step goes below 0. */
export function slopeInVariable(formula: Expr, name: string, variables: readonly string[], unit: () => number): Expr {
  const exact = attempt(() => derivative(formula, name), 'unsupported');
  if (exact) return exact;
  const [f, index] = [lazy(() => asFunction(formula, variables)), variables.indexOf(name)];
  const tolerance = (): number => Math.max(SMOOTH_TOLERANCE, toleranceOf(formula));
  const at = (...point: number[]): Approx => {
    const x = point[index];
    return differenceQuotient(
      (step) => f()(...point.with(index, x + step)),
      stepFor(Math.min(Math.abs(x) || Infinity, 4 * unit())),
      x !== 0,
      tolerance(),
    );
  };
  return apply(numericFunction(tolerance, at), ...variables.map(symbol));
}

/** The derivative at `value` of what is derived anew for each value nearby. At 0 it is taken from the right, from a share of `unit` on. */
export function slopeByDifferences(
  formulaAt: (value: Scalar) => Expr,
  value: Scalar,
  variables: readonly string[],
  { options }: Context,
  unit = (): number => 1,
): Expr {
  const functions = new Map<number, ReturnType<typeof asFunction>>();
  const beside = (step: number): ReturnType<typeof asFunction> =>
    cached(functions, step, () =>
      asFunction(
        budgeted(() => formulaAt(value.add(Scalar.fromNumber(step)))),
        variables,
      ),
    );
  const tolerance = (): number => options.tolerance ?? SMOOTH_TOLERANCE;
  const at = (...point: number[]): Approx => {
    const valueAt = (step: number): Approx => attempt(() => beside(step)(...point), 'invalid-input') ?? Approx.unknown;
    beside(0)(...point);
    return differenceQuotient(valueAt, stepFor(Math.abs(numberOf(value)) || unit()), !value.isZero(), tolerance());
  };
  return apply(numericFunction(tolerance, at), ...variables.map(symbol));
}

/** Whether the formula and all its constants are written in the symbols, so that the algebra sees how it depends on them. */
export const isExplicit = (formula: Expr): boolean =>
  hasClosedForm(formula) &&
  [...nodesOf(writeOut(formula))].every((node) =>
    node.kind === 'constant'
      ? node.constant.spec.rootSet !== undefined ||
        (node.constant.definition ? isExplicit(node.constant.definition) : node.constant.spec.isCoefficient)
      : node.kind !== 'notation',
  );

/** The closed form with the symbol free is differentiated, and then given its value. Its signs and assumptions must hold there. */
function throughSymbol(formulaIn: (context: Context) => Expr, name: string, context: Context): Expr | undefined {
  const value = context.bindings.get(name);
  // A symbol that is free already shares its roots with the rest of the formula.
  if (!value) {
    const formula = formulaIn(context);
    return isExplicit(formula) ? derivative(writeOut(formula), name) : undefined;
  }
  const conditions = new Conditions();
  const general = formulaIn({
    ...context,
    conditions,
    bindings: new Map([...context.bindings].filter(([other]) => other !== name)),
  });
  if (!isExplicit(general)) return undefined;
  const put = specialiser(new Map([[name, value]]));
  const assumptions = conditions.assumptions.map(put);
  if (assumptions.some((test) => isSymbolFree(test) && new Precisions().double.evaluate(test).isZero()))
    return undefined;
  const slope = put(derivative(writeOut(general), name));
  context.conditions.assumptions.push(...assumptions.filter((test) => !isSymbolFree(test)));
  for (const note of conditions.notes) context.conditions.note(note);
  return slope;
}

export function slopeInParameter(
  formulaIn: (context: Context) => Expr,
  name: string,
  variables: readonly string[],
  context: Context,
): Expr {
  const given = context.bindings.get(name);
  const value = given && toScalar(given);
  const isGeneric = context.options.method !== 'numeric' && (!value?.symbolFree || signOf(value) === 1);
  const exact = isGeneric
    ? attempt(
        () => apartFromBudget(() => throughSymbol(formulaIn, name, context), LIMITS.symbolicWork),
        'limit',
        'unsupported',
        'invalid-input',
      )
    : undefined;
  if (exact) return exact;
  // Bad input is refused here, where no difference quotient can swallow it.
  formulaIn(context);
  if (!value?.symbolFree) return awaitingValues(...variables.map(symbol));
  const formulaAt = (nearby: Scalar): Expr =>
    formulaIn({
      ...context,
      conditions: new Conditions(),
      bindings: new Map([...context.bindings, [name, toExpr(nearby)]]),
    });
  return slopeByDifferences(formulaAt, value, variables, context);
}
