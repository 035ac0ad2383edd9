// A question without a horizon, by marches at its own discount on ever finer meshes.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { NON_SMOOTH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { LEVELS, extrapolate } from '../../numeric/convergence/extrapolation.js';
import { Approx } from '../../numeric/disc.js';
import { TERMS } from '../../numeric/integration/legendre-cells.js';
import { farApart } from '../../numeric/piecewise-function.js';
import { MarchedPair } from '../march/marched-pair.js';
import type { MeshPlan } from '../march/mesh.js';
import type { Solutions } from './bottom.js';
import { solutionsOf } from './compose.js';
import { fixedGraceRule } from './fixed-period.js';
import { MarchedModel, OnMesh, type OnOneMesh, refined } from './on-mesh.js';

/**
 * The cells of each mesh, about twice as many as the last. The counts have no common factor, so that the meshes share
 * few edges: a kink just beside an edge that all have would leave the same error in all.
 */
const COUNTS = [16, 33, 65, 131, 263, 527];
/** Cells are merged only while the logarithm of a solution changes by less than this over their count. */
const VARIATION = 48;
/** Pairs of cells: about two seconds. */
const MOST_PAIRS = 1e7;
/** The sum over the cells is ended when its rest is this share of the tolerance. */
const REST_SHARE = 1e-3;
interface Level {
  readonly solutions: Solutions<Approx, number>;
  value(u: number): Approx;
}

function centreOf({ known, re }: Approx): number {
  if (!known) throw farApart();
  return re;
}

/** A power of the time takes no tax and no grace period here. */
export class WithoutHorizon {
  private readonly levels: Level[] = [];

  constructor(private readonly model: MarchedModel) {}

  get tolerance(): number {
    const { question, equation } = this.model;
    return question.context.options.tolerance ?? (equation.nonSmooth ? NON_SMOOTH_TOLERANCE : SMOOTH_TOLERANCE);
  }

  private level(count: number): Level {
    const { question, equation } = this.model;
    const discount = numberOf(question.discount);
    // Wider cells must still follow both solutions, and any growth that a low premium further on will bring.
    const mayWiden: MeshPlan['mayWiden'] = (mesh, cells, width) => {
      const least = width * count < equation.firstKink ? COUNTS[0] : count;
      const allowed = VARIATION / least / 2;
      return (
        cells >= least &&
        pair.pilot().variation(mesh.cells.length - 1) <= allowed &&
        mesh.growsBelow(allowed / width, discount)
      );
    };
    const onMesh = new OnMesh(this.model, { count, mayWiden, mostPairs: MOST_PAIRS }, REST_SHARE * this.tolerance);
    const pair: MarchedPair = new MarchedPair(onMesh.marching, Approx.of(discount));
    const solutions = solutionsOf(pair, question, fixedGraceRule(question, discount, 0, count)?.(pair.discount));
    // −∂/∂q turns the equation into one in which k times the moment before flows as a payment.
    let value = onMesh.valueOf(pair, solutions);
    for (let k = 1; k <= (question.order ?? 0); k++) {
      const lower = value;
      const phi = pair.ofFlow((x) => k * centreOf(lower(x)));
      value = onMesh.valueOf(pair, { W: solutions.W, phi: () => phi });
    }
    return { solutions, value };
  }

  /** The limit of a value that is read at x on each mesh. Across kinks the order is 2 at worst, and a slope loses one. */
  private limit(x: number, read: (level: Level) => Approx, hasSlopes: boolean): Approx {
    const { equation, question, top = 0 } = this.model;
    const [{ nonSmooth }, { order = 0 }] = [equation, question];
    const on = (k: number): OnOneMesh => {
      const value = read((this.levels[k] ??= this.level(COUNTS[k])));
      return {
        value: value.widen(value.scale(equation.noise(Math.max(x, top)) + order * REST_SHARE * this.tolerance)),
      };
    };
    const accuracy = (nonSmooth ? 2 : 2 * TERMS - 1) - Number(hasSlopes);
    // Across kinks the changes are erratic, and two of them can be small by chance.
    const limitOf = (values: number[]): Approx =>
      nonSmooth && values.length < LEVELS ? Approx.unknown : extrapolate(values, accuracy, nonSmooth);
    return refined(COUNTS.length, on, limitOf, (size) => this.tolerance * size);
  }

  at(u: number): Approx {
    return this.limit(u, (level) => level.value(u), this.model.question.level !== undefined);
  }

  /** W or its slope, under the rule at the bottom, if W is 1 at the unit. */
  W(x: number, isSlope: boolean): Approx {
    return this.limit(
      x,
      ({ solutions: { W } }) => (isSlope ? W().slope(x) : W().at(x)).div(W().at(this.model.equation.unit)),
      isSlope,
    );
  }
}
