// Bundles the entries into dist/, and writes the notices of the packages that end up inside them.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { PARSER_ALONE } from './aliases.js';
import { writeNotices } from './notices.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const shared = { bundle: true, target: 'node20', metafile: true, logLevel: 'warning', alias: PARSER_ALONE };
const forCommand = {
  ...shared,
  format: 'cjs',
  platform: 'node',
  outdir: 'dist/command',
  minify: true,
};

/** The command loads these only when it needs them, each from a file of its own. */
const ON_DEMAND = {
  '@observablehq/plot': 'plot',
  linkedom: 'dom',
  katex: 'katex',
  yaml: 'yaml',
  papaparse: 'csv',
  fflate: 'zip',
  saxes: 'xml',
};
const onDemand = {
  name: 'on demand',
  setup: (builder) => {
    builder.onResolve({ filter: /^[^.]/ }, ({ path }) =>
      Object.hasOwn(ON_DEMAND, path) ? { path: `./${ON_DEMAND[path]}.js`, external: true } : undefined,
    );
    // commander loads this for subcommands that are programs of their own, which takes a tenth of a start. There are none.
    builder.onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: 'unused' }));
    builder.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

for (const folder of ['dist/library', 'dist/command']) rmSync(folder, { recursive: true, force: true });

const builds = await Promise.all([
  // What users' programs share with the library stays outside it. Of mathjs only the parser is bundled, as the whole takes 0.7 s to load.
  build({
    ...shared,
    entryPoints: {
      index: 'src/index.ts',
      algebra: 'src/algebra/index.ts',
      nerdamer: 'src/export/nerdamer.ts',
      plot: 'src/export/plot/index.ts',
      report: 'src/report/index.ts',
    },
    outdir: 'dist/library',
    format: 'esm',
    splitting: true,
    platform: 'neutral',
    mainFields: ['module', 'main'],
    external: ['complex.js', 'nerdamer'],
    // linkedom asks for a canvas only to draw on one.
    alias: { ...PARSER_ALONE, canvas: './node_modules/linkedom/commonjs/canvas-shim.cjs' },
  }),
  build({
    ...forCommand,
    entryPoints: { main: 'src/cli/main.ts' },
    plugins: [onDemand],
    supported: { 'dynamic-import': false },
    // Only toMathjs() reads import.meta, and the command does not call it.
    logOverride: { 'empty-import-meta': 'silent' },
    define: { VERSION: JSON.stringify(manifest.version) },
  }),
  build({
    ...forCommand,
    entryPoints: Object.entries(ON_DEMAND).map(([name, out]) => ({ in: name, out })),
    external: ['canvas'],
  }),
]);
writeNotices(builds, 'dist');

// Node's loader of ES modules would add a tenth to every start.
writeFileSync('dist/command/package.json', '{ "type": "commonjs" }\n');
// In ASCII it is read without decoding. Only regular expressions hold other letters, and they take escapes.
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(
  'dist/command/main.js',
  readFileSync('dist/command/main.js', 'utf8').replace(/[\u0080-\uffff]/g, escaped),
);
copyFileSync('scripts/launcher.cjs', 'dist/command/lundberg.js');

// A run on a small question leaves V8's code for all that it uses. More code would take longer to load than it saves.
const rehearsal = [
  'ruin',
  '--loading',
  '20%',
  '--claims',
  '1/2 * exponential(3) + 1/2 * erlang(3, 7)',
  '--at',
  '0:1:1',
];
for (const format of ['text', 'latex'])
  execFileSync(process.execPath, ['dist/command/lundberg.js', ...rehearsal, '--format', format], {
    env: { ...process.env, LUNDBERG_SAVE_CODE: '1' },
  });
