// Discrete measures, and their exact Dickson–Hipp tails.
import type { PiecewiseFunction } from './piecewise-function.js';
import { ROUNDING, SAME_NUMBER } from './precision.js';

/**
 * The most Taylor steps in one call of the propagation below. Each lets the rates differ by e^{200}, so after this
 * many only the slowest is left.
 */
const MOST_STEPS = 1e4;

/** Point masses at distinct positive places, in rising order. */
export interface PointMasses {
  readonly at: Float64Array;
  readonly mass: Float64Array;
}

/** Sorts places, and joins equal ones. Without `masses`, all are equally likely. Zeros are no jumps, and drop out. */
export function gatherAtoms(places: Float64Array, masses?: Float64Array): PointMasses {
  const order = masses && Uint32Array.from(places, (_, k) => k).sort((a, b) => places[a] - places[b]);
  const sorted = order ? Float64Array.from(order, (k) => places[k]) : places.slice().sort();
  const mass = new Float64Array(sorted.length);
  let count = 0;
  for (let k = 0; k < sorted.length; k++) {
    const [x, weight] = [sorted[k], order && masses ? masses[order[k]] : 1];
    if (x === 0 || weight === 0) continue;
    if (count === 0 || x > sorted[count - 1] * (1 + 4 * ROUNDING)) sorted[count++] = x;
    mass[count - 1] += weight;
  }
  return {
    at: sorted.slice(0, count),
    mass: mass.slice(0, count).map((weight) => (masses ? weight : weight / places.length)),
  };
}

/** Σ mass × f(at), with Kahan's correction. */
export function sumOver({ at, mass }: PointMasses, f: (x: number) => number): number {
  let [total, lost] = [0, 0];
  for (let k = 0; k < at.length; k++) {
    const term = mass[k] * f(at[k]) - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return total;
}

/**
 * Moves the tails v_k = T_{a_k} ⋯ T_{a_1} ν a distance d to the left, across no atom: v_k' = −a_k v_k + v_{k−1}.
 * `from` and `to` are offsets into the arrays.
 */
function move(
  rates: readonly number[],
  d: number,
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
): void {
  const n = rates.length;
  if (n <= 2) {
    const first = rates[0] === 0 ? 1 : Math.exp(-rates[0] * d);
    if (n === 2) {
      const second = rates[1] === 0 ? 1 : Math.exp(-rates[1] * d);
      const gap = Math.abs(rates[0] - rates[1]);
      const across = Math.max(first, second) * (gap === 0 ? d : -Math.expm1(-gap * d) / gap);
      target[to + 1] = second * source[from + 1] + across * source[from];
    }
    target[to] = first * source[from];
    return;
  }
  // With the largest rate taken out, the Taylor series has only positive terms.
  const largest = Math.max(...rates);
  const steps = Math.min(MOST_STEPS, Math.ceil(((largest - Math.min(...rates)) * d) / 200) || 1);
  const total = source.slice(from, from + n);
  for (let step = 0; step < steps; step++) {
    const term = total.slice();
    for (let order = 1, matters = true; matters; order++) {
      matters = false;
      for (let k = n - 1; k >= 0; k--) {
        term[k] = (((largest - rates[k]) * term[k] + (k ? term[k - 1] : 0)) * d) / steps / order;
        total[k] += term[k];
        matters ||= Math.abs(term[k]) > (ROUNDING / 10) * Math.abs(total[k]);
      }
    }
    for (let k = 0; k < n; k++) total[k] *= Math.exp((-largest * d) / steps);
  }
  target.set(total, to);
}

/** T_{a_n} ⋯ T_{a_1} of the point masses, exactly, by one sweep from the largest down. */
export function atomTail({ at, mass }: PointMasses, rates: readonly number[]): PiecewiseFunction {
  const n = rates.length;
  const states = new Float64Array(at.length * n);
  for (let j = at.length - 1; j >= 0; j--) {
    if (j < at.length - 1) move(rates, at[j + 1] - at[j], states, (j + 1) * n, states, j * n);
    states[j * n] += mass[j];
  }
  const edges = new Float64Array(at.length + 1);
  edges.set(at, 1);
  const moved = new Float64Array(n);
  return {
    edges,
    on(piece, x) {
      move(rates, at[piece] - x, states, piece * n, moved, 0);
      return moved[n - 1];
    },
    points: Math.ceil((n + 1) / 2),
    rate: Math.max(...rates.map(Math.abs)),
    error: ROUNDING * (8 + 2 * Math.sqrt(at.length) + at.length / 10),
  };
}

/** The most spans in the largest place that Euclid's algorithm finds in doubles. */
const MOST_SPANS = 1e6;

/** The longest length of which all these rising places are multiples, if there is one. */
export function commonSpan(places: Float64Array): number | undefined {
  const largest = places[places.length - 1];
  let span = largest;
  for (let rest of places)
    while (rest > largest / MOST_SPANS / 100) [span, rest] = [rest, Math.abs(span - rest * Math.round(span / rest))];
  span = largest / Math.round(largest / span);
  const isMultiple = (x: number): boolean => Math.abs(x - span * Math.round(x / span)) <= SAME_NUMBER * largest;
  return largest / span <= MOST_SPANS && places.every(isMultiple) ? span : undefined;
}
