import { signOf } from '../../algebra/evaluator.js';
import { ExpPoly } from '../../algebra/exp-poly.js';
import { initialValue } from '../../algebra/pole-sum.js';
import { realPart } from '../../algebra/scalar-functions.js';
import { Scalar, scalars } from '../../algebra/scalar.js';
import { invalid, unsupported } from '../../errors.js';
import type { Conditions } from '../../inversion/answer.js';
import { holds, isOne, shown } from '../checks.js';
import type { Definition } from '../law-definition.js';
import { checkPhases, negativeNear, negativePlace, rationalLaw } from '../rational-law.js';

function decays(formula: ExpPoly, conditions: Conditions): boolean {
  checkPhases(formula.phases, formula.numeric);
  return formula.poles.every(({ at }) => holds(conditions, realPart(at).neg(), '>'));
}

export const density: Definition = {
  name: 'density',
  parameters: { formula: 'formula' },
  build(given) {
    const rational = ExpPoly.fromExpr(given.formula('formula'), 'x');
    if (!rational) throw unsupported('the density is not an exponential polynomial');
    if (!decays(rational, given.conditions)) throw invalid('the density does not decay, so its integral is not 1');
    const place = negativePlace(rational);
    if (place !== undefined) throw invalid(negativeNear('the density', place));
    const mass = rational.moment(0);
    if (signOf(mass) === 0 || !isOne(mass, given.conditions))
      throw invalid(`the density integrates to ${shown(mass)}; its mass must be 1`);
    return rationalLaw(rational.scale(Scalar.one.div(mass)));
  },
};

export const survival: Definition = {
  name: 'survival',
  parameters: { formula: 'formula' },
  build(given) {
    const rational = ExpPoly.fromExpr(given.formula('formula'), 'x');
    if (!rational) throw unsupported('the survival function is not an exponential polynomial');
    if (!decays(rational, given.conditions)) throw invalid('the survival function does not fall to 0');
    const mass = initialValue(scalars, rational.poles);
    if (signOf(mass) === 0 || !isOne(mass, given.conditions))
      throw invalid(`the survival function starts at ${shown(mass)}; its mass must be 1`);
    const slope = rational.derivative().scale(Scalar.one.div(mass).neg());
    const place = negativePlace(slope);
    if (place !== undefined) throw invalid(negativeNear('the survival function rises: its density', place));
    return rationalLaw(slope);
  },
};
