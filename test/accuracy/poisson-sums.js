// The total of Poisson claims as a sum over their numbers. It shares no code and no idea of error with the library.
import { nodesOn } from './oracles.js';

/** x^a e^{−x}/a!, by Stirling's series, in a form that keeps its digits for a large a. */
export function poissonTerm(a, x) {
  if (a === 0 || x === 0) return a === 0 ? Math.exp(-x) : 0;
  if (a < 15) return (poissonTerm(a + 1, x) * (a + 1)) / x;
  const stirling = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / 1680 / a ** 2) / a ** 2) / a ** 2) / a;
  const log = x < a / 2 ? Math.log(x / a) : Math.log1p((x - a) / a);
  return Math.exp(a * log - (x - a) - stirling) / Math.sqrt(2 * Math.PI * a);
}

/** The numbers of claims whose chance is above `least`, as [number, chance]. */
export function poisson(mean, least = 1e-40) {
  const terms = [];
  for (let n = 0; n <= mean || poissonTerm(n, mean) > least; n++) terms.push([n, poissonTerm(n, mean)]);
  return terms.filter(([, chance]) => chance > least);
}

/** P(G ≤ x) and P(G > x) for a gamma law of the rate 1: a series on the left, and Legendre's continued fraction on the right. */
export function gammaTails(a, x) {
  if (a === 0 || x <= 0) return a === 0 && x >= 0 ? [1, 0] : [0, 1];
  const front = poissonTerm(a, x);
  if (front === 0) return x < a ? [0, 1] : [1, 0];
  if (x < a + 1) {
    let total = 1;
    for (let k = 1, term = 1; term > 1e-18 * total; k++) total += term *= x / (a + k);
    return [front * total, 1 - front * total];
  }
  let [c, d] = [Infinity, 1 / (x + 1 - a)];
  let fraction = d;
  for (let k = 1; k === 1 || Math.abs(c * d - 1) > 4e-16; k++) {
    const [above, below] = [k * (a - k), x + 2 * k + 1 - a];
    [c, d] = [below + above / c, 1 / (below + above * d)];
    fraction *= c * d;
  }
  return [1 - a * front * fraction, a * front * fraction];
}

/** A total that is `shift` plus a gamma variable with this `shape` and `rate`, with each `chance`. */
function mixtureOf(terms, rate) {
  const over = (f) => (x) =>
    terms.reduce((all, [chance, shift, shape]) => all + chance * f(shape, rate * (x - shift)), 0);
  const excess = (side) =>
    over((a, y) => ((side ? 1 : -1) * (a * (a && gammaTails(a + 1, y)[side]) - y * gammaTails(a, y)[side])) / rate);
  return {
    distribution: over((a, y) => gammaTails(a, y)[0]),
    survival: over((a, y) => gammaTails(a, y)[1]),
    density: over((a, y) => (a > 0 && y > 0 ? (rate * poissonTerm(a, y) * a) / y : 0)),
    stopLoss: excess(1),
    /** E (x − S)₊. */
    shortfall: excess(0),
  };
}

export const ofGammas = (count, shape, rate) =>
  mixtureOf(
    poisson(count).map(([n, chance]) => [chance, 0, n * shape]),
    rate,
  );

/** Claims of one whole size, and exponential ones. */
export const ofOneSizeAndExponentials = (count, size, others, rate) =>
  mixtureOf(
    poisson(count, 1e-30).flatMap(([n, p]) => poisson(others, 1e-30).map(([m, q]) => [p * q, n * size, m])),
    rate,
  );

/**
 * Exponential claims under a whole limit. Their measure is that without the limit, plus an atom, less the exponential law
 * shifted there. The terms cancel by e^{2 × the mean number of claims at the limit}.
 */
export function ofLimitedExponentials(count, rate, limit) {
  const limited = count * Math.exp(-rate * limit);
  const weights = new Map();
  for (const [n, p] of poisson(limited, 1e-24))
    for (const [k, q] of poisson(limited, 1e-24))
      for (const [m, r] of poisson(count, 1e-24)) {
        const key = 1e4 * (n + k) + m + k;
        weights.set(key, (weights.get(key) ?? 0) + (-1) ** k * p * q * r * Math.exp(2 * limited));
      }
  return mixtureOf(
    [...weights].map(([key, weight]) => [weight, Math.floor(key / 1e4) * limit, key % 1e4]),
    rate,
  );
}

/** The totals of claims of these whole sizes, with these mean numbers, as a map to their chances. */
export function totalsOf(sizes, counts, least = 1e-22) {
  return sizes.reduce(
    (law, size, j) => {
      const [next, numbers] = [new Map(), poisson(counts[j], least)];
      for (const [total, p] of law)
        for (const [n, q] of numbers)
          if (p * q > least) next.set(total + n * size, (next.get(total + n * size) ?? 0) + p * q);
      return next;
    },
    new Map([[0, 1]]),
  );
}

export const ofSizes = (sizes, counts) =>
  mixtureOf(
    [...totalsOf(sizes, counts)].map(([total, chance]) => [chance, total, 0]),
    1,
  );

/** Ruin by the time 1 for whole sizes. The surplus is checked each time that it would have earned one more unit. */
export function ruinOnWholeSizes(sizes, counts, premium, u) {
  let [alive, time, ruined] = [[1], 0, 0];
  const steps = new Map();
  for (let most = Math.floor(u); time < 1; most++) {
    const until = Math.min(1, (most + 1 - u) / premium);
    const length = until < 1 && time > 0 ? 1 / premium : until - time;
    if (!steps.has(length))
      steps.set(length, [
        ...totalsOf(
          sizes,
          counts.map((count) => count * length),
        ),
      ]);
    const next = new Array(most + 1).fill(0);
    alive.forEach((p, total) => {
      for (const [more, q] of steps.get(length)) {
        if (total + more <= most) next[total + more] += p * q;
        else ruined += p * q;
      }
    });
    [alive, time] = [next, until];
  }
  return ruined;
}

/** Ruin by the time 1 for gamma claims of the mean 1, by Seal's integral. Its cells resolve the peak of a single claim. */
export function ruinOnGammas(count, shape, premium, u) {
  const at = (time) => ofGammas(count * time, shape, shape);
  const survival = (time) => at(time).shortfall(premium * time) / (premium * time);
  const lastRise = nodesOn(1e-9, 1, Math.min(0.05, 2 / Math.sqrt(shape) / premium)).reduce((total, [time, weight]) => {
    const density = at(time).density(u + premium * time);
    return total + (density > 1e-16 ? weight * premium * density * survival(1 - time) : 0);
  }, 0);
  return at(1).survival(u + premium) + lastRise;
}
