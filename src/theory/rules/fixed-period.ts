// A fixed grace period as a sum over discounts, by inverting in its length.

import { numberOf, approxOf } from '../../algebra/evaluate/evaluator.js';
import { Approx } from '../../numeric/disc.js';
import { erfc } from '../../numeric/functions/special.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { ROUNDING } from '../../numeric/precision.js';
import { discs } from '../march/numbers.js';
import { gracePeriod, type Bottom, type Period } from './bottom.js';
import { worthless } from './pair.js';
import { type Question, belowZero } from './question.js';

/** The Fourier series has so many times the length as its period. The damping leaves aliases of e^{−24}, and lifts rounding 3000 times. */
const [PERIODS, DAMPING] = [3, 8];
/** The filter falls like erfc from −this to this, and so ends at 1e-14. */
const EDGE = 5.5;
/** A smooth function needs so many terms under that filter. */
const FEWEST_TERMS = 54;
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
 * The rule for the discounts q on a line with this real part, up to this frequency. The climb within r has the transform
 * e^{−ρ(q + p) z}/p, which is inverted in s = q + p. So all q share their s, and the roots there. Each finer mesh takes `more` terms, to
 * show what the series leaves out.
 *
 * The wait of r before ruin is discounted at the question's own discount. For a horizon it is a delay, and not part of q.
 */
export function fixedGraceRule(
  question: Question,
  real: number,
  frequency: number,
  more: number,
): ((discount: Approx) => Bottom<Approx>) | undefined {
  const { grace, penalty, discount } = question;
  if (grace?.kind !== 'fixed') return undefined;
  const [length, terms] = [numberOf(grace.size), FEWEST_TERMS + more];
  const waited = approxOf(discount).scale(-length).exp();
  const ending = inverting(length, 0, 0, terms).map((term) => ({ ...term, weight: term.weight.mul(waited) }));
  const { A } = gracePeriod(discs, { ending, climbs: [] }, penalty, belowZero(question).drift);
  // A climb that takes longer than the period would be discounted to nothing.
  const climbs = Math.exp(-real * length) < ROUNDING ? undefined : inverting(length, real, frequency, terms);
  return (q) => {
    const turned = Approx.of(0, -q.im * length).exp();
    const own = climbs?.map(({ discount: s, weight }) => ({ discount: s, weight: weight.mul(turned).div(s.sub(q)) }));
    return { A, B: { ...worthless(discs), climbs: own ?? [{ discount: q, weight: Approx.one }] } };
  };
}
