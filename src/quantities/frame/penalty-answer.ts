// The expected penalty for one power of the time, by whichever part of the theory its options call for.
import { numberOf, Precisions } from '../../algebra/evaluate/evaluator.js';
import { type Expr, ZERO } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { attempt, unsupported } from '../../errors.js';
import type { Context, Options } from '../../inversion/context.js';
import type { Process } from '../../models/process.js';
import { requireJumpsOnly, simulatedStop } from '../../simulation/drawdown.js';
import { checkAtRuin, noVariance, requireVariance } from '../../simulation/moments.js';
import { simulated, STARTS_AT_ZERO, timed } from '../../simulation/monte-carlo.js';
import { atRuin, paymentForClaim } from '../../simulation/payoffs.js';
import { type Answer, PROBABILITY, wholeFormula } from '../../solution/answer.js';
import { DrawdownLevel, type StopPayment } from '../../theory/drawdown/level.js';
import { boundOf, stoppedPenalty } from '../../theory/drawdown/penalty-at-drawdown.js';
import { stopByHorizon } from '../../theory/drawdown/times.js';
import { ruinByHorizon } from '../../theory/finite-time/horizon.js';
import { penaltyByHorizon } from '../../theory/finite-time/penalty-by-horizon.js';
import { requireFiniteMoment, timeMoment } from '../../theory/finite-time/time-moments.js';
import type { Payment, Penalty } from '../../theory/penalty/penalty.js';
import { assumeThresholds, penaltyAtRuin } from '../../theory/penalty/thresholds.js';
import { stepSeries } from '../../theory/records/ladder-heights.js';
import { requireFiniteSum } from '../../theory/records/recursion.js';
import { withRecords } from '../../theory/records/with-records.js';
import { type Rules, underRules } from '../../theory/rules/compose.js';
import { momentUnderRules } from '../../theory/rules/time.js';
import { PHI, U } from '../../theory/text/notation.js';
import { LadderExponent } from '../../theory/wiener-hopf/ladder-exponent.js';
import { paidBelowZero } from './penalty-options.js';
import { premiumAnswer } from './premium-options.js';
import { requireComposable } from './rule-options.js';

export interface PenaltyQuestion extends Rules {
  readonly process: Process;
  readonly payment: Payment;
  /** Whether the user said what is paid on creeping. */
  readonly hasCreep: boolean;
  /** The power of the time. */
  readonly order: number;
  readonly horizon?: Scalar;
  readonly floor?: Expr;
  readonly excursionDiscount?: Scalar;
  readonly after?: Penalty;
  readonly options: Options;
  readonly context: Context;
}

/** A constant penalty is paid at most once. */
function boundsOf({ penalty, creep }: Payment): Answer['bounds'] {
  const paid = [Scalar.zero, creep, penalty.constant];
  if (!paid.every((value) => value?.symbolFree)) return undefined;
  const values = (paid as Scalar[]).map(numberOf);
  return [Math.min(...values), Math.max(...values)];
}

const stopPaymentOf = ({ payment, hasCreep, floor, excursionDiscount }: PenaltyQuestion): StopPayment => ({
  ...payment,
  creep: hasCreep ? payment.creep : undefined,
  floor,
  excursionDiscount: excursionDiscount ?? payment.discount,
});

function simulatedPenalty(question: PenaltyQuestion): Answer {
  const { process, payment, after, order, horizon, level, floor, excursionDiscount, context } = question;
  const { discount, penalty, creep } = payment;
  if (order > 0 && process.creeps)
    throw unsupported('the time of ruin is simulated only without a Brownian part or a negative premium', 'penalty');
  if (order > 0 && !horizon && !(level && boundOf(level))) {
    requireFiniteMoment(process, payment, order, context);
    if (
      !attempt(
        () => (requireFiniteMoment(process, { ...payment, penalty: penalty.squared() }, 2 * order, context), true),
        'invalid-input',
      )
    )
      throw noVariance();
  }
  if (level ?? floor ?? excursionDiscount)
    return simulatedStop(process, level ?? DrawdownLevel.ruin(), stopPaymentOf(question), context, PHI, horizon, order);
  if (penalty.uses('maximum')) requireJumpsOnly(process);
  const outside = [{ side: '<', limit: ZERO, value: STARTS_AT_ZERO }] as const;
  return simulated({ label: PHI.of(U), outside }, process, context, () => {
    requireVariance(penalty, checkAtRuin(process, horizon ? discount.add(Scalar.one.div(horizon)) : discount, context));
    if (after && process.spectrallyNegative) {
      const ladder = new LadderExponent(process, discount, context);
      const [mass] = stepSeries(ladder, Scalar.zero, 1)(new Precisions().double);
      requireVariance(after, (later) => requireFiniteSum(ladder, later, mass.re));
    }
    return {
      discount: numberOf(discount),
      horizon: horizon && numberOf(horizon),
      payoff: timed(atRuin({ penalty: penalty.real(), creep: numberOf(creep), after: after?.real() }), order),
      forClaim: paymentForClaim(process, penalty, after),
    };
  });
}

/** A penalty under the rules that have no route of their own. */
function composedPenalty({
  process,
  payment,
  order,
  horizon,
  varying,
  level,
  grace,
  options,
  context,
}: PenaltyQuestion): Answer {
  const rules = { varying, level, grace };
  requireComposable(process, rules, { ...options, ...(horizon && { horizon }) });
  if (payment.penalty.uses('minimum', 'maximum'))
    throw unsupported('under these rules it may hold the deficit, the surplus and the time', 'penalty');
  if (order > 0) return momentUnderRules(process, rules, payment, order, context);
  const answer = underRules(process, rules, payment, PHI.of(U), paidBelowZero(payment.penalty, 0), context);
  return { ...answer, bounds: boundsOf(payment) };
}

export function penaltyAnswer(question: PenaltyQuestion): Answer {
  const { process, payment, order, horizon, level, floor, excursionDiscount, after, context } = question;
  const { penalty } = payment;
  assumeThresholds(penalty, context.conditions);
  const { varying, grace } = question;
  if (grace || (varying && (level ?? floor ?? excursionDiscount ?? after ?? (order > 0 && !horizon))))
    return composedPenalty(question);
  if (varying)
    return {
      ...premiumAnswer({ model: varying, payment, name: PHI, context }, horizon, order),
      bounds: order > 0 ? undefined : boundsOf(payment),
    };
  const simulates = context.options.method === 'simulate';
  const isStopped = Boolean(level ?? floor ?? excursionDiscount) || (penalty.uses('maximum') && !simulates);
  if (after && (isStopped || order > 0 || horizon))
    throw unsupported(
      'it cannot be combined with the maximum, the time, a horizon, a drawdown, tax or a barrier',
      'after',
    );
  if (simulates) return simulatedPenalty(question);
  const below = paidBelowZero(penalty, order, after !== undefined);
  const frame = {
    bounds: after || order > 0 ? undefined : boundsOf(payment),
    outside: [{ side: '<', limit: ZERO, value: below }],
  } as const;
  if (horizon) {
    const isRuin =
      order === 0 &&
      payment.discount.isZero() &&
      penalty.constant?.equals(Scalar.one) &&
      (!process.creeps || payment.creep.equals(Scalar.one));
    if (isRuin && !floor && !excursionDiscount)
      return {
        ...(level ? stopByHorizon(process, level, horizon, context) : ruinByHorizon(process, 'any', horizon, context)),
        bounds: PROBABILITY,
      };
    if (level ?? floor ?? excursionDiscount)
      throw unsupported('with a drawdown, tax or a barrier, a penalty within it can only be simulated', 'horizon');
    return { ...penaltyByHorizon(process, payment, order, horizon, context), ...frame };
  }
  if (order > 0) {
    const atDiscount = (discount: Scalar): Expr =>
      wholeFormula(
        penaltyAnswer({
          ...question,
          order: 0,
          payment: { ...payment, discount },
          excursionDiscount: excursionDiscount?.add(discount.sub(payment.discount)),
        }),
      );
    return timeMoment({
      process,
      payment,
      order,
      level,
      isIntricate: Boolean(floor ?? excursionDiscount),
      atDiscount,
      context,
    });
  }
  if (isStopped)
    return {
      ...stoppedPenalty(process, level ?? DrawdownLevel.ruin(), stopPaymentOf(question), context, PHI, below),
      bounds: frame.bounds,
    };
  return {
    ...(after ? withRecords(process, payment, after, context) : penaltyAtRuin(process, payment, context)),
    ...frame,
  };
}
