// The text of the claims as menus see it: a call of data(…), or a distribution with named parameters.
import { attempt } from '../../src/errors.js';
import { LAWS } from '../../src/models/laws/families/index.js';
import { type DataRequest, dataRequests } from '../../src/models/read-law.js';

const DATA_CALL = /\bdata\((?:"[^"]*"|'[^']*'|[^"')])*\)/;
const quote = (text: string): string => (text.includes('"') ? `'${text}'` : `"${text}"`);

export const dataCallIn = (claims = ''): string | undefined => DATA_CALL.exec(claims)?.[0];

export const requestIn = (claims = ''): DataRequest | undefined =>
  attempt(() => dataRequests(dataCallIn(claims) ?? ''), 'invalid-input', 'limit')?.[0];

export function dataCallOf({ name, column, ...others }: DataRequest): string {
  const named = Object.entries(others).flatMap(([key, text]) => (text ? `${key} = ${quote(text)}` : []));
  return `data(${[quote(name), ...(column ? [quote(column)] : []), ...named].join(', ')})`;
}

/** The claims with this call in place of their first; the call alone, if they have none. */
export const withDataCall = (claims: string, call: string): string =>
  dataCallIn(claims) ? claims.replace(DATA_CALL, () => call) : call;

export interface LawForm {
  readonly family: string;
  readonly parameters: Readonly<Record<string, string>>;
}

const BY_MOMENTS = { mean: '1', sd: '2' };

/** The menu of distributions, each with the values that it starts from. */
export const LAW_FORMS: readonly LawForm[] = (
  [
    ['exponential', { mean: '1' }],
    ['exponential', { rate: '1' }],
    ['erlang', { shape: '2', mean: '1' }],
    ['erlang', { shape: '2', rate: '2' }],
    ['gamma', BY_MOMENTS],
    ['gamma', { shape: '0.5', rate: '0.5' }],
    ['lognormal', BY_MOMENTS],
    ['lognormal', { meanlog: '0', sdlog: '1' }],
    ['pareto', BY_MOMENTS],
    ['pareto', { shape: '2.5', scale: '1.5' }],
    ['pareto1', { shape: '2.5', min: '1' }],
    ['gpd', { shape: '0.25', scale: '1' }],
    ['weibull', BY_MOMENTS],
    ['weibull', { shape: '0.5', scale: '0.5' }],
    ['inverseGaussian', BY_MOMENTS],
    ['burr', { shape1: '2', shape2: '2', scale: '1' }],
    ['loglogistic', { shape: '3', scale: '1' }],
    ['uniform', { min: '0', max: '2' }],
    ['constant', { size: '1' }],
  ] satisfies [string, LawForm['parameters']][]
).map(([family, parameters]) => ({ family, parameters }));

export const titleOfForm = ({ family, parameters }: LawForm): string =>
  `${family} (${Object.keys(parameters).join(', ')})`;

export const textOfForm = ({ family, parameters }: LawForm): string =>
  `${family}(${Object.entries(parameters)
    .map((pair) => pair.join(' = '))
    .join(', ')})`;

/** A second distribution in a parameter shows that the text is a mixture, of which the pattern took too much. */
const ANOTHER_LAW = new RegExp(`\\b(?:data|fit|${LAWS.map(({ name }) => name).join('|')})\\(`);

/** The form that a text has. A named parameter may be empty or half typed, so that its field stays while it is edited. */
export function formIn(claims = ''): LawForm | undefined {
  for (const { family, parameters } of LAW_FORMS) {
    const names = Object.keys(parameters);
    const isInOrder = Object.keys(LAWS.find(({ name }) => name === family)?.parameters ?? {}).join() === names.join();
    const patterns = [
      names.map((name) => `\\s*${name}\\s*= ?([^=]*)`),
      ...(isInOrder ? [names.map(() => '\\s*([^=,()]*)')] : []),
    ];
    const match = patterns
      .map((parts) => new RegExp(`^${family}\\(${parts.join(',')}\\)$`).exec(claims.trim()))
      .find(Boolean);
    if (match && !match.slice(1).some((text) => ANOTHER_LAW.test(text)))
      return { family, parameters: Object.fromEntries(names.map((name, k) => [name, match[k + 1]])) };
  }
  return undefined;
}
