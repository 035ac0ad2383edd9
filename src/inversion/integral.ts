// The definite integral of a formula: in closed form where it has one, and otherwise by quadrature.
import { apartFromBudget } from '../algebra/budget.js';
import { toleranceOf } from '../algebra/evaluate/evaluator.js';
import { asFunction, breakpointsOf, signChanges } from '../algebra/evaluate/real-function.js';
import { apply, type Expr, mentions, symbol, ZERO } from '../algebra/expr/expr.js';
import { exactIntegral, type Integration } from '../algebra/normal/exact-integral.js';
import { attempt, invalid } from '../errors.js';
import { lazy } from '../lazy.js';
import type { Approx } from '../numeric/disc.js';
import { integrateDiscs } from '../numeric/integration/panel-quadrature.js';
import type { Context } from './context.js';
import { numericFunction, SMOOTH_TOLERANCE } from './numeric/numeric-inverse.js';

export interface Quadrature extends Integration {
  /** The shortest length on which the integrand varies. */
  readonly scale: () => number;
  /** Further places where it may jump or bend, from the values of the other variables. */
  readonly breaks?: (...point: number[]) => readonly number[];
}

const MOST_EXACT_WORK = 400_000;

/** The integral in closed form, if it has one that is not too long and the method allows it. */
export const closedIntegral = (
  integrand: Expr,
  integration: Integration,
  { options, conditions }: Context,
): Expr | undefined =>
  options.method === 'numeric'
    ? undefined
    : attempt(() => apartFromBudget(() => exactIntegral(integrand, integration, conditions), MOST_EXACT_WORK), 'limit');

function byQuadrature(
  integrand: Expr,
  { name, from, to, variables: others, scale, breaks }: Quadrature,
  { options }: Context,
): Expr {
  const variables = [name, ...others];
  const tolerance = (): number => options.tolerance ?? Math.max(SMOOTH_TOLERANCE, toleranceOf(integrand));
  const [f, start, end] = [integrand, from, to ?? ZERO].map((part) => lazy(() => asFunction(part, variables)));
  const switches = lazy(() =>
    breakpointsOf(integrand)
      .filter((part) => mentions(part, name))
      .map((part) => asFunction(part, variables)),
  );
  const at = (...point: number[]): Approx => {
    const [low, high] = [start()(0, ...point).re, to ? end()(0, ...point).re : Infinity];
    const kinks = switches().map((part) => ({ linear: false, value: (x: number) => part(x, ...point).re }));
    const places = [...signChanges(kinks, (g, x) => g(x), low, high, scale()), ...(breaks?.(...point) ?? [])];
    const value = integrateDiscs((x) => f()(x, ...point), low, high, {
      tolerance: tolerance() / 4,
      scale: scale(),
      breaks: places,
    });
    if (!value) throw invalid('an integral in it does not settle: it diverges, or converges too slowly to be found');
    return value;
  };
  return apply(numericFunction(tolerance, at), ...others.map(symbol));
}

/** The integral over from < y < to, as a formula in the other variables. It is 0 where there is no such y. */
export const definiteIntegral = (integrand: Expr, integration: Quadrature, context: Context): Expr =>
  closedIntegral(integrand, integration, context) ?? byQuadrature(integrand, integration, context);
