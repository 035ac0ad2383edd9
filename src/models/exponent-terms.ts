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
import { signOf } from '../algebra/evaluate/evaluator.js';
import { type Expr, mentions, product, substitute, sum, symbol, symbolsOf, ZERO } from '../algebra/expr/expr.js';
import { ConstantNames } from '../algebra/print/constant-names.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { inField, invalid, unsupported } from '../errors.js';
import { partsOfExponent } from './from-exponent.js';
import { compoundPoisson, type Jumps, NO_JUMPS } from './jumps.js';
import type { LawNode } from './laws/definition.js';
import type { Distribution } from './laws/distribution.js';
import type { ExponentTerms, Fact } from './process.js';
import { reinsured } from './reinsurance.js';
import { LAW_KEYS } from './spec.js';

/** What was typed, by the key of the model. */
export interface TypedParts {
  readonly numbers: ReadonlyMap<string, Expr>;
  readonly laws: ReadonlyMap<string, LawNode>;
  readonly processes: ReadonlyMap<string, LawNode<Jumps>>;
}

/** One regime among others may fall or stand still. */
export function exponentTerms(
  { numbers, laws, processes }: TypedParts,
  context: Scope,
  isRegime = false,
): ExponentTerms {
  const { bindings, conditions } = context;
  const typed = numbers.get('exponent');
  if (typed) return inField('exponent', () => partsOfExponent(substitute(typed, bindings), conditions));
  const number = (key: string, check: typeof requirePositive): Scalar | undefined => {
    const expr = numbers.get(key);
    return expr && inField(key, () => check(toScalar(substitute(expr, bindings)), 'it', conditions));
  };
  const [claimLaw, wait, gainLaw] = LAW_KEYS.map((key) => inField(key, () => laws.get(key)?.resolve(context)));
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
  const rate = wait?.mean ? Scalar.one.div(wait.mean) : (number('rate', requireNonNegative) ?? Scalar.one);
  // Poisson claims of the size 0 are no claims, so a rational law with an atom there stays rational.
  const jumpsOf = (law: Distribution | undefined, often: Scalar): Jumps =>
    !law || often.isZero()
      ? NO_JUMPS
      : law.aboveZero && !wait
        ? compoundPoisson(often.mul(law.aboveZero.chance), law.aboveZero.law)
        : compoundPoisson(often, law);
  let claims = subordinator ?? jumpsOf(claimLaw, rate);
  const loading = number('loading', requireReal);
  const gains = gainLaw && !gainRate.isZero() ? jumpsOf(gainLaw, gainRate) : undefined;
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
    if (!claims.mean)
      throw invalid('the claims have an infinite mean, so a loading means nothing; give a premium', 'loading');
    if (!isLifted && !holds(conditions, Scalar.one.add(loading), '>='))
      throw invalid(`it must be at least -1, not ${shown(loading)}`, 'loading');
    premium = Scalar.one.add(loading).mul(claims.mean);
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
  const price = number('reinsurerLoading', requireReal);
  if (price && (claimLaw || !isRegime)) {
    if (!claimLaw) throw unsupported('reinsurance needs claims with a law, and no subordinator', 'claims');
    const net = reinsured(
      claimLaw,
      rate,
      formula ? undefined : premium,
      { share: number('share', requirePositive), retention: number('retention', requirePositive), loading: price },
      conditions,
    );
    [claims, premium] = [jumpsOf(net.law, rate), net.premium];
  }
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
      ['rate', claimLaw && rate],
      ['mean claim', claimLaw && (claimLaw.mean ?? 'infinite')],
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
      ["reinsurer's loading", price],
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
    loading: price ? undefined : loading,
  };
}
