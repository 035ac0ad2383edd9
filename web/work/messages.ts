// What the page and its worker tell each other.
import type { Language } from '../../src/export/code.js';
import type { Table } from '../../src/report/tables.js';
import type { Point } from '../../src/solution/values.js';
import type { Panel, Range } from '../../src/export/plot/panel.js';
import type { DerivationStep } from '../../src/solution/derivation.js';
import type { Fields, Sheet } from '../sheet.js';
import type { Listing } from '../../src/models/listing.js';
import type { DataRequest } from '../../src/models/read-law.js';
import type { Reading } from '../state/state.js';

/** A problem to be answered. */
export interface AnswerJob {
  readonly sheet: Sheet;
  /** Values for symbols, which the problem need not all have. */
  readonly values: Fields;
  /** While a slider is held: the points of the table and the range of the picture, which stay as they were. */
  readonly steady?: { readonly points: readonly Point[]; readonly range?: Range };
  /** Asks for this file, and nothing else. */
  readonly download?: 'csv' | 'html';
}

/** What the page asks of a worker: an answer, the reading of a file, or a summary of claims with their best fits. */
export type Job =
  AnswerJob | { readonly request: DataRequest; readonly bytes: Uint8Array } | { readonly listing: Listing };

export interface FormulaReport {
  readonly kind: 'formula';
  readonly question: string;
  readonly model: string;
  readonly method: string;
  /** The closed forms with their names, and the first as the command prints it. */
  readonly labelled: readonly string[];
  readonly latex?: string;
  readonly assumptions: readonly string[];
  readonly meanClaim?: number;
}

/** The parts of the answer, each sent as soon as it is there. `done` or `refusal` is the last. */
export type Report =
  | { readonly kind: 'symbols'; readonly symbols: Fields }
  | FormulaReport
  | {
      readonly kind: 'values';
      readonly headline: string;
      readonly tables: readonly Table[];
      readonly points: readonly Point[];
      /** Each with the key that it is about. */
      readonly warnings: ReadonlyMap<string, string>;
      readonly notes: readonly string[];
    }
  | { readonly kind: 'reading'; readonly request: DataRequest; readonly reading: Reading }
  | { readonly kind: 'claims'; readonly overview: readonly Table[] }
  | { readonly kind: 'fits'; readonly ranking?: Table; readonly notes: readonly string[] }
  /** In the text, each of the pictures is marked by `PICTURE`. */
  | {
      readonly kind: 'download';
      readonly format: 'csv' | 'html';
      readonly text: string;
      readonly pictures: readonly (readonly Panel[])[];
    }
  | { readonly kind: 'plot'; readonly panels: readonly Panel[] | string }
  | { readonly kind: 'steps'; readonly steps: readonly DerivationStep[] | string }
  | { readonly kind: 'code'; readonly code: Record<Language, { text?: string; remark: string }> }
  | { readonly kind: 'refusal'; readonly message: string; readonly field?: string }
  | { readonly kind: 'done' };

/** No text of a user's can hold this, as all of it is escaped. */
export const PICTURE = '<!--picture-->';
