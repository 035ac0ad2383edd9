// The rows of a table that sum up its claims. A row is one only if it equals one.
import { invalid } from '../../errors.js';
import { CANCELLATION, DIFFERENCE_STEP } from '../../numeric/precision.js';
import type { Cell } from './amounts.js';
import type { Row } from './table.js';

const SUM_WORDS =
  '(?:(?:grand|sub)[ -]?)?totals?|sum|(?:zwischen|gesamt)?summe|gesamt|(?:gesamt)?ergebnis|(?:sous-)?totale?|(?:sub)?totaal|i alt|suma|summa';
const STATISTICS = {
  count: 'count|anzahl|number of claims',
  mean: 'average|mean|avg|mittelwert|moyenne',
  largest: 'max(?:imum)?|largest',
  smallest: 'min(?:imum)?|smallest',
  median: 'median',
  deviation: 'st(?:andard|d)?\\.? ?dev(?:iation)?|sd',
  variance: 'variance',
};
type Kind = 'sum' | keyof typeof STATISTICS;

const WORDS = Object.entries({ sum: SUM_WORDS, ...STATISTICS }).map(([kind, words]) => ({
  kind: kind as Kind,
  pattern: new RegExp(`\\b(?:${words})\\b`, 'i'),
}));
const ANY_WORD = new RegExp(WORDS.map(({ pattern }) => pattern.source).join('|'), 'i');
const ONLY_SUM_WORD = new RegExp(
  `^(?:\\d+ )?(?:${SUM_WORDS})(?: (?:of )?(?:all )?(?:claims?|amounts?|paid|\\d+))?:?$`,
  'i',
);
const LONGEST_LABEL = 40;

/** A labelled figure may be rounded to its last digit that is not zero, but by no more than this share. */
const ROUNDED_BY = 0.005;
/** After so many claims, one that equals their sum is no accident. */
const FEWEST_FOR_SUM = 5;
/** Groups are nested at most so many subtotals back. */
const MOST_GROUPS = 100;

/** A row that may sum up others. */
export interface Labelled {
  readonly kind: Kind;
  /** Empty for an amount with nothing beside it, or for a formula that adds up its column. */
  readonly label: string;
  readonly place: number;
  readonly line: number;
}

export const isTotalLabel = (cell: Cell): boolean => ONLY_SUM_WORD.test(String(cell));

/** What the other cells of a row say of its amount. */
export function summaryLabel(row: Row, index: number, width: number): Pick<Labelled, 'kind' | 'label'> | undefined {
  for (const cell of row.cells) {
    if (typeof cell !== 'string' || cell.length > LONGEST_LABEL || !ANY_WORD.test(cell)) continue;
    return { kind: (WORDS.find(({ pattern }) => pattern.test(cell)) ?? WORDS[0]).kind, label: cell };
  }
  const isBare = row.addsUp ?? (width > 1 && row.cells.every((cell, k) => k === index || cell === ''));
  return isBare ? { kind: 'sum', label: '' } : undefined;
}

/** `count` claims went into the truth, and they may have been rounded too. One alone must be met exactly. */
function agrees(stated: number, truth: number, count: number): boolean {
  const [digits, power] = stated.toExponential().split('e');
  const unit = 10 ** (Number(power) - digits.replace(/^\d\.?/, '').length);
  const slack = count > 1 ? Math.min(ROUNDED_BY * truth, (unit * (1 + Math.sqrt(count))) / 2) : 0;
  return Math.abs(stated - truth) <= slack + CANCELLATION * truth;
}

const sumOf = (amounts: Float64Array): number => amounts.reduce((a, b) => a + b, 0);

function isStatistic(kind: Exclude<Kind, 'sum'>, stated: number, claims: Float64Array): boolean {
  const [sorted, count] = [claims.slice().sort(), claims.length];
  const mean = sumOf(claims) / count;
  const variances = [count, count - 1].map((divisor) => sumOf(claims.map((x) => (x - mean) ** 2)) / divisor);
  const exact = { count: [count], largest: [sorted[count - 1]], smallest: [sorted[0]] };
  const rounded = {
    mean: [mean],
    median: [(sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2],
    variance: variances,
    deviation: variances.map(Math.sqrt),
  };
  return count > 1 && { ...exact, ...rounded }[kind].some((truth) => agrees(stated, truth, kind in exact ? 1 : 2));
}

const linesOf = (rows: readonly Labelled[]): string =>
  `${rows.length > 1 ? 'Lines' : 'Line'} ${rows
    .slice(0, 8)
    .map(({ line }) => line)
    .join(', ')}${rows.length > 8 ? ` and ${rows.length - 8} more` : ''}`;

/** The rows that equal a total: of the claims since an earlier one, or of those that follow. Other statistics stand at the end. */
function summariesAmong(all: Float64Array, labelled: readonly Labelled[]): Labelled[] {
  const [summaries, starts, categories] = [new Array<Labelled>(), [{ sum: 0, count: 0 }], new Set<string>()];
  const unlabelled = sumOf(all) - labelled.reduce((sum, { place }) => sum + all[place], 0);
  const firstOfLast = all.length - labelled.filter(({ place }, k) => all.length - place === labelled.length - k).length;
  let [sum, count, from] = [0, 0, 0];
  labelled.forEach((row, k) => {
    const [{ kind, label, place }, stated] = [row, all[row.place]];
    [sum, count, from] = [sum + sumOf(all.subarray(from, place)), count + place - from, place + 1];
    const next = all.subarray(from, labelled[k + 1]?.place);
    const opensGroup = count === starts[starts.length - 1].count || isTotalLabel(label);
    const runs = [
      ...[starts[0], ...starts.slice(-MOST_GROUPS)].map((start) => ({
        sum: sum - start.sum,
        count: count - start.count,
      })),
      ...(opensGroup
        ? [
            { sum: sumOf(next), count: next.length },
            { sum: unlabelled, count: all.length - labelled.length },
          ]
        : []),
    ];
    const isSummary =
      kind === 'sum'
        ? !categories.has(label) &&
          runs.some((run) => run.count > Number(label === '') && agrees(stated, run.sum, run.count))
        : place >= firstOfLast &&
          labelled.length - k <= WORDS.length &&
          isStatistic(kind, stated, withoutPlaces(all.subarray(0, place), summaries));
    if (isSummary) {
      summaries.push(row);
      starts.push({ sum, count });
      return;
    }
    // A label that is on a claim once, as "Total loss" is, names a kind of claim.
    if (label) categories.add(label);
    [sum, count] = [sum + stated, count + 1];
  });
  return summaries;
}

function withoutPlaces(values: Float64Array, rows: readonly Labelled[]): Float64Array {
  const places = new Set(rows.map(({ place }) => place));
  return places.size > 0 ? values.filter((_, place) => !places.has(place)) : values;
}

/** How to leave the totals out of a column, and what the user must be told of them. `lastLine` is that of the last amount. */
export function totalsAmong(
  all: Float64Array,
  labelled: readonly Labelled[],
  lastLine: number,
): { claimsAmong: (values: Float64Array) => Float64Array; remarks: string[] } {
  const summaries = summariesAmong(all, labelled);
  const isSummary = new Set(summaries);
  const claims = labelled.filter((row) => row.label && !isSummary.has(row));
  // Where most rows say "Total", it is the kind of the loss.
  const wrong = 2 * claims.length > all.length ? undefined : claims.find(({ label }) => isTotalLabel(label));
  if (wrong)
    throw invalid(
      `line ${wrong.line} looks like a total, but is not that of the lines above it; remove it or its label`,
    );
  const amounts = withoutPlaces(all, summaries);
  const last = amounts.length - 1;
  const sumsUp =
    last > 1 &&
    summaries.at(-1)?.place !== all.length - 1 &&
    Math.abs(sumOf(amounts.subarray(0, last)) / amounts[last] - 1) < DIFFERENCE_STEP;
  if (sumsUp && last >= FEWEST_FOR_SUM)
    throw invalid(`line ${lastLine} is the total of all lines above it; remove it, or move it up if it is a claim`);
  const firstTotal = summaries[0]?.place ?? Infinity;
  const uncertain = claims.filter(({ kind, place }) => kind === 'sum' || place > firstTotal);
  const remarks = [
    summaries.length > 0 &&
      `${linesOf(summaries)} ${summaries.length > 1 ? 'sum up other lines, and were' : 'sums up other lines, and was'} left out.`,
    uncertain.length > 0 &&
      `${linesOf(uncertain)}: the word for a total or a statistic stands there, but none fits, so it counts as a claim.`,
    sumsUp && `Line ${lastLine} equals the sum of all others, and was counted as a claim.`,
  ];
  return {
    claimsAmong: (values) => withoutPlaces(values, summaries),
    remarks: remarks.filter((remark) => remark !== false),
  };
}
