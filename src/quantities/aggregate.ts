// The total of the claims of a period.
import { requirePositive } from '../algebra/assumptions.js';
import { asFunction, asItStands } from '../algebra/evaluate/real-function.js';
import { apply, call, difference, notation, ONE, symbol, ZERO } from '../algebra/expr/expr.js';
import { equation, relation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { figure, invalid, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { numericFunction } from '../inversion/numeric/numeric-inverse.js';
import { lazy } from '../lazy.js';
import type { RiskModel } from '../models/model.js';
import type { Process } from '../models/process.js';
import { Approx } from '../numeric/disc.js';
import { CANCELLATION } from '../numeric/precision.js';
import { choice } from '../options.js';
import { type Answer, NOT_NEGATIVE, PROBABILITY, wholeFormula } from '../solution/answer.js';
import { type Solution, solutionOf } from '../solution/solution.js';
import { type PeriodTotal, totalOfPeriod } from '../theory/compound/period-total.js';
import {
  type ApproximateTotal,
  approximateTotal,
  TOTAL_APPROXIMATIONS,
} from '../theory/compound/total-approximations.js';
import { quantileOf } from '../theory/compound/total-claims.js';
import { expectation, functionName, letter, probability, X } from '../theory/text/notation.js';
import { type Inputs, recipeOf } from './frame/quantity.js';

const KINDS = ['distribution', 'survival', 'density', 'mass', 'stopLoss', 'quantile', 'tvar'] as const;

/**
 * @group Options of the questions
 * @example
 * const options: AggregateOptions = { horizon: 1, kind: 'tvar' };
 */
export interface AggregateOptions extends Options {
  /** The length of the period: 1 unless given. */
  readonly horizon?: Parameter;
  /** `quantile` (VaR) and `tvar` are functions of a probability, and the others of an amount. `mass` is P(S = x). */
  readonly kind?: 'distribution' | 'survival' | 'density' | 'mass' | 'stopLoss' | 'quantile' | 'tvar';
  /** A classical approximation in place of the law. The error of each value is its distance from the truth. */
  readonly approximation?: 'normal' | 'normal-power' | 'translated-gamma';
}

export const AGGREGATE_KEYS = ['horizon', 'kind', 'approximation'] as const;

const TOTAL = letter('S');
const P = symbol('p');

const DESCRIPTIONS = {
  distribution: ['distribution function', functionName('F', 'F')(X), probability(relation(call('<=', TOTAL, X)))],
  survival: ['survival function', functionName('Fbar', '\\bar{F}')(X), probability(relation(call('>', TOTAL, X)))],
  density: ['density', functionName('f', 'f')(X), functionName("F'", "F'")(X)],
  mass: ['probability function', functionName('p', 'p')(X), probability(equation(TOTAL, X))],
  stopLoss: ['stop-loss premium', functionName('pi', '\\pi')(X), expectation(call('max', difference(TOTAL, X), ZERO))],
  quantile: ['quantile', functionName('VaR', '\\mathrm{VaR}')(P), functionName('F^-1', 'F^{-1}')(P)],
  tvar: [
    'tail value at risk',
    functionName('TVaR', '\\mathrm{TVaR}')(P),
    notation(
      'VaR(p) + E[max(S - VaR(p), 0)]/(1 - p)',
      '\\mathrm{VaR}(p) + \\frac{\\mathrm{E}[\\max(S - \\mathrm{VaR}(p), 0)]}{1 - p}',
    ),
  ],
} as const;

/** The probabilities that a picture shows. */
const PICTURED = [0.5, 0.999] as const;
/** The quantiles that a table shows unasked: the median, and those that solvency rules name. */
const USUAL = [0.5, 0.9, 0.99, 0.995, 0.999];
/** The probabilities between which a total mostly lies. Its tail is long, so more of the upper end is left out. */
const BULK = [0.001, 0.995];

/** The amounts between which the total mostly lies. They start at zero unless that would leave half the range empty. */
function usualRange(quantile: (p: number) => Approx, scale: number): [number, number] {
  const [low, high] = BULK.map((p) => quantile(p).re);
  return low < high / 2 ? [0, high] : low < high ? [low, high] : [0, 2 * scale];
}

/** The error of the quantile moves the tail value only in the second order. */
function ofProbability(kind: 'quantile' | 'tvar', law: PeriodTotal['law'], scale: () => number): (p: number) => Approx {
  return (p) => {
    const quantile = law().quantile(p, scale());
    if (kind === 'quantile' || !quantile.known) return quantile;
    const [x, rest] = [quantile.re, Approx.one.sub(Approx.rounded(p))];
    const slope = Math.max(
      ...[-1, 1].map(
        (side) =>
          law()
            .above(Math.max(0, x + side * quantile.radius), 1)
            .sub(rest)
            .div(rest).modulus,
      ),
    );
    return Approx.of(x, 0, slope * quantile.radius).add(law().above(x, 2).div(rest));
  };
}

type Kind = (typeof KINDS)[number];

const ORDERS = { density: 0, distribution: 1, survival: 1, stopLoss: 2 } as const;

function ofAmount(kind: Exclude<Kind, 'quantile' | 'tvar'>, whole: PeriodTotal): Partial<Answer> {
  const { law, mass, scale, tolerance } = whole;
  const curve = numericFunction(tolerance, (x) =>
    kind === 'mass' ? mass(x) : kind === 'distribution' ? law().below(x, 1) : law().above(x, ORDERS[kind]),
  );
  const below = kind === 'survival' ? ONE : kind === 'stopLoss' ? difference(apply(curve, ZERO), X) : ZERO;
  return {
    variables: ['x'],
    bounds: kind === 'density' || kind === 'stopLoss' ? NOT_NEGATIVE : PROBABILITY,
    axes: [
      {
        caption: 'total claims x',
        unit: scale,
        range: lazy(() => usualRange(ofProbability('quantile', law, scale), scale())),
      },
    ],
    formula: apply(curve, X),
    outside: [{ side: '<', limit: ZERO, value: below }],
    atoms: kind === 'density' ? [{ at: [ZERO], mass: apply(numericFunction(tolerance, mass), ZERO) }] : undefined,
  };
}

function ofLevel(kind: 'quantile' | 'tvar', { law, scale, tolerance }: PeriodTotal): Partial<Answer> {
  const none = 'a probability lies above 0 and below 1';
  return {
    variables: ['p'],
    bounds: NOT_NEGATIVE,
    axes: [{ caption: 'probability p', unit: () => 1, range: () => PICTURED, probabilities: USUAL }],
    formula: apply(numericFunction(tolerance, ofProbability(kind, law, scale)), P),
    outside: [
      { side: '<=', limit: ZERO, value: none },
      { side: '>=', limit: ONE, value: none },
    ],
    remarkOn: (p) =>
      p <= 0.1
        ? `${p} is a low quantile. For the amount that is exceeded with that chance, ask for ${figure(1 - p)}.`
        : undefined,
  };
}

/** The approximation in place of the formula of `truth`. */
function approximately(
  kind: Exclude<Kind, 'mass'>,
  { sentence, tails }: ApproximateTotal,
  truth: Answer,
  whole: PeriodTotal,
): Answer {
  const [density, survival, stopLoss] = tails.map((tail) => asFunction(tail));
  const law: ReturnType<PeriodTotal['law']> = {
    above: (x, order) => [density, survival, stopLoss][order](x),
    below: (x) => Approx.one.sub(survival(x)),
    quantile: (p, guess) => quantileOf(law, p, guess, CANCELLATION),
  };
  const formula =
    kind === 'quantile' || kind === 'tvar'
      ? ofLevel(kind, { ...whole, law: () => law }).formula
      : asItStands(kind === 'distribution' ? difference(ONE, tails[1]) : tails[ORDERS[kind]], 'x');
  return {
    ...truth,
    method: 'approximate',
    formula,
    atoms: undefined,
    truth: { formula: wholeFormula(truth) },
    steps: () => [step(sentence)],
  };
}

/**
 * The law of the total claims of a period. The model needs no premium, and with reinsurance these are the claims that are kept.
 *
 * @group Asking a question
 * @example
 * aggregate(riskModel({ rate: 100, claims: 'lognormal(0, 1)' }), { horizon: 1, kind: 'quantile' }).at(0.995);
 */
export function aggregate(model: RiskModel, options: AggregateOptions = {}): Solution {
  const kind = choice('kind', options?.kind, KINDS);
  const [caption, label, meaning] = DESCRIPTIONS[kind];
  const read = (inputs: Inputs) => {
    const horizonIn = inputs.number('horizon', options.horizon ?? 1, requirePositive);
    const name =
      options.approximation === undefined
        ? undefined
        : choice('approximation', options.approximation, TOTAL_APPROXIMATIONS);
    const isProven = options.method === 'bounds';
    if (name && (kind === 'mass' || isProven))
      throw unsupported(`an approximation has no ${isProven ? 'bounds' : 'atoms; take its density'}`, 'approximation');
    if (isProven && (kind === 'mass' || kind === 'density'))
      throw unsupported(`rounding bounds the distribution, and not its ${kind}`, 'method');
    return (process: Process, context: Context): Answer => {
      const horizon = horizonIn(context);
      const whole = totalOfPeriod(process, horizon, context);
      if (!whole.hasMean && (kind === 'stopLoss' || kind === 'tvar'))
        throw invalid(`their mean is infinite, and so is the ${caption}`, 'claims');
      if (kind === 'density' && process.symbolFree && whole.hasAtoms())
        throw unsupported(
          'claims with atoms, such as data or a limit, give a total without a density; take the distribution or the mass',
          'kind',
        );
      const moments = lazy(whole.moments);
      const truth: Answer = {
        label,
        variables: [],
        method: isProven ? 'bounds' : undefined,
        constants: () => Object.values(moments()).filter((moment) => moment !== undefined),
        shown: () => [equation(label, meaning), whole.transform],
        definition: () => [
          step(
            [TOTAL, ' is the total of the claims up to the time ', toExpr(horizon), `. Its ${caption} is`],
            equation(label, meaning),
          ),
        ],
        steps: whole.steps,
        ...(kind === 'quantile' || kind === 'tvar' ? ofLevel(kind, whole) : ofAmount(kind, whole)),
      };
      return name && kind !== 'mass' ? approximately(kind, approximateTotal(name, moments()), truth, whole) : truth;
    };
  };
  return solutionOf(recipeOf(`${caption} of the total claims`, model, options, AGGREGATE_KEYS, read, 'claims'));
}
