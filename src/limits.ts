// The stated limits on input and work.
import { beyondLimit, invalid } from './errors.js';

/** The stated limits. docs/limits.md lists them, and input beyond one is refused with the code `limit`. */
export const LIMITS = {
  phases: 400,
  symbolicPhases: 40,
  /** Counting each phase of a wait or of a gain as one more. */
  regimes: 24,
  bands: 10,
  lines: 50,
  /** Checks of the surplus within a horizon. */
  periods: 20_000,
  /** In a formula of `derive`: the primes on W, and the terms of a sum. */
  primes: 20,
  terms: 200,
  formulaLength: 20_000,
  nesting: 60,
  /** Of a numerator or denominator: about 10,000 decimal digits. */
  numberBits: 33_300,
  /** Of a whole power that is multiplied out. */
  exponent: 1000,
  /** Operations on terms in one symbolic computation. */
  symbolicWork: 600_000,
  digits: 1000,
  points: 2_000_000,
  sweep: 10_000,
  /** Of a parameter or a claim; its reciprocal is the least. Products of three stay within a double. */
  size: 1e100,
  claims: 5_000_000,
  /** Where each value sums over all of them. */
  distinctClaims: 20_000,
  fileMegabytes: 300,
  paths: 100_000_000,
  /** Of one derivation, or of one value that is not simulated. */
  steps: 1e9,
  /** Of a whole call. */
  minutes: 30,
} as const;

/** Refuses an option that is not a whole number in its range. */
export function checkWhole(field: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined) return;
  if (!Number.isInteger(value) || value < least) throw invalid(`it must be a whole number, at least ${least}`, field);
  if (value > most) throw beyondLimit(`the limit is ${most}`, field);
}

export function checkPhases(phases: number, symbolFree: boolean): void {
  const most = symbolFree ? LIMITS.phases : LIMITS.symbolicPhases;
  if (phases > most)
    throw beyondLimit(
      `the distribution has ${phases} phases; the limit${symbolFree ? '' : ' with symbols'} is ${most}`,
    );
}

export const MEGABYTE = 1e6;
