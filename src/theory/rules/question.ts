// A question: what is paid, and under which rules.

import { type Expr, isSymbolFreeIn, replaceSymbol, ZERO } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { constantWait, type Periods, periodsOf } from '../../models/periods.js';
import type { Process } from '../../models/process.js';
import { withoutPhases } from '../../models/regimes/phase-model.js';
import { SurplusPremium, withPremium } from '../../models/surplus-premium.js';
import type { Element } from '../../numeric/field.js';
import { DrawdownLevel } from '../drawdown/level.js';
import { isOnDeficit } from '../penalty/gerber-shiu-function.js';
import { Penalty } from '../penalty/penalty.js';
import type { Name } from '../text/notation.js';
import type { Feature } from './conflicts.js';
import type { Cashflow, DividendFlow, Pair } from './pair.js';

/** A fixed length of time, or the rate of an exponential one. It is not 0. */
export interface Grace {
  readonly kind: 'fixed' | 'exponential';
  readonly size: Scalar;
}

export interface Rules {
  /** Present if the premium depends on the surplus, as it does with a threshold. */
  readonly varying?: SurplusPremium;
  /** The dividends that `varying` has lost above a threshold. */
  readonly threshold?: DividendFlow;
  /** A barrier, tax or a drawdown. */
  readonly level?: DrawdownLevel;
  readonly grace?: Grace;
  readonly horizon?: Scalar;
  /** Present if the surplus is checked only at their ends. They hold its interest. */
  readonly periods?: Periods;
}

/** What a quantity asks for: the cashflow, or in its place a target, a payout or injections. */
export interface Asked extends Cashflow {
  readonly name: Name;
  readonly discount: Scalar;
  /** 1 is paid on reaching this level. */
  readonly target?: Scalar;
  /** Whether what is paid out at the barrier is counted. */
  readonly payout?: boolean;
  /** What holds the surplus at zero is counted, as this policy pays it in. */
  readonly injections?: 'reflect' | 'records';
  /** With dividends: each unit of those injections counts against them at this cost. */
  readonly injectionCost?: Scalar;
  /** The penalty is paid times this power of the time. */
  readonly order?: number;
  /** Whether the user said what is paid on creeping. */
  readonly hasCreep?: boolean;
  readonly floor?: Expr;
  readonly excursionDiscount?: Scalar;
  readonly after?: Penalty;
  /** In place of a payment and rules: a formula in the scale matrices of a chain of phases. */
  readonly formula?: OfScales;
  /** Values far below this are of no interest. */
  readonly size?: Expr;
}

/** A function of the surplus that is made of a pair. */
export type OfScales = <T extends Element<T>, X>(pair: Pair<T, X>) => (x: X) => T;

export interface Question extends Rules, Asked {
  readonly process: Process;
  /** What its options say, for the table of conflicts. */
  readonly given: ReadonlySet<Feature>;
  readonly context: Context;
}

export const NO_PENALTY = { penalty: Penalty.zero, creep: Scalar.zero } as const;

export const paysAtRuin = ({ target, payout, injections, dividends }: Asked): boolean =>
  !(target ?? injections ?? dividends ?? payout);

/** What an injected unit is worth. */
export const injectionWeight = ({ injectionCost }: Asked): Scalar => injectionCost?.neg() ?? Scalar.one;

export const barrierOf = ({ level }: Rules): Scalar | undefined =>
  level?.field === 'barrier' ? toScalar(level.formula) : undefined;

export const taxOf = ({ level }: Rules): DrawdownLevel | undefined => (level?.field === 'tax' ? level : undefined);

/** Whether it asks about the falls from the running maximum, and so needs more than W and φ. */
export const followsMaximum = ({ level, floor, excursionDiscount, penalty }: Question): boolean =>
  level?.field === 'drawdown' || Boolean(floor ?? excursionDiscount) || penalty.uses('maximum');

/** Whether it has no rule but perhaps a horizon, and a constant premium. */
export const isUnruled = (question: Question): boolean =>
  !(question.varying ?? question.level ?? question.grace) && !followsMaximum(question);

/** What is paid at ruin, if that is always the same, whenever it comes. */
export function fixedPayment(question: Question): Scalar | undefined {
  const { process, discount, penalty, creep, order, grace, floor, excursionDiscount, after } = question;
  if (!paysAtRuin(question) || !discount.isZero() || order || floor || after || excursionDiscount?.isZero() === false)
    return undefined;
  if (!process.creeps || grace) return penalty.constant;
  return (!process.hasClaims && !penalty.uses('maximum')) || penalty.constant?.equals(creep) ? creep : undefined;
}

export const isProbability = (question: Question): boolean => fixedPayment(question)?.equals(Scalar.one) === true;

/** Whether the surplus makes a profit far out. Where symbols leave that open, it is assumed. */
export const escapes = ({ process, varying, context }: Question): boolean =>
  varying ? !varying.symbolFree || varying.outlook().sign > 0 : process.driftSign(context.conditions) > 0;

/** The model as it is below zero, where the premium stays what it is at 0. */
export const belowZero = ({ process, varying }: Question): Process =>
  varying ? withPremium(varying.base, toScalar(replaceSymbol(varying.formula, 'u', ZERO))) : process;

export const hasValues = (question: Question): boolean =>
  [
    question.process,
    question.varying,
    question.discount,
    question.penalty,
    question.creep,
    question.injectionCost,
    question.target,
    question.horizon,
    question.grace?.size,
    question.threshold?.threshold,
    question.threshold?.rate,
  ].every((part) => part?.symbolFree ?? true) && isSymbolFreeIn(question.level?.formula ?? ZERO, 'maximum');

export const withBarrier = (question: Question, level: Scalar): Question => ({
  ...question,
  level: new DrawdownLevel('barrier', toExpr(level), question.context.conditions),
});

/**
 * Whether the model is taken as a chain of phases. Plain ruin with waits or gains has shorter formulas and takes any laws, but
 * within a horizon or for a moment of the time it needs rational ones.
 */
export function needsPhases(question: Question): boolean {
  const { process, penalty, horizon, order } = question;
  if (process.spectrallyNegative || process.needsMatrix) return process.needsMatrix;
  if (question.formula || !isUnruled(question) || !paysAtRuin(question) || !isOnDeficit(penalty)) return true;
  return !process.isRational && Boolean(horizon ?? order) && !withoutPhases(process);
}

/**
 * The question with the periods of a constant wait, if it has no other rule. For smooth claims without a horizon or interest, the
 * routes of any renewal model keep small values accurate, and so stay.
 */
export function withConstantWait(question: Question): Question {
  const { process, periods, penalty, given, horizon, order, threshold, level, grace, after } = question;
  const { varying, claims } = process.terms;
  const isPlain =
    paysAtRuin(question) &&
    isOnDeficit(penalty) &&
    !followsMaximum(question) &&
    !(threshold ?? level ?? grace ?? after);
  const isAlone = !process.gains && !process.hasBrownianPart && varying?.field !== 'premium';
  if (periods || !constantWait(process) || !isPlain || !isAlone || given.has('simulate') || given.has('cause'))
    return question;
  const law = claims.poisson?.law;
  const isStepped =
    !!law && !law.expPoly && (!law.symbolFree || law.composition !== undefined || process.mostAtoms > 0);
  return (horizon ?? varying) || order || isStepped
    ? { ...question, periods: periodsOf(process), varying: undefined }
    : question;
}

/** The model, if its premium depends on the surplus or dividends make it so. */
export function varyingPremium(process: Process, dividends?: DividendFlow): SurplusPremium | undefined {
  if (!process.terms.varying && !dividends) return undefined;
  const whole = SurplusPremium.of(process);
  const left = dividends ? whole.lessDividends(dividends.threshold, dividends.rate) : whole;
  for (const model of new Set([...(process.terms.varying ? [whole] : []), left]))
    if (model.symbolFree && process.hasSeparateParts) model.requirePositive();
  return left;
}
