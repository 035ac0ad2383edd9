// The law of the total claims by a Fourier series on a line through the saddle point.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { seriesInBand } from '../../inversion/numeric/bromwich.js';
import { DEEPEST_LEVEL, FINE } from '../../inversion/numeric/fourier-series.js';
import type { LaplacePair } from '../../inversion/numeric/laplace-pair.js';
import { bandOf, type BromwichNodes, pointsOn } from '../../inversion/numeric/method.js';
import { cached } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import type { ApproxArray } from '../../numeric/approx-array.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { integerPower } from '../../numeric/field.js';
import { expMinusOne } from '../../numeric/functions/disc-functions.js';
import { CANCELLATION, DAMPED_OUT, HUGE, LARGEST_EXPONENT, ROUNDING } from '../../numeric/precision.js';
import { lowestPoint } from '../../numeric/real-roots.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import { FewClaims, type Order } from './few-claims.js';
import { Recurrences, scatterOf } from './recurrences.js';

/** The tilt stays within this share of the rate at which the tail of the claims falls. */
const NEAREST_SINGULARITY = 0.95;
/** Points share a line if that costs them no more than this factor in the size of its largest term, as a logarithm. */
const SHARED_LOSS = 3;
/** The most doublings of the series. It converges slowly at jumps, so more do not pay there; for smooth peaks they do. */
const DEEPEST = { steps: 6, peaks: DEEPEST_LEVEL + 1 };

export class TotalOnLine {
  private readonly tail: LaplacePair;
  private readonly few: FewClaims;
  private readonly lines: {
    tilt: number;
    band: number;
    bound: number;
    series: Map<string, ReturnType<typeof seriesInBand>>;
  }[] = [];

  constructor(
    private readonly claims: Process,
    private readonly horizon: number,
    private readonly tolerance: number,
  ) {
    this.tail = dicksonHipp(claims.jumps, [Scalar.zero]).pair();
    this.few = new FewClaims(claims, horizon);
  }

  private get mean(): number {
    const { mean } = this.claims.jumps;
    return mean ? this.horizon * numberOf(mean) : Infinity;
  }

  /** E S over the paths that are left to the series. */
  private get meanOfSeveral(): Approx {
    const { atoms, none, chance } = this.few;
    const [all, ofAtoms] = [this.mean, atoms?.mean ?? 0].map(Approx.rounded);
    return all
      .sub(ofAtoms)
      .scale(1 - none)
      .add(ofAtoms.mul(Approx.one.sub(chance)));
  }

  /** log E e^{−sS}. */
  private exponent(s: number): number {
    const value = this.tail.at(Approx.of(s));
    return s === 0 ? 0 : value.known ? -s * this.horizon * value.re : Infinity;
  }

  /** The tilt that makes Chernoff's bound at x least, or that of an earlier point which is nearly as good. */
  private lineFor(x: number): (typeof this.lines)[number] {
    const band = bandOf(x);
    const logBound = (s: number): number => Math.min(HUGE, this.exponent(s) + s * x);
    const side = x < this.mean ? 1 : -1;
    const furthest = Math.min(
      side > 0 ? Infinity : -NEAREST_SINGULARITY * this.tail.abscissa,
      Math.max(LARGEST_EXPONENT / x, DAMPED_OUT / 8 / this.claims.claimSize),
    );
    const best =
      furthest * band > 1
        ? side * Math.exp(lowestPoint((t) => logBound(side * Math.exp(t)), -Math.log(band), Math.log(furthest), 14))
        : 0;
    const least = Math.min(0, logBound(best));
    const known = this.lines.find((line) => line.band === band && line.bound + line.tilt * x < least + SHARED_LOSS);
    // A line beside 0 would meet the removable singularity there.
    const tilt = least > -SHARED_LOSS || Math.abs(best * band + FINE.damping) < 1 ? 0 : best;
    if (!known) this.lines.push({ tilt, band, bound: this.exponent(tilt), series: new Map() });
    return known ?? this.lines[this.lines.length - 1];
  }

  /** The transform of what the paths with two claims or more, besides the atoms, add to the function of this order. */
  private transform(order: Order, isFromBelow: boolean): (nodes: BromwichNodes) => ApproxArray {
    const { horizon } = this;
    const { atoms, tail, count, none } = this.few;
    const mean = order === 2 && !isFromBelow ? this.meanOfSeveral : Approx.zero;
    return (nodes) => {
      const [tails, ofAtoms] = [tail.line(nodes), atoms?.tail.line(nodes)];
      return pointsOn(nodes).map((s, k) => {
        const loss = s.mul(tails.at(k)).scale(horizon);
        const few =
          none > 0
            ? Approx.rounded(1 + count)
                .sub(loss)
                .mul(Approx.rounded(none))
            : Approx.zero;
        const several = loss.neg().exp().sub(few);
        const shift = ofAtoms ? s.mul(ofAtoms.at(k)).scale(-horizon) : Approx.zero;
        if (order === 0 || isFromBelow) return several.mul(shift.exp()).div(integerPower(doubles, s, order));
        const unshifted = expMinusOne(doubles, loss.neg()).neg().sub(loss.scale(none));
        const survival = (ofAtoms ? unshifted.sub(several.mul(expMinusOne(doubles, shift))) : unshifted).div(s);
        return order === 1 ? survival : mean.sub(survival).div(s);
      });
    };
  }

  /** The function of this order from one side. The series gives the side that is small, and the other follows from it. */
  private from(side: 'below' | 'above', x: number, order: Order): Approx {
    const { tilt, band, series } = this.lineFor(x);
    const { horizon, claims, few } = this;
    const isFromBelow = tilt > 0 || (tilt === 0 && order === 2 && side === 'below');
    const inverse = cached(series, `${order} ${isFromBelow}`, () => {
      const peaks = new Recurrences(claims.jumps, 0, tilt);
      const scatter = few.atoms ? 0 : scatterOf(claims, horizon, order);
      const beyond = (frequency: number): number => {
        const share = peaks.beyond(frequency, horizon, order) + scatter;
        // If the unresolved oscillation is as large as the density, that may consist of spikes of any height.
        return order === 0 && share > 1 ? Infinity : share;
      };
      const line = this.transform(order, isFromBelow);
      const hasSteps = few.none > ROUNDING && claims.hasKinks && !few.atoms;
      const transform = {
        abscissa: tilt,
        at: () => Approx.unknown,
        line,
        nonSmooth: claims.hasKinks,
        recurrence: { order, beyond },
      };
      return seriesInBand(transform, band, {
        deepest: hasSteps ? DEEPEST.steps : claims.hasOnlyAtoms ? DEEPEST_LEVEL : DEEPEST.peaks,
      });
    });
    const direct = side === 'below' && order !== 0 ? few.below(x, order) : few.above(x, order);
    const isAsAsked = order === 0 || isFromBelow === (side === 'below');
    const value = inverse(
      x,
      ({ radius, re }) => radius <= (this.tolerance / 4) * (Math.abs(re) + (isAsAsked ? direct.re : 0)),
    );
    if (isAsAsked) return direct.add(value);
    const mass = Approx.one.sub(few.chance);
    if (order === 1) return direct.add(mass.sub(value));
    const excess = this.meanOfSeveral.sub(mass.scale(x));
    return direct.add(side === 'above' ? value.add(excess) : value.sub(excess));
  }

  /** P(S ≤ x), or for the order 2, E (x − S)₊. */
  below(x: number, order: 1 | 2): Approx {
    if (x > 0) return this.from('below', x, order);
    const none = order === 1 ? Math.exp(-this.claims.claimRate * this.horizon) : 0;
    return Approx.of(none, 0, CANCELLATION * none);
  }

  /** The density, P(S > x), or E (S − x)₊. */
  above(x: number, order: Order): Approx {
    if (x > 0) return this.from('above', x, order);
    if (order === 0) return this.claims.isCompoundPoisson ? this.few.above(0, 0) : Approx.unknown;
    return order === 1 ? Approx.one.sub(this.below(0, 1)) : Approx.of(this.mean, 0, CANCELLATION * this.mean);
  }
}
