// Laws of the number of claims.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { power, product, sum } from '../../algebra/expr/expr.js';
import { Scalar, scalars, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { beyondLimit, invalid } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { binomial } from '../../numeric/field.js';
import { joinedAtoms, massOfAtoms, oneAtom, weightedAtoms } from '../../numeric/lattice/atoms.js';
import type { PointMasses } from '../../numeric/point-masses.js';
import { allSymbolFree, type Count, type CountNumbers, type Distribution, risingProduct } from './distribution.js';

/** Beside the likeliest number, a rarer one is left out. It is so small since a large total is made of unusually many claims. */
const RAREST = 1e-40;
const MOST_NUMBERS = 5e6;

/** The masses of a law in Panjer's class, from P(N = n)/P(N = n − 1), outwards from near its mode. */
export function massesByRatio(ratio: (n: number) => number, near: number): PointMasses {
  const outwards = (next: (n: number) => number, stride: 1 | -1): number[] => {
    const masses: number[] = [];
    for (let n = near, mass = 1, peak = 1; n + stride >= 0 && (mass *= next(n)) > RAREST * peak; n += stride) {
      if (masses.push(mass) > MOST_NUMBERS) throw beyondLimit(`the limit is ${MOST_NUMBERS} likely numbers of claims`);
      peak = Math.max(peak, mass);
    }
    return masses;
  };
  const [below, above] = [outwards((n) => 1 / ratio(n), -1), outwards((n) => ratio(n + 1), 1)];
  const mass = Float64Array.from([...below.reverse(), 1, ...above]);
  const atoms = { at: mass.map((_, k) => near - below.length + k), mass };
  return weightedAtoms(atoms, 1 / massOfAtoms(atoms));
}

export function putExponential(values: Float64Array, re: number, im: number): void {
  const size = Math.exp(re);
  values[0] = size && size * Math.cos(im);
  values[1] = size && size * Math.sin(im);
}

/** (1 + slope (z − 1))^exponent in place of z. The logarithm is taken so that a small slope keeps its digits. */
export function putPower(values: Float64Array, slope: number, exponent: number): void {
  const x = slope * (values[0] - 1);
  const y = slope * values[1];
  const log = x > -1 / 2 ? Math.log1p(x * (2 + x) + y * y) / 2 : Math.log(Math.hypot(1 + x, y));
  putExponential(values, exponent * log, exponent * Math.atan2(y, 1 + x));
}

/** Exactly so many claims. */
export const fixedCount = (size: Scalar): Count => ({
  symbolFree: size.symbolFree,
  factorialMoment: (order) => risingProduct(size, order, -1),
  generating: (z) => power(z, toExpr(size)),
  numbers() {
    const mean = numberOf(size);
    const apply = (values: Float64Array): void => (mean > 0 ? putPower(values, 1, mean) : putExponential(values, 0, 0));
    return { mean, radius: Infinity, power: 0, masses: () => oneAtom(mean), apply };
  },
});

export function mixedCount(weights: readonly Scalar[], counts: readonly Count[]): Count {
  const factorialMoment = (order: number): Scalar =>
    total(counts.map((count, k) => count.factorialMoment(order).mul(weights[k])));
  const numbers = (): CountNumbers => {
    const [own, chances, one] = [counts.map((count) => count.numbers()), weights.map(numberOf), new Float64Array(2)];
    const [slowest] = [...own].sort((a, b) => a.radius - b.radius || b.power - a.power);
    const masses = (): PointMasses => {
      const lists = own.map((count, k) => weightedAtoms(count.masses(), chances[k]));
      return joinedAtoms(lists, Math.max(...lists.map(({ at }) => at[at.length - 1])));
    };
    const apply = (values: Float64Array): void => {
      let [re, im] = [0, 0];
      for (let k = 0; k < own.length; k++) {
        [one[0], one[1]] = values;
        own[k].apply(one);
        re += chances[k] * one[0];
        im += chances[k] * one[1];
      }
      [values[0], values[1]] = [re, im];
    };
    return { ...slowest, mean: numberOf(factorialMoment(1)), masses: lazy(masses), apply };
  };
  return {
    symbolFree: allSymbolFree(...weights, ...counts),
    factorialMoment,
    generating: (z) => sum(...counts.map((count, k) => product(toExpr(weights[k]), count.generating(z)))),
    numbers: lazy(numbers),
  };
}

/** With a symbol, it is taken to be so. */
export const isWhole = ({ symbolFree, fraction }: Scalar): boolean => !symbolFree || fraction?.d === 1n;

/** The law as one of counts. `what` names it in the refusal. */
export function countOf({ count }: Distribution, what: string): Count {
  if (count) return count;
  throw invalid(
    `${what} must be a distribution of whole numbers: poisson, negativeBinomial, binomial, geometric, or constant or discrete with whole values`,
  );
}

/** E S^order for the sum S of a count of claims, by Faà di Bruno's formula. Undefined if it is infinite. */
export function compoundMoment(
  count: Count,
  moment: (order: number) => Scalar | undefined,
  order: number,
): Scalar | undefined {
  const moments = Array.from({ length: order }, (_, k) => moment(k + 1));
  if (!moments.every((own) => own !== undefined)) return undefined;
  // Bell's polynomials: for each n, the sum over the partitions of n factors into so many blocks.
  let bell = [Scalar.one, ...moments.map(() => Scalar.zero)];
  return total(
    moments.map((_, blocks) => {
      bell = bell.map((__, n) =>
        total(
          moments.slice(0, n).map((own, i) =>
            binomial(scalars, n - 1, i)
              .mul(own)
              .mul(bell[n - 1 - i]),
          ),
        ),
      );
      return count.factorialMoment(blocks + 1).mul(bell[order]);
    }),
  );
}
