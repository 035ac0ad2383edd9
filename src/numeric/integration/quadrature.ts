// Adaptive double-exponential quadrature.
import { cached } from '../../lazy.js';
import { tick } from '../../progress.js';
import { NO_TRACE, ROUNDING, SAME_NUMBER, SUM_ROUNDING } from '../precision.js';

/** An interval this narrow beside its place holds too few doubles for the rule. It gets the midpoint rule, and this error. */
const SLIVER = { width: 1e-11, error: 1e-3 };
/** Once a level changes the sum by less than this share, each further one about doubles the correct digits. */
const SETTLING = 1e-3;
/** Last terms above this share of the sum say nothing of what lies beyond them. */
const OPEN_END = 1e-4;
/**
 * Nodes cannot come closer to an end than the rounding of x, which leaves an error of up to this share of x·|f|.
 * Bisection only adds more ends.
 */
const LOST_AT_ENDS = 100 * ROUNDING;

const lostAtEnds = (from: number, to: number, size: number): number =>
  (LOST_AT_ENDS * Math.abs(from) * size) / (to - from);

export interface Integral {
  readonly value: number;
  /** Infinite if the integrand has not died out where the nodes end. */
  readonly error: number;
  /** The integral of |f|. */
  readonly size: number;
}

const HALF_PI = Math.PI / 2;
const DEEPEST_LEVEL = 6;
const nodeTables = new Map<number, Float64Array>();

/**
 * For t = k/2^level, with odd k above level 0: the distance of the tanh-sinh node from the end of a unit interval and
 * its weight, then the exp-sinh node for t > 0 and its weight over the node.
 */
function nodeTable(level: number): Float64Array {
  return cached(nodeTables, level, () => {
    const rows: number[] = [];
    const step = 2 ** -level;
    for (let t = step; t <= 6.75; t += level === 0 ? 1 : 2 * step) {
      const [inner, slope] = [HALF_PI * Math.sinh(t), HALF_PI * Math.cosh(t)];
      const distance = 1 / (1 + Math.exp(2 * inner));
      rows.push(distance, 2 * slope * distance * (1 - distance), Math.exp(inner), slope);
    }
    return Float64Array.from(rows);
  });
}

/**
 * The double-exponential rule, which is indifferent to singularities at the ends. It converges slowly across a kink
 * or a jump inside, and can miss a peak that is narrow beside the interval.
 */
function doubleExponential(
  f: (x: number) => number,
  from: number,
  to: number,
  scale: number,
  tolerance: number,
  floor: number,
): Integral {
  const endless = to === Infinity;
  const width = to - from;
  if (width < SLIVER.width * Math.abs(from)) {
    const sliver = width * f(from + width / 2);
    return { value: sliver, error: SLIVER.error * Math.abs(sliver), size: Math.abs(sliver) };
  }
  const middle = endless ? f(from + scale) * scale * HALF_PI : (f(from + width / 2) * width * HALF_PI) / 2;
  let [total, size] = [middle, Math.abs(middle)];
  let [value, change, error] = [0, Infinity, Infinity];
  /** How far out in t each side still matters. */
  const reach = [Infinity, Infinity];
  const cutOff = [0, 0];
  for (let level = 0; level <= DEEPEST_LEVEL; level++) {
    const table = nodeTable(level);
    tick(table.length / 4);
    const step = 2 ** -level;
    for (let side = 0; side < 2; side++) {
      let [last, mattered] = [0, 0];
      for (let k = 0, t = step; k < table.length && t < reach[side]; k += 4, t += level === 0 ? 1 : 2 * step) {
        const offset = endless ? scale * (side ? table[k + 2] : 1 / table[k + 2]) : width * table[k];
        const x = side && !endless ? to - offset : from + offset;
        const term = x === from || x === to ? NaN : f(x) * (endless ? offset * table[k + 3] : width * table[k + 1]);
        if (!Number.isFinite(term)) {
          if (t < 2.5 && x !== from && x !== to) return { value: term, error: Infinity, size: Infinity };
          break;
        }
        total += term;
        size += last = Math.abs(term);
        if (last > NO_TRACE * size * step) mattered = t;
      }
      if (level === 1 && size > 0) reach[side] = Math.max(mattered, 1) + 1;
      cutOff[side] = last;
    }
    const [previous, previousChange] = [value, change];
    value = total * step;
    change = Math.abs(value - previous);
    if (level < 3) continue;
    const settling = previousChange < SETTLING * size * step ? Math.min(1, (30 * change) / previousChange || 0) : 1;
    error = Math.max(change * settling, settling < 1 ? 0 : previousChange / 8) + cutOff[0] + cutOff[1];
    if (error <= Math.max(tolerance * size * step, floor, lostAtEnds(from, to, size * step)))
      return { value, error: error + (SUM_ROUNDING / 2) * size * step, size: size * step };
  }
  // At an end other than 0 the nodes stop at the rounding of x, so a large last term is no sign of divergence.
  const isOpen = (from === 0 ? cutOff[0] : 0) + (endless ? cutOff[1] : 0) > OPEN_END * size * 2 ** -DEEPEST_LEVEL;
  return { value, error: isOpen ? Infinity : error, size: size * 2 ** -DEEPEST_LEVEL };
}

export interface QuadratureOptions {
  /** Relative to the integral of |f|. */
  readonly tolerance?: number;
  /** The length over which f varies, for an infinite range. */
  readonly scale?: number;
  /** Places where f jumps, has a kink or peaks. Those outside the range are ignored. */
  readonly breaks?: readonly number[];
  /** The most halvings of pieces that do not converge. */
  readonly splits?: number;
  /** The size of what the integral is added to. The tolerance is then relative to both. */
  readonly beside?: number;
}

/** ∫ f over a finite or half-infinite range. */
export function integrate(
  f: (x: number) => number,
  from: number,
  to: number,
  options: QuadratureOptions = {},
): Integral {
  const { tolerance = SAME_NUMBER, scale = 1, breaks = [], splits = 60, beside = 0 } = options;
  if (to === Infinity && !(scale > 0)) return { value: NaN, error: Infinity, size: Infinity };
  const edges = [from, ...[...new Set(breaks)].filter((x) => x > from && x < to).sort((a, b) => a - b), to];
  const pieces: (Integral & { from: number; to: number })[] = [];
  const sumOf = (key: keyof Integral): number => pieces.reduce((total, piece) => total + piece[key], 0);
  let size = beside;
  const measure = (a: number, b: number): void => {
    tick();
    const piece = doubleExponential(f, a, b, Math.max(scale, Math.abs(a) / 8), tolerance, (tolerance * size) / 4);
    if (piece.size < Infinity) size = Math.max(size, piece.size);
    pieces.push({ ...piece, from: a, to: b });
  };
  const ranges = edges.slice(1).flatMap((b, k) => (b > edges[k] ? [{ a: edges[k], b, guess: 0 }] : []));
  // The largest pieces come first, so that the flank of a peak is not resolved to its own last digit.
  if (ranges.length > 2)
    for (const range of ranges) {
      const width = range.b < Infinity ? range.b - range.a : scale;
      range.guess = Math.abs(f(range.a + width / 2)) * width || 0;
    }
  for (const { a, b } of ranges.sort((x, y) => y.guess - x.guess || 0)) measure(a, b);
  for (let split = 0; split < splits && sumOf('error') < Infinity; split++) {
    const open = pieces.filter((piece) => piece.error > lostAtEnds(piece.from, piece.to, piece.size));
    const curable = open.reduce((total, { error }) => total + error, 0);
    if (!(curable > (4 * tolerance + SUM_ROUNDING) * (beside + sumOf('size')))) break;
    const worst = open.reduce((a, b) => (b.error > a.error ? b : a));
    const middle =
      worst.to < Infinity ? (worst.from + worst.to) / 2 : worst.from + 4 * Math.max(scale, Math.abs(worst.from));
    pieces.splice(pieces.indexOf(worst), 1);
    measure(worst.from, middle);
    measure(middle, worst.to);
  }
  return {
    value: sumOf('value'),
    error: Number.isFinite(sumOf('value')) ? sumOf('error') : Infinity,
    size: sumOf('size'),
  };
}
