// What the page calls the quantities and the fields, and the choices of its menus.
import { capitalised } from '../src/export/read-back.js';
import { rankedFamilies } from '../src/models/fitting/families.js';
import { QUANTITIES, type QuantityEntry, type QuantityName } from '../src/problem/registry.js';
import { APPROXIMATION_NAMES } from '../src/theory/approximations.js';
import { TOTAL_APPROXIMATIONS } from '../src/theory/compound/total-approximations.js';
import type { Sheet } from './sheet.js';

/** In the order of the menu. */
export const QUANTITY_TITLES: Record<QuantityName, string> = {
  ruin: 'Probability of ruin',
  capital: 'Required capital',
  roots: 'Adjustment coefficient',
  aggregate: 'Total claims of a period',
  fit: 'Fit a distribution to claims',
  'gerber-shiu': 'Penalty at ruin (Gerber–Shiu)',
  dividends: 'Dividends',
  injections: 'Capital injections',
  reach: 'Chance of reaching a target',
  density: 'Density at ruin',
  asymptotic: 'Cramér–Lundberg asymptote',
  scale: 'Scale function',
  derive: 'Your own formula in W and Z',
  renewal: 'Renewal equation',
  put: 'Perpetual put',
  invert: 'Inverse Laplace transform',
};

const LABELS: Record<string, string> = {
  claims: 'Claim size distribution',
  rate: 'Claims per unit of time',
  sigma: 'Volatility',
  counts: 'Number of claims a period',
  lines: 'Lines of business',
  cover: 'Cover above the retention',
  reinsurancePremium: 'Reinsurance premium',
  every: 'Time between checks',
  wait: 'Time between claims',
  switching: 'Rates of switching regimes',
  regime: 'Regime at the start',
  switchClaims: 'Claims at a switch',
  column: 'Column of the matrix',
  exponent: 'Laplace exponent',
  share: 'Share kept',
  reinsurerLoading: "Reinsurer's loading",
  gainRate: 'Gains per unit of time',
  horizon: 'Time horizon',
  cause: 'Cause of ruin',

  start: 'Initial surplus',
  creep: 'Paid on creeping',
  after: 'Penalty after ruin',
  excursionDiscount: 'Discount after the peak',
  dividendRate: 'Dividend rate',
  threshold: 'Dividend threshold',
  barrier: 'Dividend barrier',
  bands: 'Dividend bands',
  injectionCost: 'Cost of a unit of capital',
  grace: 'Grace period',
  within: 'Sum of exponentials within',
  given: 'Condition',
  above: 'Only claims above',

  sweep: 'Compare values of a symbol',
  minimize: 'Symbol to make it least',
  maximize: 'Symbol to make it greatest',
  find: 'Symbol to meet a target',
  equals: 'Target',
  between: 'Range of the symbol',
  bootstrap: 'Bootstrap samples',
};

export function labelOf(key: string, { quantity, fields }: Sheet): string {
  const { points = '' }: QuantityEntry = QUANTITIES[quantity];
  if (key === 'of') return quantity === 'fit' ? 'Fit to' : 'Density of';
  if (key !== 'at') return LABELS[key] ?? capitalised(key);
  if (quantity === 'density') return `Values of the ${(fields.of ?? 'variable').replace(', ', ' and the ')}`;
  if (quantity === 'aggregate')
    return ['quantile', 'tvar'].includes(fields.kind) ? 'Confidence levels' : 'Total claim amounts';
  return capitalised(points);
}

export const alike = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));

/** The words for each value of a field that has fixed choices. The empty value leaves the key out. */
export function menuOf(key: string, quantity: QuantityName): Record<string, string> | undefined {
  const menus: Record<string, Record<string, string>> = {
    cause: { '': 'any', claim: 'a claim', oscillation: 'oscillation' },
    kind:
      quantity === 'scale'
        ? { '': 'W', ...alike(["W'", "W''", 'Z']) }
        : {
            '': 'distribution',
            survival: 'survival',
            density: 'density',
            mass: 'probability of one amount',
            stopLoss: 'stop-loss premium',
            quantile: 'VaR and TVaR',
            tvar: 'TVaR and VaR',
          },
    part: { '': 'kernel', forcing: 'forcing term' },
    policy: { '': 'hold the surplus at zero', records: 'only at new lows' },
    given: { '': 'none', ruin: 'given ruin' },
    approximation: {
      '': 'none',
      all: 'all, beside the truth',
      ...alike(quantity === 'aggregate' ? TOTAL_APPROXIMATIONS : APPROXIMATION_NAMES),
    },
    family: { '': 'all, ranked', ...alike(rankedFamilies()) },
    of:
      quantity === 'fit'
        ? { '': 'claim sizes', counts: 'yearly numbers of claims' }
        : alike([
            'deficit',
            'surplus',
            'minimum',
            'maximum',
            'time',
            'peakTime',
            'deficit, surplus',
            'deficit, minimum',
            'maximum, deficit',
            'time, peakTime',
          ]),
    method: {
      '': 'automatic',
      exact: 'closed form',
      numeric: 'numeric',
      simulate: 'simulation',
      bounds: 'proven bounds',
    },
  };
  return menus[key];
}
