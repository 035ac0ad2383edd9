// One self-contained report, for a reader who wants the answer before the formulas.
import katex from 'katex';
import { withGreekLetters } from '../algebra/expr/symbol-names.js';
import { spared } from '../errors.js';
import type { Panel } from '../export/plot/panel.js';
import { panelsOf } from '../export/plot/panels.js';
import { assumptionsOf, capitalised } from '../export/read-back.js';
import type { Posed } from '../problem/solve.js';
import { dataOf } from './claims-summary.js';
import { headlineOf, MEANING_OF_ERROR, summaryOf } from './summary.js';
import type { Table } from './tables.js';

const STYLE = `
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; color: #1d2125; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { margin-top: 1.8rem; font-size: 1.1rem; border-bottom: 1px solid #ccc; break-after: avoid; }
table { margin: 1rem 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
table { font-size: 0.9rem; }
td.figure { white-space: nowrap; }
td:last-child { overflow-wrap: break-word; }
th, td { padding: 0.2rem 0.8rem 0.2rem 0; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; overflow-wrap: normal; }
tr, li, figure { break-inside: avoid; }
figure { margin: 1rem 0; }
figure > svg { max-width: 100%; height: auto; }
.answer { font-size: 1.3rem; font-weight: 600; white-space: pre-line; }
.warning { padding: 0.5rem 0.8rem; border-left: 4px solid #b3261e; background: #fbeeed; break-inside: avoid; }
h3 { font-size: 1rem; break-after: avoid; }
.formula { margin: 0.6rem 0; overflow-x: auto; overflow-y: hidden; }
@page { margin: 2cm; }
@media print { body { max-width: none; margin: 0; font-size: 10.5pt; } .formula { overflow: visible; font-size: 9pt; } }
`;

/** More rows belong in a spreadsheet. */
const MOST_ROWS = 500;

const escaped = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
const tag = (name: string, ...parts: string[]): string => `<${name}>${parts.join('')}</${name.split(' ')[0]}>`;
const paragraph = (text: string): string => (text ? tag('p', escaped(text)) : '');
const list = (texts: readonly string[]): string =>
  texts.length > 0 ? tag('ul', ...texts.map((text) => tag('li', escaped(text)))) : '';
const section = (title: string, ...parts: string[]): string =>
  parts.some(Boolean) ? `${tag('h2', title)}\n${parts.filter(Boolean).join('\n')}` : '';

/** MathML needs neither fonts nor scripts. */
const formula = (latex: string): string =>
  latex &&
  tag('div class="formula"', katex.renderToString(latex, { displayMode: true, output: 'mathml', throwOnError: false }));

function table({ head, rows }: Table): string {
  const line = (cells: readonly string[], name: string): string =>
    tag('tr', ...cells.map((cell) => tag(Number(cell) ? `${name} class="figure"` : name, escaped(cell))));
  const cut =
    rows.length > MOST_ROWS ? paragraph(`These are the first ${MOST_ROWS} of ${rows.length} rows; CSV holds all.`) : '';
  return (
    tag(
      'table',
      tag('thead', line(head.map(withGreekLetters), 'th')),
      tag('tbody', ...rows.slice(0, MOST_ROWS).map((row) => line(row, 'td'))),
    ) + cut
  );
}

/** A part that cannot be had leaves its reason. */
function orReason(work: () => string): string {
  let reason = '';
  return spared(work, ({ message }) => (reason = paragraph(`Left out: ${message}.`))) ?? reason;
}

/** `pictured` turns panels into SVG, with whatever document there is. */
export function reportOf(posed: Posed, pictured: (panels: readonly Panel[]) => string, title?: string): string {
  const { cases, points } = posed;
  const [{ solution: first }] = cases;
  const summary = summaryOf(posed);
  const { question, formulas, tables, notes, warnings } = summary;
  const { items, values } = assumptionsOf(cases);
  const assumptions = [...items, ...values].map(([name, text]) => [capitalised(name), text]);
  const figure = (panels: () => readonly Panel[]): string => orReason(() => tag('figure', pictured(panels())));
  const hasValues = first.symbols.length === 0;
  const data = (first.specific().answer.claims?.() ?? []).map(dataOf);
  const body = [
    tag('h1', escaped(title ?? question)),
    section(
      'Answer',
      paragraph(title === undefined ? '' : `${question}.`),
      headlineOf(cases, summary) && tag('p class="answer"', escaped(headlineOf(cases, summary))),
      ...[...warnings.keys()].map((text) => tag('p class="warning"', tag('strong', 'Warning. '), escaped(text))),
      ...tables.map(table),
      ...(hasValues
        ? [paragraph(MEANING_OF_ERROR[first.method])]
        : formulas.map((solution) => formula(solution.toLatex({ equation: true })))),
      hasValues ? figure(() => panelsOf(cases, points, () => {})) : '',
    ),
    section(
      'Assumptions',
      assumptions.length > 0 ? table({ head: ['part of the model', 'value'], rows: assumptions }) : '',
      list(notes.filter((note) => !warnings.has(note))),
      ...data.flatMap(({ tables: own, tails }) => [
        tag('h3', 'The claims'),
        ...own.map(table),
        tails ? figure(() => [tails]) : '',
      ]),
    ),
    section(
      'Method',
      orReason(() =>
        tag(
          'ol',
          ...first
            .derivation()
            .map(({ sentence, latex }) => tag('li', escaped(withGreekLetters(sentence)), formula(latex))),
        ),
      ),
    ),
  ];
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    tag('title', escaped(title ?? question)),
    tag('style', STYLE),
  ];
  return `<!doctype html>\n${tag('html lang="en"', tag('head', ...head), tag('body', `\n${body.filter(Boolean).join('\n')}\n`))}`;
}
