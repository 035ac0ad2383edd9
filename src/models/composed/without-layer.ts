// A law less a layer of it, where that needs no quadrature: typed amounts, and compound laws.
import { approxOf, type EvaluableFunction, numberOf, signOf } from '../../algebra/evaluate/evaluator.js';
import { explained } from '../../algebra/evaluate/named-constants.js';
import { apply, S } from '../../algebra/expr/expr.js';
import { Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { cached, lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { binomial } from '../../numeric/field.js';
import { isReal } from '../../numeric/functions/disc-functions.js';
import { range } from '../../numeric/matrix.js';
import {
  allSymbolFree,
  type Distribution,
  expectedTransform,
  momentOf,
  tabulatedLaw,
  totalIfFinite,
} from '../laws/distribution.js';
import { discreteLaw } from '../laws/families/discrete.js';
import { LawOnLattices } from './law-on-lattices.js';
import { generatingOf } from './pieces.js';

/** The moments feed loadings and tails, whose errors must stay below those of the results. */
const MOMENT_TOLERANCE = 1e-9;

/**
 * Y is the amount X less its layer. Above the layer Y is X − width, or the constant `from`. So E f(Y) is the mean of f of that, and a
 * correction from the amounts below the top of the layer, which a lattice holds.
 */
function composedWithoutLayer(
  law: Distribution,
  parts: Distribution['parts'],
  from: Scalar,
  width?: Scalar,
): Distribution {
  const [symbolFree, lattices] = [
    allSymbolFree(law, from, width ?? from),
    lazy(() => new LawOnLattices(law, MOMENT_TOLERANCE)),
  ];
  const correction = (f: (amount: number) => number): Approx => {
    const [start, length] = [numberOf(from), width ? numberOf(width) : 0];
    return lattices().meanBelow(start + length, (x) => f(Math.min(x, start)) - f(width ? x - length : start));
  };
  const moments = new Map<number, Scalar | undefined>();
  const moment = (order: number): Scalar | undefined =>
    cached(moments, order, () => {
      const shifted = (by: Scalar): (Scalar | undefined)[] =>
        range(order + 1).map((k) =>
          momentOf(law, k)
            ?.mul(by.pow(order - k))
            .mul(binomial(scalars, order, k)),
        );
      const above = width ? totalIfFinite(shifted(width.neg())) : from.pow(order);
      const value = (known: Scalar) => (): Approx => approxOf(known).add(correction((x) => x ** order));
      const words = order === 1 ? 'the mean of the distribution' : `the moment of order ${order} of the distribution`;
      return above && Scalar.fromConstant(explained(order === 1 ? 'mu' : `m${order}`, symbolFree, value(above), words));
    });
  const inner = lazy(() => generatingOf(law));
  const atReal = (s: number): Approx =>
    (width ? inner()(-s).mul(approxOf(width).scale(s).exp()) : approxOf(from).scale(-s).exp()).add(
      correction((x) => Math.exp(-s * x)),
    );
  const tabulated = tabulatedLaw({ mean: moment(1), moment, symbolFree, parts }, expectedTransform);
  const curve: EvaluableFunction = {
    exact: false,
    value: (evaluator, [s]) =>
      isReal(s)
        ? evaluator.arithmetic.fromApprox(atReal(s.toDoubles().re))
        : evaluator.once(curve, () => evaluator.compile(tabulated.transform(S), ['s']))([s]),
    written: ([s]) => expectedTransform(s),
  };
  return {
    ...tabulated,
    transform: (s) => (symbolFree ? apply(curve, s) : expectedTransform(s)),
    composition: { kind: 'withoutLayer', laws: [law], from, width },
  };
}

/** The law less its layer from `from` on, which is endless without a `width`. Undefined if it is known only by its `parts`. */
export function withoutLayer(
  law: Distribution,
  parts: Distribution['parts'],
  from: Scalar,
  width?: Scalar,
): Distribution | undefined {
  if (law.composition) return composedWithoutLayer(law, parts, from, width);
  const values = law.amounts?.values.map((x) => {
    const [start, end] = [signOf(x.sub(from)), width ? signOf(x.sub(from).sub(width)) : -1];
    return start === undefined || end === undefined
      ? undefined
      : start <= 0
        ? x
        : end <= 0 || !width
          ? from
          : x.sub(width);
  });
  return law.amounts && values?.every((x) => x !== undefined) ? discreteLaw(values, law.amounts.probs) : undefined;
}
