// The peak of a smooth function of a few variables, by Newton's method with differences.
import { tick } from '../../progress.js';
import { SUM_ROUNDING } from '../precision.js';

/** It leaves errors of about 1e-8 in the slope, from truncation, and in the curvature, from rounding. */
const STEP = 1e-4;
/** The search has settled when a full step is shorter than this. */
const SETTLED = 1e-7;

/** The same, where no step gains any more. */
const NEARLY_SETTLED = 1e-2;

/** x with A x = b, by Cholesky's factors; undefined unless A is positive definite. */
export function solvePositive(A: readonly (readonly number[])[], b: readonly number[]): number[] | undefined {
  const L = A.map(() => new Array<number>(A.length).fill(0));
  for (let i = 0; i < A.length; i++) {
    for (let j = 0; j <= i; j++) {
      const rest = L[j].slice(0, j).reduce((all, value, k) => all - value * L[i][k], A[i][j]);
      if (i === j && !(rest > 0)) return undefined;
      L[i][j] = i === j ? Math.sqrt(rest) : rest / L[j][j];
    }
  }
  const x = [...b];
  x.forEach((_, i) => (x[i] = x.slice(0, i).reduce((all, value, k) => all - L[i][k] * value, x[i]) / L[i][i]));
  for (let i = x.length - 1; i >= 0; i--)
    x[i] = x.reduce((all, value, k) => (k > i ? all - L[k][i] * value : all), x[i]) / L[i][i];
  return x;
}

export interface Peak {
  readonly at: readonly number[];
  /** Minus the matrix of second derivatives. */
  readonly curvature: number[][];
  /** False if the function still rose when the search ended. */
  readonly isSettled: boolean;
}

/** One more step, with a slope of the fourth order over a longer step, which brings the peak from eight digits to twelve. */
function polished(f: (x: readonly number[]) => number, at: readonly number[], curvature: number[][]): number[] {
  const change = (k: number, step: number): number =>
    (f(at.with(k, at[k] + step)) - f(at.with(k, at[k] - step))) / (2 * step);
  const moves = solvePositive(
    curvature,
    at.map((_, k) => (4 * change(k, 4 * STEP) - change(k, 8 * STEP)) / 3),
  );
  return at.map((x, k) => x + (moves && Math.abs(moves[k]) < STEP ? moves[k] : 0));
}

/** No step is longer than 1 in any variable, and one that does not gain is damped. The search ends where `isInside` fails. */
export function highestPoint(
  f: (x: readonly number[]) => number,
  start: readonly number[],
  rounds: number,
  isInside: (x: readonly number[]) => boolean,
): Peak {
  let [at, value, damping] = [start, f(start), 0];
  let curvature: number[][] = [];
  for (let round = 0; round < rounds && isInside(at); round++) {
    tick();
    const beside = (sign: number, ...axes: number[]): number =>
      f(at.map((x, k) => (axes.includes(k) ? x + sign * STEP : x))) - value;
    const [up, down] = [1, -1].map((sign) => at.map((_, k) => beside(sign, k)));
    const slope = up.map((rise, k) => (rise - down[k]) / (2 * STEP));
    const lower = at.map((_, i) =>
      at.slice(0, i).map((_, j) => (beside(1, i, j) + beside(-1, i, j) - up[i] - down[i] - up[j] - down[j]) / 2),
    );
    curvature = at.map((_, i) =>
      at.map((_, j) => -(i === j ? up[i] + down[i] : (lower[i][j] ?? lower[j][i])) / STEP ** 2),
    );
    const full = solvePositive(curvature, slope);
    const gain = full?.reduce((all, move, k) => all + move * slope[k], 0) ?? Infinity;
    if (
      full &&
      (Math.max(...full.map(Math.abs)) < SETTLED ||
        (gain < SUM_ROUNDING * Math.abs(value) * 10 && Math.max(...full.map(Math.abs)) < STEP))
    )
      return {
        at: polished(
          f,
          at.map((x, k) => x + full[k]),
          curvature,
        ),
        curvature,
        isSettled: true,
      };
    const before = value;
    for (let tries = 0; tries < 30 && value === before; tries++, damping = Math.max(4 * damping, SETTLED)) {
      const step = solvePositive(
        curvature.map((row, i) => row.with(i, row[i] + damping)),
        slope,
      );
      const next = step?.map((move, k) => at[k] + move / Math.max(1, ...step.map(Math.abs)));
      const there = next ? f(next) : NaN;
      if (next && there > value) [at, value, damping] = [next, there, damping / 64];
    }
    // On a flat ridge, rounding hides the last gain. At a boundary the full step would stay about 1, however little it gains.
    if (value === before)
      return { at, curvature, isSettled: full !== undefined && Math.max(...full.map(Math.abs)) < NEARLY_SETTLED };
  }
  return { at, curvature, isSettled: false };
}
