// What every method of numeric inversion takes and gives.
import { ApproxArray } from '../../numeric/approx-array.js';
import type { Approx } from '../../numeric/disc.js';
import type { PiecewiseFunction } from '../../numeric/piecewise-function.js';

/** φ = forcing + kernel ∗ φ. */
export interface RenewalEquation {
  kernel(reach: number): readonly PiecewiseFunction[];
  forcing(reach: number): readonly PiecewiseFunction[];
  /** The length over which the kernel varies. */
  readonly scale: number;
}

/** What a series leaves out when it stops before its transform rises again. */
export interface Recurrence {
  /** The function is a density that has been integrated so many times. */
  readonly order: number;
  /** The part beyond this frequency, at t, in units of that density. */
  beyond(frequency: number, t: number): number;
  /** That density, if it is not the derivative of the function itself. */
  density?(): Approx;
}

/** A transform on the numeric route, with all that is known of its singularities. */
export interface NumericTransform {
  /** No singularity lies to the right of this. The methods invert e^{−abscissa·t} f(t), which keeps small values accurate. */
  readonly abscissa: number;
  at(s: Approx): Approx;
  line(line: BromwichNodes): ApproxArray;
  /** Whether all singularities lie on the real axis. */
  readonly realSingularities?: boolean;
  /** Whether the function may have jumps or kinks. */
  readonly nonSmooth?: boolean;
  /** Whether the law of the claims is their cause. */
  readonly nonSmoothLaw?: boolean;
  /** For a function up to time t: the frequency up to which it may oscillate or ripple unseen. */
  bandwidth?(t: number): number;
  /** The relative size at t of a ripple that is too fast for the samples of a line. */
  ripple?(t: number): number;
  /** Present if it may rise again along the line after it has died out, as that of a total of claims near a lattice does. */
  readonly recurrence?: Recurrence;
  /** Whether `at` is cheap, and the function may start very flat, so that the line should be moved to the saddle point. */
  readonly steep?: boolean;
  /** If it may have singularities that `abscissa` and `bandwidth` do not tell of: a transform that has them too, to search in. */
  readonly unexplored?: Pick<NumericTransform, 'at' | 'line'>;
  /** The function itself, where it is a plain tail or density and needs no inversion. */
  readonly known?: (reach: number) => readonly PiecewiseFunction[];
  readonly renewal?: RenewalEquation;
}

/** The inverse at t > 0, as a disc. It tries for the relative `tolerance`, and its radius holds whether or not it gets there. */
export type Inverter = (t: number, tolerance: number) => Approx;

/** A way to invert a transform. */
export interface Method {
  /** The words that name it in a derivation. */
  readonly description: string;
  /** Undefined where the method is not known to be safe. */
  prepare(transform: NumericTransform): Inverter | undefined;
}

/** The power of two T with T/2 < t ≤ T. All times in such a band share their samples of the transform. */
export const bandOf = (t: number): number => 2 ** Math.ceil(Math.log2(t));

/** The points shift + i·k·step for k below `count`. What the function does beyond `reach` does not matter. */
export interface BromwichNodes {
  readonly shift: number;
  readonly step: number;
  readonly count: number;
  readonly reach: number;
  /** The correct bits that the largest samples need, if fewer than usual. */
  readonly bits?: number;
}

/** The same points for a transform that is not cut off, as one must be whose value at a root is taken from it. */
export const inFull = (line: BromwichNodes): BromwichNodes => ({ ...line, reach: Infinity });

/**
 * Each level of a series starts with the points of the level before. `fill` is asked only for the samples from `first` on, and those
 * before are kept.
 */
export function continuedLine(
  fill: (line: BromwichNodes, values: ApproxArray, first: number) => void,
): NumericTransform['line'] {
  let last: { line: BromwichNodes; values: ApproxArray } | undefined;
  return (line) => {
    const isSame = last?.line.shift === line.shift && last.line.step === line.step && last.line.count <= line.count;
    const known = last && isSame ? last.values : new ApproxArray(0);
    const values = known.padded(line.count);
    fill(line, values, known.length);
    last = { line, values };
    return values;
  };
}

let lastSampled: { line: BromwichNodes; points: ApproxArray } | undefined;

/** Each part of a transform asks for the same points in turn, so those of the last line are kept. */
export function pointsOn(line: BromwichNodes): ApproxArray {
  if (lastSampled?.line !== line) {
    const points = new ApproxArray(line.count);
    for (let k = 0; k < line.count; k++) points.put(k, line.shift, k * line.step, 0);
    lastSampled = { line, points };
  }
  return lastSampled.points;
}
