// The Gerber–Shiu function with penalties after ruin, and the routes to it.
import { apply, ONE, product, sum } from '../../algebra/expr/expr.js';
import { bound } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import type { Context } from '../../inversion/context.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { type Process, requireSeparateParts, requireSpectrallyNegative } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { byFirstRoute, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import { answerFrom, byTransform, gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import { type Payment, Penalty } from '../penalty/penalty.js';
import { functionName, PHI, SOURCES, U } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { byClosedSum } from './closed-sum.js';
import { byRecursion } from './recursion.js';

interface Question {
  readonly ladder: LadderExponent;
  readonly after: Penalty;
  readonly context: Context;
}

/** To the penalty on the deficit that is worth as much as `after` on all later records (Ben Salah, Theorem 4.1). */
const RECORD_ROUTES: readonly Route<Question, Payment & { error?: () => number }>[] = [
  {
    name: 'closed sum',
    applies: ({ after }) => after.expr !== undefined,
    solve: ({ ladder, after, context }) => byClosedSum(ladder, after, context),
  },
  { name: 'backward recursion', solve: ({ ladder, after, context }) => byRecursion(ladder, after, context) },
];

/** The penalties at ruin and after it. The later ones count as one more penalty on the deficit. */
export function withRecords(process: Process, payment: Payment, after: Penalty, context: Context): Answer {
  requireSpectrallyNegative(process, 'a penalty after ruin');
  const ladder = new LadderExponent(process, payment.discount, context);
  requireSeparateParts(process, 'a penalty after ruin');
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
