// The heartbeat of long computations, and their limits: steps for one value, and time for a whole call.
import { beyondLimit } from './errors.js';
import { LIMITS } from './limits.js';

/** What work costs, in steps. A step is about the cost of one point of an FFT, or one node of a quadrature. */
export const STEPS = { sample: 10, usual: 100 };
/** The clock is read once in so many steps. */
const BETWEEN_LOOKS = 10_000;

let listener: (() => void) | undefined;
let [deadline, remaining, untilLook] = [Infinity, Infinity, 0];

/** Calls are synchronous, so a timer cannot show that they are alive. The command listens to their steps instead. */
export function listenToProgress(next: (() => void) | undefined): void {
  listener = next;
}

/** Counts some steps of a long computation, and ends it if they are used up. */
export function tick(steps = STEPS.usual): void {
  if ((remaining -= steps) < 0)
    throw beyondLimit(
      `the work needs more than the limit of ${LIMITS.steps.toExponential()} steps for one value; a larger tolerance or a simpler distribution or penalty may help`,
    );
  if ((untilLook -= steps) > 0) return;
  listener?.();
  if (Date.now() > deadline) throw beyondLimit(`the call takes longer than the limit of ${LIMITS.minutes} minutes`);
  untilLook = BETWEEN_LOOKS;
}

/** The last stop. Once the time is up every step refuses, so it decides only whether there is an answer, never its digits. */
export function asOneCall<T>(work: () => T): T {
  const outer = deadline;
  deadline = Math.min(outer, Date.now() + 60_000 * LIMITS.minutes);
  try {
    return work();
  } finally {
    deadline = outer;
  }
}

/** Against nested quadratures that are each within their own limits. Steps are counted, so a busy machine answers as an idle one does. */
export function stepLimited<T>(work: () => T, steps: number = LIMITS.steps): T {
  const outer = remaining;
  const granted = (remaining = Math.min(outer, steps));
  try {
    return deadline < Infinity ? work() : asOneCall(work);
  } finally {
    remaining = outer === Infinity ? outer : outer - (granted - remaining);
  }
}
