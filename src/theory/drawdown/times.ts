// The law in time of a drawdown, and of the peak before it.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  difference,
  exp,
  type Expr,
  negative,
  notation,
  ONE,
  product,
  quotient,
} from '../../algebra/expr/expr.js';
import { bound, INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { COARSE, cutOffOf, nodesFor } from '../../inversion/numeric/fourier-series.js';
import { bandOf } from '../../inversion/numeric/method.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { cached } from '../../lazy.js';
import { type Process, requireSeparateParts } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { gaussRule } from '../../numeric/integration/gauss-legendre.js';
import { combine, interpolation, meanAcross, NODES, unresolved } from '../../numeric/integration/legendre-panel.js';
import { tick } from '../../progress.js';
import type { Answer } from '../../solution/answer.js';
import { recurrenceInTime } from '../compound/recurrences.js';
import { asProbability } from '../finite-time/horizon.js';
import { firstHazard } from '../finite-time/ruin-time.js';
import { TimeInversion } from '../finite-time/time-inversion.js';
import { modelSteps } from '../text/model-steps.js';
import { expectation, functionName, letter, SOURCES, TAU, U, withMeaning } from '../text/notation.js';
import type { DrawdownLevel } from './level.js';
import { type Leg, type Panel, Panels } from './time-panels.js';

/** A density below this over the time is sought absolutely: the inversions have no relative accuracy there. */
const LEAST_DENSITY = 1e-4;
/** The panels end with one that adds this share of the tolerance. Those beyond it fall faster than exponentially. */
const LAST_PANEL = 1e-3;

const MOST_HALVINGS = 3;

/** A factor of the integrand that does not depend on the climb's time, at the nodes of a panel. */
type Factor = (panel: Panel) => readonly Approx[];

/**
 * The law in time of a stop and of the peak before it. The transform is a product under the integral over the maximum s,
 * so at each s the climb and the fall are inverted apart. With paths of bounded variation the climb takes at least
 * (s − u)/c, and just that with the chance of no claim: the delay and this atom are taken out by hand.
 */
export class StopTimes {
  private readonly panels: Panels;
  private readonly claimRate: number;

  constructor(
    private readonly process: Process,
    stop: DrawdownLevel,
    start: number,
    inversion: TimeInversion,
  ) {
    if (!process.hasBrownianPart) requireSeparateParts(process, 'the time of a stop');
    this.panels = new Panels(
      inversion.family(),
      stop.from(start),
      process.boundedVariation ? 1 / numberOf(process.premium) : 0,
      inversion.tolerance() / 3,
    );
    this.claimRate = process.claimRate;
  }

  /** Whether the stop comes at time 0, since there is no depth and the surplus falls at once. */
  get immediate(): boolean {
    return this.panels.pace === 0 && this.depthAt(0) === 0;
  }

  depthAt(height: number): number {
    return this.panels.climb.depth(this.panels.climb.start + height);
  }

  /** The integral over the part of a panel that the climb can reach in time, and the error that halving would reduce. */
  private overPanel(panel: Panel, leg: Leg, time: number, factor?: Factor): [Approx, number] {
    const { pace } = this.panels;
    const length = Math.min(panel.width, time / pace - panel.offset);
    const { climbs, errorEstimates, places } = cached(panel.integrands, `${leg} ${time}`, () => {
      const { nodes } = gaussRule(NODES);
      const left = (x: number): number => time - (panel.offset + x * length) * pace;
      if (length === panel.width) return { climbs: [...nodes].map((x, j) => panel.inverse(leg, j, left(x))) };
      const factors = [...nodes].map((x) => interpolation((x * length) / panel.width));
      const rows = [...nodes].map((x) => panel.heights.map((_, j) => panel.inverse(leg, j, left(x))));
      return {
        places: factors,
        climbs: rows.map((row, j) => combine(factors[j], row)),
        errorEstimates: rows.map((row) => unresolved(row).inValue),
      };
    });
    const atNodes = factor?.(panel);
    const others = climbs.map((_, j) => (!atNodes ? Approx.one : places ? combine(places[j], atNodes) : atNodes[j]));
    const values = climbs.map((climb, j) => climb.mul(others[j]));
    const otherError = places && atNodes ? unresolved(atNodes).inValue : 0;
    const ofInterpolation = meanAcross(
      climbs.map((climb, j) => Approx.of((errorEstimates?.[j] ?? 0) * others[j].modulus + otherError * climb.modulus)),
    ).re;
    return [meanAcross(values).scale(length), (unresolved(values).inMean + ofInterpolation) * length];
  }

  private overMaxima(leg: Leg, time: number, factor?: Factor): Approx {
    const { panels } = this;
    const reachable = time / panels.pace;
    const [model] = panels.family.along({ ...nodesFor(0, bandOf(time), 1, COARSE), count: 1 });
    const first = 2 ** Math.floor(Math.log2(Math.min(4 / model.rho.re, reachable)));
    const over = (panel: Panel, halvings: number, size: number): Approx => {
      tick();
      if (panel.offset >= reachable) return Approx.zero;
      const [value, miss] = this.overPanel(panel, leg, time, factor);
      const wanted = panels.tolerance * Math.max(size, value.modulus, LEAST_DENSITY / time);
      if (halvings === MOST_HALVINGS || miss <= Math.max(wanted, value.radius)) return value.widen(Approx.of(miss));
      const halves = [0, 1].map((k) =>
        over(
          panels.at(panel.offset + (k * panel.width) / 2, panel.width / 2),
          halvings + 1,
          Math.max(size, value.modulus),
        ),
      );
      return halves[0].add(halves[1]);
    };
    let total = over(panels.at(0, first), 0, 0);
    for (let offset = first; offset < reachable; offset *= 2) {
      if (offset > 2 ** 60 * first || !total.known) return Approx.unknown;
      const part = over(panels.at(offset, offset), 0, total.modulus);
      total = total.add(part);
      if (offset >= 2 * first && (part.holdsZero() || part.modulus < LAST_PANEL * panels.tolerance * total.modulus))
        return total.widen(part).real();
    }
    return total.real();
  }

  /** The density, at time t, of reaching u + ct without a claim, per unit of the maximum. */
  private unbroken(time: number): { height: number; density: number } | undefined {
    const { pace } = this.panels;
    return pace > 0 && this.claimRate < Infinity
      ? { height: time / pace, density: Math.exp(-this.claimRate * time) / pace }
      : undefined;
  }

  /** The density of the stop at `time` and the last peak at `peak`, on 0 < peak < time. */
  joint(time: number, peak: number): Approx {
    if (!(peak > 0 && peak < time) || this.immediate) return Approx.zero;
    const falling: Factor = (panel) => panel.across('fall', time - peak);
    const direct = this.unbroken(peak);
    const rest = this.overMaxima('climb', peak, falling);
    if (!direct) return rest;
    const width = 2 ** Math.floor(Math.log2(Math.min(direct.height, this.depthAt(direct.height)) / 4));
    const panel = this.panels.at(Math.floor(direct.height / width) * width, width);
    const fall = combine(interpolation((direct.height - panel.offset) / width), falling(panel)).widen(
      Approx.of(unresolved(falling(panel)).inValue),
    );
    return rest.add(fall.scale(direct.density)).real();
  }

  /** The density of the time of the last peak. `rate` is the undiscounted stop rate at a depth. */
  peak(time: number, rate: (depth: number) => Approx): Approx {
    if (this.immediate) return Approx.zero;
    const direct = this.unbroken(time);
    const rest =
      time > 0
        ? this.overMaxima('climb', time, (panel) => panel.heights.map((height) => rate(this.depthAt(height))))
        : direct
          ? Approx.zero
          : Approx.unknown;
    return direct ? rest.add(rate(this.depthAt(direct.height)).scale(direct.density)) : rest;
  }

  /** The density of the time of the stop. The first claim may bring it, at the peak itself. */
  density(time: number): Approx {
    if (this.immediate) return Approx.zero;
    if (time === 0) return firstHazard(this.process, this.depthAt(0));
    const direct = this.unbroken(time);
    const smooth = this.overMaxima('whole', time).add(
      direct
        ? firstHazard(this.process, this.depthAt(direct.height)).scale(direct.density * this.panels.pace)
        : Approx.zero,
    );
    return smooth.widen(smooth.scale(this.ripple(time, 0)));
  }

  /** What claims near a lattice add beyond the first level of the series, in units of the density. */
  private ripple(time: number, order: number): number {
    return recurrenceInTime(this.process, order).beyond(cutOffOf(bandOf(time), 1, COARSE), time);
  }

  probability(horizon: number): Approx {
    if (this.immediate) return Approx.one;
    const [smooth, delay] = [this.overMaxima('cumulative', horizon), this.ripple(horizon, 1)];
    const matters = delay * this.claimRate > this.panels.tolerance / 100;
    return asProbability(smooth.widen(matters ? this.overMaxima('whole', horizon).scale(delay) : Approx.zero));
  }
}

function timesTransform(stop: DrawdownLevel): Expr {
  const [p, r, m, y] = ['p', 'r', 'm', 'y'].map(bound);
  const depth = stop.depthName();
  const scale = (name: string, discount: Expr, x: Expr): Expr =>
    withMeaning(notation(`${name}(#2; #1)`, `${name}_{#1}(#2)`, discount, depth(x)));
  const hazard = (discount: Expr, x: Expr): Expr => quotient(scale("W'", discount, x), scale('W', discount, x));
  const fall = difference(product(scale('Z', r, m), hazard(r, m)), product(r, scale('W', r, m)));
  const peak = withMeaning(letter('l', '\\ell'), [letter('l', '\\ell'), ' is the time of the last peak']);
  return equation(
    expectation(exp(difference(negative(product(p, peak)), product(r, difference(TAU, peak))))),
    integralOver(m, U, INFINITY, product(exp(negative(integralOver(y, U, m, hazard(p, y)))), fall)),
  );
}

/** What all results about the time of a stop print. */
export const stopTimeText = (process: Process, stop: DrawdownLevel): Pick<Answer, 'shown' | 'steps'> => ({
  shown: () => [timesTransform(stop), process.exponentEquation()],
  steps: () => [
    ...modelSteps(process),
    step(
      [
        `By Theorem 3.1 of ${SOURCES.drawdown}, the joint transform of the time `,
        letter('l', '\\ell'),
        ' of the last peak and the time after it is a product under an integral. The scale functions carry their discounts.',
      ],
      timesTransform(stop),
    ),
    step(
      'At each maximum the factors are inverted by filtered Fourier series, and the integral is found by quadrature.',
    ),
  ],
});

/** The probability of the stop within a horizon. */
export function stopByHorizon(process: Process, stop: DrawdownLevel, horizon: Scalar, { options }: Context): Answer {
  const inversion = new TimeInversion(process, options.tolerance, COARSE);
  const curve = numericFunction(inversion.tolerance, (u) =>
    new StopTimes(process, stop, u, inversion).probability(numberOf(horizon)),
  );
  return {
    label: functionName('psi', '\\psi')(U, toExpr(horizon)),
    variables: ['u'],
    formula: apply(curve, U),
    outside: stop.outside(ONE),
    ...stopTimeText(process, stop),
  };
}
