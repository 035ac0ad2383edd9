// The frame of every quantity: its inputs, and the solution that it returns.
import { requireNonNegative, type requirePositive } from '../../algebra/assumptions.js';
import { type Expr, substitute, symbolsOf, ZERO } from '../../algebra/expr/expr.js';
import { figuresTyped } from '../../algebra/print/decimals.js';
import type { Formula } from '../../algebra/public/formula.js';
import { type Parameter, readFormula } from '../../algebra/read/read-formula.js';
import { multipliesBracket } from '../../algebra/read/syntax.js';
import { tokenize } from '../../algebra/read/tokens.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { inField, invalid } from '../../errors.js';
import type { Context, Options } from '../../inversion/context.js';
import { RiskModel } from '../../models/model.js';
import { type Process, requireExponent } from '../../models/process.js';
import type { Answer } from '../../solution/answer.js';
import { checkOptions } from '../../solution/options.js';
import type { Recipe } from '../../solution/outcome.js';
import { type Solution, solutionOf } from '../../solution/solution.js';
import { moneyAxis } from './axes.js';

/** An option that has been read, and waits for the values of its symbols. */
export type Input<T> = (context: Context) => T;

/** A symbol that stands before one variable in brackets, as in w(deficit), and so looks like a function. */
function appliedSymbol(text: string, variables: readonly string[]): string | undefined {
  const tokens = tokenize(text).map(({ value }) => value);
  const at = tokens.findIndex(
    (name, k) =>
      /^[A-Za-z]/.test(name) &&
      multipliesBracket(name) &&
      !variables.includes(name) &&
      tokens[k + 1] === '(' &&
      variables.includes(tokens[k + 2]) &&
      tokens[k + 3] === ')',
  );
  return at < 0 ? undefined : tokens.slice(at, at + 4).join('');
}

export const isInfinite = (value: Parameter): boolean => /^\s*(inf|infinity|infty|∞)\s*$/i.test(String(value));

/** Several numbers, or a range. One comma before three digits, or after a lone 0, is more likely part of a number. */
export const isList = (value: Parameter): boolean =>
  /^[\d.%\s]+([,:][\d.%\s]+)+$/.test(String(value)) && !/^(0,\d+|\d{1,3}(,\d{3})+(\.\d+)?)$/.test(String(value));

/** Reads the options of one call, and collects their symbols. */
export class Inputs {
  readonly symbols = new Set<string>();
  readonly formulas: Expr[] = [];

  /** Takes in the symbols of a formula that has been read. */
  adopt(expr: Expr, isVariable: (name: string) => boolean): void {
    for (const name of symbolsOf(expr)) if (!isVariable(name)) this.symbols.add(name);
    this.formulas.push(expr);
  }

  /** `allowed` are reserved names that may stand in it as symbols. */
  formula(
    field: string,
    value: Parameter | Formula,
    variables: readonly string[] = [],
    allowed: readonly string[] = [],
  ): Input<Expr> {
    const expr = inField(field, () => readFormula(value, [...variables, ...allowed]));
    this.adopt(expr, (name) => variables.includes(name));
    const applied = typeof value === 'string' ? appliedSymbol(value, variables) : undefined;
    return ({ bindings, conditions }) => {
      if (applied)
        conditions.note(
          `In the ${field}, ${applied} was read as a product. A function must be typed out as a formula.`,
        );
      return inField(field, () =>
        substitute(expr, new Map([...bindings].filter(([name]) => !variables.includes(name)))),
      );
    };
  }

  number(
    field: string,
    value: Parameter | undefined,
    check: typeof requirePositive,
    allowed?: readonly string[],
  ): Input<Scalar> {
    if (value === undefined) throw invalid('it is missing', field);
    if (field === 'horizon' && isInfinite(value)) throw invalid('leave it out for ruin at any time', field);
    if (isList(value))
      throw invalid(
        `it takes one value; for several, give the symbol ${field === 'horizon' ? 'T' : 'z'} and sweep it through ${value}. A decimal takes a point`,
        field,
      );
    const formula = this.formula(field, value, [], allowed);
    return (context) => inField(field, () => check(toScalar(formula(context)), 'it', context.conditions));
  }

  optional(field: string, value: Parameter | undefined, check: typeof requirePositive): Input<Scalar> | undefined {
    return value === undefined ? undefined : this.number(field, value, check);
  }

  discount(value: Parameter | undefined): Input<Scalar> {
    return value === undefined ? () => toScalar(ZERO) : this.number('discount', value, requireNonNegative);
  }

  /** The first of the names that is not a symbol. */
  freeName(...names: string[]): string {
    return names.find((name) => !this.symbols.has(name)) ?? 'x';
  }
}

/** The frame of every quantity: `read` takes in the options, and returns how to derive the answer. */
export const quantity = (...parts: Parameters<typeof recipeOf>): Solution => solutionOf(recipeOf(...parts));

/** The same for one that takes rules, and so any premium. */
export const ruledQuantity = (...[caption, model, options, keys, read]: Parameters<typeof recipeOf>): Solution =>
  quantity(caption, model, options, keys, read, 'premium');

/** The same for one that takes an exponent that is a matrix. */
export const matrixQuantity = (...[caption, model, options, keys, read]: Parameters<typeof recipeOf>): Solution =>
  quantity(caption, model, options, keys, read, 'matrix');

/** `needs` is what the model must give: a Laplace exponent, which may be a matrix; a premium that may depend on the surplus, or only claims. */
export function recipeOf(
  caption: string,
  model: RiskModel,
  options: Options,
  keys: readonly string[],
  read: (inputs: Inputs) => (process: Process, context: Context) => Answer,
  needs: 'exponent' | 'matrix' | 'premium' | 'claims' = 'exponent',
): Recipe {
  if (!(model instanceof RiskModel)) throw invalid('it must be made by riskModel', 'model');
  checkOptions(options, keys);
  if (needs !== 'claims') model.requirePremium();
  const inputs = new Inputs();
  for (const name of model.symbols) inputs.symbols.add(name);
  const derive = read(inputs);
  return {
    caption,
    symbols: [...inputs.symbols],
    options: { ...options },
    sample: Math.min(...model.sampleSizes),
    resampling: () => model.resampling,
    figures: figuresTyped([...model.formulas, ...inputs.formulas]),
    derive(context) {
      const process = model.process(context);
      if (needs === 'exponent' || needs === 'matrix') requireExponent(process, needs === 'matrix');
      if ('horizon' in options && options.horizon !== undefined && model.sampleSizes.length > 0 && model.hasDefaultRate)
        context.conditions.note(
          'The rate is 1, so the horizon counts claims, and not years. Give the claims a year as the rate.',
        );
      const answer = derive(process, context);
      return {
        claims: () => model.claimsUsed(context),
        facts: () => [...model.texts, ...(process.terms.facts?.() ?? [])],
        axes: answer.variables.map((name) => moneyAxis(name === 'u' ? 'initial surplus u' : name, process)),
        ...answer,
      };
    },
  };
}

/**
 * @group Options of the questions
 * @example
 * const options: DiscountOptions = { discount: 0.05 };
 */
export interface DiscountOptions extends Options {
  /** The force of interest δ; 0 unless given. */
  readonly discount?: Parameter;
}
