// The uniform law.
import { holds, requireNonNegative } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import { difference, exp, type Expr, negative, product, quotient } from '../../../algebra/expr/expr.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { invalid } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import type { Definition } from '../definition.js';
import { allSymbolFree, type Distribution } from '../distribution.js';
import type { MeasurePart } from '../measure.js';

export function uniformLaw(min: Scalar, max: Scalar): Distribution {
  const parts = (): MeasurePart[] => {
    const [from, to] = [numberOf(min), numberOf(max)];
    const at = (x: number): number => (x < from || x > to ? 0 : 1 / (to - from));
    return [
      {
        weight: 1,
        density: { at, scale: (from + to) / 2, end: to, breaks: [from] },
        decayRate: Infinity,
        tailIndex: Infinity,
        nonSmooth: true,
      },
    ];
  };
  const at = (end: Scalar, s: Expr): Expr => exp(negative(product(toExpr(end), s)));
  return {
    mean: min.add(max).div(Scalar.fromNumber(2)),
    moment: (order) =>
      max
        .pow(order + 1)
        .sub(min.pow(order + 1))
        .div(max.sub(min).mul(Scalar.fromNumber(order + 1))),
    symbolFree: allSymbolFree(min, max),
    transform: (s) => quotient(difference(at(min, s), at(max, s)), product(toExpr(max.sub(min)), s)),
    parts: lazy(parts),
  };
}

export const uniform: Definition = {
  name: 'uniform',
  parameters: { min: 'number', max: 'number' },
  build(given) {
    const [min, max] = [
      requireNonNegative(given.number('min'), given.describe('min'), given.conditions),
      given.positive('max'),
    ];
    if (!holds(given.conditions, max.sub(min), '>')) throw invalid('the max of uniform must lie above its min');
    return uniformLaw(min, max);
  },
};
