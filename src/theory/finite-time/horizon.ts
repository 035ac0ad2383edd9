// The probability of ruin within a horizon, and the routes to it.
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { apply, product, ZERO } from '../../algebra/expr/expr.js';
import { step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { bandOf } from '../../inversion/numeric/method.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { expMinusOne } from '../../numeric/functions/disc-functions.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { commonSpan } from '../../numeric/point-masses.js';
import { UNDERFLOW } from '../../numeric/precision.js';
import { answersBy, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import type { AtomSums } from '../compound/atom-sums.js';
import { claimRecurrences, recurrenceInTime } from '../compound/recurrences.js';
import { TotalClaims } from '../compound/total-claims.js';
import { modelSteps } from '../text/model-steps.js';
import { functionName, T, U } from '../text/notation.js';
import { brownianHorizon, BY_REFLECTION } from './closed-forms.js';
import type { Cause } from './complex-discount.js';
import { COMPLEX_DISCOUNT, drainedTransform, inTime, TIME_METHOD, timeEquations } from './ruin-time.js';
import { ruinOnLattices, ruinOnOwnLattice } from './seal-extrapolated.js';
import { SealGain } from './seal-gain.js';
import { hasSealTransform, SealTransform } from './seal-transform.js';
import { atomSumsOf, sealRuin } from './seal.js';
import { followsAllRoots, TIME_TOLERANCE, TimeInversion, timeTolerance } from './time-inversion.js';

/** A probability's centre is kept within [0, 1]; its error still holds. */
export const asProbability = (value: Approx): Approx =>
  value.known && !(value.re >= 0 && value.re <= 1) ? Approx.of(value.re < 0 ? 0 : 1, 0, value.radius) : value;

interface Question {
  readonly process: Process;
  readonly u: number;
  readonly T: number;
  readonly cause: Cause;
  readonly sums?: AtomSums;
  readonly total: () => TotalClaims;
  readonly inversion: () => TimeInversion;
  readonly seal: () => SealTransform;
  /** The same with the survival from zero, g, to a tighter tolerance. It serves small probabilities. */
  readonly closerSeal: () => SealTransform;
  /** The smooth part of the density of the time of ruin. */
  readonly density: () => SealTransform;
  /** The bands of u in which lattices were far less accurate than the transform. */
  readonly tooCoarse: Set<number>;
  readonly tolerance: number;
  /** A smaller probability is sought only relative to this. */
  readonly size: number;
  /** The best value so far. */
  best: Approx;
}

/** No other surplus of a band makes up for an error that is larger by this factor. */
const FAR_WORSE = 1000;

/** Ten times the least error of the extrapolated lattices, which is absolute. */
const LATTICE_FLOOR = 1e-9;

const kinksSlowInversion = ({ process }: Question): boolean =>
  process.isClassical && process.canRise && process.hasKinks;

/**
 * Claims near a lattice leave a ripple in the density of the time of ruin. This is what it adds to ψ, if the amounts are resolved
 * only up to this frequency. Where it is far too small to matter, the rate of the claims times ψ stands in for that density.
 */
function rippleBeyond({ process, u, T, density, tolerance }: Question, frequency: number, psi: Approx): Approx {
  const delay = recurrenceInTime(process, 1).beyond(frequency * numberOf(process.premium), T);
  if (!(delay > 0)) return Approx.zero;
  const share = delay * process.claimRate;
  return share < tolerance / 100 ? psi.scale(share) : density().at(u, Infinity).scale(delay);
}

/** By the ballot theorem, survival from zero has the chance E (cT − S)₊/(cT). */
function fromZero({ process, T, total }: Question): Approx {
  if (!process.canRise) return expMinusOne(doubles, Approx.rounded(-process.claimRate * T)).neg();
  const income = approxOf(process.premium).scale(T);
  return Approx.one.sub(total().below(income.re, 2).div(income));
}

const isNearLattice = ({ process, T, tolerance }: Question): boolean =>
  process.isClassical && process.canRise && claimRecurrences(process).highestBeyond(0, T) > tolerance;

const isTooSmallForLattices = ({ best, tolerance }: Question): boolean =>
  best.known && best.re * tolerance < LATTICE_FLOOR;

const isFollowed = ({ process }: Question): boolean => followsAllRoots(process);

const isFromZero = ({ process, u }: Question): boolean => u === 0 && hasSealTransform(process);

function inverted({ process, inversion, u, T, cause }: Question, deepest?: number): Approx {
  const atom = cause === 'claim' ? (): Approx => Approx.zero : drainedTransform(process, u);
  const isDue = process.drains && u <= withTies(-numberOf(process.premium) * T);
  if (process.drains && !process.hasClaims && (!isDue || u === 0)) return u === 0 ? atom(Approx.zero) : Approx.zero;
  const rest = inversion().inverse((model, discount) => model.ruin(u, cause).sub(atom(discount)).div(discount), {
    deepest,
  });
  return rest.at(T).add(isDue ? atom(Approx.zero) : Approx.zero);
}

/**
 * The finite sums keep the relative accuracy of the smallest probability. They are tried first if they need at most
 * this share of their limit of work, some 20 ms.
 */
const SHORT_SUMS = 0.01;

const bySums = ({ process, sums, u, T }: Question, share: number): Approx | undefined =>
  sums && sealRuin(process, sums, u, T, share);

const hasTransform = ({ process, u }: Question): boolean => hasSealTransform(process) && u > 0;

/** The error of g is absolute, so it weighs more in a small ψ. Below this ψ, g is sought more closely by the same factor. */
const SMALL = 1e-2;
/** At the default tolerance, g is near the floor that its aliases set, and gains little. */
const gainsByCloserSeal = (question: Question): boolean =>
  question.best.re < SMALL && question.tolerance * SMALL >= TIME_TOLERANCE.few && !isTooSmallForLattices(question);

function byTransform(question: Question, seal: SealTransform): Approx {
  const psi = seal.at(question.u, question.size);
  return psi.widen(rippleBeyond(question, seal.resolved(question.u), psi));
}

/** To ψ(u, T). Each later route is tried only where those before it fall short of the tolerance. */
const HORIZON_ROUTES: readonly Route<Question, Approx>[] = [
  { name: 'ballot theorem', applies: (question) => isFromZero(question) && !isFollowed(question), solve: fromZero },
  {
    name: "Seal's finite sums, if they are short",
    solve: (question) => bySums(question, SHORT_SUMS),
  },
  {
    name: "Seal's formula on the lattice of the claims",
    solve: ({ process, sums, u, T }) =>
      sums && process.canRise ? ruinOnOwnLattice(sums.claims, u, numberOf(process.premium), T) : undefined,
  },
  { name: 'short inversion in the discount', applies: isFollowed, solve: (question) => inverted(question, 2) },
  {
    name: "Seal's formula as a transform",
    applies: hasTransform,
    solve: (question) => byTransform(question, question.seal()),
  },
  { name: "Seal's finite sums", solve: (question) => bySums(question, 1) },
  {
    name: 'the same with a closer chance of survival from zero',
    applies: (question) => hasTransform(question) && gainsByCloserSeal(question),
    solve: (question) => byTransform(question, question.closerSeal()),
  },
  {
    name: "Seal's sums on ever finer lattices",
    applies: (question) =>
      (kinksSlowInversion(question) || isNearLattice(question)) &&
      !isTooSmallForLattices(question) &&
      !question.tooCoarse.has(bandOf(question.u)),
    solve(question) {
      const { process, u, T, tolerance, best } = question;
      const leftOut = (frequency: number, psi: Approx): Approx => rippleBeyond(question, frequency, psi);
      const psi = ruinOnLattices(process, u, T, { tolerance, toBeat: best.radius, leftOut });
      if (psi.radius > FAR_WORSE * best.radius) question.tooCoarse.add(bandOf(u));
      return psi;
    },
  },
  {
    name: 'inversion in the discount',
    applies: (question) =>
      (question.process.canRise || isFollowed(question) || !question.process.spectrallyNegative) &&
      (!kinksSlowInversion(question) || isTooSmallForLattices(question)),
    solve: (question) => inverted(question),
  },
];

function bestByRoutes(question: Question): Approx {
  for (const value of answersBy(HORIZON_ROUTES, question)) {
    if (value.logRadius() < question.best.logRadius()) question.best = value;
    if (question.best.radius <= question.tolerance * Math.max(question.size, question.best.modulus) + 2 * UNDERFLOW)
      break;
  }
  return asProbability(question.best);
}

/** ψ(u, T), whose transform in T is E e^{−δτ}/δ. Values far below `size` are of no interest. */
export function ruinByHorizon(
  process: Process,
  cause: Cause,
  horizon: Scalar,
  { options }: Context,
  size = ZERO,
): Answer {
  const frame = {
    label: functionName('psi', '\\psi')(U, toExpr(horizon)),
    variables: ['u'],
  };
  if (process.isBrownian && options.method !== 'numeric') {
    const formula = cause === 'claim' ? ZERO : brownianHorizon(process, U, toExpr(horizon));
    return { ...frame, formula, steps: () => [...modelSteps(process), step(BY_REFLECTION)] };
  }
  const sums = lazy(() => atomSumsOf(process));
  const isLattice = lazy(() => commonSpan(sums()?.claims.at ?? new Float64Array()) !== undefined);
  const inversion = lazy(() => new TimeInversion(process, options.tolerance));
  if (process.symbolFree && !hasSealTransform(process)) inversion();
  const tolerance = (): number => options.tolerance ?? (isLattice() ? TIME_TOLERANCE.few : timeTolerance(process));
  const gain = lazy(() => new SealGain(process, tolerance()));
  const [seal, density] = [false, true].map((isDensity) =>
    lazy(() => new SealTransform(gain(), numberOf(horizon), isDensity)),
  );
  const closerSeal = lazy(() => new SealTransform(new SealGain(process, tolerance(), 1 / SMALL), numberOf(horizon)));
  const total = lazy(() => new TotalClaims(process.claimsAlone, numberOf(horizon), tolerance()));
  const tooCoarse = new Set<number>();
  const at = (u: number, size: number): Approx =>
    bestByRoutes({
      process,
      u,
      T: numberOf(horizon),
      cause,
      sums: sums(),
      total,
      density,
      inversion,
      tooCoarse,
      closerSeal,
      seal,
      size,
      tolerance: tolerance(),
      best: Approx.unknown,
    });
  const left = product(COMPLEX_DISCOUNT, inTime(functionName('psi', '\\psi')(U, T)));
  const bySeal =
    "The claims lie on a lattice, so Seal's finite sums give the probability, unless the lattice is too fine for them.";
  return {
    ...frame,
    formula: apply(numericFunction(tolerance, at), U, size),
    shown: () => timeEquations(process, left),
    steps: () => [
      ...modelSteps(process),
      step('The transform in time is the discounted probability of ruin.', ...timeEquations(process, left)),
      step(
        process.symbolFree && isLattice()
          ? bySeal
          : process.symbolFree && hasSealTransform(process) && !followsAllRoots(process)
            ? "Seal's formula gives the probability from the distribution of the claims up to each time, by a filtered Fourier series in the surplus. Very small values are inverted in the discount."
            : TIME_METHOD,
      ),
    ],
  };
}
