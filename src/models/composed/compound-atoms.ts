// The atoms of a compound law, as exact sums of those of the claims.
import { logGamma } from '../../numeric/functions/special.js';
import { joinedAtoms, massOfAtoms, oneAtom, PairBudget, weightedAtoms } from '../../numeric/lattice/atoms.js';
import { type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { CountNumbers } from '../laws/distribution.js';

/** With more claims than this, no one sum of them has much of a chance. */
const MOST_FOLLOWED = 300;

export interface FollowedAtoms {
  readonly atoms: PointMasses;
  /** Their generating function is the polynomial with these coefficients in that of the claims' atoms above zero. */
  readonly chances: readonly number[];
  /** Whether none with a chance is left out. */
  readonly isWhole: boolean;
}

/** By the number n of claims above zero, for as many n as the work allows. */
export function compoundAtoms(count: CountNumbers, claims: PointMasses, top: number): FollowedAtoms {
  const atZero = claims.at[0] === 0 ? claims.mass[0] : 0;
  const above = { at: claims.at.subarray(Number(atZero > 0)), mass: claims.mass.subarray(Number(atZero > 0)) };
  const generating = (z: number): number => {
    const values = Float64Array.of(z, 0);
    count.apply(values);
    return values[0];
  };
  const [chance, none, budget] = [massOfAtoms(above), generating(atZero), new PairBudget()];
  const [claim, lists, chances] = [weightedAtoms(above, 1 / chance), [oneAtom(0, none)], [none]];
  let sums: PointMasses | undefined = claim;
  for (let n = 1, left = generating(Math.min(1, atZero + chance)) - none; sums?.at.length && left > CANCELLATION; n++) {
    // Of m claims, n are atoms above zero and the others are zero.
    const logChance = (m: number): number =>
      logGamma(m + 1) -
      logGamma(n + 1) -
      logGamma(m - n + 1) +
      n * Math.log(chance) +
      (m > n ? (m - n) * Math.log(atZero) : 0);
    const own = sumOver(count.masses(), (m) => (m < n ? 0 : Math.exp(logChance(m))));
    lists.push(weightedAtoms(sums, own));
    chances.push(own && own / chance ** n);
    if ((left -= own) > CANCELLATION) sums = n < MOST_FOLLOWED ? budget.add(sums, claim, top) : undefined;
  }
  // Sums that are unlikely all together would only cost time.
  const kept = lists.slice(1).some((list) => massOfAtoms(list) > CANCELLATION) ? lists.length : 1;
  return {
    atoms: joinedAtoms(lists.slice(0, kept), top),
    chances: chances.slice(0, kept),
    isWhole: sums !== undefined,
  };
}
