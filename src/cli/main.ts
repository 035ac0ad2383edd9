// The command: its subcommands, and how it ends.
import { Command, CommanderError } from 'commander';
import { dirname } from 'node:path';
import { coded, type LundbergError } from '../errors.js';
import { choice } from '../options.js';
import { commandLine, type Flags, numberFlag, problemOf } from '../problem/from-flags.js';
import { QUANTITIES, QUANTITY_NAMES, type QuantityName } from '../problem/registry.js';
import { asOneCall } from '../progress.js';
import { lawTable } from '../report/laws.js';
import { warningsOf } from '../report/summary.js';
import { aligned } from '../report/text.js';
import { errorObject, runBatch } from './batch.js';
import { EXAMPLES } from './examples.js';
import { addFlags, checkValues, repeatedFlags } from './flags.js';
import { isKnownGuess, meantCall } from './guesses.js';
import { FORMATS, present, type Presentation } from './output.js';
import { checkPictureName, pictureOf, savePicture } from './picture.js';
import { poseWithFiles, readProblemFile } from './problem-file.js';
import { withProgress } from './progress.js';
import { print, remark } from './terminal.js';

/** The version in package.json, put in by the build. */
declare const VERSION: string;

const BAD_INPUT = 2;

function fail(error: unknown): void {
  const { code, message } = coded(error);
  remark(`error: ${message}\n`);
  process.exitCode ||= code === 'accuracy' || code === 'internal' ? 1 : BAD_INPUT;
}

/** More refusals of single rows than this are only counted. */
const MOST_REPORTED = 10;

async function run(quantity: QuantityName, file: string | undefined, flags: Flags): Promise<void> {
  const refusals: LundbergError[] = [];
  try {
    checkValues(flags);
    const format = choice('format', flags.format as Presentation['format'], FORMATS);
    const saved = file === undefined ? {} : await readProblemFile(file);
    const presentation = {
      format,
      steps: flags.steps === true,
      equation: flags.equation === true,
      round: numberFlag('round', flags.round),
      title: flags.title as string | undefined,
      refusals,
    };
    const picture = flags.plot as string | undefined;
    if (picture !== undefined) checkPictureName(picture);
    const { parts, notes, svg, warnings } = await withProgress(async () => {
      const posed = await poseWithFiles(problemOf(quantity, saved, flags), [dirname(file ?? '.'), '.'], (refusal) =>
        refusals.push(refusal),
      );
      return {
        ...(await present(posed, presentation)),
        warnings: warningsOf(posed.cases),
        svg: picture && (await pictureOf(posed, presentation.title)),
      };
    });
    let isEmpty = true;
    asOneCall(() => {
      for (const part of parts) {
        isEmpty = false;
        print(part);
      }
    });
    if (!isEmpty)
      for (const note of [...notes].sort((a, b) => Number(warnings.has(b)) - Number(warnings.has(a))))
        remark(`${warnings.has(note) ? 'warning' : 'note'}: ${note}\n`);
    if (picture && svg) savePicture(picture, svg);
  } catch (error) {
    if (flags.format === 'json') print(`${JSON.stringify(errorObject(error))}\n`);
    refusals.splice(0, Infinity, coded(error));
  }
  const distinct = [...new Map(refusals.map((refusal) => [refusal.message, refusal])).values()];
  distinct.slice(0, MOST_REPORTED).forEach(fail);
  if (distinct.length > MOST_REPORTED) remark(`error: ${distinct.length - MOST_REPORTED} more rows have no value\n`);
}

const examples = (lines: readonly string[]): string => `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;

/** With `isGuess`, the meaning of a wrong word is known, and a word that is merely spelt like it is not offered. */
function program(args: readonly string[], isGuess = false): Command {
  const command = new Command('lundberg')
    .description('Ruin theory: closed forms where they exist, and numbers with errors elsewhere.')
    .version(VERSION)
    .showSuggestionAfterError(!isGuess)
    .commandsGroup('Others:')
    .helpCommand(true)
    .configureOutput({ writeOut: print, writeErr: remark })
    .exitOverride();
  for (const name of QUANTITY_NAMES) {
    const subcommand = command
      .command(name)
      .helpGroup('Quantities:')
      .description(QUANTITIES[name].summary)
      .argument('[file]', 'a problem in JSON or YAML, or - for standard input; flags override it')
      .addHelpText('after', examples(EXAMPLES[name].map((example) => `lundberg ${name} ${example}`)))
      .action((file: string | undefined, flags: Flags, own: Command) => {
        for (const warning of repeatedFlags(own, args)) remark(`warning: ${warning}\n`);
        return run(name, file, flags);
      });
    if (args.includes(name)) addFlags(subcommand, QUANTITIES[name]);
  }
  command
    .command('laws')

    .description('lists the distributions, with their parameters')
    .action(() => print(`${aligned(lawTable())}\n`));
  command
    .command('batch')

    .description('a JSON problem a line in, a JSON result a line out')
    .addHelpText(
      'after',
      examples([
        `echo '{"quantity": "ruin", "model": {"premium": 2, "claims": "exponential(1)"}, "at": [1]}' | lundberg batch`,
      ]),
    )
    .action(runBatch);
  return command.addHelpText('after', examples([`lundberg ruin ${EXAMPLES.ruin[0]}`, 'lundberg ruin --help']));
}

function flagsOf(name: string): string[] | undefined {
  const subcommand = program([name]).commands.find((one) => one.name() === name);
  return subcommand?.options.flatMap(({ long }) => long ?? []);
}

async function main(): Promise<void> {
  const args = process.argv.slice(2);
  const hasOtherMeaning = args.some((word) => isKnownGuess(word));
  try {
    await program(args, hasOtherMeaning).parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
    else fail(error);
  }
  const meant = process.exitCode === BAD_INPUT ? meantCall(args, flagsOf) : undefined;
  if (meant) remark(`try: ${commandLine(meant)}\n`);
}

void main();
