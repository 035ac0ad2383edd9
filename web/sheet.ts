// A problem as the texts of its fields.
import { MODEL_KEYS } from '../src/models/spec.js';
import { commandLine, flagName, METHOD_FLAGS, pairs } from '../src/problem/from-flags.js';
import { SEARCH_KEYS } from '../src/solution/options.js';
import { QUANTITIES, type QuantityEntry, type QuantityName } from '../src/problem/registry.js';
import { canonicalName } from '../src/algebra/read/tokens.js';
import { attempt } from '../src/errors.js';
import type { Listing } from '../src/models/listing.js';
import type { DataRequest } from '../src/models/read-law.js';
import { requestsOf } from '../src/problem/claims/data-files.js';

export type Fields = Readonly<Record<string, string>>;

/** A problem as the page shows it. Its fields are the command's flags, with the same texts. */
export interface Sheet {
  readonly quantity: QuantityName;
  readonly fields: Fields;
  /** The claims that the fields name, by `keyOfRequest`: another column or line is another key. */
  readonly listings?: Readonly<Record<string, Listing>>;
  /** The keys that nobody typed. */
  readonly untyped?: Readonly<Record<string, 'file' | 'default'>>;
}

/** Every call of `data` in the fields, with its field. A text that cannot be read has none. */
export const requestsIn = (fields: Fields): [string, DataRequest][] =>
  attempt(() => requestsOf({ quantity: 'ruin', model: fields }), 'invalid-input', 'limit') ?? [];

/** The values of the symbols in the field `where`. One may be empty. */
export const valuesIn = (where = ''): Fields =>
  Object.fromEntries(
    Object.entries(pairs('where', where ? [where.replace(/=(?=,|$)/g, '= ')] : [])).map(([name, text]) => [
      canonicalName(name),
      text.trim(),
    ]),
  );

/** The fields that a quantity takes. */
export function keysOf(quantity: QuantityName): string[] {
  const { solve, keys, points }: QuantityEntry = QUANTITIES[quantity];
  return [
    ...(solve ? MODEL_KEYS : []),
    ...keys,
    ...(points ? ['at'] : []),
    'where',
    'sweep',
    ...SEARCH_KEYS,
    ...METHOD_FLAGS,
  ];
}

export const commandOf = ({ quantity, fields }: Sheet): string =>
  commandLine([quantity, ...Object.entries(fields).flatMap(([key, text]) => [flagName(key), text])]);
