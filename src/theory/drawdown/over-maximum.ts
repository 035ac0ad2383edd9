// The penalty at a drawdown as an integral over the last maximum (Wang, Chen and Li).
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { converges, type Growth, growth, ofPower } from '../../algebra/evaluate/growth.js';
import { breaksOf, peaksOf } from '../../algebra/evaluate/breakpoints.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, exp, type Expr, negative, product, quotient, replaceSymbol, ZERO } from '../../algebra/expr/expr.js';
import { bound, INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { MOST_KINKS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import type { Answer } from '../../solution/answer.js';
import { growthsOf, infinitePenalty, integrated, requireFinitePenalty, tailsOf } from '../divergence.js';
import type { Penalty } from '../penalty/penalty.js';
import { scaleEquation } from '../scale-function.js';
import { ladderSteps } from '../text/model-steps.js';
import { functionName, PHI, slopeOfW, SOURCES, U, W, X } from '../text/notation.js';
import { type ExcursionRates, ratesAroundPeak } from './excursion-rates.js';
import { HazardQuadrature, sharedQuadrature } from './hazard-quadrature.js';
import {
  type DrawdownLevel,
  floorOf,
  passingPlaces,
  type StopPayment,
  stopTolerance,
  type UpwardPassage,
} from './level.js';
import { stopRate } from './penalty-rate.js';

/**
 * The growth of the depth is read at this multiple of a claim: far enough to be asymptotic, and near enough to keep
 * its digits.
 */
const FAR_OUT = 2 ** 36;
/** A smaller power of the maximum is taken for a bounded function. */
const LEAST_EXPONENT = 0.01;

/** The default tolerance where there are more kinks than the integral is split at. */
const ACROSS_KINKS = 5e-5;

export const acrossKinks = (context: Context): Context => ({
  ...context,
  options: { ...context.options, tolerance: context.options.tolerance ?? ACROSS_KINKS },
});

/** Refuses a penalty that outgrows the law of the maximum at the stop: the stop rate times the chance of getting there. */
export function requireFiniteOverMaximum(rates: ExcursionRates, climb: UpwardPassage, penalty: Penalty): void {
  if (penalty.constant) return;
  const { ladder, size } = rates;
  const far = FAR_OUT * (size + climb.start);
  const [depth, net] = [climb.depth, climb.netMaximum].map((f) => {
    const exponent = Number(Math.log2(f(2 * far) / f(far)).toFixed(6));
    return { exponent, factor: f(far) / far ** exponent };
  });
  if (depth.exponent > 1 - LEAST_EXPONENT)
    requireFinitePenalty(penalty, tailsOf(ladder.process.jumps), numberOf(ladder.rho), size);
  if (!(penalty.uses('maximum') && net.exponent > LEAST_EXPONENT && climb.depth(far) > 0)) return;
  const hazard = (a: number): number => asFunction(rates.hazard(X))(a).re;
  const lawsOfMaximum = (): Growth[][] => {
    if (depth.exponent < LEAST_EXPONENT) return [[growth(0, -hazard(climb.depth(far)))]];
    const R = ladder.sampled().adjustment()?.re;
    const falls =
      R === undefined
        ? tailsOf(ladder.process.jumps).map(integrated)
        : [R > 0 ? growth(0, -R) : growth(ladder.rho.isZero() ? -1 : 0)];
    return falls.map((fall) => {
      const stop = ofPower(fall, depth.factor, depth.exponent);
      if (!ladder.rho.isZero()) return [stop, growth(0, -numberOf(ladder.rho))];
      // Without a discount the chance of getting to s is exp(−∫ stop rate), which falls only if that integral diverges.
      if (converges(stop)) return [stop];
      return [
        stop,
        stop.power > -1 ? growth(0, -1, 1 + stop.power) : growth(-Number((far * hazard(climb.depth(far))).toFixed(6))),
      ];
    });
  };
  const laws = lawsOfMaximum();
  for (const own of growthsOf(penalty, ['maximum'], size))
    if (!laws.every((law) => converges(ofPower(own, net.factor, net.exponent), ...law))) throw infinitePenalty();
}

/** Theorem 3.1 of Wang, Chen and Li: the integral over the last maximum. */
export function byIntegral(
  process: Process,
  stop: DrawdownLevel,
  payment: StopPayment,
  asked: Context,
): Omit<Answer, 'label' | 'variables'> {
  const isDense = process.symbolFree && process.mostAtoms > MOST_KINKS;
  const context = isDense ? acrossKinks(asked) : asked;
  const { discount, penalty, creep, floor } = payment;
  const { climbing, falling } = ratesAroundPeak(process, payment, context);
  const hazard = lazy(() => asFunction(climbing.hazard(X)));
  const integrand = lazy(() => stopRate({ climbing, falling, payment, slope: stop.growth(U)?.slope }));
  if (allSymbolFree(falling.ladder, climbing.ladder, penalty, creep ?? Scalar.zero)) integrand();
  const inMaximum = lazy(() =>
    [penalty.at({ maximum: X }) ?? ZERO, replaceSymbol(floor ?? ZERO, 'maximum', X)].flatMap((part) => [
      ...breaksOf(part),
      ...peaksOf(part),
    ]),
  );
  const shared = sharedQuadrature(stop);
  const at = (u: number): Approx => {
    const climb = stop.from(u);
    const floorAt = floorOf(floor, climb);
    if (climb.depth(climb.start) === 0 && asFunction(apply(climbing.W, X))(0).isZero()) {
      return Approx.rounded(
        creep && process.creeps ? numberOf(creep) : penalty.real()(0, 0, 0, climb.netMaximum(climb.start)),
      );
    }
    const rates = {
      hazard: (s: number) => hazard()(climb.depth(s) - floorAt(s)),
      stop: (s: number) => integrand().rate(climb.depth(s), floorAt(s), climb.netMaximum(s)),
      nonSmooth: process.hasKinks,
    };
    const make = (): HazardQuadrature => {
      requireFiniteOverMaximum(climbing, climb, penalty);
      return new HazardQuadrature(climb, rates, climbing.size, stopTolerance(process, context), [
        ...climb.breaks,
        ...passingPlaces(climb, 'netMaximum', inMaximum()),
        ...passingPlaces(climb, 'depth', climbing.breaks()),
      ]);
    };
    const integral = shared(climb.start, make);
    return integral.total(climb.start).add(integrand().atStart?.(climb.depth(climb.start)) ?? Approx.zero);
  };
  const [m, y] = ['m', 'y'].map(bound);
  const room = stop.depthName();
  const climb = exp(negative(integralOver(y, U, m, quotient(slopeOfW(room(y)), W(room(y))))));
  const shown = (): Expr[] => [
    equation(PHI.of(U), integralOver(m, U, INFINITY, product(climb, functionName('J', 'J')(m)))),
    scaleEquation(discount),
    process.exponentEquation(),
  ];
  const meaning = [
    `By Theorem 3.1 of ${SOURCES.drawdown}, the stop comes while the maximum stands at some `,
    m,
    '. There the surplus may fall by ',
    room(m),
    ', and ',
    functionName('J', 'J')(m),
    ' is the rate of the falls that end in the stop, by a claim or by creeping, weighted by their penalty.',
  ];
  return {
    formula: apply(
      numericFunction(() => stopTolerance(process, context), at),
      U,
    ),
    shown,
    steps: () => [
      ...ladderSteps(climbing.ladder),
      step(meaning, ...shown().slice(0, 2)),
      step('The integral is found by quadrature, and its error includes the part that is cut off.'),
    ],
  };
}
