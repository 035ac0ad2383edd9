// The list of laws, for people.
import { TYPED_LAWS } from '../models/fitting/fitted-law.js';
import type { Table } from './tables.js';

const REMARKS: Record<string, string> = {
  exponential: 'closed forms',
  erlang: 'a sum of exponentials; closed forms',
  phaseType: 'starting probabilities, and the rows of the sub-generator; closed forms',
  gamma: 'closed forms for a whole shape',
  pareto: 'survival (scale/(scale + x))^shape',
  pareto1: 'survival (min/x)^shape',
  weibull: 'survival exp(-(x/scale)^shape)',
  gig: 'generalised inverse Gaussian',
  gpd: 'generalised Pareto',
  logGamma: 'the exponential of a gamma claim',
  constant: 'claims of one size',
  discrete: 'two lists, as in [1, 2], [0.3, 0.7]',
  density: 'a formula in x',
  survival: 'a formula in x',
  poisson: 'a number of claims, for counts or compound',
  negativeBinomial: 'the same, with a variance above its mean',
  binomial: 'the same, with a variance below its mean',
  geometric: 'the same, from 0 on',
  compound: 'the sum of that many claims',
  convolve: 'the sum of independent claims',
  scaled: 'a share of each claim',
  limit: 'the lesser of the claim and the retention',
  excess: 'what lies above the deductible',
  truncated: 'the claim, given that it lies between them',
  exponentials: 'a distribution near the given one that has closed forms',
  fit: 'the family fitted to data(...); with above, only its tail',
  grouped: 'claims counted in bands, as in [0, 100, 500], [41, 33]',
};

export function lawTable(): Table {
  const rows = TYPED_LAWS.filter(({ name }) => name !== 'mixture').map(
    ({ name, parameters, alternatives = {}, fromMoments }) => [
      `${name}(${Object.keys(parameters).join(', ')})`,
      [...Object.keys(alternatives), ...(fromMoments ? ['mean and sd'] : [])].join(', '),
      REMARKS[name] ?? '',
    ],
  );
  return {
    head: ['distribution', 'or by name', 'remark'],
    rows: [
      ...rows,
      ['data("file", "column")', '', 'the claims of a CSV file or a workbook'],
      ['0.3 * law + 0.7 * law', '', 'a mixture'],
    ],
  };
}
