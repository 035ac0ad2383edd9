// Seal's formula as finite sums, for claims on a lattice.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { LIMITS } from '../../limits.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { CANCELLATION, SAME_NUMBER, SUM_ROUNDING, UNDERFLOW, VANISHED } from '../../numeric/precision.js';
import { tick } from '../../progress.js';

/** The most spans in the largest claim. */
const FINEST = 1e5;

/** Seal's sums take about this many steps at most; beyond it the lattice is fine enough for the transform. */
const MOST_STEPS = 6e8;

export interface Lattice {
  readonly span: number;
  /** Each claim size in spans, and its Poisson rate. */
  readonly sizes: Int32Array;
  readonly rates: Float64Array;
}

/** The claims as multiples of one span, if that is all that moves the surplus besides the premium. */
export function latticeOf(process: Process): Lattice | undefined {
  if (!process.isClassical || !process.hasOnlyAtoms || process.mostAtoms > LIMITS.distinctClaims) return undefined;
  const parts = process.jumps.parts();
  const places = parts.flatMap(({ atoms }) => [...(atoms?.at ?? [])]);
  const largest = Math.max(...places);
  let span = largest;
  for (let rest of places)
    while (rest > largest / FINEST / 100) [span, rest] = [rest, Math.abs(span - rest * Math.round(span / rest))];
  span = largest / Math.round(largest / span);
  if (largest / span > FINEST || places.some((x) => Math.abs(x - span * Math.round(x / span)) > SAME_NUMBER * largest))
    return undefined;
  const rates = parts.flatMap(({ atoms, weight }) => [...(atoms?.mass ?? [])].map((mass) => mass * weight));
  return { span, sizes: Int32Array.from(places, (x) => Math.round(x / span)), rates: Float64Array.from(rates) };
}

/** A number of spans so far beyond the mean claims and `least` that the claims are all but sure to stay below it. */
export function latticeReach({ sizes, rates }: Lattice, horizon: number, least: number): number {
  const mean = horizon * rates.reduce((total, rate, j) => total + rate * sizes[j], 0);
  const largest = Math.max(...sizes);
  return Math.ceil(Math.max(least, mean) + 12 * Math.sqrt(mean * largest) + 40 * largest);
}

/** P(S_t = k) for k up to `last`, by Panjer's recursion. It is rescaled on the way, since e^{−λt} may underflow. */
export function panjer({ sizes, rates }: Lattice, t: number, last: number): Float64Array {
  const p = new Float64Array(last + 1);
  let logScale = -t * rates.reduce((a, b) => a + b);
  p[0] = 1;
  for (let k = 1; k <= last; k++) {
    let total = 0;
    for (let j = 0; j < sizes.length; j++) if (sizes[j] <= k) total += sizes[j] * rates[j] * p[k - sizes[j]];
    p[k] = (t * total) / k;
    if (p[k] > 1 / VANISHED) {
      for (let j = 0; j <= k; j++) p[j] *= VANISHED;
      logScale -= Math.log(VANISHED);
    }
  }
  const half = Math.exp(logScale / 2);
  return p.map((value) => value * half * half);
}

/**
 * Seal's formula. Ruin by T means a surplus below zero at T, or a last rise through zero at some time (k − u)/c with
 * survival from zero after it, which the ballot theorem gives. All terms are positive. Undefined if they are too many.
 */
export function sealRuin(process: Process, lattice: Lattice, surplus: number, horizon: number): Approx | undefined {
  const { span, sizes, rates } = lattice;
  const snapped = (x: number): number => (Math.abs(x - Math.round(x)) < CANCELLATION * x ? Math.round(x) : x);
  const [u, c] = [snapped(surplus / span), numberOf(process.premium) / span];
  const top = Math.floor(snapped(u + c * horizon));
  const mean = horizon * rates.reduce((total, rate, j) => total + rate * sizes[j], 0);
  const last = latticeReach(lattice, horizon, top);
  if (((top - u + 1) * (top + 1) + last) * (sizes.length + 2) > MOST_STEPS) return undefined;
  let total = panjer(lattice, horizon, last)
    .subarray(top + 1)
    .reduce((a, b) => a + b, 0);
  for (let k = Math.floor(u) + 1; k <= top; k++) {
    tick();
    const time = (k - u) / c;
    const income = Math.max(0, c * (horizon - time));
    const survival =
      income === 0
        ? 1
        : panjer(lattice, horizon - time, Math.floor(income)).reduce((sum, p, j) => sum + p * (1 - j / income), 0);
    total += panjer(lattice, time, k)[k] * survival;
  }
  return Approx.of(total, 0, SUM_ROUNDING * (last + mean) * total + UNDERFLOW);
}
