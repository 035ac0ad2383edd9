// A walk without a horizon, by the factorisation of Spitzer.
import { convolution } from '../../numeric/lattice/convolution.js';
import { cumulated, originOf } from '../../numeric/lattice/lattice.js';
import { renewalSeries, WRAP } from '../../numeric/power-series.js';
import { occupationOnLattice } from '../wiener-hopf/lattice-walk.js';
import { PeriodOnLattice } from './period-on-lattice.js';

/**
 * The value without a horizon, on the first half of the lattice, for a premium of whole `steps`. The surplus goes from one record low to
 * the next, so φ = η + heights ∗ φ. Both η and the tail of the heights are χ, summed over the visits before the first new low.
 */
export function ladderSolution(
  period: PeriodOnLattice,
  steps: number,
  factor: number,
  fraction: number,
  hasProfit: boolean,
): Float64Array | undefined {
  const [{ cells }, origin, claims] = [period, originOf(period.lattice), period.masses('whole').slice()];
  claims[claims.length - 1] += 1 - cumulated(claims)[claims.length - 1];
  const rises = new Float64Array(origin + steps + 1).fill(factor, -1);
  const visits = occupationOnLattice(claims, rises, factor === 1 && hasProfit)?.slice(origin);
  if (!visits) return undefined;
  const [half, last] = [cells >> 1, visits[cells - 1]];
  // Far out the visits are a plain exponential.
  const decay = last > WRAP && !(factor === 1 && hasProfit) ? Math.min(1, last / visits[cells - 2]) : 1;
  const [tail, eta] = [1 as const, undefined].map((unit) => {
    const near = convolution(period.paid('whole', fraction, unit), visits.slice().reverse());
    const far = period.paidBeyond(decay, unit);
    return Float64Array.from(
      { length: half },
      (_, j) => near[cells - 1 + j] + (visits[cells - j] ?? last * decay) * far,
    );
  });
  const values = new Float64Array(cells);
  values.set(
    renewalSeries(
      eta,
      tail.map((value, j) => (j ? tail[j - 1] - value : 0)),
    ),
  );
  return values.every(Number.isFinite) ? values : undefined;
}
