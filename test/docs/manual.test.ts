import { toJsonSchema } from '@valibot/to-json-schema';
import { spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { TYPED_LAWS } from '../../src/models/fitting/fitted-law.js';
import { QUANTITIES, QUANTITY_NAMES } from '../../src/problem/registry.js';
import { problemSchema } from '../../src/problem/schema.js';
import { solve } from '../../src/index.js';
import { expectCovers, run, shellWords } from '../support.js';
import { blocksOf, expectShown, PAGES, textOf, userFolder } from './pages.js';

const succeeds = (command, ...args) => spawnSync(command, args).status === 0;

/** For each language: the file, how it is run, whether it can be, and how a value is printed. */
const LANGUAGES = {
  js: ['example.mjs', process.execPath, () => true, (value) => `console.log(String(${value}));`],
  r: [
    'example.R',
    'Rscript',
    () => succeeds('Rscript', '-e', 'library(actuar); library(jsonlite)'),
    (value) => `writeLines(format(${value}, digits = 15))`,
  ],
  python: ['example.py', 'python3', () => succeeds('python3', '--version'), (value) => `print(${value})`],
};
const CLAIM = /^(.+?);? +(?:\/\/|#) => (.*)$/gm;

/** The last digits of a value, and so its error and the width of its column, may differ between releases of Node. */
const blurred = (text) =>
  text
    .replace(/\d(\.\d+)?e-\d+/g, 'tiny')
    .replace(/\d+\.\d{8,}/g, (digits) => Number(digits).toPrecision(7))
    .replace(/(?<=\S) +/g, ' ');

describe.each(PAGES)('%s', (page) => {
  const commands = blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1));
  it.each(commands.map((command) => /^(.*)\n([^]*)$/.exec(command).slice(1)))(
    'prints what it shows for %s',
    (line, shown) => {
      const options = userFolder();
      const [call, input] = line.split(/ < (?=\S+\.jsonl$)/);
      const { stdout, stderr, status } = run(shellWords(call).slice(1), {
        ...options,
        input: input && textOf(join(options.cwd, input)),
      });
      // A line of dots stands for lines that are left out.
      if (shown.includes('…\n')) {
        expect(status).toBe(0);
        for (const part of shown.split('…\n')) expect(stdout + stderr).toContain(part);
      } else expect(blurred(stdout + stderr)).toBe(blurred(shown));
    },
  );

  for (const [language, [file, runner, isInstalled, printed]] of Object.entries(LANGUAGES)) {
    const source = blocksOf(page, language).join('\n');
    if (!source) continue;
    it.runIf(isInstalled())(`gives the values that it shows in ${language}`, () => {
      const options = userFolder();
      writeFileSync(
        join(options.cwd, file),
        source.replace(CLAIM, (_, value) => printed(value)),
      );
      const { stdout, stderr, status } = spawnSync(runner, [file], options);
      expect(status, stderr).toBe(0);
      const [lines, claims] = [stdout.trim().split('\n'), [...source.matchAll(CLAIM)]];
      expect(lines).toHaveLength(claims.length);
      claims.forEach(([, , shown], k) => expectShown(lines[k], shown));
    });
  }

  it('links only to what exists', () => {
    const anchorOf = (heading) => heading.replace(/^#+ /, '').toLowerCase().replaceAll(' ', '-');
    for (const [, path, anchor] of textOf(page).matchAll(/(?:\]\(|src=")([\w./-]*)(?:#([\w-]+))?[)"]/g)) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(target), target).toBe(true);
      if (anchor)
        expect(
          textOf(target)
            .match(/^#+ .*/gm)
            .map(anchorOf),
        ).toContain(anchor);
    }
  });
});

describe('the manual', () => {
  it('names every law, quantity and option', () => {
    for (const { name } of TYPED_LAWS) expect(textOf('docs/models.md')).toContain(`\`${name}(`);
    const rows = textOf('docs/quantities.md').split('\n');
    for (const [name, { keys }] of Object.entries(QUANTITIES))
      for (const key of keys) expect(rows.find((row) => row.startsWith(`| \`${name}\``))).toContain(`\`${key}\``);
  });

  it('shows the example problem as it is', () => {
    expect(blocksOf('docs/problem-format.md', 'yaml')).toEqual([textOf('examples/problem.yaml')]);
    expect(blocksOf('docs/actuary.md', 'yaml')).toEqual([textOf('examples/fire.yaml')]);
  });

  it('holds the current JSON Schema', async () => {
    const schema = toJsonSchema(problemSchema);
    schema.properties.quantity.enum = QUANTITY_NAMES;
    // In a file the subcommand may stand in for the quantity.
    schema.required = [];
    await expect(`${JSON.stringify({ title: 'A lundberg problem', ...schema }, null, 2)}\n`).toMatchFileSnapshot(
      '../../docs/problem.schema.json',
    );
  });
});

it('has recipes that give the same by the exact and the numeric route', () => {
  const recipes = [
    ...textOf('docs/recipes.md')
      .split('## Identities')[1]
      .matchAll(/\| `([^`]+)` +\| +\d? *\|$/gm),
  ].map(([, formula]) => formula);
  expect(recipes).toHaveLength(12);
  for (const formula of recipes) {
    const symbols = Object.entries({ c: 1.5, b: 4, q: 0.1, theta: 0.7 }).filter(
      ([name]) => name === 'c' || new RegExp(`\\b${name}\\b`).test(formula),
    );
    const model = { premium: 'c', claims: 'erlang(2, 2)', sigma: 0.5 };
    const problem = { quantity: 'derive', model, formula, discount: 0.05, where: Object.fromEntries(symbols), at: [2] };
    const [exact, numeric] = ['exact', 'numeric'].map((method) => solve({ ...problem, method }).values[0]);
    expectCovers(numeric, exact.value);
  }
});
