// The roots of a model whose exponent is a matrix, and the asymptote that the first on the left gives.

import { approxOf } from '../../algebra/evaluate/evaluator.js';
import { numericConstant } from '../../algebra/evaluate/named-constants.js';
import type { DerivedFunction } from '../../algebra/expr/expr.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { unsupported } from '../../errors.js';
import { type Asymptote, asymptoteOf } from '../../inversion/asymptote.js';
import type { Context } from '../../inversion/context.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import { allSymbolFree } from '../../models/laws/distribution.js';
import type { Process } from '../../models/process.js';
import { type PhaseModel, withoutPhases, embedded } from '../../models/regimes/phase-model.js';
import type { Payment } from '../penalty/penalty.js';
import { byRoots } from '../rules/answers.js';
import { type Question, NO_PENALTY } from '../rules/question.js';
import type { Derived } from '../text/model-steps.js';
import { PHI } from '../text/notation.js';
import { meaningOf } from '../wiener-hopf/rational-roots.js';
import { layeredPhases } from './layered-phases.js';
import { nearestRoot } from './nearest-root.js';
import { determinantEquation, phaseRoots } from './phase-roots.js';
import { phaseSteps } from './phase-steps.js';

const unpaid = (process: Process, discount: Scalar, context: Context): Question => ({
  process,
  context,
  given: new Set(),
  ...NO_PENALTY,
  name: PHI,
  discount,
});

function modelOf(process: Process): PhaseModel {
  const lacking = withoutPhases(process);
  if (lacking) throw unsupported('beside regimes, a sigma or gains, it must be of phase type', lacking);
  return embedded(process);
}

/** All roots for rational claims, and otherwise the real ones next to zero. Those on the left have their signs turned. */
export function matrixRoots(
  process: Process,
  discount: Scalar,
  context: Context,
): { right: Scalar[]; left: Scalar[]; isExact: boolean; steps: () => Step[] } {
  const [model, { conditions }] = [modelOf(process), context];
  const drift = discount.isZero() ? process.driftSign(conditions) : undefined;
  const steps = (): Step[] => [
    phaseSteps(process, model, discount)[0],
    step("Lundberg's equation is", determinantEquation()),
  ];
  const roots = layeredPhases(unpaid(process, discount, context), model, (system, onLeft) =>
    phaseRoots(system, onLeft, conditions, true),
  )?.layers[0].roots;
  // Two kinds of claim may share a pole, which is then a rate of the system and no root.
  const poles = model.moves.flatMap(({ claim }) => claim?.expPoly?.poles.map(({ at }) => at) ?? []);
  const listed = (side: readonly Factor[]): Scalar[] =>
    side.flatMap(({ at, power }) =>
      poles.some((pole) => allSymbolFree(pole, at) && approxOf(pole.sub(at)).holdsZero())
        ? []
        : new Array<Scalar>(power).fill(at),
    );
  if (roots)
    return { right: listed(roots.right), left: listed(roots.left).map((at) => at.neg()), isExact: true, steps };
  if (!allSymbolFree(process, discount)) throw unsupported('with these regimes, the roots need values for all symbols');
  const nearest = (side: 1 | -1, stem: string): Scalar[] => {
    if (drift === 0 || drift === side) return [Scalar.zero];
    const root = nearestRoot(model, discount, side, process.length);
    return root
      ? [
          Scalar.fromConstant(
            numericConstant(stem, true, () => root, { side: side > 0 ? 'right' : 'left', meaning: meaningOf(stem, 0) }),
          ),
        ]
      : [];
  };
  const left = nearest(-1, 'R');
  if (left.length === 0)
    conditions.note('There is no R: the transform of a claim ends before the exponent has a root.');
  return { right: nearest(1, 'rho'), left, isExact: false, steps };
}

/** From the closed form. */
export function matrixAsymptote(
  process: Process,
  payment: Payment,
  context: Context,
): Derived<DerivedFunction> & { asymptote: Asymptote } {
  modelOf(process);
  if (payment.penalty.uses('minimum', 'maximum'))
    throw unsupported('with regimes, it may hold the deficit and the surplus', 'penalty');
  const answer = byRoots({ ...unpaid(process, payment.discount, context), ...payment });
  const curve = answer?.formula?.kind === 'curve' ? answer.formula.curve : undefined;
  if (!answer || !(curve instanceof ClosedForm))
    throw unsupported(
      'with regimes, it needs rational claims, an exponential polynomial as the penalty, and values for the symbols; roots gives R for any claims',
    );
  return { curve, steps: answer.steps, shown: answer.shown, asymptote: asymptoteOf(curve, context.conditions) };
}
