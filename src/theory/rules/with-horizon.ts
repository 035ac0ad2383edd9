// A question with a horizon, by marches along a line of complex discounts on ever finer meshes.

import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { cached } from '../../lazy.js';
import { withPremium } from '../../models/surplus-premium.js';
import { extrapolate, LEVELS } from '../../numeric/convergence/extrapolation.js';
import { Approx } from '../../numeric/disc.js';
import { weights } from '../../numeric/integration/legendre-panel.js';
import { UNDERFLOW } from '../../numeric/precision.js';
import { withTies } from '../compound/atom-sums.js';
import { recurrenceInTime } from '../compound/recurrences.js';
import { DrawdownLevel } from '../drawdown/level.js';
import { timeTolerance } from '../finite-time/time-inversion.js';
import { MarchedPair } from '../march/marched-pair.js';
import type { MeshPlan } from '../march/mesh.js';
import { solutionsOf } from './compose.js';
import { fixedPeriod } from './fixed-period.js';
import { type Unbroken, dampingFor, withinHorizon } from './horizon.js';
import { OnMesh, MarchedModel, type OnOneMesh, refined } from './on-mesh.js';
import { paysAtRuin, taxOf } from './question.js';
import { TaxedClimb } from './tax.js';

/** The cells of each mesh. A mesh takes about three times the work of the one before, as its samples grow in number too. */
const COUNTS = [8, 12, 20, 28, 44, 60, 92];
/** A smooth function needs the first number of samples. The mesh follows as many frequencies as the rest are. */
const samplesFor = (count: number): number => 32 + FOLLOWED * count;
const FOLLOWED = 5;
/** The angle through which W may turn in one cell, at the highest frequency that is followed. */
const WIDEST_TURN = 8;
/** Each mesh has this much more damping than the one before, so that a comparison shows the aliases too. */
const MORE_DAMPING = 0.25;
/** Pairs of cells, over all samples of one mesh: about three seconds. */
const MOST_PAIRS = 1.5e7;
/** The samples are summed far out to this share of the tolerance, since the inversion lifts their errors by e^{damping}. */
const REST_SHARE = 1e-7;
/** With kinks in the claims, each further digit takes some twenty times the work. */
const WITH_KINKS = 3e-5;

export class WithHorizon {
  private readonly meshes: OnMesh[] = [];
  private readonly lines = new Map<string, (k: number) => (u: number) => Approx>();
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

  private get time(): number {
    return this.horizon - this.delay;
  }

  /** The frequency up to which a mesh follows W. */
  private followed(mesh: number): number {
    return (Math.PI * FOLLOWED * COUNTS[mesh]) / this.time;
  }

  private mesh(k: number): OnMesh {
    const [count, { question, equation }] = [COUNTS[k], this.model];
    // φ is smooth in the surplus at any discount, so its cells may widen before W is followed all the way.
    const needsW = Boolean(question.target ?? question.dividends ?? question.level);
    const mayWiden: MeshPlan['mayWiden'] = (mesh, cells, width) =>
      cells >= (width * count < equation.unit ? COUNTS[0] : count) &&
      ((!needsW && cells >= 2 * count) || mesh.growsBelow(WIDEST_TURN / (2 * width), this.followed(k)));
    const plan = { count, mayWiden, mostPairs: MOST_PAIRS / samplesFor(count) };
    return (this.meshes[k] ??= new OnMesh(this.model, plan, REST_SHARE * this.tolerance));
  }

  /** The value without a horizon, at each discount of the line with this damping. */
  private line(mesh: number, damping: number): (k: number) => (u: number) => Approx {
    return cached(this.lines, `${mesh} ${damping}`, () => {
      const [{ question }, onMesh, samples] = [this.model, this.mesh(mesh), samplesFor(COUNTS[mesh])];
      const [real, step, known] = [
        this.discount + damping / this.time,
        Math.PI / this.time,
        new Map<number, (u: number) => Approx>(),
      ];
      const { grace } = question;
      const period =
        grace?.kind === 'fixed' ? fixedPeriod(numberOf(grace.size), real, step * samples, samples) : undefined;
      return (k) =>
        cached(known, k, () => {
          const pair = new MarchedPair(onMesh.marching, Approx.of(real, k * step));
          return onMesh.valueOf(pair, solutionsOf(pair, question, period?.(pair.discount)));
        });
    });
  }

  /** Without a Brownian part, a target or dividends take at least the time of the path that meets no claim. */
  private unbroken(u: number): Unbroken | undefined {
    const { question, equation, top } = this.model;
    const { process, target, payout, dividends } = question;
    const level = dividends ? numberOf(dividends.threshold) : (target ?? payout) ? top : undefined;
    if (level === undefined || equation.diffusion > 0) return undefined;
    const premium = (x: number): number => equation.premium(Math.max(0, x));
    const climb = new TaxedClimb(
      this.mesh(0).marching.mesh,
      taxOf(question) ?? DrawdownLevel.ruin(),
      Math.max(0, u),
      level,
    );
    let at = Math.max(0, -u) / premium(0);
    for (const { width, held } of climb.panelsToEnd())
      at += held.reduce((total, x, j) => total + (width * weights[j]) / premium(x), 0);
    const flow = dividends ? numberOf(dividends.rate) : payout ? premium(level) : 0;
    // Below zero, a grace period may end the path too. It then stays in the series.
    return { at, lump: target ? 1 : 0, flow, claimRate: u < 0 ? Infinity : process.claimRate };
  }

  /** Values far below `size` are of no interest. */
  at(u: number, size: number): Approx {
    const [{ horizon, discount, delay, time, tolerance }, { question, equation, top = 0 }] = [this, this.model];
    const [{ order = 0 }, path] = [question, this.unbroken(u)];
    if (!(time > 0) || (path && withTies(horizon) < path.at)) return Approx.zero;
    const unbroken = path && path.claimRate < Infinity ? path : undefined;
    const damping = dampingFor(
      (p) => this.line(0, p * time)(0)(u).mul(Approx.of(p * delay).exp()),
      time,
      order,
      tolerance,
    );
    const speed = Math.abs(equation.premium(Math.max(0, u)));
    const recurrence = recurrenceInTime(
      withPremium(equation.model.base, Scalar.fromNumber(speed)),
      1,
      question.target !== undefined,
    );
    const on = (mesh: number): OnOneMesh => {
      const own = damping + MORE_DAMPING * mesh;
      const [line, ripple] = [this.line(mesh, own), recurrence.beyond(this.followed(mesh) / 2, horizon)];
      const { value, truncation } = withinHorizon((k) => line(k)(u), samplesFor(COUNTS[mesh]), own, {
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
    return refined(COUNTS.length, on, limitOf, (value) => tolerance * Math.max(value, size) + UNDERFLOW);
  }
}
