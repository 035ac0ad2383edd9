// The generalised inverse Gaussian law.
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import {
  call,
  type Expr,
  HALF,
  number,
  power,
  product,
  quotient,
  squareRoot,
  sum,
} from '../../../algebra/expr/expr.js';
import { toScalar } from '../../../algebra/scalar/functions.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { Approx, doubles } from '../../../numeric/disc.js';
import { besselK } from '../../../numeric/functions/confluent.js';
import { VANISHED } from '../../../numeric/precision.js';
import type { Definition, Likelihood } from '../definition.js';
import { allSymbolFree, tabulatedLaw } from '../distribution.js';
import { type MeasurePart, peakBreaks } from '../measure.js';

const likelihood: Likelihood = {
  names: ['p', 'a', 'b'],
  signed: ['p'],
  logDensity([p, a, b]) {
    const height =
      (p / 2) * Math.log(a / b) -
      (besselK(doubles, Approx.of(p), Approx.of(Math.sqrt(a * b))).logSize() + 1) * Math.LN2;
    return (x, logX) => height + (p - 1) * logX - (a * x + b / x) / 2;
  },
  start: ({ mean, spread }) => [-0.5, 1 / (mean * spread), mean / spread],
};

/** A density in proportion to x^{p−1} e^{−(ax + b/x)/2}. */
export const gig: Definition = {
  name: 'gig',
  parameters: { p: 'number', a: 'number', b: 'number' },
  likelihood,
  build(given) {
    const [p, a, b] = [given.number('p'), given.positive('a'), given.positive('b')];
    const bessel = (order: number, rate: Expr): Expr =>
      call('besselK', toExpr(p.add(Scalar.fromNumber(order))), squareRoot(product(rate, toExpr(b))));
    const moment = (order: number): Scalar =>
      toScalar(product(power(toExpr(b.div(a)), order / 2), quotient(bessel(order, toExpr(a)), bessel(0, toExpr(a)))));
    const parts = (): MeasurePart[] => {
      const [index, rate, size] = [p, a, b].map(numberOf);
      const [log, root] = [likelihood.logDensity([index, rate, size]), Math.sqrt(index * index + rate * size)];
      const at = (x: number): number => Math.exp(log(x, Math.log(x))) || 0;
      const centre = index > 0 ? (root + index) / rate : size / (root - index);
      return [
        {
          weight: 1,
          density: {
            at,
            scale: centre,
            end: Infinity,
            breaks: peakBreaks(centre, 1 / Math.sqrt(root)).filter((x) => at(x) > VANISHED),
          },
          decayRate: rate / 2,
          tailIndex: -index,
        },
      ];
    };
    return tabulatedLaw({ mean: moment(1), moment, symbolFree: allSymbolFree(p, a, b), parts }, (s) => {
      const shifted = sum(toExpr(a), product(number(2), s));
      return product(
        power(quotient(toExpr(a), shifted), product(HALF, toExpr(p))),
        quotient(bessel(0, shifted), bessel(0, toExpr(a))),
      );
    });
  },
};
