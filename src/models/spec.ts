// The keys that describe a surplus, and which of them go together.
import type { Formula } from '../algebra/public/formula.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { invalid } from '../errors.js';
import type { Law } from './law.js';

/**
 * The description of a surplus process.
 *
 * @group Describing a surplus
 * @example
 * const spec: ModelSpec = { loading: '20%', rate: 'lambda', claims: 'erlang(2, beta)', sigma: 0.5 };
 */
export interface ModelSpec {
  /** The premium c per unit of time. It may be negative where a sigma or gains lift the surplus. With gains it is 0 unless given. It may be a formula in the surplus `u`. */
  readonly premium?: Parameter | readonly Parameter[];
  /** A force of interest that the surplus earns: it adds `interest * u` to the premium. */
  readonly interest?: Parameter | readonly Parameter[];
  /** θ, in place of the premium: c = (1 + θ) × the mean claims per unit of time. */
  readonly loading?: Parameter;
  /** A law, or `gammaProcess(a, b)` or `inverseGaussianProcess(mean, shape)`. */
  readonly claims?: Law | string | readonly (Law | string | 0)[];
  /** The Poisson rate of the claims: 1 unless this or a wait is given. `from dates` takes the claims a year of a file. */
  readonly rate?: Parameter | readonly Parameter[];
  /** In place of the rate: the law of the number of claims in a period of length 1. Ruin is then checked at the end of each period. */
  readonly counts?: Law | string;
  /** The law of the time between claims, in place of the rate. */
  readonly wait?: Law | string;
  /** The volatility of a Brownian part. */
  readonly sigma?: Parameter | readonly Parameter[];
  /** `stable(alpha, scale)` or `temperedStable(alpha, scale, decay)`. */
  readonly perturbation?: string;
  /** The law of upward jumps. */
  readonly gains?: Law | string | readonly (Law | string | 0)[];
  /** Their Poisson rate: 1 unless given. */
  readonly gainRate?: Parameter | readonly Parameter[];
  /** Reinsurance: of a claim X the insurer keeps min(share × X, retention). The premium or the loading is then gross. */
  readonly share?: Parameter;
  readonly retention?: Parameter;
  /** With a retention: the most that the reinsurer pays on one claim. "80 xs 20" is the retention 20 with the cover 80. */
  readonly cover?: Parameter;
  /** The reinsurer takes (1 + this) × the mean ceded claims. A share or a retention needs this, or a `reinsurancePremium`. */
  readonly reinsurerLoading?: Parameter;
  /** The quoted price of the reinsurance per unit of time. */
  readonly reinsurancePremium?: Parameter;
  /** Independent lines of business, in place of the claims. The premium or the loading is for all together. */
  readonly lines?: string | readonly LineSpec[];
  /**
   * The generator of a Markov chain of regimes. The premium, the interest, the claims, their rate, the sigma, the gains and their
   * rate may then each be a list, with an entry for each regime.
   */
  readonly switching?: string | readonly (readonly Parameter[])[];
  /** The regime at the start, counted from 1, or a list of probabilities. The stationary law unless given. */
  readonly regime?: Parameter | readonly Parameter[];
  /** The claim that a switch from one regime to another brings: a matrix of laws, with 0 for none. */
  readonly switchClaims?: string | readonly (readonly (Law | string | 0)[])[];
  /** The Laplace exponent as a formula in `s`, in place of all the rest. */
  readonly exponent?: string | Formula;
}

/**
 * One line of business, with its own reinsurance.
 *
 * @group Describing a surplus
 * @example
 * const fire: LineSpec = { rate: 10, claims: 'pareto(2.5, 60000)', retention: 1e5, cover: 4e5, reinsurerLoading: 0.4 };
 */
export interface LineSpec extends Pick<ModelSpec, 'counts' | (typeof TREATY_KEYS)[number]> {
  readonly claims: Law | string;
  readonly rate?: Parameter;
}

export const PRICE_KEYS = ['reinsurerLoading', 'reinsurancePremium'] as const;
export const TREATY_KEYS = ['share', 'retention', 'cover', ...PRICE_KEYS] as const;
export const LINE_KEYS = ['claims', 'rate', 'counts', ...TREATY_KEYS] as const;

export const CHAIN_KEYS = ['switching', 'regime', 'switchClaims'] as const;

/** The keys of one regime. */
export type RegimeSpec = { readonly [Key in keyof ModelSpec]: Exclude<ModelSpec[Key], readonly unknown[]> };

export const MODEL_KEYS = [
  'premium',
  'loading',
  'interest',
  'claims',
  'rate',
  'counts',
  'wait',
  'sigma',
  'perturbation',
  'gains',
  'gainRate',
  ...TREATY_KEYS,
  'lines',
  ...CHAIN_KEYS,
  'exponent',
] as const;

export const NUMBER_KEYS = [
  'premium',
  'loading',
  'interest',
  'rate',
  'sigma',
  'gainRate',
  ...TREATY_KEYS,
  'exponent',
] as const;

export const LAW_KEYS = ['claims', 'wait', 'gains', 'counts'] as const;

export function checkCombination(spec: ModelSpec): void {
  const has = (key: keyof ModelSpec): boolean => spec[key] !== undefined;
  if (has('exponent')) {
    const other = MODEL_KEYS.find((key) => key !== 'exponent' && has(key));
    if (other) throw invalid(`it describes the whole model, so ${other} cannot be given with it`, 'exponent');
    return;
  }
  const unchained = CHAIN_KEYS.find((key) => has(key) && !has('switching'));
  if (unchained) throw invalid(`it is missing, and the ${unchained} needs it`, 'switching');
  if (has('premium') && has('loading')) throw invalid('give a premium or a loading, not both', 'loading');
  const own = has('lines') && [...LINE_KEYS, 'wait' as const].find(has);
  if (own)
    throw invalid(`it cannot stand beside lines${own === 'wait' ? '' : '; give it in each line that has it'}`, own);
  const [arrival, rival] = (['rate', 'counts', 'wait'] as const).filter(has);
  if (rival) throw invalid(`give ${arrival} or ${rival}, not both: each says how often claims come`, rival);
  const hasClaims = has('claims') || has('lines');
  const orphan = (['rate', 'counts', 'wait', 'loading', 'share', 'retention'] as const).find(
    (key) => has(key) && !hasClaims && !(key === 'loading' && has('switchClaims')),
  );
  if (orphan) throw invalid(`it is missing, and the ${orphan} needs it`, 'claims');
  if (has('gainRate') && !has('gains')) throw invalid('it is missing, and the gainRate needs it', 'gains');
  if (!hasClaims && !has('switching') && !has('sigma') && !has('perturbation') && !has('gains'))
    throw invalid('a model needs claims, gains, a sigma, a perturbation or an exponent', 'claims');
  checkTreaty(spec);
}

/** A layer as brokers write it: the cover, and then the retention. */
export const layerIn = (value: unknown): [cover: string, retention: string] | undefined => {
  const match = /^\s*(\S+)\s+(?:xs|x\/s|xl|excess of)\s+(\S+)\s*$/i.exec(String(value));
  return match ? [match[1], match[2]] : undefined;
};

function checkTreaty(spec: ModelSpec): void {
  const has = (key: keyof ModelSpec): boolean => spec[key] !== undefined;
  for (const key of ['retention', 'cover'] as const) {
    const layer = layerIn(spec[key]);
    if (layer) throw invalid(`a layer takes two keys: the retention ${layer[1]} and the cover ${layer[0]}`, key);
  }
  if (has('cover') && !has('retention')) throw invalid('it is missing, and the cover needs it', 'retention');
  const [price, other] = PRICE_KEYS.filter(has);
  if (other) throw invalid('give a reinsurerLoading or a reinsurancePremium, not both', other);
  if (price && !has('share') && !has('retention')) throw invalid('it needs a share or a retention', price);
  if (!price && (has('share') || has('retention')))
    throw invalid('it is missing: reinsurance needs its price, as this or as a reinsurancePremium', 'reinsurerLoading');
}
