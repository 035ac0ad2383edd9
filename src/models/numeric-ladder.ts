import { ballOf, numberOf } from '../algebra/evaluator.js';
import { Scalar } from '../algebra/scalar.js';
import { inaccurate } from '../errors.js';
import { pointsOn, signalSum, type Line, type Signal } from '../inversion/signal.js';
import type { NumericDivisor } from '../inversion/transform.js';
import { lazy } from '../lazy.js';
import { Ball } from '../numeric/ball.js';
import { lastAtMost, weighted } from '../numeric/profile.js';
import { bracketedRoot, risingRoot } from '../numeric/solve.js';
import { typicalSize, type Component } from './component.js';
import type { Process } from './process.js';
import { tailTerm } from './tails.js';

/** The root of a function that is known as discs, with the error that their radii leave. */
export function enclosedRoot(f: (x: number) => Ball, root: number | undefined): Ball {
  if (root === undefined) throw inaccurate('a root of the Lundberg equation could not be found');
  const [here, before] = [f(root), f(root * (1 - 1e-6))];
  const slope = Math.abs(here.re - before.re) / (1e-6 * root);
  return Ball.of(root, 0, 4e-16 * root + (2 * (Math.abs(here.re) + here.radius)) / slope);
}

/** κ(s)/s without the gains. With a finite mean it is κ'(0) + s κ[s, 0, 0], which keeps a thin loading. */
export function exponentQuotient({
  premium,
  diffusion,
  jumps,
}: Process): Pick<Signal, 'at' | 'line' | 'abscissa' | 'rough'> {
  const D = ballOf(diffusion);
  const tail = tailTerm(jumps, jumps.mean ? [Scalar.zero, Scalar.zero] : [Scalar.zero]).signal();
  const start = ballOf(premium.sub(jumps.mean ?? Scalar.zero));
  const from = (s: Ball, value: Ball): Ball =>
    jumps.mean ? start.add(s.mul(D.add(value))) : start.add(s.mul(D)).sub(value);
  return {
    abscissa: tail.abscissa,
    rough: tail.rough,
    at: (s) => from(s, tail.at(s)),
    line(line) {
      const values = tail.line(line);
      return pointsOn(line).map((s, k) => from(s, values[k]));
    },
  };
}

/** ρ, and the second root beyond the rate α of exponential gains. */
export function rightRoots(process: Process, discount: Scalar): { first(): Ball; second(): Ball } {
  const quotient = lazy(() => exponentQuotient(process));
  const gains = process.gains?.poisson;
  const alpha = (): number => (gains?.law.mean ? 1 / numberOf(gains.law.mean) : Infinity);
  const withoutGains = (s: number): Ball =>
    quotient()
      .at(Ball.of(s))
      .sub(ballOf(discount).div(Ball.of(s)));
  const excess = (s: number): Ball =>
    withoutGains(s).add(gains ? ballOf(gains.rate).div(Ball.rounded(alpha()).sub(Ball.of(s))) : Ball.zero);
  const guess = (): number => 1 / typicalSize(process.jumps.components());
  return {
    first: () =>
      enclosedRoot(
        excess,
        risingRoot((s) => (s < alpha() * (1 - 1e-15) ? excess(s).re : Infinity), Math.min(guess(), alpha() / 2)),
      ),
    second() {
      const scaled = (gap: number): Ball =>
        withoutGains(alpha() + gap)
          .scale(gap)
          .sub(ballOf(gains?.rate ?? Scalar.zero));
      return enclosedRoot(
        scaled,
        risingRoot((gap) => scaled(gap).re, guess()),
      ).add(Ball.rounded(alpha()));
    },
  };
}

/** The measure of the descents to new lows: Σ weight × T_{nodes} ν. */
export type Descents = readonly { readonly weight: Scalar; readonly nodes: readonly Scalar[] }[];

/** The median gap between atoms, and the relative size at t of the ripple that they leave in a function. */
function spacingOf(
  components: readonly Component[],
): { gap: number; ripple(t: number): number; end: number } | undefined {
  const atoms = components.flatMap((component) => component.atoms ?? []).sort((a, b) => b.at.length - a.at.length)[0];
  if (!atoms || atoms.at.length < 8) return undefined;
  const stride = Math.ceil(atoms.at.length / 1000);
  const gaps = Array.from(
    { length: Math.floor((atoms.at.length - 1) / stride) },
    (_, k) => atoms.at[k * stride + 1] - atoms.at[k * stride],
  ).sort((a, b) => a - b);
  const gap = gaps[gaps.length >> 1];
  const relativeGap = gap / typicalSize(components);
  // Where the atoms are sparse, the line sees each as a kink. Only their sums ripple there, by an order less.
  const areDense = (t: number): boolean => lastAtMost(atoms.at, 1.15 * t) - lastAtMost(atoms.at, 0.85 * t) > 2;
  return {
    gap,
    ripple: (t) => (relativeGap / atoms.at.length / 8) * (areDense(t) ? 1 : Math.min(1, relativeGap)),
    end: atoms.at[atoms.at.length - 1],
  };
}

/** The most frequency × time that evenly spaced atoms may ask of the line. */
const MOST_RESOLUTION = 900;

/** The frequency that resolves the atoms of a law, and the ripple that is left where they are too dense for that. */
export function resolutionOf(
  components: readonly Component[],
): Pick<NumericDivisor, 'ripple'> & { bandwidth(t: number): number } {
  const spacing = spacingOf(components);
  const wanted = (t: number): number => (spacing && t < 8 * spacing.end ? 7 / spacing.gap : 0);
  return {
    bandwidth: (t) => (wanted(t) * t <= MOST_RESOLUTION ? wanted(t) : 0),
    ripple: (t) => (spacing && wanted(t) * 2 * t > MOST_RESOLUTION ? spacing.ripple(t) : 0),
  };
}

/** L(s) = killing + s (D + the transform of the descents' tail). All its terms are positive, so nothing cancels. */
export class NumericLadder implements NumericDivisor {
  readonly realZeros: boolean;
  readonly rough: boolean;
  readonly renewal: NumericDivisor['renewal'];
  readonly bandwidth: (t: number) => number;
  readonly ripple: (t: number) => number;
  private readonly tail: Signal;
  private readonly D: Ball;

  constructor(
    private readonly process: Process,
    private readonly killing: Ball,
    private readonly descents: Descents,
  ) {
    const { premium, diffusion, jumps, gains } = process;
    this.D = ballOf(diffusion);
    this.tail = this.descentTail([Scalar.zero]);
    this.rough = this.tail.rough;
    this.realZeros = this.tail.continues && !gains && jumps.components().every(({ weight }) => weight > 0);
    ({ bandwidth: this.bandwidth, ripple: this.ripple } = resolutionOf(jumps.components()));
    if (diffusion.isZero() && jumps.poisson && !gains) {
      const [level, kernel] = [numberOf(premium), lazy(() => this.descentTail([]))];
      this.renewal = {
        level,
        scale: typicalSize(jumps.components()),
        kernel: (reach) =>
          kernel()
            .profiles?.(reach)
            .map((part) => weighted(part, 1 / level)) ?? [],
      };
    }
  }

  private descentTail(more: readonly Scalar[]): Signal {
    return signalSum(
      this.descents.map(({ weight, nodes }) => [
        numberOf(weight),
        tailTerm(this.process.jumps, [...nodes, ...more]).signal(),
      ]),
    );
  }

  at(s: Ball, tail = this.tail.at(s)): Ball {
    return this.killing.add(s.mul(this.D.add(tail)));
  }

  line(line: Line): Ball[] {
    const tails = this.tail.line(line);
    return pointsOn(line).map((s, k) => this.at(s, tails[k]));
  }

  growth(): { slope: number; level: Ball } {
    const { premium, jumps, gains } = this.process;
    if (!this.D.isZero()) return { slope: this.D.re, level: Ball.unknown };
    return { slope: 0, level: jumps.poisson && !gains ? ballOf(premium) : this.killing.add(this.tail.initial()) };
  }

  error(): number {
    return this.tail.error() + (this.killing.isZero() ? 0 : this.killing.radius / this.killing.re);
  }

  /** R, searched only where the transform exists. */
  readonly adjustment = lazy((): Ball | undefined => {
    const decay = -this.tail.abscissa;
    if (this.killing.isZero()) return Ball.zero;
    if (decay <= 0) return undefined;
    const value = (r: number): Ball => this.at(Ball.of(-r)).real();
    const deficit = (r: number): number => (value(r).known ? -value(r).re : Infinity);
    const guess = Math.min(0.1 / typicalSize(this.process.jumps.components()), decay / 4);
    if (decay === Infinity) return enclosedRoot(value, risingRoot(deficit, guess));
    for (let gap = 0.5; gap > 1e-14; gap /= 4) {
      const end = decay * (1 - gap);
      if (value(end).known && value(end).holdsZero() && value(end).radius > 1e-9 * this.killing.re) break;
      if (deficit(end) > 0)
        return enclosedRoot(
          value,
          gap === 0.5 ? risingRoot((r) => deficit(Math.min(r, end)), guess) : bracketedRoot(deficit, decay / 2, end),
        );
    }
    return undefined;
  });

  get abscissa(): number {
    return -(this.adjustment()?.re ?? -this.tail.abscissa) + 0;
  }

  /** Why there is no adjustment coefficient. */
  get obstacle(): string {
    return this.tail.abscissa >= 0
      ? 'the tail is heavy: it has no moment generating function, and so no adjustment coefficient'
      : `the Lundberg equation has no root before the transform of the claims ends at its branch point ${Number(this.tail.abscissa.toPrecision(6))}, so there is no adjustment coefficient`;
  }

  zero(): { at: Ball; slope: Ball } | string {
    const R = this.adjustment();
    if (!R) return this.obstacle;
    const s = R.neg().centre();
    const bend = R.isZero() ? Ball.zero : this.descentTail([Scalar.zero, Scalar.fromNumber(s.re)]).at(s);
    const slope = this.D.add(this.tail.at(s)).sub(s.mul(bend));
    return slope.holdsZero() ? this.obstacle : { at: R.neg(), slope };
  }
}
