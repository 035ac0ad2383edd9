import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { expectClose, expectCovers, SYMBOLIC } from '../support.js';

describe('a sweep', () => {
  it('runs through every combination, and keeps the formula', () => {
    const { sweep } = solve({
      quantity: 'ruin',
      model: { ...SYMBOLIC, rate: 1 },
      sweep: { c: '1:2:0.5', beta: [2, '1/2 + 7/2'] },
      at: [0],
    });
    expect(sweep.map(({ where }) => where.c)).toEqual([1, 1, 1.5, 1.5, 2, 2]);
    sweep.forEach(({ result }, k) => expectClose(result.values[0].value, 1 / [2, 4, 3, 6, 4, 8][k]));
    expect(new Set(sweep.map(({ result }) => result.text)).size).toBe(1);
  });
});

describe('a long sweep, which evaluates one formula', () => {
  const steps = (from, step) => Array.from({ length: 60 }, (_, k) => Number((from + step * k).toFixed(2)));
  const swept = (model, sweep) => solve({ quantity: 'ruin', model, sweep, at: [0, 3] }).sweep;

  it('gives what each case gives alone, also where two rates meet', () => {
    const model = { loading: 0.2, claims: '0.5 * exponential(a) + 0.3 * exponential(1) + 0.2 * exponential(3)' };
    for (const { where, result } of swept(model, { a: steps(0.5, 0.05) })) {
      const alone = solve({ quantity: 'ruin', model, where, at: [0, 3] });
      result.values.forEach((estimate, k) => expectCovers(estimate, alone.values[k].value, 1e-13));
      expectClose(result.values[0].value, 1 / 1.2);
      for (const [name, value] of Object.entries(alone.constants))
        expect(Math.abs(result.constants[name] - value)).toBeLessThanOrEqual(1e-10 * Math.abs(value));
    }
  });

  it('keeps the notes of each case', () => {
    for (const { where, result } of swept({ premium: 'c', claims: 'exponential(1)' }, { c: steps(0.5, 0.05) })) {
      expectClose(result.values[0].value, Math.min(1, 1 / where.c));
      expect(/no net profit/.test(result.notes.join())).toBe(where.c <= 1);
    }
  });
});
