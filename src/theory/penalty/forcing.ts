// The forcing term η of a penalty, and the routes to it.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import type { Monomial } from '../../algebra/evaluate/exp-monomials.js';
import { isComplex } from '../../algebra/scalar/functions.js';
import { Scalar, scalars } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { type LaplacePair, pairFromFunction } from '../../inversion/numeric/laplace-pair.js';
import { SampledTransform } from '../../inversion/sampled-transform.js';
import { Transform } from '../../inversion/transform.js';
import { lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import { binomial, factorial } from '../../numeric/field.js';
import { shiftedLeft } from '../../numeric/piecewise-function.js';
import { answersBy, byFirstRoute, type Route } from '../../routes.js';
import { infinitePenalty, tailIsFinite } from '../divergence.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import type { LadderExponent, LadderHeights } from '../wiener-hopf/ladder-exponent.js';
import { generalForcing } from './forcing-by-quadrature.js';
import type { Penalty } from './penalty.js';
import { piecesOf } from './piecewise-penalty.js';

interface Question {
  readonly ladder: LadderHeights;
  readonly penalty: Penalty;
  readonly context: Context;
  /** Only the exact route takes the complex rates of a sine or a cosine. */
  readonly allowsComplex?: boolean;
}

/**
 * η for the penalty z^a v^b y^c e^{αz + βv + γy} in the deficit z, the surplus v and the minimum y. Split v into
 * y + (v − y); each power of v − y or of z repeats a tail operator:
 *
 *     η(y) = Σ_j C(b, j) j! a! y^{b−j+c} e^{(β+γ)y} (T_{ρ−β}^{j+1} T_{−α}^{a+1} ν)(y).
 */
function monomialForcing(
  ladder: LadderHeights,
  { coefficient, powers: [a, b, c], rates: [alpha, beta, gamma] }: Monomial,
  context: Context,
  field: string,
): Transform {
  const { process, rho, heights } = ladder;
  const isOverSurplus = process.spectrallyNegative && heights[0].rates.length > 0;
  const parts = Array.from({ length: isOverSurplus ? b + 1 : 1 }, (_, j) =>
    (!isOverSurplus ? heights : [{ weight: Scalar.one, rates: new Array<Scalar>(j + 1).fill(rho.sub(beta)) }]).map(
      (height) => {
        const rates = [...new Array<Scalar>(a + 1).fill(alpha.neg()), ...height.rates];
        if (!tailIsFinite(process.jumps, rates, context.conditions)) throw infinitePenalty(field);
        const weight = binomial(scalars, b, j).mul(factorial(scalars, j)).mul(factorial(scalars, a));
        return Transform.of(dicksonHipp(process.jumps, rates, b - j + c, beta.add(gamma))).scale(
          weight.mul(height.weight),
        );
      },
    ),
  );
  return Transform.sum(...parts.flat()).scale(coefficient);
}

/**
 * On atoms, η for a penalty that is an exponential polynomial between thresholds of the deficit, such as a layer:
 * what begins at the threshold t is a tail taken at y + t.
 */
function thresholdForcing({ ladder, penalty, context: { conditions } }: Question): Transform | undefined {
  const {
    process: { jumps },
    heights,
    symbolFree,
  } = ladder;
  const pieces = penalty.expr ? piecesOf(penalty.expr)?.pieces : undefined;
  const parts = pieces?.flatMap(({ from, added }) =>
    added.poles.flatMap(({ at, coefficients }) =>
      coefficients.flatMap((c, j) =>
        heights.map(({ weight, rates }) => ({
          from,
          weight: c.mul(weight),
          rates: [...new Array<Scalar>(j + 1).fill(at.neg()), ...rates],
        })),
      ),
    ),
  );
  if (!parts?.every(({ rates }) => !rates.some(isComplex) && tailIsFinite(jumps, rates, conditions))) return undefined;
  const shifted = ({ from, rates }: (typeof parts)[number]): LaplacePair => {
    const profiles = lazy(
      () =>
        dicksonHipp(jumps, rates)
          .pair()
          .parts?.(Infinity)
          .map((piecewise) => shiftedLeft(piecewise, numberOf(from))) ?? [],
    );
    return pairFromFunction({ abscissa: -Infinity, nonSmooth: true, parts: profiles });
  };
  return Transform.sum(
    ...parts.map((part) => Transform.of({ symbolFree, pair: () => shifted(part) }).scale(part.weight)),
  );
}

/** The routes that need no quadrature. */
const BY_TAILS: readonly Route<Question, Transform>[] = [
  {
    name: 'Dickson–Hipp operators',
    applies: ({ penalty, allowsComplex }) =>
      penalty.monomials()?.every(({ rates }) => allowsComplex || !rates.some(isComplex)) ?? false,
    solve: ({ ladder, penalty, context }) =>
      Transform.sum(
        ...(penalty.monomials() ?? []).map((monomial) => monomialForcing(ladder, monomial, context, penalty.field)),
      ),
  },
  {
    name: 'shifted tails',
    applies: ({ ladder, penalty }) =>
      allSymbolFree(ladder, penalty) && !penalty.uses('surplus', 'minimum') && ladder.process.hasOnlyAtoms,
    solve: thresholdForcing,
  },
];

/** To η̂(s). */
const FORCING_ROUTES: readonly Route<Question, Transform>[] = [
  ...BY_TAILS,
  {
    name: 'quadrature',
    solve: ({ ladder, penalty, context }) =>
      generalForcing(
        ladder,
        penalty,
        (part) => answersBy(BY_TAILS, { ladder, penalty: part, context }).next().value as Transform | undefined,
        context.options.tolerance,
      ),
  },
];

/** D w₀ + η̂(s), where η(y) = ∫_y^∞ e^{−ρ(v−y)} ∫ w(z, v, y) ν(v + dz) dv. It is φ̂(s)/Û(s). */
export function forcingOf(ladder: LadderExponent, penalty: Penalty, creep: Scalar, context: Context): Transform {
  const eta = byFirstRoute(FORCING_ROUTES, {
    ladder,
    penalty,
    context,
    allowsComplex: ladder.exactRoots !== undefined,
  });
  return Transform.sum(Transform.constant(ladder.process.creepWeight.mul(creep)), eta);
}

/** T_{rates} χ, where χ(v) = ∫ w(z) ν(v + dz). With no rates, the penalty may hold the surplus too. */
export function deficitTail(
  process: Process,
  penalty: Penalty,
  rates: readonly Scalar[],
  context: Context,
): LaplacePair {
  const ladder = { process, rho: Scalar.zero, heights: [{ weight: Scalar.one, rates }], symbolFree: true };
  return new SampledTransform(byFirstRoute(FORCING_ROUTES, { ladder, penalty, context })).terms();
}
