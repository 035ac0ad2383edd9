// The features of a question, for the table of conflicts.

import { lazy } from '../../lazy.js';
import { partsWithin } from '../../models/composed/pieces.js';
import { embedded, withoutPhases } from '../../models/regimes/phase-model.js';
import { SurplusPremium } from '../../models/surplus-premium.js';
import { suitsMirror } from '../phases/mirror.js';
import { linearInDeficit } from './bottom.js';
import type { Feature } from './conflicts.js';
import { requireCompatible } from './compatibility.js';
import { barrierOf, escapes, hasValues, isProbability, needsPhases, type Question } from './question.js';

/** Under a heavier tail, so few paths are ruined from far up that their weights have no variance. */
const HEAVIEST_SIMULATED = 2.5;

function stalls({ process, threshold }: Question): boolean {
  return embedded(process, threshold).phases.some(({ premium, diffusion }) => {
    const { values } = SurplusPremium.of(process).withFormula(premium).scan();
    return diffusion.isZero() && !values.every((value) => value * values[0] > 0);
  });
}

export function featuresOf(question: Question): Set<Feature> {
  const { process, varying, penalty, order, injections, discount, horizon, target, given } = question;
  const isEndless = (): boolean =>
    discount.isZero() && !(horizon ?? target ?? barrierOf(question)) && escapes(question);
  const { periods } = question;
  const shared: Partial<Record<Feature, unknown>> = {
    surplus: penalty.uses('surplus'),
    minimum: penalty.uses('minimum'),
    maximum: penalty.uses('maximum'),
    counts: process.terms.counts,
    perturbation: process.hasPerturbation,
    exponent: !process.hasSeparateParts,
    subordinator:
      !process.terms.regimes &&
      !process.isCompoundPoisson &&
      !process.hasRationalClaims &&
      !process.hasPerturbation &&
      process.hasSeparateParts,
    heavy:
      hasValues(question) &&
      !process.hasRationalClaims &&
      isEndless() &&
      (periods ? partsWithin(periods.total) : process.jumps.parts()).some(
        ({ decayRate, tailIndex }) => decayRate === 0 && tailIndex <= HEAVIEST_SIMULATED,
      ),
  };
  // The periods hold the interest, the Brownian part and a constant wait.
  const inPeriods = (): typeof shared => ({
    layers: process.terms.varying?.field === 'premium',
    phases: process.gains ?? (given.has('every') && process.isRenewal),
    endless: !horizon,
  });
  // Plain ruin within a horizon takes any rational laws, and the mirror any gains.
  const lacksPhases = lazy(
    () =>
      (needsPhases(question) || (horizon && !process.isRational)) && !suitsMirror(question) && withoutPhases(process),
  );
  const inTime = (): typeof shared => ({
    records: injections === 'records' && (!process.boundedVariation || process.creeps),
    notRuin: !isProbability(question),
    time: order,
    curved: question.grace && !linearInDeficit(penalty),
    varying: process.terms.varying,
    phases: !process.spectrallyNegative,
    wait: lacksPhases() === 'wait',
    gains: lacksPhases() === 'gains',
    mixed: process.needsMatrix,
    stalls: hasValues(question) && needsPhases(question) && !withoutPhases(process) && stalls(question),
    fixed: question.grace?.kind === 'fixed',
    deficit: !penalty.constant || order,
    creeps: process.creeps,
    falling: !varying && !process.canRise && !process.gains && !process.terms.regimes,
  });
  const held = (all: typeof shared): Feature[] => (Object.keys(all) as Feature[]).filter((feature) => all[feature]);
  return new Set([...given, ...held(shared), ...held(periods ? inPeriods() : inTime())]);
}

/** `more` are features that only a route knows of. */
export function requireAnswerable(question: Question, ...more: Feature[]): void {
  requireCompatible(new Set([...featuresOf(question), ...more]), { varying: question.process.terms.varying?.field });
}
