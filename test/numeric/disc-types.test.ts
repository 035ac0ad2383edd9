import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

/** The lines that the compiler refuses. */
function refused(lines) {
  const name = resolve('src/numeric/example.ts');
  const source = ["import { Approx, Ball } from './disc.js'; export let bound: Ball, guess: Approx;", ...lines];
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: [] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => (file === name ? source.join('\n') : readFile(file));
  const program = ts.createProgram([name], options, host);
  return program
    .getSemanticDiagnostics(program.getSourceFile(name))
    .map(({ file, start }) => source[file.getLineAndCharacterOfPosition(start).line]);
}

it('an estimate does not compile where a bound is wanted', () => {
  const allowed = ['bound = Ball.of(1).add(Ball.rounded(0.1)).exp();', 'guess = Ball.one.mul(Approx.of(2, 0, 0.1));'];
  const forbidden = [
    'bound = Approx.of(1, 0, 0.1);',
    'bound = Ball.one.add(Approx.of(1));',
    'bound = Approx.of(1).div(Ball.one).log();',
    'bound = Ball.one.widen(Approx.of(0.1));',
    'bound = Approx.of(1, 0, 0.1).centre();',
  ];
  expect(refused([...allowed, ...forbidden])).toEqual(forbidden);
});
