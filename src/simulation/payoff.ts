// What a simulated path pays under any rules: that at the top, that at the bottom, and the payment.

import { numberOf } from '../algebra/evaluate/evaluator.js';
import type { Scalar } from '../algebra/scalar/scalar.js';
import { cached } from '../lazy.js';
import { DrawdownLevel, floorOf } from '../theory/drawdown/level.js';
import { type Question, barrierOf, followsMaximum, injectionWeight, taxOf } from '../theory/rules/question.js';
import { type GraceClock, graceClock } from './grace.js';
import type { Path, Payoff } from './monte-carlo.js';
import { Top } from './top.js';

/** With a Brownian part, a step is so short that its deviation is this share of the distance to the top or to the bottom, whichever is further. */
const STEP_SHARE = 1 / 6;
/** That distance counts as at least this share of the model's length. */
const NARROWEST = 1e-3;

/** The share of a straight step that lies above a level. */
const shareAbove = (level: number, from: number, to: number): number =>
  Math.min(1, Math.max(0, (Math.max(from, to) - level) / Math.abs(to - from) || 0));

/** The smaller discount ends the path, and the rest of each is a weight. */
export const leastDiscount = ({ discount, excursionDiscount = discount }: Question): number =>
  Math.min(numberOf(discount), numberOf(excursionDiscount));

/** The rules of a question in doubles. All its paths share them. */
interface Rules {
  readonly question: Question;
  /** Each is infinite if there is none. */
  readonly target: number;
  readonly threshold: number;
  readonly barrier: number;
  readonly dividendRate: number;
  /** The discounts before and after the last maximum, less that which ends the path. */
  readonly early: number;
  readonly late: number;
  readonly penalty: (deficit: number, surplus: number, minimum: number, maximum: number) => number;
  readonly creep: number;
  /** The penalty for the nth record low, from the depths of the one before and of itself. */
  readonly later?: (n: number, previous: number, depth: number) => number;
  readonly injectionWeight: number;
  readonly seesHighs: boolean;
  readonly seesLows: boolean;
  readonly narrowest: number;
}

function rulesOf(question: Question): Rules {
  const { process, penalty, after, dividends, discount, excursionDiscount = discount } = question;
  const orInfinity = (value?: Scalar): number => (value ? numberOf(value) : Infinity);
  return {
    question,
    target: orInfinity(question.target),
    threshold: orInfinity(dividends?.threshold),
    barrier: orInfinity(barrierOf(question)),
    dividendRate: orInfinity(dividends?.rate),
    early: numberOf(discount) - leastDiscount(question),
    late: numberOf(excursionDiscount) - leastDiscount(question),
    penalty: penalty.real(),
    creep: numberOf(question.creep),
    later: after?.real(),
    injectionWeight: numberOf(injectionWeight(question)),
    seesHighs: !!taxOf(question) || followsMaximum(question),
    seesLows: penalty.uses('minimum'),
    narrowest: NARROWEST * process.length,
  };
}

/** One path under the rules: where it stands, and what it has paid. */
class RuledPath {
  private surplus: number;
  private minimum: number;
  private paid: number;
  /** The number of record lows from ruin on, and the depth of the last. */
  private records = 0;
  private depth = 0;
  private readonly clock?: GraceClock;

  constructor(
    private readonly rules: Rules,
    private readonly path: Path,
    private readonly top: Top,
    start: number,
  ) {
    const { grace, payout } = rules.question;
    this.surplus = this.minimum = top.maximum;
    this.paid = payout ? start - top.maximum : 0;
    this.clock = grace && graceClock(grace, path);
  }

  /** Follows the path to its end. */
  payoff(): number {
    while (!this.isAtTarget()) {
      if (!this.move()) return this.paid;
      if (!this.isAtTarget() && !this.jump()) return this.paid;
    }
    return this.path.weight;
  }

  private isAtTarget(): boolean {
    return this.path.stepper.snapped(this.top.maximum, this.rules.target) >= this.rules.target;
  }

  /** Of a penalty that is paid now. */
  private weight(): number {
    const { path, top, rules } = this;
    const { early, late } = rules;
    return (
      path.weight *
      path.time ** (rules.question.order ?? 0) *
      (early || late ? Math.exp(-early * top.peakTime - late * (path.time - top.peakTime)) : 1)
    );
  }

  private penaltyFor(deficit: number, before: number): number {
    const { stepper } = this.path;
    return this.rules.penalty(
      stepper.asTyped(deficit),
      stepper.asTyped(before),
      stepper.asTyped(this.minimum),
      stepper.asTyped(this.top.maximum),
    );
  }

  /** What the rule at the top takes when the surplus would get so high. */
  private take(high: number): number {
    const taken = this.top.take(high, this.path.time);
    if (this.rules.question.payout) this.paid += this.path.weight * taken;
    return taken;
  }

  /** Pays in what it takes to lift this low point to zero. */
  private inject(low: number): void {
    this.paid += this.path.weight * this.rules.injectionWeight * Math.max(0, -low);
    this.surplus += Math.max(0, -low);
  }

  /** Draws a step that is short enough for the rules. False if the path is over. */
  private advance(ceiling: number): boolean {
    const { rules, path, top, clock, surplus, minimum, records } = this;
    const { stepper } = path;
    stepper.enter();
    const bottom = records > 0 || rules.seesLows ? minimum : Math.max(top.level, top.floor);
    const longest =
      ceiling < Infinity
        ? stepper.timeWithin(STEP_SHARE * Math.max(ceiling - surplus, surplus - bottom, rules.narrowest))
        : Infinity;
    if (rules.barrier < Infinity) stepper.flow?.bendAt(rules.barrier, 0);
    else if (rules.question.level) stepper.flow?.bendAt(ceiling, top.kept(rules.narrowest));
    const until = Math.min(path.time + longest, clock ? clock.until(surplus) : Infinity);
    const height = surplus - (records > 0 ? minimum : top.level);
    return path.advance(surplus, height, clock ? Infinity : surplus - bottom, until);
  }

  /** The move up to the next jump. False if the path ends on the way, unless that is at the target. */
  private move(): boolean {
    const { rules, path, top, clock, surplus: from } = this;
    const { stepper } = path;
    const { dividends, injections, hasCreep, penalty } = rules.question;
    const ceiling = rules.seesHighs ? top.maximum : Math.min(rules.target, rules.barrier);
    if (!this.advance(ceiling)) return false;
    const { level, floor } = top;
    const low = stepper.snapped(from + stepper.dip, level);
    const taken = this.take(from + stepper.peak(ceiling - from));
    const to = (this.surplus = stepper.snapped(from + stepper.rise - taken, top.level));
    if (dividends)
      this.paid +=
        path.weight *
        stepper.duration *
        (stepper.flow?.withheld(from) ?? rules.dividendRate * shareAbove(rules.threshold, from, to));
    path.trace?.(path.time, to);
    if (this.isAtTarget()) return true;
    if (stepper.snapped(low, floor) < floor && floor > level) return false;
    if (clock) {
      if (clock.ends(from, to)) return ((this.paid += this.weight() * this.penaltyFor(-to, 0)), false);
    } else if (injections === 'reflect') this.inject(low);
    // A surplus that drains is ruined on reaching the level, also just at the horizon.
    else if (this.records === 0 && (low < level || (to === level && stepper.rise < 0))) {
      this.paid +=
        this.weight() * (hasCreep || !penalty.uses('maximum') ? rules.creep : rules.penalty(0, 0, 0, top.maximum));
      if (!(rules.later ?? injections)) return (path.trace?.(path.time, level), false);
      this.records = 1;
    }
    this.minimum = Math.min(this.minimum, low);
    return true;
  }

  /** False if it ends the path. */
  private jump(): boolean {
    const { rules, path, top, surplus: before } = this;
    const { stepper } = path;
    const landing = before + stepper.jump - this.take(before + stepper.jump);
    const to = (this.surplus = stepper.snapped(stepper.snapped(landing, this.minimum), top.level));
    const isRecord = !this.clock && to < (this.records > 0 ? this.minimum : top.level);
    if (rules.question.injections === 'reflect') this.inject(to);
    else if (isRecord && rules.question.injections) {
      // Interest and the rules act on the surplus with the capital in it, so the next record is counted from zero.
      this.inject(to);
      this.minimum = 0;
      this.records++;
    } else if (isRecord) {
      const deficit = top.level - to;
      this.paid +=
        this.weight() *
        (++this.records === 1
          ? this.penaltyFor(deficit, before - top.level)
          : (rules.later?.(this.records, this.depth, stepper.asTyped(deficit)) ?? 0));
      this.depth = stepper.asTyped(deficit);
      path.trace?.(path.time, to);
      if (!rules.later) return false;
    } else if (stepper.snapped(to, top.floor) < top.floor) return false;
    this.minimum = Math.min(this.minimum, this.surplus);
    return true;
  }
}

export function payoffOf(question: Question): Payoff {
  const [{ level, floor }, rules] = [question, rulesOf(question)];
  const tops = new Map<number, () => Top>();
  const topFrom = (start: number): (() => Top) => {
    const until = level?.field === 'drawdown' ? rules.target : Infinity;
    const climb = (level ?? (floor && DrawdownLevel.ruin()))?.from(start, until);
    const floorAt = climb && floor && floorOf(floor, climb);
    return () => new Top(start, climb, floorAt);
  };
  return (path, start) => new RuledPath(rules, path, cached(tops, start, () => topFrom(start))(), start).payoff();
}
