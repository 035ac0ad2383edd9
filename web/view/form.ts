// The fields of the page.
import { MODEL_KEYS } from '../../src/models/spec.js';
import { METHOD_FLAGS } from '../../src/problem/from-flags.js';
import { QUANTITIES, type QuantityEntry, type QuantityName } from '../../src/problem/registry.js';
import { descriptionOf, helpFor, OPTION_FIELDS } from '../../src/problem/schema.js';
import { capitalised } from '../../src/export/read-back.js';
import { lawTable } from '../../src/report/laws.js';
import { SEARCH_KEYS } from '../../src/solution/options.js';
import { byId, element, table } from './dom.js';
import { labelOf, menuOf, QUANTITY_TITLES } from '../names.js';
import { keysOf, type Sheet } from '../sheet.js';

const MAIN = ['claims', 'premium', 'loading', 'rate', 'sigma'];
const REINSURANCE = ['share', 'retention', 'reinsurerLoading'];
const RARE =
  'cause approximation within grace given creep after drawdown tax barrier threshold dividendRate bands injectionCost floor excursionDiscount'.split(
    ' ',
  );
const WIDE =
  'claims wait gains switching switchClaims perturbation exponent penalty after drawdown transform formula at sweep'.split(
    ' ',
  );

const GROUPS: Record<string, readonly string[]> = {
  'main-fields': MAIN,
  'reinsurance-fields': REINSURANCE,
  'other-fields': MODEL_KEYS.filter((key) => ![...MAIN, ...REINSURANCE].includes(key)),
  'question-fields': [...Object.keys(OPTION_FIELDS).filter((key) => ![...RARE, ...MAIN].includes(key)), 'at', 'sweep'],
  'rare-fields': RARE,
  'search-fields': SEARCH_KEYS,
  'method-fields': METHOD_FLAGS,
};
const KEYS = Object.values(GROUPS).flat();

const input = (key: string): HTMLInputElement | HTMLSelectElement => byId(`field-${key}`);
export const chosen = (): QuantityName => byId<HTMLSelectElement>('quantity').value as QuantityName;

function field(key: string): HTMLElement {
  const id = `field-${key}`;
  const plain = { id, spellcheck: 'false', autocapitalize: 'off', 'aria-describedby': `${key}-error ${key}-hint` };
  const isMenu = menuOf(key, 'ruin') !== undefined;
  return element(
    'div',
    { class: WIDE.includes(key) ? 'field wide' : 'field' },
    element('label', { for: id }, labelOf(key)),
    isMenu
      ? element('select', plain)
      : key === 'claims'
        ? element('textarea', { ...plain, rows: '2' })
        : element('input', { ...plain, type: 'text' }),
    element('p', { class: 'error', id: `${key}-error`, role: 'alert' }),
    element('small', { class: 'hint', id: `${key}-hint` }, isMenu ? '' : descriptionOf(key)),
  );
}

export function buildForm(): void {
  byId('quantity').append(
    ...Object.entries(QUANTITY_TITLES).map(([value, title]) => element('option', { value }, title)),
  );
  for (const [id, keys] of Object.entries(GROUPS)) byId(id).append(...keys.map(field));
  byId('sweep-hint').textContent = 'a list or a range, as in c=1.1:1.5:0.1';
  byId('laws').append(table(lawTable()));
}

/** Shows the fields that the quantity takes. The others keep their text. */
function showFields(): void {
  const keys = keysOf(chosen());
  const { points }: QuantityEntry = QUANTITIES[chosen()];
  for (const key of KEYS) (input(key).parentElement as HTMLElement).hidden = !keys.includes(key);
  for (const [id, own] of Object.entries(GROUPS))
    (byId(id).parentElement as HTMLElement).hidden = !own.some((key) => keys.includes(key));
  for (const key of Object.keys(OPTION_FIELDS).filter((own) => keys.includes(own) && !menuOf(own, chosen())))
    byId(`${key}-hint`).textContent = helpFor(chosen(), key, keys, (other) => `“${labelOf(other)}”`);
  byId('at-hint').textContent = `${capitalised(points ?? '')}: a list 1, 2, 5 or a range FROM:TO:STEP`;
}

/** With `all`, the fields that are hidden too. */
export function readForm(all = false): Sheet {
  const entries = (all ? KEYS : keysOf(chosen())).flatMap((key) =>
    input(key)?.value.trim() ? [[key, input(key).value.trim()]] : [],
  );
  return { quantity: chosen(), fields: Object.fromEntries(entries) as Sheet['fields'] };
}

export function writeForm({ quantity, fields }: Sheet): void {
  byId<HTMLSelectElement>('quantity').value = quantity;
  for (const details of byId('form').querySelectorAll('details')) details.open = false;
  for (const key of KEYS) setField(key, fields[key] ?? '');
  showFields();
}

/** A menu gains the value of a link that it does not list. */
export function setField(key: string, text: string): void {
  const menu = menuOf(key, chosen());
  const choices = menu && Object.entries(Object.hasOwn(menu, text) ? menu : { ...menu, [text]: text });
  if (choices) input(key).replaceChildren(...choices.map(([value, words]) => element('option', { value }, words)));
  input(key).value = text;
  if (text) input(key).closest('details')?.setAttribute('open', '');
}

export function clearErrors(): void {
  for (const place of document.querySelectorAll('.error')) place.replaceChildren();
  for (const key of KEYS) input(key).removeAttribute('aria-invalid');
}

/** Puts a refusal beside its field, or else above the answer. Its later lines point into the typed text. */
export function showError(message: string, key = ''): void {
  const isShown = keysOf(chosen()).includes(key) && (key !== 'where' || !byId('symbols').hidden);
  const [first, ...pointer] = (isShown ? message.replace(`${key}: `, '') : message).split('\n');
  const place = byId(isShown ? `${key}-error` : 'general-error');
  place.replaceChildren(first, ...(pointer.length > 0 ? [element('code', {}, pointer.join('\n'))] : []));
  place.closest('details')?.setAttribute('open', '');
  input(key)?.setAttribute('aria-invalid', 'true');
}
