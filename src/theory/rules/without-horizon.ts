// A question without a horizon, by marches at its own discount on ever finer meshes.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { NON_SMOOTH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { LEVELS, extrapolate } from '../../numeric/convergence/extrapolation.js';
import { Approx } from '../../numeric/disc.js';
import { TERMS } from '../../numeric/integration/legendre-cells.js';
import type { MeshPlan } from '../march/mesh.js';
import { fixedGraceRule } from './fixed-period.js';
import { type AtOneDiscount, MarchedModel, type OnOneMesh, refined, solverOn } from './on-mesh.js';
import { taxOf } from './question.js';

/**
 * The cells of each mesh, about twice as many as the last. The counts have no common factor, so that the meshes share
 * few edges: a kink just beside an edge that all have would leave the same error in all.
 */
const COUNTS = [16, 33, 65, 131, 263, 527];
/**
 * Cells double in width only while the logarithm of a solution changes across one cell by less than this, divided by
 * the count of cells of the mesh.
 */
const VARIATION = 48;
/**
 * Pairs of cells on one mesh, at two million a second. Under tax a chain of phases keeps narrow cells all the way, so with a heavy tail its
 * sum far out uses all that it is given, and is extrapolated from there.
 */
const MOST_PAIRS = { usual: 1e7, taxedPhases: 2e6 };
/** The sum over the cells is ended when its rest is this share of the tolerance. */
const REST_SHARE = 1e-3;
/** A rising solution of a chain of phases may grow by e^{this} in a cell of the first mesh. Each finer one allows less. */
const WIDEST_GROWTH = 8;

export class WithoutHorizon {
  private readonly levels: AtOneDiscount[] = [];

  /** With `isSearched`, barriers at any height will be asked for. */
  constructor(
    private readonly model: MarchedModel,
    private readonly isSearched = false,
  ) {}

  get tolerance(): number {
    const { question, equation } = this.model;
    return question.context.options.tolerance ?? (equation.nonSmooth ? NON_SMOOTH_TOLERANCE : SMOOTH_TOLERANCE);
  }

  private level(count: number): AtOneDiscount {
    const { question, equation, phases, top = 0 } = this.model;
    const discount = numberOf(question.discount);
    const followed = (taxOf(question) ?? question.formula) || this.isSearched ? Infinity : equation.origin + top;
    // Wider cells must still follow both solutions, and any growth that a low premium further on will bring. In a chain of phases
    // some solutions grow as fast as the phases change. Those are followed only where a rule needs W.
    const mayWiden: MeshPlan['mayWiden'] = (mesh, cells, width) => {
      const least = width * count < equation.firstKink ? COUNTS[0] : count;
      const allowed = VARIATION / least / 2;
      if (cells < least || solved.variation(mesh.cells.length - 1) > allowed) return false;
      if (!phases) return mesh.growsBelow(allowed / width, discount);
      return (
        cells * width > followed ||
        mesh.growsBelow((WIDEST_GROWTH * Math.sqrt(COUNTS[0] / count)) / (2 * width), discount)
      );
    };
    const mostPairs = phases && taxOf(question) ? MOST_PAIRS.taxedPhases : MOST_PAIRS.usual;
    const solver = solverOn(this.model, { count, mayWiden, mostPairs }, REST_SHARE * this.tolerance);
    const solved = solver(Approx.of(discount), fixedGraceRule(question, discount, 0, count)?.(Approx.of(discount)));
    return solved;
  }

  /** The limit of a value that is read at x on each mesh. Across kinks the order is 2 at worst, and a slope loses one. */
  private limit(x: number, read: (level: AtOneDiscount) => Approx, hasSlopes: boolean): Approx {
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

  /** W under the rule at the bottom, if it is 1 at the unit. */
  W(x: number): Approx {
    return this.limit(x, (level) => level.W(x, false).div(level.W(this.model.equation.unit, false)), false);
  }

  /** W'/(1 − φ') for that W, which the best barrier makes least. */
  costOfBarrier(x: number): Approx {
    const read = (level: AtOneDiscount): Approx =>
      level.W(x, true).div(level.W(this.model.equation.unit, false).mul(Approx.one.sub(level.slopeOfPhi(x))));
    return this.limit(x, read, true);
  }

  towards(u: number, b: number, isSlope: boolean): Approx {
    return this.limit(b, (level) => level.towards(u, b, isSlope), isSlope);
  }
}
