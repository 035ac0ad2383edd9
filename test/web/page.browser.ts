import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../web/examples.js';
import { workbook } from '../problem/claims/workbook.js';
import { expectClose, run, shellWords } from '../support.js';
import { copied, drop, fill, servedPage, settled, SHOWN, shownLatex, shownRows } from './page.js';

const open = servedPage();
const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';

async function opened(hash?, options?) {
  const page = await open(hash, options);
  await settled(page);
  return page;
}

async function example(name, options?) {
  const page = await opened('', options);
  await page.selectOption('#example', name);
  await settled(page);
  return page;
}

const hashOf = (page) => page.evaluate(() => location.hash);

describe('the answer', () => {
  it('has a formula, a plot, a table and a derivation from the start', async () => {
    const page = await opened();
    expect(await shownLatex(page)).toContain('\\frac{24}{35} e^{-u} + \\frac{1}{35} e^{-6 u}');
    expect(await page.locator('#plot svg').count()).toBe(1);
    expect(await page.locator('#steps li').count()).toBeGreaterThan(3);
    const rows = await shownRows(page);
    expect(rows.length).toBeGreaterThan(3);
    for (const [u, value] of rows) expectClose(value, (24 * Math.exp(-u) + Math.exp(-6 * u)) / 35, SHOWN);
  });

  it.each(Object.keys(EXAMPLES))('is whole for the example "%s"', async (name) => {
    const page = await example(name);
    expect(await page.locator('.error:not(:empty), .katex-error, .stale').count()).toBe(0);
    expect(await page.locator('#plot svg').count()).toBeGreaterThan(0);
    expect((await shownRows(page)).length).toBeGreaterThan(0);
  });

  it('follows the typing, and a slider moves the numbers while the formula keeps its symbol', async () => {
    const page = await opened();
    await fill(page, { claims: 'exponential(5)', premium: 'c', at: '1' });
    const formula = await shownLatex(page);
    await page.getByRole('slider', { name: 'c' }).fill('3');
    await settled(page);
    expect(await shownLatex(page)).toBe(formula);
    expectClose((await shownRows(page))[0][1], Math.exp(-4) / 5, SHOWN);
  });

  it('opens every quantity without an error, and drops points that no longer fit', async () => {
    const page = await opened();
    await fill(page, { at: '0, 50' });
    for (const quantity of await page.$$eval('#quantity option', (options) => options.map(({ value }) => value))) {
      await page.selectOption('#quantity', quantity);
      await settled(page);
      expect(await page.locator('.error:not(:empty)').allTextContents(), quantity).toEqual([]);
      expect((await shownRows(page)).length, quantity).toBeGreaterThan(0);
    }
  });

  it.each([
    [1280, 720],
    [380, 760],
  ])('puts the capital and its picture above the fold at %i by %i', async (width, height) => {
    const page = await example('One-year capital', { viewport: { width, height } });
    await page.evaluate(() => scrollTo(0, 0));
    const [number, picture] = await Promise.all(['#headline', '#plot'].map((id) => page.locator(id).boundingBox()));
    expect(await page.textContent('#headline')).toMatch(/18\.1667 .* 0\.5%/);
    expect(number.y).toBeLessThan(picture.y);
    expect(picture.y + picture.height).toBeLessThan(height);
  });

  it('redraws while a slider moves, on steady axes, and shows the value under the pointer', async () => {
    const page = await example('With symbols');
    const ticks = () => page.locator('#plot [aria-label="x-axis tick label"] text').allTextContents();
    const curve = () => page.getAttribute('#plot [aria-label="line"] path', 'd');
    const [axis, before] = [await ticks(), await curve()];
    const box = await page.getByRole('slider', { name: 'c' }).boundingBox();
    await page.mouse.move(box.x + 0.3 * box.width, box.y + box.height / 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.9 * box.width, box.y + box.height / 2, { steps: 20 });
    await settled(page);
    expect(await curve()).not.toBe(before);
    expect(await ticks()).toEqual(axis);
    await page.mouse.up();
    await page.hover('#plot svg');
    await page.waitForSelector('#plot [aria-label="tip"] text:has-text("initial surplus")');
  });

  it('shows the general formula of a sweep', async () => {
    const page = await opened('#v=1&quantity=ruin&loading=theta&claims=exponential(1)&sweep=theta%3D0.25,1');
    expect(await shownLatex(page)).toContain('\\theta');
  });

  it.each([
    ['csv', /^u,value,error\n0,0\.714285/],
    ['svg', /^<svg xmlns[^]*loading 40%/],
    ['html', /^<!doctype html>[^]*<figure><svg[^]*Method/],
  ])('can be downloaded as %s', async (format, pattern) => {
    const page = await opened();
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(`#download-${format}`)]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(pattern);
  });

  it('links to a manual that is served with it', async () => {
    const page = await opened();
    await page.goto(await page.$eval('nav a', ({ href }) => href));
    expect(await page.textContent('h1')).toBe('Models');
  });

  it('drops slow work when the input changes', async () => {
    const page = await example('Simulation');
    await page.fill('#field-paths', '30000000');
    await page.waitForSelector('#question:not(.stale)');
    const dropped = new Promise((resolve) => page.workers().at(-1).on('close', resolve));
    await page.selectOption('#example', 'Two exponentials');
    await dropped;
    await settled(page);
    expect(await shownLatex(page)).toContain('\\frac{24}{35}');
  });
});

describe('bad input', () => {
  it('is named beside its field, and takes the old numbers away', async () => {
    const page = await opened();
    await fill(page, { claims: 'exponental(3)' });
    expect(await page.textContent('#claims-error')).toContain('exponential');
    expect(await page.getAttribute('#field-claims', 'aria-invalid')).toBe('true');
    expect(await shownRows(page)).toEqual([]);
    expect(await page.isDisabled('#copy-latex')).toBe(true);
    await fill(page, { claims: 'exponential(5)', sigma: '-1' });
    expect(await page.locator('.error:not(:empty)').getAttribute('id')).toBe('sigma-error');
  });

  it('stays text when it is markup: typed, in a link, and in a file', async () => {
    const page = await opened();
    await fill(page, { claims: MARKUP });
    expect(await page.textContent('#claims-error')).toContain('<img');
    const linked = await open(`#v=1&quantity=${encodeURIComponent(MARKUP)}`);
    await linked.waitForSelector('#general-error:has-text("<img")');
    const filed = await opened();
    await drop(filed, `${MARKUP}.csv`, Buffer.from('<b>loss</b>\n1\n2\n'));
    expect(await filed.textContent('#notes')).toContain('<b>');
    for (const one of [page, linked, filed]) expect(await one.locator('main :is(img, b)').count()).toBe(0);
  });
});

describe('a claims file', () => {
  // At zero surplus ψ = rate × mean claim / premium for any law, and these claims have the mean 2.5.
  it.each([
    ['claims.csv', Buffer.from('Nr;Schaden\nA;1,5\nB;2,25\nC;3,75\n')],
    ['claims.xlsx', workbook({ Claims: [['Loss'], [1.5], [2.25], [3.75]] })],
  ])('can be dropped as %s, and its link holds the amounts', async (name, bytes) => {
    const page = await opened();
    await drop(page, name, bytes);
    expect(await page.inputValue('#field-rate')).toBe('');
    await fill(page, { loading: '', premium: '10', rate: '3', at: '0, 5' });
    expect(await page.textContent('#notes')).toContain('3 claims');
    const rows = await shownRows(page);
    expectClose(rows[0][1], 0.75, 1e-6);
    const link = new URL(await copied(page, 'link'));
    expect(await shownRows(await opened(link.hash))).toEqual(rows);
  });

  it('offers its columns, and gives a summary, the rate of its dates and the fits', async () => {
    const page = await opened();
    const rows = Array.from({ length: 25 }, (_, k) => `${2000 + k}-01-01,${(k % 5) + 1.5},${k * k + 7}`);
    await drop(page, 'book.csv', Buffer.from(`Date,Paid,Reserve\n${rows.join('\n')}`));
    expect(await page.locator('#column option').allTextContents()).toEqual(['choose one', 'Paid', 'Reserve']);
    await page.selectOption('#column', 'Paid');
    await page.waitForSelector('#fits button');
    await settled(page);
    expect(await page.textContent('#overview tbody')).toContain('3.5');
    expect(await page.textContent('#model-line')).toContain('rate 1.041');
    expect(await page.textContent('#link-note')).toContain('name');
    await page.locator('#fits button').first().click();
    await settled(page);
    expect(await page.textContent('#notes')).toContain('The fitted distribution is');
  });

  it('can be chosen, and a bad row is refused with its line', async () => {
    const page = await opened();
    const buffer = Buffer.from('loss\n1\n-2\n3\n');
    await page.setInputFiles('#file', { name: 'bad.csv', mimeType: 'text/csv', buffer });
    await page.waitForSelector('#claims-error:not(:empty)');
    expect(await page.textContent('#claims-error')).toContain('line 3');
  });
});

describe('the buttons', () => {
  it('copy what the command prints, and the command that prints it', async () => {
    const page = await example('Discounted deficit');
    await fill(page, { at: '0, 2' });
    const [name, ...args] = shellWords(await copied(page, 'command'));
    expect(name).toBe('lundberg');
    const { latex, values } = JSON.parse(run([...args, '--format', 'json']).stdout);
    (await shownRows(page)).forEach(([, value], k) => expectClose(value, values[k].value, SHOWN));
    expect(await copied(page, 'latex')).toBe(latex);
    await page.selectOption('#language', 'python');
    expect((await copied(page, 'code')).trim()).toBe(run([...args, '--format', 'python']).stdout.trim());
  });
});

describe('a link', () => {
  it('reproduces the problem, with the values of its symbols', async () => {
    const page = await example('With symbols');
    await page.getByRole('textbox', { name: 'value of beta' }).fill('2.5');
    await settled(page);
    await page.waitForFunction(() => location.hash.includes('2.5'));
    const again = await opened(await hashOf(page));
    expect(await shownRows(again)).toEqual(await shownRows(page));
    expect(await again.inputValue('#field-claims')).toBe('exponential(beta)');
  });

  // Users hold links like these. Add to the file, and never edit a line of it.
  const saved = readFileSync('test/web/links.jsonl', 'utf8').trim().split('\n');
  it.each(saved.map((line) => JSON.parse(line)))('that was saved opens: $name', async ({ hash, values }) => {
    const rows = await shownRows(await opened(hash));
    expect(rows).toHaveLength(values.length);
    rows.forEach((row, k) => expect(row.some((cell) => Math.abs(cell / values[k] - 1) < SHOWN)).toBe(true));
  });

  it.each([
    ['#v=2&quantity=ruin', 'later version'],
    ['#v=1&quantity=ruin&strike=3', 'does not take'],
    ['#v=1&quantity=ruin&claims=data("a")&data=eJyr', 'damaged'],
  ])('that cannot be read says so, and stays in the address: %s', async (hash, reason) => {
    const page = await open(hash);
    await page.waitForSelector(`#general-error:has-text("${reason}")`);
    expect(decodeURIComponent(await hashOf(page))).toBe(hash);
    expect(await shownRows(page)).toEqual([]);
  });
});

describe('the layout', () => {
  it('fits a phone', async () => {
    const page = await example('Joint density', { viewport: { width: 360, height: 700 } });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });

  it('follows dark mode, in the plot too', async () => {
    const page = await opened('', { colorScheme: 'dark' });
    const red = (selector, property) =>
      page.$eval(selector, (node, name) => Number(getComputedStyle(node)[name].match(/\d+/)[0]), property);
    expect(await red('body', 'backgroundColor')).toBeLessThan(50);
    expect(await red('#plot text', 'fill')).toBeGreaterThan(150);
  });

  it('can be worked by the keyboard alone', async () => {
    const page = await example('With symbols');
    await page.focus('#formula');
    await page.keyboard.press('Tab');
    const before = await shownRows(page);
    await page.keyboard.press('ArrowRight');
    await settled(page);
    expect(await shownRows(page)).not.toEqual(before);
    const reached = new Set();
    await page.focus('#quantity');
    for (let k = 0; k < 60; k++) {
      await page.keyboard.press('Tab');
      reached.add(await page.evaluate(() => document.activeElement.id));
    }
    for (const id of ['field-claims', 'file', 'field-at', 'copy-latex', 'copy-link', 'values'])
      expect(reached).toContain(id);
  });
});
