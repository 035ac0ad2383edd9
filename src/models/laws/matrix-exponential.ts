// Laws whose density is an exponential polynomial.
import { approxOf, numberOf, Precisions, signOf } from '../../algebra/evaluate/evaluator.js';
import type { Expr } from '../../algebra/expr/expr.js';
import type { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import { functionAt, polesIn } from '../../algebra/fractions/pole-sum.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import { checkPhases } from '../../limits.js';
import { Approx } from '../../numeric/disc.js';
import { UNDERFLOW, VANISHED } from '../../numeric/precision.js';
import { logGamma } from '../../numeric/functions/special.js';
import type { Distribution } from './distribution.js';
import { peakBreaks, type MeasurePart } from './measure.js';
import { dipsAmong, bottomOfDip } from '../../numeric/convergence/minimum.js';

/** The sign is sought from a share of the shortest length to a multiple of the longest. A shallower dip is only noise. */
const SIGN_SEARCH = { from: 1e-9, to: 1e4, leastDip: 0.01 };

/** The law with this density. */
export function rationalLaw(
  density: ExpPoly,
  transform = (s: Expr): Expr => density.transformExpr(s),
  mean = density.moment(1),
): Distribution {
  checkPhases(density.phases, density.symbolFree);
  const parts = (): MeasurePart[] => {
    const [value, size] = [evaluatorOf(density, 44), numberOf(mean)];
    const decay = Math.min(...density.poles.map(({ at }) => -numberOf(at)));
    const order = Math.max(...density.poles.map(({ coefficients }) => coefficients.length));
    const monotone =
      order === 1 &&
      density.poles.every(({ at, coefficients }) => approxOf(at).im === 0 && numberOf(coefficients[0]) > 0);
    const plain = plainDensity(density);
    const at = plain ?? ((x: number): number => value(x).re);
    const shape = {
      at,
      costly: !plain,
      scale: size,
      end: Infinity,
      breaks: peakBreaks(size, 1 / Math.sqrt(order)).filter((x) => at(x) > VANISHED),
    };
    return [{ weight: 1, expPoly: density, density: shape, decayRate: decay, tailIndex: -order, monotone }];
  };
  return { expPoly: density, mean, transform, symbolFree: density.symbolFree, parts: lazy(parts) };
}

/** A density without negative terms, in plain doubles. */
function plainDensity({ poles }: ExpPoly): ((x: number) => number) | undefined {
  if (!isMixture(poles)) return undefined;
  const terms = poles.flatMap(({ at, coefficients }) =>
    coefficients.flatMap((c, j) =>
      c.isZero()
        ? []
        : [{ log: approxOf(c).logSize() * Math.LN2 - (j > 1 ? logGamma(j + 1) : 0), power: j, rate: numberOf(at) }],
    ),
  );
  return (x) => {
    let total = 0;
    for (const { log, power, rate } of terms) total += Math.exp(log + rate * x + (power && power * Math.log(x)));
    return total;
  };
}

const isMixture = (poles: ExpPoly['poles']): boolean =>
  poles.every(({ at, coefficients }) => signIfReal(at) === -1 && coefficients.every((c) => (signIfReal(c) ?? -1) >= 0));

function signIfReal(value: Scalar): number | undefined {
  if (value.fraction) return value.fraction.sign;
  return value.symbolFree && approxOf(value).im === 0 ? signOf(value) : undefined;
}

/** An exponential polynomial as a function of a double, with `bits` correct bits however its terms cancel. */
function evaluatorOf(density: ExpPoly, bits: number): (x: number) => Approx {
  const precisions = new Precisions();
  return (x) =>
    precisions.approx((evaluator) => {
      const poles = evaluator.once(density, () => polesIn(evaluator, density.poles));
      return functionAt(evaluator, poles, evaluator.arithmetic.fromApprox(Approx.of(x))).real();
    }, bits);
}

/**
 * A place where the function is certainly negative, if one is found. It is sampled on a geometric grid over all its
 * scales and far into its tail, more densely if it oscillates, and each dip is followed to its bottom.
 */
export function negativePlace(density: ExpPoly): number | undefined {
  if (isMixture(density.poles) || !density.symbolFree) return undefined;
  const rates = density.poles.map(({ at }) => approxOf(at));
  const slowest = Math.max(...rates.map(({ re }) => re));
  const gaps = rates.map(({ re }) => slowest - re).filter((gap) => gap > 0);
  const [near, far] = [
    SIGN_SEARCH.from / Math.max(...rates.map(({ modulus }) => modulus)),
    (SIGN_SEARCH.to + 100 * density.phases) / Math.min(-slowest, ...gaps),
  ];
  const count = Math.min(600, Math.ceil(12 * Math.log(far / near)));
  const places = Array.from({ length: count }, (_, k) => near * (far / near) ** (k / (count - 1)));
  for (const frequency of new Set(
    rates
      .map(({ im }) => Math.abs(im))
      .filter((im) => im > 0)
      .slice(0, 8),
  )) {
    for (let k = 1; k <= 120; k++) places.push((0.5 * k) / frequency);
  }
  places.sort((a, b) => a - b);
  const at = evaluatorOf(density, 3);
  const tilted = (x: number): number => {
    const value = at(x);
    return value.holdsZero() ? 0 : value.mul(Approx.of(-slowest * x).exp()).re || value.signs[0] * UNDERFLOW;
  };
  const values = places.map(tilted);
  const first = values.findIndex((value) => value < 0);
  if (first >= 0) return places[first];
  return dipsAmong(values)
    .filter((k) => values[k] < (1 - SIGN_SEARCH.leastDip) * Math.max(values[k - 1], values[k + 1]))
    .slice(0, 40)
    .map((k) => bottomOfDip((x) => Approx.of(tilted(x)), places, k).re)
    .find((x) => tilted(x) < 0);
}

export const negativeNear = (what: string, x: number): string =>
  `${what} is negative near x = ${Number(x.toPrecision(3))}`;
