// Names for constants that clash with no symbol.
import { cached } from '../../lazy.js';
import { type Constant, type Expr, nodesOf, type Phrase, substitute, symbol } from '../expr/expr.js';
import { nameToLatex, splitName } from '../expr/symbol-names.js';
import { bound, boundLetter } from './bound.js';
import { casesOf } from './cases.js';
import { withDecimals } from './decimals.js';
import { LatexPrinter } from './latex.js';
import { printText } from './text.js';

const ALTERNATIVES: Record<string, string[]> = {
  R: ['r', 'Q', 'S'],
  rho: ['Phi', 'varrho', 'zeta'],
  C: ['K', 'G', 'H'],
  a: ['p', 'alpha'],
  b: ['q', 'omega'],
  nu: ['Pi', 'Lambda'],
  // Bound variables.
  z: ['w', 'zeta'],
  v: ['w', 'p'],
  y: ['w', 'm', 'h'],
  k: ['n', 'm', 'l'],
  j: ['m', 'l', 'h'],
  i: ['l', 'h'],
  r: ['w', 'zeta'],
  p: ['q', 'w'],
  m: ['n', 'h'],
};
const SPARE_STEMS = 'K L M N G H J V Y Theta Lambda Xi Omega xi zeta chi'.split(' ');

/** How the numbers and the variables of one problem are shown. */
export interface Style {
  /** The most significant figures among the decimals that were typed; none if there were none. */
  readonly figures?: number;
  /** Variables whose names are words. LaTeX gives each a letter. */
  readonly words?: readonly string[];
}

/** A decimal with fewer figures stays a fraction in a formula that a program reads, where it could pass for a rounded number. */
const PLAINLY_TYPED = 4;
const LETTERS: Record<string, string> = {
  deficit: 'z',
  surplus: 'v',
  minimum: 'y',
  maximum: 'm',
  time: 't',
  peakTime: 'p',
};
const MEANINGS: Record<string, string> = { surplus: 'surplus just before', peakTime: 'time of the last peak' };

/** The constants that stand in the formulas themselves. */
export const constantsIn = (...exprs: Expr[]): Constant[] => [
  ...new Set([...nodesOf(...exprs)].flatMap((node) => (node.kind === 'constant' ? [node.constant] : []))),
];

/** Gives each constant a name that no symbol and no other constant has. Members of a group share their stem. */
export class ConstantNames {
  readonly latex: LatexPrinter;
  private readonly stems = new Map<object, Map<string, string>>();
  /** In LaTeX, since b1 and b_1 look the same. */
  private readonly symbols: string[];
  private readonly taken = new Set<string>();
  /** Of each group of roots that has been named. */
  private readonly discounts = new Map<object, Expr>();
  private readonly subscripted = new Map<object, boolean>();
  private readonly owners = new Map<string, object>();

  /** What the letters for the variables stand for. */
  readonly legend: Phrase[][];

  constructor(
    symbols: Iterable<string>,
    private readonly style: Style = {},
  ) {
    const names = [...symbols];
    this.symbols = names.map(nameToLatex);
    const words = (style.words ?? []).filter((word) => word in LETTERS);
    const letters = new Map(words.map((word) => [word, bound(LETTERS[word])]));
    const prepare = (expr: Expr): Expr => substitute(style.figures ? withDecimals(expr) : expr, letters);
    this.latex = new LatexPrinter((constant) => this.texOf(constant), names, prepare);
    this.legend =
      words.length > 0
        ? [words.flatMap((word, k) => [k ? ', ' : 'with ', symbol(word), ` the ${MEANINGS[word] ?? word}`])]
        : [];
  }

  nameOf(constant: Constant): string {
    const { stem, index, group = constant } = constant.spec;
    if (constant.spec.discount) this.discounts.set(group, constant.spec.discount);
    const stems = cached(this.stems, group, () => new Map<string, string>());
    const name = cached(stems, index === undefined ? stem : `${stem}_`, () => this.freeStem(stem, index !== undefined));
    return typeof index === 'string' ? `${name}_${this.nameOf(boundLetter(index))}` : `${name}${index ?? ''}`;
  }

  /** Where roots belong to several discounts, each keeps its usual letter and carries its discount as a subscript. */
  private texOf(constant: Constant): string {
    const [name, { stem, index, group = constant }] = [this.nameOf(constant), constant.spec];
    const discount = this.discounts.get(group);
    const rate = discount ? this.latex.subscript(discount) : '';
    const isSubscripted = cached(this.subscripted, group, () => {
      const hasOthers = [...this.discounts.values()].some((other) => this.latex.subscript(other) !== rate);
      const isFree = !this.symbols.some((symbol) => symbol.startsWith(`${nameToLatex(stem)}_`));
      return !!discount && hasOthers && isFree && cached(this.owners, `${stem} ${rate}`, () => group) === group;
    });
    if (!isSubscripted) return nameToLatex(name);
    return `${nameToLatex(stem)}_{${index === undefined ? '' : `${splitName(name)[1]}, `}${rate}}`;
  }

  private freeStem(wanted: string, indexed: boolean): string {
    const stems = [wanted, ...(ALTERNATIVES[wanted] ?? []), ...SPARE_STEMS];
    for (let k = 0; ; k++) {
      const stem = stems[k] ?? wanted + 'abcdefghjklmnpqrvwyz'[k % 20].repeat(Math.floor(k / 20) + 1);
      const latex = nameToLatex(stem);
      const slot = indexed ? `${latex}_` : latex;
      if (
        this.taken.has(slot) ||
        this.symbols.some((symbol) => symbol === latex || (indexed && symbol.startsWith(slot)))
      )
        continue;
      this.taken.add(slot);
      return stem;
    }
  }

  /** In the syntax of mathjs. For `display`, long sums are abbreviated. */
  text(expr: Expr, display = false): string {
    const cases = casesOf(expr);
    if (cases) {
      const left = cases.left ? `${this.text(cases.left, true)} ` : '';
      const rows = cases.rows.map((row) => row.map((part) => this.text(part, true)));
      return rows
        .map(
          ([formula, condition], k) =>
            `${k ? ' '.repeat(left.length) : left}${left && '= '}${formula}   for ${condition}`,
        )
        .join('\n');
    }
    const { figures = 0 } = this.style;
    return printText(figures >= (display ? 1 : PLAINLY_TYPED) ? withDecimals(expr) : expr, {
      symbol: (name) => name,
      constant: (constant) => this.nameOf(constant),
      display,
    });
  }

  sentence(phrases: readonly Phrase[]): string {
    return phrases.map((phrase) => (typeof phrase === 'string' ? phrase : this.text(phrase, true))).join('');
  }
}
