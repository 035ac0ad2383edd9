import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

function findChromium() {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  const path = process.env.CHROMIUM ?? candidates.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  return path;
}

export const settled = (page) => page.waitForSelector('#result[aria-busy="false"]', { state: 'attached' });

export async function fill(page, fields) {
  for (const [key, text] of Object.entries(fields)) await page.fill(`#field-${key}`, text);
  await settled(page);
}

/** Six digits are shown. */
export const SHOWN = 5e-6;

export const shownLatex = (page) => page.textContent('#formula annotation');

/** The rows of the table, as numbers. */
export const shownRows = (page) =>
  page.$$eval('#values tbody tr', (rows) => rows.map((row) => [...row.cells].map((cell) => Number(cell.textContent))));

export async function copied(page, button) {
  await page.click(`#copy-${button}`);
  await page.waitForSelector('#copied:has-text("Copied")');
  return page.evaluate(() => navigator.clipboard.readText());
}

/**
 * Serves the page as `npm run web` does, and gives a function that opens it. A test fails if its page throws, breaks
 * its content policy, or asks for anything but its own files.
 */
export function servedPage() {
  let server, browser, origin;
  const faults = [];
  beforeAll(async () => {
    server = spawn(process.execPath, ['scripts/web.js', '--serve'], { stdio: ['pipe', 'pipe', 'inherit'] });
    [origin] = String(await once(server.stdout, 'data')).match(/http:\S+/);
    browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server.kill();
  });
  return async (hash = '', options = {}) => {
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
    await context.route(
      (url) => !url.href.startsWith(origin),
      (route) => (faults.push(route.request().url()), route.abort()),
    );
    const page = await context.newPage();
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    await page.goto(origin + hash);
    return page;
  };
}

/** Drops a file on the page, and waits for the answer. */
export async function drop(page, name, bytes) {
  await choose(page, async () => {
    const dataTransfer = await page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], fileName));
        return transfer;
      },
      [name, new Uint8Array(bytes)],
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
  });
}

/** Does what makes another step of the history, or moves to one, and waits for the answer. */
export async function choose(page, action) {
  const before = await page.evaluate(() => history.state?.id);
  await action();
  await page.waitForFunction((id) => history.state?.id !== id, before);
  await settled(page);
}

export async function select(page, id, value) {
  await page.selectOption(`#${id}`, value);
  await settled(page);
}
