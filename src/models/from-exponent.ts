// The parts of a process, read off its typed Laplace exponent.
import { type Conditions, requireNonNegative, shown } from '../algebra/assumptions.js';
import { derivative, limitAtZero, valueOrLimit } from '../algebra/evaluate/derivative.js';
import { approxOf, hasClosedForm, Precisions, signOf } from '../algebra/evaluate/evaluator.js';
import { explained } from '../algebra/evaluate/named-constants.js';
import {
  argumentsOf,
  call,
  difference,
  type Expr,
  isCall,
  isNumber,
  mentions,
  nodesOf,
  ONE,
  power,
  product,
  quotient,
  replaceSymbol,
  rewrite,
  S,
  sum,
  symbolsOf,
  termsOf,
  ZERO,
} from '../algebra/expr/expr.js';
import { ExpPoly } from '../algebra/fractions/exp-poly.js';
import { PolyRatio } from '../algebra/polynomial/poly-ratio.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar, total } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { attempt, invalid, unsupported } from '../errors.js';
import { lazy } from '../lazy.js';
import { checkPhases } from '../limits.js';
import { Approx } from '../numeric/disc.js';
import { SUM_ROUNDING } from '../numeric/precision.js';
import { compoundPoisson, type Jumps, NO_JUMPS } from './jumps.js';
import { negativeNear, negativePlace, rationalLaw } from './laws/matrix-exponential.js';
import type { MeasurePart } from './laws/measure.js';
import type { ExponentTerms } from './process.js';

/**
 * Where the first singularity on the left is sought, in units of one over the size of a jump. Nearer counts as a heavy tail,
 * and further as none, since e^{300} leaves no digits. From `slowFrom` on the steps are short, so as to pass no pair of poles.
 */
const DECAY_SEARCH = { from: 1e-9, slowFrom: 1e-3, to: 300 };

function jumpsWith(density: ExpPoly, what: string): Jumps {
  if (density.poles.some(({ at }) => signOf(at) === 0))
    throw invalid('a Laplace exponent has no pole on the imaginary axis');
  const place = negativePlace(density);
  if (place !== undefined)
    throw invalid(`this is not a Laplace exponent: ${negativeNear(`the density of its ${what}`, place)}`);
  const rate = density.moment(0);
  return compoundPoisson(rate, rationalLaw(density.scale(Scalar.one.div(rate))));
}

/** A rational exponent is Ds² + cs − λ plus partial fractions: claims on the left, and gains on the right. */
function rationalParts(ratio: PolyRatio, conditions: Conditions): Omit<ExponentTerms, 'typed'> {
  const { numerator, denominator } = ratio;
  checkPhases(denominator.degree, denominator.symbolFree);
  const { quotient, remainder } = numerator.divide(denominator);
  if (quotient.degree > 2) throw invalid('a Laplace exponent grows at most like s^2');
  if (denominator.coefficient(0).isZero())
    throw invalid('a Laplace exponent is 0 at s = 0, but this one has a pole there');
  if (!numerator.coefficient(0).isZero())
    throw invalid(`a Laplace exponent is 0 at s = 0, but this one is ${shown(ratio.at(Scalar.zero))}`);
  const diffusion = requireNonNegative(quotient.coefficient(2), 'the coefficient of s^2', conditions);
  const premium = quotient.coefficient(1);

  const all =
    denominator.degree > 0 ? ExpPoly.fromTransform(PolyRatio.coprime(remainder, denominator)) : new ExpPoly([]);
  const upward = all.poles.filter(({ at }) => signOf(at) === 1);
  if (diffusion.isZero() && upward.length === 0) requireNonNegative(premium, 'the coefficient of s', conditions);
  if (upward.length > 0 && !all.explicit)
    throw unsupported('the poles of this exponent have no formula; give its claims and gains as distributions');
  const downward = upward.length > 0 ? new ExpPoly(all.poles.filter((pole) => !upward.includes(pole))) : all;
  if (downward.phases === 0 && diffusion.isZero() && signOf(premium) !== -1) throw invalid('this surplus never falls');
  return {
    premium,
    diffusion,
    claims: downward.phases > 0 ? jumpsWith(downward, 'claims') : NO_JUMPS,
    gains: upward.length > 0 ? jumpsWith(new ExpPoly(upward).stretch(Scalar.one.neg()), 'gains') : undefined,
  };
}

/** The parts of the process that has this Laplace exponent. */
export function partsOfExponent(typed: Expr, conditions: Conditions): ExponentTerms {
  const ratio = PolyRatio.fromExpr(typed, 's');
  return { ...(ratio ? rationalParts(ratio, conditions) : generalParts(typed, conditions)), typed };
}

/** The derivatives of the jumps' part J of an exponent. J'' is the transform of x² ν(dx), so from there on they alternate. */
class Derivatives {
  private readonly precisions = new Precisions();
  private readonly formulas: Expr[];

  constructor(jumps: Expr) {
    // Γ(x) = Γ(x + 1)/x takes a pole at s = 0 out of Γ, so that no derivative is 0 × ∞ there.
    const hasPole = (part: Expr): boolean =>
      isCall(part, 'gamma') && isNumber(replaceSymbol(argumentsOf(part)[0], 's', ZERO), 0);
    this.formulas = [
      rewrite(jumps, (part) =>
        hasPole(part) ? quotient(call('gamma', sum(...argumentsOf(part), ONE)), argumentsOf(part)[0]) : undefined,
      ),
    ];
  }

  at(order: number, s: number): Approx {
    while (this.formulas.length <= order) this.formulas.push(derivative(this.formulas[this.formulas.length - 1], 's'));
    return this.precisions.approx(
      (evaluator) => valueOrLimit(evaluator, this.formulas[order], 's', evaluator.arithmetic.fromApprox(Approx.of(s))),
      s === 0 ? 50 : 4,
    );
  }

  /** Whether J is, at s, what an exponent of downward jumps must be. */
  isRegularAt(s: number): boolean {
    return [0, 2, 3].every((order) => {
      const value = this.at(order, s);
      return (
        value.known &&
        value.imaginary().holdsZero() &&
        (order === 0 || value.holdsZero() || value.signs[0] === (-1) ** order)
      );
    });
  }

  /** How far to the left of zero it stays so. */
  decay(scale: number): number {
    let good = 0;
    let bad = DECAY_SEARCH.from / scale;
    while (bad < DECAY_SEARCH.to / scale && this.isRegularAt(-bad))
      [good, bad] = [bad, bad * (bad * scale < DECAY_SEARCH.slowFrom ? 4 : 1.2)];
    if (good === 0 || bad >= DECAY_SEARCH.to / scale) return good && Infinity;
    for (let round = 0; round < 46; round++) {
      const middle = (good + bad) / 2;
      if (this.isRegularAt(-middle)) good = middle;
      else bad = middle;
    }
    return good;
  }
}

function examine(jumps: Expr, derivatives: Derivatives): MeasurePart {
  const atZero = derivatives.at(0, 0);
  if (!atZero.known || atZero.modulus > atZero.radius + SUM_ROUNDING)
    throw invalid(`a Laplace exponent is 0 at s = 0, but this one is ${atZero.known ? atZero.re : 'infinite'}`);
  for (let power = -30; power <= 30; power++) {
    const s = 1.037 * 2 ** power;
    if (!derivatives.isRegularAt(s)) {
      throw invalid(
        `near s = ${Number(s.toPrecision(2))} this is not the Laplace exponent of a surplus that only jumps down; upward jumps are given as gains`,
      );
    }
  }
  const far = Approx.of(1, 0, 0, 20_000);
  if (new Precisions().double.compile(jumps, ['s'])([far]).div(far.mul(far)).logSize() > -60)
    throw invalid('write its term in s^2 as a summand of its own');
  const moments = [1, 2, 3, 4].findIndex((order) => !derivatives.at(order, 0).known);
  const scale = Math.abs(derivatives.at(3, 0).re / derivatives.at(2, 0).re) || 1;
  const hasDelay = [...nodesOf(jumps)].some((node) => isCall(node, 'exp') && mentions(node, 's'));
  return {
    weight: 1,
    transform: jumps,
    decayRate: moments >= 0 ? 0 : derivatives.decay(scale),
    tailIndex: moments >= 0 ? moments + 0.5 : Infinity,
    nonSmooth: hasDelay,
  };
}

/** An exponent that is not rational: its term in s² is the Brownian part, and all the rest, drift included, is the jumps. */
function generalParts(typed: Expr, conditions: Conditions): Omit<ExponentTerms, 'typed'> {
  const quadratic = (term: Expr): Scalar => {
    const ratio = PolyRatio.fromExpr(term, 's');
    return ratio ? ratio.numerator.divide(ratio.denominator).quotient.coefficient(2) : Scalar.zero;
  };
  const terms = termsOf(typed).map((term) => ({ term, weight: quadratic(term) }));
  const diffusion = requireNonNegative(total(terms.map(({ weight }) => weight)), 'the coefficient of s^2', conditions);
  const rest = ({ term, weight }: (typeof terms)[number]): Expr =>
    weight.isZero()
      ? term
      : (PolyRatio.fromExpr(difference(term, product(toExpr(weight), power(S, 2))), 's')?.toExpr(S) ?? term);
  const jumps = sum(...terms.map(rest));
  const symbolFree = [...symbolsOf(jumps)].every((name) => name === 's');
  const derivatives = new Derivatives(jumps);
  const parts = lazy(() => [examine(jumps, derivatives)]);
  const infinite = symbolFree && parts()[0].tailIndex < 1;
  const overSquare = (s: Approx): Approx => new Precisions().double.compile(jumps, ['s'])([s]).div(s.mul(s));
  const slope = derivative(jumps, 's');
  const exactSlope =
    infinite || !hasClosedForm(slope)
      ? undefined
      : attempt(() => toScalar(replaceSymbol(slope, 's', ZERO)), 'invalid-input');
  const isUsable = exactSlope && (!symbolFree || attempt(() => approxOf(exactSlope), 'accuracy'));
  const mean = isUsable
    ? exactSlope.neg()
    : Scalar.fromConstant(
        explained('mu', symbolFree, () => derivatives.at(1, 0).real(), 'the mean gain per unit of time'),
      ).neg();
  return {
    premium: Scalar.zero,
    diffusion,
    claims: {
      mean: infinite ? undefined : mean,
      symbolFree,
      parts,
      exponent: (s) => replaceSymbol(jumps, 's', s),
      compensated: true,
      // The paths have a bounded variation just when κ(s)/s has a limit.
      unboundedVariation: symbolFree && !limitAtZero(overSquare, [2000, 4000]).known,
    },
  };
}
