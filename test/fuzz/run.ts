/** `npm test` runs a few cases from a fixed seed; `npm run fuzz` runs many from a new one, or from FUZZ_SEED. */
const long = import.meta.env.MODE === 'long';

export const runs = (count) =>
  long ? { numRuns: 40 * count, seed: Number(process.env.FUZZ_SEED ?? Date.now()) } : { numRuns: count };

export const PATIENCE = { timeout: long ? 3_600_000 : 300_000 };
