// The expected penalty at a drawdown, and the routes to it.
import { Conditions, holds } from '../../algebra/assumptions.js';
import { type EvaluableFunction, hasClosedForm } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  call,
  difference,
  type Expr,
  isNumber,
  mentions,
  negative,
  ONE,
  power,
  product,
  quotient,
  replaceSymbol,
  substitute,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { bound } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inField } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { lazy } from '../../lazy.js';
import { type Process } from '../../models/process.js';
import { complexPower, expMinusOne, logOfOnePlus } from '../../numeric/functions/disc-functions.js';
import { byFirstRoute, type Route } from '../../routes.js';
import { wholeFormula, type Answer } from '../../solution/answer.js';
import { gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import { Penalty } from '../penalty/penalty.js';
import { branchAfter } from '../penalty/piecewise-penalty.js';
import { penaltyOverDeficit } from '../penalty/thresholds.js';
import { underBarrier } from '../rules/compose.js';
import { exponentPair } from '../rules/exponent-pair.js';
import { barrierOf, type Question } from '../rules/question.js';
import { formulas } from '../rules/written.js';
import { scaleEquation } from '../scale-function.js';
import { modelSteps, NO_PROFIT } from '../text/model-steps.js';
import { functionName, letter, type Name, PHI, PLAIN, slopeOfW, SOURCES, U, W } from '../text/notation.js';
import { excursionRatesOf, ratesAroundPeak } from './excursion-rates.js';
import { DrawdownLevel, type StopPayment } from './level.js';
import { against, inFalls } from './occupation.js';
import { byIntegral } from './over-maximum.js';
import { climbChance } from './upward-passage.js';

/** 1 − (1 − p)^q, which keeps the digits of a small p. */
export const powerOfSurvival: EvaluableFunction = {
  exact: true,
  written: ([p, q]) => negative(call('expm1', product(q, call('log1p', negative(p))))),
  value({ arithmetic }, [p, q]) {
    const survival = arithmetic.one.sub(p);
    return p.logSize() > -1
      ? arithmetic.one.sub(complexPower(arithmetic, survival, q)).real()
      : expMinusOne(arithmetic, logOfOnePlus(arithmetic, p.neg()).mul(q)).neg();
  },
};

interface Stopped {
  readonly process: Process;
  readonly stop: DrawdownLevel;
  readonly payment: StopPayment;
  readonly context: Context;
  readonly label: Expr;
}

type Body = Omit<Answer, 'label' | 'variables'>;

/** Whether the payment is one that plain ruin knows too. */
const isPlain = ({ floor, penalty, discount, excursionDiscount }: StopPayment): boolean =>
  !floor && !penalty.uses('maximum') && discount.equals(excursionDiscount);

/** Whether the result is just the probability of the stop. */
const isProbability = ({ process, payment }: Stopped): boolean =>
  isPlain(payment) &&
  payment.discount.isZero() &&
  payment.penalty.constant?.equals(Scalar.one) === true &&
  (!process.creeps || (payment.creep?.equals(Scalar.one) ?? true));

/** The most that the surplus can stand above the stop, if that is a constant. */
export const boundOf = (stop: DrawdownLevel): Scalar | undefined =>
  stop.field === 'barrier' ? stop.linear?.[1] : stop.fixedDepth;

function certain({ process, context }: Stopped, reason: string): Body {
  context.conditions.note(reason);
  return { formula: ONE, steps: () => [...modelSteps(process), step(reason)] };
}

function asPowerOfSurvival({
  process,
  stop,
  payment: { discount, penalty },
  context,
  label,
}: Stopped): Body | undefined {
  const line = stop.growth(U);
  if (!line) return undefined;
  const derived = gerberShiuFunction(process, { discount, penalty, creep: Scalar.one }, context, PLAIN);
  const exponent = toExpr(Scalar.one.div(line.slope));
  const identity = equation(label, difference(ONE, power(difference(ONE, PLAIN.of(line.depth)), exponent)));
  return {
    formula: apply(powerOfSurvival, apply(derived.curve, line.depth), exponent),
    shown: () => [identity, ...(derived.shown?.() ?? [])],
    steps: () => [
      ...derived.steps(step(['Let ', PLAIN.of(U), ' be the probability of plain ruin.'])),
      step(
        `The depth grows linearly, so by Lemma 3.1 of ${SOURCES.drawdown} the chance of never being stopped is a power of that of survival.`,
        identity,
      ),
    ],
  };
}

/** At a fixed depth all falls are alike: the function is the rate of those that end in the stop, over the rate at which the climb ends. */
function atOneDepth({ process, stop, payment, context, label }: Stopped): Body | undefined {
  const { discount, penalty, creep, floor } = payment;
  if (penalty.uses('maximum') || (floor && (!process.isRational || !penalty.expr || mentions(floor, 'maximum'))))
    return undefined;
  const { climbing, falling } = ratesAroundPeak(process, payment, context);
  const depth = stop.depthAt(U);
  const room = difference(depth, floor ?? ZERO);
  if (floor && !(holds(context.conditions, toScalar(floor), '>=') && holds(context.conditions, toScalar(room), '>')))
    return undefined;
  const isFree = !floor || isNumber(floor, 0);
  const chi =
    isFree || !penalty.expr
      ? undefined
      : inField('penalty', () => penaltyOverDeficit(falling.ladder, penalty.expr ?? ZERO, context));
  if (!isFree && !chi) return undefined;
  const rate = chi
    ? against(
        inFalls(falling, depth, floor),
        (v) =>
          substitute(
            chi,
            new Map([
              ['surplus', v],
              ['minimum', ZERO],
            ]),
          ),
        [],
        falling,
      )
    : falling.stopRate({ penalty, creep: process.creeps ? (creep ?? penalty.atZero()) : Scalar.zero })(depth);
  const identity = equation(label, product(letter('J'), quotient(W(room), slopeOfW(room))));
  const sentence = [
    `All falls from the maximum are alike. By Corollary 3.1 of ${SOURCES.drawdown}, with `,
    letter('J'),
    ' for the rate of those that end in the stop, weighted by their penalty and their discount,',
  ];
  return {
    formula: quotient(rate, climbing.hazard(room)),
    shown: () => [identity, scaleEquation(discount), process.exponentEquation()],
    steps: () => [...climbing.steps(), step(sentence, identity)],
  };
}

/** A penalty that changes at thresholds of the maximum: below each, the change counts unless the surplus gets there first. */
function betweenMaxima({ process, stop, payment, context, label }: Stopped): Body | undefined {
  const { discount, excursionDiscount, penalty, creep, floor } = payment;
  if (!penalty.expr || floor || !discount.equals(excursionDiscount) || stop.field === 'barrier' || !stop.linear)
    return undefined;
  const order = new Conditions();
  const branches: { branch: Expr; until?: Scalar }[] = [];
  for (let from: Scalar | undefined = Scalar.zero; from; from = branches[branches.length - 1].until) {
    const next = branchAfter(penalty.expr, from, 'maximum', order);
    if (!next || mentions(next.branch, 'maximum')) return undefined;
    branches.push(next);
  }
  context.conditions.include(order);
  const scales = excursionRatesOf(process, discount, context);
  const isRuin = stop.field === 'drawdown' && isNumber(stop.formula, 0);
  const worth = (w: Expr, paidOnCreeping?: Scalar): Expr => {
    const own = new Penalty(w);
    const plain = { discount, penalty: own, creep: process.creeps ? (paidOnCreeping ?? own.atZero()) : Scalar.zero };
    if (isRuin) return apply(scales.penalty(plain).derived.curve, U);
    return stoppedPenalty(process, stop, { ...plain, excursionDiscount }, context, PHI, ZERO).formula ?? ZERO;
  };
  const changes = branches.slice(0, -1).map(({ branch, until = Scalar.zero }, k) => {
    const [change, top] = [worth(difference(branch, branches[k + 1].branch), creep && Scalar.zero), toExpr(until)];
    return product(
      call('<', U, top),
      difference(change, product(climbChance(scales, stop, U, top), replaceSymbol(change, 'u', top))),
    );
  });
  const formula = sum(worth(branches[branches.length - 1].branch, creep), ...changes);
  if (!hasClosedForm(formula)) return undefined;
  const b = bound('m');
  const sentence = [
    'A penalty that is paid only while the maximum is below ',
    b,
    ' is worth as much as without that condition, less its worth on the paths that get there first. By the strong Markov property, that is',
  ];
  const identity = difference(
    PLAIN.of(U),
    product(isRuin ? quotient(W(U), W(b)) : functionName('q', 'q')(U, b), PLAIN.of(b)),
  );
  return { formula, shown: () => [label], steps: () => [...scales.steps(), step(sentence, identity)] };
}

const DRAWDOWN_ROUTES: readonly Route<Stopped, Body>[] = [
  {
    name: 'certain, at a bounded depth',
    applies: (question) => isProbability(question) && question.process.canFall && boundOf(question.stop) !== undefined,
    solve: (question) =>
      certain(question, 'The surplus never gets further than a fixed depth above the stop, so the stop is certain.'),
  },
  {
    name: 'certain, without profit',
    applies: (question) => {
      const { process, stop, context } = question;
      return (
        isProbability(question) &&
        process.canFall &&
        stop.growth(U) !== undefined &&
        process.driftSign(context.conditions) <= 0
      );
    },
    solve: (question) => certain(question, NO_PROFIT),
  },
  { name: 'power of survival', applies: isProbability, solve: asPowerOfSurvival },
  { name: 'falls of one depth', applies: ({ stop }) => stop.fixedDepth !== undefined, solve: atOneDepth },
  {
    name: 'thresholds on the maximum',
    applies: ({ process, payment, context }) =>
      payment.penalty.uses('maximum') && process.isRational && context.options.method !== 'numeric',
    solve: betweenMaxima,
  },
  {
    name: 'integral over the maximum',
    solve: ({ process, stop, payment, context }) => byIntegral(process, stop, payment, context),
  },
];

/** The expected discounted penalty at a drawdown, under tax or under a barrier: by a short form where there is one. */
function stoppedPenalty(
  process: Process,
  stop: DrawdownLevel,
  payment: StopPayment,
  context: Context,
  name: Name,
  below: Expr | string,
): Answer {
  const label = name.of(U);
  const answer = byFirstRoute(DRAWDOWN_ROUTES, { process, stop, payment, context, label });
  return { label, variables: ['u'], ...answer, outside: [...stop.outside(below), ...(answer.outside ?? [])] };
}

export function penaltyAtStop(question: Question, below: Expr | string): Answer {
  const {
    process,
    level = DrawdownLevel.ruin(),
    discount,
    excursionDiscount = discount,
    penalty,
    creep,
    hasCreep,
    floor,
  } = question;
  const payment = { discount, excursionDiscount, penalty, creep: hasCreep ? creep : undefined, floor };
  return stoppedPenalty(process, level, payment, question.context, question.name, below);
}

/** The discounted chance, from u, that the stop comes by creeping. */
export function creepingAtStop(
  process: Process,
  level: DrawdownLevel,
  discount: Scalar,
  excursionDiscount: Scalar,
  context: Context,
): Expr {
  const [paid, barrier] = [{ penalty: Penalty.zero, creep: Scalar.one }, barrierOf({ level })];
  if (!barrier || !discount.equals(excursionDiscount))
    return wholeFormula(stoppedPenalty(process, level, { ...paid, discount, excursionDiscount }, context, PHI, ONE));
  const [pair, b] = [exponentPair(process, discount, context), toExpr(barrier)];
  const { at } = underBarrier(pair, { W: pair.W, phi: lazy(() => pair.phi(paid)) }, barrier, formulas.zero);
  return call('if', call('>', U, b), at(b).expr, at(U).expr);
}
