import type { Monomial } from '../algebra/monomials.js';
import { isComplex } from '../algebra/scalar-functions.js';
import { Scalar, scalars } from '../algebra/scalar.js';
import type { Context } from '../inversion/answer.js';
import { Transform } from '../inversion/transform.js';
import type { Ladder } from '../models/ladder.js';
import { tailIsFinite } from '../models/tails.js';
import { binomial, factorial } from '../numeric/field.js';
import { generalForcing } from './general-forcing.js';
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
  const { process, rho, descents } = ladder;
  const parts = Array.from({ length: b + 1 }, (_, j) =>
    (process.gains ? descents : [{ weight: Scalar.one, nodes: new Array<Scalar>(j + 1).fill(rho.sub(beta)) }]).map(
      (descent) => {
        const nodes = [...new Array<Scalar>(a + 1).fill(alpha.neg()), ...descent.nodes];
        if (!tailIsFinite(process.jumps, nodes, context.conditions)) throw infinitePenalty(field);
        const weight = binomial(scalars, b, j).mul(factorial(scalars, j)).mul(factorial(scalars, a));
        return ladder.tail(nodes, b - j + c, beta.add(gamma)).scale(weight.mul(descent.weight));
      },
    ),
  );
  return Transform.sum(...parts.flat()).scale(coefficient);
}

/** D w₀ + η̂(s), where η(y) = ∫_y^∞ e^{−ρ(v−y)} ∫ w(z, v, y) ν(v + dz) dv. It is φ̂(s)/Û(s). */
export function forcingOf(ladder: Ladder, penalty: Penalty, creep: Scalar, context: Context): Transform {
  const byTails = (part: Penalty, exact = false): Transform | undefined => {
    const monomials = part.monomials();
    const oscillates = monomials?.some(({ rates }) => rates.some(isComplex));
    return monomials && (exact || !oscillates)
      ? Transform.sum(...monomials.map((monomial) => monomialForcing(ladder, monomial, context, part.field)))
      : undefined;
  };
  const eta = byTails(penalty, ladder.spectrum !== undefined) ?? generalForcing(ladder, penalty, byTails);
  return Transform.sum(Transform.constant(ladder.process.diffusion.mul(creep)), eta);
}
