// The Dickson–Hipp operator T_a, applied to the Lévy measure.
import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { numericConstant } from '../../algebra/evaluate/named-constants.js';
import {
  Constant,
  difference,
  exp,
  type Expr,
  named,
  negative,
  notation,
  type Phrase,
  power,
  product,
  ZERO,
} from '../../algebra/expr/expr.js';
import { timesMonomial, transformAt } from '../../algebra/fractions/pole-sum.js';
import { bound, INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { type Domain, Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { type LaplacePair, rememberingLine, sumOfPairs } from '../../inversion/numeric/laplace-pair.js';
import type { Term } from '../../inversion/transform.js';
import { cached } from '../../lazy.js';
import { type Jumps, NO_JUMPS } from '../../models/jumps.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Element } from '../../numeric/field.js';
import { functionName, letter } from '../text/notation.js';
import { dicksonHippPair, dicksonHippPoles } from './dickson-hipp-numeric.js';

const pairs = new WeakMap<Jumps, Map<string, LaplacePair>>();

/** A ladder and a forcing term often need the same tail, which is then tabulated and sampled once. */
function cachedPair(jumps: Jumps, rates: readonly Scalar[], power: number, rate: Scalar): LaplacePair {
  const known = pairs.get(jumps) ?? new Map<string, LaplacePair>();
  if (known.size > 40) known.clear();
  pairs.set(jumps, known);
  const key = [...rates.map((node) => node.key).sort(), power, rate.key].join(';');
  return cached(known, key, () =>
    rememberingLine(sumOfPairs(jumps.parts().map((part) => [part.weight, dicksonHippPair(part, rates, power, rate)]))),
  );
}

/** T_{a₁} ⋯ T_{aₙ} ν for display, or its value at a place. */
export function tailShown(rates: readonly Scalar[], at?: Expr): Expr {
  const operator = rates.reduce(
    (inner, rate) => notation('#3[#1] #2', '{#3}_{#1} #2', toExpr(rate), inner, OPERATOR),
    LEVY_MEASURE,
  );
  return at ? notation('#1(#2)', '#1(#2)', operator, at) : operator;
}

const raisedTo = power;

/** A letter that is named like a constant, so that it gives way to a symbol and is explained once. */
function explainedLetter(stem: string, sentence: (letter: Expr) => Phrase[]): Expr {
  const letter: Expr = named(
    new Constant({ stem, symbolFree: false, remark: { sentences: () => [sentence(letter)] } }),
  );
  return letter;
}

const LEVY_MEASURE = explainedLetter('nu', (nu) => [nu, ' is the density of the downward jumps, times their rate']);

const OPERATOR = explainedLetter('T', (T) => {
  const [a, f, v, y] = [bound('a'), functionName('f', 'f'), bound('v'), bound('y')];
  const tail = integralOver(v, y, INFINITY, product(exp(negative(product(a, difference(v, y)))), f(v)));
  return [
    equation(notation('#3[#1] f(#2)', '{#3}_{#1} f(#2)', a, y, T), tail),
    ' for any ',
    letter('f'),
    ' (Dickson–Hipp)',
  ];
});

/**
 * y^power e^{rate·y} (T_{a₁} ⋯ T_{aₙ} ν)(y), where T_a f(y) = ∫_y^∞ e^{−a(v−y)} f(v) dv. Up to its sign, the transform
 * of such a tail is the divided difference κ[s, a₁, …, aₙ] of the exponent, and every quantity is built from them.
 */
export function dicksonHipp(jumps: Jumps, rates: readonly Scalar[], power = 0, rate = Scalar.zero): Term {
  const { expPoly } = jumps;
  return {
    symbolFree: allSymbolFree(...rates, rate, jumps),
    pair: () => cachedPair(jumps, rates, power, rate),
    // T_a of e^{rate·y} f is e^{rate·y} T_{a − rate} f.
    tail: power === 0 ? (next) => dicksonHipp(jumps, [...rates, next.sub(rate)], 0, rate) : undefined,
    shown(s) {
      if (jumps === NO_JUMPS) return ZERO;
      const y = bound('y');
      const tail = tailShown(rates, y);
      return power === 0 && rate.isZero()
        ? notation('Laplace[#1](#2)', '\\widehat{#1}(#2)', tailShown(rates), s)
        : integralOver(
            y,
            ZERO,
            INFINITY,
            product(raisedTo(y, power), exp(product(difference(toExpr(rate), s), y)), tail),
          );
    },
    poles: expPoly && ((domain) => timesMonomial(domain, dicksonHippPoles(domain, expPoly.poles, rates), power, rate)),
  };
}

/** (T_{rates} ν)(0), which is also the transform at the first node of the tail with the others. */
export function dicksonHippAtZero(
  jumps: Jumps,
  [first, ...others]: readonly Scalar[],
): <T extends Element<T>>(domain: Domain<T>) => T {
  const { expPoly } = jumps;
  if (expPoly) return (domain) => transformAt(domain, dicksonHippPoles(domain, expPoly.poles, others), first);
  const value = Scalar.fromConstant(
    numericConstant('m', allSymbolFree(jumps, first, ...others), () =>
      dicksonHipp(jumps, others).pair().at(approxOf(first).centre()).real(),
    ),
  );
  return (domain) => domain.of(value);
}
