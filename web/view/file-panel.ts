// The panel of a claims file: its menus, its summary and its fits.
import { sameName } from '../../src/problem/claims/columns.js';
import { datesMeant } from '../../src/problem/claims/dates.js';
import { alike } from '../names.js';
import { requestIn } from '../state/claims-text.js';
import { readingOf, sheetOf, type State } from '../state/state.js';
import type { Report } from '../work/messages.js';
import { byId, element, setMenu, table } from './dom.js';

const ORDERS = { dmy: 'day first', mdy: 'month first' };

export function showFilePanel(state: State): void {
  const request = requestIn(sheetOf(state).fields.claims);
  const reading = request && readingOf(state, request);
  byId('data').hidden = !request;
  byId('data-title').textContent = `Your claims: ${request?.name}`;
  byId('fits').hidden = state.quantity === 'fit';
  byId('from-link').hidden = !reading?.listing || Boolean(reading.choices);
  // While another choice is being read, the menus stay.
  if (!request || !reading) return;
  const { sheets = [], amounts = [], dates = [], groups = [] } = reading.choices ?? {};
  const { column: dated = dates.length === 1 ? '' : undefined, order } = datesMeant(request.dates);
  const isOpen = order || /day or the month/.test(String(reading.listing?.perYear));
  const orders = Object.entries(isOpen ? ORDERS : {}).map(([own, words]) => [
    dated ? `${dated}, ${own}` : own,
    `${dated || dates[0]}, ${words}`,
  ]);
  const column = request.column ?? reading.listing?.column ?? '';
  const menus = {
    sheet: [{ '': 'automatic', ...alike(sheets) }, request.sheet ?? '', sheets.length > 1],
    column: [
      { ...(!column && { '': 'choose one' }), ...alike(amounts) },
      amounts.find((one) => sameName(one, column)) ?? column,
      amounts.length > 0,
    ],
    dates: [
      {
        '': dates.length === 1 ? dates[0] : 'choose one',
        ...(dates.length > 1 && alike(dates)),
        ...Object.fromEntries(orders),
      },
      request.dates ?? '',
      dates.length > 0,
    ],
    only: [{ '': 'all', ...alike(groups) }, request.only ?? '', groups.length > 0],
  } satisfies Record<string, [Record<string, string>, string, boolean]>;
  for (const [id, [choices, chosen, isShown]] of Object.entries(menus)) {
    setMenu(byId(id), choices, chosen);
    (byId(id).parentElement as HTMLElement).hidden = !isShown;
  }
}

export function clearSummary(isWaiting: boolean): void {
  byId('overview').replaceChildren();
  byId('fits').replaceChildren(isWaiting ? element('p', { class: 'remark' }, 'Fitting…') : '');
}

/** Each fit has a button that makes it the distribution of the claims. */
function showFits({ ranking, notes }: Report & { kind: 'fits' }): void {
  const fits = ranking && table({ head: ['', ...ranking.head], rows: ranking.rows.map((row) => ['', ...row]) });
  fits?.querySelectorAll('tbody td:first-child').forEach((cell, k) => {
    const [family = ''] = ranking?.rows[k] ?? [];
    cell.append(element('button', { type: 'button', 'aria-label': `Use ${family}`, 'data-family': family }, 'Use'));
  });
  byId('fits').replaceChildren(
    element('h3', {}, 'The distributions that fit best'),
    element('div', { class: 'scroll' }, fits ?? ''),
    ...notes.map((note) => element('p', { class: 'remark' }, note)),
  );
}

export function showSummary(report: Report): void {
  if (report.kind === 'claims') byId('overview').replaceChildren(...report.overview.map(table));
  if (report.kind === 'fits') showFits(report);
  if (report.kind === 'refusal')
    showFits({ kind: 'fits', notes: [`None was fitted: ${report.message.replace(/^claims: /, '')}.`] });
}
