// The claims of one period on a lattice: what they pay at ruin, and how they carry the value of the next period.
import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { cached, lazy } from '../../lazy.js';
import { onLattice, type Split, wholeOf } from '../../models/composed/on-lattice.js';
import { momentOf } from '../../models/laws/distribution.js';
import { Approx } from '../../numeric/disc.js';
import { gaussRule } from '../../numeric/integration/gauss-legendre.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import { massOfAtoms, NO_ATOMS, oneAtom } from '../../numeric/lattice/atoms.js';
import { convolution, convolutionWith } from '../../numeric/lattice/convolution.js';
import { cellsOf, cumulated, type Lattice, originOf, roundedAtoms } from '../../numeric/lattice/lattice.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { Walk } from './walk.js';

/** All totals, or those that are no followed atom. */
export type Part = 'whole' | 'rest';

/** Atoms are followed up to this share of the range, which keeps them clear of the margin on every lattice. */
const FOLLOWED_SHARE = 0.85;

const followedAtoms = new WeakMap<PointMasses, PointMasses>();

export class PeriodOnLattice {
  readonly split: Split;
  readonly cells: number;
  /** The atoms whose paths keep their exact amounts. */
  readonly atoms: PointMasses;
  /** One at zero alone puts no jump into the result. */
  readonly followsAtoms: boolean;
  private readonly known = new Map<string, Float64Array>();
  private readonly carriers = new Map<Part, ReturnType<typeof convolutionWith>>();

  constructor(
    private readonly walk: Walk,
    readonly lattice: Lattice,
  ) {
    [this.split, this.cells] = [onLattice(walk.total, lattice), cellsOf(lattice)];
    const { at, mass } = this.split.atoms;
    const count = lastAtMost(at, FOLLOWED_SHARE * lattice.span * lattice.size) + 1;
    this.atoms = cached(followedAtoms, this.split.atoms, () => ({
      at: at.subarray(0, count),
      mass: mass.subarray(0, count),
    }));
    this.followsAtoms = sumOver(this.atoms, (x) => Number(x > 0)) > CANCELLATION;
  }

  /** From the margin up to the last cell. */
  masses(part: Part): Float64Array {
    return cached(this.known, part, () => {
      const whole = wholeOf(this.split, this.lattice).subarray(0, originOf(this.lattice) + this.cells);
      const atoms = part === 'rest' ? roundedAtoms(this.atoms, this.lattice) : undefined;
      return atoms ? whole.map((mass, k) => mass - atoms[k]) : whole;
    });
  }

  massOf(part: Part): number {
    return part === 'whole' ? 1 : 1 - massOfAtoms(this.atoms);
  }

  /** E[next(x − S); S ≤ x]. */
  carried(next: Float64Array, part: Part): Float64Array {
    const [origin, { cells }] = [originOf(this.lattice), this];
    return cached(this.carriers, part, () => convolutionWith(this.masses(part), cells))(next).slice(
      origin,
      origin + cells,
    );
  }

  /**
   * What lies beyond the lattice, as two amounts with its mass, mean and variance. Those are the law's own less the lattice's. That is
   * exact for a penalty of the second degree, and for any other its error falls with the range, even under a heavy tail.
   */
  readonly beyond = lazy((): PointMasses => {
    const [{ total: law }, { span }, masses] = [this.walk, this.lattice, this.masses('whole')];
    const edge = this.cells * span;
    const nodes = { at: masses.map((_, k) => (k - originOf(this.lattice)) * span), mass: masses };
    const [mass, first, second] = [0, 1, 2].map((order) => {
      const moment = momentOf(law, order);
      const own = Approx.of(
        sumOver(nodes, (x) => x ** order),
        0,
        this.split.error * edge ** order,
      );
      return moment && approxOf(moment).sub(own);
    });
    const isSeen = (value?: Approx): value is Approx => !!value && value.re > value.radius;
    if (!isSeen(mass)) return NO_ATOMS;
    const excess = first?.sub(mass.scale(edge));
    if (!isSeen(excess)) return oneAtom(first ? edge : 2 * edge, mass.re);
    const square = second?.sub(mass.scale(edge).add(excess.scale(2)).scale(edge));
    const distance = Math.max(excess.re / mass.re, isSeen(square) ? square.re / excess.re : 0);
    return {
      at: Float64Array.of(edge, edge + distance),
      mass: Float64Array.of(mass.re - excess.re / distance, excess.re / distance),
    };
  });

  /** The penalty on a claim that passes the surplus by i nodes: its mean over a cell, or its value on an exact lattice. */
  private penalties(fraction: number): Float64Array {
    const [{ penalty, breaks }, { span, rounding }, { nodes, weights }] = [this.walk, this.lattice, gaussRule(3)];
    const meanOver = (from: number, to: number): number =>
      from === 0 || breaks.some((x) => x > from - span && x < to + span)
        ? integrate(penalty, from, to, { breaks }).value / span
        : nodes.reduce((mean, node, k) => mean + weights[k] * penalty(from + node * span), 0);
    return cached(this.known, `penalties ${fraction}`, () =>
      Float64Array.from({ length: this.cells }, (_, i) =>
        i === 0
          ? 0
          : rounding === 'moments'
            ? meanOver((i - 1) * span, i * span)
            : penalty(asTyped((i - fraction) * span)),
      ),
    );
  }

  /** χ(x) = E[penalty(S − x); S > x] at the nodes. With `unit`, for the penalty 1. */
  paid(part: Part, fraction: number, unit?: 1): Float64Array {
    const [{ penalty }, { span, rounding }, { cells }] = [this.walk, this.lattice, this];
    const [constant, origin] = [unit ?? this.walk.constant, originOf(this.lattice)];
    if (constant !== undefined)
      return cached(this.known, `${part} times ${constant}`, () => {
        const mass = this.massOf(part);
        return cumulated(this.masses(part))
          .slice(origin)
          .map((below) => constant * (mass - below));
      });
    return cached(this.known, `${part} at ${fraction}`, () => {
      const near = convolution(this.masses(part).slice(origin).reverse(), this.penalties(fraction));
      const offset = rounding === 'moments' ? 1 / 2 : fraction;
      return Float64Array.from(
        { length: cells },
        (_, j) => near[cells - 1 - j] + sumOver(this.beyond(), (total) => penalty(total - (j + offset) * span)),
      );
    });
  }

  /** The sum of χ over the nodes beyond the lattice, each with one more factor `decay`. */
  paidBeyond(decay: number, unit?: 1): number {
    const [{ penalty, breaks }, { span }] = [this.walk, this.lattice];
    const edge = this.cells * span;
    return sumOver(this.beyond(), (total) => {
      const paid = (y: number): number => decay ** (y / span - 1 / 2) * (unit ?? penalty(total - edge - y));
      const marks = [...breaks.map((deficit) => total - edge - deficit), span / (1 - decay)];
      return total > edge
        ? integrate(paid, 0, total - edge, { breaks: marks.filter(Number.isFinite) }).value / span
        : 0;
    });
  }

  readonly largestPenalty = lazy(() =>
    this.walk.constant === undefined
      ? this.penalties(0).reduce((most, value) => Math.max(most, Math.abs(value)), 0)
      : Math.abs(this.walk.constant),
  );
}

/** An amount without the rounding of its sums, since a penalty may compare it with a typed one. */
export const asTyped = (amount: number): number => Number(amount.toPrecision(10));
