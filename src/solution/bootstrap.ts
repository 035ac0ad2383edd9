// The sampling error of a result on claims, by the percentile bootstrap.
import { asFunction } from '../algebra/evaluate/real-function.js';
import { type Bindings, type Constant, named } from '../algebra/expr/expr.js';
import { attempt } from '../errors.js';
import { cached } from '../lazy.js';
import { Outcome, type Recipe } from './outcome.js';

const LEVEL = 0.95;
/** The samples differ by far more than this. */
const LOOSE_TOLERANCE = 1e-3;
/** With fewer claims, a note says that another sample would give another answer. */
const SMALL_SAMPLE = 1000;

export type Interval = readonly [number, number];

const inWords = (parts: readonly string[]): string =>
  [parts.slice(0, -1).join(', '), parts.at(-1)].filter(Boolean).join(' and ');

export function sampleNotes({ sample = Infinity, resampling, options: { bootstrap, seed = 1 } }: Recipe): string[] {
  if (bootstrap) {
    const { drawn = [], fixed = [] } = resampling?.() ?? {};
    return [
      `The interval holds 95% of the results on ${bootstrap} samples that were drawn from the claims with the seed ${seed}.`,
      ...(fixed.length > 0 ? [`Each sample has ${inWords(drawn)} anew, and holds ${inWords(fixed)} fixed.`] : []),
    ];
  }
  return sample < SMALL_SAMPLE
    ? [
        `The error is that of the computation. Another ${sample} claims would give another answer: bootstrap shows by how much.`,
      ]
    : [];
}

/** The problem on claims that are drawn anew. All else, such as a premium that a loading gives, follows each sample. */
export class Bootstrap {
  private readonly outcomes = new Map<number, Outcome | undefined>();
  /** The most samples that had no answer for any one interval. */
  failures = 0;

  constructor(
    private readonly recipe: Recipe,
    private readonly bindings: Bindings,
  ) {}

  /** Undefined if too few samples have an answer. */
  private interval(read: (outcome: Outcome) => number): Interval | undefined {
    const { bootstrap: count = 0, seed = 1, tolerance = LOOSE_TOLERANCE } = this.recipe.options;
    const loose = { ...this.recipe, options: { ...this.recipe.options, tolerance, digits: undefined } };
    const quietly = <T>(work: () => T): T | undefined => attempt(work, 'invalid-input', 'accuracy', 'unsupported');
    const values = Array.from({ length: count }, (_, k) => {
      const outcome = cached(this.outcomes, k, () =>
        quietly(() => new Outcome(loose, this.bindings, (seed % 2 ** 32) * 2 ** 16 + k)),
      );
      return (outcome && quietly(() => read(outcome))) ?? NaN;
    })
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    this.failures = Math.max(this.failures, count - values.length);
    const quantile = (p: number): number => {
      const place = Math.max(0, Math.min(values.length - 1, p * (values.length + 1) - 1));
      return values[Math.floor(place)] + (place % 1) * (values[Math.ceil(place)] - values[Math.floor(place)]);
    };
    return 2 * values.length > count ? [quantile((1 - LEVEL) / 2), quantile((1 + LEVEL) / 2)] : undefined;
  }

  private readonly known = new Map<string, Interval | undefined>();

  at(point: readonly number[]): Interval | undefined {
    return cached(this.known, point.join(), () => this.interval((outcome) => outcome.values().estimate(point).value));
  }

  ofConstant({ spec }: Constant): Interval | undefined {
    return cached(this.known, `${spec.stem} ${spec.index}`, () =>
      this.interval((outcome) => {
        const same = outcome
          .reported()
          .find((other) => other.spec.stem === spec.stem && other.spec.index === spec.index);
        return same ? asFunction(named(same))().re : NaN;
      }),
    );
  }

  get notes(): string[] {
    return this.failures > 0
      ? [
          `${this.failures} of the samples have no answer, as when they leave no profit. The interval leaves them out, and so is too narrow.`,
        ]
      : [];
  }
}
