// The Gerber–Shiu function with penalties after ruin, and the routes to it.
import { apply, difference, ONE, product, sum, symbol, ZERO } from '../../algebra/expr/expr.js';
import { simplified } from '../../algebra/normal/normal-form.js';
import { bound } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step, type Step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { type Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { byFirstRoute, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import { infinitePenalty } from '../divergence.js';
import { answerFrom, byTransform, gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import { type Payment, Penalty } from '../penalty/penalty.js';
import type { Question } from '../rules/question.js';
import { functionName, letter, PHI, SOURCES, U } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { byClosedSum } from './closed-sum.js';
import { stepSeries } from './ladder-heights.js';
import { byRecursion } from './recursion.js';

interface Records {
  readonly ladder: LadderExponent;
  readonly after: Penalty;
  readonly context: Context;
}

/** To the penalty on the deficit that is worth as much as `after` on all later records (Ben Salah, Theorem 4.1). */
const RECORD_ROUTES: readonly Route<Records, Payment & { error?: () => number }>[] = [
  {
    name: 'closed sum',
    applies: ({ after }) => after.expr !== undefined,
    solve: ({ ladder, after, context }) => byClosedSum(ladder, after, context),
  },
  { name: 'backward recursion', solve: ({ ladder, after, context }) => byRecursion(ladder, after, context) },
];

/** The penalties at ruin and after it. The later ones count as one more penalty on the deficit. */
export function withRecords(process: Process, payment: Payment, after: Penalty, context: Context): Answer {
  const ladder = new LadderExponent(process, payment.discount, context);
  const later = byFirstRoute(RECORD_ROUTES, { ladder, after, context });
  const worth = later.penalty.at({ deficit: bound('z') });
  const reason = step(
    [
      `By Theorem 4.1 of ${SOURCES.records}, the depths of the later records step on from the deficit `,
      bound('z'),
      ' independently, so their penalties are worth as much as one more penalty at ruin.',
    ],
    ...(worth ? [equation(functionName('w_after', 'w_{\\mathrm{after}}')(bound('z')), worth)] : []),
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
    gerberShiuFunction(process, payment, context, PHI),
    byTransform(ladder, later, context, PHI),
  ];
  const errorEstimate =
    later.error &&
    numericFunction(
      () => 0,
      () => Approx.of(1, 0, later.error?.()),
    );
  const formula = sum(
    apply(itself.curve, U),
    product(apply(afterwards.curve, U), errorEstimate ? apply(errorEstimate, U) : ONE),
  );
  return {
    label: PHI.of(U),
    variables: ['u'],
    formula,
    shown: afterwards.shown,
    steps: () => afterwards.steps(reason),
  };
}

/** Injections that are paid at ruin and at each later record are the deficit, and then their own value from a fresh record. */
export function injectionsAtRecords({ process, discount, name, context }: Question): Answer {
  const ladder = new LadderExponent(process, discount, context);
  if (!ladder.isFinite([Scalar.zero, Scalar.zero, ladder.rho], context.conditions)) throw infinitePenalty('claims');
  const series = stepSeries(ladder, Scalar.zero, 2);
  const later = ladder.number('K', (domain) => {
    const [mass, moment] = series(domain);
    return moment.div(domain.one.sub(mass));
  });
  const penalty = new Penalty(sum(symbol('deficit'), toExpr(later)));
  const derived = byTransform(ladder, { discount, penalty, creep: later }, context, name);
  const reason = (): Step =>
    step(
      `As in Theorem 5.1 of ${SOURCES.records}, they are a penalty at ruin: the deficit, and the worth of all later injections from zero, which is`,
      equation(name.of(letter('0+', '0+')), simplified(toExpr(later))),
    );
  return {
    ...answerFrom(derived, name),
    outside: [{ side: '<', limit: ZERO, value: difference(toExpr(later), U) }],
    steps: () => derived.steps(reason()),
  };
}
