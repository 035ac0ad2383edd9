// A problem as the address of the page, and back.
import { attempt, quoted } from '../src/errors.js';
import { QUANTITY_NAMES } from '../src/problem/registry.js';
import * as v from 'valibot';
import { keysOf, requestsIn, valuesIn, type Fields, type Sheet } from './sheet.js';
import { keyOfRequest, listingOfList } from '../src/problem/data-source.js';
import type { Problem } from '../src/problem/problem.js';

/** Links that users saved must open in every later release: a change of their form needs a new version, and a migration. */
const VERSION = '1';
/** Longer addresses are cut by browsers and mail programs. */
const LONGEST_DATA = 200_000;
const LONGEST_UNPACKED = 20e6;

async function packed(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function unpacked(text: string): Promise<string> {
  const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  let whole = '';
  for (let part = await reader.read(); !part.done; part = await reader.read())
    if ((whole += part.value).length > LONGEST_UNPACKED) throw new RangeError('too long');
  return whole;
}

/** The keys of a link that list the fields which nobody typed. */
const SOURCES = { fromFile: 'file', byDefault: 'default' } as const;

const numbers = v.array(v.number());
const LISTS = v.record(v.string(), numbers);
const LISTINGS = v.record(
  v.string(),
  v.object({
    amounts: numbers,
    bands: v.optional(v.object({ edges: numbers, counts: numbers })),
    column: v.optional(v.string()),
    caps: v.optional(numbers),
    perYear: v.optional(v.union([v.number(), v.string()])),
    years: v.optional(
      v.pipe(
        v.object({ of: numbers, first: v.number(), last: v.number() }),
        v.check(({ first, last }) => Number.isInteger(last - first) && first >= 0 && last < 10_000),
      ),
    ),
    remarks: v.optional(v.array(v.string())),
  }),
);

/** Undefined if it is too long for an address. */
async function packedClaims(claims: object): Promise<string | undefined> {
  const json = JSON.stringify(claims, (_, value: unknown) => (value instanceof Float64Array ? [...value] : value));
  const text = json.length < 10 * LONGEST_DATA ? await packed(json) : json;
  return text.length <= LONGEST_DATA ? text : undefined;
}

/** What follows the # of the address. `whole` is false if the claims were too many to go into it. `data` holds plain lists by name. */
export async function linkTo({
  quantity,
  fields,
  untyped = {},
  listings = {},
  data = {},
}: Sheet & Pick<Problem, 'data'>): Promise<{ hash: string; whole: boolean }> {
  const parameters = new URLSearchParams({ v: VERSION, quantity, ...fields });
  for (const [name, source] of Object.entries(SOURCES)) {
    const keys = Object.keys(untyped).filter((key) => untyped[key] === source);
    if (keys.length > 0) parameters.set(name, keys.join(' '));
  }
  // Each amount takes a character at least, however well it is packed.
  let whole = Object.values(listings).every(({ amounts }) => amounts.length <= LONGEST_DATA);
  for (const [name, claims] of Object.entries({ data, listings })) {
    if (!whole || Object.keys(claims).length === 0) continue;
    const text = await packedClaims(claims);
    if (text) parameters.set(name, text);
    else whole = false;
  }
  return { hash: parameters.toString(), whole };
}

/** A list under the name of a file is what the link's own call of `data` read from it, and serves no other call. */
const listingsOf = (fields: Fields, lists: v.InferOutput<typeof LISTS>): Sheet['listings'] =>
  Object.fromEntries(
    requestsIn(fields).flatMap(([, request]) =>
      Object.hasOwn(lists, request.name) ? [[keyOfRequest(request), listingOfList(lists[request.name], request)]] : [],
    ),
  );

/** The sheet of a link, as far as it can be read, and what could not be. */
export async function sheetFrom(hash: string): Promise<{ sheet?: Sheet; fault?: string }> {
  const parameters = new URLSearchParams(hash);
  const { v: version, quantity: name = '', data, listings, ...others } = Object.fromEntries(parameters);
  if (version !== VERSION)
    return {
      fault: Number(version) > 1 ? 'This link was made by a later version of the page.' : 'This link holds no problem.',
    };
  const quantity = QUANTITY_NAMES.find((known) => known === name);
  if (!quantity) return { fault: `This link asks for ${quoted(name)}, which is not a quantity.` };
  const fields = Object.fromEntries(Object.entries(others).filter(([key]) => !Object.hasOwn(SOURCES, key)));
  const foreign = Object.keys(fields).find((key) => !keysOf(quantity).includes(key));
  if (foreign !== undefined) return { fault: `This link holds ${quoted(foreign)}, which ${quantity} does not take.` };
  if (!attempt(() => valuesIn(fields.where), 'invalid-input'))
    return { fault: 'The values of the symbols in this link are damaged.' };
  const untyped = Object.fromEntries(
    Object.entries(SOURCES).flatMap(
      ([key, source]) =>
        parameters
          .get(key)
          ?.split(' ')
          .map((own) => [own, source]) ?? [],
    ),
  );
  const sheet = { quantity, fields, untyped };
  const read = async (text = ''): Promise<unknown> => JSON.parse(text ? await unpacked(text) : '{}');
  try {
    const [lists, own] = [v.parse(LISTS, await read(data)), v.parse(LISTINGS, await read(listings))];
    return { sheet: { ...sheet, listings: { ...listingsOf(fields, lists), ...own } } };
  } catch {
    return { sheet, fault: 'The claims in this link are damaged; it may have been cut short.' };
  }
}
