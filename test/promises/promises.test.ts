// Programs, problem files and links that were made with a release keep working. Each folder here records one release.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { riskModel, ruinProbability, toCode } from '../../src/index.js';
import { sheetFrom } from '../../web/link.js';
import { reportsFor } from '../../web/work/reports.js';
import { run, SYMBOLIC } from '../support.js';
import { surfaceOf } from './surface.js';

const RELEASES = readdirSync('test/promises').filter((name) => /^[\da-f]{7}$/.test(name));
const linesOf = (release, name) =>
  readFileSync(join('test/promises', release, name), 'utf8')
    .trim()
    .split('\n');

/** Names of generated constants belong to the spelling of a formula, which may improve. */
const isPromised = (name) => /^(rho\d*|R\d*|C|barrier|boundary|mass)$/.test(name);

/** Every key is still there, with its type. Numbers agree within their errors; words may change. */
function expectKept(now, then, path = 'result', slack = 0) {
  expect(typeof now, path).toBe(typeof then);
  if (typeof then === 'number') expect(Math.abs(now - then), path).toBeLessThanOrEqual(slack + 1e-9 * Math.abs(then));
  // A numeric result may gain a closed form.
  if (/\.(method|variable|code|decimal)$/.test(path) && !(then === 'numeric' && now === 'exact'))
    expect(now, path).toBe(then);
  if (typeof then !== 'object' || /\.(definitions|notes|assumptions)$/.test(path)) return;
  if (path.endsWith('.steps')) return expectKept(now[0], then[0], `${path}.0`);
  for (const key of Object.keys(then)) {
    if (path.endsWith('.constants') && !isPromised(key)) continue;
    const allowed = key === 'value' ? now.error + then.error : key === 'error' ? Infinity : 0;
    expectKept(now[key], then[key], `${path}.${key}`, allowed);
  }
}

describe.each(RELEASES)('the release %s', (release) => {
  const answers = linesOf(release, 'answers.jsonl').map((line) => JSON.parse(line));

  it('has lost no export, type, member, flag or key', () => {
    const today = new Set(surfaceOf('.'));
    expect(linesOf(release, 'surface.txt').filter((fact) => !today.has(fact))).toEqual([]);
  });

  it.each(answers)('saved $file, which gives the same', ({ quantity, file, status, columns, result }) => {
    const ask = (...flags) => run([quantity, join('test/promises', release, file), ...flags]);
    const answer = ask('--format', 'json', ...(result.steps ? ['--steps'] : []));
    expect(answer.status).toBe(status);
    expectKept(JSON.parse(answer.stdout), result);
    // Columns may be added after those that were released.
    expect(ask('--format', 'csv').stdout.split('\n')[0].split(',').slice(0, columns.split(',').length).join()).toBe(
      columns,
    );
  });

  it.each(answers.filter(({ status }) => status === 0))(
    'made a link for $file, which opens',
    async ({ hash, result }) => {
      const { sheet, fault } = await sheetFrom(hash);
      expect(fault).toBeUndefined();
      const values = Object.fromEntries(sheet.fields.where?.split(',').map((pair) => pair.split('=')) ?? []);
      const then = (result.sweep?.map((one) => one.result) ?? [result]).flatMap((one) => one.values);
      let csv;
      for (const report of reportsFor({ sheet, values, download: 'csv' })) csv = report.text;
      const [head, ...lines] = csv
        .trim()
        .split('\n')
        .map((line) => line.split(','));
      const rows = lines.map((cells) => ['value', 'error'].map((key) => Number(cells[head.indexOf(key)])));
      const name = 'R' in (result.constants ?? {}) ? 'R' : 'aic';
      if (then.length === 0) return expect(csv).toContain(`${name},${result.constants[name]}`.slice(0, 12));
      expect(rows).toHaveLength(then.length);
      rows.forEach(([value, error], k) => expectKept({ value, error }, { value: then[k].value, error: then[k].error }));
    },
  );
});

it.each([
  ['r', 'psi <- function(u, beta, c, lambda)'],
  ['python', 'def psi(u, beta, c, lambda_)'],
  ['javascript', 'function psi(u, beta, c, lambda)'],
  ['mathematica', 'psi[u_, beta_, c_, lambda_]'],
])('exported %s keeps its signature', (language, signature) => {
  expect(toCode(ruinProbability(riskModel(SYMBOLIC)), language)).toContain(signature);
});
