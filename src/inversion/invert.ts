import type { Expr } from '../algebra/expr.js';
import { Ball } from '../numeric/ball.js';
import { step, type Context, type Step } from './answer.js';
import { ClosedForm, type ResidueRule } from './closed-form.js';
import { NumericInverse } from './numeric-inverse.js';
import { SampledTransform } from './numeric-transform.js';
import { exactSteps } from './transform-steps.js';
import { Transform } from './transform.js';

/** The inverse of a transform of the algebra on the numeric route. */
export class SampledInverse extends NumericInverse {
  constructor(
    readonly sampled: SampledTransform,
    readonly numeric: boolean,
    tolerance?: number,
  ) {
    super(sampled, tolerance);
  }
}

export type Inverse = ClosedForm | SampledInverse;

/**
 * The function that has this transform: exactly if it is rational, and otherwise numerically. `atZero` gives the
 * numeric route its value at 0+ where the growth of the transform does not.
 */
export function inverseOf(
  transform: Transform,
  { options }: Context,
  rule?: ResidueRule,
  atZero?: () => Ball,
): Inverse {
  const rational = options.method === 'numeric' ? undefined : transform.rational();
  if (rational) return new ClosedForm(rational, transform.numeric, rule);
  return new SampledInverse(new SampledTransform(transform, atZero), transform.numeric, options.tolerance);
}

/** How the inverse was found. */
export function inversionSteps(inverse: ClosedForm | NumericInverse, hat: Expr, numeric = true): Step[] {
  if (inverse instanceof ClosedForm) return exactSteps(inverse, hat);
  if (!numeric || (inverse instanceof SampledInverse && !inverse.numeric))
    return [step('The transform is not rational. It is inverted numerically once the symbols have values.')];
  const [first, ...others] = inverse.methods;
  const { abscissa } = inverse.transform();
  const tilt =
    abscissa === 0
      ? ''
      : ` The factor exp(${Number(abscissa.toPrecision(6))} x) of the rightmost singularity is taken out first.`;
  return [
    step(
      `The transform is inverted numerically, by ${first}${others.map((other) => `, and where that falls short by ${other}`).join('')}.${tilt}`,
    ),
  ];
}
