// An answer as CSV, for programs and spreadsheets.
import type { Parameter } from '../algebra/read/read-formula.js';
import { canonicalName } from '../algebra/read/tokens.js';
import { invalid } from '../errors.js';
import { reportedConstants } from '../export/constants.js';
import { figuresOf } from '../export/figures.js';
import { resultColumns } from '../problem/result-columns.js';
import { type Case, type Posed, valuesOf } from '../problem/solve.js';
import type { Interval } from '../solution/bootstrap.js';
import { Solution } from '../solution/solution.js';

/** So many points are computed and written at a time, which keeps the memory of a long table flat. */
const CHUNK = 8192;

/** A value of a sweep may be a formula, which a spreadsheet must not run. */
const cell = (value: Parameter): string =>
  Number.isFinite(Number(value))
    ? String(value)
    : `"${/^\s*[=+\-@]/.test(String(value)) ? "'" : ''}${String(value).replaceAll('"', '""')}"`;

const prefixOf = ({ where = {} }: Case): string =>
  Object.values(where)
    .map((value) => `${cell(value)},`)
    .join('');

/** The text in parts, each of whole lines. What is to be noted of the values is added to `notes`. */
export function* csvOf(posed: Posed, notes: Set<string>): Generator<string> {
  const { cases, points } = posed;
  const [{ solution: first, where = {} }] = cases;
  const hasInterval = first.bootstrap() !== undefined;
  const headOf = (names: readonly string[], later: readonly string[]): string =>
    `${[...Object.keys(where).map(canonicalName), ...names, ...(hasInterval ? ['low', 'high'] : []), ...later].join()}\n`;
  const ends = (interval?: Interval): string => (hasInterval ? `,${(interval ?? ['', '']).join()}` : '');
  if (points.length === 0) {
    if (first.variable === '') first.bound();
    if (first.printed().reported().length === 0) throw invalid('the format csv needs points', 'at');
    first.bound();
    const ofFit = ({ fits: [fit] }: Solution, name: string): string =>
      fit ? `,${cell(fit.family)},${fit.standardErrors[name] ?? ''}` : '';
    const lines = cases.flatMap((one) =>
      reportedConstants(one.solution).map(
        ([name, value]) =>
          `${prefixOf(one)}${name},${typeof value === 'number' ? [value, 0] : [value.re, value.im]}${ends(one.solution.intervals[name])}${ofFit(one.solution, name)}\n`,
      ),
    );
    yield headOf(['name', 're', 'im'], first.fits.length > 0 ? ['family', 'standardError'] : []) + lines.join('');
    return;
  }
  const more = resultColumns(cases);
  let head = headOf(
    [...first.variable.split(', '), 'value', 'error'],
    more.map(({ key }) => key),
  );
  for (const [k, one] of cases.entries()) {
    const [prefix, later] = [prefixOf(one), more.map(({ values }) => `,${values[k] ?? ''}`).join('')];
    for (let from = 0; from < points.length; from += CHUNK) {
      const table = valuesOf(one, { ...posed, points: points.slice(from, from + CHUNK) });
      for (const note of table.notes) notes.add(note);
      if (table.values.length === 0) continue;
      const lines = table.values.map(
        ({ at, value, error, decimal, interval }) =>
          `${prefix}${at},${decimal ?? value},${decimal ? figuresOf({ value, error, decimal })[1] : error}${ends(interval)}${later}\n`,
      );
      yield head + lines.join('');
      head = '';
    }
  }
}
