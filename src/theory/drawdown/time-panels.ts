// Transforms in time at the Gauss nodes of a stretch of maxima.
import { bromwichLine } from '../../inversion/numeric/bromwich.js';
import type { Inverter, BromwichNodes } from '../../inversion/numeric/method.js';
import { COARSE } from '../../inversion/numeric/fourier-series.js';
import { cached } from '../../lazy.js';
import type { DiscountFamily } from '../finite-time/complex-discount.js';
import { ApproxArray } from '../../numeric/approx-array.js';
import { Approx } from '../../numeric/disc.js';
import { gaussRule } from '../../numeric/integration/gauss-legendre.js';
import { combine, meanAcross, NODES, unresolved, UP_TO_NODES } from '../../numeric/integration/legendre-panel.js';
import type { UpwardPassage } from './level.js';

/** If the depth is 0 at the start, panels are halved towards it down to this relative width. */
const NARROWEST = 1e-6;

/** What is inverted at a maximum s: the climb to it, the fall from it, both in turn, or that summed over time. */
export type Leg = 'climb' | 'fall' | 'whole' | 'cumulative';

/** A growing list of discs, packed so that millions of them do not burden the garbage collector. */
class Column {
  length = 0;
  private parts = new Float64Array(0);

  push({ re, im, radius }: Approx): void {
    if (3 * this.length === this.parts.length) {
      const longer = new Float64Array(2 * this.parts.length || 6 * COARSE.fewest);
      longer.set(this.parts);
      this.parts = longer;
    }
    const at = 3 * this.length++;
    this.parts[at] = re;
    this.parts[at + 1] = im;
    this.parts[at + 2] = radius;
  }

  at(k: number): Approx {
    return Approx.of(this.parts[3 * k], this.parts[3 * k + 1], this.parts[3 * k + 2]);
  }
}

interface Samples {
  /** For each node and each discount: the chance of the climb without its shortest duration, and the stop rate. */
  readonly climb: Column[];
  readonly fall: Column[];
  /** For each discount, ∫ (W'/W − ρ) across the panel. */
  readonly excess: Approx[];
}

/** A stretch of maxima, with the transforms in time at its Gauss nodes. It starts `offset` above the start of the climb. */
export class Panel {
  /** For each leg and time: its values at the points of the quadrature, and how these lie among the nodes if they are others. */
  readonly integrands = new Map<string, { climbs: Approx[]; places?: number[][]; errorEstimates?: number[] }>();
  /** How far above the start each node lies. */
  readonly heights: readonly number[];
  private readonly inverters = new Map<string, Inverter | undefined>();
  private readonly values = new Map<string, Approx[]>();
  private readonly recent = new Map<number, Samples>();

  constructor(
    private readonly panels: Panels,
    readonly offset: number,
    readonly width: number,
  ) {
    this.heights = [...gaussRule(NODES).nodes].map((x) => offset + x * width);
  }

  samples(line: BromwichNodes): Samples {
    if (this.recent.size > 15 && !this.recent.has(line.step)) this.recent.clear();
    const samples = cached(this.recent, line.step, (): Samples => ({
      climb: this.heights.map(() => new Column()),
      fall: this.heights.map(() => new Column()),
      excess: [],
    }));
    const known = samples.fall[0].length;
    if (known < line.count) {
      const { climb, pace, family } = this.panels;
      const { heights } = this;
      const depths = heights.map((height) => climb.depth(climb.start + height));
      const before = climb.slope ? undefined : this.panels.excessUpTo(this.offset, line);
      family.along(line).forEach((model, k) => {
        if (k < known) return;
        const scales = depths.map((depth) => model.scales(depth));
        const excess = scales.map(({ excess: rate }) => rate);
        const errorEstimate = Approx.of(before ? (unresolved(excess).inValue * this.width) / (4 * NODES) : 0);
        const atStart = before ? before[k] : model.scales(climb.depth(climb.start)).logShare;
        const [lag, killing] = [model.rho.sub(model.discount.scale(pace)), model.discount.div(model.rho)];
        scales.forEach(({ ruin, potential, logShare }, j) => {
          // With a linear depth the integral of W'/W is a logarithm. Its argument has a positive real part, so the principal branch is continuous.
          const integral = climb.slope
            ? logShare.sub(atStart).scale(1 / climb.slope)
            : atStart.add(combine(UP_TO_NODES()[j], excess).scale(this.width)).widen(errorEstimate);
          samples.climb[j].push(integral.add(lag.scale(heights[j])).neg().exp());
          samples.fall[j].push(ruin.mul(model.rho.add(excess[j])).add(potential.mul(killing)));
        });
        if (before) samples.excess.push(meanAcross(excess).scale(this.width).widen(errorEstimate));
      });
    }
    return samples;
  }

  /** The inverse of a leg at one node. */
  inverse(leg: Leg, node: number, time: number): Approx {
    const line = (wanted: BromwichNodes): ApproxArray => {
      const { climb, fall } = this.samples(wanted);
      return ApproxArray.from(wanted.count, (k) => {
        if (leg === 'climb' || leg === 'fall') return (leg === 'climb' ? climb : fall)[node].at(k);
        const whole = climb[node].at(k).mul(fall[node].at(k));
        return leg === 'whole' ? whole : whole.div(Approx.of(wanted.shift, k * wanted.step));
      });
    };
    const invert = cached(this.inverters, `${leg} ${node}`, () =>
      bromwichLine(2, COARSE).prepare({ abscissa: 0, at: () => Approx.unknown, line }),
    );
    return invert?.(time, this.panels.tolerance) ?? Approx.unknown;
  }

  /** The same at all nodes. */
  across(leg: Leg, time: number): Approx[] {
    return cached(this.values, `${leg} ${time}`, () => this.heights.map((_, node) => this.inverse(leg, node, time)));
  }
}

/** The panels of one climb. They halve and double, so that all times share them. */
export class Panels {
  private readonly known = new Map<string, Panel>();

  constructor(
    readonly family: DiscountFamily,
    readonly climb: UpwardPassage,
    /** The least time that a unit of climb takes: 1/c for paths of bounded variation, and otherwise 0. */
    readonly pace: number,
    readonly tolerance: number,
  ) {}

  at(offset: number, width: number): Panel {
    return cached(this.known, `${offset} ${width}`, () => new Panel(this, offset, width));
  }

  /** ∫ (W'/W − ρ) from the start up to an offset, in steps that halve towards the start. */
  excessUpTo(offset: number, line: BromwichNodes): Approx[] {
    if (offset === 0) return new Array<Approx>(line.count).fill(Approx.zero);
    let width = 2 ** Math.floor(Math.log2(offset));
    while (offset % width !== 0) width /= 2;
    if (width === offset && width > this.climb.depth(this.climb.start) / 2 && width > NARROWEST) width /= 2;
    const panel = this.at(offset - width, width);
    const before = this.excessUpTo(offset - width, line);
    return panel
      .samples(line)
      .excess.slice(0, line.count)
      .map((value, k) => value.add(before[k]));
  }
}
