// A premium that is constant in layers, with rational claims: an exponential polynomial in each layer.
import { holds, shown } from '../../algebra/assumptions.js';
import { Precisions } from '../../algebra/evaluate/evaluator.js';
import { derivedNumber } from '../../algebra/evaluate/named-constants.js';
import {
  apply,
  call,
  difference,
  ONE,
  product,
  quotient,
  replaceSymbol,
  sum,
  ZERO,
  type Expr,
} from '../../algebra/expr/expr.js';
import { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import { partialFractions, poleSites } from '../../algebra/fractions/partial-fractions.js';
import {
  addPoles,
  initialValue,
  polesIn,
  type PoleSum,
  scalePoles,
  SINGLE_STEP,
} from '../../algebra/fractions/pole-sum.js';
import { bound, integralOver } from '../../algebra/print/bound.js';
import { listed } from '../../algebra/print/statement.js';
import { step } from '../../algebra/print/step.js';
import { isComplex, toScalar } from '../../algebra/scalar/functions.js';
import { type Domain, Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unexpanded } from '../../algebra/scalar/unexpanded.js';
import { invalid } from '../../errors.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import type { RationalTransform } from '../../inversion/exact/rational-transform.js';
import { convolved, plus, transformOf } from '../../inversion/operations.js';
import { type Divisor, Transform } from '../../inversion/transform.js';
import { cached, lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { type Layer, withPremium } from '../../models/surplus-premium.js';
import { type Element } from '../../numeric/field.js';
import { gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import type { Curve } from '../rules/pair.js';
import { functionName, letter, SOURCES, U, X } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { openingSteps, type PremiumQuestion, type PremiumSolution } from './question.js';

type Terms = PoleSum<Scalar>;

const known = (poles: Terms): Transform =>
  Transform.of({
    symbolFree: poles.every(({ at, coefficients }) => allSymbolFree(at, ...coefficients)),
    poles: (domain) => polesIn(domain, poles),
    pair: () => {
      throw new Error('a closed form has no numeric route');
    },
  });

const scaleTransform = (ladder: LadderExponent): Transform => ladder.potential.times(ladder.rho, -1);

/** The partial fractions, with a name for each long coefficient, so that the next layer's formulas do not hold all before. */
function withNames(transform: Transform, stem: string, phases: number): Terms {
  const build = transform.asRational() as RationalTransform;
  const { symbolFree } = transform;
  const found = new Map<unknown, PoleSum<unknown>>();
  const sites = poleSites<unknown>(symbolFree ? build(new Precisions().double) : build(unexpanded));
  return addPoles(
    sites.map(({ at, power: order }) => ({
      at,
      coefficients: Array.from({ length: -order }, (_, j) =>
        derivedNumber(stem, symbolFree, phases, <T extends Element<T>>(domain: Domain<T>): T => {
          const poles = cached(found, domain, () => partialFractions(domain, build(domain))) as PoleSum<T>;
          return poles.find((pole) => pole.at.equals(at))?.coefficients[j] ?? domain.zero;
        }),
      ),
    })),
  );
}

/**
 * A solution f goes on, where the premium has fallen by α, as f + α V ∗ f', with the scale function V of the new premium
 * (Kyprianou and Loeffen). In transforms that is ((κ − δ) f̂ − α f(0)) V̂, in which the old roots cancel.
 */
function refracted(f: Terms, below: LadderExponent, above: LadderExponent, income: Scalar): Transform {
  const fall = below.process.premium.sub(above.process.premium);
  const { lead, factors } = below.factored?.() as ReturnType<NonNullable<Divisor['factored']>>;
  const V = scaleTransform(above);
  const carried = convolved(
    known(f).scale(lead),
    [...factors, { at: below.rho, power: 1 }, { at: above.rho, power: -1 }],
    above,
  );
  return plus(carried, V.scale(fall.mul(initialValue(scalars, f)).neg()), V.times(Scalar.zero, -1).scale(income.neg()));
}

/** Opaque constants count as real in exact arithmetic, so with complex roots the coefficients keep their names. */
class LayerForm extends ClosedForm {
  constructor(
    f: Terms,
    readonly keepsNames: boolean,
  ) {
    super(known(f).asRational() as RationalTransform, known(f).symbolFree);
  }
}

/** Any one solution for the premium of the first layer. A constant is one for every premium. */
function firstSolution(
  { payment, context, name }: PremiumQuestion,
  ladder: LadderExponent,
): Transform | { constant: Terms } | undefined {
  const { discount, penalty, creep } = payment;
  const { constant } = penalty;
  if (constant && (constant.isZero() || discount.isZero()) && (!ladder.process.creeps || constant.equals(creep)))
    return { constant: scalePoles(SINGLE_STEP, constant) };
  const { curve } = gerberShiuFunction(ladder.process, payment, context, name, ladder);
  return curve instanceof ClosedForm ? transformOf(curve) : undefined;
}

/** One solution and the scale function are carried through the layers. The multiple of the second is added that cancels the growth in the last. */
export function inLayers(
  question: PremiumQuestion,
  layers: readonly Layer[],
): { W: Curve; phi: Curve; ladders: LadderExponent[] } | undefined {
  const {
    model: { base, field, formula },
    payment,
    dividends,
    context,
  } = question;
  const ladders = layers.map(({ premium }) => {
    if (!base.hasBrownianPart && !holds(context.conditions, premium, '>'))
      throw invalid(`the premium must stay positive, but falls to ${shown(premium)}`, field);
    return new LadderExponent(withPremium(base, premium), payment.discount, context);
  });
  const start = firstSolution(question, ladders[0]);
  if (!start) return undefined;
  const carried = (first: Transform, stem: string, isPaid: boolean): Terms[] =>
    layers.slice(1).reduce(
      (all, { from }, k) => {
        const income = isPaid && dividends?.threshold.equals(from) ? dividends.rate : Scalar.zero;
        return [
          ...all,
          withNames(
            refracted(new ExpPoly(all[k]).shift(from.sub(layers[k].from)).poles, ladders[k], ladders[k + 1], income),
            stem,
            base.phases,
          ),
        ];
      },
      [withNames(first, stem, base.phases)],
    );
  const particular =
    'constant' in start && !dividends
      ? layers.map(() => start.constant)
      : carried('constant' in start ? known(start.constant) : start, 'G', true);
  const rising = carried(scaleTransform(ladders[0]), 'H', false);

  const last = layers.length - 1;
  const { rho } = ladders[last];
  const atRho = (f: Terms): readonly Scalar[] => f.find(({ at }) => at.equals(rho))?.coefficients ?? [];
  const order = atRho(rising[last]).length - 1;
  const share = (atRho(particular[last])[order] ?? Scalar.zero).div(atRho(rising[last])[order]).neg();
  const keepsNames = [...particular, ...rising].flat().some(({ at }) => isComplex(at));
  const pieced = (parts: Terms[]): Curve => {
    const forms = parts.map((part) => new LayerForm(part, keepsNames));
    const slopes = lazy(() => parts.map((part) => new LayerForm(new ExpPoly(part).derivative().poles, keepsNames)));
    const chosen = (among: LayerForm[], x: Expr): Expr =>
      among
        .map((form, k) => apply(form, difference(x, toExpr(layers[k].from))))
        .reduceRight((above, piece, k) => call('if', call('<', x, toExpr(layers[k + 1].from)), piece, above));
    // Without a Brownian part, the slope times the premium is continuous. On an edge, the premium is that of the typed formula.
    const onEdge = (x: Expr): Expr => {
      const edge = base.hasBrownianPart ? undefined : layers.find(({ from }) => from.equals(toScalar(x)));
      return edge ? quotient(toExpr(edge.premium), replaceSymbol(formula, 'u', x)) : ONE;
    };
    return { at: (x) => chosen(forms, x), slope: (x) => product(onEdge(x), chosen(slopes(), x)) };
  };
  const bounded = particular.map((part, k) => addPoles(part, scalePoles(rising[k], share)));
  return { W: pieced(rising), phi: pieced(bounded), ladders };
}

export function byLayers(question: PremiumQuestion, layers: readonly Layer[]): PremiumSolution | undefined {
  const { phi, ladders = [] } = inLayers(question, layers) ?? {};
  if (!phi) return undefined;
  const [x, y, f] = [X, bound('y'), functionName('f', 'f')];
  const convolution = integralOver(
    y,
    ZERO,
    x,
    product(functionName('V', 'V')(difference(x, y)), functionName("f'", "f'")(y)),
  );
  return {
    formula: phi.at(U),
    steps: () => [
      ...openingSteps(question),
      ...ladders.map(({ process, exactRoots }) =>
        step([
          'For the premium ',
          toExpr(process.premium),
          ", Lundberg's equation has the roots ",
          ...listed(
            [...(exactRoots?.right ?? []), ...(exactRoots?.left ?? [])].map(({ at }) => toExpr(at)),
            6,
          ),
          '.',
        ]),
      ),
      step(
        [
          'Where the premium falls by ',
          letter('a'),
          ', a solution ',
          f(x),
          ` goes on as follows, with the distance from there and the scale function of the new premium. That is due to ${SOURCES.refracted}.`,
        ],
        sum(f(x), product(letter('a'), convolution)),
      ),
      step(
        'One solution and the scale function of the first layer are carried through all layers so, and combined to cancel the growing term of the last.',
      ),
    ],
  };
}
