// Moments of the time of ruin: E[τ^k w e^{−δτ}] = (−∂/∂δ)^k φ, and the routes to them.
import { numberOf, signOf } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  argumentsOf,
  call,
  difference,
  exp,
  type Expr,
  isCall,
  mentions,
  negative,
  notation,
  number,
  ONE,
  power,
  product,
  quotient,
  sum,
  symbol,
  ZERO,
} from '../../algebra/expr/expr.js';
import { jetsOver } from '../../algebra/fractions/jet.js';
import type { Factored } from '../../algebra/fractions/partial-fractions.js';
import { marginOf } from '../../algebra/normal/regions.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { type Domain, Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { asLinear, dependsOn } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { beyondLimit, invalid, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { awaitingValues, slopeByDifferences } from '../../inversion/differentiate.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import { type Inverse, inverseOf, inversionSteps } from '../../inversion/inverse.js';
import { convolved, tailTransform, transformOf } from '../../inversion/operations.js';
import { cached } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { type Element, factorial, integerPower } from '../../numeric/field.js';
import { CANCELLATION } from '../../numeric/precision.js';
import { byFirstRoute, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import { requireFinitePenalty, tailsOf } from '../divergence.js';
import { DrawdownLevel } from '../drawdown/level.js';
import { boundOf } from '../drawdown/penalty-at-drawdown.js';
import { cauchyCoefficients } from '../penalty/direct-approach.js';
import { gerberShiuFunction, isOnDeficit } from '../penalty/gerber-shiu-function.js';
import { type Payment, Penalty, PENALTY_VARIABLES } from '../penalty/penalty.js';
import { scaleOf } from '../scale-function.js';
import { ladderSteps, modelSteps, rootSteps } from '../text/model-steps.js';
import { letter, nameOf, PHI, SOURCES, U } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { equationsOf } from '../wiener-hopf/lundberg-equation.js';
import { rationalRoots } from '../wiener-hopf/rational-roots.js';

const MOST_ORDER = 8;

/** One term of a penalty: time^order × e^{−rate × time} × 1{time ≤ until} × rest. */
export interface TimeTerm {
  readonly order: number;
  readonly rate: Scalar;
  readonly until?: Scalar;
  readonly rest: Expr;
}

/** The penalty as a sum of such terms. */
export function timeTerms(penalty: Expr): TimeTerm[] {
  const refusal = (): Error =>
    unsupported(
      'the time may stand in it as whole powers, as exp(-a * time) and in comparisons such as time <= 5',
      'penalty',
    );
  const times = (a: TimeTerm, b: TimeTerm): TimeTerm => ({
    order: a.order + b.order,
    rate: a.rate.add(b.rate),
    until: a.until && b.until ? toScalar(call('min', toExpr(a.until), toExpr(b.until))) : (a.until ?? b.until),
    rest: product(a.rest, b.rest),
  });
  const plain = (rest: Expr): TimeTerm => ({ order: 0, rate: Scalar.zero, rest });
  const collect = (terms: TimeTerm[]): TimeTerm[] => {
    if (terms.some(({ order }) => order > MOST_ORDER))
      throw beyondLimit(`the limit of a power of the time is ${MOST_ORDER}`, 'penalty');
    const groups = new Map<string, TimeTerm[]>();
    for (const term of terms) cached(groups, `${term.order} ${term.rate.key} ${term.until?.key}`, () => []).push(term);
    return [...groups.values()].map((group) => ({ ...group[0], rest: sum(...group.map(({ rest }) => rest)) }));
  };
  const multiplied = (parts: TimeTerm[][]): TimeTerm[] =>
    parts.reduce((all, next) => collect(all.flatMap((a) => next.map((b) => times(a, b)))));
  const visit = (expr: Expr): TimeTerm[] => {
    if (!mentions(expr, 'time')) return [plain(expr)];
    const [a, b] = argumentsOf(expr);
    if (expr.kind === 'symbol') return [{ ...plain(ONE), order: 1 }];
    if (expr.kind === 'sum') return collect(expr.args.flatMap(visit));
    if (expr.kind === 'product') return multiplied(expr.args.map(visit));
    const count = expr.kind === 'power' && b.kind === 'number' && b.value.d === 1n ? Number(b.value.n) : 0;
    if (count > 0) return multiplied(new Array<TimeTerm[]>(Math.min(count, MOST_ORDER + 1)).fill(visit(a)));
    const isTest = ['<', '<=', '>', '>='].some((name) => expr.kind === 'call' && expr.name === name);
    const inner = isTest
      ? marginOf(expr).margin
      : isCall(expr, 'exp')
        ? toScalar(a)
        : expr.kind === 'power' && !mentions(a, 'time')
          ? toScalar(product(call('log', a), b))
          : undefined;
    const line = inner && asLinear(inner, ['time']);
    if (
      !line ||
      dependsOn(line.slopes[0], ...PENALTY_VARIABLES) ||
      (isTest && dependsOn(line.offset, ...PENALTY_VARIABLES))
    )
      throw refusal();
    if (!isTest) return [{ ...plain(exp(toExpr(line.offset))), rate: line.slopes[0].neg() }];
    const until = line.offset.div(line.slopes[0]).neg();
    if (signOf(until) !== 1) throw refusal();
    return signOf(line.slopes[0]) === -1 ? [{ ...plain(ONE), until }] : [plain(ONE), { ...plain(number(-1)), until }];
  };
  return visit(penalty);
}

interface Question {
  readonly process: Process;
  readonly payment: Payment;
  readonly order: number;
  /** Absent for plain ruin. */
  readonly level?: DrawdownLevel;
  /** Whether it has a floor, a second discount, or later records. */
  readonly isIntricate: boolean;
  /** The function of order 0 at another discount. */
  readonly atDiscount: (discount: Scalar) => Expr;
  readonly context: Context;
}

type Body = Pick<Answer, 'formula' | 'outside' | 'steps'>;

/** Without a discount, a net profit takes one more moment of the claims for each power of the time. */
export function requireFiniteMoment(
  process: Process,
  { discount, penalty }: Payment,
  order: number,
  { conditions }: Context,
): void {
  if (!discount.isZero()) return;
  const sign = process.driftSign(conditions);
  if (sign === 0)
    throw invalid('its expectation is infinite: without a drift, the time of ruin has no mean', 'penalty');
  if (sign < 0 || process.isRational || !allSymbolFree(process, penalty)) return;
  const weighted = new Penalty(product(penalty.expr ?? ONE, power(sum(ONE, symbol('surplus')), order)));
  requireFinitePenalty(weighted, tailsOf(process.jumps), 0, process.claimSize);
}

export const inDiscount = (order: number): Expr =>
  notation(
    `(-d/d delta)^${order} phi_0(u)`,
    `\\left(-\\frac{\\partial}{\\partial \\delta}\\right)^{${order}} \\phi_0(u)`,
  );

const derivativeStep = (order: number, how: string): Step =>
  step(
    [
      'Let ',
      letter('phi_0', '\\phi_0'),
      ' be the function without the power of the time, at the discount ',
      letter('delta', '\\delta'),
      `. Each power is a derivative in the discount. ${how}`,
    ],
    equation(PHI.of(U), inDiscount(order)),
  );

const PLAIN = nameOf('phi_0', '\\phi', '_0');

/** The k-th moment is the resolvent of k times the one before: its transform is k (T_ρ m)^(s)/L(s). */
function byResolvent({ process, payment, order, context }: Question): Body {
  const ladder = new LadderExponent(process, payment.discount, context);
  const derived = gerberShiuFunction(process, payment, context, PLAIN, ladder);
  let transform = transformOf(derived.curve);
  for (let k = 1; k <= order; k++)
    transform = convolved(tailTransform(transform, ladder.rho).scale(Scalar.fromNumber(k)), [], ladder);
  const curve = inverseOf(transform, context, undefined, process.fallsAtOnce ? () => Approx.zero : undefined);
  const how =
    'On the transform, it applies the operator of Dickson and Hipp at the root on the right, and divides by the ladder exponent once more (Lin and Willmot, The moments of the time of ruin, the surplus before ruin, and the deficit at ruin).';
  return {
    formula: apply(curve, U),
    steps: () => [...derived.steps(), derivativeStep(order, how), ...inversionSteps(curve, PHI.hat)],
  };
}

/** In the solution of the Cauchy system only the roots depend on the discount. Newton's method gives them as power series in it. */
function byMovingRoots({ process, payment, order, context }: Question): Body | undefined {
  const { discount } = payment;
  const roots = rationalRoots(process, discount, context.conditions);
  if (roots.left.some(({ power: count }) => count > 1)) return undefined;
  const coefficientsFor = cauchyCoefficients(process, payment, context.conditions);
  const build = <T extends Element<T>>(domain: Domain<T>): Factored<T> => {
    const jets = jetsOver(domain, order);
    const equation = equationsOf(process, jets)(jets.of(discount).sub(jets.epsilon));
    const moving = roots.left.map(({ at }) => {
      let root = jets.of(at);
      for (let k = 0; k < order; k++) root = root.sub(equation(root).value.change.div(equation(root).slope));
      return root;
    });
    const poles = coefficientsFor(jets, moving).map((C, k) => ({
      at: roots.left[k].at,
      coefficients: Array.from({ length: order + 1 }, (_, j) =>
        C.mul(integerPower(jets, moving[k].change, j)).coefficients[order].mul(factorial(domain, order)),
      ),
    }));
    return { factors: [], polynomial: [], poles };
  };
  const curve = new ClosedForm(build, allSymbolFree(process, discount, payment.penalty, payment.creep));
  const how =
    "Its coefficients solve the Cauchy system, in which only the roots of Lundberg's equation move with the discount.";
  return {
    formula: apply(curve, U),
    steps: () => [...modelSteps(process), ...rootSteps(process, discount, roots), derivativeStep(order, how)],
  };
}

/**
 * The dividends-penalty identity φ − φ'(b) W/W'(b), as a power series in the discount. Any solution of the equation of φ serves
 * in it, so its coefficients may be the convolutions (−W)^{∗j} ∗ φ, which are finite for every tail.
 */
function underBarrier({ process, payment, order, level, context }: Question): Body | undefined {
  const top = level && boundOf(level);
  if (!top) return undefined;
  const ladder = new LadderExponent(process, payment.discount, context);
  const derived = gerberShiuFunction(process, payment, context, PLAIN, ladder);
  const seriesOf = (first: Inverse): Inverse[] => {
    const series = [first];
    for (let transform = transformOf(first); series.length <= order; series.push(inverseOf(transform, context)))
      transform = convolved(transform, [{ at: ladder.rho, power: -1 }], ladder).scale(Scalar.one.neg());
    return series;
  };
  const [phi, scale] = [derived.curve, scaleOf(ladder, 'W', context).curve].map(seriesOf);
  const b = toExpr(top);
  const [above, below] = [phi, scale].map((series) => series.map((curve) => apply(curve.derivative(), b)));
  const shares: Expr[] = [];
  for (const slope of above)
    shares.push(
      quotient(difference(slope, sum(...shares.map((share, j) => product(share, below[shares.length - j])))), below[0]),
    );
  // A convolution vanishes at 0, where its inversion has no limit to find.
  const at = (curve: Inverse, j: number, u: Expr): Expr =>
    j > 0 && !curve.exact ? product(call('>', u, ZERO), apply(curve, u)) : apply(curve, u);
  const from = (u: Expr): Expr =>
    product(
      toExpr(factorial(scalars, order)),
      difference(
        at(phi[order], order, u),
        sum(...shares.map((share, j) => product(share, at(scale[order - j], order - j, u)))),
      ),
    );
  const how = `Under the barrier, that function is given by the dividends-penalty identity of ${SOURCES.identity}, and each derivative of W is a convolution with W.`;
  return {
    formula: from(level.fixedDepth ? b : U),
    outside: level.fixedDepth ? [] : [{ side: '>', limit: b, value: from(b) }],
    steps: () => [...ladderSteps(ladder), derivativeStep(order, how)],
  };
}

/**
 * `isSmooth` says whether the function has all derivatives at a discount of 0. `rate` is the size of the premium and `drift` the
 * mean gain per unit of time, which only set the first step.
 */
export function momentByDifferences(
  { process, payment: { discount }, order, atDiscount, context }: Omit<Question, 'isIntricate'>,
  isSmooth: () => boolean,
  gains: () => { rate: number; drift: number },
): { formula: Expr; step: Step } {
  const how = derivativeStep(order, 'It is taken by extrapolated differences.');
  if (!allSymbolFree(process, discount)) return { formula: awaitingValues(U), step: how };
  if (order > 2 || (discount.isZero() && !isSmooth()))
    throw unsupported(
      'here the time may stand in it to the second power at most, and for a heavy tail, a curved level or no drift only with a discount',
      'penalty',
    );
  // The nearest singularity in the discount lies at about −drift²/(2 × variance).
  const unit = (): number =>
    gains().drift ** 2 / (Math.abs(gains().rate) + process.claimRate * process.length) / process.length / 8 ||
    CANCELLATION;
  const moment = (k: number, at: Scalar): Expr =>
    k === 0
      ? atDiscount(at)
      : negative(slopeByDifferences((nearby) => moment(k - 1, nearby), at, ['u'], context, unit));
  return { formula: moment(order, discount), step: how };
}

function byDifferences(question: Question): Body {
  const { process, payment, level, atDiscount } = question;
  atDiscount(payment.discount);
  const { formula, step: how } = momentByDifferences(
    question,
    () => process.drift !== undefined && (!level || !!level.linear) && !process.hasHeavyTail,
    () => ({ rate: numberOf(process.premium), drift: numberOf(process.drift ?? Scalar.one) }),
  );
  return { formula, steps: () => [...modelSteps(process), how] };
}

const isPlain = ({ isIntricate, payment }: Question): boolean => !isIntricate && !payment.penalty.uses('maximum');
const hasResolvent = (question: Question): boolean =>
  isPlain(question) && question.process.spectrallyNegative && question.process.canRise;

const MOMENT_ROUTES: readonly Route<Question, Body>[] = [
  { name: 'resolvent', applies: (question) => hasResolvent(question) && !question.level, solve: byResolvent },
  { name: 'dividends-penalty identity', applies: hasResolvent, solve: underBarrier },
  {
    name: 'moving roots',
    applies: (question) =>
      isPlain(question) && !question.level && question.process.isRational && isOnDeficit(question.payment.penalty),
    solve: byMovingRoots,
  },
  { name: 'differences in the discount', solve: byDifferences },
];

export function timeMoment(question: Question): Answer {
  const { process, payment, order, level, context } = question;
  if (!level || !boundOf(level)) requireFiniteMoment(process, payment, order, context);
  const { outside = [], ...body } = byFirstRoute(MOMENT_ROUTES, question);
  return {
    ...body,
    label: PHI.of(U),
    variables: ['u'],
    shown: () => [equation(PHI.of(U), inDiscount(order))],
    outside: [...(level ?? DrawdownLevel.ruin()).outside(ZERO), ...outside],
  };
}
