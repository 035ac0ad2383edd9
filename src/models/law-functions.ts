// The public functions that make laws.
import type { Formula } from '../algebra/public/formula.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { invalid } from '../errors.js';
import { checkKeys } from '../options.js';
import { Law, makeLaw } from './law.js';
import { dataLaw } from './laws/families/empirical.js';
import { capsOf } from './listing.js';

/**
 * A rate, or the mean or the scale (1/rate) in its place.
 *
 * @group Laws of claims
 * @example
 * exponential({ mean: 2000 });
 */
export type Rate =
  Parameter | { readonly rate: Parameter } | { readonly mean: Parameter } | { readonly scale: Parameter };

/**
 * The mean and the standard deviation, in place of a law's own two parameters.
 *
 * @group Laws of claims
 * @example
 * lognormal({ mean: 2000, sd: 5000 });
 */
export interface Moments {
  readonly mean: Parameter;
  readonly sd: Parameter;
}

/**
 * The density β e^{−βx}.
 *
 * @group Laws of claims
 * @example
 * exponential(3);
 */
export const exponential = (rate: Rate): Law => makeLaw('exponential', [rate]);

/**
 * The sum of `shape` exponential claims.
 *
 * @group Laws of claims
 * @example
 * erlang(2, 'beta');
 */
export const erlang = (shape: Parameter, rate: Rate): Law => makeLaw('erlang', [shape, rate]);

/**
 * The density β^α x^{α−1} e^{−βx}/Γ(α). A whole shape takes the exact route.
 *
 * @group Laws of claims
 * @example
 * gamma(2, { scale: 0.5 });
 */
export const gamma = (shape: Parameter | Moments, rate?: Rate): Law => makeLaw('gamma', [shape, rate]);

/**
 * The time to absorption of a Markov chain with these starting probabilities and this sub-generator.
 *
 * @group Laws of claims
 * @example
 * phaseType([0.6, 0.4], [[-8, 2], [0.1, -1]]);
 */
export const phaseType = (prob: readonly Parameter[], rates: readonly (readonly Parameter[])[]): Law =>
  makeLaw('phaseType', [prob, rates]);

/**
 * A typed density in `x`.
 *
 * @group Laws of claims
 * @example
 * density('12 * (exp(-3x) - exp(-4x))');
 */
export const density = (formula: string | Formula, options?: { readonly normalize?: boolean }): Law =>
  makeLaw('density', [formula, options]);

/**
 * A typed survival function in `x`.
 *
 * @group Laws of claims
 * @example
 * survival('(1 + x) * exp(-x)');
 */
export const survival = (formula: string | Formula): Law => makeLaw('survival', [formula]);

/**
 * Laws with weights that sum to 1. A weight may be negative as long as the density is not.
 *
 * @group Laws of claims
 * @example
 * mixture([[4, exponential(3)], [-3, exponential(4)]]);
 */
export function mixture(parts: readonly (readonly [Parameter, Law | string])[]): Law {
  if (!Array.isArray(parts) || !parts.every((part) => Array.isArray(part) && part.length === 2))
    throw invalid('a mixture takes a list of [weight, law] pairs');
  return makeLaw('mixture', [parts.map(([weight]) => weight as Parameter), parts.map(([, law]) => law as Law)]);
}

/**
 * The sum of independent claims.
 *
 * @group Laws of claims
 * @example
 * convolve(exponential(3), exponential(4));
 */
export const convolve = (...laws: (Law | string)[]): Law => makeLaw('convolve', [laws]);

/**
 * A share of each claim, as under quota-share reinsurance.
 *
 * @group Laws of claims
 * @example
 * scaled(erlang(2, 1), '60%');
 */
export const scaled = (law: Law | string, share: Parameter): Law => makeLaw('scaled', [law, share]);

/**
 * The Lomax law, with the survival function (scale/(scale + x))^shape.
 *
 * @group Laws of claims
 * @example
 * pareto(2.5, 3);
 */
export const pareto = (shape: Parameter | Moments, scale?: Parameter): Law => makeLaw('pareto', [shape, scale]);

/**
 * The survival function (min/x)^shape for x above `min`.
 *
 * @group Laws of claims
 * @example
 * pareto1(1.5, 1000);
 */
export const pareto1 = (shape: Parameter | Moments, min?: Parameter): Law => makeLaw('pareto1', [shape, min]);

/**
 * The law whose logarithm is normal.
 *
 * @group Laws of claims
 * @example
 * lognormal(-1.62, 1.8);
 */
export const lognormal = (meanlog: Parameter | Moments, sdlog?: Parameter): Law =>
  makeLaw('lognormal', [meanlog, sdlog]);

/**
 * The survival function exp(−(x/scale)^shape).
 *
 * @group Laws of claims
 * @example
 * weibull(0.5, 1);
 */
export const weibull = (shape: Parameter | Moments, scale?: Parameter): Law => makeLaw('weibull', [shape, scale]);

/**
 * The inverse Gaussian law, with the variance mean³/shape.
 *
 * @group Laws of claims
 * @example
 * inverseGaussian(1, 0.5);
 */
export const inverseGaussian = (mean: Parameter | Moments, shape?: Parameter): Law =>
  makeLaw('inverseGaussian', [mean, shape]);

/**
 * The uniform law on an interval.
 *
 * @group Laws of claims
 * @example
 * uniform(0, 2);
 */
export const uniform = (min: Parameter, max: Parameter): Law => makeLaw('uniform', [min, max]);

/**
 * Claims of one size.
 *
 * @group Laws of claims
 * @example
 * constant(1);
 */
export const constant = (size: Parameter): Law => makeLaw('constant', [size]);

/**
 * Finitely many sizes with their probabilities.
 *
 * @group Laws of claims
 * @example
 * discrete([1, 2], [0.6, 0.4]);
 */
export const discrete = (values: readonly Parameter[], probs: readonly Parameter[]): Law =>
  makeLaw('discrete', [values, probs]);

/**
 * Each claim cut off at the retention, as under excess-of-loss reinsurance.
 *
 * @group Laws of claims
 * @example
 * limit(pareto(2.5, 3), 5);
 */
export const limit = (law: Law | string, retention: Parameter): Law => makeLaw('limit', [law, retention]);

/**
 * A law of at most `terms` phases that has the same mean and lies near the given one, so that every quantity has a closed form.
 *
 * @group Laws of claims
 * @example
 * exponentials(lognormal(0, 1), 12);
 */
export const exponentials = (law: Law | string, terms: Parameter): Law => makeLaw('exponentials', [law, terms]);

/**
 * The empirical law of measured claims. A fit takes those at or above their `cap` as censored.
 *
 * @group Laws of claims
 * @example
 * data([1250.5, 830, 15400.25]);
 */
export function data(amounts: ArrayLike<number>, options: { readonly cap?: number | ArrayLike<number> } = {}): Law {
  checkKeys(options, ['cap'], 'the options');
  const { cap } = options;
  const limits = typeof cap === 'number' ? [cap] : cap && Array.from(cap);
  if (
    cap !== undefined &&
    !(limits?.every((own) => own > 0) && (typeof cap === 'number' || limits.length === amounts?.length))
  )
    throw invalid('a positive amount is expected, or one for each claim', 'cap');
  return new Law(dataLaw({ amounts, caps: limits && capsOf(amounts ?? [], (k) => limits[k % limits.length]) }));
}

/**
 * Claims that are counted in bands, and uniform within each. A fit uses the likelihood of the bands.
 *
 * @group Laws of claims
 * @example
 * grouped([0, 100, 250, 500], [41, 33, 27]);
 */
export const grouped = (edges: ArrayLike<number>, counts: ArrayLike<number>): Law =>
  makeLaw('grouped', [edges, counts]);

/**
 * The survival function (1 + (x/scale)^shape2)^{−shape1}.
 *
 * @group Laws of claims
 * @example
 * burr(2, 1.5, { scale: 1000 });
 */
export const burr = (shape1: Parameter, shape2: Parameter, rate: Exclude<Rate, { readonly mean: Parameter }>): Law =>
  makeLaw('burr', [shape1, shape2, rate]);

/**
 * The survival function 1/(1 + (x/scale)^shape).
 *
 * @group Laws of claims
 * @example
 * loglogistic(3, { scale: 1000 });
 */
export const loglogistic = (shape: Parameter, rate: Exclude<Rate, { readonly mean: Parameter }>): Law =>
  makeLaw('loglogistic', [shape, rate]);

/**
 * The law of scale/G, for a gamma variable G of the rate 1.
 *
 * @group Laws of claims
 * @example
 * inverseGamma(3, { scale: 1000 });
 */
export const inverseGamma = (shape: Parameter, rate: Exclude<Rate, { readonly mean: Parameter }>): Law =>
  makeLaw('inverseGamma', [shape, rate]);

/**
 * The distribution function exp(−(scale/x)^shape).
 *
 * @group Laws of claims
 * @example
 * inverseWeibull(3, { scale: 1000 });
 */
export const inverseWeibull = (shape: Parameter, rate: Exclude<Rate, { readonly mean: Parameter }>): Law =>
  makeLaw('inverseWeibull', [shape, rate]);

/**
 * The law whose logarithm is gamma.
 *
 * @group Laws of claims
 * @example
 * logGamma(2, 4);
 */
export const logGamma = (shapelog: Parameter, ratelog: Parameter): Law => makeLaw('logGamma', [shapelog, ratelog]);

/**
 * The generalised Pareto law, with the survival function (1 + shape·x/scale)^{−1/shape}.
 *
 * @group Laws of claims
 * @example
 * gpd(0.4, 1500);
 */
export const gpd = (shape: Parameter, scale: Parameter): Law => makeLaw('gpd', [shape, scale]);

/**
 * The generalised inverse Gaussian law, with a density in proportion to x^{p−1} e^{−(ax + b/x)/2}.
 *
 * @group Laws of claims
 * @example
 * gig(1.5, 2, 1);
 */
export const gig = (p: Parameter, a: Parameter, b: Parameter): Law => makeLaw('gig', [p, a, b]);

/**
 * What a claim exceeds a deductible by, which may be 0. Within `limit` it is a layer.
 *
 * @group Laws of claims
 * @example
 * limit(excess(lognormal(0, 1), 1), 5);
 */
export const excess = (law: Law | string, deductible: Parameter): Law => makeLaw('excess', [law, deductible]);

/**
 * A claim given that it lies above `min`, and at most at `max` if there is one.
 *
 * @group Laws of claims
 * @example
 * truncated(lognormal(0, 1), 0, 5);
 */
export const truncated = (law: Law | string, min: Parameter, max?: Parameter): Law =>
  makeLaw('truncated', [law, min, max === Infinity ? undefined : max]);

/**
 * The law of a family that fits the claims best. It is typed as `fit(family, data(…))`. With `above`, the claims up to that level
 * stay as they are, and only the tail is fitted.
 *
 * @group Laws of claims
 * @example
 * fitted('lognormal', data([1250.5, 830, 15400.25]));
 */
export const fitted = (family: string, claims: Law, above?: Parameter): Law => makeLaw('fit', [family, claims, above]);

/**
 * A Poisson number of claims.
 *
 * @group Laws of claims
 * @example
 * poisson(197);
 */
export const poisson = (lambda: Parameter): Law => makeLaw('poisson', [lambda]);

/**
 * The number of failures before the `size`-th success, as in R. Its variance exceeds its mean.
 *
 * @group Laws of claims
 * @example
 * negativeBinomial({ mean: 197, sd: 31 });
 */
export const negativeBinomial = (size: Parameter | Moments, prob?: Parameter): Law =>
  makeLaw('negativeBinomial', [size, prob]);

/**
 * The number of successes in `size` trials.
 *
 * @group Laws of claims
 * @example
 * binomial(40, 0.1);
 */
export const binomial = (size: Parameter, prob: Parameter): Law => makeLaw('binomial', [size, prob]);

/**
 * The number of failures before the first success, as in R.
 *
 * @group Laws of claims
 * @example
 * geometric(0.25);
 */
export const geometric = (prob: Parameter): Law => makeLaw('geometric', [prob]);

/**
 * The sum of a random number of independent claims.
 *
 * @group Laws of claims
 * @example
 * compound(poisson(10), exponential(1));
 */
export const compound = (counts: Law | string, law: Law | string): Law => makeLaw('compound', [counts, law]);
