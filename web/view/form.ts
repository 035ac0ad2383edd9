// The fields of the page.
import { MODEL_KEYS, TREATY_KEYS } from '../../src/models/spec.js';
import { METHOD_FLAGS } from '../../src/problem/from-flags.js';
import { descriptionOf, helpFor, OPTION_FIELDS } from '../../src/problem/schema.js';
import { lawTable } from '../../src/report/laws.js';
import { SEARCH_KEYS } from '../../src/solution/options.js';
import { byId, element, setChildren, setMenu, setValue, table } from './dom.js';
import { alike, labelOf, menuOf, QUANTITY_TITLES } from '../names.js';
import { keysOf, type Sheet } from '../sheet.js';
import { EXAMPLES } from '../examples.js';
import { formIn, LAW_FORMS, titleOfForm } from '../state/claims-text.js';
import { type State, shownEntries, sheetOf } from '../state/state.js';

const MAIN = ['claims', 'premium', 'loading', 'rate', 'sigma'];
const REGIMES = ['switching', 'regime', 'switchClaims'];
const PORTFOLIO = ['counts', 'lines'];
const RARE =
  'cause approximation within grace given creep after drawdown tax barrier threshold dividendRate bands injectionCost floor excursionDiscount'.split(
    ' ',
  );
const WIDE =
  'claims counts lines wait gains switching switchClaims perturbation exponent penalty after drawdown transform formula at sweep'.split(
    ' ',
  );

const GROUPS: Record<string, readonly string[]> = {
  'main-fields': MAIN,
  'reinsurance-fields': TREATY_KEYS,
  'portfolio-fields': PORTFOLIO,
  'regime-fields': REGIMES,
  'other-fields': MODEL_KEYS.filter((key) => ![...MAIN, ...TREATY_KEYS, ...PORTFOLIO, ...REGIMES].includes(key)),
  'question-fields': [...Object.keys(OPTION_FIELDS).filter((key) => ![...RARE, ...MAIN].includes(key)), 'at', 'sweep'],
  'rare-fields': RARE,
  'search-fields': SEARCH_KEYS,
  'method-fields': METHOD_FLAGS,
};
const KEYS = Object.values(GROUPS).flat();
const HINTS: Record<string, string> = {
  at: 'a list 1, 2, 5 or a range FROM:TO:STEP',
  sweep: 'a list or a range, as in c=1.1:1.5:0.1',
};

const input = (key: string): HTMLInputElement | HTMLSelectElement => byId(`field-${key}`);
const PLAIN = { spellcheck: 'false', autocapitalize: 'off' };

function field(key: string): HTMLElement {
  const id = `field-${key}`;
  const plain = { ...PLAIN, id, 'data-key': key, 'aria-describedby': `${key}-error ${key}-hint` };
  return element(
    'div',
    { class: WIDE.includes(key) ? 'field wide' : 'field' },
    element('label', { for: id, id: `${key}-label` }),
    menuOf(key, 'ruin')
      ? element('select', plain)
      : ['claims', 'lines'].includes(key)
        ? element('textarea', { ...plain, rows: '2' })
        : element('input', { ...plain, type: 'text' }),
    element('p', { class: 'error', id: `${key}-error`, role: 'alert' }),
    element('small', { class: 'hint', id: `${key}-hint` }),
  );
}

export function buildForm(): void {
  for (const [id, keys] of Object.entries(GROUPS)) byId(id).prepend(...keys.map(field));
  input('claims').parentElement?.after(byId('law-menu'));
  byId('laws').append(table(lawTable()));
}

function showLawMenu(claims: string): void {
  const form = formIn(claims);
  setMenu(byId('law'), { '': 'as typed above', ...alike(LAW_FORMS.map(titleOfForm)) }, form ? titleOfForm(form) : '');
  const parameter = (name: string): HTMLElement =>
    element('label', { class: 'field' }, name, element('input', { ...PLAIN, type: 'text', 'data-parameter': name }));
  const parameters = Object.entries(form?.parameters ?? {});
  setChildren(
    byId('law-parameters'),
    parameters.map(([name]) => name),
    parameter,
  ).forEach((label, k) => setValue(label.lastChild as HTMLInputElement, parameters[k][1]));
}

/** With `unfold`, just those groups are open that hold a value. Otherwise they stay as the user left them. */
export function showForm(state: State, unfold: boolean): void {
  const [{ quantity }, shown, sheet] = [state, shownEntries(state), sheetOf(state)];
  const keys = keysOf(quantity);
  setMenu(byId('quantity'), QUANTITY_TITLES, quantity);
  setMenu(byId('example'), { '': 'Your own', ...alike(Object.keys(EXAMPLES)) }, state.example ?? '');
  const named = (key: string): string => `“${labelOf(key, sheet)}”`;
  for (const key of KEYS) {
    const [{ text = '' } = {}, menu] = [shown.get(key), menuOf(key, quantity)];
    (input(key).parentElement as HTMLElement).hidden = !keys.includes(key);
    if (!keys.includes(key)) continue;
    if (menu) setMenu(input(key) as HTMLSelectElement, menu, text);
    else setValue(input(key), text);

    byId(`${key}-label`).textContent = labelOf(key, sheet);
    byId(`${key}-hint`).textContent = menu
      ? ''
      : (HINTS[key] ??
        (key in OPTION_FIELDS ? helpFor(quantity, key, Object.keys(sheet.fields), named) : descriptionOf(key)));
  }
  for (const [id, own] of Object.entries(GROUPS)) {
    const group = byId(id).parentElement as HTMLElement;
    group.hidden = !own.some((key) => keys.includes(key));
    if (unfold && group instanceof HTMLDetailsElement) group.open = own.some((key) => key in sheet.fields);
  }
  byId('law-menu').hidden = quantity === 'fit';
  showLawMenu(shown.get('claims')?.text ?? '');
}

export function clearErrors(): void {
  for (const place of document.querySelectorAll('.error')) place.replaceChildren();
  for (const key of KEYS) input(key).removeAttribute('aria-invalid');
}

/** Puts a refusal beside its field, or else above the answer. Its later lines point into the typed text. */
export function showError(sheet: Sheet, message: string, key = ''): void {
  const isShown = keysOf(sheet.quantity).includes(key) && (key !== 'where' || !byId('symbols').hidden);
  const [first, ...pointer] = (isShown ? message.replace(`${key}: `, '') : message).split('\n');
  const place = byId(isShown ? `${key}-error` : 'general-error');
  place.replaceChildren(first, ...(pointer.length > 0 ? [element('code', {}, pointer.join('\n'))] : []));
  place.closest('details')?.setAttribute('open', '');
  input(key)?.setAttribute('aria-invalid', 'true');
  byId('status').textContent = isShown && key !== 'where' ? `See the message at “${labelOf(key, sheet)}”` : '';
}

export function markFields(keys: readonly string[]): void {
  for (const key of KEYS) input(key).classList.toggle('warned', keys.includes(key));
}
