// The call that a wrong guess most likely meant.
import { isFileName, isPoisson, ourNameFor } from '../models/laws/other-names.js';
import { layerIn } from '../models/spec.js';
import { isInfinite, isList } from '../quantities/frame/quantity.js';
import { FORMATS } from './output.js';

const byMeaning = (meanings: Record<string, string>): Map<string, string> =>
  new Map(
    Object.entries(meanings).flatMap(([meant, guesses]) => guesses.split(' ').map((guess) => [guess, meant] as const)),
  );

const SUBCOMMANDS = byMeaning({
  roots: 'adjustment adjustment-coefficient adjcoef r root lundberg',
  ruin: 'psi probability ruin-probability survival',
  'gerber-shiu': 'gs gerbershiu gerber penalty phi',
  capital: 'var reserve solvency',
  aggregate: 'aggregatedist total compound',
  laws: 'distributions list',
});

const FLAGS = byMeaning({
  '--at': 'u u0 x p surplus initial initial-surplus capital probability',
  '--horizon': 'time t years until',
  '--rate': 'lambda intensity frequency',
  '--counts': 'count number-of-claims',
  '--cover': 'limit layer',
  '--retention': 'priority attachment',
  '--every': 'period step',
  '--loading': 'theta safety-loading',
  '--premium': 'c premium-rate',
  '--discount': 'delta q',
  '--claims': 'claim severity distribution law data file',
  '--sigma': 'volatility',
  '--plot': 'svg picture',
});

export const isKnownGuess = (word: string): boolean =>
  word.startsWith('--')
    ? FLAGS.has(word.slice(2).toLowerCase()) || (FORMATS as readonly string[]).includes(word.slice(2))
    : SUBCOMMANDS.has(word.toLowerCase());

/** What is typed in a field that is known to be at fault. */
function correctedValue(flag: string, value: string, isTaken: (name: string) => boolean): string[] {
  if (flag === '--horizon' && isInfinite(value)) return [];
  const layer = ['--retention', '--cover'].includes(flag) ? layerIn(value) : undefined;
  if (layer) return ['--retention', layer[1], '--cover', layer[0]];
  if (flag === '--rate' && /^\s*[dpqr]?(pois|n?binom|negative|geom)\w*\(/i.test(value))
    return correctedValue('--counts', value, isTaken);
  if (flag === '--counts' && /^[\d.]+$/.test(value)) return [flag, `poisson(${value})`];
  if (['--claims', '--counts', '--gains', '--wait'].includes(flag)) {
    if (isFileName(value)) return [flag, `data(${JSON.stringify(value.trim())})`];
    const [, name = '', rate] = /^\s*(\w+)\((?:lambda\s*=)?(.*)\)\s*$/.exec(value) ?? [];
    if (isPoisson(name) && flag === '--claims') return ['--rate', rate.trim(), flag, 'exponential(1)'];
    // Within a typed formula, exp is the function.
    const names = /density|survival|exponential/.test(value)
      ? /\b(?!exp\b)\w+(?=\()/g
      : /(?<![(,]\s*)\b\w+(?=\()|\b(?!exp\b)\w+(?=\()/g;
    return [
      flag,
      value.replace(names, (typed) =>
        ourNameFor(typed)?.toLowerCase() === typed.toLowerCase() ? typed : (ourNameFor(typed) ?? typed),
      ),
    ];
  }
  const symbol = [flag === '--horizon' ? 'T' : 'z', 'z1', 'z2'].find((name) => !isTaken(name));
  const takesList = ['--at', '--between', '--where', '--sweep', '--title'].includes(flag);
  return isList(value) && !takesList && symbol ? [flag, symbol, '--sweep', `${symbol}=${value}`] : [flag, value];
}

/** The arguments with every known wrong guess put right, or undefined if there is none. `flagsOf` a subcommand are those that it takes. */
export function meantCall(
  [typed = '', ...rest]: readonly string[],
  flagsOf: (subcommand: string) => string[] | undefined,
): string[] | undefined {
  const subcommand = flagsOf(typed) ? typed : (SUBCOMMANDS.get(typed.toLowerCase()) ?? typed);
  const known = flagsOf(subcommand) ?? [];
  const words = rest.flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  const values = words.filter((word) => !word.startsWith('--'));
  const isTaken = (name: string): boolean => values.some((value) => value.split(/\W+/).includes(name));
  const meant: string[] = [];
  for (let k = 0; k < words.length; k++) {
    const [word, value] = [words[k], words[k + 1]];
    const name = /^--?([a-z][\w-]*)$/i.exec(word)?.[1];
    const guessed = FLAGS.get(name?.toLowerCase() ?? '');
    // Without a retention, a limit is what the insurer keeps.
    const flag = known.includes(word)
      ? word
      : guessed === '--cover' && !words.includes('--retention')
        ? '--retention'
        : guessed;
    if (name && !known.includes(word) && (FORMATS as readonly string[]).includes(name) && !/^[\d.]/.test(value ?? ''))
      meant.push('--format', name);
    else if (!name || value === undefined || value.startsWith('--')) meant.push(word);
    else if (!known.includes(word) && name !== 'u' && isTaken(name)) meant.push('--where', `${name}=${words[++k]}`);
    else if (flag && known.includes(flag)) meant.push(...correctedValue(flag, words[++k], isTaken));
    else meant.push(word);
  }
  return subcommand === typed && meant.join('\n') === words.join('\n') ? undefined : [subcommand, ...meant];
}
