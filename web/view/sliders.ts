// A slider for each symbol.
import katex from 'katex';
import { nameToLatex } from '../../src/algebra/expr/symbol-names.js';
import { type State, symbolKey, valuesOf } from '../state/state.js';
import { byId, element, setChildren, setValue } from './dom.js';

/** A slider runs from zero to about three times the typed value. */
function centre(range: HTMLInputElement, text: string): void {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (!text || !Number.isFinite(value)) return;
  const end = Number((3 * Math.abs(value) || 1).toPrecision(1));
  const step = Number(`1e${Math.floor(Math.log10(end / 60))}`);
  Object.assign(range, { min: String(value < 0 ? -end : 0), max: String(end), step: String(step) });
  range.value = String(value);
}

function slider(name: string): HTMLElement {
  const label = element('span', { 'aria-hidden': 'true' });
  katex.render(nameToLatex(name), label, { throwOnError: false });
  const range = element('input', { type: 'range', 'aria-label': name, 'data-key': symbolKey(name) });
  const typed = element('input', { type: 'text', 'aria-label': `value of ${name}`, 'data-key': symbolKey(name) });
  return element('div', { class: 'slider' }, label, range, typed);
}

export function showSliders(state: State): void {
  const [names, values] = [Object.keys(state.symbols), valuesOf(state)];
  setChildren(byId('sliders'), names, slider).forEach((row, k) => {
    const [[range, typed], text] = [row.querySelectorAll('input'), values[names[k]] ?? state.symbols[names[k]]];
    // A value that the slider itself gave leaves its range alone.
    if (range.value !== text || !range.max) centre(range, text.trim());
    setValue(typed, text);
  });
  byId('symbols').hidden = names.length === 0;
}
