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
import type { Method, RenewalEquation } from './method.js';

const FEWEST_CELLS = 2 ** 12;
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
      for (let cell = Math.floor(edges[piece] / step); cell * step < end; cell++) {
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
  const half = mass.subarray(0, mass.length / 2);
  return [
    half.map((_, j) => mass[2 * j] + mass[2 * j + 1]),
    half.map((_, j) => (moment[2 * j] + moment[2 * j + 1] + mass[2 * j + 1]) / 2),
  ];
}

function runningTotal(mass: Float64Array): Float64Array {
  const totals = new Float64Array(mass.length + 1);
  mass.forEach((value, j) => (totals[j + 1] = totals[j] + value));
  return totals;
}

/**
 * r = φ − h at the nodes, from r = g ∗ h + g ∗ r. Product integration: r is linear on each cell and g is integrated
 * exactly against it. All kinks of r are those of g ∗ h, whose bulge over each cell is added: wherever they fall in their
 * cells, the error is then a steady multiple of the squared step. The triangular system is a division of power series in z,
 * done by FFT. With the series A and B of the means of g and h on the cells, and C and D of their Legendre slopes, g ∗ h is
 * AB − CD/3 at the nodes, and bulges by ((z − 1)(AD + CB) + (z + 1) CD)/6.
 */
function solveOnGrid([g0, g1]: Moments, [h0, h1]: Moments, step: number): Float64Array {
  const cells = g0.length;
  const series = [
    g0,
    h0.map((mass) => mass / step),
    g0.map((mass, j) => 3 * (2 * g1[j] - mass)),
    h0.map((mass, j) => (3 * (2 * h1[j] - mass)) / step),
    g0.map((mass, j) => mass - g1[j] + (j ? g1[j - 1] : 0)),
  ];
  const rest = new Float64Array(cells + 1);
  rest.set(combineSeries(series, cells, 2 * cells, bulgedQuotient), 1);
  return rest;
}

/** That quotient at one point, from A, B, C, D, the weights of product integration, and z. */
function bulgedQuotient(values: Float64Array): void {
  const { 0: aRe, 1: aIm, 2: bRe, 3: bIm, 4: cRe, 5: cIm, 6: dRe, 7: dIm, 10: zRe, 11: zIm } = values;
  const crossRe = aRe * dRe - aIm * dIm + cRe * bRe - cIm * bIm;
  const crossIm = aRe * dIm + aIm * dRe + cRe * bIm + cIm * bRe;
  const slopesRe = cRe * dRe - cIm * dIm;
  const slopesIm = cRe * dIm + cIm * dRe;
  const bulgedRe = bRe + (zRe * (crossRe + slopesRe) - zIm * (crossIm + slopesIm) + slopesRe - crossRe) / 6;
  const bulgedIm = bIm + (zRe * (crossIm + slopesIm) + zIm * (crossRe + slopesRe) + slopesIm - crossIm) / 6;
  overOneMinus(
    values,
    aRe * bulgedRe - aIm * bulgedIm - slopesRe / 3,
    aRe * bulgedIm + aIm * bulgedRe - slopesIm / 3,
    4,
  );
}

/** The tilted solution on [0, T], on nested grids. */
class Grids {
  private readonly parts: readonly (readonly PiecewiseFunction[])[];
  private readonly totals: Float64Array[];
  /** φ has the kinks of h, of h(0)∫g and of g(0)∫h. They are taken out before interpolating, and put back exactly. */
  private readonly kinkWeights: number[];
  /** The rest, on each grid from the coarsest to the finest. */
  private readonly smooth: Float64Array[] = [];
  private readonly largest: number;

  constructor(
    equation: RenewalEquation,
    private readonly tilt: number,
    private readonly T: number,
    private readonly cells: number,
  ) {
    this.parts = [equation.kernel(T), equation.forcing(T)];
    this.kinkWeights = [sumAt(this.parts[1], 0), sumAt(this.parts[0], 0)];
    let moments = this.parts.map((parts) => momentsOf(parts, T, cells, tilt));
    this.totals = moments.map(([mass]) => runningTotal(mass));
    let largest = 0;
    for (let stride = 1; stride < 2 ** LEVELS; stride *= 2, moments = moments.map(coarser)) {
      const rest = solveOnGrid(moments[0], moments[1], (stride * T) / cells);
      largest = rest.reduce((most, value) => Math.max(most, Math.abs(value)), largest);
      this.smooth.unshift(
        rest.map(
          (value, n) =>
            value - this.kinkWeights[0] * this.totals[0][n * stride] - this.kinkWeights[1] * this.totals[1][n * stride],
        ),
      );
    }
    this.largest = largest;
  }

  at(t: number): Approx {
    const { cells, T, tilt } = this;
    const place = (t / T) * cells;
    const limitAt = (x: number): Approx =>
      extrapolate(
        this.smooth.map((values, k) => interpolate(values, Math.min(cells, x) / 2 ** (LEVELS - 1 - k))),
        2,
      );
    const errorEstimate = Math.max(...NEARBY.map((offset) => limitAt(place + offset).radius));
    const cell = Math.floor(place);
    const kinks = this.parts.map(
      (parts, k) => this.kinkWeights[k] * (this.totals[k][cell] + dampedIntegral(parts, (cell * T) / cells, t, tilt)),
    );
    const value = limitAt(place).re + kinks[0] + kinks[1] + damped(sumAt(this.parts[1], t), tilt * t);
    return Approx.of(value, 0, errorEstimate + 50 * WRAP * this.largest + SAME_NUMBER * Math.abs(value)).mul(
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
    const grids = new Map<string, Grids>();
    return (t, tolerance) => {
      const T = 4 ** Math.ceil(Math.log2(t) / 2);
      let value = Approx.unknown;
      for (let cells = FEWEST_CELLS; cells <= MOST_CELLS && !(relativeError(value) <= tolerance); cells *= 4) {
        if (T / cells < renewal.scale / 16)
          value = cached(grids, `${T} ${cells}`, () => new Grids(renewal, abscissa, T, cells)).at(t);
      }
      return value;
    };
  },
};
