// A question on one mesh, at any discounts.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { attempt } from '../../errors.js';
import { lazy, cached } from '../../lazy.js';
import { SurplusPremium } from '../../models/surplus-premium.js';
import { Approx } from '../../numeric/disc.js';
import { complexRightInverse } from '../finite-time/by-double-inversion.js';
import { Equation } from '../march/equation.js';
import { exponentialForcing } from '../march/exponential-tails.js';
import type { Marching, MarchedPair } from '../march/marched-pair.js';
import { type MeshPlan, Mesh } from '../march/mesh.js';
import type { Solutions } from './bottom.js';
import { atTop } from './compose.js';
import { belowZero, type Question, barrierOf, taxOf } from './question.js';
import { TaxedClimb, underTax } from './tax.js';

/** The model of a question in doubles. All meshes share it. */
export class MarchedModel {
  readonly equation: Equation;
  /** The target or the barrier. */
  readonly top?: number;
  private readonly rates = new Map<string, Approx>();
  private readonly recentRates = new WeakMap<Approx, Approx>();
  private readonly rightInverse = lazy(() => complexRightInverse(belowZero(this.question)));

  constructor(readonly question: Question) {
    const { varying, process, penalty, discount, horizon, grace, context, target } = question;
    const top = target ?? barrierOf(question);
    this.top = top && numberOf(top);
    const ofGrace = grace ? numberOf(grace.size) ** (grace.kind === 'fixed' ? -1 : 1) : 0;
    const pace = numberOf(discount) + (horizon ? 1 / numberOf(horizon) : 0) + ofGrace;
    this.equation = new Equation(varying ?? SurplusPremium.of(process), { penalty, pace, top: this.top }, context);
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

export class OnMesh {
  readonly marching: Marching;
  private readonly climbs = new Map<number, TaxedClimb>();

  /** `tolerance` is that of the sums far out. */
  constructor(
    private readonly model: MarchedModel,
    plan: MeshPlan,
    tolerance: number,
  ) {
    const mesh = new Mesh(model.equation, plan);
    const isLocal = !!taxOf(model.question) && !(model.question.grace ?? model.question.injections);
    this.marching = {
      mesh,
      top: model.top,
      isLocal,
      tolerance,
      climbRate: model.climbRate,
      smoothFor: exponentialForcing(mesh, model.climbRate),
    };
  }

  /** The value from a surplus up to the top. */
  valueOf(pair: MarchedPair, solutions: Solutions<Approx, number>): (u: number) => Approx {
    const { question } = this.model;
    const tax = taxOf(question);
    const [taxed, curve] = [underTax(solutions, this.marching), lazy(() => atTop(pair, solutions, question))];
    const from = (u: number): Approx =>
      tax
        ? taxed(cached(this.climbs, u, () => new TaxedClimb(this.marching.mesh, tax, u, this.model.top)))
        : curve().at(u);
    return (u) => (u < 0 ? (solutions.below?.(Approx.of(-u), from(0)) ?? Approx.unknown) : from(u));
  }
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
    if (!next || (k > 0 && !next.value.known)) break;
    const { value, truncation = 0 } = next;
    values = value.known ? [...values, value.re] : [];
    const limit = limitOf(values).widen(Approx.of(truncation));
    best = limit.widen(Approx.of(value.radius));
    if (limit.known && limit.radius <= Math.max(value.radius, wanted(value.modulus) - value.radius)) break;
  }
  return best;
}
