// A text file as a table.
import Papa from 'papaparse';
import { invalid } from '../../errors.js';
import type { DataRequest } from '../../models/read-law.js';
import { isAmount, isMissing } from './amounts.js';
import { countsRows, hasColumn, holdsYears, likelyHeader } from './columns.js';
import { filled, medianOf, type Row, SAMPLE, sampleOf, type Table } from './table.js';

/** A character that no file holds: the delimiter of a plain list. */
const NONE = '\u001f';

/** The sample of rows is taken from this many characters. */
const SAMPLED_LENGTH = 1e6;
/** Cells between two or more spaces, and between any spaces. R prints [1] before a line of numbers. */
const SPACED = [/"(?:[^"\\]|\\.)*"|\S+(?: [^\s"]\S*)*/g, /"(?:[^"\\]|\\.)*"|(?<![^ \t])(?!\[\d+\] )[^ \t\n]+/g];
/** R's write puts so many numbers on a line. */
const R_LINE = 5;

const unquoted = (cell: string): string =>
  cell.length > 1 && cell[0] === '"' && cell.endsWith('"') ? cell.slice(1, -1) : cell;

function delimited(text: string, delimiter: string, firstLine: number): Table {
  return {
    delimiter,
    read(visit, most = Infinity) {
      let [line, count, start] = [firstLine, 0, 0];
      Papa.parse<string[]>(most === Infinity ? text : text.slice(0, SAMPLED_LENGTH), {
        delimiter,
        newline: '\n',
        fastMode: false,
        step({ data, errors, meta }, parser) {
          if (errors.length > 0 && most === Infinity)
            throw invalid(`line ${line} has a quotation mark that is not closed properly`);
          const cells = data.map((cell) => unquoted(cell.trim()));
          if (cells.some(Boolean)) {
            visit({ cells, line, startsQuoted: text[start] === '"' });
            if (++count >= most) parser.abort();
          }
          line++;
          start = meta.cursor;
          for (const cell of data) for (let at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) line++;
        },
      });
    },
  };
}

/** Rows whose cells are the matches of a pattern. With `flat`, each cell is a row of its own. */
function matched(text: string, cell: RegExp, flat = false): Table {
  return {
    delimiter: flat ? undefined : ' ',
    read(visit, most = Infinity) {
      const source = most === Infinity ? text : text.slice(0, SAMPLED_LENGTH);
      for (let [start, line, count] = [0, 1, 0]; start < source.length && count < most; line++) {
        const end = source.indexOf('\n', start) + 1 || source.length;
        const cells: string[] = [];
        for (const [match] of source.slice(start, end).matchAll(cell)) {
          if (!flat) cells.push(unquoted(match));
          else if (count++ < most) visit({ cells: [unquoted(match)], line });
        }
        if (cells.length > 0 && ++count) visit({ cells, line, startsQuoted: source[start] === '"' });
        start = end;
      }
    },
  };
}

/** How well a way of splitting serves: its rows that have an amount beside other cells, a header that fits them, and then any splits. */
function aptness(rows: readonly Row[]): number {
  const split = rows.filter((row) => filled(row) > 1);
  const body = split.filter(({ cells }) => cells.some(isAmount));
  const width = medianOf(body.map(({ cells }) => cells.length)) ?? 0;
  const spare = width - (likelyHeader(rows)?.cells.length ?? Infinity);
  const isAllAmounts = split.length > 0 && rows.every(({ cells }) => cells.every(isAmount));
  return (
    body.length + (isAllAmounts ? 0.25 : 0) + (spare === 0 ? 1 : spare === 1 ? 0.5 : 0) + split.length / (8 * SAMPLE)
  );
}

/** Whether the rows are one list of numbers that runs on from line to line, and no table. */
function isWrapped(rows: readonly Row[]): boolean {
  const width = filled(rows[0]);
  const full = rows.slice(0, -1);
  if (!rows.every(({ cells }) => cells.every((cell) => cell === '' || isAmount(cell) || isMissing(cell)))) return false;
  if (rows.length === 1) return width > 2;
  if (width < 3 || !full.every((row) => filled(row) === width)) return false;
  const columns = rows[0].cells.map((_, k) => rows.map(({ cells }) => cells[k] ?? ''));
  return (
    filled(rows[full.length]) < width ||
    (width === R_LINE && !columns.some((cells) => countsRows(cells) || holdsYears(cells)))
  );
}

/** CSV with any of the usual delimiters, columns between spaces, or a list of amounts. */
export function textTable(whole: string, { decimal, column }: DataRequest): Table {
  const declared = /^"?sep=(.)"?\n/i.exec(whole);
  if (declared) return delimited(whole.slice(declared[0].length), declared[1], 2);
  const list = delimited(whole, NONE, 1);
  const listed = sampleOf(list);
  const lines = listed.map(({ cells }) => String(cells[0]));
  if (lines.length === 0) return list;
  if (lines.length === 1 && /,\s/.test(lines[0])) {
    const items = matched(whole, /[^\s,](?:[^\n,]|,(?=\S))*/g, true);
    if (sampleOf(items).every(({ cells }) => isAmount(cells[0]))) return items;
  }
  const splits = [
    ...['\t', ';', '|', ','].map((mark) => ({
      table: delimited(whole, mark, 1),
      cell: new RegExp(`[^\\s${mark}](?:[^\\n${mark}]*[^\\s${mark}])?`, 'g'),
    })),
    ...SPACED.slice(lines.some((line) => line.includes('  ')) ? 0 : 1).map((cell) => ({
      table: matched(whole, cell),
      cell,
    })),
  ].map((split) => ({ ...split, rows: sampleOf(split.table) }));
  const { table, cell, rows } = splits.reduce((best, next) => (aptness(next.rows) > aptness(best.rows) ? next : best));
  const first = lines.findIndex(isAmount);
  const body = lines.slice(Math.max(first, 0));
  const amounts = body.filter(isAmount).length;
  // Lines of several numbers are no title to a last line that holds one.
  const isList = first >= 0 && amounts >= 0.7 * body.length && !(first > 0 && isWrapped(rows));
  const isInNumbers = table.delimiter === ',' || table.delimiter === ' ';
  if (!rows.some((row) => filled(row) > 1) || (!isInNumbers && aptness(rows) < amounts)) return list;
  // Commas and spaces also stand inside amounts, so lines that are amounts as they stand are seldom split by them.
  if (isWrapped(rows) && (!isList || !isInNumbers || lines.length === 1 || filled(rows[0]) >= R_LINE))
    return matched(whole, cell, true);
  if (!isList || !isInNumbers)
    return table.delimiter === ' ' && column !== undefined && hasColumn(listed, column) ? list : table;
  const heading = rows[first - 1];
  if (table.delimiter === ' ') {
    const isHeaded =
      heading && rows.slice(first).every((row) => filled(row) === filled(heading)) && filled(heading) > 1;
    return isHeaded &&
      (column === undefined ? body.every((line) => /^[\d. ]+$/.test(line)) : !hasColumn(listed, column))
      ? table
      : list;
  }
  if (heading) return filled(heading) > 1 && body.every((line) => line.includes(',')) ? table : list;
  if (!decimal && body.every((line) => /^\d+,\d+$/.test(line))) {
    throw invalid(
      `line 1 has "${body[0]}", which is ambiguous: for two columns add a header, and for one add decimal = "," or decimal = "." to data(…)`,
    );
  }
  return list;
}
