// A law above a deductible, and a law between two bounds.
import { holds, requireNonNegative, requireReal } from '../../../algebra/assumptions.js';
import { numberOf } from '../../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { invalid } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import { lastAtMost } from '../../../numeric/piecewise-function.js';
import { sumOver } from '../../../numeric/point-masses.js';
import { DIFFERENCE_STEP, VANISHED } from '../../../numeric/precision.js';
import { withoutLayer } from '../../composed/without-layer.js';
import type { Definition } from '../definition.js';
import { checkedError, poleBetween } from '../density-poles.js';
import { DistributionFunction } from '../distribution-function.js';
import {
  allSymbolFree,
  type Distribution,
  expectedTransform,
  measuredMean,
  tabulatedLaw,
  thinnedLaw,
} from '../distribution.js';
import { rationalLaw } from '../matrix-exponential.js';
import { atomic, type Density, integrateDensity, massOf, type MeasurePart, reweighted } from '../measure.js';

/**
 * Making a pole flat has moved some mass. That weighs more in a part that holds only 1/`boost` of the mass, and more again
 * among claims that are left small by a `shift`.
 */
function errorAfterCut(cut: Density, boost: number, shift: number, pole: number): number | undefined {
  const shrinkage = shift && shift / integrateDensity(cut, (x) => Math.min(x, shift)).value;
  return checkedError((cut.error ?? 0) * boost * Math.max(1, shrinkage), pole);
}

/** The part on from < x ≤ to, moved left by `shift`. A density keeps the mass 1, and its share goes into the weight. */
export function partBetween(part: MeasurePart, from: number, to: number, shift: number): MeasurePart[] {
  const { atoms, density, weight } = part;
  if (atoms) {
    const [first, last] = [from, to].map((x) => lastAtMost(atoms.at, x) + 1);
    return last > first
      ? [atomic({ at: atoms.at.slice(first, last).map((x) => x - shift), mass: atoms.mass.slice(first, last) }, weight)]
      : [];
  }
  const end = Math.min(to, density?.end ?? 0);
  if (!density || end <= from) return [];
  const spread = { ...density, scale: Math.max(density.scale, part.decayRate > 0 ? 0 : from) };
  const mass =
    end < Infinity
      ? integrateDensity(spread, () => 1, from, end).value
      : new DistributionFunction([{ ...part, weight: 1 }]).tail(from);
  if (!(mass > VANISHED)) return [];
  const start = from - shift;
  const typical = Math.max(
    density.scale - from,
    Math.min(density.scale + from, mass / density.at(from * (1 + DIFFERENCE_STEP) || density.scale) || Infinity),
  );
  const own: Density = {
    ...density,
    at: (x) => (x < start || x + shift > end ? 0 : density.at(x + shift) / mass),
    scale: start + Math.min(typical, (end - from) / 2),
    end: end - shift,
    breaks: [...(start > 0 ? [start] : []), ...density.breaks.filter((x) => x > from && x < end).map((x) => x - shift)],
  };
  const pole = poleBetween(density, from, end);
  const error = pole ? errorAfterCut(own, massOf(part) / mass, shift, pole) : own.error;
  const tail =
    end < Infinity
      ? { decayRate: Infinity, tailIndex: Infinity }
      : { decayRate: part.decayRate, tailIndex: part.tailIndex, otherTail: part.otherTail };
  return [
    {
      weight: weight * mass,
      density: { ...own, error },
      ...tail,
      nonSmooth: part.nonSmooth || start > 0 || end < Infinity,
    },
  ];
}

function lawOfParts(
  original: Distribution,
  isBounded: boolean,
  symbolFree: boolean,
  make: () => MeasurePart[],
): Distribution {
  const parts = lazy(make);
  if (symbolFree) parts();
  return tabulatedLaw(
    { mean: isBounded || original.mean ? measuredMean(symbolFree, parts) : undefined, symbolFree, parts },
    expectedTransform,
  );
}

/** max(claim − deductible, 0). */
export const excess: Definition = {
  name: 'excess',
  parameters: { law: 'law', deductible: 'number' },
  build(given) {
    const [law, deductible] = [
      given.law('law'),
      requireNonNegative(given.number('deductible'), given.describe('deductible'), given.conditions),
    ];
    if (deductible.isZero()) return law;
    const { chance, law: positive } = law.aboveZero ?? { chance: Scalar.one, law };
    if (positive.expPoly?.explicit) {
      const density = positive.expPoly.shift(deductible);
      const mass = requireReal(density.moment(0), 'the chance of a claim above the deductible');
      return thinnedLaw(chance.mul(mass), rationalLaw(density.scale(Scalar.one.div(mass))));
    }
    const parts = (): MeasurePart[] => {
      const above = law
        .parts()
        .flatMap((part) => partBetween(part, numberOf(deductible), Infinity, numberOf(deductible)));
      if (above.length === 0) throw invalid('no claim lies above the deductible');
      return above;
    };
    if (law.amounts && allSymbolFree(law, deductible)) parts();
    return (
      withoutLayer(law, lazy(parts), Scalar.zero, deductible) ??
      lawOfParts(law, false, allSymbolFree(law, deductible), parts)
    );
  },
};

/** The claim given that it lies above `min` and at most at `max`. */
export const truncated: Definition = {
  name: 'truncated',
  parameters: { law: 'law', min: 'number', max: 'number' },
  required: 2,
  build(given) {
    const [law, min] = [
      given.law('law'),
      requireNonNegative(given.number('min'), given.describe('min'), given.conditions),
    ];
    const max = given.has('max') ? given.positive('max') : undefined;
    if (max && !holds(given.conditions, max.sub(min), '>'))
      throw invalid('the max of truncated must lie above its min');
    if (min.isZero() && !max && (law.aboveZero ?? law.expPoly)) return law.aboveZero?.law ?? law;
    return lawOfParts(law, Boolean(max), allSymbolFree(law, min, max ?? min), () => {
      const parts = law.parts().flatMap((part) => partBetween(part, numberOf(min), max ? numberOf(max) : Infinity, 0));
      const mass = parts.reduce((all, { weight, atoms }) => all + weight * (atoms ? sumOver(atoms, () => 1) : 1), 0);
      if (!(mass > 0)) throw invalid('no claim lies between the min and the max of truncated');
      return reweighted(parts, 1 / mass);
    });
  },
};
