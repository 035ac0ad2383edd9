// The sum over an endless range, stretch by stretch, and the one rule for when it has converged.
import { Approx } from '../disc.js';
import { UNDERFLOW } from '../precision.js';

/** Terms that shrink more slowly than this give no estimate of the rest. */
const SLOWEST_FALL = 0.999;
/** Summation stops once the remainder is this share of the error that the terms already carry. */
const LOST_IN_ERROR = 0.1;
/** If a term is zero within its error and no rate of decay is seen, the remainder is estimated as this many such terms. */
const TERMS_IN_NOISE = 10;

/** The integral over one stretch. */
export interface TailTerm {
  readonly value: Approx;
  /** The integral of the modulus, for an integrand that changes its sign. Its terms can be small by chance. */
  readonly size?: number;
  /** A relative error that it has in common with the terms that follow, so that their ratios are free of it. */
  readonly sharedError?: number;
  /** Whether the stretch is from x to 2x, beyond all breaks. Those of a power form a geometric series. */
  readonly isDoubling: boolean;
  /** Whether all breaks and peaks of the integrand lie before it. `size` is the sum of the moduli so far. */
  mayEnd(size: number): boolean;
}

/** The terms in order. They end with a bound of all that follows, or with nothing where no more can be had. */
export type TailTerms = Iterator<TailTerm, number | undefined>;

/**
 * The whole sum, by whichever has the smaller error: the partial sum with the remainder as its error, or Aitken's
 * extrapolation. The error of the latter decays at least as fast as the terms, and is estimated from its last two
 * changes.
 */
function withRest(sum: Approx, sizes: readonly number[], limits: readonly Approx[]): Approx {
  if (sizes.length < 2) return Approx.unknown;
  const [before, now] = sizes.slice(-2);
  if (now <= UNDERFLOW) return sum.widen(Approx.of(now));
  if (!(now < SLOWEST_FALL * before)) return Approx.unknown;
  const following = (2 * now) / (before - now);
  const cutOff = sum.widen(Approx.of(now * following));
  if (limits.length < 4) return cutOff;
  const [first, second, last] = limits.slice(-3);
  const change = Math.max(Math.abs(last.re - second.re), Math.abs(second.re - first.re));
  const extrapolated = last.widen(Approx.of(change * (1 + following)));
  return extrapolated.radius < cutOff.radius ? extrapolated : cutOff;
}

/**
 * The sum, with its rest below `tolerance` times the sum of the moduli after two terms in a row. It is unknown if the terms
 * do not fall. It cannot see a growth that begins later, so whether a sum is finite is decided beforehand, by `converges`.
 */
export function sumOfTail(source: TailTerms, tolerance: number): Approx {
  const sizes: number[] = [];
  let [sum, best, previous, size, inARow] = [Approx.zero, Approx.unknown, Approx.unknown, 0, 0];
  let limits: Approx[] = [];
  for (let next = source.next(); ; next = source.next()) {
    if (next.done) return next.value === undefined ? best : sum.widen(Approx.of(next.value));
    const { value, size: own = value.modulus, sharedError = 0, isDoubling, mayEnd } = next.value;
    const rest = value.mul(value).div(previous.sub(value));
    previous = value;
    sizes.push(own + value.radius);
    sum = sum.add(value).widen(value.scale(sharedError));
    size += own;
    limits =
      isDoubling && own <= value.modulus + value.radius
        ? [...limits, sum.add(rest).widen(rest.scale(sharedError))]
        : [];
    if (!sum.known || !Number.isFinite(size)) return Approx.unknown;
    const whole = withRest(sum, sizes, limits);
    // An earlier estimate stands while it is the better one, unless the terms since then contradict it.
    if (whole.radius < best.radius || !isDoubling || !whole.sub(best).holdsZero()) best = whole;
    const converged =
      whole.radius - sum.radius <= Math.max(tolerance * size, LOST_IN_ERROR * sum.radius) ||
      // Far out the terms drown in their own errors, and further ones only add to them.
      own <= value.radius ||
      sum.radius > best.radius;
    inARow = converged ? inARow + 1 : 0;
    if (inARow >= 2 && mayEnd(size))
      return best.known ? best : sum.widen(Approx.of(TERMS_IN_NOISE * (own + value.radius)));
  }
}
