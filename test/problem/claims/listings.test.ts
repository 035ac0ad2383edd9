import { describe, expect, it } from 'vitest';
import { choicesIn, readClaims } from '../../../src/problem/claims/read-claims.js';
import { expectClose, folderWith, run } from '../../support.js';
import { workbook } from './workbook.js';

const read = (content, request = {}) =>
  readClaims(typeof content === 'string' ? Buffer.from(content) : content, { name: 'claims', ...request });

/** A claim every 10 days, on a policy that began within one month. Every other one is Motor. */
const ROWS = Array.from({ length: 73 }, (_, k) => [
  k % 2 ? 'Motor' : 'Fire',
  `2019-12-${10 + (k % 20)}`,
  new Date(Date.UTC(2021, 0, 1 + 10 * k)).toISOString().slice(0, 10),
  100 + 7 * k,
]);
const LISTING = ['Line,Start,Loss,Paid', ...ROWS].join('\n');
const A_YEAR = 73 / (721 / 365.25);

describe('dates', () => {
  it('are not guessed among several columns', async () => {
    expect((await read(LISTING)).perYear).toMatch(/"Start", "Loss"/);
    expectClose((await read(LISTING, { dates: 'Loss' })).perYear, A_YEAR, 0.02);
  });

  it('count in rows that say "Total loss"', async () => {
    const listing = await read(
      ['Kind,Date,Paid', ...ROWS.map(([, , day, paid]) => ['Total loss', day, paid])].join('\n'),
    );
    expect(listing.amounts).toHaveLength(73);
    expectClose(listing.perYear, A_YEAR, 0.02);
  });

  it('may be serial numbers in a column that is named', async () => {
    const text = ['When,Paid', ...ROWS.map((row, k) => [44197 + 10 * k, row[3]])].join('\n');
    expectClose((await read(text, { column: 'Paid', dates: 'When' })).perYear, A_YEAR, 0.02);
  });

  it('count only the claims that a truncation keeps', () => {
    const cwd = folderWith({ 'a.csv': LISTING });
    const claims = 'truncated(data("a.csv", dates = "Loss"), 500)';
    const args = [
      'ruin',
      '--premium',
      '1e4',
      '--rate',
      'from dates',
      '--claims',
      claims,
      '--at',
      '0',
      '--format',
      'json',
    ];
    const total = ROWS.reduce((sum, row) => sum + (row[3] > 500 ? row[3] : 0), 0);
    // ψ(0) is the claims of a year over the premium.
    expectClose(JSON.parse(run(args, { cwd }).stdout).values[0].value, (total * A_YEAR) / 73 / 1e4, 0.02);
  });
});

describe('a listing', () => {
  it('keeps one line, and offers its choices', async () => {
    const { amounts } = await read(LISTING, { only: 'Line = Motor' });
    expect([...amounts]).toEqual(ROWS.filter(([line]) => line === 'Motor').map((row) => row[3]));
    expect(await choicesIn(Buffer.from(LISTING), { name: 'a' })).toEqual({
      sheets: [],
      amounts: ['Paid'],
      dates: ['Start', 'Loss'],
      groups: ['Line = Fire', 'Line = Motor'],
    });
  });

  it('marks the claims at their limit', async () => {
    const { caps } = await read('Paid,Limit\n40,100\n100,100\n70,50\n', { column: 'Paid', cap: 'Limit' });
    expect([...caps]).toEqual([0, 100, 50]);
  });

  it('may hold bands', async () => {
    const { bands } = await read('Size,Count\n0-100,41\n100-250,33\n250-500,27\n');
    expect(bands).toEqual({ edges: [0, 100, 250, 500], counts: [41, 33, 27] });
  });

  it.each([
    ['the state SD', 'State,Paid\nNY,10\nSD,25\nCA,70\n', [10, 25, 70]],
    ["R's write with one value on its last line", '1.5 2 3 4 5\n6\n', [1.5, 2, 3, 4, 5, 6]],
    [
      'a sum in every row',
      workbook({ A: [['Paid'], ...[10, 25, 70].map((x) => [{ xml: `<f>SUM(X1:Y1)</f><v>${x}</v>` }])] }),
      [10, 25, 70],
    ],
  ])('is read with %s', async (_, content, amounts) => expect([...(await read(content)).amounts]).toEqual(amounts));

  it('decodes the escapes of a workbook', async () => {
    expect((await read(workbook({ A: [['Paid_x000D_'], [10], [25]] }), { column: 'Paid' })).column).toBe('Paid');
  });
});
