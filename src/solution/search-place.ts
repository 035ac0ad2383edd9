// The place in a range where a function is least, or meets a target, with the distance within which it is known.
import { figure, invalid } from '../errors.js';
import { NON_SMOOTH_TOLERANCE } from '../inversion/numeric/numeric-inverse.js';
import { bottomOfDip, dipsAmong } from '../numeric/convergence/minimum.js';
import { Approx, relativeError } from '../numeric/disc.js';
import { range } from '../numeric/matrix.js';
import { CANCELLATION, SAME_NUMBER } from '../numeric/precision.js';
import { bracketedRoot, confirmedRoot } from '../numeric/real-roots.js';

/** The range is scanned at so many places, to a loose tolerance, and so many of the best dips are followed. */
export const SCAN = { places: 17, tolerance: 1e-3, dips: 3 };
/** How often the gap between a place with a value and one without is halved. */
const EDGE_HALVINGS = 12;
/** The end of a stretch that meets the target is found to this share of the gap between two places of the scan. */
const EDGE_OF_STRETCH = 1e-9;

/** The objective at a value of the symbol: unknown where the problem has no answer. `isLoose` asks for the tolerance of the scan. */
export type Objective = (x: number, isLoose?: boolean) => Approx;

interface Place {
  readonly x: number;
  /** NaN where there is none. */
  readonly value: number;
}

/** Every other place is scanned first. `isDull` may then spare the one between two of those. */
function scanned(
  objective: Objective,
  low: number,
  high: number,
  isDull?: (first: readonly number[], k: number) => boolean,
): Place[] {
  const isWide = low > 0 && high > 10 * low;
  const at = (k: number): Place => {
    const share = k / (SCAN.places - 1);
    const inner = Number((isWide ? low * (high / low) ** share : low + (high - low) * share).toPrecision(6));
    const x = share === 0 ? low : share === 1 ? high : inner;
    return { x, value: objective(x, true).known ? objective(x, true).re : NaN };
  };
  const first = range((SCAN.places + 1) / 2).map((k) => at(2 * k));
  const values = first.map(({ value }) => value);
  return first.flatMap((place, k) =>
    k + 1 === first.length || isDull?.(values, k) ? [place] : [place, at(2 * k + 1)],
  );
}

/** A gap within a steady slope, whose lower end is above the least value by more than its own rise. */
function isOnSlope(values: readonly number[], k: number): boolean {
  const rises = [k - 1, k, k + 1].flatMap((j) => (j >= 0 && j + 1 < values.length ? values[j + 1] - values[j] : []));
  const least = Math.min(...values.filter(Number.isFinite));
  return (
    rises.every((rise) => rise * rises[0] > 0) &&
    Math.min(values[k], values[k + 1]) - least > Math.abs(values[k + 1] - values[k])
  );
}

/** A probe beside an end of the range lies at this share of the way to the next place. */
const PROBE = 1 / 8;
/** The last steps of a search start this many errors from the place that the loose ones found. */
const BRACKET = 2;

/** The lowest point of a dip. The objective is loose until the last steps. */
function bottomAt(objective: Objective, places: readonly number[], k: number): Approx {
  const [loose, close] = [(x: number): Approx => objective(x, true), (x: number): Approx => objective(x)];
  // A closed form is as accurate at any tolerance.
  if (relativeError(loose(places[k])) < CANCELLATION) return bottomOfDip(close, places, k);
  if (k === 0 || k === places.length - 1) {
    // A parabola rises from the end if its chord to the probe has more than PROBE times the slope of that to the next place. Here it has half.
    const [end, next] = [places[k], places[k === 0 ? 1 : k - 1]];
    const [near, far] = [end + PROBE * (next - end), next].map((x) => loose(x).sub(loose(end)));
    const isRising = [near, near.sub(far.scale(PROBE / 2))].every((rise) => rise.known && rise.re > rise.radius);
    return isRising ? Approx.of(end) : bottomOfDip(close, places, k);
  }
  const { re: x, radius } = bottomOfDip(loose, places, k);
  const around = [Math.max(places[k - 1], x - BRACKET * radius), x, Math.min(places[k + 1], x + BRACKET * radius)];
  const isBracket = around.every((place) => place === x || close(place).re - close(x).re > close(x).radius);
  return radius > 0 && isBracket ? bottomOfDip(close, around, 1) : bottomOfDip(close, places, k);
}

export function lowest(objective: Objective, low: number, high: number): Approx {
  const value = ({ re }: Approx): number => (objective(re).known ? objective(re).re : Infinity);
  const scan = scanned(objective, low, high, isOnSlope);
  const places = scan.map(({ x }) => x);
  const bottoms = dipsAmong(scan.map((place) => (Number.isNaN(place.value) ? Infinity : place.value)))
    .slice(0, SCAN.dips)
    .map((k) => bottomAt(objective, places, k));
  return bottoms.reduce((a, b) => (value(b) < value(a) ? b : a), bottoms[0] ?? Approx.of(low));
}

/** Where the function leaves the target, between a place that meets it and one that does not. */
function edgeOfStretch(meets: (x: number) => boolean, inside: number, outside: number): Approx {
  const width = EDGE_OF_STRETCH * Math.abs(outside - inside);
  while (Math.abs(outside - inside) > Math.max(width, SAME_NUMBER * Math.abs(inside))) {
    const middle = (inside + outside) / 2;
    if (meets(middle)) inside = middle;
    else outside = middle;
  }
  // The edge is often a round number.
  const round = Number(inside.toPrecision(-Math.log10(EDGE_OF_STRETCH) - 1));
  const isRound = (round - inside) * (round - outside) <= 0 && meets(round);
  return Approx.of(isRound ? round : inside, 0, Math.abs(outside - inside));
}

interface Target {
  readonly value: number;
  /** The symbol that is searched for. */
  readonly name: string;
  note(text: string): void;
}

export function crossing(
  objective: Objective,
  low: number,
  high: number,
  { value: target, name, note }: Target,
): Approx {
  const places = scanned(objective, low, high);
  // A run of places that equal the target counts once.
  const crossings = (): number[] =>
    places.flatMap(({ value }, k) =>
      (value - target) * (places[k + 1]?.value - target) < 0 || (value === target && places[k - 1]?.value !== target)
        ? k
        : [],
    );
  for (let round = 0; round < EDGE_HALVINGS && crossings().length === 0; round++) {
    const edge = places.findIndex(({ value }, k) => k > 0 && Number.isNaN(value) !== Number.isNaN(places[k - 1].value));
    if (edge < 0) break;
    const x = (places[edge - 1].x + places[edge].x) / 2;
    places.splice(edge, 0, { x, value: objective(x, true).known ? objective(x, true).re : NaN });
  }
  const [first, second] = crossings();
  const values = places.map(({ value }) => value).filter(Number.isFinite);
  if (first === undefined && values.length === 0) return Approx.of(low);
  if (first === undefined)
    throw invalid(
      `it is out of reach: for ${name} between ${low} and ${high}, the result ranges from ${figure(Math.min(...values))} to ${figure(Math.max(...values))}`,
      'equals',
    );
  if (second !== undefined) note(`Several values of ${name} meet the target; this is the least.`);
  const excess = (x: number): Approx => objective(x).sub(Approx.of(target));
  if (places[first].value === target) {
    // R stays 0, and ψ stays 1, wherever there is no profit. What is sought is where that ends: the break-even point.
    const after = places.findIndex(({ value }, k) => k > first && value !== target);
    const [inside, outside] = Number.isFinite(places[first - 1]?.value) ? [first, first - 1] : [after - 1, after];
    if (outside < 0) note(`The result meets the target for every ${name} in the range.`);
    if (outside < 0) return Approx.of(places[first].x);
    const edge = edgeOfStretch(
      (x) => objective(x).known && objective(x).re === target,
      places[inside].x,
      places[outside].x,
    );
    if (edge.re !== places[inside].x)
      note(`The result also meets the target for values of ${name} ${outside > inside ? 'below' : 'above'} this one.`);
    return edge;
  }
  const miss = (x: number): number =>
    target > 0 && objective(x).re >= 0 ? Math.log(objective(x).re / target) : objective(x).re - target;
  const [left, right] = [places[first].x, places[first + 1].x];
  const closeness = Math.max(SAME_NUMBER, Math.min(relativeError(objective(left)), NON_SMOOTH_TOLERANCE) / 10);
  const x =
    miss(left) * miss(right) < 0
      ? bracketedRoot(miss, left, right, closeness)
      : Math.abs(miss(left)) < Math.abs(miss(right))
        ? left
        : right;
  if (!(excess(x).modulus <= objective(x).radius + SCAN.tolerance * Math.abs(target || values[0])))
    throw invalid(`it is out of reach: the result jumps across it at ${name} = ${figure(x)}`, 'equals');
  const slope = (places[first + 1].value - places[first].value) / (right - left);
  const least = Math.max(closeness * Math.abs(x), (2 * (excess(x).modulus + excess(x).radius)) / Math.abs(slope));
  const place = confirmedRoot(
    (near) => (near < low || near > high ? Approx.of(near - x) : excess(near).scale(Math.sign(slope))),
    x,
    least || SAME_NUMBER * (right - left),
  );
  return place.known ? place : Approx.of(x, 0, right - left);
}
