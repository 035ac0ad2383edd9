// A function with its Laplace transform, in doubles.
import { limitAtZero } from '../../algebra/evaluate/derivative.js';
import { type Evaluator, Precisions } from '../../algebra/evaluate/evaluator.js';
import { cached, lazy } from '../../lazy.js';
import { ApproxArray } from '../../numeric/approx-array.js';
import { Approx, correctBits, type DiscOperations } from '../../numeric/disc.js';
import { NonUniformFft } from '../../numeric/nonuniform-fft.js';
import {
  beyondEnd,
  cover,
  damped,
  endOf,
  type PiecewiseFunction,
  sumAt,
  valueAt,
  weighted,
} from '../../numeric/piecewise-function.js';
import { CANCELLATION, DAMPED_OUT, SUM_ROUNDING } from '../../numeric/precision.js';
import { type BromwichNodes, pointsOn } from './method.js';

/** What a table leaves out of an endless tail is taken as this many of its last terms. */
const CUT_OFF_TERMS = 1e6;
/** The largest frequency over the damping at one point. Its grid has some 35 times as many cells. */
const WIDEST_BAND = 1e5;

/** A function on x > 0 on the numeric route: its transform, and its values where those are known. */
export interface LaplacePair {
  /** The real part of the transform's rightmost singularity. */
  readonly abscissa: number;
  /** Whether `at` holds everywhere off the real axis, and is tame there. */
  readonly continues: boolean;
  /** Whether the function has jumps or kinks. */
  readonly nonSmooth: boolean;
  at(s: Approx): Approx;
  line(line: BromwichNodes): ApproxArray;
  /** The value at 0+; unknown if it is infinite. */
  initial(): Approx;
  /** Parts whose sum is the function up to `reach`. */
  readonly parts?: (reach: number) => readonly PiecewiseFunction[];
  /** The relative error of the function itself, as far as it has been used. */
  error(): number;
}

export interface FunctionSource {
  readonly abscissa: number;
  readonly nonSmooth: boolean;
  parts(reach: number): readonly PiecewiseFunction[];
  /** For functions that are made on demand: where the bulk of the function ends. */
  readonly bulk?: number;
  /** The value at 0+, where a table serves only integrals beside zero. */
  readonly initial?: () => number;
}

/** With more pieces than this, complex points share a grid. */
const MANY_PIECES = 300;

/** A pair whose transform is found by quadrature, so it exists only to the right of its abscissa. */
export function pairFromFunction({ abscissa, nonSmooth, parts: source, bulk, initial }: FunctionSource): LaplacePair {
  let error = 0;
  const profiles = (reach: number): readonly PiecewiseFunction[] => {
    const parts = source(reach);
    error = parts.reduce((most, part) => Math.max(most, part.error), error);
    return parts;
  };
  const reachFor = (re: number): number =>
    re > Math.max(0, abscissa) && bulk === undefined
      ? DAMPED_OUT / (re - Math.max(0, abscissa))
      : bulk === undefined
        ? Infinity
        : bulk + 45 / (re - abscissa);
  const isCutOff = (piecewise: PiecewiseFunction, reach: number): boolean =>
    abscissa > -Infinity && bulk === undefined && endOf(piecewise) < reach;
  /** About the transform of what lies beyond the tables: it counts where a growing factor outlasts a density. */
  const leftOut = (shift: number, reach: number): Approx =>
    profiles(reach)
      .filter((piecewise) => isCutOff(piecewise, reach))
      .reduce((total, piecewise) => {
        const x = piecewise.edges[piecewise.edges.length - 2];
        return total.widen(Approx.of(damped(valueAt(piecewise, x), shift * x) / (shift - abscissa)));
      }, Approx.zero);
  const grids = new Map<string, NonUniformFft>();

  const directly = (s: Approx): Approx => {
    const { re: rate, im: frequency } = s;
    const reach = reachFor(rate);
    let [re, im, size, cutOff] = [0, 0, 0, 0];
    for (const piecewise of profiles(reach)) {
      let last = 0;
      cover(piecewise, 0, reach, s.modulus, (x, raw) => {
        const weight = (last = damped(raw, rate * x));
        re += frequency === 0 ? weight : weight * Math.cos(frequency * x);
        im -= frequency === 0 ? 0 : weight * Math.sin(frequency * x);
        size += Math.abs(weight);
      });
      if (!isCutOff(piecewise, reach)) continue;
      // An endless tail may still count where its table ends. Undamped, it goes on as a power; otherwise it counts as error.
      const beyond = s.isZero() ? beyondEnd(piecewise, 0) : undefined;
      re += beyond?.value ?? 0;
      size += Math.abs(beyond?.value ?? 0);
      cutOff += beyond ? beyond.errorEstimate * Math.abs(beyond.value) : CUT_OFF_TERMS * Math.abs(last);
    }
    return Approx.of(re, im, (SUM_ROUNDING + error) * size + cutOff);
  };

  return {
    abscissa,
    nonSmooth,
    continues: false,
    parts: profiles,
    error: () => error,
    initial: () => {
      const tabulated = sumAt(profiles(bulk ?? 0), 0);
      const value = initial?.() ?? tabulated;
      return Approx.of(value, 0, (CANCELLATION + error) * Math.abs(value));
    },
    at(s) {
      if (!(s.re >= abscissa) || !s.known) return Approx.unknown;
      const shift = 2 ** Math.floor(Math.log2(s.re));
      if (
        s.im === 0 ||
        !(shift > Math.max(0, abscissa)) ||
        profiles(reachFor(shift)).every(({ edges }) => edges.length < MANY_PIECES / 10)
      )
        return directly(s);
      const bandwidth = 2 ** Math.ceil(Math.log2(Math.max(s.modulus, 16 * shift)));
      if (bandwidth > WIDEST_BAND * shift) return Approx.unknown;
      const make = (): NonUniformFft => {
        const parts = profiles(reachFor(shift));
        return new NonUniformFft(
          parts,
          Math.min(0.7 * reachFor(shift), Math.max(0, ...parts.map(endOf))),
          shift,
          1.2 / bandwidth,
          bandwidth,
        );
      };
      return cached(grids, `${shift} ${bandwidth}`, make).at(s);
    },
    line({ shift, step, count, reach: wanted }) {
      const reach =
        wanted < Infinity ? wanted : Math.min(reachFor(shift), Math.max(0, ...profiles(reachFor(shift)).map(endOf)));
      const length = 2 ** Math.ceil(Math.log2(4 * count));
      const grid = new NonUniformFft(profiles(reach), reach, shift, (2 * Math.PI) / step / length, step * count);
      return grid.line(length, count, leftOut(shift, reach).radius);
    },
  };
}

export interface FormulaSource {
  readonly abscissa: number;
  readonly continues: boolean;
  readonly nonSmooth?: boolean;
  transform<T extends DiscOperations<T>>(evaluator: Evaluator<T>): (s: T) => T;
  /** The same in doubles, at many points at once. */
  readonly overArray?: (evaluator: Evaluator<Approx>) => (s: ApproxArray) => ApproxArray;
  /** The same function by quadrature, which is quicker than long numbers where the formula cancels. */
  readonly fallback?: () => LaplacePair;
  /** False if the function is too singular at zero for a quadrature, so that only the formula gives its transform. */
  readonly integrable?: boolean;
}

const ENOUGH_BITS = 43;

/** A pair whose transform has a formula. Where that cancels, as near a removable singularity, precision rises. */
export function pairFromTransform(source: FormulaSource): LaplacePair {
  const precisions = new Precisions();
  const quick = lazy(() => source.transform(precisions.double));
  const quickOverArray = lazy(() => source.overArray?.(precisions.double) ?? ((s: ApproxArray) => s.map(quick())));
  const careful = (s: Approx): Approx =>
    precisions
      .refine((evaluator) => {
        const { arithmetic } = evaluator;
        const nudge = Approx.of(1, 0, 0, s.isZero() ? -200 : Math.floor(s.logSize()) - 64);
        return evaluator.once(source, () => source.transform(evaluator))(
          arithmetic.fromApprox(s.centre()).add(arithmetic.fromApprox(nudge)).centre(),
        );
      }, 52)
      .toDoubles();
  const at = (s: Approx): Approx => {
    const value = quick()(s);
    return correctBits(value) >= ENOUGH_BITS ? value : careful(s);
  };
  let fallback: LaplacePair | undefined;
  const byQuadrature = (): LaplacePair | undefined => (fallback ??= source.fallback?.());
  return {
    abscissa: source.abscissa,
    continues: source.continues,
    nonSmooth: source.nonSmooth ?? false,
    at,
    parts: source.fallback && ((reach) => byQuadrature()?.parts?.(reach) ?? []),
    error: () => fallback?.error() ?? 0,
    line(line) {
      const [points, { bits = ENOUGH_BITS }] = [pointsOn(line), line];
      const values = quickOverArray()(points);
      // Far along the line the values are small, and need fewer digits.
      const enough = values.at(0).holdsZero() ? -Infinity : values.at(0).logSize() - bits;
      const isGood = (value: Approx): boolean => value.logRadius() <= enough || correctBits(value) >= bits;
      const poor = values.widerThan(2 ** enough).filter((k) => !isGood(values.at(k)));
      const whole = poor.length > 12 && source.integrable !== false ? byQuadrature() : undefined;
      if (whole) return whole.line(line);
      for (const k of poor.slice(0, 3000)) values.set(k, careful(points.at(k)));
      return values;
    },
    initial: () => limitAtZero(quick(), [20_000, 40_000]),
  };
}

/** Σ weight × pair. */
export function sumOfPairs(parts: readonly (readonly [number | Approx, LaplacePair])[]): LaplacePair {
  const pairs = parts.map(([, pair]) => pair);
  const weights = parts.map(([weight]) =>
    typeof weight !== 'number' ? weight : weight === 1 ? Approx.one : Approx.rounded(weight),
  );
  const total = (value: (pair: LaplacePair, k: number) => Approx): Approx =>
    pairs.reduce((sum, pair, k) => sum.add(value(pair, k).mul(weights[k])), Approx.zero);
  if (parts.length === 1 && weights[0].re === 1 && weights[0].radius === 0) return pairs[0];
  return {
    abscissa: Math.max(...pairs.map(({ abscissa }) => abscissa)),
    continues: pairs.every(({ continues }) => continues),
    nonSmooth: pairs.some(({ nonSmooth }) => nonSmooth),
    at: (s) => total((pair) => pair.at(s)),
    initial: () => total((pair) => pair.initial()),
    error: () => Math.max(0, ...pairs.map((pair) => pair.error())),
    line: (line) =>
      pairs.reduce((sum, pair, k) => sum.add(pair.line(line).mul(weights[k])), new ApproxArray(line.count)),
    parts: pairs.every(({ parts }) => parts)
      ? (reach) =>
          pairs.flatMap((pair, k) => pair.parts?.(reach).map((piecewise) => weighted(piecewise, weights[k].re)) ?? [])
      : undefined,
  };
}

/** The pair, which does not sample the same line twice in a row. */
export function rememberingLine(pair: LaplacePair): LaplacePair {
  let last: { line: BromwichNodes; values: ApproxArray } | undefined;
  return {
    ...pair,
    line: (line) => (last = last?.line === line ? last : { line, values: pair.line(line) }).values,
  };
}
