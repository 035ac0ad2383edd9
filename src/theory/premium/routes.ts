// The routes to a penalty, or to dividends, when the premium depends on the surplus.
import { requirePositive } from '../../algebra/assumptions.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { breaksOf, hasSwitches, peaksOf } from '../../algebra/evaluate/breakpoints.js';
import {
  apply,
  call,
  type Expr,
  number,
  ONE,
  product,
  quotient,
  squareRoot,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inField, unsupported } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Jumps } from '../../models/jumps.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { FEW_ATOMS, tablesUpTo, tailTable } from '../../models/laws/measure.js';
import { lastAtMost, type PiecewiseFunction, weighted } from '../../numeric/piecewise-function.js';
import { SAME_NUMBER, SUM_ROUNDING } from '../../numeric/precision.js';
import { byFirstRoute, type Route } from '../../routes.js';
import type { Answer } from '../../solution/answer.js';
import { requireFinitePenalty, tailsOf } from '../divergence.js';
import { deficitTail } from '../penalty/forcing.js';
import { SOURCES, U, X } from '../text/notation.js';
import { byLayers } from './by-layers.js';
import { type Equation, FEWEST_CELLS } from './march.js';
import { MarchedFunction, type Marched, type Outlook } from './marched-function.js';
import { governingEquation, openingSteps, premiumOf, type PremiumQuestion, type PremiumSolution } from './question.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import type { Penalty } from '../penalty/penalty.js';

/** What is paid on ruin, if that is always the same and is not discounted. */
export function certainPayment({
  model: { base },
  payment: { discount, penalty, creep },
  dividends,
}: PremiumQuestion): Scalar | undefined {
  if (!discount.isZero() || dividends) return undefined;
  return !base.hasClaims ? creep : !base.creeps || penalty.constant?.equals(creep) ? penalty.constant : undefined;
}

/** The formulas of Segerdahl for exponential claims, and of Brownian motion. */
function withInterest(question: PremiumQuestion): PremiumSolution | undefined {
  const {
    model,
    context: { conditions },
  } = question;
  const { base } = model;
  const [line, paid] = [model.linear(), certainPayment(question)];
  if (!line || !paid || line.interest.isZero() || !(base.isBrownian || (base.isClassical && base.phases === 1)))
    return undefined;
  requirePositive(line.interest, 'the interest', conditions);
  const [r, debt] = [toExpr(line.interest), toExpr(line.constant.div(line.interest))];
  const solved = (psi: Expr, sentence: string): PremiumSolution => ({
    formula: product(toExpr(paid), psi),
    steps: () => [...openingSteps(question), step(sentence)],
  });
  if (base.isBrownian) {
    const tail = (x: Expr): Expr => call('erfc', quotient(product(squareRoot(r), sum(x, debt)), base.sigma));
    return solved(
      quotient(tail(U), tail(ZERO)),
      'It is of the first order in the derivative, which is therefore a normal density.',
    );
  }
  inField('premium', () => requirePositive(line.constant, 'it', conditions));
  const { rate, law } = base.jumps.poisson as NonNullable<Jumps['poisson']>;
  const [a, beta] = [toExpr(rate.div(line.interest)), toExpr(Scalar.one.div(law.mean as Scalar))];
  return solved(
    quotient(
      product(a, call('upperGamma', a, product(beta, sum(U, debt)))),
      call('upperGamma', sum(a, ONE), product(beta, debt)),
    ),
    `For exponential claims it becomes a differential equation, whose solution is an incomplete gamma function. That is due to ${SOURCES.interest}.`,
  );
}

/** χ(u): the rate at which ruin from u, or the dividends, pay. */
function forcingFor(
  { model: { base }, payment: { penalty }, dividends, context }: PremiumQuestion,
  tail: Equation['tail'],
): Equation['forcing'] {
  if (dividends) {
    const [edges, rate] = [Float64Array.of(numberOf(dividends.threshold), Infinity), numberOf(dividends.rate)];
    return () => [{ edges, on: () => rate, points: 1, rate: 0, error: 0 }];
  }
  const paid = penalty.constant && numberOf(penalty.constant);
  if (paid !== undefined || !base.hasClaims) return (reach) => tail(reach).map((part) => weighted(part, paid ?? 0));
  const { parts } = deficitTail(base, penalty, [], context);
  return (reach) => parts?.(reach) ?? [];
}

/** The longest length of which all these are multiples, if it is not much shorter than the first; or else the first. */
function commonLength([first, ...others]: readonly number[]): number {
  const divides = (length: number): boolean =>
    others.every((x) => Math.abs(x / length - Math.round(x / length)) < (SAME_NUMBER * x) / length);
  return Array.from({ length: FEWEST_CELLS }, (_, k) => first / (k + 1)).find(divides) ?? first;
}

/** An atom this near to an edge, relatively, lies before the first node of its cell in every march. */
const BESIDE_EDGE = 1e-3;

/**
 * The length, or one a little longer. All marches have edges at its multiples by powers of two. An atom just beside one would
 * leave the same error in all, and no comparison would show it.
 */
function clearOfAtoms(length: number, atoms: readonly number[]): number {
  const isBeside = (atom: number): boolean => {
    const gap = Math.abs(Math.log2(atom / length) - Math.round(Math.log2(atom / length)));
    return gap > SAME_NUMBER && gap < BESIDE_EDGE;
  };
  return atoms.some(isBeside) ? clearOfAtoms(length * (1 + Math.sqrt(BESIDE_EDGE)), atoms) : length;
}

function equationOf(question: PremiumQuestion): Equation & Outlook {
  const {
    model,
    payment: { discount, penalty, creep },
  } = question;
  const { base, cost } = model;
  const [{ places, values }, breaks, premium] = [model.scan(), model.breaks(), model.at()];
  const tables = base.jumps
    .parts()
    .map((part) =>
      tablesUpTo(part, [0], (reach) => weighted(tailTable(part, [0], reach) as PiecewiseFunction, part.weight)),
    );
  const tail: Equation['tail'] = (reach) => tables.flatMap((table) => table(reach));
  const forcing = forcingFor(question, tail);
  const least = values.slice();
  for (let k = least.length - 2; k >= 0; k--) least[k] = Math.min(least[k], least[k + 1]);
  const diffusion = numberOf(base.diffusion);
  const pulled = diffusion > 0 ? places.find((x, k) => x * Math.abs(values[k]) > diffusion) : undefined;
  const size = Math.min(base.hasClaims ? base.claimSize : Infinity, pulled ?? Infinity, LIMITS.size);
  const onSurplus = penalty.at({ surplus: X, deficit: number(size) });
  const switches = onSurplus ? [...breaksOf(onSurplus), ...peaksOf(onSurplus)] : [];
  // Edges of cells fall on the breaks of the premium, or else on a lone atom such as a retention.
  const wanted = breaks.length > 0 ? commonLength(breaks) : base.kinks.length === 1 ? base.kinks[0] : size;
  const aligned = clearOfAtoms(wanted, base.mostAtoms > FEW_ATOMS ? [] : base.atomPlaces);
  const thinness =
    cost < Infinity && model.outlook().sign !== 0 ? cost / Math.abs(values[values.length - 1] - cost) : 0;
  const error = Math.max(SUM_ROUNDING, ...[...tail(0), ...forcing(0)].map((part) => part.error));
  return {
    premium,
    breaks,
    leastFrom: (u) => least[Math.max(0, lastAtMost(places, u))],
    diffusion,
    discount: numberOf(discount),
    creep: numberOf(creep),
    tail,
    forcing,
    unit: aligned * 2 ** Math.floor(Math.log2(size / aligned)),
    settled: 1.5 * Math.max(size, model.outlook().from, ...breaks, ...switches),
    nonSmooth: base.hasKinks || breaks.length > 1 || hasSwitches(penalty.breakpoints()),
    noise: (u) => 10 * error * (1 + Math.min(u / size, 100) + thinness),
  };
}

export function marched(question: PremiumQuestion, which: Marched): MarchedFunction {
  const {
    model,
    payment: { discount, penalty },
    context,
  } = question;
  // A premium that grows without bound hurries the surplus on, and can make an expectation finite that is not otherwise.
  if (
    which === 'bounded' &&
    allSymbolFree(model, discount, penalty) &&
    model.outlook().sign > 0 &&
    model.limit < Infinity
  )
    requireFinitePenalty(penalty, tailsOf(model.base.jumps), numberOf(discount) / model.limit, model.base.claimSize);
  return new MarchedFunction(
    lazy(() => equationOf(question)),
    which,
    context.options.tolerance,
  );
}

export const BY_MARCHING =
  "For the derivative it is a Volterra equation. That is solved by Galerkin's method on cells that widen outwards, and again on finer ones for the error.";

const byMarching = (question: PremiumQuestion): PremiumSolution => ({
  formula: apply(marched(question, 'bounded'), U),
  steps: () => [...openingSteps(question), step(BY_MARCHING)],
});

const isExact = ({ context }: PremiumQuestion): boolean => context.options.method !== 'numeric';

const ROUTES: readonly Route<PremiumQuestion, PremiumSolution>[] = [
  {
    name: 'certain ruin',
    applies: (question) =>
      question.model.symbolFree && certainPayment(question) !== undefined && question.model.outlook().sign <= 0,
    solve(question) {
      question.context.conditions.note(NO_PROFIT_FAR_OUT);
      return {
        formula: toExpr(certainPayment(question) as Scalar),
        steps: () => [...openingSteps(question).slice(0, 2), step(NO_PROFIT_FAR_OUT)],
      };
    },
  },
  { name: 'formulas with interest', applies: isExact, solve: withInterest },
  {
    name: 'layers',
    applies: (question) => isExact(question) && question.model.base.isRational,
    solve(question) {
      const layers = question.model.layers(question.context.conditions);
      return layers && byLayers(question, layers);
    },
  },
  { name: 'Galerkin', solve: byMarching },
];

const NO_PROFIT_FAR_OUT = 'Far out the premium makes no net profit, so ruin is certain.';

export function requireMarchable(base: Process): void {
  if (!base.spectrallyNegative)
    throw unsupported(
      'with a premium that depends on the surplus, it can only be simulated',
      base.gains ? 'gains' : 'wait',
    );
  if (base.hasPerturbation)
    throw unsupported('it cannot be combined with a premium that depends on the surplus', 'perturbation');
}

export function requireOnDeficitAndSurplus(penalty: Penalty): void {
  if (penalty.uses('minimum', 'maximum'))
    throw unsupported(
      'with a premium that depends on the surplus, it may hold the deficit and the surplus; the minimum and the maximum can be simulated',
      'penalty',
    );
}

export function withSurplusPremium(question: PremiumQuestion): Answer {
  const { model, payment, name } = question;
  requireMarchable(model.base);
  requireOnDeficitAndSurplus(payment.penalty);
  const { formula, steps } = byFirstRoute(ROUTES, question);
  return {
    label: name.of(U),
    variables: ['u'],
    formula,
    steps,
    shown: () => [governingEquation(question), equation(premiumOf(U), model.formula)],
  };
}
