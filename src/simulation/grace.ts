// The clock of a grace period, on a simulated path.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Grace } from '../theory/rules/question.js';
import type { EventStepper } from './event-stepper.js';
import type { Path } from './monte-carlo.js';

/** A step may be longer than the grace period if the surplus is this many deviations above zero throughout. */
const OUT_OF_REACH = 7;

export interface GraceClock {
  /** The time by which the next step from this surplus must end. */
  until(surplus: number): number;
  /** Whether ruin has come, after a step that has moved the surplus so. */
  ends(from: number, to: number): boolean;
}

/** An exponential clock in each stay below zero is the same as books that are seen at Poisson times. */
function seenAtRandom(rate: number, path: Path): GraceClock {
  let seen = 0;
  return {
    until: () => (path.time >= seen ? (seen = path.time - Math.log(path.stepper.random()) / rate) : seen),
    ends: (_from, to) => path.time >= seen && to < 0,
  };
}

/**
 * For a step from `from` that ends at `to` below zero: how long ago the surplus was last at zero, if it was. For a Brownian
 * bridge that time is h Z/(1 + Z), with an inverse Gaussian Z that is drawn as Michael, Schucany and Haas do.
 */
function timeSinceZero(
  { variance, duration, random, normal }: EventStepper,
  from: number,
  to: number,
): number | undefined {
  if (variance === 0 || from === 0) {
    if (variance > 0) return duration / (1 + (variance * duration * normal() ** 2) / to ** 2);
    return from >= 0 ? (duration * to) / (to - from) : undefined;
  }
  if (from < 0 && random() > Math.exp((-2 * from * to) / (variance * duration))) return undefined;
  const mean = Math.abs(to / from);
  const y = (mean * normal() ** 2 * variance * duration) / (2 * to * to);
  const root = mean / (1 + y + Math.sqrt(y * (2 + y)));
  const z = random() < mean / (mean + root) ? root : mean ** 2 / root;
  return (duration * z) / (1 + z);
}

/** No step passes the end of a grace period, so no stay below zero that is too long can lie within one. */
function outlasting(period: number, path: Path): GraceClock {
  let due = period;
  return {
    until: (surplus) =>
      surplus < 0 ? due : path.time + Math.max(period, path.stepper.timeWithin(surplus / 2 / OUT_OF_REACH)),
    ends(from, to) {
      const since = to < 0 ? timeSinceZero(path.stepper, from, to) : 0;
      if (since !== undefined) due = path.time - since + period;
      return since === undefined && path.time >= due;
    },
  };
}

export const graceClock = ({ kind, size }: Grace, path: Path): GraceClock =>
  (kind === 'fixed' ? outlasting : seenAtRandom)(numberOf(size), path);
