// What a reader wants to know of the claims behind a model.
import { wholeFigure } from '../export/figures.js';
import type { Panel } from '../export/plot/panel.js';
import { fittedTails } from '../export/plot/tails.js';
import type { ClaimsUsed } from '../solution/answer.js';
import { parameterTable, rankingTable, type Table, withoutEmptyColumns } from './tables.js';

export interface ClaimsShown {
  readonly tables: readonly Table[];
  readonly tails?: Panel;
}

/** The size and spread of the claims, and the law that was fitted to them among its rivals. */
export function dataOf({ listing: { amounts, perYear, bands }, fit }: ClaimsUsed): ClaimsShown {
  const sorted = Float64Array.from(amounts).sort();
  const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  const figures = bands
    ? { claims: bands.counts.reduce((a, b) => a + b), bands: bands.counts.length }
    : {
        claims: sorted.length,
        'a year': perYear,
        least: sorted[0],
        median,
        mean: sorted.reduce((a, b) => a + b) / sorted.length,
        largest: sorted.at(-1),
      };
  const overview = {
    head: Object.keys(figures),
    rows: [Object.values(figures).map((value) => (typeof value === 'number' ? wholeFigure(value) : ''))],
  };
  const tables = [overview, ...(fit ? [parameterTable(fit.report()), rankingTable([fit])] : [])];
  return { tables: tables.map(withoutEmptyColumns), tails: fit && fittedTails([fit]) };
}
