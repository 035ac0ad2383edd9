import { unsupported } from '../errors.js';
import {
  call,
  difference,
  exp,
  isComparison,
  mentions,
  negative,
  ONE,
  power,
  product,
  quotient,
  sum,
  ZERO,
  type Expr,
} from './expr.js';

/** The derivative by the symbol `name`. A comparison counts as constant, so its jump is left out. */
export function derivative(expr: Expr, name: string): Expr {
  if (!mentions(expr, name)) return ZERO;
  if (!('args' in expr)) return ONE;
  const of = (part: Expr): Expr => derivative(part, name);
  const [a, b] = expr.args;
  if (expr.kind === 'abbreviation') return of(a);
  if (expr.kind === 'sum') return sum(...expr.args.map(of));
  if (expr.kind === 'product')
    return sum(...expr.args.map((_, k) => product(...expr.args.map((factor, j) => (j === k ? of(factor) : factor)))));
  if (expr.kind === 'power') {
    return sum(
      product(b, of(a), power(a, difference(b, ONE))),
      mentions(b, name) ? product(call('log', a), of(b), expr) : ZERO,
    );
  }
  if (expr.kind === 'call') {
    if (isComparison(expr.name)) return ZERO;
    switch (expr.name) {
      case 'exp':
      case 'expm1':
        return product(of(a), exp(a));
      case 'log':
        return quotient(of(a), a);
      case 'log1p':
        return quotient(of(a), sum(ONE, a));
      case 'sin':
        return product(of(a), call('cos', a));
      case 'cos':
        return negative(product(of(a), call('sin', a)));
      case 'atan':
        return quotient(of(a), sum(ONE, power(a, 2)));
      case 'abs':
        return call('if', call('<', a, ZERO), negative(of(a)), of(a));
      case 'min':
      case 'max':
        return call('if', call(expr.name === 'min' ? '<' : '>', a, b), of(a), of(b));
      case 'if':
        return call('if', a, of(b), of(expr.args[2]));
    }
  }
  throw unsupported(`this formula has no derivative in ${name} that can be written down`);
}
