// The formula tree, with its named constants and derived functions.
import { Rational } from '../rational.js';

export const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='] as const;
export type Comparison = (typeof COMPARISONS)[number];

export const SPECIAL_NAMES = ['erf', 'erfc', 'upperGamma', 'besselI', 'besselK'] as const;
/** Those of two arguments take their order first. */
export type SpecialName = (typeof SPECIAL_NAMES)[number];

/** The functions that a formula may hold. A comparison is 1 or 0, and `if` chooses its second or third argument. */
export type FunctionName =
  | Comparison
  | 'exp'
  | 'log'
  | 'sin'
  | 'cos'
  | 'atan'
  | 'gamma'
  | SpecialName
  | 'abs'
  | 'floor'
  | 'min'
  | 'max'
  | 'if'
  | 'pi'
  | 'i'
  | 're'
  | 'im'
  | 'scaledBesselI'
  | 'logUpperGamma'
  | 'expm1'
  | 'log1p';

/** How something is written in plain text and in LaTeX. */
export interface Label {
  /** For a call in a user's identity, the function that gives it a meaning. */
  readonly operation?: string;
  readonly text: string;
  readonly latex: string;
  /** The sentence that says what it is. It is printed where nothing else defines it. */
  readonly meaning?: readonly Phrase[];
}

/** A function that was derived rather than typed, such as the inverse of a transform. */
export interface DerivedFunction {
  /** Whether it is a closed form, which can be had to any precision. */
  readonly exact: boolean;
  /** Whether it is written as a sum of exponentials with its numbers collected, which no normal form improves. */
  readonly isCollected?: boolean;
  /** The relative error that a numeric function aims at. */
  readonly tolerance?: number;
  /** `EvaluableFunction` gives its type. */
  readonly value: unknown;
  /** The derivative by the first argument. */
  derivative?(): DerivedFunction;
  /** The function whose derivative this is. */
  readonly primitive?: DerivedFunction;
  /** How it is printed, if it has a name in place of a closed form. */
  readonly shown?: (...point: Expr[]) => Expr;
  /** The closed form at the given arguments. */
  written?(point: readonly Expr[]): Expr;
}

/** A formula. Nodes are immutable and may be shared. */
export type Expr =
  | { readonly kind: 'number'; readonly value: Rational; readonly decimal?: string }
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'constant'; readonly constant: Constant }
  | { readonly kind: 'sum' | 'product' | 'power'; readonly args: readonly Expr[] }
  | { readonly kind: 'call'; readonly name: FunctionName; readonly args: readonly Expr[] }
  | { readonly kind: 'curve'; readonly curve: DerivedFunction; readonly args: readonly Expr[] }
  /** Only for display, such as κ(s) or an integral. In the label, #1, #2, … stand for the arguments. */
  | { readonly kind: 'notation'; readonly label: Label; readonly args: readonly Expr[] }
  /** The first argument, which LaTeX shows in the shorter form of the second. */
  | { readonly kind: 'abbreviation'; readonly args: readonly Expr[] };

export const number = (value: Rational | number): Expr => ({
  kind: 'number',
  value: typeof value === 'number' ? Rational.fromDecimal(value) : value,
});
export const symbol = (name: string): Expr => ({ kind: 'symbol', name });
export const named = (constant: Constant): Expr => ({ kind: 'constant', constant });
export const apply = (curve: DerivedFunction, ...args: Expr[]): Expr => ({ kind: 'curve', curve, args });
export const notation = (text: string, latex: string, ...args: Expr[]): Expr => ({
  kind: 'notation',
  label: { text, latex },
  args,
});
export const abbreviation = (full: Expr, short: Expr): Expr => ({ kind: 'abbreviation', args: [full, short] });

export const ZERO = number(0);
export const ONE = number(1);
export const HALF = number(0.5);
const MINUS_ONE = number(-1);
/** The variable of every transform. */
export const S = symbol('s');

/** A number that arithmetic may absorb: a rounded one keeps its spelling. */
const plainValue = (expr: Expr): Rational | undefined =>
  expr.kind === 'number' && !expr.decimal ? expr.value : undefined;
export const isNumber = (expr: Expr, whole: number): boolean => expr.kind === 'number' && expr.value.is(whole);
export const isCall = (expr: Expr, name: FunctionName): boolean => expr.kind === 'call' && expr.name === name;
export const isComparison = (name: string): name is Comparison => (COMPARISONS as readonly string[]).includes(name);
/** Whether the formula is a comparison, and so 1 or 0. */
export const isIndicator = (expr: Expr): boolean => expr.kind === 'call' && isComparison(expr.name);
export const argumentsOf = (expr: Expr): readonly Expr[] => ('args' in expr ? expr.args : []);
export const termsOf = (expr: Expr): readonly Expr[] => (expr.kind === 'sum' ? expr.args : [expr]);
export const factorsOf = (expr: Expr): readonly Expr[] => (expr.kind === 'product' ? expr.args : [expr]);

/** As `flatMap`, which is several times slower. */
function flattened(items: readonly Expr[], partsOf: (item: Expr) => readonly Expr[]): Expr[] {
  const parts: Expr[] = [];
  for (const item of items) for (const part of partsOf(item)) parts.push(part);
  return parts;
}

/** A flat sum in the order given. Its numbers are added up where the first of them stood. */
export function sum(...terms: Expr[]): Expr {
  const args: Expr[] = [];
  let constant = Rational.zero;
  let place = -1;
  for (const term of flattened(terms, termsOf)) {
    const value = plainValue(term);
    if (!value) args.push(term);
    else if (!value.isZero()) [constant, place] = [constant.add(value), place < 0 ? args.length : place];
  }
  if (!constant.isZero()) args.splice(place, 0, number(constant));
  return args.length > 1 ? { kind: 'sum', args } : (args[0] ?? ZERO);
}

/** A flat product in the order given, with its number in front. */
export function product(...factors: Expr[]): Expr {
  const args: Expr[] = [];
  let constant = Rational.one;
  for (const factor of flattened(factors, factorsOf)) {
    const value = plainValue(factor);
    if (value) constant = constant.mul(value);
    else args.push(factor);
  }
  if (constant.isZero()) return ZERO;
  if (!constant.is(1)) args.unshift(number(constant));
  return args.length > 1 ? { kind: 'product', args } : (args[0] ?? ONE);
}

export function power(base: Expr, raisedTo: Expr | number): Expr {
  const exponent = typeof raisedTo === 'number' ? number(raisedTo) : raisedTo;
  if (isNumber(exponent, 0) || isNumber(base, 1)) return ONE;
  if (isNumber(exponent, 1)) return base;
  if (base.kind === 'call' && base.name === 'exp') return exp(product(base.args[0], exponent));
  if (exponent.kind === 'number' && exponent.value.d === 1n) {
    const value = plainValue(base);
    if (value) return number(value.pow(exponent.value.n));
    if (base.kind === 'power') return power(base.args[0], product(base.args[1], exponent));
    if (base.kind === 'product') return product(...base.args.map((factor) => power(factor, exponent)));
  }
  if (isNumber(base, 0) && exponent.kind === 'number' && exponent.value.sign > 0) return ZERO;
  return { kind: 'power', args: [base, exponent] };
}

export function compare(name: Comparison, difference: number): boolean {
  if (name === '==' || name === '!=') return (difference === 0) === (name === '==');
  return difference === 0 ? name.length === 2 : difference > 0 === name.startsWith('>');
}

export function call(name: FunctionName, ...args: Expr[]): Expr {
  const [a, b] = args.map(plainValue);
  if (a?.isZero() && (name === 'exp' || name === 'cos' || name === 'erfc')) return ONE;
  if ((a?.isZero() && ['sin', 'atan', 'erf', 'expm1', 'log1p'].includes(name)) || (a?.is(1) && name === 'log'))
    return ZERO;
  if (a && name === 'if') return a.isZero() ? args[2] : args[1];
  if (a && name === 'floor') return number(Rational.of((a.n - (((a.n % a.d) + a.d) % a.d)) / a.d));
  if (a && name === 'abs') return number(a.sign < 0 ? a.neg() : a);
  if (a && b && isComparison(name)) return compare(name, a.sub(b).sign) ? ONE : ZERO;
  if (a && b && (name === 'min' || name === 'max')) return a.sub(b).sign < 0 === (name === 'min') ? args[0] : args[1];
  return { kind: 'call', name, args };
}

/** e^{a log x} is written x^a. */
export function exp(exponent: Expr): Expr {
  const logarithms = factorsOf(exponent).filter((factor) => isCall(factor, 'log'));
  if (logarithms.length !== 1) return call('exp', exponent);
  return {
    kind: 'power',
    args: [argumentsOf(logarithms[0])[0], product(...factorsOf(exponent).filter((factor) => factor !== logarithms[0]))],
  };
}

export const negative = (expr: Expr): Expr => product(MINUS_ONE, expr);
export const difference = (a: Expr, b: Expr): Expr => sum(a, ...termsOf(b).map(negative));
export const quotient = (a: Expr, b: Expr): Expr => product(a, power(b, -1));
export const squareRoot = (expr: Expr): Expr => power(expr, HALF);

/** The same kind of node over other arguments. */
export function rebuild(expr: Expr, args: Expr[]): Expr {
  if (!('args' in expr)) return expr;
  if (expr.kind === 'sum') return sum(...args);
  if (expr.kind === 'product') return product(...args);
  if (expr.kind === 'power') return power(args[0], args[1]);
  return expr.kind === 'call' ? call(expr.name, ...args) : { ...expr, args };
}

/** Replaces each outermost part for which `replacement` has an answer. */
export function rewrite(root: Expr, replacement: (expr: Expr) => Expr | undefined): Expr {
  const done = new Map<Expr, Expr>();
  const visit = (expr: Expr): Expr => {
    let result = done.get(expr) ?? replacement(expr);
    if (!result) {
      const args = argumentsOf(expr).map(visit);
      result = args.every((arg, k) => arg === argumentsOf(expr)[k]) ? expr : rebuild(expr, args);
    }
    done.set(expr, result);
    return result;
  };
  return visit(root);
}

/** Values of symbols. */
export type Bindings = ReadonlyMap<string, Expr>;
export const NO_BINDINGS: Bindings = new Map();

export const substitute = (expr: Expr, values: Bindings): Expr =>
  values.size === 0 ? expr : rewrite(expr, (part) => (part.kind === 'symbol' ? values.get(part.name) : undefined));

export const replaceSymbol = (expr: Expr, name: string, value: Expr): Expr =>
  substitute(expr, new Map([[name, value]]));

/** Every distinct node, children before their parents. */
export function nodesOf(...roots: Expr[]): Set<Expr> {
  const seen = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (seen.has(expr)) return;
    argumentsOf(expr).forEach(visit);
    seen.add(expr);
  };
  roots.forEach(visit);
  return seen;
}

export function symbolsOf(...roots: Expr[]): Set<string> {
  const names = new Set<string>();
  for (const node of nodesOf(...roots)) if (node.kind === 'symbol') names.add(node.name);
  return names;
}

export function mentions(expr: Expr, ...names: string[]): boolean {
  const present = symbolsOf(expr);
  return names.some((name) => present.has(name));
}

/** Whether it has a value once this variable has one. */
export const isSymbolFreeIn = (expr: Expr, variable?: string): boolean =>
  expr.kind === 'constant'
    ? expr.constant.symbolFree
    : expr.kind === 'symbol'
      ? expr.name === variable
      : argumentsOf(expr).every((arg) => isSymbolFreeIn(arg, variable));

/** Whether the formula has a value without bindings. */
export const isSymbolFree = (expr: Expr): boolean => isSymbolFreeIn(expr);

/** Whether the formula is written with a leading minus sign. */
export function looksNegative(expr: Expr): boolean {
  const [first] = factorsOf(expr);
  return first.kind === 'number' && first.value.sign < 0;
}

/** A part of a sentence: words, or a formula set inside them. */
export type Phrase = string | Expr;

/** Constants that one remark explains, such as the roots of a polynomial. */
export interface Remark {
  /** The sentences that follow "where". */
  sentences(): Phrase[][];
  /** Formulas whose constants must be explained as well. */
  needs?(): Expr[];
}

export interface ConstantSpec {
  /** The preferred name, such as `R` or `rho`. It gives way to a user's symbol. */
  readonly stem: string;
  readonly index?: number | string;
  /** Constants of one group and stem are renamed together. */
  readonly group?: object;
  /** Whether it has a value without bindings. */
  readonly symbolFree: boolean;
  readonly positive?: boolean;
  /** For a root of Lundberg's equation, its half-plane. One on the left is named with its sign turned. */
  readonly side?: 'left' | 'right';
  /** For such a root, the discount. LaTeX shows it where there are several. */
  readonly discount?: Expr;
  /** Whether it is a rate of a law. Its index then counts the law's poles, and not the terms of a result. */
  readonly isLawRate?: boolean;
  /** Whether it is a level of the surplus, which an exponent multiplies by a rate. */
  readonly isLength?: boolean;
  /** What it is, in words, for a constant that is reported. */
  readonly meaning?: string;
  /** Whether it is a value of the function's variable, such as a barrier, which a picture marks. */
  readonly isPlace?: boolean;
  /** For a place that a search has found: how far the true one may lie from its value. */
  readonly uncertainty?: number;
  /** Whether it only stands for a part of a formula, and may give way to its definition. */
  readonly isCoefficient?: boolean;
  /** For a root, the `RootSet` that it belongs to. */
  readonly rootSet?: object;
  readonly definition?: () => Expr | undefined;
  /** Shown in LaTeX and in the text format in place of the definition. */
  readonly remark?: Remark;
  /** Present if it has a value of its own; `EvaluableSpec` gives its type. Without it, the definition is evaluated. */
  readonly value?: unknown;
}

let created = 0;

/** A number with a name of its own in a formula: a root, a coefficient or an integral. */
export class Constant {
  /** Orders constants by their creation, and tells equal names apart. */
  readonly id = created++;
  private defined?: { expr: Expr | undefined };

  constructor(readonly spec: ConstantSpec) {}

  get symbolFree(): boolean {
    return this.spec.symbolFree;
  }

  get definition(): Expr | undefined {
    return (this.defined ??= { expr: this.spec.definition?.() }).expr;
  }

  /** A name that stands for no single number, such as the R_k of a sum over k. */
  static placeholder(stem: string, index?: string, group?: object): Constant {
    return new Constant({ stem, index, group, symbolFree: false });
  }

  get isPlaceholder(): boolean {
    return !this.spec.value && !this.spec.definition;
  }
}
