// Scale functions of the classical model, by three methods that share no code and no idea of error with the library.
// Each takes { rate, premium, discount } and returns W, W' and Z as [value, doubt].

function bisect(f, low, high) {
  for (let round = 0; round < 1200 && high - low > 1e-16 * Math.abs(high); round++) {
    const middle = low > 0 && high > 4 * low ? Math.sqrt(low * high) : (low + high) / 2;
    if (f(middle) > 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/** Claims on a lattice: cW'(x) = (λ + δ) W(x) − λ E W(x − claim), solved cell by cell as Taylor series. */
export function onLattice(amounts, span, { rate, premium, discount }) {
  const masses = new Map();
  for (const x of amounts)
    masses.set(Math.round(x / span), (masses.get(Math.round(x / span)) ?? 0) + 1 / amounts.length);
  const cells = [];
  const series = (x) => {
    while (cells.length <= x / span) {
      const own = new Float64Array(24);
      own[0] = cells.length ? cells.at(-1).reduce((a, b) => a + b) : 1 / premium;
      for (let n = 0; n < 23; n++) {
        let earlier = 0;
        for (const [size, mass] of masses) if (size <= cells.length) earlier += mass * cells[cells.length - size][n];
        own[n + 1] = (span * ((rate + discount) * own[n] - rate * earlier)) / premium / (n + 1);
      }
      cells.push(own);
    }
    return cells[Math.floor(x / span)];
  };
  const sumAt = (x, term) => series(x).reduce((total, c, n) => total + c * term(n, x / span - Math.floor(x / span)), 0);
  const W = (x) => sumAt(x, (n, y) => y ** n);
  const area = (x) =>
    sumAt(x, (n, y) => y ** (n + 1) / (n + 1)) +
    cells
      .slice(0, Math.floor(x / span))
      .reduce((total, own) => total + own.reduce((sum, c, n) => sum + c / (n + 1), 0), 0);
  return {
    W: (x) => [W(x), 1e-11 * W(x)],
    slope: (x) => [sumAt(x, (n, y) => n && n * y ** (n - 1)) / span, (1e-11 * W(x) * rate) / premium],
    Z: (x) => [1 + discount * span * area(x), 1e-11 * (1 + discount * span * area(x))],
  };
}

const GAUSS = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
].flatMap(([x, weight]) => [
  [(1 - x) / 2, weight / 2],
  [(1 + x) / 2, weight / 2],
]);

/** Nodes and weights from `from` to `to`, on cells that grow geometrically up to the width `widest`. */
export function nodesOn(from, to, widest) {
  const nodes = [];
  for (let x = from, width; x < to; x += width) {
    width = Math.min(x / 4, widest, to - x);
    for (const [place, weight] of GAUSS) nodes.push([x + place * width, weight * width]);
  }
  return nodes;
}

/** Euler summation lifts the rounding of its terms by e^{11.5}, which a plain sum over thousands of nodes cannot afford. */
function kahanSum(items, term) {
  let [total, carry] = [0, 0];
  for (const item of items) {
    const added = term(item) - carry;
    const next = total + added;
    carry = next - total - added;
    total = next;
  }
  return total;
}

/** Euler's mean of the 25 partial sums that end with the `last`. */
function averaged(sums, last) {
  let row = sums.slice(last - 24, last + 1);
  while (row.length > 1) row = row.slice(1).map((next, k) => (next + row[k]) / 2);
  return row[0];
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const reciprocal = ([a, b]) => [a / (a * a + b * b), -b / (a * a + b * b)];

/** Any law with a survival function up to `end`: Euler summation as Abate and Whitt give it, with two numbers of terms. */
export function byEuler({ survival, size, end = Infinity }, { rate, premium, discount }) {
  const tail = (reach, widest, from = 0) =>
    [[0, 1e-14 * size], ...nodesOn(1e-14 * size, Math.min(end, reach), widest)].map(([x, weight]) => [
      x,
      weight * survival(from + x),
    ]);
  const excess = (s) =>
    premium -
    rate * tail(40 / s, 1 / s).reduce((total, [x, mass]) => total + mass * Math.exp(-s * x), 0) -
    discount / s;
  const rho = excess(1e-25 / size) > 0 ? 0 : bisect(excess, 1e-25 / size, (rate + discount) / premium);
  /** The partial sums of the series for e^{−ρx} times the function. */
  const partialSums = (x, terms, numerator, limit) => {
    const shift = rho + 11.5 / x;
    const [body, beyond] = (limit ? [0, limit] : [0]).map((from) => {
      const damped = tail(40 / shift, x / terms / 2, from).map(([y, mass]) => [y, mass * Math.exp(-shift * y)]);
      return (im) => [Math.cos, Math.sin].map((wave) => rate * kahanSum(damped, ([y, mass]) => mass * wave(-im * y)));
    });
    const sums = [];
    for (let k = 0, total = 0; k <= terms; k++) {
      const s = [shift, (Math.PI * k) / x];
      // The transform of the tail is summed by itself: beside the premium it would lose the digits that W' is made of.
      const lost = body(s[1]);
      const [re, im] = times(s, [premium - lost[0], -lost[1]]);
      const inverse = reciprocal([re - discount, im]);
      const factors = [numerator(s, lost), inverse, ...(limit ? [s, beyond(s[1]), inverse] : [])];
      sums.push((total += (k ? 1 : 0.5) * (-1) ** k * factors.reduce(times)[0]));
    }
    return sums.map((total) => (total * Math.exp(11.5)) / x);
  };
  /** The inverse of numerator/(κ − δ). With a `limit`, that of the same times λ s T(s)/(κ − δ), for the tail T beyond it. */
  const invert = (x, numerator, limit) => {
    const sums = partialSums(x, 160, numerator, limit);
    const [value, ...others] = [160, 131, 100, 70].map((last) => averaged(sums, last));
    // The series also holds e^{−23} times the value at 3x, which for Z is up to nine times that at x.
    const alias = Math.exp(-23) * averaged(partialSums(3 * x, 40, numerator, limit), 40);
    const noise = (3e-14 * Math.abs(sums[0]) * premium) / Math.abs(excess(rho + 11.5 / x));
    const doubt = 4 * Math.max(...others.map((other) => Math.abs(other - value))) + noise + 4e-10 * Math.abs(value);
    return [value - alias, doubt].map((tilted) => tilted * Math.exp(rho * x));
  };
  // Below a limit, the scale functions are those of the whole law, which has no kink to slow the series. Up to twice the
  // limit they are those less one delayed term. That serves half of the way, beside the jump of W'.
  const whole = end < Infinity && byEuler({ survival, size }, { rate, premium, discount });
  const at = (x, numerator, delayed = numerator) => {
    if (!whole || x > 1.5 * end) return invert(x, numerator);
    const [value, doubt] = whole.invert(x, numerator);
    const [less, more] = x < end ? [0, 0] : whole.invert(Math.max(x - end, 1e-12 * end), delayed, end);
    return [value - less, doubt + more];
  };
  const lessStart = (s, lost) => {
    const [re, im] = times(s, lost);
    return [(re + discount) / premium, im / premium];
  };
  return {
    rho,
    invert,
    W: (x) => at(x, () => [1, 0]),
    slope: (x) => at(x, lessStart, (s) => s),
    Z: (x) => {
      const [value, doubt] = at(x, reciprocal);
      return [1 + discount * value, discount * doubt + 1e-15];
    },
  };
}

/**
 * ψ for Pareto claims, at any surplus and with relative accuracy. The law is a gamma mixture of exponentials, which the
 * trapezoid rule makes finite; the roots of Lundberg's equation lie between the rates.
 */
export function paretoRuin(shape, scale, loading) {
  const rates = Array.from({ length: 1000 }, (_, k) => Math.exp(4.4 - k / 4));
  const raw = rates.map((beta) => beta ** (shape - 1) * Math.exp(-beta));
  const beyond = raw.at(-1) / Math.expm1((shape - 1) / 4);
  const mass = raw.reduce((a, b) => a + b, beyond);
  const [weights, defect] = [raw.map((weight) => weight / mass), beyond / mass];
  const terms = rates.slice(1).map((low, k) => {
    // The root is held as its distance below a rate, which may be far smaller than that rate's rounding.
    const high = rates[k];
    const excess = (gap) =>
      loading + defect - weights.reduce((total, w, j) => total + (w * (high - gap)) / (rates[j] - high + gap), 0);
    const gap = bisect(excess, high * 1e-300 + 1e-320, (high - low) * (1 - 1e-15));
    const slope = weights.reduce(
      (total, w, j) => total + (w / (rates[j] - high + gap)) * (rates[j] / (rates[j] - high + gap)),
      0,
    );
    return [high - gap, loading / ((high - gap) * slope)];
  });
  const rest = 1 / (1 + loading) - terms.reduce((total, [, weight]) => total + weight, 0);
  const slowest = Math.max(0, rest);
  return (u) => terms.reduce((total, [R, weight]) => total + weight * Math.exp((-R * u) / scale), slowest);
}
