// The numeric inverse of a transform, by the ordered list of methods.
import type { EvaluableFunction, Evaluator } from '../../algebra/evaluate/evaluator.js';
import { inaccurate, invalid } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { Approx, type DiscOperations, relativeError } from '../../numeric/disc.js';
import { sumAt, valueAt } from '../../numeric/piecewise-function.js';
import { CANCELLATION, isOrdinary } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { bromwichLine, lineAtSaddle } from './bromwich.js';
import { MEDIUM } from './fourier-series.js';
import { hyperbola } from './hyperbola.js';
import type { Method, NumericTransform } from './method.js';
import { grid } from './renewal-grid.js';

/** Where only the penalty has kinks, they are few, and away from them the line is far more accurate than the grid. */
const lineBeforeGrid: Method = {
  ...bromwichLine(),
  prepare: (transform) =>
    transform.renewal && !transform.nonSmoothLaw ? bromwichLine(4).prepare(transform) : undefined,
};

/** So many claims from zero, the kinks have mostly been smoothed out, and a grid would be long. */
const FAR_OUT = 128;

const lineFarOut: Method = {
  ...bromwichLine(),
  prepare(transform) {
    const { renewal, nonSmoothLaw } = transform;
    const invert = renewal && nonSmoothLaw ? bromwichLine(3).prepare(transform) : undefined;
    return invert && ((t, tolerance) => (t > FAR_OUT * (renewal?.scale ?? 0) ? invert(t, tolerance) : Approx.unknown));
  },
};

const direct: Method = {
  description: 'reading the function off its table',
  prepare: ({ known }) =>
    known &&
    ((t) => {
      const value = sumAt(known(t), t);
      return Approx.of(
        value,
        0,
        known(t).reduce((error, part) => error + (CANCELLATION + 10 * part.error) * Math.abs(valueAt(part, t)), 0),
      );
    }),
};

/** In order of preference. Each later one is tried only where those before it fall short. */
const METHODS: readonly Method[] = [direct, hyperbola, lineBeforeGrid, lineFarOut, grid, bromwichLine(), lineAtSaddle];

/** The defaults. At a kink the methods gain only a power of their work, so fewer digits are sought there. */
export const SMOOTH_TOLERANCE = 1e-8;
export const NON_SMOOTH_TOLERANCE = 1e-6;

/** A function of real arguments that is known to double precision at best. */
export abstract class NumericFunction implements EvaluableFunction {
  readonly exact = false;
  abstract readonly tolerance: number;
  abstract at(...point: number[]): Approx;

  value<T extends DiscOperations<T>>(evaluator: Evaluator<T>, point: readonly T[]): T {
    tick();
    return evaluator.arithmetic.fromApprox(this.across(point.map((x) => x.toDoubles())));
  }

  /** An argument that is wider than its rounding, such as a barrier that a search found, adds the change to its two ends. */
  private across(point: readonly Approx[]): Approx {
    if (!point.every(({ known }) => known)) return Approx.unknown;
    if (!point.every((x) => x.imaginary().holdsZero()))
      throw invalid('a function of the surplus needs a real argument');
    const centre = point.map(({ re }) => re);
    const value = this.at(...centre);
    return point.reduce((total, { re, radius }, k) => {
      if (radius <= CANCELLATION * Math.abs(re)) return total;
      // These functions start at 0, so an argument that may be 0 is not taken to the other side of it.
      const ends = [re - radius, re + radius].filter((end) => end < 0 === re < 0);
      const changes = ends.map((end) => this.at(...centre.with(k, end)).sub(value));
      return total.widen(Approx.of(Math.max(...changes.map(({ known, modulus }) => (known ? modulus : Infinity)))));
    }, value);
  }
}

/** A numeric function from its values. */
export function numericFunction(tolerance: () => number, at: (...point: number[]) => Approx): NumericFunction {
  return new (class extends NumericFunction {
    get tolerance(): number {
      return tolerance();
    }

    readonly at = at;
  })();
}

export interface InverseSource {
  transform(): NumericTransform;
  /** The value at 0+. */
  initial(): Approx;
  /** The error at t that the inversion cannot see, given the value there. */
  unseen?(t: number, value: Approx): Approx;
}

/** The inverse of a transform, by whichever methods its singularities allow. */
export class NumericInverse extends NumericFunction {
  readonly transform = lazy(() => this.source.transform());
  private readonly inverters = lazy(() =>
    this.candidates.flatMap((method) =>
      [method.prepare(this.transform())].flatMap((invert) => (invert ? [{ method, invert }] : [])),
    ),
  );

  constructor(
    private readonly source: InverseSource,
    private readonly sought?: number,
    private readonly candidates = METHODS,
  ) {
    super();
  }

  get tolerance(): number {
    return this.sought ?? (this.transform().nonSmoothLaw ? NON_SMOOTH_TOLERANCE : SMOOTH_TOLERANCE);
  }

  /** The methods that apply, in words. */
  get methods(): string[] {
    return [...new Set(this.inverters().map(({ method }) => method.description))];
  }

  /** log₂ of a typical size of the function up to t. An error that is not far below it makes a value worthless. */
  private logScale(t: number): number {
    const transform = this.transform();
    const s = Approx.of(transform.abscissa + 2 / t);
    const { known } = transform.at(s);
    return known ? transform.at(s).mul(s.scale(t).exp()).logSize() - Math.log2(t) : Infinity;
  }

  private readonly coarse = lazy(() => {
    const transform = this.transform();
    const isPlain = !(transform.nonSmooth || transform.realSingularities || transform.unexplored || transform.known);
    return isPlain && this.candidates === METHODS && this.tolerance >= SMOOTH_TOLERANCE
      ? bromwichLine(1, MEDIUM).prepare(transform)
      : undefined;
  });

  /**
   * A value that nothing is computed from, and so needs no digits to spare: two fifths of the samples mostly do for it.
   * Only such a value can be worthless. In a sum or an integral, a wide error at one point may count for little.
   */
  final(t: number): Approx {
    if (!(t > 0 && isOrdinary(t))) return this.at(t);
    const quick = this.coarse()?.(t, this.tolerance / 2);
    const value = quick && relativeError(quick) <= this.tolerance / 2 ? quick : this.best(t);
    const isWorthless = value.known && value.holdsZero() && value.logRadius() > this.logScale(t) - 7;
    return isWorthless ? Approx.unknown : this.widened(t, value);
  }

  private widened(t: number, value: Approx): Approx {
    return value.known && this.source.unseen ? value.widen(this.source.unseen(t, value)) : value;
  }

  at(t: number): Approx {
    if (t <= 0) {
      const value = t < 0 ? Approx.zero : this.source.initial();
      if (!value.known)
        throw inaccurate('at 0 the function is infinite, or its limit cannot be found; ask for a point above 0');
      return value;
    }
    return isOrdinary(t) ? this.widened(t, this.best(t)) : Approx.unknown;
  }

  private best(t: number): Approx {
    const aim = this.tolerance / 4;
    let best = Approx.unknown;
    for (const { invert } of this.inverters()) {
      const value = invert(t, aim);
      if (value.logRadius() < best.logRadius()) best = value;
      if (relativeError(best) <= 2 * aim) break;
    }
    return best;
  }
}
