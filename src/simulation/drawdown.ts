// Simulated drawdowns, tax and barriers.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Scalar } from '../algebra/scalar/scalar.js';
import { attempt, unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { cached } from '../lazy.js';
import type { Process } from '../models/process.js';
import { HUGE } from '../numeric/precision.js';
import type { Answer } from '../solution/answer.js';
import { requireFinitePenalty, tailsOf } from '../theory/divergence.js';
import { excursionRatesOf } from '../theory/drawdown/excursion-rates.js';
import { type DrawdownLevel, floorOf, type StopPayment, type UpwardPassage } from '../theory/drawdown/level.js';
import { requireFiniteOverMaximum } from '../theory/drawdown/over-maximum.js';
import { type Name, U } from '../theory/text/notation.js';
import { requireVariance } from './moments.js';
import { type Experiment, type Payoff, simulated, STARTS_AT_ZERO, timed } from './monte-carlo.js';
import { paymentForClaim } from './payoffs.js';

/** The law of the maximum is judged from a start of so many claims, which lies above any usual level. */
const FAR_START = 1e6;

export function requireJumpsOnly(process: Process): void {
  if (process.creeps) {
    throw unsupported(
      'the maximum, and so drawdown, tax and dividends, are simulated only without a Brownian part or a negative premium',
      process.drains ? 'premium' : 'sigma',
    );
  }
}

/**
 * The penalty at the stop. The surplus is followed as if nothing were taken from it, and is stopped when it falls from
 * its maximum by more than the depth there. The smaller discount ends the path, and the rest of each is a weight.
 */
function stopExperiment(
  stop: DrawdownLevel,
  { discount, excursionDiscount, penalty, floor }: StopPayment,
  horizon?: Scalar,
): Experiment {
  const [before, after] = [discount, excursionDiscount].map(numberOf);
  const [least, w] = [Math.min(before, after), penalty.real()];
  const climbs = new Map<number, [UpwardPassage, (s: number) => number]>();
  const payoff: Payoff = (path, start) => {
    const [{ depth: depthAt, netMaximum, start: first }, floorAt] = cached(climbs, start, () => [
      stop.from(start),
      floorOf(floor, stop.from(start)),
    ]);
    const { stepper } = path;
    let [maximum, fall, peakTime, depth] = [first, 0, 0, depthAt(first)];
    while (path.advance(netMaximum(maximum) - fall, depth - fall, 0)) {
      fall = stepper.snapped(fall - stepper.rise - Math.max(0, stepper.jump));
      if (fall < 0) [maximum, fall, peakTime, depth] = [maximum - fall, 0, path.time, depthAt(maximum - fall)];
      const claim = Math.max(0, -stepper.jump);
      if (stepper.snapped(fall + claim, depth) > depth) {
        path.trace?.(path.time, netMaximum(maximum) - fall - claim);
        return (
          path.weight *
          Math.exp((least - before) * peakTime + (least - after) * (path.time - peakTime)) *
          w(
            stepper.asTyped(fall + claim - depth),
            stepper.asTyped(depth - fall),
            0,
            stepper.asTyped(netMaximum(maximum)),
          )
        );
      }
      fall += claim;
      if (floor && stepper.snapped(depth - fall - floorAt(maximum)) < 0) return 0;
    }
    return 0;
  };
  return { discount: least, horizon: horizon && numberOf(horizon), payoff };
}

export function simulatedStop(
  process: Process,
  stop: DrawdownLevel,
  payment: StopPayment,
  context: Context,
  name: Name,
  horizon?: Scalar,
  order = 0,
): Answer {
  requireJumpsOnly(process);
  if (payment.penalty.uses('minimum'))
    throw unsupported('it cannot depend on the minimum under a drawdown, tax or a barrier', 'penalty');
  return simulated({ label: name.of(U), outside: stop.outside(STARTS_AT_ZERO) }, process, context, () => {
    requireVariance(payment.penalty, (penalty) => {
      requireFinitePenalty(penalty, tailsOf(process.jumps), HUGE, process.claimSize);
      const climb = attempt(() => stop.from(FAR_START * process.claimSize), 'invalid-input');
      if (process.spectrallyNegative && climb)
        requireFiniteOverMaximum(excursionRatesOf(process, payment.discount, context), climb, penalty);
    });
    const experiment = stopExperiment(stop, payment, horizon);
    return {
      ...experiment,
      payoff: timed(experiment.payoff, order),
      forClaim: paymentForClaim(process, payment.penalty),
    };
  });
}
