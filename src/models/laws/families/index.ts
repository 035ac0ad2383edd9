// The list of all laws that can be typed.
import type { Definition } from '../definition.js';
import { compound } from './compound.js';
import { convolve } from './convolve.js';
import { binomialLaw, geometric, negativeBinomial, poisson } from './counts.js';
import { excess, truncated } from './cut.js';
import { constant, discrete } from './discrete.js';
import { grouped } from './empirical.js';
import { exponentials } from './exponentials.js';
import { density, survival } from './from-formula.js';
import { erlang, exponential, gamma } from './gamma.js';
import { gig } from './generalised-inverse-gaussian.js';
import { inverseGaussian } from './inverse-gaussian.js';
import { lognormal } from './lognormal.js';
import { mixture } from './mixture.js';
import { gpd, pareto, pareto1 } from './pareto.js';
import { phaseType } from './phase-type.js';
import { burr, inverseGamma, inverseWeibull, logGammaLaw, loglogistic } from './power-tails.js';
import { limit, scaled } from './reinsured.js';
import { uniform } from './uniform.js';
import { weibull } from './weibull.js';

export { mixture };

/** Every law but the fitted one, which is made of these. */
export const LAWS: readonly Definition[] = [
  exponential,
  erlang,
  phaseType,
  gamma,
  pareto,
  pareto1,
  lognormal,
  weibull,
  inverseGaussian,
  gig,
  burr,
  loglogistic,
  inverseGamma,
  inverseWeibull,
  logGammaLaw,
  gpd,
  uniform,
  constant,
  discrete,
  grouped,
  density,
  survival,
  poisson,
  negativeBinomial,
  binomialLaw,
  geometric,
  compound,
  convolve,
  scaled,
  limit,
  excess,
  truncated,
  exponentials,
  mixture,
];
