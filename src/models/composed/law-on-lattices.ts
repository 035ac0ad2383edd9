// The distribution function of a composed law and its integrals, with their errors or as proven bounds.
import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { inaccurate } from '../../errors.js';
import type { Options } from '../../inversion/context.js';
import { cached, lazy } from '../../lazy.js';
import { Approx, Ball } from '../../numeric/disc.js';
import {
  cumulated,
  interpolate,
  type Lattice,
  massUpTo,
  nodeAbove,
  nodeBelow,
  originOf,
  powerOfTwoFrom,
  withTies,
} from '../../numeric/lattice/lattice.js';
import {
  type Aim,
  boundsOverSizes,
  FINEST,
  leastAmount,
  limitOverSizes,
  SIZES,
  within,
} from '../../numeric/lattice/refinement.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { sumOver } from '../../numeric/point-masses.js';
import type { Distribution } from '../laws/distribution.js';
import { onLattice, type Split } from './on-lattice.js';
import { bulkOf, hasLayer, isNonSmooth, rippleOf, unitOf, unitOfAtoms } from './pieces.js';

/** The default tolerances on lattices: for smooth claims, for those with atoms or kinks, and for the width of proven bounds. */
export const LATTICE_TOLERANCE = { smooth: 1e-6, nonSmooth: 1e-5, bounds: 1e-3 };

/** What a result seeks. The error of proven bounds is half their width. */
export function latticeAim(law: Distribution | undefined, { method, tolerance }: Options): number {
  if (method === 'bounds' || !law) return (tolerance ?? LATTICE_TOLERANCE.bounds) / 2;
  return tolerance ?? LATTICE_TOLERANCE[isNonSmooth(law) ? 'nonSmooth' : 'smooth'];
}

/** The coarsest lattice has so many cells for the width of the law, or for one step of a ripple. */
export const CELLS_PER = { width: 4, ripple: 2 };

/** The size of the coarsest lattice over a range on which the law is resolved near x. */
export const firstSize = (law: Distribution, range: number, x: number): number =>
  Math.max(
    SIZES.least,
    powerOfTwoFrom(range / Math.min(bulkOf(law).width / CELLS_PER.width, rippleOf(law, x) / CELLS_PER.ripple)),
  );

/**
 * The length over which the lattices cannot see the steps of the law: its unit, if its atoms could not be followed, or a ripple that
 * the finest does not resolve. Otherwise 0.
 */
export function unseenStep(law: Distribution, hasLooseAtoms: boolean, finestSpan: number, x: number): number {
  const ripple = rippleOf(law, x);
  return Math.max((hasLooseAtoms && unitOf(law)) || 0, ripple < finestSpan * CELLS_PER.ripple * FINEST ? ripple : 0);
}

/** A span near `span` that divides the unit, so that no atom moves. Without a unit, or with too short a one, it is `span`. */
export const dividing = (unit: number | undefined, span: number): number =>
  unit && unit >= span ? unit / 2 ** Math.floor(Math.log2(unit / span)) : span;

/** A law on one lattice, as running sums. */
class Reading {
  readonly split: Split;
  private readonly sums: Float64Array;
  private readonly areas = lazy(() => cumulated(this.sums));
  private readonly atomSums: Float64Array;

  constructor(
    law: Distribution,
    readonly lattice: Lattice,
  ) {
    this.split = onLattice(law, lattice);
    [this.sums, this.atomSums] = [this.split.rest, this.split.atoms.mass].map(cumulated);
  }

  /** P(S ≤ x), or for the order 2, E (x − S)₊. */
  below(x: number, order: 1 | 2): Ball {
    const [{ lattice, sums, split }, place] = [this, x / this.lattice.span];
    const error = split.error * x ** (order - 1);
    if (lattice.rounding !== 'moments') {
      const node = nodeBelow(place);
      return Ball.of(
        order === 1 ? sums[node] : (this.areas()[node] - (node + 1 - place) * sums[node]) * lattice.span,
        0,
        error,
      );
    }
    if (order === 1)
      return Ball.of(
        massUpTo(sums, lattice, x) + (this.atomSums[lastAtMost(split.atoms.at, withTies(x))] ?? 0),
        0,
        error,
      );
    const area = x > 0 ? interpolate(this.areas(), place + originOf(lattice) - 1) * lattice.span : 0;
    return Ball.of(area + sumOver(split.atoms, (at) => Math.max(0, x - at)), 0, error);
  }

  density(x: number): Approx {
    const { lattice, split } = this;
    return Approx.of(interpolate(split.rest, x / lattice.span + originOf(lattice)) / lattice.span, 0, split.error / x);
  }

  mass(x: number): Approx {
    const { atoms, error } = this.split;
    const k = lastAtMost(atoms.at, withTies(x));
    return k >= 0 && withTies(atoms.at[k]) >= x ? Approx.of(atoms.mass[k], 0, error) : Approx.zero;
  }

  /** E[f(S); S ≤ x], for an f that is 0 at x. */
  meanBelow(x: number, f: (amount: number) => number): Approx {
    const [{ lattice, split }, origin] = [this, originOf(this.lattice)];
    const nodes = { at: split.rest.map((_, k) => (k - origin) * lattice.span), mass: split.rest };
    const own = (amount: number): number => (amount < x ? f(amount) : 0);
    return Approx.of(
      sumOver(nodes, own) + sumOver(split.atoms, own),
      0,
      split.error * Math.max(Math.abs(f(0)), Math.abs(f(x / 2))),
    );
  }
}

/** Each amount is read from lattices whose range is a power of two above it. Their errors are absolute, so a far tail has few digits. */
export class LawOnLattices {
  readonly unit = lazy(() => unitOf(this.law));
  private readonly readings = new Map<string, Reading>();

  /** With `isProven`, the distribution function and its integral are bounds. */
  constructor(
    private readonly law: Distribution,
    readonly tolerance: number,
    private readonly isProven = false,
  ) {}

  private on(lattice: Lattice): Reading {
    return cached(
      this.readings,
      `${lattice.span} ${lattice.size} ${lattice.rounding}`,
      () => new Reading(this.law, lattice),
    );
  }

  /** The amount lies in the first three quarters, clear of the margin. */
  private rangeFor(x: number): number {
    return powerOfTwoFrom((4 / 3) * (x || bulkOf(this.law).width));
  }

  /** The lattice on which no amount is rounded, if there is one of a fair size. */
  private exactly(x: number): Reading | undefined {
    const span = this.unit();
    const size = span && Math.max(SIZES.least, powerOfTwoFrom(x / span + 2));
    return span && size && size <= 2 * SIZES.most
      ? this.on({ span, size, rounding: this.isProven ? 'down' : 'exact' })
      : undefined;
  }

  private limit(x: number, read: (reading: Reading, x: number) => Approx, aim: Aim, range = this.rangeFor(x)): Approx {
    let last: Reading | undefined;
    const valueOn = (size: number): Approx =>
      read((last = this.on({ span: range / size, size, rounding: 'moments' })), x);
    const value = limitOverSizes(valueOn, [firstSize(this.law, range, x), SIZES.most], isNonSmooth(this.law), aim);
    const step = last ? Math.min(x / 2, unseenStep(this.law, last.split.hasLooseAtoms, last.lattice.span, x)) : 0;
    return last && step
      ? value.widen(
          read(last, x + step / 2)
            .sub(read(last, x - step / 2))
            .centre(),
        )
      : value;
  }

  /** P(S ≤ x), or for the order 2, E (x − S)₊. */
  below(x: number, order: 1 | 2, aim = within(this.tolerance)): Approx {
    const exact = this.exactly(x)?.below(x, order);
    if (exact) return exact;
    if (!this.isProven) return this.limit(x, (reading, at) => reading.below(at, order), aim);
    const [range, unit] = [this.rangeFor(x), unitOfAtoms(this.law)];
    return boundsOverSizes(
      (size, rounding) => this.on({ span: dividing(unit, range / size), size, rounding }).below(x, order),
      [SIZES.least, SIZES.mostForBounds],
      aim,
    );
  }

  /** The density, P(S > x), or E (S − x)₊. */
  above(x: number, order: 0 | 1 | 2, aim = within(this.tolerance)): Approx {
    if (order === 0) return x > 0 ? this.limit(x, (reading, at) => reading.density(at), aim) : Approx.unknown;
    const { mean = Scalar.zero } = this.law;
    const turned = (value: Approx): Approx =>
      order === 1 ? Approx.one.sub(value) : value.add(approxOf(mean)).sub(Approx.rounded(x));
    return turned(this.below(x, order, (value) => aim(turned(value))));
  }

  /** P(S = x). */
  mass(x: number): Approx {
    const [unit, exact] = [this.unit(), this.exactly(x)];
    if (unit && nodeBelow(x / unit) !== nodeAbove(x / unit)) return Approx.zero;
    if (unit && exact) return Approx.of(exact.split.rest[nodeBelow(x / unit)], 0, 2 * exact.split.error);
    const coarse = this.on({ span: this.rangeFor(x) / SIZES.least, size: SIZES.least, rounding: 'moments' });
    if (coarse.split.hasLooseAtoms && x > 0)
      throw inaccurate(
        'the sums of the claim sizes are too many to be told apart; round the claims to a common unit, or take the distribution',
      );
    return hasLayer(this.law) ? this.limit(x, (reading) => reading.mass(x), within(this.tolerance)) : coarse.mass(x);
  }

  /** E[f(S); S ≤ x], for a smooth f that is 0 at x. The lattices have a node there. */
  meanBelow(x: number, f: (amount: number) => number): Approx {
    const exact = this.exactly(x)?.meanBelow(x, f);
    return exact ?? this.limit(x, (reading) => reading.meanBelow(x, f), within(this.tolerance), 2 * x);
  }

  /** The least x with P(S ≤ x) ≥ p. */
  quantile(p: number): Approx {
    const { tolerance, isProven } = this;
    const guess = bulkOf(this.law).centre + bulkOf(this.law).width;
    const tail = (x: number, aim: Aim): Approx => this.above(x, 1, aim);
    return leastAmount({ tail, guess, tolerance, isProven, unit: this.unit() }, Approx.one.sub(Approx.rounded(p)));
  }
}
