// Tries many problems with exact answers, and prints each whose stated error does not cover the truth.
// Usage, after a build: node scripts/exact-sweep.js [CASES_PER_FAMILY] [SEED] [PATTERN]
import { solve } from '../dist/library/index.js';
import { drawsFrom, FAMILIES } from '../test/accuracy/exact-cases.js';

/** A slow family gets fewer cases. */
const MILLISECONDS_PER_FAMILY = 40_000;

const [count = 500, seed = 1, pattern = ''] = process.argv.slice(2);
const figure = (x) => x.toExponential(0);
let [tried, failures] = [0, 0];

for (const [name, caseOf] of Object.entries(FAMILIES).filter(([name]) => new RegExp(pattern).test(name))) {
  const [draw, errors, times] = [drawsFrom(Number(seed)), [], []];
  let worst = 0;
  const deadline = performance.now() + MILLISECONDS_PER_FAMILY;
  for (let k = 0; k < count && performance.now() < deadline; k++, tried++) {
    const { problem, truth, error: known } = caseOf(draw);
    const start = performance.now();
    try {
      const [{ value, error }] = solve(problem).values;
      const share = Math.abs(value - truth) / (error + known) || 0;
      worst = Math.max(worst, share);
      errors.push(error / Math.abs(truth) || 0);
      if (share > 1) throw new Error(`${value} ± ${error}, but the truth is ${truth}`);
    } catch ({ message }) {
      failures++;
      console.log(`  ${JSON.stringify(problem)}\n    ${message}`);
    }
    times.push(performance.now() - start);
  }
  const [typical, widest] = [0.5, 1].map(
    (share) => errors.sort((a, b) => a - b)[Math.floor(share * (errors.length - 1))] ?? NaN,
  );
  console.log(
    `${name}: of ${times.length} cases, the worst miss is ${worst.toFixed(2)} of its error; relative errors ${figure(typical)}, at most ${figure(widest)}; at most ${(Math.max(...times) / 1000).toFixed(1)} s`,
  );
}
console.log(`${failures} of ${tried} cases missed or were refused`);
process.exitCode = failures ? 1 : 0;
