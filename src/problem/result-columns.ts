// The columns that follow the values of a result, in the text, the report, the page, CSV and the clients alike.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { reportedConstants } from '../export/constants.js';
import { USUAL_DIGITS, wholeFigure } from '../export/figures.js';
import type { Answer } from '../solution/answer.js';
import type { ConstantValue } from '../solution/constant-values.js';
import { Solution } from '../solution/solution.js';
import type { Result } from './problem.js';
import type { Case } from './solve.js';

export interface ResultColumn {
  /** Its name for programs, and for people. */
  readonly key: string;
  readonly title: string;
  /** One for each case; undefined where that has none. */
  readonly values: readonly (number | undefined)[];
  /** For people, with the digits that are known. */
  readonly texts: readonly string[];
}

/** What a treaty costs, by the names under which a model is read back. */
const OF_TREATY = { netPremium: 'net premium', reinsurancePremium: 'reinsurance premium', netLoading: 'net loading' };

/** The places that were searched for, or chosen as the best. */
function placesOf(solution: Solution): Map<string, { value: number; digits: number; title: string }> {
  const outcome = solution.serving();
  const isOptimal = Object.values(outcome.recipe.options).includes('optimal');
  if (!isOptimal && !outcome.answer.found) return new Map();
  const entries = reportedConstants(solution).flatMap(([name, value], k) => {
    const constant = outcome.reported()[k];
    const isFound = name === outcome.answer.found?.name;
    const title = isFound && 'find' in outcome.recipe.options ? name : `best ${name}`;
    return (isFound || (isOptimal && constant.spec.isPlace)) && typeof value === 'number'
      ? [[name, { value, digits: outcome.digitsOf(constant), title }] as const]
      : [];
  });
  return new Map(entries);
}

/** What a treaty costs is shown where a sweep or a search changes it. */
function treatyColumns(cases: readonly Case[]): ResultColumn[] {
  const isSearched = cases[0].solution.bound().answer.found !== undefined;
  const factsOf = ({ solution }: Case): ReturnType<NonNullable<Answer['facts']>> =>
    solution.bound().answer.facts?.() ?? [];
  if (
    (cases.length === 1 && !isSearched) ||
    !factsOf(cases[0]).some(({ name }) => name === OF_TREATY.reinsurancePremium)
  )
    return [];
  const facts = cases.map(factsOf);
  const columns = Object.entries(OF_TREATY).map(([key, title]) => {
    const values = facts.map((own) => {
      const { value } = own.find(({ name }) => name === title) ?? {};
      return typeof value === 'object' ? numberOf(value) : undefined;
    });
    const text = (value: number): string =>
      key === 'netLoading' ? `${wholeFigure(100 * value, 4)}%` : wholeFigure(value);
    return { key, title, values, texts: values.map((value) => (value === undefined ? '' : text(value))) };
  });
  return isSearched || columns.some(({ values }) => new Set(values).size > 1) ? columns : [];
}

export function resultColumns(cases: readonly Case[]): ResultColumn[] {
  if (cases.some(({ solution }) => solution.symbols.length > 0)) return [];
  const places = cases.map(({ solution }) => placesOf(solution));
  const ofPlaces = [...new Map(places.flatMap((own) => [...own]))].map(([key, { title }]) => {
    const all = places.map((own) => own.get(key));
    const texts = all.map((place) => (place ? wholeFigure(place.value, Math.min(USUAL_DIGITS, place.digits)) : ''));
    return { key, title, values: all.map((place) => place?.value), texts };
  });
  return [...ofPlaces, ...treatyColumns(cases)];
}

export type ResultRow = Record<string, Parameter | ConstantValue | undefined>;

/** For the clients: a row for each value; or, without points, for each case with its constants. */
export function resultRows(cases: readonly Case[], results: readonly Result[]): ResultRow[] {
  const columns = resultColumns(cases);
  return results.flatMap(({ values, variable = '', constants, fits: [fit] = [] }, k): ResultRow[] => {
    const [{ where }, more] = [cases[k], Object.fromEntries(columns.map(({ key, values: own }) => [key, own[k]]))];
    const errors = Object.entries(fit?.standardErrors ?? {}).map(
      ([name, error]) => [`${name}StandardError`, error] as const,
    );
    const ofFit = fit && { family: fit.family, ...Object.fromEntries(errors), andersonDarling: fit.andersonDarling };
    if (values.length === 0) return [{ ...where, ...constants, ...more, ...ofFit }];
    return values.map(({ at, value, error, interval }) => ({
      ...where,
      ...Object.fromEntries(variable.split(', ').map((name, j) => [name, [at].flat()[j]])),
      value,
      error,
      ...(interval && { low: interval[0], high: interval[1] }),
      ...more,
    }));
  });
}
