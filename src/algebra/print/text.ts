// Formulas as one line of text, for mathjs and for other languages.
import { unsupported } from '../../errors.js';
import {
  argumentsOf,
  type Constant,
  difference,
  type Expr,
  factorsOf,
  type FunctionName,
  isCall,
  isComparison,
  isNumber,
  looksNegative,
  mentions,
  negative,
  number,
  ONE,
  power,
  product,
  sum,
  termsOf,
} from '../expr/expr.js';
import { sizeOf } from '../expr/size.js';
import { Rational } from '../rational.js';

/** What differs between mathjs text and the languages that formulas are exported to. */
export interface Dialect {
  symbol(name: string): string;
  constant(constant: Constant): string;
  decimal?(spelling: string): string;
  power?(base: string, exponent: string): string;
  /** Any function but a power; `sqrt` too. */
  call?(name: FunctionName | 'sqrt', args: string[]): string | undefined;
  /** Whether it has expm1 and log1p. */
  readonly keepsDigits?: boolean;
  /** Whether sums are shown in their short form, and notation is allowed. */
  readonly display?: boolean;
}

export interface Fraction {
  readonly negative: boolean;
  readonly above: Expr[];
  readonly below: Expr[];
  /** The factors that a textbook sets after the fraction: exponentials, and what varies. */
  readonly after: Expr[];
}

const spellingOfNumber = (expr: Expr): string | undefined =>
  expr.kind === 'number' ? expr.value.toString() : undefined;

export const isReciprocal = (expr: Expr): boolean =>
  expr.kind === 'power' &&
  (expr.args[0].kind !== 'product' || spellingOfNumber(expr.args[1]) === '-1/2') &&
  expr.args[1].kind === 'number' &&
  looksNegative(expr.args[1]);

/** A product as a fraction. */
export function asFraction(expr: Expr, setApart: boolean): Fraction {
  const [above, below]: Expr[][] = [[], []];
  for (const factor of factorsOf(looksNegative(expr) && expr.kind !== 'number' ? negative(expr) : expr)) {
    if (factor.kind === 'number' && !factor.decimal) {
      const { n, d } = factor.value;
      if (n !== 1n && n !== -1n) above.push(number(Rational.of(n < 0n ? -n : n)));
      if (d !== 1n) below.push(number(Rational.of(d)));
    } else if (factor.kind === 'power' && isReciprocal(factor))
      below.push(power(factor.args[0], negative(factor.args[1])));
    else above.push(factor);
  }
  const shortBelow =
    below.reduce((size, factor) => size + sizeOf(factor), 0) <= 12 &&
    !below.some((factor) => mentions(factor, 'u', 'x', 't'));
  const varies = (factor: Expr): boolean => mentions(factor, 'u', 'x', 't') && (factor.kind !== 'sum' || shortBelow);
  const trails = (factor: Expr): boolean =>
    isCall(factor, 'exp') ||
    (factor.kind === 'power' && factor.args[0].kind === 'product') ||
    isCall(factor, 'sin') ||
    isCall(factor, 'cos');
  // No fraction is left with a bare 1 above it for the sake of a variable.
  const hasConstant = above.some((factor) => !varies(factor) && !trails(factor));
  const apart = (factor: Expr): boolean =>
    setApart && below.length > 0 && (trails(factor) || (hasConstant && varies(factor)));
  return {
    negative: looksNegative(expr),
    above: above.filter((factor) => !apart(factor)),
    below,
    after: above.filter(apart),
  };
}

/** e^z − 1 and log(1 + z) as they are written; their own names are only for accuracy. */
export function spelt(expr: Expr): Expr {
  if (expr.kind === 'curve' && expr.curve.shown) return expr.curve.shown(...expr.args);
  if (expr.kind === 'product' && expr.args.length === 2 && isNumber(expr.args[0], -1) && isCall(expr.args[1], 'expm1'))
    return difference(ONE, termsOf(spelt(expr.args[1]))[0]);
  if (expr.kind !== 'call') return expr;
  const logarithm = factorsOf(expr.args[0] ?? ONE).find((factor) => isCall(factor, 'log1p'));
  if (expr.name === 'expm1' && logarithm) {
    const exponent = product(...factorsOf(expr.args[0]).filter((factor) => factor !== logarithm));
    return {
      kind: 'sum',
      args: [{ kind: 'power', args: [sum(ONE, argumentsOf(logarithm)[0]), exponent] }, number(-1)],
    };
  }
  if (expr.name === 'expm1') return { kind: 'sum', args: [{ kind: 'call', name: 'exp', args: expr.args }, number(-1)] };
  if (expr.name !== 'log1p') return expr;
  return { kind: 'call', name: 'log', args: [{ kind: 'sum', args: [number(1), ...expr.args] }] };
}

export const fillLabel = (template: string, args: readonly string[]): string =>
  template.replace(/#(\d)/g, (_, k: string) => args[Number(k) - 1]);

enum Binding {
  Choice,
  Comparison,
  Sum,
  Product,
  Power,
  Atom,
}

/** A formula on one line, in the syntax of mathjs unless the dialect says otherwise. */
export function printText(root: Expr, dialect: Dialect): string {
  const at = (expr: Expr, least: Binding): string => {
    const [text, binding] = print(expr);
    return binding < least ? `(${text})` : text;
  };
  const callText = (name: FunctionName | 'sqrt', args: readonly Expr[]): [string, Binding] => {
    const own = dialect.call?.(
      name,
      args.map((arg) => at(arg, Binding.Comparison)),
    );
    if (own !== undefined) return [own, Binding.Atom];
    if (isComparison(name))
      return [`${at(args[0], Binding.Sum)} ${name} ${at(args[1], Binding.Sum)}`, Binding.Comparison];
    const texts = args.map((arg) => at(arg, Binding.Comparison));
    if (name === 'if') return [`${texts[0]} ? ${texts[1]} : ${texts[2]}`, Binding.Choice];
    if (name === 'pi' || name === 'i') return [name === 'pi' || dialect.display ? name : 'sqrt(-1)', Binding.Atom];
    return [`${name === 'upperGamma' ? 'gamma' : name}(${texts.join(', ')})`, Binding.Atom];
  };
  const fraction = (expr: Expr): [string, Binding] => {
    const { negative: minus, above, below, after } = asFraction(expr, true);
    const join = (factors: Expr[]): string => factors.map((factor) => at(factor, Binding.Power)).join('*');
    const bottom = below.length === 0 ? '' : below.length === 1 ? `/${join(below)}` : `/(${join(below)})`;
    const text = `${join(above) || at(number(1), Binding.Atom)}${bottom}${after.length ? ` * ${join(after)}` : ''}`;
    if (!minus) return [text, Binding.Product];
    // In a spreadsheet, -x^2 is (-x)^2.
    return [dialect.power && above[0]?.kind === 'power' ? `-(${text})` : `-${text}`, Binding.Sum];
  };
  const print = (node: Expr): [string, Binding] => {
    const expr = dialect.keepsDigits ? node : spelt(node);
    switch (expr.kind) {
      case 'number':
        if (expr.decimal) return [dialect.decimal?.(expr.decimal) ?? expr.decimal, Binding.Atom];
        if (expr.value.d > 1n || expr.value.sign < 0) return fraction(expr);
        return [`${expr.value.n}`, Binding.Atom];
      case 'symbol':
        return [dialect.symbol(expr.name), Binding.Atom];
      case 'constant':
        return [dialect.constant(expr.constant), Binding.Atom];
      case 'sum': {
        const terms = expr.args.map((term, k) =>
          k === 0
            ? at(term, Binding.Sum)
            : looksNegative(term)
              ? ` - ${at(negative(term), Binding.Product)}`
              : ` + ${at(term, Binding.Sum)}`,
        );
        return [terms.join(''), Binding.Sum];
      }
      case 'product':
        return fraction(expr);
      case 'power': {
        const [base, exponent] = expr.args;
        if (isReciprocal(expr)) return fraction(expr);
        if (exponent.kind === 'number' && exponent.value.toString() === '1/2') return callText('sqrt', [base]);
        const parts = [at(base, Binding.Atom), at(exponent, Binding.Atom)] as const;
        return [dialect.power?.(...parts) ?? parts.join('^'), Binding.Power];
      }
      case 'call':
        if (expr.name === 'exp' && isNumber(expr.args[0], 1) && !dialect.call) return ['e', Binding.Atom];
        return callText(expr.name, expr.args);
      case 'abbreviation':
        return print(expr.args[dialect.display ? 1 : 0]);
      case 'notation':
        return [
          fillLabel(
            expr.label.text,
            expr.args.map((arg) => at(arg, Binding.Choice)),
          ),
          Binding.Atom,
        ];
      case 'curve':
        if (!expr.curve.written) throw unsupported('this result has no closed form');
        return print(expr.curve.written(expr.args));
    }
  };
  return print(root)[0];
}

/** Equal formulas that are written alike have the same spelling. */
export const spellingOf = (expr: Expr): string =>
  printText(expr, { symbol: (name) => name, constant: ({ id }) => `#${id}` });
