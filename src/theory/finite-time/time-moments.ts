// Moments of the time of ruin: E[τ^k w e^{−δτ}] = (−∂/∂δ)^k φ, and the routes to them.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  call,
  difference,
  type Expr,
  negative,
  notation,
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
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { type Domain, Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../../errors.js';
import { inNumbers, type Context } from '../../inversion/context.js';
import { awaitingValues, slopeByDifferences } from '../../inversion/differentiate.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import { type Inverse, inverseOf, inversionSteps } from '../../inversion/inverse.js';
import { convolved, tailTransform, transformOf } from '../../inversion/operations.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import { embedded } from '../../models/regimes/phase-model.js';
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
import { type Payment, Penalty } from '../penalty/penalty.js';
import { phaseSteps } from '../phases/phase-steps.js';
import { premiumModelSteps } from '../premium/premium-steps.js';
import { type Question, hasValues, needsPhases } from '../rules/question.js';
import { ScaleFunctions } from '../scale-function.js';
import { ladderSteps, modelSteps, rootSteps } from '../text/model-steps.js';
import { letter, PHI, PLAIN, SOURCES, U } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { equationsOf } from '../wiener-hopf/lundberg-equation.js';
import { rationalRoots } from '../wiener-hopf/rational-roots.js';

interface Moment extends Question {
  readonly order: number;
  /** The function of order 0 at another discount. */
  readonly atDiscount: (discount: Scalar, context: Context) => Expr;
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

export const inDiscount = (order: number, of = PLAIN.of(U)): Expr => {
  const [text, latex] = order === 1 ? ['', ''] : [`^${order}`, `^{${order}}`];
  const rate = letter('discount', '\\delta');
  return notation(`(-d/d #2)${text} #1`, `\\left(-\\frac{\\partial}{\\partial #2}\\right)${latex} #1`, of, rate);
};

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

/** The k-th moment is the resolvent of k times the one before: its transform is k (T_ρ m)^(s)/L(s). */
function byResolvent(payment: Moment): Body {
  const { process, order, context } = payment;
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
function byMovingRoots(payment: Moment): Body | undefined {
  const { process, discount, order, context } = payment;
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
function underBarrier(payment: Moment): Body | undefined {
  const { process, order, level, context } = payment;
  const top = level && boundOf(level);
  if (!top) return undefined;
  const scales = new ScaleFunctions(process, payment.discount, context);
  const ladder = scales.ladder();
  const derived = gerberShiuFunction(process, payment, context, PLAIN, ladder);
  const seriesOf = (first: Inverse): Inverse[] => {
    const series = [first];
    for (let transform = transformOf(first); series.length <= order; series.push(inverseOf(transform, context)))
      transform = convolved(transform, [{ at: ladder.rho, power: -1 }], ladder).scale(Scalar.one.neg());
    return series;
  };
  const [phi, scale] = [derived.curve, scales.curve('W')].map(seriesOf);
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

/** The premium far out, and the mean gain per unit of time there. */
function farOut({ process, varying }: Moment): { premium: number; drift: number } {
  if (!varying) return { premium: numberOf(process.premium), drift: numberOf(process.drift ?? Scalar.one) };
  const premium = varying.limit < Infinity ? varying.limit : Math.abs(varying.at()(process.length)) + varying.cost;
  return { premium, drift: premium - varying.cost };
}

function byDifferences(question: Moment): Body {
  const { process, varying, discount, order, level, atDiscount, context } = question;
  const how = derivativeStep(order, 'It is taken by extrapolated differences.');
  const ofModel = (): Step[] =>
    needsPhases(question)
      ? phaseSteps(process, embedded(process, question.threshold), discount)
      : varying
        ? premiumModelSteps(varying)
        : modelSteps(process);
  const steps = (): Step[] => [...ofModel(), how];
  atDiscount(discount, context);
  if (!hasValues(question)) return { formula: awaitingValues(U), steps };
  const { premium, drift } = farOut(question);
  const isSmoothAtZero =
    level?.field === 'barrier' || (process.drift && drift !== 0 && (!level || level.linear) && !process.hasHeavyTail);
  if (order > 2 || (discount.isZero() && !isSmoothAtZero))
    throw unsupported(
      'here the time may stand in it to the second power at most, and for a heavy tail, a curved level or no drift only with a discount',
      'penalty',
    );
  // The nearest singularity in the discount lies at about −drift²/(2 × variance).
  const unit = (): number =>
    drift ** 2 / (Math.abs(premium) + Math.abs(premium - drift)) / process.length / 8 || CANCELLATION;
  // Layers at another discount are quicker in numbers than in exact fractions.
  const nearby: Context = varying ? inNumbers(context) : context;
  const moment = (k: number, at: Scalar): Expr =>
    k === 0
      ? atDiscount(at, nearby)
      : negative(slopeByDifferences((beside) => moment(k - 1, beside), at, ['u'], context, unit));
  return { formula: moment(order, discount), steps };
}

const isPlain = ({ floor, excursionDiscount, varying, grace, penalty }: Moment): boolean =>
  !(floor ?? excursionDiscount ?? varying ?? grace) && !penalty.uses('maximum');
const hasResolvent = (question: Moment): boolean =>
  isPlain(question) && question.process.spectrallyNegative && question.process.canRise;

const MOMENT_ROUTES: readonly Route<Moment, Body>[] = [
  { name: 'resolvent', applies: (question) => hasResolvent(question) && !question.level, solve: byResolvent },
  { name: 'dividends-penalty identity', applies: hasResolvent, solve: underBarrier },
  {
    name: 'moving roots',
    applies: (question) =>
      isPlain(question) && !question.level && question.process.isRational && isOnDeficit(question.penalty),
    solve: byMovingRoots,
  },
  { name: 'differences in the discount', solve: byDifferences },
];

/** `valueOf` answers a question without a power of the time. */
export function timeMoment(question: Question, valueOf: (question: Question) => Expr): Answer {
  const { process, varying, grace, level, order = 0, excursionDiscount, context } = question;
  if (!varying && (!level || !boundOf(level))) requireFiniteMoment(process, question, order, context);
  const atDiscount = (discount: Scalar, within: Context): Expr =>
    valueOf({
      ...question,
      order: 0,
      discount,
      excursionDiscount: excursionDiscount?.add(discount.sub(question.discount)),
      context: within,
    });
  const { outside = [], ...body } = byFirstRoute(MOMENT_ROUTES, { ...question, order, atDiscount });
  const below = grace ? 'with a grace period, a power of the time starts from zero or above' : ZERO;
  return {
    ...body,
    label: PHI.of(U),
    variables: ['u'],
    shown: () => [equation(PHI.of(U), inDiscount(order))],
    outside: [...(level ?? DrawdownLevel.ruin()).outside(below), ...outside],
  };
}
