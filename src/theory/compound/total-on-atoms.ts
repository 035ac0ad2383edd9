// The law of the total claims where these have finitely many sizes, as finite sums with proven errors.
import { cached } from '../../lazy.js';
import { Ball } from '../../numeric/disc.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';
import { type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION, NO_TRACE, ROUNDING, SUM_ROUNDING, UNDERFLOW } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { AtomSums } from './atom-sums.js';

/** A table may take so many steps of Panjer's recursion. Storing a sum costs about as much as eight. */
const MOST_STEPS = 3e8;
/** With more sums than this, the sizes are split into two groups if that makes fewer. */
const MANY_SUMS = 2e5;

/** The law of the total of some of the sizes, up to `top`. `beyond` bounds the chance of more. */
export interface Table extends PointMasses {
  readonly top: number;
  readonly beyond: number;
  readonly rounding: number;
}

/** The logarithm of a chance that leaves no trace beside e^{logSize}. It is rounded, so that points share their tables. */
export function negligibleBeside(logSize: number): number {
  const unit = Math.log(NO_TRACE);
  return Math.max(Math.log(UNDERFLOW), unit * 2 ** Math.ceil(Math.log2(0.8 + logSize / unit)));
}

/**
 * The law of a Poisson number of claims of one size, up to `top`. Its masses are built outwards from the mode until they
 * underflow, so a mean of millions costs only its square root.
 */
function ofOneSize(size: number, mean: number, top: number): PointMasses {
  const mode = Math.floor(mean);
  const [lower, upper] = [new Array<number>(), [1]];
  for (let n = mode, mass = n / mean; mass > 0 && mass >= UNDERFLOW * ROUNDING; mass *= --n / mean) lower.push(mass);
  for (let n = mode + 1, mass = mean / n; mass > 0 && mass >= UNDERFLOW * ROUNDING; mass *= mean / ++n)
    upper.push(mass);
  const all = Float64Array.from([...lower.reverse(), ...upper]);
  const [first, total] = [mode - lower.length, all.reduce((a, b) => a + b)];
  const kept = all.subarray(0, Math.max(0, Math.floor(withTies(top) / size) - first + 1));
  return { at: kept.map((_, k) => (first + k) * size), mass: kept.map((mass) => mass / total) };
}

export function tableOf(sums: AtomSums, horizon: number, top: number): Table {
  const { at, mass } = sums.claims;
  return {
    ...(at.length === 1 ? ofOneSize(at[0], horizon * mass[0], top) : sums.law(horizon, top)),
    top,
    beyond: Math.exp(sums.logTail(horizon, top)),
    rounding: sums.rounding(horizon, top),
  };
}

/** For each place of a law, its mass on one side with that place, and the first moment of that mass about the place. */
function runningSums({ at, mass }: PointMasses, side: -1 | 1): [Float64Array, Float64Array] {
  const [masses, moments] = [mass.slice(), new Float64Array(at.length)];
  for (let k = side < 0 ? 1 : at.length - 2; k >= 0 && k < at.length; k -= side) {
    masses[k] += masses[k + side];
    moments[k] = moments[k + side] + masses[k + side] * Math.abs(at[k] - at[k + side]);
  }
  return [masses, moments];
}

const NO_CLAIMS: Table = { at: Float64Array.of(0), mass: Float64Array.of(1), top: Infinity, beyond: 0, rounding: 0 };

/** Two independent totals. The second has running sums, so a value costs one term for each sum of the first. */
class Pair {
  private readonly running = new Map<number, [Float64Array, Float64Array]>();

  constructor(
    private readonly second: Table,
    private readonly first = NO_CLAIMS,
  ) {}

  /** E[|S − x|^{order − 1}] over S ≤ x or over S > x. */
  at(x: number, order: 1 | 2, side: -1 | 1): Ball {
    const { first, second } = this;
    tick(first.at.length);
    const [masses, moments] = cached(this.running, side, () => runningSums(second, side));
    let chance = 0;
    const value = first.mass.reduce((total, mass, j) => {
      const k = lastAtMost(second.at, withTies(x) - first.at[j]) + Number(side > 0);
      if (k < 0 || k >= masses.length) return total;
      chance += mass * masses[k];
      return (
        total + mass * (order === 1 ? masses[k] : moments[k] + masses[k] * Math.abs(first.at[j] + second.at[k] - x))
      );
    }, 0);
    const cut = [first, second].filter(({ top, beyond }) => beyond > 0 && (side > 0 || top < x));
    const weight = order === 1 ? 1 : x + 2 * cut.reduce((total, { top }) => total + top, 0);
    const leftOut = cut.reduce((total, { beyond }) => total + beyond * weight, 0);
    const rounding = first.rounding + second.rounding + ROUNDING * (first.at.length + second.at.length);
    return Ball.of(value, 0, rounding * value + (order === 2 ? CANCELLATION * x * chance : 0) + leftOut + UNDERFLOW);
  }

  /** The least sum from x on. */
  nextSum(x: number): number {
    const { first, second } = this;
    return first.at.reduce(
      (least, own) => Math.min(least, own + (second.at[lastAtMost(second.at, x - own) + 1] ?? Infinity)),
      Infinity,
    );
  }
}

/** Each value is undefined where the sums up to it are too many. */
export class TotalOnAtoms {
  private readonly whole: AtomSums;
  /** All sizes together, and in two groups, which have about the square root of as many sums each. */
  private readonly groupings: AtomSums[][];
  private readonly pairs = new Map<string, Pair | undefined>();

  constructor(
    claims: PointMasses,
    private readonly horizon: number,
  ) {
    this.whole = new AtomSums(claims);
    const every = (own: Float64Array, parity: number): Float64Array => own.filter((_, k) => k % 2 === parity);
    const halves = [0, 1].map(
      (parity) => new AtomSums({ at: every(claims.at, parity), mass: every(claims.mass, parity) }),
    );
    this.groupings = claims.at.length > 1 ? [[this.whole], halves] : [[this.whole]];
  }

  /** With all that is more likely than e^{logChance}, and no further than `end`. */
  private pairFor(logChance: number, end = Infinity): Pair | undefined {
    return cached(this.pairs, `${logChance} ${end}`, () => {
      const plans = this.groupings.map((groups) => {
        const tops = groups.map((group) => Math.min(end, group.reach(this.horizon, logChance)));
        return { groups, tops, count: groups.reduce((total, group, k) => total + group.count(tops[k]), 0) };
      });
      const { groups, tops, count } = plans.reduce((a, b) => (a.count > MANY_SUMS && b.count < a.count / 2 ? b : a));
      if (count * (groups[0].claims.at.length + 8) > MOST_STEPS / groups.length ** 3) return undefined;
      const [second, first] = groups.map((group, k) => tableOf(group, this.horizon, tops[k]));
      return new Pair(second, first);
    });
  }

  private pairUpTo(x: number): Pair | undefined {
    const logChance = negligibleBeside(0);
    return this.pairFor(logChance) ?? this.pairFor(logChance, 2 ** (Math.ceil(4 * Math.log2(withTies(x))) / 4));
  }

  /** P(S ≤ x), or for the order 2, E (x − S)₊. */
  below(x: number, order: 1 | 2): Ball | undefined {
    return this.pairUpTo(x)?.at(x, order, -1);
  }

  /** P(S > x), or for the order 2, E (S − x)₊. */
  above(x: number, order: 1 | 2): Ball | undefined {
    const { whole, horizon } = this;
    const direct = this.pairFor(negligibleBeside(whole.logTail(horizon, x)))?.at(x, order, 1);
    const below = direct ? undefined : this.below(x, order);
    if (!below) return direct;
    const mean = horizon * sumOver(whole.claims, (size) => size);
    return order === 1 ? Ball.one.sub(below) : below.add(Ball.of(mean, 0, SUM_ROUNDING * mean)).sub(Ball.rounded(x));
  }

  /** The least total from x on that can occur. */
  nextSum(x: number): number | undefined {
    return (this.pairFor(negligibleBeside(this.whole.logTail(this.horizon, x))) ?? this.pairUpTo(x))?.nextSum(x);
  }
}
