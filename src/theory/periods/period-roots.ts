// Lundberg's equation in discrete time: E e^{r (S − c)} = e^{δ × length}.
import { Conditions } from '../../algebra/assumptions.js';
import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { numericConstant, reportedConstant } from '../../algebra/evaluate/named-constants.js';
import {
  call,
  Constant,
  exp,
  type Expr,
  named,
  negative,
  notation,
  type Phrase,
  product,
  S,
} from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { exponential, toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import { bulkOf, generatingOf, tailsOfLaw } from '../../models/composed/pieces.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import { tailWith } from '../../models/laws/measure.js';
import type { Periods } from '../../models/periods.js';
import { Approx } from '../../numeric/disc.js';
import { DIFFERENCE_STEP } from '../../numeric/precision.js';
import { enclosedRoot, risingRoot } from '../../numeric/real-roots.js';
import { meaningOf } from '../wiener-hopf/rational-roots.js';
import { rootsInside, unitsOf } from './lattice-formulas.js';

export function periodEquation({ total: law, premium, length }: Periods, discount: Scalar): Expr {
  const transform =
    law.symbolFree && law.composition ? notation('E exp(-s S)', '\\mathrm{E}\\, e^{-s S}') : law.transform(S);
  return equation(product(exp(product(toExpr(premium), S)), transform), exp(toExpr(discount.mul(length))));
}

/** The rate r > 0 at which the equation holds on one side: R for the sign 1, and ρ for −1. */
function rootOn(sign: 1 | -1, { total: law, premium, length }: Periods, discount: Scalar): Approx | undefined {
  const [generating, end] = [
    generatingOf(law),
    sign > 0 ? Math.min(...tailsOfLaw(law).map((tail) => tailWith(tail).decayRate)) : Infinity,
  ];
  const excess = (r: number): Approx =>
    generating(sign * r)
      .log()
      .sub(approxOf(premium).scale(sign * r))
      .sub(approxOf(discount.mul(length)))
      .real();
  const root =
    end > 0
      ? risingRoot((r) => (excess(r).known ? excess(r).re : Infinity), Math.min(end / 2, 1 / bulkOf(law).width))
      : undefined;
  return root !== undefined && excess(root * (1 + DIFFERENCE_STEP)).known ? enclosedRoot(excess, root) : undefined;
}

/** ρ and R, as far as they exist. `profit` is the sign of the drift. */
export function periodRoots(
  periods: Periods,
  discount: Scalar,
  profit: number,
  conditions: Conditions,
): { rho?: Constant; R?: Constant } {
  if (!periods.interest.isZero()) throw unsupported("with interest there is no Lundberg's equation", 'interest');
  const symbolFree = allSymbolFree(periods.total, periods.premium, periods.length, discount);
  const constantFor = (stem: 'rho' | 'R', sign: 1 | -1, isZero: boolean): Constant | undefined => {
    const name = { side: sign > 0 ? 'left' : 'right', meaning: meaningOf(stem, 0) } as const;
    if (isZero) return reportedConstant(stem, Scalar.zero, name);
    const units = sign > 0 ? unitsOf(periods) : undefined;
    const roots = units && rootsInside(units, exponential(discount.mul(periods.length).neg()));
    const largest = roots && (roots.length === 1 || symbolFree) ? roots[0]?.explicit : undefined;
    if (units && largest)
      return reportedConstant(stem, toScalar(call('log', toExpr(Scalar.one.div(largest)))).div(units.unit), name);
    const value = symbolFree ? rootOn(sign, periods, discount) : Approx.unknown;
    const sentences = (): Phrase[][] => [
      [
        sign > 0 ? negative(named(constant)) : named(constant),
        ` is the ${sign > 0 ? 'negative' : 'positive'} root of `,
        periodEquation(periods, discount),
      ],
    ];
    const constant: Constant = numericConstant(stem, symbolFree, () => value ?? Approx.unknown, {
      ...name,
      remark: { sentences },
    });
    return value && constant;
  };
  const R = constantFor('R', 1, discount.isZero() && profit <= 0);
  if (!R)
    conditions.note(
      'There is no R: the moment generating function of the total of a period ends before a root, or the premium covers every total.',
    );
  return { rho: constantFor('rho', -1, discount.isZero() && profit >= 0), R };
}
