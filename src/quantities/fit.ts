// Laws fitted to claims.
import { requireNonNegative } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { numericConstant } from '../algebra/evaluate/named-constants.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { inField, invalid, spared, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { COUNT_FAMILIES, countsIn, fitCounts } from '../models/fitting/count-fits.js';
import { fitFamily } from '../models/fitting/families.js';
import { dataWithin, rankedFits, shownFit, warnOfFit, withRivals } from '../models/fitting/fitted-law.js';
import { Observations } from '../models/fitting/observations.js';
import { Law } from '../models/law.js';
import { Arguments, type LawNode, sampleSizeOf } from '../models/laws/definition.js';
import { dataLaw } from '../models/laws/families/empirical.js';
import { type Listing, tooWideForPoisson } from '../models/listing.js';
import { Approx } from '../numeric/disc.js';
import { NO_ATOMS } from '../numeric/lattice/atoms.js';
import { choice } from '../options.js';
import type { Answer, FamilyFit, FitShown } from '../solution/answer.js';
import { checkOptions } from '../solution/options.js';
import { type Solution, solutionOf } from '../solution/solution.js';
import { letter } from '../theory/text/notation.js';
import { Inputs } from './frame/quantity.js';

/**
 * @group Options of the questions
 * @example
 * const options: FitOptions = { family: 'pareto', above: 10 };
 */
export interface FitOptions extends Pick<Options, 'bootstrap' | 'seed'> {
  /** The name of a law, or `exponentials(2)` for a mixture. Without it, all are fitted and ranked by AIC. */
  readonly family?: string;
  /** Only the claims above this level are fitted, by the law given that it lies above it. */
  readonly above?: Parameter;
  /** With `counts`, the numbers of claims in the calendar years are fitted, and not their sizes. */
  readonly of?: 'sizes' | 'counts';
}

export const FIT_KEYS = ['claims', 'family', 'above', 'of'] as const;

/** The family `given`, or else all that can be fitted. */
function fitsOfSizes(
  listing: Listing,
  above: number | undefined,
  given: string | undefined,
  { conditions, resample }: Context,
): FitShown[] {
  const claims = inField('claims', () => new Observations(listing, above));
  const plain =
    given === undefined
      ? rankedFits(claims, ({ message }) => conditions.note(`${message}.`))
      : [inField('family', () => fitFamily(given, claims))];
  if (plain.length === 0) throw invalid('no family can be fitted to so few claims', 'claims');
  const fits = plain.map((own) => shownFit(own, claims));
  if (resample !== undefined) return fits.map((own, k) => ({ ...own, report: () => plain[k] }));
  if (claims.above !== undefined)
    conditions.note(
      `${Math.round(claims.size)} claims lie above ${claims.above}. The distribution of those is truncated(${plain[0].law}, ${claims.above}).`,
    );
  warnOfFit(fits[0], claims, conditions);
  return given === undefined ? fits : [withRivals(fits[0], claims)];
}

function fitsOfCounts(
  listing: Listing,
  above: number | undefined,
  given: string | undefined,
  { conditions }: Context,
): FitShown[] {
  const counts = inField('claims', () => countsIn(listing, above, conditions));
  const tooWide = tooWideForPoisson(counts);
  const shown = (own: FamilyFit): FitShown => ({
    report: () => own,
    objection: () => undefined,
    survival: () => NaN,
    claims: () => NO_ATOMS,
  });
  const all = COUNT_FAMILIES.flatMap(
    (family) =>
      spared(
        () => fitCounts(family, counts),
        ({ message }) => given ?? conditions.note(`${message}.`),
      ) ?? [],
  )
    .sort((a, b) => a.aic - b.aic)
    .map(shown);
  const fits =
    given === undefined ? all : [{ ...shown(inField('family', () => fitCounts(given, counts))), ranking: () => all }];
  if (tooWide && fits[0].report().rejected) conditions.warn(tooWide, 'family');
  else if (tooWide) conditions.note(tooWide.replace(/ To allow.*/, ''));
  return fits;
}

export function fitOfData(node: LawNode, options: FitOptions): Solution {
  checkOptions(options, FIT_KEYS.slice(1));
  const [size, isCounts] = [sampleSizeOf(node), choice('of', options.of, ['sizes', 'counts']) === 'counts'];
  if (!size) throw invalid('data(…) or grouped(…) is expected', 'claims');
  if (isCounts && options.bootstrap)
    throw unsupported('counts have too few years to be drawn anew; see their standard errors', 'bootstrap');
  const inputs = new Inputs();
  const level = inputs.optional('above', options.above, requireNonNegative);
  // A bootstrap keeps to the family that won.
  let best: string | undefined;
  const derive = (context: Context): Answer => {
    if (level && !level(context).symbolFree) throw unsupported('it needs a value', 'above');
    const above = level && numberOf(level(context));
    const listing = inField('claims', () => new Arguments(node, context).claims());
    const given =
      options.family === undefined ? (context.resample === undefined ? undefined : best) : String(options.family);
    const fits = (isCounts ? fitsOfCounts : fitsOfSizes)(listing, above, given, context);
    const { family, law, parameters, logLikelihood, aic, note } = fits[0].report();
    if (context.resample === undefined) best = family;
    if (note) context.conditions.note(`${family}: ${note}`);
    const constants = Object.entries({ ...parameters, logLikelihood, aic }).map(([name, value]) =>
      numericConstant(name, true, () => Approx.rounded(value)),
    );

    const sentence = `The parameters make the likelihood of the ${isCounts ? 'counts' : 'claims'} greatest, by Newton's method. Their standard errors come from its curvature, and AIC is twice the number of parameters less twice the log-likelihood. The best distribution is ${law}.`;
    return {
      label: letter('fit'),
      variables: [],
      method: 'numeric',
      constants: () => constants,
      fits,
      claims: () => dataWithin(node, context),
      steps: () => [step(sentence)],
    };
  };
  return solutionOf({
    caption: `fit of a distribution to the ${isCounts ? 'yearly numbers of claims' : 'claim sizes'}`,
    symbols: [...inputs.symbols],
    options: { ...options },
    sample: options.bootstrap ? size : undefined,
    derive,
  });
}

/**
 * Laws fitted to claims by maximum likelihood. `fits` lists the families, the best first, and `constants` holds the
 * parameters of the best, its `logLikelihood` and its `aic`.
 *
 * @group Asking a question
 * @example
 * fit([1.2, 3.4, 2.2, 9.1, 1.1], { family: 'lognormal' }).constants.sdlog;
 */
export function fit(claims: Law | ArrayLike<number>, options: FitOptions = {}): Solution {
  return fitOfData(
    inField('claims', () => (claims instanceof Law ? claims.node : dataLaw({ amounts: claims }))),
    options,
  );
}
