// Random problems whose exact answers are cheap. Each family returns a problem with one point, the truth, and its error.
import { nodesOn, onLattice } from './oracles.js';
import {
  gammaTails,
  ofGammas,
  ofLimitedExponentials,
  ofOneSizeAndExponentials,
  ofSizes,
  poisson,
  ruinOnGammas,
  ruinOnWholeSizes,
  totalsOf,
} from './poisson-sums.js';

/** Draws from a seed, by the Mulberry32 generator. */
export function drawsFrom(seed) {
  const random = () => {
    let t = Math.imul((seed = (seed + 0x6d2b79f5) | 0) ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  return {
    whole,
    even: (low, high) => low + random() * (high - low),
    spread: (low, high) => Number((low * (high / low) ** random()).toPrecision(3)),
    oneOf: (...items) => items[whole(0, items.length - 1)],
    list: (length, f) => Array.from({ length }, (_, k) => f(k)),
  };
}

const sumOf = (items) => items.reduce((a, b) => a + b, 0);

const poissonMass = (n, mean) => (n === 0 ? Math.exp(-mean) : (poissonMass(n - 1, mean) * mean) / n);

/** Whole sizes with random weights. They are typed in a decimal unit, in which ties are not exact. */
function lawOfSizes(draw, sizes, rate, unit = draw.oneOf(1, 1, 0.1, 0.01, 1000)) {
  const weights = sizes.map(() => draw.whole(1, 9));
  const probs = weights.map((weight) => weight / sumOf(weights));
  const typed = (amount) => Number((amount * unit).toPrecision(14));
  return {
    claims: `discrete([${sizes.map(typed)}], [${weights.map((weight) => `${weight}/${sumOf(weights)}`)}])`,
    amounts: sizes.flatMap((size, k) => new Array(weights[k]).fill(size)),
    counts: probs.map((p) => rate * p),
    mean: sumOf(sizes.map((size, k) => size * probs[k])),
    square: sumOf(sizes.map((size, k) => size ** 2 * probs[k])),
    ...{ sizes, rate, unit, typed },
  };
}

const latticeLaw = (draw, rate, most = 12, unit) =>
  lawOfSizes(
    draw,
    draw.list(draw.whole(1, 5), () => draw.whole(1, most)),
    rate,
    unit,
  );

/** Laws on a lattice or near one, each with the law of its total. */
const NEAR_A_LATTICE = {
  'a few sizes': (draw) => {
    const count = draw.whole(2, 4);
    const span = draw.oneOf(1000, 100_000);
    const sizes = draw.list(count, () => span * draw.whole(1, 6) + draw.whole(0, draw.oneOf(2, span / 50, span)));
    const law = lawOfSizes(draw, sizes, draw.spread(0.3, [300, 80, 25][count - 2]));
    return { ...law, total: ofSizes(sizes, law.counts) };
  },
  'many sizes': (draw) => {
    const sizes = draw.list(draw.whole(8, 30), () => 200 * draw.whole(1, 5) + draw.whole(0, draw.oneOf(1, 3, 200)));
    const law = lawOfSizes(draw, sizes, draw.spread(1, 100));
    return { ...law, total: ofSizes(sizes, law.counts) };
  },
  'a lattice': (draw) => {
    const law = latticeLaw(draw, draw.spread(0.1, 1000));
    return { ...law, total: ofSizes(law.sizes, law.counts) };
  },
  'a tight gamma law': (draw) => {
    const [shape, rate] = [draw.spread(10, 1e5) + 0.5, draw.spread(1, 2000)];
    return {
      claims: `gamma(${shape}, ${shape})`,
      rate,
      mean: 1,
      square: 1,
      total: ofGammas(rate, shape, shape),
      isSmooth: true,
    };
  },
  'mostly one size': (draw) => {
    const [rate, beta] = [draw.spread(1, 500), draw.spread(0.2, 5)];
    const share = draw.spread(0.002, Math.min(0.5, 10 / rate));
    return {
      claims: `(1 - ${share}) * constant(1) + ${share} * exponential(${beta})`,
      rate,
      mean: 1 - share + share / beta,
      square: 1 - share + (2 * share) / beta ** 2,
      total: ofOneSizeAndExponentials(rate * (1 - share), 1, rate * share, beta),
    };
  },
  'a low limit': (draw) => {
    const [rate, beta] = [draw.spread(0.3, 5), draw.spread(0.02, 2)];
    const mean = -Math.expm1(-beta) / beta;
    const total = ofLimitedExponentials(rate, beta, 1);
    return {
      claims: `limit(exponential(${beta}), 1)`,
      rate,
      mean,
      square: mean,
      total,
      floor: 1e-14 * Math.exp(2 * rate),
    };
  },
};

/** The least x at which a rising function is at least 0. */
function firstReaching(f, low, high) {
  if (f(low) >= 0) return low;
  while (f(high) < 0) high *= 2;
  while (high - low > 1e-13 * high)
    [low, high] = f((low + high) / 2) >= 0 ? [low, (low + high) / 2] : [(low + high) / 2, high];
  return high;
}

function totalCase(lawOf, draw) {
  const {
    claims,
    rate,
    mean,
    square,
    total,
    sizes,
    counts,
    unit = 1,
    typed = Number,
    isSmooth,
    floor = 1e-17,
  } = lawOf(draw);
  const kind = draw.oneOf('distribution', 'survival', 'stopLoss', 'quantile', isSmooth ? 'density' : 'tvar');
  const ask = (at) => ({ quantity: 'aggregate', model: { claims, rate }, kind, at: [at] });
  const deviation = Math.sqrt(rate * square);
  if (kind === 'quantile' || kind === 'tvar') {
    const p = draw.oneOf(floor > 1e-16 ? 0.01 : 1e-9, 0.05, 0.5, 0.9, 0.995, 0.9999);
    const excess = (x) => (p < 0.5 ? total.distribution(x) - p : 1 - p - total.survival(x));
    const x = firstReaching(excess, 0, rate * mean);
    const truth = unit * (kind === 'tvar' ? x + total.stopLoss(x) / (1 - p) : x);
    return { problem: ask(p), truth, error: (1e-10 + 1e4 * floor) * truth };
  }
  const near = Math.abs(rate * mean + draw.even(-3, 5) * deviation);
  // Half of the points lie on an atom of the total, or on a whole number.
  const atom = sizes
    ? sumOf(sizes.map((size, k) => size * Math.round((counts[k] * near) / rate / mean)))
    : Math.round(near);
  const x = draw.oneOf(atom, Number(near.toPrecision(7))) || mean / 4;
  const truth = total[kind](x) * (kind === 'stopLoss' ? unit : 1);
  return {
    problem: ask(typed(x)),
    truth,
    error: 1e-10 * truth + floor * (kind === 'stopLoss' ? 10 * unit * (x + deviation) : 1),
  };
}

/** Takács: survival from zero has the chance E (cT − S)₊/(cT). */
function takacsCase(lawOf, draw) {
  const { claims, rate, mean, total, floor = 0 } = lawOf(draw);
  const loading = draw.oneOf(-0.1, 0.05, 0.1, 0.3);
  const income = (1 + loading) * rate * mean;
  const problem = { quantity: 'ruin', model: { claims, rate, loading }, horizon: 1, at: [0] };
  return { problem, truth: 1 - total.shortfall(income) / income, error: 1e-11 + floor };
}

/** It is the exponential law to twelve digits, but is not taken for a rational one. */
const ALMOST_EXPONENTIAL = 'weibull(1.000000000001, 1)';

/** With exponential claims of the mean 1, ψ(u) = (1 − R) e^{−Ru} for any waits and gains. */
function exponentialCase(draw, model, isAboveRoot) {
  const [R, u] = [
    firstReaching((r) => (r >= 1 || isAboveRoot(r) ? 0 : -1), 1e-6, 1),
    draw.oneOf(0, draw.spread(0.1, 10)),
  ];
  const truth = (1 - R) * Math.exp(-R * u);
  return {
    problem: { quantity: 'ruin', model: { ...model, claims: ALMOST_EXPONENTIAL }, at: [u] },
    truth,
    error: 1e-9 * truth,
  };
}

const fewAtoms = (draw) =>
  lawOfSizes(
    draw,
    draw.list(draw.whole(1, 3), () => draw.whole(20, 250)),
    1,
    0.01,
  );
const transformOf = ({ sizes, counts }, s) => sumOf(sizes.map((size, k) => counts[k] * Math.exp((-s * size) / 100)));

/** A narrow peak or window of `name`, as it is typed and as a function, with nodes that resolve it. */
function bumpIn(name, draw) {
  const centre = draw.spread(2, 200);
  const width = Number((centre * draw.spread(1e-5, 0.03)).toPrecision(2));
  const z = `((${name} - ${centre})/${width})`;
  const [typed, f, reach] = draw.oneOf(
    [`exp(-${z}^2)`, (t) => Math.exp(-t * t), 30],
    [`exp(-abs(${z}))`, (t) => Math.exp(-Math.abs(t)), 600],
    [`(${z}^2 < 1)`, () => 1, 1],
    [`1/(1 + ${z}^2)^40`, (t) => (1 + t * t) ** -40, 30],
    [`1/(exp(${z}) + exp(-${z}))^2`, (t) => (2 * Math.cosh(t)) ** -2, 300],
  );
  const side = (sign, end) =>
    nodesOn(1e-13, end, 0.05).map(([t, weight]) => [centre + sign * t * width, weight * width * f(t)]);
  const nodes = [...side(1, reach), ...side(-1, Math.min(reach, centre / width))];
  return { typed, against: (g) => sumOf(nodes.map(([x, weight]) => weight * g(x))) };
}

/** A book of claims on a lattice, with its scale functions. */
function latticeBook(draw, discount = 0) {
  const law = latticeLaw(draw, draw.spread(1, 1000), 30, 1);
  const loading = draw.spread(0.05, 1);
  const [premium, drift] = [1 + loading, loading].map((share) => share * law.rate * law.mean);
  // Places lie anywhere, or just beside the sum of two claims.
  const place = () =>
    draw.oneOf(
      draw.spread(0.3, 25) * law.mean + 0.01234,
      draw.oneOf(...law.sizes) + draw.oneOf(...law.sizes) + draw.oneOf(-1, 1) * draw.spread(1e-4, 0.1),
    );
  const model = { claims: law.claims, rate: law.rate, loading };
  return { ...law, ...onLattice(law.amounts, 1, { rate: law.rate, premium, discount }), model, premium, drift, place };
}

const eachLaw = (what, caseOf) =>
  Object.entries(NEAR_A_LATTICE).map(([name, lawOf]) => [`${what} for ${name}`, (draw) => caseOf(lawOf, draw)]);

export const FAMILIES = {
  ...Object.fromEntries([...eachLaw('the total', totalCase), ...eachLaw('a horizon from zero', takacsCase)]),

  'a horizon on a lattice'(draw) {
    const { claims, rate, mean, square, sizes, counts, typed } = latticeLaw(draw, draw.spread(0.5, 400), 6);
    const [loading, u] = [draw.oneOf(-0.1, 0.1, 0.25), Math.ceil(2 * draw.even(0, 3) * Math.sqrt(rate * square)) / 2];
    const truth = ruinOnWholeSizes(sizes, counts, (1 + loading) * rate * mean, u);
    return {
      problem: { quantity: 'ruin', model: { claims, rate, loading }, horizon: 1, at: [typed(u)] },
      truth,
      error: 1e-10 * truth + 1e-17,
    };
  },

  'the time of ruin on a lattice'(draw) {
    const { claims, rate, mean, square, sizes, counts } = latticeLaw(draw, draw.spread(0.5, 300), 6, 1);
    const [premium, u] = [
      Math.ceil(1.1 * rate * mean) + draw.spread(0.1, 0.9),
      Math.ceil(draw.even(0, 2) * Math.sqrt(rate * square)),
    ];
    const by = (time) =>
      ruinOnWholeSizes(
        sizes,
        counts.map((count) => count * time),
        premium * time,
        u,
      );
    const step = 1e-3 / premium;
    const problem = { quantity: 'density', model: { claims, rate, premium }, of: 'time', start: u, at: [1] };
    return { problem, truth: (by(1 + step) - by(1 - step)) / (2 * step), error: 1e-6 * by(1) };
  },

  'a penalty within a horizon on a lattice'(draw) {
    const { claims, rate, mean, square, sizes, counts } = latticeLaw(draw, draw.spread(2, 300), 3, 1);
    const [premium, u] = [1.1 * rate * mean, Math.ceil(draw.even(0, 2) * Math.sqrt(rate * square))];
    // Every deficit is below 4, so this penalty is 1, but it takes the inversion in the discount.
    const problem = {
      quantity: 'gerber-shiu',
      model: { claims, rate, premium },
      penalty: 'deficit < 4',
      horizon: 1,
      at: [u],
    };
    return { problem, truth: ruinOnWholeSizes(sizes, counts, premium, u), error: 1e-10 };
  },

  'a horizon near a lattice'(draw) {
    // The sizes are moved by less than 1e-8. That changes little, but leaves too many sums for Seal's.
    const {
      claims: whole,
      rate,
      mean,
      square,
      sizes,
      counts,
    } = lawOfSizes(
      draw,
      draw.list(8, () => draw.whole(1, 4)),
      draw.spread(5, 300),
      1,
    );
    const [premium, u] = [
      Math.ceil(1.1 * rate * mean) + draw.spread(0.1, 0.9),
      Math.ceil(draw.even(0, 2) * Math.sqrt(rate * square)) + 0.05,
    ];
    const jittered = sizes.map((size) => size + draw.even(0, 1e-8));
    const claims = whole.replace(/\[.*?\]/, `[${jittered}]`);
    const truth = ruinOnWholeSizes(sizes, counts, premium, u);
    return {
      problem: { quantity: 'ruin', model: { claims, rate, premium }, horizon: 1, at: [u] },
      truth,
      error: 1e-5 * truth,
    };
  },

  'the total for sizes off any lattice'(draw) {
    // Their sums are mostly too many for the library, but the likely ones of each half can be listed and paired.
    const sizes = draw.list(draw.whole(8, 10), () => draw.whole(1e8, 1e9));
    const { claims, rate, mean, counts } = lawOfSizes(draw, sizes, draw.spread(3, 30), 1);
    const x = Math.round(rate * mean * draw.even(0.7, 1.3));
    const [first, second] = [0, 1].map((parity) => {
      const half = (list) => list.filter((_, k) => k % 2 === parity);
      return [...totalsOf(half(sizes), half(counts), 1e-13)].sort(([a], [b]) => a - b);
    });
    let [truth, below, k] = [0, 0, 0];
    for (const [total, p] of first.reverse()) {
      while (k < second.length && total + second[k][0] <= x) below += second[k++][1];
      truth += p * below;
    }
    const lost = 2 - sumOf([...first, ...second].map(([, p]) => p));
    return { problem: { quantity: 'aggregate', model: { claims, rate }, at: [x] }, truth, error: lost + 1e-12 };
  },

  'a horizon for a tight gamma law'(draw) {
    // From a shape of 400 on, one case takes a minute or more.
    const [shape, rate] = [draw.spread(40, 200) + 0.5, draw.spread(3, 100)];
    const u = Number((draw.even(0.1, 2.5) * Math.sqrt(rate)).toPrecision(3));
    const model = { claims: `gamma(${shape}, ${shape})`, rate, loading: 0.1 };
    return {
      problem: { quantity: 'ruin', model, horizon: 1, at: [u] },
      truth: ruinOnGammas(rate, shape, 1.1 * rate, u),
      error: 1e-9,
    };
  },

  'a fixed grace period for exponential claims'(draw) {
    const [premium, grace, u] = [1 + draw.spread(0.05, 1), draw.spread(0.01, 1000), draw.spread(0.1, 50)];
    const income = premium * grace;
    // ψ(x) = e^{−Rx}/c with R = 1 − 1/c, and e^{RS} turns the claims into c times as many, of the mean c.
    const shortfall = (count, y) =>
      sumOf(poisson(count, 1e-300).map(([n, p]) => p * (y * gammaTails(n, y)[0] - n * gammaTails(n + 1, y)[0])));
    const truth = (Math.exp((1 / premium - 1) * u) * shortfall(income, grace)) / shortfall(grace, income);
    const model = { premium, claims: draw.oneOf('exponential(1)', ALMOST_EXPONENTIAL) };
    return { problem: { quantity: 'ruin', model, grace, at: [u] }, truth, error: 2e-9 * truth };
  },

  'a fixed grace period on a lattice'(draw) {
    const law = latticeLaw(draw, 1, 3, 1);
    const [loading, grace, u] = [draw.spread(0.01, 0.1), draw.spread(0.5, 200), draw.spread(0.1, 10)];
    const premium = (1 + loading) * law.mean;
    const { W } = onLattice(law.amounts, 1, { rate: 1, premium, discount: 0 });
    const gains = [
      ...totalsOf(
        law.sizes,
        law.counts.map((count) => count * grace),
      ),
    ].map(([total, p]) => [Math.max(0, premium * grace - total), p]);
    const mean = (f) => sumOf(gains.map(([x, p]) => p * x * f(x)));
    const truth = mean((x) => 1 - loading * law.mean * W(u + x)[0]) / mean(() => 1);
    return {
      problem: { quantity: 'ruin', model: { claims: law.claims, loading }, grace, at: [u] },
      truth,
      error: 1e-10,
    };
  },

  'waits with atoms'(draw) {
    const waits = fewAtoms(draw);
    const premium = Number(((100 * (1 + draw.spread(0.2, 2))) / waits.mean).toPrecision(3));
    return exponentialCase(draw, { premium, wait: waits.claims }, (r) => transformOf(waits, premium * r) > 1 - r);
  },

  'gains with atoms'(draw) {
    const [gains, premium] = [fewAtoms(draw), draw.oneOf(0, draw.spread(0.2, 1))];
    const gainRate = Number(((100 * (1 - premium + draw.spread(0.2, 2))) / gains.mean).toPrecision(3));
    const exponent = (r) => r / (1 - r) - premium * r + gainRate * (transformOf(gains, r) - 1);
    return exponentialCase(draw, { premium, gains: gains.claims, gainRate }, (r) => exponent(r) > 0);
  },

  'a bump in an integral'(draw) {
    const [{ typed, against }, loading, background] = [bumpIn('y', draw), draw.spread(0.02, 0.2), draw.oneOf(0, 1e-3)];
    const R = loading / (1 + loading);
    const truth = (against((y) => Math.exp(-R * y)) + background / R) / (1 + loading);
    const model = { loading, claims: draw.oneOf('exponential(1)', ALMOST_EXPONENTIAL) };
    const formula = `integral(psi(y) * (${typed} + ${background}), y, 0, ${draw.oneOf('Inf', 1e5)})`;
    return { problem: { quantity: 'derive', model, formula, at: [1] }, truth, error: 1e-8 * truth };
  },

  'a bump in a penalty'(draw) {
    // From zero, the deficit and the surplus before ruin each have the density λ P(claim > x)/c.
    const { typed, against } = bumpIn(draw.oneOf('deficit', 'surplus'), draw);
    const [claims, survival] = draw.oneOf(
      ['pareto(2.5, 1.5)', (x) => (1 + x / 1.5) ** -2.5],
      ['weibull(0.5, 0.5)', (x) => Math.exp(-Math.sqrt(2 * x))],
      ['0.99 * exponential(2) + 0.01 * exponential(0.02)', (x) => 0.99 * Math.exp(-2 * x) + 0.01 * Math.exp(-0.02 * x)],
    );
    const truth = against(survival) / 1.5;
    return {
      problem: { quantity: 'gerber-shiu', model: { premium: 1.5, claims }, penalty: typed, at: [0] },
      truth,
      error: 1e-10 * truth,
    };
  },

  'the scale function and its slope on a lattice'(draw) {
    const discount = draw.spread(0.01, 0.2);
    const { model, place, W, slope } = latticeBook(draw, discount);
    const [x, [kind, f]] = [place(), draw.oneOf(['W', W], ["W'", slope])];
    return { problem: { quantity: 'scale', model, discount, kind, at: [x] }, truth: f(x)[0], error: f(x)[1] };
  },

  'ruin under a threshold on a lattice'(draw) {
    const { model, place, W, drift } = latticeBook(draw);
    const [[u, threshold], dividendRate] = [[place(), place()].sort((a, b) => a - b), draw.spread(0.1, 0.9) * drift];
    const truth = 1 - ((drift - dividendRate) * W(u)[0]) / (1 - dividendRate * W(threshold)[0]);
    return { problem: { quantity: 'ruin', model, threshold, dividendRate, at: [u] }, truth, error: 1e-11 };
  },

  'dividends on a lattice, by the march'(draw) {
    const discount = draw.spread(0.01, 0.2);
    const { model, place, W, slope, premium } = latticeBook(draw, discount);
    const [u, barrier] = [place(), place()].sort((a, b) => a - b);
    // The second layer is never met, but it takes the Laplace exponent away.
    const layered = { ...model, loading: undefined, premium: `u < ${2 * barrier} ? ${premium} : ${2 * premium}` };
    const [[value, ofValue], [rise, ofRise]] = [W(u), slope(barrier)];
    return {
      problem: { quantity: 'dividends', model: layered, discount, barrier, at: [u] },
      truth: value / rise,
      error: (value / rise) * (ofValue / value + ofRise / rise),
    };
  },

  'ruin within a horizon, with interest at the rate of exponential claims'(draw) {
    // ψ(u, T) = e^{−u} r/(r + c) (1 − e^{−(r + c) T}) solves the equation in u and T.
    const [rate, u] = [draw.spread(0.01, 2), draw.oneOf(0, draw.spread(0.1, 30))];
    const [premium, horizon] = [draw.spread(0.3 * rate, 5 * rate), draw.spread(0.02 / rate, 5 / rate)];
    const model = { premium, rate, interest: rate, claims: 'exponential(1)' };
    const truth = (-Math.exp(-u) * rate * Math.expm1(-(rate + premium) * horizon)) / (rate + premium);
    return { problem: { quantity: 'ruin', model, horizon, at: [u] }, truth, error: 1e-14 * truth };
  },

  'a target within a horizon, on claims of one size'(draw) {
    const [u, climb, premium] = [draw.oneOf(0, draw.spread(0.2, 5)), draw.spread(0.5, 8), draw.spread(0.9, 3)];
    const horizon = draw.spread(climb / premium, (6 * climb) / premium);
    // The count of claims is followed between the times at which it may be one more, or at which a path is at the target.
    const income = premium * horizon;
    const arrivals = draw.list(Math.floor(income - climb) + 1, (n) => ({ at: climb + n, count: n }));
    const steps = draw.list(Math.ceil(income), (n) => ({ at: Math.floor(u) + n + 1 - u }));
    let [chances, before, truth] = [[1], 0, 0];
    for (const { at, count } of [...arrivals, ...steps].sort((a, b) => a.at - b.at)) {
      const mean = (at - before) / premium;
      const spread = (n) => sumOf(chances.map((chance, k) => (k <= n ? chance * poissonMass(n - k, mean) : 0)));
      [chances, before] = [draw.list(Math.floor(u + (before + at) / 2) + 1, spread), at];
      if (count !== undefined) truth += chances.splice(count, 1, 0)[0];
    }
    const problem = {
      quantity: 'reach',
      model: { premium, claims: 'constant(1)' },
      target: u + climb,
      horizon,
      at: [u],
    };
    return { problem, truth, error: 1e-13 };
  },

  'equal regimes on a lattice'(draw) {
    const discount = draw.oneOf(0, draw.spread(0.01, 0.2));
    const { model, place, W, drift } = latticeBook(draw, discount);
    const [[u, target], size] = [[place(), place()].sort((a, b) => a - b), draw.whole(2, 3)];
    const rates = draw.list(size, (i) => draw.list(size, (j) => (i === j ? 0 : draw.whole(1, 40) / 16)));
    const switching = rates.map((row, i) => row.with(i, -sumOf(row)));
    const asked = { model: { ...model, switching, regime: draw.whole(1, size) }, at: [u] };
    return discount
      ? { problem: { quantity: 'reach', ...asked, discount, target }, truth: W(u)[0] / W(target)[0], error: 1e-11 }
      : { problem: { quantity: 'ruin', ...asked }, truth: 1 - drift * W(u)[0], error: 1e-11 };
  },

  'ruin under a varying tax on a lattice'(draw) {
    const { model, place, W, drift } = latticeBook(draw);
    const u = place();
    // The lower rate is never met, but it takes the closed form away.
    const problem = { quantity: 'ruin', model, tax: `maximum < ${u / 2} ? 0.1 : 0.3`, at: [u] };
    return { problem, truth: 1 - (drift * W(u)[0]) ** (1 / 0.7), error: 2e-11 };
  },
};
