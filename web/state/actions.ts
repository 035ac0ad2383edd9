// Each thing that a user can do, as a function from one state to the next.
import type { DataRequest } from '../../src/models/read-law.js';
import { keyOfRequest } from '../../src/problem/data-source.js';
import type { QuantityName } from '../../src/problem/registry.js';
import { SEARCH_KEYS } from '../../src/solution/options.js';
import { EXAMPLES, SAMPLE } from '../examples.js';
import { type Fields, requestsIn, type Sheet, valuesIn } from '../sheet.js';
import { dataCallIn, dataCallOf, formIn, type LawForm, requestIn, textOfForm, withDataCall } from './claims-text.js';
import {
  applies,
  type Entry,
  isOfModel,
  type Reading,
  readingOf,
  sheetOf,
  STARTS,
  type State,
  symbolKey,
  textOf,
} from './state.js';

const USUAL = { loading: '20%', claims: 'exponential(1)', reinsurerLoading: '30%' };

export const EMPTY: State = {
  quantity: 'ruin',
  entries: [],
  files: new Map([[SAMPLE.name, new TextEncoder().encode(SAMPLE.text)]]),
  readings: new Map(),
  symbols: {},
};

const entriesOf = (fields: Fields, source: Entry['source'], quantity: QuantityName): Entry[] =>
  Object.entries(fields).map(([key, text]) => ({
    key,
    text,
    source,
    quantity: isOfModel(key, quantity) ? undefined : quantity,
  }));

const isModelClaims = ({ key, quantity }: Entry): boolean => key === 'claims' && !quantity;

/** The state with these entries, and with the rate of the file that the model's claims now name. */
function changed(state: State, entries: readonly Entry[]): State {
  const next = { ...state, entries, example: undefined, fault: undefined };
  const request = requestIn(textOf({ ...next, quantity: 'ruin' }, 'claims'));
  if (!request) return next;
  const { perYear } = readingOf(next, request)?.listing ?? {};
  const others = entries.filter(({ key, source }) => key !== 'rate' || source !== 'file');
  return {
    ...next,
    entries: [...others, ...entriesOf(typeof perYear === 'number' ? { rate: String(perYear) } : {}, 'file', 'ruin')],
  };
}

/** A link or an example. What it leaves out stays out, though the quantity has a default for it. */
export function opened(
  { files }: State,
  { quantity, fields: { where, ...fields }, untyped = {}, listings = {} }: Sheet,
): State {
  const values = valuesIn(where);
  const given = Object.entries(fields).flatMap(([key, text]) => {
    const isOfFile = quantity === 'fit' && key === 'claims' && text === dataCallIn(text);
    return entriesOf({ [key]: text }, untyped[key] ?? 'typed', isOfFile ? 'ruin' : quantity);
  });
  const symbols = Object.fromEntries(Object.entries(values).map(([name, text]) => [symbolKey(name), text]));
  const absent = Object.keys(STARTS[quantity] ?? {}).filter((key) => !(key in fields));
  const { loading, claims } = USUAL;
  const entries = [
    ...given,
    ...entriesOf(symbols, untyped.where ?? 'typed', quantity),
    ...entriesOf(Object.fromEntries(absent.map((key) => [key, ''])), 'typed', quantity),
    ...(isOfModel('premium', quantity) && quantity !== 'invert'
      ? []
      : entriesOf({ loading, claims }, 'default', 'ruin')),
  ];
  const readings = new Map(Object.entries(listings).map(([key, listing]) => [key, { listing }]));
  const state = changed({ quantity, entries, files, readings, symbols: values }, entries);
  const isRateAdded = !fields.rate && sheetOf(state).fields.rate;
  return isRateAdded ? { ...state, entries: [...entriesOf({ rate: '' }, 'typed', quantity), ...state.entries] } : state;
}

export function withExample(state: State, example: string): State {
  const sheet = EXAMPLES[example];
  const untyped = Object.fromEntries(Object.keys(sheet.fields).map((key) => [key, 'default' as const]));
  return { ...opened(state, { ...sheet, untyped }), example };
}

export const withQuantity = (state: State, quantity: QuantityName): State =>
  changed({ ...state, quantity }, state.entries);

export function typed(state: State, key: string, text: string): State {
  const { quantity } = state;
  const isReplaced = (entry: Entry): boolean =>
    entry.key === key &&
    entry.source === 'typed' &&
    (applies(entry, state) || (key === 'claims' && Boolean(dataCallIn(text)) && entry.quantity === 'fit'));
  const entries = [
    ...entriesOf({ [key]: text }, 'typed', quantity),
    ...state.entries.filter((entry) => !isReplaced(entry)),
  ];
  // The file of a fit is that of the model too, if the model has one.
  const model = textOf({ ...state, quantity: 'ruin' }, 'claims');
  if (quantity !== 'fit' || key !== 'claims' || text !== dataCallIn(text) || !dataCallIn(model))
    return changed(state, entries);
  return changed(state, [
    ...entriesOf({ claims: withDataCall(model, text) }, 'typed', 'ruin'),
    ...state.entries.filter((entry) => entry.key !== key),
  ]);
}

/** Only what was typed outlives another file. A file that the problem already names is read again, and nothing else changes. */
export function withFile(state: State, fileName: string, content: Uint8Array | string): State {
  const name = fileName.replaceAll('"', "'");
  const isOfFile = (key: string): boolean => key.includes(keyOfRequest({ name }).slice(1, -1));
  const next = {
    ...state,
    quantity: state.quantity === 'invert' ? 'ruin' : state.quantity,
    files: new Map([...state.files, [name, content]]),
    readings: new Map([...state.readings].filter(([key]) => !isOfFile(key))),
  };
  if (requestsIn(sheetOf(state).fields).some(([, request]) => request.name === name))
    return changed(next, state.entries);
  // A part of the model that was emptied only hid a default, which now goes.
  const own = state.entries.filter(({ source, text, quantity }) => source === 'typed' && (text.trim() || quantity));
  const [call, around] = [dataCallOf({ name }), own.find(isModelClaims)?.text ?? ''];
  const claims = withDataCall(around, call);

  return changed(next, [
    ...entriesOf({ claims }, claims === call ? 'file' : 'typed', 'ruin'),
    ...own.filter(({ key }) => key !== 'claims'),
    ...entriesOf({ loading: USUAL.loading }, 'default', 'ruin'),
  ]);
}

export function withReading(state: State, request: DataRequest, reading: Reading): State {
  const next = { ...state, readings: new Map([...state.readings, [keyOfRequest(request), reading]]) };
  return { ...changed(next, state.entries), example: state.example };
}

/** A choice in a menu of the file. Another sheet has other columns. */
export function withChoice(state: State, key: keyof DataRequest, text: string): State {
  const claims = textOf(state, 'claims');
  const request = requestIn(claims);
  if (!request) return state;
  const next = { ...(key === 'sheet' ? { name: request.name } : request), [key]: text };
  return typed(state, 'claims', withDataCall(claims, dataCallOf(next)));
}

export const withFit = (state: State, family: string): State =>
  typed(state, 'claims', `fit(${family}, ${dataCallIn(textOf(state, 'claims'))})`);

/** Another distribution keeps the mean and the standard deviation, where both have them. */
export function withForm(state: State, { family, parameters }: LawForm): State {
  const { mean, sd } = formIn(textOf(state, 'claims'))?.parameters ?? {};
  const kept: Record<string, string | undefined> = {
    mean,
    sd: sd ?? (Number(mean) ? String(2 * Number(mean)) : undefined),
  };
  const own = Object.entries(parameters).map(([name, start]) => [name, kept[name] ?? start] as const);
  return typed(state, 'claims', textOfForm({ family, parameters: Object.fromEntries(own) }));
}

export function withParameter(state: State, name: string, text: string): State {
  const form = formIn(textOf(state, 'claims'));
  return form
    ? typed(state, 'claims', textOfForm({ ...form, parameters: { ...form.parameters, [name]: text } }))
    : state;
}

/**
 * The search runs over these multiples of the mean claim, and other questions then see the usual retention. Within a horizon
 * the capital falls on with the retention, even at a loss, so the search stops where most claims are still kept whole.
 */
const RETENTIONS = { from: 0.5, fromWithHorizon: 2, to: 50, usual: 5 };

/** The retention that makes R greatest, or else the capital least. Its range suits these claims only, so it is a default. */
export function withBestRetention(state: State, meanClaim: number): State {
  const quantity = state.quantity === 'roots' ? 'roots' : 'capital';
  const next: State = { ...state, quantity };
  const { fields } = sheetOf(next);
  const [from, fromWithHorizon, to, usual] = Object.values(RETENTIONS).map((share) =>
    String(Number((share * meanClaim).toPrecision(1))),
  );
  const search = {
    retention: 'M',
    [symbolKey('M')]: usual,
    [quantity === 'roots' ? 'maximize' : 'minimize']: 'M',
    between: `${fields.horizon ? fromWithHorizon : from}, ${to}`,
    ...(!fields.reinsurerLoading && !fields.reinsurancePremium && { reinsurerLoading: USUAL.reinsurerLoading }),
    ...(quantity === 'capital' && !/^[^,:;]+$/.test(fields.at ?? '') && { at: STARTS.capital?.at }),
    ...(/\bM\s*=/.test(fields.sweep ?? '') && { sweep: '' }),
  };
  const isReplaced = (entry: Entry): boolean =>
    [...Object.keys(search), ...SEARCH_KEYS].includes(entry.key) && applies(entry, next);
  return changed(next, [
    ...entriesOf(search, 'default', quantity),
    ...state.entries.filter((entry) => !isReplaced(entry)),
  ]);
}
