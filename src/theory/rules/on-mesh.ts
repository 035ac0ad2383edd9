// A question on one mesh, at any discounts.
import type { Element } from '../../numeric/field.js';

import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { attempt } from '../../errors.js';
import { lazy, cached } from '../../lazy.js';
import { SurplusPremium } from '../../models/surplus-premium.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { complexRightInverse } from '../finite-time/by-double-inversion.js';
import { Equation } from '../march/equation.js';
import { exponentialForcing } from '../march/exponential-tails.js';
import { MarchedPair } from '../march/marched-pair.js';
import { type MeshPlan, Mesh } from '../march/mesh.js';
import type { Bottom, Solutions } from './bottom.js';
import { atTop, solutionsOf } from './compose.js';
import { belowZero, type Question, barrierOf, taxOf } from './question.js';
import { TaxedClimb, underTax } from './tax.js';
import { replaceSymbol, ZERO } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { overDiscs } from '../../algebra/scalar/matrices.js';
import { LIMITS } from '../../limits.js';
import { type PhaseModel, generatorOf } from '../../models/regimes/phase-model.js';
import { Matrix } from '../../numeric/matrix.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { type Marched, discs, discMatrices } from '../march/numbers.js';

/** The region below zero is so deep that a climb out of it is discounted by e^{−this}. */
const CLIMB_DIES_OUT = 24;

/**
 * A rate s at which a climb is at least discounted, for the premiums at zero. Claims only slow a climb, so they are left out. Below that
 * rate −F(s) has a positive inverse.
 */
function slowestClimb(model: PhaseModel, discount: number): number {
  const [generator, field] = [generatorOf(model), overDiscs(doubles)];
  const isBelow = (s: number): boolean => {
    const own = model.phases.map(
      ({ premium, diffusion, hasClock }) =>
        s * (numberOf(toScalar(replaceSymbol(premium, 'u', ZERO))) + s * numberOf(diffusion)) -
        Number(hasClock) * discount,
    );
    const exponent = Matrix.from(field, own.length, own.length, (i, j) =>
      approxOf(generator[i][j]).add(Approx.of(i === j ? own[i] : 0)),
    );
    return exponent.solve(Matrix.from(field, own.length, 1, () => Approx.of(-1))).rows.every(([entry]) => entry.re > 0);
  };
  let s = 1 / LIMITS.size;
  for (const factor of [2 ** 16, 2, 2 ** (1 / 4)]) while (s < LIMITS.size && isBelow(s * factor)) s *= factor;
  return s;
}

/**
 * How deep the region below zero must be. A climb by z is discounted by e^{−s(q) z}. Within a horizon T it counts for at most
 * e^{pT − s(q + p) z} for any p, so a short horizon needs little more than the depth that the premium can make up in it.
 */
function depthBelow(model: PhaseModel, discount: number, horizon?: number): number {
  const whenever = CLIMB_DIES_OUT / slowestClimb(model, discount);
  if (!horizon) return whenever;
  return Math.min(whenever, (2 * CLIMB_DIES_OUT) / slowestClimb(model, discount + CLIMB_DIES_OUT / horizon));
}

/** The model of a question in doubles. All meshes share it. */
export class MarchedModel {
  readonly equation: Equation;
  /** The target or the barrier. */
  readonly top?: number;
  private readonly rates = new Map<string, Approx>();
  private readonly recentRates = new WeakMap<Approx, Approx>();
  private readonly rightInverse = lazy(() => complexRightInverse(belowZero(this.question)));

  /** The chances of starting in each phase. */
  readonly start: readonly number[];

  constructor(
    readonly question: Question,
    readonly phases?: PhaseModel,
  ) {
    const { varying, process, penalty, discount, horizon, grace, context, target } = question;
    const [top, model] = [target ?? barrierOf(question), varying ?? SurplusPremium.of(process)];
    [this.top, this.start] = [top && numberOf(top), phases?.start.map(numberOf) ?? [1]];
    const ofGrace = grace ? numberOf(grace.size) ** (grace.kind === 'fixed' ? -1 : 1) : 0;
    const pace = numberOf(discount) + (horizon ? 1 / numberOf(horizon) : 0) + ofGrace;
    const below = phases && grace && { depth: depthBelow(phases, pace, horizon && numberOf(horizon)), rate: ofGrace };
    this.equation = new Equation(model, { penalty, pace, top: this.top, phases, below }, context);
  }

  /** The discounts of a fixed grace period come again and again as the same objects, and on each mesh as the same numbers. */
  readonly climbRate = (discount: Approx): Approx =>
    cached(this.recentRates, discount, () =>
      discount.im < 0
        ? conjugate(this.climbRate(conjugate(discount)))
        : cached(this.rates, `${discount.re} ${discount.im}`, () => this.rightInverse()(discount.centre())),
    );
}

const conjugate = ({ re, im, radius }: Approx): Approx => Approx.of(re, -im, radius);

/** The question at one discount, on one mesh. */
export interface AtOneDiscount {
  /** From a surplus up to the top, as the mean over the starting phases. */
  value(u: number): Approx;
  /** From the surplus u: the discounted chance of getting to b, or with `isSlope` what dividends under a barrier there are worth. */
  towards(u: number, b: number, isSlope: boolean): Approx;
  /** For a single phase: W or its slope, under the rule at the bottom. */
  W(x: number, isSlope: boolean): Approx;
  /** For a single phase: the slope of φ. */
  slopeOfPhi(x: number): Approx;
  /** Of the cell k, for the width of the next. */
  variation(k: number): number;
}

function centreOf({ known, re }: Approx): number {
  if (!known) throw farApart();
  return re;
}

function solverWith<T extends Element<T>>(
  values: Marched<T>,
  model: MarchedModel,
  mesh: Mesh,
  tolerance: number,
): (discount: Approx, fixed?: Bottom<T>) => AtOneDiscount {
  const [{ question, top, start, climbRate }, climbs] = [model, new Map<number, TaxedClimb>()];
  const [tax, order] = [taxOf(question), question.horizon ? 0 : (question.order ?? 0)];
  const isLocal = !!tax && !(question.grace ?? question.injections);
  const marching = { mesh, values, top, isLocal, tolerance, climbRate, smoothFor: exponentialForcing(mesh, climbRate) };
  const fromStart = (value: T): Approx =>
    start.reduce(
      (total, chance, i) => (chance === 0 ? total : total.add(values.entry(value, i, 0).scale(chance))),
      Approx.zero,
    );
  return (discount, fixed) => {
    const pair = new MarchedPair(marching, discount);
    const solutions = solutionsOf(pair, question, fixed);
    const valueWith = (own: Solutions<T, number>): ((u: number) => T) => {
      const [taxed, curve] = [underTax(own, marching), lazy(() => atTop(pair, own, question))];
      return tax ? (u) => taxed(cached(climbs, u, () => new TaxedClimb(mesh, tax, u, top))) : (u) => curve().at(u);
    };
    // −∂/∂q turns the equation into one in which k times the moment before flows as a payment. That takes no tax and no grace period.
    let value = question.formula?.(pair) ?? valueWith(solutions);
    for (let k = 1; k <= order; k++) {
      const [lower, known] = [value, new Map<number, T>()];
      const phi = pair.ofFlow(
        (x, phase) =>
          k *
          centreOf(
            values.entry(
              cached(known, x, () => lower(x)),
              phase,
              0,
            ),
          ),
      );
      value = valueWith({ W: solutions.W, phi: () => phi });
    }
    const searches = new Map<number, (b: number, isSlope: boolean) => T>();
    const below = (z: number): T | undefined =>
      solutions.below?.(
        values.ofEntries(1, 1, () => Approx.of(z)),
        value(0),
      );
    return {
      value: (u) => fromStart(u < 0 ? (below(-u) ?? value(0)) : value(u)),
      towards: (u, b, isSlope) => fromStart(cached(searches, u, () => pair.towards(u))(b, isSlope)),
      W: (x, isSlope) => values.entry(isSlope ? solutions.W().slope(x) : solutions.W().at(x), 0, 0),
      slopeOfPhi: (x) => values.entry(solutions.phi().slope(x), 0, 0),
      variation: (k) => pair.pilot().variation(k),
    };
  };
}

/** `tolerance` is that of the sums far out. A fixed grace period is given for a single phase. */
export function solverOn(
  model: MarchedModel,
  plan: MeshPlan,
  tolerance: number,
): (discount: Approx, fixed?: Bottom<Approx>) => AtOneDiscount {
  const mesh = new Mesh(model.equation, plan);
  if (!model.phases) return solverWith(discs, model, mesh, tolerance);
  const solver = solverWith(discMatrices(model.equation), model, mesh, tolerance);
  return (discount) => solver(discount);
}

/** The value on one mesh. Its radius is noise, which no finer mesh reduces. `truncation` is an error that one does reduce. */
export interface OnOneMesh {
  readonly value: Approx;
  readonly truncation?: number;
}

/**
 * The limit of the values on ever finer meshes, until its error is below `wanted` or lost in the noise. `limitOf` is unknown
 * while it has too few. A mesh that is too much work ends the search.
 */
export function refined(
  meshes: number,
  on: (mesh: number) => OnOneMesh,
  limitOf: (values: number[]) => Approx,
  wanted: (size: number) => number,
): Approx {
  let [best, values] = [Approx.unknown, new Array<number>()];
  for (let k = 0; k < meshes; k++) {
    const next = best.known ? attempt(() => on(k), 'accuracy') : on(k);
    // A sum far out that was cut short for its work leaves more noise than the coarser meshes have error.
    if (!next || (k > 0 && !next.value.known) || (next.value.radius > best.radius && next.value.sub(best).holdsZero()))
      break;
    const { value, truncation = 0 } = next;
    values = value.known ? [...values, value.re] : [];
    const limit = limitOf(values).widen(Approx.of(truncation));
    best = limit.widen(Approx.of(value.radius));
    if (limit.known && limit.radius <= Math.max(value.radius, wanted(value.modulus) - value.radius)) break;
  }
  return best;
}
