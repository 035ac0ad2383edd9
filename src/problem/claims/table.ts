// The rows of a file, whatever its kind.
import type { Cell } from './amounts.js';

export interface Row {
  readonly cells: readonly Cell[];
  readonly line: number;
  /** Whether its first cell stands in quotation marks, as R writes the name of a row. */
  readonly startsQuoted?: boolean;
  /** Whether a formula in it adds up a stretch of a column. */
  readonly addsUp?: boolean;
}

/** Rows that can be read more than once, so that a large file is never held as cells. Empty rows are left out. */
export interface Table {
  /** Stops after `most` rows. */
  read(visit: (row: Row) => void, most?: number): void;
  /** What parts its cells, if it is a text file. */
  readonly delimiter?: string;
}

/** The header and the columns are found among this many rows. */
export const SAMPLE = 300;

export function sampleOf(table: Table): Row[] {
  const rows: Row[] = [];
  table.read((row) => rows.push(row), SAMPLE);
  return rows;
}

export const filled = ({ cells }: Row): number => cells.filter((cell) => cell !== '').length;

export const medianOf = (counts: readonly number[]): number | undefined =>
  [...counts].sort((a, b) => a - b)[counts.length >> 1];
