// A problem from typed flags or fields.
import { inField, invalid, quoted } from '../errors.js';
import { MODEL_KEYS } from '../models/spec.js';
import { SEARCH_KEYS } from '../solution/options.js';
import { readNumbers } from './points.js';
import type { Problem } from './problem.js';
import { QUANTITIES, type QuantityEntry, type QuantityName } from './registry.js';

/** A problem as it is typed, on the command line or in the page's fields. `at`, `where` and `sweep` may repeat. */
export type Flags = Record<string, string | string[] | boolean | undefined>;

const NUMBER_FLAGS = ['tolerance', 'digits', 'paths', 'seed', 'bootstrap'];
export const METHOD_FLAGS = ['method', ...NUMBER_FLAGS];

export const flagName = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** One word for a POSIX shell. */
const shellWord = (text: string): string =>
  /^[\w.,:=/%+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

export const commandLine = (args: readonly string[]): string => ['lundberg', ...args.map(shellWord)].join(' ');

/** "a=1,b=2" or "c=1,2,3": a comma starts a new pair only before a name and its equals sign. */
export function pairs(field: string, typed: readonly string[]): Record<string, string> {
  const items = typed.flatMap((text) => text.split(/[,;](?=\s*[\p{L}_][\p{L}\p{N}_]*\s*=)/u));
  return Object.fromEntries(
    items.map((item) => {
      const match = /^([^=]+)=(.+)$/s.exec(item);
      if (!match) throw invalid(`${quoted(item)} is not of the form name=value`, field);
      return [match[1].trim(), match[2]];
    }),
  );
}

export function numberFlag(field: string, typed: Flags[string]): number | undefined {
  if (typed === undefined) return undefined;
  const numbers = inField(field, () => readNumbers(String(typed)));
  if (numbers.length !== 1) throw invalid('one number is expected', field);
  return numbers[0];
}

/** A flag replaces its rival in the file as well as its own key. */
export const RIVALS = [
  ['premium', 'loading'],
  ['rate', 'counts', 'wait'],
  ['reinsurerLoading', 'reinsurancePremium'],
  ['drawdown', 'tax', 'barrier', 'threshold', 'bands'],
  ['minimize', 'maximize', 'find'],
];

function overridden(saved: object | undefined, flags: Flags, keys: readonly string[]): Record<string, unknown> {
  const given = keys.filter((key) => flags[key] !== undefined);
  const replaced = RIVALS.filter((rivals) => rivals.some((key) => given.includes(key))).flat();
  if (replaced.includes('threshold') && !given.includes('threshold')) replaced.push('dividendRate');
  return Object.fromEntries([
    ...Object.entries(saved ?? {}).filter(([key]) => !replaced.includes(key)),
    ...given.map((key) => [key, flags[key]] as const),
  ]);
}

/** The problem of the file, with the flags laid over it. */
export function problemOf(quantity: QuantityName, saved: Partial<Problem>, flags: Flags): Problem {
  const entry: QuantityEntry = QUANTITIES[quantity];
  const problem = overridden(saved, flags, [...entry.keys, 'method', ...SEARCH_KEYS]);
  if (entry.solve && typeof (saved.model ?? {}) === 'object')
    problem.model = overridden(saved.model, flags, MODEL_KEYS);
  for (const key of NUMBER_FLAGS) problem[key] = numberFlag(key, flags[key]) ?? problem[key];
  for (const key of ['where', 'sweep'] as const)
    if (Array.isArray(flags[key])) problem[key] = { ...saved[key], ...pairs(key, flags[key]) };
  if (Array.isArray(flags.at)) problem.at = flags.at.join(';');
  return { ...problem, quantity };
}
