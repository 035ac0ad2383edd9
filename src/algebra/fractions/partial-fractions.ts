// Rational functions in factored form, and their partial fractions.
import { type Element, horner, integerPower } from '../../numeric/field.js';
import type { Domain, Scalar } from '../scalar/scalar.js';
import { addPoles, gap, type Pole, type PoleSum } from './pole-sum.js';
import { seriesProduct } from './power-series.js';

/** (s − at)^power. */
export interface Factor {
  readonly at: Scalar;
  readonly power: number;
}

/**
 * A rational function as Π factors × (polynomial + partial fractions). Every exact transform has this shape, and
 * nothing in it is multiplied out, since expanded coefficients are ill-conditioned at high degree.
 */
export interface Factored<T> {
  readonly factors: readonly Factor[];
  /** Lowest power first. */
  readonly polynomial: readonly T[];
  readonly poles: PoleSum<T>;
  /** A pole whose principal part is taken away. */
  readonly omitted?: Scalar;
}

export function mergeFactors(factors: readonly Factor[]): Factor[] {
  const merged = new Map<string, Factor>();
  for (const { at, power } of factors) merged.set(at.key, { at, power: power + (merged.get(at.key)?.power ?? 0) });
  return [...merged.values()].filter(({ power }) => power !== 0);
}

/** Multiplies a series in ε by (d + ε)^power, in place. */
function timesShift<T extends Element<T>>(domain: Domain<T>, series: T[], d: T, power: number): void {
  if (Math.abs(power) > series.length || series.length === 1) {
    const binomials = [integerPower(domain, d, Math.abs(power))];
    if (series.length === 1)
      return void (series[0] = power > 0 ? series[0].mul(binomials[0]) : series[0].div(binomials[0]));
    if (power < 0) binomials[0] = domain.one.div(binomials[0]);
    for (let j = 1; j < series.length; j++)
      binomials[j] = binomials[j - 1].mul(domain.integer(power - j + 1)).div(d.mul(domain.integer(j)));
    return void series.splice(0, series.length, ...seriesProduct(domain, series, binomials));
  }
  for (let k = 0; k < power; k++) {
    for (let j = series.length - 1; j >= 0; j--)
      series[j] = j > 0 ? series[j].mul(d).add(series[j - 1]) : series[j].mul(d);
  }
  for (let k = 0; k > power; k--) {
    for (let j = 0; j < series.length; j++) series[j] = (j > 0 ? series[j].sub(series[j - 1]) : series[j]).div(d);
  }
}

/** Multiplies a series about `site` by all factors that do not vanish there. */
export function timesFactors<T extends Element<T>>(
  domain: Domain<T>,
  series: readonly T[],
  factors: readonly Factor[],
  site: Scalar,
): T[] {
  const result = [...series];
  if (domain.cancels && series.length === 1) {
    let below = domain.one;
    for (const { at, power } of factors) {
      if (at.equals(site)) continue;
      const factor = integerPower(domain, gap(domain, site, at), Math.abs(power));
      if (power > 0) result[0] = result[0].mul(factor);
      else below = below.mul(factor);
    }
    return [result[0].div(below)];
  }
  for (const { at, power } of factors) if (!at.equals(site)) timesShift(domain, result, gap(domain, site, at), power);
  return result;
}

/** The first Taylor coefficients about `site` of the polynomial and of all poles but the one at the site itself. */
export function regularSeries<T extends Element<T>>(
  domain: Domain<T>,
  f: Omit<Factored<T>, 'factors'>,
  site: Scalar,
  length: number,
): T[] {
  const zeros = (): T[] => new Array<T>(length).fill(domain.zero);
  const total = zeros();
  if (length === 0) return total;
  for (let k = f.polynomial.length - 1; k >= 0; k--) {
    if (k < f.polynomial.length - 1) timesShift(domain, total, domain.of(site), 1);
    total[0] = total[0].add(f.polynomial[k]);
  }
  for (const { at, coefficients } of f.poles) {
    if (at.equals(site)) continue;
    const [part, d] = [zeros(), gap(domain, site, at)];
    // With rounded numbers a division costs several products, so Horner's rule takes the reciprocal.
    if (domain.cancels && length === 1 && coefficients.length > 2) {
      const reciprocal = domain.one.div(d);
      total[0] = total[0].add(horner(domain, coefficients, reciprocal).mul(reciprocal));
      continue;
    }
    for (let j = coefficients.length - 1; j >= 0; j--) {
      part[0] = part[0].add(coefficients[j]);
      timesShift(domain, part, d, -1);
    }
    part.forEach((c, j) => (total[j] = total[j].add(c)));
  }
  return total;
}

/** Where the function has poles, and their highest possible orders. */
export function poleSites<T>(f: Factored<T>): Factor[] {
  const poles = f.poles.map(({ at, coefficients }) => ({ at, power: -coefficients.length }));
  if (f.polynomial.length + poles.length === 0) return [];
  return mergeFactors([...f.factors, ...poles]).filter(({ at, power }) => power < 0 && !f.omitted?.equals(at));
}

/**
 * The principal part at each pole, from the Laurent series there: O(n) operations for a simple pole. The polynomial
 * part is dropped, as it transforms impulses at x = 0.
 */
export function partialFractions<T extends Element<T>>(
  domain: Domain<T>,
  f: Factored<T>,
  isWanted: (at: Scalar) => boolean = () => true,
): PoleSum<T> {
  const factors = mergeFactors(f.factors);
  const own = new Map(f.poles.map(({ at, coefficients }) => [at.key, coefficients]));
  return addPoles(
    poleSites(f)
      .filter(({ at }) => isWanted(at))
      .map(({ at, power }): Pole<T> => {
        const singular = [...(own.get(at.key) ?? [])].reverse().slice(0, -power);
        const series = [...singular, ...regularSeries(domain, f, at, -power - singular.length)];
        return { at, coefficients: timesFactors(domain, series, factors, at).reverse() };
      }),
  );
}

/** The limit of s F(s), which is the inverse at x = 0, where the degrees alone give it. */
export function limitAtInfinity<T extends Element<T>>(domain: Domain<T>, f: Factored<T>): T | undefined {
  const degree = f.factors.reduce((total, { power }) => total + power, f.polynomial.length - 1);
  if (degree > -1 || f.omitted) return undefined;
  if (degree < -1) return domain.zero;
  return (
    f.polynomial[f.polynomial.length - 1] ??
    f.poles.reduce((total, { coefficients }) => total.add(coefficients[0]), domain.zero)
  );
}

/** −F(−s). */
export function reflect<T extends Element<T>>(f: Factored<T>): Factored<T> {
  const degree = f.factors.reduce((total, { power }) => total + power, 1);
  const signed = (c: T, k: number): T => ((degree + k) % 2 === 0 ? c : c.neg());
  return {
    factors: f.factors.map(({ at, power }) => ({ at: at.neg(), power })),
    polynomial: f.polynomial.map(signed),
    poles: f.poles.map(({ at, coefficients }) => ({
      at: at.neg(),
      coefficients: coefficients.map((c, j) => signed(c, j + 1)),
    })),
  };
}
