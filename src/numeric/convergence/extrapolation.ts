// The limit of values on grids whose step halves, and the one rule for its error.
import { Approx } from '../disc.js';

/** So many values give two measurements of the order. One alone can match the expected order by chance. */
export const LEVELS = 4;

/** A measured order counts as the expected one if it is nearer to that than to the half-integers beside it. */
const SAME_ORDER = 1 / 4;

/**
 * The limit of `values`, the finest last, whose error is expected to fall like step^order. The value is Richardson's.
 *
 * The order is measured from the ratios of successive changes. Where both ratios confirm it, the error is the change
 * between successive extrapolations. Elsewhere, as when kinks move against the cells, it is the plain difference: the
 * greatest distance of the finest value from the others. Only if the changes at least halve is that of the coarsest scaled
 * down by the gain of one step.
 *
 * With `nonSmooth` data, such as atoms that are rounded to the grid, the order holds only on average. The ratios can then
 * confirm it by chance, so the error is never less than the last change.
 *
 * It fails if all grids miss the same feature, as nested ones do with a kink just beside an edge that they share.
 */
export function extrapolate(values: readonly number[], order: number, nonSmooth = false): Approx {
  const last = values.slice(-LEVELS);
  if (last.length < LEVELS - 1) return Approx.unknown;
  const [gain, finest] = [2 ** order, last[last.length - 1]];
  const changes = last.slice(1).map((value, k) => value - last[k]);
  const limits = changes.map((change, k) => last[k + 1] + change / (gain - 1));
  const ratios = changes.slice(1).map((change, k) => changes[k] / change);
  const limit = limits[limits.length - 1];
  if (last.length === LEVELS && ratios.every((ratio) => Math.abs(Math.log2(ratio) - order) < SAME_ORDER)) {
    const moves = [limit - limits[1], (limits[1] - limits[0]) / gain, nonSmooth ? changes[2] : 0];
    return Approx.of(limit, 0, Math.max(...moves.map(Math.abs)));
  }
  const halves = last.length === LEVELS && ratios.every((ratio) => Math.abs(ratio) >= 2);
  const distances = last.map((value, k) => Math.abs(value - finest) / (k === 0 && halves ? gain : 1));
  return Approx.of(limit, 0, Math.max(...distances) + Math.abs(limit - finest));
}
