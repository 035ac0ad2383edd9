// What people are shown of an answer, in the text of the command, the report and the page alike.
import { hasClosedForm } from '../algebra/evaluate/evaluator.js';
import { ZERO } from '../algebra/expr/expr.js';
import { figure } from '../errors.js';
import { reportedConstants } from '../export/constants.js';
import { wholeFigure } from '../export/figures.js';
import { axisCaption } from '../export/plot/captions.js';
import { naturalPoints } from '../export/plot/range.js';
import { modelOf, questionOf } from '../export/read-back.js';
import type { Result } from '../problem/problem.js';
import { type Case, type Posed, valuesOf } from '../problem/solve.js';
import type { Solution } from '../solution/solution.js';
import { meaningOf } from '../theory/wiener-hopf/rational-roots.js';
import { atomTable, constantTable, fitTables, type Table, valueTable, withoutEmptyColumns } from './tables.js';

export interface Summary {
  readonly question: string;
  /** Empty if there is no model. */
  readonly model: string;
  /** The solutions whose formulas are worth printing. */
  readonly formulas: readonly Solution[];
  readonly tables: readonly Table[];
  /** The values of each case, from which the first table is made. */
  readonly values: readonly Result['values'][];
  readonly notes: readonly string[];
  /** Those notes that change the meaning of the answer, each with the key that it is about. */
  readonly warnings: ReadonlyMap<string, string>;
}

const NO_FORM =
  'There is no closed form for this model. With values for its symbols there are numbers; the steps show the transform.';

const isNumbers = (solution: Solution): boolean =>
  solution.variable === '' &&
  solution.symbols.length === 0 &&
  solution.printed().reported().length > 0 &&
  solution
    .printed()
    .reported()
    .every(({ symbolFree }) => symbolFree);

/** A formula that is no more than a number adds nothing to the table. */
function hasFormula(solution: Solution): boolean {
  const outcome = solution.printed();
  if (outcome.form()) return true;
  // An asymptote has a formula in constants that only their equations define.
  if (solution.variable !== '')
    return solution.symbols.length > 0 && (outcome.method === 'exact' || hasClosedForm(outcome.answer.formula ?? ZERO));
  return (
    !isNumbers(solution) ||
    (outcome.method === 'exact' &&
      outcome.reported().some(({ definition }) => definition && definition.kind !== 'number'))
  );
}

export function formulasShown(cases: readonly Case[]): Solution[] {
  const solutions = [...new Map(cases.map(({ solution }) => [solution.printed(), solution])).values()];
  const isSweptWithValues = solutions.length > 1 && cases.every(({ solution }) => solution.symbols.length === 0);
  return isSweptWithValues ? [] : solutions.filter(hasFormula);
}

/** With no points and no free symbols, a few that show what the function does. */
export function withPoints(posed: Posed): Posed {
  const { cases, points } = posed;
  if (points.length > 0 || cases.some(({ solution }) => solution.symbols.length > 0)) return posed;
  return { ...posed, points: naturalPoints(cases[0].solution), onRefusal: () => {} };
}

export const warningsOf = (cases: readonly Case[]): Map<string, string> =>
  new Map(cases.flatMap(({ solution }) => [...solution.warnings]));

export function summaryOf(asked: Posed): Summary {
  const posed = withPoints(asked);
  const { cases, points } = posed;
  const [{ solution: first }] = cases;
  const computed = cases.map((one) => valuesOf(one, posed));
  const values = computed.map((table) => table.values);
  const hasValues = cases.every(({ solution }) => solution.symbols.length === 0);
  const tables = !hasValues
    ? []
    : first.fits.length > 0
      ? fitTables(cases)
      : [
          ...(points.length > 0 ? [valueTable(cases, values)] : []),
          constantTable(cases[0].where?.approximation ? [{ solution: first }] : cases, points.length > 0),
          atomTable(cases),
        ];
  const formulas = formulasShown(cases);
  // The prices of a treaty stand in the table.
  const isPriced = tables.some(({ head }) => head.includes('net premium'));
  const notes = [
    ...cases
      .flatMap(({ solution }) => solution.notes)
      .filter((note) => !(isPriced && note.startsWith('The gross premium'))),
    ...posed.notes,
    ...computed.flatMap((table) => table.notes),
  ];
  return {
    question: questionOf(first),
    model: modelOf(cases),
    formulas,
    tables: tables.filter(({ rows }) => rows.length > 0).map(withoutEmptyColumns),
    values,
    warnings: warningsOf(cases),
    notes: [...new Set([...notes, ...(hasValues || formulas.length > 0 ? [] : [NO_FORM])])],
  };
}

export const MEANING_OF_ERROR = {
  exact: 'The values come from a closed form. Where no error is shown, every digit is right.',
  numeric: 'The error is an estimate of how far the computed value can be from the exact one for this model.',
  simulate: 'The error is half the width of a 99.9% confidence interval of the simulation.',
  bounds: 'The true value is proven to lie within the error of the value.',
  approximate: 'The values are those of the approximation, with their distance from the truth.',
};

/** The answer in one line, where it is a single number or a few. */
export function headlineOf(cases: readonly Case[], { values: [values], tables }: Summary): string {
  const [{ solution }] = cases;
  if (cases.length > 1 || solution.symbols.length > 0) return '';
  if (solution.fits.length > 0) return solution.fits[0].law;
  const grouped = (text: string): string => text.replace(/^\d{5,}/, (whole) => BigInt(whole).toLocaleString('en'));
  const outcome = solution.bound();
  const constants = reportedConstants(solution).flatMap(([name, value], k) => {
    const { meaning = '', isPlace } = outcome.reported()[k].spec;
    const isMain =
      isPlace || name === outcome.answer.found?.name || (outcome.answer.objective && meaning === meaningOf('R', 0));
    return isMain && typeof value === 'number' ? `${name} = ${grouped(wholeFigure(value))}` : [];
  });
  const placeOf = (at: number): string =>
    solution.variable === 'p'
      ? `${axisCaption(solution, 0).replace(/ p$/, '')} of ${figure(100 * at)}%`
      : `${axisCaption(solution, 0)} = ${grouped(String(at))}`;
  const isShort = values.length <= MOST_IN_HEADLINE && outcome.answer.variables.length === 1;
  const own = isShort
    ? values.map(({ at }, k) => `${grouped(tables[0].rows[k][1])} for the ${placeOf(Number(at))}`)
    : [];
  return [...constants, ...own].join('\n');
}

const MOST_IN_HEADLINE = 3;
