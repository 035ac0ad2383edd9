// The total of the claims of a period for any model: the route to its law, its moments, and what a derivation says of it.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { explained } from '../../algebra/evaluate/named-constants.js';
import { exp, type Expr, notation, product, S } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { lazy } from '../../lazy.js';
import { latticeAim, LawOnLattices } from '../../models/composed/law-on-lattices.js';
import { bulkOf, hasLayer, partsWithin } from '../../models/composed/pieces.js';
import { allSymbolFree, type Distribution, momentOf } from '../../models/laws/distribution.js';
import { totalOver } from '../../models/periods.js';
import { Process, requireSeparateParts } from '../../models/process.js';
import { claimsOfRegimes } from '../../models/regimes/phase-model.js';
import { Approx } from '../../numeric/disc.js';
import { momentOfJumps } from '../approximations.js';
import { stopTolerance } from '../drawdown/level.js';
import { BY_ROUNDING } from '../ruin-bounds.js';
import { ModulatedTotal } from './modulated-total.js';
import { momentsFrom, type TotalMoments } from './total-approximations.js';
import { TotalClaims, type TotalLaw } from './total-claims.js';

export interface PeriodTotal {
  /** It needs values for all symbols. */
  law(): TotalLaw & { quantile(p: number, guess: number): Approx };
  /** P(S = x). */
  mass(x: number): Approx;
  tolerance(): number;
  /** The size of a usual total. */
  scale(): number;
  hasAtoms(): boolean;
  readonly hasMean: boolean;
  moments(): TotalMoments;
  readonly transform: Expr;
  readonly steps: () => Step[];
}

const TRANSFORM = notation('E exp(-s S)', '\\mathrm{E}\\, e^{-s S}');

function cumulantsOf([first, second, third]: readonly (Scalar | undefined)[]): (Scalar | undefined)[] {
  const variance = first && second?.sub(first.pow(2));
  return [first, variance, variance && third?.sub(first.mul(variance).mul(Scalar.fromNumber(3))).sub(first.pow(3))];
}

function onLattices(whole: Distribution, { options }: Context): PeriodTotal {
  const tolerance = (): number => latticeAim(whole, options);
  const law = lazy(() => new LawOnLattices(whole, tolerance(), options.method === 'bounds'));
  const transform = equation(TRANSFORM, whole.transform(S));
  const method =
    'The claims are rounded to ever finer lattices and compounded there by FFT. Atoms keep their exact amounts.';
  return {
    law,
    tolerance,
    transform,
    mass: (x) => law().mass(x),
    scale: () => bulkOf(whole).centre,
    hasAtoms: () => hasLayer(whole) || partsWithin(whole).some(({ atoms }) => atoms),
    hasMean: whole.mean !== undefined,
    moments: () => momentsFrom(cumulantsOf([1, 2, 3].map((order) => momentOf(whole, order)))),
    steps: () => [
      step('It has the following Laplace transform.', transform),
      step(options.method === 'bounds' ? BY_ROUNDING : method),
    ],
  };
}

/** Poisson arrivals have a transform that can be inverted through its saddle point, which keeps a far tail accurate. */
function byTransform(
  process: Process,
  horizon: Scalar,
  whole: Distribution | undefined,
  context: Context,
): PeriodTotal {
  const [claims, { regimes }] = [process.claimsAlone, process.terms];
  if (regimes && process.symbolFree && process.mostAtoms > 0)
    throw unsupported(
      'with regimes, the total is known only for claims without atoms, so not for data or under a limit',
      'claims',
    );
  const tolerance = (): number => stopTolerance(claims, context);
  const modulated = lazy(() => regimes && new ModulatedTotal(claimsOfRegimes(regimes), numberOf(horizon), tolerance()));
  const law = lazy(() => new TotalClaims(claims, numberOf(horizon), tolerance(), modulated()));
  const lattices = lazy(() => whole && new LawOnLattices(whole, tolerance()));
  const transform = equation(
    TRANSFORM,
    regimes
      ? notation('start exp(#1 F(s)) 1', '\\alpha \\, e^{#1 F(s)} \\mathbf{1}', toExpr(horizon))
      : exp(product(toExpr(horizon), claims.exponent())),
  );
  const ofRegimes = (order: number): Scalar | undefined => {
    const value = allSymbolFree(process, horizon) ? modulated()?.moment(order) : undefined;
    return (
      value &&
      Scalar.fromConstant(explained(`m${order}`, true, () => value, `the moment of order ${order} of the total`))
    );
  };
  const ofJumps = (order: number): Scalar | undefined =>
    (order === 1 ? claims.jumps.mean : momentOfJumps(claims.jumps, order, context.conditions))?.mul(horizon);
  return {
    law,
    tolerance,
    transform,
    mass: (x) => (x === 0 ? law().below(0, 1) : (claims.mostAtoms > 0 && lattices()?.mass(x)) || Approx.zero),
    scale: () => Math.max(claims.claimSize, claims.drift ? -numberOf(claims.drift.mul(horizon)) : 0),
    hasAtoms: () => claims.mostAtoms > 0,
    hasMean: claims.hasMeanClaims,
    moments: () => momentsFrom(regimes ? cumulantsOf([1, 2, 3].map(ofRegimes)) : [1, 2, 3].map(ofJumps)),
    steps: () => [
      step(
        `It has the following Laplace transform${regimes ? ', where F is the matrix exponent of the claims and the switches' : ''}.`,
        transform,
      ),
      step(
        "That is inverted on a line through the saddle point. Claims with few sizes, or on a lattice, take Panjer's recursion.",
      ),
    ],
  };
}

export function totalOfPeriod(process: Process, horizon: Scalar, context: Context): PeriodTotal {
  requireSeparateParts(process, 'the claims of a period');
  if (!process.claimsAlone.hasClaims) throw invalid('it is missing', 'claims');
  const [whole, { counts, claims }] = [totalOver(process, horizon), process.terms];
  const isProven = context.options.method === 'bounds';
  if (whole && (counts || process.isRenewal || claims.poisson?.law.composition || isProven))
    return onLattices(whole, context);
  if (process.isRenewal)
    throw unsupported('the claims of a period need Poisson arrivals, counts or a constant wait', 'wait');
  if (isProven)
    throw unsupported('bounds of the total need claims with a rate or with counts, and no regimes', 'method');
  return byTransform(process, horizon, whole, context);
}
