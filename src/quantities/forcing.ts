import type { Monomial } from '../algebra/monomials.js';
import { Scalar, scalars } from '../algebra/scalar.js';
import { unsupported } from '../errors.js';
import type { Context } from '../inversion/answer.js';
import { Transform } from '../inversion/transform.js';
import type { Ladder } from '../models/ladder.js';
import { tailIsFinite } from '../models/tails.js';
import { binomial, factorial } from '../numeric/field.js';
import { infinitePenalty, type Penalty } from './penalty.js';

/**
 * η for the penalty z^a v^b y^c e^{αz + βv + γy} in the deficit z, the surplus v and the minimum y. Split v into
 * y + (v − y); each power of v − y or of z repeats a tail operator:
 *
 *     η(y) = Σ_j C(b, j) j! a! y^{b−j+c} e^{(β+γ)y} (T_{ρ−β}^{j+1} T_{−α}^{a+1} ν)(y).
 */
function monomialForcing(
  ladder: Ladder,
  { coefficient, powers: [a, b, c], rates: [alpha, beta, gamma] }: Monomial,
  context: Context,
  field: string,
): Transform {
  const parts = Array.from({ length: b + 1 }, (_, j) => {
    const nodes = [
      ...new Array<Scalar>(a + 1).fill(alpha.neg()),
      ...new Array<Scalar>(j + 1).fill(ladder.rho.sub(beta)),
    ];
    if (!tailIsFinite(ladder.process.jumps, nodes, context.conditions)) throw infinitePenalty(field);
    const weight = binomial(scalars, b, j).mul(factorial(scalars, j)).mul(factorial(scalars, a));
    return ladder.tail(nodes, b - j + c, beta.add(gamma)).scale(weight);
  });
  return Transform.sum(...parts).scale(coefficient);
}

/** D w₀ + η̂(s), where η(y) = ∫_y^∞ e^{−ρ(v−y)} ∫ w(z, v, y) ν(v + dz) dv. It is φ̂(s)/Û(s). */
export function forcingOf(ladder: Ladder, penalty: Penalty, creep: Scalar, context: Context): Transform {
  const monomials = penalty.monomials();
  if (!monomials) throw unsupported('the penalty is not an exponential polynomial');
  return Transform.sum(
    Transform.constant(ladder.process.diffusion.mul(creep)),
    ...monomials.map((monomial) => monomialForcing(ladder, monomial, context, penalty.field)),
  );
}
