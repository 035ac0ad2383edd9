// Where a typed density lives, and how its tail falls.
import { Precisions } from '../../algebra/evaluate/evaluator.js';
import { logSizeOf, readGrowth } from '../../algebra/evaluate/growth.js';
import { breaksOf, SCAN } from '../../algebra/evaluate/breakpoints.js';
import { realFunction } from '../../algebra/evaluate/real-function.js';
import type { Expr } from '../../algebra/expr/expr.js';
import { invalid } from '../../errors.js';
import { Approx } from '../../numeric/disc.js';
import { CANCELLATION, VANISHED } from '../../numeric/precision.js';
import { withPolesSpread } from './density-poles.js';
import { negativeNear } from './matrix-exponential.js';
import { peakBreaks, tailWith, type MeasurePart } from './measure.js';

/** Below this a formula such as (1 − e^{−x})/x may cancel to 0/0, and holds no mass that counts. */
const NEAR_ZERO = 1e-12;

function tailOfFormula(formula: Expr, scale: number): ReturnType<typeof tailWith> {
  const log = logSizeOf(formula, ['x']);
  return tailWith(readGrowth((k) => log([Approx.of(scale, 0, 0, k)]), scale));
}

/** How a refusal names the density of a survival function that has been found to be negative. */
export const RISING_SURVIVAL = 'the survival function rises: its density';

/** A density as a part. If it comes from a typed `survival` function, it has the breaks of that. */
export function typedPart(formula: Expr, survival?: Expr): MeasurePart {
  const raw = realFunction(formula, ['x']);
  const breaks = breaksOf(survival ?? formula);
  const places = [...SCAN(), ...breaks.map((x, k) => (x + (breaks[k - 1] ?? 0)) / 2)].sort((a, b) => a - b);
  const sampled = places.map((x) => x * raw(x));
  // Far beyond the place where it has died out, a formula such as e^x/(1 + e^x)² is out of reach of any exponent.
  const lastAlive = sampled.findLastIndex((mass) => Math.abs(mass) > 0);
  const isDead = sampled[lastAlive + 1] === 0 && Math.abs(sampled[lastAlive] / places[lastAlive]) < Math.sqrt(VANISHED);
  const masses = isDead ? sampled.fill(0, lastAlive + 1) : sampled;
  const death =
    isDead && lastAlive + 1 < places.length && places[lastAlive + 1] > (breaks.at(-1) ?? 0)
      ? places[lastAlive + 1]
      : Infinity;
  const largest = masses.reduce((most, mass) => (mass > most ? mass : most), 0);
  const [undefinedAt, negativeAt] = [
    masses.findIndex(Number.isNaN),
    masses.findIndex((mass) => mass < -CANCELLATION * largest),
  ];
  if (undefinedAt >= 0 && places[undefinedAt] > NEAR_ZERO)
    throw invalid(
      `${survival ? 'the slope of the survival function' : 'the density'} has no value at x = ${Number(places[undefinedAt].toPrecision(3))}; a factor such as (x < 1) confines it`,
    );
  if (negativeAt >= 0) throw invalid(negativeNear(survival ? RISING_SURVIVAL : 'the density', places[negativeAt]));
  const scale = places[masses.indexOf(largest)] ?? 1;
  const last = breaks[breaks.length - 1];
  const bounded =
    last !== undefined &&
    new Precisions().double
      .compile(formula, ['x'])([Approx.of(2 * last)])
      .isZero() &&
    places.every((x, k) => x <= last || masses[k] === 0);
  const width = masses.filter((mass) => mass > 0.6 * largest).length * 0.01;
  const at = (x: number): number => (x >= (bounded ? last : death) ? 0 : raw(x) || 0);
  const density = withPolesSpread({
    at,
    scale,
    end: bounded ? last : Infinity,
    breaks: [...breaks, ...(bounded ? [] : peakBreaks(scale, width).filter((x) => at(x) > VANISHED))],
  });
  return {
    weight: 1,
    density,
    nonSmooth: breaks.length > 0,
    ...(bounded ? { decayRate: Infinity, tailIndex: Infinity } : tailOfFormula(formula, Math.max(scale, last ?? 0))),
  };
}
