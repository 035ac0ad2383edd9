// The two Pareto laws, and the generalised one.
import { holds } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import {
  call,
  difference,
  exp,
  type Expr,
  negative,
  ONE,
  power,
  product,
  quotient,
  squareRoot,
  sum,
  ZERO,
} from '../../../algebra/expr/expr.js';
import { toScalar } from '../../../algebra/scalar/functions.js';
import { Scalar, scalars } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { invalid } from '../../../errors.js';
import { factorial } from '../../../numeric/field.js';
import type { Arguments, Definition } from '../definition.js';
import { allSymbolFree, type Distribution, expectedTransform, risingProduct, tabulatedLaw } from '../distribution.js';
import type { MeasurePart } from '../measure.js';
import { gammaLaw } from './gamma.js';

/** The survival function (θ/(θ + x))^α; or, `shifted` to start at θ, (θ/x)^α. */
function paretoLaw(given: Arguments, size: Scalar, shifted: boolean, shape = given.positive('shape')): Distribution {
  const excess = shape.sub(Scalar.one);
  const mean = holds(given.conditions, excess, '>') ? size.mul(shifted ? shape : Scalar.one).div(excess) : undefined;
  const parts = (): MeasurePart[] => {
    const [alpha, theta] = [numberOf(shape), numberOf(size)];
    const beyond = (y: number): number => (alpha / theta) * Math.exp(-(alpha + 1) * Math.log1p(y / theta));
    const density = shifted
      ? {
          at: (x: number) => (x < theta ? 0 : beyond(x - theta)),
          scale: theta * (1 + 1 / alpha),
          breaks: [theta, theta * (1 + 8 / alpha)],
        }
      : { at: beyond, scale: theta / alpha, breaks: [] };
    return [{ weight: 1, density: { ...density, end: Infinity }, decayRate: 0, tailIndex: alpha, nonSmooth: shifted }];
  };
  const shown = (s: Expr): Expr => {
    const z = product(toExpr(size), s);
    const incomplete = call('upperGamma', negative(toExpr(shape)), z);
    return product(toExpr(shape), power(z, toExpr(shape)), shifted ? ONE : exp(z), incomplete);
  };
  const moment = (order: number): Scalar | undefined => {
    const rest = shape.sub(Scalar.fromNumber(order));
    if (!holds(given.conditions, rest, '>')) return undefined;
    return size.pow(order).mul(shifted ? shape.div(rest) : factorial(scalars, order).div(risingProduct(rest, order)));
  };
  const stopLoss = (x: Expr): Expr => {
    const [theta, from] = [toExpr(size), shifted ? call('max', x, toExpr(size)) : sum(toExpr(size), x)];
    return sum(
      product(toExpr(size.div(excess)), power(quotient(theta, from), toExpr(excess))),
      shifted ? difference(from, x) : ZERO,
    );
  };
  return tabulatedLaw({ mean, moment, stopLoss, symbolFree: allSymbolFree(shape, size), parts }, shown);
}

function gpdLogDensity([shape, scale]: readonly number[]): (x: number) => number {
  const height = -Math.log(scale);
  return (x) =>
    shape === 0
      ? height - x / scale
      : shape * x > -scale
        ? height - (1 + 1 / shape) * Math.log1p((shape * x) / scale)
        : -Infinity;
}

const gpdLogSurvival = ([shape, scale]: readonly number[], x: number): number =>
  shape === 0 ? -x / scale : shape * x > -scale ? -Math.log1p((shape * x) / scale) / shape : -Infinity;

export const pareto: Definition = {
  name: 'pareto',
  likelihood: {
    names: ['shape', 'scale'],
    logDensity: ([shape, scale]) => gpdLogDensity([1 / shape, scale / shape]),
    logSurvival: ([shape, scale], x) => gpdLogSurvival([1 / shape, scale / shape], x),
    start: ({ meanLog }) => [2, 2 * Math.exp(meanLog)],
  },
  parameters: { shape: 'number', scale: 'number' },
  fromMoments(mean, spread, conditions) {
    if (!holds(conditions, spread.sub(Scalar.one), '>')) throw invalid('the sd of pareto must be larger than its mean');
    const shape = spread.add(spread).div(spread.sub(Scalar.one));
    return { shape, scale: mean.mul(shape.sub(Scalar.one)) };
  },
  build: (given) => paretoLaw(given, given.positive('scale'), false),
};

export const pareto1: Definition = {
  name: 'pareto1',
  parameters: { shape: 'number', min: 'number' },
  fromMoments(mean, spread) {
    const excess = toScalar(squareRoot(toExpr(Scalar.one.add(Scalar.one.div(spread)))));
    return { shape: excess.add(Scalar.one), min: mean.mul(excess).div(excess.add(Scalar.one)) };
  },
  build: (given) => paretoLaw(given, given.positive('min'), true),
};

/** The survival function (1 + shape·x/scale)^{−1/shape}: a Pareto law above the shape 0, exponential at it, and bounded below it. */
export const gpd: Definition = {
  name: 'gpd',
  parameters: { shape: 'number', scale: 'number' },
  likelihood: {
    names: ['shape', 'scale'],
    signed: ['shape'],
    logDensity: (parameters) => (parameters[0] > -1 ? gpdLogDensity(parameters) : () => -Infinity),
    logSurvival: gpdLogSurvival,
    start: ({ meanLog }) => [0.3, Math.exp(meanLog)],
  },
  build(given) {
    const [shape, scale] = [given.number('shape'), given.positive('scale')];
    if (shape.isZero()) return gammaLaw(Scalar.one, Scalar.one.div(scale));
    if (holds(given.conditions, shape, '>')) return paretoLaw(given, scale.div(shape), false, Scalar.one.div(shape));
    if (!holds(given.conditions, shape.add(Scalar.one), '>')) throw invalid('the shape of gpd must be above -1');
    const parts = (): MeasurePart[] => {
      const [log, end] = [gpdLogDensity([shape, scale].map(numberOf)), -numberOf(scale.div(shape))];
      return [
        {
          weight: 1,
          density: { at: (x) => Math.exp(log(x)), scale: Math.min(numberOf(scale), end / 2), end, breaks: [] },
          decayRate: Infinity,
          tailIndex: Infinity,
          nonSmooth: true,
        },
      ];
    };
    return tabulatedLaw(
      { mean: scale.div(Scalar.one.sub(shape)), symbolFree: allSymbolFree(shape, scale), parts },
      expectedTransform,
    );
  },
};
