import { Option, type Command } from 'commander';
import { getDescription, unwrap } from 'valibot';
import { inField, invalid, quoted } from '../errors.js';
import { MODEL_KEYS } from '../models/model.js';
import { readNumbers } from '../problem/points.js';
import type { Problem } from '../problem/problem.js';
import { QUANTITIES, type QuantityEntry, type QuantityName } from '../problem/quantities.js';
import { COMMON_FIELDS, MODEL_FIELDS, OPTION_FIELDS } from '../problem/schema.js';
import { FORMATS } from './output.js';

type Fields = Record<string, Parameters<typeof unwrap>[0]>;
export type Flags = Record<string, string | string[] | boolean | undefined>;

const dashed = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds a flag for every key that the quantity takes, and those of the output. */
export function addFlags(command: Command, { keys, points, solve }: QuantityEntry): void {
  const add = (group: string, usage: string, help: string, repeats = false): void => {
    const option = new Option(usage, help).helpGroup(group);
    command.addOption(repeats ? option.argParser(collect) : option);
  };
  const addFields = (group: string, fields: Fields, names: readonly string[]): void => {
    for (const key of names) add(group, `--${dashed(key)} <value>`, getDescription(unwrap(fields[key]) as never) ?? '');
  };
  if (solve) addFields('Model:', MODEL_FIELDS, MODEL_KEYS);
  addFields('Question:', OPTION_FIELDS, keys);
  if (points) add('Question:', '--at <points>', `${points}: a list 1,2,5 or a range FROM:TO:STEP`, true);
  add(
    'Question:',
    '--where <name=value,...>',
    'values of symbols, for the numbers; the formula keeps the symbols',
    true,
  );
  add('Question:', '--sweep <name=from:to:step>', 'runs a symbol through a range or a list', true);
  addFields('Method:', COMMON_FIELDS, ['method', 'tolerance', 'digits', 'paths', 'seed']);
  add('Output:', '--format <format>', `${FORMATS.join(', ')} (default: text)`);
  add('Output:', '--steps', 'adds the derivation');
  add('Output:', '--round <digits>', 'rounds the numbers in the formula');
}

/** "a=1,b=2" or "c=1,2,3": a comma starts a new pair only before a name and its equals sign. */
function pairs(field: string, typed: readonly string[]): Record<string, string> {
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
const RIVALS = [
  ['premium', 'loading'],
  ['rate', 'wait'],
  ['drawdown', 'tax', 'barrier'],
];

function overridden(saved: object | undefined, flags: Flags, keys: readonly string[]): Record<string, unknown> {
  const given = keys.filter((key) => flags[key] !== undefined);
  const replaced = RIVALS.filter((rivals) => rivals.some((key) => given.includes(key))).flat();
  return Object.fromEntries([
    ...Object.entries(saved ?? {}).filter(([key]) => !replaced.includes(key)),
    ...given.map((key) => [key, flags[key]] as const),
  ]);
}

/** The problem of the file, with the flags laid over it. */
export function problemOf(quantity: QuantityName, saved: Partial<Problem>, flags: Flags): Problem {
  const entry: QuantityEntry = QUANTITIES[quantity];
  const problem = overridden(saved, flags, [...entry.keys, 'method']);
  if (entry.solve && typeof (saved.model ?? {}) === 'object')
    problem.model = overridden(saved.model, flags, MODEL_KEYS);
  for (const key of ['tolerance', 'digits', 'paths', 'seed'])
    problem[key] = numberFlag(key, flags[key]) ?? problem[key];
  for (const key of ['where', 'sweep'] as const)
    if (Array.isArray(flags[key])) problem[key] = { ...saved[key], ...pairs(key, flags[key]) };
  if (Array.isArray(flags.at)) problem.at = flags.at.join(';');
  return { ...problem, quantity };
}
