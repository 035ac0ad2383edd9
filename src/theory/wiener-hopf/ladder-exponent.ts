// The ladder exponent (κ(s) − δ)/(s − ρ), the factor of Wiener and Hopf that every quantity divides by.
import type { Conditions } from '../../algebra/assumptions.js';
import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { derivedNumber, numericConstant } from '../../algebra/evaluate/named-constants.js';
import {
  difference,
  type Expr,
  named,
  ONE,
  type Phrase,
  power,
  product,
  S,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { equation } from '../../algebra/print/cases.js';
import { type Domain, Scalar, total } from '../../algebra/scalar/scalar.js';
import { commonSign, toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { sumOfPairs } from '../../inversion/numeric/laplace-pair.js';
import { type Divisor, Transform } from '../../inversion/transform.js';
import { lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { kappa, type Process } from '../../models/process.js';
import type { Approx } from '../../numeric/disc.js';
import type { Element } from '../../numeric/field.js';
import { tailIsFinite } from '../divergence.js';
import { kappaSlope } from '../text/notation.js';
import { dicksonHipp, dicksonHippAtZero, tailShown } from './dickson-hipp.js';
import { type LadderHeightMeasure, NumericLadder } from './ladder-numeric.js';
import { rightRoots } from './numeric-roots.js';
import { type LundbergRoots, rationalRoots } from './rational-roots.js';

/** What the forcing term of a penalty needs of a ladder exponent. */
export type LadderHeights = Pick<LadderExponent, 'process' | 'rho' | 'heights' | 'symbolFree' | 'exactRoots'>;

/**
 * L(s) = (κ(s) − δ)/(s − ρ), the exponent of the descending ladder heights. The growing root is divided out
 * here, once, so e^{ρu} never has to cancel in floating point. Û = 1/L.
 *
 * With exponential gains of rate α, κ(s) − δ is first multiplied by α − s, and every root on the right is divided out.
 * That is (6.6) and (9.14) of Albrecher, Gerber and Yang, with their removable singularities removed.
 */
export class LadderExponent implements Divisor {
  readonly rho: Scalar;
  /** The roots on the right, ρ first. */
  readonly roots: readonly Scalar[];
  /** L(0). */
  readonly killing: Scalar;
  readonly heights: LadderHeightMeasure;
  /** Present on the exact route. */
  readonly exactRoots?: LundbergRoots;
  readonly symbolFree: boolean;
  readonly factored?: Divisor['factored'];
  readonly sampled = lazy(
    () =>
      new NumericLadder(this.process, approxOf(this.killing), (more) =>
        sumOfPairs(
          this.heights.map(({ weight, rates }) => [
            numberOf(weight),
            dicksonHipp(this.process.jumps, [...rates, ...more]).pair(),
          ]),
        ),
      ),
  );

  constructor(
    readonly process: Process,
    readonly discount: Scalar,
    { conditions, options }: Context,
  ) {
    const { premium, diffusion, jumps, gains, drift } = process;
    if ((gains ?? process.isRenewal) && !process.hasLadderExponent)
      throw unsupported(
        'for claims that are not rational, this needs Poisson arrivals, and exponential gains if any',
        gains ? 'gains' : 'wait',
      );
    if (!process.canRise && !gains)
      throw unsupported('this needs a surplus that can rise: give it a premium or a sigma', 'premium');
    this.symbolFree = process.symbolFree && discount.symbolFree;
    const driftSign = discount.isZero() ? process.driftSign(conditions) : undefined;
    const startsAtZero = driftSign === 0 || driftSign === 1;
    const found = rightRoots(process, discount);
    const rootNamed = (value: () => Approx, which: string, index?: number): Scalar => {
      const remark = {
        sentences: (): Phrase[][] => [
          [named(root), ` is ${which}`, equation(kappa(S), toExpr(discount))],
          [process.exponentEquation()],
        ],
      };
      const root = numericConstant('rho', this.symbolFree, value, {
        index,
        remark,
        side: 'right',
        meaning: `${which}Lundberg's equation`,
      });
      return Scalar.fromConstant(root);
    };
    if (process.isRational && !gains && options.method !== 'numeric') {
      const exactRoots = (this.exactRoots = rationalRoots(process, discount, conditions));
      const poles = (jumps.expPoly?.poles ?? []).map(({ at, coefficients }): Factor => ({
        at,
        power: -coefficients.length,
      }));
      this.factored = () => ({
        lead: diffusion.isZero() ? premium : diffusion,
        factors: [...exactRoots.left, ...poles],
      });
      this.rho = exactRoots.right[0].at;
    } else
      this.rho = startsAtZero
        ? Scalar.zero
        : rootNamed(found.first, gains ? 'the least positive root of ' : 'the positive root of ');

    const slope = driftSign === 0 ? Scalar.zero : startsAtZero ? (drift ?? Scalar.zero) : discount.div(this.rho);
    const first = { weight: Scalar.one, rates: [this.rho] };
    const size = gains?.poisson?.law.mean;
    if (!size) {
      [this.roots, this.killing, this.heights] = [[this.rho], slope, [first]];
      return;
    }

    const alpha = Scalar.one.div(size);
    if (!process.canRise) {
      [this.roots, this.killing] = [[this.rho], alpha.mul(slope)];
      this.heights = [
        { weight: Scalar.one, rates: [] },
        { weight: alpha.sub(this.rho), rates: [this.rho] },
      ];
      return;
    }
    const second = rootNamed(found.second, 'the greatest root of ', 2);
    [this.roots, this.killing] = [[this.rho, second], alpha.mul(slope).div(second)];
    this.heights = [first, { weight: alpha.sub(second), rates: [this.rho, second] }];
  }

  /** (T_{rates} ν)(0). */
  dicksonHippAtZero(rates: readonly Scalar[]): ReturnType<typeof dicksonHippAtZero> {
    return dicksonHippAtZero(this.process.jumps, rates);
  }

  /** Whether T_{rates} ν is finite. */
  isFinite(rates: readonly Scalar[], conditions: Conditions): boolean {
    return tailIsFinite(this.process.jumps, rates, conditions);
  }

  /** A number of this model that can be computed in any domain; see `derivedNumber`. */
  number(
    stem: string,
    compute: <T extends Element<T>>(domain: Domain<T>) => T,
    ...others: { symbolFree: boolean }[]
  ): Scalar {
    return derivedNumber(stem, allSymbolFree(this, ...others), this.process.phases, compute);
  }

  /** L(s)/(κ(s) − δ), for display. */
  private removed(s: Expr): Expr {
    const size = this.process.gains?.poisson?.law.mean;
    const roots = this.roots.map((root, k) =>
      power(commonSign(k ? difference(toExpr(root), s) : difference(s, toExpr(root))), -1),
    );
    return product(size ? difference(toExpr(Scalar.one.div(size)), s) : ONE, ...roots);
  }

  /** With `slope` in place of κ(s) − δ, it is the residue at a root. */
  reciprocal(s: Expr, slope = difference(kappa(s), toExpr(this.discount))): Expr {
    return power(product(slope, this.removed(s)), -1);
  }

  /** L(0), for display. */
  get killingShown(): Expr {
    return !this.process.gains && this.rho.isZero() ? kappaSlope(ZERO) : toExpr(this.killing);
  }

  /** L(∞), if the surplus cannot creep and its variation is bounded. */
  get level(): Scalar | undefined {
    const { process, discount } = this;
    if (process.fallsAtOnce || !process.hasSeparateParts) return undefined;
    const rates = [process.jumps, process.gains].map((part) => part?.poisson?.rate);
    return process.canRise ? process.premium : rates[0] && rates[1] && total([rates[0], rates[1], discount]);
  }

  /** The density of the ladder heights at a place, for display. */
  heightsShown(at: Expr): Expr {
    return sum(...this.heights.map(({ weight, rates }) => product(toExpr(weight), tailShown(rates, at))));
  }

  slope(rate: Scalar): Transform {
    const tails = this.heights.map(({ weight, rates }) => this.dicksonHipp([...rates, rate]).scale(weight));
    return Transform.sum(Transform.constant(this.process.creepWeight), ...tails);
  }

  /** Û(s). */
  get potential(): Transform {
    return Transform.constant(Scalar.one).over(this);
  }

  /** The transform of y^power e^{rate·y} (T_{rates} ν)(y). */
  dicksonHipp(rates: readonly Scalar[], power?: number, rate?: Scalar): Transform {
    return Transform.of(dicksonHipp(this.process.jumps, rates, power, rate));
  }
}
