// Densities that are unbounded at a place other than zero, where doubles are too coarse to follow them: a sixth of the
// mass of (x − 1)^{−0.95} lies between 1 and the next double. They are made flat close beside the pole, with the same mass.
import { figure, inaccurate } from '../../errors.js';
import { CANCELLATION, DIFFERENCE_STEP, ROUNDING } from '../../numeric/precision.js';
import { type Density, integrateDensity } from './measure.js';

/** The widths that are tried beside a pole, as powers of two of its place. The first holds doubles enough for a quadrature. */
const WIDTHS = [-34, -32, -30, -28, -26, -24];
/** The width at which moving a mass causes no more error than rounding the edges does. */
const BALANCED_WIDTH = -26;
/** No change is made further from a pole than this share of its place. */
export const POLE_REACH = 2 ** (WIDTHS[WIDTHS.length - 1] + 1);
/** That error is also the tolerance of the tables of a density. A coarser table would not find the pole. */
const MOST_ERROR = 1e-5;

/** A flat stretch that starts at a pole, with the mass that is uncertain. Its width is negative left of the pole. */
interface Core {
  readonly place: number;
  readonly width: number;
  readonly mean: number;
  readonly errorEstimate: number;
}

const widthAt = (place: number, power: number): number => 2 ** (Math.floor(Math.log2(place)) + power);

/** The mass is moved by up to the width, and a rounding of either edge changes it. */
function core(place: number, width: number, mean: number, error: number): Core {
  const share = Math.abs(width) / place + (4 * ROUNDING * place) / Math.abs(width);
  return { place, width, mean, errorEstimate: Math.abs(width) * (error + share * mean) };
}

/** The relative error of a density of which this much mass is uncertain, if that is more than its rounding. */
export function checkedError(errorEstimate: number, place: number): number | undefined {
  if (!(errorEstimate <= MOST_ERROR))
    throw inaccurate(`the density is too steep beside x = ${figure(place)} for its mass there to be found`);
  return errorEstimate > CANCELLATION ? errorEstimate : undefined;
}

/** The last pole from `from` to `to` of a density that has been made flat. It shows as two breaks close together. */
export function poleBetween({ breaks, end, error }: Density, from: number, to: number): number | undefined {
  const places = error ? [...new Set([...breaks, end])].sort((a, b) => a - b) : [];
  return places.findLast((x, k) => x > from && places[k - 1] < to && x - places[k - 1] < POLE_REACH * x);
}

/** The core at `place` of a density that is moved there from zero, if it needs one. Near zero its mass can be integrated. */
export function coreOfHead(density: Density, place: number): Core | undefined {
  const width = widthAt(place, BALANCED_WIDTH);
  const { value, error } = integrateDensity(density, () => 1, 0, width);
  const isSteep = Math.abs(value - width * density.at(width / 2)) > CANCELLATION;
  return isSteep ? core(place, width, value / width, error / width) : undefined;
}

/**
 * At the distance d from a pole the density is A + B d^{−p}, and its mass is finite for p < 1. The ratio of its falls from d to 2d and
 * on to 4d is 2^p, and its mean over (0, d) exceeds its value at d by B d^{−p} p/(1 − p).
 */
function fittedCore(at: Density['at'], place: number, width: number): Core | undefined {
  const values = [1, 2, 4, 8].map((k) => at(place + k * width));
  const falls = values.slice(1).map((value, k) => values[k] - value);
  const powers = falls.slice(1).map((fall, k) => Math.log2(falls[k] / fall));
  if (!(falls[0] > DIFFERENCE_STEP * values[0] && powers.every((p) => p > 0))) return undefined;
  // From p = 1 on, the mass is infinite or lies closer still: all that is seen of it is uncertain.
  if (powers.some((p) => p >= 1)) return core(place, width, values[0], values[0]);
  const [mean, other] = powers.map((p) => values[0] + (falls[0] * p) / (1 - p) / (1 - 2 ** -p));
  // A further term, such as Weibull's d^{1−2p}, fades only as d^{1−p}: two means show little of it.
  return core(place, width, mean, (2 * Math.abs(mean - other)) / (1 - powers[0]));
}

function bestCore(at: Density['at'], place: number, side: number): Core[] {
  const coreAt = (power: number): Core | undefined => fittedCore(at, place, side * widthAt(place, power));
  if (!coreAt(WIDTHS[0])) return [];
  return [WIDTHS.flatMap((power) => coreAt(power) ?? []).reduce((a, b) => (b.errorEstimate < a.errorEstimate ? b : a))];
}

/** A density that is known only by its values, made flat beside each pole at one of its breaks. */
export function withPolesSpread(density: Density): Density {
  const { at, breaks, end, error = 0 } = density;
  const cores = [...new Set([...breaks, end])]
    .filter((place) => place > 0 && place < Infinity)
    .flatMap((place) => [-1, 1].flatMap((side) => bestCore(at, place, side)));
  if (cores.length === 0) return density;
  const flat = {
    ...density,
    at: (x: number) => cores.find(({ place, width }) => (x - place) * (x - place - width) <= 0)?.mean ?? at(x),
    breaks: [...breaks, ...cores.map(({ place, width }) => place + width)],
  };
  const mass = integrateDensity(flat, () => 1).size;
  const errors = cores.map(({ errorEstimate, place }) => checkedError(errorEstimate / mass, place) ?? CANCELLATION);
  return { ...flat, error: errors.reduce((a, b) => a + b, error) };
}
