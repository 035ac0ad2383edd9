// W and φ of a model whose premium depends on the surplus: exact in layers with rational claims, and otherwise marched.
import { apartFromBudget } from '../../algebra/budget.js';
import { replaceSymbol, ZERO } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import { SurplusPremium, withPremium } from '../../models/surplus-premium.js';
import { Penalty } from '../penalty/penalty.js';
import { type Pair, type Cashflow, type Curve, curveOf, NOTHING } from '../rules/pair.js';
import { nameOf, U, W } from '../text/notation.js';
import { inLayers } from './by-layers.js';
import type { MarchedFunction } from './marched-function.js';
import { type PremiumQuestion, governingEquation, premiumOf, openingSteps } from './question.js';
import { requireMarchable, marched, requireOnDeficitAndSurplus, certainPayment, BY_MARCHING } from './routes.js';

/** A closed form that takes more symbolic work than this, about a second, gives way to numbers. */
const MOST_LAYER_WORK = 1_000_000;

export function premiumPair(model: SurplusPremium, discount: Scalar, context: Context): Pair {
  const { base } = model;
  requireMarchable(base);
  const questionFor = ({ dividends, ...paid }: Cashflow): PremiumQuestion => ({
    model,
    payment: { ...paid, discount },
    dividends,
    name: nameOf('W', 'W'),
    context,
  });
  const unpaid = questionFor({ penalty: Penalty.zero, creep: Scalar.zero });
  const layers = context.options.method !== 'numeric' && base.isRational ? model.layers(context.conditions) : undefined;
  const marchedCurve = (f: MarchedFunction): Curve =>
    curveOf(
      f,
      lazy(() => f.derivative()),
    );
  const escapes = (): boolean => !model.symbolFree || model.outlook().sign > 0;
  const exactly = (question: PremiumQuestion): ReturnType<typeof inLayers> => {
    if (!layers) return undefined;
    const derive = (): ReturnType<typeof inLayers> => inLayers(question, layers);
    const mayMarch = context.options.method !== 'exact' && allSymbolFree(model, discount, question.payment.penalty);
    return mayMarch ? attempt(() => apartFromBudget(derive, MOST_LAYER_WORK), 'limit') : derive();
  };
  const rising = lazy(() => exactly(unpaid)?.W ?? marchedCurve(marched(unpaid, 'rising')));
  return {
    discount,
    W: rising,
    phi(cashflow, top) {
      const question = questionFor(cashflow);
      requireOnDeficitAndSurplus(cashflow.penalty);
      const certain = top || escapes() ? undefined : certainPayment(question);
      if (certain) return { ...NOTHING, at: () => toExpr(certain) };
      return exactly(question)?.phi ?? marchedCurve(marched(question, top ?? 'bounded'));
    },
    belowZero: lazy(() => withPremium(base, toScalar(replaceSymbol(model.formula, 'u', ZERO)))),
    escapes,
    breaks: () => [...model.breaks(), ...base.kinks.slice(-FEW_ATOMS)],
    shown: () => [governingEquation(unpaid), equation(premiumOf(U), model.formula)],
    steps: () => [
      ...openingSteps(unpaid).slice(0, 2),
      step(
        [
          'What can happen in a first instant gives an equation. ',
          W(U),
          ' solves it with no payment, and is zero below zero.',
        ],
        governingEquation(unpaid),
      ),
      step(layers ? 'In each layer of the premium, its solutions are sums of exponentials.' : BY_MARCHING),
    ],
  };
}
