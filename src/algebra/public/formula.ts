// The public class of a formula in one variable.
import { Complex } from 'complex.js';
import type { MathNode } from 'mathjs';
import { attempt, inaccurate, invalid } from '../../errors.js';
import type { Approx } from '../../numeric/disc.js';
import { budgeted } from '../budget.js';
import { derivative } from '../evaluate/derivative.js';
import { Precisions, withoutValue } from '../evaluate/evaluator.js';
import { parametersOf, specialiser } from '../evaluate/parameters.js';
import { type Expr, mentions, replaceSymbol, rewrite, sum, symbol } from '../expr/expr.js';
import { ConstantNames } from '../print/constant-names.js';
import { Statement } from '../print/statement.js';
import { type MathjsParser, selfContained, toMathjsNode } from '../print/to-mathjs.js';
import { Rational } from '../rational.js';
import { type Parameter, readFormula } from '../read/read-formula.js';
import { canonicalName } from '../read/tokens.js';
import { toScalar } from '../scalar/functions.js';
import type { Scalar } from '../scalar/scalar.js';
import { toExpr } from '../scalar/to-expr.js';

/**
 * What an operation takes: a number, a typed formula, a formula of the algebra, or a solution with a closed form.
 *
 * @group Reading the answer
 * @example
 * const operands: Operand[] = [1, 'a * s', model.exponent, psi];
 */
export type Operand = Parameter | Formula | { toFormula(): Formula };

/** The operand as a formula in `variable`, whatever its own variable is called. */
export function operandIn(operand: Operand, variable: string): Expr {
  if (typeof operand !== 'object' || operand === null) return readFormula(operand, [variable]);
  const formula = 'toFormula' in operand ? operand.toFormula() : operand;
  if (!(formula instanceof Formula)) throw invalid('a number or a formula is expected');
  if (formula.symbols.includes(variable))
    throw invalid(`${variable} is a symbol of one formula and the variable of the other`);
  return rewrite(replaceSymbol(formula.expr, formula.variable, symbol(variable)), (part) =>
    part.kind === 'abbreviation' ? part.args[0] : undefined,
  );
}

/** An operand that does not hold the variable. */
function constantIn(operand: Operand, variable: string): Scalar {
  const expr = operandIn(operand, variable);
  if (mentions(expr, variable)) throw invalid(`a number is expected, not a function of ${variable}`);
  return toScalar(expr);
}

export const variableOf = (operand: Operand, usual: string): string =>
  operand instanceof Formula
    ? operand.variable
    : typeof operand === 'object' && operand !== null && 'toFormula' in operand
      ? operand.toFormula().variable
      : usual;

/**
 * A formula in one variable and any symbols, such as a model's Laplace exponent.
 *
 * @group Reading the answer
 * @example
 * const kappa = riskModel({ premium: 'c', claims: 'exponential(2)' }).exponent;
 * kappa.derivative().where({ c: 1 }).at(0); // 0.5
 */
export class Formula {
  /** @internal */
  readonly expr: Expr;
  /** The name of its argument. */
  readonly variable: string;

  /** @internal */
  constructor(expr: Expr, variable: string) {
    this.expr = expr;
    this.variable = variable;
  }

  /** The free names besides the variable. */
  get symbols(): string[] {
    return parametersOf(this.expr).filter((name) => name !== this.variable);
  }

  /** The derivative by the variable. */
  derivative(): Formula {
    return new Formula(derivative(this.expr, this.variable), this.variable);
  }

  /** The formula with numbers or other formulas in place of symbols. */
  where(values: Readonly<Record<string, Parameter>>): Formula {
    const bindings = new Map(Object.entries(values).map(([name, value]) => [canonicalName(name), readFormula(value)]));
    return budgeted(() => new Formula(specialiser(bindings)(this.expr), this.variable));
  }

  /** The formula with `inner` in place of its variable. */
  compose(inner: Operand): Formula {
    return new Formula(replaceSymbol(this.expr, this.variable, operandIn(inner, this.variable)), this.variable);
  }

  /** f(x + distance). */
  shift(distance: Operand): Formula {
    return this.compose(
      new Formula(sum(symbol(this.variable), toExpr(constantIn(distance, this.variable))), this.variable),
    );
  }

  /** `text` and `variable` are what `parse` takes. */
  toJSON(): { variable: string; text: string; latex: string } {
    return { variable: this.variable, text: this.toString(), latex: this.toLatex() };
  }

  /** The value at a real or a complex point. */
  at(point: number): number;
  at(point: { readonly re: number; readonly im: number }): Complex;
  at(point: number | { readonly re: number; readonly im: number }): number | Complex {
    if (this.symbols.length > 0) throw withoutValue(this.symbols);
    const [re, im] = (typeof point === 'number' ? [point, 0] : [point?.re, point?.im]).map((part) =>
      Rational.fromDecimal(part),
    );
    const value: Approx = new Precisions().approx((evaluator) => {
      const { arithmetic } = evaluator;
      const z = arithmetic.ratio(re.n, re.d).add(arithmetic.ratio(im.n, im.d).mul(arithmetic.i));
      return evaluator.compile(this.expr, [this.variable])([z]);
    });
    if (!value.known || !Number.isFinite(value.modulus))
      throw inaccurate('the formula has no finite value at this point');
    if (typeof point !== 'number') return new Complex(value.re, value.im);
    if (!value.imaginary().holdsZero()) throw invalid(`the formula has no real value at ${point}`);
    return value.holdsZero() ? 0 : value.re;
  }

  toLatex(): string {
    return budgeted(() => new Statement([this.expr]).toLatex());
  }

  /** In the syntax of mathjs. Named constants give way to their definitions or values. Roots that have neither are explained in further lines. */
  toString(): string {
    return budgeted(
      () =>
        attempt(() => new ConstantNames([]).text(selfContained(this.expr)), 'unsupported') ??
        new Statement([this.expr]).toString(),
    );
  }

  /** As a mathjs node. In a browser, pass mathjs in. */
  toMathjs(mathjs?: MathjsParser): MathNode {
    return toMathjsNode(this.expr, mathjs);
  }
}
