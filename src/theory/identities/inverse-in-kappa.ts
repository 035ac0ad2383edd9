// The inverse of a transform that is written in the Laplace exponent.
import { approxOf, signOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  argumentsOf,
  call,
  difference,
  exp,
  type Expr,
  factorsOf,
  isCall,
  isSymbolFreeIn,
  mentions,
  ONE,
  product,
  quotient,
  replaceSymbol,
  S,
  sum,
  symbol,
  termsOf,
  ZERO,
} from '../../algebra/expr/expr.js';
import { factorRatio } from '../../algebra/fractions/exp-poly.js';
import { type Factor, partialFractions } from '../../algebra/fractions/partial-fractions.js';
import { PolyRatio } from '../../algebra/polynomial/poly-ratio.js';
import { Poly } from '../../algebra/polynomial/poly.js';
import { rootsOf } from '../../algebra/polynomial/roots.js';
import { isComplex, toScalar } from '../../algebra/scalar/functions.js';
import { Scalar, scalars, total } from '../../algebra/scalar/scalar.js';
import { asLinear, dependsOn } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { type Inverse, inverseOf } from '../../inversion/inverse.js';
import { type NumericTransform, inFull, pointsOn } from '../../inversion/numeric/method.js';
import type { InverseSource } from '../../inversion/numeric/numeric-inverse.js';
import { convolved } from '../../inversion/operations.js';
import { Transform } from '../../inversion/transform.js';
import { sampledInverse, typedInverse } from '../../inversion/typed-inverse.js';
import { requireSpectrallyNegative } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { U } from '../text/notation.js';
import { fromZero, slopesInU, type Fluctuation } from './fluctuation.js';

/** Stands for κ(s) while the transform is taken apart. */
export const KAPPA = symbol('kappa_');

/** The factors of a rational function, with its leading coefficient. */
function factorsOfRatio({ numerator, denominator }: PolyRatio): { lead: Scalar; factors: Factor[] } {
  const rootsAs = (polynomial: Poly, sign: number): Factor[] =>
    polynomial.degree > 0
      ? factorRatio(PolyRatio.coprime(Poly.one, polynomial), { stem: 'r' }, 1, false).factors.map(({ at, power }) => ({
          at,
          power: -sign * power,
        }))
      : [];
  return { lead: numerator.leading, factors: [...rootsAs(numerator, 1), ...rootsAs(denominator, -1)] };
}

/** The partial fractions in κ of a transform without delays. Each 1/(κ(s) − q) is a scale function, with the roots that it has. */
function byScaleFunctions(transform: Expr, functions: Fluctuation): Inverse[] | undefined {
  const inKappa = PolyRatio.fromExpr(transform, 'kappa_');
  if (!inKappa || inKappa.numerator.degree > inKappa.denominator.degree) return undefined;
  const roots = inKappa.denominator.degree > 0 ? rootsOf(inKappa.denominator) : [];
  const discounts = roots.flatMap(({ explicit: q, multiplicity }) =>
    q && !dependsOn(q, 's') && !isComplex(q) && (signOf(q) ?? -1) >= 0 ? { at: q, power: -multiplicity } : [],
  );
  if (discounts.length < roots.length) return undefined;
  const poles = partialFractions(scalars, {
    factors: discounts,
    polynomial: inKappa.numerator.coefficients,
    poles: [],
  });
  const terms = [
    { weight: inKappa.numerator.divide(inKappa.denominator).quotient.coefficient(0), q: Scalar.zero, order: 0 },
    ...poles.flatMap(({ at, coefficients }) => coefficients.map((weight, j) => ({ weight, q: at, order: j + 1 }))),
  ].filter(({ weight }) => !weight.isZero());
  const ratios = terms.map(({ weight }) => PolyRatio.fromExpr(toExpr(weight), 's'));
  if (!ratios.every((ratio) => ratio !== undefined)) return undefined;
  return terms.map(({ q, order }, k) => {
    const { lead, factors } = factorsOfRatio(ratios[k]);
    let own = Transform.constant(lead);
    for (let j = 0; j < order; j++) own = convolved(own, [{ at: functions.rho(q), power: -1 }], functions.ladder(q));
    return inverseOf(
      factors.reduce((all, { at, power }) => all.times(at, power), own),
      order > 0 ? functions.context : { ...functions.context, options: {} },
    );
  });
}

/** A term of the transform as e^{−delay·s} times the rest. */
function withoutDelay(term: Expr): { delay: Scalar; rest: Expr } {
  const lines = factorsOf(term).map((factor) =>
    isCall(factor, 'exp') && !mentions(factor, 'kappa_')
      ? asLinear(toScalar(argumentsOf(factor)[0]), ['s'])
      : undefined,
  );
  return {
    delay: total(lines.map((line) => line?.slopes[0] ?? Scalar.zero)).neg(),
    rest: product(...factorsOf(term).map((factor, k) => (lines[k] ? exp(toExpr(lines[k].offset)) : factor))),
  };
}

/** Two sizes of s, in units of one over the model's length, between which a transform without an impulse falls. */
const FAR_OUT = [1e6, 1e9];

function noteImpulse(transform: Expr, { process, context }: Fluctuation): void {
  const ratio = PolyRatio.fromExpr(transform, 's');
  const falls = (): boolean => {
    const [near, far] = FAR_OUT.map((s) => asFunction(transform, ['s'])(s / process.length));
    return !far.known || far.holdsZero() || far.modulus < 0.9 * near.modulus;
  };
  if (ratio ? ratio.numerator.degree >= ratio.denominator.degree : isSymbolFreeIn(transform, 's') && !falls())
    context.conditions.note(
      'The transform does not vanish at infinity. Its inverse has an impulse at 0, which is left out.',
    );
}

/** The inverse at x of a formula in s and KAPPA. */
export function inverseInKappa(transform: Expr, x: Expr, functions: Fluctuation): Expr {
  const { process, context } = functions;
  const whole = mentions(transform, 'kappa_') ? replaceSymbol(transform, 'kappa_', functions.kappa(S)) : transform;
  const byParts = termsOf(transform).map((term) => {
    const { delay, rest } = withoutDelay(term);
    const curves =
      process.spectrallyNegative && process.canRise && (signOf(delay) ?? -1) >= 0
        ? byScaleFunctions(rest, functions)
        : undefined;
    const later = difference(x, toExpr(delay));
    const inverse = curves && sum(...curves.map((curve) => apply(curve, later)));
    return inverse && (delay.isZero() ? inverse : call('if', call('>=', later, ZERO), inverse, ZERO));
  });
  if (!byParts.every((part) => part !== undefined)) return typedInverse(whole, x, context).formula;
  noteImpulse(whole, functions);
  return sum(...byParts);
}

/** The transform of W, or with θ of Z. |W| is at most the W of the discount −q, so no pole lies to the right of that root. */
function belowZeroSource(functions: Fluctuation, q: Scalar, theta?: Scalar): InverseSource {
  const transform = (): NumericTransform => {
    const ladder = functions.ladder(q.neg());
    const [exponent, rho, rate] = [ladder.sampled(), approxOf(ladder.rho), approxOf(q)];
    const kappaOf = (s: Approx, value: Approx): Approx => value.mul(s.sub(rho)).sub(rate);
    const shift = theta && approxOf(theta);
    const atTheta = theta && approxOf(toScalar(functions.kappa(toExpr(theta))));
    const from = (s: Approx, kappa: Approx): Approx =>
      (shift && atTheta ? kappa.sub(atTheta).div(s.sub(shift)) : Approx.one).div(kappa.sub(rate));
    return {
      abscissa: Math.max(rho.re, shift?.re ?? 0),
      nonSmooth: exponent.nonSmooth,
      bandwidth: exponent.bandwidth,
      at: (s) => from(s, kappaOf(s, exponent.at(s))),
      line(line) {
        const values = exponent.line(inFull(line));
        return pointsOn(line).map((s, k) => from(s, kappaOf(s, values.at(k))));
      },
    };
  };
  const initial = (): Approx => (theta ? Approx.one : asFunction(functions.W(ZERO, q.neg()))(0));
  return { transform, initial };
}

/**
 * The scale functions are entire in the discount, so their transforms hold below zero too, where the roots may be complex. `which` is
 * the order of a derivative of W, or the θ of Z.
 */
export function atNegativeDiscount(functions: Fluctuation, x: Expr, q: Scalar, which: number | Scalar): Expr {
  const { process, context } = functions;
  requireSpectrallyNegative(process, 'a scale function');
  const [kappa, theta] = [functions.kappa(S), which instanceof Scalar ? toExpr(which) : undefined];
  const above = theta ? quotient(difference(kappa, functions.kappa(theta)), difference(S, theta)) : ONE;
  const isClosed = process.isRational && context.options.method !== 'numeric';
  const formula = isClosed
    ? typedInverse(quotient(above, difference(kappa, toExpr(q))), U, context).formula
    : sampledInverse(
        belowZeroSource(functions, q, which instanceof Scalar ? which : undefined),
        U,
        context,
        process.symbolFree && q.symbolFree,
      ).formula;
  const value = replaceSymbol(slopesInU(formula, which instanceof Scalar ? 0 : which, process), 'u', x);
  return fromZero(x, value, theta ? exp(product(theta, x)) : ZERO);
}
