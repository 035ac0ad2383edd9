// The families that can be fitted to claims, and the law of a fit.
import { Conditions } from '../../algebra/assumptions.js';
import { difference, NO_BINDINGS, number, ONE, sum } from '../../algebra/expr/expr.js';
import { attempt, invalid, quoted } from '../../errors.js';
import { lazy } from '../../lazy.js';
import type { FamilyFit } from '../../solution/answer.js';
import { suggestion } from '../../suggest.js';
import { type Argument, type Definition, LawNode, type Likelihood } from '../laws/definition.js';
import type { Distribution } from '../laws/distribution.js';
import { LAWS } from '../laws/families/index.js';
import { ourNameFor } from '../laws/other-names.js';
import { asTyped, type Family, finished, maximumLikelihood, shortened, typedCall } from './maximum-likelihood.js';
import { Observations } from './observations.js';

/** The mixtures of exponentials that are ranked, and the most that can be asked for. */
const MIXTURES = { ranked: [2, 3], most: 6 };

/** The free parameters are the rates, and the odds of each later term against the first. */
function mixtureFamily(terms: number): Family {
  const indices = Array.from({ length: terms }, (_, k) => k);
  const termsOf = (parameters: readonly number[]): { rate: number; weight: number }[] => {
    const odds = [1, ...parameters.slice(terms)];
    return indices.map((k) => ({ rate: parameters[k], weight: odds[k] / odds.reduce((a, b) => a + b) }));
  };
  return {
    name: `exponentials(${terms})`,
    likelihood: {
      names: [...indices.map((k) => `rate${k}`), ...indices.slice(1).map((k) => `odds${k}`)],
      start: ({ meanLog, sdLog }) => [
        ...indices.map((k) => Math.exp(-meanLog - k * Math.max(1, sdLog))),
        ...indices.slice(1).map((k) => 4 ** -k),
      ],
      logDensity(parameters) {
        const own = termsOf(parameters);
        const slowest = Math.min(...own.map(({ rate }) => rate));
        return (x) => {
          let total = 0;
          for (const { rate, weight } of own) total += weight * rate * Math.exp((slowest - rate) * x);
          return Math.log(total) - slowest * x;
        };
      },
    },
    written(parameters) {
      const own = termsOf(parameters).map(({ rate, weight }) => ({ rate: shortened(rate), weight: shortened(weight) }));
      const rest = `(1 - ${own
        .slice(1)
        .map(({ weight }) => asTyped(weight))
        .join(' - ')})`;
      return {
        parameters: Object.fromEntries(
          own.flatMap(({ rate, weight }, k) => [
            [`weight${k + 1}`, weight],
            [`rate${k + 1}`, rate],
          ]),
        ) as Record<string, number>,
        law: own
          .map(({ rate, weight }, k) => `${k ? asTyped(weight) : rest} * exponential(${asTyped(rate)})`)
          .join(' + '),
      };
    },
  };
}

const writtenAs = (name: string, parameters: Record<string, number>): ReturnType<NonNullable<Family['written']>> => ({
  parameters,
  law: typedCall(name, parameters),
});

/** Its least value is that of the claims, or the level above which they were kept. */
function fitPareto1(claims: Observations): FamilyFit {
  const {
    size,
    above,
    all,
    summary: { meanLog },
  } = claims;
  const min = above || all.x[0];
  if (!min) throw invalid('pareto1 cannot be fitted: it has no claims near 0, where the first band starts');
  if (claims.intervals.length > 0) {
    const likelihood: Likelihood = {
      names: ['shape'],
      logDensity:
        ([shape]) =>
        (_, logX) =>
          Math.log(shape) + shape * Math.log(min) - (shape + 1) * logX,
      logSurvival: ([shape], x) => -shape * Math.log(Math.max(1, x / min)),
      start: () => [1],
    };
    const fitted = maximumLikelihood(
      { name: 'pareto1', likelihood, written: ([shape]) => writtenAs('pareto1', { shape: shortened(shape), min }) },
      claims,
    );
    return {
      ...fitted,
      aic: fitted.aic + (above ? 0 : 2),
      standardErrors: fitted.note ? {} : { shape: fitted.standardErrors.shape },
    };
  }
  const shape = 1 / (meanLog - Math.log(min));
  const parameters = { shape: shortened(shape), min };
  return finished(
    'pareto1',
    typedCall('pareto1', parameters),
    parameters,
    { shape: Number((shape / Math.sqrt(size)).toPrecision(5)) },
    size * (Math.log(shape) - 1 - meanLog),
    above ? 1 : 2,
  );
}

function fitUniform({ size, above, intervals, all: { x } }: Observations): FamilyFit {
  if (intervals.length > 0) throw invalid('uniform cannot be fitted: it needs exact amounts');
  const parameters = { min: above ?? x[0], max: x[x.length - 1] };
  return finished(
    'uniform',
    typedCall('uniform', parameters),
    parameters,
    {},
    -size * Math.log(parameters.max - parameters.min),
    above === undefined ? 2 : 1,
  );
}

/** The likelihood is concave in the shape, so the best whole one lies beside the best of all. */
function fitErlang(claims: Observations): FamilyFit {
  const { likelihood } = LAWS.find(({ name }) => name === 'gamma') as Required<Definition>;
  const free = maximumLikelihood({ name: 'gamma', likelihood }, claims).parameters.shape;
  const fits = [Math.max(1, Math.floor(free)), Math.ceil(free)].map((shape) => {
    const written: Family['written'] = ([rate]) => writtenAs('erlang', { shape, rate: shortened(rate) });
    return maximumLikelihood(
      {
        name: 'erlang',
        written,
        likelihood: {
          names: ['rate'],
          logDensity: ([rate]) => likelihood.logDensity([shape, rate]),
          start: ({ mean }) => [shape / mean],
        },
      },
      claims,
    );
  });
  const best = fits.reduce((a, b) => (b.aic < a.aic ? b : a));
  return { ...best, aic: best.aic + 2, standardErrors: best.note ? {} : { rate: best.standardErrors.rate } };
}

/**
 * Above a level d, the excesses are generalised Pareto with the scale `scale` + `shape` × d. Any positive value of that is allowed, so
 * `scale` itself may be negative, and the law then exists only above d.
 */
function fitGpd(claims: Observations): FamilyFit {
  const [{ likelihood }, { above }] = [LAWS.find(({ name }) => name === 'gpd') as Required<Definition>, claims];
  if (!above) return maximumLikelihood({ name: 'gpd', likelihood }, claims);
  const written: Family['written'] = (found) => {
    const [shape, excessScale, scale] = [...found, found[1] - found[0] * above].map(shortened);
    const ofExcesses = `convolve(constant(${above}), ${typedCall('gpd', { shape, scale: excessScale })})`;
    return {
      parameters: { excessScale, shape, scale },
      law: scale > 0 ? typedCall('gpd', { shape, scale }) : ofExcesses,
    };
  };
  return maximumLikelihood({ name: 'gpd', likelihood, written }, claims.excesses());
}

const byLikelihood = (family: Family): [string, (claims: Observations) => FamilyFit] => [
  family.name,
  (claims) => maximumLikelihood(family, claims),
];

const FITTERS = lazy(
  () =>
    new Map([
      ...LAWS.flatMap(({ name, likelihood }) => (likelihood ? [byLikelihood({ name, likelihood })] : [])),
      ['gpd', fitGpd],
      ['pareto1', fitPareto1],
      ['uniform', fitUniform],
      ['erlang', fitErlang],
      ...Array.from({ length: MIXTURES.most - 1 }, (_, k) => byLikelihood(mixtureFamily(k + 2))),
    ]),
);

export const rankedFamilies = (): string[] =>
  [...FITTERS().keys()].filter(
    (name) => !name.includes('(') || MIXTURES.ranked.some((terms) => name.includes(`${terms}`)),
  );

/** With a level, it is the law of the claims above that. */
export function lawOfFit(
  { family, parameters: { excessScale, ...parameters } }: FamilyFit,
  above?: number,
): Distribution {
  const node = (name: string, args: Record<string, Argument>): LawNode =>
    new LawNode(LAWS.find((law) => law.name === name) as Definition, new Map(Object.entries(args)));
  const values = Object.entries(parameters).map(([name, value]) => [name, number(value)] as const);
  const [weights, rates] = ['weight', 'rate'].map((stem) =>
    values.flatMap(([name, value]) => (name.startsWith(stem) ? value : [])),
  );
  const law =
    weights.length > 0
      ? node('mixture', {
          weights: weights.with(0, difference(ONE, sum(...weights.slice(1)))),
          laws: rates.map((rate) => node('exponential', { rate })),
        })
      : node(family, Object.fromEntries(values));
  const tail =
    above && excessScale
      ? node('convolve', {
          laws: [
            node('constant', { size: number(above) }),
            node('gpd', { shape: number(parameters.shape), scale: number(excessScale) }),
          ],
        })
      : above
        ? node('truncated', { law, min: number(above) })
        : law;
  return tail.resolve({ bindings: NO_BINDINGS, conditions: new Conditions() });
}

export function fitFamily(family: string, claims: Observations): FamilyFit {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_]/g, '');
  const fitter = [...FITTERS()].find(([name]) => plain(name) === plain(family))?.[1];
  if (!fitter)
    throw invalid(
      `${quoted(family)} is not a family that can be fitted${suggestion(ourNameFor(family) ?? family, [...FITTERS().keys()])}`,
    );
  const fitted = fitter(claims);
  const hasNoMean = attempt(
    () => !lawOfFit(fitted, 'excessScale' in fitted.parameters ? claims.above : undefined).mean,
    'limit',
    'invalid-input',
    'accuracy',
  );
  return hasNoMean ? { ...fitted, note: [fitted.note, 'Its mean is infinite.'].filter(Boolean).join(' ') } : fitted;
}
