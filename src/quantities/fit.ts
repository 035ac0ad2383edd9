// Laws fitted to claims.
import { type Conditions, requireNonNegative } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { numericConstant } from '../algebra/evaluate/named-constants.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { inField, invalid, spared, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { dataWithin, fitFamily, rankedFamilies, shownFit } from '../models/fit.js';
import { Law } from '../models/law.js';
import { Arguments, type LawNode } from '../models/laws/definition.js';
import { dataLaw } from '../models/laws/families/empirical.js';
import { Observations } from '../models/laws/maximum-likelihood.js';
import { Approx } from '../numeric/disc.js';
import type { Answer, FamilyFit } from '../solution/answer.js';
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
}

export const FIT_KEYS = ['claims', 'family', 'above'] as const;

/** The family `given`, or else all that can be fitted. */
function fitsOf(claims: Observations, given: string | undefined, conditions: Conditions): FamilyFit[] {
  if (given !== undefined) return [inField('family', () => fitFamily(String(given), claims))];
  const fits = rankedFamilies().flatMap(
    (family) =>
      spared(
        () => fitFamily(family, claims),
        ({ message }) => conditions.note(`${message}.`),
      ) ?? [],
  );
  return fits.filter(({ aic }) => Number.isFinite(aic)).sort((a, b) => a.aic - b.aic);
}

export function fitOfData(node: LawNode, options: FitOptions): Solution {
  checkOptions(options, FIT_KEYS.slice(1));
  const size = (node.args.get('amounts') as Float64Array | undefined)?.length;
  if (!size) throw invalid('data(…) is expected', 'claims');
  const inputs = new Inputs();
  const level = inputs.optional('above', options.above, requireNonNegative);
  // A bootstrap keeps to the family that won.
  let best: string | undefined;
  const derive = (context: Context): Answer => {
    if (level && !level(context).symbolFree) throw unsupported('it needs a value', 'above');
    const above = level && numberOf(level(context));
    for (const note of node.notes) context.conditions.note(note);
    const claims = inField('claims', () => new Observations(new Arguments(node, context).amounts('amounts'), above));
    const fits = fitsOf(
      claims,
      options.family ?? (context.resample === undefined ? undefined : best),
      context.conditions,
    );
    const [{ family, law, parameters, logLikelihood, aic, note }] = fits;
    if (context.resample === undefined) best = family;
    if (above !== undefined)
      context.conditions.note(
        `${claims.size} claims lie above ${above}. The law of those is truncated(${law}, ${above}).`,
      );
    if (note) context.conditions.note(`${family}: ${note}`);
    const constants = Object.entries({ ...parameters, logLikelihood, aic }).map(([name, value]) =>
      numericConstant(name, true, () => Approx.rounded(value)),
    );
    const shown = fits.map((report) => shownFit(report, claims));
    const sentence = `The parameters make the likelihood of the ${claims.size} claims greatest, by Newton's method. Their standard errors come from its curvature, and AIC is twice the number of parameters less twice the log-likelihood. The best law is ${law}.`;
    return {
      label: letter('fit'),
      variables: [],
      method: 'numeric',
      constants: () => constants,
      fits: shown,
      claims: () => dataWithin(node),
      steps: () => [step(sentence)],
    };
  };
  return solutionOf({
    caption: 'fit of a law to the claims',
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
    inField('claims', () => (claims instanceof Law ? claims.node : dataLaw(claims))),
    options,
  );
}
