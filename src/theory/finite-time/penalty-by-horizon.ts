// The Gerber–Shiu function within a horizon: φ(u; δ + p)/p, inverted in p.
import { approxOf, numberOf, Precisions } from '../../algebra/evaluate/evaluator.js';
import { apply, type Expr, notation, product, sum } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { type Context, inNumbers } from '../../inversion/context.js';
import { awaitingValues } from '../../inversion/differentiate.js';
import { FINE } from '../../inversion/numeric/fourier-series.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { SampledTransform } from '../../inversion/sampled-transform.js';
import { cached, lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { integerPower } from '../../numeric/field.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import type { Answer } from '../../solution/answer.js';
import { cauchyCoefficients } from '../penalty/direct-approach.js';
import { forcingOf } from '../penalty/forcing.js';
import { isOnDeficit } from '../penalty/gerber-shiu-function.js';
import type { Payment } from '../penalty/penalty.js';
import { modelSteps } from '../text/model-steps.js';
import { PHI, T, U } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { familyByInversion } from './by-double-inversion.js';
import { familyByRoots } from './by-roots.js';
import type { AtDiscount, DiscountFamily } from './complex-discount.js';
import { COMPLEX_DISCOUNT, drainedTransform, inTime, TIME_METHOD } from './ruin-time.js';
import { FINE_LIFTS_ERRORS, followsAllRoots, TimeInversion, timeTolerance } from './time-inversion.js';

interface Route {
  readonly family: () => DiscountFamily;
  value(model: AtDiscount, u: number): Approx;
}

function byRoots(process: Process, payment: Payment, { conditions }: Context): Route {
  const coefficientsFor = cauchyCoefficients(process, payment, conditions);
  const [{ double }, known] = [new Precisions(), new Map<AtDiscount, Approx[]>()];
  return {
    family: () => familyByRoots(process),
    value(model, u) {
      const { left } = model;
      if (!left) return Approx.unknown;
      return cached(known, model, () => coefficientsFor(double, left)).reduce(
        (all, C, k) => all.add(C.mul(left[k].scale(u).exp())),
        Approx.zero,
      );
    },
  };
}

/** G(s) = (s − ρ₀)(D w₀ + η̂(s)) at any one discount serves them all, since it is χ̂(ρ₀) − χ̂(s) + D w₀ (s − ρ₀). */
function byForcing(process: Process, { penalty, creep }: Payment, discount: Scalar, context: Context): Route {
  const numeric = inNumbers(context);
  const ladder = new LadderExponent(process, discount, numeric);
  const sampled = new SampledTransform(forcingOf(ladder, penalty, creep, numeric).times(ladder.rho, 1));
  const G = lazy(() => sampled.transform());
  const atZero = (model: AtDiscount): Approx =>
    process.fallsAtOnce
      ? approxOf(process.creeps ? creep : penalty.atZero())
      : sampled.terms().initial().sub(G().at(model.rho)).div(approxOf(process.premium));
  return {
    family: () =>
      familyByInversion(
        process,
        (context.options.tolerance ?? timeTolerance(process)) / FINE_LIFTS_ERRORS,
        FINE,
        G().abscissa,
      ),
    value: (model, u) => (u === 0 ? atZero(model) : (model.forced?.(u, G()) ?? Approx.unknown)),
  };
}

/**
 * E[τ^order e^{−δτ} w; τ ≤ T]. With τ = T − (T − τ) it is a sum of the repeated integrals in T of the function for
 * the order 0, each of which takes one more factor 1/p.
 */
export function penaltyByHorizon(
  process: Process,
  payment: Payment,
  order: number,
  horizon: Scalar,
  context: Context,
): Answer {
  const { discount, penalty, creep } = payment;
  const label = PHI.of(U, toExpr(horizon));
  const shown = (): Expr[] => [
    equation(
      product(COMPLEX_DISCOUNT, inTime(PHI.of(U, T))),
      notation('phi(u; #1)', '\\phi(u; #1)', sum(toExpr(discount), COMPLEX_DISCOUNT)),
    ),
  ];
  const frame = {
    label,
    variables: ['u'],
    shown,
    steps: () => [
      ...modelSteps(process),
      step('The transform in time is the function without a horizon, at a higher discount.', ...shown()),
      step(TIME_METHOD),
    ],
  };
  if (!allSymbolFree(process, discount, penalty, creep, horizon)) return { ...frame, formula: awaitingValues(U) };
  const route =
    followsAllRoots(process) && isOnDeficit(penalty)
      ? byRoots(process, payment, context)
      : byForcing(process, payment, discount.add(Scalar.one.div(horizon)), context);
  const [delta, end] = [discount, horizon].map(numberOf);
  const inversion = new TimeInversion(process, context.options.tolerance, FINE, () => {
    const { along } = route.family();
    return { along: (line) => along({ ...line, shift: line.shift + delta }) };
  });
  const at = (u: number): Approx => {
    // A surplus that drains is ruined at a fixed time if nothing happens before. No series could sum that atom.
    const drained = drainedTransform(process, u);
    const atom = (p: Approx): Approx => drained(p.add(approxOf(discount))).mul(approxOf(creep));
    const time = process.drains ? -u / numberOf(process.premium) : Infinity;
    let all = time <= withTies(end) ? atom(Approx.zero).scale(time ** order) : Approx.zero;
    if (u === 0 && process.drains) return all;
    for (let j = 0, factor = end ** order; j <= order; factor *= (j++ - order) / end) {
      const inverse = inversion.inverse((model, p) =>
        route
          .value(model, u)
          .sub(atom(p))
          .div(integerPower(doubles, p, j + 1)),
      );
      all = all.add(inverse.at(end).mul(Approx.rounded(factor)));
    }
    return all;
  };
  return { ...frame, formula: apply(numericFunction(inversion.tolerance, at), U) };
}
