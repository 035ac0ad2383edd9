// The flags of a subcommand.
import { Option, type Command } from 'commander';
import { invalid } from '../errors.js';
import { MODEL_KEYS } from '../models/spec.js';
import { flagName, type Flags, METHOD_FLAGS } from '../problem/from-flags.js';
import type { QuantityEntry } from '../problem/registry.js';
import { descriptionOf, helpFor, OPTION_FIELDS } from '../problem/schema.js';
import { SEARCH_KEYS } from '../solution/options.js';
import { FORMATS } from './output.js';
import { featuresOfKeys, conflictAmong, requireCompatible } from '../theory/rules/compatibility.js';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds a flag for every key that the quantity takes, and those of the output. */
export function addFlags(command: Command, { keys, points, solve }: QuantityEntry): void {
  const add = (group: string, usage: string, help: string, repeats = false): void => {
    const option = new Option(usage, help).helpGroup(group);
    command.addOption(repeats ? option.argParser(collect) : option);
  };
  const addFields = (group: string, names: readonly string[]): void => {
    for (const key of names) add(group, `${flagName(key)} <value>`, helpFor(command.name(), key, keys, flagName));
  };
  if (solve) addFields('Model:', MODEL_KEYS);
  addFields('Question:', keys);
  // A flag that has no meaning for the quantity is refused with the reason, and not as unknown.
  for (const key of Object.keys(OPTION_FIELDS).filter((other) => !keys.includes(other))) {
    const features = new Set(featuresOfKeys(command.name(), [key]));
    if (conflictAmong(features))
      command.addOption(new Option(`${flagName(key)} <value>`).hideHelp().argParser(() => requireCompatible(features)));
  }
  if (points) add('Question:', '--at <points>', `${points}: a list 1,2,5 or a range FROM:TO:STEP`, true);
  add('Question:', '--where <name=value,...>', descriptionOf('where'), true);
  add('Question:', '--sweep <name=from:to:step>', 'runs a symbol through a range or a list', true);
  addFields('Search:', SEARCH_KEYS);
  addFields('Method:', METHOD_FLAGS);
  add('Output:', '--format <format>', `${FORMATS.join(', ')} (default: text)`);
  add('Output:', '--steps', 'adds the derivation');
  add('Output:', '--equation', 'gives LaTeX its left side');
  add('Output:', '--plot <file.svg>', 'draws the result');
  add('Output:', '--title <text>', 'the title of the picture or of the report');
  add('Output:', '--round <digits>', 'rounds the numbers in the formula');
}

/** A flag whose value was forgotten takes the next flag as its value, which would pass for minus minus a symbol. */
export function checkValues(flags: Flags): void {
  for (const [key, values] of Object.entries(flags)) {
    const taken = [values].flat().find((value) => typeof value === 'string' && /^--[a-z]/.test(value));
    if (taken) throw invalid(`${flagName(key)} needs a value, but the flag ${taken} follows it`, key);
  }
}

/** A note for each flag that takes one value and stands among the arguments more than once. */
export function repeatedFlags(command: Command, args: readonly string[]): string[] {
  const names = args.map((word) => word.split('=')[0]);
  return command.options
    .filter(({ long, required, parseArg }) => required && !parseArg && names.filter((name) => name === long).length > 1)
    .map(({ long }) => `${long} is given more than once; only the last one counts.`);
}
