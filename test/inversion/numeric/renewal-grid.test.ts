import { expect, it } from 'vitest';
import { gerberShiu, riskModel } from '../../../src/index.js';
import { expectCovers } from '../../support.js';

it.each([1e-9, 1e-14])('solves at the surplus %d for a penalty that shifts the claims', (u) => {
  // From zero the deficit has the density 1/2.4 up to the claim of 2. Near there, φ' = (φ − 1)/2.4.
  const phi = gerberShiu(riskModel({ premium: 2.4, claims: 'constant(2)' }), { penalty: 'deficit > 0.5' });
  const estimate = phi.estimate(u);
  expectCovers(estimate, 1 - (1 - 1.5 / 2.4) * Math.exp(u / 2.4));
  expect(estimate.error).toBeLessThan(1e-9);
});
