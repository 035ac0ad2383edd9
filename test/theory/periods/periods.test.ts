import { describe, expect, it } from 'vitest';
import {
  aggregate,
  compound,
  exponential,
  limit,
  lundbergRoots,
  poisson,
  requiredCapital,
  riskModel,
  ruinProbability,
  solve,
  toCode,
} from '../../../src/index.js';
import { evaluateText, expectClose, expectCovers, expectRefusal, run, simpson, strictLatex } from '../../support.js';

const GAMBLER = { premium: 1, counts: 'binomial(1, p)', claims: 'constant(2)' };

describe('amounts on a lattice', () => {
  it("give the gambler's ruin in symbols, and its adjustment coefficient", () => {
    expect(ruinProbability(riskModel(GAMBLER)).text).toBe('(p/(1 - p))^(floor(u) + 1)');
    expectClose(lundbergRoots(riskModel(GAMBLER)).where({ p: 0.4 }).constants.R, Math.log(1.5));
  });

  it('give a fraction within a horizon', () => {
    // From 0, ruin comes at once, or by the steps up, down, down.
    const psi = ruinProbability(riskModel(GAMBLER), { horizon: 3 }).where({ p: '2/5' });
    expectClose(psi.at(0), 0.4 + 0.6 * 0.4 * 0.4);
    expect(ruinProbability(riskModel({ ...GAMBLER, counts: 'binomial(1, 0.4)' }), { horizon: 3 }).pieces[1].text).toBe(
      '62/125',
    );
  });

  it.each([
    ['binomial(3, 0.2)', 'discrete([1, 2, 5], [0.5, 0.3, 0.2])', 2],
    ['geometric(0.5)', 'discrete([0.1, 0.3], [0.5, 0.5])', 0.3],
    ['constant(1)', 'discrete([1, 5], [0.7, 0.3])', 3],
    ['constant(1)', 'discrete([2, 7], [0.7, 0.3])', 4],
    ['constant(2)', 'geometric(0.6)', 2],
  ])('give a sum of powers that a long horizon and the exported code confirm: %s of %s', (counts, claims, premium) => {
    const problem = { quantity: 'ruin', model: { premium, counts, claims }, at: [0, 1.5 * premium] };
    const [exact, long] = [solve(problem), solve({ ...problem, horizon: 2000 })];
    expect(exact.method).toBe('exact');
    strictLatex(exact.latex);
    exact.values.forEach(({ at, value }, k) => {
      expectCovers(long.values[k], value, 1e-9);
      expectClose(evaluateText(exact, {}, at), value, 1e-9);
    });
    expect(toCode(ruinProbability(riskModel(problem.model)), 'r')).toContain('floor(');
  });

  it.each([1, 0.1, 0.07])('decide a tie of the capital alike in the unit %f', (unit) => {
    const model = riskModel({ premium: unit, counts: 'binomial(1, 0.4)', claims: `constant(2 * ${unit})` });
    expectClose(requiredCapital(model, { horizon: 3 }).at(0.16), unit);
    expectClose(requiredCapital(model, { horizon: 3 }).at(0.159), 2 * unit);
  });
});

describe('checks at fixed times', () => {
  it('give the normal tail for one check of a Brownian motion', () => {
    expectCovers(
      ruinProbability(riskModel({ premium: 1, sigma: 1 }), { every: 1, horizon: 1 }).estimate(1),
      0.022750131948179,
      1e-12,
    );
  });

  it("keep Lundberg's coefficient of the continuous model", () => {
    const model = { loading: 0.25, claims: 'exponential(1)' };
    expectClose(lundbergRoots(riskModel({ ...model, counts: 'poisson(3)' })).constants.R, 0.2, 1e-9);
    expectClose(ruinProbability(riskModel(model), { every: 2, approximation: 'lundberg' }).at(5), Math.exp(-1), 1e-9);
  });

  it('earn interest on a premium that flows in between the claims of a constant wait', () => {
    const model = riskModel({ premium: 1.2, interest: 0.1, wait: 'constant(1)', claims: 'exponential(1)' });
    expectCovers(
      ruinProbability(model, { horizon: 1 }).estimate(2),
      Math.exp(-2 * Math.exp(0.1) - 12 * Math.expm1(0.1)),
    );
  });
});

describe('a compound distribution', () => {
  it('is rational for geometric counts', () => {
    const psi = ruinProbability(riskModel({ loading: 0.25, claims: 'compound(geometric(0.5), exponential(2))' }));
    expect(psi.text).toBe('4/5 * exp(-u/5)');
  });

  it('has the limited mean of a mixture of Erlang distributions', () => {
    const survival = (x) => {
      let [total, chance, term, below] = [0, Math.exp(-2), Math.exp(-x), 0];
      for (let n = 1; n < 40; n++)
        [chance, below, term, total] = [
          (chance * 2) / n,
          below + term,
          (term * x) / n,
          total + ((chance * 2) / n) * (below + term),
        ];
      return total;
    };
    const law = compound(poisson(2), exponential(1));
    expectClose(law.survival(3), survival(3), 1e-6);
    expectClose(limit(law, 3).moment(1), simpson(survival, 0, 3), 1e-8);
    expectClose(survival(law.quantile(0.99)), 0.01, 1e-5);
  });

  it('serves as the claims in continuous time', () => {
    // Two claims at once are one Erlang claim.
    const ruin = (claims) => ruinProbability(riskModel({ loading: 0.2, claims }), { horizon: 4 });
    expectCovers(ruin('compound(constant(2), gamma(1.5, 1))').estimate(3), ruin('erlang(3, 1)').at(3), 1e-6);
  });
});

describe('the total', () => {
  const model = riskModel({ rate: 8, claims: 'exponential(1)' });

  it('has the approximations of the textbook', () => {
    // The mean is 8, the deviation 4 and the skewness 3/4; 2.326348 is the normal quantile.
    const [z, quantile] = [
      2.3263478740408,
      (approximation) => aggregate(model, { kind: 'quantile', approximation }).at(0.99),
    ];
    expectClose(quantile('normal'), 8 + 4 * z, 1e-9);
    expectClose(quantile('normal-power'), 8 + 4 * (z + (z * z - 1) / 8), 1e-9);
    for (const approximation of ['normal', 'normal-power', 'translated-gamma']) {
      const [density, survival, stopLoss] = ['density', 'survival', 'stopLoss'].map((kind) =>
        aggregate(model, { kind, approximation }),
      );
      expectClose(
        simpson((x) => density.at(x), 10, 90, 400),
        survival.at(10),
        1e-6,
      );
      expectClose(
        simpson((x) => survival.at(x), 10, 90, 400),
        stopLoss.at(10),
        1e-6,
      );
    }
  });

  it('has the moments of equal regimes', () => {
    const { constants } = aggregate(
      riskModel({ rate: [8, 8], claims: 'exponential(1)', switching: '[[-1, 1], [3, -3]]' }),
    );
    Object.entries({ mean: 8, sd: 4, skewness: 0.75 }).forEach(([name, value]) =>
      expectClose(constants[name], value, 1e-10),
    );
  });

  it('has atoms at the multiples of a limit', () => {
    const mass = aggregate(riskModel({ counts: 'binomial(3, 0.5)', claims: 'limit(exponential(1), 1)' }), {
      kind: 'mass',
    });
    expectCovers(mass.estimate(2), (3 / 8) * Math.exp(-2), 1e-12);
    expect(mass.at(1.5)).toBe(0);
  });
});

it('reads lines as text, and names the line that is at fault', () => {
  const lines = '[{rate: 1.5, claims: exponential(3)}, {"rate": 1.5, "claims": "exponential(7)"}]';
  expect(ruinProbability(riskModel({ premium: 1, lines })).text).toBe('24/35 * exp(-u) + 1/35 * exp(-6*u)');
  expectRefusal(
    () => riskModel({ premium: 1, lines: [{ claims: 'exponential(1)' }, { claims: 'exponential(-1)' }] }),
    /^lines: in line 2, claims: /,
  );
});

it.each([
  [{ counts: 'discrete([1.5, 2], [0.5, 0.5])' }, {}, /^counts: .*whole/],
  [{ counts: 'poisson(2)', rate: 2 }, {}, /rate or counts, not both/],
  [{ counts: 'poisson(2)' }, { horizon: 0.5 }, /^horizon: .*shorter than one period/],
  [{ retention: '80 xs 20', reinsurerLoading: 0.3 }, {}, /retention 20 and the cover 80/],
  [{ cover: 3 }, {}, /^retention: it is missing/],
  [{ rate: 'poisson(3)' }, {}, /counts/],
])('refuses %j %j with the cause', (keys, options, pattern) =>
  expectRefusal(
    () => ruinProbability(riskModel({ loading: 0.2, claims: 'exponential(1)', ...keys }), options),
    pattern,
  ),
);

it.each([
  [['--frequency', 'nbinom(3, 0.5)'], "--counts 'negativeBinomial(3, 0.5)'"],
  [['--retention', '80 xs 20'], '--retention 20 --cover 80'],
  [['--retention', '2', '--limit', '5'], '--retention 2 --cover 5'],
])('points from %j to the key that does it', (flags, meant) =>
  expect(run(['ruin', '--loading', '0.2', '--claims', 'exponential(1)', ...flags]).stderr).toContain(meant),
);
