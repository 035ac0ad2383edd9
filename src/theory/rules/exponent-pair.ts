// W and φ of a model with a Laplace exponent: in closed form if that is rational, and otherwise by numeric inversion.

import { type Expr, apply } from '../../algebra/expr/expr.js';
import { bound } from '../../algebra/print/bound.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { infinitePenalty } from '../divergence.js';
import { finerScales, ExcursionRates } from '../drawdown/excursion-rates.js';
import { scaleEquation } from '../scale-function.js';
import { penaltyLetters } from '../text/definitions.js';
import { closedFormSteps } from '../text/model-steps.js';
import { type Name, U, PLAIN } from '../text/notation.js';
import type { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { type Worth, type Cashflow, type Solved, worthless } from './pair.js';
import { type WrittenPair, Written, formulas, writtenCurve, writtenBasis, cashflowOf } from './written.js';

/**
 * The gap of a solution is minus the multiple of W that makes it go on smoothly below zero. For the penalty e^{−θz} that multiple
 * is the divided difference κ[ρ, θ], as in Z(x, q, θ). That holds for paths of unbounded variation too, which have no slope at 0.
 */
function gapOf(
  ladder: LadderExponent,
  pair: WrittenPair,
  { constant, slope, climbs }: Worth<Written>,
  context: Context,
): Written {
  const { process, rho, killing } = ladder;
  const rates = [Scalar.zero, Scalar.zero, rho];
  if (!slope.isZero() && !ladder.isFinite(rates, context.conditions)) throw infinitePenalty('claims');
  const bend = (): Scalar => {
    const moment = ladder.dicksonHippAtZero(rates);
    return ladder.number('K', (domain) => domain.of(process.diffusion).add(moment(domain)));
  };
  return climbs.reduce(
    (total, { discount, weight }) =>
      total.sub(weight.mul(discount.sub(pair.discount)).div(pair.climbRate(discount).sub(formulas.of(rho)))),
    (slope.isZero() ? slope : slope.mul(formulas.of(bend()))).sub(constant.mul(formulas.of(killing))),
  );
}

export function exponentPair(process: Process, discount: Scalar, context: Context): WrittenPair {
  const scales = finerScales(process, discount, context);
  const rates = lazy(() => new ExcursionRates(scales));
  const found: (() => Step[])[] = [];
  const solved = (cashflow: Cashflow, name: Name, worth?: Worth<Written>): Solved<Written, Expr> => {
    const { derived, slope } = rates().penalty(cashflow, name);
    const penalty = cashflow.penalty.at(penaltyLetters());
    const defined = [
      'Let ',
      name.of(U),
      ' be the Gerber–Shiu function of plain ruin',
      ...(penalty && worth ? [' for the penalty ', penalty, ' on the deficit ', bound('z')] : []),
      '.',
    ];
    found.push(() => [
      ...derived.steps(step(defined)),
      ...closedFormSteps('It is therefore', name.of(U), derived.curve, 'u'),
    ]);
    return {
      ...writtenCurve((x) => apply(derived.curve, x), slope),
      gap: () => gapOf(rates().ladder, pair, worth ?? worthless(formulas), context),
    };
  };
  const pair: WrittenPair = {
    ...writtenBasis(process, discount, context),
    W: lazy(() => {
      found.push(scales.steps);
      return {
        ...writtenCurve(
          (x) => scales.at('W', x),
          (x) => scales.at("W'", x),
        ),
        gap: () => formulas.one,
      };
    }),
    phi: (cashflow) => solved(cashflow, PLAIN),
    ofDepth: (worth, name) => solved(cashflowOf(pair, worth, process), name, worth),
    gapOf: (worth) => gapOf(rates().ladder, pair, worth, context),
    shown: () => [scaleEquation(discount), process.exponentEquation()],
    steps: () => found.flatMap((steps) => steps()),
  };
  return pair;
}
