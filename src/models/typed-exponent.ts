import { signOf } from '../algebra/evaluator.js';
import { ExpPoly } from '../algebra/exp-poly.js';
import type { Expr } from '../algebra/expr.js';
import { Ratio } from '../algebra/ratio.js';
import { Scalar } from '../algebra/scalar.js';
import { invalid, unsupported } from '../errors.js';
import type { Conditions } from '../inversion/answer.js';
import { requireNonNegative, shown } from './checks.js';
import { generalParts } from './general-exponent.js';
import { compoundPoisson, NO_JUMPS, type Jumps } from './jumps.js';
import type { Parts } from './process.js';
import { checkPhases, negativeNear, negativePlace, rationalLaw } from './rational-law.js';

function jumpsWith(density: ExpPoly, what: string): Jumps {
  if (density.poles.some(({ at }) => signOf(at) === 0))
    throw invalid('a Laplace exponent has no pole on the imaginary axis');
  const place = negativePlace(density);
  if (place !== undefined)
    throw invalid(`this is not a Laplace exponent: ${negativeNear(`the density of its ${what}`, place)}`);
  const rate = density.moment(0);
  return compoundPoisson(rate, rationalLaw(density.scale(Scalar.one.div(rate))));
}

/** A rational exponent is Ds² + cs − λ plus partial fractions: claims on the left, and gains on the right. */
function rationalParts(ratio: Ratio, conditions: Conditions): Omit<Parts, 'typed'> {
  const { numerator, denominator } = ratio;
  checkPhases(denominator.degree, denominator.numeric);
  const { quotient, remainder } = numerator.divide(denominator);
  if (quotient.degree > 2) throw invalid('a Laplace exponent grows at most like s^2');
  if (denominator.coefficient(0).isZero())
    throw invalid('a Laplace exponent is 0 at s = 0, but this one has a pole there');
  if (!numerator.coefficient(0).isZero())
    throw invalid(`a Laplace exponent is 0 at s = 0, but this one is ${shown(ratio.at(Scalar.zero))}`);
  const diffusion = requireNonNegative(quotient.coefficient(2), 'the coefficient of s^2', conditions);
  const premium = quotient.coefficient(1);
  if (diffusion.isZero()) requireNonNegative(premium, 'the coefficient of s', conditions);
  const all = denominator.degree > 0 ? ExpPoly.fromTransform(Ratio.coprime(remainder, denominator)) : new ExpPoly([]);
  const upward = all.poles.filter(({ at }) => signOf(at) === 1);
  if (upward.length > 0 && !all.explicit)
    throw unsupported('the poles of this exponent have no formula; give its claims and gains as laws');
  const downward = upward.length > 0 ? new ExpPoly(all.poles.filter((pole) => !upward.includes(pole))) : all;
  if (downward.phases === 0 && diffusion.isZero()) throw invalid('this surplus never falls');
  return {
    premium,
    diffusion,
    claims: downward.phases > 0 ? jumpsWith(downward, 'claims') : NO_JUMPS,
    gains: upward.length > 0 ? jumpsWith(new ExpPoly(upward).stretch(Scalar.one.neg()), 'gains') : undefined,
  };
}

/** The parts of the process that has this Laplace exponent. */
export function partsOfExponent(typed: Expr, conditions: Conditions): Parts {
  const ratio = Ratio.fromExpr(typed, 's');
  return { ...(ratio ? rationalParts(ratio, conditions) : generalParts(typed, conditions)), typed };
}
