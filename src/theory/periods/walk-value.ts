// The value of a walk with its error: the choice of the lattices, of their range and of their span.
import { attempt } from '../../errors.js';
import { cached, lazy } from '../../lazy.js';
import { dividing, firstSize, unseenStep } from '../../models/composed/law-on-lattices.js';
import { bulkOf, isNonSmooth, unitOf, unitOfAtoms } from '../../models/composed/pieces.js';
import { Approx, Ball } from '../../numeric/disc.js';
import { oneAtom } from '../../numeric/lattice/atoms.js';
import { type Lattice, nodeBelow, powerOfTwoFrom } from '../../numeric/lattice/lattice.js';
import { type Aim, boundsOverSizes, FINEST, limitOverSizes, SIZES, within } from '../../numeric/lattice/refinement.js';
import type { PointMasses } from '../../numeric/point-masses.js';
import { type AtomPaths, atomPaths, valueWith } from './atom-paths.js';
import { MOST_NODES, WalkOnLattice } from './walk-on-lattice.js';
import { isStationary, type Walk } from './walk.js';

/** The first range holds the start after its premium, and so many widths of the total, twice over. */
const WIDTHS = 4;
/** The share of the tolerance for what happens beyond the range. */
const RANGE_SHARE = 1 / 8;
/** A lattice that moves with the premium serves one start only, so it may have no more nodes than this. */
const MOST_MOVING = 2 ** 15;
/** So many lattices are kept for other starts. */
const MOST_KEPT = 64;

/** How the lattices for one start are laid out. `lattice` is the coarsest, and its range is the shortest. */
interface Layout {
  readonly lattice: Lattice;
  readonly fraction: number;
  /** The largest size of the coarsest lattice. */
  readonly most: number;
}

export class WalkValue {
  private readonly lattices = new Map<string, WalkOnLattice>();
  private readonly paths = new WeakMap<PointMasses, Map<number, AtomPaths>>();
  private readonly mostSize: number;

  constructor(
    private readonly walk: Walk,
    readonly tolerance: number,
  ) {
    const periods = walk.periods < Infinity ? walk.periods : isStationary(walk) ? 1 : MOST_NODES / MOST_MOVING;
    this.mostSize = Math.max(FINEST * SIZES.least, Math.min(SIZES.most, powerOfTwoFrom(MOST_NODES / periods) / 2));
  }

  /** The result changes only at the multiples of this, if it is a probability. */
  readonly unit = lazy(() => (this.walk.growth === 1 ? unitOf(this.walk.total, this.walk.premium) : undefined));

  private on(lattice: Lattice, fraction = 0): WalkOnLattice {
    if (this.lattices.size > MOST_KEPT) this.lattices.clear();
    const key = `${lattice.span} ${lattice.size} ${lattice.rounding} ${fraction}`;
    return cached(this.lattices, key, () => new WalkOnLattice(this.walk, lattice, fraction));
  }

  private layouts(u: number): Layout[] {
    const { walk, mostSize } = this;
    const { total: law, premium, growth, constant } = walk;
    const x = (u + Math.max(0, premium)) * growth;
    const range = powerOfTwoFrom((isStationary(walk) ? 2 : 4 / 3) * (x + WIDTHS * bulkOf(law).width));
    const exactOn = (span: number | undefined, most: number, isShared: boolean): Layout[] => {
      const size = Math.max(SIZES.least, powerOfTwoFrom(range / (span ?? 0)));
      const fraction = span && !(isShared && constant !== undefined) ? Math.max(0, u / span - nodeBelow(u / span)) : 0;
      return span && growth === 1 && 2 * size <= most
        ? [{ lattice: { span, size, rounding: 'exact' }, fraction, most }]
        : [];
    };
    const size = Math.min(firstSize(law, range, x), mostSize / FINEST);
    // The factorisation needs a premium of whole spans.
    const span =
      isStationary(walk) && premium > range / mostSize
        ? premium / powerOfTwoFrom(Math.max(1, (premium * size) / range))
        : range / size;
    return [
      ...exactOn(this.unit(), 2 * mostSize, true),
      ...exactOn(unitOf(law), Math.min(MOST_MOVING, mostSize), false),
      { lattice: { span, size: powerOfTwoFrom(range / span), rounding: 'moments' }, fraction: 0, most: mostSize / 2 },
    ];
  }

  /** On the last lattice, the change across a step that it cannot see is added to the error. */
  private valueOn(lattice: Lattice, u: number, fraction = 0, isLast = false): Approx {
    const [{ walk }, solved] = [this, this.on(lattice, fraction)];
    const { atoms, followsAtoms, split } = solved.period;
    const paths = followsAtoms
      ? cached(
          cached(this.paths, atoms, () => new Map()),
          u,
          () => atomPaths(walk, atoms, u, lattice.span * lattice.size),
        )
      : { starts: [oneAtom(u)], paid: 0, isCutShort: false };
    const at = (shift: number): number => valueWith(paths, solved, shift);
    const isLoose = split.hasLooseAtoms || (paths.isCutShort && walk.growth === 1);
    const step = isLast ? unseenStep(walk.total, isLoose, lattice.span, u + walk.premium) : 0;
    return Approx.of(at(0), 0, solved.noise + (step && Math.abs(at(step / 2) - at(-step / 2))));
  }

  /** Doubles the range until that changes little. The changes of a heavy tail fall geometrically, and their sum is the error. */
  private ranged(
    u: number,
    { lattice: first, fraction, most }: Layout,
    size: number,
  ): { lattice: Lattice; error: number } {
    let [lattice, error] = [first, Infinity];
    for (let [value, change] = [this.valueOn(lattice, u, fraction), Infinity]; ;) {
      const longer = { ...lattice, size: 2 * lattice.size };
      const next =
        error < Infinity
          ? attempt(() => this.valueOn(longer, u, fraction), 'accuracy')
          : this.valueOn(longer, u, fraction);
      if (!next) return { lattice, error };
      const [distance, noise] = [Math.abs(next.re - value.re), next.radius + value.radius];
      const ratio = distance > noise ? distance / change : 0;
      error = ratio < 1 ? (2 * distance) / (1 - ratio) : Infinity;
      if (error <= Math.max(2 * noise, RANGE_SHARE * this.tolerance * Math.max(next.modulus, size)))
        return { lattice, error };
      if (longer.size >= most) return { lattice: longer, error };
      [lattice, value, change] = [longer, next, distance];
    }
  }

  /** Values far below `size` are of no interest. */
  at(
    u: number,
    size = 0,
    aim: Aim = (value) => value.radius <= this.tolerance * Math.max(size, value.modulus),
  ): Approx {
    let best = Approx.unknown;
    for (const layout of this.layouts(u)) {
      const { lattice, error } = this.ranged(u, layout, size);
      const isExact = lattice.rounding === 'exact';
      const value = (isExact ? this.valueOn(lattice, u, layout.fraction) : this.limit(u, lattice, aim)).widen(
        Approx.of(error),
      );
      if (value.radius < best.radius) best = value;
      if (aim(best) || (isExact && error <= best.radius / 2)) break;
    }
    return best;
  }

  private limit(u: number, coarsest: Lattice, aim: Aim): Approx {
    const range = coarsest.span * coarsest.size;
    let last = coarsest;
    const valueOn = (size: number): Approx => this.valueOn((last = { ...coarsest, span: range / size, size }), u);
    const nonSmooth = isNonSmooth(this.walk.total) || this.walk.breaks.length > 0;
    const value = limitOverSizes(valueOn, [coarsest.size, this.mostSize], nonSmooth, aim);
    return value.widen(Approx.of(this.valueOn(last, u, 0, true).radius - this.on(last).noise));
  }

  /** The probability within a horizon, between those for the claims rounded down and up. */
  bounds(u: number, size = 0, aim: Aim = within(this.tolerance)): Ball {
    const { total: law, premium, periods } = this.walk;
    const [layout] = this.layouts(u);
    const { lattice } = this.ranged(u, layout, size);
    // The probability is the same up to the next multiple of its unit.
    const step = this.unit();
    const start = step ? nodeBelow(u / step) * step : u;
    const [range, unit] = [2 * lattice.span * lattice.size, unitOfAtoms(law, premium, start) ?? unitOfAtoms(law)];
    const valueOn = (nodes: number, rounding: 'down' | 'up'): Ball => {
      const solved = this.on({ span: dividing(unit, range / nodes), size: nodes, rounding });

      return Ball.of(solved.from(1, start, 'whole'), 0, solved.noise);
    };
    const most = Math.max(SIZES.least, Math.min(SIZES.mostForBounds, powerOfTwoFrom(MOST_NODES / periods) / 4));
    return boundsOverSizes(valueOn, [SIZES.least, most], aim);
  }
}
