// The paths on which the total of each period is an atom. They put all jumps into the result, and so are followed exactly.
import { massOfAtoms, oneAtom, PairBudget } from '../../numeric/lattice/atoms.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION } from '../../numeric/precision.js';
import { asTyped } from './period-on-lattice.js';
import { WalkOnLattice } from './walk-on-lattice.js';
import { type Walk, weightOf } from './walk.js';

export interface AtomPaths {
  /** For each period that is followed, and for the one after: the surplus at its start, with its chance. */
  readonly starts: readonly PointMasses[];
  /** What these paths pay in those periods. */
  readonly paid: number;
  /** Whether the paths were given up because they became too many, while they still had a probability. */
  readonly isCutShort: boolean;
}

/** Paths above `top` are dropped, as they are on a lattice of that range. */
export function atomPaths(walk: Walk, atoms: PointMasses, u: number, top: number): AtomPaths {
  const [budget, starts] = [new PairBudget(), [oneAtom(u)]];
  let paid = 0;
  for (let n = 1; n <= walk.periods && massOfAtoms(starts[n - 1]) * walk.factor ** n > CANCELLATION; n++) {
    // Counted down from the top, the claims add up.
    const depths = starts[n - 1].at.map((y) => top - (y + walk.premium) * walk.growth);
    const isOn = (_: number, k: number): boolean => depths[k] >= 0;
    const ends = budget.add({ at: depths.filter(isOn), mass: starts[n - 1].mass.filter(isOn) }, atoms, 4 * top);
    if (!ends) return { starts, paid, isCutShort: true };
    const solvent = lastAtMost(ends.at, withTies(top)) + 1;
    const ruined = { at: ends.at.subarray(solvent), mass: ends.mass.subarray(solvent) };
    paid += weightOf(walk, n) * sumOver(ruined, (depth) => walk.constant ?? walk.penalty(asTyped(depth - top)));
    starts.push({
      at: ends.at.slice(0, solvent).map((depth) => Math.max(0, top - depth)),
      mass: ends.mass.subarray(0, solvent),
    });
  }
  return { starts, paid, isCutShort: false };
}

/** The value of the start: what those paths pay, and what the lattice gives to all that leave them. `shift` moves the latter. */
export function valueWith({ starts, paid }: AtomPaths, lattice: WalkOnLattice, shift: number): number {
  return starts.reduce(
    (value, own, k) =>
      value + sumOver(own, (y) => lattice.from(k + 1, y + shift, k < starts.length - 1 ? 'rest' : 'whole')),
    paid,
  );
}
