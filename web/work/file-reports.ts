// What a worker tells of a claims file: its content and choices, a summary, and the distributions that fit it.
import { coded } from '../../src/errors.js';
import type { Listing } from '../../src/models/listing.js';
import type { DataRequest } from '../../src/models/read-law.js';
import { choicesIn, readClaims } from '../../src/problem/claims/read-claims.js';
import { lawOfFile } from '../../src/problem/data-source.js';
import { fitOfData } from '../../src/quantities/fit.js';
import { dataOf } from '../../src/report/claims-summary.js';
import { rankingTable, withoutEmptyColumns } from '../../src/report/tables.js';
import type { Report } from './messages.js';

const BEST_FITS = 5;

export async function* readingReports(request: DataRequest, bytes: Uint8Array): AsyncGenerator<Report> {
  const choices = await choicesIn(bytes, request);
  const read = await readClaims(bytes, request).then(
    (listing) => ({ listing }),
    (error: unknown) => ({ refusal: coded(error).message }),
  );
  yield { kind: 'reading', request, reading: { ...read, choices } };
}

export function* summaryReports(listing: Listing): Generator<Report> {
  const law = lawOfFile(listing, '');
  yield { kind: 'claims', overview: dataOf({ listing }).tables };
  const solution = fitOfData(law, {});
  const ranking = withoutEmptyColumns(rankingTable(solution.bound().answer.fits ?? [], BEST_FITS));
  yield { kind: 'fits', ranking, notes: solution.notes.filter((note) => !law.notes.includes(note)) };
}
