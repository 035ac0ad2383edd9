// The definite integral of a formula: in closed form where it has one, and otherwise by quadrature.
import { apartFromBudget } from '../algebra/budget.js';
import { isRefinable, toleranceOf } from '../algebra/evaluate/evaluator.js';
import { breaksAlong, peakBreakpoints } from '../algebra/evaluate/breakpoints.js';
import { asFunction, breakpointsOf, MOST_ARGUMENTS } from '../algebra/evaluate/real-function.js';
import {
  apply,
  exp,
  type Expr,
  looksNegative,
  mentions,
  nodesOf,
  number,
  product,
  rewrite,
  symbol,
  ZERO,
} from '../algebra/expr/expr.js';
import { exactIntegral, type Integration } from '../algebra/normal/exact-integral.js';
import { attempt, figure, invalid } from '../errors.js';
import { lazy } from '../lazy.js';
import { Approx } from '../numeric/disc.js';
import { integrateDiscs, UNSETTLED } from '../numeric/integration/panel-quadrature.js';
import { type DeclaredGrowth, GrowthOfIntegrand, massBeside } from './integrability.js';
import type { Context } from './context.js';
import { numericFunction, SMOOTH_TOLERANCE } from './numeric/numeric-inverse.js';
import { converges } from '../algebra/evaluate/growth.js';
import { rangeOf } from '../algebra/evaluate/range.js';
import { DAMPED_OUT } from '../numeric/precision.js';

export interface Quadrature extends Integration {
  /** The shortest length on which the integrand varies. */
  readonly scale: () => number;
  /** Further places where it may jump or bend, from the values of the other variables. */
  readonly breaks?: (...point: number[]) => readonly number[];
  readonly growthOf?: DeclaredGrowth;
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

/**
 * The places where the integrand jumps, bends, peaks or has a pole. A function of the model changes within the scale of 0, as e^{−x/scale}
 * does, so for peaks that stands in for it.
 */
function breakFinder(
  integrand: Expr,
  variables: readonly string[],
  scale: number,
): (point: readonly number[], from: number, to: number) => number[] {
  const [name] = variables;
  const typed = rewrite(integrand, (node) =>
    node.kind === 'curve' && node.args.every(isRefinable) && mentions(node, name)
      ? exp(product(number(-1 / scale), node.args[0]))
      : undefined,
  );
  const denominators = [...nodesOf(integrand)].flatMap((node) =>
    node.kind === 'power' && looksNegative(node.args[1]) ? node.args[0] : [],
  );
  const switches = [...breakpointsOf(integrand), ...denominators]
    .filter((part) => mentions(part, name))
    .map((part) => ({
      at: asFunction(part, variables),
      range: isRefinable(part) ? rangeOf(part, variables) : undefined,
    }));
  const peaks = variables.length <= MOST_ARGUMENTS ? peakBreakpoints(typed, variables, [name]) : [];
  return (point, from, to) => {
    const kinks = switches.map(({ at, range }) => ({
      linear: false,
      range,
      value(x: number) {
        // Far out an exponential has lost all its digits, and the sign of its centre says nothing.
        const disc = attempt(() => at(x, ...point), 'accuracy');
        return disc && !(disc.holdsZero() && disc.radius > 1) ? disc.re : NaN;
      },
    }));
    // The flank of a peak just outside the range may still reach into it.
    const margin = (to < Infinity ? to - from : Math.abs(from) + scale) / 8;
    const line = (x: number): number[] => [x, ...point];
    return [
      ...breaksAlong(kinks, line, from, to, scale),
      ...breaksAlong(peaks, line, from - margin, to + margin, scale),
    ];
  };
}

const infiniteIntegral = (where: string): Error => invalid(`an integral in it is infinite: it diverges ${where}`);

function realEnd(end: Approx): number {
  if (end.known && !end.imaginary().holdsZero()) throw invalid('an end of an integral in it is not a real number');
  return end.re;
}

function byQuadrature(
  integrand: Expr,
  { name, from, to, variables: others, scale, breaks, growthOf }: Quadrature,
  { options }: Context,
): Expr {
  const variables = [name, ...others];
  const tolerance = (): number => options.tolerance ?? Math.max(SMOOTH_TOLERANCE, toleranceOf(integrand));
  const [whole, start, end] = [integrand, from, to ?? ZERO].map((part) => lazy(() => asFunction(part, variables)));
  const typedBreaks = lazy(() => breakFinder(integrand, variables, scale()));
  const growths = new GrowthOfIntegrand(variables, growthOf);
  const hasPoles = [...nodesOf(integrand)].some((node) => node.kind === 'power' && mentions(node.args[0], name));
  const at = (...point: number[]): Approx => {
    const [low, high] = [realEnd(start()(0, ...point)), to ? realEnd(end()(0, ...point)) : Infinity];
    if (!(high > low)) return Approx.zero;
    const f = (x: number): Approx => whole()(x, ...point);
    const typed = [...new Set(typedBreaks()(point, low, high))].filter((x) => x > low && x < high);
    const places = [...typed, ...(breaks?.(...point) ?? [])];
    const sides = [
      [low, 1],
      ...(hasPoles
        ? typed.flatMap((x) => [
            [x, -1],
            [x, 1],
          ])
        : []),
      ...(to ? [[high, -1]] : []),
    ];
    const atPoles = sides.reduce((total, [x, side]) => {
      const mass = massBeside(integrand, f, x, side, Math.min(scale(), high - low));
      if (mass === Infinity) throw infiniteIntegral(`at ${figure(x)}`);
      return total + mass;
    }, 0);
    if (!to) {
      const beyond = [2 * Math.max(scale(), Math.abs(low), ...typed, ...point.map(Math.abs)), ...point];
      const factors = growths.factorsOf(integrand, beyond);
      if (factors && !converges(...factors))
        throw infiniteIntegral('far out, where its integrand does not fall fast enough');
      // Where the growth is not known, the quadrature must at least get to where a slow exponential has shown itself.
      if (!factors) places.push(DAMPED_OUT / growths.slowestRise(integrand, beyond));
    }
    const value = integrateDiscs(f, low, high, { tolerance: tolerance() / 4, scale: scale(), breaks: places });
    if (!value || atPoles > UNSETTLED * (value.modulus + value.radius))
      throw invalid('an integral in it does not settle: it diverges, or converges too slowly to be found');
    return value.widen(Approx.of(atPoles));
  };
  return apply(numericFunction(tolerance, at), ...others.map(symbol));
}

/** The integral over from < y < to, as a formula in the other variables. It is 0 where there is no such y. */
export const definiteIntegral = (integrand: Expr, integration: Quadrature, context: Context): Expr =>
  closedIntegral(integrand, integration, context) ?? byQuadrature(integrand, integration, context);
