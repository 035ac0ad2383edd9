// Seeded combinations of a model, rules and a payment: what is computed against what is simulated.
import { expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { drawsFrom } from '../accuracy/exact-cases.js';
import { PATIENCE, runs } from '../fuzz/run.js';

function drawn({ oneOf }) {
  const model = {
    premium: oneOf(1.5, 1.2, 'u < 3 ? 1.8 : 1.3', '1.2 + u/(5 + u)'),
    claims: oneOf('erlang(2, 2)', 'lognormal(-0.5, 1)', 'limit(exponential(0.9), 3)', 'gamma(0.5, 0.5)'),
    ...oneOf({}, {}, { sigma: 0.6 }, { interest: 0.04 }, { sigma: 0.5, interest: 0.03 }),
  };
  const threshold = { threshold: 3.5, dividendRate: 0.15 };
  const top = { ...oneOf({}, { barrier: 5 }, { tax: 0.25 }), ...oneOf({}, {}, threshold) };
  const grace = oneOf({}, {}, { grace: 'exponential(2)' }, { grace: 0.5 });
  const time = oneOf({ discount: 0.1 }, { horizon: 8 }, { discount: 0.1, horizon: 6 });
  const penalty = grace.grace ? oneOf('1', '2 + deficit') : oneOf('deficit', 'surplus * exp(-deficit)', 'deficit > 1');
  const asked = oneOf(
    { quantity: 'gerber-shiu', penalty, ...top, ...grace },
    { quantity: 'reach', target: 4.8, ...top, ...grace },
    { quantity: 'dividends', ...oneOf({ barrier: 5 }, threshold, { ...threshold, tax: 0.25 }), ...grace },
    { quantity: 'injections', ...top },
    { quantity: 'dividends', injectionCost: 1.1, ...oneOf({ barrier: 5 }, threshold) },
  );
  return { model, ...asked, ...time, at: [oneOf(0, 0.7, 2, 4.5)] };
}

/** A chain of phases. Tax and a grace period with a horizon take too long for a test. */
function drawnWithPhases({ oneOf, list }) {
  const law = () => oneOf('erlang(2, 2)', 'exponential(1.2)', 'lognormal(-0.5, 1)', 'uniform(0, 2)');
  const rates = list(2, () => oneOf(0.3, 1, 4));
  const regimes = {
    switching: [
      [-rates[0], rates[0]],
      [rates[1], -rates[1]],
    ],
    regime: oneOf(1, 2, [0.3, 0.7]),
    rate: oneOf([0.5, 1.5], [0, 2]),
    claims: list(2, law),
    ...oneOf(
      {},
      { sigma: [0, 0.6] },
      { premium: [2.5, -0.4] },
      {
        switchClaims: [
          [0, 'exponential(3)'],
          [0, 0],
        ],
      },
    ),
  };
  const wait = { wait: oneOf('erlang(2, 2)', '0.5 * exponential(0.7) + 0.5 * exponential(2)') };
  const gains = { gains: oneOf('exponential(2)', 'erlang(2, 5)'), gainRate: 0.5 };
  const model = {
    premium: 1.6,
    claims: law(),
    ...oneOf(regimes, regimes, wait, gains, { ...wait, sigma: 0.5 }, { ...regimes, ...gains }),
    ...oneOf({}, {}, { interest: 0.04 }),
  };
  // With interest, a negative premium changes its sign.
  if (Array.isArray(model.premium)) delete model.interest;
  const asked = oneOf(
    {
      quantity: 'gerber-shiu',
      penalty: oneOf('deficit', 'exp(-surplus)'),
      ...oneOf({}, { barrier: 5 }, { horizon: 6 }),
    },
    { quantity: 'gerber-shiu', ...oneOf({ tax: 0.25 }, { grace: 'exponential(2)' }) },
    { quantity: 'reach', target: 4.8 },
    { quantity: 'dividends', ...oneOf({ barrier: 5 }, { threshold: 3.5, dividendRate: 0.15 }) },
    { quantity: 'injections', ...oneOf({}, { barrier: 5 }) },
  );
  return { model, ...asked, discount: 0.1, at: [oneOf(0, 0.7, 2, 4.5)] };
}

const { numRuns, seed = 3 } = runs(24);
const problems = [drawn, drawnWithPhases].flatMap((problemFrom) => {
  const draw = drawsFrom(seed);
  return draw.list(numRuns, () => problemFrom(draw));
});

const atRecords = [{ barrier: 2 }, { threshold: 1, dividendRate: 0.45 }].map((rule) => ({
  model: { premium: 1.5, claims: 'erlang(2, 2)', interest: 0.05 },
  quantity: 'injections',
  policy: 'records',
  discount: 0.1,
  at: [1],
  ...rule,
}));

it.each([...problems, ...atRecords])('agree on %j', PATIENCE, (problem) => {
  const [computed] = solve({ ...problem, tolerance: 1e-4 }).values;
  const [simulated] = solve({ ...problem, method: 'simulate', paths: 10_000 }).values;
  expect(Math.abs(computed.value - simulated.value)).toBeLessThanOrEqual(computed.error + simulated.error);
  expect(computed.error).toBeLessThanOrEqual(1e-3 * Math.abs(computed.value));
});
