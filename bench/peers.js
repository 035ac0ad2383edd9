// Times us and the peers on the same work, and checks that the answers agree.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { riskModel, ruinProbability } from '../dist/library/index.js';
import { duration, printHead, printRow, timed } from './timing.js';
import { mixtureOf, ROWS, spaced } from './work.js';

const SYMPY_SECONDS = 40;
// Debian installs mpmath and SymPy for the system's Python, which another may hide.
const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';

function runPeer({ peer, job }) {
  const [command, ...args] =
    peer === 'actuar' ? ['Rscript', 'bench/actuar.R', ...job] : [PYTHON, 'bench/peers.py', peer, ...job];
  const { stdout, status, error } = spawnSync(command, args, {
    encoding: 'utf8',
    timeout: peer === 'sympy' ? 1000 * (SYMPY_SECONDS + 1) : undefined,
  });
  if (error?.code === 'ETIMEDOUT') return { seconds: SYMPY_SECONDS, stopped: true };
  if (status !== 0) return undefined;
  const [seconds, ...values] = stdout.trim().split(/\s+/).map(Number);
  return { seconds, values };
}

printHead('work', 'lundberg', 'peer', 'ratio', 'aim', 'largest relative difference');
for (const row of ROWS.filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
  const theirs = row.missing ? undefined : runPeer(row);
  if (!theirs) {
    printRow(row.name, `skipped: ${row.missing ?? `${row.peer} is missing, or failed`}`, '', '', '', '');
    continue;
  }
  const ours = timed(row.ours);
  const values = row.check?.() ?? ours.result;
  const gap = theirs.values && Math.max(...theirs.values.map((value, k) => Math.abs(value / values[k] - 1)));
  const ratio = theirs.seconds / ours.seconds;
  const over = theirs.stopped ? 'over ' : '';
  printRow(
    row.name,
    duration(ours.seconds),
    `${row.peer}, ${over}${duration(theirs.seconds)}`,
    `${over}${Number(ratio.toPrecision(3))}`,
    `${row.least}${ratio < row.least ? ', missed' : ''}`,
    gap?.toExponential(0) ?? 'no answer',
  );
  if (theirs.values && !(gap <= row.agree)) process.exitCode = 1;
}

printHead('work', 'lundberg', 'baseline', 'ratio', 'at most');
const compare = (name, ours, baseline, most) =>
  printRow(
    name,
    duration(ours),
    duration(baseline),
    (ours / baseline).toFixed(2),
    `${most}${ours / baseline > most ? ', missed' : ''}`,
  );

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
    timed(() => psi.at(points), 1).seconds,
    timed(bare, 1).seconds,
    2,
  );
}

// Extra certificates slow every start of Node alike, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const start = (...args) => timed(() => spawnSync(process.execPath, args, { env })).seconds;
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
compare('the first example, beside bare Node', start('dist/command/lundberg.js', ...example), start('-e', ''), 3);
