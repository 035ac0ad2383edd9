// The densities of what is observed at ruin.
import { requireNonNegative } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid } from '../errors.js';
import type { RiskModel } from '../models/model.js';
import { choice } from '../options.js';
import { NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { densityOf } from '../theory/density-routes.js';
import { MAXIMUM } from '../theory/drawdown/level.js';
import { stopPhrases } from '../theory/text/definitions.js';
import { byTime, discountedAt, letter, TAU } from '../theory/text/notation.js';
import { moneyAxis, timeAxis } from './frame/axes.js';
import { type DiscountOptions, quantity } from './frame/quantity.js';
import { type StopOptions, STOP_KEYS, readStop } from './frame/rule-options.js';

const CAPTIONS: Record<Observable, string> = {
  deficit: 'deficit',
  surplus: 'surplus just before',
  minimum: 'last minimum',
  maximum: 'maximum',
  time: 'time',
  peakTime: 'time of the last peak',
};
const VARIABLES = Object.keys(CAPTIONS) as Observable[];

/**
 * What can be observed at ruin: the deficit, the surplus just before, the last minimum and the maximum before it,
 * the time of ruin, and the time of that maximum.
 *
 * @group Options of the questions
 * @example
 * const pair: Observable[] = ['deficit', 'surplus'];
 */
export type Observable = 'deficit' | 'surplus' | 'minimum' | 'maximum' | 'time' | 'peakTime';

/**
 * @group Options of the questions
 * @example
 * const options: DensityOptions = { of: ['deficit', 'surplus'], start: 2, discount: 0.1 };
 */
export interface DensityOptions extends DiscountOptions, StopOptions {
  /** One variable, or a list for a joint density, whose points then list them in this order. */
  readonly of: Observable | readonly Observable[];
  /** The initial surplus. */
  readonly start: Parameter;
  /** Only paths that stay this far above the drawdown level until the stop count: a formula in `maximum`. */
  readonly floor?: Parameter;
  /** The discount for the time after the last peak; `discount` unless given. */
  readonly excursionDiscount?: Parameter;
}

export const DENSITY_KEYS = ['of', 'start', 'discount', ...STOP_KEYS, 'floor', 'excursionDiscount'] as const;

function readVariables(of: DensityOptions['of'] | undefined): Observable[] {
  if (of === undefined || of.length === 0)
    throw invalid(`it is missing; the choices are ${VARIABLES.join(', ')}`, 'of');
  const names = (Array.isArray(of) ? of : String(of).split(',')).map((name) =>
    choice('of', String(name).trim() as Observable, VARIABLES),
  );
  if (new Set(names).size < names.length) throw invalid('a variable stands twice', 'of');
  return names;
}

/**
 * The density of what is observed at ruin, on the event that ruin occurs. It is that of the continuous part; point
 * masses are listed in `atoms`.
 *
 * @group Asking a question
 * @example
 * densityAtRuin(model, { of: 'deficit', start: 2 }).at([0.1, 1]);
 */
export function densityAtRuin(model: RiskModel, options: DensityOptions): Solution {
  return quantity('density at ruin', model, options, DENSITY_KEYS, (inputs) => {
    const names = readVariables(options.of);
    const [start, discount] = [
      inputs.number('start', options.start, requireNonNegative, ['u']),
      inputs.discount(options.discount),
    ];
    const stopIn = readStop(inputs, options);
    const floor = options.floor === undefined ? undefined : inputs.formula('floor', options.floor, MAXIMUM);
    const late = inputs.optional('excursionDiscount', options.excursionDiscount, requireNonNegative);
    return (process, context) => ({
      ...densityOf({
        process,
        names,
        start: start(context),
        discount: discount(context),
        level: stopIn?.(context),
        floor: floor?.(context),
        excursionDiscount: late?.(context),
        context,
      }),
      definition: () => [
        step([
          ...stopPhrases(stopIn?.(context), toExpr(start(context))),
          ' Sought is the density ',
          letter('f'),
          ` of the ${names.map((name) => CAPTIONS[name]).join(' and the ')}, on the event `,
          byTime(),
          ...(discount(context).isZero() ? [] : [', with the weight ', discountedAt(discount(context), TAU)]),
          '.',
        ]),
      ],
      bounds: NOT_NEGATIVE,
      axes: names.map((name) =>
        name === 'time' || name === 'peakTime'
          ? timeAxis(CAPTIONS[name], process)
          : moneyAxis(CAPTIONS[name], process, () => (name === 'deficit' ? 0 : numberOf(start(context)))),
      ),
    });
  });
}
