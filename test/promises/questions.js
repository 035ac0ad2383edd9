// The questions that are saved with each release, as the fields of the page. Together they use every key.
const PERTURBED = { premium: '3', rate: '2', claims: 'erlang(2, 2)', sigma: '0.5' };
const SYMBOLIC = { premium: 'c', rate: 'lambda', claims: 'exponential(beta)', where: 'c=2,lambda=1,beta=1' };
const PLAIN = { loading: '20%', claims: 'erlang(2, 2)' };
const laws = (...claims) => ({ premium: '4', claims: claims.map((law) => `1/${claims.length} * ${law}`).join(' + ') });

/** name: [quantity, fields, data]. */
export const QUESTIONS = {
  symbols: ['ruin', { ...SYMBOLIC, at: '0:2:1', digits: '20' }],
  sweep: ['ruin', { loading: 'theta', claims: 'exponential(mean = 2)', sweep: 'theta=0.1:0.3:0.1', at: '1' }],
  data: [
    'ruin',
    { premium: '10', rate: '3', claims: 'data("claims.csv")', at: '0,4' },
    { 'claims.csv': [1.5, 2, 2.25, 4.25] },
  ],
  rational: [
    'ruin',
    {
      ...laws(
        'phaseType([1, 0], [[-2, 1], [0, -3]])',
        'density(x exp(-x))',
        'survival(exp(-2x))',
        'convolve(exponential(1), scaled(gamma(2, scale = 1), 50%))',
      ),
      at: '1',
    },
  ],
  smooth: [
    'ruin',
    {
      ...laws('pareto(3, 2)', 'lognormal(0, 1)', 'weibull(0.7, 1)', 'inverseGaussian(1, 2)'),
      at: '1,10',
      tolerance: '1e-7',
    },
  ],
  kinks: [
    'ruin',
    {
      ...laws(
        'pareto1(3, 1)',
        'uniform(0, 2)',
        'constant(1)',
        'discrete([1, 2], [0.5, 0.5])',
        'limit(pareto(2, 1), 3)',
      ),
      at: '1.5',
    },
  ],
  horizon: ['ruin', { ...PERTURBED, horizon: '2', cause: 'claim', at: '1' }],
  waits: ['ruin', { premium: '2', wait: 'erlang(2, 2)', claims: 'exponential(1)', at: '1' }],
  gains: ['ruin', { claims: 'exponential(1)', gains: 'exponential(1)', gainRate: '2', at: '1' }],
  levy: ['ruin', { premium: '2', claims: 'gammaProcess(1, 1)', perturbation: 'stable(1.5, 0.3)', at: '1' }],
  tempered: [
    'ruin',
    { premium: '2', claims: 'inverseGaussianProcess(1, 1)', perturbation: 'temperedStable(1.5, 0.3, 1)', at: '1' },
  ],
  exponent: ['ruin', { exponent: '2s + s^2 - s/(1 + s)', method: 'numeric', at: '1' }],
  simulation: ['ruin', { ...PLAIN, horizon: '5', method: 'simulate', paths: '2000', seed: '7', at: '1' }],
  tax: ['ruin', { ...PLAIN, tax: '0.2', at: '3' }],
  penalty: [
    'gerber-shiu',
    { ...PERTURBED, discount: '5%', penalty: 'deficit * surplus + minimum', creep: '2', at: '1' },
  ],
  after: ['gerber-shiu', { ...PLAIN, discount: '0.1', after: 'depth - previous', at: '1' }],
  drawdown: [
    'gerber-shiu',
    {
      ...PERTURBED,
      discount: '0.1',
      drawdown: '0.5 * maximum',
      floor: '0.1',
      excursionDiscount: '0.2',
      penalty: 'maximum',
      at: '2',
    },
  ],
  barrier: ['gerber-shiu', { ...PLAIN, discount: '0.1', barrier: '4', at: '1,5' }],
  scale: ['scale', { ...SYMBOLIC, discount: '0.1', kind: 'Z', at: '1' }],
  roots: ['roots', { premium: '2', claims: 'erlang(3, 3)', discount: '0.1' }],
  asymptotic: ['asymptotic', { ...PERTURBED, discount: '0.1', penalty: 'deficit', at: '5' }],
  capital: ['capital', { ...PERTURBED, at: '5%,0.5%' }],
  density: ['density', { ...PERTURBED, of: 'deficit,surplus', start: '2', at: '0.5,1; 1,3' }],
  renewal: ['renewal', { ...PERTURBED, part: 'forcing', at: '1' }],
  injections: ['injections', { ...PERTURBED, discount: '0.1', policy: 'records', at: '1' }],
  reach: ['reach', { ...PERTURBED, target: '5', discount: '0.1', at: '1' }],
  dividends: ['dividends', { ...PERTURBED, discount: '0.05', barrier: 'optimal', at: '1' }],
  put: ['put', { premium: '0.03', sigma: '0.2', discount: '0.05', strike: '100', at: '100' }],
  invert: ['invert', { transform: 'exp(-sqrt(s))', at: '1' }],
  interest: ['ruin', { premium: '1.5', claims: 'erlang(2, 2)', interest: '4%', at: '0,2' }],
  layers: ['gerber-shiu', { premium: 'u < 3 ? 1.8 : 1.5', claims: 'exponential(1)', discount: '0.05', at: '2,4' }],
  threshold: ['dividends', { ...PLAIN, discount: '0.05', threshold: '4', dividendRate: '0.1', at: '2,5' }],
  reinsured: ['capital', { ...PLAIN, share: '0.9', retention: '2', reinsurerLoading: '30%', horizon: '2', at: '1%' }],
  grace: ['ruin', { ...PLAIN, grace: 'exponential(2)', at: '1' }],
  period: ['ruin', { ...PLAIN, grace: '0.5', at: '1' }],
  approximation: ['ruin', { loading: '20%', claims: 'gamma(2.5, 2)', approximation: 'de-vylder', at: '1' }],
  within: ['ruin', { loading: '20%', claims: 'pareto(2.5, 1.5)', within: '1e-3', at: '10' }],
  given: ['gerber-shiu', { ...PLAIN, penalty: 'time', given: 'ruin', at: '1' }],
  derive: ['derive', { ...PLAIN, discount: '0.1', formula: 'W(u) / W(5)', at: '1' }],
  aggregate: ['aggregate', { rate: '10', claims: 'lognormal(0, 1)', horizon: '2', kind: 'tvar', at: '0.99' }],
  fit: [
    'fit',
    { claims: 'data("claims.csv")', family: 'exponential', above: '1' },
    { 'claims.csv': [0.5, 1.5, 2, 2.25, 4.25, 7] },
  ],
  bootstrap: [
    'ruin',
    { loading: '20%', claims: 'fit(exponential, data("claims.csv"))', bootstrap: '20', seed: '3', at: '4' },
    { 'claims.csv': [0.5, 1.5, 2, 2.25, 4.25, 7] },
  ],
  find: [
    'ruin',
    { loading: 'theta', claims: 'exponential(1)', find: 'theta', equals: '1%', between: '0.1,2', at: '10' },
  ],
  minimize: ['capital', { ...PLAIN, share: 'a', reinsurerLoading: '30%', minimize: 'a', between: '0.4,1', at: '1%' }],
  maximize: ['roots', { ...PLAIN, share: 'a', reinsurerLoading: '30%', maximize: 'a', between: '0.4,1' }],
  invalid: ['ruin', { premium: '1', claims: 'exponential(-1)' }],
  untrustworthy: ['invert', { transform: '1/sqrt(s)', at: '0' }],
};
