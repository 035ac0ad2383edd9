// One path of a surplus that is checked only at the ends of periods. Each claim is drawn, so it shares nothing with a lattice.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { unsupported } from '../errors.js';
import { bulkOf } from '../models/composed/pieces.js';
import { NO_JUMPS } from '../models/jumps.js';
import type { Distribution } from '../models/laws/distribution.js';
import { atomic } from '../models/laws/measure.js';
import type { Periods } from '../models/periods.js';
import { Process } from '../models/process.js';
import { gatherAtoms } from '../numeric/point-masses.js';
import type { Random } from '../numeric/random.js';
import { drawIndex, EventStepper, TIE } from './event-stepper.js';
import { samplerOf } from './sampler.js';

/** Draws from a law by its pieces. `onClaim` hears of each amount that is drawn. */
function drawerOf(law: Distribution, onClaim: () => void): (random: Random) => number {
  const made = law.composition;
  if (!made) {
    const sampler = samplerOf(law.parts());
    return (random) => (onClaim(), sampler.draw(random));
  }
  const draws = made.laws.map((own) => drawerOf(own, onClaim));
  const [first] = draws;
  switch (made.kind) {
    case 'compound': {
      const { at, mass } = made.count.numbers().masses();
      const counts = samplerOf([atomic(gatherAtoms(at, mass))]);
      return (random) => {
        let amount = 0;
        for (let n = counts.draw(random); n > 0; n--) amount += first(random);
        return amount;
      };
    }
    case 'sum':
      return (random) => draws.reduce((amount, draw) => amount + draw(random), 0);
    case 'mixture': {
      const weights = made.weights.map(numberOf);
      if (weights.some((weight) => weight < 0))
        throw unsupported('a negative weight on a compound distribution cannot be drawn', 'claims');
      return (random) => draws[drawIndex(weights, random())](random);
    }
    case 'scaled': {
      const share = numberOf(made.share);
      return (random) => share * first(random);
    }
    case 'withoutLayer': {
      const [from, width] = [numberOf(made.from), made.width ? numberOf(made.width) : Infinity];
      return (random) => {
        const amount = first(random);
        return Math.min(amount, from) + Math.max(0, amount - from - width);
      };
    }
  }
}

export class PeriodStepper extends EventStepper {
  private readonly draw: (random: Random) => number;
  private readonly period: { length: number; premium: number; growth: number };

  constructor({ length, premium, interest, total: law }: Periods, random: Random) {
    super(new Process({ premium: premium.div(length), diffusion: Scalar.zero, claims: NO_JUMPS }), random);
    this.draw = drawerOf(law, () => this.work++);
    this.period = { length: numberOf(length), premium: numberOf(premium), growth: Math.exp(numberOf(interest)) };
    const { centre, width } = bulkOf(law);
    const [drift, force] = [this.period.premium * this.period.growth - centre, this.period.growth - 1];
    // Interest makes up for any drift at some distance, beyond which the surplus runs away.
    const byInterest = (Math.max(0, -drift) + width * Math.sqrt(force)) / force || Infinity;
    this.safeDistance = Math.max(this.period.premium, Math.min(drift > 0 ? width ** 2 / drift : Infinity, byInterest));
    [this.events, this.tie, this.hasLattice] = [1 / this.period.length, TIE * width, true];
  }

  override step(surplus: number, until: number): void {
    const { length, premium, growth } = this.period;
    const isDue = length * (1 - TIE) <= until;
    this.work = 1;
    this.duration = isDue ? length : until;
    // The premium and the claims make one jump, since nothing is seen between them.
    this.jump = isDue ? (surplus + premium) * growth - surplus - this.draw(this.random) : 0;
  }
}
