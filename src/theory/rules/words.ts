// What a derivation says of the rules: the model's W and φ come first, and then a step for each.

import {
  type Phrase,
  type Expr,
  call,
  ONE,
  negative,
  sum,
  product,
  difference,
  power,
  quotient,
  exp,
  notation,
  ZERO,
} from '../../algebra/expr/expr.js';
import { bound, integralOver, INFINITY } from '../../algebra/print/bound.js';
import { equation, relation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { DrawdownLevel } from '../drawdown/level.js';
import { inDiscount } from '../finite-time/time-moments.js';
import {
  TAU,
  functionName,
  letter,
  expectation,
  discountedAt,
  OF_DEPTH,
  U,
  PLAIN,
  W,
  slopeOfW,
  SOURCES,
  T,
  slopeOfPlain,
} from '../text/notation.js';
import { type Grace, type Question, taxOf, barrierOf, isProbability, injectionWeight } from './question.js';

export const gracePhrases = (grace?: Grace): Phrase[] =>
  grace
    ? [
        ' Here ruin is Parisian: ',
        TAU,
        ' comes only when one stay below zero has outlasted ',
        grace.kind === 'fixed' ? 'the time ' : 'its own exponential time of the rate ',
        toExpr(grace.size),
        '.',
      ]
    : [];

export const PARISIAN = {
  exponential: 'Landriault, Renaud and Zhou (Occupation times of spectrally negative Lévy processes with applications)',
  fixed: 'Loeffen, Czarna and Palmowski (Parisian ruin probability for spectrally negative Lévy processes)',
};

interface Said {
  readonly reason: string | Phrase[];
  readonly equations: Expr[];
}

/** W and φ₀ as the rule at the top gets them. */
export function solutionNames({
  grace,
  injections,
}: Question): Record<'W' | 'slopeOfW' | 'phi' | 'slopeOfPhi', (x: Expr) => Expr> {
  const rule = grace ? 'with the grace period' : 'with injections at zero';
  if (!grace && !injections) return { W, slopeOfW, phi: PLAIN.of, slopeOfPhi: slopeOfPlain };
  const [[own, slope], [phi, slopeOfPhi]] = [
    ['W_1', 'W_1', `is the solution that has no payment, ${rule}`],
    ['phi_1', '\\phi_1', `is the value of the payment, ${rule} and no other rule`],
  ].map(([text, latex, words]) =>
    ['', "'"].map((prime) => functionName(text + prime, latex + prime, [letter(text, latex), ` ${words}`])),
  );
  return { W: own, slopeOfW: slope, phi, slopeOfPhi };
}

function ofBottom(question: Question): Said | undefined {
  const { grace, injections, discount } = question;
  if (!grace && !injections) return undefined;
  const [z, k, j, climb] = [bound('z'), bound('k'), bound('j'), letter('tau_z', '\\tau_z')];
  const [[A, B], joined] = [['A', 'B'].map((name) => functionName(name, name)), solutionNames(question)];
  const period = grace?.kind === 'fixed' ? toExpr(grace.size) : letter('G');
  const meaning = grace
    ? [
        ' The first is the discounted payment if the grace period ',
        period,
        ' ends before the time ',
        climb,
        ` that the climb to zero takes. See ${PARISIAN[grace.kind]}.`,
      ]
    : [' Each unit of depth is paid in at once.'];
  const parts = grace
    ? [equation(B(z), expectation(discountedAt(discount, climb), relation(call('<=', climb, period))))]
    : [equation(A(z), product(toExpr(injectionWeight(question)), z)), equation(B(z), ONE)];
  return {
    reason: [
      'The surplus goes on below zero, where a depth ',
      z,
      ' is worth ',
      A(z),
      ' plus a multiple of ',
      B(z),
      '.',
      ...meaning,
      ' Let ',
      OF_DEPTH.A.of(U),
      ' and ',
      OF_DEPTH.B.of(U),
      ' have these two as their penalties at ruin. The multiples ',
      k,
      ' and ',
      j,
      ' join each solution to its values below zero.',
    ],
    equations: [
      ...parts,
      equation(joined.phi(U), sum(OF_DEPTH.A.of(U), product(k, OF_DEPTH.B.of(U)))),
      equation(joined.W(U), sum(W(U), product(j, OF_DEPTH.B.of(U)))),
    ],
  };
}

/** Under a constant tax γ, the probability of reaching a level is the untaxed one to this power, 1/(1 − γ). */
export const taxedPace = ({ linear }: DrawdownLevel): Scalar | undefined =>
  linear && Scalar.one.div(Scalar.one.sub(linear[1]));

/** The value without a horizon, in W and φ₀. */
function ofTop(question: Question): { reason: string; identity: Expr } | undefined {
  const [{ target, payout }, tax, barrier] = [question, taxOf(question), barrierOf(question)];
  const { W, slopeOfW, phi, slopeOfPhi } = solutionNames(question);
  const [m, y, pace] = [bound('m'), bound('y'), tax ? taxedPace(tax) : Scalar.one];
  const kept = (x: Expr): Expr =>
    difference(
      ONE,
      tax?.linear
        ? tax.formula
        : functionName('tax', '\\mathrm{tax}', [
            letter('tax', '\\mathrm{tax}'),
            ' is the rate of tax while that much is held',
          ])(x),
    );
  const chance = (x: Expr): Expr =>
    pace
      ? power(quotient(W(U), W(x)), toExpr(pace))
      : exp(negative(integralOver(y, U, x, quotient(slopeOfW(y), product(kept(y), W(y))))));
  if (target)
    return {
      reason: `The solution of the two-sided exit problem, as in ${SOURCES.exit}, is`,
      identity: chance(toExpr(target)),
    };
  if (barrier) {
    const share = quotient(W(U), slopeOfW(toExpr(barrier)));
    if (payout && question.injections)
      return {
        reason: `As in ${SOURCES.dividends}, a unit at the barrier is paid out, so the value has the slope 1 there.`,
        identity: sum(phi(U), product(difference(ONE, slopeOfPhi(toExpr(barrier))), share)),
      };
    return payout
      ? {
          reason: `By ${SOURCES.dividends}, up to the barrier the dividends are a quotient of scale functions. What lies above it is paid at once.`,
          identity: share,
        }
      : {
          reason: `The dividends-penalty identity of ${SOURCES.identity} gives`,
          identity: difference(phi(U), product(slopeOfPhi(toExpr(barrier)), share)),
        };
  }
  if (!tax) return undefined;
  if (pace && isProbability(question) && !question.horizon)
    return {
      reason: 'Under a constant tax, the chance of survival is a power of that without it.',
      identity: difference(ONE, power(difference(ONE, phi(U)), toExpr(pace))),
    };
  const rate = quotient(difference(quotient(product(phi(m), slopeOfW(m)), W(m)), slopeOfPhi(m)), kept(m));
  return {
    reason:
      'The payment comes in a fall from some maximum of what is left after tax. The integral over it is found by quadrature.',
    identity: integralOver(m, U, INFINITY, product(chance(m), rate)),
  };
}

export const labelFor = ({ name, horizon }: Question): Expr => name.of(U, ...(horizon ? [toExpr(horizon)] : []));

/** The equations and the steps of the rules, after those of the model. */
export function rulesSaid(question: Question): { shown: Expr[]; steps: Step[] } {
  const { name, horizon, discount, order = 0 } = question;
  const [bottom, top] = [ofBottom(question), ofTop(question)];
  const atDiscount = (rate: Expr): Expr => notation('f(u; #1)', 'f(u; #1)', rate);
  const plain = horizon ? atDiscount(toExpr(discount)) : order > 0 ? functionName('f', 'f')(U) : name.of(U);
  const identity = (top ?? bottom ?? horizon) ? [equation(plain, top?.identity ?? solutionNames(question).phi(U))] : [];
  const r = bound('r');
  const transform = equation(
    product(r, integralOver(T, ZERO, INFINITY, product(exp(negative(product(r, T))), name.of(U, T)))),
    atDiscount(sum(toExpr(discount), r)),
  );
  const inTimeSaid: Said[] = [
    horizon && {
      reason: `The transform in time is the value without a horizon, at a higher discount. It is inverted by a filtered Fourier series${order > 0 ? ', with each power of the time as an integral over the horizon' : ''}.`,
      equations: [transform],
    },
    !horizon &&
      order > 0 && {
        reason:
          'Each power of the time is a derivative in the discount. It solves the same equation, with the one before as a payment that flows.',
        equations: [equation(name.of(U), inDiscount(order, top ? plain : PLAIN.of(U)))],
      },
  ].filter((said) => !!said);
  const all = [
    bottom,
    top && { reason: top.reason, equations: identity },
    !top && horizon && { reason: 'Nothing bounds the surplus above.', equations: identity },
    ...inTimeSaid,
  ];
  return {
    shown: [...inTimeSaid.flatMap(({ equations }) => equations), ...identity],
    steps: all.flatMap((said) => (said ? step(said.reason, ...said.equations) : [])),
  };
}
