// What a derivation says of a chain of phases.

import { type Expr, power, S, product, sum, ONE, isNumber, mentions } from '../../algebra/expr/expr.js';
import { equation } from '../../algebra/print/cases.js';
import { listed } from '../../algebra/print/statement.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import type { Process } from '../../models/process.js';
import type { PhaseModel } from '../../models/regimes/phase-model.js';
import { functionName, nameOf, W, U, PLAIN, letter } from '../text/notation.js';
import type { LayeredPhases } from './layered-phases.js';
import { determinantEquation } from './phase-roots.js';

/** A larger matrix is shown only by its rule. */
const MOST_SHOWN = 4;

const F = functionName('F', 'F');

/** The entries of F(s) that are not zero. A premium in the surplus stands in them as it is. */
export function matrixEquations({ phases, moves }: PhaseModel, discount: Scalar): Expr[] {
  const inverse = equation(nameOf('W', 'W').hat, power(F(S), -1));
  if (phases.length > MOST_SHOWN) return [inverse];
  const entries = phases.flatMap(({ premium, diffusion, hasClock }, i) =>
    phases.flatMap((_, j) => {
      const own = i === j ? [product(premium, S), product(toExpr(diffusion), power(S, 2))] : [];
      const leaving =
        i === j ? total([hasClock ? discount : Scalar.zero, ...moves.map(({ rates }) => rates[i])]) : Scalar.zero;
      const entry = sum(
        ...own,
        ...moves.map(({ rates, to, claim }) => product(toExpr(rates[i].mul(to[j])), claim?.transform(S) ?? ONE)),
        toExpr(leaving.neg()),
      );
      return isNumber(entry, 0) ? [] : equation(functionName(`F_${i + 1}${j + 1}`, `F_{${i + 1}${j + 1}}`)(S), entry);
    }),
  );
  // A premium in the surplus has no transform.
  return entries.some((entry) => mentions(entry, 'u')) ? entries : [inverse, ...entries];
}

export function phaseSteps(process: Process, model: PhaseModel, discount: Scalar): Step[] {
  const kinds = [
    process.terms.regimes
      ? 'one for each regime'
      : process.isRenewal
        ? 'one for each phase of a wait'
        : 'one in which the surplus earns its premium',
    ...(process.gains
      ? ['one for each phase of a gain, in which the surplus rises at the speed 1 while no time passes']
      : []),
  ];
  return [
    step(
      [
        `The surplus follows a Markov chain of ${model.phases.length} phases: ${kinds.join(', and ')}. The chain starts with the probabilities `,
        ...listed(model.start.map(toExpr)),
        '. Less the discount, the Laplace exponent is the matrix ',
        F(S),
        '. Its diagonal holds the exponent of each phase less the rate of leaving it, and every move adds its rate times the transform of the claim that it brings.',
      ],
      ...matrixEquations(model, discount),
    ),
    step([
      'The scale function ',
      W(U),
      ' is a matrix whose transform is the inverse of that, and ',
      PLAIN.of(U),
      ' is the column of the values of the payment until ruin (Ivanovs and Palmowski). A quotient by ',
      letter('W'),
      ' is a product with its inverse, and the answer is the mean over the starting phases.',
    ]),
  ];
}

export const rootsStep = ({ layers }: LayeredPhases): Step[] =>
  layers.map(({ roots, from }, k) =>
    step(
      [
        ...(k > 0
          ? ['From ', toExpr(from), ' on, the roots are ']
          : [
              'With rational claims all solutions are sums of exponentials, whose rates solve the following. They are ',
            ]),
        ...listed(
          [...roots.right, ...roots.left].map(({ at }) => toExpr(at)),
          8,
        ),
        '.',
      ],
      ...(k > 0 ? [] : [determinantEquation()]),
    ),
  );
