// The empirical laws of measured claims: one by one, or counted in bands.
import { exp, type Expr, negative, notation, product } from '../../../algebra/expr/expr.js';
import { Scalar, total } from '../../../algebra/scalar/scalar.js';
import { beyondLimit, invalid } from '../../../errors.js';
import { cached, lazy } from '../../../lazy.js';
import { LIMITS } from '../../../limits.js';
import { range } from '../../../numeric/matrix.js';
import { gatherAtoms } from '../../../numeric/point-masses.js';
import { type Bands, checkedBands, type Listing, sizeOfListing } from '../../listing.js';
import { Arguments, type Definition, LawNode } from '../definition.js';
import { type Distribution, measuredMean, tabulatedLaw } from '../distribution.js';
import { atomic } from '../measure.js';
import { mixtureLaw } from './mixture.js';
import { uniformLaw } from './uniform.js';

export function empiricalLaw(amounts: Float64Array): Distribution {
  const parts = lazy(() => [atomic(gatherAtoms(amounts))]);
  const shown = (s: Expr): Expr =>
    notation(
      `mean(#1, j = 1..${amounts.length})`,
      `\\frac{1}{${amounts.length}} \\sum_{j=1}^{${amounts.length}} #1`,
      exp(negative(product(s, notation('x_j', 'x_j')))),
    );
  return tabulatedLaw({ mean: measuredMean(true, parts), symbolFree: true, parts }, shown);
}

/** Uniform within each band. */
export function groupedLaw({ edges, counts }: Bands): Distribution {
  if (edges.length === counts.length && counts[counts.length - 1] > 0)
    throw invalid(
      `the last band, from ${edges.at(-1)} on, has no end, so only a fit can describe it; use fit(family, …)`,
    );
  const [ends, size] = [
    edges.map((edge) => Scalar.fromNumber(edge)),
    total(counts.map((count) => Scalar.fromNumber(count))),
  ];
  const used = range(edges.length - 1).filter((k) => counts[k] > 0);
  return mixtureLaw(
    used.map((k) => Scalar.fromNumber(counts[k]).div(size)),
    used.map((k) => uniformLaw(ends[k], ends[k + 1])),
  );
}

function lawOfClaims(given: Arguments): Distribution {
  const { amounts, bands } = given.claims();
  const make = (): Distribution => (bands ? groupedLaw(bands) : empiricalLaw(amounts as Float64Array));
  return given.resample === undefined && !bands ? (cached(given.memory, 'law', make) as Distribution) : make();
}

const empirical: Definition = { name: 'data', parameters: {}, build: lawOfClaims };

export const grouped: Definition = {
  name: 'grouped',
  parameters: { edges: 'numbers', counts: 'numbers' },
  build: lawOfClaims,
};

/** The law of these claims, with a note of how many there are. `origin` says where they came from. */
export function dataLaw(listing: Listing, origin = ''): LawNode {
  const { amounts: list, bands, caps, remarks = [] } = listing;
  if (bands) {
    const note = `Read ${sizeOfListing(listing)} claims in ${bands.counts.length} bands${origin}.`;
    return new LawNode(empirical, new Map(), [note, ...remarks], {
      ...listing,
      bands: checkedBands(bands.edges, bands.counts),
    });
  }
  if (typeof list !== 'object' || !(list?.length > 0)) throw invalid(`there are no claims${origin}`);
  if (list.length > LIMITS.claims)
    throw beyondLimit(`there are ${list.length} claims${origin}; the limit is ${LIMITS.claims}`);
  let [sum, capped] = [0, 0];
  for (let k = 0; k < list.length; k++) {
    const amount = list[k];
    if (typeof amount !== 'number' || !(amount >= 0 && amount < LIMITS.size))
      throw invalid(`claim ${k + 1}${origin} is ${String(amount).slice(0, 40)}; an amount is a number from 0 to 1e100`);
    sum += amount;
    if (caps?.[k]) capped++;
  }
  if (!(sum > 1 / LIMITS.size)) throw invalid(`all claims${origin} are zero`);
  const notes = [
    `Read ${list.length} claim${list.length > 1 ? 's' : ''}${origin}, with the mean ${Number((sum / list.length).toPrecision(7))}.`,
    ...(caps
      ? [`${capped} of them are at their cap. A fit takes those as censored; otherwise they count as they were paid.`]
      : []),
  ];
  return new LawNode(empirical, new Map(), [...notes, ...remarks], { ...listing, amounts: Float64Array.from(list) });
}
