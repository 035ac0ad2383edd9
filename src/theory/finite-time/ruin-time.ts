// The density of the time of ruin.
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  difference,
  exp,
  type Expr,
  negative,
  notation,
  number,
  ONE,
  product,
  quotient,
  S,
  ZERO,
} from '../../algebra/expr/expr.js';
import { initialValue } from '../../algebra/fractions/pole-sum.js';
import { bound, INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar, scalars, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { kappa, type Process } from '../../models/process.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { sumAt } from '../../numeric/piecewise-function.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { Answer } from '../../solution/answer.js';
import { recurrenceInTime } from '../compound/recurrences.js';
import { modelSteps } from '../text/model-steps.js';
import { functionName, T, withMeaning } from '../text/notation.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import { lundbergEquation } from '../wiener-hopf/lundberg-equation.js';
import { timeDensityFormula } from './closed-forms.js';
import { SealGain } from './seal-gain.js';
import { hasSealTransform, SealTransform } from './seal-transform.js';
import { followsAllRoots, TimeInversion } from './time-inversion.js';

/** The variable of the transform in time. */
export const COMPLEX_DISCOUNT = bound('p');

export const inTime = (f: Expr): Expr =>
  integralOver(T, ZERO, INFINITY, product(exp(negative(product(COMPLEX_DISCOUNT, T))), f));

/** The transform that is inverted twice. */
export function timeEquations(process: Process, left: Expr): Expr[] {
  const p = COMPLEX_DISCOUNT;
  const atDiscount = notation('phi(u; #1)', '\\phi(u; #1)', p);
  const plain = withMeaning(atDiscount, [atDiscount, ' is the value without a horizon, at the discount ', p]);
  const defined = equation(left, plain);
  if (!process.spectrallyNegative) return [defined, lundbergEquation(process, toScalar(p))];
  const rho = functionName('rho', '\\rho', [notation('rho(#1)', '\\rho(#1)', p), ' is the root on the right'])(p);
  const transform = quotient(difference(quotient(kappa(S), S), quotient(p, rho)), difference(kappa(S), p));
  return [
    defined,
    equation(notation('phi_hat(s; #1)', '\\hat{\\phi}(s; #1)', p), transform),
    equation(kappa(rho), p),
    process.exponentEquation(),
  ];
}

export const TIME_METHOD =
  'It is inverted in the discount by a filtered Fourier series, with the roots of the Lundberg equation followed along the complex line.';

/** The rate at which claims above u arrive at the very start. */
export function firstHazard({ jumps, interarrival }: Process, u: number): Approx {
  const above = sumAt(dicksonHipp(jumps, [Scalar.zero]).pair().parts?.(u) ?? [], u);
  if (jumps.compensated && !jumps.parts().every(({ density }) => density)) return Approx.unknown;
  if (u === 0 && !jumps.poisson) return Approx.unknown;
  const pace =
    interarrival?.expPoly && interarrival.mean
      ? approxOf(initialValue(scalars, interarrival.expPoly.poles).mul(interarrival.mean))
      : Approx.one;
  return Approx.of(above, 0, CANCELLATION * above).mul(pace);
}

/** A surplus that drains reaches zero at a fixed time if nothing happens before. */
function drainedRuin({ premium, jumps, gains }: Process, u: Expr): { time: Expr; chance: Expr } {
  const time = quotient(u, toExpr(premium.neg()));
  const rate = total([jumps, gains].map((part) => part?.poisson?.rate ?? Scalar.zero));
  return { time, chance: exp(negative(product(toExpr(rate), time))) };
}

/** The transform of that atom, which no Fourier series could sum. */
export function drainedTransform(process: Process, u: number): (discount: Approx) => Approx {
  if (!process.drains) return () => Approx.zero;
  const { time, chance } = drainedRuin(process, number(u));
  const [when, mass] = [time, chance].map((part) => asFunction(part)());
  return (discount) => mass.mul(discount.mul(when).neg().exp());
}

/** A second method is not tried for a value that misses the tolerance by less than this factor. The first aims as far below it. */
const NEAR_ENOUGH = 3;

/** For the derivative in the horizon, the survival from zero needs a tolerance that is smaller by this factor. */
const SLOPE_LIFTS_ERRORS = 300;

/** The density of the time of ruin: the inverse, in the discount, of E e^{−δτ}. */
export function ruinTimeDensity(process: Process, start: Scalar, discount: Scalar, { options }: Context): Answer {
  const inversion = new TimeInversion(process, options.tolerance);
  const atOnce = start.isZero() && process.fallsAtOnce;
  const drained = process.drains && !atOnce ? drainedRuin(process, toExpr(start)) : undefined;
  const inverse = lazy(() => {
    const [u, atom] = [numberOf(start), drainedTransform(process, numberOf(start))];
    return inversion.inverse((model, delta) => model.ruin(u, 'any').sub(atom(delta)), {
      initial: () => firstHazard(process, u),
      order: 0,
    });
  });
  const gain = lazy(() => new SealGain(process, inversion.tolerance() / NEAR_ENOUGH, SLOPE_LIFTS_ERRORS));
  // Following all roots is exact but for the series in time. Otherwise one inversion is much quicker than two.
  const bySeal = (): boolean => hasSealTransform(process) && !followsAllRoots(process) && !start.isZero();
  const bySealAt = (t: number): Approx => {
    const [seal, u] = [new SealTransform(gain(), t, true), numberOf(start)];
    const smooth = seal.at(u, 0);
    return smooth.widen(
      smooth.scale(recurrenceInTime(process, 0).beyond(seal.resolved(u) * numberOf(process.premium), t)),
    );
  };
  const at = (t: number): Approx => {
    const quick = t > 0 && bySeal() ? bySealAt(t) : Approx.unknown;
    if (relativeError(quick) <= NEAR_ENOUGH * inversion.tolerance()) return quick;
    const other = inverse().at(t);
    return other.radius < quick.radius ? other : quick;
  };
  const equations = (): Expr[] => timeEquations(process, inTime(functionName('f', 'f')(T)));
  const known = options.method === 'numeric' ? undefined : timeDensityFormula(process, toExpr(start), T);
  const density = known?.formula ?? apply(numericFunction(inversion.tolerance, at), T);
  return {
    label: functionName('f', 'f')(T),
    variables: ['t'],
    formula: atOnce ? ZERO : product(exp(negative(product(toExpr(discount), T))), density),
    outside: [{ side: '<', limit: ZERO, value: ZERO }],
    atoms: atOnce
      ? [{ at: [ZERO], mass: ONE }]
      : drained
        ? [
            {
              at: [drained.time],
              mass: product(drained.chance, exp(negative(product(toExpr(discount), drained.time)))),
            },
          ]
        : [],
    shown: equations,
    steps: () => [
      ...modelSteps(process),
      step('The transform of the density is the discounted probability of ruin.', ...equations()),
      step(
        known?.source ??
          (process.symbolFree && bySeal()
            ? "Seal's formula is differentiated in the horizon. Where that falls short, the transform is inverted in the discount."
            : TIME_METHOD),
      ),
    ],
  };
}
