// The Gerber–Shiu function, and the routes to it.
import { Conditions } from '../../algebra/assumptions.js';
import { approxOf } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  type DerivedFunction,
  difference,
  exp,
  type Expr,
  named,
  negative,
  notation,
  ONE,
  power,
  product,
  quotient,
  S,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { shortest } from '../../algebra/expr/size.js';
import { timesRate } from '../../algebra/fractions/write-poles.js';
import { normalForm } from '../../algebra/normal/normal-form.js';
import { Samples } from '../../algebra/normal/samples.js';
import { INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { listed } from '../../algebra/print/statement.js';
import { step, type Step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt, unsupported } from '../../errors.js';
import { type Asymptote, asymptoteOf } from '../../inversion/asymptote.js';
import type { Context } from '../../inversion/context.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import type { ResidueRule } from '../../inversion/exact/rational-transform.js';
import { inverseOf, inversionSteps } from '../../inversion/inverse.js';
import { SampledTransform } from '../../inversion/sampled-transform.js';
import { Transform } from '../../inversion/transform.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { kappa, type Process } from '../../models/process.js';
import type { Approx } from '../../numeric/disc.js';
import { byFirstRoute, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import { penaltyLetters } from '../text/definitions.js';
import { type Derived, ladderSteps, modelSteps, rootSteps } from '../text/model-steps.js';
import { functionName, kappaSlope, letter, type Name, SOURCES, U } from '../text/notation.js';
import { tailShown } from '../wiener-hopf/dickson-hipp.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { lundbergEquation } from '../wiener-hopf/lundberg-equation.js';
import { namedOnSide } from '../wiener-hopf/one-side-roots.js';
import { RationalAscent } from '../wiener-hopf/rational-ascent.js';
import { rationalRoots } from '../wiener-hopf/rational-roots.js';
import { byCauchySystem } from './direct-approach.js';
import { deficitTail, forcingOf } from './forcing.js';
import { type Payment, type Penalty, PENALTY_VARIABLES } from './penalty.js';

const eta = functionName('eta', '\\eta');
export const etaHat = functionName('eta_hat', '\\hat{\\eta}');

/** The integral that defines η, for a transform that does not show it as tails. */
export function etaEquations({ rho, process, heights }: LadderExponent, penalty: Penalty, forcing: Transform): Expr[] {
  if (forcing.terms.every(({ term }) => term.shown)) return [];
  const { deficit: z, surplus: v, minimum: y } = penaltyLetters();
  const w = penalty.at(penaltyLetters()) ?? functionName('w', 'w')(z, v, y);
  const chi = integralOver(z, ZERO, INFINITY, product(w, tailShown([], sum(v, z))));
  if (!process.gains)
    return [equation(eta(y), integralOver(v, y, INFINITY, product(exp(timesRate(rho.neg(), difference(v, y))), chi)))];
  const tails = heights.map(({ weight, rates }) => product(toExpr(weight), tailShown(rates, sum(y, z))));
  return [equation(eta(y), integralOver(z, ZERO, INFINITY, product(w, sum(...tails))))];
}

/** φ̂(s) = Û(s) (D w₀ + η̂(s)), by Theorem 4.1 of Biffis and Morales. For a constant penalty that is (1 − L(0)/L(s))/s. */
export function byTransform(ladder: LadderExponent, payment: Payment, context: Context, name: Name): Derived {
  const { process } = ladder;
  const { penalty, creep } = payment;
  const forcing = forcingOf(ladder, penalty, creep, context);
  const transform = forcing.over(ladder);
  const paid = !process.creeps || penalty.constant?.equals(creep) ? penalty.constant : undefined;
  const killed = (s: Expr, slope?: Expr): Expr =>
    ladder.rho.isZero() && !process.gains
      ? quotient(ladder.killingShown, slope ?? kappa(s))
      : product(ladder.killingShown, quotient(ladder.reciprocal(s, slope), s));
  const rule: ResidueRule = (C, pole) => {
    const residue = paid
      ? negative(product(toExpr(paid), killed(pole, kappaSlope(pole))))
      : product(forcing.written(pole, etaHat(pole)), ladder.reciprocal(pole, kappaSlope(pole)));
    return [
      [equation(C, residue)],
      ...etaEquations(ladder, penalty, forcing).map((line) => [line]),
      [process.exponentEquation()],
    ];
  };
  // A surplus of infinite variation falls below zero at once, by as little as it can.
  const initial = (): Approx => {
    const { slope, level } = ladder.sampled().growth();
    return slope === 0 && !level.known ? approxOf(penalty.atZero()) : new SampledTransform(transform).initial();
  };
  const curve = inverseOf(transform, context, paid?.isZero() || ladder.killing.isZero() ? undefined : rule, initial);
  const computed = (): Expr => transform.written(S, etaHat(S));
  const forConstant = (): Expr | undefined => paid && product(toExpr(paid), difference(power(S, -1), killed(S)));
  const atZero = (): Expr | undefined => {
    const { level } = ladder;
    if (!level) return process.creeps ? toExpr(creep) : undefined;
    const share = ladder.killing.div(level);
    if (paid) return product(toExpr(paid), shortest(difference(ONE, toExpr(share)), toExpr(Scalar.one.sub(share))));
    const { deficit: z, surplus: v } = penaltyLetters();
    const w = penalty.at({ deficit: z, surplus: v });
    const inner = (density: Expr): Expr => integralOver(z, ZERO, INFINITY, product(w ?? ZERO, density));
    const whole = penalty.uses('surplus')
      ? integralOver(v, ZERO, INFINITY, product(exp(timesRate(ladder.rho.neg(), v)), inner(tailShown([], sum(v, z)))))
      : inner(ladder.heightsShown(z));
    return w && quotient(whole, toExpr(level));
  };
  const source = process.gains ? `By (6.6) and (9.14) of ${SOURCES.direct}` : `By Theorem 4.1 of ${SOURCES.minimum}`;
  return {
    curve,
    atZero,
    shown: () => [
      equation(name.hat, forConstant() ?? computed()),
      ...etaEquations(ladder, penalty, forcing),
      process.exponentEquation(),
    ],
    steps: (...reasons) => [
      ...ladderSteps(ladder),
      ...reasons,
      step(
        `${source}, the Laplace transform of the function is`,
        equation(name.hat, paid ? equation(computed(), forConstant() ?? ZERO) : computed()),
        ...etaEquations(ladder, penalty, forcing),
      ),
      ...inversionSteps(curve, name.hat),
    ],
  };
}

interface Question {
  readonly process: Process;
  readonly payment: Payment;
  readonly context: Context;
  readonly name: Name;
  /** The ladder exponent, if the caller has it already. */
  readonly ladder?: LadderExponent;
}

export const isOnDeficit = (penalty: Penalty): boolean => !penalty.uses(...PENALTY_VARIABLES.slice(1));

const throughLadder = ({ process, payment, context, name, ladder }: Question): Derived =>
  byTransform(ladder ?? new LadderExponent(process, payment.discount, context), payment, context, name);

function directly({ process, payment: { discount, penalty, creep }, context, ladder }: Question): Derived {
  if (context.options.method === 'numeric')
    context.conditions.note('This model has no numeric route, so its closed form is used.');
  const roots =
    ladder?.exactRoots ??
    (process.isRational
      ? rationalRoots(process, discount, context.conditions)
      : { right: [], left: namedOnSide(process, discount, 'left', context.conditions, false) });
  const { curve, steps } = byCauchySystem(process, roots, penalty, creep, context);
  return {
    curve,
    steps: (...reasons) => [...modelSteps(process), ...rootSteps(process, discount, roots), ...reasons, ...steps()],
  };
}

function byAscent({ process, payment: { discount, penalty, creep }, context, name }: Question): Derived {
  if (!allSymbolFree(process, discount, penalty))
    throw unsupported('with these waits or gains, claims that are not rational need values for all symbols');
  const ladder = new RationalAscent(process, discount, context);
  const eta = ladder.spread((rates) => deficitTail(process, penalty, rates, context));
  const transform = Transform.sum(
    Transform.constant(process.creepWeight.mul(creep)),
    Transform.of({ symbolFree: true, pair: () => eta }),
  ).over(ladder);
  const curve = inverseOf(transform, context);
  const shown = (): Expr[] => [
    equation(name.hat, transform.written(S, etaHat(S))),
    lundbergEquation(process, discount),
  ];
  const sentence = [
    'With its poles and its roots on the right, ',
    ...listed(ladder.roots.map(toExpr), 6),
    ", divided out, Lundberg's equation leaves the ladder exponent ",
    letter('L'),
    '. The penalty, taken over the heights from which the surplus falls to a new low, gives ',
    letter('eta', '\\eta'),
    ' (Wiener and Hopf).',
  ];
  return {
    curve,
    shown,
    steps: (...reasons) => [
      ...modelSteps(process),
      ...reasons,
      step(sentence, ...shown()),
      ...inversionSteps(curve, name.hat),
    ],
  };
}

const GERBER_SHIU_ROUTES: readonly Route<Question, Derived>[] = [
  {
    name: 'transform, for claims that are not rational',
    applies: ({ process }) => !process.isRational && (process.spectrallyNegative || process.hasLadderExponent),
    solve: throughLadder,
  },
  {
    name: 'transform, for rational waits or gains',
    applies: ({ process }) => !process.hasRationalClaims,
    solve: byAscent,
  },
  {
    name: 'transform, when numbers are asked for',
    applies: ({ process, payment, context: { options } }) =>
      process.hasLadderExponent &&
      (options.method === 'numeric' || (!payment.penalty.expr && options.method !== 'exact')),
    solve: throughLadder,
  },
  {
    name: 'transform, for a penalty beyond the deficit',
    applies: ({ payment }) => !isOnDeficit(payment.penalty),
    solve: throughLadder,
  },
  {
    name: 'transform, for an exponential polynomial',
    applies: ({ process, payment }) =>
      process.spectrallyNegative && process.canRise && payment.penalty.monomials() !== undefined,
    solve: throughLadder,
  },
  { name: 'Cauchy system', solve: directly },
];

export function checkPenalty(process: Process, penalty: Penalty): void {
  if (penalty.uses('maximum')) throw unsupported('here it cannot depend on the maximum', penalty.field);
  if (!process.spectrallyNegative && !isOnDeficit(penalty))
    throw unsupported(
      `with ${process.isRenewal ? 'waits' : 'gains'}, it may depend on the deficit alone`,
      penalty.field,
    );
}

/** The expected discounted penalty at ruin, as a function of the initial surplus. */
export function gerberShiuFunction(
  process: Process,
  payment: Payment,
  context: Context,
  name: Name,
  ladder?: LadderExponent,
): Derived {
  const { penalty } = payment;
  checkPenalty(process, penalty);
  return byFirstRoute(GERBER_SHIU_ROUTES, { process, payment, context, name, ladder });
}

export const decayOf = ({ C, R }: Asymptote): Expr => product(named(C), exp(negative(product(named(R), U))));

/** The closing step of a derivation, where the function has an asymptote. */
function asymptoteSteps({ curve }: Derived<DerivedFunction>, name: Name): Step[] {
  if (!(curve instanceof ClosedForm)) return [];
  const conditions = new Conditions();
  const asymptote = attempt(() => asymptoteOf(curve, conditions), 'unsupported');
  if (!asymptote || conditions.assumptions.length > 0) return [];
  const [first] = curve.writtenForm().poles;
  if (curve.writtenForm().poles.length === 1) return [];
  const term = normalForm(product(first.coefficients[0], exp(timesRate(first.at, U))), {
    variables: ['u'],
    samples: new Samples(),
  });
  return [
    step(
      'For a large surplus, the term of the rightmost pole dominates.',
      notation('#1 ~ #2', '#1 \\sim #2', name.of(U), term),
    ),
  ];
}

/** The answer that is just this function of the initial surplus. */
export const answerFrom = (derived: Derived<DerivedFunction>, name: Name): Answer => ({
  label: name.of(U),
  variables: ['u'],
  formula: apply(derived.curve, U),
  shown: derived.shown,
  atZero: derived.atZero,
  steps: derived.steps,
  afterwards: () => asymptoteSteps(derived, name),
});
