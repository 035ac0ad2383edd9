// The rows of a table that sum up its claims.
import { invalid } from '../../errors.js';
import { CANCELLATION, DIFFERENCE_STEP } from '../../numeric/precision.js';
import type { Row } from './table.js';

const SUM_WORDS =
  '(?:(?:grand|sub)[ -]?)?totals?|sum|(?:zwischen|gesamt)?summe|gesamt|(?:gesamt)?ergebnis|(?:sous-)?totale?|(?:sub)?totaal|i alt|suma|summa';
const STATISTICS = {
  count: 'count|anzahl|number of claims',
  mean: 'average|mean|avg|mittelwert|moyenne',
  largest: 'max(?:imum)?|largest',
  smallest: 'min(?:imum)?|smallest',
  other: 'median|st(?:andard|d)?\\.? ?dev(?:iation)?|sd|variance',
};
type Kind = 'sum' | keyof typeof STATISTICS;
const WORDS = Object.entries({ sum: SUM_WORDS, ...STATISTICS }).map(([kind, words]) => ({
  kind: kind as Kind,
  within: new RegExp(`\\b(?:${words})\\b`, 'i'),
  alone: new RegExp(`^(?:\\d+ )?(?:${words})(?: (?:of )?(?:all )?(?:claims?|amounts?|paid|\\d+))?:?$`, 'i'),
}));
const ANY_WORD = new RegExp(WORDS.map(({ within }) => within.source).join('|'), 'i');
const LONGEST_LABEL = 40;

/** A total may be rounded to its last digit that is not zero, but by no more than this share. */
const ROUNDED_BY = 0.005;
/** A row with the word "total" that is this near to a sum is more likely a wrong total than a claim. */
const NEARLY = 0.02;
/** After so many claims, one that equals their sum is no accident. */
const FEWEST_FOR_SUM = 5;

/** A row that may sum up others. */
export interface Labelled {
  readonly kind: Kind;
  /** `sure` for "Total", `word` for "Total loss", which may be a claim, and `bare` for an amount with nothing beside it. */
  readonly label: 'sure' | 'word' | 'bare';
  readonly place: number;
  readonly line: number;
}

/** What the other cells of a row say of its amount. */
export function summaryLabel(row: Row, index: number, width: number): Pick<Labelled, 'kind' | 'label'> | undefined {
  for (const cell of row.cells) {
    if (typeof cell !== 'string' || cell.length > LONGEST_LABEL || !ANY_WORD.test(cell)) continue;
    const { kind, alone } = WORDS.find(({ within }) => within.test(cell)) ?? WORDS[0];
    // Max and Min are also people.
    return { kind, label: alone.test(cell) && !/^m(?:ax|in)$/i.test(cell) ? 'sure' : 'word' };
  }
  const isBare = row.addsUp ?? (width > 1 && row.cells.every((cell, k) => k === index || cell === ''));
  return isBare ? { kind: 'sum', label: 'bare' } : undefined;
}

function agrees(stated: number, truth: number, count: number): boolean {
  const [digits, power] = stated.toExponential().split('e');
  const unit = 10 ** (Number(power) - digits.replace(/^\d\.?/, '').length);
  // The claims may have been rounded too.
  const slack = count > 1 ? Math.min(ROUNDED_BY * truth, (unit * (1 + Math.sqrt(count))) / 2) : 0;
  return Math.abs(stated - truth) <= slack + CANCELLATION * truth;
}

/** The count, the sum and the extremes of a run of claims. */
class Run {
  count = 0;
  sum = 0;
  largest = -Infinity;
  smallest = Infinity;
  readonly other = NaN;

  constructor(amounts: Float64Array = new Float64Array(0)) {
    for (const amount of amounts) this.include({ count: 1, sum: amount, largest: amount, smallest: amount });
  }

  get mean(): number {
    return this.sum / this.count;
  }

  include({ count, sum, largest, smallest }: Pick<Run, 'count' | 'sum' | 'largest' | 'smallest'>): this {
    this.count += count;
    this.sum += sum;
    this.largest = Math.max(this.largest, largest);
    this.smallest = Math.min(this.smallest, smallest);
    return this;
  }
}

/** Groups are nested at most so many subtotals back. */
const MOST_GROUPS = 100;

const linesOf = (rows: readonly Labelled[]): string =>
  `${rows.length > 1 ? 'Lines' : 'Line'} ${rows
    .slice(0, 8)
    .map(({ line }) => line)
    .join(', ')}${rows.length > 8 ? ` and ${rows.length - 8} more` : ''}`;

/** The claims without the rows that sum them up, and what the user must be told of those. `lastLine` is that of the last amount. */
export function withoutTotals(
  all: Float64Array,
  candidates: readonly Labelled[],
  lastLine: number,
): { amounts: Float64Array; remarks: string[] } {
  // A word that stands in most rows is a category of claim.
  const isCategory = 2 * candidates.length > all.length + 2;
  const labelled = isCategory ? candidates.filter(({ place }) => place === all.length - 1) : candidates;
  const summaries: Labelled[] = [];
  const uncertain: Labelled[] = [];
  const groups: Run[] = [];
  const [whole, unlabelled] = [new Run(), new Run()];
  let [open, from] = [new Run(), 0];
  const between = [...labelled, { place: all.length }].map(
    ({ place }, k) => new Run(all.subarray(k ? labelled[k - 1].place + 1 : 0, place)),
  );
  for (const run of between) unlabelled.include(run);
  labelled.forEach((row, k) => {
    const [stated, { kind, label }] = [all[row.place], row];
    for (const run of [open, whole]) run.include(between[k]);
    const behind = new Run().include(open);
    const earlier = groups
      .slice(-MOST_GROUPS)
      .reverse()
      .map((group) => new Run().include(behind.include(group)));
    // A total may also stand above its claims.
    const runs = [
      open,
      ...earlier,
      whole,
      ...(label === 'sure' || row.place === from ? [between[k + 1], unlabelled] : []),
    ].filter(({ count }) => count > (label === 'sure' || (label === 'word' && kind === 'sum') ? 0 : 1));
    const followsSummary = summaries.at(-1)?.place === row.place - 1;
    const isLastRows = all.length - row.place === labelled.length - k;
    const isSummary =
      (kind === 'sum' || label === 'sure' || isLastRows) &&
      (runs.some((run) => agrees(stated, run[kind], kind === 'sum' || kind === 'mean' ? run.count : 1)) ||
        (kind === 'other' && label === 'sure' && followsSummary));
    if (isSummary) {
      summaries.push(row);
      if (open.count > 0) groups.push(open);
      [open, from] = [new Run(), row.place + 1];
      return;
    }
    const isNear =
      label === 'word' &&
      kind === 'sum' &&
      runs.some(({ sum, count }) => count > 1 && Math.abs(stated / sum - 1) < NEARLY);
    if (!isCategory && (label === 'sure' || isNear))
      throw invalid(
        `line ${row.line} looks like a total or a statistic, but is not that of the lines above it; remove it or its label`,
      );
    if (label === 'word' && kind === 'sum' && !isCategory) uncertain.push(row);
    for (const run of [open, whole]) run.include(new Run(Float64Array.of(stated)));
  });
  const left = new Set(summaries.map(({ place }) => place));
  const amounts = left.size > 0 ? all.filter((_, place) => !left.has(place)) : all;
  const last = amounts.length - 1;
  const sumsUp =
    last > 1 &&
    !left.has(all.length - 1) &&
    Math.abs(new Run(amounts.subarray(0, last)).sum / amounts[last] - 1) < DIFFERENCE_STEP;
  if (sumsUp && last >= FEWEST_FOR_SUM)
    throw invalid(`line ${lastLine} is the total of all lines above it; remove it, or move it up if it is a claim`);
  const remarks = [
    summaries.length > 0 &&
      `${linesOf(summaries)} ${summaries.length > 1 ? 'sum up other lines, and were' : 'sums up other lines, and was'} left out.`,
    uncertain.length > 0 &&
      `${linesOf(uncertain)}: the word for a total stands there, but no sum fits, so it counts as a claim.`,
    sumsUp && `Line ${lastLine} equals the sum of all others, and was counted as a claim.`,
  ];
  return { amounts, remarks: remarks.filter((remark) => remark !== false) };
}
