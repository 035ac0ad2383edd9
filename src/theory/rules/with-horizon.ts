// A question with a horizon, by marches along a line of complex discounts on ever finer meshes.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { attempt } from '../../errors.js';
import { cached, lazy } from '../../lazy.js';
import { withPremium } from '../../models/surplus-premium.js';
import { extrapolate, LEVELS } from '../../numeric/convergence/extrapolation.js';
import { Approx } from '../../numeric/disc.js';
import { weights } from '../../numeric/integration/legendre-panel.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { CANCELLATION, UNDERFLOW } from '../../numeric/precision.js';
import { recurrenceInTime } from '../compound/recurrences.js';
import { DrawdownLevel } from '../drawdown/level.js';
import { timeTolerance } from '../finite-time/time-inversion.js';
import { Mesh, type MeshPlan } from '../march/mesh.js';
import { alongLine, atComplexDiscounts } from '../phases/complex-roots.js';
import { fixedGraceRule } from './fixed-period.js';
import { dampingFor, type Unbroken, withinHorizon } from './horizon.js';
import { MarchedModel, type OnOneMesh, refined, solverOn } from './on-mesh.js';
import { barrierOf, paysAtRuin, taxOf } from './question.js';
import { TaxedClimb } from './tax.js';

/** For each mesh: a cell is at most 2/`count` of its distance from zero, and there are so many `samples`. Each takes about twice the work of the last. */
const MESHES = [
  { count: 6, samples: 60 },
  { count: 8, samples: 84 },
  { count: 12, samples: 120 },
  { count: 14, samples: 168 },
  { count: 20, samples: 240 },
  { count: 28, samples: 336 },
  { count: 36, samples: 480 },
];
/**
 * The largest phase change of the oscillating W across one cell, at the highest discount frequency. The filter has
 * fallen to 1/2 at half that frequency.
 */
const WIDEST_TURN = 14;
/** Each mesh has this much more damping than the one before, so that a comparison shows the aliases too. */
const MORE_DAMPING = 0.25;
/**
 * The limit of work, in pairs of cells over all discounts, at two million a second: for a mesh that the error estimate
 * needs, and for a further one.
 */
const MOST_PAIRS = { needed: 3e7, further: 1e7 };
/** The samples are summed far out to this share of the tolerance, since the inversion lifts their errors by e^{damping}. */
const REST_SHARE = 1e-7;
/** With kinks in the claims, each further digit takes some twenty times the work. */
const WITH_KINKS = 3e-5;

export class WithHorizon {
  private readonly solvers: ReturnType<typeof solverOn>[] = [];
  private readonly lines = new Map<string, (k: number) => (u: number) => Approx>();
  /** Cells that only serve a quadrature. */
  private quadrature?: Mesh;
  private readonly withoutBarrier = lazy(
    (): WithHorizon => new WithHorizon(new MarchedModel({ ...this.model.question, level: undefined })),
  );
  private readonly horizon: number;
  private readonly discount: number;
  /** Under a fixed grace period, ruin cannot come before that has passed. */
  private readonly delay: number;

  constructor(private readonly model: MarchedModel) {
    const { question } = model;
    const { horizon = Scalar.zero, discount, grace } = question;
    [this.horizon, this.discount] = [horizon, discount].map(numberOf);
    this.delay = grace?.kind === 'fixed' && paysAtRuin(question) ? numberOf(grace.size) : 0;
  }

  get tolerance(): number {
    const { process, context } = this.model.question;
    return context.options.tolerance ?? Math.max(timeTolerance(process), process.hasKinks ? WITH_KINKS : 0);
  }

  private get climbsSteadily(): boolean {
    return !this.model.phases && this.model.equation.phases[0].diffusion === 0;
  }

  private get time(): number {
    return this.horizon - this.delay;
  }

  /** The frequency up to which a mesh follows W. */
  private followed(mesh: number): number {
    return (Math.PI * MESHES[mesh].samples) / this.time;
  }

  private solver(k: number): ReturnType<typeof solverOn> {
    const [{ count, samples }, { question, equation }] = [MESHES[k], this.model];
    // φ is smooth in the surplus at any discount, so cells may widen even where they no longer resolve the oscillation
    // of W.
    const needsW = Boolean(question.target ?? question.dividends ?? question.level);
    const mayWiden: MeshPlan['mayWiden'] = (mesh, cells, width) =>
      cells >= (width * count < equation.firstKink ? MESHES[0].count : count) &&
      ((!needsW && cells >= samples / 4 && cells * width > equation.origin) ||
        mesh.growsBelow(WIDEST_TURN / (2 * width), this.followed(k)));
    const plan = { count, mayWiden, mostPairs: (k < LEVELS - 1 ? MOST_PAIRS.needed : MOST_PAIRS.further) / samples };
    return (this.solvers[k] ??= solverOn(this.model, plan, REST_SHARE * this.tolerance));
  }

  /** The value without a horizon, at each discount of the line with this damping. */
  private line(mesh: number, damping: number, isByRoots: boolean): (k: number) => (u: number) => Approx {
    return cached(this.lines, `${isByRoots} ${mesh} ${damping}`, () => {
      const [real, step] = [this.discount + damping / this.time, Math.PI / this.time];
      const discountAt = (k: number): Approx => Approx.of(real, k * step);
      const byRoots = isByRoots && this.byRoots();
      if (byRoots) return alongLine(byRoots, discountAt);
      const [{ question }, solver, samples] = [this.model, this.solver(mesh), MESHES[mesh].samples];
      const known = new Map<number, (u: number) => Approx>();
      const fixed = fixedGraceRule(question, real, step * samples, (samples - MESHES[0].samples) / 2);
      return (k) =>
        cached(known, k, () => {
          const discount = discountAt(k);
          return solver(discount, fixed?.(discount)).value;
        });
    });
  }

  /** The time that the path without a claim takes from u up to a level. Without a Brownian part, none is quicker. */
  private timeToClimb(u: number, level: number): number {
    const { question, equation } = this.model;
    const [{ premium }] = equation.phases;
    if (!this.climbsSteadily) return 0;
    this.quadrature ??= new Mesh(equation, {
      count: MESHES[0].count,
      mayWiden: (_, cells) => cells >= MESHES[0].count,
      mostPairs: 0,
    });
    const climb = new TaxedClimb(this.quadrature, taxOf(question) ?? DrawdownLevel.ruin(), Math.max(0, u), level);
    const times = climb
      .panelsToEnd()
      .flatMap(({ width, held }) => held.map((x, j) => (width * weights[j]) / premium(x)));
    return times.reduce((a, b) => a + b, Math.max(0, -u) / premium(0));
  }

  private unbroken(u: number): Unbroken | undefined {
    const { question, equation, top } = this.model;
    const { process, target, payout, dividends } = question;
    const level = dividends ? numberOf(dividends.threshold) : (target ?? payout) ? top : undefined;
    if (level === undefined || !this.climbsSteadily) return undefined;
    const [at, flow] = [
      this.timeToClimb(u, level),
      dividends ? numberOf(dividends.rate) : payout ? equation.phases[0].premium(level) : 0,
    ];
    // Below zero, a grace period may end the path too. It then stays in the series.
    return { at, lump: target ? 1 : 0, flow, claimRate: u < 0 ? Infinity : process.claimRate };
  }

  /** The work of a march grows with the third power of the phases, and the square of its length. Rational claims need none. */
  private readonly byRoots = lazy(() => {
    const { question, phases } = this.model;
    return phases && !taxOf(question) ? atComplexDiscounts(question, phases) : undefined;
  });

  /** Values far below `size` are of no interest. Many roots, or close ones, lose digits that a march keeps. */
  at(u: number, size: number): Approx {
    const byRoots = this.byRoots() && this.valueBy(true, u, size);
    if (!byRoots?.known) return this.valueBy(false, u, size);
    if (byRoots.radius <= this.wanted(byRoots.modulus, size)) return byRoots;
    const marched = attempt(() => this.valueBy(false, u, size), 'accuracy');
    return marched?.known && marched.radius < byRoots.radius ? marched : byRoots;
  }

  private wanted(value: number, size: number): number {
    return this.tolerance * Math.max(value, size) + UNDERFLOW;
  }

  private valueBy(isByRoots: boolean, u: number, size: number): Approx {
    const [{ horizon, discount, delay, time, tolerance }, { question, equation, top = 0 }] = [this, this.model];
    const [{ order = 0 }, path] = [question, this.unbroken(u)];
    if (!(time > 0)) return Approx.zero;
    // Injections are paid before the top is reached.
    const paysFromTop = path && !question.injections;
    if (paysFromTop && withTies(horizon) < path.at) return Approx.zero;
    if (barrierOf(question) && !paysFromTop && !question.target && this.timeToClimb(u, top) > horizon)
      return this.withoutBarrier().at(u, size);
    if (paysFromTop && path.claimRate < Infinity && horizon <= withTies(path.at))
      return Approx.of(-(discount + path.claimRate) * horizon, 0, CANCELLATION)
        .exp()
        .scale(path.lump);
    const unbroken = path && path.claimRate < Infinity ? path : undefined;
    const damping = dampingFor((p) => this.line(0, p * time, isByRoots)(0)(u), time, order, tolerance);
    const speed = Math.max(
      ...equation.phases.map(({ premium, hasClock }) =>
        hasClock ? Math.abs(premium(equation.origin + Math.max(0, u))) : 0,
      ),
    );
    const recurrence = recurrenceInTime(
      withPremium(equation.model.base, Scalar.fromNumber(speed)),
      1,
      question.target !== undefined,
    );
    const on = (mesh: number): OnOneMesh => {
      const own = damping + MORE_DAMPING * mesh;
      const [line, ripple] = [this.line(mesh, own, isByRoots), recurrence.beyond(this.followed(mesh) / 2, horizon)];
      const { value, truncation } = withinHorizon((k) => line(k)(u), MESHES[mesh].samples, own, {
        horizon,
        discount,
        order,
        delay,
        unbroken,
        ripple,
      });
      return { value: value.widen(value.scale(equation.noise(Math.max(u, top)))), truncation };
    };
    // The meshes do not halve, so no order is used: the error is the distance of the finest from the two before.
    const limitOf = (values: number[]): Approx => extrapolate(values.slice(1 - LEVELS), Infinity);
    return refined(MESHES.length, on, limitOf, (value) => this.wanted(value, size));
  }
}
