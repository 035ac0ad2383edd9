import { apply, negative, ZERO } from '../algebra/expr.js';
import type { Parameter } from '../algebra/read.js';
import { Scalar } from '../algebra/scalar.js';
import type { Context, Options } from '../inversion/answer.js';
import type { Solution } from '../inversion/solution.js';
import { requireReal } from '../models/checks.js';
import type { RiskModel } from '../models/model.js';
import type { Process } from '../models/process.js';
import { PHI, U } from './notation.js';
import { asymptoteSteps, penaltyFunction, type Payment } from './penalty-function.js';
import { readPenalty, type PenaltyFunction } from './penalty.js';
import { quantity, type Inputs } from './quantity.js';

/**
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

export function readPayment(inputs: Inputs, options: PenaltyOptions): (process: Process, context: Context) => Payment {
  const discount = inputs.discount(options.discount);
  const readOne = readPenalty(inputs, 'penalty', options.penalty ?? 1);
  const creep = inputs.optional('creep', options.creep, requireReal);
  return (process, context) => {
    const penalty = readOne(context);
    return {
      discount: discount(context),
      penalty,
      creep: process.diffusion.isZero() ? Scalar.zero : (creep?.(context) ?? penalty.atZero()),
    };
  };
}

/**
 * The Gerber–Shiu function: the expected discounted penalty at ruin, as a function of the initial surplus u.
 *
 * @example
 * gerberShiu(model, { discount: 'delta', penalty: 'deficit' }).where({ delta: 0.1 }).at(1);
 */
export function gerberShiu(model: RiskModel, options: PenaltyOptions = {}): Solution {
  return quantity(model, options, PENALTY_KEYS, (inputs) => {
    const paymentFor = readPayment(inputs, options);
    return (process, context) => {
      const payment = paymentFor(process, context);
      const { penalty } = payment;
      const derived = penaltyFunction(process, payment, context, PHI);
      const atOnce = !penalty.uses('surplus', 'minimum', 'maximum') && penalty.at({ deficit: negative(U) });
      return {
        label: PHI.of(U),
        variables: ['u'],
        formula: apply(derived.curve, U),
        outside: [
          {
            side: '<',
            limit: ZERO,
            value: atOnce || 'below zero ruin is immediate, and this penalty has no value then',
          },
        ],
        steps: derived.steps,
        shown: derived.shown,
        afterwards: () => asymptoteSteps(derived, PHI),
      };
    };
  });
}
