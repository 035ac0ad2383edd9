// The claims in a table, with every row accounted for.
import { beyondLimit, inField, invalid, quoted } from '../../errors.js';
import { cached } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { capsOf, type Listing } from '../../models/listing.js';
import type { DataRequest } from '../../models/read-law.js';
import { AmountColumn, type Cell, isAmount } from './amounts.js';
import { bandsIn } from './bands.js';
import { columnNamed, findColumn, listOf, sameName } from './columns.js';
import { DateColumn, dateColumnsOf, datesMeant, withoutRate } from './dates.js';
import { filled, medianOf, type Row, SAMPLE, sampleOf, type Table } from './table.js';
import { isTotalLabel, type Labelled, summaryLabel, totalsAmong } from './totals.js';

/** More rows than this with a word such as "total" are a category of claim, and are not kept. */
const MOST_LABELLED = 200_000;

function checkWidth({ cells, line }: Row, header: Row, delimiter: string | undefined): void {
  const width = header.cells.length;
  if (delimiter === ',' && cells.length > width && cells.slice(width).some((cell) => cell !== ''))
    throw invalid(`line ${line} has more cells than the header; an amount with a comma in it needs quotation marks`);
  if (delimiter === ' ' && cells.length !== width)
    throw invalid(
      `line ${line} has ${cells.length} cells between its spaces, but the header has ${width}; save the file as CSV`,
    );
}

/** The lines above the header must not hold most of the numbers of the file. */
function checkTitle(title: readonly Row[], claims: number): void {
  const numbers = title
    .flatMap(({ cells }) => cells.flatMap((cell) => String(cell).split(/[\s;]+/)))
    .filter(isAmount).length;
  if (numbers > claims)
    throw invalid(
      `${numbers} numbers stand up to line ${title.at(-1)?.line}, which would be taken as a title, and only ${claims} below it; put one claim on each line`,
    );
}

/** The test of a row for `only`, which gathers the values that it turns down. */
function filterOf(
  header: Row | undefined,
  only: string,
): { keeps(row: Row): boolean; remark(): string; refusal(): Error } {
  const [name, value] = [only.slice(0, only.indexOf('=')), only.slice(only.indexOf('=') + 1)].map((part) =>
    part.trim(),
  );
  const [index, others] = [columnNamed(header, name), new Set<Cell>()];
  const verdicts = new Map<Cell, boolean>();
  let count = 0;
  return {
    keeps({ cells }) {
      const cell = cells[index] ?? '';
      const isKept =
        verdicts.size < MOST_LABELLED ? cached(verdicts, cell, () => sameName(cell, value)) : sameName(cell, value);
      if (!isKept && ++count < SAMPLE) others.add(cell);
      return isKept;
    },
    remark: () => `Only the rows whose ${quoted(name)} is ${quoted(value)} are kept, and ${count} others are left out.`,
    refusal: () =>
      invalid(
        `no row has ${quoted(value)} in the column ${quoted(name)}${others.size > 0 ? `; it holds ${listOf([...others])}` : ''}`,
      ),
  };
}

/** Each row is a title, the header, blank, a total that is reported, or a claim. Any other is refused by its line. */
export function claimsIn(table: Table, request: DataRequest): Listing {
  const [{ column, decimal, only, cap }, meant, sample] = [request, datesMeant(request.dates), sampleOf(table)];
  if (sample.length === 0) throw invalid('the file is empty');
  const bands = only === undefined ? bandsIn(sample, request) : undefined;
  if (bands) return bands;
  const others = [cap, meant.column, only?.split('=')[0]].filter((name) => name !== undefined);
  const { header, index } = findColumn(sample, column, table.delimiter, others);
  const nameAt = (k: number): string | undefined => header && String(header.cells[k] ?? '');
  const [name, width, isBelow] = [
    nameAt(index),
    medianOf(sample.map(filled)) ?? 1,
    ({ line }: Row): boolean => line > (header?.line ?? 0),
  ];
  const dateColumns =
    meant.column === undefined ? dateColumnsOf(sample.filter(isBelow), index) : [columnNamed(header, meant.column)];
  const dates =
    dateColumns.length === 1 ? new DateColumn(nameAt(dateColumns[0]), meant.column !== undefined) : undefined;
  const filter = only === undefined ? undefined : filterOf(header, only);
  const capColumn = cap === undefined || Number(cap) > 0 ? undefined : columnNamed(header, cap);
  const [figures, limits, labelled] = [new AmountColumn(), new AmountColumn(), new Array<Labelled>()];
  let [lastLine, repeats] = [0, 0];
  table.read((row) => {
    if (!isBelow(row)) return;
    const [cell, date] = [row.cells[index] ?? '', row.cells[dateColumns[0]] ?? ''];
    if (name && cell === name && row.cells.join() === header?.cells.join()) return void repeats++;
    if (header) checkWidth(row, header, table.delimiter);
    if (filter && !filter.keeps(row)) return dates?.addOther(date);
    // A row with a date is a claim, unless its label says nothing but "total".
    const isDated = dates?.add(date, row.line) && !row.cells.some(isTotalLabel);
    const label =
      !isDated &&
      (row.cells.length > 1 || row.addsUp) &&
      labelled.length < MOST_LABELLED &&
      summaryLabel(row, index, width);
    if (label) labelled.push({ ...label, place: figures.length, line: row.line });
    figures.add(cell, (lastLine = row.line));
    // A row without a limit has none.
    if (capColumn !== undefined)
      inField('cap', () =>
        limits.add(
          /^(unlimited|none|inf\w*)?$/i.test(String(row.cells[capColumn] ?? '')) ? 0 : row.cells[capColumn],
          row.line,
        ),
      );
    if (figures.length - labelled.length > LIMITS.claims)
      throw beyondLimit(`there are more claims than the limit of ${LIMITS.claims}`);
  });
  if (figures.length === 0) throw filter?.refusal() ?? invalid('there are no claims below the header');
  const valuesOf = (own: AmountColumn): Float64Array => own.amounts(decimal, table.delimiter === ',');
  const { claimsAmong, remarks } = totalsAmong(valuesOf(figures), labelled, lastLine);
  const [amounts, policyLimits, title] = [
    claimsAmong(valuesOf(figures)),
    claimsAmong(valuesOf(limits)),
    sample.filter((row) => !isBelow(row)),
  ];
  checkTitle(title, amounts.length);
  if (title.length > 1)
    remarks.unshift(`The ${title.length} lines up to line ${header?.line} were taken as a title and the header.`);
  if (repeats > 0) remarks.push(`The header stands ${repeats + 1} times.`);
  if (filter) remarks.push(filter.remark());
  const choice = header
    ? `name one of ${listOf(dateColumns.map((k) => nameAt(k) ?? ''))} by dates = "…" in data(…)`
    : 'add a header that names them';
  const dated =
    dates?.summary(claimsAmong, meant.order) ??
    (dateColumns.length > 1 ? withoutRate(`several columns hold dates; ${choice}`) : {});
  return {
    amounts,
    column: name,
    caps:
      cap === undefined
        ? undefined
        : capsOf(amounts, (k) => (capColumn === undefined ? Number(cap) : policyLimits[k] || Infinity)),
    ...dated,
    remarks: [...remarks, ...(dated.remarks ?? [])],
  };
}
