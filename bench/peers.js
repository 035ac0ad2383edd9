// Times us and the peers on the same work, and checks that the answers agree.
import { spawnSync } from 'node:child_process';

import { riskModel, ruinProbability } from '../dist/library/index.js';
import { duration, printHead, printRow, timed } from './timing.js';
import { mixtureOf, ROWS, spaced } from './work.js';

const SYMPY_SECONDS = 40;
// Debian installs the peers for the system's Python, which another may hide. Cohen's method needs mpmath 1.3.
const has = (python, test) => spawnSync(python, ['-c', test]).status === 0;
const pythonFor = (peer) =>
  ['python3', '/usr/bin/python3'].find((python) =>
    has(python, peer === 'mpmath' ? 'from mpmath import mp; mp.invlapcohen' : 'import sympy'),
  ) ?? '/usr/bin/python3';

function runPeer({ peer, job }) {
  const [command, ...args] =
    peer === 'actuar' ? ['Rscript', 'bench/actuar.R', ...job] : [pythonFor(peer), 'bench/peers.py', peer, ...job];
  const { stdout, status, error } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: peer === 'sympy' ? 1000 * (SYMPY_SECONDS + 1) : undefined,
  });
  if (error?.code === 'ETIMEDOUT') return { first: SYMPY_SECONDS, best: SYMPY_SECONDS, stopped: true };
  if (status !== 0) return undefined;
  const [first, best, ...values] = stdout.trim().split(/\s+/).map(Number);
  return { first, best, values };
}

/** The first calls of one process vary by half, with the moment at which V8 compiles them. */
const PROCESSES = 5;

/** Our side of a row, from the middle one of some new processes, so that no other row has warmed its code. */
const runOurs = ({ name }) =>
  Array.from({ length: PROCESSES }, () =>
    JSON.parse(spawnSync(process.execPath, ['bench/row.js', name], { encoding: 'utf8' }).stdout),
  ).sort((a, b) => a.first - b.first)[PROCESSES >> 1];

const blas = spawnSync('Rscript', ['-e', 'cat(sessionInfo()$BLAS)'], { encoding: 'utf8' }).stdout;
if (blas) console.log(`R's BLAS is ${blas}.`);

printHead(
  'work',
  'lundberg: first calls, warm',
  'peer: first calls, warm',
  'ratio',
  'warm ratio',
  'largest relative difference',
);
for (const row of ROWS.filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
  const theirs = row.missing ? undefined : runPeer(row);
  if (!theirs) {
    printRow(row.name, `skipped: ${row.missing ?? `${row.peer} is missing, or failed`}`, '', '', '', '');
    continue;
  }
  const { values, ...ours } = runOurs(row);
  const gap = theirs.values && Math.max(...theirs.values.map((value, k) => Math.abs(value / values[k] - 1)));

  const over = theirs.stopped ? 'over ' : '';
  printRow(
    row.name,
    `${duration(ours.first)}, ${duration(ours.best)}`,
    `${row.peer}: ${over}${duration(theirs.first)}${over ? '' : `, ${duration(theirs.best)}`}`,
    ...['first', 'best'].map((measure) => `${over}${Number((theirs[measure] / ours[measure]).toPrecision(3))}`),
    gap?.toExponential(0) ?? 'no answer',
  );
  if (theirs.values && !(gap <= row.agree)) process.exitCode = 1;
}

printHead('work', 'lundberg', 'baseline', 'ratio');
const compare = (name, ours, baseline) =>
  printRow(name, duration(ours), duration(baseline), (ours / baseline).toFixed(2));
const points = spaced(0.001, 10, 100_000);
for (const terms of [2, 20]) {
  const psi = ruinProbability(riskModel({ loading: 0.2, claims: mixtureOf(terms) }));
  const rates = Float64Array.from({ length: terms }, (_, k) => k + 0.5);
  const bare = () => {
    const values = new Float64Array(points.length);
    for (let k = 0; k < points.length; k++) {
      let total = 0;
      for (let j = 0; j < terms; j++) total += Math.exp(-rates[j] * points[k]);
      values[k] = total;
    }
    return values;
  };
  compare(
    `${terms} terms at 100,000 points, beside a bare loop`,
    timed(() => psi.at(points), 1).first,
    timed(bare, 1).first,
  );
}

// Extra certificates slow every start of Node alike, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const start = (...args) => timed(() => spawnSync(process.execPath, args, { env })).first;
const example = [
  'ruin',
  '--premium',
  '1',
  '--rate',
  '3',
  '--claims',
  '1/2 * exponential(3) + 1/2 * exponential(7)',
  '--format',
  'latex',
];
compare('the first example, beside bare Node', start('dist/command/lundberg.js', ...example), start('-e', ''));
