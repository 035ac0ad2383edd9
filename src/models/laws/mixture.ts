import { signOf } from '../../algebra/evaluator.js';
import { ExpPoly } from '../../algebra/exp-poly.js';
import { product, sum, type Expr } from '../../algebra/expr.js';
import { toExpr } from '../../algebra/scalar-expr.js';
import { total } from '../../algebra/scalar.js';
import { invalid, unsupported } from '../../errors.js';
import { isOne, shown } from '../checks.js';
import type { Definition } from '../law-definition.js';
import { checkPhases, negativeNear, negativePlace } from '../rational-law.js';

/** A sum of laws with weights, of which some may be negative as long as the density is not. */
export const mixture: Definition = {
  name: 'mixture',
  parameters: { weights: 'numbers', laws: 'laws' },
  build(given) {
    const [typed, all] = [given.numbers('weights'), given.laws('laws')];
    if (typed.length !== all.length) throw invalid('a mixture needs one weight for each law');
    const mass = total(typed);
    if (!isOne(mass, given.conditions)) throw invalid(`the weights sum to ${shown(mass)}, not 1`);
    const parts = all.map((law, k) => ({ law, weight: typed[k].div(mass) })).filter(({ weight }) => !weight.isZero());
    const means = parts.flatMap(({ law, weight }) => (law.mean ? [law.mean.mul(weight)] : []));
    const densities = parts.flatMap(({ law, weight }) => (law.rational ? [law.rational.scale(weight)] : []));
    if (densities.length < parts.length) throw unsupported('a law is not rational');
    const rational = ExpPoly.sum(densities);
    checkPhases(rational.phases, rational.numeric);
    const place = parts.some(({ weight }) => signOf(weight) === -1) ? negativePlace(rational) : undefined;
    if (place !== undefined) throw invalid(negativeNear('with these weights the density', place));
    const transform = (s: Expr): Expr =>
      sum(...parts.map(({ law, weight }) => product(toExpr(weight), law.transform(s))));
    return { mean: means.length === parts.length ? total(means) : undefined, transform, rational };
  },
};
