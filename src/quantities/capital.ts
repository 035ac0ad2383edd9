// The capital that meets a target for the probability of ruin.
import { isRefinable, numberOf, Precisions } from '../algebra/evaluate/evaluator.js';
import { apply, call, type Expr, isNumber, ONE, quotient, replaceSymbol, symbol, ZERO } from '../algebra/expr/expr.js';
import { normalForm } from '../algebra/normal/normal-form.js';
import { Samples } from '../algebra/normal/samples.js';
import { equation } from '../algebra/print/cases.js';
import { writeOut } from '../algebra/print/statement.js';
import { type Step, step } from '../algebra/print/step.js';
import { toExpr, toSpreadExpr } from '../algebra/scalar/to-expr.js';
import { figure, invalid } from '../errors.js';
import type { Options } from '../inversion/context.js';
import { ClosedForm } from '../inversion/exact/closed-form.js';
import { numericFunction } from '../inversion/numeric/numeric-inverse.js';
import type { RiskModel } from '../models/model.js';
import { Approx } from '../numeric/disc.js';
import { type Answer, type Axis, NOT_NEGATIVE, type OuterPiece, wholeFormula } from '../solution/answer.js';
import { Quantile } from '../solution/quantile.js';
import type { Solution } from '../solution/solution.js';
import { barrierOf } from '../theory/rules/question.js';
import { functionName } from '../theory/text/notation.js';
import { ruledQuantity } from './frame/quantity.js';
import {
  type EveryOptions,
  givenFeatures,
  type GraceOptions,
  type HorizonOptions,
  readRules,
  type Setting,
  type StopOptions,
  THRESHOLD_KEYS,
  type ThresholdOptions,
} from './frame/rule-options.js';
import { ruinUnder } from './ruin.js';

/** The ruin probabilities that a picture shows. */
const PICTURED = [1e-4, 0.2] as const;
/** The targets that a table shows unasked: one in 10, 100, 200 (as in Solvency II) and 1,000. */
const USUAL = [0.1, 0.01, 0.005, 0.001];

/** u = log(C/p)/R, where the ruin probability is a single exponential C e^{−Ru}. */
function singleExponential(psi: Expr): { C: Expr; R: Expr } | undefined {
  const form = psi.kind === 'curve' && psi.curve instanceof ClosedForm ? psi.curve : undefined;
  if (!form || (form.symbolFree && form.poles(new Precisions().double).length !== 1)) return undefined;
  const { poles } = form.writtenForm();
  return poles.length === 1 ? { C: poles[0].coefficients[0], R: toSpreadExpr(poles[0].at.neg()) } : undefined;
}

/** Where the search starts: a few claims, or a few standard deviations of their total up to the horizon. */
function firstGuess({ process, horizon }: Setting): number {
  // A subordinator, and a model with regimes, have no one finite rate.
  const count = horizon && Number.isFinite(process.claimRate) ? process.claimRate * numberOf(horizon) : 1;
  return 4 * process.claimSize * Math.sqrt(Math.max(1, count));
}

const remarkOn = (p: number): string | undefined =>
  p >= 0.9 && p < 1
    ? `${p} was taken as the probability of ruin. For a confidence level of ${figure(100 * p)}%, ask for ${figure(100 - 100 * p)}%.`
    : undefined;

function capitalFor(ruin: Answer, variable: string, setting: Setting): Answer {
  const [p, barrier] = [symbol(variable), barrierOf(setting)];
  const psi = ruin.formula ?? ONE;
  if (isNumber(psi, 1))
    throw invalid(
      `${barrier ? 'the surplus never gets above it' : 'the model makes no net profit'}, so ruin is certain whatever the capital; give a horizon`,
      barrier ? 'barrier' : 'premium',
    );
  const label = functionName('u', 'u')(p);
  const axes: Axis[] = [
    {
      caption: `probability of ruin ${variable}`,
      unit: () => 1,
      range: () => PICTURED,
      probabilities: USUAL,
    },
  ];
  const notProbability = 'a ruin probability lies above 0, and at most at 1';
  const outside: OuterPiece[] = [
    { side: '<=', limit: ZERO, value: notProbability },
    { side: '>', limit: ONE, value: notProbability },
  ];
  const paidOut = 'no capital makes ruin that unlikely, since all above the barrier is paid out';
  // ψ may hold the target, as the size below which it need not be accurate. The limit serves every target.
  if (barrier)
    outside.push({
      side: '<',
      limit: replaceSymbol(replaceSymbol(psi, variable, ZERO), 'u', toExpr(barrier)),
      value: paidOut,
    });
  const normal = (): Expr =>
    ruin.least ? writeOut(psi) : normalForm(psi, { variables: ['u'], samples: new Samples() });
  const defining = equation(replaceSymbol(ruin.label, 'u', label), p);
  const steps = (): Step[] => [
    ...(ruin.definition?.() ?? []),
    ...ruin.steps(),
    ...(isRefinable(psi) ? [step('This gives the probability of ruin.', equation(ruin.label, normal()))] : []),
    step(['The capital is the least surplus at which that has fallen to the target ', p, '.'], defining),
  ];
  const single = ruin.least ? undefined : singleExponential(psi);
  if (single) {
    const formula = quotient(call('log', quotient(single.C, p)), single.R);
    return {
      label,
      variables: [variable],
      axes,
      formula,
      outside: isNumber(single.C, 1) ? outside : [...outside, { side: '>=', limit: single.C, value: ZERO }],
      steps,
    };
  }
  const { least } = ruin;
  const inverse = least
    ? numericFunction(least.tolerance, (target) => least.at(Approx.rounded(target)))
    : new Quantile(barrier ? wholeFormula(ruin) : psi, variable, () => firstGuess(setting));
  const shown = (): Expr[] => [
    defining,
    ...(isRefinable(psi) ? [equation(ruin.label, normal())] : (ruin.shown?.() ?? [])),
  ];
  return {
    label,
    variables: [variable],
    axes,
    method: ruin.method === 'bounds' ? 'bounds' : undefined,
    formula: apply(inverse, p),
    outside,
    steps,
    shown,
  };
}

/**
 * @group Options of the questions
 * @example
 * const options: CapitalOptions = { horizon: 1 };
 */
export interface CapitalOptions
  extends Options, ThresholdOptions, GraceOptions, HorizonOptions, EveryOptions, Pick<StopOptions, 'tax' | 'barrier'> {}

export const CAPITAL_KEYS = ['horizon', 'every', 'grace', 'tax', 'barrier', ...THRESHOLD_KEYS] as const;

/**
 * The least initial surplus that keeps the probability of ruin at or below p, as a function of p.
 *
 * @group Asking a question
 * @example
 * requiredCapital(model).at(0.005);
 */
export function requiredCapital(model: RiskModel, options: CapitalOptions = {}): Solution {
  return ruledQuantity('required capital', model, options, CAPITAL_KEYS, (inputs) => {
    const settingIn = readRules(inputs, options, givenFeatures('capital', options));
    const variable = inputs.freeName('p', 'epsilon');
    return (process, context) => {
      const setting = settingIn(process, context);
      return {
        ...capitalFor(ruinUnder(setting, 'any', symbol(variable)), variable, setting),
        bounds: NOT_NEGATIVE,
        remarkOn,
      };
    };
  });
}
