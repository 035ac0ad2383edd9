// Where the pieces of a Chebyshev table lie on x > 0, and how far they reach.
import { bulkOf, ChebyshevTable, type FitOptions } from './chebyshev.js';
import { CLEAR, farApart, NEGLIGIBLE, type PiecewiseFunction } from './piecewise-function.js';
import { DIFFERENCE_STEP, HUGE } from './precision.js';

/** A power tail is tabulated up to this multiple of the last break, unless more is asked for. */
export const USUAL_REACH = 2 ** 62;

/** Where a function on x > 0 lives. */
export interface Shape {
  /** Where most of its mass lies. */
  readonly scale: number;
  /** The end of its support; infinite if it has none. */
  readonly end: number;
  /** Its jumps and kinks, and points that mark out a narrow peak. */
  readonly breaks: readonly number[];
}

/** A function on all of x > 0, on pieces that double in length: from far below its scale until it vanishes or is a power of x. */
export function fitHalfLine(
  f: (x: number) => number,
  { scale, end, breaks }: Shape,
  options: FitOptions = {},
): ChebyshevTable {
  const inner = breaks.filter((x) => x > 0 && x < end);
  const [first, last] = [Math.min(scale, end, ...inner), Math.max(scale, ...inner)];
  const edges = [...inner];
  let x = 2 ** (Math.floor(Math.log2(first)) - 44);
  if (!(x > 0 && last < Infinity)) throw farApart();
  // The table of a power tail ends at its reach, or while its values are far enough above underflow to be
  // extrapolated.
  const isPower = (): boolean =>
    x > last * USUAL_REACH &&
    (x > (options.reach ?? 0) || Math.abs(f(x)) < NEGLIGIBLE * CLEAR ** 3) &&
    Math.abs(Math.log(f(x) / f(x / 2)) - Math.log(f(x / 2) / f(x / 4))) < DIFFERENCE_STEP;
  for (
    ;
    x < end &&
    (x <= last ||
      (Math.abs(f(x)) + Math.abs(f(0.83 * x)) > NEGLIGIBLE &&
        x < Math.min(last * Math.sqrt(HUGE), (options.until ?? Infinity) / 2) &&
        !isPower()));
    x *= 2
  )
    edges.push(x);
  let stop = Math.min(x, end);
  // The last edge goes where the function is still above underflow, so that its slope there can be read.
  if (stop < end && !(Math.abs(f(stop)) > NEGLIGIBLE)) {
    let inside = Math.max(stop / 2, last);
    for (let round = 0; round < 8; round++) {
      const middle = (inside + stop) / 2;
      if (Math.abs(f(middle)) > NEGLIGIBLE * CLEAR ** 2) inside = middle;
      else stop = middle;
    }
  }
  const sorted = [...new Set([...edges.filter((edge) => edge < stop), stop])].sort((a, b) => a - b);
  const floor = 0.01 * Math.abs(f(Math.min(scale, end) * (1 - DIFFERENCE_STEP)));
  return ChebyshevTable.of(f, sorted, { floor, bulk: bulkOf(f, scale, end, floor), ...options }).withHead();
}

/** A function fitted on demand, on ranges that double. */
export function fittedOnDemand(
  f: (x: number) => number,
  scale: number,
  end: number,
  breaksIn: (from: number, to: number) => number[],
  options: (from: number) => FitOptions,
  singular = false,
): (reach: number) => PiecewiseFunction[] {
  const ranges: ChebyshevTable[] = [];
  return (reach) => {
    for (
      let from = ranges.length ? scale * 2 ** (ranges.length - 1) : 0;
      from <= reach && from < end;
      from = from ? 2 * from : scale
    ) {
      const to = Math.min(end, from ? 2 * from : scale);
      const halvings = from === 0 && singular ? Array.from({ length: 34 }, (_, k) => to * 2 ** (k - 34)) : [from];
      const edges = [
        ...new Set([...halvings, ...breaksIn(from, to).filter((x) => x > halvings[0] && x < to), to]),
      ].sort((a, b) => a - b);
      const fit = ChebyshevTable.of(f, edges, {
        ...options(from),
        floor: 0.01 * Math.max(Math.abs(f(from || to / 2)), Math.abs(f((from + 2 * to) / 3))),
      });
      ranges.push(edges[0] > from ? fit.withHead() : fit);
    }
    return ranges;
  };
}
