// Whether an expectation is infinite: a penalty's growth against the tails that the laws declare. No quadrature decides this.
import { holds, type Conditions } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { converges, growth, ofPower, readGrowth, VANISHING, type Growth } from '../algebra/evaluate/growth.js';
import { realPart } from '../algebra/scalar/functions.js';
import type { Scalar } from '../algebra/scalar/scalar.js';
import { inaccurate, invalid } from '../errors.js';
import type { Jumps } from '../models/jumps.js';
import { allSymbolFree } from '../models/laws/distribution.js';
import { growthOfTail } from '../models/laws/measure.js';
import { Approx } from '../numeric/disc.js';
import type { Penalty } from './penalty/penalty.js';

export const infinitePenalty = (field = 'penalty'): Error =>
  invalid(
    field === 'claims'
      ? 'the tail is so heavy that the expected payments are infinite'
      : 'its expectation is infinite: it grows too fast for the tail of the claims, or at zero',
    field,
  );

/** The growth of each term of the density of the jumps. A rational one needs values for its rates alone. */
export const tailsOf = (jumps: Jumps): Growth[] =>
  jumps.expPoly?.poles.map(({ at, coefficients }) => growth(coefficients.length - 1, numberOf(at))) ??
  jumps.parts().map(growthOfTail);

/** Whether T_{rates} ν is finite. Where symbols leave that open, it is assumed. */
export function tailIsFinite(jumps: Jumps, rates: readonly Scalar[], conditions: Conditions): boolean {
  const poles = jumps.expPoly?.poles;
  if (poles) {
    // Exact rates are compared exactly, and a tie diverges.
    const growing = [...new Map(rates.map((rate) => [rate.key, realPart(rate)])).values()].filter(
      (rate) => !rate.isZero(),
    );
    return growing.every((rate) =>
      poles.every(({ at }) => holds(conditions, rate.sub(at.symbolFree ? at : realPart(at)), '>')),
    );
  }
  if (!allSymbolFree(jumps, ...rates)) return true;
  const slowest = Math.min(...rates.map(numberOf));
  const weight = growth(rates.filter((rate) => numberOf(rate) === slowest).length - 1, -slowest);
  return tailsOf(jumps).every((tail) => converges(tail, weight));
}

/** Where the arguments that do not run out are held, in units of the scale. A penalty may be zero at some of these. */
const HELD_AT = [2 ** -20, 1, 2 ** 10];

/** The growth of a penalty as the arguments `names` run out together, or, with the sign −1, as they go to zero like 1/x. */
export const growthsOf = (penalty: Penalty, names: readonly string[], scale: number, sign = 1): Growth[] =>
  (penalty.uses(...penalty.variables.filter((name) => !names.includes(name))) ? HELD_AT : [1]).map((held) =>
    readGrowth(
      (k) =>
        penalty.logSize(
          penalty.variables.map((name) =>
            names.includes(name) ? Approx.of(scale, 0, 0, sign * k) : Approx.of(scale * held),
          ),
        ),
      scale,
    ),
  );

/**
 * Whether ∫∫ e^{−ρv} |w(z, v)| ν(v + dz) dv is finite. It is judged along the deficit z, along the surplus v,
 * along the diagonal, and as each goes to zero.
 */
function penaltyIsFinite(penalty: Penalty, tails: readonly Growth[], rho: number, scale: number): boolean {
  const holdsAlong = (names: string[], sign: number, ...weights: Growth[]): boolean =>
    growthsOf(penalty, names, scale, sign).every((own) => converges(own, ...weights));
  const discount = growth(0, -rho);
  return (
    (tails.length === 0 ||
      ['deficit', 'surplus'].every((name) => !penalty.uses(name) || holdsAlong([name], -1, growth(-2)))) &&
    tails.every(
      (tail) =>
        tail === VANISHING ||
        (holdsAlong(['deficit'], 1, tail) &&
          holdsAlong(['surplus'], 1, tail, discount) &&
          holdsAlong(['deficit', 'surplus'], 1, ofPower(tail, 2, 1), discount, growth(1))),
    )
  );
}

export function requireFinitePenalty(penalty: Penalty, tails: readonly Growth[], rho: number, scale: number): void {
  if (!penaltyIsFinite(penalty, tails, rho, scale)) throw infinitePenalty(penalty.field);
}

/** The tail of ν̄(x) = ν(x, ∞), from that of the density. */
export const integrated = (tail: Growth): Growth => (tail.rate === 0 ? growth(tail.power + 1) : tail);

/** An integral that the rule takes for finite, and that a quadrature cannot find. */
export const unresolvedPenalty = (field = 'penalty'): Error =>
  inaccurate(`${field}: its integral against the claims does not settle; it may be infinite at some point`);
