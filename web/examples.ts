// The examples that the page offers.
import type { Sheet } from './sheet.js';

const PERTURBED = { premium: '3', rate: '2', claims: 'erlang(2, 2)', sigma: '0.5' };
const SYMBOLIC = { premium: 'c', rate: 'lambda', claims: 'exponential(beta)' };

/** A file that the page always has: the quantiles of a distribution with a heavy tail. */
export const SAMPLE = {
  name: 'sample',
  claims: 'data("sample")',
  text: Array.from({ length: 80 }, (_, k) => Math.round(1500 * (80 / (k + 0.5) - 1) ** 0.45)).join('\n'),
};

export const EXAMPLES: Record<string, Sheet> = {
  'Two exponentials': {
    quantity: 'ruin',
    fields: { premium: '1', rate: '3', claims: '1/2 * exponential(3) + 1/2 * exponential(7)' },
  },
  'With symbols': { quantity: 'ruin', fields: { ...SYMBOLIC, where: 'c=1.5,lambda=1,beta=1' } },
  'Discounted deficit': {
    quantity: 'gerber-shiu',
    fields: { ...SYMBOLIC, discount: 'delta', penalty: 'deficit', where: 'c=1.5,lambda=1,beta=1,delta=0.1' },
  },
  'Heavy tail': {
    quantity: 'ruin',
    fields: { loading: '20%', claims: 'pareto(2.5, 1.5)', at: '1, 10, 100, 1000, 10000' },
  },
  Reinsurance: {
    quantity: 'ruin',
    fields: {
      loading: '20%',
      claims: 'lognormal(0, 1)',
      retention: 'M',
      reinsurerLoading: '30%',
      sweep: 'M=2,5,20',
      at: '0:40:10',
    },
  },
  'Best retention': {
    quantity: 'roots',
    fields: {
      loading: '20%',
      claims: 'exponential(1)',
      retention: 'M',
      reinsurerLoading: '30%',
      maximize: 'M',
      between: '0.3, 5',
    },
  },
  Approximations: {
    quantity: 'ruin',
    fields: { loading: '20%', claims: 'gamma(0.5, 0.5)', approximation: 'all', at: '0, 10' },
  },
  Interest: { quantity: 'ruin', fields: { premium: '1.1', interest: 'r', claims: 'exponential(1)', where: 'r=0.05' } },
  'Fit a distribution': { quantity: 'fit', fields: { claims: SAMPLE.claims } },
  'Two regimes': {
    quantity: 'ruin',
    fields: { switching: '[[-1, 1], [2, -2]]', regime: '2', premium: '2', rate: '[0.5, 3]', claims: 'exponential(1)' },
  },
  'Negative binomial counts': {
    quantity: 'capital',
    fields: {
      loading: '20%',
      counts: 'negativeBinomial(mean = 50, sd = 12)',
      claims: 'lognormal(8, 1.2)',
      horizon: '5',
      at: '0.5%',
    },
  },
  'Two lines of business': {
    quantity: 'ruin',
    fields: {
      loading: '25%',
      lines:
        '[{rate: 50, claims: lognormal(8, 1.2)},\n {rate: 10, claims: pareto(2.5, 60000), retention: 100000, reinsurerLoading: 40%}]',
    },
  },
  'VaR and TVaR': {
    quantity: 'aggregate',
    fields: { loading: '20%', rate: '50', claims: 'lognormal(mean = 1000, sd = 2000)', kind: 'quantile' },
  },
  'Gains and claims': {
    quantity: 'ruin',
    fields: { claims: 'exponential(beta)', gains: 'exponential(alpha)', where: 'beta=2,alpha=1' },
  },
  'One-year capital': {
    quantity: 'capital',
    fields: { loading: '20%', rate: '50', claims: 'erlang(2, 2)', horizon: '1', at: '5%, 1%, 0.5%' },
  },
  'Joint density': { quantity: 'density', fields: { ...PERTURBED, of: 'deficit, surplus', start: '2' } },
  Drawdown: {
    quantity: 'ruin',
    fields: { ...PERTURBED, drawdown: 'a * maximum - 1/2', sweep: 'a=0,0.3,0.6', at: '0:10:2' },
  },
  'Best barrier': { quantity: 'dividends', fields: { ...PERTURBED, discount: '5%', barrier: 'optimal' } },
  Simulation: {
    quantity: 'ruin',
    fields: { ...PERTURBED, horizon: '10', method: 'simulate', paths: '20000', at: '1:6:1' },
  },
  'Laplace inversion': { quantity: 'invert', fields: { transform: '1/(s^2 + s/2 + 4)' } },
};
