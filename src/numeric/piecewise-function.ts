// Functions that are smooth between edges, and integrals against them.
import { inaccurate } from '../errors.js';
import { tick } from '../progress.js';
import { gaussRule, type Rule } from './integration/gauss-legendre.js';
import { LARGEST_EXPONENT } from './precision.js';

/** A function that is smooth between its edges, and zero outside them. */
export interface PiecewiseFunction {
  readonly edges: Float64Array;
  /** The value at x, which lies between edges[piece] and the next. */
  on(piece: number, x: number): number;
  /** The Gauss points that integrate it over a piece. */
  readonly points: number;
  /** The largest rate of an exponential in it, which a piece's width does not already account for. */
  readonly rate: number;
  /** Relative. */
  readonly error: number;
}

/** In a table, smaller values count as zero. */
export const NEGLIGIBLE = 1e-290;
/** A value this far above the negligible has all its digits, also at the other end of its piece. */
export const CLEAR = 1e5;
const CLEARLY_ABOVE_ZERO = NEGLIGIBLE * CLEAR;

/** The last index whose entry is at most x, or −1. */
export function lastAtMost(sorted: ArrayLike<number>, x: number): number {
  let [low, high] = [-1, sorted.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The value just right of x. */
export function valueAt(piecewise: PiecewiseFunction, x: number): number {
  const piece = lastAtMost(piecewise.edges, x);
  return piece < 0 || piece >= piecewise.edges.length - 1 ? 0 : piecewise.on(piece, x);
}

export const sumAt = (parts: readonly PiecewiseFunction[], x: number): number =>
  parts.reduce((total, piecewise) => total + valueAt(piecewise, x), 0);

export const endOf = ({ edges }: PiecewiseFunction): number => edges[edges.length - 1];

/** The largest φ for which 2, 3, 4 and 6 Gauss points integrate e^{iφx} over a unit cell to double precision. */
const PHASES = [5e-4, 0.02, 0.15, 1];

const pointsForPhase = (phase: number): number =>
  phase < PHASES[0]
    ? 2
    : phase < PHASES[1]
      ? 3
      : phase < PHASES[2]
        ? 4
        : phase < PHASES[3]
          ? 6
          : Math.ceil(6.5 + 0.5 * phase);
const WIDEST_PHASE = 24;
const MOST_CELLS = 3e6;

export const farApart = (): Error => inaccurate('the scales of this problem lie too far apart for the numeric route');

/** The Gauss rule for a stretch of one piece, against a function that varies no faster than `bandwidth`. */
export function ruleWithin(
  { edges, points, rate }: PiecewiseFunction,
  piece: number,
  width: number,
  bandwidth: number,
): Rule {
  const own = Math.min(points, pointsForPhase((points * width) / (edges[piece + 1] - edges[piece])));
  const needed = pointsForPhase((bandwidth + rate) * width);
  return gaussRule(Math.max(own, needed) + (Math.min(own, needed) >> 2));
}

/** Visits nodes x with weights w, so that Σ w g(x) = ∫ g f for any g that varies no faster than `bandwidth`. The third argument is w without f. */
export function cover(
  piecewise: PiecewiseFunction,
  from: number,
  to: number,
  bandwidth: number,
  visit: (x: number, weight: number, width: number) => void,
): void {
  tick();
  const { edges } = piecewise;
  const frequency = bandwidth + piecewise.rate;
  for (let piece = Math.max(0, lastAtMost(edges, from)); piece < edges.length - 1 && edges[piece] < to; piece++) {
    const left = Math.max(from, edges[piece]);
    const length = Math.min(to, edges[piece + 1]) - left;
    if (!(length > 0)) continue;
    const cells = Math.max(1, Math.ceil((frequency * length) / WIDEST_PHASE));
    if (!(cells < MOST_CELLS)) throw farApart();
    if (cells > 100) tick();
    const width = length / cells;
    const { nodes, weights } = ruleWithin(piecewise, piece, width, bandwidth);
    for (let cell = 0; cell < cells; cell++) {
      for (let k = 0; k < nodes.length; k++) {
        const x = left + (cell + nodes[k]) * width;
        visit(x, weights[k] * width * piecewise.on(piece, x), weights[k] * width);
      }
    }
  }
}

/** ∫ e^{−rate·x} f(x) dx over a range. */
export function dampedIntegral(parts: readonly PiecewiseFunction[], from: number, to: number, rate: number): number {
  let total = 0;
  for (const piecewise of parts)
    cover(piecewise, from, to, Math.abs(rate), (x, weight) => (total += damped(weight, rate * x)));
  return total;
}

/** A power of x must be this far from −1 to be integrated, since it is read to about twelve digits. */
export const LEAST_POWER = 1e-9;

/**
 * ∫ e^{−rate·(x − end)} f(x) dx beyond the last edge, if f goes on as the power of x that it has there, and the relative
 * error of that. It holds if rate × end is 0 or large. Undefined if it diverges.
 */
export function beyondEnd(
  piecewise: PiecewiseFunction,
  rate: number,
): { value: number; errorEstimate: number } | undefined {
  const { edges } = piecewise;
  const [last, end] = [edges.length - 2, endOf(piecewise)];
  const [power, earlier] = [last, Math.max(0, last - 1)].map(
    (piece) =>
      -Math.log(piecewise.on(piece, edges[piece + 1]) / piecewise.on(piece, edges[piece])) /
      Math.log(edges[piece + 1] / edges[piece]),
  );
  if (!Number.isFinite(power + earlier) || !(Math.abs(piecewise.on(last, edges[last])) > CLEARLY_ABOVE_ZERO))
    return { value: 0, errorEstimate: 0 };
  const fall = rate * end + power - 1;
  if (!(fall > LEAST_POWER)) return undefined;
  return {
    value: (piecewise.on(last, end) * end) / fall,
    errorEstimate: Math.min(1, (100 * Math.abs(power - earlier)) / fall),
  };
}

/** weight × e^{−exponent}, also where the exponential alone would overflow. */
export const damped = (weight: number, exponent: number): number =>
  exponent > -LARGEST_EXPONENT
    ? weight * Math.exp(-exponent)
    : Math.sign(weight) * Math.exp(Math.log(Math.abs(weight)) - exponent);

/** The function times factor × x^power e^{rate·x}. */
export function weighted(piecewise: PiecewiseFunction, factor: number, power = 0, rate = 0): PiecewiseFunction {
  const { edges, points, error } = piecewise;
  const on: PiecewiseFunction['on'] =
    power === 0 && rate === 0
      ? (piece, x) => factor * piecewise.on(piece, x)
      : (piece, x) => damped(factor * piecewise.on(piece, x) * x ** power, -rate * x);
  return { edges, on, points: points + Math.ceil(power / 2), rate: piecewise.rate + Math.abs(rate), error };
}

export function productOf(first: PiecewiseFunction, second: PiecewiseFunction): PiecewiseFunction {
  const [from, to] = [Math.max(first.edges[0], second.edges[0]), Math.min(endOf(first), endOf(second))];
  const all = new Float64Array(first.edges.length + second.edges.length);
  all.set(first.edges);
  all.set(second.edges, first.edges.length);
  const edges = all.sort().filter((x, k) => x >= from && x <= to && x !== all[k - 1]);
  const [a, b] = [first, second].map((factor) => Int32Array.from(edges, (x) => lastAtMost(factor.edges, x)));
  return {
    edges,
    on: (piece, x) => first.on(a[piece], x) * second.on(b[piece], x),
    points: Math.max(first.points, second.points) + 3,
    rate: first.rate + second.rate,
    error: first.error + second.error,
  };
}

/** x ↦ f(x + distance). */
export const shiftedLeft = (piecewise: PiecewiseFunction, distance: number): PiecewiseFunction => ({
  ...piecewise,
  edges: piecewise.edges.map((x) => x - distance),
  on: (piece, x) => piecewise.on(piece, x + distance),
});
