// The fast loop that evaluates a closed form in doubles.
import type { Evaluator } from '../../algebra/evaluate/evaluator.js';
import type { DiscOperations } from '../../numeric/disc.js';
import { NO_TRACE, ROUNDING, UNDERFLOW } from '../../numeric/precision.js';
import type { PartialFractions } from './rational-transform.js';

/** A larger coefficient would lift an exponential that has underflowed above UNDERFLOW. */
const LARGEST_COEFFICIENT = 1e15;

/** A closed form with simple poles, laid out for a tight loop in doubles that also bounds its own rounding. */
export class ExponentialSum {
  /** The bound of the value that was last returned. */
  error = 0;

  private constructor(
    /** For each real pole: coefficient, rate, error at x = 0, and growth of the error with x. */
    private readonly real: readonly number[],
    /** For each pair: the cosine's and the sine's coefficient, rate, frequency, and the two parts of the error. */
    private readonly pairs: readonly number[],
  ) {}

  static of<T extends DiscOperations<T>>(
    form: Pick<PartialFractions, 'poles'>,
    evaluator: Evaluator<T>,
  ): ExponentialSum | undefined {
    const [real, pairs]: number[][] = [[], []];
    const poles = form.poles(evaluator);
    for (const { at, coefficients } of poles) {
      const [c, rate] = [coefficients[0].toDoubles(), evaluator.of(at).toDoubles()];
      if (coefficients.length > 1 || !(c.modulus + c.radius < LARGEST_COEFFICIENT)) return undefined;
      const flat = c.radius + (4 + Math.sqrt(poles.length)) * ROUNDING * c.modulus;
      const growing = (c.modulus + c.radius) * (rate.radius + 2 * ROUNDING * rate.modulus);
      if (rate.im === 0) real.push(c.re, rate.re, flat, growing);
      else if (rate.im < 0) pairs.push(2 * c.re, 2 * c.im, rate.re, -rate.im, 3 * flat, 2 * growing);
    }
    return new ExponentialSum(real, pairs);
  }

  at(x: number): number {
    const { real, pairs } = this;
    let value = 0;
    let error = UNDERFLOW;
    for (let k = 0; k < real.length; k += 4) {
      const size = Math.exp(real[k + 1] * x);
      value += real[k] * size;
      error += (real[k + 2] + real[k + 3] * x) * size;
    }
    for (let k = 0; k < pairs.length; k += 6) {
      const size = Math.exp(pairs[k + 2] * x);
      const bound = (Math.abs(pairs[k]) + Math.abs(pairs[k + 1])) * size;
      if (bound < NO_TRACE * Math.abs(value)) {
        error += bound + pairs[k + 4] * size;
        continue;
      }
      const angle = pairs[k + 3] * x;
      value += (pairs[k] * Math.cos(angle) + pairs[k + 1] * Math.sin(angle)) * size;
      error += (pairs[k + 4] + pairs[k + 5] * x) * size;
    }
    this.error = error;
    return value;
  }
}
