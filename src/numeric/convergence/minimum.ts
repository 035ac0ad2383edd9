// The least values of a function that is known with errors: a scan, and then a search in its dips.
import { Approx } from '../disc.js';
import { ROUNDING } from '../precision.js';

/** A minimum is flat, so doubles fix its place to about their square root. */
const PLACE_TOLERANCE = Math.sqrt(ROUNDING);
const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2;
const MOST_ROUNDS = 80;
/**
 * The distance of a probe from an end of the range grows by this factor, until its value differs from that at the end
 * by more than their errors.
 */
const PROBE_STRIDE = 8;

/** Unknown where it has no value, which counts as infinitely high. */
export type Objective = (x: number) => Approx;

const heightOf = (value: Approx): number => (value.known ? value.re : Infinity);

/** The places of a scan that are lower than the one before and no higher than the next, as indices, the lowest first. */
export const dipsAmong = (values: readonly number[]): number[] =>
  values
    .flatMap((own, k) => (own < Infinity && !(values[k - 1] <= own) && !(values[k + 1] < own) ? k : []))
    .sort((a, b) => values[a] - values[b]);

/**
 * From three points of which the middle one is the lowest, by Brent's parabolas. It ends when the bracket is narrow, or
 * when its ends are within the error of the middle. The place is then known as far as a parabola takes to rise by that error.
 */
function byParabolas(f: Objective, bracket: readonly number[]): Approx {
  const seen = bracket.map((place) => ({ place, value: f(place) }));
  let [a, x, b] = seen;
  const rise = ({ value }: typeof x): number => heightOf(value) - heightOf(x.value);
  for (let round = 0, before = Infinity; round < MOST_ROUNDS; round++) {
    const [left, right] = [x.place - a.place, b.place - x.place];
    if (left + right <= 4 * PLACE_TOLERANCE * Math.abs(x.place) || !(Math.max(rise(a), rise(b)) > x.value.radius))
      break;
    const vertex = (right ** 2 * rise(a) - left ** 2 * rise(b)) / (2 * (right * rise(a) + left * rise(b)));
    const wider = right > left ? right : -left;
    const isSlow = round % 3 === 2 && left + right > before / 2;
    if (round % 3 === 2) before = left + right;
    // If the vertex almost equals the best point, a small step into the wider side shrinks the bracket most.
    const least = Math.max(PLACE_TOLERANCE * Math.abs(x.place), Math.abs(wider) / 50);
    const isInside = vertex > -left && vertex < right;
    const step =
      isSlow || !isInside ? GOLDEN_SHARE * wider : Math.abs(vertex) < least ? Math.sign(wider) * least : vertex;
    const next = { place: x.place + step, value: f(x.place + step) };
    seen.push(next);
    if (rise(next) < 0) [a, x, b] = step > 0 ? [x, next, b] : [a, next, x];
    else [a, b] = step > 0 ? [a, next] : [next, b];
  }
  const reaches = [-1, 1].map((side) => {
    const distance = ({ place }: typeof x): number => side * (place - x.place);
    const outwards = seen.filter((point) => distance(point) > 0).sort((p, q) => distance(p) - distance(q));
    const higher = outwards.find((point) => !point.value.known || rise(point) > point.value.radius + x.value.radius);
    if (!higher) return distance(outwards.at(-1) ?? x);
    return Math.max(
      distance(outwards[0]),
      distance(higher) * Math.min(1, 2 * Math.sqrt(x.value.radius / rise(higher)) || 0),
    );
  });
  return Approx.of(x.place, 0, Math.max(...reaches));
}

/** The lowest point between an end of the range and its higher neighbour. The function may dip just inside the end. */
function besideEnd(f: Objective, end: number, neighbour: number): Approx {
  const atEnd = f(end);
  const first = Math.max(PLACE_TOLERANCE, Math.sqrt(atEnd.radius / atEnd.modulus) || 0);
  for (let share = Math.min(first, 1 / PROBE_STRIDE); share < 1; share *= PROBE_STRIDE) {
    const probe = end + share * (neighbour - end);
    const change = f(probe).sub(atEnd);
    if (change.known && change.holdsZero()) continue;
    if (heightOf(change) > 0) break;
    return byParabolas(f, end < neighbour ? [end, probe, neighbour] : [neighbour, probe, end]);
  }
  return Approx.of(end);
}

/** The lowest point of the dip at `places[k]`, with the distance within which it is known. A dip between two places is missed. */
export function bottomOfDip(f: Objective, places: readonly number[], k: number): Approx {
  if (k > 0 && k < places.length - 1) return byParabolas(f, places.slice(k - 1, k + 2));
  return besideEnd(f, places[k], places[k === 0 ? 1 : k - 1]);
}
