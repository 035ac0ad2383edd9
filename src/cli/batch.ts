// The subcommand batch.

import { beyondLimit, coded, invalid, LundbergError } from '../errors.js';
import { type Language, LANGUAGE_NAMES, writeCode } from '../export/code.js';
import { range } from '../numeric/matrix.js';
import { choice } from '../options.js';
import { encodingOf } from '../problem/claims/decode.js';
import type { Problem } from '../problem/problem.js';
import { resultRows } from '../problem/result-columns.js';
import { answerOf } from '../problem/solve.js';
import { asOneCall } from '../progress.js';
import { warningsOf } from '../report/summary.js';
import { poseWithFiles } from './problem-file.js';
import { print } from './terminal.js';

/** A line longer than this is answered with an error and skipped. */
const LONGEST_LINE = 200e6;

/** The lines of standard input as they arrive, in UTF-8 or UTF-16. */
async function* inputLines(): AsyncGenerator<string | undefined> {
  let decoder: TextDecoder | undefined;
  let pending: string | undefined = '';
  for await (const chunk of process.stdin as AsyncIterable<Uint8Array>) {
    const [first, ...others] = (decoder ??= new TextDecoder(encodingOf(chunk)))
      .decode(chunk, { stream: true })
      .split(/[\r\n]/);
    pending = pending !== undefined && pending.length < LONGEST_LINE ? pending + first : undefined;
    for (const next of others) {
      yield pending;
      pending = next;
    }
  }
  yield pending;
}

/** A problem, and the keys that say how it is to be answered. */
type Line = Problem & {
  readonly id?: unknown;
  readonly code?: Language;
  readonly steps?: unknown;
  readonly table?: unknown;
  readonly folder?: unknown;
};

function parseLine(line: string | undefined): Line {
  if (line === undefined) throw beyondLimit(`the line is too long: the limit is ${LONGEST_LINE} characters`);
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch (error) {
    throw invalid(`the line is not JSON: ${(error as Error).message}`);
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed))
    throw invalid('a problem must be an object with keys and values');
  return parsed as Line;
}

export const errorObject = (error: unknown): object => ({
  error: { code: coded(error).code, message: coded(error).message },
});

async function answerTo(line: string | undefined): Promise<object> {
  let echo = {};
  try {
    const { id, code, steps, table, folder, ...problem } = parseLine(line);
    echo = { id };
    for (const [key, flag] of Object.entries({ steps, table }))
      if (typeof (flag ?? false) !== 'boolean') throw invalid('true or false is expected', key);
    if (typeof (folder ?? '') !== 'string') throw invalid('text is expected', 'folder');
    const refusals: LundbergError[] = [];
    const language = code && choice('code', code, LANGUAGE_NAMES);
    const posed = await poseWithFiles(
      problem,
      [String(folder ?? '.')],
      table ? (refusal) => refusals.push(refusal) : undefined,
    );
    const [{ solution }] = posed.cases;
    const written = (to: Language): string =>
      [...new Set(posed.cases.map((one) => writeCode(one.solution, to).code))].join('\n\n');
    return asOneCall(() => {
      const answer = answerOf(posed);
      const results = 'sweep' in answer ? answer.sweep.map(({ result }) => result) : [answer];
      const kept = range(results.length).filter((k) => results[k].values.length > 0 || posed.points.length === 0);
      if (kept.length === 0 && refusals.length > 0) throw refusals[0];
      return {
        ...echo,
        ...answer,
        ...(language && { code: written(language) }),
        ...(steps === true && { steps: solution.derivation() }),
        ...(table === true && {
          table: resultRows(
            kept.map((k) => posed.cases[k]),
            kept.map((k) => results[k]),
          ),
          warnings: [...warningsOf(posed.cases).keys(), ...new Set(refusals.map(({ message }) => message))],
        }),
      };
    });
  } catch (error) {
    return { ...echo, ...errorObject(error) };
  }
}

/** A problem a line in, a result a line out, at once. A bad line gets an error object. */
export async function runBatch(): Promise<void> {
  for await (const line of inputLines()) if (line?.trim() !== '') print(`${JSON.stringify(await answerTo(line))}\n`);
}
