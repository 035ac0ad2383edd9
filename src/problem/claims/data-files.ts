// The claims files that a problem names, read from their bytes.
import { entriesOf, fieldsOf } from '../../algebra/read/lists.js';
import { inField } from '../../errors.js';
import type { LawNode } from '../../models/laws/definition.js';
import type { Listing } from '../../models/listing.js';
import { type DataRequest, dataRequests } from '../../models/read-law.js';
import { LAW_KEYS } from '../../models/spec.js';
import { type DataFiles, holdsData, keyOfRequest, lawOfFile } from '../data-source.js';
import type { Problem } from '../problem.js';

/** All that may be a law in a problem, with the key that holds it. Lists and lines hold several. */
function lawsOf(problem: Problem): [string, unknown][] {
  const within = (value: unknown): unknown[] =>
    (entriesOf(value) ?? (fieldsOf(value) && Object.values(fieldsOf(value) ?? {})))?.flatMap(within) ?? [value];
  return ([...LAW_KEYS, 'lines', 'switchClaims'] as const).flatMap((field) =>
    within(problem?.model?.[field] ?? problem?.[field]).map((law): [string, unknown] => [field, law]),
  );
}

/** Every call of `data` in a problem, with the key that holds it. */
export const requestsOf = (problem: Problem): [string, DataRequest][] =>
  lawsOf(problem).flatMap(([field, law]) =>
    (typeof law === 'string' ? inField(field, () => dataRequests(law)) : []).map((request): [string, DataRequest] => [
      field,
      request,
    ]),
  );

/** The readers load only now. */
export const listingIn = async (bytes: Uint8Array, request: DataRequest): Promise<Listing> =>
  (await import('./read-claims.js')).readClaims(bytes, request);

/** Reads the files that the model names. `read` is the caller's way to them. */
export async function readDataFiles(
  problem: Problem,
  read: (request: DataRequest) => Promise<Listing>,
): Promise<DataFiles> {
  const files = new Map<string, LawNode>();
  for (const [field, request] of requestsOf(problem)) {
    if (holdsData(problem, request.name) || files.has(keyOfRequest(request))) continue;
    try {
      files.set(keyOfRequest(request), lawOfFile(await read(request), request.name));
    } catch (error) {
      inField(field, () => {
        throw error;
      });
    }
  }
  return files;
}
