// The Gerber–Shiu function of a rational model for a penalty with thresholds, by integrating the joint law in closed form.
import { assume, type Conditions } from '../../algebra/assumptions.js';
import { signOf } from '../../algebra/evaluate/evaluator.js';
import { breakpointsOf } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  call,
  difference,
  exp,
  type Expr,
  product,
  quotient,
  replaceSymbol,
  sum,
  symbol,
  ZERO,
} from '../../algebra/expr/expr.js';
import { timesRate } from '../../algebra/fractions/write-poles.js';
import { step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { asLinear } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt, inField } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { closedIntegral } from '../../inversion/integral.js';
import { inverseOf } from '../../inversion/inverse.js';
import type { Process } from '../../models/process.js';
import type { Answer } from '../../solution/answer.js';
import { potentialDensity } from '../scale-function.js';
import { ladderSteps } from '../text/model-steps.js';
import { PHI, U, type Name } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { anyPenaltyFunction } from './any-model.js';
import { answerFrom } from './gerber-shiu-function.js';
import { jointLawStep } from './joint-density.js';
import type { Payment, Penalty } from './penalty.js';

/** Each phase multiplies the work of the three integrals; beyond this many the numeric route is far quicker. */
const MOST_PHASES = 8;

const [Z, V, Y] = ['deficit', 'surplus', 'minimum'].map(symbol);

/** χ(v) = ∫ w(z, v, y) ν(v + z) dz, as a formula in `surplus` and `minimum`. */
export function penaltyOverDeficit(ladder: LadderExponent, w: Expr, context: Context): Expr | undefined {
  const density = apply(inverseOf(ladder.dicksonHipp([]), context), sum(V, Z));
  const given = [call('>=', Y, ZERO), call('>=', V, Y)];
  return closedIntegral(
    product(w, density),
    { name: 'deficit', from: ZERO, variables: ['minimum', 'surplus'], given },
    context,
  );
}

/** φ(u) = D w₀ U(u) + W(0) η(u) + ∫₀ᵘ U(u − y) η(y) dy, where U stands for its density. */
function byJointLaw(process: Process, { discount, penalty, creep }: Payment, context: Context): Answer | undefined {
  const { expr } = penalty;
  const applies =
    process.spectrallyNegative &&
    process.canRise &&
    process.phases <= MOST_PHASES &&
    context.options.method !== 'numeric';
  if (!applies || !expr || !penalty.uses('surplus', 'minimum') || breakpointsOf(expr).length === 0) return undefined;
  const ladder = new LadderExponent(process, discount, context);
  const potential = (x: Expr): Expr => apply(potentialDensity(ladder, context), x);
  const formula = inField(penalty.field, () => {
    const chi = penaltyOverDeficit(ladder, expr, context);
    const damped = chi && product(exp(timesRate(ladder.rho.neg(), difference(V, Y))), chi);
    const eta =
      damped &&
      closedIntegral(
        damped,
        { name: 'surplus', from: Y, variables: ['minimum'], given: [call('>=', Y, ZERO)] },
        context,
      );
    const range = { name: 'minimum', from: ZERO, to: U, variables: ['u'], given: [call('>=', U, ZERO)] };
    const later = eta && closedIntegral(product(potential(difference(U, Y)), eta), range, context);
    if (!eta || !later) return undefined;
    return sum(
      later,
      process.creeps
        ? product(toExpr(process.diffusion.mul(creep)), potential(U))
        : quotient(replaceSymbol(eta, 'minimum', U), toExpr(process.premium)),
    );
  });
  return (
    formula && {
      label: PHI.of(U),
      variables: ['u'],
      formula,
      steps: () => [
        ...ladderSteps(ladder),
        jointLawStep(ladder, U),
        step('The penalty is integrated against this distribution, piece by piece between its thresholds.'),
      ],
    }
  );
}

/** The expected discounted penalty at plain ruin. */
export const penaltyAtRuin = (process: Process, payment: Payment, context: Context, name: Name): Answer =>
  byJointLaw(process, payment, context) ?? answerFrom(anyPenaltyFunction(process, payment, context, name), name);

/** Thresholds with symbols are taken not to be negative. */
export function assumeThresholds({ expr, variables }: Penalty, conditions: Conditions): void {
  for (const part of breakpointsOf(expr ?? ZERO)) {
    const line = attempt(() => asLinear(toScalar(part), variables), 'invalid-input');
    const slopes = line?.slopes.filter((slope) => !slope.isZero()) ?? [];
    const threshold = line && slopes.length === 1 ? line.offset.div(slopes[0]).neg() : undefined;
    if (threshold && !threshold.symbolFree && signOf(threshold) === 1) assume(conditions, threshold, '>=');
  }
}
