// The density, the distribution function and the quantiles of a law, in doubles.
import { inaccurate } from '../../errors.js';
import { cached, lazy } from '../../lazy.js';
import { lastAtMost, type PiecewiseFunction, sumAt } from '../../numeric/piecewise-function.js';
import { sumOver } from '../../numeric/point-masses.js';
import { CANCELLATION, TINY } from '../../numeric/precision.js';
import { risingRoot } from '../../numeric/real-roots.js';
import { integrateDensity, type MeasurePart, tablesUpTo, tailTable, typicalSize, zeroMass } from './measure.js';

/** Sums of masses that agree to this share are equal, so that a quantile at a step is the step. */
const SAME_MASS = 1e-13;

export class DistributionFunction {
  private readonly tails = new Map<number, ((reach: number) => PiecewiseFunction[])[]>();
  private readonly atZero = lazy(() => (zeroMass(this.parts) > CANCELLATION ? zeroMass(this.parts) : 0));

  constructor(private readonly parts: readonly MeasurePart[]) {}

  /** Of the continuous part. */
  density(x: number): number {
    return x < 0
      ? 0
      : this.parts.reduce(
          (total, { density, weight }) => total + (density && x <= density.end ? weight * density.at(x || TINY) : 0),
          0,
        );
  }

  /** P(X > x) for the order 1, and E (X − x)₊ for the order 2. */
  tail(x: number, order = 1): number {
    const rates = new Array<number>(order).fill(0);
    const tables = cached(this.tails, order, () =>
      this.parts.map((part) =>
        tablesUpTo(part, rates, (reach) => {
          const table = tailTable(part, rates, reach);
          if (!table) throw inaccurate('the tail of the distribution falls too slowly to be integrated');
          return table;
        }),
      ),
    );
    return tables.reduce((total, table, k) => total + this.parts[k].weight * sumAt(table(x), x), 0);
  }

  survival(x: number): number {
    return x < 0 ? 1 : this.tail(x) < 0.5 ? this.tail(x) : 1 - this.head(x);
  }

  /** P(X ≤ x), summed from the left, so that a small one keeps its digits. */
  private head(x: number): number {
    const own = ({ atoms, density }: MeasurePart): number =>
      atoms
        ? sumOver(atoms, (place) => Number(place <= x))
        : x > 0 && density
          ? integrateDensity(density, () => 1, 0, x).value
          : 0;
    return this.parts.reduce((total, part) => total + part.weight * own(part), this.atZero());
  }

  cumulative(x: number): number {
    return x < 0 ? 0 : this.tail(x) < 0.5 ? 1 - this.tail(x) : this.head(x);
  }

  /** The least x with P(X ≤ x) ≥ p. */
  quantile(p: number): number {
    if (p <= this.atZero() && this.atZero() > 0) return 0;
    if (p === 1) return Math.max(...this.parts.map(({ atoms, density }) => density?.end ?? atoms?.at.at(-1) ?? 0));
    const excess = (x: number): number =>
      p < 0.5 ? this.cumulative(x) - p * (1 - SAME_MASS) : (1 - p) * (1 + SAME_MASS) - this.survival(x);
    const root = risingRoot(excess, typicalSize(this.parts)) ?? (p < 0.5 ? 0 : Infinity);
    const atoms = this.parts.flatMap(({ atoms: own }) => own?.at[lastAtMost(own.at, root * (1 + CANCELLATION))] ?? []);
    return atoms.find((x) => x > root * (1 - CANCELLATION)) ?? root;
  }
}
