// The best dividend barrier for any premium, with or without a grace period or injections.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { foundPlace, levelAt, numericConstant } from '../../algebra/evaluate/named-constants.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { unsupported, invalid } from '../../errors.js';
import { inNumbers } from '../../inversion/context.js';
import { LIMITS } from '../../limits.js';
import { embedded } from '../../models/regimes/phase-model.js';
import { Approx } from '../../numeric/disc.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { excursionRatesOf } from '../drawdown/excursion-rates.js';
import { lowestSlope, bestBarrier, costOfBarrier, positive, slopesOf } from './lowest-slope.js';
import { suitsMirror, bestDualBarrier } from '../phases/mirror.js';
import { requireAnswerable } from '../rules/features.js';
import { MarchedModel } from '../rules/on-mesh.js';
import { type Question, hasValues, needsPhases, withBarrier } from '../rules/question.js';
import { WithoutHorizon } from '../rules/without-horizon.js';
import { solutionsOf } from '../rules/compose.js';
import { exponentPair } from '../rules/exponent-pair.js';
import { formulas } from '../rules/written.js';
import { X } from '../text/notation.js';

/** A barrier that is best just below a break of the premium lies this share below it. */
const JUST_BELOW = 1e-9;

/** The start, as a share of the model's shortest length. At zero itself a Brownian part leaves nothing to pay. */
const JUST_ABOVE = 1e-6;

const noBestBarrier = (): Error =>
  invalid('the surplus earns as much as the discount or more, so no barrier is best', 'discount');

/**
 * The barrier that is best from a surplus just above 0. No barrier from b on pays more than the chance of getting there, times the
 * most that can be paid from there: the premium for ever, with the gains and the rise of a Brownian part.
 */
function bestForPhases(question: Question): Approx {
  const { process, context } = question;
  const model = new MarchedModel(question, embedded(process));
  const [solver, { phases, unit, breaks }, discount] = [
    new WithoutHorizon(model, true),
    model.equation,
    numberOf(question.discount),
  ];
  const far = LIMITS.size;
  if (phases.every(({ premium, hasClock }) => !hasClock || withTies(premium(far)) >= discount * far))
    throw noBestBarrier();
  const start = JUST_ABOVE * unit;
  const gains = Math.max(
    ...(process.terms.regimes?.processes ?? [process]).map((own) => numberOf(own.gains?.mean ?? Scalar.zero)),
  );
  const most = (b: number): number =>
    Math.max(
      ...phases.map(({ premium, diffusion, hasClock }) =>
        hasClock ? (Math.max(0, premium(b)) + gains) / discount + Math.sqrt(diffusion / discount) : 0,
      ),
    );
  context.conditions.note(
    'The best barrier can depend on the start. This is the single one that is best from a surplus just above 0.',
  );
  return lowestSlope({
    slopeAt: (b) => Approx.one.div(solver.towards(start, Math.max(b, start), true)),
    bound: (b) => 1 / (most(b) * solver.towards(start, Math.max(b, start), false).re),
    size: process.length,
    shortest: unit,
    drops: [...process.atomPlaces, ...breaks],
  });
}

/** The place, with its error, at which the marched W' is least. */
function bestMarchedBarrier(question: Question): Approx {
  if (suitsMirror(question)) return bestDualBarrier(question);
  if (needsPhases(question)) return bestForPhases(question);
  const model = new MarchedModel(question);
  const [solver, { equation }, discount] = [new WithoutHorizon(model), model, numberOf(question.discount)];
  // At a dip p W' ≥ q W, and W grows at about the rate q/p or more. So W' is above q W(x) exp(∫ₓ q/p)/p from x on.
  const { places, values } = equation.model.scan();
  const growth = [0];
  for (let k = 1; k < places.length; k++)
    growth.push(
      growth[k - 1] + Math.max(0, (discount * (places[k] - places[k - 1])) / Math.max(values[k - 1], values[k]) || 0),
    );
  const least = growth.map((gained, k) => (values[k] > 0 ? gained - Math.log(values[k]) : Infinity));
  if (!(least[least.length - 1] > least[least.length - 2])) throw noBestBarrier();
  for (let k = least.length - 2; k >= 0; k--) least[k] = Math.min(least[k], least[k + 1]);
  const bound = (x: number): number => {
    const k = Math.max(0, lastAtMost(places, x));
    return discount * solver.W(places[k]).re * Math.exp(least[k] - growth[k]);
  };
  const { base } = equation.model;
  const drops = [
    ...base.atomPlaces,
    ...equation.breaks.flatMap((x) => [x, x * (1 - JUST_BELOW), x * (1 + JUST_BELOW)]),
  ];
  return lowestSlope({
    slopeAt: (x) => positive(solver.costOfBarrier(x)),
    bound,
    size: base.hasClaims ? base.claimSize : equation.unit,
    shortest: equation.unit,
    drops,
  });
}

/** With injections W becomes Z, whose slope rises. Injections fall with the surplus, so that slope bounds the cost of all barriers beyond. */
function bestWithInjections(question: Question): Approx {
  const { process, discount, context } = question;
  const solutions = solutionsOf(exponentPair(process, discount, context), question);
  const cost = costOfBarrier(solutions, formulas.one, X).expr;
  return lowestSlope(slopesOf(excursionRatesOf(process, discount, context), cost, solutions.W().slope(X).expr));
}

/** The best `level`, and the question under it. The dividends are flat there, so they take the level without its error. */
export function optimalBarrier(question: Question): { level: Scalar; under: Question } {
  const { process, varying, grace, discount, injectionCost, context } = question;
  const hasExponent = !varying && !grace && process.spectrallyNegative;
  if (hasExponent && !injectionCost) {
    const level = bestBarrier(excursionRatesOf(process, discount, context));
    return { level, under: withBarrier(question, level) };
  }
  if (!hasValues(question)) throw unsupported('the optimal one has no formula, so the symbols need values', 'barrier');
  if (injectionCost?.equals(Scalar.one) && process.fallsAtOnce)
    throw invalid('at the cost 1, with a sigma or a perturbation, a lower barrier is always better', 'injectionCost');
  if (!hasExponent) requireAnswerable(question, 'march');
  const found = hasExponent ? bestWithInjections(question) : bestMarchedBarrier(question);
  return {
    level: Scalar.fromConstant(numericConstant('barrier', true, () => found, { isPlace: true })),
    under: withBarrier(
      hasExponent ? question : { ...question, context: inNumbers(context) },
      levelAt(foundPlace('b', found, 'the best barrier')),
    ),
  };
}
