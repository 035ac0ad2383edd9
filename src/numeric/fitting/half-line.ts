// A decaying function sampled on the whole half-line, and the shortest sum of exponentials that stays near it.
import type { Approx } from '../disc.js';
import { ExponentialFit, type FitSamples, type Mode, phasesIn, sumOfModes } from './exponential-fit.js';

/** Points in each doubling of x at which the distance is checked, and how many of them there are to each that is fitted. */
const DENSITY = { checked: 24, thinning: 4 };
const MOST_DOUBLINGS = 140;
const MOST_PHASES = 60;
/** Beyond the samples, the function changes by less than this share of the distance sought. */
export const BEYOND = 1 / 20;
/** Lawson's weights gain about this factor, so they are tried only within it. */
const LEVELLING_GAIN = 3;
/** The search ends after so many more terms have not brought the distance down to this share. */
const [PATIENCE, PROGRESS] = [6, 0.7];
const STRAYING = 1.1;

export interface Trace {
  /** Rising, from 0. */
  readonly points: readonly { x: number; value: number; error: number; isFitted: boolean }[];
  /** How far the function may be from 0 after the last. */
  readonly ends: number;
}

/** Undefined if the function does not fall below the distance. It is taken not to rise again after two doublings. */
export function traceOf(
  f: (x: number) => Approx,
  scale: number,
  distance: number,
  kinks: readonly number[],
): Trace | undefined {
  const start = f(0);
  let [from, to, quiet] = [scale / 8, scale, 0];
  // Before the first point the function is all but straight.
  const bend = (x: number): number =>
    f(x)
      .add(start)
      .sub(f(x / 2).scale(2)).modulus;
  for (
    let k = 0;
    k < MOST_DOUBLINGS && Math.max(bend(from), bend(from / 2)) > BEYOND * distance + 4 * f(from).radius;
    k++
  )
    from /= 2;
  for (let k = 0; quiet < 3; k++, to *= 2) {
    if (k > MOST_DOUBLINGS || !f(to).known) return undefined;
    quiet = f(to).modulus < BEYOND * distance ? quiet + 1 : 0;
  }
  const count = Math.ceil(DENSITY.checked * Math.log2(to / from));
  const places = [
    ...Array.from({ length: count + 1 }, (_, k) => ({
      x: from * (to / from) ** (k / count),
      isFitted: k % DENSITY.thinning === 0,
    })),
    ...[0, from / 4, from / 2].map((x) => ({ x, isFitted: true })),
    ...kinks.filter((x) => x > from && x < to).map((x) => ({ x, isFitted: kinks.length < count / DENSITY.thinning })),
  ];
  const points = places
    .sort((a, b) => a.x - b.x)
    .map((place) => {
      const { re: value, radius: error } = f(place.x);
      return { ...place, value, error };
    });
  return { points, ends: f(to).modulus };
}

export function samplesOf({ points }: Trace, ridge: number): FitSamples {
  const fitted = points.filter(({ isFitted }) => isFitted);
  return {
    at: Float64Array.from(fitted, ({ x }) => x),
    values: Float64Array.from(fitted, ({ value }) => value),
    weights: new Float64Array(fitted.length).fill(1),
    ridge,
  };
}

/** The greatest distance: at the points, with their errors; between them, from the bend of the distance; and beyond the last. */
export function distanceFrom({ points, ends }: Trace, f: (x: number) => number): number {
  const gaps = points.map(({ x, value }) => f(x) - value);
  const within = points.map(
    ({ error }, k) => Math.abs(gaps[k]) + error + (Math.abs(gaps[k - 1] - 2 * gaps[k] + gaps[k + 1]) / 8 || 0),
  );
  const end = points[points.length - 1].x;
  const beyond = Array.from({ length: 30 * DENSITY.thinning }, (_, k) =>
    Math.abs(f(end * 2 ** (k / DENSITY.thinning))),
  );
  return within.reduce((a, b) => Math.max(a, b), ends + Math.max(...beyond));
}

export interface ShortSum {
  readonly modes: readonly Mode[];
  readonly coefficients: readonly number[];
  readonly distance: number;
  /** Its numbers have so many significant digits. */
  readonly digits: number;
}

/** The fit with the fewest digits that keep it within the distance. */
function rounded(trace: Trace, { modes, coefficients }: ExponentialFit, wanted: number): ShortSum {
  const withDigits = (digits: number): ShortSum => {
    const short = (value: number): number => Number(value.toPrecision(digits));
    const own = {
      modes: modes.map(({ rate, frequency }) => ({ rate: short(rate), frequency: frequency && short(frequency) })),
      coefficients: coefficients.map(short),
    };
    return { ...own, digits, distance: distanceFrom(trace, (x) => sumOfModes(own.modes, own.coefficients, x)) };
  };
  const full = withDigits(15);
  const first = Math.max(3, Math.ceil(Math.log10(Math.max(...coefficients.map(Math.abs)) / wanted)) + 1);
  for (let digits = first; digits < 15 && full.distance <= wanted; digits++)
    if (withDigits(digits).distance <= wanted) return withDigits(digits);
  return full;
}

/** The first sum that is within the distance, or else the nearest that was found. */
export function shortSum(trace: Trace, wanted: number): ShortSum {
  const size = trace.points.reduce((most, { value }) => Math.max(most, Math.abs(value)), wanted);
  let fit = new ExponentialFit([], samplesOf(trace, wanted / size / LARGEST_COEFFICIENT));
  let [best, { points }] = [rounded(trace, fit, wanted), trace];
  for (
    let idle = 0, mark = best.distance;
    best.distance > wanted && idle < PATIENCE && phasesIn(fit.modes) < MOST_PHASES;
    idle++
  ) {
    fit = fit.grown(true);
    // A point that was only checked joins the fit once the sum strays there.
    const { modes, coefficients, samples } = fit;
    const largest = STRAYING * Math.max(...fit.errors());
    const strays = points.filter(({ x, value }) => Math.abs(sumOfModes(modes, coefficients, x) - value) > largest);
    points = points.map((point) => (strays.includes(point) ? { ...point, isFitted: true } : point));
    if (strays.length > 0) fit = new ExponentialFit(modes, samplesOf({ ...trace, points }, samples.ridge)).relaxed(4);
    const isNear = Math.max(...fit.errors()) < LEVELLING_GAIN * wanted;
    const next = rounded(trace, isNear ? fit.levelled(25) : fit, wanted);
    if (next.distance < best.distance) best = next;
    if (best.distance < PROGRESS * mark) [idle, mark] = [-1, best.distance];
  }
  return best;
}

/** The size of a coefficient, relative to the function, whose ridge penalty equals the distance that is sought. */
export const LARGEST_COEFFICIENT = 100;
