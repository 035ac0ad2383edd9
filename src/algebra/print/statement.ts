// A formula with the "where" lines that explain its constants.
import { lazy } from '../../lazy.js';
import type { Approx } from '../../numeric/disc.js';
import { Precisions } from '../evaluate/evaluator.js';
import {
  argumentsOf,
  call,
  Constant,
  type Expr,
  isSymbolFree,
  named,
  nodesOf,
  notation,
  number,
  type Phrase,
  product,
  rebuild,
  type Remark,
  rewrite,
  sum,
  symbolsOf,
  ZERO,
} from '../expr/expr.js';
import { sizeOf } from '../expr/size.js';
import { Rational } from '../rational.js';
import { casesOf, equation } from './cases.js';
import { ConstantNames, constantsIn, type Style } from './constant-names.js';
import { alignLines } from './latex.js';
import { termOf } from './step.js';
import { isReciprocal, spellingOf } from './text.js';

export const approximation = (left: Expr, right: Expr): Expr => notation('#1 ≈ #2', '#1 \\approx #2', left, right);

/** The items of a list with commas between them. A long one keeps its ends. */
export function listed(items: readonly Expr[], most = Infinity): Phrase[] {
  const shown = items.length > most ? [items[0], notation('...', '\\dots'), items[items.length - 1]] : items;
  return shown.flatMap((item, k) => (k ? [', ', item] : [item]));
}

function decimal(value: number, digits: number): Expr {
  const text = Number(Math.abs(value).toPrecision(digits)).toString().replace('e+', 'e');
  const spelt: Expr = { kind: 'number', value: Rational.fromDecimal(text), decimal: text };
  return value === 0 ? number(0) : product(number(Math.sign(value)), text === '1' ? number(1) : spelt);
}

/** A value to `digits` significant digits. */
export function roundedExpr({ re, im, radius }: Approx, digits: number): Expr {
  return sum(decimal(re, digits), product(decimal(Math.abs(im) > radius ? im : 0, digits), call('i')));
}

/** The formula with every derived function written out. */
export function writeOut(root: Expr): Expr {
  return rewrite(root, (expr) =>
    expr.kind === 'curve' && expr.curve.written ? writeOut(expr.curve.written(expr.args.map(writeOut))) : undefined,
  );
}

/** The formula with each part that has a value replaced by that value, rounded. Whole exponents stay whole. */
export function roundFormula(root: Expr, digits: number, precisions: Precisions): Expr {
  const hasValue = (expr: Expr): boolean =>
    expr.kind === 'symbol'
      ? precisions.bindings.has(expr.name)
      : expr.kind === 'constant'
        ? isSymbolFree(expr) || (precisions.bindings.size > 0 && !expr.constant.isPlaceholder)
        : expr.kind !== 'notation' && argumentsOf(expr).every(hasValue);
  const rounded = (expr: Expr): Expr => {
    const disc = precisions.approx((evaluator) => evaluator.evaluate(expr));
    const small = Math.abs(disc.re) < 10 ** digits && Number.isInteger(disc.re) && disc.im === 0;
    return !disc.known || !Number.isFinite(disc.modulus) ? expr : small ? number(disc.re) : roundedExpr(disc, digits);
  };
  const visit = (expr: Expr): Expr => {
    if (expr.kind === 'abbreviation') return visit(expr.args[0]);
    if (expr.kind !== 'notation' && hasValue(expr)) return rounded(expr);
    const args = argumentsOf(expr);
    if (expr.kind !== 'product' && expr.kind !== 'sum') return rebuild(expr, args.map(visit));
    const fixed = args.filter(hasValue);
    return rebuild(expr, [
      ...(fixed.length ? [rounded(rebuild(expr, fixed))] : []),
      ...args.filter((arg) => !hasValue(arg)).map(visit),
    ]);
  };
  return visit(root);
}

/** Names each long part that occurs twice and is free of the variables. */
export function nameRepeatedParts(root: Expr, variables: readonly string[]): Expr {
  if (sizeOf(root) > 3000) return root;
  const naming = new ConstantNames([]);
  const counts = new Map<string, number>();
  const eligible = (expr: Expr): boolean =>
    (expr.kind === 'sum' || (expr.kind === 'power' && !isReciprocal(expr)) || expr.kind === 'product') &&
    sizeOf(expr) >= 17 &&
    !variables.some((name) => symbolsOf(expr).has(name));
  const count = (expr: Expr): void => {
    const key = eligible(expr) ? naming.text(expr) : '';
    counts.set(key, (counts.get(key) ?? 0) + 1);
    if ((!key || counts.get(key) === 1) && expr.kind !== 'abbreviation') argumentsOf(expr).forEach(count);
  };
  count(root);
  const repeated = [...counts].filter(([key, times]) => key && times > 1).map(([key]) => key);
  const constants = new Map<string, Expr>();
  return rewrite(root, (expr) => {
    const key = eligible(expr) ? naming.text(expr) : '';
    if (!repeated.includes(key)) return undefined;
    const index = repeated.length > 1 ? constants.size + 1 : undefined;
    if (!constants.has(key))
      constants.set(
        key,
        named(
          new Constant({ stem: 'K', index, group: constants, symbolFree: isSymbolFree(expr), definition: () => expr }),
        ),
      );
    return constants.get(key);
  });
}

/** The constants that the formulas need, each after those in its own definition. */
export function constantsNeeded(formulas: readonly Expr[]): Constant[] {
  const ordered = new Set<Constant>();
  const visit = (constant: Constant): void => {
    if (ordered.has(constant) || constant.isPlaceholder) return;
    if (constant.definition) constantsIn(constant.definition).forEach(visit);
    ordered.add(constant);
  };
  constantsIn(...formulas).forEach(visit);
  return [...ordered];
}

/** More values than this are not listed under a formula. */
const MOST_VALUES = 26;

/** The sentences that explain the constants in `formulas`, and then the values of those that have no plain formula. */
export function explanations(formulas: readonly Expr[], explained = new Set<Constant | Remark | Phrase>()): Phrase[][] {
  const sentences: Phrase[][] = [];
  const values: Constant[] = [];
  const queue = [...formulas];
  for (const constant of constantsIn(...formulas.filter(({ kind }) => kind === 'notation').map(leftmost)))
    if (!constant.spec.remark) explained.add(constant);
  const keyOf = (phrase: Phrase): Phrase => (typeof phrase === 'string' ? phrase : spellingOf(writeOut(phrase)));
  for (const formula of formulas) if (formula.kind === 'notation') explained.add(formula).add(keyOf(formula));
  const valued = formulas.flatMap((formula) =>
    formula.kind === 'notation' && formula.label.text.includes('≈') ? constantsIn(formula.args[0]) : [],
  );
  const precisions = new Precisions();
  const valueOf = (constant: Constant): Expr =>
    roundedExpr(
      precisions.approx((evaluator) => evaluator.evaluate(named(constant)), 30),
      6,
    );
  const withValue = (constant: Constant, defined: Expr): Expr =>
    constant.symbolFree && constant.definition?.kind !== 'number' ? approximation(defined, valueOf(constant)) : defined;
  const define = (defined: readonly Expr[]): void =>
    defined.forEach((formula) => explained.add(`term ${termOf(leftSide(formula))}`));
  define(formulas);
  for (const formula of queue) {
    for (const node of nodesOf(formula)) {
      if (node.kind !== 'notation' || !node.label.meaning || explained.has(`term ${termOf(node)}`)) continue;
      const needed = node.label.meaning.filter((phrase) => typeof phrase !== 'string');
      define([node]);
      sentences.push([...node.label.meaning]);
      queue.push(...needed);
    }
    for (const constant of constantsIn(formula).sort((a, b) => a.id - b.id)) {
      if (explained.has(constant) || (constant.isPlaceholder && !constant.spec.remark)) continue;
      explained.add(constant);
      const { remark } = constant.spec;
      const definition = remark ? undefined : constant.definition;
      if (
        constant.symbolFree &&
        !definition &&
        !valued.includes(constant) &&
        (formulas.includes(formula) || !remark || constant.spec.index === undefined)
      )
        values.push(constant);
      if (remark && explained.has(remark)) continue;
      if (remark) explained.add(remark);
      const added = remark
        ? remark.sentences()
        : definition
          ? [[withValue(constant, equation(named(constant), writeOut(definition)))]]
          : [];
      for (const phrases of added) {
        if (phrases.length > 1 || !explained.has(keyOf(phrases[0]))) sentences.push(phrases);
        explained.add(phrases[0]).add(keyOf(phrases[0]));
      }
      queue.push(...added.flat().filter((phrase) => typeof phrase !== 'string'), ...(remark?.needs?.() ?? []));
    }
  }
  if (values.length > 0 && values.length <= MOST_VALUES) {
    sentences.push(listed(values.map((constant) => approximation(named(constant), valueOf(constant)))));
  }
  return sentences;
}

/** A formula with the constants that it needs, ready to be printed. */
export class Statement {
  readonly naming: ConstantNames;
  readonly formulas: readonly Expr[];
  readonly constants: () => Constant[];
  private readonly sentences: () => Phrase[][];

  /** `first` are constants that choose their names before all others. In place of a `style`, the names of another statement may be kept. */
  constructor(
    private readonly lines: readonly (Expr | readonly Phrase[])[],
    symbols: Iterable<string> = [],
    first: readonly Constant[] = [],
    style: Style | ConstantNames = {},
  ) {
    const formulas = (this.formulas = lines.flat().filter((phrase) => typeof phrase !== 'string'));
    this.naming =
      style instanceof ConstantNames ? style : new ConstantNames([...symbols, ...symbolsOf(...formulas)], style);
    for (const constant of [...first, ...constantsIn(...formulas).sort((a, b) => a.id - b.id)])
      this.naming.nameOf(constant);
    this.constants = lazy(() => constantsNeeded([...formulas, ...first.map(named)]));
    this.sentences = lazy(() => explanations(formulas));
  }

  private paragraphs(): Phrase[][] {
    return [
      ...this.lines.map((line) => [line].flat()),
      ...this.sentences().map((sentence, k) => (k ? sentence : ['where ', ...sentence])),
    ];
  }

  readonly toLatex = lazy((): string =>
    alignLines([...this.paragraphs(), ...this.naming.legend].flatMap((phrases) => this.naming.latex.lines(phrases))),
  );

  toString(): string {
    return this.paragraphs()
      .map((phrases, k) => (k > this.lines.length ? '      ' : '') + this.naming.sentence(phrases))
      .join('\n');
  }
}

const leftSide = (expr: Expr): Expr =>
  expr.kind === 'notation' && /^#1 [=≈]/.test(expr.label.text) ? leftSide(expr.args[0]) : (casesOf(expr)?.left ?? expr);

/** The constant that an equation defines, or else nothing. */
const leftmost = (expr: Expr): Expr => (leftSide(expr).kind === 'constant' ? leftSide(expr) : ZERO);
