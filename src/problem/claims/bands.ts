// A table of bands of claim sizes, with the number of claims in each.
import { attempt, invalid } from '../../errors.js';
import { checkedBands, type Listing } from '../../models/listing.js';
import type { DataRequest } from '../../models/read-law.js';
import { range } from '../../numeric/matrix.js';
import { AmountColumn, type Cell, isAmount } from './amounts.js';
import { AMOUNT_NAME, countsRows, holdsYears, likelyHeader, sameName } from './columns.js';
import { type Row, SAMPLE } from './table.js';
import { isTotalLabel } from './totals.js';

const RANGE = /^[[(]?\s*(.+?)\s*(?:[-–—;]|\bto\b|\bbis\b|,\s)\s*<?\s*(.+?)\s*[)\]]?$/i;
const BELOW = /^(?:<=?|≤|up to|under|below|less than|bis)\s*(.+)$/i;
const ABOVE =
  /^(?:>=?|≥|over|above|more than|über)\s*(.+)$|^(.+?)\s*(?:\+|and (?:over|above|more)|or more|[-–]\s*(?:inf\w*|∞)?)$/i;
const COUNT_NAME = /^(?:n|no\.?|#)$|count|number|freq|anzahl|nombre|claims/i;

/** The two ends of a band, as cells. An end that is missing is empty. */
function endsIn(cell: Cell | undefined): [Cell, Cell] | undefined {
  const text = typeof cell === 'string' ? cell : '';
  const [below, above, both] = [BELOW, ABOVE, RANGE].map((pattern) => pattern.exec(text));
  const ends = below ? [0, below[1]] : above ? [above[1] ?? above[2], ''] : both?.slice(1);
  return ends && isAmount(ends[0]) && (ends[1] === '' || isAmount(ends[1])) ? [ends[0], ends[1]] : undefined;
}

/** The edges, if each band starts where the one before ends, or at the next unit. */
function edgesOf(ends: readonly ([Cell, Cell] | undefined)[], decimal: string | undefined): number[] | undefined {
  if (!ends.every((pair) => pair !== undefined)) return undefined;
  const cells = ends.flat().slice(0, isAmount(ends[ends.length - 1][1]) ? undefined : -1);
  if (!cells.every(isAmount)) return undefined;
  // Edges are round, so a mark before three digits separates thousands.
  const [column, plain] = [
    new AmountColumn(),
    (cell: Cell): Cell => (decimal || typeof cell === 'number' ? cell : cell.replace(/[.,](?=\d{3}\b)/g, '')),
  ];
  const all = attempt(
    () => (cells.forEach((cell) => column.add(plain(cell), 0)), column.amounts(decimal, true)),
    'invalid-input',
  );
  const follows = (x: number, k: number, values: Float64Array): boolean =>
    k === 0 || (k % 2 ? x > values[k - 1] : x >= values[k - 1] && x <= values[k - 1] + 1);
  return all?.every(follows) ? [all[0], ...all.filter((_, k) => k % 2)] : undefined;
}

/** Undefined if the rows are no bands: these stand in one column, as 100-250, or in two. */
export function bandsIn(rows: readonly Row[], { column, decimal }: DataRequest): Listing | undefined {
  const header = likelyHeader(rows);
  const body = rows.filter(({ line, cells }) => line > (header?.line ?? 0) && !cells.some(isTotalLabel));
  if (body.length < 2 || rows.length >= SAMPLE) return undefined;
  const columns = range(Math.max(...body.map(({ cells }) => cells.length)));
  const [found] = columns.flatMap((k) => {
    const inOne = edgesOf(
      body.map(({ cells }) => endsIn(cells[k])),
      decimal,
    );
    const inTwo =
      body.length > 2
        ? edgesOf(
            body.map(({ cells }) => [cells[k] ?? '', cells[k + 1] ?? '']),
            decimal,
          )
        : undefined;
    return inOne
      ? { edges: inOne, used: [k] }
      : inTwo && !holdsYears(inTwo) && !countsRows(inTwo)
        ? { edges: inTwo, used: [k, k + 1] }
        : [];
  });
  if (!found || holdsYears(found.edges)) return undefined;
  const nameOf = (k: number): string => String(header?.cells[k] ?? '');
  const countsOf = (k: number): number[] =>
    body.map(({ cells }) => Number(String(cells[k] ?? 'none').replace(/[.,'’ ](?=\d{3}\b)/g, '')));
  const numeric = columns.filter((k) => !found.used.includes(k) && body.every(({ cells }) => isAmount(cells[k])));
  const named = numeric.filter((k) =>
    column === undefined ? COUNT_NAME.test(nameOf(k)) : sameName(nameOf(k), column),
  );
  const [meant, other] = named.length > 0 || column !== undefined ? named : numeric;
  if (meant === undefined) return undefined;
  if (
    other !== undefined ||
    !countsOf(meant).every(Number.isInteger) ||
    (AMOUNT_NAME.test(nameOf(meant)) && !COUNT_NAME.test(nameOf(meant)))
  )
    throw invalid('its rows are bands of sizes, and no claims; name a column with the number of claims in each band');
  return { amounts: [], bands: checkedBands(found.edges, countsOf(meant)), column: nameOf(meant) || undefined };
}
