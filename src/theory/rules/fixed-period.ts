// A fixed grace period as a sum over discounts, by inverting in its length.

import { Approx } from '../../numeric/disc.js';
import { erfc } from '../../numeric/functions/special.js';
import { farApart } from '../../numeric/piecewise-function.js';
import type { Period } from './bottom.js';

/** The Fourier series has so many times the length as its period. The damping leaves aliases of e^{−26}, and lifts rounding 700 times. */
const [PERIODS, DAMPING] = [4, 6.5];
/** The filter falls like erfc from −this to this, and so ends at 1e-14. */
const EDGE = 5.5;
/** The most terms on either side of the real axis. */
const MOST_TERMS = 2000;

/** Σ weight × F(s) is the inverse of F at the length, times e^{−abscissa × length}. The filter lets the `frequency` through whole. */
function inverting(length: number, abscissa: number, frequency: number, terms: number): Period<Approx>['climbs'] {
  const step = (2 * Math.PI) / (PERIODS * length);
  const flat = Math.ceil(frequency / step);
  if (flat + terms > MOST_TERMS) throw farApart();
  const upper = Array.from({ length: flat + terms }, (_, k) => k);
  return [...upper, ...upper.slice(1).map((k) => -k)].map((k) => {
    const filter = erfc(EDGE * ((2 * Math.max(0, Math.abs(k) - flat)) / terms - 1)) / 2;
    return {
      discount: Approx.of(abscissa + DAMPING / length, k * step),
      weight: Approx.of(DAMPING, (2 * Math.PI * (k % PERIODS)) / PERIODS)
        .exp()
        .scale(filter / (PERIODS * length)),
    };
  });
}

/**
 * For the discounts q on a line with this real part, up to this frequency. The climb within r has the transform e^{−ρ(q + p) z}/p,
 * which is inverted in s = q + p. So all q share their s, and the roots there. More `terms` show what the series leaves out.
 */
export function fixedPeriod(
  length: number,
  real: number,
  frequency: number,
  terms: number,
): (discount: Approx) => Period<Approx> {
  const [ending, climbs] = [inverting(length, 0, 0, terms), inverting(length, real, frequency, terms)];
  return (q) => {
    const [waited, turned] = [q, Approx.of(0, q.im)].map((rate) => rate.scale(-length).exp());
    return {
      ending: ending.map(({ discount, weight }) => ({ discount, weight: weight.mul(waited) })),
      climbs: climbs.map(({ discount, weight }) => ({ discount, weight: weight.mul(turned).div(discount.sub(q)) })),
    };
  };
}
