// Inversion by solving the renewal equation on a grid.
import { cached } from '../../lazy.js';
import { extrapolate, LEVELS } from '../../numeric/convergence/extrapolation.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { interpolate } from '../../numeric/lattice/lattice.js';
import {
  damped,
  dampedIntegral,
  lastAtMost,
  type PiecewiseFunction,
  ruleWithin,
  sumAt,
} from '../../numeric/piecewise-function.js';
import { combineSeries, overOneMinus, WRAP } from '../../numeric/power-series.js';
import { SAME_NUMBER } from '../../numeric/precision.js';
import { bandOf, type Method, type RenewalEquation } from './method.js';

/** A range that is shorter than the claims starts with fewer cells, in proportion. */
const FEWEST_CELLS = { usually: 2 ** 11, belowClaims: 2 ** 8 };
const MOST_CELLS = 2 ** 18;

/** The error of interpolation passes through zero within a cell, so the largest is taken at these offsets, in cells. */
const NEARBY = [-2.5, -1, 0, 1, 2.5];

/** For each cell, ∫ f and ∫ f·ξ, where ξ runs from 0 to 1 across it. */
type Moments = readonly [Float64Array, Float64Array];

function momentsOf(parts: readonly PiecewiseFunction[], T: number, cells: number, tilt: number): Moments {
  const [mass, moment] = [new Float64Array(cells), new Float64Array(cells)];
  const step = T / cells;
  for (const piecewise of parts) {
    const { edges } = piecewise;
    for (let piece = Math.max(0, lastAtMost(edges, 0)); piece < edges.length - 1 && edges[piece] < T; piece++) {
      const end = Math.min(T, edges[piece + 1]);
      // A shifted function starts left of 0, which can be billions of cells away.
      for (let cell = Math.max(0, Math.floor(edges[piece] / step)); cell * step < end; cell++) {
        const from = Math.max(edges[piece], cell * step);
        const width = Math.min(end, (cell + 1) * step) - from;
        if (!(width > 0)) continue;
        const { nodes, weights } = ruleWithin(piecewise, piece, width, Math.abs(tilt));
        for (let k = 0; k < nodes.length; k++) {
          const x = from + nodes[k] * width;
          const weight = damped(piecewise.on(piece, x) * width * weights[k], tilt * x);
          mass[cell] += weight;
          moment[cell] += weight * (x / step - cell);
        }
      }
    }
  }
  return [mass, moment];
}

function coarser([mass, moment]: Moments): Moments {
  const [masses, moments] = [new Float64Array(mass.length / 2), new Float64Array(mass.length / 2)];
  for (let j = 0; j < masses.length; j++) {
    masses[j] = mass[2 * j] + mass[2 * j + 1];
    moments[j] = (moment[2 * j] + moment[2 * j + 1] + mass[2 * j + 1]) / 2;
  }
  return [masses, moments];
}

function runningTotal(mass: Float64Array): Float64Array {
  const totals = new Float64Array(mass.length + 1);
  for (let j = 0; j < mass.length; j++) totals[j + 1] = totals[j] + mass[j];
  return totals;
}

/** For each cell, the coefficient of the first Legendre polynomial, times the width. */
function legendreSlopes([mass, moment]: Moments): Float64Array {
  const slopes = new Float64Array(mass.length);
  for (let j = 0; j < mass.length; j++) slopes[j] = 3 * (2 * moment[j] - mass[j]);
  return slopes;
}

/**
 * r = φ − h at the nodes, from r = g ∗ h + g ∗ r. Product integration: r is linear on each cell and g is integrated
 * exactly against it. All kinks of r are those of g ∗ h, whose bulge over each cell is added: wherever they fall in their
 * cells, the error is then a steady multiple of the squared step. The triangular system is a division of power series in z,
 * done by FFT. With the series A and B of the means of g and h on the cells, and C and D of their Legendre slopes, g ∗ h is
 * AB − CD/3 at the nodes, and bulges by ((z − 1)(AD + CB) + (z + 1) CD)/6.
 */
function solveOnGrid(g: Moments, h: Moments, step: number): Float64Array {
  const cells = g[0].length;
  const quotient = combineSeries([g[0], h[0], legendreSlopes(g), legendreSlopes(h)], cells, 2 * cells, bulgedQuotient);
  // The quotient is linear in h, whose means are its masses over the step.
  const rest = new Float64Array(cells + 1);
  for (let j = 0; j < cells; j++) rest[j + 1] = quotient[j] / step;
  return rest;
}

/** That quotient at one point, from A, B, C, D and z. The weights of product integration are ((1 + z) A + (z − 1) C/3)/2. */
function bulgedQuotient(values: Float64Array): void {
  const { 0: aRe, 1: aIm, 2: bRe, 3: bIm, 4: cRe, 5: cIm, 6: dRe, 7: dIm, 8: zRe, 9: zIm } = values;
  const crossRe = aRe * dRe - aIm * dIm + cRe * bRe - cIm * bIm;
  const crossIm = aRe * dIm + aIm * dRe + cRe * bIm + cIm * bRe;
  const slopesRe = cRe * dRe - cIm * dIm;
  const slopesIm = cRe * dIm + cIm * dRe;
  const bulgedRe = bRe + (zRe * (crossRe + slopesRe) - zIm * (crossIm + slopesIm) + slopesRe - crossRe) / 6;
  const bulgedIm = bIm + (zRe * (crossIm + slopesIm) + zIm * (crossRe + slopesRe) + slopesIm - crossIm) / 6;
  // The weights take the place of C. `later` is the share of a cell that its next node gets.
  const laterRe = (aRe + cRe / 3) / 2;
  const laterIm = (aIm + cIm / 3) / 2;
  values[4] = aRe - laterRe + zRe * laterRe - zIm * laterIm;
  values[5] = aIm - laterIm + zRe * laterIm + zIm * laterRe;
  overOneMinus(
    values,
    aRe * bulgedRe - aIm * bulgedIm - slopesRe / 3,
    aRe * bulgedIm + aIm * bulgedRe - slopesIm / 3,
    2,
  );
}

/** The tilted solution on one grid. */
interface Level {
  /** ∫g and ∫h up to each node. */
  readonly totals: readonly Float64Array[];
  /** r without its kinks. */
  readonly smooth: Float64Array;
  readonly largest: number;
}

/** The tilted solution on [0, T], on nested grids. Each grid is solved once, and serves several extrapolations. */
class Grids {
  private readonly parts: readonly (readonly PiecewiseFunction[])[];
  /** φ has the kinks of h, of h(0)∫g and of g(0)∫h. They are taken out before interpolating, and put back exactly. */
  private readonly kinkWeights: number[];
  private readonly levels = new Map<number, readonly Level[]>();

  constructor(
    equation: RenewalEquation,
    private readonly tilt: number,
    private readonly T: number,
  ) {
    this.parts = [equation.kernel(T), equation.forcing(T)];
    this.kinkWeights = [sumAt(this.parts[1], 0), sumAt(this.parts[0], 0)];
  }

  private solve([g, h]: readonly Moments[]): Level {
    const [smooth, ofKernel, ofForcing] = [
      solveOnGrid(g, h, this.T / g[0].length),
      runningTotal(g[0]),
      runningTotal(h[0]),
    ];
    let largest = 0;
    for (let n = 0; n < smooth.length; n++) {
      largest = Math.max(largest, Math.abs(smooth[n]));
      smooth[n] -= this.kinkWeights[0] * ofKernel[n] + this.kinkWeights[1] * ofForcing[n];
    }
    return { totals: [ofKernel, ofForcing], smooth, largest };
  }

  /** The grids of one extrapolation, from the coarsest to that with so many cells. */
  private upTo(cells: number): readonly Level[] {
    return cached(this.levels, cells, () => {
      let moments = this.parts.map((parts) => momentsOf(parts, this.T, cells, this.tilt));
      const [levels, before] = [[this.solve(moments)], this.levels.get(cells / 2)];
      if (before) return [...before.slice(1), ...levels];
      while (levels.length < LEVELS) levels.unshift(this.solve((moments = moments.map(coarser))));
      return levels;
    });
  }

  at(t: number, cells: number): Approx {
    const { T, tilt } = this;
    const levels = this.upTo(cells);
    const { totals, largest } = levels[LEVELS - 1];
    const place = (t / T) * cells;
    const limitAt = (x: number): Approx =>
      extrapolate(
        levels.map(({ smooth }) => interpolate(smooth, (Math.min(cells, x) * (smooth.length - 1)) / cells)),
        2,
      );
    const limits = NEARBY.map((offset) => limitAt(place + offset));
    const errorEstimate = limits.reduce((most, { radius }) => Math.max(most, radius), 0);
    const cell = Math.floor(place);
    const kinks = this.parts.map(
      (parts, k) => this.kinkWeights[k] * (totals[k][cell] + dampedIntegral(parts, (cell * T) / cells, t, tilt)),
    );
    const value = limits[NEARBY.indexOf(0)].re + kinks[0] + kinks[1] + damped(sumAt(this.parts[1], t), tilt * t);
    return Approx.of(value, 0, errorEstimate + 50 * WRAP * largest + SAME_NUMBER * Math.abs(value)).mul(
      Approx.of(tilt).mul(Approx.rounded(t)).exp(),
    );
  }
}

/**
 * The defective renewal equation on a grid, for laws with atoms or kinks, at which every transform method is slow.
 * It gives way to the line far out, where its cells would be wider than the claims and the function is smooth again.
 */
export const grid: Method = {
  description: 'the renewal equation on a grid, with product integration and extrapolation',
  prepare({ renewal, abscissa }) {
    if (!renewal) return undefined;
    const grids = new Map<number, Grids>();
    return (t, tolerance) => {
      const T = bandOf(t);
      const fewest = Math.max(FEWEST_CELLS.belowClaims, FEWEST_CELLS.usually * Math.min(1, bandOf(T / renewal.scale)));
      let value = Approx.unknown;
      for (let cells = fewest; cells <= MOST_CELLS && !(relativeError(value) <= tolerance); cells *= 2) {
        if (T / cells < renewal.scale / 16)
          value = cached(grids, T, () => new Grids(renewal, abscissa, T)).at(t, cells);
      }
      return value;
    };
  },
};
