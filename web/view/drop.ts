// Files that are dropped on the page.
import { LIMITS, MEGABYTE } from '../../src/limits.js';
import { byId } from './dom.js';

/** Calls `take` with each file that is dropped anywhere on the page, or chosen. */
export function onFile(take: (file: File) => void): void {
  const chooser = byId<HTMLInputElement>('file');
  chooser.addEventListener('change', () => {
    if (chooser.files?.[0]) take(chooser.files[0]);
    // Or the browser would not tell when the same file is chosen again.
    chooser.value = '';
  });
  addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.add('dragging');
  });
  addEventListener('dragleave', () => document.body.classList.remove('dragging'));
  addEventListener('drop', (event) => {
    document.body.classList.remove('dragging');
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    take(file);
  });
}

/** The bytes of a file, or why there are none. */
export const contentOf = async (file: File): Promise<Uint8Array | string> =>
  file.size > LIMITS.fileMegabytes * MEGABYTE
    ? `the file is too large: the limit is ${LIMITS.fileMegabytes} MB`
    : file.arrayBuffer().then(
        (bytes) => new Uint8Array(bytes),
        () => 'the file cannot be read; is it a folder?',
      );
