import { Precisions, type Evaluator } from '../algebra/evaluator.js';
import {
  apply,
  call,
  isNumber,
  ONE,
  quotient,
  replaceSymbol,
  symbol,
  ZERO,
  type Curve,
  type Expr,
} from '../algebra/expr.js';
import type { Parameter } from '../algebra/read.js';
import { toSpreadExpr } from '../algebra/scalar-expr.js';
import { equation } from '../algebra/statement.js';
import { inaccurate, invalid, unsupported } from '../errors.js';
import { step, type Answer, type Axis, type Options, type Outside, type Step } from '../inversion/answer.js';
import { ClosedForm } from '../inversion/closed-form.js';
import type { Solution } from '../inversion/solution.js';
import { isRefinable, toleranceOf } from '../inversion/values.js';
import { cached } from '../lazy.js';
import { requirePositive } from '../models/checks.js';
import { typicalSize } from '../models/component.js';
import type { RiskModel } from '../models/model.js';
import { Process } from '../models/process.js';
import { Ball } from '../numeric/ball.js';
import { signOfReal } from '../numeric/elementary.js';
import { correctBits, type Enclosure } from '../numeric/field.js';
import { risingRoot } from '../numeric/solve.js';
import { functionName } from './notation.js';
import { quantity } from './quantity.js';
import { ruinAnswer } from './ruin.js';

/** The least surplus at which a falling function ψ is at most p. Its error is a bracket that ψ's own errors confirm. */
class Quantile implements Curve {
  readonly exact: boolean;
  private readonly precisions = new Precisions();
  private readonly known = new Map<number, Ball>();

  constructor(
    private readonly psi: Expr,
    private readonly scale: () => number,
  ) {
    this.exact = isRefinable(psi);
  }

  get tolerance(): number {
    return toleranceOf(this.psi);
  }

  private at<T extends Enclosure<T>>(evaluator: Evaluator<T>, u: T): T {
    return evaluator
      .once(this, () => evaluator.compile(this.psi, ['u']))([u])
      .real();
  }

  private rough(u: number): Ball {
    return cached(this.known, u, () =>
      this.precisions.ball(
        (evaluator) => this.at(evaluator, evaluator.arithmetic.fromBall(Ball.of(u))),
        this.exact ? 40 : -Infinity,
      ),
    );
  }

  value<T extends Enclosure<T>>(evaluator: Evaluator<T>, [p]: readonly T[]): T {
    const { arithmetic } = evaluator;
    const excess = (u: T): T => this.at(evaluator, u).sub(p);
    const atZero = excess(arithmetic.zero);
    if (signOfReal(atZero) < 0 || (signOfReal(atZero) === 0 && arithmetic.bits > 53)) return arithmetic.zero;
    this.known.clear();
    const target = p.toBall().logSize();
    const logGap = (u: number): number => (this.rough(u).signs[0] > 0 ? target - this.rough(u).logSize() : Infinity);
    const guess = risingRoot(logGap, this.scale(), this.exact ? 1e-13 : this.tolerance / 300);
    if (guess === undefined && signOfReal(atZero) !== 0)
      throw inaccurate('no surplus below 1e300 makes ruin that unlikely');
    const unit = guess ?? this.scale();
    const [left, right] = [0.999, 1.001].map((factor) => arithmetic.fromBall(Ball.of(unit * factor)));
    let slope = excess(right).sub(excess(left)).div(right.sub(left)).centre();
    let u = arithmetic.fromBall(Ball.of(guess ?? 0));
    // Secant steps carry the root beyond double precision.
    for (let round = 0, miss = excess(u); this.exact && round < 30 && correctBits(miss) > 4; round++) {
      const next = u.sub(miss.div(slope)).centre();
      const nextMiss = excess(next);
      if (correctBits(nextMiss.sub(miss)) > 8) slope = nextMiss.sub(miss).div(next.sub(u)).centre();
      [u, miss] = [next, nextMiss];
    }
    const doubt = excess(u).div(slope);
    let width = arithmetic.fromBall(
      Ball.of(
        this.exact ? 3 : 1.3,
        0,
        0,
        Math.ceil(Math.max(doubt.logSize(), doubt.logRadius(), u.logSize() - arithmetic.bits + 2)),
      ),
    );
    for (let round = 0; round < 12; round++, width = width.mul(arithmetic.integer(3))) {
      const below = u.sub(width).centre();
      if (signOfReal(excess(u.add(width).centre())) < 0 && (signOfReal(below) <= 0 || signOfReal(excess(below)) > 0))
        return u.widen(width);
    }
    return arithmetic.fromBall(Ball.unknown);
  }
}

/** u = log(C/p)/R, where the ruin probability is a single exponential C e^{−Ru}. */
function singleExponential(psi: Expr): { C: Expr; R: Expr } | undefined {
  const form = psi.kind === 'curve' && psi.curve instanceof ClosedForm ? psi.curve : undefined;
  if (!form || (form.numeric && form.poles(new Precisions().double).length !== 1)) return undefined;
  const { poles } = form.spelling();
  return poles.length === 1 ? { C: poles[0].coefficients[0], R: toSpreadExpr(poles[0].at.neg()) } : undefined;
}

function capitalFor(ruin: Answer, variable: string, process: Process): Answer {
  const p = symbol(variable);
  const psi = ruin.formula ?? ONE;
  if (isNumber(psi, 1))
    throw invalid('the model makes no net profit, so ruin is certain whatever the capital; give a horizon', 'premium');
  const label = functionName('u', 'u')(p);
  const axes: Axis[] = [{ caption: `probability of ruin ${variable}`, unit: () => 1, range: () => [1e-4, 0.5] }];
  const notProbability = 'a ruin probability lies above 0, and at most at 1';
  const outside: Outside[] = [
    { side: '<=', limit: ZERO, value: notProbability },
    { side: '>', limit: ONE, value: notProbability },
  ];
  const defining = equation(replaceSymbol(ruin.label, 'u', label), p);
  const steps = (): Step[] => [
    ...ruin.steps(),
    step('The capital is the surplus at which the ruin probability has fallen to the target.', defining),
  ];
  const single = singleExponential(psi);
  if (single) {
    const formula = quotient(call('log', quotient(single.C, p)), single.R);
    return {
      label,
      variables: [variable],
      axes,
      formula,
      outside: isNumber(single.C, 1) ? outside : [...outside, { side: '>=', limit: single.C, value: ZERO }],
      steps,
    };
  }
  const shown = (): Expr[] => [defining, ...(isRefinable(psi) ? [equation(ruin.label, psi)] : (ruin.shown?.() ?? []))];
  return {
    label,
    variables: [variable],
    axes,
    formula: apply(new Quantile(psi, () => 4 * typicalSize(process.jumps.components())), p),
    outside,
    steps,
    shown,
  };
}

/**
 * @example
 * const options: CapitalOptions = { horizon: 1 };
 */
export interface CapitalOptions extends Options {
  /** The length of time within which ruin counts. */
  readonly horizon?: Parameter;
}

/**
 * The least initial surplus that keeps the probability of ruin at or below p, as a function of p.
 *
 * @example
 * requiredCapital(model).at(0.005);
 */
export function requiredCapital(model: RiskModel, options: CapitalOptions = {}): Solution {
  return quantity('required capital', model, options, ['horizon'], (inputs) => {
    if (options.method === 'simulate') throw unsupported('this quantity cannot be simulated', 'method');
    const horizon = inputs.optional('horizon', options.horizon, requirePositive);
    return (process, context) =>
      capitalFor(ruinAnswer(process, 'any', horizon?.(context), context), inputs.freeName('p', 'epsilon'), process);
  });
}
