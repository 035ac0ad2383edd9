// The numbers of a problem as tables for people.
import { reportedConstants } from '../export/constants.js';
import { figuresOf, USUAL_DIGITS, wholeFigure } from '../export/figures.js';
import { axisCaption, valueName } from '../export/plot/captions.js';
import type { Result } from '../problem/problem.js';
import { resultColumns } from '../problem/result-columns.js';
import type { Case } from '../problem/solve.js';
import type { FamilyFit, FitShown } from '../solution/answer.js';
import type { Interval } from '../solution/bootstrap.js';
import type { ConstantValue } from '../solution/constant-values.js';
import type { Solution } from '../solution/solution.js';

export interface Table {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

const INTERVAL = '95% interval';
const intervalText = (interval: Interval | undefined): string =>
  interval?.map((end) => wholeFigure(end, 4)).join(' to ') ?? '';

const sweptNames = ([{ where = {} }]: readonly Case[]): string[] => Object.keys(where);
const sweptValues = ({ where = {} }: Case): string[] =>
  Object.entries(where).map(([name, value]) =>
    name === 'approximation' && value === 'none' ? 'none: the true value' : String(value),
  );

/** Six digits, unless a tolerance asks for more. */
const digitsFor = (solution: Solution): number =>
  Math.max(USUAL_DIGITS, Math.ceil(-Math.log10(solution.printed().recipe.options.tolerance ?? 1)) + 1);

/** One row for each case and point. The error includes the rounding; a closed form whose digits are all right shows none. */
export function valueTable(cases: readonly Case[], values: readonly Result['values'][]): Table {
  const [{ solution: first }] = cases;
  const digits = digitsFor(first);
  const hasError = cases.some(
    ({ solution }, k) =>
      solution.method !== 'exact' ||
      values[k].some(({ value, error }) => error > Math.abs(value) * 10 ** -(digits + 1)),
  );
  const hasInterval = first.bootstrap() !== undefined;
  const variables = first.bound().answer.variables.map((name, k) => axisCaption(first, k) || name);
  const isApproximate = cases.some(({ solution }) => solution.method === 'approximate');
  const more = resultColumns(cases);
  return {
    head: [
      ...sweptNames(cases),
      ...variables,
      valueName(cases),
      ...(hasError ? [isApproximate ? 'distance from the truth' : 'error'] : []),
      ...(hasInterval ? [INTERVAL] : []),
      ...more.map(({ title }) => title),
    ],
    rows: cases.flatMap((one, k) =>
      values[k].map((row) => [
        ...sweptValues(one),
        ...[row.at].flat().map(String),
        ...figuresOf(row, digits, one.solution.method === 'approximate').slice(0, hasError ? 2 : 1),
        ...(hasInterval ? [intervalText(row.interval)] : []),
        ...more.map(({ texts }) => texts[k]),
      ]),
    ),
  };
}

function constantText(value: ConstantValue, digits: number): string {
  const text = (part: number): string => wholeFigure(part, digits);
  return typeof value === 'number'
    ? text(value)
    : `${text(value.re)} ${value.im < 0 ? '-' : '+'} ${text(Math.abs(value.im))}i`;
}

/** The constants that the quantity promises: a row each, or in a sweep a column each. With `hasValues`, that table has the result columns. */
export function constantTable(cases: readonly Case[], hasValues: boolean): Table {
  const more = resultColumns(cases);
  const isShown = (name: string): boolean =>
    hasValues && !cases[0].solution.bootstrap() && more.some(({ key }) => key === name);
  const lists = cases.map(({ solution }) =>
    reportedConstants(solution)
      .map(([name, value], k) => ({
        name,
        meaning: solution.bound().reported()[k].spec.meaning ?? '',
        text: constantText(
          value,
          Math.min(digitsFor(solution), solution.bound().digitsOf(solution.bound().reported()[k])),
        ),
        interval: solution.bootstrap() && intervalText(solution.intervals[name]),
      }))
      .filter(({ name }) => !isShown(name)),
  );
  const hasInterval = cases[0].solution.bootstrap() !== undefined;
  if (!cases[0].where) {
    const hasMeaning = lists[0].some(({ meaning }) => meaning);
    return {
      head: ['name', 'value', ...(hasInterval ? [INTERVAL] : []), ...(hasMeaning ? ['meaning'] : [])],
      rows: lists[0].map(({ name, text, interval, meaning }) => [
        name,
        text,
        ...(hasInterval ? [interval ?? ''] : []),
        ...(hasMeaning ? [meaning] : []),
      ]),
    };
  }
  const names = [...new Map(lists.flat().map(({ name, meaning }) => [name, meaning]))];
  const cellOf = (list: (typeof lists)[number], name: string): string => {
    const { text = '', interval } = list.find((constant) => constant.name === name) ?? {};
    return interval ? `${text} (${interval})` : text;
  };
  const others = hasValues ? [] : more.filter(({ key }) => !names.some(([name]) => name === key));
  return {
    head: [
      ...sweptNames(cases),
      ...names.map(([name, meaning]) => (/^the /.test(meaning) ? `${meaning.slice(4)} ${name}` : name)),
      ...others.map(({ title }) => title),
    ],
    rows:
      names.length > 0
        ? cases.map((one, k) => [
            ...sweptValues(one),
            ...names.map(([name]) => cellOf(lists[k], name)),
            ...others.map(({ texts }) => texts[k]),
          ])
        : [],
  };
}

export function atomTable(cases: readonly Case[]): Table {
  return {
    head: [...sweptNames(cases), 'an atom at', 'its mass'],
    rows: cases.flatMap((one) =>
      one.solution.atoms.map(({ at, mass }) => [
        ...sweptValues(one),
        [at]
          .flat()
          .map((x) => wholeFigure(x))
          .join(', '),
        wholeFigure(mass),
      ]),
    ),
  };
}

/** Beside a family that was chosen, so many of the best are shown. */
const BEST_RIVALS = 4;

/** The families by AIC. A family that was chosen stands among the best of the others. */
export function rankingTable(fits: readonly FitShown[], most = Infinity): Table {
  const all = fits[0].ranking?.() ?? fits;
  const chosen = fits[0].ranking && fits[0].report().family;
  const rows = all.flatMap((shown, k) => {
    if (k >= (chosen ? BEST_RIVALS : most) && (!chosen || shown.report().family !== chosen)) return [];
    const { family, aic, logLikelihood, andersonDarling, rejected, note = '', law } = shown.report();
    const remarks = [
      family === chosen && 'chosen',
      rejected && 'rejected',
      /boundary/.test(note) && 'at a boundary',
      /infinite/.test(note) && 'no mean',
    ];
    const [rank, gap] = all.length > 1 ? [String(k + 1), (aic - all[0].report().aic).toFixed(2)] : ['', ''];
    return [
      [
        family,
        rank,
        aic.toFixed(2),
        gap,
        logLikelihood.toFixed(2),
        andersonDarling?.toFixed(2) ?? '',
        remarks.filter(Boolean).join(', '),
        law,
      ],
    ];
  });
  return {
    head: ['family', 'rank', 'AIC', 'above the best', 'log-likelihood', 'Anderson–Darling', 'remark', 'distribution'],
    rows,
  };
}

export const parameterTable = ({ family, parameters, standardErrors }: FamilyFit): Table => ({
  head: ['family', 'parameter', 'value', 'standard error'],
  rows: Object.entries(parameters).map(([name, value]) => [
    family,
    name,
    wholeFigure(value),
    name in standardErrors ? wholeFigure(standardErrors[name], 3) : '',
  ]),
});

/** The families in their order, and the parameters of the best. */
export function fitTables(cases: readonly Case[]): Table[] {
  const hasInterval = cases[0].solution.bootstrap() !== undefined;
  const rankings = cases.map(({ solution }) => rankingTable(solution.bound().answer.fits ?? []));
  const parameters = cases.map(({ solution }) => parameterTable(solution.fits[0]));
  return [
    {
      head: [...sweptNames(cases), ...parameters[0].head, ...(hasInterval ? [INTERVAL] : [])],
      rows: cases.flatMap((one, k) =>
        parameters[k].rows.map((row) => [
          ...sweptValues(one),
          ...row,
          ...(hasInterval ? [intervalText(one.solution.intervals[row[1]])] : []),
        ]),
      ),
    },
    {
      head: [...sweptNames(cases), ...rankings[0].head],
      rows: cases.flatMap((one, k) => rankings[k].rows.map((row) => [...sweptValues(one), ...row])),
    },
  ];
}

/** A column that is empty all the way down is left out. */
export function withoutEmptyColumns({ head, rows }: Table): Table {
  const isKept = head.map((_, k) => rows.some((row) => row[k] !== ''));
  const kept = (cells: readonly string[]): string[] => cells.filter((_, k) => isKept[k]);
  return isKept.every(Boolean) ? { head, rows } : { head: kept(head), rows: rows.map(kept) };
}
