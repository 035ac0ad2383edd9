// W and φ of a model with a Laplace exponent.
import { apply, replaceSymbol } from '../../algebra/expr/expr.js';
import { step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { BY_TABLE } from '../../inversion/exact/table.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { excursionRatesOf } from '../drawdown/excursion-rates.js';
import { scaleByTable, scaleEquation, scaleDefinition } from '../scale-function.js';
import { modelSteps } from '../text/model-steps.js';
import { type Pair, type Curve, curveOf } from './pair.js';

export function constantPair(process: Process, discount: Scalar, context: Context): Pair {
  const rates = lazy(() => excursionRatesOf(process, discount, context));
  const tabled = (['W', "W'"] as const).map((kind) => scaleByTable(process, discount, kind, context));
  const [value, slope] = tabled;
  const W: Curve =
    value && slope
      ? { at: (x) => replaceSymbol(value, 'x', x), slope: (x) => replaceSymbol(slope, 'x', x) }
      : curveOf(rates().W, () => rates().slope);
  return {
    discount,
    W: () => W,
    phi({ penalty, creep }) {
      const { derived, slope: slopeAt } = rates().penalty({ penalty, creep });
      return { at: (x) => apply(derived.curve, x), slope: slopeAt };
    },
    belowZero: () => process,
    escapes: () => process.driftSign(context.conditions) > 0,
    breaks: () => rates().breaks(),
    shown: () => [scaleEquation(discount), process.exponentEquation()],
    steps: () => (value ? [...modelSteps(process), scaleDefinition(discount), step(BY_TABLE)] : rates().steps()),
  };
}
