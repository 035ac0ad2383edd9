// What a language must say of itself, and the parts that languages share.
import { type FunctionName, isComparison } from '../../algebra/expr/expr.js';
import type { Dialect } from '../../algebra/print/text.js';
import { unsupported } from '../../errors.js';
import type { Parts } from '../program.js';

/** A function whose parts are already in the target language. */
export interface Program extends Parts<string> {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly remarks: readonly string[];
  /** Whether it returns its results by their names. */
  readonly isList: boolean;
}

type Syntax = Omit<Dialect, 'symbol' | 'constant'>;

export interface LanguageRules {
  readonly dialect: Syntax;
  /** Present if it has complex numbers and a root finder. */
  readonly complex?: Syntax;
  /** A name that the language accepts. `position` is its place among the parameters, or −1. */
  rename(name: string, position: number): string;
  write(program: Program): string;
}

export type Functions = Partial<Record<FunctionName | 'sqrt', string | ((args: string[]) => string)>>;

/** Spells calls from a table. `comparison` turns a test into the number 1 or 0. */
export const caller =
  (
    functions: Functions,
    comparison = (a: string, relation: string, b: string): string => `(${a} ${relation} ${b})`,
    [open, close] = '()',
  ) =>
  (name: FunctionName | 'sqrt', args: string[]): string => {
    if (isComparison(name)) return comparison(args[0], name, args[1]);
    const known = functions[name];
    if (!known)
      throw unsupported(
        `the formula needs the function ${name.replace(/^scaledB/, 'b')}, which this language lacks`,
        'format',
      );
    return typeof known === 'string' ? `${known}${open}${args.join(', ')}${close}` : known(args);
  };

const COMMON = ['exp', 'log', 'sqrt', 'sin', 'cos', 'atan', 'abs', 'floor', 'min', 'max'] as const;
export const elementary = (spell: (name: string) => string): Functions =>
  Object.fromEntries(COMMON.map((name) => [name, spell(name)]));

export const unlessReserved =
  (words: string) =>
  (name: string): string =>
    words.split(' ').includes(name) ? `${name}_` : name;

export const linesOf = (...parts: (string | readonly string[])[]): string => parts.flat().join('\n');

/** The cases as one nested choice. */
export const nested = (
  { cases, results }: Program,
  choose: (when: string, value: string | undefined, rest: string) => string,
): string => cases.reduceRight((rest, [when, value]) => choose(when, value, rest), results[0]);

export const signed = (sign: number, value: string): string => (sign < 0 ? `-${value}` : value);
