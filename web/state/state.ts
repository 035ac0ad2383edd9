// The one state of the page, and the problem that follows from it.
import { quoted } from '../../src/errors.js';
import type { Listing } from '../../src/models/listing.js';
import type { DataRequest } from '../../src/models/read-law.js';
import { MODEL_KEYS } from '../../src/models/spec.js';
import type { FileChoices } from '../../src/problem/claims/read-claims.js';
import { keyOfRequest } from '../../src/problem/data-source.js';
import { RIVALS } from '../../src/problem/from-flags.js';
import { QUANTITIES, type QuantityEntry, type QuantityName } from '../../src/problem/registry.js';
import { SEARCH_KEYS } from '../../src/solution/options.js';
import { SAMPLE } from '../examples.js';
import { type Fields, keysOf, requestsIn, type Sheet } from '../sheet.js';
import { dataCallIn, requestIn } from './claims-text.js';

/** Who wrote a value. Each outranks those after it. */
const SOURCES = ['typed', 'file', 'default'] as const;

/** A value of a field, or of a symbol under the key "where NAME". An empty text hides the defaults. */
export interface Entry {
  readonly key: string;
  readonly text: string;
  readonly source: (typeof SOURCES)[number];
  /** What was asked when it was written. It is absent in a part of the model, which serves every question. */
  readonly quantity?: QuantityName;
}

/** What one call of `data` gives. */
export interface Reading {
  readonly listing?: Listing;
  readonly refusal?: string;
  /** Absent if the claims came with a link. */
  readonly choices?: FileChoices;
}

export interface State {
  readonly quantity: QuantityName;
  /** The latest first. */
  readonly entries: readonly Entry[];
  /** The example that is shown unchanged. */
  readonly example?: string;
  /** The bytes of each file, or why there are none. */
  readonly files: ReadonlyMap<string, Uint8Array | string>;
  /** By `keyOfRequest`. */
  readonly readings: ReadonlyMap<string, Reading>;
  /** The symbols that need a value, as the worker last found them. */
  readonly symbols: Fields;
  /** Why the link that was opened cannot be read. */
  readonly fault?: string;
}

/** What a quantity cannot do without, in terms that suit any unit of money. */
export const STARTS: Partial<Record<QuantityName, Fields>> = {
  capital: { horizon: '1', at: '0.5%' },
  aggregate: { kind: 'quantile' },
  density: { of: 'deficit', start: '0' },
  reach: { target: 'b' },
  dividends: { discount: '5%', barrier: 'optimal' },
  injections: { discount: '5%' },
  put: { discount: '5%', strike: '100' },
  derive: { formula: 'integral(psi(y), y, 0, u)' },
  invert: { transform: '1/(s^2 + s/2 + 4)' },
  fit: { claims: SAMPLE.claims },
};

const FROM_DATES = 'from dates';
export const symbolKey = (name: string): string => `where ${name}`;

export const isOfModel = (key: string, quantity: QuantityName): boolean =>
  key.startsWith(symbolKey('')) || ((MODEL_KEYS as readonly string[]).includes(key) && quantity !== 'fit');

/** These mean something else in each quantity that takes them. */
const OWN_KEYS: readonly string[] = ['claims', 'kind', 'of', 'approximation', ...SEARCH_KEYS];

/** Whether an entry counts for the quantity that is asked now. */
export function applies({ key, text, source, quantity: first }: Entry, state: State): boolean {
  const { quantity, entries } = state;
  if (first === undefined) return isOfModel(key, quantity);
  if (first === quantity) return true;
  if (source !== 'typed' || !text.trim() || OWN_KEYS.includes(key)) return false;
  const [before, now]: QuantityEntry[] = [QUANTITIES[first], QUANTITIES[quantity]];
  if (key === 'at') return before.points === now.points;
  if (key !== 'sweep') return true;
  const words = entries.flatMap((entry) => (entry.quantity ? [] : entry.text.split(/[^\p{L}\p{N}_]+/u)));
  return Boolean(now.solve && text.match(/[\p{L}\p{N}_]+(?=\s*=)/gu)?.every((name) => words.includes(name)));
}

const rankOf = ({ source }: Entry): number => SOURCES.indexOf(source);

/** A value gives way to one of these that has a higher rank. */
const GIVE_WAY = [...RIVALS, ['claims', 'lines'], ['rate', 'lines']];

/** The entry that holds for each key, hidden ones too. */
export function shownEntries(state: State): Map<string, Entry> {
  const { quantity, entries } = state;
  const starts = Object.entries(STARTS[quantity] ?? {}).map(([key, text]): Entry => ({
    key,
    text,
    source: 'default',
    quantity,
  }));
  const claims = entries
    .filter(({ key, quantity: own }) => key === 'claims' && !own)
    .sort((a, b) => rankOf(a) - rankOf(b))[0];
  const call = quantity === 'fit' && dataCallIn(claims?.text);
  const fitted = call ? [{ ...claims, text: call, quantity }] : [];
  const all = [...entries, ...fitted, ...starts]
    .filter((entry) => applies(entry, state))
    .sort((a, b) => rankOf(a) - rankOf(b));
  const shown = new Map<string, Entry>();
  const keys = keysOf(quantity);
  for (const entry of all) {
    const rivals = GIVE_WAY.filter((group) => group.includes(entry.key)).flat();
    const isOutranked = [...shown.values()].some(
      (other) =>
        rivals.includes(other.key) && keys.includes(other.key) && other.text.trim() && rankOf(other) < rankOf(entry),
    );
    if (!shown.has(entry.key) && !isOutranked) shown.set(entry.key, entry);
  }
  // While the claims are the file's, its rate is that of its dates. The figure serves once other claims are typed.
  const rate = shown.get('rate');
  if (rate?.source === 'file' && requestIn(shown.get('claims')?.text)) shown.set('rate', { ...rate, text: FROM_DATES });
  return shown;
}

export const textOf = (state: State, key: string): string => shownEntries(state).get(key)?.text ?? '';

/** The values that were given to symbols, whether or not the problem has them now. */
export const valuesOf = (state: State): Fields =>
  Object.fromEntries(
    [...shownEntries(state)].flatMap(([key, { text }]) =>
      key.startsWith(symbolKey('')) ? [[key.slice(symbolKey('').length), text]] : [],
    ),
  );

/** What the job, the link and the downloads are made from. It holds no claims but those that its fields name. */
export function sheetOf(state: State): Sheet {
  const [shown, values] = [shownEntries(state), valuesOf(state)];
  const entries = keysOf(state.quantity)
    .flatMap((key) => shown.get(key) ?? [])
    .filter(({ text }) => text.trim());
  const where = Object.entries(state.symbols)
    .map(([name, start]) => `${name}=${(values[name] ?? start).trim()}`)
    .join();
  const fields = { ...Object.fromEntries(entries.map(({ key, text }) => [key, text.trim()])), ...(where && { where }) };
  const listings = requestsIn(fields).flatMap(([, request]) => {
    const { listing } = readingOf(state, request) ?? {};
    return listing ? [[keyOfRequest(request), listing] as const] : [];
  });
  return {
    quantity: state.quantity,
    fields,
    listings: Object.fromEntries(listings),
    untyped: Object.fromEntries(entries.flatMap(({ key, source }) => (source === 'typed' ? [] : [[key, source]]))),
  };
}

/** Undefined while the file waits to be read. */
export function readingOf({ readings, files }: State, request: DataRequest): Reading | undefined {
  const file = files.get(request.name) ?? `drop the file ${quoted(request.name)} on the page`;
  return readings.get(keyOfRequest(request)) ?? (typeof file === 'string' ? { refusal: file } : undefined);
}
