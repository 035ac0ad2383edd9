// The answer to a question under any rules: from a pair of formulas, or by marching.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  type Expr,
  ZERO,
  negative,
  call,
  ONE,
  product,
  sum,
  difference,
  power,
  apply,
  symbol,
  replaceSymbol,
} from '../../algebra/expr/expr.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt } from '../../errors.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { embedded } from '../../models/regimes/phase-model.js';
import { SurplusPremium, withPremium } from '../../models/surplus-premium.js';
import type { Approx } from '../../numeric/disc.js';
import { HUGE } from '../../numeric/precision.js';
import type { Answer, OuterPiece } from '../../solution/answer.js';
import { requireFinitePenalty, tailsOf } from '../divergence.js';
import { powerOfSurvival } from '../drawdown/penalty-at-drawdown.js';
import { requireFiniteMoment } from '../finite-time/time-moments.js';
import { Penalty, PENALTY_VARIABLES } from '../penalty/penalty.js';
import { closedPhases } from '../phases/closed-phases.js';
import { layeredPhases } from '../phases/layered-phases.js';
import { matrixEquations, phaseSteps, rootsStep } from '../phases/phase-steps.js';
import { premiumEquations, premiumSteps } from '../premium/premium-steps.js';
import { U, X } from '../text/notation.js';
import type { Solutions } from './bottom.js';
import { solutionsOf, atTop } from './compose.js';
import { MarchedModel } from './on-mesh.js';
import {
  type Question,
  paysAtRuin,
  barrierOf,
  taxOf,
  isProbability,
  hasValues,
  needsPhases,
  injectionWeight,
} from './question.js';
import { WithHorizon } from './with-horizon.js';
import { WithoutHorizon } from './without-horizon.js';
import { rulesSaid, labelFor, taxedPace, solutionNames } from './words.js';
import { type WrittenPair, namedCurve, Written } from './written.js';

/** What is paid from a surplus below zero, where ruin comes at once; or why that is not known. */
export function paidBelowZero(question: Question): Expr | string {
  const { penalty, order, after } = question;
  if (order || !paysAtRuin(question)) return ZERO;
  const atOnce = !after && !penalty.uses('surplus', 'minimum', 'maximum') && penalty.at({ deficit: negative(U) });
  return atOnce || 'below zero ruin is immediate, and this penalty has no value then';
}

/** A model's values under the rules, and its part of the derivation. */
interface Supplied {
  /** From a surplus between zero and the top. */
  at(x: Expr): Expr;
  /** From u below zero, under a rule at the bottom. */
  below(): Expr;
  shown(): Expr[];
  steps(): Step[];
}

export function answerOf(question: Question, supplied: Supplied): Answer {
  const [{ target, payout, grace, injections }, barrier] = [question, barrierOf(question)];
  const isReached = target && barrier ? call('<=', toExpr(target), toExpr(barrier)) : ONE;
  const below = (): Expr | string => {
    if (!grace && !injections) return paidBelowZero(question);
    if (needsPhases(question))
      return grace
        ? 'with phases and a grace period, the surplus starts from zero or above'
        : difference(supplied.at(ZERO), product(toExpr(injectionWeight(question)), U));
    if (grace?.kind === 'fixed') return 'a fixed grace period starts from zero or above';
    return grace && taxOf(question)
      ? 'with tax and a grace period, the surplus starts from zero or above'
      : product(isReached, supplied.below());
  };
  const above = (b: Expr): OuterPiece => ({
    side: '>',
    limit: b,
    value: sum(payout ? difference(U, b) : ZERO, supplied.at(b)),
    short: sum(payout ? difference(U, b) : ZERO, replaceSymbol(labelFor(question), 'u', b)),
  });
  const said = lazy(() => rulesSaid(question));
  return {
    label: labelFor(question),
    variables: ['u'],
    formula: product(isReached, supplied.at(U)),
    outside: [
      { side: '<', limit: ZERO, value: below() },
      ...(target
        ? [{ side: '>=', limit: toExpr(target), value: ONE } as const]
        : barrier
          ? [above(toExpr(barrier))]
          : []),
    ],
    shown: () => [...said().shown, ...supplied.shown()],
    steps: () => [...supplied.steps(), ...said().steps],
  };
}

/** Whether a pair of formulas can serve: time needs complex discounts, and tax a quadrature unless it only takes a power. */
export function suitsFormulas(question: Question): boolean {
  const [{ horizon, order, grace, target }, tax] = [question, taxOf(question)];
  return (
    !horizon && !order && grace?.kind !== 'fixed' && (!tax || (!!tax.linear && (!!target || isProbability(question))))
  );
}

export function byFormulas(question: Question, pair: WrittenPair): Answer {
  const tax = taxOf(question);
  const from = (solutions: Solutions<Written, Expr>): Answer => {
    const [curve, pace] = [atTop(pair, solutions, question), tax && taxedPace(tax)];
    const at = (x: Expr): Expr => {
      const { expr } = curve.at(x);
      return !pace ? expr : question.target ? power(expr, toExpr(pace)) : apply(powerOfSurvival, expr, toExpr(pace));
    };
    const below = (): Expr => solutions.below?.(new Written(negative(U)), new Written(at(ZERO))).expr ?? ZERO;
    return answerOf(question, { at, below, shown: pair.shown, steps: pair.steps });
  };
  const [solutions, names] = [solutionsOf(pair, question), solutionNames(question)];
  const inNames = (): Answer =>
    from({
      ...solutions,
      W: lazy(() => namedCurve(solutions.W(), names.W(X))),
      phi: lazy(() => namedCurve(solutions.phi(), names.phi(X))),
    });
  return { ...from(solutions), inNames: (question.level ?? question.target) ? inNames : undefined };
}

/** A closed form for a chain of phases, if its claims are rational. */
export function byRoots(question: Question, symbolFree = hasValues(question)): Answer | undefined {
  const { process, discount, threshold, horizon, order, context } = question;
  if (horizon || order || taxOf(question) || context.options.method === 'numeric') return undefined;
  const model = embedded(process, threshold);
  if (discount.isZero() && !question.varying) process.driftSign(context.conditions);
  const layered = attempt(() => layeredPhases(question, model), 'limit');
  if (layered && hasValues(question)) requireFinitePayment(question, question.varying ?? SurplusPremium.of(process));
  const at =
    layered &&
    closedPhases(
      layered,
      discount,
      symbolFree,
      context,
      (pair) => question.formula?.(pair) ?? atTop(pair, solutionsOf(pair, question), question).at,
    );
  const [shown, steps] = [
    () => matrixEquations(model, discount),
    () => [...phaseSteps(process, model, discount), ...(layered ? rootsStep(layered) : [])],
  ];
  return at && answerOf(question, { at, below: () => ZERO, shown, steps });
}

const BY_MARCHING =
  "For the derivative it is a Volterra equation. That is solved by Galerkin's method on cells that widen outwards, and again on finer ones for the error.";

/** Refuses a payment whose expectation is infinite. A horizon or a top keeps the surplus within bounds, and so may a premium that grows. */
function requireFinitePayment(question: Question, { base, limit, outlook }: SurplusPremium): void {
  const { discount, horizon, target, injections, order = 0, context } = question;
  const penalty = injections ? new Penalty(symbol('deficit'), PENALTY_VARIABLES, 'claims') : question.penalty;
  const isBounded = Boolean(horizon ?? target ?? barrierOf(question)) || limit === Infinity || outlook().sign <= 0;
  if (!penalty.constant)
    requireFinitePenalty(penalty, tailsOf(base.jumps), isBounded ? HUGE : numberOf(discount) / limit, base.claimSize);
  if (order > 0 && !horizon && !barrierOf(question) && limit < Infinity)
    requireFiniteMoment(
      outlook().sign === 0
        ? withPremium(base, (base.drift ?? Scalar.zero).neg())
        : withPremium(base, Scalar.fromNumber(limit)),
      question,
      order,
      context,
    );
}

/** `reserve` is a formula in u for the same value. It serves where the marches would be too long, as for a horizon in which the surplus moves little. */
export function byMarching(question: Question, reserve?: Expr): Answer {
  const model = question.varying ?? SurplusPremium.of(question.process);
  if (hasValues(question)) requireFinitePayment(question, model);
  const phases = needsPhases(question) ? embedded(question.process, question.threshold) : undefined;
  const marched = lazy(() => new MarchedModel(question, phases));
  const solver = lazy(() => (question.horizon ? new WithHorizon(marched()) : new WithoutHorizon(marched())));
  const other = lazy(() => asFunction(reserve ?? ZERO, ['u']));
  const valueAt = (u: number, size: number): Approx => {
    const found = (): Approx => solver().at(Math.min(u, marched().top ?? u), size);
    const value = reserve ? attempt(found, 'accuracy') : found();
    return value && (value.known || !reserve) ? value : other()(u);
  };
  const f = numericFunction(() => solver().tolerance, valueAt);
  const at = (x: Expr): Expr => apply(f, x, question.size ?? ZERO);
  return answerOf(question, {
    at,
    below: () => at(U),
    shown: () => (phases ? matrixEquations(phases, question.discount) : premiumEquations(question, model)),
    steps: () => [
      ...(phases ? phaseSteps(question.process, phases, question.discount) : premiumSteps(question, model)),
      step(BY_MARCHING),
    ],
  });
}
