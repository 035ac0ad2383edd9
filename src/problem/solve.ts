// A problem as plain data, checked and answered.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { isSymbolFree, substitute } from '../algebra/expr/expr.js';
import { type Parameter, readFormula } from '../algebra/read/read-formula.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { inField, invalid, LundbergError, type OnRefusal, spared } from '../errors.js';
import { reportedConstants } from '../export/constants.js';
import { cached } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { RiskModel } from '../models/model.js';
import { MODEL_KEYS } from '../models/spec.js';
import { checkKeys, choice } from '../options.js';
import { asOneCall } from '../progress.js';
import { combinationsOf, COMMON_KEYS } from '../solution/options.js';
import { checkCount, type Solution } from '../solution/solution.js';
import type { Point } from '../solution/values.js';
import { APPROXIMATION_NAMES } from '../theory/approximations.js';
import { TOTAL_APPROXIMATIONS } from '../theory/compound/total-approximations.js';
import { featuresOfKeys, requireMeaning } from '../theory/rules/compatibility.js';
import { type DataFiles, dataSourceOf } from './data-source.js';
import { errorOn, formulaPoints, readNumbers, readPoints } from './points.js';
import type { Problem, Result, SweepResult } from './problem.js';
import { QUANTITIES, QUANTITY_NAMES, type QuantityEntry, type QuantityName } from './registry.js';
import { checkTypes, COMMON_FIELDS, MODEL_FIELDS, OPTION_FIELDS } from './schema.js';

/** One solution of a problem, with the values that its sweep gave. */
export interface Case {
  readonly where?: Readonly<Record<string, Parameter>>;
  readonly solution: Solution;
}

/** A problem that has been read and checked. */
export interface Posed {
  readonly cases: readonly Case[];
  readonly points: readonly Point[];
  /** On how it was read. */
  readonly notes: readonly string[];
  /** Present if a bad point or value of a sweep is to cost only its own rows. */
  readonly onRefusal?: OnRefusal;
}

export const whereText = (where: Case['where'] = {}): string =>
  Object.entries(where)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

/** The handler for one case of a sweep, whose values it adds to the message. */
const within = (where: Case['where'], onRefusal: OnRefusal | undefined): OnRefusal | undefined =>
  onRefusal && where
    ? ({ code, message }) => onRefusal(new LundbergError(code, `for ${whereText(where)}, ${message}`))
    : onRefusal;

function sweptCases(solution: Solution, lists: Record<string, readonly Parameter[]>, onRefusal?: OnRefusal): Case[] {
  const [all, caseOf] = [combinationsOf(lists), solution.sweeping(lists)];
  const cases = all.flatMap((where) => {
    const made = spared(
      () => {
        const one = caseOf(where);
        if (onRefusal) reportedConstants(one);
        return one;
      },
      within(where, onRefusal),
    );
    return made ? { where, solution: made } : [];
  });
  return cases.length > 0 ? cases : solution.sweep(lists);
}

/** A key set to null counts as absent. A parameter must not be, since its default would hide a value that got lost. */
function withoutNulls<T extends object>(object: T): T {
  const entries = Object.entries(object);
  for (const [key, value] of entries)
    if (value === null && (Object.hasOwn(MODEL_FIELDS, key) || Object.hasOwn(OPTION_FIELDS, key)))
      throw invalid('it is empty; give a value, or leave the key out', key);
  return Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined)) as T;
}

const SHARED_KEYS = ['$schema', 'quantity', 'data', ...Object.keys(COMMON_FIELDS)];

function checked(typed: Problem): { problem: Problem; entry: QuantityEntry } {
  if (typeof typed !== 'object' || typed === null || Array.isArray(typed))
    throw invalid('a problem must be an object with keys and values');
  let problem = withoutNulls(typed);
  if (typeof problem.quantity !== 'string')
    throw invalid(`it is missing; the choices are ${QUANTITY_NAMES.join(', ')}`, 'quantity');
  const name = choice('quantity', problem.quantity as QuantityName, QUANTITY_NAMES);
  const entry: QuantityEntry = QUANTITIES[name];
  const misplaced = MODEL_KEYS.find((key) => key in problem);
  if (misplaced && entry.solve) throw invalid('it belongs inside "model"', misplaced);
  requireMeaning(new Set(featuresOfKeys(name, Object.keys(problem))));
  const foreign = Object.keys(OPTION_FIELDS).find((key) => key in problem && !entry.keys.includes(key));
  if (foreign)
    throw invalid(
      `${name} does not take it; it belongs to ${QUANTITY_NAMES.filter((other) => (QUANTITIES[other].keys as readonly string[]).includes(foreign)).join(', ')}`,
      foreign,
    );
  checkKeys(problem, [...SHARED_KEYS, ...entry.keys, ...(entry.solve ? ['model'] : [])], `a ${name} problem`);
  if (entry.solve) {
    if (problem.model === undefined)
      throw invalid('it is missing; it needs claims, and a premium or a loading', 'model');
    checkKeys(problem.model, MODEL_KEYS, 'the model');
    problem = { ...problem, model: withoutNulls(problem.model) };
  } else if (problem[entry.keys[0]] === undefined) throw invalid('it is missing', entry.keys[0]);
  checkTypes(problem);
  return { problem, entry };
}

/** The solution of a problem, before its sweep. `files` supplies the claims that `data` does not hold. */
export function solutionFor(typed: Problem, files?: DataFiles): Solution {
  const { problem, entry } = checked(typed);
  const searches = (problem.minimize ?? problem.maximize ?? problem.find) !== undefined;
  const keys = [...COMMON_KEYS, ...entry.keys.slice(entry.solve ? 0 : 1), ...(searches ? ['at'] : [])];
  const options = Object.fromEntries(Object.entries(problem).filter(([key]) => keys.includes(key))) as never;
  const data = dataSourceOf(problem, files);
  return (
    entry.solveFor?.(problem[entry.keys[0]] as string, options, data) ??
    (entry.solve?.(new RiskModel(problem.model ?? {}, data), options) as Solution)
  );
}

/** The true value, and each approximation that applies. The reasons against the others are added to `notes`. */
function everyApproximation(problem: Problem, files: DataFiles | undefined, notes: string[]): Case[] {
  if (problem.sweep) throw invalid('all of them cannot be combined with a sweep; name one', 'approximation');
  const truth = {
    where: { approximation: 'none' },
    solution: solutionFor({ ...problem, approximation: undefined }, files),
  };
  const names: readonly string[] = problem.quantity === 'aggregate' ? TOTAL_APPROXIMATIONS : APPROXIMATION_NAMES;
  const reasons = new Map<string, string[]>();
  const others = names.flatMap((approximation) => {
    const leftOut: OnRefusal = ({ message }) =>
      cached(reasons, message.replace(/^\w+: /, ''), () => []).push(approximation);
    const made = (): Solution => {
      const solution = solutionFor({ ...problem, approximation }, files);
      return solution.printed() && solution;
    };
    const solution = spared(made, leftOut);
    return solution ? { where: { approximation }, solution } : [];
  });
  for (const [reason, own] of reasons)
    notes.push(`${own.join(', ')} ${own.length > 1 ? 'are' : 'is'} left out: ${reason}.`);
  if (others.length === 0) solutionFor({ ...problem, approximation: names[0] }, files);
  return [truth, ...others];
}

export function pose(problem: Problem, files?: DataFiles, onRefusal?: OnRefusal): Posed {
  if (problem?.approximation === 'all') {
    const notes: string[] = [];
    const cases = everyApproximation(problem, files, notes);
    return { cases, points: inField('at', () => readPoints(problem.at ?? [], 1)), notes, onRefusal };
  }
  return poseSolved(solutionFor(problem, files), problem, onRefusal);
}

/** The sweep and the points of a problem whose solution is at hand. */
export function poseSolved(solution: Solution, problem: Problem, onRefusal?: OnRefusal): Posed {
  const { at, sweep } = withoutNulls(problem);
  const lists = Object.entries(sweep ?? {}).map(
    ([name, values]) =>
      [name, typeof values === 'object' ? values : inField('sweep', () => readNumbers(values, LIMITS.sweep))] as const,
  );
  const cases = sweep ? sweptCases(solution, Object.fromEntries(lists), onRefusal) : [{ solution }];
  const [{ solution: first }] = cases;
  const variables = first.variable.split(', ');
  const typed =
    at === undefined || sweep
      ? undefined
      : inField('at', () => formulaPoints(at, variables.length, first.symbols.length > 0));
  const values = new Map(first.given());
  const given = typed?.map((point) => point.map((x) => substitute(readFormula(x), values)));
  if (first.symbols.length === 0 && given?.flat().every(isSymbolFree)) {
    const numbers = given.map((point) => point.map((x) => numberOf(toScalar(x))));
    return { cases, points: variables.length > 1 ? numbers : numbers.flat(), notes: [], onRefusal };
  }
  if (typed && first.variable) {
    const atEach = typed.map((point) => ({
      solution: first.formulaAt(...point),
      ...(typed.length > 1 && { where: Object.fromEntries(variables.map((name, k) => [name, point[k]])) }),
    }));
    return { cases: atEach, points: [], notes: [], onRefusal };
  }
  const points = at === undefined ? [] : inField('at', () => readPoints(at, variables.length));
  inField('at', () => checkCount(points.length * cases.length));
  return { cases, points, notes: errorOn(at), onRefusal };
}

/** The values at the points, and a note if any falls short of the tolerance. */
export function valuesOf(
  { solution, where }: Case,
  { points, onRefusal, notes }: Posed,
): { values: Result['values']; notes: string[] } {
  if (points.length === 0) return { values: [], notes: [] };
  const table = solution.values();
  const values = table.estimates(points, within(where, onRefusal));
  const bootstrap = solution.bootstrap();
  if (bootstrap) for (const row of values) Object.assign(row, { interval: bootstrap.at([row.at].flat()) });
  const { remarkOn } = solution.serving().answer;
  const remarks = remarkOn ? values.flatMap(({ at, value }) => remarkOn(Number(at), value) ?? []).slice(0, 1) : [];
  const short = values.filter(({ value, error }) => table.fallsShort(value, error));
  const places =
    short
      .slice(0, 5)
      .map(({ at }) => (typeof at === 'number' ? at : `(${at.join(', ')})`))
      .join(', ') + (short.length > 5 ? ` and ${short.length - 5} more points` : '');
  return {
    values,
    notes: [
      ...notes,
      ...remarks,
      ...(short.length > 0
        ? [`The tolerance ${table.sought} was not met at ${places}; the stated errors still hold.`]
        : []),
    ],
  };
}

function resultOf(one: Case, posed: Posed): Result {
  const { solution } = one;
  const { values, notes } = valuesOf(one, posed);
  const { method, variable, text } = solution;
  const hasAtoms = solution.symbols.length === 0 && solution.serving().answer.atoms;
  return {
    method,
    ...(variable && { variable }),
    ...(text !== undefined && { text }),
    latex: solution.toLatex(),
    definitions: solution.definitions,
    constants: solution.constants,
    values,
    ...(solution.bootstrap() && { intervals: solution.intervals }),
    ...(solution.fits.length > 0 && { fits: solution.fits }),
    ...(hasAtoms && { atoms: solution.atoms }),
    assumptions: solution.assumptions,
    ...(text !== undefined && { domain: solution.domain }),
    ...(solution.pieces && { pieces: solution.pieces }),
    notes: [...solution.notes, ...notes],
  };
}

export function answerOf(posed: Posed): Result | SweepResult {
  const { cases } = posed;
  if (!cases[0].where) return resultOf(cases[0], posed);
  return { sweep: cases.map((one) => ({ where: one.where ?? {}, result: resultOf(one, posed) })) };
}

/**
 * Answers a problem given as plain data. It opens no file, and throws a {@link LundbergError} to refuse.
 *
 * @group Problems as plain data
 * @example
 * solve({ quantity: 'ruin', model: { premium: 'c', rate: 3, claims: 'exponential(5)' }, where: { c: 1 }, at: [0, 1] });
 */
export function solve(problem: Problem & { readonly sweep?: undefined }): Result;
export function solve(problem: Problem & { readonly sweep: object }): SweepResult;
export function solve(problem: Problem): Result | SweepResult;
export function solve(problem: Problem): Result | SweepResult {
  return asOneCall(() => answerOf(pose(problem)));
}
