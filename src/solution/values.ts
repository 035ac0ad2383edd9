// The numbers of an answer, with their errors.
import { type Evaluator, isRefinable, Precisions, toleranceOf } from '../algebra/evaluate/evaluator.js';
import { asFunction } from '../algebra/evaluate/real-function.js';
import { compare, type Expr, ZERO } from '../algebra/expr/expr.js';
import { Rational } from '../algebra/rational.js';
import { attempt, beyondLimit, inaccurate, invalid, type OnRefusal, spared } from '../errors.js';
import type { Options } from '../inversion/context.js';
import { ClosedForm } from '../inversion/exact/closed-form.js';
import { ExponentialSum } from '../inversion/exact/exponential-sum.js';
import { NumericInverse, SMOOTH_TOLERANCE } from '../inversion/numeric/numeric-inverse.js';
import { cached, lazy } from '../lazy.js';
import { Approx, correctBits, correctDigits, relativeError, type DiscOperations } from '../numeric/disc.js';
import { longArithmetic, type LongDisc, toDecimal } from '../numeric/long-disc.js';
import { ROUNDING, UNDERFLOW } from '../numeric/precision.js';
import { stepLimited } from '../progress.js';
import type { Answer } from './answer.js';

export type Point = number | readonly number[];

/**
 * A value, and a bound of its distance from the truth.
 *
 * @group Reading the answer
 * @example
 * const { value, error } = psi.estimate(2);
 */
export interface Estimate {
  readonly value: number;
  readonly error: number;
  /** The value to the `digits` that were asked for, or to fewer if no more are known. */
  readonly decimal?: string;
  /** With `bootstrap`: where 95% of the results on claims that were drawn anew lie. */
  readonly interval?: readonly [number, number];
  /** Present when the error is larger than the tolerance. */
  readonly note?: string;
}

/** The bound that a closed form keeps to unless asked otherwise. Its true error is mostly far smaller. */
const EXACT_TOLERANCE = 5e-13;

/** A search tells two values apart only where they differ by a few times their errors, so its result loses about a digit. */
const SEARCH_LOSES = 10;

/** The numbers of an answer: in doubles where they suffice, and at rising precision elsewhere. */
export class Values {
  private readonly precisions: Precisions;
  private readonly limits: number[];
  private readonly tolerance: number;
  private readonly compiled = new Map<unknown, Map<Expr, unknown>>();
  private readonly refinable = new Map<Expr, boolean>();

  constructor(
    private readonly answer: Answer,
    private readonly formula: Expr,
    private readonly options: Options,
    /** The main formula in normal form, in which growing terms have cancelled. */
    private readonly reduced: () => Expr | undefined,
    /** For a formula with symbols: their values, and what serves where doubles do not meet the tolerance. */
    private readonly given?: { readonly precisions: Precisions; otherwise(): Values },
  ) {
    this.precisions = given?.precisions ?? new Precisions();
    this.limits = (answer.outside ?? []).map(
      ({ limit }) => this.precisions.approx((evaluator) => evaluator.evaluate(limit)).re,
    );
    this.tolerance = Math.max(Math.min(options.tolerance ?? 1, EXACT_TOLERANCE), 2 * ROUNDING);
  }

  private formulaAt(point: readonly number[]): Expr {
    const { outside = [], variables } = this.answer;
    if (point.length !== variables.length)
      throw invalid(
        `a point needs ${variables.length} number${variables.length > 1 ? 's' : ''}: ${variables.join(', ')}`,
        'at',
      );
    for (const x of point)
      if (!Number.isFinite(x)) throw invalid(`${String(x).slice(0, 40)} is not a finite number`, 'at');
    const value =
      outside.find(({ side, index = 0 }, k) => compare(side, point[index] - this.limits[k]))?.value ?? this.formula;
    if (typeof value === 'string') throw invalid(`${point[0]}: ${value}`, 'at');
    return value;
  }

  private compute<T extends DiscOperations<T>>(evaluator: Evaluator<T>, formula: Expr, point: readonly T[]): T {
    const functions = cached(this.compiled, evaluator, () => new Map<Expr, unknown>());
    return (
      cached(functions, formula, () => evaluator.compile(formula, this.answer.variables)) as (point: readonly T[]) => T
    )(point);
  }

  /** `long` is present where digits are asked of a closed form. */
  private enclose(point: readonly number[]): { disc: Approx; long?: LongDisc } {
    const formula = this.formulaAt(point);
    if (
      formula.kind === 'curve' &&
      formula.curve instanceof NumericInverse &&
      formula.args[0].kind === 'symbol' &&
      point.length === 1
    )
      return { disc: formula.curve.final(point[0]) };
    const { digits } = this.options;
    const wanted = digits ? Math.max(56, digits * Math.log2(10) + 8) : -Math.log2(this.tolerance);
    const canRefine = (): boolean => cached(this.refinable, formula, () => isRefinable(formula));
    if (!digits || !canRefine()) {
      const quick = this.compute(this.precisions.double, formula, point.map(Approx.rounded));
      if (correctBits(quick) >= wanted || !canRefine()) return { disc: quick };
    }
    const exact = point.map((x) => Rational.fromDecimal(x));
    const refined = (expr: Expr): LongDisc =>
      this.precisions.refine(
        (evaluator) =>
          this.compute(
            evaluator,
            expr,
            exact.map(({ n, d }) => evaluator.arithmetic.ratio(n, d)),
          ),
        Math.max(wanted, 56),
      );
    let value = refined(formula);
    if (correctBits(value) < wanted && value.logRadius() > -1075 && formula === this.formula) {
      const other = refined(attempt(this.reduced, 'limit') ?? formula);
      if (other.logRadius() < value.logRadius()) value = other;
    }
    return { disc: value.toDoubles(), long: digits ? value : undefined };
  }

  /** The digits that were asked for, as far as they are known. */
  private decimalOf(value: LongDisc): string | undefined {
    const vanishes = value.isZero() || (value.logRadius() <= -1075 && correctBits(value) <= 0);
    const digits = Math.min(this.options.digits ?? 0, vanishes ? Infinity : correctDigits(value));
    return digits > 0 ? toDecimal(value, digits) : undefined;
  }

  /** What the error of a place that was searched for can change. */
  private fromSearch(point: readonly number[], { re }: Approx): Approx {
    const { found, method } = this.answer;
    const others = method === 'simulate' ? [] : (found?.valuesAround(point) ?? []);
    return Approx.of(Math.max(0, ...others.map((other) => Math.abs(other - re) + ROUNDING * Math.abs(re))));
  }

  estimate(point: readonly number[]): Estimate {
    const { given, precisions, tolerance } = this;
    if (
      given &&
      !(relativeError(this.compute(precisions.double, this.formulaAt(point), point.map(Approx.rounded))) <= tolerance)
    )
      return given.otherwise().estimate(point);
    const steps = this.answer.method === 'simulate' ? Infinity : undefined;
    const own = stepLimited(() => this.enclose(point), steps);
    const moved = this.fromSearch(point, own.disc);
    const disc = own.disc.widen(moved);
    if (disc.known && !disc.imaginary().holdsZero())
      throw invalid(`${point.join(', ')}: the result is not a real number there`, 'at');
    const long = this.options.digits ? longArithmetic(128) : undefined;
    const decimal = long && this.decimalOf((own.long ?? long.fromApprox(own.disc)).widen(long.fromApprox(moved)));
    const { re: value, radius } = disc;
    if (!disc.known) throw inaccurate(`no trustworthy value could be had at ${point.join(', ')}`);
    if (!Number.isFinite(value + radius))
      throw beyondLimit(`the value at ${point.join(', ')} is beyond 1e308, the limit of a double`);
    const error = disc.isZero() || radius > UNDERFLOW || Math.abs(value) * ROUNDING > UNDERFLOW ? radius : UNDERFLOW;
    const vanishes = disc.holdsZero() && isRefinable(this.formula);
    const [low, high] = this.answer.bounds ?? [-Infinity, Infinity];
    if (value + 2 * error < low - ROUNDING * Math.abs(low) || value - 2 * error > high * (1 + 2 * ROUNDING))
      throw inaccurate(
        `no trustworthy value could be had at ${point.join(', ')}: the result lies outside the range that it must have`,
      );
    const estimate = {
      value: Math.max(low, Math.min(high, vanishes ? 0 : value)) + 0,
      error: vanishes ? 2 * error : error,
      ...(decimal && { decimal }),
    };
    if (this.answer.truth) return { value: estimate.value, error: this.distance(point, estimate.value, error) };
    return this.fallsShort(estimate.value, estimate.error)
      ? { ...estimate, note: `The tolerance ${this.sought} was not met.` }
      : estimate;
  }

  private readonly truth = lazy(() => asFunction(this.answer.truth?.formula ?? ZERO, this.answer.variables));

  private distance(point: readonly number[], value: number, ownError: number): number {
    const truth = stepLimited(() => attempt(() => this.truth()(...point), 'accuracy') ?? Approx.unknown);
    const distance = Math.min(
      Math.abs(value - truth.re) + truth.radius + ownError,
      this.answer.truth?.within ?? Infinity,
    );
    if (!(distance < Infinity)) throw inaccurate(`the distance from the truth could not be had at ${point.join(', ')}`);
    return distance;
  }

  /** The relative error that was asked for, or else the default of the methods in use. */
  get sought(): number {
    return this.options.tolerance ?? this.defaultTolerance();
  }

  private readonly defaultTolerance = lazy(() =>
    this.answer.found
      ? Math.max(SMOOTH_TOLERANCE, SEARCH_LOSES * toleranceOf(this.formula))
      : toleranceOf(this.formula),
  );

  fallsShort(value: number, error: number): boolean {
    return (
      this.answer.method !== 'simulate' && !this.answer.truth && error > this.sought * Math.abs(value) + 2 * UNDERFLOW
    );
  }

  private readonly exponentialSums = lazy(() => {
    const { formula } = this;
    const plain =
      formula.kind === 'curve' &&
      formula.args[0].kind === 'symbol' &&
      !this.options.digits &&
      !this.answer.truth &&
      !this.answer.found;
    const form = plain && formula.curve instanceof ClosedForm ? formula.curve : undefined;
    return [
      lazy(() => form && ExponentialSum.of(form, this.precisions.double)),
      lazy(() => (form && !this.given ? ExponentialSum.of(form.lowerHalf, this.precisions.long(128)) : undefined)),
    ];
  });

  /** The rows of a table of results. With `onRefusal`, a point that has no value is reported to it and left out. */
  estimates(points: readonly Point[], onRefusal?: OnRefusal): (Omit<Estimate, 'note'> & { at: Point })[] {
    if (this.options.digits || typeof points[0] !== 'number') {
      return points.flatMap((at) => {
        const estimate = spared(() => this.estimate([at].flat()), onRefusal);
        return estimate
          ? { at, value: estimate.value, error: estimate.error, ...(estimate.decimal && { decimal: estimate.decimal }) }
          : [];
      });
    }
    const errors = new Float64Array(points.length);
    const values = this.table(points as readonly number[], errors, onRefusal);
    return points
      .map((at, k) => ({ at, value: values[k], error: errors[k] }))
      .filter(({ value }) => !Number.isNaN(value));
  }

  /** Values and errors at many points of one variable. */
  table(points: ArrayLike<number>, errors?: Float64Array, onRefusal?: OnRefusal): Float64Array {
    const values = new Float64Array(points.length);
    const { outside = [], bounds: [least, most] = [-Infinity, Infinity] } = this.answer;
    const low = Math.max(0, ...this.limits.filter((_, k) => outside[k].side.startsWith('<')));
    const high = Math.min(...this.limits.filter((_, k) => outside[k].side.startsWith('>')));
    const [quick, fine] = this.exponentialSums();
    const { tolerance } = this;
    let exponentials = quick();
    let refined = false;
    for (let k = 0; k < points.length; k++) {
      const x = points[k];
      if (exponentials && typeof x === 'number' && x > low && x < high) {
        const value = (values[k] = Math.max(least, Math.min(most, exponentials.at(x))));
        if (errors) errors[k] = exponentials.error;
        if (exponentials.error <= tolerance * Math.abs(value) + 2 * UNDERFLOW && Math.abs(value) < Infinity) continue;
        if (!refined) {
          [exponentials, refined] = [fine(), true];
          k--;
          continue;
        }
      }
      const { value, error } = spared(() => this.estimate([x]), onRefusal) ?? { value: NaN, error: NaN };
      values[k] = value;
      if (errors) errors[k] = error;
    }
    return values;
  }
}
