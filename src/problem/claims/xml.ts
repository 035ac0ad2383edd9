// The elements of an XML part of a workbook, one after another.
import { SaxesParser } from 'saxes';
import { invalid } from '../../errors.js';
import { encodingOf } from './decode.js';

export const unreadable = (): Error => invalid('it is not a readable .xlsx workbook; save it as .xlsx or CSV');

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names have no prefix. `path` holds those of the open elements, the outermost first. */
export interface Visitor {
  open?(name: string, attributes: Attributes, path: readonly string[]): void;
  /** With the text since the last tag. */
  close?(name: string, text: string, path: readonly string[]): void;
  /** Asked now and then, so that a long part need not be read to its end. */
  isDone?(): boolean;
}

/** A part is decoded in stretches of so many bytes, since it may be too long for one string. */
const STRETCH = 2 ** 16;

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export function walkXml(bytes: Uint8Array, visitor: Visitor): void {
  const [parser, decoder, path] = [
    new SaxesParser({ position: false, xmlns: false }),
    new TextDecoder(encodingOf(bytes)),
    new Array<string>(),
  ];
  let text = '';
  parser.on('error', () => {
    throw unreadable();
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    visitor.open?.(localName(name), attributes, path);
    path.push(localName(name));
  });
  parser.on('closetag', () => {
    const name = path.pop() ?? '';
    visitor.close?.(name, text, path);
  });
  for (let at = 0; at < bytes.length; at += STRETCH) {
    if (visitor.isDone?.()) return;
    parser.write(decoder.decode(bytes.subarray(at, at + STRETCH), { stream: true }));
  }
  if (bytes.length > 0) parser.close();
}

/** The attributes of the elements with this name, whose parent has that one. */
export function elementsOf(bytes: Uint8Array, parent: string, name: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(bytes, { open: (own, attributes, path) => own === name && path.at(-1) === parent && found.push(attributes) });
  return found;
}
