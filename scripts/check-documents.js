// Compiles some derivations with pdflatex, and fails on an error or on a line that runs off the page.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gerberShiu, riskModel, ruinProbability, scaleFunction, toDocument } from '../dist/library/index.js';

const many = Array.from({ length: 9 }, (_, k) => `1/9 * exponential(${1.37 ** k})`).join(' + ');
const symbolic = { premium: 'c', rate: 'lambda', claims: 'p * exponential(b1) + (1 - p) * exponential(b2)' };
const documents = {
  classical: toDocument(
    ruinProbability(riskModel({ premium: 1, rate: 3, claims: '1/2 * exponential(3) + 1/2 * exponential(7)' })),
    [0, 1, 50],
  ),
  erlang: toDocument(
    gerberShiu(riskModel({ loading: 0.2, claims: 'erlang(12, 12)', sigma: 0.3 }), {
      discount: 0.05,
      penalty: 'deficit * surplus',
    }),
  ),
  erlangSymbols: toDocument(ruinProbability(riskModel({ premium: 'c', rate: 'lambda', claims: 'erlang(12, beta)' }))),
  erlangGains: toDocument(
    gerberShiu(riskModel({ claims: 'erlang(12, 12)', gains: 'erlang(2, 1)' }), { discount: 0.05, penalty: 'deficit' }),
  ),
  longNumbers: toDocument(scaleFunction(riskModel({ loading: 0.2, claims: many }), { discount: 0.05 })),
  mixture: toDocument(
    gerberShiu(riskModel({ ...symbolic, sigma: 'sigma' }), { discount: 'delta', penalty: 'deficit' }),
  ),
  waits: toDocument(
    ruinProbability(riskModel({ premium: 'c', claims: 'exponential(beta)', wait: 'erlang(2, lambda)' })),
  ),
};

const folder = process.argv[2] ?? mkdtempSync(join(tmpdir(), 'lundberg-'));
for (const [name, source] of Object.entries(documents)) {
  writeFileSync(join(folder, `${name}.tex`), source);
  const { status, stdout, error } = spawnSync(
    'pdflatex',
    ['-interaction=nonstopmode', '-halt-on-error', `${name}.tex`],
    { cwd: folder, encoding: 'utf8' },
  );
  const faults = error ? [error.message] : (stdout.match(/^(!|Overfull).*/gm) ?? []);
  console.log(`${name}: ${faults.join('; ') || 'compiles, and fits the page'}`);
  if (status !== 0 || faults.length > 0) process.exitCode = 1;
}
