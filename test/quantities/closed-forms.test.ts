import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  asymptotic,
  gerberShiu,
  invert,
  requiredCapital,
  riskModel,
  ruinProbability,
  scaleFunction,
  solve,
} from '../../src/index.js';
import {
  evaluateText,
  expectClose,
  expectRefusal,
  math,
  MIXTURE,
  PERTURBED,
  rationalModel,
  simpson,
  strictLatex,
  SYMBOLIC,
} from '../support.js';

describe('the ruin probability', () => {
  it('is printed as in a textbook', () => {
    expect(ruinProbability(riskModel(MIXTURE)).toLatex()).toBe('\\frac{24}{35} e^{-u} + \\frac{1}{35} e^{-6 u}');
    const psi = ruinProbability(riskModel(SYMBOLIC));
    expect(psi.toLatex()).toBe('\\frac{\\lambda}{\\beta c} e^{-(\\beta - \\lambda/c) u}');
    expect([psi.assumptions, psi.domain, psi.symbols]).toEqual([
      ['c > lambda/beta'],
      'u >= 0',
      ['c', 'lambda', 'beta'],
    ]);
  });

  it('lies between 0 and 1, decreases, splits by cause, and is what its text says', () => {
    fc.assert(
      fc.property(rationalModel, (model) => {
        const at = [0, 0.1, 1, 4, 30];
        const result = solve({ quantity: 'ruin', model, at });
        const [claim, creep] = ['claim', 'oscillation'].map((cause) =>
          ruinProbability(riskModel(model), { cause }).at(at),
        );
        result.values.forEach(({ value }, k) => {
          expect(value).toBeGreaterThanOrEqual(0);
          expect(value).toBeLessThanOrEqual(k ? result.values[k - 1].value : 1);
          expectClose(claim[k] + creep[k], value);
          expect(Math.abs(evaluateText(result, {}, at[k]) - value)).toBeLessThan(1e-7);
        });
        strictLatex(result.latex);
      }),
    );
  });

  it('is right where the values break the assumption', () => {
    const psi = ruinProbability(riskModel(SYMBOLIC)).where({ c: 1, λ: 3 }).where({ beta: 2 });
    expect(psi.at(4)).toBe(1);
    expect(psi.text).toContain('lambda');
    expect(psi.notes.join(' ')).toMatch(/no net profit.*break the formula's assumption/);
  });

  it('is right where the values make rates coincide', () => {
    const psi = ruinProbability(riskModel({ premium: 1, claims: 'p * exponential(a) + (1 - p) * exponential(b)' }));
    expectClose(psi.where({ p: 0.3, a: 2, b: 2 }).at(3), 0.5 * Math.exp(-3));
  });

  it('waits for the value of a symbolic shape', () => {
    const psi = ruinProbability(riskModel({ premium: 1, claims: 'erlang(k, 2)' }));
    expect(psi.where({ k: 1 }).text).toBe('1/2 * exp(-u)');
  });

  it('lets a generated name give way to a symbol', () => {
    const problem = {
      quantity: 'scale',
      model: { premium: 'R', rate: 'rho', claims: 'exponential(2)' },
      discount: 0.1,
      where: { R: 1.5, rho: 1 },
      at: [1],
    };
    const result = solve(problem);
    expect(Object.keys(result.definitions).sort()).toEqual(['Phi', 'r']);
    expectClose(evaluateText(result, problem.where, 1), 0.980612326579091);
  });

  it('has 1,000 digits', () => {
    const big = math.create({ precision: 1010 });
    const truth = big.bignumber(-0.2).exp().mul(0.6).toPrecision(1000);
    expect(
      ruinProbability(riskModel({ premium: 1, rate: 3, claims: 'exponential(5)' }), { digits: 1000 }).estimate(0.1)
        .decimal,
    ).toBe(truth);
  });

  it('has a rounded form and a mathjs node', () => {
    const psi = ruinProbability(riskModel(PERTURBED));
    expect(strictLatex(psi.toLatex({ round: 3 }))).toBe('0.726 e^{-0.446 u} - 0.0425 e^{-2.91 u} + 0.316 e^{-24.6 u}');
    expectClose(psi.toMathjs().evaluate({ u: 1 }), 0.4623239824055385);
    expectClose(
      ruinProbability(riskModel(SYMBOLIC)).toMathjs(math).evaluate({ u: 1, c: 1, lambda: 3, beta: 5 }),
      0.6 * Math.exp(-2),
    );
  });

  it('takes 300 phases', () => {
    const psi = ruinProbability(riskModel({ loading: 0.25, claims: 'erlang(300, 300)' }));
    // Below the smallest likely claim, 1 − ψ(u) = (1 − ψ(0)) e^{λu/c}.
    expectClose(psi.at(0.4), 1 - 0.2 * Math.exp(0.32));
  });

  it('refuses symbolic growth, missing values and bad points', () => {
    const claims = Array.from({ length: 14 }, (_, k) => `1/14 * exponential(b${k})`).join(' + ');
    expectRefusal(() => ruinProbability(riskModel({ premium: 'c', claims })).toLatex(), /symbolic work/, 'limit');
    const psi = ruinProbability(riskModel(SYMBOLIC));
    expectRefusal(() => psi.where({ c: 1 }).at(1), /lambda, beta have no value/);
    expectRefusal(() => psi.where({ lamda: 1 }), /did you mean "lambda"/);
    expectRefusal(() => ruinProbability(riskModel(MIXTURE)).at([1, NaN]), /at: NaN/);
    expectRefusal(() => ruinProbability(riskModel(MIXTURE)).at(new Float64Array(2_000_001)), /limit/, 'limit');
  });
});

describe('the Gerber–Shiu function', () => {
  // From u = 0, the discounted density of surplus and deficit is (λ/c) e^{−ρv} p(v + z); here ρ = 1/2.
  const model = riskModel({ premium: 2, rate: 1, claims: 'erlang(2, 2)' });
  const discount = 2 * 0.5 + (2 / 2.5) ** 2 - 1;
  it.each([
    ['deficit^2 * surplus', (z, v) => z * z * v],
    ['cos(deficit - 2 surplus) + 1', (z, v) => Math.cos(z - 2 * v) + 1],
    ['max(deficit - 1, 0)', (z) => Math.max(z - 1, 0)],
    ['log(1 + deficit)', (z) => Math.log(1 + z)],
    ['abs(deficit - 2) * exp(deficit / 2)', (z) => Math.abs(z - 2) * Math.exp(z / 2)],
  ])('has the classical value at zero for %s', (penalty, w) => {
    const truth = simpson(
      (v) => simpson((z) => w(z, v) * 2 * (v + z) * Math.exp(-2 * (v + z) - v / 2), 0, 20, 1000),
      0,
      16,
      800,
    );
    const result = solve({
      quantity: 'gerber-shiu',
      model: { premium: 2, claims: 'erlang(2, 2)' },
      discount: '16/25',
      penalty,
      at: [0],
    });
    expectClose(discount, 16 / 25);
    expectClose(result.values[0].value, truth, 1e-6);
    expectClose(evaluateText(result, {}, 0), truth, 1e-6);
    strictLatex(result.latex);
  });

  it('has a double pole where the penalty meets a root', () => {
    const phi = gerberShiu(riskModel(MIXTURE), { penalty: 'exp(2 surplus)' });
    expect(phi.text).toMatch(/u\)\*exp\(-u\)/);
    expectClose(phi.at(1), gerberShiu(riskModel(MIXTURE), { penalty: 'exp((2 + 1e-14) surplus)' }).at(1));
    expectRefusal(() => asymptotic(riskModel(MIXTURE), { penalty: 'exp(2 surplus)' }), /not simple/, 'unsupported');
  });

  it('keeps a symbolic retention', () => {
    const phi = gerberShiu(riskModel(SYMBOLIC), { penalty: 'deficit > d' });
    expectClose(phi.toMathjs(math).evaluate({ u: 1, c: 1, lambda: 3, beta: 5, d: 0.2 }), 0.6 * Math.exp(-3));
  });

  it.each(['exp(2 deficit)', 'exp(3 surplus)', 'exp(deficit^2)', '1/deficit'])('refuses the infinite %s', (penalty) => {
    expectRefusal(() => gerberShiu(model, { penalty }), /penalty: its expectation is infinite/);
  });

  it.each([
    ['exponential(1)', 'exp(deficit^2 / 1e5)'],
    ['weibull(0.7, 1)', 'sqrt(deficit) * exp(deficit / 1000)'],
    ['gamma(2.5, 1)', 'exp(surplus^2 / 1e5)'],
  ])('refuses for %s the infinite %s, which starts slowly', (claims, penalty) => {
    const slow = () => gerberShiu(riskModel({ loading: 0.3, claims }), { discount: 0.1, penalty }).at(1);
    expectRefusal(slow, /penalty: its expectation is infinite/);
  });

  it('lets the discount tame a penalty that outgrows a heavy tail', () => {
    const heavy = riskModel({ loading: 0.3, claims: 'pareto(4, 3)' });
    const [byQuadrature, byAlgebra] = ['abs(surplus)', 'surplus'].map((factor) =>
      gerberShiu(heavy, { discount: 0.1, penalty: `${factor} * exp(surplus / 100)` }).at(1),
    );
    expectClose(byQuadrature, byAlgebra, 1e-9);
  });

  it.each(['weibull(0.7, 1)', 'lognormal(0, 0.2)', 'pareto(3, 2)'])('splits ruin by the deficit for %s', (claims) => {
    const heavy = riskModel({ loading: 0.3, claims });
    const [above, below] = ['deficit > 1/2', 'deficit <= 1/2'].map((penalty) => gerberShiu(heavy, { penalty }).at(0));
    expectClose(above + below, 1 / 1.3, 1e-9);
  });
});

describe('other closed forms', () => {
  it('give the scale function of Brownian motion', () => {
    const W = scaleFunction(riskModel({ premium: 0, sigma: 'sqrt(2)' }), { discount: 4 });
    expect(W.text).toBe('1/4 * exp(2*x) - 1/4 * exp(-2*x)');
    expect(W.at(-1)).toBe(0);
    expectRefusal(() => W.at(1000), /beyond 1e308/, 'limit');
  });

  it('give the capital', () => {
    const capital = requiredCapital(riskModel(SYMBOLIC)).where({ c: 1, lambda: 3, beta: 5 });
    expectClose(capital.at(0.01), Math.log(60) / 2);
    expect(capital.at(0.7)).toBe(0);
    expectRefusal(() => capital.at(0), /probability/);
    const { decimal } = requiredCapital(riskModel(PERTURBED), { digits: 20 }).estimate(0.05);
    expect(decimal).toBe('5.9951123531731064644');
  });

  it('invert transforms with symbols', () => {
    expect(invert('1/((s + a)(s + b))').assumptions).toHaveLength(1);
    expectClose(invert('1/(s^2 + a s + b)').where({ a: 2, b: 1 }).at(3), 3 * Math.exp(-3));
    expectRefusal(() => invert('s/(s + 1)'), /vanish at infinity/);
  });
});
