// The total of the claims of a period.
import { requirePositive } from '../algebra/assumptions.js';
import { numberOf } from '../algebra/evaluate/evaluator.js';
import { apply, call, difference, exp, notation, ONE, product, symbol, ZERO } from '../algebra/expr/expr.js';
import { equation, relation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import type { Parameter } from '../algebra/read/read-formula.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { figure, invalid, unsupported } from '../errors.js';
import type { Context, Options } from '../inversion/context.js';
import { numericFunction } from '../inversion/numeric/numeric-inverse.js';
import { lazy } from '../lazy.js';
import type { RiskModel } from '../models/model.js';
import { type Process, requireSeparateParts } from '../models/process.js';
import { claimsOfRegimes } from '../models/regimes/phase-model.js';
import { Approx } from '../numeric/disc.js';
import { choice } from '../options.js';
import { type Answer, NOT_NEGATIVE, PROBABILITY } from '../solution/answer.js';
import { type Solution, solutionOf } from '../solution/solution.js';
import { ModulatedTotal } from '../theory/compound/modulated-total.js';
import { TotalClaims } from '../theory/compound/total-claims.js';
import { stopTolerance } from '../theory/drawdown/level.js';
import { expectation, functionName, letter, probability, X } from '../theory/text/notation.js';
import { type Inputs, recipeOf } from './frame/quantity.js';

const KINDS = ['distribution', 'survival', 'density', 'stopLoss', 'quantile', 'tvar'] as const;

/**
 * @group Options of the questions
 * @example
 * const options: AggregateOptions = { horizon: 1, kind: 'tvar' };
 */
export interface AggregateOptions extends Options {
  /** The length of the period: 1 unless given. */
  readonly horizon?: Parameter;
  /** The first four are functions of an amount, and the last two of a probability. */
  readonly kind?: 'distribution' | 'survival' | 'density' | 'stopLoss' | 'quantile' | 'tvar';
}

export const AGGREGATE_KEYS = ['horizon', 'kind'] as const;

const TOTAL = letter('S');
const P = symbol('p');

const DESCRIPTIONS = {
  distribution: ['distribution function', functionName('F', 'F')(X), probability(relation(call('<=', TOTAL, X)))],
  survival: ['survival function', functionName('Fbar', '\\bar{F}')(X), probability(relation(call('>', TOTAL, X)))],
  density: ['density', functionName('f', 'f')(X), functionName("F'", "F'")(X)],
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
function bulkOf(quantile: (p: number) => Approx, scale: number): [number, number] {
  const [low, high] = BULK.map((p) => quantile(p).re);
  return low < high / 2 ? [0, high] : low < high ? [low, high] : [0, 2 * scale];
}

/** The error of the quantile moves the tail value only in the second order. */
function ofProbability(kind: 'quantile' | 'tvar', law: () => TotalClaims, scale: () => number): (p: number) => Approx {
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
    return (process: Process, context: Context): Answer => {
      const { regimes } = process.terms;
      if (regimes && process.symbolFree && process.mostAtoms > 0)
        throw unsupported(
          'with regimes, the total is known only for claims without atoms, so not for data or under a limit',
          'claims',
        );
      if (process.isRenewal) throw unsupported('the claims of a period need Poisson arrivals', 'wait');
      requireSeparateParts(process, 'the claims of a period');
      const [claims, horizon] = [process.claimsAlone, horizonIn(context)];
      if (!claims.hasClaims) throw invalid('it is missing', 'claims');
      if (!claims.hasMeanClaims && (kind === 'stopLoss' || kind === 'tvar'))
        throw invalid(`their mean is infinite, and so is the ${caption}`, 'claims');
      const tolerance = (): number => stopTolerance(claims, context);
      const law = lazy(
        () =>
          new TotalClaims(
            claims,
            numberOf(horizon),
            tolerance(),
            regimes && new ModulatedTotal(claimsOfRegimes(regimes), numberOf(horizon), tolerance()),
          ),
      );
      const scale = (): number => Math.max(claims.claimSize, claims.drift ? -numberOf(claims.drift.mul(horizon)) : 0);
      const transform = equation(
        notation('E exp(-s S)', '\\mathrm{E}\\, e^{-s S}'),
        regimes
          ? notation('start exp(#1 F(s)) 1', '\\alpha \\, e^{#1 F(s)} \\mathbf{1}', toExpr(horizon))
          : exp(product(toExpr(horizon), claims.exponent())),
      );
      const frame = {
        label,
        shown: () => [equation(label, meaning), transform],
        definition: () => [
          step(
            [TOTAL, ' is the total of the claims up to the time ', toExpr(horizon), `. Its ${caption} is`],
            equation(label, meaning),
          ),
        ],
        steps: () => [
          step(
            `It has the following Laplace transform${regimes ? ', where F is the matrix exponent of the claims and the switches' : ''}.`,
            transform,
          ),
          step(
            "That is inverted on a line through the saddle point. Claims with few sizes, or on a lattice, take Panjer's recursion.",
          ),
        ],
      };
      if (kind === 'quantile' || kind === 'tvar') {
        const none = 'a probability lies above 0 and below 1';
        return {
          ...frame,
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
      const order = ({ distribution: 1, survival: 1, density: 0, stopLoss: 2 } as const)[kind];
      const curve = numericFunction(tolerance, (x) =>
        kind === 'distribution' ? law().below(x, 1) : law().above(x, order),
      );
      if (kind === 'density' && claims.symbolFree && claims.mostAtoms > 0)
        throw unsupported(
          'claims with atoms, such as data or a limit, give a total without a density; take the distribution',
          'kind',
        );
      return {
        ...frame,
        variables: ['x'],
        bounds: order === 1 ? PROBABILITY : NOT_NEGATIVE,
        axes: [
          {
            caption: 'total claims x',
            unit: scale,
            range: lazy(() => bulkOf(ofProbability('quantile', law, scale), scale())),
          },
        ],
        formula: apply(curve, X),
        outside: [
          {
            side: '<',
            limit: ZERO,
            value: kind === 'survival' ? ONE : kind === 'stopLoss' ? difference(apply(curve, ZERO), X) : ZERO,
          },
        ],
        atoms:
          kind === 'density'
            ? [
                {
                  at: [ZERO],
                  mass: apply(
                    numericFunction(tolerance, () => law().below(0, 1)),
                    ZERO,
                  ),
                },
              ]
            : undefined,
      };
    };
  };
  return solutionOf(recipeOf(`${caption} of the total claims`, model, options, AGGREGATE_KEYS, read, 'claims'));
}
