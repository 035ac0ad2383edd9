// The Gerber–Shiu function and its asymptote for any model, also one that has no transform to invert.
import { numericConstant } from '../../algebra/evaluate/named-constants.js';
import { type Constant, type DerivedFunction, type Expr, named, type Phrase } from '../../algebra/expr/expr.js';
import { step } from '../../algebra/print/step.js';
import { unsupported } from '../../errors.js';
import { type Asymptote, asymptoteOf, noAsymptote } from '../../inversion/asymptote.js';
import type { Context } from '../../inversion/context.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import type { Approx } from '../../numeric/disc.js';
import { adjustmentRemark, type Derived, modelSteps } from '../text/model-steps.js';
import { type Name, PHI, U } from '../text/notation.js';
import { lundbergEquation } from '../wiener-hopf/lundberg-equation.js';
import { realRoots } from '../wiener-hopf/numeric-roots.js';
import { checkPenalty, gerberShiuFunction } from './gerber-shiu-function.js';
import { LatticePenalty } from './on-lattices.js';
import type { Payment } from './penalty.js';

function onLattices(
  process: Process,
  payment: Payment,
  context: Context,
  name: Name,
): Derived<LatticePenalty> & { R: () => Approx | string } {
  checkPenalty(process, payment.penalty);
  if (process.creeps || !process.isCompoundPoisson)
    throw unsupported(
      'with a sigma, a negative premium or a subordinator, the claims or the gains must be a rational distribution',
      'gains',
    );
  if (!allSymbolFree(process, payment.discount, payment.penalty))
    throw unsupported('with these waits or gains, claims that are not rational need values for all symbols');
  const { decay, R } = realRoots(process, payment.discount, context.conditions);
  if (!decay)
    throw unsupported(
      "Lundberg's equation has no root on the right, since the waits or the gains have a heavy tail; with claims that are not rational, waits then need a net profit or a discount, and gains a net profit and no discount",
    );
  const sentence =
    "From claim to claim the surplus is a random walk. By Spitzer's identity, the logarithm of Lundberg's function parts into its two ladders. That is done by FFT on ever finer lattices, and extrapolated.";
  return {
    R,
    curve: new LatticePenalty(process, payment, decay, context),
    shown: () => [name.of(U), lundbergEquation(process, payment.discount)],
    steps: (...reasons) => [
      ...modelSteps(process),
      ...reasons,
      step(sentence, lundbergEquation(process, payment.discount)),
    ],
  };
}

const needsLattices = (process: Process): boolean => !process.hasRationalClaims && !process.hasRationalAscent;

export const anyPenaltyFunction = (
  process: Process,
  payment: Payment,
  context: Context,
  name: Name,
): Derived<DerivedFunction> =>
  (needsLattices(process) ? onLattices : gerberShiuFunction)(process, payment, context, name);

export function penaltyAsymptote(
  process: Process,
  payment: Payment,
  context: Context,
): Derived<DerivedFunction> & { asymptote: Asymptote } {
  const definesR = (R: Expr): Phrase[][] => adjustmentRemark(process, payment.discount, R);
  if (!needsLattices(process)) {
    const derived = gerberShiuFunction(process, payment, context, PHI);
    return { ...derived, asymptote: asymptoteOf(derived.curve, context.conditions, definesR) };
  }
  const derived = onLattices(process, payment, context, PHI);
  const root = derived.R();
  if (typeof root === 'string') throw noAsymptote(root);
  const R: Constant = numericConstant('R', true, () => root, { remark: { sentences: () => definesR(named(R)) } });
  return { ...derived, asymptote: { R, C: numericConstant('C', true, () => derived.curve.factor(root.re)) } };
}
