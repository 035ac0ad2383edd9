// Amounts of money as people write them.
import { invalid, quoted } from '../../errors.js';
import { NumberList } from './number-list.js';

export type Cell = string | number;

const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|[Kk]r\.?|Fr\.?|Rs\.?|zł|Kč|Ft|R(?=\s))`;
const DRESSED = new RegExp(
  String.raw`^([-−–+(]?)\s*(${CURRENCY})?\s*([-−–(]?)\s*([\d.,](?:[\d.,'’ ]*\d)?[.,]?(?:[eE][-+]?\d+)?)(?:(?<=[.,])[-–]{1,2})?\s*(${CURRENCY})?\s*([-)]?)$`,
  'u',
);

/** Groups of three, or of two as in India, and then the decimals. */
const convention = (group: string, mark: string): RegExp =>
  new RegExp(
    String.raw`^(?:\d*|[1-9]\d{0,2}(?:([${group}'’\s])\d{3}(?:\1\d{3})*|(?:,\d{2})+,\d{3}))(?:[${mark}]\d*)?(?:[eE][-+]?\d+)?$`,
  );
const CONVENTIONS = { '.': convention(',', '.'), ',': convention('.', ',') };
const PLAIN = /^\d+(?:\.\d+)?$/;

const MARKS = ['.', ','] as const;

interface Reading {
  /** The value if the decimal mark is a point, and if it is a comma; NaN where the cell rules that out. */
  readonly '.': number;
  readonly ',': number;
  readonly currency?: string;
}

/** Both ways to read a cell, or undefined if it is no number. */
function readCell(cell: Cell): Reading | undefined {
  if (typeof cell === 'number') return { '.': cell, ',': cell };
  if (PLAIN.test(cell) && cell[cell.length - 4] !== '.')
    return { '.': Number(cell), ',': cell.includes('.') ? NaN : Number(cell) };
  const match = cell.length < 60 ? DRESSED.exec(cell.normalize('NFKC').replace(/^'|^="(.*)"$/, '$1')) : null;
  if (!match || !/\d/.test(match[4])) return undefined;
  const [, before, leading, inner, figures, trailing, after] = match;
  // "ABC123" is a reference, not an amount in a currency.
  if (leading && /^[A-Z]{3}$/.test(leading) && !/^[A-Z]{3}\s/.test(cell.replace(/^[-(]\s*/, ''))) return undefined;
  const sign = /[-−–(]/.test(before + inner + after) ? -1 : 1;
  const under = (mark: '.' | ','): number =>
    CONVENTIONS[mark].test(figures)
      ? sign * Number(figures.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '').replace(',', '.'))
      : NaN;
  const reading = { '.': under('.'), ',': under(','), currency: leading ?? trailing };
  return Number.isNaN(reading['.']) && Number.isNaN(reading[',']) ? undefined : reading;
}

export const isAmount = (cell: Cell | undefined): boolean => cell !== undefined && readCell(cell) !== undefined;

/** What programs write where a value is missing: R's NA, a spreadsheet's #DIV/0!, a formula that was never computed. */
export const isMissing = (cell: Cell | undefined): boolean =>
  typeof cell === 'string' &&
  /^(?:<?na>?|n\/a|n\.a\.|nan|null|none|nil|-?inf|[-–.?]+|#[a-z/0]{3,}[!?]?|=.*)$/i.test(cell);

interface Entry {
  readonly cell: Cell;
  readonly line: number;
  readonly reading?: Reading;
}

function fault({ cell, line }: Entry, what: string): Error {
  if (cell === '') return invalid(`line ${line} has no amount`);
  const cause = /^=[^"]/.test(String(cell))
    ? 'a formula whose value was not saved; open the file in a spreadsheet and save it again'
    : what;
  return invalid(`line ${line} has ${quoted(String(cell))}, ${cause}`);
}

/** The amounts of a column under both decimal marks. It keeps no cell. */
export class AmountColumn {
  length = 0;
  private readonly values = { '.': new NumberList(), ',': new NumberList() };
  /** The first cell that rules out each mark, and the first whose value depends on it. */
  private readonly first: Partial<Record<'.' | ',' | 'open', Entry>> = {};
  private currency?: string;
  private hasComma = false;

  add(cell: Cell, line: number): void {
    const reading = readCell(cell);
    const entry = { cell, line, reading };
    if (!reading) throw fault(entry, 'which is not an amount');
    if (reading['.'] < 0 || reading[','] < 0) throw fault(entry, 'which is negative');
    if (reading['.'] === Infinity || reading[','] === Infinity) throw fault(entry, 'which is too large');
    if (reading.currency && (this.currency ??= reading.currency) !== reading.currency)
      throw fault(entry, `but earlier amounts are in ${this.currency}`);
    for (const mark of MARKS) {
      this.values[mark].push(reading[mark]);
      if (Number.isNaN(reading[mark])) this.first[mark] ??= entry;
    }
    if (reading['.'] !== reading[',']) this.first.open ??= entry;
    this.hasComma ||= typeof cell === 'string' && cell.includes(',');
    this.length++;
  }

  /**
   * The amounts in the one convention that fits all cells. If both fit and differ, the mark must be `given`, unless the
   * file is comma-separated and the mark in question is a point.
   */
  amounts(given: string | undefined, commaSeparated: boolean): Float64Array {
    const { '.': point, ',': comma, open } = this.first;
    const under = (mark: '.' | ','): Float64Array => this.values[mark].values;
    if (given === '.' || given === ',') {
      const misfit = this.first[given];
      if (misfit) throw fault(misfit, `which does not fit the decimal mark "${given}"`);
      return under(given);
    }
    if (point && comma) {
      const [earlier, later] = [point, comma].sort((a, b) => a.line - b.line);
      throw fault(later, `whose decimal mark differs from that of line ${earlier.line}`);
    }
    if (point ?? comma) return under(point ? ',' : '.');
    if (!open || (commaSeparated && !this.hasComma)) return under('.');
    throw fault(
      open,
      `which is ambiguous: it is ${open.reading?.['.']} with decimal = "." and ${open.reading?.[',']} with decimal = ","; add one of these to data(…)`,
    );
  }
}
