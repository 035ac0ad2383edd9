// Densities that are unbounded away from zero.
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { expectCovers, expectRefusal, simpson } from '../support.js';

const ruinAt = (claims, at) => solve({ quantity: 'ruin', model: { claims, loading: 0.2 }, at }).values;

/**
 * ψ at 0.5, 1.1 and 1.9, by mpmath from W(u) = Σ (−λ/c)ⁿ/(c n!) E[(u − Sₙ)ⁿ e^{λ(u − Sₙ)/c}; Sₙ ≤ u], a finite sum
 * for claims above 1.
 */
const BY_SERIES = {
  'convolve(constant(1), gamma(0.05, 1))': [0.7521506240575331, 0.6134128290403358, 0.4764622278655918],
  'convolve(constant(1), gamma(0.5, 1))': [0.7799678685943133, 0.6951787827575338, 0.5981660369386101],
  'convolve(constant(1), gamma(1.2, 1))': [0.7985805098078724, 0.747346027095051, 0.6767020853759087],
  'logGamma(0.02, 3)': [0.7480332174047821, 0.6006769629621894, 0.45635671990588783],
  'logGamma(0.2, 3)': [0.7552573036893121, 0.6214094284240412, 0.48719315943123376],
  'logGamma(1.2, 3)': [0.7846775017171139, 0.7079374383712747, 0.6164921841118344],
};

/** Each law by its quantile function, which has no pole. */
const BY_QUANTILE = {
  'density(0.1 (1 - x)^(-0.9) (x < 1))': (p) => 1 - (1 - p) ** 10,
  'survival((1 - x)^0.1 (x < 1))': (p) => 1 - (1 - p) ** 10,
  'survival(max(1 - x, 0)^0.3)': (p) => 1 - (1 - p) ** (1 / 0.3),
  'survival((x < 1) (1 + (1 - x)^0.2)/2)': (p) => (p < 0.5 ? 1 - (1 - 2 * p) ** 5 : 1),
  'density((x < 2)/(4 sqrt(abs(x - 1))))': (p) => 1 + Math.sign(p - 0.5) * (2 * p - 1) ** 2,
  'density(1e-9 (x > 0.3) (x < 1.3) (x - 0.3)^(-0.95), normalize = true)': (p) => 0.3 + p ** 20,
  'density(1e9 (x > 0.3) (x < 1.3) (x - 0.3)^(-0.95), normalize = true)': (p) => 0.3 + p ** 20,
  'convolve(constant(1), truncated(weibull(0.1, 1), 0, 1))': (p) => 1 + Math.log1p(p * Math.expm1(-1)) ** 10,
  'convolve(constant(3), density((x > 1) (x < 2) (x - 1)^(-0.9)/10))': (p) => 4 + p ** 10,
};

describe('a density with a pole away from zero', () => {
  it.each(Object.entries(BY_SERIES))('gives the ruin probability of %s', (claims, truths) => {
    ruinAt(claims, [0.5, 1.1, 1.9]).forEach((estimate, k) => {
      expectCovers(estimate, truths[k]);
      expect(estimate.error).toBeLessThan(1e-5);
    });
  });

  it.each(Object.entries(BY_QUANTILE))('gives the mean deficit from zero of %s', (claims, quantile) => {
    const [mean, square] = [1, 2].map((order) => simpson((p) => quantile(p) ** order, 0, 1, 40_000));
    const model = { claims, loading: 0.2 };
    const [estimate] = solve({ quantity: 'gerber-shiu', model, penalty: 'deficit', at: [0] }).values;
    expectCovers(estimate, square / (2 * 1.2 * mean), 1e-13);
    expect(estimate.error).toBeLessThan(1e-5);
  });

  it.each([
    [0.05, 1],
    [0.35, 1000],
  ])('leaves a gamma law of shape %d above a deductible of %d that lies on the pole', (shape, deductible) => {
    const [cut] = ruinAt(`excess(convolve(constant(${deductible}), gamma(${shape}, 1)), ${deductible})`, [5]);
    const [whole] = ruinAt(`gamma(${shape}, 1)`, [5]);
    expect(Math.abs(cut.value - whole.value)).toBeLessThan(cut.error - whole.error);
  });

  it('is refused where a deductible leaves claims so small that the flat stretch would show', () => {
    const claims = 'excess(convolve(constant(1000), gamma(0.05, 1)), 1000)';
    expectRefusal(() => ruinAt(claims, [5]), /too steep beside x = 1000/, 'accuracy');
  });

  it.each([
    'density((x > 1) (x < 2) (x - 1)^(-1.1), normalize = true)',
    'density((x > 1) (x < 1.5)/((x - 1) log(x - 1)^2), normalize = true)',
  ])('refuses %s, whose mass cannot be found', (claims) => {
    expectRefusal(() => ruinAt(claims, [1]), /too steep beside x = 1/, 'accuracy');
  });
});
