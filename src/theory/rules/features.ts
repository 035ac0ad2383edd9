// The features of a question, for the table of conflicts.

import { linearInDeficit } from './bottom.js';
import { type Feature, requireCompatible } from './conflicts.js';
import { type Question, barrierOf, escapes, isProbability, hasValues } from './question.js';

/** Under a heavier tail, so few paths are ruined from far up that their weights have no variance. */
const HEAVIEST_SIMULATED = 2.5;

export function featuresOf(question: Question): Set<Feature> {
  const { process, varying, penalty, order, injections, discount, horizon, target, given } = question;
  const isEndless = (): boolean =>
    discount.isZero() && !(horizon ?? target ?? barrierOf(question)) && escapes(question);
  const all: Partial<Record<Feature, unknown>> = {
    records: injections === 'records' && !process.boundedVariation,
    notRuin: !isProbability(question),
    surplus: penalty.uses('surplus'),
    minimum: penalty.uses('minimum'),
    maximum: penalty.uses('maximum'),
    time: order,
    curved: question.grace && !linearInDeficit(penalty),
    varying: process.terms.varying,
    wait: process.isRenewal,
    gains: process.gains,
    irrational: !process.isRational,
    creeps: process.creeps,
    falling: !varying && !process.canRise,
    perturbation: process.hasPerturbation,
    exponent: !process.hasSeparateParts,
    subordinator:
      !process.isCompoundPoisson && !process.hasRationalClaims && !process.hasPerturbation && process.hasSeparateParts,
    heavy:
      hasValues(question) &&
      !process.hasRationalClaims &&
      process.jumps.parts().some(({ decayRate, tailIndex }) => decayRate === 0 && tailIndex <= HEAVIEST_SIMULATED) &&
      isEndless(),
  };
  return new Set([...given, ...(Object.keys(all) as Feature[]).filter((feature) => all[feature])]);
}

/** `more` are features that only a route knows of. */
export function requireAnswerable(question: Question, ...more: Feature[]): void {
  requireCompatible(new Set([...featuresOf(question), ...more]), { varying: question.process.terms.varying?.field });
}
