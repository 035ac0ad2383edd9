// What R and its packages call the laws.

const R_NAMES = new Map(
  Object.entries({
    exp: 'exponential',
    gamma: 'gamma',
    weibull: 'weibull',
    pareto: 'pareto',
    pareto1: 'pareto1',
    pareto2: 'pareto',
    lomax: 'pareto',
    burr: 'burr',
    lnorm: 'lognormal',
    unif: 'uniform',
    invgauss: 'inverseGaussian',
    llogis: 'loglogistic',
    invgamma: 'inverseGamma',
    invweibull: 'inverseWeibull',
    frechet: 'inverseWeibull',
    lgamma: 'logGamma',
    nbinom: 'negativeBinomial',
    binom: 'binomial',
    geom: 'geometric',
    phtype: 'phaseType',
  }),
);

/** Our name for one such as `lnorm` or `rlnorm`. The parameters are the same. */
export const ourNameFor = (name: string): string | undefined =>
  R_NAMES.get(name.toLowerCase()) ?? R_NAMES.get(name.toLowerCase().replace(/^[dpqr]/, ''));

export const isPoisson = (name: string): boolean => /^[dpqr]?pois(son)?$/i.test(name);

/** A file's name that was typed in place of a law. */
export const isFileName = (text: string): boolean => /^[^()*"']+\.(csv|tsv|txt|dat|xlsx?)$/i.test(text.trim());
