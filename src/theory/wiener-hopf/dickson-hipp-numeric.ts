// The Dickson–Hipp operator on one part of a measure, in doubles.
import { derivative, valueOrLimit } from '../../algebra/evaluate/derivative.js';
import { approxOf, type Evaluator } from '../../algebra/evaluate/evaluator.js';
import { compileOverArray } from '../../algebra/evaluate/over-array.js';
import type { Expr } from '../../algebra/expr/expr.js';
import { polesIn, type PoleSum, tailOf, timesMonomial, transformWithSlope } from '../../algebra/fractions/pole-sum.js';
import type { Domain, Scalar } from '../../algebra/scalar/scalar.js';
import { inaccurate, unsupported } from '../../errors.js';
import { type LaplacePair, pairFromFunction, pairFromTransform } from '../../inversion/numeric/laplace-pair.js';
import { type MeasurePart, tablesUpTo, tailTable } from '../../models/laws/measure.js';
import type { DiscOperations } from '../../numeric/disc.js';
import { type Element, factorial } from '../../numeric/field.js';
import { type PiecewiseFunction, weighted } from '../../numeric/piecewise-function.js';

export const dicksonHippPoles = <T extends Element<T>>(
  domain: Domain<T>,
  density: PoleSum<Scalar>,
  rates: readonly Scalar[],
): PoleSum<T> => rates.reduce((poles, node) => tailOf(domain, poles, node), polesIn(domain, density));

/**
 * (−1)ⁿ f[s, a₁, …, aₙ] from s and f(s), by Newton's recurrence. Equal nodes stand next to each other, and take
 * derivatives of f.
 */
function dividedDifference<T extends DiscOperations<T>>(
  evaluator: Evaluator<T>,
  f: Expr,
  rates: readonly Scalar[],
): <V extends { sub(other: T): V; div(other: V): V; neg(): V }>(s: V, value: V) => V {
  const places = rates.map((node) => evaluator.of(node).centre());
  const derivatives = [f];
  const taylor = (order: number, place: T): T => {
    while (derivatives.length <= order) derivatives.push(derivative(derivatives[derivatives.length - 1], 's'));
    return valueOrLimit(evaluator, derivatives[order], 's', place).div(factorial(evaluator, order));
  };
  let column = places.map((place) => taylor(0, place));
  const constants = places.map((_, order) => {
    if (order > 0)
      column = column
        .slice(1)
        .map((next, k) =>
          rates[k].equals(rates[k + order])
            ? taylor(order, places[k])
            : next.sub(column[k]).div(places[k + order].sub(places[k])),
        );
    return column[0];
  });
  return (s, atS) => {
    let value = atS;
    for (let k = 0; k < places.length; k++) value = value.sub(constants[k]).div(s.sub(places[k]));
    return places.length % 2 ? value.neg() : value;
  };
}

/** y^power e^{rate·y} (T_{rates} ν)(y) for a part ν of unit weight: from its formula if it has one. */
export function dicksonHippPair(
  part: MeasurePart,
  unsorted: readonly Scalar[],
  power: number,
  rate: Scalar,
): LaplacePair {
  const { expPoly, transform, density, atoms, decayRate, monotone = false, nonSmooth = false } = part;
  const rates = [...unsorted].sort((a, b) => approxOf(b).re - approxOf(a).re || a.key.localeCompare(b.key));
  const growth = approxOf(rate).re;
  const abscissa = growth - decayRate;
  const places = rates.map((node) => approxOf(node).re);
  const tables = tablesUpTo(part, places, (reach) => {
    const piecewise = tailTable(part, places, reach);
    if (!piecewise) throw inaccurate('the tail of the claims falls too slowly to be integrated');
    return weighted(piecewise, 1, power, growth);
  });
  const parts = atoms && rates.length === 0 ? (): PiecewiseFunction[] => [] : tables;
  const byQuadrature = (): LaplacePair => pairFromFunction({ abscissa, nonSmooth, parts });
  const shared = {
    abscissa,
    continues: monotone,
    nonSmooth,
    fallback: (density ?? atoms) && byQuadrature,
    integrable: !monotone || rates.length > part.tailIndex,
  };
  if (expPoly) {
    return pairFromTransform({
      ...shared,
      transform(evaluator) {
        const fractions = transformWithSlope(
          evaluator,
          timesMonomial(evaluator, dicksonHippPoles(evaluator, expPoly.poles, rates), power, rate),
        );
        return (s) => fractions(s)[0];
      },
    });
  }
  if (!transform || (power > 0 && shared.fallback)) return byQuadrature();
  if (power > 0)
    throw unsupported(
      'a penalty with powers of the surplus or the minimum needs the distribution of the claims, which a typed exponent does not give',
    );
  const differenceIn = <T extends DiscOperations<T>>(
    evaluator: Evaluator<T>,
  ): ReturnType<typeof dividedDifference<T>> =>
    evaluator.once(rates, () => dividedDifference(evaluator, transform, rates));
  return pairFromTransform({
    ...shared,
    transform(evaluator) {
      const [difference, f] = [differenceIn(evaluator), evaluator.compile(transform, ['s'])];
      const shift = evaluator.of(rate);
      return (s) => difference(s.sub(shift), f([s.sub(shift)]));
    },
    overArray(evaluator) {
      const [difference, f] = [differenceIn(evaluator), compileOverArray(evaluator, transform, 's')];
      return (points) => {
        const s = points.sub(evaluator.of(rate));
        return difference(s, f(s));
      };
    },
  });
}
