// A fit with its tests, and the law fit(family, claims), which may be spliced to the claims below a level.
import { Conditions, requireNonNegative, type Scope } from '../../algebra/assumptions.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { attempt, type OnRefusal, spared, unsupported } from '../../errors.js';
import { cached, lazy } from '../../lazy.js';
import type { ClaimsUsed, FamilyFit, FitShown } from '../../solution/answer.js';
import { Arguments, type Definition, LawNode } from '../laws/definition.js';
import { DistributionFunction } from '../laws/distribution-function.js';
import type { Distribution } from '../laws/distribution.js';
import { empiricalLaw, groupedLaw } from '../laws/families/empirical.js';
import { LAWS } from '../laws/families/index.js';
import { mixtureLaw } from '../laws/families/mixture.js';
import { sizeOfListing } from '../listing.js';
import { fitFamily, lawOfFit, rankedFamilies } from './families.js';
import { empiricalTail, goodnessOf } from './goodness.js';
import { Observations } from './observations.js';

/** The fit with its goodness, which takes work and waits until it is read. */
export function shownFit(plain: FamilyFit, claims: Observations): FitShown {
  const functions = lazy(() => new DistributionFunction(lawOfFit(plain, claims.above).parts()));
  const survival = (x: number): number => functions().tail(x);
  const goodness = lazy(() => attempt(() => goodnessOf(survival, claims), 'accuracy', 'limit', 'invalid-input'));
  const report = lazy((): FamilyFit => {
    const { andersonDarling = NaN, objection } = goodness() ?? {};
    return Number.isFinite(andersonDarling) ? { ...plain, andersonDarling, rejected: objection !== undefined } : plain;
  });
  return {
    report,
    survival,
    objection: () => goodness()?.objection,
    claims: () => ({ ...empiricalTail(claims), isStepped: !claims.listing.bands }),
  };
}

/** All families that can be fitted, the best first. `onRefusal` hears of the others. */
export const rankedFits = (claims: Observations, onRefusal: OnRefusal): FamilyFit[] =>
  rankedFamilies()
    .flatMap((family) => spared(() => fitFamily(family, claims), onRefusal) ?? [])
    .filter(({ aic }) => Number.isFinite(aic))
    .sort((a, b) => a.aic - b.aic);

/** More distinct claims take seconds for each family, so a chosen one is not ranked against the others. */
const MOST_RANKED = 50_000;

/** The chosen fit among those of all families. */
export function withRivals(chosen: FitShown, claims: Observations): FitShown {
  const { family } = chosen.report();
  const others = (): FitShown[] =>
    claims.distinct > MOST_RANKED
      ? []
      : rankedFits(claims, () => {}).flatMap((other) => (other.family === family ? [] : shownFit(other, claims)));
  return { ...chosen, ranking: lazy(() => [chosen, ...others()].sort((a, b) => a.report().aic - b.report().aic)) };
}

/** So many claims of the largest amount are no accident. */
const FEWEST_TIED = 3;

/** What must be said of any result from this fit. */
export function warnOfFit(fit: FitShown, claims: Observations, conditions: Conditions): void {
  const [objection, { x, count }] = [fit.objection(), claims.all];
  const advice = claims.above
    ? 'another family or a higher level'
    : 'another family, or keep the claims as they are and fit only their tail, with above';
  if (objection)
    conditions.warn(
      `The claims reject the fitted ${fit.report().family} distribution: ${objection}. Do not rely on it; try ${advice}.`,
      'claims',
    );
  const tied = Math.round((count.at(-1) ?? 0) * claims.size);
  if (tied >= FEWEST_TIED)
    conditions.warn(
      `${tied} claims equal the largest, ${x.at(-1)}, and were fitted as exact. If that is a policy limit, add cap = ${x.at(-1)} to data(…), or name a column of limits.`,
      'claims',
    );
}

/** The lists of data within a law, each with its fit if it has one. */
export function dataWithin(law: LawNode<unknown>, scope: Scope): ClaimsUsed[] {
  if (law.listing || law.definition.name === 'grouped') return [{ listing: new Arguments(law, scope).claims() }];
  const inner = [...law.args.values()]
    .flat()
    .flatMap((argument) => (argument instanceof LawNode ? dataWithin(argument, scope) : []));
  if (law.definition !== fittedLaw) return inner;
  const fit = attempt(() => fitOfNode(new Arguments(law, scope)), 'unsupported');
  return inner.map((own) => ({ ...own, fit: fit && withRivals(fit.shown, fit.claims) }));
}

interface Fitted {
  readonly claims: Observations;
  readonly shown: FitShown;
  readonly law: Distribution;
  readonly note: string;
}

/** The claims up to the level as they are, with their share, and the fitted law above it. */
function spliced(tail: Distribution, { listing, size, above = 0 }: Observations): Distribution {
  const { amounts, bands } = listing;
  const share = Scalar.fromNumber(Math.round(size)).div(Scalar.fromNumber(sizeOfListing(listing)));
  if (share.equals(Scalar.one)) return tail;
  const count = bands?.edges.indexOf(above) ?? 0;
  const body = bands
    ? groupedLaw({ edges: bands.edges.slice(0, count + 1), counts: bands.counts.slice(0, count) })
    : empiricalLaw(Float64Array.from(amounts).filter((x, k) => Math.min(x, listing.caps?.[k] || x) <= above));
  return mixtureLaw([Scalar.one.sub(share), share], [body, tail]);
}

/** A sweep or a search that leaves the level alone finds the same fit, with its tables. */
function fitOfNode(given: Arguments): Fitted {
  const listing = given.claims('claims');
  const level = given.has('above')
    ? requireNonNegative(given.number('above'), given.describe('above'), given.conditions)
    : undefined;
  if (level && !level.symbolFree) throw unsupported('the level of a fit needs a value');
  const make = (): Fitted => {
    const claims = new Observations(listing, level && numberOf(level));
    const fit = fitFamily(given.text('family'), claims);
    const said = claims.above
      ? `Above ${claims.above}, where ${Math.round(claims.size)} claims lie, the fitted distribution is ${fit.law}${Math.round(claims.size) < sizeOfListing(listing) ? '; up to there the claims stay as they are' : ''}.`
      : `The fitted distribution is ${fit.law}.`;
    return {
      claims,
      shown: shownFit(fit, claims),
      law: spliced(lawOfFit(fit, claims.above), claims),
      note: [said, fit.note].filter(Boolean).join(' '),
    };
  };
  const key = `${level?.key} ${listing.bands?.edges.join()} ${listing.bands?.counts.join()}`;
  return given.resample === undefined ? (cached(given.memory, key, make) as Fitted) : make();
}

const fittedLaw: Definition = {
  name: 'fit',
  parameters: { family: 'family', claims: 'law', above: 'number' },
  required: 2,
  build(given) {
    const { claims, shown, law, note } = fitOfNode(given);
    given.conditions.note(note);
    if (given.resample === undefined) warnOfFit(shown, claims, given.conditions);
    return law;
  },
};

/** Every law that can be typed. */
export const TYPED_LAWS: readonly Definition[] = [...LAWS, fittedLaw];
