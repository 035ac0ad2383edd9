// The Dickson–Hipp operator at a complex rate, on the cells of a mesh.

import { cached } from '../../lazy.js';
import type { Approx } from '../../numeric/disc.js';
import { TERMS, LEFT_END, slopeMatrix, IDENTITY, RIGHT_END } from '../../numeric/integration/legendre-cells.js';
import { ROUNDING } from '../../numeric/precision.js';
import { solveShifted } from '../../numeric/shifted-system.js';
import type { Worth } from '../rules/pair.js';
import type { Forcing } from './march.js';
import type { Mesh } from './mesh.js';

const NONE = new Float64Array(2 * TERMS);

/** T(u) = ∫ e^{−rate × z} ν̄(u + z) dz solves T' = rate × T − ν̄. That is stable from the right, where T starts from 0 far out. */
class ExponentialTail {
  private readonly known: Float64Array[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly rate: Approx,
  ) {}

  /** Its complex series on the cell k. */
  on(k: number): Float64Array {
    if (k < this.known.length) return this.known[k];
    if (this.mesh.series(this.mesh.equation.kernels[0].tail, k)[0] === 0) return NONE;
    this.solveUpTo(k);
    return this.known[k];
  }

  private solveUpTo(wanted: number): void {
    const { mesh } = this;
    const { re, im } = this.rate;
    const logSize = (k: number): number =>
      Math.log(mesh.series(mesh.equation.kernels[0].tail, k)[0]) - re * mesh.cell(k).from;
    // Twice as far as the cell needs, so that the same pass serves many more.
    let last = wanted + 1;
    while (logSize(last) > logSize(wanted) + 2 * Math.log(ROUNDING)) last++;
    const all: Float64Array[] = [];
    for (let k = last, [endRe, endIm] = [0, 0]; k >= this.known.length; k--) {
      const [{ width }, tail, series] = [
        mesh.cell(k),
        mesh.series(mesh.equation.kernels[0].tail, k),
        new Float64Array(2 * TERMS),
      ];
      // The cell is mirrored, which turns the sign of the odd terms.
      for (let n = 0; n < TERMS; n++) {
        series[2 * n] = (n % 2 ? -width : width) * tail[n] + endRe * LEFT_END[n];
        series[2 * n + 1] = endIm * LEFT_END[n];
      }
      solveShifted(slopeMatrix(), IDENTITY, -re * width, -im * width, series);
      [endRe, endIm] = [0, 0];
      for (let n = 0; n < TERMS; n++) {
        endRe += RIGHT_END[n] * series[2 * n];
        endIm += RIGHT_END[n] * series[2 * n + 1];
      }
      all[k] = series.map((term, j) => (j & 2 ? -term : term));
    }
    let valid = wanted;
    while (valid < last && logSize(last) <= logSize(valid + 1) + Math.log(ROUNDING)) valid++;
    this.known.push(...all.slice(this.known.length, valid + 1));
  }
}

/**
 * The penalty e^{−ρz} has χ = ν̄ − ρ T. This gives −Σ weight × ρ T on each cell. Rates and lists that come again as the same objects,
 * as those of a fixed grace period do at each discount, are worked out once.
 */
export function exponentialForcing(
  mesh: Mesh,
  climbRate: (discount: Approx) => Approx,
): (climbs: Worth<Approx>['climbs']) => Forcing<Approx>['smooth'] {
  const [tails, sums] = [new WeakMap<Approx, ExponentialTail>(), new WeakMap<object, Forcing<Approx>['smooth']>()];
  const sumOf = (climbs: Worth<Approx>['climbs']): Forcing<Approx>['smooth'] => {
    const terms = climbs.map(({ discount, weight }) => {
      const rate = climbRate(discount);
      const { re, im } = weight.mul(rate).neg();
      return { tail: cached(tails, rate, () => new ExponentialTail(mesh, rate)), re, im };
    });
    const known: Float64Array[] = [];
    return (k) => {
      if (known[k]) return known[k];
      const total = (known[k] = new Float64Array(2 * TERMS));
      for (const { tail, re, im } of terms) {
        const series = tail.on(k);
        for (let j = 0; j < total.length; j += 2) {
          total[j] += re * series[j] - im * series[j + 1];
          total[j + 1] += re * series[j + 1] + im * series[j];
        }
      }
      return total;
    };
  };
  return (climbs) => cached(sums, climbs, () => sumOf(climbs));
}
