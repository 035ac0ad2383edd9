// The opening step of a derivation: what is asked for, with every letter in it.
import {
  type Expr,
  isNumber,
  mentions,
  notation,
  type Phrase,
  product,
  replaceSymbol,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { bound } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Process } from '../../models/process.js';
import type { DrawdownLevel } from '../drawdown/level.js';
import type { Payment } from '../penalty/penalty.js';
import { byTime, discountedAt, expectation, functionName, letter, T, TAU, U } from './notation.js';

const SURPLUS = letter('u + X_t');

/** The letter and the meaning of each argument of a penalty. */
const ARGUMENTS: Record<string, [string, string]> = {
  deficit: ['z', 'the deficit'],
  surplus: ['v', 'the surplus just before'],
  minimum: ['y', 'the lowest surplus before'],
  maximum: ['m', 'the highest surplus before'],
};

export const penaltyLetters = (): Record<string, Expr> =>
  Object.fromEntries(Object.entries(ARGUMENTS).map(([name, [stem]]) => [name, bound(stem)]));

/** The surplus, and the time τ at which it is stopped. */
export function stopPhrases(level?: Pick<DrawdownLevel, 'field' | 'formula'>, start: Expr = U): Phrase[] {
  const opening = ['The surplus at the time ', T, ' is ', start === U ? SURPLUS : sum(start, letter('X_t'))];
  const formula = level && replaceSymbol(level.formula, 'maximum', bound('m'));
  const maximum =
    level && mentions(level.formula, 'maximum')
      ? [', where ', bound('m'), ` is its ${level.field === 'tax' ? 'untaxed ' : ''}running maximum`]
      : [];
  if (!level || !formula || (level.field === 'drawdown' && isNumber(formula, 0)))
    return [...opening, ', and ', TAU, ' is the first time that it is below zero.'];
  if (level.field === 'drawdown')
    return [...opening, ', and ', TAU, ' is the first time that it is below the level ', formula, ...maximum, '.'];
  const taken =
    level.field === 'tax'
      ? ['The share ', formula, ' of each new high is taxed away', ...maximum]
      : ['All of it above the barrier ', formula, ' is paid out'];
  return [...opening, '. ', ...taken, ', and ', TAU, ' is the first time that what is left is below zero.'];
}

export const discountPhrases = (discount: Scalar): Phrase[] =>
  discount.isZero() ? [] : [' Payments are discounted at the rate ', toExpr(discount), '.'];

export function penaltyDefinition(
  label: Expr,
  process: Process,
  { discount, penalty, creep }: Payment,
  level?: DrawdownLevel,
  more: Phrase[] = [],
  horizon?: Scalar,
): Step {
  const used = Object.keys(ARGUMENTS).filter((name) => penalty.uses(name));
  const paid =
    penalty.at({ ...penaltyLetters(), time: TAU }) ??
    functionName('w', 'w')(...used.map((name) => penaltyLetters()[name]));
  const meanings = used.flatMap((name, k) => [
    k ? ', ' : ' At that time, ',
    penaltyLetters()[name],
    ` is ${ARGUMENTS[name][1]}`,
    ...(k === used.length - 1 ? ['.'] : []),
  ]);
  const creeping =
    process.creeps && !penalty.constant?.equals(creep) && !mentions(penalty.expr ?? ZERO, 'time')
      ? [' If the surplus creeps down to the level without a jump, ', toExpr(creep), ' is paid.']
      : [];
  return step(
    [
      ...stopPhrases(level),
      ...meanings,
      ...creeping,
      ...discountPhrases(discount),
      ...more,
      ' The expected discounted penalty, or Gerber–Shiu function, is',
    ],
    equation(label, expectation(product(discountedAt(discount, TAU), paid), byTime(horizon && toExpr(horizon)))),
  );
}

/** The discounted sum of the payments whose total up to the time t has this letter. */
export const paidUntil = (end: Expr, total: string, discount: Scalar): Expr =>
  notation(`integral(#1 d${total}_t, t = 0..#2)`, `\\int_0^{#2} #1 \\, d${total}_t`, discountedAt(discount, T), end);
