// The header of a table, and the column that holds the amounts.
import { invalid, quoted } from '../../errors.js';
import { closest } from '../../suggest.js';
import { type Cell, isAmount, isMissing } from './amounts.js';
import { filled, medianOf, type Row } from './table.js';

export const AMOUNT_NAME =
  /amount|loss|paid|incurred|cost|value|size|severity|betrag|höhe|montant|importe|importo|bedrag|beløb/i;
const COUNTER_NAME = /^(?:|#|x|\.{3}1|unnamed: 0|index|row|(?:claim ?)?(?:id|n[or]\.?|number))$/;
const YEAR_NAME = /^(?:\w+ )?(?:year|jahr|année|año|år)$/;

const normal = (cell: Cell | undefined): string =>
  String(cell ?? '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_]+/g, ' ')
    .trim();
export const sameName = (a: Cell | undefined, b: Cell): boolean => normal(a) === normal(b);

export const listOf = (names: readonly Cell[]): string =>
  names
    .filter((name) => name !== '')
    .slice(0, 40)
    .map((name) => quoted(String(name)))
    .join(', ');
const hasData = ({ cells }: Row): boolean =>
  cells.some(isAmount) || cells.every((cell) => cell === '' || isMissing(cell));
const columnOf = (rows: readonly Row[], k: number): Cell[] => rows.map(({ cells }) => cells[k] ?? '');
const mostly = (cells: readonly Cell[], test: (cell: Cell) => boolean): boolean =>
  2 * cells.filter(test).length >= cells.length;

export const countsRows = (cells: readonly Cell[]): boolean =>
  cells.length > 1 && [0, 1].some((first) => cells.every((cell, k) => cell !== '' && Number(cell) === first + k));
export const holdsYears = (cells: readonly Cell[]): boolean =>
  cells.every((cell) => /^(?:19|20)\d\d$/.test(String(cell)));

/** The first row without a number that is as wide as the data, or else the last before the data. */
export function likelyHeader(rows: readonly Row[]): Row | undefined {
  const width = medianOf(rows.filter(({ cells }) => cells.some(isAmount)).map(filled)) ?? Math.max(...rows.map(filled));
  const firstData = rows.findIndex((row) => hasData(row) && filled(row) >= width);
  const above = rows.slice(0, firstData < 0 ? rows.length : firstData).filter((row) => !hasData(row));
  if (width > 1) return above.find((row) => filled(row) >= width) ?? above.at(-1);
  // Above a single column, a word after "Amount" is a claim that cannot be read, and no second header.
  const named = above.findLast(({ cells }) => AMOUNT_NAME.test(cells.join('')));
  return named && /^\S+$/.test(named.cells.join('')) ? named : above.at(-1);
}

export const hasColumn = (rows: readonly Row[], name: string): boolean =>
  rows.some(({ cells }) => cells.some((cell) => normal(cell) === normal(name)));

/** The header with a cell for each column. R's write.table gives none to the names of the rows. */
function aligned(header: Row, body: readonly Row[], delimiter: string | undefined): Row {
  const width = header.cells.length;
  if (!delimiter || body.length === 0 || !body.every(({ cells }) => cells.length === width + 1)) return header;
  const [names, last] = [columnOf(body, 0), columnOf(body, width)];
  const isNumbered = countsRows(names) && delimiter !== ',' && !COUNTER_NAME.test(normal(header.cells[0]));
  if (last.every((cell) => cell === '')) return header;
  if (isNumbered || body.every(({ startsQuoted }) => startsQuoted)) return { ...header, cells: ['', ...header.cells] };
  if (delimiter !== ',' && mostly(last, isAmount))
    throw invalid(`the header in line ${header.line} has one cell fewer than the rows below it; name every column`);
  return header;
}

function namedIn(header: Row, name: string): number {
  const places = (same: (cell: Cell) => boolean): number[] =>
    header.cells.flatMap((cell, k) => (same(cell) ? [k] : []));
  const exact = places((cell) => cell === name);
  const matches = exact.length > 0 ? exact : places((cell) => normal(cell) === normal(name));
  if (matches.length > 1) throw invalid(`${matches.length} columns are named ${quoted(name)}; rename one`);
  return matches[0];
}

function noColumn(name: string, header: Row | undefined): Error {
  const meant = header && closest(name, header.cells.map(String));
  return invalid(
    `there is no column ${quoted(name)}; ${header ? `the columns are ${listOf(header.cells)}` : 'the file has no header'}${meant ? `; did you mean "${meant}"?` : ''}`,
  );
}

/** The place of a column that an argument of data(…) names. */
export function columnNamed(header: Row | undefined, name: string): number {
  if (!header || !hasColumn([header], name)) throw noColumn(name, header);
  return namedIn(header, name);
}

/** The one column that can hold the amounts. Row numbers cannot, and years are never taken without being named. */
function onlyAmounts(header: Row | undefined, body: readonly Row[], others: readonly string[]): number {
  const width = medianOf(body.map(({ cells }) => cells.length)) ?? 0;
  const columns = Array.from({ length: width }, (_, index) => ({
    index,
    name: normal(header?.cells[index]),
    cells: columnOf(body, index),
  })).filter(({ name, cells }) => cells.some((cell) => cell !== '') && !others.some((other) => sameName(other, name)));
  type Column = (typeof columns)[number];
  const isCounter = ({ index, name, cells }: Column): boolean =>
    columns.length > 1 &&
    COUNTER_NAME.test(name) &&
    (countsRows(cells.filter(isAmount)) || (index === 0 && name === '' && header !== undefined));
  const numeric = columns.filter((column) => mostly(column.cells, isAmount) && !isCounter(column));
  const names = (some: readonly Column[]): string => listOf(some.map(({ index }) => header?.cells[index] ?? ''));
  const choose = (some: readonly Column[]): string =>
    header ? `name one of ${names(some)}` : 'add a header that names them';
  if (numeric.length > 1) throw invalid(`several columns hold numbers; ${choose(numeric)}`);
  // A column that is named like amounts and holds figures is the one meant, so that its first bad cell is reported.
  const meant = columns.filter(
    ({ name, cells }) =>
      AMOUNT_NAME.test(name) &&
      !/date|time|year|id\b/.test(name.replace('paid', '')) &&
      mostly(cells, (cell) => /\d/.test(String(cell)) || isMissing(cell) || cell === ''),
  );
  if (meant.length === 1 && !numeric.some(({ name }) => AMOUNT_NAME.test(name))) return meant[0].index;
  if (numeric.length === 0) throw invalid(body.length ? 'there is no column of amounts' : 'there are no claims');
  const [only] = numeric;
  const isLabel =
    YEAR_NAME.test(only.name) || /\bid$/.test(only.name) || (holdsYears(only.cells) && !AMOUNT_NAME.test(only.name));
  if (isLabel && columns.length > 1)
    throw invalid(`the only column of plain numbers holds years or references; ${choose(columns)}`);
  return only.index;
}

/** The header, if there is one, and the place of the amounts in each row. `others` are columns that serve another purpose. */
export function findColumn(
  rows: readonly Row[],
  name: string | undefined,
  delimiter: string | undefined,
  others: readonly string[],
): { header?: Row; index: number } {
  const likely = likelyHeader(rows);
  const typed =
    name === undefined ? likely : [...(likely ? [likely] : []), ...rows].find((row) => hasColumn([row], name));
  if (name !== undefined && !typed) throw noColumn(name, likely);
  const body = rows.filter(({ line }) => line > (typed?.line ?? 0));
  const header = typed && aligned(typed, body, delimiter);
  return { header, index: header && name !== undefined ? namedIn(header, name) : onlyAmounts(header, body, others) };
}

/** The header with a cell for each column, and the rows below it. */
export function headed(rows: readonly Row[], delimiter?: string): { names: string[]; body: Row[] } {
  const likely = likelyHeader(rows);
  const body = rows.filter(({ line }) => line > (likely?.line ?? 0));
  return { names: likely ? aligned(likely, body, delimiter).cells.map(String) : [], body };
}

export const couldBeAmounts = (body: readonly Row[], k: number): boolean =>
  mostly(columnOf(body, k), isAmount) && !countsRows(columnOf(body, k));
