// The value of what is paid along an endless row of stretches.

import { attempt } from '../../errors.js';
import { type TailTerms, sumOfTail } from '../../numeric/convergence/tail-sum.js';
import { Approx } from '../../numeric/disc.js';
import { NO_TRACE, UNDERFLOW, VANISHED, SAME_NUMBER } from '../../numeric/precision.js';
import type { Passage } from './march.js';
import { endOfCell } from './mesh.js';

export interface Stretch extends Passage {
  readonly from: number;
  readonly width: number;
}

/** If the terms fall like a power, the rest is the last term times the number of stretches, over that power. This allows for 0.01. */
const SLOWEST_FALL = 100;

/** What is paid in each stretch, times the chance to get there, in terms that each double the surplus. */
function* termsAlong(stretch: (k: number) => Stretch, settled: number, tolerance: number): TailTerms {
  let [total, term, weight, termFrom, before] = [Approx.zero, Approx.zero, Approx.one, 0, 0];
  for (let k = 0; ; k++) {
    const next = k === 0 ? stretch(k) : attempt(() => stretch(k), 'accuracy');
    if (!next) return undefined;
    const [paid, end] = [weight.mul(next.paid), endOfCell(next)];
    const density = paid.modulus / next.width;
    [total, term, weight] = [total.add(paid), term.add(paid), weight.mul(next.reached)];
    if (!total.known || !weight.known) return undefined;
    const isUnreached = weight.modulus < NO_TRACE ** 2 * total.modulus || weight.modulus < UNDERFLOW;
    const rest = isUnreached ? UNDERFLOW : SLOWEST_FALL * end * Math.max(density, before);
    const hasDiedOut = k > 0 && density <= before && end > settled && rest <= tolerance * total.modulus + VANISHED;
    before = density;
    if (isUnreached || hasDiedOut) {
      yield { value: term, isDoubling: false, mayEnd: () => false };
      return rest;
    }
    if (end <= settled || end < 2 * termFrom * (1 - SAME_NUMBER)) continue;
    yield { value: term, isDoubling: termFrom > 0, mayEnd: (size) => size > 0 };
    [term, termFrom] = [Approx.zero, end];
  }
}

/** The value at the start of the first stretch, of the solution that vanishes far out. Nothing new happens beyond `settled`. */
export const valueAlong = (stretch: (k: number) => Stretch, settled: number, tolerance: number): Approx =>
  sumOfTail(termsAlong(stretch, settled, tolerance), tolerance);

export const through = ({ paid, reached }: Passage, atEnd: Approx): Approx => paid.add(reached.mul(atEnd));
