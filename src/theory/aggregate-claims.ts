// The law of the claims of a period: by Panjer's recursion on a lattice, and otherwise on a line through the saddle point.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { seriesInBand } from '../inversion/numeric/bromwich.js';
import { DEEPEST_LEVEL, FINE } from '../inversion/numeric/fourier-series.js';
import { type LaplacePair, rememberingLine } from '../inversion/numeric/laplace-pair.js';
import { bandOf, type BromwichNodes, pointsOn } from '../inversion/numeric/method.js';
import { cached, lazy } from '../lazy.js';
import { DistributionFunction } from '../models/laws/distribution-function.js';
import type { Process } from '../models/process.js';
import type { ApproxArray } from '../numeric/approx-array.js';
import { Approx, doubles } from '../numeric/disc.js';
import { integerPower } from '../numeric/field.js';
import { expMinusOne } from '../numeric/functions/disc-functions.js';
import {
  CANCELLATION,
  DAMPED_OUT,
  HUGE,
  LARGEST_EXPONENT,
  ROUNDING,
  SUM_ROUNDING,
  UNDERFLOW,
} from '../numeric/precision.js';
import { lowestPoint } from '../numeric/real-roots.js';
import { type Lattice, latticeOf, latticeReach, panjer } from './finite-time/seal.js';
import { dicksonHipp } from './wiener-hopf/dickson-hipp.js';

/** 0 is the density, 1 the survival function, and 2 the stop-loss premium. */
type Order = 0 | 1 | 2;

export interface AggregateLaw {
  /** P(S ≤ x). */
  below(x: number): Approx;
  above(x: number, order: Order): Approx;
  /** Present where the quantiles are steps. */
  quantile?(p: number): Approx;
}

const MOST_STEPS = 3e8;
/** The tilt stays within this share of the rate at which the tail of the claims falls. */
const NEAREST_SINGULARITY = 0.95;
/** Points share a line if that costs them no more than this factor in the size of its largest term, as a logarithm. */
const SHARED_LOSS = 3;

function onLattice(lattice: Lattice, horizon: number): AggregateLaw | undefined {
  const { span, sizes, rates } = lattice;
  const last = latticeReach(lattice, horizon, 0);
  if (last * (sizes.length + 8) > MOST_STEPS) return undefined;
  const masses = lazy(() => panjer(lattice, horizon, last));
  // No later mass is larger than the largest within one claim of the end.
  const atEnd = lazy(() =>
    masses()
      .subarray(-Math.max(...sizes))
      .reduce((a, b) => Math.max(a, b)),
  );
  const count = horizon * rates.reduce((a, b) => a + b);
  const sumOf = (from: number, to: number, weight: (k: number) => number): Approx => {
    let total = 0;
    for (let k = Math.max(0, from); k <= Math.min(last, to); k++) total += masses()[k] * weight(k);
    return Approx.of(
      total,
      0,
      SUM_ROUNDING * (4 + count) * total + (to > last ? atEnd() * last * weight(last + 1) + UNDERFLOW : 0),
    );
  };
  const stepAt = (x: number): number => Math.floor((x / span) * (1 + CANCELLATION));
  return {
    below: (x) => sumOf(0, stepAt(x), () => 1),
    above: (x, order) =>
      order === 0 ? Approx.zero : sumOf(stepAt(x) + 1, Infinity, (k) => (order === 1 ? 1 : Math.abs(k * span - x))),
    quantile(p) {
      let k = last;
      for (let tail = 0; k > 0 && (tail += masses()[k]) <= (1 - p) * (1 + CANCELLATION);) k--;
      return Approx.rounded(k * span);
    },
  };
}

class OnLine implements AggregateLaw {
  private readonly tail: LaplacePair;
  private readonly lines: {
    tilt: number;
    band: number;
    bound: number;
    series: Map<string, ReturnType<typeof seriesInBand>>;
  }[] = [];
  private readonly single: DistributionFunction;
  /** The chance of no claim. */
  private readonly none: number;

  constructor(
    private readonly claims: Process,
    private readonly horizon: number,
    private readonly tolerance: number,
    private readonly span: number,
  ) {
    this.tail = rememberingLine(dicksonHipp(claims.jumps, [Scalar.zero]).pair());
    this.single = new DistributionFunction(claims.jumps.parts());
    this.none = Math.exp(-claims.claimRate * horizon);
  }

  private get mean(): number {
    const { mean } = this.claims.jumps;
    return mean ? this.horizon * numberOf(mean) : Infinity;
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

  /**
   * What two claims or more add to the function of this order: from below on a line to the right of 0, and otherwise from above.
   * The paths with no claim or one are added by hand, so that no atom or kink of the law is left to the series.
   */
  private several(x: number, order: Order): { value: Approx; isFromBelow: boolean } {
    const { tilt, band, series } = this.lineFor(x);
    const { horizon, none, claims } = this;
    const isFromBelow = tilt > 0;
    const count = none > 0 ? claims.claimRate * horizon : 0;
    const mean = order === 2 && !isFromBelow ? Approx.rounded(this.mean * (1 - none)) : Approx.zero;
    const transformAt = (s: Approx, tail: Approx): Approx => {
      const loss = s.mul(tail).scale(horizon);
      const few =
        none > 0
          ? Approx.rounded(1 + count)
              .sub(loss)
              .mul(Approx.rounded(none))
          : Approx.zero;
      const rest = loss.neg().exp().sub(few);
      if (order === 0 || isFromBelow) return rest.div(integerPower(doubles, s, order));
      const survival = expMinusOne(doubles, loss.neg()).neg().sub(loss.scale(none)).div(s);
      return order === 1 ? survival : mean.sub(survival).div(s);
    };
    const line = (nodes: BromwichNodes): ApproxArray => {
      const tails = this.tail.line(nodes);
      return pointsOn(nodes).map((s, k) => transformAt(s, tails.at(k)));
    };
    const inverse = cached(series, `${order}`, () =>
      seriesInBand({ abscissa: tilt, at: () => Approx.unknown, line, rough: claims.hasKinks }, band, {
        deepest: none > ROUNDING && claims.hasKinks ? 6 : DEEPEST_LEVEL,
      }),
    );
    const one = none > 0 && order > 0 ? none * horizon * this.single.tail(x, order) : 0;
    const value = inverse(
      x,
      ({ radius, re }) => radius <= (this.tolerance / 4) * (Math.abs(re) + (isFromBelow ? 0 : one)),
    );
    // Steps that lie closer than the series sees are an error.
    return {
      isFromBelow,
      value: order === 1 && this.span > 0 ? value.widen(this.several(x, 0).value.scale(this.span)) : value,
    };
  }

  /** The same of the paths with just one claim, from above. */
  private one(x: number, order: Order): Approx {
    const value =
      this.none > 0 ? this.none * this.horizon * (order ? this.single.tail(x, order) : this.single.density(x)) : 0;
    return Approx.of(value, 0, CANCELLATION * value);
  }

  /** The chance of no claim or one. */
  private get few(): Approx {
    return this.none > 0
      ? Approx.of(this.none, 0, SUM_ROUNDING * this.none).mul(Approx.rounded(1 + this.claims.claimRate * this.horizon))
      : Approx.zero;
  }

  below(x: number): Approx {
    if (x === 0) return Approx.of(this.none, 0, CANCELLATION * this.none);
    const { value, isFromBelow } = this.several(x, 1);
    return (isFromBelow ? this.few.add(value) : Approx.one.sub(value)).sub(this.one(x, 1));
  }

  above(x: number, order: Order): Approx {
    if (x === 0)
      return [
        this.none > 0 || this.claims.isCompoundPoisson ? this.one(0, 0) : Approx.unknown,
        Approx.one.sub(this.below(0)),
        Approx.of(this.mean, 0, CANCELLATION * this.mean),
      ][order];
    const { value, isFromBelow } = this.several(x, order);
    const mass = Approx.one.sub(this.few);
    const turned = (): Approx =>
      order === 1
        ? mass.sub(value)
        : Approx.rounded(this.mean * (1 - this.none))
            .sub(mass.scale(x))
            .add(value);
    return (isFromBelow && order > 0 ? turned() : value).add(this.one(x, order));
  }
}

/** `claims` is the process of the claims alone. */
export function aggregateLaw(claims: Process, horizon: number, tolerance: number): AggregateLaw {
  const lattice = latticeOf(claims);
  return (lattice && onLattice(lattice, horizon)) ?? new OnLine(claims, horizon, tolerance, lattice?.span ?? 0);
}
