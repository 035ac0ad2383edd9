import { bromwichLine } from '../../inversion/line.js';
import type { Inverter } from '../../inversion/method.js';
import { pointsOn, type Line } from '../../inversion/signal.js';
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

export function interpolated(values: readonly Ball[], x: number): Ball {
  const basis = legendre(x);
  return combine(
    functional((n) => basis[n]),
    values,
  ).widen(Ball.of(unresolved(values).inValue));
}

/** What is inverted at a maximum s: the climb to it, the fall from it, both in turn, or that summed over time. */
export type Leg = 'climb' | 'fall' | 'whole' | 'cumulative';

interface Samples {
  /** For each node and each discount: the chance of the climb without its shortest duration, and the stop rate. */
  readonly climb: Ball[][];
  readonly fall: Ball[][];
  /** For each discount, ∫ (W'/W − ρ) across the panel. */
  readonly excess: Ball[];
}

/** A stretch of maxima, with the transforms in time at its Gauss nodes. It starts `offset` above the start of the climb. */
export class Panel {
  private readonly inverters = new Map<string, Inverter | undefined>();
  private readonly values = new Map<string, Ball[]>();
  private readonly recent = new Map<string, Samples>();

  constructor(
    private readonly panels: Panels,
    readonly offset: number,
    readonly width: number,
  ) {}

  /** How far above the start each node lies. */
  get heights(): number[] {
    return [...nodes].map((x) => this.offset + x * this.width);
  }

  samples(line: Line): Samples {
    if (this.recent.size > 2) this.recent.clear();
    return cached(this.recent, `${line.step} ${line.count}`, () => {
      const { climb, pace, passage } = this.panels;
      const { heights } = this;
      const rooms = heights.map((height) => climb.room(climb.start + height));
      const before = climb.slope ? undefined : this.panels.excessUpTo(this.offset, line);
      const samples: Samples = { climb: heights.map(() => []), fall: heights.map(() => []), excess: [] };
      passage.along(line).forEach((model, k) => {
        const scales = rooms.map((room) => model.scales(room));
        const excess = scales.map(({ excess: rate }) => rate);
        const doubt = Ball.of(before ? unresolved(excess).inValue * this.width : 0);
        const atStart = before ? before[k] : model.scales(climb.room(climb.start)).logShare;
        const lag = model.rho.sub(model.discount.scale(pace));
        scales.forEach(({ ruin, potential, logShare }, j) => {
          // With a linear room the integral of W'/W is a logarithm. Its argument has a positive real part, so the principal branch is continuous.
          const integral = climb.slope
            ? logShare.sub(atStart).scale(1 / climb.slope)
            : atStart.add(combine(UP_TO_NODES[j], excess).scale(this.width)).widen(doubt);
          samples.climb[j].push(integral.add(lag.scale(heights[j])).neg().exp());
          samples.fall[j].push(ruin.mul(model.rho.add(excess[j])).add(potential.mul(model.discount.div(model.rho))));
        });
        if (before) samples.excess.push(meanAcross(excess).scale(this.width).widen(doubt));
      });
      return samples;
    });
  }

  /** The inverse of a leg at one node. */
  private inverse(leg: Leg, node: number, time: number): Ball {
    const line = (wanted: Line): Ball[] => {
      const { climb, fall } = this.samples(wanted);
      if (leg === 'climb' || leg === 'fall') return (leg === 'climb' ? climb : fall)[node];
      return pointsOn(wanted).map((discount, k) =>
        climb[node][k].mul(leg === 'whole' ? fall[node][k] : fall[node][k].div(discount)),
      );
    };
    const invert = cached(this.inverters, `${leg} ${node}`, () =>
      bromwichLine(2).prepare({ abscissa: 0, at: () => Ball.unknown, line }),
    );
    return invert?.(time, this.panels.tolerance) ?? Ball.unknown;
  }

  remembered(leg: Leg, node: number, time: number): Ball {
    return cached(this.values, `${leg} ${time} ${node}`, () => [this.inverse(leg, node, time)])[0];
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
    return panel.samples(line).excess.map((value, k) => value.add(before[k]));
  }
}
