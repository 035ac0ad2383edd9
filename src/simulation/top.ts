// The rule at the top of a simulated path: what tax or a barrier takes of each new high.
import type { UpwardPassage } from '../theory/drawdown/level.js';

/** The running maximum of the surplus that is held, and the level at which it is stopped. */
export class Top {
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
