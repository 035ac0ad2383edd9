// A formula of one variable, evaluated at a whole array of points in doubles.
import { ApproxArray } from '../../numeric/approx-array.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { expMinusOne, logOfOnePlus, SERIES_RANGE } from '../../numeric/functions/disc-functions.js';
import { argumentsOf, type Expr, isIndicator, mentions } from '../expr/expr.js';
import type { Evaluator } from './evaluator.js';

type OverArray = (points: ApproxArray) => ApproxArray;

/** `values` of a function of z, with those near z = 0, where they cancel, taken from `exactly`. */
function fixedNearZero(z: ApproxArray, values: ApproxArray, exactly: typeof expMinusOne): ApproxArray {
  for (const k of z.within(SERIES_RANGE)) values.set(k, exactly(doubles, z.at(k)));
  return values;
}

const FUNCTIONS: Partial<Record<string, OverArray>> = {
  exp: (z) => z.exp(),
  log: (z) => z.log(),
  expm1: (z) => fixedNearZero(z, z.exp().sub(Approx.one), expMinusOne),
  log1p: (z) => fixedNearZero(z, z.add(Approx.one).log(), logOfOnePlus),
};

/** Sums, products, exponentials and logarithms act on whole arrays. Any other part is evaluated point by point. */
export function compileOverArray(evaluator: Evaluator<Approx>, expr: Expr, variable: string): OverArray {
  const varying = argumentsOf(expr).filter((part) => mentions(part, variable));
  const compiled = (): OverArray[] => varying.map((part) => compileOverArray(evaluator, part, variable));
  if (expr.kind === 'symbol' && expr.name === variable) return (points) => points;
  if (varying.length > 0 && (expr.kind === 'sum' || (expr.kind === 'product' && !expr.args.some(isIndicator)))) {
    const [[first, ...others], join] = [compiled(), expr.kind === 'sum' ? ('add' as const) : ('mul' as const)];
    const constants = expr.args.filter((part) => !varying.includes(part));
    return (points) =>
      [...others.map((part) => part(points)), ...constants.map((part) => evaluator.evaluate(part))].reduce<ApproxArray>(
        (total, part) => total[join](part),
        first(points),
      );
  }
  const outer = expr.kind === 'call' && varying.length === 1 ? FUNCTIONS[expr.name] : undefined;
  if (outer) {
    const [inner] = compiled();
    return (points) => outer(inner(points));
  }
  const atPoint = evaluator.compile(expr, [variable]);
  return (points) => points.map((point) => atPoint([point]));
}
