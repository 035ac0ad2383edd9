// The error functions, the incomplete gamma function and the modified Bessel functions, of complex discs.
import { complexPower, isReal, pi, signOfReal, sine, squareRootOf } from './disc-functions.js';
import { type Arithmetic, Approx, doubles, type DiscOperations, relativeError } from '../disc.js';
import { DAMPED_OUT, ROUNDING } from '../precision.js';
import { gammaFunction } from './gamma.js';

/** The finest step of the trapezoid rule. It resolves a peak of the integrand up to an order of a million. */
const FINEST_STEP = 2 ** -11;
/** Once halving the step changes the sum by less than this share, the next halving would change it by the square. */
const SETTLED = 1e-8;

/** Σ (a)_k (c)_k/k! (−1/z)^k, if its terms die out before they grow. */
function asymptoticSum(a: number, c: number, z: Approx): Approx | undefined {
  const ratio = Approx.one.div(z.centre()).neg();
  let [term, total] = [Approx.one, Approx.one];
  for (let k = 0; term.modulus > ROUNDING / 100; k++) {
    const factor = ((a + k) * (c + k)) / (k + 1);
    if (!(Math.abs(factor) * ratio.modulus < 1)) return undefined;
    term = term.mul(ratio).mul(Approx.rounded(factor));
    total = total.add(term);
  }
  return total.widen(term.scale(10));
}

/**
 * ∫₀^∞ e^{−t} t^{a−1} (1 + t/z)^{−c} dt by the trapezoid rule in log t. The path is turned by a quarter of the angle of z,
 * which keeps it clear of the branch point −z, also where z is negative.
 */
function laplaceIntegral(a: number, c: number, logModulus: number, angle: number): Approx {
  const turn = angle / 4;
  const [cos, sin, cosRest, sinRest] = [Math.cos(turn), Math.sin(turn), Math.cos(3 * turn), -Math.sin(3 * turn)];
  const [from, to] = [
    Math.min(logModulus - Math.log(1 + Math.abs(c)), 0) - 42 / a,
    Math.log(80 + 4 * (a + Math.abs(c))),
  ];
  let [re, im, noise, peak, previous] = [0, 0, 0, -Infinity, Approx.unknown];
  for (let step = 1 / 4, stride = step; step >= FINEST_STEP; stride = step, step /= 2) {
    for (let x = Math.floor(from) + step; x < to; x += stride) {
      const [t, share] = [Math.exp(x), Math.exp(x - logModulus)];
      const logBase =
        share < 1
          ? Math.log1p(share * (2 * cosRest + share)) / 2
          : Math.log(Math.hypot(1 + share * cosRest, share * sinRest));
      const log = a * x - t * cos - c * logBase;
      if (log < peak - DAMPED_OUT) continue;
      if (log > peak) {
        const shrink = Math.exp(peak - Math.ceil(log));
        [re, im, noise, peak] = [re * shrink, im * shrink, noise * shrink, Math.ceil(log)];
      }
      const phase = a * turn - t * sin - c * Math.atan2(share * sinRest, 1 + share * cosRest);
      const size = Math.exp(log - peak);
      re += size * Math.cos(phase);
      im += size * Math.sin(phase);
      noise += size * (8 + Math.abs(a * x) + t + Math.abs(c * logBase));
    }
    const value = Approx.of(re, im, ROUNDING * noise)
      .scale(step)
      .mul(Approx.of(peak).exp());
    const change = value.sub(previous);
    if (change.known && (change.holdsZero() || change.logSize() < value.logSize() + Math.log2(SETTLED))) return value;
    previous = value;
  }
  return Approx.unknown;
}

/**
 * z^a U(a, 1 + a − c, z) with Tricomi's function U, for a > 0. It tends to 1 far out, and all functions here are it times
 * elementary ones. It is known to double precision only. `angle` is the argument of z, which says on which side of the
 * negative axis z lies.
 */
function tricomi<T extends DiscOperations<T>>(
  arithmetic: Arithmetic<T>,
  a: Approx,
  c: Approx,
  z: Approx,
  angle: number,
): T {
  if (z.holdsZero() || a.im !== 0 || c.im !== 0) return arithmetic.fromApprox(Approx.unknown);
  const logModulus = z.logSize() * Math.LN2;
  const value =
    asymptoticSum(a.re, c.re, z) ?? laplaceIntegral(a.re, c.re, logModulus, angle).div(gammaFunction(doubles, a));
  const pull = Math.min(a.re + Math.abs(c.re), (4 * a.re * Math.abs(c.re)) / z.modulus);
  const inOrders = (a.radius + c.radius) * (2 + Math.max(0, Math.log(a.re + Math.abs(c.re)) - logModulus));
  const uncertain = value.widen(
    value.scale(pull * (relativeError(z) + ROUNDING * (1 + Math.abs(logModulus))) + inOrders),
  );
  return arithmetic.fromApprox(angle === 0 ? uncertain.real() : uncertain);
}

const angleOf = (z: DiscOperations<unknown>): number => z.toDoubles().centre().log().im;
const HALF = Approx.of(0.5);

/** Σ_k term_k from term_0 = 1 and term_k = term_{k−1} × ratio(k), where the ratios fall to zero. */
function powerSeries<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, ratio: (k: number) => T): T {
  let [term, total] = [arithmetic.one, arithmetic.one];
  for (let k = 1; ; k++) {
    const factor = ratio(k);
    term = term.mul(factor);
    total = total.add(term);
    if (!(factor.logSize() > -1 || term.logSize() > total.logSize() - arithmetic.bits)) return total.widen(term);
  }
}

/** erf z, or with `complement` erfc z. */
export function errorFunction<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, z: T, complement: boolean): T {
  const { one } = arithmetic;
  const [square, two] = [z.mul(z), arithmetic.integer(2)];
  const bell = square
    .neg()
    .exp()
    .div(squareRootOf(arithmetic, pi(arithmetic)));
  // The series has positive terms, and erfc loses the bits of e^{z²} to it: long numbers can spare them.
  if (square.toDoubles().modulus < 1 + (arithmetic.bits - 53) / 2) {
    const series = powerSeries(arithmetic, (k) => square.mul(arithmetic.ratio(2n, BigInt(2 * k + 1))));
    const erf = two.mul(z).mul(bell).mul(series);
    return complement ? one.sub(erf) : erf;
  }
  const isLeft = z.toDoubles().signs[0] < 0;
  const right = isLeft ? z.neg() : z;
  const tail = bell.div(right).mul(tricomi(arithmetic, Approx.one, HALF, square.toDoubles(), 2 * angleOf(right)));
  if (complement) return isLeft ? two.sub(tail) : tail;
  return isLeft ? tail.sub(one) : one.sub(tail);
}

/** Γ(a, z) = ∫_z^∞ t^{a−1} e^{−t} dt, for a real a. */
export function upperGamma<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, a: T, z: T): T {
  if (z.isZero()) return signOfReal(a) > 0 ? gammaFunction(arithmetic, a) : arithmetic.fromApprox(Approx.unknown);
  const excess = a.sub(arithmetic.one);
  return z
    .log()
    .mul(excess)
    .sub(z)
    .exp()
    .mul(tricomi(arithmetic, Approx.one, excess.neg().toDoubles(), z.toDoubles(), angleOf(z)));
}

/** e^{−z} F(2z)/√(2πz) with Tricomi's factor F of the order ν; with `turned`, e^z F(−2z)/√(2πz), for Re z ≥ 0. */
function hankelTerm<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, order: T, z: T, turned: boolean): T {
  const size = order.toDoubles().re < 0 ? order.toDoubles().neg() : order.toDoubles();
  const angle = angleOf(z) - (turned ? (angleOf(z) < 0 ? -Math.PI : Math.PI) : 0);
  const [exponent, twice] = [turned ? z : z.neg(), z.add(z)];
  const factor = tricomi(arithmetic, size.add(HALF), HALF.sub(size), (turned ? twice.neg() : twice).toDoubles(), angle);
  return exponent
    .exp()
    .mul(factor)
    .div(squareRootOf(arithmetic, twice.mul(pi(arithmetic))));
}

/** K_ν(z), for a real ν. */
export const besselK = <T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, order: T, z: T): T =>
  pi(arithmetic).mul(hankelTerm(arithmetic, order, z, false));

/** I_ν(z), for a real ν: by its series near zero, and beyond from K on both sides. */
export function besselI<T extends DiscOperations<T>>(arithmetic: Arithmetic<T>, order: T, z: T): T {
  const [{ re: nu }, { modulus, re }] = [order.toDoubles(), z.toDoubles()];
  if (!isReal(order) || !z.toDoubles().known) return arithmetic.fromApprox(Approx.unknown);
  const [halfTurns, two] = [pi(arithmetic).mul(order), arithmetic.integer(2)];
  if (nu < 0) {
    const mirrored = besselI(arithmetic, order.neg(), z);
    return Number.isInteger(nu)
      ? mirrored
      : mirrored.sub(two.mul(sine(arithmetic, halfTurns)).mul(hankelTerm(arithmetic, order, z, false)));
  }
  const side = angleOf(z) < 0 ? arithmetic.i.neg() : arithmetic.i;
  const phase = halfTurns.mul(side).exp();
  const tidy = (value: T): T => (isReal(z) && (re >= 0 || Number.isInteger(nu)) ? value.real() : value);
  if (re < 0) return tidy(phase.mul(besselI(arithmetic, order, z.neg())));
  // The terms of the series outweigh its sum by about e^{|z| − Re z}, or less under a high order.
  if (modulus < 40 + nu * nu && (modulus - re < 2 || modulus < nu)) {
    const half = z.div(two);
    const quarter = half.mul(half);
    const series = powerSeries(arithmetic, (k) =>
      quarter.div(order.add(arithmetic.integer(k)).mul(arithmetic.integer(k))),
    );
    return order.isZero()
      ? series
      : complexPower(arithmetic, half, order)
          .mul(series)
          .div(gammaFunction(arithmetic, order.add(arithmetic.one)));
  }
  return tidy(hankelTerm(arithmetic, order, z, true).add(side.mul(phase).mul(hankelTerm(arithmetic, order, z, false))));
}
