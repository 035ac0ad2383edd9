// The parts of an answer, as the worker computes them.
import { numberOf } from '../../src/algebra/evaluate/evaluator.js';
import { coded, invalid, type LundbergError } from '../../src/errors.js';
import { LANGUAGE_NAMES, writeCode } from '../../src/export/code.js';
import type { Panel } from '../../src/export/plot/panel.js';
import { panelsOf } from '../../src/export/plot/panels.js';
import { modelOf, questionOf } from '../../src/export/read-back.js';
import type { DataFiles } from '../../src/problem/data-source.js';
import type { Problem } from '../../src/problem/problem.js';
import { pose, type Posed } from '../../src/problem/solve.js';
import { csvOf } from '../../src/report/csv.js';
import { reportOf } from '../../src/report/html.js';
import { formulasShown, headlineOf, summaryOf, withPoints, type Summary } from '../../src/report/summary.js';
import type { Solution } from '../../src/solution/solution.js';
import { generalProblem } from './general-problem.js';
import { type AnswerJob, PICTURE, type Report } from './messages.js';

const MOST_ROWS = 1000;
const MOST_REFUSALS = 5;
/** Where the slider of a new symbol starts, if not at 1. */
const STARTS = new Map(Object.entries({ c: '2', p: '0.5', q: '0.5', theta: '0.2', delta: '0.1', sigma: '0.5' }));
const METHODS = {
  exact: 'Closed form',
  numeric: 'Computed numerically',
  simulate: 'Simulated',
  approximate: 'Approximation',
  bounds: 'Proven bounds',
};

/** A part that cannot be had leaves its reason, and the other parts stand. */
function orReason<T>(work: () => T): T | string {
  try {
    return work();
  } catch (error) {
    return coded(error).message;
  }
}

function formulaOf({ cases }: Posed): Report {
  const [{ solution }] = cases;
  const formulas = formulasShown(cases);
  const { value: mean } =
    solution
      .bound()
      .answer.facts?.()
      .find(({ name }) => name === 'mean claim') ?? {};
  return {
    kind: 'formula',
    question: questionOf(solution),
    model: modelOf(cases),
    method: METHODS[solution.method],
    labelled: formulas.map((one) => one.toLatex({ equation: true })),
    latex: (formulas[0] ?? (cases.length === 1 ? solution : undefined))?.toLatex(),
    assumptions: formulas[0]?.assumptions ?? [],
    meanClaim: typeof mean === 'object' && mean.symbolFree ? numberOf(mean) : undefined,
  };
}

/** VaR and TVaR are shown together. */
const PARTNERS: Record<string, [kind: string, name: string]> = {
  quantile: ['tvar', 'TVaR'],
  tvar: ['quantile', 'VaR'],
};

/** The other of the two at the same points, or why there is none. */
function partnerOf(
  problem: Problem,
  files: DataFiles,
  { points }: Posed,
): { name: string; posed: Posed } | string | undefined {
  const [kind, name] = (problem.quantity === 'aggregate' && PARTNERS[String(problem.kind)]) || [];
  if (!name || (problem.minimize ?? problem.maximize ?? problem.find)) return undefined;
  const posed = orReason(() => ({ ...pose({ ...problem, kind }, files), points }));
  return typeof posed === 'string' ? `There is no ${name}: ${posed}.` : { name, posed };
}

function shortSummary(posed: Posed): Summary {
  const { cases, points } = posed;
  const shown = cases.slice(0, Math.ceil(MOST_ROWS / Math.max(1, points.length)));
  const summary = summaryOf({ ...posed, cases: shown, points: points.slice(0, MOST_ROWS) });
  const isCut = shown.length < cases.length || points.length > MOST_ROWS;
  return isCut
    ? { ...summary, notes: [...summary.notes, 'These are the first rows; the download holds all.'] }
    : summary;
}

/** The rows, each followed by the value and the error of the partner's. */
function beside(
  own: readonly (readonly string[])[],
  other: readonly (readonly string[])[],
  from: number,
): (readonly string[])[] {
  return own.map((row, k) => (own.length === other.length ? [...row, ...other[k].slice(from, from + 2)] : row));
}

const keyCount = ({ cases: [{ where = {} }] }: Posed): number => Object.keys(where).length + 1;

function tablesOf(posed: Posed, partner: ReturnType<typeof partnerOf>, refusals: readonly LundbergError[]): Report {
  const summary = shortSummary(posed);
  if (refusals.length > 0 && posed.points.length > 0 && summary.values.flat().length === 0) throw refusals[0];
  const { warnings, tables } = summary;
  const other = typeof partner === 'object' ? orReason(() => shortSummary(partner.posed).tables[0]) : partner;
  const [head, ...rows] =
    typeof other === 'object'
      ? beside([tables[0].head, ...tables[0].rows], [other.head, ...other.rows], keyCount(posed))
      : [];
  return {
    kind: 'values',
    headline: refusals.length > 0 ? '' : headlineOf(posed.cases, summary),
    tables: head ? tables.with(0, { head, rows }) : tables,
    points: posed.points,
    warnings,
    notes: [
      ...refusals.slice(0, MOST_REFUSALS).map(({ message }) => `A row is left out: ${message}.`),
      ...summary.notes.filter((note) => !warnings.has(note)),
      ...(typeof other === 'string' ? [other] : []),
    ],
  };
}

function codeOf(solution: Solution): Report {
  const entries = LANGUAGE_NAMES.map((language) => {
    const written = orReason(() => writeCode(solution, language));
    return [
      language,
      typeof written === 'string' ? { remark: written } : { text: written.code, remark: written.notes.join(' ') },
    ];
  });
  return { kind: 'code', code: Object.fromEntries(entries) as never };
}

function tableFile(posed: Posed, partner: ReturnType<typeof partnerOf>): string {
  const textOf = (own: Posed): string => [...csvOf(own, new Set())].join('');
  if (typeof partner !== 'object') return textOf(posed);
  const [own, other] = [posed, partner.posed].map((one) =>
    textOf(one)
      .trim()
      .split('\n')
      .map((line) => line.split(',')),
  );
  other[0].splice(keyCount(posed), 2, partner.name, `${partner.name}Error`);
  return `${beside(own, other, keyCount(posed)).join('\n')}\n`;
}

function reportFile(posed: Posed): Report {
  const pictures: (readonly Panel[])[] = [];
  return {
    kind: 'download',
    format: 'html',
    text: reportOf(posed, (panels) => (pictures.push(panels), PICTURE)),
    pictures,
  };
}

/** Answers a job by the same steps as `solve` and the command. */
export function* reportsFor({ sheet, values, steady, download }: AnswerJob): Generator<Report> {
  const general = generalProblem(sheet, Boolean(steady));
  const symbols = Object.fromEntries(general.freeSymbols.map((name) => [name, STARTS.get(name) ?? '1']));
  yield { kind: 'symbols', symbols };
  const where = Object.fromEntries(Object.keys(symbols).map((name) => [name, (values[name] ?? symbols[name]).trim()]));
  const empty = Object.keys(where).find((name) => !where[name]);
  if (empty) throw invalid(`${empty} needs a value`, 'where');

  const refusals: LundbergError[] = [];
  const asked = general.poseAt(where, (refusal) => refusals.push(refusal));
  if (download === 'html') return yield reportFile(asked);
  const [{ solution }] = asked.cases;
  if (!download) yield formulaOf(asked);
  const posed =
    steady && asked.points.length === 0 ? { ...asked, points: steady.points, onRefusal: () => {} } : withPoints(asked);
  const partner = partnerOf({ ...general.problem, where }, general.files, posed);
  if (download) return yield { kind: 'download', format: 'csv', text: tableFile(posed, partner), pictures: [] };
  yield tablesOf(posed, partner, refusals);
  yield { kind: 'plot', panels: orReason(() => panelsOf(asked.cases, asked.points, () => {}, steady?.range)) };
  yield codeOf(solution);
  yield { kind: 'steps', steps: orReason(() => solution.derivation()) };
}
