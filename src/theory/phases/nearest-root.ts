// The real roots of det F(s) next to zero, for any claims.

import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { overDiscs } from '../../algebra/scalar/matrices.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { LIMITS } from '../../limits.js';
import { type PhaseModel, generatorOf, claimsOf } from '../../models/regimes/phase-model.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { Matrix } from '../../numeric/matrix.js';
import { ROUNDING } from '../../numeric/precision.js';
import { exponentQuotient } from '../wiener-hopf/numeric-roots.js';

/** The search starts at this rate, in units of one over a claim. */
const SHORTEST = 1e-3;

/**
 * The root on one side that is nearest to zero, with its sign turned on the left. Between it and zero the largest eigenvalue of F(s)
 * is negative, so −F(s) has a positive inverse. Undefined if the transform of a claim ends first.
 */
export function nearestRoot(model: PhaseModel, discount: Scalar, side: 1 | -1, scale: number): Approx | undefined {
  const [{ phases, moves }, generator, field] = [model, generatorOf(model), overDiscs(doubles)];
  const kernels = moves.flatMap(({ claim, rates, to }) =>
    claim ? { rates, to, quotient: exponentQuotient(claimsOf(claim)) } : [],
  );
  const end = side > 0 ? LIMITS.size : Math.min(LIMITS.size, ...kernels.map(({ quotient }) => -quotient.abscissa));
  /** 1 before the root, −1 beyond it, and 0 where the errors leave that open. */
  const signAt = (distance: number): number => {
    const s = Approx.of(side * distance);
    const losses = kernels.map(({ quotient }) => s.mul(quotient.at(s)));
    const exponent = Matrix.from(field, phases.length, phases.length, (i, j) => {
      const { premium, diffusion, hasClock } = phases[i];
      const own = s
        .mul(s.mul(approxOf(diffusion)).add(approxOf(toScalar(premium))))
        .sub(hasClock ? approxOf(discount) : Approx.zero);
      return kernels.reduce(
        (total, { rates, to }, k) => total.add(losses[k].mul(approxOf(rates[i].mul(to[j])))),
        approxOf(generator[i][j]).add(i === j ? own : Approx.zero),
      );
    });
    const signs = exponent
      .solve(Matrix.from(field, phases.length, 1, () => Approx.of(-1)))
      .rows.map(([entry]) => (entry.known ? entry.signs[0] : 0));
    return signs.includes(-1) ? -1 : Math.min(...signs);
  };
  const within = (x: number): number => (x * end) / (x + end);
  let high = SHORTEST / scale;
  while (high < LIMITS.size && within(high) < end && signAt(within(high)) >= 0) high *= 2;
  if (!(end > 0) || high >= LIMITS.size || within(high) >= end) return undefined;
  /** The last place at which the sign is at least this. */
  const edge = (least: number): number => {
    let [left, right] = [0, within(high)];
    for (
      let middle = right / 2;
      middle > left && middle < right && right > ROUNDING * within(high);
      middle = (left + right) / 2
    )
      [left, right] = signAt(middle) >= least ? [middle, right] : [left, middle];
    return left;
  };
  const [before, beyond] = [edge(1), edge(0)];
  return Approx.of((before + beyond) / 2, 0, (beyond - before) / 2 + 4 * ROUNDING * beyond);
}
