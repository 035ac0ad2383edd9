// How well a fitted law describes the claims, above all in its tail.
import { figure } from '../../errors.js';
import type { PointMasses } from '../../numeric/point-masses.js';
import { CANCELLATION, TINY } from '../../numeric/precision.js';
import { Observations } from './observations.js';

/** The 1% point of A² for a law that is given. A fitted one lies nearer to the claims, so it is rejected only on clear evidence. */
const CRITICAL = 3.88;
/** A law is also rejected if it gives the largest claim less than this chance to occur among so many. */
const UNLIKELY = 1e-3;

export interface Goodness {
  readonly andersonDarling: number;
  /** Why the claims reject the law, if they do. */
  readonly objection?: string;
}

/** The share of the claims above each amount at which it falls, by Kaplan and Meier: a capped claim counts until its cap. */
export function empiricalTail({ all: { x, count }, intervals, listing }: Observations): PointMasses {
  let [left, survival, next] = [1, 1, 0];
  if (listing.bands) {
    const closed = intervals.filter(({ to }) => to < Infinity);
    return {
      at: Float64Array.from(closed, ({ to }) => to),
      mass: Float64Array.from(closed, (band) => Math.max(0, (left -= band.count))),
    };
  }
  const mass = x.map((amount, k) => {
    for (; intervals[next]?.from < amount; next++) left -= intervals[next].count;
    survival *= Math.max(0, 1 - count[k] / left);
    left -= count[k];
    return survival;
  });
  return { at: x, mass };
}

/**
 * The statistic of Anderson and Darling, A² = n ∫ (Fₙ − F)²/(F (1 − F)) dF, whose weight grows in both tails. With caps the integral
 * ends at the last exact claim, and for bands it is a sum over their edges.
 */
export function goodnessOf(survivalAt: (x: number) => number, claims: Observations): Goodness {
  const [{ at, mass: seen }, { size, intervals, listing }] = [empiricalTail(claims), claims];
  const fitted = at.map((x) => Math.min(1 - CANCELLATION, Math.max(TINY, survivalAt(x))));
  const last = at.length - 1;
  const ofBands = (S: number, k: number): number =>
    (((seen[k] - S) ** 2 / (S * (1 - S))) * ((fitted[k - 1] ?? 1) - (fitted[k + 1] ?? 0))) / 2;
  const ofStep = (S: number, k: number): number =>
    (seen[k - 1] ?? 1) ** 2 * Math.log((fitted[k - 1] ?? 1) / S) +
    (k > 0 ? (1 - seen[k - 1]) ** 2 * Math.log((1 - S) / (1 - fitted[k - 1])) : 0);
  const ends = listing.bands ? 0 : intervals.length > 0 ? fitted[last] - 1 : -1 - Math.log1p(-fitted[last]);
  const andersonDarling = Number(
    (size * fitted.reduce((all, S, k) => all + (listing.bands ? ofBands : ofStep)(S, k), ends)).toPrecision(4),
  );
  const largest = Math.max(claims.all.x.at(-1) ?? 0, ...intervals.map(({ from, count }) => (count > 0 ? from : 0)));
  // A law that ends at the largest claim, as a fitted uniform one does, is not blamed for that.
  const chance = Math.min(1, size * survivalAt(largest * (1 - 1 / size)));
  const objections = [
    andersonDarling > CRITICAL && `its Anderson–Darling statistic is ${andersonDarling}, where ${CRITICAL} rejects`,
    chance < UNLIKELY &&
      `it gives a claim as large as ${figure(largest)} a chance of ${chance > TINY ? chance.toExponential(0) : 0} to be among them`,
  ];
  return { andersonDarling, objection: objections.filter(Boolean).join(', and ') || undefined };
}
