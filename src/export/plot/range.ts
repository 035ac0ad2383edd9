// The range and the points that show what a function does.
import { Precisions } from '../../algebra/evaluate/evaluator.js';
import { attempt } from '../../errors.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { Solution } from '../../solution/solution.js';
import type { Estimate } from '../../solution/values.js';
import type { Range } from './panel.js';

/** A change by this share of the peak is about a pixel. */
const PIXEL = 0.003;

const MOST_DOUBLINGS = 10;

/** A value that the picture chose to ask for. Where there is none, it shows a gap. */
export const estimateOrGap = (solution: Solution, point: number | readonly number[]): Estimate =>
  attempt(() => solution.estimate(point), 'invalid-input', 'accuracy') ?? { value: NaN, error: NaN };

/** The place beyond which the function has died out, has settled or grows steadily, to within a factor of two. */
function reachOf(size: (x: number) => number, unit: number): number {
  const sizeBelow = (x: number): number => Math.max(size(0.6 * x), size(0.8 * x), size(x));
  let x = 2 * unit;
  for (let k = 0; k < MOST_DOUBLINGS && sizeBelow(x / 2) < 0.01 * Math.max(size(x / 64), size(x / 8)); k++) x /= 2;
  let [last, peak] = [0, Math.max(size(x / 16), size(x / 4))];
  for (let k = 0; k < MOST_DOUBLINGS; k++, x *= 2) {
    const now = sizeBelow(x);
    peak = Math.max(peak, now);
    const steady = k >= 2 && (Math.abs(now - last) < PIXEL * peak || (now > 1.6 * last && last > 0.02 * peak));
    if (size(x) < 0.04 * peak && now < 0.25 * peak) break;
    if (steady || (k >= 2 && last > (PIXEL / 3) * peak && now > 5 * last)) break;
    last = now;
  }
  return x;
}

/** The range of each variable that shows what the function does. Two variables share one. */
export function naturalRange(solution: Solution): Range {
  const { axes = [], outside = [] } = solution.bound().answer;
  if (axes[0].range) return axes[0].range();
  const limits = outside.map(({ limit }) => new Precisions().approx((evaluator) => evaluator.evaluate(limit)).re);
  // A barrier or a target sets the scale.
  const upper = Math.max(0, ...limits.filter((_, k) => outside[k].side.startsWith('>')));
  if (upper > 0) return [0, 1.25 * upper];
  const pilot = solution.pilot();
  const size = (x: number): number => {
    const points = axes.map((_, far) => axes.map((_, k) => (k === far ? x : x / 4)));
    return Math.max(...points.map((point) => Math.abs(estimateOrGap(pilot, point).value) || 0));
  };
  const reach = reachOf(size, Math.max(...axes.map((axis) => axis.unit()))) * (axes.length > 1 ? 0.6 : 1);
  const step = 10 ** Math.floor(Math.log10(reach / 1.5));
  return [0, Math.round(reach / step) * step];
}

/** `count` points across the range. `early` ones crowd at its start, where these functions bend most. */
export const spread = ([from, to]: Range, count: number, spacing: 'even' | 'early' | 'log'): number[] =>
  Array.from({ length: count }, (_, k) => {
    const share = (k / (count - 1)) ** (spacing === 'early' ? 1.5 : 1);
    return share === 1 ? to : spacing === 'log' ? from * (to / from) ** share : from + (to - from) * share;
  });

/** Whether most of these numbers would be pressed against the axis of a linear scale. */
export function suitsLog(values: readonly number[]): boolean {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const median = sorted[(sorted.length - 1) >> 1];
  return sorted[0] >= 0 && median > 0 && median < sorted[sorted.length - 1] / 50;
}

/** The multiples of a round step that lie in the range, which takes at most `steps` of them. */
function roundPoints([from, to]: Range, steps: number): number[] {
  const least = (to - from) / steps;
  const step =
    [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(least))).find((size) => size >= least) ?? least;
  const [first, last] = [Math.ceil(from / step), Math.floor(to / step + CANCELLATION)];
  return Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

/** A few round points across the natural range, for a table. Several variables get a coarse grid. */
export function naturalPoints(solution: Solution): (number | number[])[] {
  const { variables, axes = [] } = solution.bound().answer;
  if (variables.length === 0) return [];
  const points = axes[0].probabilities ?? roundPoints(naturalRange(solution), variables.length === 1 ? 8 : 4);
  const all =
    variables.length === 1
      ? points
      : variables.reduce<number[][]>(
          (grid) => grid.flatMap((point) => points.slice(1).map((x) => [...point, x])),
          [[]],
        );
  return all.filter((point) => !Number.isNaN(estimateOrGap(solution, point).value));
}
