// The worker that computes beside the page.
import { coded } from '../src/errors.js';
import { readingReports, summaryReports } from './work/file-reports.js';
import type { Job, Report } from './work/messages.js';
import { reportsFor } from './work/reports.js';

const send = (report: Report): void => postMessage(report);

addEventListener('message', async ({ data: job }: MessageEvent<Job>) => {
  try {
    const reports =
      'sheet' in job
        ? reportsFor(job)
        : 'bytes' in job
          ? readingReports(job.request, job.bytes)
          : summaryReports(job.listing);
    for await (const report of reports) send(report);
    send({ kind: 'done' });
  } catch (error) {
    const { message, field } = coded(error);
    send({ kind: 'refusal', message, field });
  }
});
