// The opening steps of a derivation: the model, its exponent and its roots.
import { signOf } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  type DerivedFunction,
  type Expr,
  negative,
  type Phrase,
  quotient,
  replaceSymbol,
  S,
  symbol,
} from '../../algebra/expr/expr.js';
import { sizeOf } from '../../algebra/expr/size.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { normalForm } from '../../algebra/normal/normal-form.js';
import { Samples } from '../../algebra/normal/samples.js';
import { equation } from '../../algebra/print/cases.js';
import { listed } from '../../algebra/print/statement.js';
import { type Step, step } from '../../algebra/print/step.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr, toSpreadExpr } from '../../algebra/scalar/to-expr.js';
import type { ResidueRule } from '../../inversion/exact/rational-transform.js';
import type { Inverse } from '../../inversion/inverse.js';
import { NO_JUMPS } from '../../models/jumps.js';
import { kappa, type Process } from '../../models/process.js';
import type { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { lundbergEquation } from '../wiener-hopf/lundberg-equation.js';
import type { LundbergRoots } from '../wiener-hopf/rational-roots.js';
import { functionName, kappaSlope, letter } from './notation.js';

/** The residue of numerator(s)/(κ(s) − δ) at a simple root. */
export const residueOver =
  (process: Process, numerator: (s: Expr) => Expr): ResidueRule =>
  (coefficient, pole) => [
    [equation(coefficient, quotient(numerator(pole), kappaSlope(pole)))],
    [process.exponentEquation()],
  ];

/** `earned` stands for a premium that the process does not hold. */
export function modelStep(process: Process, earned?: Expr): Step {
  const { premium, diffusion, gains, interarrival, terms } = process;
  const { poisson } = terms.claims;
  const transforms: Expr[] = [];
  /** A number inside the sentence, or below it if it is too long for that. */
  const inline = (value: Scalar, name: string): Expr => {
    if (sizeOf(toExpr(value)) <= 30) return toExpr(value);
    transforms.push(equation(letter(name, `\\mathrm{${name}}`), toExpr(value)));
    return letter(name, `\\mathrm{${name}}`);
  };
  const sentence: Phrase[] = earned
    ? ['The surplus earns ', earned, ' per unit of time']
    : premium.isZero()
      ? ['The surplus earns no steady premium']
      : signOf(premium) === -1
        ? ['The surplus spends ', inline(premium.neg(), 'expenses'), ' per unit of time']
        : ['The surplus earns ', inline(premium, 'premium'), ' per unit of time'];
  const add = (law: string, transform: Expr, ...words: Phrase[]): void => {
    const name = functionName(`${law}_hat`, `\\hat{${law}}`)(S);
    sentence.push(...words, ' with the transform ', name);
    transforms.push(equation(name, transform));
  };
  if (poisson)
    add(
      'p',
      poisson.law.transform(S),
      ...(interarrival
        ? [', and pays claims']
        : [', and pays claims at the Poisson rate ', inline(poisson.rate, 'rate')]),
    );
  else if (terms.claims !== NO_JUMPS) sentence.push(', and pays claims that form a subordinator');
  if (terms.perturbation) sentence.push('; it is perturbed by compensated jumps');
  if (interarrival) add('k', interarrival.transform(S), ', after waits');
  if (gains?.poisson)
    add('q', gains.poisson.law.transform(S), '; gains arrive at the rate ', inline(gains.poisson.rate, 'gainRate'));
  if (!diffusion.isZero()) sentence.push('; it has a Brownian part with the volatility ', process.sigma);
  return step([...sentence, '.'], ...transforms);
}

/** The model and its exponent. */
export function modelSteps(process: Process): Step[] {
  if (process.interarrival) return [modelStep(process)];
  const meaning = letter('E exp(s X_t) = exp(t kappa(s))', '\\mathrm{E}\\, e^{s X_t} = e^{t \\kappa(s)}');
  return [
    ...(process.terms.typed ? [] : [modelStep(process)]),
    step(['The Laplace exponent, defined by ', meaning, ', is'], process.exponentEquation()),
  ];
}

const countOf = (roots: readonly Factor[]): number => roots.reduce((count, { power }) => count + power, 0);

/** The roots as the members of a list, each as often as it is repeated. */
function rootList(roots: readonly Factor[]): Phrase[] {
  const written = roots.flatMap(({ at, power }) =>
    new Array<Expr>(power).fill(at.symbolFree || at.bareIndeterminate ? toExpr(at) : negative(toSpreadExpr(at.neg()))),
  );
  return listed(written, 6);
}

/** Lundberg's equation and its roots. */
export function rootSteps(process: Process, discount: Scalar, { left, right }: LundbergRoots): Step[] {
  const sides: Phrase[] = [
    ...(right.length > 0
      ? [`${countOf(right) > 1 ? 'Its roots on the right are' : 'Its root on the right is'} `, ...rootList(right), '. ']
      : []),
    ...(left.length > 0
      ? [
          countOf(left) > 1
            ? 'Its roots on the left, which give the decaying terms, are '
            : 'Its root on the left, which gives the decaying term, is ',
          ...rootList(left),
          '.',
        ]
      : []),
  ];
  return [
    step(
      "Lundberg's equation is",
      process.isRenewal ? lundbergEquation(process, discount) : equation(kappa(S), toExpr(discount)),
    ),
    step(sides),
  ];
}

/** From the model to the roots that the ladder divides out. */
export function ladderSteps({ process, discount, exactRoots, roots }: LadderExponent): Step[] {
  if (exactRoots) return [...modelSteps(process), ...rootSteps(process, discount, exactRoots)];
  const sentence = ['On the right it has ', ...listed(roots.map(toExpr)), ', found numerically.'];
  return [
    ...modelSteps(process),
    step("Lundberg's equation is", equation(kappa(S), toExpr(discount))),
    ...(roots.every((root) => root.isZero()) ? [] : [step(sentence)]),
  ];
}

/** The step that shows a function of `variable` in normal form; none if it has no closed form. */
export function closedFormSteps(
  sentence: string,
  label: Expr,
  curve: DerivedFunction,
  variable: string,
  assumptions: readonly Expr[] = [],
): Step[] {
  if (!curve.exact) return [];
  const form = normalForm(apply(curve, symbol(variable)), { variables: [variable], samples: new Samples(assumptions) });
  return [step(sentence, equation(label, form))];
}

export const NO_PROFIT = 'The model makes no net profit, so ruin is certain.';

/** An inverse, with the steps that led to it. */
export interface Derived<Curve extends DerivedFunction = Inverse> {
  readonly curve: Curve;
  /** A step that says what is being computed may follow those of the model. */
  readonly steps: (...reasons: Step[]) => Step[];
  /** The equations that stand for it when it has no closed form. */
  readonly shown?: () => Expr[];
  readonly atZero?: () => Expr | undefined;
}

export const adjustmentRemark = (process: Process, discount: Scalar, R: Expr): Phrase[][] => [
  [
    R,
    ' is the adjustment coefficient, the least positive root of ',
    process.isRenewal
      ? replaceSymbol(lundbergEquation(process, discount), 's', negative(R))
      : equation(kappa(negative(R)), toExpr(discount)),
    ...(process.symbolFree ? [] : [', if there is one']),
  ],
  ...(process.isRenewal ? [] : [[process.exponentEquation()]]),
];
