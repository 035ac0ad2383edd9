// The list of all quantities that a problem can ask for.
import { inField } from '../errors.js';
import type { Options } from '../inversion/context.js';
import { toLawNode } from '../models/law.js';
import type { RiskModel } from '../models/model.js';
import type { DataSource } from '../models/read-law.js';
import { aggregate, AGGREGATE_KEYS } from '../quantities/aggregate.js';
import { asymptotic } from '../quantities/asymptotic.js';
import { CAPITAL_KEYS, requiredCapital } from '../quantities/capital.js';
import { DENSITY_KEYS, densityAtRuin } from '../quantities/density.js';
import { derive } from '../quantities/derive.js';
import { DIVIDEND_KEYS, dividends } from '../quantities/dividends.js';
import { FIT_KEYS, fitOfData } from '../quantities/fit.js';
import { PENALTY_KEYS } from '../quantities/frame/penalty-options.js';
import type { DiscountOptions } from '../quantities/frame/quantity.js';
import { GERBER_SHIU_KEYS, gerberShiu } from '../quantities/gerber-shiu.js';
import { capitalInjections, INJECTION_KEYS } from '../quantities/injections.js';
import { invert } from '../quantities/invert.js';
import { perpetualPut, PUT_KEYS } from '../quantities/put.js';
import { REACH_KEYS, reachProbability } from '../quantities/reach.js';
import { RENEWAL_KEYS, renewalEquation } from '../quantities/renewal.js';
import { lundbergRoots } from '../quantities/roots.js';
import { RUIN_KEYS, ruinProbability } from '../quantities/ruin.js';
import { SCALE_KEYS, scaleFunction } from '../quantities/scale.js';
import type { Solution } from '../solution/solution.js';

export interface QuantityEntry {
  readonly summary: string;
  /** Its own keys, besides those of every problem. */
  readonly keys: readonly string[];
  /** What `at` holds. */
  readonly points?: string;
  /** For a quantity that has no model, in place of `solve`. Its first key is what it is about. */
  readonly solveFor?: (subject: string, options: Options & never, data: DataSource) => Solution;
  readonly solve?: (model: RiskModel, options: Options & never) => Solution;
}

/** Every quantity that a problem can ask for. */
export const QUANTITIES = {
  ruin: { summary: 'the probability of ruin', keys: RUIN_KEYS, points: 'initial surpluses', solve: ruinProbability },
  'gerber-shiu': {
    summary: 'the expected discounted penalty at ruin',
    keys: GERBER_SHIU_KEYS,
    points: 'initial surpluses',
    solve: gerberShiu,
  },
  scale: { summary: 'a scale function', keys: SCALE_KEYS, points: 'arguments x', solve: scaleFunction },
  roots: {
    summary: "the adjustment coefficient R, and the other roots of Lundberg's equation",
    keys: ['discount'],
    solve: lundbergRoots,
  },
  asymptotic: {
    summary: 'the Cramér–Lundberg asymptote C exp(-R u)',
    keys: PENALTY_KEYS,
    points: 'initial surpluses',
    solve: asymptotic,
  },
  capital: {
    summary: 'the capital that keeps the probability of ruin at a target',
    keys: CAPITAL_KEYS,
    points: 'ruin probabilities',
    solve: requiredCapital,
  },
  density: {
    summary: 'the density of what is observed at ruin',
    keys: DENSITY_KEYS,
    points: 'points; for a joint density "1,2; 3,4" or a grid "0:2:0.1 x 0:1:0.1"',
    solve: densityAtRuin,
  },
  renewal: {
    summary: 'the kernel or the forcing term of the defective renewal equation',
    keys: RENEWAL_KEYS,
    points: 'arguments x',
    solve: renewalEquation,
  },
  injections: {
    summary: 'the expected discounted capital injections',
    keys: INJECTION_KEYS,
    points: 'initial surpluses',
    solve: capitalInjections,
  },
  reach: {
    summary: 'the discounted chance of reaching a target before ruin or a drawdown',
    keys: REACH_KEYS,
    points: 'initial surpluses',
    solve: reachProbability,
  },
  dividends: {
    summary: 'the expected discounted dividends under a barrier or bands, or above a threshold',
    keys: DIVIDEND_KEYS,
    points: 'initial surpluses',
    solve: dividends,
  },
  put: { summary: 'the perpetual American put', keys: PUT_KEYS, points: 'spot prices', solve: perpetualPut },
  derive: {
    summary: 'any formula in the Laplace exponent and the scale functions',
    keys: ['formula', 'discount'],
    points: 'initial surpluses',
    solve: (model, { formula, ...options }: DiscountOptions & { formula: string }) => derive(model, formula, options),
  },
  aggregate: {
    summary: 'the distribution of the total claims of a period',
    keys: AGGREGATE_KEYS,
    points: 'amounts; for a quantile or tvar, probabilities',
    solve: aggregate,
  },
  fit: {
    summary: 'distributions fitted to claims by maximum likelihood',
    keys: FIT_KEYS,
    solveFor: (claims, options, data) =>
      fitOfData(
        inField('claims', () => toLawNode(claims, data)),
        options,
      ),
  },
  invert: {
    summary: 'the inverse of a Laplace transform',
    keys: ['transform'],
    points: 'arguments t',
    solveFor: (transform, options) => invert(transform, options),
  },
} as const satisfies Record<string, QuantityEntry>;

export type QuantityName = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as QuantityName[];
