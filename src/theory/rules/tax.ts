// The rule of a tax on new highs, for a pair of numbers.
import type { Element } from '../../numeric/field.js';

import { cached, lazy } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { nodes, combine, UP_TO_NODES, meanAcross } from '../../numeric/integration/legendre-panel.js';
import { CANCELLATION, SUM_ROUNDING } from '../../numeric/precision.js';
import type { UpwardPassage, DrawdownLevel } from '../drawdown/level.js';
import type { Marching } from '../march/marched-pair.js';
import { type Mesh, endOfCell } from '../march/mesh.js';
import { type Stretch, valueAlong } from '../march/passages.js';
import type { Solutions } from './bottom.js';
import { basisAt } from '../../numeric/integration/legendre-cells.js';
import { dot } from '../../numeric/fitting/least-squares.js';
import { gaussRule } from '../../numeric/integration/gauss-legendre.js';
import { TERMS, overNodes } from '../../numeric/integration/legendre-cells.js';
import { solveShifted } from '../../numeric/shifted-system.js';
import { addMultiple } from '../march/columns.js';
import type { Passage } from '../march/march.js';
import type { Marched } from '../march/numbers.js';

/** A stretch of the untaxed maximum, with the surplus that is held at its Gauss nodes. */
interface Panel {
  readonly from: number;
  readonly width: number;
  readonly held: readonly number[];
}

/** The climb from one start, in panels that each lie in one cell and hold no kink. All discounts share them. */
export class TaxedClimb {
  readonly climb: UpwardPassage;
  /** Where the untaxed maximum is when the target is reached. */
  readonly end: number;
  /** The Gauss nodes of a panel. A chain of phases solves a linear system on them, and so takes fewer. */
  readonly nodes: ArrayLike<number>;
  private readonly panels: Panel[] = [];

  constructor(
    private readonly mesh: Mesh,
    readonly tax: DrawdownLevel,
    readonly start: number,
    target?: number,
  ) {
    this.climb = tax.from(start, target === undefined ? Infinity : tax.untaxed(start, target));
    this.nodes = mesh.equation.phases.length > 1 ? gaussRule(TERMS).nodes : nodes;
    this.end = target === undefined ? Infinity : this.untaxed(target);
  }

  untaxed(held: number): number {
    return this.climb.slope ? held / this.climb.slope : this.tax.untaxed(this.start, held);
  }

  panelsToEnd(): Panel[] {
    const all: Panel[] = [];
    for (let from = this.climb.start; from < this.end * (1 - CANCELLATION); from = endOfCell(all[all.length - 1]))
      all.push(this.panel(all.length));
    return all;
  }

  panel(k: number): Panel {
    const { panels, climb, mesh } = this;
    while (panels.length <= k) {
      const from = panels.length > 0 ? endOfCell(panels[panels.length - 1]) : climb.start;
      const beyond = (x: number): number => x * (1 + CANCELLATION);
      const held = beyond(climb.depth(from));
      // With a Brownian part W'/W is about 1/x near zero, so no panel there may more than double the surplus.
      const edge = Math.min(
        endOfCell(mesh.cell(mesh.cellAt(held))),
        mesh.equation.kinks.find((x) => x > held) ?? Infinity,
        2 * held || Infinity,
      );
      const bend = climb.breaks.find((s) => s > beyond(from)) ?? Infinity;
      const width = Math.min(this.untaxed(edge), bend, this.end, 2 * from || Infinity) - from;
      panels.push({ from, width, held: Array.from(this.nodes, (x) => climb.depth(from + x * width)) });
    }
    return panels[k];
  }
}

/** The rates at the nodes of a panel: that at which the climb ends, and that at which it pays. */
interface Rates<T> {
  readonly hazards: readonly T[];
  readonly payments: readonly T[];
}

/** For a single phase the chance of a climb is the exponential of an integral, so no complex power needs a branch. */
function byExponential({ hazards, payments }: Rates<Approx>, width: number): Passage<Approx> {
  const rates = payments.map((rate, j) => combine(UP_TO_NODES()[j], hazards).scale(-width).exp().mul(rate));
  return { paid: meanAcross(rates).scale(width), reached: meanAcross(hazards).scale(-width).exp() };
}

/** From the values at Gauss nodes, their integrals from each node to 1. */
const TO_THE_END = lazy(() => {
  const rule = gaussRule(TERMS);
  return Array.from(rule.nodes, (from) => {
    const moments = new Float64Array(TERMS);
    overNodes(from, 1, (x, weight) => addMultiple(moments, 0, weight, basisAt(x), 0, TERMS));
    return rule.nodes.map((x, l) => rule.weights[l] * dot(moments, basisAt(x)));
  });
});

/** Matrices do not commute, so f' = hazard × f − payment is solved by Gauss collocation. The unknowns are the slopes at the nodes. */
function byCollocation<T>(values: Marched<T>, { hazards, payments }: Rates<T>, width: number): Passage<T> {
  const count = values.widthOf(hazards[0]);
  const [size, columns] = [TERMS * count, 2 * count + 2];
  const [re, im, slopes] = [size ** 2, size ** 2, size * columns].map((length) => new Float64Array(length));
  hazards.forEach((hazard, n) => {
    for (let i = 0, row = n * count; i < count; i++, row++) {
      const paid = payments.length > 0 ? values.entry(payments[n], i, 0) : Approx.zero;
      slopes.set([-paid.re, -paid.im], row * columns + 2 * count);
      re[row * size + row] = paid.known ? 1 : NaN;
      for (let j = 0; j < count; j++) {
        const entry = values.entry(hazard, i, j);
        slopes.set([entry.known ? entry.re : NaN, entry.im], row * columns + 2 * j);
        TO_THE_END()[n].forEach((factor, l) => {
          re[row * size + l * count + j] += width * factor * entry.re;
          im[row * size + l * count + j] += width * factor * entry.im;
        });
      }
    }
  });
  solveShifted(re, im, 0, -1, slopes);
  const fall = (i: number, column: number): Approx => {
    const [x, y] = [0, 1].map((part) =>
      gaussRule(TERMS).weights.reduce(
        (total, weight, n) => total - width * weight * slopes[(n * count + i) * columns + 2 * column + part],
        0,
      ),
    );
    return Approx.of(x, y, SUM_ROUNDING * Math.hypot(x, y));
  };
  return {
    paid: values.ofEntries(count, 1, (i) => fall(i, count)),
    reached: values.ofEntries(count, count, (i, j) => fall(i, j).add(Approx.of(Number(i === j)))),
  };
}

/**
 * (1 − γ) f' = φ' + W' W⁻¹ (f − φ), solved down from far out, or from the value 1 at a target. For each unit of the untaxed
 * maximum, the climb ends at the rate W' W⁻¹, and pays at the rate W' W⁻¹ φ − φ'.
 */
export function underTax<T extends Element<T>>(
  { W, phi }: Solutions<T, number>,
  { mesh, values, tolerance }: Marching<T>,
): (climb: TaxedClimb) => T {
  const [{ rising }, { equation }, shared] = [values, mesh, new Map<number, Stretch<T>>()];
  const across = ({ from, width, held }: Panel, isPaid: boolean): Stretch<T> => {
    const hazards = held.map((x) => rising(W().slope(x)).div(rising(W().at(x))));
    const payments = isPaid ? held.map((x, j) => hazards[j].mul(rising(phi().at(x))).sub(rising(phi().slope(x)))) : [];
    if (equation.phases.length > 1) return { from, width, ...byCollocation(values, { hazards, payments }, width) };
    const single = (all: T[]): Approx[] => all.map((value) => values.entry(value, 0, 0));
    const { paid, reached } = byExponential({ hazards: single(hazards), payments: single(payments) }, width);
    return { from, width, paid: values.ofEntries(1, 1, () => paid), reached: values.ofEntries(1, 1, () => reached) };
  };
  return (climb) => {
    const { start, end, tax } = climb;
    const isPaid = end === Infinity;
    if (start === 0 && W().at(0).isZero()) return isPaid ? phi().at(0) : values.zero;
    const stretch = (k: number): Stretch<T> => {
      const panel = climb.panel(k);
      return tax.sharesClimb ? cached(shared, panel.from, () => across(panel, isPaid)) : across(panel, isPaid);
    };
    const settled = Math.max(equation.settled / (climb.climb.slope ?? 1), ...climb.climb.breaks);
    const atMaximum = isPaid
      ? valueAlong(values, equation.rising.length, stretch, settled, tolerance)
      : climb.panelsToEnd().reduceRight((chance, _, k) => stretch(k).reached.mul(chance), rising(values.unit));
    if (equation.rising.length === equation.phases.length) return atMaximum;
    // From a phase in which the surplus falls, it must first come back to its maximum.
    return phi()
      .at(start)
      .add(
        W()
          .at(start)
          .mul(values.solve(rising(W().at(start)), atMaximum.sub(rising(phi().at(start))))),
      );
  };
}
