// Small helpers for the DOM.
import { withGreekLetters } from '../../src/algebra/expr/symbol-names.js';
import type { Table } from '../../src/report/tables.js';

export const byId = <E extends HTMLElement = HTMLElement>(id: string): E => document.getElementById(id) as E;

/** A new element. Strings among its children become text nodes, so that nothing typed is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function table({ head, rows }: Table): HTMLElement {
  const line = (cells: readonly string[], tag: 'th' | 'td'): HTMLElement =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  return element(
    'table',
    {},
    element('thead', {}, line(head.map(withGreekLetters), 'th')),
    element('tbody', {}, ...rows.map((row) => line(row, 'td'))),
  );
}

/** Writing a text that is already there would move the caret. */
export function setValue(control: { value: string }, text: string): void {
  if (control.value !== text) control.value = text;
}

/** A menu gains a value that it does not list, such as one from a link. */
export function setMenu(menu: HTMLSelectElement, choices: Readonly<Record<string, string>>, chosen: string): void {
  const all = Object.entries(Object.hasOwn(choices, chosen) ? choices : { ...choices, [chosen]: chosen });
  if (all.join() !== [...menu.options].map(({ value, text }) => [value, text]).join())
    menu.replaceChildren(...all.map(([value, words]) => element('option', { value }, words)));
  setValue(menu, chosen);
}

/** The children stay while their names do, so that the one in use keeps the focus. */
export function setChildren(
  parent: HTMLElement,
  names: readonly string[],
  make: (name: string) => HTMLElement,
): Element[] {
  if (parent.dataset.names !== names.join()) parent.replaceChildren(...names.map(make));
  parent.dataset.names = names.join();
  return [...parent.children];
}
