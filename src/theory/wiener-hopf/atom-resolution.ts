// How finely a Bromwich line must resolve the atoms of a law.
import type { NumericDivisor } from '../../inversion/transform.js';
import { typicalSize, type MeasurePart } from '../../models/laws/measure.js';
import { lastAtMost } from '../../numeric/piecewise-function.js';

/** With fewer atoms than this there is no typical gap between them, and the Fourier series meets each as a kink. */
const FEWEST_FOR_RIPPLE = 8;

/** The median gap between atoms, and the relative size at t of the ripple that they leave in a function. */
function spacingOf(parts: readonly MeasurePart[]): { gap: number; ripple(t: number): number; end: number } | undefined {
  const atoms = parts.flatMap((part) => part.atoms ?? []).sort((a, b) => b.at.length - a.at.length)[0];
  if (!atoms || atoms.at.length < FEWEST_FOR_RIPPLE) return undefined;
  const stride = Math.ceil(atoms.at.length / 1000);
  const gaps = Array.from(
    { length: Math.floor((atoms.at.length - 1) / stride) },
    (_, k) => atoms.at[k * stride + 1] - atoms.at[k * stride],
  ).sort((a, b) => a - b);
  const gap = gaps[gaps.length >> 1];
  const relativeGap = gap / typicalSize(parts);
  // Where the atoms are sparse, the Fourier series resolves each as a kink. Only their sums leave an unresolved
  // oscillation, which is smaller by one order.
  const areDense = (t: number): boolean => lastAtMost(atoms.at, 1.15 * t) - lastAtMost(atoms.at, 0.85 * t) > 2;
  return {
    gap,
    ripple: (t) => (relativeGap / atoms.at.length / 8) * (areDense(t) ? 1 : Math.min(1, relativeGap)),
    end: atoms.at[atoms.at.length - 1],
  };
}

/** The largest product of frequency and argument that the Fourier series is extended to, for evenly spaced atoms. */
const MOST_RESOLUTION = 900;

/**
 * The frequency that resolves the atoms of a law, and the unresolved oscillation (ripple) where they are too dense for
 * that.
 */
export function resolutionOf(
  parts: readonly MeasurePart[],
): Pick<NumericDivisor, 'ripple'> & { bandwidth(t: number): number } {
  const spacing = spacingOf(parts);
  const wanted = (t: number): number => (spacing && t < 8 * spacing.end ? 7 / spacing.gap : 0);
  return {
    bandwidth: (t) => (wanted(t) * t <= MOST_RESOLUTION ? wanted(t) : 0),
    ripple: (t) => (spacing && wanted(t) * 2 * t > MOST_RESOLUTION ? spacing.ripple(t) : 0),
  };
}
