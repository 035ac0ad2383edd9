// Adaptive quadrature of a function that is costly, and is known as discs.
import { tick } from '../../progress.js';
import { Approx } from '../disc.js';
import { gaussRule } from './gauss-legendre.js';
import { meanAcross, NODES, unresolved } from './legendre-panel.js';
import { SlowSeries } from './slow-series.js';

const MOST_PANELS = 400;
/** A tail that has not begun to fall after so many doublings is taken to diverge. */
const MOST_DOUBLINGS = 70;
/** The share of the tolerance for each doubling of an endless range, and for what is left of it. */
const SHARE = 0.1;

/** With a larger share of error, the integrand has drowned in its own noise before its tail has shown that it converges. */
const UNSETTLED = 0.01;

interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly value: Approx;
  readonly miss: number;
}

function measure(f: (x: number) => Approx, from: number, to: number): Stretch {
  tick();
  const values = Array.from(gaussRule(NODES).nodes, (x) => f(from + x * (to - from)));
  return { from, to, value: meanAcross(values).scale(to - from), miss: unresolved(values).inMean * (to - from) };
}

/** Halves the worst stretch until the error is within the tolerance of the integral and of what it is added to, or is the function's own. */
function overEdges(f: (x: number) => Approx, edges: readonly number[], tolerance: number, beside: number): Approx {
  const stretches = edges.slice(1).map((to, k) => measure(f, edges[k], to));
  const totalOf = (part: (stretch: Stretch) => number): number =>
    stretches.reduce((all, stretch) => all + part(stretch), 0);
  const isOpen = (): boolean =>
    totalOf(({ miss }) => miss) >
    Math.max(
      tolerance * (beside + totalOf(({ value }) => value.modulus)),
      totalOf(({ value }) => value.radius),
    );
  while (stretches.length < MOST_PANELS + edges.length && isOpen()) {
    const worst = stretches.reduce((a, b) => (b.miss > a.miss ? b : a));
    const middle = (worst.from + worst.to) / 2;
    stretches.splice(stretches.indexOf(worst), 1, measure(f, worst.from, middle), measure(f, middle, worst.to));
  }
  return stretches.reduce((all, { value, miss }) => all.add(value).widen(Approx.of(miss)), Approx.zero);
}

/**
 * ∫ f from `from` to `to`, which may be infinite; undefined if it then does not settle. `scale` is the shortest length on
 * which f varies: the stretches double from there, away from each end.
 */
export function integrateDiscs(
  f: (x: number) => Approx,
  from: number,
  to: number,
  { tolerance, scale, breaks }: { tolerance: number; scale: number; breaks: readonly number[] },
): Approx | undefined {
  if (!(to > from)) return Approx.zero;
  const inner = breaks.filter((x) => x > from && x < to);
  const end = to < Infinity ? to : 2 ** Math.ceil(Math.log2(Math.max(from, 0, ...inner) + 4 * scale));
  const steps = Array.from(
    { length: Math.max(0, Math.floor(Math.log2((end - from) / scale) / 2)) },
    (_, k) => 2 * scale * 4 ** k,
  );
  const edges = [
    ...new Set([
      from,
      ...inner,
      ...steps.flatMap((step) => (to < Infinity ? [from + step, to - step] : from + step)),
      end,
    ]),
  ];
  const series = new SlowSeries();
  series.add(
    overEdges(
      f,
      edges.sort((a, b) => a - b),
      tolerance,
      0,
    ),
    0,
    false,
  );
  if (to < Infinity) return series.sum;
  let best = Approx.unknown;
  for (let x = end, count = 0, calm = 0; count < MOST_DOUBLINGS && calm < 2 && series.sum.known; x *= 2, count++) {
    const part = overEdges(f, [x, 2 * x], SHARE * tolerance, series.size);
    series.add(part, 0, true);
    const whole = series.whole();
    if (whole.radius < best.radius) best = whole;
    const isSettled =
      whole.radius - series.sum.radius <= SHARE * tolerance * series.size || series.sum.radius > best.radius;
    calm = (isSettled && series.size > 0) || (part.holdsZero() && series.size > 0) ? calm + 1 : 0;
    if (calm === 2 && !best.known) best = series.sum.widen(part.scale(10));
    if (!Number.isFinite(series.size)) return undefined;
  }
  if (best.known && best.radius > UNSETTLED * series.size) return undefined;
  return best.known ? best : series.size === 0 ? series.sum : series.sum.known ? undefined : Approx.unknown;
}
