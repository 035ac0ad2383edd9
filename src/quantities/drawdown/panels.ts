import { bromwichLine } from '../../inversion/line.js';
import type { Inverter } from '../../inversion/method.js';
import { COARSE } from '../../inversion/series.js';
import type { Line } from '../../inversion/signal.js';
import { cached } from '../../lazy.js';
import type { Passage } from '../../models/passage.js';
import { Ball } from '../../numeric/ball.js';
import { gaussRule } from '../../numeric/gauss.js';
import type { Climb } from './stop.js';

export const NODES = 14;
const { nodes, weights } = gaussRule(NODES);

/** P_0, …, P_{NODES} at 2x − 1. */
function legendre(x: number): number[] {
  const values = [1, 2 * x - 1];
  for (let n = 1; n < NODES; n++) values.push(((2 * n + 1) * (2 * x - 1) * values[n] - n * values[n - 1]) / (n + 1));
  return values;
}

const AT_NODES = [...nodes].map(legendre);
const functional = (ofBasis: (n: number) => number): number[] =>
  AT_NODES.map((basis, j) =>
    basis.slice(0, NODES).reduce((total, p, n) => total + (2 * n + 1) * weights[j] * p * ofBasis(n), 0),
  );
const combine = (factors: ArrayLike<number>, values: readonly Ball[]): Ball => {
  let [re, im, radius] = [0, 0, 0];
  values.forEach((value, j) => {
    re += factors[j] * value.re;
    im += factors[j] * value.im;
    radius += Math.abs(factors[j]) * value.radius;
  });
  return Ball.of(re, im, radius);
};
const LAST = [NODES - 1, NODES - 2, NODES - 5, NODES - 6].map((degree) => functional((n) => Number(n === degree)));
const UP_TO_NODES = AT_NODES.map((basis, j) =>
  functional((n) => (n ? (basis[n + 1] - basis[n - 1]) / (4 * n + 2) : nodes[j])),
);

/** The size of the last Legendre coefficients of values at the nodes, and of the error that they leave in the mean. */
export function unresolved(values: readonly Ball[]): { inValue: number; inMean: number } {
  const [a, b, c, d] = LAST.map((factors) => combine(factors, values).modulus);
  const fall = Math.min(1, (a + b) / (c + d) || 0);
  return { inValue: 2 * (a + b), inMean: (a + b) * Math.min(1, 3 * fall) };
}

export const meanAcross = (values: readonly Ball[]): Ball => combine(weights, values);

/** The factors that interpolate values at the nodes to the place x. */
export function interpolation(x: number): number[] {
  const basis = legendre(x);
  return functional((n) => basis[n]);
}

export const interpolated = (values: readonly Ball[], factors: readonly number[]): Ball => combine(factors, values);

/** What is inverted at a maximum s: the climb to it, the fall from it, both in turn, or that summed over time. */
export type Leg = 'climb' | 'fall' | 'whole' | 'cumulative';

/** A growing list of discs, packed so that millions of them do not burden the garbage collector. */
class Column {
  length = 0;
  private parts = new Float64Array(0);

  push({ re, im, radius }: Ball): void {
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

  at(k: number): Ball {
    return Ball.of(this.parts[3 * k], this.parts[3 * k + 1], this.parts[3 * k + 2]);
  }
}

interface Samples {
  /** For each node and each discount: the chance of the climb without its shortest duration, and the stop rate. */
  readonly climb: Column[];
  readonly fall: Column[];
  /** For each discount, ∫ (W'/W − ρ) across the panel. */
  readonly excess: Ball[];
}

/** A stretch of maxima, with the transforms in time at its Gauss nodes. It starts `offset` above the start of the climb. */
export class Panel {
  /** For each leg and time: its values at the points of the quadrature, and how these lie among the nodes if they are others. */
  readonly integrands = new Map<string, { climbs: Ball[]; places?: number[][]; doubts?: number[] }>();
  /** How far above the start each node lies. */
  readonly heights: readonly number[];
  private readonly inverters = new Map<string, Inverter | undefined>();
  private readonly values = new Map<string, Ball[]>();
  private readonly recent = new Map<number, Samples>();

  constructor(
    private readonly panels: Panels,
    readonly offset: number,
    readonly width: number,
  ) {
    this.heights = [...nodes].map((x) => offset + x * width);
  }

  samples(line: Line): Samples {
    if (this.recent.size > 15 && !this.recent.has(line.step)) this.recent.clear();
    const samples = cached(this.recent, line.step, (): Samples => ({
      climb: this.heights.map(() => new Column()),
      fall: this.heights.map(() => new Column()),
      excess: [],
    }));
    const known = samples.fall[0].length;
    if (known < line.count) {
      const { climb, pace, passage } = this.panels;
      const { heights } = this;
      const rooms = heights.map((height) => climb.room(climb.start + height));
      const before = climb.slope ? undefined : this.panels.excessUpTo(this.offset, line);
      passage.along(line).forEach((model, k) => {
        if (k < known) return;
        const scales = rooms.map((room) => model.scales(room));
        const excess = scales.map(({ excess: rate }) => rate);
        const doubt = Ball.of(before ? (unresolved(excess).inValue * this.width) / (4 * NODES) : 0);
        const atStart = before ? before[k] : model.scales(climb.room(climb.start)).logShare;
        const [lag, killing] = [model.rho.sub(model.discount.scale(pace)), model.discount.div(model.rho)];
        scales.forEach(({ ruin, potential, logShare }, j) => {
          // With a linear room the integral of W'/W is a logarithm. Its argument has a positive real part, so the principal branch is continuous.
          const integral = climb.slope
            ? logShare.sub(atStart).scale(1 / climb.slope)
            : atStart.add(combine(UP_TO_NODES[j], excess).scale(this.width)).widen(doubt);
          samples.climb[j].push(integral.add(lag.scale(heights[j])).neg().exp());
          samples.fall[j].push(ruin.mul(model.rho.add(excess[j])).add(potential.mul(killing)));
        });
        if (before) samples.excess.push(meanAcross(excess).scale(this.width).widen(doubt));
      });
    }
    return samples;
  }

  /** The inverse of a leg at one node. */
  inverse(leg: Leg, node: number, time: number): Ball {
    const line = (wanted: Line): Ball[] => {
      const { climb, fall } = this.samples(wanted);
      return Array.from({ length: wanted.count }, (_, k) => {
        if (leg === 'climb' || leg === 'fall') return (leg === 'climb' ? climb : fall)[node].at(k);
        const whole = climb[node].at(k).mul(fall[node].at(k));
        return leg === 'whole' ? whole : whole.div(Ball.of(wanted.shift, k * wanted.step));
      });
    };
    const invert = cached(this.inverters, `${leg} ${node}`, () =>
      bromwichLine(2, COARSE).prepare({ abscissa: 0, at: () => Ball.unknown, line }),
    );
    return invert?.(time, this.panels.tolerance) ?? Ball.unknown;
  }

  /** The same at all nodes. */
  across(leg: Leg, time: number): Ball[] {
    return cached(this.values, `${leg} ${time}`, () => this.heights.map((_, node) => this.inverse(leg, node, time)));
  }
}

/** The panels of one climb. They halve and double, so that all times share them. */
export class Panels {
  private readonly known = new Map<string, Panel>();

  constructor(
    readonly passage: Passage,
    readonly climb: Climb,
    /** The least time that a unit of climb takes: 1/c for paths of bounded variation, and otherwise 0. */
    readonly pace: number,
    readonly tolerance: number,
  ) {}

  at(offset: number, width: number): Panel {
    return cached(this.known, `${offset} ${width}`, () => new Panel(this, offset, width));
  }

  /** ∫ (W'/W − ρ) from the start up to an offset, in steps that halve towards the start. */
  excessUpTo(offset: number, line: Line): Ball[] {
    if (offset === 0) return new Array<Ball>(line.count).fill(Ball.zero);
    let width = 2 ** Math.floor(Math.log2(offset));
    while (offset % width !== 0) width /= 2;
    if (width === offset && width > this.climb.room(this.climb.start) / 2 && width > 1e-6) width /= 2;
    const panel = this.at(offset - width, width);
    const before = this.excessUpTo(offset - width, line);
    return panel
      .samples(line)
      .excess.slice(0, line.count)
      .map((value, k) => value.add(before[k]));
  }
}
