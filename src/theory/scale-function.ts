// The scale functions W and Z, and the potential density W' − ρW.
import { derivative } from '../algebra/evaluate/derivative.js';
import { approxOf } from '../algebra/evaluate/evaluator.js';
import {
  apply,
  difference,
  type Expr,
  ONE,
  power,
  product,
  quotient,
  replaceSymbol,
  S,
  sum,
  ZERO,
} from '../algebra/expr/expr.js';
import { bound, integralOver } from '../algebra/print/bound.js';
import { equation } from '../algebra/print/cases.js';
import { withName } from '../algebra/print/function-names.js';
import { type Step, step } from '../algebra/print/step.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { commonSign, toExpr } from '../algebra/scalar/to-expr.js';
import type { Context } from '../inversion/context.js';
import { ClosedForm } from '../inversion/exact/closed-form.js';
import { BY_TABLE, inverseOfPowers } from '../inversion/exact/table.js';
import { type Inverse, inverseOf, inversionSteps } from '../inversion/inverse.js';
import { SampledTransform } from '../inversion/sampled-transform.js';
import { lazy, cached } from '../lazy.js';
import { LIMITS } from '../limits.js';
import { kappa, type Process } from '../models/process.js';
import { Approx } from '../numeric/disc.js';
import { CANCELLATION, SUM_ROUNDING } from '../numeric/precision.js';
import { closedFormSteps, type Derived, ladderSteps, modelSteps, residueOver } from './text/model-steps.js';
import { functionName, letter, nameOf, W, X } from './text/notation.js';
import { LadderExponent } from './wiener-hopf/ladder-exponent.js';

export const KINDS = ['W', "W'", "W''", 'Z'] as const;

type Kind = (typeof KINDS)[number];

/** W'(0+) and W''(0+), from the expansion of Ŵ at infinity. They are infinite unless the jumps are few or there is a Brownian part. */
function derivativeAtZero({ process, discount }: LadderExponent, order: number): Approx {
  const { jumps } = process;
  const [c, D] = [approxOf(process.premium), approxOf(process.diffusion)];
  if (!D.isZero()) return order === 1 ? Approx.one.div(D) : jumps.compensated ? Approx.unknown : c.neg().div(D.mul(D));
  if (!process.isCompoundPoisson) return Approx.unknown;
  const leaving = approxOf(discount).add(Approx.of(process.claimRate, 0, SUM_ROUNDING * process.claimRate));
  if (order === 1) return leaving.div(c.mul(c));
  const [near, nearer] = [1 / LIMITS.size, LIMITS.size ** -2].map((x) =>
    jumps.parts().reduce((total, { weight, density }) => total + weight * (density?.at(x * density.scale) ?? 0), 0),
  );
  return leaving
    .mul(leaving)
    .div(c)
    .sub(Approx.of(nearer, 0, Math.abs(near - nearer) + CANCELLATION * nearer))
    .div(c.mul(c));
}

/** Ŵ(s) = 1/(κ(s) − δ) = Û(s)/(s − ρ). For Z the curve is Z − 1, with the transform δ Ŵ(s)/s. */
export function scaleOf(ladder: LadderExponent, kind: Kind, context: Context): Derived {
  const { process, discount, rho } = ladder;
  const order = KINDS.indexOf(kind);
  const W = ladder.potential.times(rho, -1);
  const transform = kind === 'Z' ? W.scale(discount).times(Scalar.zero, -1) : W.times(Scalar.zero, order);
  const numerator = (s: Expr): Expr => (kind === 'Z' ? quotient(toExpr(discount), s) : power(s, order));
  const curve = inverseOf(
    transform,
    context,
    residueOver(process, numerator),
    order === 1 || order === 2 ? () => derivativeAtZero(ladder, order) : undefined,
  );
  const { hat } = nameOf(kind[0], kind[0]);
  const shown = equation(
    hat,
    quotient(kind === 'Z' ? quotient(kappa(S), S) : ONE, difference(kappa(S), toExpr(discount))),
  );
  return {
    curve,
    shown: () => [shown, process.exponentEquation()],
    steps: () => [
      ...ladderSteps(ladder),
      scaleDefinition(discount, kind === 'Z'),
      ...inversionSteps(curve, kind === 'Z' ? difference(hat, power(S, -1)) : product(power(S, order), hat)),
    ],
  };
}

export const scaleEquation = (discount: Scalar): Expr =>
  equation(nameOf('W', 'W').hat, quotient(ONE, difference(kappa(S), toExpr(discount))));

/** The density of U, W' − ρW. */
export const potentialDensity = (ladder: LadderExponent, context: Context): Inverse =>
  inverseOf(
    ladder.potential,
    context,
    residueOver(ladder.process, (s) => commonSign(difference(s, toExpr(ladder.rho)))),
    () =>
      derivativeAtZero(ladder, 1).sub(
        approxOf(ladder.rho).mul(new SampledTransform(ladder.potential.times(ladder.rho, -1)).initial()),
      ),
  );

/** A scale function whose transform is a power of s, as that of a stable process is. */
function scaleByTable(
  process: Process,
  discount: Scalar,
  kind: Kind,
  { options, conditions }: Context,
): Expr | undefined {
  if (process.isRational || options.method === 'numeric' || !discount.isZero() || !process.jumps.compensated)
    return undefined;
  const W = inverseOfPowers(power(process.exponent(), -1), X, conditions);
  if (!W || kind === 'Z') return W && ONE;
  return KINDS.slice(0, KINDS.indexOf(kind)).reduce((formula) => derivative(formula, 'x'), W);
}

export const scaleDefinition = (discount: Scalar, withZ = false): Step =>
  step(
    [
      'The scale function ',
      letter('W'),
      ...(discount.isZero() ? [] : [' at the discount ', toExpr(discount)]),
      ' is zero below zero, and is defined by its Laplace transform (Kyprianou, Fluctuations of Lévy Processes with Applications, chapter 8).',
    ],
    scaleEquation(discount),
    ...(withZ
      ? [
          equation(
            functionName('Z', 'Z')(X),
            sum(ONE, product(toExpr(discount), integralOver(bound('y'), ZERO, X, functionName('W', 'W')(bound('y'))))),
          ),
        ]
      : []),
  );

/** The scale functions of a model with an exponent, at one discount. Each is derived once, so that equal terms can cancel. */
export class ScaleFunctions {
  readonly ladder = lazy(() => new LadderExponent(this.process, this.discount, this.context));
  private readonly known = new Map<Kind, Derived>();
  private readonly curves = new Map<Kind, Inverse>();

  constructor(
    readonly process: Process,
    readonly discount: Scalar,
    readonly context: Context,
  ) {}

  /** Its formula in x, if it needs no partial fractions and no numeric inversion. */
  tabled(kind: Kind): Expr | undefined {
    return scaleByTable(this.process, this.discount, kind, this.context);
  }

  /** The inverse of its own transform, with the steps to it. */
  derived(kind: Kind): Derived {
    return cached(this.known, kind, () => scaleOf(this.ladder(), kind, this.context));
  }

  /** The slopes of a closed form are taken from it. */
  curve(kind: Exclude<Kind, 'Z'>): Inverse {
    const lower = kind === 'W' ? undefined : this.curve(kind === "W'" ? 'W' : "W'");
    return cached(this.curves, kind, () =>
      lower instanceof ClosedForm
        ? lower.derivative()
        : withName(this.derived(kind).curve, functionName(kind, kind)(X)),
    );
  }

  at(kind: Exclude<Kind, 'Z'>, x: Expr): Expr {
    const tabled = this.tabled(kind);
    return tabled ? replaceSymbol(tabled, 'x', x) : apply(this.curve(kind), x);
  }

  /** From the model to W. */
  readonly steps = (label = W(X)): Step[] => {
    if (this.tabled('W')) return [...modelSteps(this.process), scaleDefinition(this.discount), step(BY_TABLE)];
    const { curve, steps } = this.derived('W');
    return [
      ...steps(),
      ...closedFormSteps('The scale function is therefore', label, curve, 'x', this.context.conditions.assumptions),
    ];
  };
}
