// The answer on the page.
import katex from 'katex';
import { withGreekLetters } from '../../src/algebra/expr/symbol-names.js';
import { draw } from '../../src/export/plot/draw.js';
import { extentOf, type Panel, type Range } from '../../src/export/plot/panel.js';
import { byId, element, table } from './dom.js';
import type { FormulaReport, Report } from '../work/messages.js';
import { labelOf } from '../names.js';
import type { Sheet } from '../sheet.js';
import type { Warning } from '../state/warnings.js';
import { markFields } from './form.js';

let panels: readonly Panel[] = [];

function fill(id: string, ...children: (Node | string)[]): void {
  byId(id).replaceChildren(...children);
  byId(id).classList.remove('stale');
}

const remark = (text: string): HTMLElement => element('p', { class: 'remark' }, text);

function formula(latex: string): HTMLElement {
  const place = element('div');
  katex.render(latex, place, { displayMode: true, throwOnError: false });
  return place;
}

/** A sentence of plain text, with its hats, subscripts and powers set as such. */
const typeset = (sentence: string): (Node | string)[] =>
  withGreekLetters(sentence)
    .replaceAll('_hat', '\u0302')
    .split(/([_^][\p{L}\d]+)/u)
    .map((piece, k) => (k % 2 ? element(piece[0] === '_' ? 'sub' : 'sup', {}, piece.slice(1)) : piece));

/** Until a part is filled again, it shows that it belongs to earlier input. */
export function markStale(): void {
  for (const part of document.querySelectorAll('.output')) part.classList.add('stale');
}

/** No number stays on the page beside input that it does not answer. */
export function clearStale(): void {
  if (byId('plot').classList.contains('stale')) panels = [];
  if (byId('warnings').classList.contains('stale')) markFields([]);
  for (const { id } of document.querySelectorAll('.stale')) fill(id);
}

/** Smaller type is not legible, so a formula that needs it scrolls. */
const SMALLEST_TYPE = 0.65;

function fitFormula(): void {
  const place = byId('formula');
  place.style.fontSize = '';
  if (place.scrollWidth > place.clientWidth)
    place.style.fontSize = `${Math.max(SMALLEST_TYPE, (place.clientWidth - 4) / place.scrollWidth)}em`;
}

export function showWarnings(sheet: Sheet, warnings: readonly Warning[]): void {
  const item = ({ key, text, meant }: Warning): HTMLElement =>
    element(
      'p',
      { class: 'warning' },
      element('strong', {}, `${labelOf(key, sheet)}. `),
      `${text} `,
      meant ? element('button', { type: 'button', 'data-key': key, value: meant }, `Use ${meant}`) : '',
    );
  fill('warnings', ...warnings.map(item));
  markFields(warnings.map(({ key }) => key));
}

export function showFormula({ question, model, method, labelled, assumptions }: FormulaReport): void {
  const assumed = assumptions.length > 0 ? [remark(`It assumes ${withGreekLetters(assumptions.join(' and '))}.`)] : [];
  fill('question', question);
  fill('model-line', [method, model].filter(Boolean).join(': '));
  fill('formula', ...labelled.map(formula), ...assumed);
  fitFormula();
}

export function showValues({ headline, tables, notes }: Report & { kind: 'values' }): void {
  fill('headline', headline);
  fill('values', ...tables.map(table));
  fill('notes', ...notes.map((note) => element('li', {}, note)));
}

export const shownPanels = (): readonly Panel[] => panels;

function extentAlong(panel: Panel | undefined, axis: 'x' | 'y'): Range | undefined {
  if (panel?.kind !== 'curves') return undefined;
  const values = panel.series.flatMap(({ line, dots }) => [...line, ...dots].map((mark) => mark[axis]));
  return extentOf(
    [...values, ...(panel[axis].holds ?? [])].filter(
      (value) => Number.isFinite(value) && (!panel[axis].log || value > 0),
    ),
  );
}

export const shownRange = (): Range | undefined => extentAlong(panels[0], 'x');

/** The new panel on the scale of the one before it, which only grows. */
const steadied = (panel: Panel, before: Panel | undefined): Panel =>
  panel.kind === 'curves' && before?.kind === 'curves'
    ? { ...panel, y: { ...before.y, holds: extentAlong(before, 'y') } }
    : panel;

export function showSteps({ steps }: Report & { kind: 'steps' }): void {
  const items = (typeof steps === 'string' ? [{ sentence: steps, latex: '' }] : steps).map(({ sentence, latex }) =>
    element('li', {}, ...typeset(sentence), latex && element('div', { class: 'scroll' }, formula(latex))),
  );
  fill('steps', ...items);
}

export function redraw(): void {
  fitFormula();
  if (panels.length === 0) return;
  const width = Math.max(280, byId('plot').clientWidth);
  const height = Math.round(Math.min(360, Math.max(260, 0.6 * width)));
  byId('plot').replaceChildren(
    ...panels.map((panel) => draw({ ...panel, caption: undefined }, { document, width, height, isLive: true })),
  );
}

export function showPlot(report: Report & { kind: 'plot' }, isSteady: boolean): void {
  panels =
    typeof report.panels === 'string'
      ? []
      : report.panels.map((panel, k) => steadied(panel, isSteady ? panels[k] : undefined));
  fill('plot', typeof report.panels === 'string' ? remark(report.panels) : '');
  redraw();
}
