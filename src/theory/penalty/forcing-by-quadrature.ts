// The forcing term of any penalty, as tables.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { converges } from '../../algebra/evaluate/growth.js';
import { realBreakpoints, breaksAlong, hasSwitches } from '../../algebra/evaluate/breakpoints.js';
import { realFunction } from '../../algebra/evaluate/real-function.js';
import type { Expr } from '../../algebra/expr/expr.js';
import { unsupported } from '../../errors.js';
import {
  type FunctionSource,
  type LaplacePair,
  pairFromFunction,
  sumOfPairs,
} from '../../inversion/numeric/laplace-pair.js';
import { SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { SampledTransform } from '../../inversion/sampled-transform.js';
import { Transform } from '../../inversion/transform.js';
import { cached, lazy } from '../../lazy.js';
import { growthOfTail, kinksOf, type MeasurePart, tablesUpTo, typicalSize } from '../../models/laws/measure.js';
import type { ChebyshevTable, FitOptions } from '../../numeric/chebyshev.js';
import { fitHalfLine, fittedOnDemand } from '../../numeric/half-line-tables.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import {
  dampedIntegral,
  endOf,
  lastAtMost,
  type PiecewiseFunction,
  productOf,
  sumAt,
  weighted,
} from '../../numeric/piecewise-function.js';
import { sumOver } from '../../numeric/point-masses.js';
import { DIFFERENCE_STEP, HUGE, TINY, UNDERFLOW } from '../../numeric/precision.js';
import { growthsOf, unresolvedPenalty } from '../divergence.js';
import type { LadderHeights } from '../wiener-hopf/ladder-exponent.js';
import { INTEGRAL_TOLERANCE, PenaltyIntegrals } from './penalty-integrals.js';
import { type Penalty, separatedBy } from './penalty.js';

/** A table across more kinks than are followed gets no closer than this. */
const ACROSS_KINKS = 1e-7;

/** The share of the tolerance for a double integral. Its table and the inversion each lose a factor of some thirty. */
const INTEGRAL_SHARE = 1e-3;

/** Evaluations of the penalty that one doubling of the range may cost, when it has more kinks than can be followed. */
const EVALUATIONS_PER_RANGE = 2.5e7;

/** The exponential rate of a function far out, as far as doubles can see it; no less than `least`. */
function growthRate(f: (x: number) => number, scale: number, least: number): number {
  for (let x = 256 * scale; x > 4 * scale; x /= 2) {
    const rate = Math.log(Math.abs(f(x) / f(x / 2))) / (x / 2);
    // A power of x shows as a rate of about 1/x, which is none.
    if (Number.isFinite(rate) && Math.abs(f(x)) > TINY) return rate - least > 30 / x ? rate : least;
  }
  return least;
}

function forcingOfPart(integrals: PenaltyIntegrals, penalty: Penalty, rates: readonly number[]): FunctionSource {
  const { measure: part, scale, end, marks, tolerance } = integrals;
  // χ by itself is integrated over no surplus.
  integrals.requireFinite(rates.length > 0 ? Math.max(...rates) : HUGE);
  const nonSmooth = (part.nonSmooth ?? false) || hasSwitches(penalty.breakpoints());
  const diagonal = (from: number, to: number): number[] =>
    [0, scale]
      .flatMap((offset) => integrals.breakpointsAlong((v) => [offset, v + offset, v, 0], from, to))
      .concat(integrals.breakpointsAlong((v) => [0, v, 0, 0], from, to, 200));
  const abscissaOf = (f: (x: number) => number): number =>
    end < Infinity
      ? -Infinity
      : growthRate(
          f,
          Math.max(scale, 1 / part.decayRate) < Infinity ? Math.max(scale, 1 / part.decayRate) : scale,
          -part.decayRate,
        );

  // Where χ itself grows without bound, though more slowly than any exponential, only its discounted integral can be tabulated.
  const explodes =
    rates.length === 1 &&
    !growthsOf(penalty, ['surplus'], scale).every(
      (own) => own.rate <= 0 || own.shape === 1 || converges(own, growthOfTail(part)),
    );
  if (!penalty.uses('minimum') && !explodes && (!part.atoms || marks.length > 0)) {
    const shifted = marks.flatMap((mark) => integrals.breakpointsAlong((v) => [mark - v, v, 0, 0], 0, mark));
    const shape = { scale, end, breaks: [...marks, ...shifted, ...diagonal(0, end)] };
    // The flanks of a narrow peak count only beside its height, and are not followed down to underflow.
    const peaks = breaksAlong(
      penalty.breakpoints().filter(({ exponent }) => exponent),
      (v) => [0, v, 0, 0],
      0,
      end,
      scale,
    );
    const heights = peaks.map((v) => Math.abs(integrals.overDeficit(v))).filter(Number.isFinite);
    const besidePeaks = peaks.length > 0 && { floor: Math.max(0, ...heights), bulk: 2 * Math.max(...peaks) };
    let atZero = 0;
    const parts = tablesUpTo(part, rates, (reach) => {
      const chi = fitHalfLine((v) => integrals.overDeficit(v), shape, {
        tolerance: 10 * tolerance,
        error: () => integrals.error,
        mostPieces: 1000,
        reach,
        until: integrals.far(),
        ...besidePeaks,
      });
      const eta = rates.reduce<ChebyshevTable | undefined>(
        (piecewise, node) => piecewise?.tail(node, end === Infinity),
        chi,
      );
      if (!eta) throw unresolvedPenalty(penalty.field);
      atZero = eta.at(eta.edges[1]) + (rates.length === 1 ? dampedIntegral([chi], 0, eta.edges[1], 0) : 0);
      return eta;
    });
    const usual = parts(0);
    return { nonSmooth, parts, abscissa: abscissaOf((x) => sumAt(usual, x)), initial: () => atZero };
  }

  if (rates.length > 1)
    throw unsupported('with gains and this many distinct claims, it must be an exponential polynomial', penalty.field);
  const eta =
    rates.length === 0
      ? (v: number): number => integrals.overDeficit(v)
      : (onAtomsByDeficit(integrals, penalty, rates[0]) ?? ((y: number): number => integrals.overSurplus(rates[0], y)));
  const { atoms } = part;
  const options = (from: number): FitOptions => {
    const before = integrals.evaluations;
    eta(from || scale / 3);
    const cost = Math.max(integrals.evaluations - before, atoms ? atoms.at.length - lastAtMost(atoms.at, from) : 1);
    return {
      tolerance: atoms && marks.length === 0 ? ACROSS_KINKS : 30 * tolerance,
      mostPieces: Math.max(atoms ? 2 : 25, Math.min(1500, EVALUATIONS_PER_RANGE / cost / 40)),
      error: () => integrals.error,
    };
  };
  const kinks = kinksOf(part);
  const parts = fittedOnDemand(
    eta,
    scale,
    end,
    (from, to) => [...kinks, ...diagonal(from, to)],
    options,
    part.tailIndex > 0 && part.monotone,
  );
  return { nonSmooth, parts, abscissa: abscissaOf(eta), bulk: end < Infinity ? end : 8 * scale, initial: () => eta(0) };
}

/**
 * η of any penalty against one part. A factor e^{βv} in the surplus would overflow long before the claims die out, so it is
 * taken out: η(y) is e^{βy} times the η of the rest, with ρ − β in place of ρ.
 */
function forcingPair(measure: MeasurePart, penalty: Penalty, rates: readonly number[], sought: number): LaplacePair {
  const isEndless = measure.density?.end === Infinity && penalty.uses('surplus');
  const growths = isEndless ? growthsOf(penalty, ['surplus'], typicalSize([measure])) : [];
  const beta = Math.max(0, ...growths.map(({ rate, shape }) => (shape === 1 ? rate : 0)));
  const rest = beta > 0 ? penalty.damped('surplus', beta) : penalty;
  const tolerance =
    penalty.uses('minimum') || measure.atoms
      ? Math.max(INTEGRAL_TOLERANCE.nested, sought * INTEGRAL_SHARE)
      : INTEGRAL_TOLERANCE.single;
  const source = forcingOfPart(
    new PenaltyIntegrals(measure, rest, tolerance),
    rest,
    rates.map((rate) => rate - beta),
  );
  return pairFromFunction({
    ...source,
    abscissa: source.abscissa + beta,
    parts: (reach) => source.parts(reach).map((part) => (beta > 0 ? weighted(part, 1, 0, beta) : part)),
  });
}

/** For many atoms and a penalty on the deficit: η(y) = Σ p_j G(x_j − y), with one table of G(d) = ∫_0^d e^{−ρ(d−z)} w(z) dz. */
function onAtomsByDeficit(
  integrals: PenaltyIntegrals,
  penalty: Penalty,
  rho: number,
): ((y: number) => number) | undefined {
  const { measure: part, w, end, scale } = integrals;
  const { atoms } = part;
  if (!atoms || penalty.uses('surplus', 'minimum')) return undefined;
  const breaks = integrals.breakpointsAlong((z) => [z, 0, 0, 0], 0, end, 400);
  const G = (d: number): number =>
    integrals.checked(
      integrate((z) => Math.exp(-rho * (d - z)) * w(z), 0, d, {
        breaks: [...breaks, d - 30 / rho],
        tolerance: INTEGRAL_TOLERANCE.nested / 10,
      }),
    );
  const table = fitHalfLine(
    G,
    { scale, end: end * (1 + DIFFERENCE_STEP), breaks },
    { tolerance: INTEGRAL_TOLERANCE.nested },
  );
  return (y) => {
    const first = lastAtMost(atoms.at, y) + 1;
    return sumOver({ at: atoms.at.subarray(first), mass: atoms.mass.subarray(first) }, (x) => table.at(x - y));
  };
}

/** h(y) × the pair. */
function timesFunction(pair: LaplacePair, factor: Expr, scale: number): LaplacePair {
  const h = realFunction(factor, ['minimum']);
  const breakpoints = realBreakpoints(factor, ['minimum']);
  const fits = fittedOnDemand(
    h,
    scale,
    Infinity,
    (from, to) => breaksAlong(breakpoints, (y) => [y], from, to, scale),
    () => ({ tolerance: INTEGRAL_TOLERANCE.single }),
    !Number.isFinite(h(0)),
  );
  const products = new Map<PiecewiseFunction, PiecewiseFunction[]>();
  const parts = (reach: number): PiecewiseFunction[] =>
    fits(reach).flatMap((fit) =>
      cached(products, fit, () =>
        (pair.parts?.(endOf(fit)) ?? []).map((part) => productOf(fit, part)).filter(({ edges }) => edges.length > 1),
      ),
    );
  return pairFromFunction({
    abscissa: pair.abscissa + growthRate(h, scale, 0),
    nonSmooth: pair.nonSmooth || hasSwitches(breakpoints),
    parts,
    bulk: 8 * scale,
    initial: () => h(UNDERFLOW) * pair.initial().re,
  });
}

/** η for any penalty, as tables: its transform is then found like that of any tail. */
export function generalForcing(
  ladder: LadderHeights,
  penalty: Penalty,
  exactForcing: (penalty: Penalty) => Transform | undefined,
  tolerance = SMOOTH_TOLERANCE,
): Transform {
  const { process, heights, symbolFree } = ladder;
  const byQuadrature = (part: Penalty): LaplacePair =>
    sumOfPairs(
      process.jumps
        .parts()
        .flatMap((measure) =>
          heights.map(
            ({ weight, rates }) =>
              [measure.weight * numberOf(weight), forcingPair(measure, part, rates.map(numberOf), tolerance)] as const,
          ),
        ),
    );
  const terms = separatedBy(penalty, 'minimum').map(({ factor, rest }) => {
    const known = exactForcing(rest);
    const base = (): LaplacePair => (known ? new SampledTransform(known).terms() : byQuadrature(rest));
    const pair = lazy(() => {
      if (!factor) return base();
      const inner = base();
      if (!inner.parts)
        throw unsupported(
          'this penalty needs the distribution of the claims, which a typed exponent does not give',
          penalty.field,
        );
      return timesFunction(inner, factor, process.claimSize);
    });
    // An infinite expectation is refused at once, not at the first value.
    if (symbolFree && penalty.symbolFree) pair();
    return Transform.of({ pair, symbolFree: symbolFree && penalty.symbolFree });
  });
  return Transform.sum(...terms);
}
