// The stated error covers the truth on laws and amounts as an actuary has them.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { solve } from '../../src/index.js';
import { PATIENCE, runs } from '../fuzz/run.js';
import { between, expectCovers, simpson } from '../support.js';
import { byEuler, nodesOn, onLattice, paretoRuin } from './oracles.js';

/** The normal tail: a series near the middle, and Laplace's continued fraction beyond. */
function normalTail(z) {
  const bell = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  let rest = 0;
  for (let k = 70; k >= 1; k--)
    rest = Math.abs(z) < 2.5 ? ((1 + rest) * z * z) / (2 * k + 1) : k / (Math.abs(z) + rest);
  return Math.abs(z) < 2.5 ? 0.5 - bell * z * (1 + rest) : Number(z < 0) + bell / (z + Math.sign(z) * rest);
}

const lognormal = fc.tuple(between(8, 12), between(1.5, 3)).map(([mu, sigma]) => ({
  claims: `lognormal(${mu}, ${sigma})`,
  survival: (x) => (x > 0 ? normalTail((Math.log(x) - mu) / sigma) : 1),
  size: Math.exp(mu),
  mean: Math.exp(mu + sigma ** 2 / 2),
}));
const pareto = fc.tuple(between(0.05, 3), between(100, 1e6)).map(([excess, size]) => ({
  claims: `pareto(1 + ${excess}, ${size})`,
  survival: (x) => (1 + x / size) ** -(1 + excess),
  size,
  mean: size / excess,
}));
const weibull = fc.tuple(between(0.3, 0.9), between(100, 1e6)).map(([shape, size]) => {
  const survival = (x) => Math.exp(-((x / size) ** shape));
  return { claims: `weibull(${shape}, ${size})`, survival, size, mean: meanUpTo(survival, size, 1e7 * size) };
});
const meanUpTo = (survival, size, end) =>
  nodesOn(1e-14 * size, end, Infinity).reduce((total, [x, weight]) => total + weight * survival(x), 1e-14 * size);
const whole = fc.oneof(lognormal, pareto, weibull);
const limited = fc.tuple(whole, between(2, 1000)).map(([law, times]) => {
  const end = Number((times * law.mean).toPrecision(3));
  return { ...law, claims: `limit(${law.claims}, ${end})`, end, mean: meanUpTo(law.survival, law.size, end) };
});
const rounded = fc
  .tuple(
    fc.array(
      fc.nat().map((k) => Math.sin(k) + 1.5 * Math.sin(k / 7 + 1) ** 3),
      { minLength: 2, maxLength: 300, size: 'max' },
    ),
    fc.constantFrom(100, 500, 1000),
  )
  .map(([logs, span]) => {
    const amounts = logs.map((z) => span * Math.ceil((3000 * Math.exp(z)) / span));
    return { claims: 'data("rounded")', amounts, span, mean: amounts.reduce((a, b) => a + b) / amounts.length };
  });

const book = (
  laws,
  loadings = fc.oneof(
    between(0.005, 1),
    between(0.01, 0.5).map((x) => -x),
  ),
) =>
  fc.tuple(laws, loadings, between(1, 1e5), between(0.005, 0.2)).map(([law, loading, rate, discount]) => ({
    ...law,
    loading,
    rate,
    discount,
    premium: (1 + loading) * rate * law.mean,
  }));
const oracleOf = (one, discount) =>
  one.amounts ? onLattice(one.amounts, one.span, { ...one, discount }) : byEuler(one, { ...one, discount });
const ask = ({ claims, loading, rate, amounts }, question, at) =>
  solve({ ...question, model: { claims, loading, rate }, ...(amounts && { data: { rounded: amounts } }), at: [at] })
    .values[0];

/** A function of [value, doubt] pairs, with the doubt that they leave. */
function combined(f, ...parts) {
  const value = f(...parts.map(([x]) => x));
  const moves = parts.map((_, k) => Math.abs(f(...parts.map(([x, doubt], j) => x + (j === k ? doubt : 0))) - value));
  return [value, moves.reduce((a, b) => a + b, 1e-13 * Math.abs(value))];
}

function expectWithin({ value, error }, [truth, doubt], useful = 1e-4) {
  expect(Math.abs(value - truth), `${value} ± ${error} against ${truth} ± ${doubt}`).toBeLessThanOrEqual(error + doubt);
  expect(error).toBeLessThanOrEqual(useful * Math.abs(truth) + doubt + 1e-10);
}

/** ψ(u) below a threshold, by Kyprianou and Loeffen. */
function ruinUnderThreshold(one, u, threshold, dividendRate) {
  const { W } = oracleOf(one, 0);
  const left = one.loading * one.rate * one.mean - dividendRate;
  return combined((x, y) => 1 - (left * x) / (1 - dividendRate * y), W(u), W(threshold));
}

/** A tax of 30% from the surplus u. The lower rate is never met, but it takes the closed form away. */
const unmetTax = (u) => `maximum < ${u / 2} ? 0.1 : 0.3`;

/** A book of these rounded claims. */
function roundedBook(amounts, span, loading, rate) {
  const mean = amounts.reduce((a, b) => a + b) / amounts.length;
  return { claims: 'data("rounded")', amounts, span, mean, loading, rate, premium: (1 + loading) * rate * mean };
}

/** Each question at the surplus u below the level b, with its answer in the scale functions. */
const IDENTITIES = [
  ({ discount }, { W }, u) => [{ quantity: 'scale', discount }, W(u)],
  ({ discount }, { slope }, u) => [{ quantity: 'scale', discount, kind: "W'" }, slope(u)],
  ({ discount }, { Z }, u) => [{ quantity: 'scale', discount, kind: 'Z' }, Z(u)],
  ({ discount }, { W }, u, b) => [{ quantity: 'reach', discount, target: b }, combined((x, y) => x / y, W(u), W(b))],
  ({ discount }, { W, slope }, u, b) => [
    { quantity: 'dividends', discount, barrier: b },
    combined((x, y) => x / y, W(u), slope(b)),
  ],
  ({ discount }, { W, slope, Z }, u, b) => [
    { quantity: 'gerber-shiu', discount, barrier: b },
    combined((z, x, y, dy) => z - discount * x * (y / dy), Z(u), W(u), W(b), slope(b)),
  ],
  ({ discount }, { W, slope, Z }, u, b) => [
    { quantity: 'gerber-shiu', discount, drawdown: `maximum - ${b}` },
    combined((z, y, dy) => z - discount * y * (y / dy), Z(b), W(b), slope(b)),
  ],
];
const LAWS = fc.oneof(whole, limited, rounded);
const place = (one, means) => Number((means * one.mean).toPrecision(3)) + (one.span && means > 3 ? 0.25 : 0);
const property = (count, ...parts) => fc.assert(fc.property(...parts), { ...runs(count), endOnFailure: true });

describe('on real amounts, the stated error covers', PATIENCE, () => {
  it('everything that is made of scale functions', () =>
    property(
      24,
      book(LAWS),
      fc.constantFrom(...IDENTITIES),
      between(0.05, 100),
      between(1.05, 4),
      (one, identity, means, ratio) => {
        const [u, b] = [place(one, means), place(one, means * ratio) + 0.5];
        const [question, truth] = identity(one, oracleOf(one, one.discount), u, b);
        // After a heavy loss the oracle's W passes the range of doubles.
        fc.pre(truth.every(Number.isFinite));
        expectWithin(ask(one, question, u), truth);
      },
    ));

  it('ruin, capital and tax', () =>
    property(
      12,
      book(LAWS, between(0.005, 1)),
      between(0.05, 200),
      fc.integer({ min: 0, max: 2 }),
      (one, means, kind) => {
        const { W } = oracleOf(one, 0);
        const psi = (u) => combined((x) => 1 - one.loading * one.rate * one.mean * x, W(u));
        const u = place(one, means);
        const [truth, doubt] = psi(u);
        if (kind === 0 || truth < 1e-4) return expectWithin(ask(one, { quantity: 'ruin' }, u), [truth, doubt + 1e-12]);
        if (kind === 1) {
          const { value, error } = ask(one, { quantity: 'capital' }, truth);
          return void expect(Math.abs(value - u)).toBeLessThanOrEqual(
            error + (0.02 * u * doubt) / (truth - psi(1.01 * u)[0]),
          );
        }
        expectWithin(
          ask(one, { quantity: 'ruin', tax: unmetTax(u) }, u),
          combined((p) => 1 - (1 - p) ** (1 / 0.7), [truth, doubt]),
        );
      },
    ));

  it('the chance of reaching a target under a tax that varies', () =>
    property(3, book(LAWS), between(0.05, 10), between(1.05, 4), (one, means, ratio) => {
      const [u, target] = [place(one, means), place(one, means * ratio) + 0.5];
      const { W } = oracleOf(one, one.discount);
      expectWithin(
        ask(one, { quantity: 'reach', discount: one.discount, target, tax: unmetTax(u) }, u),
        combined((x, y) => (x / y) ** (1 / 0.7), W(u), W(target)),
        1e-5,
      );
    }));

  it('dividends and ruin under a threshold, by the identities of Kyprianou and Loeffen', () =>
    property(6, book(LAWS, between(0.02, 1)), between(0.05, 30), between(0.1, 0.9), (one, means, share) => {
      const [threshold, dividendRate] = [place(one, means), share * one.loading * one.rate * one.mean];
      const u = place(one, means / 3);
      const psi = ruinUnderThreshold(one, u, threshold, dividendRate);
      expectWithin(ask(one, { quantity: 'ruin', threshold, dividendRate }, u), psi);
      // Below the threshold, the dividends are a multiple of the scale function.
      const [near, far] = [u, threshold].map((x) =>
        ask(one, { quantity: 'dividends', discount: one.discount, threshold, dividendRate }, x),
      );
      const discounted = oracleOf(one, one.discount).W;
      expectWithin(
        near,
        combined((x, y, v) => (v * x) / y, discounted(u), discounted(threshold), [far.value, far.error]),
      );
    }));

  it("W' on a few rounded claims, whose kinks fall anywhere in the cells of a grid", () => {
    const amounts = [1, 2, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 8, 10, 12, 14, 15, 16, 17, 17, 28, 41].map((k) => 500 * k);
    const [one, discount] = [roundedBook(amounts, 500, -0.0382186, 1745.58), 0.0301426];
    for (const x of [30_000.25, 100_000.25, 231_000.25])
      expectWithin(ask(one, { quantity: 'scale', discount, kind: "W'" }, x), oracleOf(one, discount).slope(x), 1e-6);
  });

  it('a target under tax just beyond the sum of two claims', () => {
    const one = roundedBook([2000], 1000, 0.85, 120);
    const { W } = oracleOf(one, 0.01);
    expectWithin(
      ask(one, { quantity: 'reach', discount: 0.01, target: 4000.5, tax: unmetTax(2000) }, 2000),
      combined((x, y) => (x / y) ** (1 / 0.7), W(2000), W(4000.5)),
      1e-6,
    );
  });

  it('ruin under a threshold, where three marches agree by chance', () => {
    const one = roundedBook([500, 13500, 3000, 8500, 1500, 2000, 2500, 22000], 500, 0.107097, 38.832);
    const [u, threshold, dividendRate] = [66_900.25, 201_000.25, 0.343609 * one.loading * one.rate * one.mean];
    const psi = ruinUnderThreshold(one, u, threshold, dividendRate);
    expectWithin(ask(one, { quantity: 'ruin', threshold, dividendRate }, u), psi, 1e-6);
  });

  it('ruin under a threshold just beyond the sum of two claims', () => {
    const one = roundedBook([700, 700, 2000], 100, 0.216704, 12_882.2);
    const [u, threshold, dividendRate] = [1200, 2700.1934, 750_420];
    const psi = ruinUnderThreshold(one, u, threshold, dividendRate);
    expectWithin(ask(one, { quantity: 'ruin', threshold, dividendRate }, u), psi, 1e-6);
  });

  it('ruin under tax, where the last terms of a series across kinks vanish by chance', () => {
    const counts = [39, 51, 22, 17, 17, 21, 11, 9, 6, 5, 2, 0, 1, 3, 2, 1, 4, 1, 1, 4, 3, 2, 0, 1, 0, 2, 1, 3, 1];
    const amounts = counts.flatMap((count, k) => new Array(count).fill(1000 * (k + 1)));
    const one = roundedBook(amounts, 1000, 0.148127, 99995.4);
    const truth = combined((x) => 1 - (one.loading * one.rate * one.mean * x) ** (1 / 0.7), oracleOf(one, 0).W(310));
    expectWithin(ask(one, { quantity: 'ruin', tax: unmetTax(310) }, 310), truth, 1e-6);
  });

  it('ruin under a threshold and under tax, where the tail outlasts the range of doubles', () => {
    const one = { claims: 'pareto(1.05, 1000)', loading: 0.1, rate: 1 };
    const [psi, u, threshold, dividendRate] = [paretoRuin(1.05, 1000, 0.1), 60_000, 200_000, 1200];
    const profit = 0.1 * 20_000;
    const W = (x) => (1 - psi(x)) / profit;
    const truth = 1 - ((profit - dividendRate) * W(u)) / (1 - dividendRate * W(threshold));
    expectWithin(ask(one, { quantity: 'ruin', threshold, dividendRate }, u), [truth, 1e-10]);
    const taxed = ask(one, { quantity: 'ruin', tax: 'maximum < 1000 ? 0.1 : 0.3' }, u);
    expectWithin(taxed, [1 - (1 - psi(u)) ** (1 / 0.7), 1e-10]);
  });

  it('ruin with interest, from a surplus of zero by the integral of Sundt and Teugels', () =>
    property(
      4,
      book(rounded, between(0.02, 1)),
      between(0.005, 0.2),
      ({ amounts, mean, rate, loading, premium }, interest) => {
        // ∫₀^v (1 − p̂(w))/w dw is the mean of Ein(v × claim).
        const kept = (w) => amounts.reduce((total, x) => total - Math.expm1(-w * x), 0) / amounts.length / w;
        const reach = (60 * interest) / (loading * rate * mean);
        const integral = (f, to) =>
          nodesOn(1e-15 * to, to, Infinity).reduce((total, [x, weight]) => total + weight * f(x), 0);
        let [total, exponent, before] = [0, 0, 0];
        for (const [v, weight] of nodesOn(1e-14 * reach, reach, reach / 60).sort(([a], [b]) => a - b)) {
          exponent += before
            ? simpson((w) => premium - rate * kept(w), before, v, 8)
            : integral((w) => premium - rate * kept(w), v);
          [total, before] = [total + weight * Math.exp(-exponent / interest), v];
        }
        const problem = {
          quantity: 'ruin',
          model: { claims: 'data("x")', rate, loading, interest },
          data: { x: amounts },
          at: [0],
        };
        expectWithin(solve(problem).values[0], [1 - interest / premium / total, 1e-8]);
      },
    ));

  it("W far out, which is 1/κ'(0)", () =>
    property(4, book(fc.oneof(limited, rounded), between(0.2, 1)), between(300, 3000), (one, times) => {
      const limit = 1 / (one.loading * one.rate * one.mean);
      expectWithin(ask(one, { quantity: 'scale' }, times * (one.end ?? Math.max(...one.amounts))), [
        limit,
        1e-11 * limit,
      ]);
    }));

  it('ruin far out in a power tail', () =>
    property(
      2,
      between(0.05, 0.6),
      between(100, 1e6),
      between(0.01, 1),
      between(1, 1e60),
      (excess, scale, loading, times) => {
        const truth = paretoRuin(1 + excess, scale, loading)(times * scale);
        const estimate = ask(
          { claims: `pareto(1 + ${excess}, ${scale})`, loading, rate: 1 },
          { quantity: 'ruin' },
          times * scale,
        );
        expectWithin(estimate, [truth, 1e-9 * truth + 1e-13]);
      },
    ));

  it('ruin where the density of a power tail is about to underflow', () => {
    // So far out, ψ is the tail of one ladder height over the loading.
    const truth = 1e120 ** -0.2 / 0.2;
    const estimate = ask({ claims: 'pareto(1.2, 1)', loading: 0.2, rate: 1 }, { quantity: 'ruin' }, 1e120);
    expectCovers(estimate, truth, 1e-13);
    expect(estimate.error).toBeLessThan(1e-8 * truth);
  });

  it('penalties on the deficit, injections and densities, which are integrals of the tail from a surplus of zero', () =>
    property(6, book(fc.oneof(whole, limited), between(0.005, 1)), between(0.01, 30), (one, means) => {
      const [level, end] = [place(one, means), one.end ?? Infinity];
      const kept = meanUpTo(one.survival, one.size, Math.min(level, end)) / one.mean / (1 + one.loading);
      const penalty = `deficit < ${level}`;
      expectWithin(ask(one, { quantity: 'gerber-shiu', penalty }, 0), [kept, 1e-11 * kept]);
      const density = level < end ? one.survival(level) / one.mean / (1 + one.loading) : 0;
      if (level !== end)
        expectWithin(ask(one, { quantity: 'density', of: 'deficit', start: 0 }, level), [density, 1e-11 * density]);
      // From zero, the injections are worth 1/ρ − κ'(0)/δ.
      const { rho } = byEuler(one, one);
      const drift = one.loading * one.rate * one.mean;
      expectWithin(ask(one, { quantity: 'injections', discount: one.discount }, 0), [
        1 / rho - drift / one.discount,
        1e-11 / rho / one.loading,
      ]);
    }));

  it.each([0, 0.03])(
    'the density of the deficit far out in a light tail below a high retention, discounted at %d',
    (discount) => {
      // What lies beyond the retention has a chance of e^{−357}.
      const [limited, unlimited] = ['limit(weibull(0.876, 100), 82000)', 'weibull(0.876, 100)'].map((claims) =>
        ask({ claims, loading: 0.02, rate: 10 }, { quantity: 'density', of: 'deficit', start: 0, discount }, 5000),
      );
      expectCovers(limited, unlimited.value, unlimited.error / unlimited.value);
    },
  );

  it('a horizon, against all roots followed', () =>
    property(
      4,
      book(between(100, 1e5).map((size) => ({ mean: 2 * size, size }))),
      between(0.01, 3),
      (one, deviations) => {
        const u =
          one.mean *
          (Math.max(0, -one.loading * one.rate) +
            deviations * Math.min(Math.sqrt(one.rate), 1 / Math.max(0, one.loading)));
        const [typed, rational] = [
          `density(x * exp(-sqrt(x^2) / ${one.size}) / ${one.size}^2)`,
          `erlang(2, 1 / ${one.size})`,
        ].map((claims) => ask({ ...one, claims }, { quantity: 'ruin', horizon: 1 }, u));
        expectWithin(typed, [rational.value, rational.error]);
      },
    ));

  it.each([
    [-0.07, 1e5, 4_770_000],
    [-0.5, 1e5, 0],
    [-0.5, 100, 0],
  ])('a horizon with a loading of %d on %d claims, from %d', (loading, rate, u) => {
    const [typed, rational] = ['density(x * exp(-sqrt(x^2) / 300) / 300^2)', 'erlang(2, 1 / 300)'].map((claims) =>
      ask({ claims, loading, rate }, { quantity: 'ruin', horizon: 1 }, u),
    );
    expectWithin(typed, [rational.value, rational.error], 1e-6);
  });

  it('a horizon from zero, where ruin is all but sure', () => {
    // By the ballot theorem and Chernoff's bound at s = 1/5, survival has a chance below e^{−73}.
    expectCovers(
      ask({ claims: 'gamma(3.848, 1)', loading: -0.515, rate: 564.9 }, { quantity: 'ruin', horizon: 1 }, 0),
      1,
      0,
    );
  });

  it('a horizon, against simulation', () =>
    property(3, book(LAWS), between(1, 30), between(0.1, 10), (one, claims, means) => {
      const question = { quantity: 'ruin', horizon: claims / one.rate };
      const simulated = ask(one, { ...question, method: 'simulate', paths: 30_000 }, place(one, means));
      const estimate = ask(one, question, place(one, means));
      expectCovers({ ...simulated, error: 1.4 * simulated.error + estimate.error }, estimate.value);
      expect(estimate.error).toBeLessThan(1e-3 * estimate.value + 1e-9);
    }));
});
