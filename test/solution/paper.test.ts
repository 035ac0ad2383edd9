// Long closed forms as LaTeX prints them.
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { PATIENCE } from '../fuzz/run.js';
import { strictLatex, SYMBOLIC } from '../support.js';

const ERLANG = { ...SYMBOLIC, claims: 'erlang(2, beta)' };
const latexOf = (problem) => strictLatex(solve(problem).latex);
const countIn = (text, part) => text.split(part).length - 1;

describe('LaTeX', PATIENCE, () => {
  it('keeps W in a long identity, and defines it once', () => {
    const { latex, text } = solve({ quantity: 'dividends', model: ERLANG, discount: 'delta', barrier: 'b' });
    expect(strictLatex(latex)).toContain("\\frac{W(u)}{W'(b)}");
    expect(countIn(latex, 'W(x) =')).toBe(1);
    expect(text).not.toContain('W');
  });

  it('sums over the roots', () =>
    expect(latexOf({ quantity: 'gerber-shiu', model: ERLANG, penalty: 'time' })).toContain(
      '\\sum_{k=1}^{2} (A_{k} + B_{k} u) e^{-R_{k} u}',
    ));

  it('names roots that are surds', () => {
    const model = { premium: 2, claims: 'exponential(1)' };
    expect(countIn(latexOf({ quantity: 'dividends', model, discount: 0.1, barrier: 3 }), '\\sqrt{161}')).toBe(2);
  });

  it('gives roots their discounts', () => {
    const latex = latexOf({ quantity: 'derive', model: SYMBOLIC, formula: 'W(u, q) / W(b, 2 * q)' });
    for (const root of ['\\rho_{q} =', 'R_{q} =', '\\rho_{2 q} =', 'R_{2 q} =']) expect(countIn(latex, root)).toBe(1);
  });

  it('keeps the name of a place that was searched for', () => {
    const model = { premium: 'c', claims: 'exponential(1)' };
    const latex = latexOf({ quantity: 'ruin', model, find: 'c', equals: 0.1, between: [1.1, 4], at: [5] });
    expect(latex).toContain('\\frac{1}{c} e^{-(1 - 1/c) u}');
    expect(latex).toContain('c \\approx 1.58369');
  });

  it('has the value of dividends that are paid for ever', () =>
    expect(
      latexOf({ quantity: 'dividends', model: SYMBOLIC, discount: 'delta', threshold: 'b', dividendRate: 'alpha' }),
    ).toContain('\\frac{\\alpha}{\\delta}'));

  it('has √π for Γ(1/2)', () =>
    expect(latexOf({ quantity: 'invert', transform: '1/sqrt(s)' })).toContain('\\sqrt{\\pi}'));
});

it('finds that an identity is zero', PATIENCE, () => {
  const formula = 'diff(W(u, q), q) - integral(W(u - y, q) * W(y, q), y, 0, u)';
  expect(solve({ quantity: 'derive', model: SYMBOLIC, formula }).text).toBe('0');
});
