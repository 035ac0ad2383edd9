// The value of a symbol that makes a result least or greatest, or equal to a target.
import { apartFromBudget } from '../algebra/budget.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { numericConstant } from '../algebra/evaluate/named-constants.js';
import { asFunction } from '../algebra/evaluate/real-function.js';
import { type Bindings, isSymbolFree, number, symbol } from '../algebra/expr/expr.js';
import { approximation, roundedExpr } from '../algebra/print/statement.js';
import { step } from '../algebra/print/step.js';
import { readFormula } from '../algebra/read/read-formula.js';
import { canonicalName } from '../algebra/read/tokens.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { inField, invalid, LundbergError, quoted, spared, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { cached, lazy } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { Approx, correctDigits } from '../numeric/disc.js';
import { suggestion } from '../suggest.js';
import type { Answer } from './answer.js';
import { Outcome, type Recipe } from './outcome.js';
import { crossing, lowest, type Objective, SCAN } from './search-place.js';

/** As the values below a formula have. */
const SHOWN_DIGITS = 6;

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
    const outcomeAt = (x: number, tolerance: number | undefined): Outcome =>
      new Outcome(
        { ...recipe, options: { ...context.options, tolerance, digits: undefined } },
        bindingsAt(x),
        context.resample,
      );
    const valueAt = (x: number, tolerance: number | undefined): Approx => {
      const outcome = outcomeAt(x, tolerance);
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
    const objective: Objective = (x, isLoose) =>
      cached(known, `${x} ${isLoose}`, () => {
        const tolerance = isLoose ? SCAN.tolerance : context.options.tolerance;
        const value = spared(
          () => apartFromBudget(() => valueAt(x, tolerance), LIMITS.symbolicWork),
          (refusal) => {
            if (refusal.field === 'at' || refusal.code === 'limit') throw refusal;
          },
        );
        return value?.scale(field === 'maximize' ? -1 : 1) ?? Approx.unknown;
      });
    const note = (text: string): void => context.conditions.note(text);
    const place =
      field === 'find'
        ? crossing(objective, low, high, { value: numberFrom('equals', options.equals ?? 0), name, note })
        : lowest(objective, low, high);
    const x = place.re;
    const values = [...known.values()].filter((value) => value.known);
    if (values.length === 0) valueAt(high, undefined);
    if (values.length < known.size)
      note(
        `For some values of ${name} the problem has no answer, as where there is no profit; the search passed over them.`,
      );
    if (field !== 'find' && values.every((value) => value.sub(values[0]).holdsZero()))
      note(`The result is the same for every ${name} in the range.`);
    else if (field !== 'find' && (x === low || x === high))
      note(
        `The best ${name} lies at the ${x === low ? 'lower' : 'upper'} end of the range; a better one may lie beyond.`,
      );
    const answer = recipe.derive({ ...context, bindings: bindingsAt(x) });
    const meaning =
      field === 'find'
        ? 'where the target is met'
        : `where the result is ${field === 'minimize' ? 'least' : 'greatest'}`;
    const found = numericConstant(name, true, () => (place.holdsZero() ? place.centre() : place), { meaning });
    const ends = [x - place.radius, x + place.radius].filter((end) => end !== x && end >= low && end <= high);
    const around = lazy(() =>
      ends.flatMap(
        (end) =>
          spared(
            () => outcomeAt(end, context.options.tolerance),
            () => undefined,
          ) ?? [],
      ),
    );
    return {
      ...answer,
      constants: () => [found, ...(answer.constants?.() ?? [])],
      found: {
        name,
        withName(other) {
          const general = recipe.derive(other);
          const value = approximation(
            symbol(name),
            roundedExpr(place, Math.min(SHOWN_DIGITS, Math.max(1, correctDigits(place)))),
          );
          const closing = step(`The search finds the place ${meaning}.`, value);
          return { ...general, given: [value], afterwards: () => [...(general.afterwards?.() ?? []), closing] };
        },
        at: x,
        range: [low, high],
        objective: (other) => objective(other, true).scale(field === 'maximize' ? -1 : 1),
        valuesAround: (at) =>
          around().flatMap(
            (outcome) =>
              spared(
                () => outcome.values().estimate(at).value,
                () => undefined,
              ) ?? [],
          ),
      },
    };
  };
  return { ...recipe, symbols, derive, latent: undefined };
}
