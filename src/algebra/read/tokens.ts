// Typed text as tokens.
import { beyondLimit, invalid, quoted } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { GREEK_LETTERS } from '../expr/symbol-names.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'text' | 'mark';
  readonly value: string;
  /** Where it starts and ends in the typed formula. */
  readonly at: number;
  readonly end: number;
}

/** A refusal that shows the formula with a pointer under the fault. */
export function pointInto(source: string, at: number, message: string): Error {
  const from = Math.max(0, at - 40);
  const excerpt = source.slice(from, at + 30).replace(/[\p{C}\s]/gu, ' ');
  return invalid(`${message} (character ${at + 1})\n  ${excerpt}\n  ${' '.repeat(at - from)}^`);
}

const SPELLINGS = new Map(
  Object.entries({
    '**': '^',
    '−': '-',
    '–': '-',
    '×': '*',
    '·': '*',
    '⋅': '*',
    '∗': '*',
    '÷': '/',
    '≤': '<=',
    '≥': '>=',
    '≠': '!=',
    '&&': 'and',
    '||': 'or',
    '{': '(',
    '}': ')',
  }),
);
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';
const PATTERN =
  /(\s+)|((?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?)|((?:[A-Za-z][A-Za-z0-9_]*|[\p{Script=Greek}µ](?:_[A-Za-z0-9]+|\d+)?)[₀-₉]*)|("[^"]*"|'[^']*'|“[^”]*”|‘[^’]*’)|(⁻?[⁰¹²³⁴-⁹]+)|(\*\*|[<>=!]=|&&|\|\||[-+*/^%(),[\]<>=?:−–×·⋅∗÷≤≥≠{}√])/uy;

function spellName(typed: string): string {
  if (/^\w*$/.test(typed)) return typed;
  const name = [...typed].map((letter) => GREEK_LETTERS.get(letter) ?? letter).join('');
  return name.replace(/[₀-₉]+/u, (digits) => `_${[...digits].map((digit) => SUBSCRIPTS.indexOf(digit)).join('')}`);
}

/** The name as the library spells it: `β₁` is `beta_1`. */
export const canonicalName = (typed: string): string => spellName(typed.trim());

/** Splits a formula, and gives Greek letters, typographic signs and superscripts their plain spelling. */
export function tokenize(source: string): Token[] {
  if (source.length > LIMITS.formulaLength) {
    throw beyondLimit(`the formula has ${source.length} characters; the limit is ${LIMITS.formulaLength}`);
  }
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; at = PATTERN.lastIndex) {
    PATTERN.lastIndex = at;
    const match = PATTERN.exec(source);
    const isUnknownLetter = match?.[3] && /\W/.test(spellName(match[3]));
    if (!match || isUnknownLetter) {
      const mark = String.fromCodePoint(source.codePointAt(at) ?? 0);
      throw pointInto(
        source,
        at,
        /["'“‘]/.test(mark) ? 'this quotation mark is never closed' : `${quoted(mark)} cannot stand in a formula`,
      );
    }
    const [, , digits, name, text, raised, mark] = match;
    const primes = name ? (/^['′’″‴]+(?=\s*\()/.exec(source.slice(PATTERN.lastIndex))?.[0] ?? '') : '';
    PATTERN.lastIndex += primes.length;
    const push = (kind: Token['kind'], value: string): number =>
      tokens.push({ kind, value, at, end: PATTERN.lastIndex });
    if (digits) push('number', digits.replace('−', '-'));
    else if (name)
      push(
        ['and', 'or', 'not'].includes(name) ? 'mark' : 'name',
        spellName(name) + primes.replaceAll('″', "''").replaceAll('‴', "'''").replace(/./g, "'"),
      );
    else if (text) push('text', text.slice(1, -1));
    else if (mark) push(mark === '√' ? 'name' : 'mark', mark === '√' ? 'sqrt' : (SPELLINGS.get(mark) ?? mark));
    else if (raised) {
      push('mark', '^');
      if (raised.startsWith('⁻')) push('mark', '-');
      push('number', [...raised.replace('⁻', '')].map((digit) => SUPERSCRIPTS.indexOf(digit)).join(''));
    }
  }
  return tokens;
}
