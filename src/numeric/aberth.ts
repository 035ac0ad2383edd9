// All complex roots of a polynomial at once, each in a proven disc.
import { type Approx, Ball, correctBits, type Arithmetic, type DiscOperations } from './disc.js';

/** Two roots this close, relatively, have a difference that doubles do not hold well; it is taken at the working precision. */
const NEIGHBOURS = 1e-10;

/**
 * A polynomial P of known degree, given through a function f with the same zeros, so that it need not be
 * multiplied out: P'/P = f'/f + cofactor.
 */
export type Equation<T> = (z: T) => { value: T; slope: T; cofactor: T };

/** P/P', which vanishes at a root. */
export function newtonStep<T extends DiscOperations<T>>(equation: Equation<T>, z: T): T {
  const { value, slope, cofactor } = equation(z);
  return value.div(slope.add(value.mul(cofactor)));
}

/**
 * Aberth's simultaneous iteration from `starts`, one for each root. A root rests once its step is lost in rounding.
 * The repulsion between roots only steers the iteration, so it is summed in doubles. `confine` may replace a
 * step that would leave the region where the equation holds.
 */
export function iterateRoots<T extends DiscOperations<T>>(
  arithmetic: Arithmetic<T>,
  equation: Equation<T>,
  starts: readonly T[],
  rounds: number,
  confine: (next: T, last: T) => T = (next) => next,
): T[] {
  const roots = [...starts];
  const re = Float64Array.from(roots, (z) => z.toDoubles().re);
  const im = Float64Array.from(roots, (z) => z.toDoubles().im);
  const repulsion = (k: number): T => {
    let [x, y] = [0, 0];
    let fromNeighbours = arithmetic.zero;
    const near = NEIGHBOURS ** 2 * (re[k] * re[k] + im[k] * im[k]);
    for (let j = 0; j < roots.length; j++) {
      if (j === k) continue;
      const dx = re[k] - re[j];
      const dy = im[k] - im[j];
      const norm = dx * dx + dy * dy;
      if (norm > near && norm < Infinity) {
        x += dx / norm;
        y -= dy / norm;
      } else fromNeighbours = fromNeighbours.add(arithmetic.one.div(roots[k].sub(roots[j])).centre());
    }
    return arithmetic.fromBall(Ball.of(x, y)).add(fromNeighbours);
  };
  let moving = roots.map((_, k) => k);
  for (let round = 0; round < rounds && moving.length > 0; round++) {
    moving = moving.filter((k) => {
      const newton = newtonStep(equation, roots[k]);
      if (newton.isZero()) return false;
      const centre = newton.centre();
      const step = centre.div(arithmetic.one.sub(centre.mul(repulsion(k))).centre());
      roots[k] = confine(roots[k].sub(step).centre(), roots[k]);
      ({ re: re[k], im: im[k] } = roots[k].toDoubles());
      return correctBits(newton) > 0 && step.logSize() > roots[k].logSize() - arithmetic.bits + 3;
    });
  }
  return roots;
}

/**
 * The same iteration in plain doubles, many times as fast as in discs, which then have little left to do.
 * `newton` writes the two parts of P/P' at x + iy into `step`.
 */
export function polishedRoots(
  newton: (x: number, y: number, step: Float64Array) => void,
  starts: readonly Approx[],
): Approx[] {
  const [re, im] = [starts.map((z) => z.re), starts.map((z) => z.im)];
  const step = new Float64Array(2);
  const move = (k: number): boolean => {
    newton(re[k], im[k], step);
    let x = 0;
    let y = 0;
    for (let j = 0; j < re.length; j++) {
      const dx = re[k] - re[j];
      const dy = im[k] - im[j];
      const inverse = j === k ? 0 : 1 / (dx * dx + dy * dy);
      x += dx * inverse;
      y -= dy * inverse;
    }
    const p = 1 - (step[0] * x - step[1] * y);
    const q = -(step[0] * y + step[1] * x);
    const dx = (step[0] * p + step[1] * q) / (p * p + q * q);
    const dy = (step[1] * p - step[0] * q) / (p * p + q * q);
    if (!Number.isFinite(dx + dy)) return false;
    re[k] -= dx;
    im[k] -= dy;
    return Math.abs(dx) + Math.abs(dy) > NEIGHBOURS * (Math.abs(re[k]) + Math.abs(im[k]));
  };
  let moving = starts.map((_, k) => k);
  for (let round = 0; round < POLISHING_ROUNDS && moving.length > 0; round++) moving = moving.filter(move);
  // An iteration that has not converged may have diverged, so the original guesses are safer.
  return moving.length > 0 ? [...starts] : starts.map((_, k) => Ball.of(re[k], im[k]));
}

const POLISHING_ROUNDS = 40;

/** P/P' for `polishedRoots`, by Horner's rule on real coefficients, the lowest first. */
export const newtonOnPolynomial =
  (coefficients: readonly number[]): Parameters<typeof polishedRoots>[0] =>
  (x, y, step) => {
    let [re, im, p, q] = [0, 0, 0, 0];
    for (let k = coefficients.length - 1; k >= 0; k--) {
      const slope = p * x - q * y + re;
      q = p * y + q * x + im;
      p = slope;
      const value = re * x - im * y + coefficients[k];
      im = re * y + im * x;
      re = value;
    }
    step[0] = (re * p + im * q) / (p * p + q * q);
    step[1] = (im * p - re * q) / (p * p + q * q);
  };

/** log₂ of the distance from the root k to the nearest other. `re` and `im` hold them all in doubles. */
function logOfGap<T extends DiscOperations<T>>(roots: readonly T[], re: number[], im: number[], k: number): number {
  let nearest = Infinity;
  let logGap = Infinity;
  const near = NEIGHBOURS ** 2 * (re[k] ** 2 + im[k] ** 2);
  for (let j = 0; j < re.length; j++) {
    const dx = re[k] - re[j];
    const dy = im[k] - im[j];
    const norm = dx * dx + dy * dy;
    if (norm > near && norm < Infinity) nearest = Math.min(nearest, norm);
    else if (j !== k) logGap = Math.min(logGap, roots[k].sub(roots[j]).logSize());
  }
  return Math.min(logGap, Math.log2(nearest) / 2);
}

/**
 * Discs that hold one root each, or undefined if the approximations do not separate the roots.
 * A disc of radius n|P/P'| about any point holds a root. Once these discs lie far apart, the other roots change
 * P'/P by so little that a Newton step, widened by its own second-order term, encloses the root.
 * With real coefficients, a root whose disc meets the real axis is its own conjugate.
 */
export function encloseRoots<T extends DiscOperations<T>>(
  arithmetic: Arithmetic<T>,
  equation: Equation<T>,
  roots: readonly T[],
  realCoefficients: boolean,
): T[] | undefined {
  const steps = roots.map((z) => newtonStep(equation, z));
  const sizes = steps.map((step) => Math.max(step.logSize(), step.logRadius()) + 1);
  const nearby = roots.map((z) => z.toDoubles());
  const [re, im] = [nearby.map((z) => z.re), nearby.map((z) => z.im)];
  const logCount = Math.log2(roots.length);
  const discs: T[] = [];
  for (let k = 0; k < roots.length; k++) {
    const logGap = logOfGap(roots, re, im, k);
    if (!(sizes[k] + logCount + 4 < logGap)) return undefined;
    const secondOrder = Math.ceil(2 * sizes[k] + logCount + 2 - logGap);
    let disc = roots[k].sub(steps[k]);
    if (secondOrder > -Infinity) disc = disc.widen(arithmetic.fromBall(Ball.of(1, 0, 0, secondOrder)));
    discs.push(realCoefficients && correctBits(disc.imaginary()) <= 0 ? disc.real() : disc);
  }
  return discs;
}

/** `count` points on a circle, turned so that none is real and no two are conjugate. */
export const circle = (centre: Approx, radius: Approx, count: number, turn = 0): Approx[] =>
  Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k + 0.7) / count + turn;
    return centre.add(radius.mul(Ball.of(Math.cos(angle), Math.sin(angle)))).centre();
  });

/** Starting points on the circles of the Newton polygon, from log₂ of the coefficients' sizes (Bini's rule). */
export function polygonStarts(logSizes: readonly number[]): Approx[] {
  const starts: Approx[] = [];
  let from = logSizes.findIndex((size) => size > -Infinity);
  for (let k = 0; k < from; k++) starts.push(Ball.zero);
  while (from < logSizes.length - 1) {
    const slope = (k: number): number => (logSizes[k] - logSizes[from]) / (k - from);
    let to = from + 1;
    for (let k = to; k < logSizes.length; k++) if (slope(k) >= slope(to)) to = k;
    starts.push(...circle(Ball.zero, Ball.of(-slope(to) * Math.LN2).exp(), to - from, from));
    from = to;
  }
  return starts;
}
