// What a simulated path pays under any rules: that at the top, that at the bottom, and the payment.

import { numberOf } from '../algebra/evaluate/evaluator.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { cached } from '../lazy.js';
import { type UpwardPassage, DrawdownLevel, floorOf } from '../theory/drawdown/level.js';
import { type Question, followsMaximum, injectionWeight, taxOf } from '../theory/rules/question.js';
import { graceClock } from './grace.js';
import type { Payoff } from './monte-carlo.js';

/** With a Brownian part, a step is so short that its deviation is this share of the distance to the top or to the bottom, whichever is further. */
const STEP_SHARE = 1 / 6;
/** That distance counts as at least this share of the model's length. */
const NARROWEST = 1e-3;

/** The running maximum of the surplus that is held, and the level at which it is stopped. */
class Top {
  maximum: number;
  level = 0;
  /** The least surplus that counts, under a floor. */
  floor = -Infinity;
  peakTime = 0;
  /** The maximum if nothing had been taken. */
  private untaxed: number;

  constructor(
    start: number,
    private readonly climb?: UpwardPassage,
    private readonly floorAt?: (untaxed: number) => number,
  ) {
    [this.untaxed, this.maximum] = [climb?.start ?? start, start];
    this.settle();
  }

  private settle(): void {
    const { climb, untaxed } = this;
    this.maximum = climb ? climb.netMaximum(untaxed) : untaxed;
    if (climb) this.level = this.maximum - climb.depth(untaxed);
    if (this.floorAt) this.floor = this.level + this.floorAt(untaxed);
  }

  /** The share of a new high that is kept, over the next `length`. */
  kept(length: number): number {
    return this.climb ? (this.climb.netMaximum(this.untaxed + length) - this.maximum) / length : 1;
  }

  /** What is taken as tax or dividends when the surplus would get so high. */
  take(high: number, time: number): number {
    if (!(high > this.maximum)) return 0;
    [this.untaxed, this.peakTime] = [this.untaxed + (high - this.maximum), time];
    this.settle();
    return this.climb ? high - this.maximum : 0;
  }
}

/** The share of a straight step that lies above a level. */
const shareAbove = (level: number, from: number, to: number): number =>
  Math.min(1, Math.max(0, (Math.max(from, to) - level) / Math.abs(to - from) || 0));

/** The smaller discount ends the path, and the rest of each is a weight. */
export const leastDiscount = ({ discount, excursionDiscount = discount }: Question): number =>
  Math.min(numberOf(discount), numberOf(excursionDiscount));

export function payoffOf(question: Question): Payoff {
  const { process, level, floor, penalty, after, dividends, payout, injections, grace, hasCreep, order = 0 } = question;
  const [target, threshold, rate] = [question.target, dividends?.threshold, dividends?.rate].map((x) =>
    x ? numberOf(x) : Infinity,
  );
  const [early, late] = [question.discount, question.excursionDiscount ?? question.discount].map(
    (q) => numberOf(q) - leastDiscount(question),
  );
  const [w, atZero] = [injections ? (deficit: number) => deficit : penalty.real(), numberOf(question.creep)];
  const later = injections === 'records' ? (_n: number, previous = 0, depth = 0) => depth - previous : after?.real();
  const [seesHighs, seesLow] = [!!taxOf(question) || followsMaximum(question), penalty.uses('minimum')];
  const barrier = level?.field === 'barrier' ? numberOf(toScalar(level.formula)) : undefined;
  const fixedTop = Math.min(target, barrier ?? Infinity);
  const climbs = new Map<number, [UpwardPassage?, ((untaxed: number) => number)?]>();
  const [narrowest, injected] = [NARROWEST * process.length, numberOf(injectionWeight(question))];
  return (path, start) => {
    const { stepper } = path;
    const [climb, floorAt] = cached(climbs, start, () => {
      const own = (level ?? (floor && DrawdownLevel.ruin()))?.from(
        start,
        level && target < Infinity && level.field === 'drawdown' ? target : Infinity,
      );
      return [own, own && floor && floorOf(floor, own)];
    });
    const [top, clock] = [new Top(start, climb, floorAt), grace && graceClock(grace, path)];
    let [surplus, minimum, records, depth] = [top.maximum, top.maximum, 0, 0];
    let paid = payout ? start - surplus : 0;
    const weight = (): number =>
      path.weight *
      path.time ** order *
      (early || late ? Math.exp(-early * top.peakTime - late * (path.time - top.peakTime)) : 1);
    const penaltyFor = (deficit: number, before: number): number =>
      w(stepper.asTyped(deficit), stepper.asTyped(before), stepper.asTyped(minimum), stepper.asTyped(top.maximum));
    const rise = (high: number): number => {
      const taken = top.take(high, path.time);
      if (payout) paid += path.weight * taken;
      return taken;
    };
    while (stepper.snapped(top.maximum, target) < target) {
      stepper.enter();
      const bottom = records > 0 || seesLow ? minimum : Math.max(top.level, top.floor);
      const ceiling = seesHighs ? top.maximum : fixedTop;
      const longest =
        ceiling < Infinity
          ? stepper.timeWithin(STEP_SHARE * Math.max(ceiling - surplus, surplus - bottom, narrowest))
          : Infinity;
      if (level) stepper.flow?.bendAt(barrier ?? ceiling, barrier === undefined ? top.kept(narrowest) : 0);
      const until = Math.min(path.time + longest, clock ? clock.until(surplus) : Infinity);
      if (
        !path.advance(
          surplus,
          surplus - (records > 0 ? minimum : top.level),
          clock ? Infinity : surplus - bottom,
          until,
        )
      )
        return paid;

      // The move up to the jump.
      const [from, low, stop, least] = [
        surplus,
        stepper.snapped(surplus + stepper.dip, top.level),
        top.level,
        top.floor,
      ];
      const taken = rise(from + stepper.peak(ceiling - from));
      surplus = stepper.snapped(from + stepper.rise - taken, top.level);
      if (dividends)
        paid +=
          path.weight *
          stepper.duration *
          (stepper.flow?.withheld(from) ?? rate * shareAbove(threshold, from, surplus));
      path.trace?.(path.time, surplus);
      if (stepper.snapped(top.maximum, target) >= target) break;
      if (stepper.snapped(low, least) < least && least > stop) return paid;
      if (clock) {
        if (clock.ends(from, surplus)) return paid + weight() * penaltyFor(-surplus, 0);
      } else if (injections === 'reflect') {
        paid += path.weight * injected * Math.max(0, -low);
        surplus += Math.max(0, -low);
        // A surplus that drains is ruined on reaching the level, also just at the horizon.
      } else if (records === 0 && (low < stop || (surplus === stop && stepper.rise < 0))) {
        paid += weight() * (hasCreep || !penalty.uses('maximum') ? atZero : w(0, 0, 0, top.maximum));
        if (!later) return (path.trace?.(path.time, stop), paid);
        records = 1;
      }
      minimum = Math.min(minimum, low);

      // The jump.
      const before = surplus;
      surplus = stepper.snapped(
        stepper.snapped(surplus + stepper.jump - rise(surplus + stepper.jump), minimum),
        top.level,
      );
      if (injections === 'reflect') {
        paid += path.weight * injected * Math.max(0, -surplus);
        surplus = Math.max(0, surplus);
      } else if (!clock && surplus < (records > 0 ? minimum : top.level)) {
        const deficit = top.level - surplus;
        paid +=
          weight() *
          (++records === 1
            ? penaltyFor(deficit, before - top.level)
            : (later?.(records, depth, stepper.asTyped(deficit)) ?? 0));
        depth = stepper.asTyped(deficit);
        path.trace?.(path.time, surplus);
        if (!later) return paid;
      } else if (stepper.snapped(surplus, top.floor) < top.floor) return paid;
      minimum = Math.min(minimum, surplus);
    }
    return path.weight;
  };
}
