/**
 * The door to general symbolic work. Results of nerdamer are not checked here: in version 1.1.13 some inverse
 * transforms and greatest common divisors are wrong.
 *
 * @module lundberg/nerdamer
 */
import nerdamer from 'nerdamer';
import 'nerdamer/Algebra.js';
import 'nerdamer/Calculus.js';
import 'nerdamer/Extra.js';
import 'nerdamer/Solve.js';
import { Precisions } from '../algebra/evaluate/evaluator.js';
import { call, type Expr, isComparison, number, rewrite, symbol, symbolsOf } from '../algebra/expr/expr.js';
import { printText } from '../algebra/print/text.js';
import { forPackage } from '../algebra/print/to-mathjs.js';
import { Formula } from '../algebra/public/formula.js';
import { readFormula } from '../algebra/read/read-formula.js';
import { unsupported } from '../errors.js';
import type { Approx } from '../numeric/disc.js';
import { Solution } from '../solution/solution.js';

/** Symbols that nerdamer takes for its own functions and constants travel under another name. */
const SUFFIX = '_sym';
const isTaken = (name: string): boolean =>
  ['i', 'E', 'PI'].includes(name) || name.endsWith(SUFFIX) || (nerdamer.reserved(true) as string[]).includes(name);

/** Two formulas are the same if they agree to this share at an arbitrary point. nerdamer rounds some constants. */
const AGREEMENT = 1e-9;

/** nerdamer simplifies as it reads, and not always rightly. So its expression is read back, and compared at a point. */
function checked(expr: Expr, text: string): nerdamer.Expression {
  const names = [...symbolsOf(expr)];
  const valueOf = (formula: Expr): Approx =>
    new Precisions(new Map(names.map((name, k) => [name, number(1 + Math.sin(k + 1) / 2)]))).approx((evaluator) =>
      evaluator.evaluate(formula),
    );
  try {
    const expression = nerdamer(text);
    const [wanted, got] = [expr, restored(expression, names)].map(valueOf);
    if (!(got.sub(wanted).modulus > AGREEMENT * wanted.modulus + wanted.radius + got.radius)) return expression;
  } catch (error) {
    throw unsupported(`nerdamer cannot take this formula: ${(error as Error).message.split('\n')[0]}`);
  }
  throw unsupported('nerdamer changes the value of this formula as it reads it');
}

function restored(expression: nerdamer.Expression, variables: readonly string[]): Expr {
  return rewrite(readFormula(expression.text('fractions'), variables), (part) => {
    if (part.kind !== 'symbol') return undefined;
    return part.name === 'i'
      ? call('i')
      : part.name.endsWith(SUFFIX)
        ? symbol(part.name.slice(0, -SUFFIX.length))
        : undefined;
  });
}

/**
 * An exponent, a transform or a closed form as an expression of nerdamer. Named constants give way to their
 * definitions, and roots without a formula to their values. A symbol that nerdamer reserves, such as `gamma`, gets the ending `_sym`.
 *
 * @example
 * nerdamer.diff(toNerdamer(model.exponent), 's');
 */
export function toNerdamer(source: Formula | Solution): nerdamer.Expression {
  const expr = forPackage(source instanceof Solution ? source.closedForm() : source.expr, 'nerdamer');
  // nerdamer rounds long decimals, so they go as fractions.
  const exact = rewrite(expr, (part) => (part.kind === 'number' && part.decimal ? number(part.value) : undefined));
  const text = printText(exact, {
    symbol: (name) => (isTaken(name) ? name + SUFFIX : name),
    constant: () => '',
    call(name, args) {
      if (isComparison(name) || name === 'if') throw unsupported('nerdamer cannot hold a comparison inside a formula');
      return { i: 'i', exp: `(e^(${args[0]}))`, re: `realpart(${args[0]})`, im: `imagpart(${args[0]})` }[
        name as string
      ];
    },
  });
  return checked(exact, text);
}

/**
 * An expression of nerdamer as a formula in `variable`. Its text serves wherever the library takes a formula.
 *
 * @example
 * invert(fromNerdamer(nerdamer('laplace(t * e^(-t), t, s)')).toString());
 */
export function fromNerdamer(expression: nerdamer.Expression, variable = 's'): Formula {
  return new Formula(restored(expression, [variable]), variable);
}
