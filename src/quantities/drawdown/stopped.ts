import { numberOf } from '../../algebra/evaluator.js';
import {
  apply,
  difference,
  ONE,
  power,
  product,
  quotient,
  replaceSymbol,
  ZERO,
  type Curve,
  type Expr,
} from '../../algebra/expr.js';
import { realFunction } from '../../algebra/real-function.js';
import { toExpr } from '../../algebra/scalar-expr.js';
import { Scalar } from '../../algebra/scalar.js';
import { equation } from '../../algebra/statement.js';
import { figure, invalid, unsupported } from '../../errors.js';
import { step, type Answer, type Context } from '../../inversion/answer.js';
import { numericCurve, ROUGH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { NO_JUMPS } from '../../models/jumps.js';
import { Process } from '../../models/process.js';
import { breaksOf } from '../../models/typed-shape.js';
import { Ball } from '../../numeric/ball.js';
import { complexPower, expMinusOne, logOfOnePlus } from '../../numeric/elementary.js';
import { risingRoot } from '../../numeric/solve.js';
import { ladderSteps, modelSteps } from '../model-steps.js';
import { functionName, letter, nameOf, PHI, U, X, type Name } from '../notation.js';
import { penaltyFunction } from '../penalty-function.js';
import { Penalty } from '../penalty.js';
import { requireOneSided } from '../quantity.js';
import { NO_PROFIT } from '../ruin.js';
import { scaleEquation } from '../scale.js';
import { ClimbIntegral } from './climb-integral.js';
import { asFunction, scalesOf } from './scales.js';
import { stopRateOf } from './stop-rate.js';
import { MAXIMUM, placesBeyond, Stop, type Climb } from './stop.js';

/** What is paid at a stop. Without `creep`, creeping pays the penalty at zero, which may depend on the maximum. */
export interface StopPayment {
  readonly discount: Scalar;
  readonly excursionDiscount: Scalar;
  readonly penalty: Penalty;
  readonly creep?: Scalar;
  readonly floor?: Expr;
}

/** 1 − (1 − p)^q, which keeps the digits of a small p. */
const powerOfSurvival: Curve = {
  exact: true,
  written: ([p, q]) => difference(ONE, power(difference(ONE, p), q)),
  value({ arithmetic }, [p, q]) {
    const survival = arithmetic.one.sub(p);
    return p.logSize() > -1
      ? arithmetic.one.sub(complexPower(arithmetic, survival, q)).real()
      : expMinusOne(arithmetic, logOfOnePlus(arithmetic, p.neg()).mul(q)).neg();
  },
};

const [W, slopeOfW, slopeOfPhi] = [
  functionName('W', 'W'),
  functionName("W'", "W'"),
  functionName("phi_0'", "\\phi_0'"),
];
const AT_RUIN = nameOf('phi_0', '\\phi', '_0');

/** The floor as a function of the maximum, checked along the climb. */
export function floorOf(formula: Expr | undefined, { start, room, held }: Climb): (s: number) => number {
  if (!formula) return () => 0;
  const at = realFunction(formula, MAXIMUM);
  const floor = (s: number): number => at(held(s));
  const bad = [start, ...placesBeyond(start)].find(
    (s, k) => k % 4 === 0 && !(floor(s) >= 0 && (floor(s) < room(s) || floor(s) === 0)),
  );
  if (bad !== undefined)
    throw invalid(
      `it must be at least 0, and keep the level below the maximum, but is ${figure(floor(bad))} at the maximum ${Number(held(bad).toPrecision(6))}`,
      'floor',
    );
  return floor;
}

export const stopTolerance = ({ jumps }: Process, { options }: Context): number =>
  options.tolerance ?? (jumps.components().some(({ rough }) => rough) ? ROUGH_TOLERANCE : SMOOTH_TOLERANCE);

/** Theorem 3.1 of Wang, Chen and Li: the integral over the last maximum. */
function byIntegral(
  process: Process,
  stop: Stop,
  payment: StopPayment,
  context: Context,
): Omit<Answer, 'label' | 'variables'> {
  const { discount, excursionDiscount, penalty, creep, floor } = payment;
  const climbing = scalesOf(process, discount, context);
  const falling = excursionDiscount.equals(discount) ? climbing : scalesOf(process, excursionDiscount, context);
  const [hazard, rate] = [
    lazy(() => asFunction(climbing.hazard(X))),
    lazy(() => stopRateOf(falling, penalty, creep, floor !== undefined)),
  ];
  if (falling.ladder.numeric && climbing.ladder.numeric && penalty.numeric && creep?.numeric !== false) rate();
  const inMaximum = lazy(() =>
    [penalty.at({ maximum: X }) ?? ZERO, replaceSymbol(floor ?? ZERO, 'maximum', X)].flatMap(breaksOf),
  );
  let shared: { integral: ClimbIntegral; start: number } | undefined;
  const at = (u: number): Ball => {
    const climb = stop.from(u);
    const floorAt = floorOf(floor, climb);
    if (climb.room(climb.start) === 0 && asFunction(apply(climbing.W, X))(0).isZero()) {
      return Ball.rounded(
        creep && !process.diffusion.isZero() ? numberOf(creep) : penalty.real()(0, 0, 0, climb.held(climb.start)),
      );
    }
    const rates = {
      hazard: (s: number) => hazard()(climb.room(s) - floorAt(s)),
      stop: (s: number) => rate()(climb.room(s), floorAt(s), climb.held(s)),
    };
    const where = (f: (s: number) => number, values: readonly number[]): number[] =>
      values
        .flatMap((value) =>
          f(climb.start) < value ? (risingRoot((d) => f(climb.start + d) - value, value) ?? []) : [],
        )
        .map((d) => climb.start + d);
    const make = (): ClimbIntegral => {
      const atoms = process.jumps
        .components()
        .flatMap((component) => (component.atoms && component.atoms.at.length <= 20 ? [...component.atoms.at] : []));
      return new ClimbIntegral(climb, rates, climbing.size, stopTolerance(process, context), [
        ...climb.breaks,
        ...where(climb.held, inMaximum()),
        ...where(climb.room, atoms),
      ]);
    };
    if (!stop.sharesClimb || !shared || climb.start < shared.start) shared = { integral: make(), start: climb.start };
    return shared.integral.total(climb.start);
  };
  const shown = (): Expr[] => [
    equation(
      PHI.of(U),
      letter(
        "integral(exp(-integral(W'(b)/W(b), u..s)) * (J(s) + K(s)), s = u..Inf)",
        "\\int_u^\\infty \\exp\\left(-\\int_u^s \\frac{W'(b(w))}{W(b(w))} \\, dw\\right) \\bigl(J(s) + K(s)\\bigr) \\, ds",
      ),
    ),
    scaleEquation(discount),
    process.exponentEquation(),
  ];
  const meaning = [
    'The stop comes while the maximum stands at some ',
    letter('s'),
    '. There the surplus may fall by ',
    letter('b(s)'),
    ', and ',
    letter('J(s) + K(s)'),
    ' is the rate of the falls that end in the stop, by a claim or by creeping, weighted by their penalty.',
  ];
  return {
    formula: apply(
      numericCurve(() => stopTolerance(process, context), at),
      U,
    ),
    shown,
    steps: () => [
      ...ladderSteps(climbing.ladder),
      step(meaning, ...shown().slice(0, 2)),
      step('The integral is found by quadrature, and its error includes the part that is cut off.'),
    ],
  };
}

/** φ₀(u) − φ₀'(b) W(u)/W'(b), where φ₀ is the function without the barrier. A fixed depth is a barrier at which one starts. */
function underBarrier(
  process: Process,
  stop: Stop,
  level: Scalar,
  { discount, penalty, creep }: StopPayment,
  context: Context,
): Omit<Answer, 'label' | 'variables'> {
  const scales = scalesOf(process, discount, context);
  const { derived, slope } = scales.penalty({
    penalty,
    creep: process.diffusion.isZero() ? Scalar.zero : (creep ?? penalty.atZero()),
  });
  const b = toExpr(level);
  const from = (u: Expr): Expr =>
    difference(apply(derived.curve, u), product(quotient(slope(b), apply(scales.slope, b)), apply(scales.W, u)));
  const start = stop.fixedDepth ? b : U;
  const identity = equation(
    PHI.of(U),
    difference(AT_RUIN.of(start), quotient(product(slopeOfPhi(b), W(start)), slopeOfW(b))),
  );
  return {
    formula: from(start),
    outside: stop.fixedDepth ? [] : [{ side: '>', limit: b, value: from(b) }],
    shown: () => [identity, ...(derived.shown?.() ?? []), scaleEquation(discount)],
    steps: () => [
      ...derived.steps(),
      step(
        [
          'With ',
          AT_RUIN.of(U),
          ' for this function at plain ruin, the dividends-penalty identity gives the one that is sought.',
        ],
        identity,
        scaleEquation(discount),
      ),
    ],
  };
}

/** The expected discounted penalty at a drawdown, under tax or under a barrier: by a short form where there is one. */
export function stoppedPenalty(
  process: Process,
  stop: Stop,
  payment: StopPayment,
  context: Context,
  name: Name,
  below: Expr | string,
): Answer {
  const { discount, excursionDiscount, penalty, creep, floor } = payment;
  if (penalty.uses('minimum'))
    throw unsupported(
      'it cannot depend on the minimum together with the maximum, a drawdown, tax or a barrier',
      'penalty',
    );
  const frame = { label: name.of(U), variables: ['u'] };
  requireOneSided(process, 'a result about the maximum, a drawdown, tax or a barrier');
  const plain = !floor && !penalty.uses('maximum') && discount.equals(excursionDiscount);
  const counts =
    plain &&
    discount.isZero() &&
    penalty.constant?.equals(Scalar.one) &&
    (process.diffusion.isZero() || !creep || creep.equals(Scalar.one));
  const [growth, depth] = [stop.growth(U), stop.field === 'barrier' ? stop.linear?.[1] : stop.fixedDepth];
  let answer: Omit<Answer, 'label' | 'variables'>;
  const falls = process.jumps !== NO_JUMPS || !process.diffusion.isZero();
  if (counts && falls && (depth ?? (growth && process.outlook(context.conditions) <= 0))) {
    const reason = depth
      ? 'The surplus never gets further than a fixed depth above the stop, so the stop is certain.'
      : NO_PROFIT;
    context.conditions.note(reason);
    answer = { formula: ONE, steps: () => [...modelSteps(process), step(reason)] };
  } else if (counts && growth) {
    const derived = penaltyFunction(process, { discount, penalty, creep: Scalar.one }, context, AT_RUIN);
    const exponent = toExpr(Scalar.one.div(growth.slope));
    const identity = equation(frame.label, difference(ONE, power(difference(ONE, AT_RUIN.of(growth.room)), exponent)));
    answer = {
      formula: apply(powerOfSurvival, apply(derived.curve, growth.room), exponent),
      shown: () => [identity, ...(derived.shown?.() ?? [])],
      steps: () => [
        ...derived.steps(),
        step(
          [
            'With ',
            AT_RUIN.of(U),
            ' for the probability of plain ruin, the chance of never being stopped is a power of that of survival.',
          ],
          identity,
        ),
      ],
    };
  } else
    answer =
      plain && depth
        ? underBarrier(process, stop, depth, payment, context)
        : byIntegral(process, stop, payment, context);
  return { ...frame, ...answer, outside: [...stop.outside(below), ...(answer.outside ?? [])] };
}
