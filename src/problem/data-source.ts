// Where data(…) finds its claims.
import { invalid, quoted } from '../errors.js';
import { LawNode } from '../models/laws/definition.js';
import { dataLaw } from '../models/laws/families/empirical.js';
import { capsOf, type Listing } from '../models/listing.js';
import type { DataRequest, DataSource } from '../models/read-law.js';
import { suggestion } from '../suggest.js';
import type { Problem } from './problem.js';

/** The claims that were read from files, by the call of `data` that names them. */
export type DataFiles = ReadonlyMap<string, LawNode>;

/** Calls that differ only in the order of their arguments are one. */
export const keyOfRequest = (request: DataRequest): string => JSON.stringify(request, Object.keys(request).sort());

export const lawOfFile = (listing: Listing, name: string): LawNode =>
  dataLaw(listing, ` from ${listing.column ? `the column ${quoted(listing.column)} of ` : ''}"${name}"`);

export const holdsData = (problem: Problem, name: string): boolean =>
  typeof problem.data === 'object' && problem.data !== null && Object.hasOwn(problem.data, name);

export function listingOfList(amounts: readonly number[], { name, only, cap }: DataRequest): Listing {
  if (only !== undefined || (cap !== undefined && !(Number(cap) > 0)))
    throw invalid(
      `${quoted(name)} is a list of amounts, and has no columns for ${only === undefined ? 'a cap' : 'only'}`,
    );
  return { amounts, caps: cap === undefined ? undefined : capsOf(amounts, () => Number(cap)) };
}

/** The claims that were read from files, and otherwise those that a problem holds in `data`. */
export const dataSourceOf =
  (problem: Problem, files: DataFiles = new Map()): DataSource =>
  (request) => {
    const [{ name }, law] = [request, files.get(keyOfRequest(request))];
    if (law) return law;
    if (holdsData(problem, name))
      return dataLaw(listingOfList(problem.data?.[name] ?? [], request), ` from ${quoted(name)}`);
    throw invalid(`there is no data named ${quoted(name)}${suggestion(name, Object.keys(problem.data ?? {}))}`);
  };
