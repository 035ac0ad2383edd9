// The paths whose claims, if any, all have one size. They are atoms of X_t, beside which a Fourier series is slow.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import type { BromwichNodes } from '../../inversion/numeric/method.js';
import { cached } from '../../lazy.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { logGamma } from '../../numeric/functions/special.js';
import { DAMPED_OUT, ROUNDING, SUM_ROUNDING } from '../../numeric/precision.js';
import { STEPS, tick } from '../../progress.js';

/** That size is the heaviest atom of the claims, such as a retention. Without one, these are the paths with no claim. */
export class LumpedPaths {
  private readonly c: number;
  private readonly claimRate: number;
  private readonly atom: { size: number; rate: number };
  private readonly lines = new Map<string, Float64Array>();

  constructor(process: Process) {
    [this.c, this.claimRate] = [numberOf(process.premium), process.claimRate];
    this.atom = (process.mostAtoms > FEW_ATOMS ? [] : process.jumps.parts())
      .flatMap(({ atoms, weight }) =>
        atoms ? [...atoms.at].map((size, k) => ({ size, rate: weight * atoms.mass[k] })) : [],
      )
      .reduce((a, b) => (b.rate > a.rate ? b : a), { size: 0, rate: 0 });
  }

  /** Whether their chance by this time is above rounding. */
  countBy(time: number): boolean {
    return (this.claimRate - this.atom.rate) * time < -Math.log(ROUNDING);
  }

  /** The chance of n claims of the one size by this time, and of no other. */
  private chance(n: number, time: number): number {
    return Math.exp((n && n * Math.log(this.atom.rate * time) - logGamma(n + 1)) - this.claimRate * time);
  }

  /** E[X_t⁺] over these paths. */
  meanGain(time: number): Approx {
    const { size, rate } = this.atom;
    let total = 0;
    // At a distance d below the largest term, a Poisson chance has fallen by e^{−d²/(2 × peak)} or more.
    const peak = size > 0 ? Math.min(rate * time, (this.c * time) / size) : 0;
    const first = Math.max(0, Math.floor(peak - Math.sqrt(4 * DAMPED_OUT * peak)));
    for (let n = first; n * size < this.c * time; n++) {
      tick(STEPS.sample);
      const term = this.chance(n, time) * (this.c * time - n * size);
      total += term;
      if (n >= rate * time && term <= ROUNDING * total) break;
    }
    return Approx.of(total, 0, SUM_ROUNDING * (1 + this.claimRate * time) * total);
  }

  /** The times at which the premium has paid for two, three, … such claims, where more than this chance bends the gain. */
  kinks(least: number): number[] {
    const times = Array.from({ length: FEW_ATOMS }, (_, n) => (n * this.atom.size) / this.c);
    return times.filter((time, n) => n > 1 && this.chance(n, time) > least);
  }

  /** Their exponent cs − λ + rate × e^{−s·size} on a line, as pairs of a real and an imaginary part. */
  exponent({ shift, step, count }: BromwichNodes): Float64Array {
    return cached(this.lines, `${shift} ${step} ${count}`, () => {
      const { size, rate } = this.atom;
      const [values, modulus] = [new Float64Array(2 * count), rate * Math.exp(-shift * size)];
      for (let k = 0; k < count; k++) {
        values[2 * k] = this.c * shift - this.claimRate + modulus * Math.cos(k * step * size);
        values[2 * k + 1] = this.c * k * step - modulus * Math.sin(k * step * size);
      }
      return values;
    });
  }
}
