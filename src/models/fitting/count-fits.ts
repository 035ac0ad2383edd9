// The Poisson and the negative binomial law, fitted to yearly numbers of claims.
import { Conditions } from '../../algebra/assumptions.js';
import { figure, invalid, quoted } from '../../errors.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { logGammaDerivative } from '../../numeric/functions/gamma.js';
import { logGamma } from '../../numeric/functions/special.js';
import { risingRoot } from '../../numeric/real-roots.js';
import type { FamilyFit } from '../../solution/answer.js';
import { suggestion } from '../../suggest.js';
import { ourNameFor } from '../laws/other-names.js';
import { type Listing, meanAndVariance, tooWideForPoisson, yearlyCounts } from '../listing.js';
import { finished, shortened, typedCall } from './maximum-likelihood.js';

export const COUNT_FAMILIES = ['poisson', 'negativeBinomial'] as const;

const sumOver = (counts: readonly number[], f: (count: number) => number): number =>
  counts.reduce((all, count) => all + f(count), 0);

function fitPoisson(counts: readonly number[]): FamilyFit {
  const [lambda] = meanAndVariance(counts);
  const logLikelihood = sumOver(counts, (n) => n * Math.log(lambda) - lambda - logGamma(n + 1));
  const errors = { lambda: Number(Math.sqrt(lambda / counts.length).toPrecision(5)) };
  const fit = finished(
    'poisson',
    typedCall('poisson', { lambda }),
    { lambda: shortened(lambda) },
    errors,
    logLikelihood,
    1,
  );
  return { ...fit, rejected: tooWideForPoisson(counts) !== undefined };
}

/** The best mean is that of the counts, and is orthogonal to the size. There is a best size only if their variance, over n, exceeds it. */
function fitNegativeBinomial(counts: readonly number[]): FamilyFit {
  const [[mean, variance], years] = [meanAndVariance(counts), counts.length];
  const excess = (variance * (years - 1)) / years - mean;
  if (!(excess > 0)) throw invalid('negativeBinomial cannot be fitted: the counts vary no more than Poisson counts do');
  const digamma = (x: number, order: number): number => logGammaDerivative(doubles, Approx.of(x), order).re;
  const slope = (r: number): number => sumOver(counts, (n) => digamma(r + n, 1) - digamma(r, 1) - Math.log1p(mean / r));
  const size = risingRoot((r) => -slope(r), mean ** 2 / excess) ?? mean ** 2 / excess;
  const prob = size / (size + mean);
  const curvature = sumOver(counts, (n) => digamma(size, 2) - digamma(size + n, 2) - mean / (size * (size + mean)));
  const ofProb = (mean ** 2 / curvature + (size ** 2 * mean) / prob / years) / (size + mean) ** 4;
  const logLikelihood = sumOver(
    counts,
    (n) => logGamma(size + n) - logGamma(size) - logGamma(n + 1) + size * Math.log(prob) + n * Math.log1p(-prob),
  );
  const [parameters, errors] = [
    { size: shortened(size), prob: shortened(prob) },
    [1 / curvature, ofProb].map((own) => Number(Math.sqrt(own).toPrecision(5))),
  ];
  return finished(
    'negativeBinomial',
    typedCall('negativeBinomial', parameters),
    parameters,
    { size: errors[0], prob: errors[1] },
    logLikelihood,
    2,
  );
}

export function fitCounts(family: string, counts: readonly number[]): FamilyFit {
  const name = COUNT_FAMILIES.find((known) => known.toLowerCase() === (ourNameFor(family) ?? family).toLowerCase());
  if (!name)
    throw invalid(
      `${quoted(family)} is not a family of counts that can be fitted${suggestion(family, COUNT_FAMILIES)}`,
    );
  return (name === 'poisson' ? fitPoisson : fitNegativeBinomial)(counts);
}

/** The claims of each whole calendar year. Without dates, a list of whole numbers is taken as the counts themselves. */
export function countsIn(listing: Listing, above: number | undefined, conditions: Conditions): number[] {
  const { years, perYear, amounts } = listing;
  const isListed =
    perYear === undefined && above === undefined && amounts.length > 0 && Array.from(amounts).every(Number.isInteger);
  const counts = yearlyCounts(listing, above) ?? (isListed ? Array.from(amounts) : undefined);
  if (!counts)
    throw invalid(typeof perYear === 'string' ? perYear : 'counts need a column of dates, or a list of whole numbers');
  if (counts.length < 2 || !counts.some(Boolean))
    throw invalid('a fit of counts needs claims in two whole years or more');
  const [mean, variance] = meanAndVariance(counts).map(figure);
  conditions.note(
    years
      ? `The whole years ${years.first} to ${years.last} have ${counts.join(', ')} claims, with the mean ${mean} and the variance ${variance}.`
      : `There are no dates, so each of the ${counts.length} numbers is taken as the count of one period. Their variance is ${variance}.`,
  );
  return counts;
}
