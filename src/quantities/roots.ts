// The roots of Lundberg's equation.
import { numericConstant, reportedConstant } from '../algebra/evaluate/named-constants.js';
import { type Constant, type Expr, named } from '../algebra/expr/expr.js';
import type { Factor } from '../algebra/fractions/partial-fractions.js';
import { step } from '../algebra/print/step.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { invalid, unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { lazy } from '../lazy.js';
import { allSymbolFree } from '../models/laws/distribution.js';
import type { RiskModel } from '../models/model.js';
import { type Periods, periodsOf } from '../models/periods.js';
import { type Process, requireExponent } from '../models/process.js';
import { Approx } from '../numeric/disc.js';
import type { Answer } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { periodSteps } from '../theory/periods/by-periods.js';
import { periodEquation, periodRoots } from '../theory/periods/period-roots.js';
import { matrixRoots } from '../theory/phases/listed-roots.js';
import { adjustmentRemark, ladderSteps, modelSteps, NO_PROFIT, rootSteps } from '../theory/text/model-steps.js';
import { letter } from '../theory/text/notation.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';
import { lundbergEquation } from '../theory/wiener-hopf/lundberg-equation.js';
import { realRoots } from '../theory/wiener-hopf/numeric-roots.js';
import { namedOnSide } from '../theory/wiener-hopf/one-side-roots.js';
import { meaningOf, rationalRoots } from '../theory/wiener-hopf/rational-roots.js';
import { type DiscountOptions, ruledQuantity } from './frame/quantity.js';

const DEFINITION = step([
  "The roots of Lundberg's equation are the rates of the exponentials in every result. Those on the right of the imaginary axis are listed first; those on the left are listed with their signs turned.",
]);

/** Without a rational exponent, only the real roots next to zero are sought. */
function numericRoots(ladder: LadderExponent, { conditions }: Context): Answer {
  const { symbolFree, roots, process, discount } = ladder;
  const adjustment = symbolFree ? ladder.sampled().adjustment() : Approx.unknown;
  if (!adjustment) conditions.note(`There is no R: ${ladder.sampled().obstacle}.`);
  const remark = { sentences: () => adjustmentRemark(process, discount, named(R)) };
  const R: Constant = numericConstant('R', symbolFree, () => adjustment ?? Approx.unknown, {
    side: 'left',
    remark,
    meaning: meaningOf('R', 0),
  });
  const constants = [
    ...roots.map((root, k) =>
      reportedConstant('rho', root, { index: k ? k + 1 : undefined, meaning: meaningOf('rho', k) }),
    ),
    ...(adjustment ? [R] : []),
  ];
  return {
    label: letter('roots'),
    variables: [],
    method: 'numeric',
    constants: () => constants,
    definition: () => [DEFINITION],
    steps: () => ladderSteps(ladder),
  };
}

function bothSides(right: readonly Scalar[], left: readonly Scalar[]): Constant[] {
  const side = (roots: readonly Scalar[], stem: string, own: 'left' | 'right'): Constant[] =>
    roots.map((root, k) =>
      reportedConstant(stem, root, { index: k ? k + 1 : undefined, side: own, meaning: meaningOf(stem, k) }),
    );
  return [...side(right, 'rho', 'right'), ...side(left, 'R', 'left')];
}

function ofMatrix(process: Process, discount: Scalar, context: Context): Answer {
  const { right, left, isExact, steps } = matrixRoots(process, discount, context);
  const constants = bothSides(right, left);
  return {
    label: letter('roots'),
    variables: [],
    method: isExact ? 'exact' : 'numeric',
    constants: () => constants,
    definition: () => [DEFINITION],
    steps,
  };
}

function inPeriods(process: Process, discount: Scalar, { conditions }: Context): Answer {
  const periods = periodsOf(process) as Periods;
  if (process.gains || process.hasPerturbation || process.terms.varying?.field === 'premium')
    throw unsupported('they cannot be combined with gains, a perturbation or a premium that is a formula', 'counts');
  const { rho, R } = periodRoots(periods, discount, discount.isZero() ? process.driftSign(conditions) : 1, conditions);
  const constants = [rho, R].filter((root) => root !== undefined);
  return {
    label: letter('roots'),
    variables: [],
    method: constants.every(({ definition }) => definition) ? 'exact' : 'numeric',
    constants: () => constants,
    definition: () => [DEFINITION],
    steps: () => [...periodSteps(periods), step("Lundberg's equation is", periodEquation(periods, discount))],
  };
}

/** With any waits or gains: all roots on a side that is rational, and the real one next to zero on a side that is not. */
function twoSidedRoots(process: Process, discount: Scalar, { conditions }: Context): Answer {
  if (!process.hasRationalClaims && !allSymbolFree(process, discount))
    throw unsupported('with these waits or gains, the roots need values for all symbols');
  const real = lazy(() => realRoots(process, discount, conditions));
  const adjustment = (): Scalar[] => {
    const R = real().R();
    if (typeof R === 'string') conditions.note(`There is no R: ${R}.`);
    return typeof R === 'string'
      ? []
      : [Scalar.fromConstant(numericConstant('R', true, () => R, { side: 'left', meaning: meaningOf('R', 0) }))];
  };
  const right = process.hasRationalAscent
    ? namedOnSide(process, discount, 'right', conditions).map(({ at }) => at)
    : allSymbolFree(process, discount)
      ? [real().rho ?? []].flat()
      : [];
  const left = process.hasRationalClaims
    ? namedOnSide(process, discount, 'left', conditions).map(({ at }) => at.neg())
    : adjustment();
  const constants = bothSides(right, left);
  return {
    label: letter('roots'),
    variables: [],
    method: 'numeric',
    constants: () => constants,
    definition: () => [DEFINITION],
    steps: () => [
      ...modelSteps(process),
      step("Lundberg's equation is solved numerically.", lundbergEquation(process, discount)),
    ],
  };
}

/**
 * The roots of Lundberg's equation κ(s) = δ, as `constants`: `rho` and any `rho2`, … on the right, and minus the
 * adjustment coefficient `R` and any `R2`, … on the left.
 *
 * @group Asking a question
 * @example
 * lundbergRoots(model, { discount: 0.05 }).constants.R;
 */
export function lundbergRoots(model: RiskModel, options: DiscountOptions = {}): Solution {
  return ruledQuantity(
    "adjustment coefficient R and the other roots of Lundberg's equation",
    model,
    options,
    ['discount'],
    (inputs) => {
      const discountIn = inputs.discount(options.discount);
      const rootsFor = (process: Process, discount: Scalar, context: Context): Answer => {
        if (process.terms.counts) return inPeriods(process, discount, context);
        if (process.needsMatrix) return ofMatrix(process, discount, context);
        if (!process.isRational && !process.spectrallyNegative && !process.hasLadderExponent)
          return twoSidedRoots(process, discount, context);
        if (!process.isRational || (context.options.method === 'numeric' && process.spectrallyNegative))
          return numericRoots(new LadderExponent(process, discount, context), context);
        const exactRoots = rationalRoots(process, discount, context.conditions, true);
        const side = (roots: readonly Factor[], stem: string, sign: 1 | -1): ReturnType<typeof reportedConstant>[] => {
          const places = roots.flatMap(({ at, power }) =>
            Array.from({ length: power }, () => (sign > 0 ? at : at.neg())),
          );
          return places.map((at, k) =>
            reportedConstant(stem, at, {
              ...(k > 0 && { index: k + 1, group: roots }),
              side: sign < 0 ? 'left' : 'right',
              meaning: meaningOf(stem, k),
            }),
          );
        };
        return {
          label: letter('roots'),
          variables: [],
          definition: () => [DEFINITION],
          constants: () => [...side(exactRoots.right, 'rho', 1), ...side(exactRoots.left, 'R', -1)],
          steps: () => [...modelSteps(process), ...rootSteps(process, discount, exactRoots)],
        };
      };
      return (process, context) => {
        if (!process.terms.counts) requireExponent(process, true);
        const discount = discountIn(context);
        const isLost = discount.isZero() && process.driftSign(context.conditions) <= 0;
        if (isLost) context.conditions.warn(NO_PROFIT, 'premium');
        const nothing = (): Answer => ({
          label: letter('roots'),
          variables: [],
          constants: () => [reportedConstant('R', Scalar.zero, { side: 'left', meaning: meaningOf('R', 0) })],
          steps: () => modelSteps(process),
        });
        const answer =
          isLost && !process.canRise && !process.isRational && process.spectrallyNegative && !process.terms.counts
            ? nothing()
            : rootsFor(process, discount, context);
        const objective = (): Expr => {
          const R = answer.constants?.().find(({ spec }) => spec.side === 'left');
          if (!R) throw invalid('the model has no adjustment coefficient R');
          return named(R);
        };
        return { ...answer, objective };
      };
    },
  );
}
