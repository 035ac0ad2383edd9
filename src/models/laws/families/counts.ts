// The Poisson, negative binomial, binomial and geometric laws, with the parameters of R.
import { holds, shown } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import { difference, exp, type Expr, negative, ONE, product, quotient, sum } from '../../../algebra/expr/expr.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { invalid } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import { gatherAtoms } from '../../../numeric/point-masses.js';
import { compoundMoment, fixedCount, isWhole, massesByRatio, putExponential, putPower } from '../count.js';
import { Arguments, type Definition } from '../definition.js';
import { allSymbolFree, type Count, type CountNumbers, type Distribution, risingProduct } from '../distribution.js';
import { atomic, type MeasurePart } from '../measure.js';

function lawOfCount(count: Count): Distribution {
  const parts = (): MeasurePart[] => {
    const { at, mass } = count.numbers().masses();
    return [atomic(gatherAtoms(at, mass))];
  };
  return {
    count,
    mean: count.factorialMoment(1),
    moment: (order) => compoundMoment(count, () => Scalar.one, order),
    symbolFree: count.symbolFree,
    transform: (s) => count.generating(exp(negative(s))),
    parts: lazy(parts),
  };
}

export const poissonCount = (lambda: Scalar): Count => ({
  symbolFree: lambda.symbolFree,
  factorialMoment: (order) => lambda.pow(order),
  generating: (z) => exp(product(toExpr(lambda), difference(z, ONE))),
  numbers: lazy(() => {
    const mean = numberOf(lambda);
    return {
      mean,
      radius: Infinity,
      power: 0,
      masses: lazy(() => massesByRatio((n) => mean / n, Math.floor(mean))),
      apply: (values) => putExponential(values, mean * (values[0] - 1), mean * values[1]),
    };
  }),
});

/** The failures before the `size`-th success. */
export function negativeBinomialCount(size: Scalar, prob: Scalar): Count {
  const rest = Scalar.one.sub(prob);
  const numbers = (): CountNumbers => {
    const [r, q, odds] = [size, rest, rest.div(prob)].map(numberOf);
    return {
      mean: r * odds,
      radius: 1 / q,
      power: r - 1,
      masses: lazy(() => massesByRatio((n) => (q * (n + r - 1)) / n, Math.floor(r * odds))),
      apply: (values) => putPower(values, -odds, -r),
    };
  };
  return {
    symbolFree: allSymbolFree(size, prob),
    factorialMoment: (order) => risingProduct(size, order).mul(rest.div(prob).pow(order)),
    generating: (z) => raised(quotient(toExpr(prob), difference(ONE, product(toExpr(rest), z))), size),
    numbers: lazy(numbers),
  };
}

/** A power that is not multiplied out, so that a large one makes no long fraction. */
const raised = (base: Expr, exponent: Scalar): Expr =>
  exponent.equals(Scalar.one) ? base : { kind: 'power', args: [base, toExpr(exponent)] };

function binomialCount(size: Scalar, prob: Scalar): Count {
  const numbers = (): CountNumbers => {
    const [n, p, q] = [size, prob, Scalar.one.sub(prob)].map(numberOf);
    return {
      mean: n * p,
      radius: Infinity,
      power: 0,
      masses: lazy(() => massesByRatio((k) => (p * (n - k + 1)) / (q * k), Math.floor(n * p))),
      apply: (values) => putPower(values, p, n),
    };
  };
  return {
    symbolFree: allSymbolFree(size, prob),
    factorialMoment: (order) => risingProduct(size, order, -1).mul(prob.pow(order)),
    generating: (z) => raised(sum(toExpr(Scalar.one.sub(prob)), product(toExpr(prob), z)), size),
    numbers: lazy(numbers),
  };
}

/** A probability of success. If it may be 1, the count is then fixed. */
function probOf(given: Arguments, relation: '>' | '>='): Scalar {
  const prob = given.positive('prob');
  if (!holds(given.conditions, Scalar.one.sub(prob), relation))
    throw invalid(`${given.describe('prob')} must be ${relation === '>' ? 'below' : 'at most'} 1, not ${shown(prob)}`);
  return prob;
}

export const poisson: Definition = {
  name: 'poisson',
  parameters: { lambda: 'number' },
  alternatives: { mean: 'lambda' },
  build: (given) => lawOfCount(poissonCount(given.positive(given.has('mean') ? 'mean' : 'lambda'))),
};

export const negativeBinomial: Definition = {
  name: 'negativeBinomial',
  parameters: { size: 'number', prob: 'number' },
  alternatives: { mu: 'prob' },
  fromMoments(mean, spread, conditions) {
    const excess = spread.mul(mean).sub(Scalar.one);
    if (!holds(conditions, excess, '>'))
      throw invalid(
        'the variance of negativeBinomial must exceed its mean; poisson has them equal, and binomial has less',
      );
    return { size: mean.div(excess), prob: Scalar.one.div(spread.mul(mean)) };
  },
  build(given) {
    const size = given.positive('size');
    const prob = given.has('mu') ? size.div(size.add(given.positive('mu'))) : probOf(given, '>');
    return lawOfCount(negativeBinomialCount(size, prob));
  },
};

export const geometric: Definition = {
  name: 'geometric',
  parameters: { prob: 'number' },
  build: (given) => lawOfCount(negativeBinomialCount(Scalar.one, probOf(given, '>'))),
};

export const binomialLaw: Definition = {
  name: 'binomial',
  parameters: { size: 'number', prob: 'number' },
  build(given) {
    const [size, prob] = [given.positive('size'), probOf(given, '>=')];
    if (!isWhole(size)) throw invalid(`the size of binomial must be a whole number, not ${shown(size)}`);
    return lawOfCount(prob.equals(Scalar.one) ? fixedCount(size) : binomialCount(size, prob));
  },
};
