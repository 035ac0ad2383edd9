// Equation numbers are those of Albrecher, Gerber and Yang, "A direct approach to the discounted penalty function".
import { describe, expect, it } from 'vitest';
import { QFunction } from '../../../src/algebra/index.js';
import {
  asymptotic,
  gerberShiu,
  lundbergRoots,
  riskModel,
  ruinProbability,
  scaleFunction,
  solve,
} from '../../../src/index.js';
import { evaluateText, expectClose, expectRefusal, math, strictLatex } from '../../support.js';

const [A, beta] = [
  [0.25, 0.75],
  [3, 7],
];
const [lambda, nu, alpha, delta, c, sigma] = [2, 3, 2, 0.1, 1, 0.5];
const D = sigma ** 2 / 2;
const claims = '0.25 * exponential(3) + 0.75 * exponential(7)';
const overClaims = (f) => A[0] * f(beta[0]) + A[1] * f(beta[1]);
const mean = overClaims((b) => 1 / b);
/** (3.5) for w(x) = x². */
const Pi = (b) => 2 / b ** 2;
const claimSlope = (r) => lambda * overClaims((b) => b / (b - r) ** 2);

const twoSided = riskModel({ rate: lambda, claims, gainRate: nu, gains: `exponential(${alpha})` });
const classical = riskModel({ premium: c, rate: lambda, claims });
const perturbed = riskModel({ premium: c, rate: lambda, claims, sigma });
const rootsOf = (model, discount) => lundbergRoots(model, { discount }).constants;

describe('the three routes', () => {
  it('agree: the linear system (3.4), Q₁ (4.7) and Q₂ (5.3)', () => {
    const { rho, R, R2 } = rootsOf(twoSided, delta);
    const roots = [R, R2];
    const system = math
      .lusolve(
        beta.map((b) => roots.map((r) => 1 / (b - r))),
        beta.map((b) => Pi(b) / b),
      )
      .flat();
    const first = new QFunction({ nodes: beta, roots, values: beta.map((b) => Pi(b) / b) }).numericResidues;
    const second = roots.map(
      (r) =>
        ((lambda / (alpha + r)) *
          ((alpha + r) * overClaims((b) => Pi(b) / (b - r)) - (alpha - rho) * overClaims((b) => Pi(b) / (b + rho)))) /
        (claimSlope(r) - (nu * alpha) / (alpha + r) ** 2),
    );
    const phi = gerberShiu(twoSided, { discount: delta, penalty: 'deficit^2' });
    for (const [C1, C2] of [system, first.map(({ re }) => re), second]) {
      for (const u of [0, 0.5]) expectClose(phi.at(u), C1 * Math.exp(-R * u) + C2 * Math.exp(-R2 * u));
    }
  });

  it('agree with the transform when there are no gains', () => {
    const model = riskModel({
      premium: 2,
      claims: '1/3 * erlang(3, 2) + 2/3 * density(2 exp(-x) (1 - cos(x)) )',
      sigma,
      rate: 0.5,
    });
    // A comparison that always holds sends the same penalty through the Cauchy system.
    const [byTransform, byQ] = ['deficit^2', 'deficit^2 * (deficit > -1)'].map((penalty) =>
      gerberShiu(model, { discount: delta, penalty, creep: 2 }),
    );
    expect(byQ.derivation().some(({ sentence }) => sentence.includes('Cauchy'))).toBe(true);
    expect(byTransform.derivation().some(({ sentence }) => sentence.includes('partial fractions'))).toBe(true);
    for (const u of [0, 0.5, 10]) expectClose(byQ.at(u), byTransform.at(u));
  });

  it('have the classical model as the limit of fast, small gains', () => {
    const truth = gerberShiu(classical, { discount: delta }).at(1);
    const gap = (rate) =>
      gerberShiu(riskModel({ rate: lambda, claims, gainRate: rate, gains: `exponential(${rate / c})` }), {
        discount: delta,
      }).at(1) - truth;
    expectClose(gap(1e8) * 1e4, gap(1e4), 1e-3);
    expect(Math.abs(gap(1e8))).toBeLessThan(1e-8);
  });
});

describe('the formulas of the paper', () => {
  it('(5.5) and (6.11)', () => {
    const { rho } = rootsOf(twoSided, delta);
    const share = lambda / (lambda + nu + delta);
    expectClose(
      gerberShiu(twoSided, { discount: delta, penalty: 'deficit^2' }).at(0),
      share * overClaims((b) => (Pi(b) * (b + alpha)) / (b + rho)),
    );
    expectClose(gerberShiu(twoSided, { discount: delta }).at(0), 1 - (alpha * delta) / (rho * (lambda + nu + delta)));
  });

  it('(7.6) and (7.7)', () => {
    const { rho, R } = rootsOf(classical, delta);
    expectClose(gerberShiu(classical, { discount: delta }).at(0), 1 - delta / (rho * c));
    expectClose(
      asymptotic(classical, { discount: delta }).constants.C,
      (delta / (claimSlope(R) - c)) * (1 / R + 1 / rho),
    );
  });

  it('(8.1) and (8.8)', () => {
    const { R } = rootsOf(twoSided, 0);
    expectClose(ruinProbability(twoSided).at(0), (lambda / (lambda + nu)) * (1 + alpha * mean));
    expectClose(
      asymptotic(twoSided).constants.C,
      (nu - lambda * alpha * mean) / ((alpha + R) * (claimSlope(R) - (nu * alpha) / (alpha + R) ** 2)),
    );
  });

  it('(8.9)', () => {
    expectClose(asymptotic(classical).constants.C, (c - lambda * mean) / (claimSlope(rootsOf(classical, 0).R) - c));
  });

  it('(9.23) and (9.28)', () => {
    const slope = (r) => claimSlope(r) - c + 2 * D * r;
    const { rho, R } = rootsOf(perturbed, delta);
    expectClose(asymptotic(perturbed, { discount: delta }).constants.C, (delta / slope(R)) * (1 / R + 1 / rho));
    const undiscounted = rootsOf(perturbed, 0).R;
    expectClose(asymptotic(perturbed, { penalty: 0, creep: 1 }).constants.C, (D * undiscounted) / slope(undiscounted));
  });
});

describe('waits', () => {
  it('that are exponential give the classical model', () => {
    const [renewal, poisson] = [riskModel({ premium: c, claims, wait: 'exponential(2)' }), classical].map((model) =>
      gerberShiu(model, { discount: delta, penalty: 'deficit' }),
    );
    expectClose(renewal.at(2), poisson.at(2));
  });

  it('keep their symbols', () => {
    const where = { c: 1.5, beta: 1, lambda: 1.6 };
    const result = solve({
      quantity: 'ruin',
      model: { premium: 'c', claims: 'exponential(beta)', wait: 'erlang(2, lambda)' },
      where,
    });
    expectClose(evaluateText({ ...result, constants: {} }, where, 1), 0.2345262296606608);
    strictLatex(result.latex);
  });

  it('serve with many phases', () => {
    const model = riskModel({ loading: 0.2, claims: 'erlang(20, 20)', wait: 'erlang(5, 5)' });
    const { R, C } = asymptotic(model).constants;
    expectClose((5 / (5 + 1.2 * R)) ** 5 * (20 / (20 - R)) ** 20, 1);
    expectClose(ruinProbability(model).at(30), C * Math.exp(-30 * R));
  });

  it('without phases have no scale function and no penalty on the surplus', () => {
    const model = riskModel({ premium: c, claims, wait: 'gamma(1.5, 1.5)' });
    expectRefusal(() => scaleFunction(model), /wait: .*phase type/, 'unsupported');
    expectRefusal(() => gerberShiu(model, { penalty: 'surplus' }), /a penalty on the surplus/, 'unsupported');
  });
});
