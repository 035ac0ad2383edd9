// What a simulated path pays.
import type { RealFunction } from '../algebra/evaluate/real-function.js';
import type { Process } from '../models/process.js';
import type { Penalty } from '../theory/penalty/penalty.js';
import type { Payoff } from './monte-carlo.js';

export interface RuinPayments {
  /** Of the deficit, the surplus before, the minimum before and the maximum. */
  readonly penalty: RealFunction;
  readonly creep: number;
  /** Of the record's number, the depth at the record before, and its own. */
  readonly after?: RealFunction;
}

/** The penalty at ruin, and on each later claim that takes the surplus to a new low. */
export const atRuin =
  ({ penalty, creep, after }: RuinPayments): Payoff =>
  (path, start) => {
    const { stepper } = path;
    let [surplus, minimum, maximum] = [start, start, start];
    let [records, depth, paid] = [0, 0, 0];
    while (
      (records === 0 || after) &&
      path.advance(surplus, surplus - (records > 0 ? minimum : 0), surplus - minimum)
    ) {
      minimum = Math.min(minimum, stepper.snapped(surplus + stepper.dip));
      surplus = stepper.snapped(surplus + stepper.rise);
      maximum = Math.max(maximum, surplus);
      // A surplus that drains is ruined on reaching zero, also just at the horizon.
      if (records === 0 && (minimum < 0 || (surplus === 0 && stepper.rise < 0))) {
        records = 1;
        paid = path.weight * creep;
        if (!after) path.trace?.(path.time, 0);
      }
      const landing = stepper.snapped(stepper.snapped(surplus + stepper.jump), minimum);
      if (landing < Math.min(0, minimum) && (records === 0 || after)) {
        const [deficit, before, lowest, highest] = [-landing, surplus, minimum, maximum].map((x) => stepper.asTyped(x));
        paid +=
          path.weight *
          (++records === 1 ? penalty(deficit, before, lowest, highest) : (after?.(records, depth, deficit) ?? 0));
        depth = deficit;
        path.trace?.(path.time, landing);
      }
      surplus = landing;
      minimum = Math.min(minimum, surplus);
    }
    return paid;
  };

/** All that must be paid in to hold the surplus at zero or above. */
export const reflection: Payoff = (path, start) => {
  const { stepper } = path;
  let [surplus, paid] = [start, 0];
  while (path.advance(surplus, surplus, surplus)) {
    const injected = Math.max(0, -(surplus + stepper.dip), -(surplus + stepper.rise + stepper.jump));
    surplus += stepper.rise + stepper.jump + injected;
    paid += path.weight * injected;
  }
  return paid;
};

/** All that is paid out above the barrier until ruin. */
export const payout =
  (barrier: number): Payoff =>
  (path, start) => {
    const { stepper } = path;
    let [surplus, paid] = [Math.min(start, barrier), Math.max(0, start - barrier)];
    while (surplus >= 0 && path.advance(surplus, surplus, 0)) {
      const peak = surplus + stepper.rise + Math.max(0, stepper.jump);
      paid += path.weight * Math.max(0, peak - barrier);
      surplus = stepper.snapped(Math.min(peak, barrier) + Math.min(0, stepper.jump));
    }
    return paid;
  };

/** All that is paid out at this rate above the threshold until ruin. */
export const payoutAbove =
  (threshold: number, rate: number): Payoff =>
  (path, start) => {
    const { stepper } = path;
    let [surplus, paid] = [start, 0];
    while (surplus >= 0 && path.advance(surplus, surplus, surplus)) {
      if (surplus + stepper.rise / 2 > threshold) paid += path.weight * rate * stepper.duration;
      surplus = surplus + stepper.dip < 0 ? -1 : stepper.snapped(surplus + stepper.rise + stepper.jump);
    }
    return paid;
  };

/** About what the penalty is when one large claim brings ruin, or comes after it. */
export const paymentForClaim =
  ({ claimSize: size }: Process, penalty: Penalty, after?: Penalty) =>
  (claim: number): number =>
    Math.abs(penalty.real()(claim, size, size / 2, size)) + Math.abs(after?.real()(2, size, size + claim) ?? 0);
