// Figures 1 to 5 of Wang, Chen and Li, "Generalized Expected Discounted Penalty Function at General Drawdown for Lévy
// Risk Processes", each as an SVG picture and a CSV file of its data.
//
//   npm run build && node examples/drawdown-figures.js [FOLDER]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { densityAtRuin, riskModel, ruinProbability } from 'lundberg';
import { plot } from 'lundberg/plot';

const folder = process.argv[2] ?? 'figures';
const drawdown = 'a * maximum - b';
/** Table 1 of the paper. The first level is plain ruin. */
const LEVELS = [
  { a: 0, b: 0 },
  { a: 0.3, b: 0.5 },
  { a: 0.5, b: 0.5 },
  { a: 0.6, b: 0.5 },
];

const steps = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, k) => Number((from + ((to - from) * k) / count).toFixed(6)));

function save(name, curves, at, options = {}) {
  const rows = curves.flatMap(({ where, solution }) =>
    at.map((point) => {
      const { value, error } = solution.estimate(point);
      return [...Object.values(where), point, value, error].flat();
    }),
  );
  const head = [...Object.keys(curves[0].where), ...curves[0].solution.variable.split(', '), 'value', 'error'];
  writeFileSync(join(folder, `${name}.csv`), [head, ...rows].map((row) => `${row.join(',')}\n`).join(''));
  writeFileSync(join(folder, `${name}.svg`), plot(curves, { at, ...options }));
  console.log(join(folder, `${name}.svg`));
}

/** The probability of a drawdown: (a) against the initial surplus, (b) against the premium c at a surplus of 1. */
function probabilities(name, spec, [least, most]) {
  const psi = ruinProbability(riskModel({ premium: 'c', ...spec }), { drawdown });
  const sweep = (premiums) => LEVELS.flatMap(({ a, b }) => psi.sweep({ a: [a], b: [b], c: premiums }));
  save(`${name}a`, sweep([least]), steps(1, 10, 45), { log: false });
  save(`${name}b`, sweep(steps(least, most, 40)), [1], { log: false });
}

/** The joint density of the time of the drawdown and the time of the last peak before it, for Brownian motion. */
function jointTimes(name, changes) {
  const model = riskModel({ premium: 'mu', sigma: 'sigma' });
  const density = densityAtRuin(model, { of: ['time', 'peakTime'], start: 'x0', drawdown });
  const curves = changes.map((change) => {
    const where = { x0: 1, mu: 0.3, sigma: 1, ...LEVELS[3], ...change };
    return { where, solution: density.where(where) };
  });
  // The peaks start above 0, where the density is unbounded.
  const grid = steps(0.05, 2, 39).flatMap((time) => steps(0.025, 1.975, 39).map((peak) => [time, peak]));
  save(name, curves, grid, { width: 520 });
}

mkdirSync(folder, { recursive: true });
probabilities('figure-1', { rate: 2, claims: 'exponential(2)' }, [1.1, 2.1]);
probabilities('figure-2', { sigma: 1 }, [1.1, 2.1]);
probabilities('figure-3', { rate: 2, claims: 'erlang(2, 2)', sigma: 0.5 }, [3, 7.5]);
jointTimes('figure-4', [LEVELS[0], LEVELS[3]]);
// The paper does not say how far it raises the drift and the volatility.
jointTimes('figure-5', [{}, { x0: 2 }, { mu: 0.6 }, { sigma: 1.5 }]);
