import { numberOf } from '../algebra/evaluator.js';
import { apply, negative, ONE, product, sum, ZERO } from '../algebra/expr.js';
import type { Parameter } from '../algebra/read.js';
import { Scalar } from '../algebra/scalar.js';
import { equation } from '../algebra/statement.js';
import { invalid, unsupported } from '../errors.js';
import { step, type Answer, type Context, type Options } from '../inversion/answer.js';
import { numericCurve } from '../inversion/numeric-inverse.js';
import type { Solution } from '../inversion/solution.js';
import { requireNonNegative, requireReal } from '../models/checks.js';
import { Ladder } from '../models/ladder.js';
import type { RiskModel } from '../models/model.js';
import type { Process } from '../models/process.js';
import { Ball } from '../numeric/ball.js';
import { AFTER_VARIABLES, asPaymentAtRuin } from './after.js';
import { requireJumpsOnly, simulatedStop } from './drawdown/simulated-stop.js';
import { MAXIMUM, readStop, Stop, STOP_KEYS, type StopOptions } from './drawdown/stop.js';
import { stoppedPenalty } from './drawdown/stopped.js';
import { functionName, letter, PHI, U } from './notation.js';
import { atRuin } from './payoffs.js';
import { answerFrom, byTransform, penaltyFunction, type Payment } from './penalty-function.js';
import { Penalty, readPenalty, type PenaltyFunction } from './penalty.js';
import { quantity, requireOneSided, type Inputs } from './quantity.js';
import { simulated } from './simulation.js';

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
      creep: process.diffusion.isZero()
        ? Scalar.zero
        : (creep?.(context) ?? (penalty.expr && penalty.uses('maximum') ? Scalar.zero : penalty.atZero())),
    };
  };
}

/**
 * @example
 * const options: GerberShiuOptions = { discount: 0.1, penalty: 'deficit', after: 'depth - previous' };
 */
export interface GerberShiuOptions extends PenaltyOptions, StopOptions {
  /** Only paths that stay this far above the drawdown level until the stop count: a formula in `maximum`. */
  readonly floor?: Parameter;
  /** The discount for the time after the last peak; `discount` unless given. */
  readonly excursionDiscount?: Parameter;
  /**
   * A penalty on each later claim that takes the surplus to a new low: a formula or a function of the record's number
   * `n` (ruin is 1), the `previous` record's depth below zero, and its own `depth`.
   */
  readonly after?: Parameter | ((n: number, previous: number, depth: number) => number);
}

export const GERBER_SHIU_KEYS = [...PENALTY_KEYS, 'after', ...STOP_KEYS, 'floor', 'excursionDiscount'] as const;

/** The penalties at ruin and after it. The later ones count as one more penalty on the deficit. */
function withRecords(process: Process, payment: Payment, after: Penalty, context: Context): Answer {
  requireOneSided(process, 'a penalty after ruin');
  const ladder = new Ladder(process, payment.discount, context);
  const later = asPaymentAtRuin(ladder, after, context);
  const worth = later.penalty.at({ deficit: letter('z') });
  const reason = step(
    [
      'The depths of the later records step on from the deficit ',
      letter('z'),
      ' independently, so their penalties are worth as much as one more penalty at ruin.',
    ],
    ...(worth ? [equation(functionName('w_after', 'w_{\\mathrm{after}}')(letter('z')), worth)] : []),
  );
  const [first, second] = [payment.penalty.expr, later.penalty.expr];
  if (first && second && payment.penalty.monomials()) {
    const derived = byTransform(
      ladder,
      { ...payment, penalty: new Penalty(sum(first, second)), creep: payment.creep.add(later.creep) },
      context,
      PHI,
    );
    return { ...answerFrom(derived, PHI), steps: () => derived.steps(reason) };
  }
  const [itself, afterwards] = [
    penaltyFunction(process, payment, context, PHI),
    byTransform(ladder, later, context, PHI),
  ];
  const doubt =
    later.error &&
    numericCurve(
      () => 0,
      () => Ball.of(1, 0, later.error?.()),
    );
  const formula = sum(apply(itself.curve, U), product(apply(afterwards.curve, U), doubt ? apply(doubt, U) : ONE));
  return {
    label: PHI.of(U),
    variables: ['u'],
    formula,
    shown: afterwards.shown,
    steps: () => afterwards.steps(reason),
  };
}

function simulatedPenalty(
  process: Process,
  { discount, penalty, creep }: Payment,
  after: Penalty | undefined,
  context: Context,
): Answer {
  if (penalty.uses('maximum')) requireJumpsOnly(process);
  const outside = [{ side: '<', limit: ZERO, value: 'a simulation starts at zero or above' }] as const;
  return simulated({ label: PHI.of(U), outside }, process, context, () => ({
    discount: numberOf(discount),
    payoff: atRuin({ penalty: penalty.real(), creep: numberOf(creep), after: after?.real() }),
  }));
}

/**
 * The Gerber–Shiu function: the expected discounted penalty at ruin, as a function of the initial surplus u.
 *
 * @example
 * gerberShiu(model, { discount: 'delta', penalty: 'deficit' }).where({ delta: 0.1 }).at(1);
 */
export function gerberShiu(model: RiskModel, options: GerberShiuOptions = {}): Solution {
  return quantity('expected discounted penalty', model, options, GERBER_SHIU_KEYS, (inputs) => {
    const paymentFor = readPayment(inputs, options);
    const afterIn =
      options.after === undefined ? undefined : readPenalty(inputs, 'after', options.after, AFTER_VARIABLES);
    const taken = afterIn && AFTER_VARIABLES.find((name) => inputs.symbols.has(name));
    if (taken) throw invalid(`${taken} is one of its variables, so it cannot be a symbol elsewhere`, 'after');
    const stopIn = readStop(inputs, options);
    const floorIn = options.floor === undefined ? undefined : inputs.formula('floor', options.floor, MAXIMUM);
    const lateDiscount = inputs.optional('excursionDiscount', options.excursionDiscount, requireNonNegative);
    return (process, context) => {
      const [payment, after] = [paymentFor(process, context), afterIn?.(context)];
      const { penalty, discount } = payment;
      const atOnce = !after && !penalty.uses('surplus', 'minimum', 'maximum') && penalty.at({ deficit: negative(U) });
      const below = atOnce || 'below zero ruin is immediate, and this penalty has no value then';
      const simulate = options.method === 'simulate';
      if (stopIn ?? floorIn ?? lateDiscount ?? (penalty.uses('maximum') && !simulate)) {
        if (after) throw unsupported('it cannot be combined with the maximum, a drawdown, tax or a barrier', 'after');
        const creep = options.creep === undefined ? undefined : payment.creep;
        const stopPayment = {
          discount,
          penalty,
          creep,
          floor: floorIn?.(context),
          excursionDiscount: lateDiscount?.(context) ?? discount,
        };
        const stop = stopIn?.(context) ?? Stop.ruin();
        return simulate
          ? simulatedStop(process, stop, stopPayment, context, PHI)
          : stoppedPenalty(process, stop, stopPayment, context, PHI, below);
      }
      if (simulate) return simulatedPenalty(process, payment, after, context);
      const answer = after
        ? withRecords(process, payment, after, context)
        : answerFrom(penaltyFunction(process, payment, context, PHI), PHI);
      return { ...answer, outside: [{ side: '<', limit: ZERO, value: below }] };
    };
  });
}
