// Whether a simulation's interval can hold: the payoff needs a variance, and the paths must meet the claims that make up its mean.
import { numberOf, Precisions } from '../algebra/evaluate/evaluator.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { attempt, inaccurate } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { integrateDensity, type MeasurePart } from '../models/laws/measure.js';
import type { Process } from '../models/process.js';
import { sumOver } from '../numeric/point-masses.js';
import { HUGE, TINY } from '../numeric/precision.js';
import { risingRoot } from '../numeric/real-roots.js';
import { requireFinitePenalty, tailsOf } from '../theory/divergence.js';
import { excursionRatesOf } from '../theory/drawdown/excursion-rates.js';
import { DrawdownLevel } from '../theory/drawdown/level.js';
import { requireFiniteOverMaximum } from '../theory/drawdown/over-maximum.js';
import { boundOf } from '../theory/drawdown/penalty-at-drawdown.js';
import { requireFiniteMoment } from '../theory/finite-time/time-moments.js';
import type { Penalty } from '../theory/penalty/penalty.js';
import { stepSeries } from '../theory/records/ladder-heights.js';
import { requireFiniteSum } from '../theory/records/recursion.js';
import type { Question } from '../theory/rules/question.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';

const hasScales = ({ spectrallyNegative, canRise, terms }: Process): boolean =>
  spectrallyNegative && canRise && !terms.regimes;

/** Refuses a penalty whose expectation is infinite, as the other routes do. */
type FinitenessCheck = (penalty: Penalty) => void;

const noVariance = (): Error =>
  inaccurate('the payoff has an infinite variance, so no interval of a simulation would hold; leave the method out');

function requireVariance(penalty: Penalty, check: FinitenessCheck): void {
  if (penalty.constant || !penalty.symbolFree) return;
  check(penalty);
  if (!attempt(() => (check(penalty.squared()), true), 'invalid-input')) throw noVariance();
}

/** The check of a penalty at plain ruin. A discount tames a large surplus at the rate ρ, for which the premium alone gives a lower bound. */
function checkAtRuin(process: Process, discount: Scalar, context: Context): FinitenessCheck {
  return (penalty) => {
    if (penalty.uses('maximum') && hasScales(process))
      requireFiniteOverMaximum(excursionRatesOf(process, discount, context), DrawdownLevel.ruin().from(0), penalty);
    const rho =
      process.hasLadderExponent && !process.needsMatrix
        ? numberOf(new LadderExponent(process, discount, context).rho)
        : numberOf(discount) / (Math.abs(numberOf(process.premium)) + numberOf(process.gains?.mean ?? Scalar.zero));
    requireFinitePenalty(penalty, tailsOf(process.jumps), rho, process.claimSize);
  };
}

/** The same where no exponent tells how a large surplus is tamed. */
const checkOnClaims =
  (process: Process): FinitenessCheck =>
  (penalty) =>
    requireFinitePenalty(penalty, tailsOf(process.jumps), TINY, process.claimSize);

/** The law of the maximum is judged from a start of so many claims, which lies above any usual level. */
const FAR_START = 1e6;

/** The same at a drawdown, under tax or under a barrier. */
const checkAtStop =
  ({ process, level = DrawdownLevel.ruin(), discount, context }: Question): FinitenessCheck =>
  (penalty) => {
    requireFinitePenalty(penalty, tailsOf(process.jumps), HUGE, process.claimSize);
    const climb = attempt(() => level.from(FAR_START * process.claimSize), 'invalid-input');
    if (hasScales(process) && climb)
      requireFiniteOverMaximum(excursionRatesOf(process, discount, context), climb, penalty);
  };

/** Refuses a question whose payoff has no mean or no variance. */
export function requireInterval(question: Question): void {
  const {
    process,
    varying,
    grace,
    level,
    floor,
    excursionDiscount,
    horizon,
    discount,
    penalty,
    after,
    order = 0,
    context,
  } = question;
  if (order > 0 && !horizon && !varying && !(level && boundOf(level))) {
    requireFiniteMoment(process, question, order, context);
    const squared = { ...question, penalty: penalty.squared() };
    if (!attempt(() => (requireFiniteMoment(process, squared, 2 * order, context), true), 'invalid-input'))
      throw noVariance();
  }
  const tamed = horizon ? discount.add(Scalar.one.div(horizon)) : discount;
  const isStopped = level ?? floor ?? excursionDiscount;
  requireVariance(
    penalty,
    (varying ?? grace)
      ? checkOnClaims(process)
      : isStopped
        ? checkAtStop(question)
        : checkAtRuin(process, tamed, context),
  );
  if (after && hasScales(process) && !varying && !horizon) {
    const ladder = new LadderExponent(process, discount, context);
    const [mass] = stepSeries(ladder, Scalar.zero, 1)(new Precisions().double);
    requireVariance(after, (later) => requireFiniteSum(ladder, later, mass.re));
  }
}

/** Of so rare a kind of claim, none may have been drawn: e^{−7} < 0.001. */
export const UNSEEN_COUNT = 7;

const QUANTILE_TOLERANCE = 0.01;

/** The mean of |payment| over the largest claims, as far as those are too rare to come in `draws` claims. */
export function unseenPayment(
  parts: readonly MeasurePart[],
  draws: number,
  payment: (claim: number) => number,
): number {
  return parts.reduce((total, { density, atoms, weight }) => {
    const rare = UNSEEN_COUNT / draws / Math.abs(weight);
    const size = (x: number): number => Math.abs(weight * payment(x));
    if (atoms) return total + (sumOver(atoms, () => 1) < rare ? sumOver(atoms, size) : 0);
    if (!density) return total;
    const from =
      risingRoot(
        (x) => rare - (x < density.end ? integrateDensity(density, () => 1, x).value : 0),
        density.scale,
        QUANTILE_TOLERANCE,
      ) ?? 0;
    // The quantile is inexact, so it serves only for the mean payment beyond it.
    const start = Math.min(from, (1 - QUANTILE_TOLERANCE) * density.end);
    const [paid, mass] = [size, () => 1].map(
      (f) => integrateDensity({ ...density, scale: Math.max(start, density.scale) }, f, start).value,
    );
    return total + (mass > 0 ? (Math.min(1, rare) * paid) / mass : 0);
  }, 0);
}
