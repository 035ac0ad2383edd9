// The equation of a model with any premium, in doubles: D g' + p g = ν̄ ∗ g + φ(0) ν̄ + q φ − χ, where g = φ'.

import { breaksOf, peaksOf, hasSwitches } from '../../algebra/evaluate/breakpoints.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import type { RealFunction } from '../../algebra/evaluate/real-function.js';
import { number } from '../../algebra/expr/expr.js';
import type { Context } from '../../inversion/context.js';
import { cached } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { tablesUpTo, tailTable, FEW_ATOMS } from '../../models/laws/measure.js';
import type { SurplusPremium } from '../../models/surplus-premium.js';
import { type PiecewiseFunction, weighted, lastAtMost } from '../../numeric/piecewise-function.js';
import { SAME_NUMBER, SUM_ROUNDING } from '../../numeric/precision.js';
import { deficitTail } from '../penalty/forcing.js';
import { Penalty } from '../penalty/penalty.js';
import type { DividendFlow } from '../rules/pair.js';
import { X } from '../text/notation.js';

/** A function of the surplus, as tables that hold at least up to `reach`. */
export type Source = (reach: number) => readonly PiecewiseFunction[];

/** The lengths of a model count as multiples of one length only if that is at least this share of the first. */
const SHORTEST_COMMON = 1 / 16;

/** The longest length of which all these are multiples, unless that is too short. */
function commonLength([first, ...others]: readonly number[]): number | undefined {
  const divides = (length: number): boolean =>
    length > 0 && others.every((x) => Math.abs(x / length - Math.round(x / length)) < (SAME_NUMBER * x) / length);
  return Array.from({ length: 1 / SHORTEST_COMMON }, (_, k) => first / (k + 1)).find(divides);
}

/** An atom this near to an edge, relatively, lies before the first node of its cell in every mesh. */
const BESIDE_EDGE = 1e-3;

/**
 * The length, or one a little longer. All meshes have edges at its multiples by powers of two. An atom just beside one would
 * leave the same error in all, and no comparison would show it.
 */
function clearOfAtoms(length: number, atoms: readonly number[]): number {
  const isBeside = (atom: number): boolean => {
    const gap = Math.abs(Math.log2(atom / length) - Math.round(Math.log2(atom / length)));
    return gap > SAME_NUMBER && gap < BESIDE_EDGE;
  };
  return atoms.some(isBeside) ? clearOfAtoms(length * (1 + Math.sqrt(BESIDE_EDGE)), atoms) : length;
}

/** It needs values for all symbols. */
export class Equation {
  readonly premium: RealFunction;
  readonly diffusion: number;
  /** Where the premium jumps or bends. */
  readonly breaks: readonly number[];
  /** Those places, and the same of the claims if they are few. */
  readonly kinks: readonly number[];
  /** ν̄, the rate of the claims above an amount. */
  readonly tail: Source;
  /** The shortest length of the model. The edges of all cells are multiples of this over a count of cells, times a power of two. */
  readonly unit: number;
  /** Up to here, at most the unit, nothing has a kink. So a few cells for each doubling do, however fine the mesh is. */
  readonly firstKink: number;
  /** Nothing new happens beyond this surplus. */
  readonly settled: number;
  readonly nonSmooth: boolean;
  private readonly size: number;
  private readonly leastPremiums: Float64Array;
  private readonly sources = new Map<Penalty | DividendFlow, Source>();

  /** The cells are laid out for this `penalty`, for a `pace` of discounting, and for a `top`. Any others may be asked for. */
  constructor(
    readonly model: SurplusPremium,
    { penalty, pace, top }: { penalty: Penalty; pace: number; top?: number },
    private readonly context: Context,
  ) {
    const { base } = model;
    const [{ places, values }, breaks] = [model.scan(), model.breaks()];
    [this.premium, this.breaks, this.diffusion] = [model.at(), breaks, numberOf(base.diffusion)];
    const tables = base.jumps
      .parts()
      .map((part) =>
        tablesUpTo(part, [0], (reach) => weighted(tailTable(part, [0], reach) as PiecewiseFunction, part.weight)),
      );
    this.tail = (reach) => tables.flatMap((table) => table(reach));
    const least = (this.leastPremiums = values.slice());
    for (let k = least.length - 2; k >= 0; k--) least[k] = Math.min(least[k], least[k + 1]);
    const pulled = this.diffusion > 0 ? places.find((x, k) => x * Math.abs(values[k]) > this.diffusion) : undefined;
    const travelled = Math.abs(values[0]) / pace + Math.sqrt(this.diffusion / pace);
    const lengths = [base.hasClaims && base.claimSize, pulled, travelled, top].map((length) => length || Infinity);
    const size = (this.size = Math.min(...lengths, LIMITS.size));
    const onSurplus = penalty.at({ surplus: X, deficit: number(size) });
    const switches = onSurplus ? [...breaksOf(onSurplus), ...peaksOf(onSurplus)] : [];
    const isFew = base.mostAtoms <= FEW_ATOMS;
    this.kinks = [...breaks, ...(isFew ? base.kinks : []), ...switches].sort((a, b) => a - b);
    // Edges of cells fall on the breaks of the premium, and if they can on the kinks of the claims too.
    const wanted = commonLength([...breaks, ...base.kinks]) ?? commonLength(breaks) ?? breaks[0] ?? size;
    const aligned = clearOfAtoms(wanted, isFew ? base.atomPlaces : []);
    this.unit = aligned * 2 ** Math.floor(Math.log2(size / aligned));
    this.firstKink = [...this.kinks, ...base.kinks].reduce(
      (least, x) => (x > 0 ? Math.min(least, x) : least),
      this.unit,
    );
    this.settled = 1.5 * Math.max(size, model.outlook().from, ...breaks, ...switches);
    this.nonSmooth = base.hasKinks || breaks.length > 1 || hasSwitches(penalty.breakpoints());
  }

  /** The least premium from u on. */
  leastFrom(u: number): number {
    return this.leastPremiums[Math.max(0, lastAtMost(this.model.scan().places, u))];
  }

  /** χ(u): the rate at which ruin from u pays this penalty, or at which dividends flow. */
  forcing(paid: Penalty | DividendFlow): Source {
    return cached(this.sources, paid, () => {
      if (!(paid instanceof Penalty)) {
        const [edges, rate] = [Float64Array.of(numberOf(paid.threshold), Infinity), numberOf(paid.rate)];
        return () => [{ edges, on: () => rate, points: 1, rate: 0, error: 0 }];
      }
      const parts = this.model.base.hasClaims ? deficitTail(this.model.base, paid, [], this.context).parts : undefined;
      return (reach) => parts?.(reach) ?? [];
    });
  }

  /** The relative error that the tables and rounding leave at a surplus. It grows with the distance, and as the profit gets thin. */
  noise(u: number): number {
    const { cost, scan, outlook } = this.model;
    const thinness = cost < Infinity && outlook().sign !== 0 ? cost / Math.abs((scan().values.at(-1) ?? 0) - cost) : 0;
    const errors = [this.tail, ...this.sources.values()].flatMap((source) => source(0).map(({ error }) => error));
    return 10 * Math.max(SUM_ROUNDING, ...errors) * (1 + Math.min(Math.abs(u) / this.size, 100) + thinness);
  }
}
