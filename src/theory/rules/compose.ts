// A payment under any rules, on any model: W and φ, then the rule at the bottom, then the rule at the top.
import {
  difference,
  type Expr,
  ONE,
  power,
  product,
  sum,
  ZERO,
  apply,
  call,
  negative,
  quotient,
  exp,
  replaceSymbol,
} from '../../algebra/expr/expr.js';
import { bound, integralOver, INFINITY } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported, invalid } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import type { Process } from '../../models/process.js';
import type { SurplusPremium } from '../../models/surplus-premium.js';
import type { OuterPiece, Answer } from '../../solution/answer.js';
import type { DrawdownLevel } from '../drawdown/level.js';
import { acrossKinks } from '../drawdown/over-maximum.js';
import { powerOfSurvival } from '../drawdown/penalty-at-drawdown.js';
import { Penalty } from '../penalty/penalty.js';
import { premiumPair } from '../premium/premium-pair.js';
import { NO_PROFIT } from '../text/model-steps.js';
import { SOURCES, U, functionName, letter, nameOf, W as scaleW, slopeOfW } from '../text/notation.js';
import { type Bottom, INJECTIONS, exponentialGrace, atDepth, withBottom } from './bottom.js';
import { constantPair } from './constant-pair.js';
import type { Grace } from './grace-period.js';
import { type Cashflow, type Pair, type Curve, NOTHING } from './pair.js';
import { underTax, toTarget, underBarrier } from './top.js';

export interface Rules {
  /** Present if the premium depends on the surplus. */
  readonly varying?: SurplusPremium;
  /** Tax or a barrier. */
  readonly level?: DrawdownLevel;
  readonly grace?: Grace;
}

/** What a quantity asks for: the cashflow, or in its place one of the other three. */
export interface Asked extends Partial<Cashflow> {
  readonly discount: Scalar;
  /** 1 is paid on reaching this level. */
  readonly target?: Scalar;
  /** A barrier, whose dividends are counted. */
  readonly payout?: Scalar;
  /** What holds the surplus at zero is counted. */
  readonly injections?: boolean;
}

const PLAIN = nameOf('phi_0', '\\phi', '_0');
const slopeOfPlain = functionName("phi_0'", "\\phi_0'");

function pairOf(process: Process, { varying }: Rules, discount: Scalar, context: Context): Pair {
  return varying ? premiumPair(varying, discount, context) : constantPair(process, discount, context);
}

function bottomOf(pair: Pair, { grace }: Rules, asked: Asked, context: Context): Bottom | undefined {
  if (!asked.injections && (!grace || grace.size.isZero())) return undefined;
  const field = grace ? 'grace' : 'claims';
  if (pair.belowZero().jumps.unboundedVariation)
    throw unsupported(
      'with jumps of unbounded variation, a surplus that goes on below zero takes no other rule',
      field,
    );
  if (!grace) return INJECTIONS;
  if (grace.kind === 'fixed')
    throw unsupported(
      'a fixed one serves only the probability of ruin, with no other rule; exponential(rate) serves all',
      field,
    );
  return exponentialGrace(pair, grace.size, asked.penalty ?? Penalty.zero, context);
}

function bottomStep({ belowZero }: Pair, bottom: Bottom): Step {
  const [z, f] = [bound('z'), functionName('f', 'f')];
  return step(
    [
      'The surplus goes on below zero. For any solution ',
      f(U),
      ', a depth ',
      z,
      ` is worth the following. That is its penalty at ruin, and the ${belowZero().creeps ? 'slope' : 'value'} is continuous at zero. From here on, `,
      letter('W'),
      ' and ',
      PLAIN.of(U),
      ' are the solutions that go on so, without and with the payment.',
    ],
    equation(f(negative(z)), atDepth(bottom, z, f(ZERO))),
  );
}

/** A rule at the top: its result, and its identity in W and φ₀ with the reason. */
interface Top {
  readonly formula: Expr;
  readonly identity: Expr;
  readonly reason: string;
  readonly above?: OuterPiece;
}

interface Solutions {
  W(): Curve;
  phi(): Curve;
}

const paceOf = (tax?: DrawdownLevel): Scalar | undefined =>
  tax?.field === 'tax' ? tax.linear && Scalar.one.div(Scalar.one.sub(tax.linear[1])) : Scalar.one;

function atTarget(
  pair: Pair,
  { W }: Solutions,
  target: Scalar,
  level: DrawdownLevel | undefined,
  context: Context,
): Top {
  const [b, pace, m] = [toExpr(target), paceOf(level), bound('m')];
  const above = { side: '>=', limit: b, value: ONE } as const;
  if (!pace && level) {
    const hazard = quotient(slopeOfW(m), product(difference(ONE, letter('tax', '\\mathrm{tax}')), scaleW(m)));
    const reason = `By Lemma 3.1 of ${SOURCES.drawdown}, the climb ends at the rate of the falls that are too deep.`;
    const identity = exp(negative(integralOver(m, U, b, hazard)));
    return { formula: underTax(pair, W(), target, level, context), identity, reason, above };
  }
  const taxed = (chance: Expr): Expr => power(chance, toExpr(pace ?? Scalar.one));
  return {
    formula: product(level?.field === 'barrier' ? call('<=', b, level.formula) : ONE, taxed(toTarget(W(), b).at(U))),
    identity: taxed(quotient(scaleW(U), scaleW(b))),
    reason: `The solution of the two-sided exit problem, as in ${SOURCES.exit}, is`,
    above,
  };
}

function atBarrier({ W, phi }: Solutions, b: Expr, payout: boolean): Top {
  const f = underBarrier(W(), phi(), b, payout ? ONE : ZERO);
  const share = quotient(scaleW(U), slopeOfW(b));
  return {
    formula: f.at(U),
    identity: payout ? share : difference(PLAIN.of(U), product(slopeOfPlain(b), share)),
    reason: payout
      ? `By ${SOURCES.dividends}, up to the barrier the dividends are a quotient of scale functions. What lies above it is paid at once.`
      : `The dividends-penalty identity of ${SOURCES.identity} gives`,
    above: { side: '>', limit: b, value: sum(payout ? difference(U, b) : ZERO, f.at(b)) },
  };
}

function atTax(pair: Pair, { W, phi }: Solutions, tax: DrawdownLevel, isProbability: boolean, context: Context): Top {
  const pace = paceOf(tax);
  if (pace && isProbability)
    return {
      formula: apply(powerOfSurvival, phi().at(U), toExpr(pace)),
      identity: difference(ONE, power(difference(ONE, PLAIN.of(U)), toExpr(pace))),
      reason: 'Under a constant tax, the chance of survival is a power of that without it.',
    };
  const [m, y] = ['m', 'y'].map(bound);
  const kept = (x: Expr): Expr => difference(ONE, functionName('tax', '\\mathrm{tax}')(x));
  const hazard = (x: Expr): Expr => quotient(slopeOfW(x), scaleW(x));
  const chance = exp(negative(integralOver(y, U, m, quotient(hazard(y), kept(y)))));
  const rate = quotient(difference(product(PLAIN.of(m), hazard(m)), slopeOfPlain(m)), kept(m));
  return {
    formula: underTax(pair, W(), phi(), tax, context),
    identity: integralOver(m, U, INFINITY, product(chance, rate)),
    reason:
      'The payment comes in a fall from some maximum of what is left after tax. The integral over it is found by quadrature.',
  };
}

/** The value of what is asked, as a function of the initial surplus. `below` is its value under zero, if ruin ends the process there. */
export function underRules(
  process: Process,
  rules: Rules,
  asked: Asked,
  label: Expr,
  below: Expr | string,
  given: Context,
): Answer {
  const { discount, penalty = Penalty.zero, creep = Scalar.zero, dividends, target } = asked;
  const { level } = rules;
  // A quadrature under tax asks for slopes beside every kink, where they converge slowly.
  const needsSlopes = level?.field === 'tax' && !(level.linear && (target || (discount.isZero() && penalty.constant)));
  const context = needsSlopes && process.symbolFree && process.hasKinks ? acrossKinks(given) : given;
  const pair = pairOf(process, rules, discount, context);
  const barrier = level?.field === 'barrier' ? toScalar(level.formula) : asked.payout;
  const isEndless = (): boolean => discount.isZero() && (barrier !== undefined || !pair.escapes());
  if (asked.injections && process.canFall && isEndless())
    throw invalid(
      `${barrier ? 'under a barrier' : 'without net profit'}, undiscounted injections are infinite`,
      'discount',
    );
  const bottom = bottomOf(pair, rules, asked, context);
  const isProbability =
    discount.isZero() &&
    !!penalty.constant?.equals(Scalar.one) &&
    (!!bottom || !process.creeps || creep.equals(Scalar.one));
  if (isProbability && process.canFall && isEndless()) {
    const reason = barrier ? 'The surplus never gets above the barrier, so ruin is certain.' : NO_PROFIT;
    context.conditions.note(reason);
    return { label, variables: ['u'], formula: ONE, steps: () => [step(reason)] };
  }
  const highest = target ?? barrier;
  const isPaid = dividends !== undefined || !penalty.constant?.isZero() || !creep.isZero();
  const solutions: Solutions = bottom
    ? withBottom(pair, bottom, dividends, highest)
    : { W: pair.W, phi: () => (isPaid ? pair.phi({ penalty, creep, dividends }, highest) : NOTHING) };
  const top: Top = target
    ? atTarget(pair, solutions, target, level, context)
    : barrier
      ? atBarrier(solutions, toExpr(barrier), asked.payout !== undefined)
      : level
        ? atTax(pair, solutions, level, isProbability, context)
        : { formula: solutions.phi().at(U), identity: PLAIN.of(U), reason: 'Nothing bounds the surplus above.' };
  const belowZero = (): Expr | string => {
    if (!bottom) return below;
    if (rules.grace && level?.field === 'tax')
      return 'with tax and a grace period, the surplus starts from zero or above';
    return atDepth(bottom, negative(U), replaceSymbol(top.formula, 'u', ZERO));
  };
  const identity = equation(label, top.identity);
  const plain = step([PLAIN.of(U), ' is the value of the same payment with no rule at the top.']);
  return {
    label,
    variables: ['u'],
    formula: top.formula,
    outside: [{ side: '<', limit: ZERO, value: belowZero() }, ...(top.above ? [top.above] : [])],
    shown: () => [identity, ...pair.shown()],
    steps: () => [
      ...pair.steps(),
      ...(target || asked.payout ? [] : [plain]),
      ...(bottom ? [bottomStep(pair, bottom)] : []),
      step(top.reason, identity),
    ],
  };
}
