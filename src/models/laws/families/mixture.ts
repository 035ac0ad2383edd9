// Sums of laws with weights.
import { isOne, shown } from '../../../algebra/assumptions.js';
import { numberOf, signOf } from '../../../algebra/evaluate/evaluator.js';
import { type Expr, product, sum } from '../../../algebra/expr/expr.js';
import { ExpPoly } from '../../../algebra/fractions/exp-poly.js';
import { Scalar, total } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { invalid } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import { CANCELLATION, DIFFERENCE_STEP, SUM_ROUNDING } from '../../../numeric/precision.js';
import { mixedCount } from '../count.js';
import type { Definition } from '../definition.js';
import { allSymbolFree, type Distribution, ifComposed, momentOf, thinnedLaw, totalIfFinite } from '../distribution.js';
import { negativeNear, negativePlace, rationalLaw } from '../matrix-exponential.js';
import { type MeasurePart, reweighted, typicalSize } from '../measure.js';

/** A place where the sum of the parts is negative, among their atoms and on a geometric grid. */
function negativeAmong(parts: readonly MeasurePart[]): number | undefined {
  const masses = new Map<number, number>();
  for (const { atoms, weight } of parts)
    atoms?.at.forEach((x, k) => masses.set(x, (masses.get(x) ?? 0) + weight * atoms.mass[k]));
  const size = typicalSize(parts);
  const places = [
    ...Array.from({ length: 2000 }, (_, k) => size * 1.03 ** (k - 800)),
    ...parts.flatMap(
      ({ density }) => density?.breaks.flatMap((x) => [x * (1 - DIFFERENCE_STEP), x * (1 + DIFFERENCE_STEP)]) ?? [],
    ),
  ];
  const isNegative = (x: number): boolean => {
    const values = parts.map(({ density, weight }) => weight * (density?.at(x) ?? 0));
    return values.reduce((a, b) => a + b) < -CANCELLATION * Math.max(...values);
  };
  return [...masses].find(([, mass]) => mass < -SUM_ROUNDING)?.[0] ?? places.find(isNegative);
}

/** Some weights may be negative, as long as the density is not. */
export function mixtureLaw(typed: readonly Scalar[], all: readonly Distribution[]): Distribution {
  const parts = all.map((law, k) => ({ law, weight: typed[k] })).filter(({ weight }) => !weight.isZero());
  const [laws, weights] = [parts.map(({ law }) => law), parts.map(({ weight }) => weight)];
  const isSigned = weights.some((weight) => signOf(weight) === -1);
  const positives = parts.flatMap(
    ({ law, weight }) =>
      (law.aboveZero?.law ?? law).expPoly?.scale(weight.mul(law.aboveZero?.chance ?? Scalar.one)) ?? [],
  );
  if (positives.length === parts.length && laws.some(({ aboveZero }) => aboveZero) && !isSigned) {
    const density = ExpPoly.sum(positives);
    return thinnedLaw(density.moment(0), rationalLaw(density.scale(Scalar.one.div(density.moment(0)))));
  }
  const densities = parts.flatMap(({ law, weight }) => (law.expPoly ? [law.expPoly.scale(weight)] : []));
  const rational = densities.length === parts.length ? ExpPoly.sum(densities) : undefined;
  const transform = (s: Expr): Expr =>
    sum(...parts.map(({ law, weight }) => product(toExpr(weight), law.transform(s))));
  const moment = (order: number): Scalar | undefined =>
    totalIfFinite(parts.map(({ law, weight }) => momentOf(law, order)?.mul(weight)));
  const components = lazy(() => parts.flatMap(({ law, weight }) => reweighted(law.parts(), numberOf(weight))));
  const [symbolFree, counts] = [allSymbolFree(...laws, ...weights), laws.map(({ count }) => count)];
  const law = rational
    ? rationalLaw(rational, transform, moment(1))
    : {
        mean: moment(1),
        symbolFree,
        transform,
        parts: components,
        moment,
        count: counts.every((count) => count !== undefined) && !isSigned ? mixedCount(weights, counts) : undefined,
        composition: ifComposed({ kind: 'mixture', laws, weights }),
      };
  if (symbolFree && isSigned) {
    const place = rational ? negativePlace(rational) : negativeAmong(components());
    if (place !== undefined) throw invalid(negativeNear('with these weights the density', place));
  }
  return law;
}

export const mixture: Definition = {
  name: 'mixture',
  parameters: { weights: 'numbers', laws: 'laws' },
  build(given) {
    const [typed, all] = [given.numbers('weights'), given.laws('laws')];
    if (typed.length !== all.length) throw invalid('a mixture needs one weight for each distribution');
    const mass = total(typed);
    if (!isOne(mass, given.conditions)) throw invalid(`the weights sum to ${shown(mass)}, not 1`);
    return mixtureLaw(
      typed.map((weight) => weight.div(mass)),
      all,
    );
  },
};
