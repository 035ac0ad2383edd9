// Seal's formula as finite sums, for claims with finitely many sizes.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { LIMITS } from '../../limits.js';
import type { Process } from '../../models/process.js';
import { Ball } from '../../numeric/disc.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION, ROUNDING, UNDERFLOW } from '../../numeric/precision.js';
import { atomsOf, AtomSums } from '../compound/atom-sums.js';
import { negligibleBeside, tableOf } from '../compound/total-on-atoms.js';

/** Seal's sums take about this many steps at most; beyond it the steps of the total are fine enough for the transform. */
const MOST_STEPS = 6e8;

/** The sums of the claim sizes, if those are finitely many, and all that moves the surplus besides the premium. */
export const atomSumsOf = (process: Process): AtomSums | undefined =>
  process.isClassical && process.hasOnlyAtoms && process.mostAtoms <= LIMITS.distinctClaims
    ? new AtomSums(atomsOf(process.jumps.parts()))
    : undefined;

/**
 * Seal's formula. Ruin by T means a surplus below zero at T, or a last rise through zero at some time (total − u)/c with
 * survival from zero after it, which the ballot theorem gives. All terms are positive. Undefined if they are too many
 * for this `share` of the most steps.
 */
export function sealRuin(process: Process, sums: AtomSums, u: number, horizon: number, share = 1): Ball | undefined {
  const c = numberOf(process.premium);
  const end = u + c * horizon;
  const stepsFor = (count: number): number => (count * (sums.claims.at.length + 2)) / share;
  if (stepsFor(sums.count(end)) > MOST_STEPS) return undefined;
  const top = Math.max(end, sums.reach(horizon, negligibleBeside(sums.logTail(horizon, end))));
  if (stepsFor(sums.count(top)) > MOST_STEPS / 8) return undefined;
  const places = sums.upTo(end);
  const first = lastAtMost(places, withTies(u)) + 1;
  if (stepsFor((places.length - first) * places.length) > MOST_STEPS) return undefined;
  const atEnd = tableOf(sums, horizon, top);
  let total = sumOver(atEnd, (sum) => Number(sum > withTies(end)));
  for (let k = first; k < places.length; k++) {
    const [time, income] = [(places[k] - u) / c, end - places[k]];
    const survival = income > CANCELLATION * end ? sumOver(sums.law(income / c, income), (sum) => 1 - sum / income) : 1;
    total += sums.law(time, places[k]).mass[k] * survival;
  }
  return Ball.of(
    total,
    0,
    (3 * atEnd.rounding + ROUNDING * places.length + CANCELLATION) * total + atEnd.beyond + UNDERFLOW,
  );
}
