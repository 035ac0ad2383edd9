// What the pieces of a composed law tell of it: its size, its tail, and the lattice that it lies on.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { type Growth, growth, ofPower, VANISHING } from '../../algebra/evaluate/growth.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { S } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { commonSpan } from '../../numeric/point-masses.js';
import { risingRoot } from '../../numeric/real-roots.js';
import { type Distribution, momentOf } from '../laws/distribution.js';
import { growthOfTail, type MeasurePart, reweighted, tailWith, typicalSize } from '../laws/measure.js';

/** A law that is not composed, as it enters the whole: how often on average, and by what factor. */
export interface Component {
  readonly law: Distribution;
  readonly often: number;
  readonly share: number;
}

export function componentsOf(law: Distribution): Component[] {
  const made = law.composition;
  if (!made) return [{ law, often: 1, share: 1 }];
  const oftenOf = (k: number): number =>
    made.kind === 'compound' ? made.count.numbers().mean : made.kind === 'mixture' ? numberOf(made.weights[k]) : 1;
  const factor = made.kind === 'scaled' ? numberOf(made.share) : 1;
  return made.laws.flatMap((inner, k) =>
    componentsOf(inner).map((piece) => ({
      law: piece.law,
      often: piece.often * oftenOf(k),
      share: piece.share * factor,
    })),
  );
}

export const hasLayer = ({ composition }: Distribution): boolean =>
  !!composition && (composition.kind === 'withoutLayer' || composition.laws.some(hasLayer));

export const partsWithin = (law: Distribution): MeasurePart[] =>
  componentsOf(law).flatMap(({ law: own, often }) => reweighted(own.parts(), often));

export const isNonSmooth = (law: Distribution): boolean =>
  hasLayer(law) || partsWithin(law).some(({ nonSmooth }) => nonSmooth);

/** The amounts of which all values are sums and differences; undefined if it has a density. */
function amountsOf(law: Distribution): number[] | undefined {
  const made = law.composition;
  const lists = made ? made.laws.map(amountsOf) : law.parts().map(({ atoms }) => atoms && [...atoms.at]);
  if (!lists.every((list) => list !== undefined)) return undefined;
  if (made?.kind === 'scaled') return lists.flat().map((x) => x * numberOf(made.share));
  const edges = made?.kind === 'withoutLayer' ? [made.from, made.width ?? Scalar.zero].map(numberOf) : [];
  return [...lists.flat(), ...edges];
}

const unitAmong = (amounts: readonly number[]): number | undefined =>
  commonSpan(Float64Array.from(amounts, Math.abs).filter(Boolean).sort());

/** The longest length of which all its values, and these other amounts, are multiples. */
export function unitOf(law: Distribution, ...others: number[]): number | undefined {
  const amounts = amountsOf(law);
  return amounts && unitAmong([...amounts, ...others]);
}

/** The same for its atoms, even beside a density. */
export const unitOfAtoms = (law: Distribution, ...others: number[]): number | undefined =>
  unitOf(law, ...others) ??
  unitAmong([
    ...others,
    ...componentsOf(law).flatMap(({ law: own, share }) =>
      own.parts().flatMap(({ atoms }) => [...(atoms?.at ?? [])].map((x) => x * share)),
    ),
  ]);

export function varianceOf(law: Distribution): Scalar | undefined {
  return law.mean && momentOf(law, 2)?.sub(law.mean.pow(2));
}

const bulks = new WeakMap<Distribution, { centre: number; width: number }>();

/** Where the law mostly lies. Under a heavy tail the moments overstate that, or are infinite. */
export const bulkOf = (law: Distribution): { centre: number; width: number } =>
  cached(bulks, law, () => {
    const typical = (): number =>
      componentsOf(law).reduce(
        (all, { law: own, often, share }) => all + Math.max(1, often) * share * typicalSize(own.parts()),
        0,
      );
    const [centre, variance] = [law.mean && numberOf(law.mean) > 0 ? numberOf(law.mean) : typical(), varianceOf(law)];
    const deviation = variance ? Math.sqrt(Math.max(0, numberOf(variance))) : Infinity;
    return { centre, width: Math.min(deviation, Math.max(centre, typical())) || centre };
  });

/** A sum of claims keeps a ripple of relative size exp(−2π² × this) when its variance is this many squares of their mean. */
const SMOOTHED_OUT = 1.5;

/** Claims of nearly one size leave steps in their total. This is the least distance between such steps near the amount x. */
export function rippleOf(law: Distribution, x: number): number {
  const lengths = componentsOf(law).map(({ law: own, share }) => {
    const [mean, variance] = [own.mean, varianceOf(own)].map((value) => (value ? numberOf(value) : Infinity));
    return (variance * x) / share < SMOOTHED_OUT * mean ** 3 && mean < Infinity ? mean * share : Infinity;
  });
  return Math.min(...lengths);
}

/** How its density falls far out, term by term. */
export function tailsOfLaw(law: Distribution): Growth[] {
  const made = law.composition;
  if (!made) {
    const { radius = Infinity, power = 0 } = law.count?.numbers() ?? {};
    return radius < Infinity ? [growth(power, -Math.log(radius))] : law.parts().map(growthOfTail);
  }
  const inner = made.laws.flatMap(tailsOfLaw);
  if (made.kind === 'withoutLayer') return made.width ? inner : [VANISHING];
  if (made.kind === 'scaled')
    return inner.map((tail) => (tail === VANISHING ? tail : ofPower(tail, 1 / numberOf(made.share), 1)));
  if (made.kind !== 'compound' || made.count.numbers().radius === Infinity) return inner;
  // The generating function of the count has a pole, which that of the claims may reach before it ends.
  const [{ radius, power }, generating] = [made.count.numbers(), generatingOf(made.laws[0])];
  const end = Math.min(...inner.map((tail) => tailWith(tail).decayRate));
  const excess = (rate: number): number => (generating(rate).known ? generating(rate).re - radius : Infinity);
  const root = end > 0 ? risingRoot(excess, Math.min(end / 2, 1 / bulkOf(law).centre)) : undefined;
  return root ? [growth(power, -root), ...inner] : inner;
}

/** r ↦ E e^{rX}, which is unknown where it is infinite. */
export function generatingOf(law: Distribution): (rate: number) => Approx {
  const [transform, end] = [
    asFunction(law.transform(S), ['s']),
    Math.min(...tailsOfLaw(law).map((tail) => tailWith(tail).decayRate)),
  ];
  return (rate) => (rate < end ? transform(-rate).real() : Approx.unknown);
}
