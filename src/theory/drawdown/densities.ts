// The densities of the times at a drawdown.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, exp, negative, ONE, product, symbol, ZERO } from '../../algebra/expr/expr.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { COARSE } from '../../inversion/numeric/fourier-series.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import type { Answer } from '../../solution/answer.js';
import { TimeInversion } from '../finite-time/time-inversion.js';
import { Penalty } from '../penalty/penalty.js';
import { functionName, X } from '../text/notation.js';
import { excursionRatesOf } from './excursion-rates.js';
import type { DrawdownLevel } from './level.js';
import { StopTimes, stopTimeText } from './times.js';

/** The density of the time of the stop, of the time of the last peak before it, or of both. */
export function stopTimeDensity(
  process: Process,
  stop: DrawdownLevel,
  names: readonly string[],
  start: Scalar,
  discount: Scalar,
  context: Context,
): Answer {
  const inversion = new TimeInversion(process, context.options.tolerance, COARSE);
  const times = lazy(() => new StopTimes(process, stop, numberOf(start), inversion));
  const variables = names.length > 1 ? names : ['t'];
  const point = variables.map(symbol);
  const [time, peak] = ['time', 'peakTime'].map((name) => point[names.indexOf(name)]);
  const rate = lazy(() =>
    asFunction(excursionRatesOf(process, discount, context).stopRate({ penalty: Penalty.one, creep: Scalar.one })(X)),
  );
  const density =
    time && peak
      ? apply(
          numericFunction(inversion.tolerance, (t, p) => times().joint(t, p)),
          time,
          peak,
        )
      : apply(
          numericFunction(inversion.tolerance, (t) => (time ? times().density(t) : times().peak(t, rate()))),
          time ?? peak,
        );
  if (time && peak && process.boundedVariation) {
    context.conditions.note(
      'A claim at the peak itself can bring the stop; that mass lies on the line time = peakTime and has no joint density.',
    );
  }
  const atOnce =
    process.symbolFree && start.symbolFree && stop.linear?.every(({ symbolFree }) => symbolFree) && times().immediate;
  return {
    label: functionName('f', 'f')(...point),
    variables,
    formula: product(exp(negative(product(toExpr(discount), time ?? peak))), density),
    outside: variables.map((_, index) => ({ side: '<', limit: ZERO, value: ZERO, index })),
    atoms: atOnce ? [{ at: point.map(() => ZERO), mass: ONE }] : [],
    ...stopTimeText(process, stop),
  };
}
