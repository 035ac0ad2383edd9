// The value of what is paid along an endless row of stretches.
import { Scalar } from '../../algebra/scalar/scalar.js';
import { attempt } from '../../errors.js';
import { type TailTerm, type TailTerms, sumOfTail } from '../../numeric/convergence/tail-sum.js';
import type { Element } from '../../numeric/field.js';
import { NO_TRACE, UNDERFLOW, VANISHED, SAME_NUMBER } from '../../numeric/precision.js';
import type { Passage } from './march.js';
import { endOfCell } from './mesh.js';
import type { Marched } from './numbers.js';

/** Its rows are those of the rising phases. */
export interface Stretch<T> extends Passage<T> {
  readonly from: number;
  readonly width: number;
}

/**
 * If the terms decay like a power of the surplus, the remainder is about the last term times the number of stretches,
 * divided by that power. This factor allows for powers down to 0.01.
 */
const SLOWEST_FALL = 100;

type Terms<T> = Generator<Omit<TailTerm, 'value'> & { readonly value: T }, number | undefined>;

/** What is paid in each stretch, times the chance to get there, in terms that each double the surplus. */
function* termsAlong<T extends Element<T>>(
  { zero, sizeOf, of }: Marched<T>,
  stretch: (k: number) => Stretch<T>,
  settled: number,
  tolerance: number,
): Terms<T> {
  let [total, term, weight, termFrom, before] = [zero, zero, of(Scalar.one), 0, 0];
  for (let k = 0; ; k++) {
    const next = k === 0 ? stretch(k) : attempt(() => stretch(k), 'accuracy');
    if (!next) return undefined;
    const [paid, end] = [weight.mul(next.paid), endOfCell(next)];
    [total, term, weight] = [total.add(paid), term.add(paid), weight.mul(next.reached)];
    const [density, size, chance] = [sizeOf(paid) / next.width, sizeOf(total), sizeOf(weight)];
    if (size + chance === Infinity) return undefined;
    const isUnreached = chance < NO_TRACE ** 2 * size || chance < UNDERFLOW;
    const rest = isUnreached ? UNDERFLOW : SLOWEST_FALL * end * Math.max(density, before);
    const hasDiedOut = k > 0 && density <= before && end > settled && rest <= tolerance * size + VANISHED;
    before = density;
    if (isUnreached || hasDiedOut) {
      yield { value: term, isDoubling: false, mayEnd: () => false };
      return rest;
    }
    if (end <= settled || end < 2 * termFrom * (1 - SAME_NUMBER)) continue;
    yield { value: term, isDoubling: termFrom > 0, mayEnd: () => size > 0 };
    [term, termFrom] = [zero, end];
  }
}

/** The value at the start of the first stretch, of the solution that vanishes far out. Nothing new happens beyond `settled`. */
export function valueAlong<T extends Element<T>>(
  values: Marched<T>,
  height: number,
  stretch: (k: number) => Stretch<T>,
  settled: number,
  tolerance: number,
): T {
  const [source, known] = [termsAlong(values, stretch, settled, tolerance), new Array<ReturnType<Terms<T>['next']>>()];
  return values.ofEntries(height, values.widthOf(stretch(0).paid), (i, j) => {
    let k = 0;
    const next = (): ReturnType<TailTerms['next']> => {
      const found = (known[k++] ??= source.next());
      return found.done ? found : { value: { ...found.value, value: values.entry(found.value.value, i, j) } };
    };
    return sumOfTail({ next }, tolerance);
  });
}

export const through = <T extends Element<T>>({ paid, reached }: Passage<T>, atEnd: T): T =>
  paid.add(reached.mul(atEnd));
