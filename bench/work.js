// The work that is timed. Each row names the peer, its job and our own call.
import { readFileSync, existsSync } from 'node:fs';
import { aggregate, data, riskModel, ruinProbability, scaleFunction } from '../dist/library/index.js';

export const spaced = (from, to, count) =>
  Float64Array.from({ length: count }, (_, k) => from + ((to - from) * k) / (count - 1));
export const mixtureOf = (count) =>
  Array.from({ length: count }, (_, k) => `1/${count} * exponential(${k + 1})`).join(' + ');

const ruinAt = (model, points) => () => ruinProbability(riskModel(model)).at(points);

function actuarRow(name, claims, job) {
  const points = spaced(0, 10, 1000);
  return { name, peer: 'actuar', job, agree: 1e-8, ours: ruinAt({ loading: 0.2, claims }, points) };
}

function mpmathRow(name, claims) {
  return {
    name: `${claims} at 200 points`,
    peer: 'mpmath',
    job: [name],
    agree: 1e-8,
    ours: ruinAt({ loading: 0.2, claims }, spaced(0.25, 50, 200)),
  };
}

/** The formula is what is timed; its value at 1 is what is compared. */
function sympyRow(name, job, solution, where = {}) {
  return {
    name,
    peer: 'sympy',
    job: [job],
    agree: 1e-9,
    ours: () => solution().toLatex(),
    check: () => [solution().where(where).at(1)],
  };
}

/** The Danish fire losses are not part of the package: DANISH names a CSV file with them in its last column. */
const path = process.env.DANISH;
export const danish =
  path &&
  existsSync(path) &&
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',').at(-1)));

function danishRow() {
  const name = 'the Danish curve, 101 points';
  if (!danish) return { name, missing: 'set DANISH to a CSV file of danishuni, from the R package fitdistrplus' };
  const ours = () =>
    ruinProbability(riskModel({ loading: 0.2, rate: 197, claims: data(danish) })).at(spaced(0, 1000, 101));
  return { name, peer: 'actuar', job: ['danish', path], agree: 2e-6, ours };
}

const aggregateRow = {
  name: 'the claims of a period at 50 points',
  peer: 'actuar',
  job: ['aggregate', 100],
  agree: 1e-6,
  ours: () => aggregate(riskModel({ rate: 100, claims: 'lognormal(0, 1)' })).at(spaced(152, 250, 50)),
};

export const ROWS = [
  actuarRow('2 exponentials at 1,000 points', mixtureOf(2), ['mixture', 2]),
  actuarRow('20 exponentials at 1,000 points', mixtureOf(20), ['mixture', 20]),
  actuarRow('50 exponentials at 1,000 points', mixtureOf(50), ['mixture', 50]),
  actuarRow('erlang(100, 100) at 1,000 points', 'erlang(100, 100)', ['erlang', 100]),
  mpmathRow('gamma', 'gamma(2.5, 2.5)'),
  mpmathRow('pareto', 'pareto(2.5, 1.5)'),
  danishRow(),
  aggregateRow,
  sympyRow('closed form: two exponentials', 'mixture', () =>
    ruinProbability(riskModel({ premium: 1, rate: 3, claims: '1/2 * exponential(3) + 1/2 * exponential(7)' })),
  ),
  sympyRow(
    'closed form: symbolic scale function',
    'scale',
    () =>
      scaleFunction(riskModel({ premium: 'c', rate: 'lambda', claims: 'exponential(beta)' }), { discount: 'delta' }),
    { c: 1.5, lambda: 1, beta: 2, delta: 0.1 },
  ),
  sympyRow('closed form: erlang(3, 3)', 'erlang', () =>
    ruinProbability(riskModel({ premium: '6/5', claims: 'erlang(3, 3)' })),
  ),
];
