// Time and memory at the usual size and at ten times it, each in a fresh process; and the time of everyday calls.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { solve } from '../dist/library/index.js';
import { duration, printHead, printRow, timed } from './timing.js';
import { danish, mixtureOf } from './work.js';

const folder = mkdtempSync(join(tmpdir(), 'lundberg-'));
const REPORT = 'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';

function measure(args, input) {
  const started = performance.now();
  const { stderr, status } = spawnSync(process.execPath, ['--import', REPORT, 'dist/command/lundberg.js', ...args], {
    input,
    encoding: 'utf8',
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  if (status !== 0) throw new Error(stderr);
  return `${duration((performance.now() - started) / 1000)}, ${Math.round(stderr.trim().split('\n').at(-1) / 1024)} MB`;
}

const ruin = (claims, at) => measure(['ruin', '--loading', '0.2', '--claims', claims, '--at', at, '--format', 'csv']);

function claimsFile(count) {
  const path = join(folder, `${count}.csv`);
  const amount = (k) => (1000 * (((k + 0.5) / count) ** -0.3 - 1)).toFixed(4);
  writeFileSync(
    path,
    `Id,Amount\n${Array.from({ length: count }, (_, k) => `C${k},${amount((k * 7919) % count)}`).join('\n')}`,
  );
  return path;
}

const line = (k) => JSON.stringify({ quantity: 'ruin', model: { premium: 2 + k, claims: 'exponential(1)' }, at: [1] });
const JOBS = [
  ['a mixture of exponentials', 'phases', 30, (n) => ruin(mixtureOf(n), '0:10:0.01')],
  ['an Erlang distribution', 'phases', 30, (n) => ruin(`erlang(${n}, ${n})`, '0:10:0.01')],
  ['a closed form as CSV', 'points', 100_000, (n) => ruin(mixtureOf(3), `0:${(n - 1) / n}:${1 / n}`)],
  ['a claims file', 'claims', 100_000, (n) => ruin(`data("${claimsFile(n)}")`, '0:20000:200')],
  [
    'capital at year ends',
    'periods',
    30,
    (n) =>
      measure([
        'capital',
        '--loading',
        '0.2',
        '--counts',
        'poisson(50)',
        '--claims',
        'gamma(0.5, 1)',
        '--horizon',
        n,
        '--at',
        '0.005',
      ]),
  ],
  ['batch', 'lines', 10_000, (n) => measure(['batch'], Array.from({ length: n }, (_, k) => line(k)).join('\n'))],
];
printHead('job', 'size', 'time and memory', 'at ten times the size');
for (const [name, unit, size, run] of JOBS.filter(([name]) => name.includes(process.argv[2] ?? '')))
  printRow(name, `${size.toLocaleString('en')} ${unit}`, run(size), run(10 * size));
rmSync(folder, { recursive: true });

const loaded = (claims, more) => ({ loading: 0.2, claims, ...more });
const PERTURBED = { premium: 3, rate: 2, claims: 'erlang(2, 2)', sigma: 0.5 };
const penalty = (model, options) => ({ quantity: 'gerber-shiu', model, discount: 0.1, at: '1:10.9:0.1', ...options });
const times = (model) => ({
  quantity: 'density',
  model,
  of: ['time', 'peakTime'],
  start: 1,
  drawdown: '0.6 * maximum - 0.5',
  at: '0.1:4:0.1 x 0.05:3.95:0.1',
});
const amounts = (count) => Array.from({ length: count }, (_, k) => Math.sqrt(((k + 0.5) / count) ** -0.8 - 1));
const ring = (rate) => ({
  rate,
  switching: rate.map((_, i) =>
    rate.map((_, j) => rate.length * (Number(j === (i + 1) % rate.length) - Number(j === i))),
  ),
});
const CALLS = [
  ['10 phases, formula and values', penalty(loaded(mixtureOf(10)))],
  ['30 phases, formula and values', penalty(loaded(mixtureOf(30)))],
  ['20 phases with 5 of gains', penalty(loaded(mixtureOf(20), { gains: 'erlang(5, 5)' }))],
  ['20 phases with 5 of waits', penalty(loaded('erlang(20, 20)', { wait: mixtureOf(5) }))],
  [
    'a symbolic mixture, discounted',
    {
      quantity: 'gerber-shiu',
      model: { premium: 'c', rate: 'lambda', claims: 'p * exponential(a) + (1 - p) * exponential(b)' },
      discount: 'delta',
    },
  ],
  ...['gamma(2.5, 2.5)', 'pareto(2, 1)', 'lognormal(0, 1)'].map((claims) => [
    `${claims} at 1,000 points`,
    { quantity: 'ruin', model: loaded(claims), at: '0:99.9:0.1' },
  ]),
  [
    'a general penalty at 100 points',
    penalty(loaded('gamma(2.5, 2)'), { penalty: 'sqrt(deficit + minimum * surplus)' }),
  ],
  [
    'derive, with symbols',
    {
      quantity: 'derive',
      model: { premium: 'c', rate: 'lambda', claims: 'exponential(beta)' },
      discount: 'delta',
      formula: 'Z(u) - Z(b) * W(u) / W(b)',
    },
  ],
  [
    'derive at 100 points, lognormal claims',
    {
      quantity: 'derive',
      model: loaded('lognormal(0, 1)'),
      discount: 0.05,
      formula: 'Z(u) - Z(12) * W(u) / W(12)',
      at: '1:10.9:0.1',
    },
  ],
  ['Pareto claims within 1e-8', { quantity: 'ruin', model: loaded('pareto(2.5, 1.5)'), within: 1e-8 }],
  ['20 phases for a lognormal', { quantity: 'ruin', model: loaded('exponentials(lognormal(0, 1), 20)'), at: [1] }],
  ['all families on 2,000 claims', { quantity: 'fit', claims: 'data("x")', data: { x: amounts(2000) } }],
  [
    "Burr's distribution on a million claims",
    { quantity: 'fit', claims: 'data("x")', family: 'burr', data: { x: amounts(1e6) } },
  ],
  ...['erlang(2, 2)', 'lognormal(0, 1)'].map((claims) => [
    `interest at 100 points, ${claims}`,
    { quantity: 'ruin', model: loaded(claims, { interest: 0.05 }), at: '0:49.5:0.5' },
  ]),
  [
    '12 regimes of 3 phases at 1,000 points',
    { quantity: 'ruin', model: loaded('erlang(3, 3)', ring([9, 8, 6, 4, 3, 2, 2, 3, 4, 6, 8, 9])), at: '0:99.9:0.1' },
  ],
  [
    '2 regimes of lognormal claims at 1,000 points',
    { quantity: 'ruin', model: loaded('lognormal(0, 1)', ring([0.5, 3])), at: '0:99.9:0.1' },
  ],
  [
    'a sweep of 1,000 loadings',
    {
      quantity: 'ruin',
      model: { loading: 'theta', claims: 'erlang(3, 3)' },
      sweep: { theta: '0.001:1:0.001' },
      at: [5],
    },
  ],
  ...[{ rate: 100 }, { counts: 'negativeBinomial(mean = 100, sd = 20)' }].map((arrivals) => [
    `a 99.9% quantile of 100 lognormal claims, with ${arrivals.rate ? 'Poisson' : 'negative binomial'} counts`,
    { quantity: 'aggregate', model: { ...arrivals, claims: 'lognormal(0, 2)' }, kind: 'quantile', at: [0.999] },
  ]),
  ...(danish
    ? [
        [
          'capital at ten year ends on the Danish losses',
          {
            quantity: 'capital',
            model: loaded('data("x")', { rate: 197 }),
            data: { x: danish },
            horizon: 10,
            every: 1,
            at: [0.005],
          },
        ],
      ]
    : []),
  ['a million paths', penalty(PERTURBED, { method: 'simulate', paths: 1e6, at: [5] })],
  ['drawdown at 100 points, rational', penalty(PERTURBED, { drawdown: '0.5 * maximum - 0.5' })],
  ['drawdown at 100 points, gamma claims', penalty(loaded('gamma(2.5, 2)'), { drawdown: '0.5 * maximum - 0.5' })],
  ['joint times on 40 × 40, Brownian', times({ premium: 0.3, sigma: 1 })],
  ['joint times on 40 × 40, exponential claims', times({ premium: 1.1, rate: 2, claims: 'exponential(2)' })],
];
printHead('call of solve', 'first calls', 'warm');
for (const [name, problem] of CALLS.filter(([name]) => name.includes(process.argv[2] ?? ''))) {
  const { first, best } = timed(() => solve(problem), 0.5);
  printRow(name, duration(first), duration(best));
}
