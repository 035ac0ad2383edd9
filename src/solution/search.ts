// The value of a symbol that makes a result least or greatest, or equal to a target.
import type { Conditions } from '../algebra/assumptions.js';
import { apartFromBudget } from '../algebra/budget.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { numericConstant } from '../algebra/evaluate/named-constants.js';
import { asFunction } from '../algebra/evaluate/real-function.js';
import { type Bindings, isSymbolFree, number, symbol } from '../algebra/expr/expr.js';
import { readFormula } from '../algebra/read/read-formula.js';
import { canonicalName } from '../algebra/read/tokens.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { figure, inField, invalid, LundbergError, quoted, spared, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { ROUGH_TOLERANCE } from '../inversion/numeric/numeric-inverse.js';
import { cached } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { Approx, relativeError } from '../numeric/disc.js';
import { SAME_NUMBER } from '../numeric/precision.js';
import { bracketedRoot, lowestByParabolas } from '../numeric/real-roots.js';
import { suggestion } from '../suggest.js';
import type { Answer } from './answer.js';
import { Outcome, type Recipe } from './outcome.js';

/** The range is scanned at so many places, to a loose tolerance, and so many of the best dips are followed. */
const SCAN = { places: 17, tolerance: 1e-3, dips: 3 };
/** A minimum is flat, so doubles fix its place to about their square root. */
const PLACE_TOLERANCE = 1e-8;
/** How often the gap between a place with a value and one without is halved. */
const EDGE_HALVINGS = 12;

const numberFrom = (field: string, typed: number | string): number =>
  inField(field, () => {
    const expr = readFormula(typed);
    if (!isSymbolFree(expr)) throw invalid(`${quoted(String(typed))} is not a number`);
    return numberOf(toScalar(expr));
  });

const numbersFrom = (field: string, typed: Options['at']): number[] =>
  [typed ?? []]
    .flat(2)
    .flatMap((item): (number | string)[] => (typeof item === 'string' ? item.split(/[,:;]/) : [item]))
    .map((item) => numberFrom(field, item));

/** The objective at a value of the symbol: unknown where the problem has no answer. */
type Objective = (x: number, isRough?: boolean) => Approx;

function scanned(objective: Objective, low: number, high: number): { x: number; value: number }[] {
  const isWide = low > 0 && high > 10 * low;
  const at = (x: number): { x: number; value: number } => ({
    x,
    value: objective(x, true).known ? objective(x, true).re : NaN,
  });
  const places = Array.from({ length: SCAN.places }, (_, k) => {
    const share = k / (SCAN.places - 1);
    return at(
      share === 0
        ? low
        : share === 1
          ? high
          : Number((isWide ? low * (high / low) ** share : low + (high - low) * share).toPrecision(6)),
    );
  });
  return places.sort((a, b) => a.x - b.x);
}

function lowest(objective: Objective, low: number, high: number): number {
  const value = (x: number): number => (objective(x).known ? objective(x).re : Infinity);
  const places = scanned(objective, low, high).map((place) => ({
    ...place,
    value: Number.isNaN(place.value) ? Infinity : place.value,
  }));
  const dips = places
    .flatMap(({ value: own }, k) =>
      own < Infinity && !(places[k - 1]?.value <= own) && !(places[k + 1]?.value < own) ? k : [],
    )
    .sort((a, b) => places[a].value - places[b].value)
    .slice(0, SCAN.dips);
  const bottoms = dips.map((k) => {
    const [left, here, right] = [k - 1, k, k + 1].map((j) => (places[j] ?? places[k]).x);
    // At an end, a point just inside shows whether the function goes on falling.
    const middle = left < here && here < right ? here : here + (left + right - 2 * here) / SCAN.places;
    if (middle !== here && value(here) <= value(middle)) return here;
    return lowestByParabolas(value, [left, middle, right], PLACE_TOLERANCE, (x) => objective(x).radius);
  });
  return bottoms.reduce((a, b) => (value(b) < value(a) ? b : a), bottoms[0] ?? low);
}

function crossing(
  objective: Objective,
  low: number,
  high: number,
  target: number,
  name: string,
  conditions: Conditions,
): number {
  const places = scanned(objective, low, high);
  const crossings = (): number[] =>
    places.flatMap(({ value }, k) =>
      (value - target) * (places[k + 1]?.value - target) < 0 || value === target ? k : [],
    );
  for (let round = 0; round < EDGE_HALVINGS && crossings().length === 0; round++) {
    const edge = places.findIndex(({ value }, k) => k > 0 && Number.isNaN(value) !== Number.isNaN(places[k - 1].value));
    if (edge < 0) break;
    const x = (places[edge - 1].x + places[edge].x) / 2;
    places.splice(edge, 0, { x, value: objective(x, true).known ? objective(x, true).re : NaN });
  }
  const [first, second] = crossings();
  const values = places.map(({ value }) => value).filter(Number.isFinite);
  if (first === undefined && values.length === 0) return low;
  if (first === undefined)
    throw invalid(
      `it is out of reach: for ${name} between ${low} and ${high}, the result ranges from ${figure(Math.min(...values))} to ${figure(Math.max(...values))}`,
      'equals',
    );
  if (second !== undefined) conditions.note(`Several values of ${name} meet the target; this is the least.`);
  const miss = (x: number): number =>
    target > 0 && objective(x).re >= 0 ? Math.log(objective(x).re / target) : objective(x).re - target;
  const [left, right] = [places[first].x, (places[first + 1] ?? places[first]).x];
  const closeness = Math.max(SAME_NUMBER, Math.min(relativeError(objective(left)), ROUGH_TOLERANCE) / 10);
  const x =
    miss(left) * miss(right) < 0
      ? bracketedRoot(miss, left, right, closeness)
      : Math.abs(miss(left)) < Math.abs(miss(right))
        ? left
        : right;
  if (!(Math.abs(objective(x).re - target) <= objective(x).radius + SCAN.tolerance * Math.abs(target || values[0])))
    throw invalid(`it is out of reach: the result jumps across it at ${name} = ${figure(x)}`, 'equals');
  return x;
}

/** The recipe whose result is that at the place which its options search for; itself if they do not. */
export function searched(recipe: Recipe): Recipe {
  const { options } = recipe;
  const [field, rival] = (['minimize', 'maximize', 'find'] as const).filter((key) => options[key] !== undefined);
  if (rival) throw invalid(`give only one of minimize, maximize and find, not ${field} as well`, rival);
  if ((field === 'find') !== (options.equals !== undefined))
    throw invalid(field === 'find' ? 'it is missing: find needs a target' : 'it needs find', 'equals');
  if (Boolean(field) !== (options.between !== undefined))
    throw invalid(
      field ? 'it is missing: a search needs its two bounds' : 'it needs minimize, maximize or find',
      'between',
    );
  if (!field) return recipe;
  const name = canonicalName(String(options[field]));
  if (!recipe.symbols.includes(name))
    throw invalid(`${quoted(name)} is not a symbol of this problem${suggestion(name, recipe.symbols)}`, field);
  const [[low, high, ...more], point] = [numbersFrom('between', options.between), numbersFrom('at', options.at)];
  if (!(low < high) || more.length > 0)
    throw invalid('a lower and a higher bound are expected, as in 0.1,5', 'between');
  const symbols = recipe.symbols.filter((other) => other !== name);
  const derive = (context: Context): Answer => {
    const open = symbols.filter((other) => !isSymbolFree(context.bindings.get(other) ?? symbol(other)));
    if (open.length > 0) throw unsupported(`a search needs a value for ${open.join(', ')}`, 'where');
    const bindingsAt = (x: number): Bindings => new Map([...context.bindings, [name, number(x)]]);
    const valueAt = (x: number, tolerance: number | undefined): Approx => {
      const outcome = new Outcome(
        { ...recipe, options: { ...context.options, tolerance, digits: undefined } },
        bindingsAt(x),
        context.resample,
      );
      const { variables, objective } = outcome.answer;
      if (point.length !== variables.length || (!objective && point.length === 0))
        throw new LundbergError(
          'invalid-input',
          `a search needs ${objective ? 'no point' : 'exactly one point'}`,
          'at',
        );
      if (objective) return asFunction(objective())();
      const { value, error } = outcome.values().estimate(point);
      return Approx.of(value, 0, outcome.answer.truth || outcome.method === 'simulate' ? 0 : error);
    };
    const known = new Map<string, Approx>();
    const objective: Objective = (x, isRough) =>
      cached(known, `${x} ${isRough}`, () => {
        const tolerance = isRough ? SCAN.tolerance : context.options.tolerance;
        const value = spared(
          () => apartFromBudget(() => valueAt(x, tolerance), LIMITS.symbolicWork),
          (refusal) => {
            if (refusal.field === 'at' || refusal.code === 'limit') throw refusal;
          },
        );
        return value?.scale(field === 'maximize' ? -1 : 1) ?? Approx.unknown;
      });
    const x =
      field === 'find'
        ? crossing(objective, low, high, numberFrom('equals', options.equals ?? 0), name, context.conditions)
        : lowest(objective, low, high);
    const values = [...known.values()].filter((value) => value.known);
    if (values.length === 0) valueAt(high, undefined);
    if (values.length < known.size)
      context.conditions.note(
        `For some values of ${name} the problem has no answer, as where there is no profit; the search passed over them.`,
      );
    if (field !== 'find' && values.every((value) => value.sub(values[0]).holdsZero()))
      context.conditions.note(`The result is the same for every ${name} in the range.`);
    else if (field !== 'find' && (x === low || x === high))
      context.conditions.note(
        `The best ${name} lies at the ${x === low ? 'lower' : 'upper'} end of the range; a better one may lie beyond.`,
      );
    const answer = recipe.derive({ ...context, bindings: bindingsAt(x) });
    const meaning =
      field === 'find'
        ? 'where the target is met'
        : `where the result is ${field === 'minimize' ? 'least' : 'greatest'}`;
    const found = numericConstant(name, true, () => Approx.of(x), { meaning });
    return {
      ...answer,
      constants: () => [found, ...(answer.constants?.() ?? [])],
      found: {
        name,
        at: x,
        range: [low, high],
        objective: (place) => objective(place, true).scale(field === 'maximize' ? -1 : 1),
      },
    };
  };
  return { ...recipe, symbols, derive, latent: undefined };
}
