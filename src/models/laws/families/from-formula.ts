// Laws given by a typed density or survival function.
import { type Conditions, holds, isOne, shown } from '../../../algebra/assumptions.js';
import { derivative } from '../../../algebra/evaluate/derivative.js';
import { signOf } from '../../../algebra/evaluate/evaluator.js';
import { converges } from '../../../algebra/evaluate/growth.js';
import { breaksOf } from '../../../algebra/evaluate/breakpoints.js';
import { realFunction } from '../../../algebra/evaluate/real-function.js';
import {
  difference,
  type Expr,
  negative,
  ONE,
  product,
  quotient,
  symbolsOf,
  ZERO,
} from '../../../algebra/expr/expr.js';
import { ExpPoly } from '../../../algebra/fractions/exp-poly.js';
import { initialValue } from '../../../algebra/fractions/pole-sum.js';
import { realPart } from '../../../algebra/scalar/functions.js';
import { Scalar, scalars } from '../../../algebra/scalar/scalar.js';
import { figure, invalid } from '../../../errors.js';
import { NON_SMOOTH_TOLERANCE } from '../../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../../lazy.js';
import { checkPhases } from '../../../limits.js';
import { valueAt } from '../../../numeric/piecewise-function.js';
import { gatherAtoms } from '../../../numeric/point-masses.js';
import { CANCELLATION, isOrdinary, SAME_NUMBER, UNDERFLOW } from '../../../numeric/precision.js';
import type { Definition } from '../definition.js';
import { RISING_SURVIVAL, typedPart } from '../density-from-formula.js';
import { POLE_REACH } from '../density-poles.js';
import { type Distribution, measuredMean, tabulatedLaw, transformIntegral } from '../distribution.js';
import { negativeNear, negativePlace, rationalLaw } from '../matrix-exponential.js';
import {
  atomic,
  type Density,
  growthOfTail,
  integrateDensity,
  massOf,
  type MeasurePart,
  reweighted,
  tailTable,
  withUnitMass,
} from '../measure.js';

function decays(formula: ExpPoly, conditions: Conditions): boolean {
  checkPhases(formula.phases, formula.symbolFree);
  return formula.poles.every(({ at }) => holds(conditions, realPart(at).neg(), '>'));
}

/** How far from 1 the mass of a typed law may be found by quadrature. */
const MASS_TOLERANCE = 1e-9;

const TO_NORMALISE = ', unless you add normalize = true';

function requireStartAtOne(survival: Expr): void {
  const start = realFunction(survival, ['x'])(UNDERFLOW);
  if (!(Math.abs(start - 1) < MASS_TOLERANCE))
    throw invalid(`the survival function is ${figure(start)} at 0; its mass must be 1`);
}

/** The jumps of a survival function are atoms: what it falls across a break, less what its density accounts for. */
function survivalAtoms(formula: Expr, density: Density): MeasurePart[] {
  const survives = realFunction(formula, ['x']);
  const places = Float64Array.from(breaksOf(formula));
  // Only a pole gives a typed density an error.
  const reach = density.error ? POLE_REACH : SAME_NUMBER;
  const falls = places.map((x) => {
    const [from, to] = [x * (1 - reach), x * (1 + reach)];
    const fall = survives(from) - survives(to) - integrateDensity(density, () => 1, from, to).value;
    return Math.abs(fall) < (density.error ?? CANCELLATION) ? 0 : fall;
  });
  const rise = falls.findIndex((fall) => fall < 0);
  if (rise >= 0) throw invalid(`the survival function rises at x = ${places[rise]}: its mass there is negative`);
  return falls.some(Boolean) ? [atomic(gatherAtoms(places, falls))] : [];
}

function typedParts(formula: Expr, isSurvival: boolean, normalises: boolean): MeasurePart[] {
  if (isSurvival) requireStartAtOne(formula);
  const part = isSurvival ? typedPart(negative(derivative(formula, 'x')), formula) : typedPart(formula);
  const atoms = isSurvival ? survivalAtoms(formula, part.density as Density) : [];
  const slow = part.decayRate === 0 && part.tailIndex < 0.5 && part.tailIndex > 0 ? tailTable(part, [0]) : undefined;
  const { scale } = part.density as Density;
  const { value, error } = integrateDensity(part.density as Density, () => 1, 0, slow ? scale : Infinity);
  const continuous =
    converges(growthOfTail(part)) && error < Infinity ? value + (slow ? valueAt(slow, scale) : 0) : Infinity;
  const mass = continuous + atoms.reduce((total, part) => total + massOf(part), 0);
  if (
    normalises ? !isOrdinary(mass) : !(Math.abs(mass - 1) <= MASS_TOLERANCE + Math.min(error, NON_SMOOTH_TOLERANCE))
  ) {
    throw invalid(
      isSurvival
        ? 'the survival function does not fall to 0, so its mass is not 1'
        : `the density integrates to ${Number(mass.toPrecision(10))}; its mass must be 1${isOrdinary(mass) ? TO_NORMALISE : ''}`,
    );
  }
  return reweighted([...(continuous > 0 ? [withUnitMass(part, continuous)] : []), ...atoms], 1 / mass);
}

/** A law that is not rational. It is examined at once if it holds no symbol. */
function typedLaw(formula: Expr, isSurvival: boolean, normalises = false): Distribution {
  const symbolFree = [...symbolsOf(formula)].every((name) => name === 'x');
  const parts = lazy(() => typedParts(formula, isSurvival, normalises));
  const infinite = symbolFree && parts().some(({ decayRate, tailIndex }) => decayRate === 0 && tailIndex <= 1);
  const shown = (s: Expr): Expr =>
    isSurvival
      ? difference(ONE, product(s, transformIntegral(formula, s)))
      : quotient(transformIntegral(formula, s), normalises ? transformIntegral(formula, ZERO) : ONE);
  return tabulatedLaw({ mean: infinite ? undefined : measuredMean(symbolFree, parts), symbolFree, parts }, shown);
}

export const density: Definition = {
  name: 'density',
  parameters: { formula: 'formula', normalize: 'flag' },
  alternatives: { normalise: 'normalize' },
  required: 1,
  build(given) {
    const normalises = ['normalize', 'normalise'].some((name) => given.text(name) === 'true');
    const rational = ExpPoly.fromExpr(given.formula('formula'), 'x');
    if (!rational) return typedLaw(given.formula('formula'), false, normalises);
    if (!decays(rational, given.conditions)) throw invalid('the density does not decay, so its integral is not 1');
    const place = negativePlace(rational);
    if (place !== undefined) throw invalid(negativeNear('the density', place));
    const mass = rational.moment(0);
    if (signOf(mass) === 0 || !(normalises || isOne(mass, given.conditions)))
      throw invalid(`the density integrates to ${shown(mass)}; its mass must be 1${TO_NORMALISE}`);
    return rationalLaw(rational.scale(Scalar.one.div(mass)));
  },
};

export const survival: Definition = {
  name: 'survival',
  parameters: { formula: 'formula' },
  build(given) {
    const rational = ExpPoly.fromExpr(given.formula('formula'), 'x');
    if (!rational) return typedLaw(given.formula('formula'), true);
    if (!decays(rational, given.conditions)) throw invalid('the survival function does not fall to 0');
    const mass = initialValue(scalars, rational.poles);
    if (signOf(mass) === 0 || !isOne(mass, given.conditions))
      throw invalid(`the survival function starts at ${shown(mass)}; its mass must be 1`);
    const slope = rational.derivative().scale(Scalar.one.div(mass).neg());
    const place = negativePlace(slope);
    if (place !== undefined) throw invalid(negativeNear(RISING_SURVIVAL, place));
    return rationalLaw(slope);
  },
};
