import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Precisions } from '../../../src/algebra/evaluate/evaluator.js';
import { asymptotic, invert, renewalEquation, riskModel, ruinProbability } from '../../../src/index.js';
import { numericFunction } from '../../../src/inversion/numeric/numeric-inverse.js';
import { Approx } from '../../../src/numeric/disc.js';
import { between, expectClose, expectCovers, expectRefusal, strictLatex } from '../../support.js';

describe('the numeric route', () => {
  it('covers the truth beside jumps, kinks and oscillations of typed transforms', () => {
    const pairs = [
      (a) => [`exp(-${a} s)/(s + 1)`, (t) => (t > a ? Math.exp(a - t) : 0)],
      (a) => [`(1 - exp(-${a} s))/s^2`, (t) => Math.min(t, a)],
      (a) => [`atan(${a}/s)`, (t) => Math.sin(a * t) / t],
      (a) => [`log((s^2 + ${a}^2)/s^2)`, (t) => (4 * Math.sin((a * t) / 2) ** 2) / t],
      (a) => [`exp(-${a} sqrt(s))/sqrt(s)`, (t) => Math.exp(-(a * a) / (4 * t)) / Math.sqrt(Math.PI * t)],
      (a) => [`1/(s - ${a})^1.5`, (t) => 2 * Math.sqrt(t / Math.PI) * Math.exp(a * t)],
    ];
    fc.assert(
      fc.property(
        fc.constantFrom(...pairs),
        between(0.1, 8),
        fc.oneof(between(0.02, 8), fc.constantFrom(0.99, 1.01)),
        (pair, a, ratio) => {
          const [transform, truth] = pair(a);
          expectCovers(invert(transform).estimate(a * ratio), truth(a * ratio), 1e-12);
        },
      ),
      { numRuns: 120 },
    );
  });

  it('finds singularities that a function or a formula hides', () => {
    // 1/(√s − 2) is the transform of 1/√(πt) + 2e^{4t} erfc(−2√t).
    expectClose(invert('1/(sqrt(s) - 2)').at(10), 4 * Math.exp(40), 1e-9);
    expectClose(invert((s) => s.sub(1).pow(2).add(9).inverse()).at(20), (Math.exp(20) * Math.sin(60)) / 3, 1e-8);
    expectCovers(invert('1/(s (1 + exp(-s)))').estimate(6.5), 1);
  });

  it('stays accurate where the claims fall faster than the rightmost pole', () => {
    // By quadrature in mpmath.
    const model = riskModel({ loading: 0.68, rate: 2.5, claims: 'weibull(1.2, 1)', sigma: 0.6 });
    const kernel = renewalEquation(model, { discount: 0.1 });
    expectClose(kernel.at(1.3), 0.163056881064653, 1e-10);
    expectClose(kernel.at(4), 0.00334880471797641, 1e-10);
  });

  it('refuses where nothing can be trusted', () => {
    expectRefusal(() => invert('exp(-s)/s', { method: 'numeric' }).at(1), /no trustworthy value/, 'accuracy');
    expectRefusal(() => invert('1/(s (1 + exp(-s)))').at(1000.5), /no trustworthy value/, 'accuracy');
    expectRefusal(() => invert('1/sqrt(s)', { method: 'numeric' }).at(0), /infinite/, 'accuracy');
  });

  it('says when the tolerance is not met', () => {
    expect(ruinProbability(riskModel({ loading: 0.2, claims: 'pareto(3, 2)' })).estimate(1e7).note).toMatch(
      /tolerance 1e-8 was not met/,
    );
  });

  it('never finds an adjustment coefficient by truncation', () => {
    for (const claims of [
      'survival(1/(1 + x)^40)',
      'weibull(0.99, 1)',
      '1e-9 * pareto(9, 1) + (1 - 1e-9) * exponential(1)',
      'density(exp(-sqrt(x))/2)',
    ]) {
      expectRefusal(() => asymptotic(riskModel({ loading: 0.2, claims })), /heavy/, 'unsupported');
    }
  });

  it.each([
    [{ claims: 'pareto(a, b)' }, /values/],
    [{ claims: 'lognormal(0, 1)' }, /Bromwich line/],
    [{ claims: 'gammaProcess(1, 1)', perturbation: 'temperedStable(1.5, 1, 2)' }, /hyperbola/],
    [{ claims: 'limit(weibull(2, 1), 1)' }, /grid/],
    [{ claims: 'inverseGaussian(1, 2)', gains: 'exponential(1)', sigma: 1 }, /Bromwich line/],
  ])('prints the transform and the method for %o', (spec, method) => {
    const psi = ruinProbability(riskModel({ loading: 0.2, ...spec }));
    expect(strictLatex(psi.toLatex())).toMatch(/\\hat\{\\psi\}\(s\) =[^]*\\kappa\(s\) =/);
    for (const { latex } of psi.derivation()) strictLatex(latex);
    expect(psi.derivation().at(-1).sentence).toMatch(method);
  });
});

it('adds what the radius of its argument can change', () => {
  const square = numericFunction(
    () => 1e-8,
    (x) => Approx.of(x * x),
  );
  const { re, radius } = square.value(new Precisions().double, [Approx.of(3, 0, 0.1)]);
  expect([re, Number(radius.toFixed(9))]).toEqual([9, 0.61]);
});
