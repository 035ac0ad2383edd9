// The gamma function of a complex disc, its quotients and its logarithmic derivatives, at any precision.

import { type DiscOperations, type Arithmetic, Ball } from '../disc.js';
import { integerPower } from '../field.js';
import { SUM_ROUNDING } from '../precision.js';
import { pi, sine, squareRootOf, logOfOnePlus } from './disc-functions.js';
import { logGamma } from './special.js';

/** The tangent numbers 1, 2, 16, …, by the recurrence of Knuth and Buckholtz. */
let tangents: bigint[] = [];

/** The Bernoulli number B_{2k} = (−1)^{k−1} 2k T_k/(4^k (4^k − 1)). */
function bernoulli<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, k: number): T {
  if (tangents.length < k) {
    tangents = [1n];
    for (let j = 1; j < 2 * k; j++) tangents[j] = BigInt(j) * tangents[j - 1];
    for (let i = 1; i < 2 * k; i++)
      for (let j = i; j < 2 * k; j++) tangents[j] = BigInt(j - i) * tangents[j - 1] + BigInt(j - i + 2) * tangents[j];
  }
  const four = 4n ** BigInt(k);
  return arithmetic.ratio(BigInt(k % 2 ? 2 * k : -2 * k) * tangents[k - 1], four * (four - 1n));
}

/** The most steps of Γ(z + 1) = z Γ(z) that lead out of the left half-plane. */
const MOST_STEPS = 100_000;

/** So many steps take all these into the right half-plane, and so far from 0 that Stirling's series gives every bit. */
function stepsFor({ bits }: { bits: number }, ...points: DiscOperations<unknown>[]): number {
  const steps = points.map((z) => {
    const { re, im } = z.toDoubles();
    return Math.ceil(Math.max(0, (Math.abs(im) > bits / 3 ? 0 : bits / 3) - re));
  });
  return points.every((z) => z.toDoubles().known) ? Math.max(...steps) : NaN;
}

/**
 * The derivative of this order of Σ B_{2k}/(2k (2k − 1) z^{2k−1}), which Stirling's formula lacks of log Γ(z). In the right half-plane
 * its rest is at most 2^{k + order} times the first term that is left out.
 */
function stirlingRest<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T, order = 0): T {
  const reciprocal = arithmetic.one.div(z);
  let [total, power] = [arithmetic.zero, integerPower(arithmetic, reciprocal.neg(), order + 1).neg()];
  for (let k = 1; ; k++, power = power.mul(reciprocal).mul(reciprocal)) {
    let term = bernoulli(arithmetic, k)
      .mul(power)
      .div(arithmetic.integer(2 * k * (2 * k - 1)));
    for (let j = 0; j < order; j++) term = term.mul(arithmetic.integer(2 * k - 1 + j));
    if (!(term.logSize() + k + order > total.logSize() - arithmetic.bits) || k > arithmetic.bits / 2)
      return total.widen(term.mul(arithmetic.fromBall(Ball.of(1, 0, 0, k + order))));
    total = total.add(term);
  }
}

/** z (z + 1) ⋯ (z + count − 1). */
function rising<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T, count: number): T {
  let all = arithmetic.one;
  for (let k = 0; k < count; k++) all = all.mul(z.add(arithmetic.integer(k)));
  return all;
}

export function gammaFunction<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T): T {
  const [{ re, im, radius }, { one }] = [z.toDoubles(), arithmetic];
  if (im === 0 && re < 0) {
    const half = pi(arithmetic);
    return half.div(sine(arithmetic, half.mul(z)).mul(gammaFunction(arithmetic, one.sub(z))));
  }
  if (im === 0 && radius === 0 && (re === 1 || re === 2)) return one;
  // Laws ask for this by the thousand, and plain doubles are far quicker.
  if (arithmetic.bits <= 53 && im === 0 && re > 2 * radius) {
    const log = logGamma(re);
    const error = SUM_ROUNDING * (5 + Math.abs(log) / 2) + radius * (2 / re + Math.abs(Math.log(re)));
    return arithmetic.fromBall(Ball.of(log, 0, error).exp());
  }
  const steps = stepsFor(arithmetic, z);
  if (!(steps <= MOST_STEPS)) return arithmetic.fromBall(Ball.unknown);
  const [far, half] = [z.add(arithmetic.integer(steps)), arithmetic.ratio(1n, 2n)];
  const log = far.sub(half).mul(far.log()).sub(far).add(stirlingRest(arithmetic, far));
  return log
    .exp()
    .mul(squareRootOf(arithmetic, pi(arithmetic).div(half)))
    .div(rising(arithmetic, z, steps));
}

/** Γ(z + a)/Γ(z), which keeps its digits for a huge z, where each logarithm alone has lost them. It is 0 at the poles of Γ(z). */
export function gammaQuotient<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T, a: T): T {
  const steps = stepsFor(arithmetic, z, z.add(a));
  if (!(steps <= MOST_STEPS)) return arithmetic.fromBall(Ball.unknown);
  const far = z.add(arithmetic.integer(steps));
  const log = far
    .sub(arithmetic.ratio(1n, 2n))
    .mul(logOfOnePlus(arithmetic, a.div(far)))
    .add(a.mul(far.add(a).log().sub(arithmetic.one)))
    .add(stirlingRest(arithmetic, far.add(a)).sub(stirlingRest(arithmetic, far)));
  return log
    .exp()
    .mul(rising(arithmetic, z, steps))
    .div(rising(arithmetic, z.add(a), steps));
}

/** The derivative of log Γ of this order, from 1. */
export function logGammaDerivative<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T, order: number): T {
  const steps = stepsFor(arithmetic, z);
  if (!(steps <= MOST_STEPS)) return arithmetic.fromBall(Ball.unknown);
  const ofLog = (x: T, n: number): T =>
    n === 0
      ? x.log()
      : rising(arithmetic, arithmetic.one, n - 1)
          .div(integerPower(arithmetic, x.neg(), n))
          .neg();
  const far = z.add(arithmetic.integer(steps));
  let total = ofLog(far, order - 1)
    .sub(ofLog(far, order).div(arithmetic.integer(2)))
    .add(stirlingRest(arithmetic, far, order));
  for (let k = 0; k < steps; k++) total = total.sub(ofLog(z.add(arithmetic.integer(k)), order));
  return total;
}
