// A true law of few phases near a given one.
import { apartFromBudget } from '../../../algebra/budget.js';
import { approxOf, numberOf } from '../../../algebra/evaluate/evaluator.js';
import { type Expr, number, power, product, quotient, S, sum } from '../../../algebra/expr/expr.js';
import { ExpPoly } from '../../../algebra/fractions/exp-poly.js';
import { addPoles, type Pole } from '../../../algebra/fractions/pole-sum.js';
import { writeOut } from '../../../algebra/print/statement.js';
import { spellingOf } from '../../../algebra/print/text.js';
import { I, imaginaryPart, realPart } from '../../../algebra/scalar/functions.js';
import { Scalar } from '../../../algebra/scalar/scalar.js';
import { toExpr } from '../../../algebra/scalar/to-expr.js';
import { beyondLimit, invalid, unsupported } from '../../../errors.js';
import { cached } from '../../../lazy.js';
import { Approx } from '../../../numeric/disc.js';
import {
  basisAt,
  columnsOf,
  ExponentialFit,
  type FitSamples,
  type Mode,
  phasesIn,
  sumOfModes,
  targetOf,
} from '../../../numeric/fitting/exponential-fit.js';
import {
  distanceFrom,
  LARGEST_COEFFICIENT,
  samplesOf,
  type Trace,
  traceOf,
} from '../../../numeric/fitting/half-line.js';
import { leastSquaresAbove } from '../../../numeric/fitting/least-squares.js';
import { DAMPED_OUT } from '../../../numeric/precision.js';
import type { Definition } from '../definition.js';
import { DistributionFunction } from '../distribution-function.js';
import { allSymbolFree, type Distribution } from '../distribution.js';
import { negativePlace, rationalLaw } from '../matrix-exponential.js';
import { kinksOf } from '../measure.js';

/** No more phases are added once the equilibrium laws are this near. */
const NEAR_ENOUGH = 1e-9;
/** The rows that fix the mass and the mean weigh so much more than the others. */
const FIXED = 1e5;
/** The density is held above these shares of the slowest exponential, each larger one where the one before leaves a dip. */
const MARGINS = [1e-11, 1e-9, 1e-7, 1e-5, 1e-3];
/** Points in each doubling of x where the density is held up. */
const HELD = 32;
const RATE_DIGITS = 5;
const MOST_TERMS = 40;

const PRINTED_DIGITS = 12;

/**
 * The equilibrium tail G(x) = E(X − x)₊/mean is fitted as Σ c e^{−ax}. G(0) = 1 and G'(0) = −1/mean give the mass and the mean,
 * and the density is mean × G''. Lengths are in means.
 */
function constrained(modes: readonly Mode[], samples: FitSamples, margin: number): number[] {
  const fixed = [0, 1].map((order) => basisAt(modes, 0, order));
  const columns = columnsOf(modes, samples).map((column, j) =>
    Float64Array.of(...column, ...fixed.map((row) => FIXED * row[j])),
  );
  const target = Float64Array.of(...targetOf(samples, columns[0].length - 2), FIXED, -FIXED);
  const [slowest, fastest] = [Math.min, Math.max].map((pick) => pick(...modes.map(({ rate }) => rate)));
  const count = Math.ceil(HELD * Math.log2((HELD ** 2 * DAMPED_OUT * fastest) / slowest));
  const places = [0, ...Array.from({ length: count }, (_, k) => (10 * DAMPED_OUT * 2 ** (-k / HELD)) / slowest)];
  const rows = places.map((x) => basisAt(modes, x, 2).map((value) => value * Math.exp(slowest * x)));
  const floor = margin * (slowest * Math.min(1, slowest)) ** 2;
  return leastSquaresAbove(
    columns,
    target,
    rows,
    places.map((x) => floor + margin * Math.exp(slowest * x - Math.max(1, slowest) * x)),
  );
}

/** The density with exact coefficients. It is scaled so that the mass and the mean are exact too. */
function densityFrom(modes: readonly Mode[], coefficients: readonly number[], mean: Scalar): ExpPoly {
  const left = [...coefficients];
  const exact = (value = 0): Scalar => Scalar.fromNumber(Number(value.toPrecision(15)));
  const terms = modes.map(({ rate, frequency }) => {
    const at = exact(-rate).add(I.mul(exact(frequency)));
    const c = frequency
      ? exact(left.shift())
          .sub(I.mul(exact(left.shift())))
          .div(Scalar.fromNumber(2))
      : exact(left.shift());
    const mirrored = (z: Scalar): Scalar => realPart(z).sub(I.mul(imaginaryPart(z)));
    const pole = { at, coefficients: [c.mul(at).mul(at)] };
    return new ExpPoly(
      frequency ? [pole, { at: mirrored(at), coefficients: pole.coefficients.map(mirrored) }] : [pole],
    );
  });
  return withMean(ExpPoly.sum(terms), mean);
}

const withMean = (density: ExpPoly, mean: Scalar): ExpPoly =>
  density.scale(Scalar.one.div(density.moment(0))).stretch(mean.mul(density.moment(0)).div(density.moment(1)));

/** Erlang laws of one rate and of the shapes up to `terms`. They serve a narrow law, for which exponentials would have to cancel. */
function erlangMixture(trace: Trace, terms: number, mean: Scalar): { density: ExpPoly; distance: number } {
  const { at, values } = samplesOf(trace, 0);
  const shapes = Array.from({ length: terms }, (_, k) => k + 1);
  /** E(X − x)₊ for each shape. */
  const stopLosses = (rate: number, x: number): number[] => {
    let [chance, above, total] = [Math.exp(-rate * x), 0, 0];
    return shapes.map((k) => {
      total += (above += chance) / rate;
      chance *= (rate * x) / k;
      return total;
    });
  };
  const withRate = (rate: number): { rate: number; weights: number[]; distance: number } => {
    const rows = Array.from(at, (x) => stopLosses(rate, x));
    const columns = shapes.map((k) => Float64Array.of(...rows.map((row) => row[k - 1]), FIXED, (FIXED * k) / rate));
    const free = leastSquaresAbove(
      columns,
      Float64Array.of(...values, FIXED, FIXED),
      shapes.map((k) => shapes.map((j) => Number(j === k))),
      shapes.map(() => 0),
    );
    const weights = free.map((weight) => (weight > NEAR_ENOUGH ? Number(weight.toPrecision(2 * RATE_DIGITS)) : 0));
    const [mass, size] = [0, 1].map((order) =>
      weights.reduce((all, weight, k) => all + weight * ((k + 1) / rate) ** order, 0),
    );
    const tail = (x: number): number =>
      stopLosses(rate, (x * size) / mass).reduce((all, value, k) => all + (value * weights[k]) / size, 0);
    return { rate, weights, distance: distanceFrom(trace, tail) || Infinity };
  };
  const { rate, weights, distance } = Array.from({ length: 13 }, (_, k) =>
    withRate(Number((terms ** ((k + 2) / 14)).toPrecision(3))),
  ).reduce((a, b) => (b.distance < a.distance ? b : a));
  const beta = Scalar.fromNumber(rate);
  const poles = addPoles([
    { at: beta.neg(), coefficients: weights.map((weight, k) => Scalar.fromNumber(weight).mul(beta.pow(k + 1))) },
  ]);
  return { density: withMean(new ExpPoly(poles), mean), distance };
}

function nearLaw(law: Distribution, mean: Scalar, terms: number): { density: ExpPoly; distance: number } {
  const [functions, size] = [new DistributionFunction(law.parts()), numberOf(mean)];
  const kinks = law.parts().flatMap((part) => (part.nonSmooth ? kinksOf(part).map((x) => x / size) : []));
  const trace = traceOf((x) => Approx.of(x > 0 ? functions.tail(x * size, 2) / size : 1), 1, NEAR_ENOUGH, kinks);
  if (!trace) throw unsupported('the tail of the distribution is too heavy for exponentials');
  const decimalMean = mean.fraction ? mean : Scalar.fromNumber(size);
  let best = {
    density: densityFrom([{ rate: 1 }], [1], decimalMean),
    distance: distanceFrom(trace, (x) => Math.exp(-x)),
  };
  if (terms > 1)
    best = [best, erlangMixture(trace, terms, decimalMean)].reduce((a, b) => (b.distance < a.distance ? b : a));
  const fits = [new ExponentialFit([], samplesOf(trace, NEAR_ENOUGH / LARGEST_COEFFICIENT))];
  while (phasesIn(fits[0].modes) < terms && Math.max(...fits[0].errors()) > NEAR_ENOUGH)
    fits.unshift(fits[0].grown(phasesIn(fits[0].modes) + 2 <= terms));
  // Fewer phases are tried as long as their free fit is nearer than the best law so far.
  for (const fit of fits) {
    if (fit.modes.length < 2 || Math.max(...fit.errors()) > best.distance / 2) break;
    const short = (value: number): number => Number(value.toPrecision(RATE_DIGITS));
    const modes = fit.modes.map(({ rate, frequency }) => ({
      rate: short(rate),
      frequency: frequency && short(frequency),
    }));
    for (const margin of MARGINS) {
      const coefficients = constrained(modes, fit.samples, margin);
      // What is left of the constraints is fixed by a change of scale, which moves the tail by no more than that.
      const distance =
        distanceFrom(trace, (x) => sumOfModes(modes, coefficients, x)) +
        [0, 1].reduce((all, order) => all + 2 * Math.abs(sumOfModes(modes, coefficients, 0, order) - (-1) ** order), 0);
      if (!(distance < best.distance)) break;
      const density = densityFrom(modes, coefficients, decimalMean);
      if (negativePlace(density) !== undefined) continue;
      best = { density, distance };
      break;
    }
  }
  return best;
}

/** The transform, a pole or a conjugate pair at a time. Long fractions keep their values, and print as decimals. */
function termByTerm({ poles }: ExpPoly, s: Expr): Expr {
  const groups = new Map<string, Pole<Scalar>[]>();
  for (const pole of poles)
    cached(groups, `${approxOf(pole.at).re} ${Math.abs(approxOf(pole.at).im)}`, () => []).push(pole);
  const short = (value: Scalar): Expr =>
    value.fraction
      ? product(number(value.fraction.sign), {
          kind: 'number',
          value: value.fraction.sign < 0 ? value.fraction.neg() : value.fraction,
          decimal: String(Math.abs(Number(numberOf(value).toPrecision(PRINTED_DIGITS)))),
        })
      : toExpr(value);
  const fractions = ({ at, coefficients }: Pole<Scalar>): Expr[] =>
    coefficients.map((c, j) => quotient(short(c), power(sum(s, short(at.neg())), j + 1)));
  const pair = ({ at, coefficients: [c] }: Pole<Scalar>): Expr => {
    const [a, b, twice] = [realPart(at), imaginaryPart(at), c.add(c)];
    const shifted = sum(s, short(a.neg()));
    return quotient(
      sum(product(short(realPart(twice)), shifted), short(imaginaryPart(twice).mul(b).neg())),
      sum(power(shifted, 2), short(b.mul(b))),
    );
  };
  return sum(...[...groups.values()].flatMap((group) => (group.length > 1 ? pair(group[0]) : fractions(group[0]))));
}

export const exponentials: Definition = {
  name: 'exponentials',
  parameters: { law: 'law', terms: 'number' },
  build(given) {
    const [law, count] = [given.law('law'), given.positive('terms')];
    if (!allSymbolFree(law, count)) throw unsupported('exponentials needs values for the symbols of its distribution');
    const terms = numberOf(count);
    if (!Number.isInteger(terms)) throw invalid('the terms of exponentials must be a whole number');
    if (law.expPoly && law.expPoly.phases <= terms) return law;
    if (terms > MOST_TERMS) throw beyondLimit(`the limit of the terms of exponentials is ${MOST_TERMS}`);
    const { mean } = law;
    if (!mean) throw invalid('the distribution has an infinite mean, which no sum of exponentials has');
    const key = `${terms} ${numberOf(mean)} ${spellingOf(writeOut(law.transform(S)))}`;
    const { density, distance } = cached(given.memory, key, () =>
      apartFromBudget(() => nearLaw(law, mean, terms), Infinity),
    ) as ReturnType<typeof nearLaw>;
    const gap = Number((1.05 * distance).toPrecision(2));
    given.conditions.note(
      `The distribution of ${density.phases} phases has the same mean, and its equilibrium distribution is within ${gap} of the given one. With Poisson claims and the loading theta, psi is thus within ${gap}/theta.`,
    );
    return rationalLaw(density, (s) => termByTerm(density, s));
  },
};
