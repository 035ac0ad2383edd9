// The claims files that a problem names, read from their bytes.
import { entriesOf, fieldsOf } from '../../algebra/read/lists.js';
import { inField, quoted } from '../../errors.js';
import type { LawNode } from '../../models/laws/definition.js';
import { dataLaw } from '../../models/laws/families/empirical.js';
import { dataRequests } from '../../models/read-law.js';
import { LAW_KEYS } from '../../models/spec.js';
import { type DataFiles, holdsData } from '../data-source.js';
import type { Problem } from '../problem.js';

/** All that may be a law in a problem, with the key that holds it. Lists and lines hold several. */
function lawsOf(problem: Problem): [string, unknown][] {
  const within = (value: unknown): unknown[] =>
    (entriesOf(value) ?? (fieldsOf(value) && Object.values(fieldsOf(value) ?? {})))?.flatMap(within) ?? [value];
  return ([...LAW_KEYS, 'lines', 'switchClaims'] as const).flatMap((field) =>
    within(problem?.model?.[field] ?? problem?.[field]).map((law): [string, unknown] => [field, law]),
  );
}

/** Reads the files that the model names. `open` is the caller's way to their bytes; the readers load only now. */
export async function readDataFiles(problem: Problem, open: (name: string) => Uint8Array): Promise<DataFiles> {
  const files = new Map<string, { name: string; amounts: Float64Array; law: LawNode }>();
  for (const [field, law] of lawsOf(problem)) {
    for (const request of typeof law === 'string' ? inField(field, () => dataRequests(law)) : []) {
      if (holdsData(problem, request.name) || files.has(JSON.stringify(request))) continue;
      const bytes = inField(field, () => open(request.name));
      const { readClaims } = await import('./read-claims.js');
      const { amounts, column, remarks, perYear } = await readClaims(bytes, request).catch((error: unknown) =>
        inField(field, () => {
          throw error;
        }),
      );
      const origin = ` from ${column ? `the column ${quoted(column)} of ` : ''}"${request.name}"`;
      files.set(JSON.stringify(request), {
        name: request.name,
        amounts,
        law: inField(field, () => dataLaw(amounts, origin, remarks, perYear)),
      });
    }
  }
  return files;
}
