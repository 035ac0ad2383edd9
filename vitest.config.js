import { defineConfig } from 'vitest/config';

// The mode "web" runs the tests that need a browser, and no others.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'web' ? 'test/web/*.browser.ts' : 'test/**/*.test.ts'],
    setupFiles: ['test/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
  },
}));
