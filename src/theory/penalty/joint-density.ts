// The joint law of the deficit, the surplus and the minimum (Biffis and Morales).
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import {
  apply,
  call,
  type DerivedFunction,
  difference,
  exp,
  type Expr,
  notation,
  ONE,
  product,
  quotient,
  S,
  sum,
  symbol,
  ZERO,
} from '../../algebra/expr/expr.js';
import { timesRate } from '../../algebra/fractions/write-poles.js';
import { equation, relation } from '../../algebra/print/cases.js';
import { type Step, step } from '../../algebra/print/step.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { type Inverse, inverseOf, type SampledInverse } from '../../inversion/inverse.js';
import { type LaplacePair, pairFromFunction, sumOfPairs } from '../../inversion/numeric/laplace-pair.js';
import { type NumericFunction, numericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { tailTransform } from '../../inversion/operations.js';
import { Transform } from '../../inversion/transform.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { shiftedLeft } from '../../numeric/piecewise-function.js';
import type { Answer } from '../../solution/answer.js';
import { potentialDensity, scaleOf } from '../scale-function.js';
import { penaltyLetters } from '../text/definitions.js';
import { ladderSteps, modelSteps, rootSteps } from '../text/model-steps.js';
import { functionName, nameOf, SOURCES, X } from '../text/notation.js';
import { dicksonHipp, tailShown } from '../wiener-hopf/dickson-hipp.js';
import type { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { rationalRoots } from '../wiener-hopf/rational-roots.js';
import { byCauchySystem, deficitDensityBySystem } from './direct-approach.js';
import { Penalty } from './penalty.js';

/** The same for any law: at each deficit z, the Gerber–Shiu function whose η is (T_ρ ν)(y + z). */
function numericDeficitDensity(ladder: LadderExponent, start: Scalar, context: Context): NumericFunction {
  const { process, heights, symbolFree } = ladder;
  const inverseAt = (z: number): SampledInverse => {
    const { parts, abscissa, nonSmooth } = sumOfPairs(
      heights.map(({ weight, rates }) => [numberOf(weight), dicksonHipp(process.jumps, rates).pair()]),
    );
    if (!parts)
      throw unsupported(
        'the density of the deficit needs the distribution of the claims, which a typed exponent does not give',
        'of',
      );
    const pair = (): LaplacePair =>
      pairFromFunction({
        abscissa,
        nonSmooth,
        parts: (reach) => parts(reach + z).map((piecewise) => shiftedLeft(piecewise, z)),
      });
    return inverseOf(Transform.of({ symbolFree, pair }).over(ladder), context) as SampledInverse;
  };
  return numericFunction(
    () => inverseAt(1).tolerance,
    (z) => (z === 0 && process.jumps.compensated ? Approx.unknown : inverseAt(z).at(numberOf(start))),
  );
}

/** The functions of which the joint law of the deficit z, the surplus v and the minimum y is made. */
class Ingredients {
  readonly u: Expr;
  private readonly potential: Inverse;

  constructor(
    private readonly ladder: LadderExponent,
    private readonly start: Scalar,
    private readonly context: Context,
  ) {
    this.u = toExpr(start);
    this.potential = potentialDensity(ladder, context);
  }

  /** The density of U at x. */
  U(x: Expr): Expr {
    return apply(this.potential, x);
  }

  tail(nodes: readonly Scalar[], x: Expr): Expr {
    return apply(inverseOf(this.ladder.dicksonHipp(nodes), this.context), x);
  }

  /** e^{−ρv} W(u) − W(u − v). In doubles its growing parts are taken out by hand: it is then V(u − v) − e^{−ρv} V(u), with V = T_ρ U. */
  occupation(v: Expr): Expr {
    const { ladder, context, u } = this;
    const { rho } = ladder;
    const W = scaleOf(ladder, 'W', context).curve;
    const discounted = (curve: DerivedFunction): Expr => product(exp(timesRate(rho.neg(), v)), apply(curve, u));
    const below = call('<', v, u);
    if (W.exact || (rho.isZero() && ladder.killing.isZero()))
      return difference(discounted(W), product(below, apply(W, difference(u, v))));
    const V = inverseOf(tailTransform(ladder.potential, rho), context, undefined, () => Approx.unknown);
    return call('if', below, difference(apply(V, difference(u, v)), discounted(V)), discounted(W));
  }

  deficit(z: Expr): Expr {
    const { ladder, start, context } = this;
    const { process, exactRoots } = ladder;
    return apply(
      exactRoots ? deficitDensityBySystem(process, exactRoots, start) : numericDeficitDensity(ladder, start, context),
      z,
    );
  }
}

export type PathVariable = 'deficit' | 'surplus' | 'minimum';

function densityFormula(
  parts: Ingredients,
  rho: Scalar,
  { deficit: z, surplus: v, minimum: y }: Partial<Record<PathVariable, Expr>>,
): Expr {
  const overshoot = z ? [] : [Scalar.zero];
  if (y) {
    const reaches = product(call('<', y, parts.u), parts.U(difference(parts.u, y)));
    if (!v) return product(reaches, parts.tail([...overshoot, rho], sum(y, z ?? ZERO)));
    return product(
      call('<=', y, v),
      reaches,
      exp(timesRate(rho.neg(), difference(v, y))),
      parts.tail(overshoot, sum(v, z ?? ZERO)),
    );
  }
  return v ? product(parts.occupation(v), parts.tail(overshoot, sum(v, z ?? ZERO))) : parts.deficit(z ?? ZERO);
}

export function jointLawStep(ladder: LadderExponent, u: Expr): Step {
  const { deficit: z, surplus: v, minimum: y } = penaltyLetters();
  const potential = equation(nameOf('U', 'U').hat, ladder.reciprocal(S));
  const [reached, differential] = [
    notation('U(#1 - d#2)', 'U(#1 - d#2)', u, y),
    (x: Expr) => notation('d#1', '\\, d#1', x),
  ];
  if (ladder.process.gains)
    return step(
      [
        `By (6.3) of ${SOURCES.direct}, the deficit `,
        z,
        ' and the last minimum ',
        y,
        ' have the discounted distribution',
      ],
      product(reached, ladder.heightsShown(sum(y, z)), differential(z)),
      potential,
    );
  const law = product(
    exp(timesRate(ladder.rho.neg(), difference(v, y))),
    reached,
    tailShown([], sum(v, z)),
    differential(z),
    differential(v),
  );
  return step(
    [
      `By Theorem 4.1 of ${SOURCES.minimum}, the deficit `,
      z,
      ', the surplus just before ',
      v,
      ' and the last minimum ',
      y,
      ' have this discounted distribution on ',
      relation(call('<=', y, call('min', u, v))),
      '.',
    ],
    law,
    potential,
  );
}

/** The density of the deficit of a rational model with gains or waits. */
export function deficitByCauchySystem(process: Process, discount: Scalar, start: Scalar, context: Context): Answer {
  const roots = rationalRoots(process, discount, context.conditions);
  const creeping = process.creeps ? byCauchySystem(process, roots, Penalty.zero, Scalar.one, context).curve : undefined;
  const sentence = `By the direct approach of ${SOURCES.direct}, a penalty on the deficit enters through its Laplace transform at the rates of the claims. For a point mass these are exponentials, and the Cauchy system gives the density.`;
  return {
    label: functionName('f', 'f')(X),
    variables: ['x'],
    formula: apply(deficitDensityBySystem(process, roots, start), X),
    outside: [{ side: '<', limit: ZERO, value: ZERO }],
    atoms: creeping ? [{ at: [ZERO], mass: apply(creeping, toExpr(start)) }] : [],
    steps: () => [...modelSteps(process), ...rootSteps(process, discount, roots), step(sentence)],
  };
}

/** The discounted density of any of the deficit, the surplus and the minimum (Biffis and Morales, Theorem 4.1). */
export function pathDensity(
  ladder: LadderExponent,
  names: readonly PathVariable[],
  start: Scalar,
  context: Context,
): Answer {
  const { process, rho } = ladder;
  const variables = names.length > 1 ? names : ['x'];
  const point = variables.map(symbol);
  const parts = new Ingredients(ladder, start, context);
  const atOnce = start.isZero() && process.fallsAtOnce;
  const inside = atOnce
    ? ZERO
    : densityFormula(parts, rho, Object.fromEntries(names.map((name, k) => [name, point[k]])));
  const origin = point.map(() => ZERO);
  const atoms = atOnce
    ? [{ at: origin, mass: ONE }]
    : !process.creeps
      ? []
      : [{ at: origin, mass: product(toExpr(process.creepWeight), parts.U(parts.u)) }];
  if (names.includes('minimum') && process.boundedVariation) {
    const atStart = apply(scaleOf(ladder, 'W', context).curve, ZERO);
    if (names.length === 1)
      atoms.push({ at: [parts.u], mass: product(atStart, parts.tail([Scalar.zero, rho], parts.u)) });
    else
      context.conditions.note(
        'The paths that are ruined by their first fall below the start have their minimum there; that mass has no joint density.',
      );
  }
  if (names.includes('deficit') && names.includes('surplus') && process.symbolFree && process.mostAtoms > 0) {
    context.conditions.note(
      'The atoms of the claims put mass on the lines deficit + surplus = claim; that mass has no joint density.',
    );
  }
  const shown = (): Expr[] =>
    names.join() === 'deficit' && start.isZero() && ladder.level
      ? [equation(functionName('f', 'f')(X), quotient(ladder.heightsShown(X), toExpr(ladder.level)))]
      : [...jointLawStep(ladder, parts.u).formulas];
  return {
    label: functionName('f', 'f')(...point),
    variables,
    formula: inside,
    outside: variables.map((_, index) => ({ side: '<', limit: ZERO, value: ZERO, index })),
    atoms,
    shown: () => [...shown(), process.exponentEquation()],
    steps: () => [
      ...ladderSteps(ladder),
      jointLawStep(ladder, parts.u),
      ...(names.length < 3
        ? [
            step(
              'The variables that are not asked for are integrated out.',
              ...(start.isZero() && ladder.level && names.join() === 'deficit' ? shown() : []),
            ),
          ]
        : []),
    ],
  };
}
