// From the typed parts of a model to the terms of its exponent, for given values of the symbols.
import {
  assume,
  holds,
  requireNonNegative,
  requirePositive,
  requireReal,
  type Scope,
  shown,
} from '../algebra/assumptions.js';
import { numberOf, signOf } from '../algebra/evaluate/evaluator.js';
import { mentions, product, substitute, sum, symbol, symbolsOf, ZERO } from '../algebra/expr/expr.js';
import { ConstantNames } from '../algebra/print/constant-names.js';
import { Scalar, total } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { figure, inField, invalid, unsupported } from '../errors.js';
import { partsOfExponent } from './from-exponent.js';
import { compoundPoisson, type Jumps, NO_JUMPS } from './jumps.js';
import { totalIfFinite } from './laws/distribution.js';
import {
  jumpsWithin,
  linesOf,
  netPremium,
  numberReader,
  periodTotal,
  poissonJumps,
  pooled,
  type TypedParts,
} from './lines.js';
import type { ExponentTerms, Fact } from './process.js';
import { PRICE_KEYS } from './spec.js';

/** From this on, a loading was more likely meant in per cent. */
const LIKELY_PER_CENT = 5;

/** One regime among others may fall or stand still. */
export function exponentTerms(parts: TypedParts, context: Scope, isRegime = false): ExponentTerms {
  const [{ numbers, laws, processes }, { bindings, conditions }] = [parts, context];
  const typed = numbers.get('exponent');
  if (typed) return inField('exponent', () => partsOfExponent(substitute(typed, bindings), conditions));
  const number = numberReader(parts, context);
  const [wait, gainLaw] = ['wait', 'gains'].map((key) => inField(key, () => laws.get(key)?.resolve(context)));
  const [subordinator, perturbation] = ['claims', 'perturbation'].map((key) =>
    inField(key, () => processes.get(key)?.resolve(context)),
  );
  const sigma = number('sigma', requireNonNegative) ?? Scalar.zero;
  const gainRate = number('gainRate', requireNonNegative) ?? Scalar.one;
  for (const [key, law] of [
    ['wait', wait],
    ['gains', gainLaw],
  ] as const)
    if (law && !law.mean) throw unsupported('its mean must be finite', key);
  if (wait && perturbation) throw unsupported('it cannot be combined with a perturbation', 'wait');

  if (perturbation && gainLaw && gainLaw.expPoly?.phases !== 1)
    throw unsupported('with a perturbation they must be exponential', 'gains');
  const lines = linesOf(parts, context, wait);
  const counts = periodTotal(lines);
  const jumpsOf = (): Jumps => {
    if (lines.length === 0) return subordinator ?? NO_JUMPS;
    const { rate, law } = pooled(lines);
    return wait ? compoundPoisson(rate, law) : poissonJumps(rate, law);
  };
  const claims = counts ? jumpsWithin(counts) : jumpsOf();
  const [often, grossMean] = [
    total(lines.map(({ rate }) => rate)),
    subordinator ? subordinator.mean : totalIfFinite(lines.map(({ rate, gross }) => gross.mean?.mul(rate))),
  ];
  const loading = number('loading', requireReal);
  const gains = gainLaw && !gainRate.isZero() ? (wait ? compoundPoisson : poissonJumps)(gainRate, gainLaw) : undefined;
  const isLifted = isRegime || Boolean(gains ?? perturbation) || !sigma.isZero();
  const typedPremium = substitute(numbers.get('premium') ?? ZERO, bindings);
  const formula = mentions(typedPremium, 'u') ? typedPremium : undefined;
  const interest = number('interest', requireNonNegative) ?? Scalar.zero;
  const varying =
    (formula ?? !interest.isZero())
      ? {
          formula: sum(formula ?? ZERO, product(toExpr(interest), symbol('u'))),
          field: formula ? 'premium' : 'interest',
        }
      : undefined;
  let premium = formula ? Scalar.zero : (number('premium', requireReal) ?? Scalar.zero);
  if (!isLifted && !holds(conditions, premium, '>='))
    throw invalid(
      `it must not be negative, but is ${shown(premium)}: only a sigma or gains could lift such a surplus`,
      'premium',
    );
  if (premium.symbolFree && signOf(premium) === 0) premium = Scalar.zero;
  if (loading) {
    if (!grossMean)
      throw invalid('the claims have an infinite mean, so a loading means nothing; give a premium', 'loading');
    if (!isLifted && !holds(conditions, Scalar.one.add(loading), '>='))
      throw invalid(`it must be at least -1, not ${shown(loading)}`, 'loading');
    premium = Scalar.one.add(loading).mul(grossMean);
    if (
      laws
        .get('claims')
        ?.nodes()
        .some(({ definition }) => ['limit', 'scaled'].includes(definition.name))
    )
      conditions.note(
        'The loading is on the claims that are kept, as if a reinsurer charged the same. For another price, give share or retention with reinsurerLoading.',
      );
  }
  if (subordinator && PRICE_KEYS.some((key) => numbers.has(key)))
    throw unsupported('reinsurance needs claims with a distribution, and no subordinator', 'claims');
  const prices = lines.flatMap((line) => line.price ?? []);
  const price = prices.length > 0 ? total(prices) : undefined;
  if (price) premium = netPremium(formula ? undefined : premium, price, conditions);
  const profit = price && !formula && claims.mean && premium.add(gains?.mean ?? Scalar.zero).sub(claims.mean);
  if (profit && profit.symbolFree && signOf(profit) === -1 && !isRegime)
    conditions.warn(
      `After reinsurance the insurer makes a loss: the net premium is ${figure(-numberOf(profit))} below the mean claims that are kept.`,
      numbers.has('retention') ? 'retention' : 'premium',
    );
  if (loading?.symbolFree && numberOf(loading) >= LIKELY_PER_CENT)
    conditions.warn(
      `A loading of ${shown(loading)} is ${figure(100 * numberOf(loading))}%. If ${shown(loading)}% was meant, type it so.`,
      'loading',
    );
  if (wait && !varying && !(wait.expPoly && claims.expPoly) && numbers.has('premium') && premium.isZero())
    throw unsupported('with waits or claims that are not rational, it must be above 0', 'premium');
  // Between gains alone, the sign of the premium decides how many roots there are.
  if (gains && sigma.isZero() && !premium.symbolFree)
    assume(conditions, signOf(premium) === -1 ? premium.neg() : premium, '>');
  if (!isRegime && claims === NO_JUMPS && !perturbation && sigma.isZero() && premium.isZero())
    throw invalid(
      `this surplus never falls${gains ? '; in the dual model the expenses are a negative premium' : ' and earns no premium'}`,
      'premium',
    );
  const facts = (): Fact[] => {
    const mean = claims.mean && (gains?.mean ?? Scalar.zero).add(premium);
    const isPriced = !formula && (numbers.has('loading') || numbers.has('premium'));
    const entries: [string, Scalar | string | undefined | false][] = [
      [
        price && !formula ? 'net premium' : 'premium',
        formula ? new ConstantNames(symbolsOf(formula)).text(formula) : isPriced && premium,
      ],
      ['interest', !interest.isZero() && interest],
      ['gross loading', price && loading],
      ['gross premium', price && !loading && !formula && isPriced && premium.add(price)],
      ['reinsurance premium', price],
      [counts ? 'mean count' : 'rate', lines.length > 0 && often],
      [
        'mean claim',
        lines.length > 0 &&
          (lines.length === 1
            ? (lines[0].gross.mean ?? 'infinite')
            : !often.isZero() && (grossMean?.div(often) ?? 'infinite')),
      ],
      [
        price ? 'net loading' : 'loading',
        isPriced &&
          claims.mean &&
          !claims.mean.isZero() &&
          mean &&
          (loading && !price && !gains ? loading : mean.div(claims.mean).sub(Scalar.one)),
      ],
      ['sigma', !sigma.isZero() && sigma],
      ['rate of gains', gainLaw && gainRate],
      ['share', number('share', requirePositive)],
      ['retention', number('retention', requirePositive)],
      ['cover', number('cover', requirePositive)],
      ["reinsurer's loading", number('reinsurerLoading', requireReal)],
    ];
    return entries.flatMap(([name, value]) => (value ? { name, value } : []));
  };
  return {
    premium,
    sigma,
    facts,
    varying,
    diffusion: sigma.mul(sigma).div(Scalar.fromNumber(2)),
    claims,
    perturbation,
    gains,
    interarrival: wait,
    counts,
    loading: price ? undefined : loading,
  };
}
