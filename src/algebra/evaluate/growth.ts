// How fast a function grows or falls far out, and the one test of whether a product of such functions has an integral.
import { cached } from '../../lazy.js';
import type { Approx } from '../../numeric/disc.js';
import { HALF, isCall, rewrite, type Expr } from '../expr/expr.js';
import { Precisions } from './evaluator.js';

/** f(x) is about x^power × exp(rate × x^shape). The shape 0 stands for (log x)², as in a lognormal density. */
export interface Growth {
  readonly power: number;
  readonly rate: number;
  readonly shape: number;
}

export const growth = (power: number, rate = 0, shape = 1): Growth => ({ power, rate, shape });

/** A function that is zero from some point on. */
export const VANISHING = growth(0, -Infinity, Infinity);

/** Rates and powers are read to about ten digits, so a closer pair is a tie. */
const TIE = 1e-9;
/** Shapes are read to six decimals. */
const SHAPE_STEP = 1e-6;

/** Whether ∫^∞ of the product is finite. The greatest shape whose rates do not cancel decides, and otherwise the power. */
export function converges(...factors: readonly Growth[]): boolean {
  for (const { shape } of factors.filter(({ rate }) => rate !== 0).sort((a, b) => b.shape - a.shape)) {
    if (shape === Infinity) return true;
    const rates = factors.filter((factor) => Math.abs(factor.shape - shape) < SHAPE_STEP).map(({ rate }) => rate);
    const total = rates.reduce((a, b) => a + b);
    if (Math.abs(total) >= TIE * Math.max(...rates.map(Math.abs))) return total < 0;
  }
  return factors.reduce((total, { power }) => total + power, 0) < -1 - TIE;
}

/** The growth of f(factor × x^exponent). */
export const ofPower = ({ power, rate, shape }: Growth, factor: number, exponent: number): Growth =>
  shape === Infinity
    ? VANISHING
    : growth(power * exponent, rate * (shape ? factor ** shape : exponent ** 2), shape * exponent);

/** A function is read at most this many doublings beyond its scale, where a factor log x adds only 0.002 to its power. */
const FURTHEST = 800;
/** Up to this size a logarithm keeps enough digits to show a power beside an exponential. */
const LARGEST_LOG = 1e12;
/** So many doublings before the last, the logarithm is near 1e6: its rounding and its terms in 1/x are both small. */
const BACK_FOR_POWER = 20;
/** Two slopes of log f against log x that agree to this share show a power. */
const SAME_SLOPE = 0.01;
/** A function that overflows a double this early is read to a few per cent only, and a shape so near 1 is taken for 1. */
const EARLY = { log: 1e3, shape: 0.05 };

/**
 * The growth of a function, from log |f| at scale × 2^k. That is NaN where it cannot be had, and is read as far out as it can.
 * A function that changes its manner only beyond that is misjudged.
 */
export function readGrowth(logAt: (k: number) => number, scale: number): Growth {
  const known = new Map<number, number>();
  const log = (k: number): number => cached(known, k, () => logAt(k));
  const isReadable = (k: number): boolean => log(k) === -Infinity || Math.abs(log(k)) < LARGEST_LOG;
  let last = isReadable(FURTHEST) ? FURTHEST : -4;
  for (let step = 512; step >= 1 && last < FURTHEST; step /= 2)
    if (last + step < FURTHEST && isReadable(last + step)) last += step;
  if (log(last) === -Infinity) return VANISHING;
  const stride = Math.max(1, Math.floor(last / 4));
  const [late, early] = [last, last - stride].map((k) => (log(k) - log(k - stride)) / (stride * Math.LN2));
  if (!(Math.abs(late - early) > SAME_SLOPE * (1 + Math.abs(late)))) return growth(Number(late.toFixed(10)) || 0);
  const x = scale * 2 ** last;
  const read = Math.log2(log(last) / log(last - 1));
  if (last === FURTHEST && read < 4 / FURTHEST) return growth(0, log(last) / (last * Math.LN2) ** 2, 0);
  const isEarly = Math.abs(log(last)) < EARLY.log;
  const shape = isEarly && Math.abs(read - 1) < EARLY.shape ? 1 : Number(read.toFixed(6));
  if (!(shape > 0)) return growth(late || 0);
  const rate = Number(((log(last) - log(last - 1)) / (x ** shape * (1 - 2 ** -shape))).toPrecision(10));
  // 2 log f(x) − log f(2x) is free of the exponential, and gains power × log 2 with each doubling.
  const k = last - (isEarly ? 2 : BACK_FOR_POWER);
  const power = shape === 1 ? (3 * log(k + 1) - log(k + 2) - 2 * log(k)) / Math.LN2 : 0;
  return growth(Number(power.toFixed(4)) || 0, rate, shape);
}

/** The correct bits that a logarithm needs. */
const READ_BITS = 40;

/** log |f| of a formula at any size of its arguments; NaN where it cannot be had. A wave counts as a constant. */
export function logSizeOf(formula: Expr, variables: readonly string[]): (point: readonly Approx[]) => number {
  const withoutWaves = (root: Expr): Expr =>
    rewrite(root, (part) => (isCall(part, 'sin') || isCall(part, 'cos') ? HALF : undefined));
  const [precisions, envelope] = [new Precisions(), withoutWaves(formula)];
  return (point) => {
    const value = precisions.approx(
      (evaluator) =>
        evaluator.once(envelope.kind, () => evaluator.compile(envelope, variables))(
          point.map(evaluator.arithmetic.fromApprox),
        ),
      READ_BITS,
    );
    return value.isZero() ? -Infinity : value.holdsZero() ? NaN : value.logSize() * Math.LN2;
  };
}
