// Capital injections.
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { difference, notation, sum, symbol, ZERO } from '../algebra/expr/expr.js';
import { simplified } from '../algebra/normal/normal-form.js';
import { equation } from '../algebra/print/cases.js';
import { type Step, step } from '../algebra/print/step.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../errors.js';
import type { RiskModel } from '../models/model.js';
import { requireSeparateParts, requireSpectrallyNegative } from '../models/process.js';
import { choice } from '../options.js';
import { checkAtRuin, requireVariance } from '../simulation/moments.js';
import { simulated, STARTS_AT_ZERO } from '../simulation/monte-carlo.js';
import { atRuin, reflection } from '../simulation/payoffs.js';
import { NOT_NEGATIVE } from '../solution/answer.js';
import type { Solution } from '../solution/solution.js';
import { infinitePenalty } from '../theory/divergence.js';
import type { DrawdownLevel } from '../theory/drawdown/level.js';
import { answerFrom, byTransform } from '../theory/penalty/gerber-shiu-function.js';
import { Penalty, PENALTY_VARIABLES } from '../theory/penalty/penalty.js';
import { stepSeries } from '../theory/records/ladder-heights.js';
import { underRules } from '../theory/rules/compose.js';
import { discountPhrases, stopPhrases } from '../theory/text/definitions.js';
import { discountedAt, expectation, functionName, letter, nameOf, SOURCES, T, U } from '../theory/text/notation.js';
import { LadderExponent } from '../theory/wiener-hopf/ladder-exponent.js';
import type { StopOptions } from './frame/level-options.js';
import { type ThresholdOptions, THRESHOLD_KEYS } from './frame/premium-options.js';
import { type DiscountOptions, quantity } from './frame/quantity.js';
import { readRules, countOf, requireComposable } from './frame/rule-options.js';

/**
 * @group Options of the questions
 * @example
 * const options: InjectionOptions = { discount: 0.1, policy: 'records' };
 */
export interface InjectionOptions extends DiscountOptions, Pick<StopOptions, 'tax' | 'barrier'>, ThresholdOptions {
  /**
   * `reflect` holds the surplus at zero or above at all times. `records` pays at ruin and then only when a claim takes
   * the surplus to a new low. They agree unless there is a Brownian part or a perturbation.
   */
  readonly policy?: 'reflect' | 'records';
}

export const INJECTION_KEYS = ['discount', 'policy', 'tax', 'barrier', ...THRESHOLD_KEYS] as const;

const V = nameOf('V', 'V');

/** What the injections are worth from a surplus of zero, just after one. */
function valueAtZero(ladder: LadderExponent, policy: string): Scalar {
  const { process, rho, killing } = ladder;
  if (policy === 'records' && !process.boundedVariation) {
    requireSeparateParts(process, 'the policy records');
    const series = stepSeries(ladder, Scalar.zero, 2);
    return ladder.number('K', (domain) => {
      const [mass, moment] = series(domain);
      return moment.div(domain.one.sub(mass));
    });
  }
  // ∫₀^∞ E e^{−δτ} du, the value at s = 0 of (D + κ[s, ρ, 0])/L(s).
  const moment = ladder.dicksonHippAtZero([Scalar.zero, Scalar.zero, rho]);
  return ladder.number('K', (domain) => domain.of(process.diffusion).add(moment(domain)).div(domain.of(killing)));
}

const definitionOf = (policy: string, discount: Scalar, level?: DrawdownLevel): Step =>
  step(
    [
      ...stopPhrases(level),
      ' Up to the time ',
      T,
      ', the amount ',
      letter('I_t'),
      policy === 'reflect'
        ? ' is paid in to hold the surplus at zero or above.'
        : ' is paid in: the deficit at ruin, and each later fall to a new low by a claim.',
      ...discountPhrases(discount),
      ' The injections are worth',
    ],
    equation(
      V.of(U),
      expectation(notation('integral(#1 dI_t, t = 0..Inf)', '\\int_0^\\infty #1 \\, dI_t', discountedAt(discount, T))),
    ),
  );

/**
 * The expected discounted capital injections, as a function of the initial surplus u. Under either policy they are the
 * deficit at ruin and then their own value from zero, so no large terms cancel, with or without a discount.
 *
 * @group Asking a question
 * @example
 * capitalInjections(model, { discount: 0.1 }).at(1);
 */
export function capitalInjections(model: RiskModel, options: InjectionOptions = {}): Solution {
  return quantity('capital injections', model, options, INJECTION_KEYS, (inputs) => {
    const [discountIn, policy] = [
      inputs.discount(options.discount),
      choice('policy', options.policy, ['reflect', 'records']),
    ];
    const rulesIn = readRules(inputs, options);
    return (process, context) => {
      const [discount, rules] = [discountIn(context), rulesIn(process, context)];
      if (countOf(rules) > 0) {
        requireComposable(process, rules, options);
        if (policy === 'records' && process.fallsAtOnce)
          throw unsupported('with a Brownian part, records take no other rule; reflect does', 'policy');
        return {
          ...underRules(process, rules, { discount, injections: true }, V.of(U), ZERO, context),
          bounds: NOT_NEGATIVE,
          definition: () => [definitionOf(policy, discount, rules.level)],
        };
      }
      const { conditions } = context;
      if (discount.isZero() && process.driftSign(conditions) <= 0)
        throw invalid('without net profit, undiscounted injections are infinite', 'discount');
      if (options.method === 'simulate') {
        const payoff =
          policy === 'reflect'
            ? reflection
            : atRuin({
                penalty: (deficit) => deficit,
                creep: 0,
                after: (_n, previous = 0, depth = 0) => depth - previous,
              });
        const outside = [{ side: '<', limit: ZERO, value: STARTS_AT_ZERO }] as const;
        return simulated({ label: V.of(U), outside }, process, context, () => {
          requireVariance(
            new Penalty(symbol('deficit'), PENALTY_VARIABLES, 'claims'),
            checkAtRuin(process, discount, context),
          );
          return { discount: numberOf(discount), payoff, forClaim: (claim) => claim };
        });
      }
      requireSpectrallyNegative(process, 'the formula for injections');
      const ladder = new LadderExponent(process, discount, context);
      if (!ladder.isFinite([Scalar.zero, Scalar.zero, ladder.rho], conditions)) throw infinitePenalty('claims');
      const later = valueAtZero(ladder, policy);
      const penalty = new Penalty(sum(symbol('deficit'), toExpr(later)));
      const derived = byTransform(ladder, { discount, penalty, creep: later }, context, V);
      const reason = (): Step =>
        step(
          `As in Theorem 5.1 of ${SOURCES.records}, they are a penalty at ruin: the deficit, and the worth of all later injections from zero, which is`,
          equation(functionName('V', 'V')(letter('0+', '0+')), simplified(toExpr(later))),
        );
      return {
        ...answerFrom(derived, V),
        definition: () => [definitionOf(policy, discount)],
        bounds: NOT_NEGATIVE,
        outside: [{ side: '<', limit: ZERO, value: difference(toExpr(later), U) }],
        steps: () => derived.steps(reason()),
      };
    };
  });
}
