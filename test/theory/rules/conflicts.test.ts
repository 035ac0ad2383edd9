// Every entry of the table of conflicts, with the advice of its refusal.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { solve } from '../../../src/index.js';
import { QUANTITIES } from '../../../src/problem/registry.js';
import { CONFLICTS, FEATURES, wordsFor } from '../../../src/theory/rules/conflicts.js';
import { PATIENCE } from '../../fuzz/run.js';

const REGIMES = {
  switching: [
    [-1, 1],
    [2, -2],
  ],
};

/** What gives each feature to a problem. */
const GIVEN = {
  horizon: { horizon: 3 },
  every: { every: 1 },
  grace: { grace: 'exponential(2)' },
  barrier: { barrier: 5 },
  tax: { tax: 0.2 },
  drawdown: { drawdown: 'maximum - 3' },
  threshold: { threshold: 3, dividendRate: 0.2 },
  floor: { floor: 0.5 },
  excursionDiscount: { excursionDiscount: 0.3 },
  after: { after: 'depth - previous' },
  cause: { quantity: 'ruin', cause: 'claim' },
  creep: { creep: 2 },
  within: { within: 0.01 },
  approximation: { quantity: 'ruin', approximation: 'de-vylder' },
  byMoments: { quantity: 'ruin', approximation: 'renyi' },
  capital: { quantity: 'capital' },
  reach: { quantity: 'reach', target: 4 },
  dividends: { quantity: 'dividends', barrier: 5 },
  injections: { quantity: 'injections' },
  injectionCost: { quantity: 'dividends', injectionCost: 1.5, threshold: 3, dividendRate: 0.2 },
  bands: { quantity: 'dividends', bands: [0, 2, 5] },
  bestBarrier: { quantity: 'dividends', barrier: 'optimal' },
  bestThreshold: { quantity: 'dividends', threshold: 'optimal', dividendRate: 0.2 },
  records: { quantity: 'injections', policy: 'records', model: { sigma: 0.5 } },
  notRuin: {},
  surplus: { penalty: 'surplus' },
  minimum: { penalty: 'minimum' },
  maximum: { penalty: 'exp(-maximum)' },
  time: { penalty: 'time' },
  curved: { penalty: 'deficit^2' },
  varying: { model: { interest: 0.03 } },
  layers: { model: { premium: 'u < 2 ? 2 : 1.5' } },
  counts: { model: { counts: 'poisson(1)' } },
  endless: { every: 1 },
  phases: { model: { gains: 'erlang(2, 4)' } },
  wait: { model: { wait: 'gamma(1.5, 1.5)' } },
  gains: { model: { gains: 'gamma(1.5, 3)' } },
  mixed: { model: { sigma: 0.5, ...REGIMES } },
  stalls: { model: { premium: [4, 0], ...REGIMES } },
  fixed: { grace: 0.5 },
  deficit: { penalty: 'deficit' },
  creeps: { model: { sigma: 0.5 } },
  falling: { model: { premium: 0 } },
  perturbation: { model: { perturbation: 'stable(1.5, 0.2)' } },
  exponent: { model: { exponent: 's/2 + s^(3/2)', premium: undefined, claims: undefined } },
  subordinator: { model: { claims: 'gammaProcess(1, 1)' } },
  heavy: { quantity: 'ruin', model: { claims: 'pareto(2, 1)' } },
  march: { grace: 'exponential(2)', horizon: 3 },
  simulate: { method: 'simulate' },
  bounds: { method: 'bounds' },
};

function problemWith(features) {
  const parts = features.map((feature) => GIVEN[feature]);
  const { quantity, ...options } = Object.assign({ quantity: 'gerber-shiu' }, ...parts.toReversed());
  const model = Object.assign({ premium: 1.5, claims: 'exponential(1)' }, ...parts.map((part) => part.model));
  if (options.penalty) options.penalty = parts.flatMap(({ penalty }) => penalty ?? []).join(' * ');
  const takesDiscount = QUANTITIES[quantity].keys.includes('discount');
  return {
    quantity,
    ...options,
    model,
    ...(takesDiscount && { discount: 0.1 }),
    at: [quantity === 'capital' ? 0.1 : 2],
  };
}

function refusalOf(problem) {
  try {
    solve(problem);
  } catch (error) {
    return error;
  }
}

describe('a conflict', PATIENCE, () => {
  it.each(CONFLICTS.map((conflict, k) => [k + 1, conflict]))(
    'in row %i is refused, and its advice works',
    (_, conflict) => {
      const { first, second, also = [undefined], reason, lacks } = conflict;
      const reasons = [];
      for (const features of first.flatMap((a) => second.flatMap((b) => also.map((c) => [a, b, c].filter(Boolean))))) {
        const problem = problemWith(features);
        // `auto` keeps one released answer by simulation.
        const refusal = refusalOf({ method: 'numeric', ...problem });
        expect(refusal?.code, features.join()).toMatch(/^(invalid-input|unsupported)$/);
        if (refusal.message.includes(reason)) reasons.push(features);
        if (
          refusal.message.includes(reason) &&
          !CONFLICTS.some((other) => other !== conflict && other.reason === reason)
        )
          expect(refusal.code).toBe(lacks === 'meaning' ? 'invalid-input' : 'unsupported');
        const method = /can be simulated/.test(refusal.message)
          ? 'simulate'
          : /leave the method out/.test(refusal.message) && 'auto';
        if (method) {
          const { values } = solve({ ...problem, method, ...(method === 'simulate' && { paths: 2000 }) });
          expect(values[0].value, refusal.message).toBeGreaterThanOrEqual(0);
        }
      }
      expect(reasons).not.toEqual([]);
    },
  );

  it('names both of its keys', () => {
    const { message } = refusalOf(problemWith(['injections', 'grace']));
    expect(message).toBe('grace: a grace period has no meaning with injections: they leave no stay below zero');
  });
});

it('has an example for every feature', () => expect(Object.keys(GIVEN)).toEqual(Object.keys(FEATURES)));

it('is the table of the manual', () => {
  const listed = (features) => features.map(wordsFor).join('; ');
  const left = { meaning: 'no meaning', method: 'no method', formula: 'simulation' };
  const rows = CONFLICTS.map(({ first, second, also, lacks, reason }) => [
    listed(first),
    listed(second),
    listed(also ?? []),
    left[lacks],
    reason,
  ]);
  const [, section] = readFileSync('docs/conflicts.md', 'utf8').split(/^\| -.*\n/m);
  const shown = section
    .trim()
    .split('\n')
    .map((line) =>
      line
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  expect(shown).toEqual(rows);
});
