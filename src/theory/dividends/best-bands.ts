// The best of all dividend strategies, which is one of bands (Gerber; Azcue and Muler).

import { apartFromBudget } from '../../algebra/budget.js';
import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { foundPlace, levelAt } from '../../algebra/evaluate/named-constants.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { sum, number, ZERO, difference, ONE, Constant } from '../../algebra/expr/expr.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inaccurate, unsupported } from '../../errors.js';
import { cached } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { Approx } from '../../numeric/disc.js';
import { SAME_NUMBER } from '../../numeric/precision.js';
import { bracketedRoot, confirmedRoot } from '../../numeric/real-roots.js';
import { excursionRatesOf } from '../drawdown/excursion-rates.js';
import { underBarrier } from '../rules/compose.js';
import { exponentPair } from '../rules/exponent-pair.js';
import { type Question, hasValues } from '../rules/question.js';
import { type WrittenPair, formulas } from '../rules/written.js';
import { X, U } from '../text/notation.js';
import { type Value, aboveFoot, type Band, NO_VALUE, withBand } from './bands.js';
import { costOfBarrier, slopesOf, lowestSlope, bestBarrier } from './lowest-slope.js';
import { type Waiting, waitingAbove, threeDigits, NONE_BETTER } from './optimality.js';

/** Claims with many atoms have a narrow band beside each. The search ends with so many, and says what more could gain. */
const MOST_BANDS = 6;

/** With the errors of its levels. */
interface FoundBand {
  readonly foot: Approx;
  readonly top: Approx;
}

/**
 * The next band above `last`, the top of the one before. For any foot the best top is found as a barrier is. From too low a foot the
 * band is worth less than paying out, and from too high a one more. The best foot joins the two: in the value, or with a Brownian part in the slope.
 */
export function nextBand(
  question: Question,
  pair: WrittenPair,
  below: Value,
  last: number,
  waiting: Waiting,
  closeness = SAME_NUMBER,
): FoundBand {
  const { process, discount, context } = question;
  const [rates, tried] = [
    excursionRatesOf(process, discount, context),
    new Map<number, { top: Approx; step: Approx }>(),
  ];
  const from = (a: number): { top: Approx; step: Approx } =>
    cached(tried, a, () =>
      apartFromBudget(() => {
        const foot = levelAt(foundPlace('a', Approx.of(a), 'the lower end of a band'));
        const solutions = aboveFoot(pair, below, foot);
        // A band of zero width at the last top changes nothing, so only bands count that reach the region where (G −
        // δ)V > 0.
        const least = Math.max(0, waiting.from - a);
        const cost = costOfBarrier(solutions, formulas.one, sum(X, number(least))).expr;
        const slopes = slopesOf(rates, cost, ZERO);
        const width = lowestSlope({
          ...slopes,
          bound: (x) => (a + least + x > waiting.end ? Infinity : 0),
          shortest: rates.size,
          drops: slopes.drops.flatMap((x) => (x > least ? x - least : [])),
        }).add(Approx.of(least));
        const curve = underBarrier(pair, solutions, levelAt(foundPlace('b', width, 'its width')), formulas.one);
        const step = process.creeps
          ? difference(curve.slope(ZERO).expr, ONE)
          : difference(curve.at(ZERO).expr, below(toExpr(foot)));
        return { top: width.add(Approx.of(a)), step: asFunction(step)(0) };
      }, LIMITS.symbolicWork),
    );
  const stepAt = (a: number): number => (from(a).step.holdsZero() ? 0 : from(a).step.re);
  const root = stepAt(last) >= 0 ? last : bracketedRoot(stepAt, last, waiting.best, closeness);
  const slope = Math.abs(from(waiting.best).step.re / (waiting.best - root)) || 1;
  const foot = confirmedRoot(
    (a) => (a < last ? Approx.of(-1) : from(a).step),
    root,
    Math.max(closeness * root, (2 * from(root).step.radius) / slope),
  );
  if (!foot.known) throw inaccurate('the lower end of the next band could not be found');
  return { foot, top: from(root).top.widen(Approx.of(foot.radius)) };
}

/** The band with the number k, from 1, under the names of its levels. The value is flat in them, so it takes them without their errors. */
const placesOf = ({ foot, top }: FoundBand, k: number): Constant[] => [
  foundPlace(`a${k}`, foot, `the lower end of band ${k}`),
  foundPlace(`b${k}`, top, `the upper end of band ${k}`),
];

/** The first band ends at the best barrier. Each further one is added while waiting still gains somewhere. */
export function bestBands(question: Question): { bands: Band[]; levels: Constant[] } {
  const { process, discount, context } = question;
  if (!hasValues(question)) throw unsupported('the optimal ones have no formula, so the symbols need values', 'bands');
  const [pair, bands, levels] = [exponentPair(process, discount, context), new Array<Band>(), new Array<Constant>()];
  let found = { foot: Approx.zero, top: approxOf(bestBarrier(excursionRatesOf(process, discount, context))) };
  for (let value = NO_VALUE; ;) {
    const places = placesOf(found, bands.length + 1);
    const [foot, top] = places.map(levelAt);
    bands.push({ foot, top });
    levels.push(...places);
    value = withBand(pair, value, { foot, top }, bands.length);
    const waiting = waitingAbove(question, value(U), found.top.re);
    if (!waiting || bands.length === MOST_BANDS) {
      context.conditions.note(
        waiting
          ? `The search ends at ${MOST_BANDS} bands. Further ones gain at most ${threeDigits(waiting.mostGain)}.`
          : NONE_BETTER,
      );
      return { bands, levels: levels.slice(1) };
    }
    found = nextBand(question, pair, value, found.top.re, waiting);
  }
}
