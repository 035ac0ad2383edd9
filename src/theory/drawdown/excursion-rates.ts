// The rates, per unit of new maximum, of the falls from it.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { apply, difference, type Expr, ONE, product, quotient, sum } from '../../algebra/expr/expr.js';
import { withName } from '../../algebra/print/function-names.js';
import { type Step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import type { Inverse } from '../../inversion/inverse.js';
import { lazy } from '../../lazy.js';
import { MOST_KINKS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { gatherAtoms } from '../../numeric/point-masses.js';
import { gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import type { Payment } from '../penalty/penalty.js';
import { potentialDensity, ScaleFunctions } from '../scale-function.js';
import { type Derived } from '../text/model-steps.js';
import { PHI, X } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';

/** The scale function at one discount, and the rates that are made of it. */
export class ExcursionRates {
  readonly ladder: LadderExponent;
  readonly context: Context;
  readonly W: Inverse;
  readonly slope: Inverse;
  /** W' − ρW. */
  readonly potential: Inverse;
  readonly steps: () => Step[];

  constructor(scales: ScaleFunctions) {
    [this.ladder, this.context, this.steps] = [scales.ladder(), scales.context, scales.steps];
    [this.W, this.slope] = [scales.curve('W'), scales.curve("W'")];
    this.potential = potentialDensity(this.ladder, this.context);
  }

  /** W'(a)/W(a): the rate, per unit of new maximum, at which the climb is ended by the discount or by a fall of a. */
  hazard(a: Expr): Expr {
    const [slope, potential, value] = [this.slope, this.potential, this.W].map((curve) => apply(curve, a));
    return this.W.exact ? quotient(slope, value) : sum(toExpr(this.ladder.rho), quotient(potential, value));
  }

  /** The penalty function at ruin, and its derivative. */
  penalty(payment: Omit<Payment, 'discount'>, name = PHI): { derived: Derived; slope: (x: Expr) => Expr } {
    const derived = gerberShiuFunction(
      this.ladder.process,
      { ...payment, discount: this.ladder.discount },
      this.context,
      name,
      this.ladder,
    );
    withName(derived.curve, name.of(X));
    const paid = payment.penalty.constant;
    // (E e^{−δτ})' = −(δ/ρ) U', whose jumps the grid can follow.
    const isPlain = !derived.curve.exact && paid && !this.ladder.process.creeps;
    const curve = isPlain ? this.potential : derived.curve.derivative();
    return {
      derived,
      slope: (x) => product(isPlain ? toExpr(paid.mul(this.ladder.killing).neg()) : ONE, apply(curve, x)),
    };
  }

  /** φ(a) W'(a)/W(a) − φ'(a): the same rate for the falls that end in the stop, weighted by their penalty. */
  stopRate(payment: Omit<Payment, 'discount'>): (a: Expr) => Expr {
    const { derived, slope } = this.penalty(payment);
    return (a) => difference(product(apply(derived.curve, a), this.hazard(a)), slope(a));
  }

  /**
   * The depths at which W' jumps or bends: the kinks of the claims, and the likelier sums of two atoms. A table that is not
   * split there misses a kink between its last node and its edge.
   */
  readonly breaks = lazy(() => {
    const { jumps, claimRate, kinks } = this.ladder.process;
    const heavy = jumps
      .parts()
      .flatMap(({ atoms, weight }) =>
        Array.from(atoms?.at ?? [], (at, k) => ({ at, chance: (weight * (atoms?.mass[k] ?? 0)) / claimRate })),
      )
      .filter(({ chance }) => chance * MOST_KINKS >= 1);
    const sums = heavy.flatMap((a) =>
      heavy.filter((b) => a.chance * b.chance * MOST_KINKS >= 1).map((b) => a.at + b.at),
    );
    return [...gatherAtoms(Float64Array.from([...kinks, ...sums])).at];
  });

  /** A length over which the scale function changes. */
  get size(): number {
    const { process } = this.ladder;
    if (process.hasClaims) return process.claimSize;
    const [D, c] = [process.diffusion, process.premium].map(numberOf);
    const pull = Math.abs(c) + Math.sqrt(D * numberOf(this.ladder.discount));
    return D > 0 && pull > 0 ? D / pull : 1;
  }
}

/** Scale functions whose numeric values are accurate enough to be integrated. */
export function finerScales(process: Process, discount: Scalar, context: Context): ScaleFunctions {
  const { options } = context;
  return new ScaleFunctions(process, discount, {
    ...context,
    options: { ...options, tolerance: options.tolerance && options.tolerance / 10 },
  });
}

export const excursionRatesOf = (process: Process, discount: Scalar, context: Context): ExcursionRates =>
  new ExcursionRates(finerScales(process, discount, context));

/** The rates at the discounts before and after the last peak. */
export function ratesAroundPeak(
  process: Process,
  { discount, excursionDiscount }: { readonly discount: Scalar; readonly excursionDiscount: Scalar },
  context: Context,
): { climbing: ExcursionRates; falling: ExcursionRates } {
  const climbing = excursionRatesOf(process, discount, context);
  const falling = excursionDiscount.equals(discount) ? climbing : excursionRatesOf(process, excursionDiscount, context);
  return { climbing, falling };
}
