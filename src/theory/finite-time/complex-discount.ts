// A model along a line of complex discounts.
import type { LaplacePair } from '../../inversion/numeric/laplace-pair.js';
import type { BromwichNodes } from '../../inversion/numeric/method.js';
import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { tick } from '../../progress.js';

export type Cause = 'any' | 'claim' | 'oscillation';

/** A penalty at all discounts: its Gerber–Shiu function has the transform (G(s) − G(ρ))/(κ(s) − δ). */
export type Forcing = Pick<LaplacePair, 'at' | 'line'>;

/** A model at one complex discount δ. Inverting in δ turns its transforms into functions of time. */
export interface AtDiscount {
  /** E[e^{−δτ}; ruin by this cause], from the surplus u. */
  ruin(u: number, cause: Cause): Approx;
  readonly discount: Approx;
  /** The roots on the left, where all are followed. */
  readonly left?: readonly Approx[];
  /** The Gerber–Shiu function at u > 0, where they are not. */
  forced?(u: number, forcing: Forcing): Approx;
  /** This and `scales` are for models without gains or waits. */
  readonly rho: Approx;
  scales(x: number): ScaleValues;
}

/** What a drawdown needs of the scale function at x, with its growth e^{ρx} taken out. */
export interface ScaleValues {
  /** E e^{−δτ}. */
  readonly ruin: Approx;
  /** W' − ρW. */
  readonly potential: Approx;
  /** W'/W − ρ. */
  readonly excess: Approx;
  /** The logarithm of e^{−ρx} W(x) over its limit 1/κ'(ρ). */
  readonly logShare: Approx;
}

/** From V(x) = e^{ρx}/κ'(ρ) − W(x), the decaying part of the scale function. */
export function scaleValues(
  x: number,
  rho: Approx,
  slope: Approx,
  ruin: Approx,
  potential: Approx,
  V: Approx,
): ScaleValues {
  const shrink = rho.scale(-x).exp().mul(slope);
  const share = Approx.one.sub(V.mul(shrink));
  return { ruin, potential, excess: potential.mul(shrink).div(share), logShare: share.log() };
}

/** The model along lines in the complex plane of the discount. */
export interface DiscountFamily {
  along(line: BromwichNodes): readonly AtDiscount[];
}

/** The shorter of two lines with the same start is the beginning of the longer one, so samples are kept and extended. */
export function extending<T>(start: (line: BromwichNodes) => (k: number) => T): (line: BromwichNodes) => T[] {
  const lines = new Map<string, { next: (k: number) => T; samples: T[] }>();
  return (line) => {
    const { next, samples } = cached(lines, `${line.shift} ${line.step}`, () => ({
      next: start(line),
      samples: [] as T[],
    }));
    while (samples.length < line.count) {
      tick();
      samples.push(next(samples.length));
    }
    return samples.slice(0, line.count);
  };
}
