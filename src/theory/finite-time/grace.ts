// The probability of Parisian ruin with a fixed grace period, for any model with an exponent.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, call, exp, type Expr, product, quotient, S, sum, ZERO } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Context } from '../../inversion/context.js';
import { pairFromFunction } from '../../inversion/numeric/laplace-pair.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import { kappa, type Process } from '../../models/process.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { fittedOnDemand } from '../../numeric/half-line-tables.js';
import { endOf, type PiecewiseFunction, shiftedLeft, sumAt, weighted } from '../../numeric/piecewise-function.js';
import { CANCELLATION, VANISHED } from '../../numeric/precision.js';
import type { Answer } from '../../solution/answer.js';
import { stopTolerance } from '../drawdown/level.js';
import { gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import { Penalty } from '../penalty/penalty.js';
import { expectation, functionName, letter, nameOf, PSI, U, X } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { pointsOn } from '../../inversion/numeric/method.js';
import { OverGain } from './over-gain.js';
import { PARISIAN } from '../rules/words.js';
import { brownianGrace } from './closed-forms.js';

/** A table of ψ across the kinks of many claims stops at this many pieces for each doubling of the range. */
const MOST_PIECES = 24;

/** E[X_r⁺ ψ(u + X_r)]/E X_r⁺, for a model with a net profit. */
export function fixedGrace(process: Process, period: Scalar, context: Context): Answer {
  const tolerance = (): number => stopTolerance(process, context);
  const plain = gerberShiuFunction(
    process,
    { discount: Scalar.zero, penalty: Penalty.one, creep: Scalar.one },
    context,
    nameOf('psi_0', '\\psi', '_0'),
  );
  const table = lazy(() => {
    const psi = asFunction(apply(plain.curve, X));
    let error = 0;
    const value = (x: number): number => {
      const disc = psi(x);
      if (!(disc.modulus + disc.radius < VANISHED)) error = Math.max(error, relativeError(disc));
      return disc.re;
    };
    const kinks = process.kinks.slice(-FEW_ATOMS);
    const options = {
      tolerance: plain.curve.exact ? CANCELLATION : tolerance() / 100,
      mostPieces: MOST_PIECES + kinks.length,
      nonSmooth: process.hasKinks,
      error: () => error,
    };
    return fittedOnDemand(
      value,
      process.length,
      Infinity,
      () => kinks,
      () => options,
      !process.isCompoundPoisson && process.hasClaims,
    );
  });
  const decay = (): number => -new LadderExponent(process, Scalar.zero, context).sampled().abscissa;
  const [whole, tilted] = [() => 0, decay].map((rate) => lazy(() => new OverGain(process, numberOf(period), rate())));
  const below = lazy(() =>
    whole().mean((line) => pointsOn(line).map((s) => Approx.one.div(s.mul(s))), 1, tolerance() / 4),
  );
  const at = (u: number): Approx => {
    const parts = (reach: number): PiecewiseFunction[] =>
      table()(u + reach)
        .filter((part) => endOf(part) > u && part.edges[0] <= u + reach)
        .map((part) => weighted(shiftedLeft(part, u), 1, 1));
    const later = pairFromFunction({ abscissa: 0, nonSmooth: process.hasKinks, parts, bulk: 0 });
    const above = tilted().mean(later.line, sumAt(table()(u), u), tolerance() / 4);
    return above.widen(above.scale(later.error())).div(below());
  };
  const isClosed = process.isBrownian && context.options.method !== 'numeric';
  const gain = call('max', letter('X_r'), ZERO);
  const shown = (): Expr[] => [
    equation(
      PSI.of(U),
      quotient(expectation(product(gain, functionName('psi_0', '\\psi_0')(sum(U, letter('X_r'))))), expectation(gain)),
    ),
    equation(expectation(exp(product(S, letter('X_r')))), exp(product(toExpr(period), kappa(S)))),
    process.exponentEquation(),
  ];
  return {
    label: PSI.of(U),
    variables: ['u'],
    formula: isClosed ? brownianGrace(process, U, toExpr(period)) : apply(numericFunction(tolerance, at), U),
    outside: [{ side: '<', limit: ZERO, value: 'a fixed grace period starts from zero or above' }],
    shown,
    steps: () => [
      ...plain.steps(step('Plain ruin comes first.')),
      step(
        [`By ${PARISIAN.fixed}, with `, letter('X_r'), ' for the change of the surplus over one grace period,'],
        ...shown(),
      ),
      step(
        isClosed
          ? 'That change is normal, so both expectations are error functions.'
          : 'Both expectations are filtered Fourier series, on a line through the saddle point.',
      ),
    ],
  };
}
