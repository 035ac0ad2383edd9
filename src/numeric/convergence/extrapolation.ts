// The limit of values on grids whose step halves, and the one rule for its error.
import { Approx } from '../disc.js';

/** So many values give two measurements of the order. One alone can match the expected order by chance. */
export const LEVELS = 4;

/** A measured order counts as the expected one if it is nearer to that than to the half-integers beside it. */
const SAME_ORDER = 1 / 4;

const hasOrder = (ratio: number, order: number): boolean => Math.abs(Math.log2(ratio) - order) < SAME_ORDER;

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
  const count = values.length;
  if (count < LEVELS - 1) return Approx.unknown;
  const gain = 2 ** order;
  const finest = values[count - 1];
  // With only three values the first change is missing, and neither test of the ratios holds.
  const first = count < LEVELS ? NaN : values[count - 3] - values[count - 4];
  const second = values[count - 2] - values[count - 3];
  const third = finest - values[count - 2];
  const limit = finest + third / (gain - 1);
  if (hasOrder(first / second, order) && hasOrder(second / third, order)) {
    const before = values[count - 2] + second / (gain - 1);
    const earlier = values[count - 3] + first / (gain - 1);
    const move = Math.max(Math.abs(limit - before), Math.abs(before - earlier) / gain);
    return Approx.of(limit, 0, Math.max(move, nonSmooth ? Math.abs(third) : 0));
  }
  const halves = Math.abs(first / second) >= 2 && Math.abs(second / third) >= 2;
  const coarsest = count < LEVELS ? 0 : Math.abs(values[count - 4] - finest) / (halves ? gain : 1);
  const distance = Math.max(coarsest, Math.abs(values[count - 3] - finest), Math.abs(third));
  return Approx.of(limit, 0, distance + Math.abs(limit - finest));
}
