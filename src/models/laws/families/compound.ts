// The sum of a random number of claims.
import { apartFromBudget } from '../../../algebra/budget.js';
import { isRefinable } from '../../../algebra/evaluate/evaluator.js';
import { number, quotient, S } from '../../../algebra/expr/expr.js';
import { ExpPoly } from '../../../algebra/fractions/exp-poly.js';
import { PolyRatio } from '../../../algebra/polynomial/poly-ratio.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { attempt, beyondLimit } from '../../../errors.js';
import { lazy } from '../../../lazy.js';
import { LIMITS } from '../../../limits.js';
import { joinedAtoms, weightedAtoms } from '../../../numeric/lattice/atoms.js';
import { range } from '../../../numeric/matrix.js';
import { CANCELLATION } from '../../../numeric/precision.js';
import { bulkOf, tailsOfLaw } from '../../composed/pieces.js';
import { compoundMoment, countOf } from '../count.js';
import type { Definition } from '../definition.js';
import { allSymbolFree, type Count, type Distribution, momentOf, thinnedLaw } from '../distribution.js';
import { rationalLaw } from '../matrix-exponential.js';
import {
  atomic,
  type Density,
  FEW_ATOMS,
  massOf,
  type MeasurePart,
  peakBreaks,
  quickDensity,
  reweighted,
  tailWith,
  zeroMass,
} from '../measure.js';
import { convolved, slowerFirst } from './convolve.js';

/** The density takes about twice the square root of so many convolutions, each a table of quadratures. */
const MOST_SUMMED = 2500;
/** A rarer number of claims is left out of the density. */
const RAREST_SUMMED = 1e-24;
/** The relative error of each table, which is well below the tolerance of any result. */
const TABLE_ERROR = 1e-10;
/** More breaks than this are left to the tables to find. */
const MOST_BREAKS = 24;

/** A measure as its mass at zero and its parts. */
type Measure = { readonly atZero: number; readonly parts: readonly MeasurePart[] };

/** One part for all atoms, and one for all densities. */
function merged(terms: readonly Measure[]): Measure {
  const all = terms.flatMap(({ parts }) => parts).filter(({ weight }) => weight !== 0);
  const lists = all.flatMap(({ atoms, weight }) => (atoms ? weightedAtoms(atoms, weight) : []));
  const densities = all.flatMap(({ density, weight }) => (density ? { density, weight } : []));
  const parts =
    lists.length > 0 ? [atomic(joinedAtoms(lists, Math.max(...lists.map(({ at }) => at[at.length - 1]))))] : [];
  if (densities.length > 0) {
    const [first] = all.filter(({ density }) => density);
    const weight = all.reduce((mass, part) => mass + (part.density ? part.weight * massOf(part) : 0), 0);
    const breaks = [...new Set(densities.flatMap(({ density }) => [...density.breaks, density.end]))];
    const values = densities.map(({ density }) => (densities.length > 1 ? quickDensity(density) : density.at));
    const density: Density = {
      at: (x) =>
        densities.reduce((height, own, k) => height + (x < own.density.end ? own.weight * values[k](x) : 0), 0) /
        weight,
      costly: true,
      error: Math.max(TABLE_ERROR, ...densities.map((own) => own.density.error ?? 0)),
      scale:
        densities.reduce((mean, own) => mean + own.weight * own.density.scale, 0) /
        densities.reduce((mass, own) => mass + own.weight, 0),
      end: Math.max(...densities.map((own) => own.density.end)),
      breaks: breaks
        .filter(Number.isFinite)
        .sort((a, b) => a - b)
        .filter((_, k, { length }) => k % Math.ceil(length / MOST_BREAKS) === 0),
    };
    parts.push({
      ...first,
      weight,
      density,
      transform: undefined,
      expPoly: undefined,
      monotone: false,
      nonSmooth: all.some(({ nonSmooth }) => nonSmooth),
    });
  }
  return { atZero: terms.reduce((mass, { atZero }) => mass + atZero, 0), parts };
}

const times = ({ atZero, parts }: Measure, factor: number): Measure => ({
  atZero: atZero * factor,
  parts: reweighted(parts, factor),
});

const convolutionOf = (a: Measure, b: Measure): Measure =>
  merged([
    { atZero: 0, parts: a.parts.flatMap((x) => b.parts.map((y) => convolved(x, y))) },
    times(a, b.atZero),
    { atZero: 0, parts: reweighted(b.parts, a.atZero) },
  ]);

/** Σ P(N = n) × the n-th convolution power, by the scheme of Paterson and Stockmeyer: Horner's rule in a high power. */
function summedParts(count: Count, law: Distribution): readonly MeasurePart[] {
  const { at, mass } = count.numbers().masses();
  const most = at[mass.findLastIndex((chance) => chance > RAREST_SUMMED)];
  if (most > MOST_SUMMED || law.parts().some(({ atoms }) => (atoms?.at.length ?? 0) > FEW_ATOMS))
    throw beyondLimit(
      `here a compound distribution needs its density, and the limit for that is ${MOST_SUMMED} claims with at most ${FEW_ATOMS} distinct amounts; with counts or every there is none`,
    );
  const [stride, chances] = [Math.ceil(Math.sqrt(most + 1)), new Float64Array(most + 1)];
  at.forEach((n, k) => n <= most && (chances[n] = mass[k]));
  const { expPoly } = law;
  if (expPoly?.poles.length === 1 && most * expPoly.phases <= LIMITS.phases) {
    // The powers of an Erlang law have formulas.
    const erlangs = range(most - 1).reduce((all) => [...all, all[all.length - 1].convolve(expPoly)], [expPoly]);
    return merged(erlangs.map((own, k) => times({ atZero: 0, parts: rationalLaw(own).parts() }, chances[k + 1]))).parts;
  }
  const claim = merged([
    { atZero: zeroMass(law.parts()) > CANCELLATION ? zeroMass(law.parts()) : 0, parts: law.parts() },
  ]);
  const powers: Measure[] = [{ atZero: 1, parts: [] }, claim];
  while (powers.length <= stride) powers.push(convolutionOf(powers[powers.length - 1], claim));
  const { parts } = range(Math.floor(most / stride) + 1).reduceRight<Measure>(
    (higher, block) =>
      merged([
        convolutionOf(higher, powers[stride]),
        ...range(stride).map((k) => times(powers[k], chances[block * stride + k] ?? 0)),
      ]),
    { atZero: 0, parts: [] },
  );
  return parts;
}

/** Without atoms, the density is summed only when it is read. Most routes need just the transform, where that has a formula. */
function compoundParts(whole: Distribution, count: Count, law: Distribution): MeasurePart[] {
  const [claims, summed, [tail]] = [
    law.parts(),
    lazy(() => summedParts(count, law)),
    tailsOfLaw(whole).sort(slowerFirst),
  ];
  const withTail = (part: MeasurePart): MeasurePart =>
    part.density?.end === Infinity ? { ...part, otherTail: undefined, ...tailWith(tail) } : part;
  const transform = whole.transform(S);
  if (!isRefinable(transform) || claims.some(({ nonSmooth }) => nonSmooth)) return summed().map(withTail);
  const none = Float64Array.of(zeroMass(claims), 0);
  count.numbers().apply(none);
  const [weight, { centre, width }] = [1 - none[0], bulkOf(whole)];
  const density = {
    at: (x: number) => summed()[0].density?.at(x) ?? 0,
    costly: true,
    error: 10 * TABLE_ERROR,
    scale: centre / weight,
    end: Infinity,
    breaks: peakBreaks(centre, width / centre),
  };
  return [withTail({ weight, density, transform: quotient(transform, number(weight)), decayRate: 0, tailIndex: 0 })];
}

export function compoundLaw(count: Count, law: Distribution): Distribution {
  if (count.factorialMoment(1).equals(Scalar.one) && count.factorialMoment(2).isZero()) return law;
  const moment = (order: number): Scalar | undefined => compoundMoment(count, (k) => momentOf(law, k), order);
  const whole: Distribution = {
    mean: moment(1),
    moment,
    symbolFree: allSymbolFree(count, law),
    transform: (s) => count.generating(law.transform(s)),
    composition: { kind: 'compound', count, laws: [law] },
    parts: lazy(() => compoundParts(whole, count, law)),
  };
  return whole;
}

/** The symbolic work that the search for a rational transform may take. */
const MOST_WORK = 50_000;

/** The same law with a closed form, if its transform is rational and of a low degree. */
function asRational(whole: Distribution, count: Count, { expPoly, aboveZero }: Distribution): Distribution | undefined {
  const phases = (aboveZero?.law.expPoly ?? expPoly)?.phases;
  const degree = phases && PolyRatio.fromExpr(count.generating(S), 's');
  if (!degree || phases * Math.max(degree.numerator.degree, degree.denominator.degree) > LIMITS.symbolicPhases)
    return undefined;
  const ratio = PolyRatio.fromExpr(whole.transform(S), 's');
  if (!ratio) return undefined;
  const atZero = ratio.numerator.coefficient(ratio.denominator.degree).div(ratio.denominator.leading);
  const chance = Scalar.one.sub(atZero);
  const above = rationalLaw(ExpPoly.fromTransform(ratio.sub(PolyRatio.constant(atZero))).scale(Scalar.one.div(chance)));
  return atZero.isZero() ? above : thinnedLaw(chance, above);
}

export const compound: Definition = {
  name: 'compound',
  parameters: { counts: 'law', law: 'law' },
  build(given) {
    const [count, law] = [countOf(given.law('counts'), 'the counts of compound'), given.law('law')];
    const whole = compoundLaw(count, law);
    return attempt(() => apartFromBudget(() => asRational(whole, count, law), MOST_WORK), 'limit', 'accuracy') ?? whole;
  },
};
