// A derivation as a whole LaTeX file.
import { type Expr, symbol } from '../algebra/expr/expr.js';
import { casesOf, equation, relation } from '../algebra/print/cases.js';
import { escapeLatex } from '../algebra/print/latex-text.js';
import { alignedRows } from '../algebra/print/latex.js';
import { type OnRefusal, spared } from '../errors.js';
import { printSteps } from '../solution/derivation.js';
import type { Solution } from '../solution/solution.js';
import type { Point } from '../solution/values.js';
import { atomsOf } from './constants.js';
import { figuresOf } from './figures.js';

/** A table cannot break across pages, so a long one is cut into several. */
const ROWS_PER_TABLE = 35;

const display = (lines: readonly string[]): string => `\\begin{align*}\n${alignedRows(lines)}\n\\end{align*}`;
const latexNumber = (figures: string): string => `$${figures.replace(/e\+?(-?\d+)$/, ' \\cdot 10^{$1}')}$`;

function tables(
  solution: Solution,
  points: readonly (number | readonly number[])[],
  heads: string[],
  onRefusal?: OnRefusal,
): string[] {
  const rows = points.flatMap((point) => {
    const estimate = spared(() => solution.estimate(point), onRefusal);
    return estimate
      ? [...[point].flat().map(String), ...figuresOf({ ...estimate, decimal: undefined })].map(latexNumber).join(' & ')
      : [];
  });
  return Array.from({ length: Math.ceil(rows.length / ROWS_PER_TABLE) }, (_, k) =>
    [
      `\\begin{center}\n\\begin{tabular}{${'l'.repeat(heads.length)}}`,
      `${heads.join(' & ')} \\\\ \\hline`,
      rows.slice(k * ROWS_PER_TABLE, (k + 1) * ROWS_PER_TABLE).join(' \\\\\n'),
      '\\end{tabular}\n\\end{center}',
    ].join('\n'),
  );
}

function section(solution: Solution, points: readonly Point[], onRefusal?: OnRefusal): string[] {
  const outcome = solution.forPaper();
  const { naming } = outcome.bare();
  const math = (expr: Expr): string => `$${naming.latex.inline(expr)}$`;
  const { variables } = outcome.answer;
  const steps = printSteps(outcome).map(({ latexSentence, latexLines }) =>
    latexLines.length ? `${latexSentence}\n${display(latexLines)}` : latexSentence,
  );
  const isOnePiece = outcome.formula() && !casesOf(outcome.lines(false)[0] as Expr);
  const conditions = [...outcome.conditions.assumptions, ...(isOnePiece ? outcome.domain() : [])];
  const range = [...new Set(conditions.map(relation).map(math))];
  const given = solution.given().map(([name, value]) => math(equation(symbol(name), value)));
  return [
    `\\section*{${escapeLatex(`The ${outcome.recipe.caption}`)}}`,
    ...steps,
    ...(range.length ? [`This holds for ${range.join(', ')}.`] : []),
    ...naming.legend.map(
      (phrases) =>
        `The variables are written ${phrases.map((phrase) => (typeof phrase === 'string' ? phrase : math(phrase))).join('')}.`,
    ),
    ...[...solution.notes, ...atomsOf(solution).map((fact) => `${fact[0].toUpperCase()}${fact.slice(1)}.`)].map(
      escapeLatex,
    ),
    ...(points.length && given.length ? [`The values are for ${given.join(', ')}.`] : []),
    ...tables(solution, points, [...variables.map((name) => math(symbol(name))), 'value', 'error'], onRefusal),
  ];
}

/** One section for each solution. */
export function writeDocument(solutions: readonly Solution[], points: readonly Point[], onRefusal?: OnRefusal): string {
  const preamble =
    '\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{1ex}\n\\raggedbottom\n\\begin{document}\n\\raggedright';
  return `${[preamble, ...solutions.flatMap((solution) => section(solution, points, onRefusal)), '\\end{document}'].join('\n\n')}`;
}

/**
 * A whole LaTeX file with the derivation, and a table of the values at `points`. It needs amsmath alone.
 *
 * @group Code and documents
 * @example
 * toDocument(ruinProbability(model), [0, 1, 2]);
 */
export const toDocument = (solution: Solution, points: readonly (number | readonly number[])[] = []): string =>
  writeDocument([solution], points);
