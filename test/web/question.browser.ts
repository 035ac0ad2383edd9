import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/numeric/random.js';
import { sheetFrom } from '../../web/link.js';
import { workbook } from '../problem/claims/workbook.js';
import { expectClose } from '../support.js';
import { choose, drop, fill, select, servedPage, settled, SHOWN, shownRows } from './page.js';

const open = servedPage();

async function opened(hash?, options?) {
  const page = await open(hash, options);
  await settled(page);
  return page;
}

const hashOf = (page) => page.evaluate(() => location.hash);
const valueOf = (page, key) => page.inputValue(`#field-${key}`);
const amountsInLink = async (page) =>
  Object.values((await sheetFrom((await hashOf(page)).slice(1))).sheet.listings).flatMap(({ amounts }) => amounts);

/** A claim every so many days. */
const dated = (days, amounts) =>
  amounts.map((amount, k) => [new Date(Date.UTC(2020, 0, 1 + days * k)).toJSON().slice(0, 10), amount]);
const AMOUNTS = Array.from({ length: 40 }, (_, k) => 1.25 + ((k * 7) % 11));
const csv = (...rows) => Buffer.from(rows.join('\n'));
const FILES = {
  'slow.xlsx': workbook({ Claims: [['Date', 'Paid'], ...dated(30, AMOUNTS)] }),
  'fast.csv': csv('Date,Paid', ...dated(3, AMOUNTS)),
  'plain.csv': csv('Paid', 1.5, 2.5, 7),
  'two.csv': csv('Paid,Reserve', '1.5,70', '2.5,20', '7,10'),
  'bad.csv': csv('Paid', 1, -2, 3),
};
const load = (page, name) => drop(page, name, FILES[name]);
const shownRate = async (page) => Number(/rate ([\d.]+)/.exec(await page.textContent('#model-line'))[1]);

describe('the rate', () => {
  it("is neither an example's nor that of the file before", async () => {
    const page = await opened();
    await select(page, 'example', 'One-year capital');
    await load(page, 'slow.xlsx');
    expectClose(await shownRate(page), 365.25 / 30, 0.03);
    await load(page, 'fast.csv');
    expectClose(await shownRate(page), 365.25 / 3, 0.03);
    await load(page, 'plain.csv');
    expect(await page.textContent('#warnings')).toContain('No frequency');
  });

  it('comes once the order of day and month is given', async () => {
    const page = await opened();
    await drop(page, 'a.csv', csv('Date,Paid', '01/02/2020,3', '05/03/2020,4.5', '07/11/2020,9'));
    expect(await valueOf(page, 'rate')).toBe('');
    expect(await page.locator('#dates option').allTextContents()).toContain('Date, day first');
    await fill(page, { claims: 'data("a.csv", dates = "dmy")' });
    expectClose(await shownRate(page), (3 * 365.25) / 281, 1e-3);
  });
});

describe('a visit to another quantity', () => {
  it('leaves no discount behind', async () => {
    const page = await opened();
    for (const quantity of ['dividends', 'roots']) await select(page, 'quantity', quantity);
    expect(await page.textContent('#headline')).toMatch(/^R1? = 1$/);
  });

  it('keeps the symbols, the distribution, and all that was typed', async () => {
    const page = await opened();
    await select(page, 'quantity', 'gerber-shiu');
    await fill(page, { claims: 'exponential(b)', penalty: 'deficit', horizon: '2', at: '1' });
    await page.getByRole('textbox', { name: 'value of b' }).fill('9');
    await select(page, 'quantity', 'derive');
    await fill(page, { formula: '2 * psi(u)' });
    await select(page, 'quantity', 'gerber-shiu');
    const rows = await shownRows(page);
    for (const quantity of ['fit', 'roots', 'gerber-shiu']) await select(page, 'quantity', quantity);
    expect(await shownRows(page)).toEqual(rows);
    expect(await page.getByRole('textbox', { name: 'value of b' }).inputValue()).toBe('9');
    await page.reload();
    await settled(page);
    await select(page, 'quantity', 'derive');
    expect(await valueOf(page, 'formula')).toBe('2 * psi(u)');
  });

  it('is undone by Back, as an example and a file are', async () => {
    const page = await opened();
    await fill(page, { premium: '2' });
    const before = [];
    for (const change of [
      () => select(page, 'quantity', 'roots'),
      () => load(page, 'plain.csv'),
      () => select(page, 'example', 'Heavy tail'),
    ]) {
      before.unshift(await shown(page));
      await change();
    }
    for (const wanted of before) {
      await choose(page, () => page.goBack());
      expect(await shown(page)).toEqual(wanted);
    }
  });
});

describe('the link', () => {
  it.each(['two.csv', 'bad.csv'])('holds no earlier amounts while %s has none', async (name) => {
    const page = await opened();
    await load(page, 'plain.csv');
    expect(await amountsInLink(page)).toEqual([1.5, 2.5, 7]);
    await load(page, name);
    expect(await amountsInLink(page)).toEqual([]);
  });

  it('opens with the rate from dates and the panel, and relabels nothing', async () => {
    const page = await opened();
    await load(page, 'fast.csv');
    const before = await shown(page);
    await page.reload();
    await settled(page);
    expect(await shown(page)).toEqual(before);
    await page.waitForSelector('#fits button');
    await fill(page, { claims: 'data("fast.csv", "Reserve")' });
    expect(await page.textContent('#claims-error')).toContain('drop the file');
    expect(await shownRows(page)).toEqual([]);
  });
});

async function downloaded(page, format) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(`#download-${format}`)]);
  return readFileSync(await download.path(), 'utf8');
}

describe('a slider', () => {
  const BARRIER = '#v=1&quantity=dividends&premium=2&claims=exponential(1)&discount=0.1&barrier=b&where=b%3D4';

  it('dims the old numbers, moves the range, and the download has the points of the page', async () => {
    const page = await opened(BARRIER);
    const isDimmed = await page.$eval('#sliders [type=range]', (range) => {
      range.value = '10';
      for (const name of ['input', 'change']) range.dispatchEvent(new Event(name, { bubbles: true }));
      return document.querySelector('#values').matches('.stale');
    });
    expect(isDimmed).toBe(true);
    await settled(page);
    const points = (await shownRows(page)).map(([u]) => u).filter(Number.isFinite);
    expect(points.at(-1)).toBeGreaterThanOrEqual(10);
    const lines = (await downloaded(page, 'csv')).trim().split('\n').slice(1);
    expect(lines.map((line) => parseFloat(line))).toEqual(points);
  });

  it('whose value is emptied is refused, here and in its link', async () => {
    const page = await opened(BARRIER);
    await page.getByRole('textbox', { name: 'value of b' }).fill('');
    await settled(page);
    for (const one of [page, await opened(await hashOf(page))])
      expect(await one.textContent('#where-error')).toBe('b needs a value');
  });
});

describe('the panel of a file', () => {
  it('reads a file again that is chosen again', async () => {
    const page = await opened();
    for (const last of [3, 8]) {
      await choose(page, () =>
        page.setInputFiles('#file', { name: 'a.csv', mimeType: 'text/csv', buffer: csv(1.5, last) }),
      );
      expect(await amountsInLink(page)).toEqual([1.5, last]);
      expect(await page.inputValue('#file')).toBe('');
    }
  });

  it('has menus of sheets, columns and rows that keep each other', async () => {
    const rows = [
      ['Line', 'Paid', 'Reserve'],
      ...AMOUNTS.slice(0, 6).map((x, k) => [k % 2 ? 'Motor' : 'Fire', x, 10 * x]),
    ];
    const page = await opened();
    await drop(page, 'a.xlsx', workbook({ Old: rows.slice(0, 4), New: rows }));
    for (const [id, value] of Object.entries({ sheet: 'New', column: 'Reserve', only: 'Line = Motor' }))
      await select(page, id, value);
    expect(await amountsInLink(page)).toEqual([1, 3, 5].map((k) => 10 * AMOUNTS[k]));
  });

  it.each([
    ['a claim of zero', [0, ...AMOUNTS], 'None was fitted'],
    [
      '25,000 claims',
      Array.from({ length: 25_000 }, (_, k) => Math.round(-50 * Math.log((k + 0.5) / 25_000)) + 0.5),
      'Use',
    ],
    ['a distribution that is refused', [0.5, 0.7, 2, 3.5, 9, 0.2], 'cannot be fitted'],
  ])('tells of the fits with %s', async (_, amounts, words) => {
    const page = await opened();
    await drop(page, 'a.csv', csv('Paid', ...amounts));
    await page.waitForFunction(() => document.querySelector('#fits h3'));
    expect(await page.textContent('#fits')).toContain(words);
  });
});

it('downloads show their work, and none cancels another', async () => {
  const page = await opened();
  const names = [];
  page.on('download', (download) => names.push(download.suggestedFilename()));
  const states = await page.evaluate(() =>
    ['html', 'csv', 'html'].map((format) => {
      const button = document.getElementById(`download-${format}`);
      button.click();
      return button.ariaBusy;
    }),
  );
  expect(states).toEqual(['true', 'true', 'true']);
  await expect.poll(() => names.sort(), { timeout: 30_000 }).toEqual(['lundberg.csv', 'lundberg.html']);
});

describe('the help that the page gives', () => {
  it('has a warning beside the answer, which marks its field and offers what was meant', async () => {
    const page = await opened();
    await fill(page, { premium: '0.1' });
    expect(await page.textContent('#answer #warnings')).toContain('no net profit');
    expect(await page.getAttribute('.warned', 'id')).toBe('field-premium');
    await fill(page, { premium: '', loading: '25', at: '0' });
    await page.click('text=Use 25% >> nth=-1');
    await settled(page);
    expectClose((await shownRows(page))[0][1], 0.8, SHOWN);
    expect(await page.locator('.warned').count()).toBe(0);
  });

  it('has a menu of distributions, and names the points', async () => {
    const page = await opened();
    await select(page, 'law', 'lognormal (mean, sd)');
    await page.getByLabel('mean', { exact: true }).fill('0.25');
    await page.getByLabel('Initial surpluses').fill('0');
    await settled(page);
    expectClose((await shownRows(page))[0][1], 0.75, SHOWN);
  });

  it('finds the best retention', async () => {
    const page = await opened('#v=1&quantity=roots&loading=20%25&claims=exponential(1)');
    await page.click('summary:has-text("Reinsurance")');
    await choose(page, () => page.click('#best-retention'));
    // At the best retention, R M = log(1 + the reinsurer's loading).
    const text = await page.textContent('#headline');
    const [M, R] = ['M', 'R'].map((name) => Number(new RegExp(`${name} = (\\S+)`).exec(text)[1]));
    expectClose(R * M, Math.log(1.3), 1e-3);
  });

  it('shows VaR and TVaR together, and downloads both', async () => {
    const page = await opened('#v=1&quantity=aggregate&counts=constant(1)&claims=exponential(1)&kind=quantile&at=0.99');
    const head = await page.locator('#values th').allTextContents();
    const [row] = await shownRows(page);
    ['VaR(p)', 'TVaR(p)'].forEach((name, k) => expectClose(row[head.indexOf(name)], Math.log(100) + k, SHOWN));
    expect(await downloaded(page, 'csv')).toMatch(/^p,value,error,TVaR,TVaRError\n0.99,4.605.*,5.605/);
  });

  it('loses only the point that overflows', async () => {
    const page = await opened('#v=1&quantity=scale&premium=2&claims=exponential(1)&discount=5&at=0,1e5');
    expect(await shownRows(page)).toEqual([[0, 0.5]]);
    expect(await page.textContent('#notes')).toContain('left out');
  });

  it('cuts off no long formula', async () => {
    const page = await opened(
      '#v=1&quantity=dividends&premium=21.4&rate=10&claims=erlang(2,1)&discount=0.1&bands=optimal',
    );
    expect(
      await page.$eval('#formula', (own) => [own.scrollHeight - own.clientHeight, own.scrollWidth - own.clientWidth]),
    ).toEqual([0, 0]);
  });

  it.each([1280, 380])('moves no control in use, at the width %i', async (width) => {
    const page = await opened('#v=1&quantity=ruin&premium=c&claims=erlang(2,2)&where=c%3D2', {
      viewport: { width, height: 800 },
    });
    for (const [control, texts] of [
      [page.getByRole('textbox', { name: 'value of c' }), ['0.5', '3']],
      [page.locator('#field-claims'), ['erlang(', 'erlang(4, 4)', 'lognormal(0, 1)']],
    ]) {
      await control.click();
      const { y } = await control.boundingBox();
      for (const text of texts) {
        await page.keyboard.press('Control+a');
        await page.keyboard.type(text);
        await settled(page);
        expect(Math.abs((await control.boundingBox()).y - y), text).toBeLessThan(2);
      }
    }
  });
});

/** The question and the answer, as a reader sees them. */
const shown = (page) =>
  page.evaluate(() => ({
    fields: [...document.querySelectorAll('#quantity, [id^=field-]')].flatMap((own) =>
      own.closest('[hidden]') || !own.value ? [] : `${own.id} ${own.value.trim()}`,
    ),
    texts: [
      ...document.querySelectorAll('#question, #headline, #warnings, #formula, #model-line, #values, #notes, #plot'),
    ].map(({ textContent }) => textContent),
    refused: [...document.querySelectorAll('.error:not(:empty)')].map(({ id }) => id),
  }));

const TEXTS = {
  claims: [
    'erlang(2, b)',
    'lognormal(0, 1)',
    'exponential(',
    'fit(gamma, data("fast.csv"))',
    'data("two.csv", "Paid")',
  ],
  premium: ['', '900', 'c'],
  loading: ['', '30%', '25'],
  rate: ['', '4', 'from dates'],
  horizon: ['', '2'],
  discount: ['', '0.1'],
  at: ['', '0.1, 0.5'],
};

it.each([1, 2])(
  'a random walk with the seed %i always shows what its link shows',
  { timeout: 400_000 },
  async (seed) => {
    const [page, random] = [await opened(), seededRandom(seed)];
    const pick = (items) => items[Math.floor(random() * items.length)];
    const steps = [];
    async function inAny(selector, act) {
      const control = pick(await page.locator(`${selector} >> visible=true`).all());
      steps.push(selector);
      if (control) await act(control);
    }
    const anyOption = async (menu) =>
      menu.selectOption({ index: Math.floor(random() * (await menu.locator('option').count())) });
    const type = () => {
      const key = pick(Object.keys(TEXTS));
      return inAny(`#field-${key}`, (field) => field.fill(pick(TEXTS[key])));
    };
    const actions = [
      type,
      type,
      () => inAny('#quantity', anyOption),
      () => inAny(':is(#quantity, #example)', anyOption),
      () => inAny(':is(#law, #data select)', anyOption),
      () => inAny('#sliders [type=range]', (range) => range.press(pick(['ArrowRight', 'End', 'Home']))),
      () => inAny('#sliders [type=text]', (field) => field.fill(pick(['', '3', 'x y']))),
      () => load(page, pick(Object.keys(FILES))),
      async () => (await page.evaluate(() => navigation.canGoBack)) && choose(page, () => page.goBack()),
      () => page.reload(),
    ];
    for (let k = 0; k < 25; k++) {
      await pick(actions)();
      await settled(page);
      const hash = await hashOf(page);
      const fresh = await opened(hash);
      expect(await shown(fresh), `${steps.join(', ')}: ${decodeURIComponent(hash)}`).toEqual(await shown(page));
      await fresh.context().close();
    }
  },
);
