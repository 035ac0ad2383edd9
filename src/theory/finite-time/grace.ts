// Parisian ruin: it comes only when one stay below zero outlasts a period of grace.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  call,
  difference,
  exp,
  type Expr,
  negative,
  ONE,
  product,
  quotient,
  S,
  sum,
  symbol,
  ZERO,
} from '../../algebra/expr/expr.js';
import { timesRate } from '../../algebra/fractions/write-poles.js';
import { bound } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inField } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { pairFromFunction } from '../../inversion/numeric/laplace-pair.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import { kappa, type Process, requireSpectrallyNegative } from '../../models/process.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { fittedOnDemand } from '../../numeric/chebyshev.js';
import { endOf, type PiecewiseFunction, shiftedLeft, sumAt, weighted } from '../../numeric/piecewise-function.js';
import { CANCELLATION, VANISHED } from '../../numeric/precision.js';
import type { Answer } from '../../solution/answer.js';
import { stopTolerance } from '../drawdown/level.js';
import { answerFrom, gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import { Penalty } from '../penalty/penalty.js';
import { expectation, functionName, letter, nameOf, PSI, U, X } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { pointsOn } from '../../inversion/numeric/method.js';
import { OverGain } from './over-gain.js';
import type { Grace } from '../rules/grace-period.js';

const SOURCE = {
  exponential: 'Landriault, Renaud and Zhou (Occupation times of spectrally negative Lévy processes with applications)',
  fixed: 'Loeffen, Czarna and Palmowski (Parisian ruin probability for spectrally negative Lévy processes)',
};

/** A table of ψ across the kinks of many claims stops at this many pieces for each doubling of the range. */
const MOST_PIECES = 24;

/** 1 − κ'(0) ρ(p)/p × Z(u, 0, ρ(p)). The W in Z makes a probability of ruin of the 1, so no small value is a difference of large ones. */
function exponentialGrace(process: Process, rate: Scalar, context: Context): Answer {
  const { rho } = new LadderExponent(process, rate, context);
  const w = (deficit: Expr): Expr =>
    difference(
      ONE,
      product(toExpr((process.drift ?? Scalar.zero).mul(rho).div(rate)), exp(timesRate(rho.neg(), deficit))),
    );
  const penalty = new Penalty(w(symbol('deficit')));
  const derived = gerberShiuFunction(
    process,
    { discount: Scalar.zero, penalty, creep: penalty.atZero() },
    context,
    PSI,
  );
  const sentence = [
    `By ${SOURCE.exponential}, with `,
    equation(kappa(toExpr(rho)), toExpr(rate)),
    ', that is the penalty function of plain ruin for this penalty on the deficit ',
    bound('z'),
    '.',
  ];
  return {
    ...answerFrom(derived, PSI),
    steps: () => derived.steps(step(sentence, w(bound('z')))),
    outside: [{ side: '<', limit: ZERO, value: w(negative(U)) }],
  };
}

/** E[X_r⁺ ψ(u + X_r)]/E X_r⁺. */
function fixedGrace(process: Process, period: Scalar, context: Context): Answer {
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
  const gain = call('max', letter('X_r'), ZERO);
  const shown = (): Expr[] => [
    equation(
      PSI.of(U),
      quotient(expectation(product(gain, functionName('psi_0', '\\psi_0')(sum(U, letter('X_r'))))), expectation(gain)),
    ),
    equation(expectation(exp(product(S, letter('X_r')))), exp(product(toExpr(period), kappa(S)))),
  ];
  return {
    label: PSI.of(U),
    variables: ['u'],
    formula: apply(numericFunction(tolerance, at), U),
    outside: [{ side: '<', limit: ZERO, value: 'a fixed grace period starts from zero or above' }],
    shown,
    steps: () => [
      ...plain.steps(step('Plain ruin comes first.')),
      step(
        [`By ${SOURCE.fixed}, with `, letter('X_r'), ' for the change of the surplus over one grace period,'],
        ...shown(),
      ),
      step('Both expectations are filtered Fourier series, on a line through the saddle point.'),
    ],
  };
}

/** For a model with a net profit. */
export function ruinWithGrace(process: Process, { kind, size }: Grace, context: Context): Answer {
  requireSpectrallyNegative(process, 'a grace period that is not simulated');
  return inField('grace', () => (kind === 'fixed' ? fixedGrace : exponentialGrace)(process, size, context));
}
