// The equation of a model with any premium, in doubles: D g' + p g = ν̄ ∗ g + φ(0) ν̄ + (q − G) φ − χ, where g = φ'.

import { breaksOf, peaksOf, hasSwitches } from '../../algebra/evaluate/breakpoints.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { number } from '../../algebra/expr/expr.js';
import type { Context } from '../../inversion/context.js';
import { cached, lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { tablesUpTo, tailTable, FEW_ATOMS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { type PhaseModel, generatorOf, claimsOf } from '../../models/regimes/phase-model.js';
import type { SurplusPremium } from '../../models/surplus-premium.js';
import { range } from '../../numeric/matrix.js';
import { type PiecewiseFunction, weighted, lastAtMost } from '../../numeric/piecewise-function.js';
import { SAME_NUMBER, SUM_ROUNDING } from '../../numeric/precision.js';
import { deficitTail } from '../penalty/forcing.js';
import { Penalty } from '../penalty/penalty.js';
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

export interface PhaseInDoubles {
  readonly premium: (x: number) => number;
  /** The least premium from x on. */
  leastFrom(x: number): number;
  readonly diffusion: number;
  readonly hasClock: boolean;
  /** Whether the surplus can rise in it, and whether it can creep down. */
  readonly rises: boolean;
  readonly creeps: boolean;
}

/** One kind of claim. It comes in each phase at its entry of `rates` times that of `claims`, and the chain goes on as `to` says. */
export interface Kernel {
  readonly claims: Process;
  readonly rates: readonly number[];
  readonly to: readonly number[];
  /** ν̄, the rate of the claims above an amount. */
  readonly tail: Source;
}

/** What the cells are laid out for. Any other penalty may be asked for too. */
export interface Layout {
  readonly penalty: Penalty;
  /** The rate at which a discount, a horizon or a grace period takes effect. */
  readonly pace: number;
  readonly top?: number;
  /** For a chain of phases. The model is then their mean in the long run. */
  readonly phases?: PhaseModel;
  /** A region below zero that is part of the equation: how deep it must be at least, and the rate of ruin in it. */
  readonly below?: { readonly depth: number; readonly rate: number };
}

function tailOf({ jumps }: Process): Source {
  const tables = jumps
    .parts()
    .map((part) =>
      tablesUpTo(part, [0], (reach) => weighted(tailTable(part, [0], reach) as PiecewiseFunction, part.weight)),
    );
  return (reach) => tables.flatMap((table) => table(reach));
}

function phaseOf(model: SurplusPremium, diffusion: number, hasClock: boolean, origin: number): PhaseInDoubles {
  const [{ places, values }, at] = [model.scan(), model.at()];
  const least = values.slice();
  for (let k = least.length - 2; k >= 0; k--) least[k] = Math.min(least[k], least[k + 1]);
  return {
    premium: origin > 0 ? (x) => at(Math.max(0, x - origin)) : at,
    leastFrom: (x) => least[Math.max(0, lastAtMost(places, x - origin))],
    diffusion,
    hasClock,
    rises: diffusion > 0 || values[0] > 0,
    creeps: diffusion > 0 || values[0] < 0,
  };
}

/** It needs values for all symbols. Its variable x is the surplus plus the `origin`. */
export class Equation {
  readonly phases: readonly PhaseInDoubles[];
  /** The phases in which the surplus can rise. */
  readonly rising: readonly number[];
  /** G, the generator of the chain of phases. */
  readonly generator: readonly (readonly number[])[];
  readonly kernels: readonly Kernel[];
  readonly origin: number;
  /** The rate of ruin below the origin. */
  readonly killing: number;
  /** Where a premium jumps or bends. */
  readonly breaks: readonly number[];
  /** Those places, and the same of the claims if they are few. */
  readonly kinks: readonly number[];
  /** The shortest length of the model. The edges of all cells are multiples of this over a count of cells, times a power of two. */
  readonly unit: number;
  /** Up to here, at most the unit, nothing has a kink. So a few cells for each doubling do, however fine the mesh is. */
  readonly firstKink: number;
  /** Nothing new happens beyond this. */
  readonly settled: number;
  readonly nonSmooth: boolean;
  private readonly size: number;
  private readonly penalties = new Map<Penalty, Source[]>();
  private readonly steps = new Map<string, Source>();

  constructor(
    readonly model: SurplusPremium,
    { penalty, pace, top, phases, below }: Layout,
    private readonly context: Context,
  ) {
    const { base } = model;
    const timed = phases?.phases ?? [{ premium: model.formula, diffusion: base.diffusion, hasClock: true }];
    const [premiums, diffusions] = [
      timed.map(({ premium }) => (phases ? model.withFormula(premium) : model)),
      timed.map(({ diffusion }) => numberOf(diffusion)),
    ];
    const breaks = [...new Set(premiums.flatMap((own) => own.breaks()))].sort((a, b) => a - b);
    this.generator = phases ? generatorOf(phases).map((row) => row.map(numberOf)) : [[0]];
    const moves = phases?.moves.flatMap(({ claim, rates, to }) =>
      claim ? { claims: claimsOf(claim), rates: rates.map(numberOf), to: to.map(numberOf) } : [],
    );
    this.kernels = (moves ?? [{ claims: base, rates: [1], to: [1] }]).map((kernel) => ({
      ...kernel,
      tail: tailOf(kernel.claims),
    }));
    const lengths = premiums.flatMap((own, i) => {
      const [{ places, values }, diffusion, leaving] = [
        own.scan(),
        diffusions[i],
        pace + Math.abs(this.generator[i][i]),
      ];
      const pulled = diffusion > 0 ? places.find((x, k) => x * Math.abs(values[k]) > diffusion) : undefined;
      return [pulled, Math.abs(values[0]) / leaving + Math.sqrt(diffusion / leaving)];
    });
    const sizes = this.kernels.map(({ claims }) => claims.hasClaims && claims.claimSize);
    const size = (this.size = Math.min(
      ...[...sizes, ...lengths, top].map((length) => length || Infinity),
      LIMITS.size,
    ));
    const onSurplus = penalty.at({ surplus: X, deficit: number(size) });
    const switches = onSurplus ? [...breaksOf(onSurplus), ...peaksOf(onSurplus)] : [];
    const isFew = base.mostAtoms <= FEW_ATOMS;
    // Edges of cells fall on the breaks of the premium, and if they can on the kinks of the claims too.
    const wanted = commonLength([...breaks, ...base.kinks]) ?? commonLength(breaks) ?? breaks[0] ?? size;
    const aligned = clearOfAtoms(wanted, isFew ? base.atomPlaces : []);
    const unit = (this.unit = aligned * 2 ** Math.floor(Math.log2(size / aligned)));
    const origin = (this.origin = below ? unit * 2 ** Math.ceil(Math.log2(below.depth / unit)) : 0);
    this.killing = below?.rate ?? 0;
    this.breaks = breaks.map((x) => x + origin);
    this.kinks = [...this.breaks, ...(isFew ? base.kinks : []), ...switches].sort((a, b) => a - b);
    this.phases = premiums.map((own, i) => phaseOf(own, diffusions[i], timed[i].hasClock, origin));
    this.rising = range(timed.length).filter((i) => this.phases[i].rises);
    this.firstKink = [...this.kinks, ...base.kinks].reduce((least, x) => (x > 0 ? Math.min(least, x) : least), unit);
    this.settled = origin + 1.5 * Math.max(size, model.outlook().from, ...breaks, ...switches);
    this.nonSmooth = base.hasKinks || breaks.length > 1 || hasSwitches(penalty.breakpoints());
  }

  /** For each kind of claim, the rate at which ruin from x pays this penalty. */
  forcing(penalty: Penalty): Source[] {
    return cached(this.penalties, penalty, () =>
      this.kernels.map(({ claims }) => {
        const parts = claims.hasClaims ? deficitTail(claims, penalty, [], this.context).parts : undefined;
        return (reach) => parts?.(reach) ?? [];
      }),
    );
  }

  /** 1 between these places. */
  between(from: number, to: number): Source {
    const parts = [{ edges: Float64Array.of(from, to), on: () => 1, points: 1, rate: 0, error: 0 }];
    return cached(this.steps, `${from} ${to}`, () => () => parts);
  }

  /** The relative error that the tables and rounding leave at a surplus. It grows with the distance, and as the profit gets thin. */
  noise(u: number): number {
    const sources = [...this.kernels.map(({ tail }) => tail), ...[...this.penalties.values()].flat()];
    const errors = sources.flatMap((source) => source(0).map(({ error }) => error));
    return 10 * Math.max(SUM_ROUNDING, ...errors) * (1 + Math.min(Math.abs(u) / this.size, 100) + this.thinness());
  }

  /** One over the loading far out. */
  private readonly thinness = lazy(() => {
    const { cost, scan, outlook } = this.model;
    return cost < Infinity && outlook().sign !== 0 ? Math.abs(cost / ((scan().values.at(-1) ?? 0) - cost)) : 0;
  });
}
