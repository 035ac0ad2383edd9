// Laws with finitely many sizes.
import { isOne, requireNonNegative, shown } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import { exp, negative, product, sum } from '../../../algebra/expr/expr.js';
import { Scalar, total } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { invalid } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import { gatherAtoms } from '../../../numeric/point-masses.js';
import { fixedCount, isWhole, mixedCount } from '../count.js';
import type { Definition } from '../definition.js';
import { allSymbolFree, type Distribution } from '../distribution.js';
import { atomic } from '../measure.js';

export function discreteLaw(values: readonly Scalar[], probs: readonly Scalar[]): Distribution {
  const mean = total(values.map((value, k) => value.mul(probs[k])));
  if (mean.isZero()) throw invalid('all claims are zero');
  return {
    mean,
    amounts: { values, probs },
    count: values.every(isWhole)
      ? values.length > 1
        ? mixedCount(probs, values.map(fixedCount))
        : fixedCount(values[0])
      : undefined,
    moment: (order) => total(values.map((value, k) => value.pow(order).mul(probs[k]))),
    symbolFree: allSymbolFree(...values, ...probs),
    transform: (s) =>
      sum(...values.map((value, k) => product(toExpr(probs[k]), exp(negative(product(toExpr(value), s)))))),
    parts: lazy(() => [atomic(gatherAtoms(Float64Array.from(values, numberOf), Float64Array.from(probs, numberOf)))]),
  };
}

export const constant: Definition = {
  name: 'constant',
  parameters: { size: 'number' },
  build: (given) => discreteLaw([given.positive('size')], [Scalar.one]),
};

export const discrete: Definition = {
  name: 'discrete',
  parameters: { values: 'numbers', probs: 'numbers' },
  build(given) {
    const [values, probs] = ['values', 'probs'].map((name) =>
      given
        .numbers(name)
        .map((value) => requireNonNegative(value, `each of ${given.describe(name)}`, given.conditions)),
    );
    if (values.length !== probs.length) throw invalid(`discrete has ${values.length} values but ${probs.length} probs`);
    const mass = total(probs);
    if (!isOne(mass, given.conditions))
      throw invalid(`the probs of discrete sum to ${shown(mass)}; as weights they must sum to 1`);
    return discreteLaw(
      values,
      probs.map((p) => p.div(mass)),
    );
  },
};
