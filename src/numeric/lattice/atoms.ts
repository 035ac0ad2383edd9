// Laws with finitely many amounts, added exactly. Unlike the jumps of a process, these may hold the amount 0.
import { tick } from '../../progress.js';
import { lastAtMost } from '../piecewise-function.js';
import { type PointMasses, sumOver } from '../point-masses.js';
import { SAME_NUMBER } from '../precision.js';

export const NO_ATOMS: PointMasses = { at: new Float64Array(0), mass: new Float64Array(0) };

export const oneAtom = (at: number, mass = 1): PointMasses => ({
  at: Float64Array.of(at),
  mass: Float64Array.of(mass),
});

/** Sorts the amounts, and joins those that differ only by the rounding of numbers of the size `top`. Any above that are left out. */
export function joinedAtoms(lists: readonly PointMasses[], top: number): PointMasses {
  const length = lists.reduce((all, { at }) => all + at.length, 0);
  const [places, masses] = [new Float64Array(length), new Float64Array(length)];
  lists.reduce((start, { at, mass }) => (places.set(at, start), masses.set(mass, start), start + at.length), 0);
  tick(length);
  const at = places.slice().sort();
  let count = 0;
  for (const x of at) if (x <= top && (count === 0 || x > at[count - 1] + SAME_NUMBER * top)) at[count++] = x;
  const [kept, mass] = [at.slice(0, count), new Float64Array(count)];
  for (let k = 0; k < length; k++) if (places[k] <= top) mass[lastAtMost(kept, places[k])] += masses[k];
  return { at: kept.filter((_, k) => mass[k] !== 0), mass: mass.filter((own) => own !== 0) };
}

export const weightedAtoms = ({ at, mass }: PointMasses, weight: number): PointMasses => ({
  at,
  mass: mass.map((own) => own * weight),
});

export const massOfAtoms = (atoms: PointMasses): number => sumOver(atoms, () => 1);

/** The work that exact sums may take, in pairs of amounts: about a tenth of a second. */
export class PairBudget {
  private left = 400_000;

  /** The law of the sum up to `top`; undefined once the pairs are too many. */
  add(a: PointMasses, b: PointMasses, top: number): PointMasses | undefined {
    const length = a.at.length * b.at.length;
    if ((this.left -= length) < 0) return undefined;
    const [at, mass] = [new Float64Array(length), new Float64Array(length)];
    for (let i = 0, k = 0; i < a.at.length; i++)
      for (let j = 0; j < b.at.length; j++, k++) {
        at[k] = a.at[i] + b.at[j];
        mass[k] = a.mass[i] * b.mass[j];
      }
    return joinedAtoms([{ at, mass }], top);
  }
}
