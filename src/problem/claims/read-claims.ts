// The claims in a file of any kind.
import { attempt, invalid, LundbergError } from '../../errors.js';
import type { Listing } from '../../models/listing.js';
import type { DataRequest } from '../../models/read-law.js';
import { range } from '../../numeric/matrix.js';
import { claimsIn } from './claims-in-table.js';
import { couldBeAmounts, headed } from './columns.js';
import { dateColumnsOf } from './dates.js';
import { decodeText } from './decode.js';
import { type Row, sampleOf, type Table } from './table.js';
import { textTable } from './text-table.js';
import { isTotalLabel } from './totals.js';

const isWorkbook = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

/** The kind of file is told from its content, not its name. */
async function tableOf(bytes: Uint8Array, request: DataRequest): Promise<Table> {
  if (isWorkbook(bytes)) return (await import('./workbook.js')).workbookTable(bytes, request);
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw invalid('it is an old or protected Excel file; save it as .xlsx or CSV');
  const text = decodeText(bytes);
  if (text.slice(0, 4000).includes('\0')) throw invalid('it is not a text file; save it as CSV or .xlsx');
  return textTable(text, request);
}

export async function readClaims(bytes: Uint8Array, request: DataRequest): Promise<Listing> {
  try {
    return claimsIn(await tableOf(bytes, request), request);
  } catch (error) {
    throw error instanceof LundbergError
      ? new LundbergError(error.code, `in "${request.name}", ${error.message}`)
      : error;
  }
}

/** What a user may choose from in a file. */
export interface FileChoices {
  readonly sheets: readonly string[];
  readonly amounts: readonly string[];
  readonly dates: readonly string[];
  /** For `only`: each value of the columns that have few, as "Line = Motor". */
  readonly groups: readonly string[];
}

/** A column with more values than this is no choice of lines. */
const MOST_GROUPS = 20;

/** A file that cannot be read has no choices but its sheets; reading its claims says why. */
export async function choicesIn(bytes: Uint8Array, request: DataRequest): Promise<FileChoices> {
  const workbook = isWorkbook(bytes) ? await import('./workbook.js') : undefined;
  const sheets = attempt(() => workbook?.sheetNames(bytes), 'invalid-input', 'limit') ?? [];
  const table = await tableOf(bytes, request).catch(() => undefined);
  const { names = [], body = [] } =
    attempt(() => table && headed(sampleOf(table), table.delimiter), 'invalid-input') ?? {};
  const [dates, values] = [dateColumnsOf(body, -1), names.map(() => new Set<string>())];
  const amounts = range(names.length).filter((k) => couldBeAmounts(body, k));
  const gather = ({ cells, line }: Row): void =>
    values.forEach(
      (own, k) =>
        line >= body[0]?.line &&
        own.size <= MOST_GROUPS &&
        cells[k] &&
        !isTotalLabel(cells[k]) &&
        own.add(String(cells[k])),
    );
  if (names.length > amounts.length + dates.length) attempt(() => table?.read(gather), 'invalid-input');
  const isGroup = (k: number): boolean =>
    ![...amounts, ...dates].includes(k) &&
    values[k].size > 1 &&
    values[k].size <= Math.min(MOST_GROUPS, body.length / 2);
  const named = (columns: readonly number[]): string[] => columns.map((k) => names[k]).filter(Boolean);
  return {
    sheets,
    amounts: named(amounts),
    dates: named(dates),
    groups: names.flatMap((name, k) =>
      name && isGroup(k) ? [...values[k]].sort().map((value) => `${name} = ${value}`) : [],
    ),
  };
}
