// The one table of what cannot go together. Refusals, the help, the page and the manual all read it.

import { LIMITS } from '../../limits.js';

/** What a question may have: its words, and the key that gives it. One that is named as its key is had whenever that is given. */
export const FEATURES = {
  horizon: ['a horizon', 'horizon'],
  every: ['checks at fixed times (every)', 'every'],
  grace: ['a grace period', 'grace'],
  barrier: ['a barrier', 'barrier'],
  tax: ['tax', 'tax'],
  drawdown: ['a drawdown level', 'drawdown'],
  threshold: ['a threshold', 'threshold'],
  floor: ['a floor', 'floor'],
  excursionDiscount: ['a second discount (excursionDiscount)', 'excursionDiscount'],
  after: ['a penalty after ruin', 'after'],
  cause: ['a cause', 'cause'],
  creep: ['a payment on creeping', 'creep'],
  within: ['a short sum (within)', 'within'],
  approximation: ['an approximation', 'approximation'],
  byMoments: ["an approximation other than Lundberg's bound", 'approximation'],
  capital: ['capital', 'method'],
  reach: ['a target', 'target'],
  dividends: ['dividends', 'quantity'],
  injections: ['injections', 'quantity'],
  injectionCost: ['a cost of injections', 'injectionCost'],
  bands: ['bands', 'bands'],
  bestBarrier: ['an optimal barrier', 'barrier'],
  bestThreshold: ['an optimal threshold', 'threshold'],
  records: ['the policy records with a sigma, a perturbation or a negative premium', 'policy'],
  notRuin: ['anything but the probability of a drawdown', 'horizon'],
  surplus: ['a penalty on the surplus', 'penalty'],
  minimum: ['a penalty on the minimum', 'penalty'],
  maximum: ['a penalty on the maximum', 'penalty'],
  time: ['a power of the time', 'penalty'],
  curved: ['a penalty that is not linear in the deficit', 'penalty'],
  varying: ['interest or a premium that depends on the surplus', 'premium'],
  layers: ['a premium that is a formula in the surplus', 'premium'],
  counts: ['counts', 'counts'],
  endless: ['discrete time without a horizon', 'horizon'],
  phases: ['regimes, waits or gains', 'switching'],
  wait: [`waits that are not of phase type, or have over ${LIMITS.regimes} phases`, 'wait'],
  gains: [`gains that are not of phase type, or make over ${LIMITS.regimes} phases in all`, 'gains'],
  mixed: ['regimes, or waits beside a sigma or gains', 'switching'],
  stalls: ['a regime with no sigma whose premium is 0 or changes its sign', 'premium'],
  fixed: ['a fixed grace period', 'grace'],
  deficit: ['a penalty on the deficit or the time', 'penalty'],
  creeps: ['a sigma or a negative premium', 'sigma'],
  falling: ['a surplus that cannot rise', 'premium'],
  perturbation: ['a perturbation', 'perturbation'],
  exponent: ['a typed exponent that is not rational', 'exponent'],
  subordinator: ['a subordinator', 'claims'],
  heavy: ['endless paths under a tail of index 2.5 or less', 'claims'],
  march: ['a question that has no closed form', 'method'],
  simulate: ['simulation', 'method'],
  bounds: ['proven bounds', 'method'],
} as const;

export type Feature = keyof typeof FEATURES;

export interface Conflict {
  /** Any of the first, with any of the second, and with any of `also` if there is that. */
  readonly first: readonly Feature[];
  readonly second: readonly Feature[];
  readonly also?: readonly Feature[];
  /** It has no meaning; or no method; or none but simulation. */
  readonly lacks: 'meaning' | 'method' | 'formula';
  readonly reason: string;
}

const FOLLOW_MAXIMUM = ['drawdown', 'floor', 'excursionDiscount', 'maximum'] as const;
const LEVELS = ['barrier', 'tax', 'drawdown'] as const;
const ASCENTS = ['wait', 'gains'] as const;

const ONE_LEVEL = 'each says what becomes of a new high, so give only one';

export const CONFLICTS: readonly Conflict[] = [
  { first: ['barrier'], second: ['tax', 'drawdown'], lacks: 'meaning', reason: ONE_LEVEL },
  { first: ['tax'], second: ['drawdown'], lacks: 'meaning', reason: ONE_LEVEL },
  {
    first: ['threshold'],
    second: ['barrier'],
    also: ['dividends'],
    lacks: 'meaning',
    reason: 'each is a way to pay them, so give only one',
  },
  {
    first: ['every'],
    second: ['counts'],
    lacks: 'meaning',
    reason: 'with counts the surplus is checked at the end of each period',
  },
  {
    first: ['every', 'counts'],
    second: [
      'reach',
      'dividends',
      'injections',
      'grace',
      'barrier',
      'tax',
      'threshold',
      'cause',
      'creep',
      'after',
      'surplus',
      'minimum',
      ...FOLLOW_MAXIMUM,
      'within',
    ],
    lacks: 'method',
    reason: 'in discrete time only ruin is followed, with its time and its deficit',
  },
  {
    first: ['every', 'counts'],
    second: ['layers', 'phases', 'subordinator', 'perturbation', 'exponent'],
    lacks: 'method',
    reason: 'a period has a premium, interest, a sigma, and claims by counts or at a Poisson rate',
  },
  { first: ['byMoments'], second: ['every', 'counts'], lacks: 'method', reason: 'it is of ruin in continuous time' },
  {
    first: ['bounds'],
    second: [
      'grace',
      ...LEVELS,
      'threshold',
      'cause',
      'within',
      'approximation',
      'varying',
      'phases',
      'perturbation',
      'exponent',
      'falling',
      'endless',
    ],
    lacks: 'method',
    reason:
      'they are known for plain ruin with a constant premium, and in discrete time within a horizon; any other method estimates its error',
  },
  {
    first: ['bounds'],
    second: ['creeps', 'subordinator'],
    also: ['horizon'],
    lacks: 'method',
    reason: "Seal's sums need a premium and compound Poisson claims",
  },
  { first: ['bands'], second: ['barrier', 'threshold', 'tax'], lacks: 'meaning', reason: ONE_LEVEL },
  {
    first: ['bands'],
    second: ['horizon', 'grace', 'injectionCost', 'varying', 'phases', 'perturbation', 'exponent', 'simulate'],
    lacks: 'method',
    reason: 'each band is computed from the scale function of a premium, claims and a sigma, with ruin at any time',
  },
  {
    first: ['grace'],
    second: ['injections', 'injectionCost'],
    lacks: 'meaning',
    reason: 'they leave no stay below zero',
  },
  { first: ['creep'], second: ['grace'], lacks: 'meaning', reason: 'ruin then never comes at zero' },
  {
    first: ['grace'],
    second: ['cause', 'after', 'surplus', 'minimum', ...FOLLOW_MAXIMUM],
    lacks: 'method',
    reason: 'only the time and the deficit are followed below zero',
  },
  {
    first: ['after'],
    second: ['time', ...LEVELS, 'floor', 'excursionDiscount'],
    lacks: 'method',
    reason: 'later records are followed only for plain ruin',
  },
  {
    first: ['records'],
    second: ['barrier', 'tax'],
    lacks: 'method',
    reason: 'later records are followed only for plain ruin',
  },
  {
    first: ['bestBarrier'],
    second: ['horizon', 'simulate', ...ASCENTS, 'falling'],
    lacks: 'method',
    reason: 'it is found from the scale function, for all starts at once; give a level',
  },
  {
    first: ['bestThreshold'],
    second: ['horizon', 'grace', 'tax', 'injectionCost', 'varying', 'phases'],
    lacks: 'method',
    reason: 'it is found from the scale function of a constant premium; give a level',
  },
  {
    first: ['approximation'],
    second: ['cause', 'horizon', 'grace', ...LEVELS, 'threshold', 'within', 'varying', 'mixed', 'simulate'],
    lacks: 'method',
    reason: 'it is of plain ruin at any time',
  },
  {
    first: ['simulate'],
    second: ['capital', 'within'],
    lacks: 'method',
    reason: 'a simulated function is too noisy to be inverted or fitted',
  },
  {
    first: ['simulate'],
    second: ['subordinator', 'perturbation', 'exponent'],
    lacks: 'method',
    reason: 'only compound Poisson claims can be drawn',
  },
  {
    first: ['simulate'],
    second: ['creeps'],
    also: ['time', 'excursionDiscount'],
    lacks: 'method',
    reason: 'the moment of creeping is not drawn',
  },
  {
    first: ['bestBarrier'],
    second: ['grace', 'injectionCost'],
    also: ['phases'],
    lacks: 'method',
    reason: 'it is found only for plain ruin there; give a level',
  },
  {
    first: ['simulate'],
    second: ['heavy'],
    lacks: 'method',
    reason: 'only a horizon or a discount ends such paths without a bias',
  },
  {
    first: ['after', 'records', 'minimum', 'fixed', ...FOLLOW_MAXIMUM],
    second: ['phases'],
    lacks: 'formula',
    reason: 'that needs a surplus with Poisson arrivals and no upward jumps (spectrally negative)',
  },
  {
    first: ASCENTS,
    second: [
      'reach',
      'dividends',
      'injections',
      'grace',
      'barrier',
      'tax',
      'threshold',
      'varying',
      'surplus',
      'horizon',
      'mixed',
    ],
    lacks: 'formula',
    reason:
      'only with phases is there a matrix of scale functions; exponentials(law, n) is a distribution of phase type near any other',
  },
  {
    first: ['grace'],
    second: ['deficit', 'tax'],
    also: ['phases'],
    lacks: 'formula',
    reason: 'only a constant payment is followed below zero',
  },
  {
    first: ['tax'],
    second: ['injections', 'injectionCost'],
    also: ['phases'],
    lacks: 'formula',
    reason: 'the columns of the scale matrix grow too unequally',
  },
  {
    first: ['subordinator', 'perturbation', 'exponent'],
    second: ['phases'],
    also: ['march'],
    lacks: 'formula',
    reason: 'a phase takes only compound Poisson claims',
  },
  {
    first: ['stalls'],
    second: ['march'],
    lacks: 'formula',
    reason: 'its equation then holds no derivative, and has only a closed form',
  },
  {
    first: ['falling'],
    second: ['reach', 'dividends', 'injections', 'grace', 'barrier', 'tax', 'after', ...FOLLOW_MAXIMUM],
    lacks: 'formula',
    reason: 'scale functions need a positive premium or a sigma',
  },
  {
    first: ['after', 'records', 'minimum', ...FOLLOW_MAXIMUM],
    second: ['varying', 'threshold'],
    lacks: 'formula',
    reason: 'the distributions of records and of falls need a Laplace exponent',
  },
  {
    first: ['horizon'],
    second: ['after', 'records', 'minimum', 'maximum', 'floor', 'excursionDiscount'],
    lacks: 'formula',
    reason: 'the distributions of records and of falls are known only at a real discount',
  },
  {
    first: ['horizon'],
    second: ['drawdown'],
    also: ['notRuin'],
    lacks: 'formula',
    reason: 'the distribution of a fall is known only at a real discount',
  },
  {
    first: ['minimum'],
    second: ['barrier', 'tax', ...FOLLOW_MAXIMUM],
    lacks: 'formula',
    reason: 'its distribution is not known together with that of the maximum',
  },
  { first: ['after'], second: ['maximum'], lacks: 'formula', reason: 'later records are followed only for plain ruin' },
  { first: ['curved'], second: ['grace'], lacks: 'formula', reason: 'only the mean depth at its end is known' },
  {
    first: ['exponent'],
    second: ['threshold', 'after', 'records'],
    lacks: 'formula',
    reason: 'that needs the premium and the claims apart; give them in place of the exponent',
  },
  {
    first: ['perturbation', 'exponent'],
    second: ['varying', 'threshold', 'horizon', 'grace', 'tax'],
    also: ['march'],
    lacks: 'formula',
    reason: 'the equation in the surplus is solved only for a premium and claims whose amounts have a finite sum',
  },
];

export const wordsFor = (feature: Feature): string => FEATURES[feature][0];
