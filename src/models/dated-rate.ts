// The rate "from dates": the claims a year of a file, as far as the law of the claims describes them.
import type { Scope } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { figure, invalid, unsupported } from '../errors.js';
import { seededRandom } from '../numeric/random.js';
import { Arguments, LawNode } from './laws/definition.js';
import { DistributionFunction } from './laws/distribution-function.js';
import { allSymbolFree } from './laws/distribution.js';
import { tooWideForPoisson, yearlyCounts } from './listing.js';

/** Of all claims of the file. */
export function claimsPerYear(claims: LawNode | undefined): number {
  const [perYear, other] = new Set(claims?.nodes().flatMap(({ listing }) => listing?.perYear ?? []));
  if (typeof perYear === 'number' && other === undefined) return perYear;
  throw invalid(
    typeof perYear === 'string'
      ? perYear
      : 'it can be taken from dates only if the claims are one file with a column of dates',
    'rate',
  );
}

/** `truncated` describes only some of the claims. The weights of a mixture bring its parts back to all. */
function shareDescribed(node: LawNode, scope: Scope): number {
  const inner = node.args.get('law');
  if (!(inner instanceof LawNode)) return 1;
  if (node.definition.name !== 'truncated') return shareDescribed(inner, scope);
  const [given, law] = [new Arguments(node, scope), inner.resolve(scope)];
  const ends = ['min', 'max'].filter((name) => given.has(name)).map((name) => given.number(name));
  if (!allSymbolFree(law, ...ends)) throw unsupported('from dates needs values for the bounds of truncated', 'rate');
  const functions = new DistributionFunction(law.parts());
  const [above, beyond = 0] = ends.map((end) => functions.tail(numberOf(end)));
  return (above - beyond) * shareDescribed(inner, scope);
}

/** The share is a count of claims over their number, so further digits are rounding. */
const DIGITS = 12;

/** In a bootstrap sample, the number of claims in the same years is drawn too. */
export function datedRate(claims: LawNode, scope: Scope): Scalar {
  const [listing] = claims.nodes().flatMap((node) => (node.listing?.perYear === undefined ? [] : node.listing));
  const [share, size] = [shareDescribed(claims, scope), listing.amounts.length];
  const rate = claimsPerYear(claims) * share;
  if (share < 1) scope.conditions.note(`The rate counts only the claims that truncated keeps: ${figure(rate)} a year.`);
  const warning = share === 1 && tooWideForPoisson(yearlyCounts(listing));
  if (warning) scope.conditions.warn(warning, 'rate');
  let drawn = size;
  if (scope.resample !== undefined) {
    // Its seed is that of no sample of amounts.
    const random = seededRandom(scope.resample + 2 ** 50);
    drawn = 0;
    for (let time = -Math.log(random()); time < size; time -= Math.log(random())) drawn++;
  }
  return Scalar.fromNumber(Number(((rate * drawn) / size).toPrecision(DIGITS)));
}
