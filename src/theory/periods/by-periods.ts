// The answer to a question in discrete time, by a closed form where the amounts allow one, and otherwise on lattices.
import { shown } from '../../algebra/assumptions.js';
import { breaksOf, peaksOf } from '../../algebra/evaluate/breakpoints.js';
import { hasClosedForm, isRefinable, numberOf, signOf } from '../../algebra/evaluate/evaluator.js';
import { converges, growth } from '../../algebra/evaluate/growth.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, difference, exp, notation, product, S, sum, ZERO } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { exponential } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { beyondLimit, invalid, unsupported } from '../../errors.js';
import { numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { latticeAim } from '../../models/composed/law-on-lattices.js';
import { bulkOf, tailsOfLaw } from '../../models/composed/pieces.js';
import { compoundPoisson } from '../../models/jumps.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { discreteLaw } from '../../models/laws/families/discrete.js';
import { type Periods, periodsWithin } from '../../models/periods.js';
import { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { type Aim, leastAmount } from '../../numeric/lattice/refinement.js';
import { CANCELLATION } from '../../numeric/precision.js';
import type { Answer } from '../../solution/answer.js';
import { growthsOf, infinitePenalty } from '../divergence.js';
import { penaltyAtRuin } from '../penalty/thresholds.js';
import { BY_ROUNDING } from '../ruin-bounds.js';
import { paidBelowZero } from '../rules/answers.js';
import type { Question } from '../rules/question.js';
import { labelFor } from '../rules/words.js';
import { NO_PROFIT } from '../text/model-steps.js';
import { letter, U, X } from '../text/notation.js';
import { neverFalls, type OnUnits, rootsInside, stepsWithin, sumOfPowers, unitsOf } from './lattice-formulas.js';
import { periodEquation } from './period-roots.js';
import { WalkValue } from './walk-value.js';
import type { Walk } from './walk.js';

const TOTAL = letter('S');

/** The model, and the recursion that defines the result. */
export function periodSteps({ length, premium, interest, total: law }: Periods): Step[] {
  const x = product(sum(U, toExpr(premium)), exp(toExpr(interest)));
  const transform = law.transform(S);
  const isShown = hasClosedForm(transform) && isRefinable(transform);
  return [
    step(
      [
        'The surplus is checked only at the multiples of the time ',
        toExpr(length),
        '. With the total ',
        TOTAL,
        ' of the claims of a period, a surplus ',
        U,
        ' becomes',
      ],
      difference(x, TOTAL),
    ),
    ...(isShown
      ? [
          step(
            'The total has the Laplace transform',
            equation(notation('E exp(-s S)', '\\mathrm{E}\\, e^{-s S}'), transform),
          ),
        ]
      : []),
  ];
}

/** Infinite without a horizon. A time in a penalty may end before the first check, but a horizon that was given may not. */
export function countOfPeriods({ horizon, context }: Question, { length }: Periods): number {
  if (!horizon) return Infinity;
  const count = periodsWithin(horizon, length);
  if (count === 0 && 'horizon' in context.options)
    throw invalid(
      `it is shorter than one period, which lasts ${shown(length)}, so the surplus is never checked`,
      'horizon',
    );
  if (count > LIMITS.periods) throw beyondLimit(`it holds ${count} periods; the limit is ${LIMITS.periods}`, 'horizon');
  return count;
}

function walkOf(question: Question, { total: law, premium, interest, length }: Periods, periods: number): Walk {
  const { penalty, discount, order = 0 } = question;
  const [real, scale] = [penalty.real(), numberOf(length) ** order];
  const constant = penalty.constant && numberOf(penalty.constant) * scale;
  const inX = penalty.at({ deficit: X });
  if (constant === undefined && numberOf(premium) < 0)
    throw unsupported('with a negative net premium it must be a constant', 'penalty');
  return {
    total: law,
    premium: numberOf(premium),
    growth: Math.exp(numberOf(interest)),
    periods,
    penalty: (deficit) => scale * real(deficit),
    constant,
    breaks: inX ? [...breaksOf(inX), ...peaksOf(inX)] : [],
    factor: Math.exp(-numberOf(discount.mul(length))),
    order,
  };
}

/** Without an end, the penalty is summed over the endless climb, and a power of the time weighs that by the height. */
function requireFinite(
  { penalty, discount, order = 0 }: Question,
  { total: law, interest }: Periods,
  count: number,
  profit: number,
): void {
  const isEndless = count === Infinity && discount.isZero() && interest.isZero();
  if (isEndless && order > 0 && profit === 0)
    throw invalid('without a net profit or loss the mean time of ruin is infinite', 'penalty');
  const climb = growth(isEndless && profit > 0 ? 1 + order : 0);
  const growths = growthsOf(penalty, ['deficit'], bulkOf(law).width);
  if (!tailsOfLaw(law).every((tail) => growths.every((own) => converges(tail, own, climb)))) throw infinitePenalty();
}

function closedForm(
  question: Question,
  periods: Periods,
  units: OnUnits,
  count: number,
): Pick<Answer, 'formula' | 'steps'> | undefined {
  const { penalty, discount, order } = question;
  if (!penalty.constant || order) return undefined;
  const factor = exponential(discount.mul(periods.length).neg());
  const roots = count === Infinity ? rootsInside(units, factor) : undefined;
  const formula = count < Infinity ? stepsWithin(units, count, factor) : roots && sumOfPowers(units, roots);
  const said = step(
    [
      'All amounts are whole multiples of ',
      toExpr(units.unit),
      roots
        ? ". Counted in that unit, the result is a sum of powers of the reciprocals of the roots of Lundberg's equation outside the unit circle. The coefficients make it 1 at each depth below zero."
        : '. So the result changes only there, and the recursion from period to period is a finite sum.',
    ],
    ...(roots ? [periodEquation(periods, discount)] : []),
  );
  return (
    formula && { formula: product(toExpr(penalty.constant), formula), steps: () => [...periodSteps(periods), said] }
  );
}

/** One claim a period is a renewal model with a constant wait, whose Cauchy system serves a rational total. */
function asRenewal(question: Question, { total: law, premium, length }: Periods): Answer {
  const claims = compoundPoisson(Scalar.one.div(length), law);
  const process = new Process({
    premium: premium.div(length),
    diffusion: Scalar.zero,
    claims,
    interarrival: discreteLaw([length], [Scalar.one]),
  });
  return penaltyAtRuin(process, question, question.context, question.name);
}

const ON_LATTICES =
  'The total is compounded on a lattice by FFT. The recursion from period to period runs there, or without a horizon the factorisation of Spitzer. Paths that meet only atoms keep their exact amounts, and the rest is extrapolated over ever finer lattices.';

export function byPeriods(question: Question, periods: Periods): Answer {
  const { process, penalty, discount, order, context, size = ZERO } = question;
  const { total: law, premium, interest, length } = periods;
  const [count, units, { method }] = [countOfPeriods(question, periods), unitsOf(periods), context.options];
  const label = labelFor(question);
  const frame = {
    label,
    variables: ['u'],
    outside: [{ side: '<', limit: ZERO, value: paidBelowZero(question) } as const],
    axes: [{ caption: 'initial surplus u', unit: () => bulkOf(law).width }],
    ...(method === 'bounds' && { method }),
  };
  if (count === 0 || (units && neverFalls(units)))
    return { ...frame, formula: ZERO, steps: () => periodSteps(periods) };
  const isEndless = count === Infinity && interest.isZero();
  const profit = isEndless && discount.isZero() ? process.driftSign(context.conditions) : 1;
  if (profit <= 0 && penalty.constant && !order) {
    context.conditions.warn(NO_PROFIT, 'premium');
    return { ...frame, formula: toExpr(penalty.constant), steps: () => [...periodSteps(periods), step(NO_PROFIT)] };
  }
  const exact =
    units && method !== 'numeric' && method !== 'bounds' ? closedForm(question, periods, units, count) : undefined;
  if (exact?.formula) {
    const [unit, tail] = [lazy(() => numberOf((units as OnUnits).unit)), asFunction(exact.formula, ['u'])];
    const least = (p: Approx): Approx =>
      leastAmount({ tail: (u) => tail(u + unit() / 2), guess: unit(), tolerance: 0, unit: unit() }, p);
    return { ...frame, ...exact, least: { tolerance: () => CANCELLATION, at: least } };
  }
  if (isEndless && !order && law.expPoly && signOf(premium) === 1 && method !== 'numeric')
    return { ...asRenewal(question, periods), outside: frame.outside };
  if (allSymbolFree(law, premium, interest, length, discount, penalty)) requireFinite(question, periods, count, profit);
  const tolerance = (): number => latticeAim(law, context.options);
  const value = lazy(() => new WalkValue(walkOf(question, periods, count), tolerance()));
  const at = (u: number, least: number, aim?: Aim): Approx =>
    method === 'bounds' ? value().bounds(u, least, aim) : value().at(u, least, aim);
  const least = (p: Approx): Approx =>
    leastAmount(
      {
        tail: (u, aim) => at(u, p.re, aim),
        guess: bulkOf(law).width,
        tolerance: tolerance(),
        unit: value().unit(),
        isProven: method === 'bounds',
      },
      p,
    );
  return {
    ...frame,
    formula: apply(
      numericFunction(tolerance, (u, small) => at(u, small)),
      U,
      size,
    ),
    least: { tolerance, at: least },
    shown: () => [label],
    steps: () => [...periodSteps(periods), step(method === 'bounds' ? BY_ROUNDING : ON_LATTICES)],
  };
}
