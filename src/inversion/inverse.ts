// The choice between the exact and the numeric inverse of a transform.
import type { Expr } from '../algebra/expr/expr.js';
import { step, type Step } from '../algebra/print/step.js';
import { Approx } from '../numeric/disc.js';
import { ClosedForm } from './exact/closed-form.js';
import type { Context } from './context.js';
import type { ResidueRule } from './exact/rational-transform.js';
import { NumericInverse } from './numeric/numeric-inverse.js';
import { SampledTransform } from './sampled-transform.js';
import { exactSteps } from './exact/steps.js';
import type { Transform } from './transform.js';

/** Two points near 0, in units of the function's length. Nearer ones drown in the noise of a derivative, which is like 1/x. */
const BESIDE_ZERO = [1e-7, 1e-8];
/** Values there that differ by more than this share belong to a function that is unbounded at 0. */
const SETTLED = 1e-3;

/** The inverse of a transform of the algebra on the numeric route. */
export class SampledInverse extends NumericInverse {
  constructor(
    readonly sampled: SampledTransform,
    readonly symbolFree: boolean,
    private readonly wanted?: number,
    readonly residueRule?: ResidueRule,
  ) {
    super(sampled, wanted);
  }

  /** The derivative on x > 0: it is taken in the transform. */
  derivative(): SampledInverse {
    return new SampledInverse(
      this.sampled.timesS(() => this.slopeAtZero()),
      this.symbolFree,
      this.wanted,
    );
  }

  /** From the values beside zero, where they settle. */
  private slopeAtZero(): Approx {
    const { abscissa } = this.transform();
    const slope = this.derivative();
    const [near, nearer] = BESIDE_ZERO.map((x) => slope.at(x / (Math.abs(abscissa) || 1)));
    return near.sub(nearer).modulus < SETTLED * nearer.modulus ? nearer.widen(near.sub(nearer)) : Approx.unknown;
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
  atZero?: () => Approx,
): Inverse {
  const rational = options.method === 'numeric' ? undefined : transform.asRational();
  if (rational) return new ClosedForm(rational, transform.symbolFree, rule);
  return new SampledInverse(new SampledTransform(transform, atZero), transform.symbolFree, options.tolerance, rule);
}

/** How the inverse was found. */
export function inversionSteps(inverse: ClosedForm | NumericInverse, hat: Expr, symbolFree = true): Step[] {
  if (inverse instanceof ClosedForm) return exactSteps(inverse, hat);
  if (!symbolFree || (inverse instanceof SampledInverse && !inverse.symbolFree))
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
