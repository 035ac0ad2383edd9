import fc from 'fast-check';

fc.configureGlobal({ seed: 1903, numRuns: 40 });
