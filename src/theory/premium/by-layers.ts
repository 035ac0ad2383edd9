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
import { step, type Step } from '../../algebra/print/step.js';
import { isComplex, toScalar } from '../../algebra/scalar/functions.js';
import { type Domain, Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unexpanded } from '../../algebra/scalar/unexpanded.js';
import { invalid } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import type { RationalTransform } from '../../inversion/exact/rational-transform.js';
import { convolved, plus, transformOf } from '../../inversion/operations.js';
import { type Divisor, Transform } from '../../inversion/transform.js';
import { cached, lazy } from '../../lazy.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { type Layer, SurplusPremium, withPremium } from '../../models/surplus-premium.js';
import { type Element } from '../../numeric/field.js';
import { gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import type { Cashflow, Curve, DividendFlow } from '../rules/pair.js';
import { Written, writtenCurve } from '../rules/written.js';
import { functionName, letter, PLAIN, SOURCES, X } from '../text/notation.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';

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
  { penalty, creep }: Cashflow,
  ladder: LadderExponent,
  context: Context,
): Transform | { constant: Terms } | undefined {
  const { discount } = ladder;
  const { constant } = penalty;
  if (constant && (constant.isZero() || discount.isZero()) && (!ladder.process.creeps || constant.equals(creep)))
    return { constant: scalePoles(SINGLE_STEP, constant) };
  const { curve } = gerberShiuFunction(ladder.process, { discount, penalty, creep }, context, PLAIN, ladder);
  return curve instanceof ClosedForm ? transformOf(curve) : undefined;
}

/** The scale function of the first layer, and any other solution there, are carried through all layers. */
export class InLayers {
  private readonly ladders: LadderExponent[];
  private readonly rising = lazy(() => this.carried(scaleTransform(this.ladders[0]), 'H'));

  constructor(
    private readonly model: SurplusPremium,
    private readonly layers: readonly Layer[],
    discount: Scalar,
    private readonly context: Context,
  ) {
    const { base, field } = model;
    this.ladders = layers.map(({ premium }) => {
      if (!base.hasBrownianPart && !holds(context.conditions, premium, '>'))
        throw invalid(`the premium must stay positive, but falls to ${shown(premium)}`, field);
      return new LadderExponent(withPremium(base, premium), discount, context);
    });
  }

  private carried(first: Transform, stem: string, dividends?: DividendFlow): Terms[] {
    const [{ layers, ladders }, { phases }] = [this, this.model.base];
    const all = [withNames(first, stem, phases)];
    layers.slice(1).forEach(({ from }, k) => {
      const income = dividends?.threshold.equals(from) ? dividends.rate : Scalar.zero;
      const arriving = new ExpPoly(all[k]).shift(from.sub(layers[k].from)).poles;
      all.push(withNames(refracted(arriving, ladders[k], ladders[k + 1], income), stem, phases));
    });
    return all;
  }

  private pieced(parts: Terms[]): Curve<Written, Expr> {
    const [{ layers }, { base, formula }] = [this, this.model];
    const keepsNames = [...parts, ...this.rising()].flat().some(({ at }) => isComplex(at));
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
    return writtenCurve(
      (x) => chosen(forms, x),
      (x) => product(onEdge(x), chosen(slopes(), x)),
    );
  }

  readonly W = lazy(() => this.pieced(this.rising()));

  /** The multiple of W is added that cancels the growth in the last layer. */
  phi(cashflow: Cashflow): Curve<Written, Expr> | undefined {
    const [{ layers, ladders }, { dividends }] = [this, cashflow];
    const start = firstSolution(cashflow, ladders[0], this.context);
    if (!start) return undefined;
    const particular =
      'constant' in start && !dividends
        ? layers.map(() => start.constant)
        : this.carried('constant' in start ? known(start.constant) : start, 'G', dividends);
    const [rising, last] = [this.rising(), layers.length - 1];
    const atRho = (f: Terms): readonly Scalar[] => f.find(({ at }) => at.equals(ladders[last].rho))?.coefficients ?? [];
    const order = atRho(rising[last]).length - 1;
    const share = (atRho(particular[last])[order] ?? Scalar.zero).div(atRho(rising[last])[order]).neg();
    return this.pieced(particular.map((part, k) => addPoles(part, scalePoles(rising[k], share))));
  }

  steps(): Step[] {
    const [x, y, f] = [X, bound('y'), functionName('f', 'f')];
    const scale = functionName('W_new', 'W_{\\mathrm{new}}');
    const convolution = integralOver(y, ZERO, x, product(scale(difference(x, y)), functionName("f'", "f'")(y)));
    return [
      ...this.ladders.map(({ process, exactRoots }) =>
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
          ' goes on as follows, with the distance from there and the scale function ',
          scale(x),
          ` of the new premium. That is due to ${SOURCES.refracted}.`,
        ],
        sum(f(x), product(letter('a'), convolution)),
      ),
      step(
        'One solution and the scale function of the first layer are carried through all layers so, and combined to cancel the growing term of the last.',
      ),
    ];
  }
}
