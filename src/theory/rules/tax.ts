// The rule of a tax on new highs, for a pair of numbers.

import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { nodes, combine, UP_TO_NODES, meanAcross } from '../../numeric/integration/legendre-panel.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { UpwardPassage, DrawdownLevel } from '../drawdown/level.js';
import type { Marching } from '../march/marched-pair.js';
import { type Mesh, endOfCell } from '../march/mesh.js';
import { type Stretch, valueAlong } from '../march/passages.js';
import type { Solutions } from './bottom.js';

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
  private readonly panels: Panel[] = [];

  constructor(
    private readonly mesh: Mesh,
    readonly tax: DrawdownLevel,
    readonly start: number,
    target?: number,
  ) {
    this.climb = tax.from(start, target === undefined ? Infinity : tax.untaxed(start, target));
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
      panels.push({ from, width, held: Array.from(nodes, (x) => climb.depth(from + x * width)) });
    }
    return panels[k];
  }
}

/**
 * (1 − γ) f' = φ' + W' W⁻¹ (f − φ), solved down from far out, or from the value 1 at a target. For each unit of the untaxed
 * maximum, the climb ends at the rate W' W⁻¹, and pays at the rate W' W⁻¹ φ − φ'. So no complex power needs a branch.
 */
export function underTax(
  { W, phi }: Solutions<Approx, number>,
  { mesh, tolerance }: Marching,
): (climb: TaxedClimb) => Approx {
  const shared = new Map<number, Stretch>();
  const across = ({ from, width, held }: Panel, isPaid: boolean): Stretch => {
    const hazards = held.map((x) => W().slope(x).div(W().at(x)));
    const rates = isPaid
      ? held.map((x, j) =>
          combine(UP_TO_NODES()[j], hazards)
            .scale(-width)
            .exp()
            .mul(hazards[j].mul(phi().at(x)).sub(phi().slope(x))),
        )
      : [];
    return { from, width, paid: meanAcross(rates).scale(width), reached: meanAcross(hazards).scale(-width).exp() };
  };
  return (climb) => {
    const { start, end, tax } = climb;
    const isPaid = end === Infinity;
    if (start === 0 && W().at(0).isZero()) return isPaid ? phi().at(0) : Approx.zero;
    const stretch = (k: number): Stretch => {
      const panel = climb.panel(k);
      return tax.sharesClimb ? cached(shared, panel.from, () => across(panel, isPaid)) : across(panel, isPaid);
    };
    const { settled } = mesh.equation;
    if (isPaid)
      return valueAlong(stretch, Math.max(settled / (climb.climb.slope ?? 1), ...climb.climb.breaks), tolerance);
    return climb.panelsToEnd().reduce((chance, _, k) => chance.mul(stretch(k).reached), Approx.one);
  };
}
