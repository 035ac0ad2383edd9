import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../src/cli/examples.js';
import { expectClose, folderWith, MIXTURE, run, shellWords } from '../support.js';

const FLAGS = ['--premium', '1', '--rate', '3', '--claims', MIXTURE.claims];
const YAML = '# a comment\nmodel:\n  loading: 20%\n  claims: exponential(beta)\nwhere:\n  beta: 2\nat: "0:1:0.5"\n';

describe('the command', () => {
  it('prints the closed form', () => {
    expect(run(['ruin', ...FLAGS, '--format', 'latex'])).toMatchObject({
      status: 0,
      stderr: '',
      stdout: '\\frac{24}{35} e^{-u} + \\frac{1}{35} e^{-6 u}\n',
    });
  });

  it.each([
    ['rate', 'model:\n  premium: 2\n  rate:\n  claims: exponential(1)\n'],
    ['horizon', '{"model": {"premium": 2, "claims": "exponential(1)"}, "horizon": null}'],
  ])('gives no default to an empty %s', (key, input) => {
    expect(run(['ruin', '-'], { input })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`${key}: it is empty`),
    });
  });

  it('prints a table, with exact steps in a range', () => {
    const rows = run(['ruin', ...FLAGS, '--at', '0:0.3:0.1', '--at', '1/2', '--format', 'csv'])
      .stdout.trim()
      .split('\n');
    expect(rows.map((row) => row.split(',')[0])).toEqual(['u', '0', '0.1', '0.2', '0.3', '0.5']);
    expectClose(Number(rows[5].split(',')[1]), 0.4173292257563162);
  });

  it.each([
    ['YAML', YAML],
    [
      'JSON',
      JSON.stringify({ model: { loading: 0.2, claims: 'exponential(beta)' }, where: { beta: 2 }, at: [0, 0.5, 1] }),
    ],
    ['YAML with a mark and Windows line ends', `\ufeff${YAML.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
  ])('reads a problem in %s, and flags override it', (_, content) => {
    const file = join(folderWith({ problem: content }), 'problem');
    const { values } = JSON.parse(run(['ruin', file, '--premium', '1', '--format', 'json']).stdout);
    expectClose(values[2].value, 0.5 * Math.exp(-1));
  });

  it('sends notes and errors to standard error', () => {
    expect(run(['ruin', '--premium', '1', '--claims', 'exponential(1)'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('\npsi(u) = 1\n'),
      stderr: expect.stringMatching(/^warning: .*certain/),
    });
    for (const [args, pattern] of [
      [['ruin', '--premium', '1', '--claims', 'exponentail(1)'], /did you mean "exponential"/],
      [['ruin', ...FLAGS, '--sigam', '1'], /--sigma/],
      [['riun'], /ruin/],
      [['ruin', 'absent.yaml'], /cannot read "absent.yaml"/],
      [['ruin', ...FLAGS, '--format', 'latx'], /did you mean "latex"/],
      [['ruin', ...FLAGS, '--at', '0:1e9:1'], /limit/],
    ]) {
      expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(pattern) });
    }
  });

  it('answers every line of a batch', () => {
    const lines = [
      JSON.stringify({ quantity: 'ruin', model: MIXTURE, at: [0] }),
      '{oops',
      '',
      '{"quantity": "ruin", "modle": {}}',
      '{"quantity": "invert", "transform": "1/s"}',
    ];
    const { status, stdout } = run(['batch'], { input: lines.join('\r\n') });
    const answers = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(status).toBe(0);
    expect(answers.map(({ error, text }) => error?.code ?? text)).toEqual([
      '24/35 * exp(-u) + 1/35 * exp(-6*u)',
      'invalid-input',
      'invalid-input',
      '1',
    ]);
    expect(answers[2].error.message).toContain('did you mean "model"');
  });

  it.each(Object.entries(EXAMPLES))('has help for %s whose examples run', (name, examples) => {
    const help = run([name, '--help']).stdout;
    for (const example of examples) {
      expect(help).toContain(`lundberg ${name} ${example}`);
      expect(run([name, ...shellWords(example)], { cwd: 'examples' })).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/\S/),
      });
    }
  });
});
