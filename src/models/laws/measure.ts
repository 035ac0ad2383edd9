// The parts of a measure in doubles: densities and atoms, with the tails that they declare.
import { type Growth, growth, VANISHING } from '../../algebra/evaluate/growth.js';
import type { Expr } from '../../algebra/expr/expr.js';
import type { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import type { ChebyshevTable } from '../../numeric/chebyshev.js';
import { fitHalfLine, type Shape, USUAL_REACH } from '../../numeric/half-line-tables.js';
import { logGamma } from '../../numeric/functions/special.js';
import { type Integral, integrate } from '../../numeric/integration/quadrature.js';
import { endOf, farApart, type PiecewiseFunction, valueAt } from '../../numeric/piecewise-function.js';
import { atomTail, type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { DAMPED_OUT, NO_TRACE, ROUNDING, SUM_ROUNDING, VANISHED } from '../../numeric/precision.js';

export interface Density extends Shape {
  at(x: number): number;
  /** Whether each value takes a quadrature or long numbers, so that an inner loop should read its table. */
  readonly costly?: boolean;
  /** The relative error of its values, if that is more than their rounding. */
  readonly error?: number;
}

/** One additive part of a law or of a Lévy measure, in doubles. The numeric route needs nothing else of a law. */
export interface MeasurePart {
  readonly weight: number;
  /** It has a density or atoms, unless it is a typed exponent. In a law, a density without an end has the mass 1. */
  readonly density?: Density;
  readonly atoms?: PointMasses;
  /** Its transform in s, up to a constant, where that is elementary. */
  readonly transform?: Expr;
  readonly expPoly?: ExpPoly;
  /** Far out the density is about x^{−1−index} e^{−decay·x}. A heavy tail has no decay, and moments below its index. */
  readonly decayRate: number;
  readonly tailIndex: number;
  /** For a tail that is neither a power nor an exponential, and so has an infinite index: how it falls. */
  readonly otherTail?: Growth;
  /** Whether the density is completely monotone. Then κ(s) − δ has only real zeros. */
  readonly monotone?: boolean;
  /** Whether it has atoms, or a density with jumps or kinks. */
  readonly nonSmooth?: boolean;
}

/** How the density falls far out. */
export const growthOfTail = ({ decayRate, tailIndex, otherTail }: MeasurePart): Growth =>
  otherTail ?? (tailIndex === Infinity ? VANISHING : growth(-1 - tailIndex, -decayRate));

/** The declaration of a tail that falls so. */
export function tailWith(tail: Growth): Pick<MeasurePart, 'decayRate' | 'tailIndex' | 'otherTail'> {
  if (tail.rate === 0 || tail.shape === 1) return { decayRate: 0 - tail.rate, tailIndex: -1 - tail.power };
  return { decayRate: tail.shape > 1 ? Infinity : 0, tailIndex: Infinity, otherTail: tail };
}

/** Up to this many atoms, each is heavy enough to count by itself. More make a ragged density, and a looser tolerance. */
export const FEW_ATOMS = 50;

/** Integrals and tables are split at up to this many atoms. Each split costs a piece, and more leave smaller kinks. */
export const MOST_KINKS = 300;

/** Where a part has atoms, or its density jumps, bends, peaks or ends. Of too many atoms, the largest, which lie far apart. */
export const kinksOf = ({ atoms, density }: MeasurePart, most = MOST_KINKS): number[] =>
  density ? [...density.breaks, ...(density.end < Infinity ? [density.end] : [])] : [...(atoms?.at.slice(-most) ?? [])];

export const atomic = (atoms: PointMasses, weight = 1): MeasurePart => ({
  weight,
  atoms,
  decayRate: Infinity,
  tailIndex: Infinity,
  nonSmooth: true,
});

export const reweighted = (parts: readonly MeasurePart[], factor: number): MeasurePart[] =>
  parts.map((part) => ({ ...part, weight: part.weight * factor }));

/** Points that mark out a peak of this relative width, so that no quadrature steps over it. */
export const peakBreaks = (centre: number, spread: number): number[] =>
  spread > 0.3 ? [] : [-38, -20, -10, -6, -3, -1, 1, 3, 6, 10, 20, 38].map((k) => centre * Math.exp(k * spread));

/** ∫ f dν from `from` to `to`, over the density of a part. */
export function integrateDensity(
  { at, scale, end, breaks, error }: Density,
  f: (x: number) => number,
  from = 0,
  to = Infinity,
): Integral {
  const integrand = (x: number): number => {
    const height = at(x);
    return height && height * f(x);
  };
  const integral = integrate(integrand, from, Math.min(to, end), {
    scale,
    tolerance: error,
    breaks: [...breaks, scale, 8 * scale],
    splits: 200,
  });
  return error ? { ...integral, error: integral.error + error * integral.size } : integral;
}

const fits = new WeakMap<Density, Map<number, ChebyshevTable>>();
/** A longer table of a power tail reaches this many times further than the one before it. */
const FURTHER = 2 ** 96;

/** The reach of the shortest table that holds the part up to x. It is 0 for the usual table. */
function reachToHold({ density, decayRate, tailIndex }: MeasurePart, x: number): number {
  const usual = USUAL_REACH * (density?.scale ?? Infinity);
  if (decayRate > 0 || tailIndex === Infinity || x <= usual || x === Infinity) return 0;
  return usual * FURTHER ** Math.ceil(Math.log(x / usual) / Math.log(FURTHER));
}

/** The density of a power tail underflows long before its integrals do: those of the table, and its own area. */
function endsTooSoon(table: PiecewiseFunction, { density }: MeasurePart): boolean {
  const [end, scale] = [endOf(table), density?.scale ?? 1];
  const last = Math.abs(valueAt(table, end / 2));
  return last > Math.sqrt(VANISHED) || last * end > NO_TRACE * Math.abs(valueAt(table, scale)) * scale;
}

/**
 * Tables of T_{rates} of a function that falls like the part. `make` gets the reach that one must have: that which is asked
 * for, or the distance over which the least rate matters.
 */
export function tablesUpTo(
  part: MeasurePart,
  rates: readonly number[],
  make: (reach: number) => PiecewiseFunction,
): (reach: number) => PiecewiseFunction[] {
  const tables = new Map<number, PiecewiseFunction>();
  const least = Math.max(0, ...rates.map((rate) => (rate > 0 ? reachToHold(part, DAMPED_OUT / rate) : 0)));
  return (reach) => {
    const held = Math.max(least, reachToHold(part, reach));
    const table = cached(tables, held, () => make(held));
    if (held > 0 && reach > endOf(table) && reach < Infinity && endsTooSoon(table, part)) throw farApart();
    return [table];
  };
}

/** The density as a table, made once. */
export function fitOf(density: Density, reach = 0): ChebyshevTable {
  const { at, error } = density;
  const options = error ? { tolerance: error, error: () => error, mostPieces: 500 } : {};
  const known = fits.get(density) ?? new Map<number, ChebyshevTable>();
  fits.set(density, known);
  return cached(known, reach, () => fitHalfLine(at, density, { ...options, reach }));
}

/** The density for an inner loop. */
export function quickDensity(density: Density): Density['at'] {
  let table: ChebyshevTable | undefined;
  return density.costly ? (x) => valueAt((table ??= fitOf(density)), x) : density.at;
}

/** T_{aₙ} ⋯ T_{a₁} of a part of unit weight, as a function up to `reach`; undefined if it diverges. */
export function tailTable(part: MeasurePart, rates: readonly number[], reach = 0): PiecewiseFunction | undefined {
  const { density, atoms } = part;
  if (atoms) return rates.length > 0 ? atomTail(atoms, rates) : undefined;

  return (
    density &&
    rates.reduce<ChebyshevTable | undefined>(
      (piecewise, node) => piecewise?.tail(node, density.end === Infinity),
      fitOf(density, reach),
    )
  );
}

/** A moment by quadrature. Repeated tails carry even a very slow power to infinity: the k-th moment is k! T₀^{k+1} at 0. */
export function momentOfParts(parts: readonly MeasurePart[], order = 1): Approx {
  return parts.reduce((total, part) => {
    const { atoms, density, weight, tailIndex, decayRate } = part;
    const tails = (count: number): PiecewiseFunction | undefined => tailTable(part, new Array<number>(count).fill(0));
    const slow = decayRate === 0 && tailIndex < order + 0.5 ? tails(order + 1) : undefined;
    const atZero = (table: PiecewiseFunction): Integral => {
      const value =
        Math.exp(logGamma(order + 1)) *
        (table.on(1, table.edges[1]) + table.edges[1] * (tails(order)?.on(1, table.edges[1]) ?? 0));
      return { value, error: (2 * table.error + SUM_ROUNDING) * value, size: value };
    };
    const { value, error } = slow
      ? atZero(slow)
      : atoms
        ? { value: sumOver(atoms, (x) => x ** order), error: 0 }
        : integrateDensity(density as Density, (x) => x ** order);
    return total.add(Approx.of(value, 0, error + (2 + order) * ROUNDING * value).mul(Approx.of(weight)));
  }, Approx.zero);
}

/** The size of a typical jump. A rare atom far out, as at a high retention, hardly moves it. */
export function typicalSize(parts: readonly MeasurePart[]): number {
  const totalOf = (f: (x: number) => number): number =>
    parts.reduce(
      (sum, { atoms, density, weight }) =>
        sum + Math.abs(weight) * (atoms ? sumOver(atoms, f) : f(density?.scale ?? 1)),
      0,
    );
  return totalOf((x) => x) / totalOf(() => 1) || 1;
}

/** The mass of a part of a law, without its weight. */
export const massOf = ({ atoms, density }: MeasurePart): number =>
  atoms ? sumOver(atoms, () => 1) : density && density.end < Infinity ? integrateDensity(density, () => 1).value : 1;

/** The same measure, with the `mass` of its density moved into the weight. */
export function withUnitMass(part: MeasurePart, mass: number): MeasurePart {
  const { density, weight } = part;
  return density && mass !== 1
    ? { ...part, weight: weight * mass, density: { ...density, at: (x) => density.at(x) / (mass || 1) } }
    : part;
}

/** The chance of a claim of size zero, which no part holds. */
export const zeroMass = (parts: readonly MeasurePart[]): number =>
  1 - parts.reduce((mass, part) => mass + part.weight * massOf(part), 0);
