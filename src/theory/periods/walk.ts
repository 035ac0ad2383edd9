// A question in discrete time, in doubles.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import type { Distribution } from '../../models/laws/distribution.js';
import { withTies } from '../../numeric/lattice/lattice.js';

/** A period takes the surplus y to x − S, where x = (y + premium) × growth. Below zero, weight(n) × penalty(S − x) is paid. */
export interface Walk {
  readonly total: Distribution;
  readonly premium: number;
  readonly growth: number;
  /** Infinite without a horizon. */
  readonly periods: number;
  readonly penalty: (deficit: number) => number;
  /** Its value, if that is always the same. */
  readonly constant?: number;
  /** Where it jumps or bends. */
  readonly breaks: readonly number[];
  /** The weight of the period n is factor^n × n^order. */
  readonly factor: number;
  readonly order: number;
}

export const weightOf = ({ factor, order }: Walk, n: number): number => factor ** n * n ** order;

/** Whether every period is like the first, for ever, so that the surplus is a random walk. */
export const isStationary = ({ periods, growth, order, premium }: Walk): boolean =>
  periods === Infinity && growth === 1 && order === 0 && premium > 0;

/** Whether the premium is at least the mean total. */
export const hasProfit = ({ total: { mean }, premium }: Walk): boolean => !!mean && numberOf(mean) <= withTies(premium);
