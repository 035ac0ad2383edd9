// The numeric inverse of a transform, by the ordered list of methods.
import type { EvaluableFunction, Evaluator } from '../../algebra/evaluate/evaluator.js';
import { inaccurate } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { Ball, type Enclosure, relativeError } from '../../numeric/ball.js';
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
  prepare: (transform) => (transform.renewal && !transform.roughLaw ? bromwichLine(4).prepare(transform) : undefined),
};

/** So many claims from zero, the kinks have mostly been smoothed out, and a grid would be long. */
const FAR_OUT = 128;

const lineFarOut: Method = {
  ...bromwichLine(),
  prepare(transform) {
    const { renewal, roughLaw } = transform;
    const invert = renewal && roughLaw ? bromwichLine(3).prepare(transform) : undefined;
    return invert && ((t, tolerance) => (t > FAR_OUT * (renewal?.scale ?? 0) ? invert(t, tolerance) : Ball.unknown));
  },
};

const direct: Method = {
  description: 'reading the function off its table',
  prepare: ({ known }) =>
    known &&
    ((t) => {
      const value = sumAt(known(t), t);
      return Ball.of(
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
export const ROUGH_TOLERANCE = 1e-6;

/** A function of real arguments that is known to double precision at best. */
export abstract class NumericFunction implements EvaluableFunction {
  readonly exact = false;
  abstract readonly tolerance: number;
  abstract at(...point: number[]): Ball;

  value<T extends Enclosure<T>>(evaluator: Evaluator<T>, point: readonly T[]): T {
    tick();
    return evaluator.arithmetic.fromBall(this.at(...point.map((x) => x.toBall().re)));
  }
}

/** A numeric function from its values. */
export function numericFunction(tolerance: () => number, at: (...point: number[]) => Ball): NumericFunction {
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
  initial(): Ball;
  /** The error at t that the inversion cannot see, given the value there. */
  unseen?(t: number, value: Ball): Ball;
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
    return this.sought ?? (this.transform().roughLaw ? ROUGH_TOLERANCE : SMOOTH_TOLERANCE);
  }

  /** The methods that apply, in words. */
  get methods(): string[] {
    return [...new Set(this.inverters().map(({ method }) => method.description))];
  }

  /** log₂ of a typical size of the function up to t. An error that is not far below it makes a value worthless. */
  private logScale(t: number): number {
    const transform = this.transform();
    const s = Ball.of(transform.abscissa + 2 / t);
    const { known } = transform.at(s);
    return known ? transform.at(s).mul(s.scale(t).exp()).logSize() - Math.log2(t) : Infinity;
  }

  private readonly coarse = lazy(() => {
    const transform = this.transform();
    const isPlain = !(transform.rough || transform.realSingularities || transform.unexplored || transform.known);
    return isPlain && this.candidates === METHODS && this.tolerance >= SMOOTH_TOLERANCE
      ? bromwichLine(1, MEDIUM).prepare(transform)
      : undefined;
  });

  /**
   * A value that nothing is computed from, and so needs no digits to spare: two fifths of the samples mostly do for it.
   * Only such a value can be worthless. In a sum or an integral, a wide error at one point may count for little.
   */
  final(t: number): Ball {
    if (!(t > 0 && isOrdinary(t))) return this.at(t);
    const quick = this.coarse()?.(t, this.tolerance / 2);
    const value = quick && relativeError(quick) <= this.tolerance / 2 ? quick : this.best(t);
    const isWorthless = value.known && value.holdsZero() && value.logRadius() > this.logScale(t) - 7;
    return isWorthless ? Ball.unknown : this.widened(t, value);
  }

  private widened(t: number, value: Ball): Ball {
    return value.known && this.source.unseen ? value.widen(this.source.unseen(t, value)) : value;
  }

  at(t: number): Ball {
    if (t <= 0) {
      const value = t < 0 ? Ball.zero : this.source.initial();
      if (!value.known)
        throw inaccurate('at 0 the function is infinite, or its limit cannot be found; ask for a point above 0');
      return value;
    }
    return isOrdinary(t) ? this.widened(t, this.best(t)) : Ball.unknown;
  }

  private best(t: number): Ball {
    const aim = this.tolerance / 4;
    let best = Ball.unknown;
    for (const { invert } of this.inverters()) {
      const value = invert(t, aim);
      if (value.logRadius() < best.logRadius()) best = value;
      if (relativeError(best) <= 2 * aim) break;
    }
    return best;
  }
}
