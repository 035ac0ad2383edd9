// The rate of the falls that end in the stop, weighted by their penalty, and the routes to it.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { breaksAlong } from '../../algebra/evaluate/breakpoints.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, difference, exp, negative, ONE, product, quotient, sum, type Expr } from '../../algebra/expr/expr.js';
import { isComplex } from '../../algebra/scalar/functions.js';
import { Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { NON_SMOOTH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { fittedOnDemand } from '../../numeric/half-line-tables.js';
import { factorial } from '../../numeric/field.js';
import { damped, endOf, sumAt, valueAt, type PiecewiseFunction } from '../../numeric/piecewise-function.js';
import { CANCELLATION } from '../../numeric/precision.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import { tick } from '../../progress.js';
import { byFirstRoute, type Route } from '../../routes.js';
import { infinitePenalty, tailIsFinite } from '../divergence.js';
import { INTEGRAL_TOLERANCE, PenaltyIntegrals } from '../penalty/penalty-integrals.js';
import { Penalty, separatedBy } from '../penalty/penalty.js';
import { X } from '../text/notation.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import type { ExcursionRates } from './excursion-rates.js';
import type { StopPayment } from './level.js';

/**
 * The tolerance for the tables of W and U′ and the integral over them: a tenth of the default if there are kinks, and
 * otherwise just above their noise.
 */
const TOLERANCE = {
  kinks: NON_SMOOTH_TOLERANCE / 10,
  numeric: SMOOTH_TOLERANCE / 100,
  exact: CANCELLATION,
  integral: INTEGRAL_TOLERANCE.nested,
};
/**
 * The inverse of a derivative is noisy near 0. Below this share of a claim, its error is counted in the integral, and
 * not point by point.
 */
const NOISY_HEAD = 1e-3;
/** Larger errors occur only beside a jump or a zero, over too short a stretch to reach the integral. */
const MOST_POINT_ERROR = 1e-5;
/** A depth that grows more slowly makes the two terms of the integration by parts cancel too far. */
const LEAST_SLOPE = 0.01;

/** J + K, at the depth a, the floor ϑ and the maximum m that the penalty sees. */
export type StopRate = (a: number, floor: number, netMaximum: number) => Approx;

/** The penalty as Σ f(maximum) × w(deficit, surplus), if it separates so. */
function byMaximum(penalty: Penalty): { factor: Expr; rest: Penalty }[] | undefined {
  if (!penalty.uses('maximum')) return [{ factor: ONE, rest: penalty }];
  const parts = separatedBy(penalty, 'maximum');
  return parts.some(({ rest }) => rest.uses('maximum'))
    ? undefined
    : parts.map(({ factor = ONE, rest }) => ({ factor, rest }));
}

/** χ(v, m) = ∫ w(z, v, m) ν(v + dz). */
function overDeficit(
  { ladder, context }: ExcursionRates,
  penalty: Penalty,
): { at(v: number, netMaximum: number): number; error(): number; marks: number[] } {
  const { jumps } = ladder.process;
  const integrals = jumps.parts().map((part) => new PenaltyIntegrals(part, penalty, CANCELLATION));
  const marks = integrals.flatMap((part) => part.marks);
  const monomials = penalty.monomials();
  if (!monomials || monomials.some(({ rates }) => rates.some(isComplex))) {
    for (const part of integrals) part.requireFinite(Infinity);
    return {
      marks,
      at: (v, netMaximum) =>
        integrals.reduce((total, part) => total + part.measure.weight * part.overDeficit(v, 0, netMaximum), 0),
      error: () => Math.max(0, ...integrals.map(({ error }) => error)),
    };
  }
  const terms = monomials.map(({ coefficient, powers: [a, b, , d], rates }) => {
    const nodes = new Array<Scalar>(a + 1).fill(rates[0].neg());
    if (!tailIsFinite(jumps, nodes, context.conditions)) throw infinitePenalty();
    const tail = dicksonHipp(jumps, nodes).pair().parts?.(Infinity) ?? [];
    const [weight, beta, gamma] = [coefficient.mul(factorial(scalars, a)), rates[1], rates[3]].map(numberOf);
    return (v: number, netMaximum: number): number =>
      damped(weight * v ** b * netMaximum ** d * sumAt(tail, v), -beta * v - gamma * netMaximum);
  });
  return {
    marks,
    at: (v, netMaximum) => terms.reduce((total, term) => total + term(v, netMaximum), 0),
    error: () => CANCELLATION,
  };
}

/**
 * J by quadrature. Its bracket W'(x) − W(x) W'(b)/W(b) equals U'(x) − W(x) U'(b)/W(b), in which nothing grows; likewise
 * W'²/W − W'' = ρU' + U'²/W − U''.
 */
function byQuadrature(scales: ExcursionRates, penalty: Penalty, creep: (netMaximum: number) => number): StopRate {
  const { ladder, W, potential } = scales;
  const { process, rho } = ladder;
  const chi = overDeficit(scales, penalty);
  const tilt = exp(negative(product(toExpr(rho), X)));
  const nonSmooth = process.hasKinks;
  // The inverse of a derivative has a noise like 1/x beside zero, which a table must not try to follow.
  const head = W.exact ? 0 : 0.02 * scales.size;
  let error = 0;
  const [tiltedW, density] = [product(tilt, apply(W, X)), apply(potential, X)].map((formula) => {
    const at = asFunction(formula);
    const value = (x: number): number => {
      const disc = at(x);
      if (x > NOISY_HEAD * scales.size && !disc.holdsZero())
        error = Math.max(error, Math.min(relativeError(disc), MOST_POINT_ERROR));
      return disc.re;
    };
    const singular = process.hasClaims && !process.isCompoundPoisson;
    const tables = fittedOnDemand(
      value,
      scales.size,
      Infinity,
      () => chi.marks,
      () => ({
        tolerance: nonSmooth ? TOLERANCE.kinks : W.exact ? TOLERANCE.exact : TOLERANCE.numeric,
        mostPieces: nonSmooth ? 60 : 300,
        nonSmooth,
        head,
      }),
      singular,
    );
    return (x: number): number => {
      const table = tables(x).find((part) => x < endOf(part)) as PiecewiseFunction;
      if (table.error > error) error = table.error;
      return valueAt(table, x);
    };
  });
  const [atZero, growth, D] = [asFunction(apply(W, X))(0).re, numberOf(rho), numberOf(process.diffusion)];
  const u = apply(potential, X);
  const creeping = asFunction(
    difference(product(u, sum(toExpr(rho), quotient(u, apply(W, X)))), apply(potential.derivative(), X)),
  );
  return (a, floor, netMaximum) => {
    tick();
    const b = a - floor;
    const share = density(b) / tiltedW(b);
    const integrand = (v: number): number =>
      (density(a - v) - Math.exp(-growth * (v - floor)) * tiltedW(a - v) * share) * chi.at(v, netMaximum);
    const breakpoints = breaksAlong(penalty.breakpoints(), (v) => [0, v, 0, netMaximum], floor, a, scales.size);
    const breaks = [
      ...chi.marks,
      ...chi.marks.map((mark) => a - mark),
      ...breakpoints,
      floor + 8 * scales.size,
      a - 8 * scales.size,
    ];
    const integral = !process.hasClaims
      ? { value: 0, error: 0, size: 0 }
      : integrate(integrand, floor, a, {
          breaks,
          tolerance: nonSmooth ? TOLERANCE.kinks : TOLERANCE.integral,
          splits: 4,
        });
    const first = atZero && atZero * chi.at(a, netMaximum);
    const J = Approx.of(
      first + integral.value,
      0,
      integral.error + (8 * error + chi.error() + (SMOOTH_TOLERANCE * head) / b) * (Math.abs(first) + integral.size),
    );
    return D > 0 && floor === 0 ? J.add(creeping(a).scale(D * creep(netMaximum))) : J;
  };
}

interface Question {
  /** At the discounts before and after the last peak. */
  readonly climbing: ExcursionRates;
  readonly falling: ExcursionRates;
  readonly payment: StopPayment;
  /** The slope of the depth, if that is a constant above 0. */
  readonly slope?: Scalar;
}

/** The stop rate, and a term that goes with the depth at the start. */
interface Integrand {
  readonly rate: StopRate;
  atStart?(a: number): Approx;
}

/** The derivative of a penalty function jumps at every atom, where an inversion is at its worst. */
const slopeJumps = ({ falling: { ladder }, payment }: Question): boolean =>
  !ladder.process.hasBrownianPart && !payment.penalty.constant && ladder.symbolFree && ladder.process.mostAtoms > 0;

/**
 * With a depth of constant slope k, the φ' in the stop rate φ W'/W − φ' can be integrated by parts. That leaves φ/k at the
 * start, and the rate φ × (the hazard of the fall − the hazard of the climb/k). The two cancel by up to 1/k.
 */
function byParts({ climbing, falling, payment: { penalty }, slope = Scalar.one }: Question): Integrand {
  const phi = apply(falling.penalty({ penalty, creep: Scalar.zero }).derived.curve, X);
  const k = toExpr(slope);
  const rate = asFunction(product(phi, difference(falling.hazard(X), quotient(climbing.hazard(X), k))));
  return { atStart: asFunction(quotient(phi, k)), rate: (a) => rate(a) };
}

/** From the penalty function at ruin, if the penalty is a sum of products with a function of the maximum. */
function byPenaltyFunction({ falling, payment: { penalty, creep } }: Question): Integrand | undefined {
  const { creeps } = falling.ladder.process;
  const parts = byMaximum(penalty);
  if (!parts) return undefined;
  // A given `creep` goes with the part that is free of the maximum. Inverted apart, they have kinks that cancel in their sum.
  if (creeps && creep && parts.every(({ factor }) => factor !== ONE)) parts.push({ factor: ONE, rest: Penalty.zero });
  const onCreeping = (factor: Expr, rest: Penalty): Scalar => {
    if (!creeps) return Scalar.zero;
    if (!creep) return rest.atZero();
    return factor === ONE ? creep : Scalar.zero;
  };
  const terms = parts.map(({ factor, rest }) =>
    product(factor, falling.stopRate({ penalty: rest, creep: onCreeping(factor, rest) })(X)),
  );
  const at = asFunction(sum(...terms), ['x', 'maximum']);
  return { rate: (a, _floor, netMaximum) => at(a, netMaximum) };
}

const STOP_RATE_ROUTES: readonly Route<Question, Integrand>[] = [
  {
    name: 'integration by parts',
    applies: (question) => {
      const { payment, slope } = question;
      return (
        slopeJumps(question) &&
        !payment.floor &&
        !payment.penalty.uses('maximum') &&
        slope?.symbolFree === true &&
        numberOf(slope) >= LEAST_SLOPE
      );
    },
    solve: byParts,
  },
  {
    name: 'penalty function at ruin',
    applies: (question) => !question.payment.floor && !slopeJumps(question),
    solve: byPenaltyFunction,
  },
  {
    name: 'quadrature over the fall',
    solve: ({ falling, payment: { penalty, creep } }) => ({
      rate: byQuadrature(falling, penalty, (netMaximum) =>
        creep ? numberOf(creep) : penalty.real()(0, 0, 0, netMaximum),
      ),
    }),
  },
];

export const stopRate = (question: Question): Integrand => byFirstRoute(STOP_RATE_ROUTES, question);
