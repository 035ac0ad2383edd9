// A few seeded cases of each family with exact answers. scripts/exact-sweep.js tries thousands.
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { PATIENCE, runs } from '../fuzz/run.js';
import { drawsFrom, FAMILIES } from './exact-cases.js';

describe('the stated error covers the exact answer', PATIENCE, () => {
  it.each(Object.keys(FAMILIES))('%s', (name) => {
    const { numRuns, seed = 7 } = runs(1);
    const draw = drawsFrom(seed);
    for (let k = 0; k <= numRuns; k++) {
      const { problem, truth, error: known } = FAMILIES[name](draw);
      const [{ value, error }] = solve(problem).values;
      expect(Math.abs(value - truth), JSON.stringify(problem)).toBeLessThanOrEqual(error + known);
    }
  });
});
