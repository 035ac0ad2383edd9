import { substitute, symbolsOf, ZERO, type Expr } from '../algebra/expr.js';
import { readFormula, type Parameter } from '../algebra/read.js';
import { toScalar } from '../algebra/scalar-functions.js';
import type { Scalar } from '../algebra/scalar.js';
import { inField, invalid, unsupported } from '../errors.js';
import type { Answer, Context, Options } from '../inversion/answer.js';
import { checkOptions } from '../inversion/options.js';
import { solutionOf, type Solution } from '../inversion/solution.js';
import { requireNonNegative, type requirePositive } from '../models/checks.js';
import { RiskModel } from '../models/model.js';
import type { Process } from '../models/process.js';
import { moneyAxis } from './axes.js';

/** An option that has been read, and waits for the values of its symbols. */
export type Input<T> = (context: Context) => T;

/** Reads the options of one call, and collects their symbols. */
export class Inputs {
  readonly symbols = new Set<string>();

  formula(field: string, value: Parameter, variables: readonly string[] = []): Input<Expr> {
    const expr = inField(field, () => readFormula(value, variables));
    for (const name of symbolsOf(expr)) if (!variables.includes(name)) this.symbols.add(name);
    return ({ bindings }) =>
      inField(field, () => substitute(expr, new Map([...bindings].filter(([name]) => !variables.includes(name)))));
  }

  number(field: string, value: Parameter | undefined, check: typeof requirePositive): Input<Scalar> {
    if (value === undefined) throw invalid('it is missing', field);
    const formula = this.formula(field, value);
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
export function quantity(
  caption: string,
  model: RiskModel,
  options: Options,
  keys: readonly string[],
  read: (inputs: Inputs) => (process: Process, context: Context) => Answer,
): Solution {
  if (!(model instanceof RiskModel)) throw invalid('it must be made by riskModel', 'model');
  checkOptions(options, keys);
  const inputs = new Inputs();
  for (const name of model.symbols) inputs.symbols.add(name);
  const derive = read(inputs);
  return solutionOf({
    caption,
    symbols: [...inputs.symbols],
    options: { ...options },
    derive(context) {
      const process = model.process(context);
      const answer = derive(process, context);
      return {
        axes: answer.variables.map((name) => moneyAxis(name === 'u' ? 'initial surplus u' : name, process)),
        ...answer,
      };
    },
  });
}

/** Refuses a model that has no scale functions. */
export function requireOneSided(process: Process, what: string): void {
  if (process.gains)
    throw unsupported(
      `${what} needs a surplus without upward jumps (spectrally negative), which has scale functions`,
      'gains',
    );
  if (process.wait)
    throw unsupported(`${what} needs Poisson arrivals, since a renewal model has no scale functions`, 'wait');
}
