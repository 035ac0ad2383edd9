// The Burr, log-logistic, inverse gamma, inverse Weibull and log-gamma laws, whose tails fall like a power.
import { holds } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import {
  call,
  exp,
  type Expr,
  negative,
  ONE,
  power,
  product,
  quotient,
  sum,
  symbol,
} from '../../../algebra/expr/expr.js';
import { toScalar } from '../../../algebra/scalar/functions.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { VANISHED } from '../../../numeric/precision.js';
import { logGamma } from '../../../numeric/functions/special.js';
import type { Arguments, Definition, Likelihood } from '../definition.js';
import { withPolesSpread } from '../density-poles.js';
import { allSymbolFree, type Distribution, risingProduct, tabulatedLaw, transformIntegral } from '../distribution.js';
import { type MeasurePart, peakBreaks } from '../measure.js';

const gammaOf = (value: Scalar): Scalar => toScalar(call('gamma', toExpr(value)));
const X = symbol('x');

interface PowerTail {
  readonly parameters: readonly Scalar[];
  readonly index: Scalar;
  /** Of an order below the index. */
  moment(order: Scalar): Scalar;
  /** In x, for display. */
  readonly density: Expr;
  /** The middle of the law, its relative width, and where it starts. */
  place(parameters: readonly number[]): { centre: number; width: number; from?: number };
}

function powerTailLaw({ conditions }: Arguments, { logDensity }: Likelihood, law: PowerTail): Distribution {
  const moment = (order: number): Scalar | undefined => {
    const k = Scalar.fromNumber(order);
    return holds(conditions, law.index.sub(k), '>') ? law.moment(k) : undefined;
  };
  const parts = (): MeasurePart[] => {
    const values = law.parameters.map(numberOf);
    const [log, { centre, width, from }] = [logDensity(values), law.place(values)];
    const at = (x: number): number => Math.exp(log(x, Math.log(x))) || 0;
    const breaks = [...(from ? [from] : []), ...peakBreaks(centre, width).filter((x) => at(x) > VANISHED)];
    return [
      {
        weight: 1,
        density: withPolesSpread({ at, scale: centre, end: Infinity, breaks }),
        decayRate: 0,
        tailIndex: numberOf(law.index),
        nonSmooth: from !== undefined,
      },
    ];
  };
  return tabulatedLaw({ mean: moment(1), moment, symbolFree: allSymbolFree(...law.parameters), parts }, (s) =>
    transformIntegral(law.density, s),
  );
}

/** log(1 + e^t). */
const softPlus = (t: number): number => Math.max(t, 0) + Math.log1p(Math.exp(-Math.abs(t)));

const burrLikelihood: Likelihood = {
  names: ['shape1', 'shape2', 'scale'],
  logDensity([a, g, scale]) {
    const [height, centre] = [a * g, scale].map(Math.log);
    return (_, logX) => height - logX + g * (logX - centre) - (a + 1) * softPlus(g * (logX - centre));
  },
  start: ({ meanLog, sdLog }) => [1, 2 / sdLog, Math.exp(meanLog)],
};

function burrLaw(given: Arguments, a: Scalar, g: Scalar): Distribution {
  const scale = given.scale();
  const raised = power(quotient(X, toExpr(scale)), toExpr(g));
  return powerTailLaw(given, burrLikelihood, {
    parameters: [a, g, scale],
    index: a.mul(g),
    moment: (k) =>
      scale
        .pow(numberOf(k))
        .mul(gammaOf(Scalar.one.add(k.div(g))))
        .mul(gammaOf(a.sub(k.div(g))))
        .div(gammaOf(a)),
    density: product(toExpr(a.mul(g)), quotient(raised, X), power(sum(ONE, raised), toExpr(a.add(Scalar.one).neg()))),
    place: ([first, second, size]) => ({ centre: size * Math.max(1, first) ** (-1 / second), width: 1 / second }),
  });
}

const alternatives = { scale: 'rate' };

/** The survival function (1 + (x/scale)^shape2)^{−shape1}. */
export const burr: Definition = {
  name: 'burr',
  parameters: { shape1: 'number', shape2: 'number', rate: 'number' },
  alternatives,
  likelihood: burrLikelihood,
  build: (given) => burrLaw(given, given.positive('shape1'), given.positive('shape2')),
};

export const loglogistic: Definition = {
  name: 'loglogistic',
  parameters: { shape: 'number', rate: 'number' },
  alternatives,
  likelihood: {
    names: ['shape', 'scale'],
    logDensity: (parameters) => burrLikelihood.logDensity([1, ...parameters]),
    start: (summary) => burrLikelihood.start(summary).slice(1),
  },
  build: (given) => burrLaw(given, Scalar.one, given.positive('shape')),
};

const inverseGammaLikelihood: Likelihood = {
  names: ['shape', 'scale'],
  logDensity([shape, scale]) {
    const height = shape * Math.log(scale) - logGamma(shape);
    return (x, logX) => height - (shape + 1) * logX - scale / x;
  },
  start: ({ meanLog, sdLog }) => [0.5 + sdLog ** -2, Math.exp(meanLog) / sdLog ** 2],
};

/** The law of scale/G, for a gamma variable G of the rate 1. */
export const inverseGamma: Definition = {
  name: 'inverseGamma',
  parameters: { shape: 'number', rate: 'number' },
  alternatives,
  likelihood: inverseGammaLikelihood,
  build(given) {
    const [shape, scale] = [given.positive('shape'), given.scale()];
    const ratio = quotient(toExpr(scale), X);
    return powerTailLaw(given, inverseGammaLikelihood, {
      parameters: [shape, scale],
      index: shape,
      moment: (k) => scale.pow(numberOf(k)).div(risingProduct(shape.sub(k), numberOf(k))),
      density: quotient(product(power(ratio, toExpr(shape)), exp(negative(ratio))), product(X, toExpr(gammaOf(shape)))),
      place: ([a, size]) => ({ centre: size / Math.max(a, 1), width: 1 / Math.sqrt(a) }),
    });
  },
};

const inverseWeibullLikelihood: Likelihood = {
  names: ['shape', 'scale'],
  logDensity([shape, scale]) {
    const [height, centre] = [shape, scale].map(Math.log);
    return (_, logX) => height - logX + shape * (centre - logX) - Math.exp(shape * (centre - logX));
  },
  start: ({ meanLog, sdLog }) => [1 / sdLog, Math.exp(meanLog - sdLog / 2)],
};

/** The distribution function exp(−(scale/x)^shape). */
export const inverseWeibull: Definition = {
  name: 'inverseWeibull',
  parameters: { shape: 'number', rate: 'number' },
  alternatives,
  likelihood: inverseWeibullLikelihood,
  build(given) {
    const [shape, scale] = [given.positive('shape'), given.scale()];
    const raised = power(quotient(toExpr(scale), X), toExpr(shape));
    return powerTailLaw(given, inverseWeibullLikelihood, {
      parameters: [shape, scale],
      index: shape,
      moment: (k) => scale.pow(numberOf(k)).mul(gammaOf(Scalar.one.sub(k.div(shape)))),
      density: product(quotient(toExpr(shape), X), raised, exp(negative(raised))),
      place: ([a, size]) => ({ centre: size, width: 1 / a }),
    });
  },
};

const logGammaLikelihood: Likelihood = {
  names: ['shapelog', 'ratelog'],
  logDensity([shape, rate]) {
    const height = shape * Math.log(rate) - logGamma(shape);
    return (_, logX) => (logX > 0 ? height + (shape - 1) * Math.log(logX) - (rate + 1) * logX : -Infinity);
  },
  start: ({ meanLog, sdLog }) => [(meanLog / sdLog) ** 2, meanLog / sdLog ** 2],
};

/** The law whose logarithm is gamma. It starts at 1. */
export const logGammaLaw: Definition = {
  name: 'logGamma',
  parameters: { shapelog: 'number', ratelog: 'number' },
  likelihood: logGammaLikelihood,
  build(given) {
    const [shape, rate] = [given.positive('shapelog'), given.positive('ratelog')];
    const raised = (base: Expr, exponent: Scalar): Expr => power(base, toExpr(exponent));
    return powerTailLaw(given, logGammaLikelihood, {
      parameters: [shape, rate],
      index: rate,
      moment: (k) => toScalar(raised(toExpr(rate.div(rate.sub(k))), shape)),
      density: product(
        call('>', X, ONE),
        quotient(raised(toExpr(rate), shape), toExpr(gammaOf(shape))),
        raised(call('log', X), shape.sub(Scalar.one)),
        raised(X, rate.add(Scalar.one).neg()),
      ),
      place: ([a, b]) => ({ centre: Math.exp(Math.max(a, 1) / b), width: Math.sqrt(a) / b, from: 1 }),
    });
  },
};
