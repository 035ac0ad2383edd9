// The Weibull law.
import { requireReal } from '../../../algebra/assumptions.js';
import { approxOf, numberOf } from '../../../algebra/evaluate/evaluator.js';
import { growth } from '../../../algebra/evaluate/growth.js';
import { explained } from '../../../algebra/evaluate/named-constants.js';
import {
  call,
  exp,
  type Expr,
  negative,
  power,
  product,
  quotient,
  replaceSymbol,
  symbol,
  ZERO,
} from '../../../algebra/expr/expr.js';
import { toScalar } from '../../../algebra/scalar/functions.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { Approx, doubles } from '../../../numeric/disc.js';
import { gammaFunction } from '../../../numeric/functions/gamma.js';
import { enclosedRoot, risingRoot } from '../../../numeric/real-roots.js';
import type { Definition } from '../definition.js';
import { allSymbolFree, tabulatedLaw, transformIntegral } from '../distribution.js';
import { type MeasurePart, peakBreaks, tailWith } from '../measure.js';
import { gammaLaw } from './gamma.js';

/** The shape k at which Γ(1 + 2/k)/Γ(1 + 1/k)² is 1 + spread. */
function shapeWith(spread: Scalar): Scalar {
  if (spread.equals(Scalar.one)) return Scalar.one;
  const excess = (k: number): Approx => {
    const [first, second] = [1, 2].map((order) => gammaFunction(doubles, Approx.rounded(1 + order / k)));
    return approxOf(spread.add(Scalar.one))
      .log()
      .sub(second.div(first.mul(first)).log());
  };
  return Scalar.fromConstant(
    explained(
      'k',
      spread.symbolFree,
      () =>
        enclosedRoot(
          excess,
          risingRoot((k) => excess(k).re, 1),
        ),
      'the shape that gives this mean and sd',
    ),
  );
}

const meanOverScale = (shape: Scalar, order = 1): Scalar =>
  toScalar(call('gamma', toExpr(Scalar.one.add(Scalar.fromNumber(order).div(shape)))));

/** The survival function exp(−(x/scale)^shape): heavy below shape 1, and exponential at it. */
export const weibull: Definition = {
  name: 'weibull',
  likelihood: {
    names: ['shape', 'scale'],
    logDensity([shape, scale]) {
      const [height, centre] = [shape, scale].map(Math.log);
      return (_, logX) => height - logX + shape * (logX - centre) - Math.exp(shape * (logX - centre));
    },
    logSurvival: ([shape, scale], x) => -Math.exp(shape * (Math.log(x) - Math.log(scale))),
    // The search takes the cumulative hazard at the geometric mean of the claims in place of the scale.
    fromSearched: ([shape, hazard], { meanLog }) => [shape, Math.exp(meanLog - Math.log(hazard) / shape)],
    start: ({ sdLog }) => [1 / sdLog, Math.exp(-1 / 2)],
  },
  parameters: { shape: 'number', scale: 'number' },
  fromMoments(mean, spread) {
    const shape = shapeWith(spread);
    return { shape, scale: mean.div(meanOverScale(shape)) };
  },
  build(given) {
    const [shape, scale] = [given.positive('shape'), given.positive('scale')];
    if (shape.equals(Scalar.one)) return gammaLaw(shape, Scalar.one.div(scale));
    const mean = requireReal(scale.mul(meanOverScale(shape)), 'the mean of weibull');
    const parts = (): MeasurePart[] => {
      const [k, size] = [numberOf(shape), numberOf(scale)];
      const at = (x: number): number => {
        const raised = (x / size) ** k;
        return raised > 750 ? 0 : (k / x) * raised * Math.exp(-raised);
      };
      const breaks = peakBreaks(size, 1 / k).filter((x) => (x / size) ** k < 600);
      return [
        {
          weight: 1,
          density: { at, scale: size, end: Infinity, breaks },
          ...tailWith(growth(k - 1, -(size ** -k) || -Number.MIN_VALUE, k)),
        },
      ];
    };
    const raised = power(quotient(symbol('x'), toExpr(scale)), toExpr(shape));
    const density = product(quotient(toExpr(shape), symbol('x')), raised, exp(negative(raised)));
    const moment = (order: number): Scalar => scale.pow(order).mul(meanOverScale(shape, order));
    const stopLoss = (x: Expr): Expr =>
      call(
        'if',
        call('>', x, ZERO),
        product(
          toExpr(scale.div(shape)),
          call('upperGamma', toExpr(Scalar.one.div(shape)), replaceSymbol(raised, 'x', x)),
        ),
        toExpr(mean),
      );
    return tabulatedLaw({ mean, moment, stopLoss, symbolFree: allSymbolFree(shape, scale), parts }, (s) =>
      transformIntegral(density, s),
    );
  },
};
