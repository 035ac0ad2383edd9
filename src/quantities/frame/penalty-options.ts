// The options that describe a penalty.
import { requireReal } from '../../algebra/assumptions.js';
import type { Parameter } from '../../algebra/read/read-formula.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context, Options } from '../../inversion/context.js';
import type { Process } from '../../models/process.js';
import { type Payment, Penalty, PENALTY_VARIABLES, type PenaltyFunction } from '../../theory/penalty/penalty.js';
import type { Input, Inputs } from './quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: PenaltyOptions = { discount: 0.05, penalty: 'deficit^2 * exp(-surplus)', creep: 3 };
 */
export interface PenaltyOptions extends Options {
  /** The force of interest δ; 0 unless given. */
  readonly discount?: Parameter;
  /** A formula in `deficit`, `surplus` (just before ruin), `minimum` and `maximum`, or a function; 1 unless given. */
  readonly penalty?: Parameter | PenaltyFunction;
  /** What is paid when the Brownian part takes the surplus to zero. Unless given, it is the penalty at zero. */
  readonly creep?: Parameter;
}

export const PENALTY_KEYS = ['discount', 'penalty', 'creep'] as const;

/** What is paid on creeping: `creep` if that is given, and otherwise the penalty at zero. */
export const paymentOf = (
  process: Process,
  discount: Scalar,
  penalty: Penalty,
  creep: Scalar | undefined,
): Payment => ({
  discount,
  penalty,
  creep: !process.creeps
    ? Scalar.zero
    : (creep ?? (penalty.expr && penalty.uses('maximum') ? Scalar.zero : penalty.atZero())),
});

export function readPayment(
  inputs: Inputs,
  options: PenaltyOptions,
  variables: readonly string[] = PENALTY_VARIABLES,
): (process: Process, context: Context) => Payment {
  const discount = inputs.discount(options.discount);
  const penalty = readPenalty(inputs, 'penalty', options.penalty ?? 1, variables);
  const creep = inputs.optional('creep', options.creep, requireReal);
  return (process, context) => paymentOf(process, discount(context), penalty(context), creep?.(context));
}

export function readPenalty(
  inputs: Inputs,
  field: string,
  value: Parameter | PenaltyFunction,
  variables: readonly string[] = PENALTY_VARIABLES,
): Input<Penalty> {
  if (typeof value === 'function') return () => new Penalty(value, variables, field);
  const formula = inputs.formula(field, value, variables);
  return (context) => new Penalty(formula(context), variables, field);
}
