// The page: each event makes a new state, and everything is drawn from that.
import type { DataRequest } from '../src/models/read-law.js';
import type { QuantityName } from '../src/problem/registry.js';
import { record, stateOfAddress } from './address.js';
import { Answering, jobOf } from './answering.js';
import {
  EMPTY,
  typed,
  withBestRetention,
  withChoice,
  withExample,
  withFile,
  withFit,
  withForm,
  withParameter,
  withQuantity,
} from './state/actions.js';
import { LAW_FORMS, titleOfForm } from './state/claims-text.js';
import type { State } from './state/state.js';
import { followControls, keepingPlace } from './view/anchor.js';
import { buildButtons } from './view/copy.js';
import { byId } from './view/dom.js';
import { downloader, savePicture } from './view/download.js';
import { contentOf, onFile } from './view/drop.js';
import { showFilePanel } from './view/file-panel.js';
import { buildForm, showForm } from './view/form.js';
import { redraw, shownPanels } from './view/result.js';
import { showSliders } from './view/sliders.js';

let state = EMPTY;
const answering = new Answering({ state: () => state, learn: (next, isNew) => show(next, isNew ? 'edit' : 'found') });

/** `found` leaves the question as it is, `slide` comes from a slider that is held, and `leap` brings another problem. */
function show(next: State, change: 'found' | 'slide' | 'edit' | 'leap'): void {
  state = next;
  keepingPlace(() => {
    showForm(state, change === 'leap');
    showSliders(state);
    showFilePanel(state);
    if (change !== 'found') answering.restart(change === 'slide');
  });
}

/** A change that Back undoes. */
function step(next: State, change: 'edit' | 'leap' = 'leap'): void {
  void record(state);
  void record(next, true);
  show(next, change);
}

async function openAddress(): Promise<void> {
  byId('result').setAttribute('aria-busy', 'true');
  const next = await stateOfAddress(state);
  if (next) show(next, 'leap');
}

function onInput({ id, value, type, dataset: { key, parameter, choice } }: HTMLInputElement): void {
  const form = id === 'law' && LAW_FORMS.find((one) => titleOfForm(one) === value);
  if (key) show(typed(state, key, value), type === 'range' ? 'slide' : 'edit');
  else if (parameter) show(withParameter(state, parameter, value), 'edit');
  else if (choice) step(withChoice(state, choice as keyof DataRequest, value), 'edit');
  else if (form) step(withForm(state, form), 'edit');
  else if (id === 'quantity') step(withQuantity(state, value as QuantityName));
  else if (id === 'example' && value) step(withExample(state, value));
  else if (id !== 'file') show(state, 'found');
}

const downloads = { 'download-csv': downloader('csv'), 'download-html': downloader('html') };

function onClick({ id, value, dataset: { key, family } }: HTMLButtonElement): void {
  if (key) show(typed(state, key, value), 'edit');
  else if (family) step(withFit(state, family), 'edit');
  else if (id === 'best-retention') step(withBestRetention(state, answering.meanClaim ?? 1));
  else if (id === 'download-svg') savePicture(shownPanels());
  else if (id === 'download-csv' || id === 'download-html') downloads[id](jobOf(state));
}

buildForm();
buildButtons();
followControls();
addEventListener('input', ({ target }) => onInput(target as HTMLInputElement));
addEventListener('click', ({ target }) => target instanceof HTMLButtonElement && onClick(target));
// Once a slider is let go, the axes follow it.
byId('sliders').addEventListener(
  'change',
  ({ target }) => (target as HTMLInputElement).type === 'range' && show(state, 'edit'),
);
addEventListener('submit', (event) => event.preventDefault());
onFile(async (file) => {
  const content = await contentOf(file);
  step(withFile(state, file.name, content));
});
addEventListener('popstate', () => void openAddress());
addEventListener('resize', redraw);
void openAddress();
