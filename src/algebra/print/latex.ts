// Formulas as LaTeX, broken into lines.
import { unsupported } from '../../errors.js';
import {
  type Constant,
  type Expr,
  isComparison,
  isNumber,
  looksNegative,
  negative,
  notation,
  type Phrase,
  product,
} from '../expr/expr.js';
import { nameToLatex } from '../expr/symbol-names.js';
import { casesOf, equation, RELATIONS } from './cases.js';
import { escapeLatex } from './latex-text.js';
import { asFraction, fillLabel, isReciprocal, spelt } from './text.js';

/** A piece of LaTeX that is never broken, with its estimated width in ems. */
interface Box {
  readonly tex: string;
  readonly width: number;
  /** Whether it holds a fraction, so that brackets around it must grow. */
  readonly tall?: boolean;
}

/** A line that goes on from the one before starts so. */
export const CONTINUED = '\\quad';

/** The widest line, in ems. The text block of the article class is 34.5 ems wide. */
const LINE = 32;

const box = (tex: string, width: number, tall = false): Box => ({ tex, width, tall });
const row = (boxes: readonly Box[], glue = ' '): Box =>
  box(
    boxes.map(({ tex }) => tex).join(glue),
    boxes.reduce((width, part) => width + part.width, 0),
    boxes.some(({ tall }) => tall),
  );
const bracket = ({ tex, width, tall }: Box): Box =>
  tall ? box(`\\left(${tex}\\right)`, width + 1.7, true) : box(`(${tex})`, width + 0.8);
/** After words, a leading minus would be spaced as a difference. */
const unary = (piece: Box): Box => ({ ...piece, tex: piece.tex.replace(/^-/, '{-}') });
const sign = (tex: string): Box => box(tex, 1.3);
const plainWidth = (tex: string): number =>
  0.55 * tex.replace(/\\[a-zA-Z]+/g, 'm').replace(/[\s{}_^]|#\d/g, '').length + 0.15;

const OPERATORS: Record<string, string> = {
  atan: '\\arctan',
  gamma: '\\Gamma',
  upperGamma: '\\Gamma',
  erf: '\\operatorname{erf}',
  erfc: '\\operatorname{erfc}',
  re: '\\operatorname{Re}',
  im: '\\operatorname{Im}',
};

function decimalBox(decimal: string): Box {
  const [figures, power] = decimal.split('e');
  return power
    ? box(`${figures} \\cdot 10^{${Number(power)}}`, figures.length / 2 + 3.2)
    : box(figures, figures.length / 2);
}

/** Sets formulas in LaTeX, and breaks those that are wider than a line. */
export class LatexPrinter {
  private readonly displayed = new Map<Expr, Box>();

  constructor(
    private readonly texOf: (constant: Constant) => string,
    private readonly symbols: readonly string[] = [],
    private readonly prepare = (expr: Expr): Expr => expr,
  ) {}

  /** b1 is set like b_1, unless there is a b_1 too. */
  private symbol(name: string): string {
    const tex = nameToLatex(name);
    const hasTwin = !name.includes('_') && this.symbols.some((other) => other !== name && nameToLatex(other) === tex);
    return hasTwin ? `\\mathrm{${name}}` : tex;
  }

  inline(expr: Expr): string {
    return this.set(this.prepare(expr), false).tex;
  }

  subscript(expr: Expr): string {
    return this.set(this.prepare(expr), true).tex;
  }

  /** Under one brace if the rows fit a line, and otherwise one after the other. */
  private cases({ left, rows }: NonNullable<ReturnType<typeof casesOf>>): string[] {
    const set = (expr: Expr): Box => this.set(this.prepare(expr), false);
    const [head, boxes] = [left ? row([set(left), sign('=')]) : box('', 0), rows.map((parts) => parts.map(set))];
    const width = [0, 1].reduce((all, k) => all + Math.max(...boxes.map((parts) => parts[k].width)), head.width + 2.5);
    if (rows.length === 1 || width > LINE)
      return rows.flatMap(([formula, condition]) =>
        this.lines([left ? equation(left, formula) : formula, notation('#1', '\\text{ for } #1', condition)]),
      );
    const body = boxes.map(
      ([formula, condition]) => `${formula.tall ? '\\displaystyle ' : ''}${formula.tex}, & ${condition.tex}`,
    );
    return [
      `${head.tex} \\begin{cases} ${body.join(boxes.some(([{ tall }]) => tall) ? ' \\\\[2ex] ' : ' \\\\ ')} \\end{cases}`.trim(),
    ];
  }

  /** Words and formulas, filled into lines. Lines after the first are indented. */
  lines(phrases: readonly Phrase[]): string[] {
    const cases = casesOf(phrases[0] ?? '');
    if (cases) return this.cases(cases);
    const pieces = phrases.flatMap((phrase) =>
      typeof phrase !== 'string'
        ? this.pieces(this.prepare(phrase)).map((piece, k) => (k === 0 && phrases.length > 1 ? unary(piece) : piece))
        : (phrase.match(/\s*\S+\s*|\s+/g) ?? []).map((word) => box(`\\text{${escapeLatex(word)}}`, word.length * 0.48)),
    );
    const lines: Box[][] = [[]];
    for (const piece of pieces) {
      const line = lines[lines.length - 1];
      const isPunctuation = /^\\text\{[,.;] ?\}$|^\\bigr/.test(piece.tex);
      if (line.length > 0 && !isPunctuation && row(line).width + piece.width > LINE)
        lines.push([box(/^[-+]/.test(piece.tex) ? `${CONTINUED} {}` : CONTINUED, 1), piece]);
      else line.push(piece);
    }
    return lines.map((line) => row(line).tex.replace(/(?<=\\text\{[^{}]*)\} \\text\{/g, ''));
  }

  /** Boxes between which a line may break. */
  private pieces(node: Expr): Box[] {
    const expr = node.kind === 'abbreviation' ? node.args[1] : spelt(node);
    const whole = this.set(expr, false);
    const attach = (front: Box, [first, ...rest]: Box[]): Box[] => [row([front, first]), ...rest];
    const enclosed = (part: Expr): Box[] => [...attach(box('\\bigl(', 0.5), this.pieces(part)), box('\\bigr)', 0.5)];
    if (whole.width <= LINE - 5) return [whole];
    if (expr.kind === 'number' && expr.value.d === 1n)
      return (whole.tex.match(/.{1,40}/g) ?? []).map((digits) => box(digits, digits.length / 2));
    if (expr.kind === 'sum') {
      return expr.args.flatMap((term, k) =>
        looksNegative(term)
          ? attach(sign('-'), this.factorPieces(negative(term), enclosed))
          : k
            ? attach(sign('+'), this.pieces(term))
            : this.pieces(term),
      );
    }
    if (expr.kind === 'product' || expr.kind === 'number' || isReciprocal(expr)) {
      const { negative: minus, above, below, after } = asFraction(expr, true);
      const chain = (factors: Expr[]): Box[] =>
        factors.flatMap((factor, k) =>
          k ? attach(box('\\cdot', 0.8), this.factorPieces(factor, enclosed)) : this.factorPieces(factor, enclosed),
        );
      const fits = (factors: Expr[]): boolean => this.factors(factors, false, true).width <= LINE - 7;
      // What fits stands over the denominator, and the rest follows it. A denominator that fits no line is a power −1.
      const over = fits(above) ? above : above.filter((_, k) => fits(above.slice(0, k + 1)));
      const rest = [...above.filter((factor) => !over.includes(factor)), ...after];
      const [top, bottom] = [over, below].map((factors) => this.factors(factors, false, true));
      const all =
        below.length === 0
          ? chain([...above, ...after])
          : fits(below)
            ? [
                box(`\\frac{${top.tex}}{${bottom.tex}}`, Math.max(top.width, bottom.width) + 0.3, true),
                ...(rest.length > 0 ? attach(box('\\cdot', 0.8), chain(rest)) : []),
              ]
            : [
                ...chain([...above, ...after]),
                ...attach(box('\\cdot', 0.8), enclosed(product(...below)).slice(0, -1)),
                box('\\bigr)^{-1}', 1.2),
              ];
      if (all[0].tex.startsWith('\\cdot')) all[0] = { ...all[0], tex: all[0].tex.slice('\\cdot '.length) };
      return minus ? attach(sign('-'), all) : all;
    }
    if (expr.kind === 'power') {
      const base = enclosed(expr.args[0]).slice(0, -1);
      const exponent = this.set(expr.args[1], true);
      return [...base, box(`\\bigr)^{${exponent.tex}}`, 0.5 + 0.75 * exponent.width)];
    }
    if (expr.kind === 'call' && expr.args.length === 1)
      return attach(box(OPERATORS[expr.name] ?? `\\operatorname{${expr.name}}`, 1.8), enclosed(expr.args[0]));
    const relation = expr.kind === 'notation' && /^#1 (\S+) #2$/.exec(expr.label.latex);
    if (relation) {
      const [left, right] = expr.args.map((side) => this.pieces(side));
      const joined = attach(sign(relation[1]), right);
      return left.length === 1 && left[0].width < 4 && joined[0].width < LINE - 5
        ? attach(left[0], joined)
        : [...left, ...joined];
    }
    return [whole];
  }

  private factorPieces(factor: Expr, enclosed: (part: Expr) => Box[]): Box[] {
    if (spelt(factor).kind !== 'sum') return this.pieces(factor);
    return this.set(factor, false).width <= LINE - 7 ? [bracket(this.set(factor, false))] : enclosed(factor);
  }

  /** In an exponent (`script`), fractions are written with a slash. */
  private set(expr: Expr, script: boolean): Box {
    if (script) return this.compose(spelt(expr), true);
    const known = this.displayed.get(expr) ?? this.compose(spelt(expr), false);
    this.displayed.set(expr, known);
    return known;
  }

  private factor(node: Expr, script: boolean): Box {
    const expr = spelt(node.kind === 'abbreviation' ? node.args[1] : node);
    const isOpen = expr.kind === 'sum' || (expr.kind === 'notation' && /^\\(sum|prod)/.test(expr.label.latex));
    return isOpen || looksNegative(expr) ? bracket(this.set(expr, script)) : this.set(expr, script);
  }

  private factors(factors: readonly Expr[], script: boolean, alone: boolean): Box {
    if (factors.length === 0) return box('1', 0.5);
    if (factors.length === 1 && alone) return this.set(factors[0], script);
    const boxes = factors.map((factor) => this.factor(factor, script));
    return row(boxes.map((part, k) => (k > 0 && /^\d/.test(part.tex) ? row([box('\\cdot', 0.8), part]) : part)));
  }

  private fraction(expr: Expr, script: boolean): Box {
    const { negative: minus, above, below, after } = asFraction(expr, !script);
    const top = this.factors(above, script, below.length > 0 && !script);
    let body = top;
    if (below.length > 0 && script) {
      const bottom = this.factors(below, true, false);
      body = row([top, box('/', 0.5), below.length > 1 ? bracket(bottom) : bottom], '');
    } else if (below.length > 0) {
      const bottom = this.factors(below, false, true);
      body = box(`\\frac{${top.tex}}{${bottom.tex}}`, Math.max(top.width, bottom.width) + 0.3, true);
      if (after.length > 0) body = row([body, this.factors(after, false, false)]);
    }
    return minus ? row([box('-', 0.8), body], '') : body;
  }

  private raised(base: Box, exponent: Expr): Box {
    const { tex, width } = this.set(exponent, true);
    return box(`${base.tex}^{${tex}}`, base.width + 0.75 * width, base.tall);
  }

  private compose(expr: Expr, script: boolean): Box {
    switch (expr.kind) {
      case 'number':
        if (expr.decimal) return decimalBox(expr.decimal);
        return expr.value.d > 1n || expr.value.sign < 0 ? this.fraction(expr, script) : decimalBox(`${expr.value.n}`);
      case 'symbol':
      case 'constant': {
        const tex = expr.kind === 'symbol' ? this.symbol(expr.name) : this.texOf(expr.constant);
        return box(tex, plainWidth(tex));
      }
      case 'sum':
        return row(
          expr.args.flatMap((term, k) => {
            if (k === 0) return [this.set(term, script)];
            if (!looksNegative(term)) return [sign('+'), this.set(term, script)];
            return [sign('-'), this.factor(negative(term), script)];
          }),
        );
      case 'product':
        return this.fraction(expr, script);
      case 'power': {
        const [base, exponent] = expr.args;
        if (isReciprocal(expr)) return this.fraction(expr, script);
        const inner = this.set(base, script);
        if (exponent.kind === 'number' && exponent.value.toString() === '1/2')
          return box(`\\sqrt{${inner.tex}}`, inner.width + 1, inner.tall);
        const bare = base.kind === 'symbol' || base.kind === 'constant' || /^[\d.]+$|^\\pi$/.test(inner.tex);
        return this.raised(bare ? inner : bracket(inner), exponent);
      }
      case 'call':
        return this.call(expr, script);
      case 'abbreviation':
        return this.set(expr.args[1], script);
      case 'notation': {
        const args = expr.args.map((arg) => this.set(arg, script));
        const { latex } = expr.label;
        return box(
          fillLabel(
            latex,
            args.map(({ tex }) => tex),
          ),
          plainWidth(latex) + 0.7 + row(args).width,
          /\\(sum|int|prod)/.test(latex),
        );
      }
      case 'curve':
        if (!expr.curve.written) throw unsupported('this result has no closed form');
        return this.set(expr.curve.written(expr.args), script);
    }
  }

  private call({ name, args }: Expr & { kind: 'call' }, script: boolean): Box {
    if (name === 'exp') return isNumber(args[0], 1) ? box('e', 0.5) : this.raised(box('e', 0.5), args[0]);
    if (name === 'pi' || name === 'i') return box(name === 'pi' ? '\\pi' : '\\mathrm{i}', 0.6);
    const boxes = args.map((arg) => this.set(arg, script || isComparison(name)));
    const { width, tall } = row(boxes);
    if (isComparison(name))
      return box(`\\mathbf{1}_{\\{${boxes[0].tex} ${RELATIONS[name]} ${boxes[1].tex}\\}}`, 2 + 0.75 * width);
    if (name === 'besselI' || name === 'besselK')
      return row(
        [box(`${name.at(-1)}_{${this.set(args[0], true).tex}}`, 0.8 + 0.75 * boxes[0].width), bracket(boxes[1])],
        '',
      );
    if (name === 'floor') return box(`\\lfloor ${boxes[0].tex} \\rfloor`, width + 0.8, tall);
    if (name === 'abs') return box(`\\left|${boxes[0].tex}\\right|`, width + 0.8, tall);
    if (name === 'if') {
      const condition = boxes[0].tex.replace(/^\\mathbf\{1\}_\{\\\{([^]*?)\\\}\}$/, (all, inner: string) =>
        inner.includes('\\mathbf') ? all : inner,
      );
      return box(
        `\\begin{cases} ${boxes[1].tex}, & ${condition} \\\\ ${boxes[2].tex}, & \\text{otherwise} \\end{cases}`,
        width + 4,
        true,
      );
    }
    return row([box(OPERATORS[name] ?? `\\${name}`, 1.7), bracket(row(boxes, ', '))], '');
  }
}

/** Lines flush left, for an aligning environment. */
export const alignedRows = (lines: readonly string[]): string =>
  lines.map((line) => `& ${line.replace(/^-/, '{-}')}`).join(' \\\\\n');

/** Lines as one formula. */
export const alignLines = (lines: readonly string[]): string =>
  lines.length === 1 ? lines[0] : `\\begin{aligned}\n${alignedRows(lines)}\n\\end{aligned}`;
