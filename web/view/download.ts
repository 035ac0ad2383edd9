// The table, the picture and the report as files.
import type { Panel } from '../../src/export/plot/panel.js';
import { toSvg, USUAL_SIZE } from '../../src/export/plot/svg.js';
import { byId, element } from './dom.js';
import { PICTURE, type AnswerJob, type Report } from '../work/messages.js';
import { Runner } from '../work/runner.js';

const TYPES = { csv: 'text/csv', svg: 'image/svg+xml', html: 'text/html' };
/** Milliseconds for the browser to fetch the file. */
const KEPT = 60_000;

function save(format: keyof typeof TYPES, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: `${TYPES[format]};charset=utf-8` }));
  element('a', { href, download: `lundberg.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT);
}

const svgOf = (panels: readonly Panel[]): string => toSvg(panels, USUAL_SIZE.width, USUAL_SIZE.height, document);

export const savePicture = (panels: readonly Panel[]): void => save('svg', svgOf(panels));

function saveReport({ format, text, pictures }: Report & { kind: 'download' }): void {
  const parts = text
    .split(PICTURE)
    .map((part, k) => part + (pictures[k] ?? []).map((panel) => svgOf([panel])).join(''));
  save(format, parts.join(''));
}

/** Each format has a worker of its own, so that neither the other nor any later input cancels it. */
export function downloader(format: 'csv' | 'html'): (job: AnswerJob) => void {
  const button = byId<HTMLButtonElement>(`download-${format}`);
  const runner = new Runner<AnswerJob>((report) => {
    if (report.kind === 'download') saveReport(report);
    if (report.kind === 'refusal') byId('copied').textContent = `The download failed: ${report.message}`;
    button.setAttribute('aria-busy', String(runner.isBusy));
    if (report.kind === 'done') byId('copied').textContent = '';
  });
  return (job) => {
    if (runner.isBusy) return;
    button.setAttribute('aria-busy', 'true');
    byId('copied').textContent = 'Preparing the download…';
    runner.run({ ...job, download: format });
  };
}
