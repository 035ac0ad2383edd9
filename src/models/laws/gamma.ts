import { ExpPoly } from '../../algebra/exp-poly.js';
import { quotient, sum, type Expr } from '../../algebra/expr.js';
import { toExpr } from '../../algebra/scalar-expr.js';
import { Scalar } from '../../algebra/scalar.js';
import { invalid, unsupported } from '../../errors.js';
import { shown } from '../checks.js';
import type { Distribution } from '../distribution.js';
import type { Arguments, Definition } from '../law-definition.js';
import { checkPhases } from '../rational-law.js';

const alternatives = { mean: 'rate', scale: 'rate' };

function rateOf(given: Arguments, shape: Scalar): Scalar {
  if (given.has('rate')) return given.positive('rate');
  return given.has('mean') ? shape.div(given.positive('mean')) : Scalar.one.div(given.positive('scale'));
}

/** Density β^α x^{α−1} e^{−βx}/Γ(α), transform (β/(β + s))^α. */
function gammaLaw(shape: Scalar, rate: Scalar): Distribution {
  const transform = (s: Expr): Expr => {
    const ratio = quotient(toExpr(rate), sum(toExpr(rate), s));
    return shape.equals(Scalar.one) ? ratio : { kind: 'power', args: [ratio, toExpr(shape)] };
  };
  if (shape.rational?.d !== 1n) throw unsupported('a gamma law needs a whole shape');
  const phases = Number(shape.rational.n);
  checkPhases(phases, rate.numeric);
  const coefficients = [...new Array<Scalar>(phases - 1).fill(Scalar.zero), rate.pow(phases)];
  return { mean: shape.div(rate), transform, rational: new ExpPoly([{ at: rate.neg(), coefficients }]) };
}

export const exponential: Definition = {
  name: 'exponential',
  parameters: { rate: 'number' },
  alternatives,
  build: (given) => gammaLaw(Scalar.one, rateOf(given, Scalar.one)),
};

export const erlang: Definition = {
  name: 'erlang',
  parameters: { shape: 'number', rate: 'number' },
  alternatives,
  build(given) {
    const shape = given.positive('shape');
    if (shape.numeric && shape.rational?.d !== 1n)
      throw invalid(`the shape of erlang must be a whole number, not ${shown(shape)}; gamma takes any shape`);
    const rate = rateOf(given, shape);
    if (shape.rational) checkPhases(Number(shape.rational.n), rate.numeric);
    return gammaLaw(shape, rate);
  },
};

export const gamma: Definition = {
  name: 'gamma',
  parameters: { shape: 'number', rate: 'number' },
  alternatives,
  build: (given) => gammaLaw(given.positive('shape'), rateOf(given, given.positive('shape'))),
};
