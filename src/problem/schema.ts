// The keys of a problem, with their types and descriptions.
import * as v from 'valibot';
import { invalid, quoted } from '../errors.js';
import { excludedBy } from '../theory/rules/compatibility.js';

const described = <S extends v.GenericSchema>(
  schema: S,
  description: string,
): v.OptionalSchema<v.GenericSchema<v.InferOutput<S>>, undefined> =>
  v.optional(v.pipe(schema, v.description(description)) as v.GenericSchema<v.InferOutput<S>>);

const parameter = v.union([v.number(), v.string()], 'a number or a formula is expected');
const listed = <S extends v.GenericSchema>(entry: S): v.GenericSchema<v.InferOutput<S> | v.InferOutput<S>[]> =>
  v.union([entry, v.array(entry)], 'a number or a formula is expected, or a list of them') as v.GenericSchema<
    v.InferOutput<S> | v.InferOutput<S>[]
  >;
const text = v.string('text is expected');
const number = v.number('a number is expected');

const lawOrNone = v.union([text, v.literal(0)]);
const laws = v.union([text, v.array(lawOrNone)], 'text is expected, or a list of distributions');

const CLAIMS =
  'the distribution of the sizes of the claims, such as erlang(2, 3), or data("claims.csv", "Amount") for a file';

/** The keys of a model. Their descriptions are also the help of the flags. */
export const MODEL_FIELDS = {
  premium: described(listed(parameter), 'the premium c per unit of time; it may be a formula in the surplus u'),
  interest: described(listed(parameter), 'a force of interest that the surplus earns'),
  loading: described(parameter, 'theta, in place of the premium: c = (1 + theta) * the mean claims per unit of time'),
  claims: described(laws, CLAIMS),
  rate: described(
    listed(parameter),
    'the Poisson rate of the claims (default 1); "from dates" takes the claims a year of a file',
  ),
  counts: described(
    text,
    'in place of the rate: the distribution of the number of claims a period, such as "negativeBinomial(mean = 197, sd = 31)"; ruin is then checked at the end of each period',
  ),
  wait: described(text, 'the distribution of the time between claims, in place of the rate'),
  sigma: described(listed(parameter), 'the volatility of a Brownian part'),
  perturbation: described(text, '"stable(alpha, scale)" or "temperedStable(alpha, scale, decay)"'),
  gains: described(laws, 'the distribution of upward jumps'),
  gainRate: described(listed(parameter), 'the Poisson rate of the gains (default 1)'),
  share: described(parameter, 'reinsurance: the share of each claim that the insurer keeps'),
  retention: described(parameter, 'reinsurance: the most of one claim that the insurer keeps'),
  cover: described(
    parameter,
    'reinsurance: the most that the reinsurer pays on one claim; "80 xs 20" is the retention 20 with the cover 80',
  ),
  reinsurerLoading: described(parameter, 'the reinsurer takes (1 + this) * the mean ceded claims'),
  reinsurancePremium: described(
    parameter,
    'the quoted price of the reinsurance per unit of time, in place of its loading',
  ),
  lines: described(
    v.union([text, v.array(v.record(v.string(), parameter))], 'a list of lines is expected, each with its keys'),
    'independent lines of business, such as [{rate: 50, claims: exponential(2)}, {counts: poisson(3), claims: pareto(3, 10)}]; each may have its own reinsurance',
  ),
  switching: described(
    v.union([text, v.array(v.array(parameter))], 'a square matrix is expected, such as [[-1, 1], [2, -2]]'),
    'the generator of a Markov chain of regimes, such as [[-1, 1], [2, -2]]; premium, interest, claims, rate, sigma, gains and gainRate may then be lists',
  ),
  regime: described(
    listed(parameter),
    'the regime at the start, from 1, or a list of probabilities (default: the stationary distribution)',
  ),
  switchClaims: described(
    v.union([text, v.array(v.array(lawOrNone))], 'a matrix of distributions is expected, with 0 for none'),
    'the claim that each switch brings: a matrix of distributions, with 0 for none',
  ),
  exponent: described(text, 'the Laplace exponent in s, in place of all other model keys'),
};

/** The keys that belong to some quantities. */
export const OPTION_FIELDS = {
  cause: described(text, 'any (default), claim or oscillation'),
  horizon: described(parameter, 'the length of time within which ruin, payments or claims count'),
  every: described(parameter, 'ruin is checked only at the multiples of this time'),
  of: described(
    v.union([text, v.array(text)], 'a variable or a list of them is expected'),
    'deficit, surplus, minimum, maximum, time or peakTime; several, with commas, for a joint density; of a fit: sizes (default), or counts for the claims of each calendar year',
  ),
  start: described(parameter, 'the initial surplus'),
  discount: described(parameter, 'the force of interest (default 0)'),
  penalty: described(parameter, 'a formula in deficit, surplus, minimum, maximum and time (default 1)'),
  creep: described(parameter, 'what is paid on ruin by oscillation (default: the penalty at zero)'),
  after: described(parameter, 'a penalty on each record after ruin: a formula in n, previous and depth'),
  part: described(text, 'kernel (default) or forcing'),
  policy: described(text, 'reflect (default) or records'),
  strike: described(parameter, 'the strike price'),
  drawdown: described(
    parameter,
    'a level in maximum below which the surplus is stopped, such as "0.6 * maximum - 0.5"',
  ),
  tax: described(parameter, 'the share of each new high that is taxed away: a number, or a formula in maximum'),
  barrier: described(parameter, 'the level above which all surplus is paid out; for dividends it may be optimal'),
  threshold: described(
    parameter,
    'the level above which dividends are paid at the dividendRate; for dividends it may be optimal',
  ),
  dividendRate: described(parameter, 'what is paid out per unit of time above the threshold'),
  bands: described(
    v.union([parameter, v.array(parameter)], 'a list of levels is expected, or optimal'),
    'the levels [b1, a2, b2, ...], or optimal: a surplus between b1 and a2 is paid down to b1, and one between a2 and b2 is left alone',
  ),
  injectionCost: described(parameter, 'capital is paid in to prevent ruin, at this cost of 1 or more for each unit'),
  floor: described(parameter, 'only paths that stay this far above the level count: a formula in maximum'),
  excursionDiscount: described(parameter, 'the discount after the last peak (default: the discount)'),
  target: described(parameter, 'the surplus that is to be reached'),
  kind: described(
    text,
    "of scale: W (default), W', W'' or Z; of aggregate: distribution (default), survival, density, mass, stopLoss, quantile or tvar",
  ),
  claims: described(text, CLAIMS),
  family: described(text, 'the name of a distribution, or exponentials(2) for a mixture (default: all, ranked by AIC)'),
  above: described(parameter, 'only the claims above this level are fitted'),
  formula: described(
    parameter,
    "a formula in u that may call kappa, rho, W, W', Z, psi, phi, tail, integral, sum, diff and inverse",
  ),
  grace: described(parameter, 'how long a stay below zero must last to be ruin: a time, or "exponential(rate)"'),
  approximation: described(
    text,
    'of ruin: lundberg, cramer-lundberg, de-vylder, beekman-bowers, renyi, diffusion, tijms or heavy-tail; of aggregate: normal, normal-power or translated-gamma; or all beside the truth',
  ),
  within: described(parameter, 'asks for a short sum of exponentials that is everywhere within this distance'),
  given: described(text, 'ruin: the expectation given that ruin occurs'),
  column: described(
    parameter,
    'with regimes, waits or gains: the column of the matrix, from 1 (default: the sum of the starting row)',
  ),
  transform: described(text, 'a formula in s'),
};

/** The keys of every problem. */
export const COMMON_FIELDS = {
  at: described(
    v.union(
      [parameter, v.array(v.union([parameter, v.array(parameter)]))],
      'a number, a list of points or a range "FROM:TO:STEP" is expected',
    ),
    'the points',
  ),
  where: described(
    v.record(v.string(), parameter, 'names with their values are expected'),
    'values of symbols, for the numbers; the formula keeps the symbols',
  ),
  sweep: described(
    v.record(
      v.string(),
      v.union([parameter, v.array(parameter)], 'a list of values or a range "FROM:TO:STEP" is expected'),
      'names with their lists of values are expected',
    ),
    'values of symbols to run through',
  ),
  method: described(text, 'auto (default), exact, numeric, simulate, or bounds for a proven interval'),
  tolerance: described(number, 'the relative error sought'),
  digits: described(number, 'significant digits of the values, up to 1000 for a closed form, and otherwise 12'),
  paths: described(number, 'the number of paths of a simulation'),
  seed: described(number, 'the seed of a simulation or a bootstrap'),
  bootstrap: described(number, 'so many samples from the claims give each value a 95% interval'),
  minimize: described(text, 'the symbol whose value is to make the result least, at the one point, or R'),
  maximize: described(text, 'the symbol whose value is to make it greatest'),
  find: described(text, 'the symbol whose value is to make it equal a target'),
  equals: described(parameter, 'the target of find'),
  between: described(
    v.union([text, v.array(parameter)], 'a lower and a higher bound are expected'),
    'the bounds of the search, as in 0.1,5',
  ),
};

const FIELDS: Record<string, Parameters<typeof v.unwrap>[0]> = { ...MODEL_FIELDS, ...OPTION_FIELDS, ...COMMON_FIELDS };

export const descriptionOf = (key: string): string => v.getDescription(v.unwrap(FIELDS[key]) as never) ?? '';

export const problemSchema = v.strictObject({
  $schema: v.optional(text),
  quantity: v.pipe(text, v.description('what is asked for')),
  model: v.optional(v.strictObject(MODEL_FIELDS)),
  data: described(
    v.record(
      v.string(),
      v.array(number, 'a list of amounts is expected'),
      'names with their lists of amounts are expected',
    ),
    'lists of claims, which data("name") refers to',
  ),
  ...COMMON_FIELDS,
  ...OPTION_FIELDS,
});

/** valibot passes over the names `constructor`, `prototype` and `__proto__`, unless they end in a space. */
const spaced = (record: unknown): unknown =>
  typeof record === 'object' && record !== null && !Array.isArray(record)
    ? Object.fromEntries(Object.entries(record).map(([name, value]) => [`${name} `, value]))
    : record;

/** Refuses a value of the wrong type, naming its key. */
export function checkTypes(problem: Readonly<Record<string, unknown>>): void {
  const records = { where: spaced(problem.where), sweep: spaced(problem.sweep), data: spaced(problem.data) };
  const { issues } = v.safeParse(problemSchema, { ...problem, ...records }, { abortEarly: true });
  if (!issues) return;
  const keys = (issues[0].path ?? []).map(({ key }) => String(key).trim());
  const [field, ...inner] = keys[0] === 'model' && keys.length > 1 ? keys.slice(1) : keys;
  throw invalid(`${inner.length ? `at ${quoted(inner.join('.'))}, ` : ''}${issues[0].message}`, field);
}

/** The description of a key, with those of a quantity's other `keys` that it cannot go with, as `named` calls them. */
export function helpFor(
  quantity: string,
  key: string,
  keys: readonly string[],
  named: (key: string) => string,
): string {
  const excluded = excludedBy(quantity, key, keys).map(named);
  return descriptionOf(key) + (excluded.length > 0 ? `; not with ${excluded.join(', ')}` : '');
}
