// Functions as tables of Chebyshev series on pieces.
import { tick } from '../progress.js';
import { gaussRule } from './integration/gauss-legendre.js';
import {
  beyondEnd,
  endOf,
  lastAtMost,
  LEAST_POWER,
  NEGLIGIBLE,
  type PiecewiseFunction,
  valueAt,
} from './piecewise-function.js';
import { NO_TRACE, ROUNDING, SUM_ROUNDING } from './precision.js';

const DEGREE = 20;
const NODES = Float64Array.from({ length: DEGREE }, (_, j) => Math.cos((Math.PI * (j + 0.5)) / DEGREE));
const TO_COEFFICIENTS = Float64Array.from({ length: DEGREE * DEGREE }, (_, place) => {
  const [k, j] = [Math.floor(place / DEGREE), place % DEGREE];
  return ((k ? 2 : 1) / DEGREE) * Math.cos((Math.PI * ((k * (2 * j + 1)) % (4 * DEGREE))) / (2 * DEGREE));
});

/** The rounding of the coefficients: no fit is better. */
const FINEST_FIT = 2 * SUM_ROUNDING;
/** Bisection stops at a singularity once a piece has this relative width and adds this share of the tolerance. */
const SLIVER = { width: 1e-9, share: 1e-3 };
/**
 * A truncation error that bisection does not reduce counts as noise in f if it is within `factor` of the tolerance,
 * and below `most`.
 */
const NOISE = { factor: 3e3, most: 1e-7 };

/** Where most of the mass lies (the bulk), values below this share of the typical size are fitted to an absolute error. */
const TAIL_FLOOR = 1e-3;

/** The bulk of a table is sought no further than this piece, however far a power tail goes on. */
const BULK_PIECE = 44;

/** Not a typed array, which lives outside the heap and is slow to make by the hundred. */
type Series = number[];

const emptySeries = (): Series => new Array<number>(DEGREE).fill(-0);

interface Piece {
  readonly from: number;
  readonly to: number;
  readonly coefficients: Series;
  /** The largest value; and `miss`, the truncation error, estimated by the size of the last coefficients. */
  readonly size: number;
  readonly miss: number;
}

/**
 * The number of last coefficients that estimate the truncation error. Across kinks they decay slowly and erratically,
 * and two can vanish by chance.
 */
const TELLING = { smooth: 2, nonSmooth: 5 };

function fit(f: (x: number) => number, from: number, to: number, telling: number): Piece {
  tick();
  const values = emptySeries();
  const coefficients = emptySeries();
  let size = 0;
  for (let j = 0; j < DEGREE; j++)
    size = Math.max(size, Math.abs((values[j] = f(from + ((to - from) * (1 + NODES[j])) / 2))));
  for (let k = 0; k < DEGREE; k++) {
    let total = 0;
    for (let j = 0; j < DEGREE; j++) total += TO_COEFFICIENTS[k * DEGREE + j] * values[j];
    coefficients[k] = total;
  }
  let miss = 0;
  for (let k = DEGREE - telling; k < DEGREE; k++) miss += Math.abs(coefficients[k]);
  return { from, to, coefficients, size, miss };
}

/**
 * The error in a value from rounding its node: ε·x times the greatest slope, by |T_k′| ≤ k². Beside a jump or a pole
 * it exceeds the truncation error, and bisection cannot help.
 */
const blurOf = ({ from, to, coefficients }: Piece): number =>
  ((2 * ROUNDING * Math.abs(to)) / (to - from)) * coefficients.reduce((total, c, k) => total + k * k * Math.abs(c), 0);

const areaOf = (pieces: readonly Piece[]): number =>
  pieces.reduce((total, { from, to, size }) => total + (size < Infinity ? size * (to - from) : 0), 0);

/** The series of `atEnd` + ∫_x^end f, from that of f on a piece of this width. */
function tailOfSeries(series: Series, width: number, atEnd: number): Series {
  const tail = emptySeries();
  for (let k = DEGREE - 1; k > 0; k--) {
    const before = k - 1 < series.length ? series[k - 1] : 0;
    const after = k + 1 < series.length ? series[k + 1] : 0;
    tail[k] = (width * (after - (k === 1 ? 2 : 1) * before)) / (4 * k);
    tail[0] -= tail[k];
  }
  tail[0] += atEnd;
  return tail;
}

/**
 * Up to where the absolute error floor applies. That is the end of the support, where f may fall to zero. But a tail
 * that is below the floor long before its end, as under a high retention, needs a relative error from its `body` on.
 */
export const bulkOf = (f: (x: number) => number, body: number, end: number, floor: number): number =>
  end < Infinity && !(end > 2 * body && Math.abs(f(end / 2)) < floor) ? Infinity : body;

export interface FitOptions {
  /** Relative, on each piece. */
  readonly tolerance?: number;
  /** Left of `bulk`, errors are measured against this size even where the function is smaller. */
  readonly floor?: number;
  readonly bulk?: number;
  readonly mostPieces?: number;
  /** Whether the function has kinks besides the edges. */
  readonly nonSmooth?: boolean;
  /** Left of this the table serves only integrals, so a piece's miss counts by its width. */
  readonly head?: number;
  /** A power tail on a half-line is tabulated at least this far. */
  readonly reach?: number;
  /** Where a function on a half-line can no longer be computed. */
  readonly until?: number;
  /** The relative error of the function's own values. */
  readonly error?: () => number;
}

/** A function as Chebyshev series on pieces, which are halved until each is accurate relative to its own values. */
export class ChebyshevTable implements PiecewiseFunction {
  readonly points = DEGREE / 2 + 1;
  readonly rate = 0;

  private constructor(
    readonly edges: Float64Array,
    private readonly series: readonly Series[],
    readonly error: number,
  ) {}

  /** `edges` must hold every jump and kink that is known; others are closed in on by halving. */
  static of(f: (x: number) => number, edges: readonly number[], options: FitOptions = {}): ChebyshevTable {
    const { tolerance = FINEST_FIT, floor = 0, bulk = Infinity, mostPieces = 4000, head = 0 } = options;
    const relative = ({ from, size, miss }: Piece): number =>
      miss / Math.max(size, from < bulk ? floor : 0, NEGLIGIBLE / NO_TRACE);
    const telling = TELLING[options.nonSmooth ? 'nonSmooth' : 'smooth'];
    const open = edges.slice(1).map((to, k) => fit(f, edges[k], to, telling));
    const area = areaOf(open);
    const pieces: Piece[] = [];
    let [worst, lost] = [0, 0];
    const accept = (piece: Piece, isSliver = false): void => {
      pieces.push(piece);
      if (isSliver) lost += piece.miss * (piece.to - piece.from) * 8;
      else worst = Math.max(worst, 2 * relative(piece));
    };
    for (let next = 0; next < open.length; next++) {
      const piece = open[next];
      const { from, to } = piece;
      // The logarithm of a tiny value is large, and its rounding shows in the value.
      const noise = 2 * ROUNDING * Math.abs(Math.log(piece.size || 1));
      if (relative(piece) <= tolerance + noise || !(piece.size < Infinity)) accept(piece);
      else if (
        piece.miss <= blurOf(piece) ||
        (to < head && piece.miss * (to - from) < 0.1 * tolerance * area) ||
        (to < bulk && piece.size * (to - from) < SLIVER.share * tolerance * area && to - from < SLIVER.width * bulk)
      )
        accept(piece, true);
      else if (open.length >= 2 * mostPieces) accept(piece);
      else {
        const halves = [fit(f, from, (from + to) / 2, telling), fit(f, (from + to) / 2, to, telling)];
        // Bisection gains little against noise, but also against a kink; so only a small error is taken for noise.
        const isNoise =
          relative(piece) < Math.min(NOISE.factor * tolerance, Math.max(4 * tolerance, NOISE.most)) &&
          halves.every((half) => relative(half) > relative(piece) / 8);
        if (isNoise) accept(piece);
        else open.push(...halves);
      }
    }
    pieces.sort((a, b) => a.from - b.from);
    const allEdges = Float64Array.from([...pieces.map(({ from }) => from), edges[edges.length - 1]]);
    return new ChebyshevTable(
      allEdges,
      pieces.map(({ coefficients }) => coefficients),
      worst + (lost / areaOf(pieces) || 0) + (options.error?.() ?? 0),
    );
  }

  on(piece: number, x: number): number {
    const c = this.series[piece];
    const twice =
      (2 * (2 * x - this.edges[piece] - this.edges[piece + 1])) / (this.edges[piece + 1] - this.edges[piece]);
    let a = 0;
    let b = 0;
    for (let k = c.length - 1; k > 0; k--) {
      const next = twice * a - b + c[k];
      b = a;
      a = next;
    }
    return (twice / 2) * a - b + c[0];
  }

  at(x: number): number {
    return valueAt(this, x);
  }

  /** About how far the series is from the function at x. */
  missAt(x: number): number {
    const series = this.series[Math.max(0, Math.min(this.series.length - 1, lastAtMost(this.edges, x)))];
    return 2 * series.slice(DEGREE - 3).reduce((total, coefficient) => total + Math.abs(coefficient), 0);
  }

  /** The same from 0 on. Left of the first edge it is taken to be a power of x, and gets that power's mean value. */
  withHead(): ChebyshevTable {
    const start = this.edges[0];
    const exponent = Math.log2(this.on(lastAtMost(this.edges, 2 * start), 2 * start) / this.on(0, start)) || 0;
    const mean = this.on(0, start) / Math.max(Math.min(1 + exponent, 50), LEAST_POWER);
    return new ChebyshevTable(Float64Array.from([0, ...this.edges]), [[mean], ...this.series], this.error);
  }

  /** ∫_x^to e^{−a(v−x)} f(v) dv within one piece. */
  private dampedWithin(piece: number, x: number, to: number, a: number): number {
    const length = a > 0 ? Math.min(to - x, 40 / a) : to - x;
    const cells = Math.min(2000, Math.ceil(Math.abs(a * length) / 10) || 1);
    const { nodes, weights } = gaussRule(15);
    let total = 0;
    for (let cell = 0; cell < cells; cell++) {
      for (let k = 0; k < nodes.length; k++) {
        const offset = ((cell + nodes[k]) * length) / cells;
        total += weights[k] * this.on(piece, x + offset) * Math.exp(-a * offset);
      }
    }
    return (total * length) / cells;
  }

  /**
   * T_a f(x) = ∫_x^∞ e^{−a(v−x)} f(v) dv, or undefined if it diverges. If the function is `endless`, it goes on
   * beyond its last edge as the power of x that it has there.
   */
  tail(a: number, endless: boolean): ChebyshevTable | undefined {
    const { edges } = this;
    const [last, end] = [edges.length - 2, endOf(this)];
    const values = new Float64Array(edges.length);
    const beyond = endless ? beyondEnd(this, a) : { value: 0, errorEstimate: 0 };
    if (!beyond) return undefined;
    values[last + 1] = beyond.value;
    const valueOn = (piece: number, x: number): number =>
      this.dampedWithin(piece, x, edges[piece + 1], a) +
      (values[piece + 1] && values[piece + 1] * Math.exp(-a * (edges[piece + 1] - x)));
    // Undamped, the tail of a series is a series, and needs no new fit.
    const undamped: Series[] = [];
    for (let piece = last; piece >= 0; piece--) {
      if (a === 0) {
        const series = tailOfSeries(this.series[piece], edges[piece + 1] - edges[piece], values[piece + 1]);
        values[piece] = series.reduceRight((total, c, k) => total + (k % 2 ? -c : c), 0);
        undamped.push(series);
      } else values[piece] = valueOn(piece, edges[piece]);
    }
    const middle = Math.min(Math.floor(last / 3), BULK_PIECE);
    const fromBeyond = Math.exp(Math.log(Math.abs(values[last + 1] / values[middle])) - a * (end - edges[middle])) || 0;
    const error = this.error + beyond.errorEstimate * Math.min(1, fromBeyond);
    if (a === 0)
      return new ChebyshevTable(edges.subarray(1), undamped.reverse().slice(1), error + FINEST_FIT).withHead();
    const floor = Math.abs(values[middle]) * TAIL_FLOOR;
    const damped = (x: number): number => valueOn(Math.min(last, lastAtMost(edges, x)), x);
    const tail = ChebyshevTable.of(damped, [...edges.subarray(1)], {
      tolerance: Math.max(FINEST_FIT, this.error / 10),
      floor,
      bulk: bulkOf(damped, edges[middle], endless ? Infinity : end, floor),
      error: () => error,
    });
    return tail.withHead();
  }
}
