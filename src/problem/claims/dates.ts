// A column of dates, and the claims a year that it shows.
import { quoted } from '../../errors.js';
import { cached } from '../../lazy.js';
import type { Listing } from '../../models/listing.js';
import { range } from '../../numeric/matrix.js';
import type { Cell } from './amounts.js';
import { NumberList } from './number-list.js';
import type { Row } from './table.js';

const DAY = 86_400_000;
const YEAR = 365.25;
/** Two figures below this are a year of this century. */
const CENTURY_TURN = 69;

/** The first letters of each month in English, German, French, Spanish, Italian, Dutch and Danish. */
const MONTHS = [
  'jan|jän|ene|gen',
  'feb|fév|fev',
  'mar|mär|mrz|mrt|maa',
  'apr|avr|abr',
  'ma[yijg]|mei',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|ao[uû]|ago',
  'se[pt]',
  'o[ckt]t',
  'nov',
  'd[eéi][cz]',
].map((names) => new RegExp(`^(?:${names})`, 'i'));
const TIME_OF_DAY = /(?:[T\s,]+\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m)?\s*(?:Z|UTC|[+-]\d\d:?\d\d)?)$/i;

function dayOf(typedYear: string, month: number, day: number): number {
  const year = Number(typedYear) + (typedYear.length > 2 ? 0 : Number(typedYear) < CENTURY_TURN ? 2000 : 1900);
  const date = new Date(Date.UTC(year, month - 1, day));
  return [2, 4].includes(typedYear.length) && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.getTime() / DAY
    : NaN;
}

/** The day that the text names if the day comes before the month, and if it comes after. NaN where it names none. */
function readingsOf(cell: Cell): [number, number] {
  const text = String(cell)
    .trim()
    .replace(TIME_OF_DAY, '')
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3');
  const parts = text.replace(/(?<=\d)(?:st|nd|rd|th)\b/, '').split(/[-/.,\s]+/);
  const named = parts.findIndex((part) => MONTHS.some((month) => month.test(part)));
  const figures = parts.filter((_, k) => k !== named);
  if (parts.length !== 3 || !figures.every((part) => /^\d{1,4}$/.test(part))) return [NaN, NaN];
  const month = named < 0 ? Number(parts[1]) : MONTHS.findIndex((one) => one.test(parts[named])) + 1;
  const [first, last] = [figures[0], figures[figures.length - 1]];
  const day = first.length === 4 ? dayOf(first, month, Number(last)) : dayOf(last, month, Number(first));
  return [day, named >= 0 || first.length === 4 ? day : dayOf(last, Number(first), month)];
}

/** The serial number that a spreadsheet gives to 1 January 1970, and those of the years 1910 and 2100. */
export const SERIAL = { epoch: 25_569, least: 3654, most: 73_051 };

const isDate = (cell: Cell | undefined): boolean => cell !== undefined && readingsOf(cell).some(Number.isFinite);

/** The columns besides the amounts that mostly hold dates. */
export const dateColumnsOf = (rows: readonly Row[], amounts: number): number[] =>
  range(Math.max(0, ...rows.map(({ cells }) => cells.length))).filter(
    (k) => k !== amounts && 2 * rows.filter(({ cells }) => isDate(cells[k])).length > rows.length,
  );

/** The column and the order in the argument `dates`. */
export function datesMeant(typed = ''): { column?: string; order?: string } {
  const [, column, order] = /^(.*?)(?:(?:^|,)\s*(dmy|mdy))?\s*$/s.exec(typed) ?? [];
  return { column: column || undefined, order };
}

/** A gap at the end of a year that would hold this many claims is no accident, so the listing ends there. */
const EMPTY_BY_CHANCE = 7;

const yearOf = (day: number): number => new Date(day * DAY).getUTCFullYear();

/** The days of a column, under both readings. */
export class DateColumn {
  private readonly days = [new NumberList(), new NumberList()];
  private readonly lines = new NumberList();
  private readonly known = new Map<Cell, [number, number]>();
  /** The first and the last day of the rows that are not kept. They show how long the listing runs too. */
  private readonly others = [0, 1].map(() => [Infinity, -Infinity]);

  /** A column that was named as dates may hold the serial numbers of a spreadsheet. */
  constructor(
    private readonly name: string | undefined,
    private readonly isNamed: boolean,
  ) {}

  private read(cell: Cell): [number, number] {
    const serial = this.isNamed && cell !== '' ? Math.floor(Number(String(cell).replace(',', '.'))) : NaN;
    if (serial >= SERIAL.least && serial <= SERIAL.most) return [serial - SERIAL.epoch, serial - SERIAL.epoch];
    if (this.known.size > 100_000) this.known.clear();
    return cached(this.known, cell, () => readingsOf(cell));
  }

  /** Whether it holds a date. */
  add(cell: Cell, line: number): boolean {
    const days = this.read(cell);
    days.forEach((day, k) => this.days[k].push(day));
    this.lines.push(line);
    return days.some(Number.isFinite);
  }

  addOther(cell: Cell): void {
    this.read(cell).forEach((day, k) => {
      if (!Number.isNaN(day)) this.others[k] = [Math.min(this.others[k][0], day), Math.max(this.others[k][1], day)];
    });
  }

  /** The claims a year, from the first day to the last; or why the dates do not tell. `claimsAmong` leaves out the totals. */
  summary(
    claimsAmong: (rows: Float64Array) => Float64Array,
    order?: string,
  ): Pick<Listing, 'perYear' | 'years' | 'remarks'> {
    const readings = this.days
      .map((list, k) => ({ days: claimsAmong(list.values), others: this.others[k] }))
      .filter((_, k) => order === undefined || order === ['dmy', 'mdy'][k]);
    const [reading, other] = readings.filter(({ days }) => !days.some(Number.isNaN));
    if (!reading) {
      const line = claimsAmong(this.lines.values)[
        Math.max(...readings.map(({ days }) => days.findIndex(Number.isNaN)))
      ];
      return withoutRate(`line ${line} has no date that can be read like the others`);
    }
    const { days, others } = reading;
    if (other?.days.some((day, k) => day !== days[k]))
      return withoutRate(
        `the dates leave open whether the day or the month comes first; add ${['dmy', 'mdy'].map((own) => `dates = ${JSON.stringify(this.isNamed ? `${this.name}, ${own}` : own)}`).join(' or ')} to data(…)`,
      );
    const [first, last] = [
      days.reduce((a, b) => Math.min(a, b), others[0]),
      days.reduce((a, b) => Math.max(a, b), others[1]),
    ];
    if (first === last) return withoutRate('all claims have one date');
    const perDay = days.length / (last - first + 1);
    const perYear = Number((perDay * YEAR).toPrecision(5));
    const [from, to] = [first, last].map((day) => new Date(day * DAY).toJSON().slice(0, 10));
    const [before, after] = [first - Date.UTC(yearOf(first), 0, 1) / DAY, Date.UTC(yearOf(last), 11, 31) / DAY - last];
    const isPartial = (gap: number): boolean => gap * perDay > EMPTY_BY_CHANCE || gap > YEAR / 2;
    return {
      perYear,
      years: {
        of: days.map(yearOf),
        first: yearOf(first) + Number(isPartial(before)),
        last: yearOf(last) - Number(isPartial(after)),
      },
      remarks: [
        `From ${from} to ${to}${this.name ? `, by the column ${quoted(this.name)},` : ''} there are ${perYear} claims a year; the rate "from dates" takes that figure.`,
      ],
    };
  }
}

export const withoutRate = (reason: string): Pick<Listing, 'perYear' | 'remarks'> => ({
  perYear: reason,
  remarks: [`The claims a year are not known: ${reason}.`],
});
