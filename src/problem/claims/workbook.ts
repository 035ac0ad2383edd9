// The sheets of an .xlsx workbook as tables. Cells are read one by one, with their errors and formulas, and no grid is built.
import { unzipSync } from 'fflate';
import { beyondLimit, invalid, LundbergError, quoted } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { LIMITS, MEGABYTE } from '../../limits.js';
import type { DataRequest } from '../../models/read-law.js';
import type { Cell } from './amounts.js';
import { hasColumn } from './columns.js';
import { SERIAL } from './dates.js';
import { sampleOf, type Table } from './table.js';
import { type Attributes, elementsOf, localName, unreadable, walkXml } from './xml.js';

/** How many times the limit on files a part may have once it is unpacked. */
const UNPACKED = 4;
/** The built-in number formats that show a date. */
const DATE_FORMATS = /^(?:1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/;
/** The serial number of 1 January 1970, in the usual calendar and in that which starts in 1904. */
const UNIX_EPOCH = [SERIAL.epoch, 24_107];
const DAY = 86_400_000;

/** Characters that XML cannot hold, such as a carriage return, are saved as _x000D_. */
const decoded = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim();

/** A formula that adds up a stretch of one column, as a total does. One that adds across a row is a claim. */
const ADDS_COLUMN = /^(?:SUM\(|SUBTOTAL\(\d+,)(?:\$?([A-Z]+)\$?\d+:\$?\1\$?\d+|\w*\[[^@\]]*\])\)$/;

/** A cell as it is saved. */
interface Saved {
  readonly attributes: Attributes;
  value?: string;
  formula?: string;
  /** The runs of a string within it, without their phonetic readings. */
  inline: string;
}

class Workbook {
  private readonly links: { id?: string; type: string; path: string }[];
  private readonly index: Uint8Array;

  constructor(private readonly bytes: Uint8Array) {
    this.index = this.part('xl/workbook.xml');
    if (this.index.length === 0) throw unreadable();
    this.links = elementsOf(this.part('xl/_rels/workbook.xml.rels'), 'Relationships', 'Relationship').map((link) => ({
      id: link.Id,
      type: link.Type?.split('/').at(-1) ?? '',
      path: `xl/${link.Target}`.replace(/^xl\/\//, ''),
    }));
  }

  /** Empty if it is absent. */
  private part(path: string | undefined): Uint8Array {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (name.toLowerCase() !== path?.toLowerCase()) return false;
      if (originalSize > UNPACKED * LIMITS.fileMegabytes * MEGABYTE)
        throw beyondLimit(`a sheet unpacks to more than the limit of ${UNPACKED * LIMITS.fileMegabytes} MB`);
      return true;
    };
    try {
      return Object.values(unzipSync(this.bytes, { filter }))[0] ?? new Uint8Array(0);
    } catch (error) {
      throw error instanceof LundbergError ? error : unreadable();
    }
  }

  private linked(type: string): Uint8Array {
    return this.part(this.links.find((link) => link.type === type)?.path ?? `xl/${type}.xml`);
  }

  private readonly strings = lazy(() => {
    const strings: string[] = [];
    let runs = '';
    walkXml(this.linked('sharedStrings'), {
      close(name, text, path) {
        if (name === 't' && !path.includes('rPh')) runs += text;
        if (name === 'si') [strings[strings.length], runs] = [decoded(runs), ''];
      },
    });
    return strings;
  });

  /** For each style, whether it shows a date. Conditional formats have number formats too, which do not count. */
  private readonly dateStyles = lazy(() => {
    const styles = this.linked('styles');
    const own = new Map(elementsOf(styles, 'numFmts', 'numFmt').map((format) => [format.numFmtId, format.formatCode]));
    return elementsOf(styles, 'cellXfs', 'xf').map(({ numFmtId: id = '0' }) => {
      const code = own.get(id);
      return code === undefined
        ? DATE_FORMATS.test(id)
        : /[dy]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|standard/gi, ''));
    });
  });

  private readonly epoch = lazy(
    () =>
      UNIX_EPOCH[
        Number(
          elementsOf(this.index, 'workbook', 'workbookPr').some(
            ({ date1904 }) => date1904 === '1' || date1904 === 'true',
          ),
        )
      ],
  );

  /** A date is given as ISO text, an error by its name, and a formula without a value as itself. */
  private cell({ attributes: { t: type = 'n', s: style = '0' }, value, formula, inline }: Saved): Cell {
    if (type === 'inlineStr') return decoded(inline);
    if (!value) return formula === undefined || (type === 'str' && value === '') ? '' : `=${formula || '…'}`;
    if (type === 's') return this.strings()[Number(value)] ?? '#REF!';
    if (type === 'b') return value === '1' ? 'TRUE' : 'FALSE';
    if (type !== 'n' || !Number.isFinite(Number(value))) return decoded(value);
    if (!this.dateStyles()[Number(style)]) return Number(value);
    return new Date((Number(value) - this.epoch()) * DAY).toJSON()?.slice(0, 10) ?? '#VALUE!';
  }

  private table(path: string): Table {
    const bytes = lazy(() => this.part(path));
    return {
      read: (visit, most = Infinity) => {
        let [line, count, column, addsUp, cells] = [0, 0, -1, false, new Array<Cell>()];
        let saved: Saved = { attributes: {}, inline: '' };
        walkXml(bytes(), {
          isDone: () => count >= most,
          open(name, attributes) {
            if (name === 'row') [line, column, addsUp, cells] = [Number(attributes.r ?? line + 1), -1, false, []];
            if (name !== 'c') return;
            const letters = /^[A-Z]{1,3}/.exec(attributes.r ?? '')?.[0];
            column = letters
              ? [...letters].reduce((place, letter) => 26 * place + letter.charCodeAt(0) - 64, 0) - 1
              : column + 1;
            saved = { attributes, inline: '' };
          },
          close: (name, text, path) => {
            if (name === 'v') saved.value = text;
            else if (name === 'f') [saved.formula, addsUp] = [text, addsUp || ADDS_COLUMN.test(text)];
            else if (name === 't' && !path.includes('rPh')) saved.inline += text;
            else if (name === 'row' && path.at(-1) === 'sheetData' && cells.length > 0 && count++ < most)
              visit({ cells, line, ...(addsUp && { addsUp }) });
            const cell = name === 'c' ? this.cell(saved) : '';
            while (cell !== '' && cells.length <= column) cells.push(cells.length < column ? '' : cell);
          },
        });
      },
    };
  }

  /** Those that hold cells: a chart has none. */
  sheets(): { name: string; table: Table }[] {
    return elementsOf(this.index, 'sheets', 'sheet').flatMap((sheet) => {
      const [, own] = Object.entries(sheet).find(([key]) => localName(key) === 'id') ?? [];
      const link = this.links.find(({ id }) => id === own);
      const table = link?.type === 'worksheet' ? this.table(link.path) : undefined;
      return table && sampleOf(table).length > 0 ? [{ name: decoded(sheet.name ?? ''), table }] : [];
    });
  }
}

export const sheetNames = (bytes: Uint8Array): string[] => new Workbook(bytes).sheets().map(({ name }) => name);

/** The one sheet that the request can mean. */
export function workbookTable(bytes: Uint8Array, { sheet: wanted, column }: DataRequest): Table {
  const all = new Workbook(bytes).sheets();
  const fitting = all.filter(({ name, table }) =>
    wanted === undefined
      ? column === undefined || hasColumn(sampleOf(table), column)
      : name.toLowerCase() === wanted.toLowerCase(),
  );
  if (fitting.length === 1 || (wanted === undefined && fitting.length === 0))
    return (fitting[0] ?? all[0])?.table ?? { read: () => {} };
  throw invalid(
    `choose a sheet: add sheet = "…" to data(…), with one of ${(fitting.length ? fitting : all).map(({ name }) => quoted(name)).join(', ')}`,
  );
}
