// Proven bounds of the probability of ruin in continuous time, by rounding down and up.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { apply, type Expr } from '../algebra/expr/expr.js';
import { step } from '../algebra/print/step.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import type { Context } from '../inversion/context.js';
import { numericFunction } from '../inversion/numeric/numeric-inverse.js';
import { cached, lazy } from '../lazy.js';
import { latticeAim } from '../models/composed/law-on-lattices.js';
import { added, compounded, roundedByTail, type Split } from '../models/composed/on-lattice.js';
import type { Jumps } from '../models/jumps.js';
import { negativeBinomialCount } from '../models/laws/families/counts.js';
import { Process } from '../models/process.js';
import { Approx, Ball } from '../numeric/disc.js';
import { NO_ATOMS } from '../numeric/lattice/atoms.js';
import { cumulated, type Lattice, nodeBelow, powerOfTwoFrom } from '../numeric/lattice/lattice.js';
import { type Aim, boundsOverSizes, leastAmount, SIZES, within } from '../numeric/lattice/refinement.js';
import { type PiecewiseFunction, sumAt } from '../numeric/piecewise-function.js';
import { CANCELLATION, ROUNDING, SUM_ROUNDING, TINY } from '../numeric/precision.js';
import type { Answer } from '../solution/answer.js';
import { sealOnLattice } from './finite-time/seal-extrapolated.js';
import { modelSteps } from './text/model-steps.js';
import { U } from './text/notation.js';
import { dicksonHipp } from './wiener-hopf/dickson-hipp.js';

export const BY_ROUNDING =
  'Every amount is rounded down, and then up, to a lattice. The truth lies between the two results, which are widened by a bound of the rounding of the arithmetic.';

/** Seal's sums take the square of so many steps, which is some seconds. */
const MOST_FOR_SEAL = 2 ** 14;

const tailTables = (jumps: Jumps, order: number, reach: number): readonly PiecewiseFunction[] =>
  dicksonHipp(jumps, new Array<Scalar>(order).fill(Scalar.zero)).pair().parts?.(reach) ?? [];

const tableError = (tables: readonly PiecewiseFunction[]): number =>
  CANCELLATION + 4 * Math.max(0, ...tables.map(({ error }) => error));

/**
 * By Pollaczek and Khinchine, the greatest loss is a geometric sum of ladder heights, whose tail is the stop-loss premium of the
 * claims. A Brownian part adds an exponential height before the first and after each.
 */
function greatestLoss(
  { jumps, premium, diffusion, drift = Scalar.zero, hasClaims, hasBrownianPart }: Process,
  lattice: Lattice,
): Split {
  const rounded = (survival: (x: number) => number, error: number): Split => ({
    atoms: NO_ATOMS,
    rest: roundedByTail(survival, lattice),
    hasLooseAtoms: true,
    error,
  });
  const rate = hasBrownianPart ? numberOf(premium.div(diffusion)) : Infinity;
  const creeping = lazy(() => rounded((x) => Math.exp(-rate * x), SUM_ROUNDING));
  if (!hasClaims) return creeping();
  const withCreeping = (heights: Split): Split => (hasBrownianPart ? added(heights, creeping(), lattice) : heights);
  const [tables, mean] = [tailTables(jumps, 2, lattice.span * lattice.size), numberOf(jumps.mean ?? Scalar.one)];
  const heights = rounded((x) => (x > 0 ? sumAt(tables, x) / mean : 1), tableError(tables));
  return withCreeping(
    compounded(negativeBinomialCount(Scalar.one, drift.div(premium)).numbers(), withCreeping(heights), lattice),
  );
}

function forEver(process: Process): (u: number, aim: Aim) => Ball {
  const known = new Map<string, { sums: Float64Array; error: number }>();
  const { drift = Scalar.zero, premium, fallsAtOnce } = process;
  return (u, aim) => {
    if (u === 0) return fallsAtOnce ? Ball.one : Ball.of(numberOf(Scalar.one.sub(drift.div(premium))), 0, CANCELLATION);
    const range = powerOfTwoFrom(u * (1 + 2 / SIZES.least));
    const valueOn = (size: number, rounding: 'down' | 'up'): Ball => {
      const { sums, error } = cached(known, `${range} ${size} ${rounding}`, () => {
        const split = greatestLoss(process, { span: range / size, size, rounding });
        return { sums: cumulated(split.rest), error: split.error };
      });
      return Ball.of(1 - sums[nodeBelow((u * size) / range)], 0, error + ROUNDING);
    };
    return boundsOverSizes(valueOn, [SIZES.least, SIZES.mostForBounds], aim);
  };
}

function withinHorizon({ jumps, premium }: Process, horizon: number): (u: number, aim: Aim) => Ball {
  const c = numberOf(premium);
  return (u, aim) => {
    const end = u + c * horizon;
    const tables = tailTables(jumps, 1, 2 * end);
    const valueOn = (size: number, rounding: 'down' | 'up'): Ball => {
      const [span, shift] = [end / (size - 2), Number(rounding === 'down')];
      // A claim that is rounded up passes the node k if it passes that amount, and one that is rounded down if it passes the next.
      const tails = Float64Array.from({ length: size }, (_, k) => sumAt(tables, (k + shift) * span || TINY));
      return sealOnLattice(tails, u / span, c / span, horizon).widen(Ball.of(tableError(tables) * tails[0] * horizon));
    };
    return boundsOverSizes(valueOn, [SIZES.least, MOST_FOR_SEAL], aim);
  };
}

export function ruinBounds(process: Process, horizon: Scalar | undefined, label: Expr, { options }: Context): Answer {
  const tolerance = (): number => latticeAim(undefined, options);
  const at = lazy(() => (horizon ? withinHorizon(process, numberOf(horizon)) : forEver(process)));
  const least = (p: Approx): Approx =>
    leastAmount({ tail: at(), guess: process.length, tolerance: tolerance(), isProven: true }, p);
  return {
    label,
    variables: ['u'],
    method: 'bounds',
    formula: apply(
      numericFunction(tolerance, (u) => at()(u, within(tolerance()))),
      U,
    ),
    least: { tolerance, at: least },
    shown: () => [label],
    steps: () => [
      ...modelSteps(process),
      step(
        horizon
          ? "Seal's formula gives the probability for claims on a lattice."
          : 'The greatest loss is a geometric sum of ladder heights.',
      ),
      step(BY_ROUNDING),
    ],
  };
}
