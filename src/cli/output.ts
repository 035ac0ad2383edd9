// A result in each format of the command.
import type { LundbergError } from '../errors.js';
import { LANGUAGE_NAMES, writeCode } from '../export/code.js';
import { atomsOf } from '../export/constants.js';
import { writeDocument } from '../export/document.js';
import { answerOf, type Posed, whereText } from '../problem/solve.js';
import { asOneCall } from '../progress.js';
import { csvOf } from '../report/csv.js';
import { summaryOf } from '../report/summary.js';
import { textOf } from '../report/text.js';
import { printSteps } from '../solution/derivation.js';
import type { Solution } from '../solution/solution.js';
import { errorObject } from './batch.js';

export const FORMATS = ['text', 'json', 'latex', 'csv', 'html', 'document', ...LANGUAGE_NAMES] as const;

export interface Presentation {
  readonly format: (typeof FORMATS)[number];
  readonly steps?: boolean;
  readonly round?: number;
  readonly equation?: boolean;
  readonly title?: string;
  /** Those of single rows, as they come in. */
  readonly refusals: readonly LundbergError[];
}

/** What goes to standard output, in parts, and the notes for standard error, which are complete after the last. */
export interface Output {
  readonly parts: Iterable<string>;
  readonly notes: ReadonlySet<string>;
}

const whole = (text: string, notes: Iterable<string> = []): Output => ({ parts: [`${text}\n`], notes: new Set(notes) });

function asLatex(solution: Solution, { steps, round, equation }: Presentation): string {
  if (!steps) return solution.toLatex({ round, equation });
  return printSteps(solution.forPaper())
    .map(({ latexSentence, latex }) => (latex ? `${latexSentence}\n\\[\n${latex}\n\\]` : latexSentence))
    .join('\n');
}

function asJson(posed: Posed, { steps, refusals }: Presentation): string {
  const answer = answerOf(posed);
  const results = 'sweep' in answer ? answer.sweep.map(({ result }) => result) : [answer];
  const isEmpty = posed.points.length > 0 && results.every(({ values }) => values.length === 0);
  return JSON.stringify({
    ...(!isEmpty && { ...answer, ...(steps && { steps: posed.cases[0].solution.derivation() }) }),
    ...(refusals[0] && errorObject(refusals[0])),
  });
}

export async function present(posed: Posed, presentation: Presentation): Promise<Output> {
  const { format, round, steps, title } = presentation;
  if (format === 'json') return whole(asJson(posed, presentation));
  if (format === 'html') {
    const { htmlOf } = await import('../report/with-pictures.js');
    return whole(htmlOf(posed, title));
  }
  const solutions = posed.cases.map(({ solution }) => solution);
  if (format === 'text') {
    const summary = asOneCall(() => summaryOf(posed));
    if (posed.points.length > 0 && summary.values.every(({ length }) => length === 0))
      return { parts: [], notes: new Set() };
    return whole(textOf(summary, round, steps ? solutions[0] : undefined), summary.notes);
  }
  const notesNow = (): string[] => solutions.flatMap((solution) => solution.notes);
  if (format === 'document') return whole(writeDocument(solutions, posed.points, posed.onRefusal), notesNow());
  if (format === 'csv') {
    const atoms = posed.cases.flatMap(({ solution, where }) =>
      atomsOf(solution).map((fact) => [whereText(where), fact].filter(Boolean).join(': ')),
    );
    const notes = new Set([...notesNow(), ...atoms]);
    return { parts: csvOf(posed, notes), notes };
  }
  const written = solutions.map((solution) =>
    format === 'latex'
      ? {
          code: asLatex(solution, presentation),
          notes: solution.assumptions.map((assumption) => `The formula assumes ${assumption}.`),
        }
      : writeCode(solution, format),
  );
  return whole([...new Set(written.map(({ code }) => code))].join('\n\n'), [
    ...notesNow(),
    ...written.flatMap((part) => part.notes),
  ]);
}
