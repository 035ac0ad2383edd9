// Simulated ruin with a period of grace.
import type { EventStepper } from './event-stepper.js';
import type { Payoff } from './monte-carlo.js';

/** A step may be longer than the grace period if the surplus is this many deviations above zero throughout. */
const OUT_OF_REACH = 7;

/** An exponential clock in each stay below zero is the same as books that are seen at Poisson times. */
export const seenAtRandom =
  (rate: number): Payoff =>
  (path, start) => {
    const { stepper } = path;
    for (let surplus = start, seen = 0; ;) {
      if (path.time >= seen) seen = path.time - Math.log(stepper.random()) / rate;
      if (!path.advance(surplus, surplus, Infinity, seen)) return 0;
      surplus = stepper.snapped(surplus + stepper.rise + stepper.jump);
      if (path.time >= seen && surplus < 0) return path.weight;
    }
  };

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
export const outlasting =
  (period: number): Payoff =>
  (path, start) => {
    const { stepper } = path;
    const { variance, premium } = stepper;
    for (let surplus = start, due = period; ;) {
      const safe =
        Math.min((surplus / 2 / OUT_OF_REACH) ** 2 / variance, premium < 0 ? -surplus / 2 / premium : Infinity) || 0;
      if (!path.advance(surplus, surplus, Infinity, surplus < 0 ? due : path.time + Math.max(period, safe))) return 0;
      const reached = stepper.snapped(surplus + stepper.rise);
      const since = reached < 0 ? timeSinceZero(stepper, surplus, reached) : 0;
      if (since !== undefined) due = path.time - since + period;
      else if (path.time >= due) return path.weight;
      surplus = stepper.snapped(reached + stepper.jump);
    }
  };
