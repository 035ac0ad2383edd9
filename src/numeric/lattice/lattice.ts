// Laws on a lattice: rounding to it, convolution on it, and reading between its nodes.
import { tick } from '../../progress.js';
import { gaussRule } from '../integration/gauss-legendre.js';
import { dampedIntegral, type PiecewiseFunction, ruleWithin } from '../piecewise-function.js';
import type { PointMasses } from '../point-masses.js';
import { CANCELLATION } from '../precision.js';

/**
 * `down` and `up` move each amount to a node, and so bound every result. `moments` spreads it over the six nearest nodes with
 * Lagrange's weights, which keeps five moments. Some weights are negative, but a sum of many claims then stays accurate on a lattice
 * that is far coarser than one of them. `exact` is for amounts that all lie on nodes.
 */
export type Rounding = 'down' | 'up' | 'moments' | 'exact';

export interface Lattice {
  readonly span: number;
  /** The length of a list of masses: a power of two. What lies beyond it is left out. */
  readonly size: number;
  readonly rounding: Rounding;
}

/** Spread masses reach two nodes below zero, and those of a sum a few more. */
const MARGIN = 16;

/** The index of the node at zero. */
export const originOf = ({ rounding }: Lattice): number => (rounding === 'moments' ? MARGIN : 0);

export const isBounding = ({ rounding }: Lattice): boolean => rounding === 'down' || rounding === 'up';

/** The number of nodes from zero on whose masses are free of what was left out. */
export const cellsOf = (lattice: Lattice): number => lattice.size - 2 * originOf(lattice);

/** Sums that agree to this share are one amount, so that a tie does not depend on the unit. */
export const withTies = (x: number): number => x + CANCELLATION * Math.abs(x);

/** The node at or below a place that is counted in spans, and that at or above it. */
export const nodeBelow = (place: number): number => Math.floor(withTies(place));
export const nodeAbove = (place: number): number => 0 - nodeBelow(-place);

export const powerOfTwoFrom = (x: number): number => 2 ** Math.ceil(Math.log2(x));

/** Adds a mass at the amount x. */
export function deposit(masses: Float64Array, lattice: Lattice, x: number, mass: number): void {
  const place = x / lattice.span;
  if (lattice.rounding !== 'moments') {
    const node = lattice.rounding === 'up' ? nodeAbove(place) : nodeBelow(place);
    if (node < masses.length) masses[node] += mass;
    return;
  }
  const node = Math.floor(place);
  const first = node + MARGIN - 2;
  if (first < 0 || first + 5 >= masses.length) return;
  const t = place - node;
  const below = (t + 2) * (t + 1) * mass;
  const middle = t * (t - 1);
  const above = (t - 2) * (t - 3);
  masses[first] -= ((t + 1) * mass * middle * above) / 120;
  masses[first + 1] += ((t + 2) * mass * middle * above) / 24;
  masses[first + 2] -= (below * (t - 1) * above) / 12;
  masses[first + 3] += (below * t * above) / 12;
  masses[first + 4] -= (below * middle * (t - 3)) / 24;
  masses[first + 5] += (below * middle * (t - 2)) / 120;
}

export function roundedAtoms({ at, mass }: PointMasses, lattice: Lattice): Float64Array {
  const masses = new Float64Array(lattice.size);
  for (let k = 0; k < at.length; k++) deposit(masses, lattice, at[k], mass[k]);
  return masses;
}

/** Spreads the measure with this density, by Gauss' rule on each cell. Returns the amount up to which it got. */
export function depositDensity(masses: Float64Array, lattice: Lattice, density: PiecewiseFunction): number {
  const [{ span }, { edges }] = [lattice, density];
  const end = (lattice.size - MARGIN - 4) * span;
  tick(lattice.size);
  for (let piece = 0; piece < edges.length - 1 && edges[piece] < end; piece++) {
    const [from, to] = [edges[piece], Math.min(edges[piece + 1], end)];
    // The weights are polynomials of the fifth degree, which take two more points than the density alone.
    const { nodes, weights } = gaussRule(ruleWithin(density, piece, Math.min(span, to - from), 0).nodes.length + 2);
    for (let cell = Math.floor(from / span); cell * span < to; cell++) {
      const left = Math.max(from, cell * span);
      const width = Math.min(to, (cell + 1) * span) - left;
      for (let k = 0; k < nodes.length && width > 0; k++) {
        const x = left + nodes[k] * width;
        deposit(masses, lattice, x, weights[k] * width * density.on(piece, x));
      }
    }
  }
  return end;
}

/** The mean of a function over each of the first cells. Those of a survival function are the tails of a rounding that keeps the mean. */
export const cellMeans = (parts: readonly PiecewiseFunction[], span: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, k) => dampedIntegral(parts, k * span, (k + 1) * span, 0) / span);

/** The running sums, with Kahan's correction. */
export function cumulated(masses: Float64Array): Float64Array {
  const sums = new Float64Array(masses.length);
  for (let k = 0, total = 0, lost = 0; k < masses.length; k++) {
    const term = masses[k] - lost;
    sums[k] = total + term;
    lost = sums[k] - total - term;
    total = sums[k];
  }
  return sums;
}

/** Cubic interpolation, at a place counted in cells. */
export function interpolate(values: Float64Array, place: number): number {
  const j = Math.max(1, Math.min(values.length - 3, Math.floor(place)));
  const x = place - j;
  return (
    ((x + 1) * x * ((x - 1) * values[j + 2] - 3 * (x - 2) * values[j + 1]) +
      (x - 1) * (x - 2) * (3 * (x + 1) * values[j] - x * values[j - 1])) /
    6
  );
}

/** The mass up to x of a measure with a density, from the running sums of its spread masses. Each holds half a cell beyond its node. */
export const massUpTo = (sums: Float64Array, lattice: Lattice, x: number): number =>
  x > 0 ? interpolate(sums, x / lattice.span + MARGIN - 1 / 2) : 0;
