// An answer as a short sum of exponentials that is everywhere near it.
import type { Conditions } from '../algebra/assumptions.js';
import { type EvaluableFunction, hasClosedForm } from '../algebra/evaluate/evaluator.js';
import { asFunction } from '../algebra/evaluate/real-function.js';
import { apply, exp, type Expr, product, sum, symbol, ZERO } from '../algebra/expr/expr.js';
import { dampedWave } from '../algebra/fractions/write-poles.js';
import { roundedExpr } from '../algebra/print/statement.js';
import { step } from '../algebra/print/step.js';
import { invalid, LundbergError, unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { NON_SMOOTH_TOLERANCE } from '../inversion/numeric/numeric-inverse.js';
import { cached } from '../lazy.js';
import { Approx } from '../numeric/disc.js';
import { phasesIn } from '../numeric/fitting/exponential-fit.js';
import { BEYOND, type ShortSum, shortSum, traceOf } from '../numeric/fitting/half-line.js';
import { CANCELLATION } from '../numeric/precision.js';
import { type Answer, wholeFormula } from './answer.js';

function written({ modes, coefficients, digits }: ShortSum, x: Expr): Expr {
  const decimal = (value: number): Expr => roundedExpr(Approx.of(value), digits);
  const left = [...coefficients];
  const terms = modes.map(({ rate, frequency }) => {
    const [decay, c] = [product(decimal(-rate), x), decimal(left.shift() ?? 0)];
    return {
      rate,
      term: frequency
        ? dampedWave(decay, product(decimal(frequency), x), c, decimal(left.shift() ?? 0))
        : product(c, exp(decay)),
    };
  });
  return sum(...terms.sort((a, b) => a.rate - b.rate).map(({ term }) => term));
}

/** The context in which the function is accurate enough to be fitted. */
export const contextWithin = (context: Context, within: number): Context => ({
  ...context,
  options: {
    ...context.options,
    tolerance: context.options.tolerance ?? Math.max(CANCELLATION, Math.min(NON_SMOOTH_TOLERANCE, BEYOND * within)),
  },
});

/** A closed form is returned as it is. `lengths` gives a length on which the function varies, and its kinks. */
export function answerWithin(
  answer: Answer,
  within: number,
  symbolFree: boolean,
  lengths: () => [number, number[]],
  conditions: Conditions,
): Answer {
  const { formula = ZERO, outside = [] } = answer;
  if (answer.method === 'simulate') throw unsupported('a simulation cannot be fitted', 'within');
  if (hasClosedForm(formula)) return answer;
  if (!symbolFree) throw unsupported('a fit needs values for the symbols', 'within');
  const truth = wholeFormula(answer);
  const [f, known] = [asFunction(truth, ['u']), new Map<number, Approx>()];
  const [scale, kinks] = lengths();
  const trace = traceOf((u) => cached(known, u, () => f(u)), scale, within, kinks);
  if (!trace)
    throw invalid(
      'the function is not found to fall that low, so no sum of decaying exponentials stays near it',
      'within',
    );
  const fit = shortSum(trace, within);
  const [count, distance] = [phasesIn(fit.modes), Number((1.05 * fit.distance).toPrecision(2))];
  if (!(fit.distance <= within))
    throw new LundbergError(
      'accuracy',
      Number.isFinite(distance)
        ? `it could not be met: the nearest sum, of ${count} exponentials, is within ${distance}`
        : 'the function has no trustworthy value at some points',
      'within',
    );
  const said = `A sum of ${count} exponential${count === 1 ? '' : 's'} is within ${Math.min(within, distance)} of the function for every u >= 0.`;
  conditions.note(said);
  const curve: EvaluableFunction = {
    exact: true,
    isCollected: true,
    written: ([x]) => written(fit, x),
    value: (evaluator, point) => evaluator.once(fit, () => evaluator.compile(written(fit, symbol('u')), ['u']))(point),
  };
  return {
    ...answer,
    inNames: undefined,
    method: 'approximate',
    formula: apply(curve, symbol('u')),
    outside: outside.filter(({ side }) => side.startsWith('<')),
    bounds: undefined,
    afterwards: undefined,
    truth: { formula: truth, within },
    steps: () => [
      ...answer.steps(),
      step(
        `Sums of exponentials are dense. Their rates are fitted to the values by least squares, one more at a time, and checked between the points and in the tail. ${said}`,
      ),
    ],
  };
}
