// The threshold above which it is best to pay dividends at a given rate.
import { product, ZERO, exp, negative, sum } from '../../algebra/expr/expr.js';
import { bound, integralOver, INFINITY } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { inverseOf } from '../../inversion/inverse.js';
import { tailTransform, transformOf } from '../../inversion/operations.js';
import type { Process } from '../../models/process.js';
import { withPremium } from '../../models/surplus-premium.js';
import { excursionRatesOf } from '../drawdown/excursion-rates.js';
import { bestBarrier } from './lowest-slope.js';
import { letter, SOURCES, functionName, X, slopeOfW } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';

/** It makes H(b) = ϱ ∫₀^∞ e^{−ϱy} W'(b + y) dy least, where ϱ is the root for the premium that the dividends leave. */
export function bestThreshold(process: Process, rate: Scalar, discount: Scalar, context: Context): Scalar {
  const scales = excursionRatesOf(withPremium(process, process.premium), discount, context);
  const { rho } = new LadderExponent(withPremium(process, process.premium.sub(rate)), discount, context);
  const averaged = inverseOf(tailTransform(transformOf(scales.slope), rho).scale(rho), scales.context);
  return bestBarrier(scales, averaged, 'H');
}

export function bestThresholdStep(): Step {
  const [y, varrho] = [bound('y'), letter('varrho', '\\varrho')];
  return step(
    [
      `By ${SOURCES.threshold}, the best threshold makes the following least, where `,
      varrho,
      " is the root on the right of Lundberg's equation for the premium that the dividends leave.",
    ],
    equation(
      functionName('H', 'H')(X),
      product(varrho, integralOver(y, ZERO, INFINITY, product(exp(negative(product(varrho, y))), slopeOfW(sum(X, y))))),
    ),
  );
}
