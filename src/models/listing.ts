// What a file of claims tells besides their amounts, and the claims a year that follow from it.
import { beyondLimit, invalid } from '../errors.js';
import { LIMITS } from '../limits.js';
import { Approx, doubles } from '../numeric/disc.js';
import { upperGamma } from '../numeric/functions/confluent.js';
import { gammaFunction } from '../numeric/functions/gamma.js';
import { cumulated, withTies } from '../numeric/lattice/lattice.js';
import { lastAtMost } from '../numeric/piecewise-function.js';
import type { Random } from '../numeric/random.js';

/** Numbers of claims by size. If there are as many edges as counts, the last band has no end. */
export interface Bands {
  readonly edges: readonly number[];
  readonly counts: readonly number[];
}

/** Plain data, so that a link can hold it. */
export interface Listing {
  /** Empty for bands. */
  readonly amounts: ArrayLike<number>;
  readonly bands?: Bands;
  readonly column?: string;
  /** For each claim, the limit at which it is censored; 0 if it is known exactly. */
  readonly caps?: ArrayLike<number>;
  /** If there is a column of dates: the claims a year, or why it does not tell them. */
  readonly perYear?: number | string;
  /** The calendar year of each claim, and the first and the last year that the dates cover in full. */
  readonly years?: { readonly of: ArrayLike<number>; readonly first: number; readonly last: number };
  /** What was left out, and why. */
  readonly remarks?: readonly string[];
}

/** The number of claims above a level in each whole calendar year. */
export function yearlyCounts({ amounts, years }: Listing, above = -Infinity): number[] | undefined {
  const counts = years && new Array<number>(Math.max(0, years.last - years.first + 1)).fill(0);
  for (let k = 0; counts && k < amounts.length; k++)
    if (amounts[k] > above && years.of[k] - years.first in counts) counts[years.of[k] - years.first]++;
  return counts;
}

export function meanAndVariance(counts: readonly number[]): [number, number] {
  const mean = counts.reduce((a, b) => a + b, 0) / counts.length;
  return [mean, counts.reduce((all, count) => all + (count - mean) ** 2, 0) / (counts.length - 1)];
}

/** A spread that Poisson counts pass with less than this chance rejects them. */
const REJECTED = 0.01;

/** For Poisson counts, (n − 1) × variance/mean is nearly chi-squared with n − 1 degrees of freedom. */
export function tooWideForPoisson(counts: readonly number[] = []): string | undefined {
  const [[mean, variance], half] = [meanAndVariance(counts), Approx.of((counts.length - 1) / 2)];
  if (!(variance > mean)) return undefined;
  const chance = upperGamma(doubles, half, half.scale(variance / mean)).div(gammaFunction(doubles, half)).re;
  const [m, v, sd] = [mean, variance, Math.sqrt(variance)].map((x) => Number(x.toPrecision(4)));
  return chance < REJECTED
    ? `The claims of the ${counts.length} calendar years have the mean ${m} and the variance ${v}, which is too wide for Poisson. To allow for that, give the counts negativeBinomial(mean = ${m}, sd = ${sd}) in place of a rate.`
    : undefined;
}

export function checkedBands(edges: readonly number[], counts: readonly number[]): Bands {
  if (counts.length === 0 || ![0, 1].includes(edges.length - counts.length))
    throw invalid(
      `grouped has ${counts.length} counts, and so needs ${counts.length + 1} edges; it has ${edges.length}`,
    );
  if (edges.some((edge, k) => !(k ? edge > edges[k - 1] : edge >= 0)))
    throw invalid('the edges of grouped must rise, from 0 or more');
  if (counts.some((count) => count < 0) || !counts.some(Boolean))
    throw invalid('the counts of grouped must not be negative, nor all 0');
  return { edges, counts };
}

export const sizeOfListing = ({ amounts, bands }: Listing): number =>
  bands?.counts.reduce((a, b) => a + b) ?? amounts.length;

/** As many claims, drawn from these with replacement. */
export function resampled(listing: Listing, random: Random): Listing {
  const { amounts, bands, caps, years } = listing;
  if (bands) {
    const [ends, counts] = [cumulated(Float64Array.from(bands.counts)), bands.counts.map(() => 0)];
    if (sizeOfListing(listing) > LIMITS.claims) throw beyondLimit(`the limit is ${LIMITS.claims} claims`, 'bootstrap');
    for (let k = sizeOfListing(listing); k > 0; k--) counts[lastAtMost(ends, random() * ends[ends.length - 1]) + 1]++;
    return { ...listing, bands: { ...bands, counts } };
  }
  const picks = Float64Array.from({ length: amounts.length }, () => Math.floor(random() * amounts.length));
  const drawn = (values: ArrayLike<number>): Float64Array => picks.map((k) => values[k]);
  return {
    ...listing,
    amounts: drawn(amounts),
    caps: caps && drawn(caps),
    years: years && { ...years, of: drawn(years.of) },
  };
}

/** Marks the claims at or above their limit as censored there. */
export const capsOf = (amounts: ArrayLike<number>, limitOf: (k: number) => number): Float64Array =>
  Float64Array.from(amounts, (amount, k) => (withTies(amount) >= limitOf(k) ? limitOf(k) : 0));
