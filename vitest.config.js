import { defineConfig } from 'vitest/config';

/** The long comparisons with simulation and with independent methods. The mode "slow" runs these, and no others. */
const SLOW = [
  'accuracy/*',
  'cli/limits',
  'export/formulas',
  'promises/promises',
  'simulation/{drawdown,monte-carlo,rules}',
  'solution/{defined-symbols,short-sum}',
  'theory/dividends/best-dividends',
  'theory/phases/regimes',
  'theory/premium/premium',
  'theory/rules/together',
].map((name) => `test/${name}.test.ts`);

/** The mode "web" runs the tests that need a browser. */
const INCLUDED = { slow: SLOW, web: ['test/web/*.browser.ts'] };

export default defineConfig(({ mode }) => ({
  test: {
    include: INCLUDED[mode] ?? ['test/**/*.test.ts'],
    exclude: mode === 'test' ? SLOW : [],
    setupFiles: ['test/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
  },
}));
