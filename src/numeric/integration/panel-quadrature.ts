// Adaptive quadrature of a function that is costly, and is known as discs.
import { tick } from '../../progress.js';
import { sumOfTail, type TailTerms } from '../convergence/tail-sum.js';
import { Approx } from '../disc.js';
import { SAME_NUMBER } from '../precision.js';
import { gaussRule } from './gauss-legendre.js';
import { meanAcross, NODES, unresolved } from './legendre-panel.js';

const MOST_PANELS = 400;
/** A tail that has not begun to fall after so many doublings is taken to diverge. */
const MOST_DOUBLINGS = 70;
/** The share of the tolerance for each doubling of an endless range, and for what is left of it. */
const SHARE = 0.1;

/** With a larger share of error, the quadrature has not shown that the integral converges. */
export const UNSETTLED = 0.01;

interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly value: Approx;
  /** The integral of the modulus. */
  readonly size: number;
  readonly miss: number;
}

function measure(f: (x: number) => Approx, from: number, to: number): Stretch {
  tick();
  const values = Array.from(gaussRule(NODES).nodes, (x) => f(from + x * (to - from)));
  const size = meanAcross(values.map(({ modulus }) => Approx.of(modulus))).re * (to - from);
  return { from, to, value: meanAcross(values).scale(to - from), size, miss: unresolved(values).inMean * (to - from) };
}

/**
 * Halves the worst stretch until the error is within the tolerance of the integral and of what it is added to, or is the
 * function's own. Undefined if much is still unresolved then, as beside a pole.
 */
function overEdges(
  f: (x: number) => Approx,
  edges: readonly number[],
  tolerance: number,
  beside: number,
): { value: Approx; size: number } | undefined {
  const stretches = edges.slice(1).map((to, k) => measure(f, edges[k], to));
  const totalOf = (part: (stretch: Stretch) => number): number =>
    stretches.reduce((all, stretch) => all + part(stretch), 0);
  const size = (): number => totalOf((stretch) => stretch.size);
  const isOpen = (): boolean =>
    totalOf(({ miss }) => miss) >
    Math.max(
      tolerance * (beside + size()),
      totalOf(({ value }) => value.radius),
    );
  while (stretches.length < MOST_PANELS + edges.length && isOpen()) {
    const worst = stretches.reduce((a, b) => (b.miss > a.miss ? b : a));
    const middle = (worst.from + worst.to) / 2;
    // The nodes of a narrower stretch would be rounded onto its ends.
    if (worst.to - worst.from < 10 * SAME_NUMBER * Math.abs(middle)) break;
    stretches.splice(stretches.indexOf(worst), 1, measure(f, worst.from, middle), measure(f, middle, worst.to));
  }
  if (isOpen() && totalOf(({ miss }) => miss) > UNSETTLED * size()) return undefined;
  const sum = stretches.reduce((all, { value, miss }) => all.add(value).widen(Approx.of(miss)), Approx.zero);
  return { value: sum, size: size() };
}

/**
 * ∫ f from `from` to `to`, which may be infinite; undefined if it does not settle. `scale` is the shortest length on
 * which f varies: the stretches double from there, away from each end. A narrower peak must be marked out by `breaks`.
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
  const graded = steps.flatMap((step) => (to < Infinity ? [from + step, to - step] : from + step));
  const edges = [...new Set([from, ...inner, ...graded, end])].sort((a, b) => a - b);
  const head = overEdges(f, edges, tolerance, 0);
  if (!head || to < Infinity || !head.value.known) return head?.value;
  let { size } = head;
  const first = { ...head, isDoubling: false, mayEnd: () => false };
  function* terms(): TailTerms {
    yield first;
    for (let k = 0; k < MOST_DOUBLINGS; k++) {
      const part = overEdges(f, [end * 2 ** k, end * 2 ** (k + 1)], SHARE * tolerance, size);
      if (!part) break;
      size += part.size;
      yield { ...part, isDoubling: true, mayEnd: () => size > 0 };
    }
    return undefined;
  }
  const sum = sumOfTail(terms(), SHARE * tolerance);
  return sum.known && (sum.radius <= UNSETTLED * size || size === 0) ? sum : undefined;
}
