// The search for singularities that a transform does not declare.
import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { FINE, nodesFor, Series } from './fourier-series.js';
import type { NumericTransform } from './method.js';

/** The search starts this many halvings below the time asked for, or below 1. */
const OCTAVES = 30;
/** While it finds its way, the search resolves a jump no further than this level. */
const SCOUTING_LEVEL = 3;

/** A transform that falls by so many bits as s doubles belongs to a function that is still flat. */
const STEEP_BITS = 4;

function hasNotBegun({ at }: NumericTransform, abscissa: number, T: number): boolean {
  const [near, far] = [1, 2].map((times) => at(Approx.of(abscissa + (times * FINE.damping) / T)));
  return near.isZero() || far.logSize() < near.logSize() - STEEP_BITS;
}

/**
 * Where to lay the line for a transform whose singularities are not known. A singularity at Re s = σ shows, in the
 * band T ≈ 4/σ, as a value before time 0; an oscillation shows in the band where its period is short but resolved.
 * So the bands are visited from the shortest up, and each hands on what it has seen. A pole whose imaginary part
 * is hundreds of times its distance from the line can still escape, if it leaves no trace at earlier times.
 */
export function singularitySearch(
  transform: NumericTransform,
  deepest: number,
): (T: number) => { damping: number; level: number } {
  const seen = new Map<number, { excess: number; level: number }>();
  const explore = (T: number, before: { excess: number; level: number }): { excess: number; level: number } => {
    let level = before.level > 1 ? before.level + 1 : 1;
    if (level > deepest) return { excess: before.excess, level };
    let excess = Math.max(0, before.excess - 4 / T);
    const series = (at = level): Series =>
      new Series(transform, nodesFor(transform.abscissa + excess, T, at, FINE), T, at, FINE);
    // A function that has not begun in this band shows only its later growth here, as an alias.
    if (hasNotBegun(transform, transform.abscissa + excess, T)) return before;
    let current = series();
    for (let tries = 0; current.leaks; tries++, current = series()) {
      if (tries === 16) return { excess, level: Infinity };
      excess += 1 / T;
    }
    while (!current.converged && level < SCOUTING_LEVEL) current = series(++level);
    while (current.converged && level > 1) current = series(--level);
    return { excess, level: current.converged ? 1 : Math.max(level, 2) };
  };
  return (T) => {
    let state = { excess: 0, level: 1 };
    for (let band = Math.min(T, 1) / 2 ** OCTAVES; band <= T; band *= 2)
      state = cached(seen, band, () => explore(band, state));
    return { damping: FINE.damping + state.excess * T, level: state.level };
  };
}
