// The roots of Lundberg's equation on the side where the model is rational, whatever it is on the other.
import type { Conditions } from '../../algebra/assumptions.js';
import { derivative } from '../../algebra/evaluate/derivative.js';
import { evaluableConstant, Precisions } from '../../algebra/evaluate/evaluator.js';
import {
  type Bindings,
  difference,
  type Expr,
  negative,
  NO_BINDINGS,
  nodesOf,
  ONE,
  type Phrase,
  power,
  product,
  S,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { listed } from '../../algebra/print/statement.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { inaccurate, unsupported } from '../../errors.js';
import { cached } from '../../lazy.js';
import { compoundPoisson, type Jumps } from '../../models/jumps.js';
import { gammaLaw } from '../../models/laws/families/gamma.js';
import { Process } from '../../models/process.js';
import { iterateRoots, newtonStep, type Equation } from '../../numeric/aberth.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { SUM_ROUNDING } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import { lundbergEquation } from './lundberg-equation.js';
import { meaningOf, rationalRoots } from './rational-roots.js';

/** The steps from the rational model to the true one. A step that fails is halved, down to the last figure. */
const HOMOTOPY = { first: 1 / 4, least: 1 / 4096 };
/** Real guesses never leave the axis, and equal ones never separate. They are moved by this share. */
const NUDGE = 1e-3;
const MOST_ROUNDS = 40;

type Side = 'left' | 'right';

/** The jumps as exponential ones with the same mean and rate. */
const asExponential = ({ poisson, mean }: Jumps, otherwise: Scalar): Jumps => {
  const rate = poisson?.rate ?? Scalar.one;
  return compoundPoisson(rate, gammaLaw(Scalar.one, rate.div(mean ?? otherwise)));
};

/** The rational model with the same drift whose roots on this side are as many. */
function standIn(process: Process, side: Side): Process {
  const { terms, gains, interarrival, premium } = process;
  const ruinous = premium
    .mul(premium)
    .add(Scalar.one)
    .add(gains?.mean ?? Scalar.zero);
  if (side === 'right') return new Process({ ...terms, claims: asExponential(process.jumps, ruinous) });
  const wait = interarrival?.mean && gammaLaw(Scalar.one, Scalar.one.div(interarrival.mean));
  return new Process({ ...terms, interarrival: wait, gains: gains && asExponential(gains, Scalar.one) });
}

/** Lundberg's equation times the denominator of its rational side, as a formula in s. */
function cleared(process: Process, discount: Scalar, side: Side): Expr {
  const { interarrival, jumps, gains, premium, diffusion } = process;
  const later = difference(toExpr(discount), product(toExpr(premium), S));
  const [law, at] =
    side === 'left'
      ? [jumps.poisson?.law, S]
      : interarrival
        ? [interarrival, later]
        : [gains?.poisson?.law, negative(S)];
  const density = law?.expPoly ?? new ExpPoly([]);
  const below = product(
    ...density.poles.map(({ at: pole, coefficients }) => power(difference(at, toExpr(pole)), coefficients.length)),
  );
  const above = density.transform().numerator.toExpr(at);
  if (interarrival)
    return difference(
      below,
      product(above, side === 'left' ? interarrival.transform(later) : (jumps.poisson?.law.transform(S) ?? ONE)),
    );
  const rate = toExpr((side === 'left' ? jumps : gains)?.poisson?.rate ?? Scalar.zero);
  const other = side === 'left' ? (gains?.exponent(negative(S)) ?? ZERO) : jumps.exponent(S);
  const rest = sum(
    product(toExpr(premium), S),
    product(toExpr(diffusion), power(S, 2)),
    other,
    negative(rate),
    toExpr(discount.neg()),
  );
  return sum(product(below, rest), product(rate, above));
}

type WithSlope = (s: Approx) => readonly [Approx, Approx];

/** The roots near the guesses within one half-plane, apart from those that are `known`. Undefined if they do not converge. */
function rootsNear(
  f: WithSlope,
  guesses: readonly Approx[],
  known: readonly Approx[],
  sign: number,
): Approx[] | undefined {
  tick();
  const equation: Equation<Approx> = (s) => {
    const [value, slope] = f(s);
    return { value, slope, cofactor: known.reduce((all, root) => all.sub(Approx.one.div(s.sub(root))), Approx.zero) };
  };
  const starts = guesses.map((root, k) =>
    root.mul(Approx.of(1 + NUDGE * Math.cos(k), NUDGE * Math.sin(k + 1))).centre(),
  );
  const discs = iterateRoots(doubles, equation, starts, MOST_ROUNDS, (next, last) =>
    sign * next.re > (sign * last.re) / 4 ? next : Approx.of(last.re / 4, last.im),
  ).map((root) => {
    const step = newtonStep(equation, root);
    return step.modulus <= step.radius + SUM_ROUNDING * root.modulus ? root.widen(step.scale(2)) : Approx.unknown;
  });
  return discs.every((disc, k) => disc.known && !discs.slice(0, k).some((other) => other.sub(disc).holdsZero()))
    ? discs
    : undefined;
}

/**
 * A mixture of two models with one drift is a model with that drift, and has as many roots on each side. So they are followed
 * from those of the rational stand-in. They are returned nearest to the imaginary axis first, without a root at 0.
 */
function rootsOnSide(
  process: Process,
  discount: Scalar,
  side: Side,
  conditions: Conditions,
): { count: number; hasZero: boolean; values(bindings: Bindings): Approx[] } {
  const simple = standIn(process, side);
  const all = rationalRoots(simple, discount, conditions)[side];
  const starts = all.flatMap(({ at, power: count }) => (at.isZero() ? [] : new Array<Scalar>(count).fill(at)));
  const formulas = [simple, process].map((model) => cleared(model, discount, side));
  if (!formulas.every((formula) => [...nodesOf(formula)].every(({ kind }) => kind !== 'notation')))
    throw unsupported("the roots of Lundberg's equation need values for the symbols of this distribution");
  const find = (bindings: Bindings): Approx[] => {
    const precisions = new Precisions(bindings);
    const [from, to] = formulas.map((formula) =>
      [formula, derivative(formula, 's')].map((part) => precisions.double.compile(part, ['s'])),
    );
    const mixed =
      (share: number): WithSlope =>
      (s) =>
        [0, 1].map((k) => (share < 1 ? from[k]([s]).scale(1 - share) : Approx.zero).add(to[k]([s]).scale(share))) as [
          Approx,
          Approx,
        ];
    let roots = starts.map((at) => precisions.approx((evaluator) => evaluator.of(at), 30));
    for (let share = 0, step = HOMOTOPY.first; share < 1;) {
      if (step < HOMOTOPY.least)
        throw inaccurate("the roots of Lundberg's equation lie too close together to be told apart");
      const next = rootsNear(
        mixed(Math.min(1, share + step)),
        roots,
        discount.isZero() ? [Approx.zero] : [],
        side === 'left' ? -1 : 1,
      );
      if (next) [roots, share, step] = [next, share + step, Math.min(HOMOTOPY.first, 2 * step)];
      else step /= 2;
    }
    const paired = roots.flatMap((root) =>
      root.imaginary().holdsZero() ? root.real() : root.im < 0 ? [root, Approx.of(root.re, -root.im, root.radius)] : [],
    );
    if (paired.length !== roots.length) throw inaccurate("the roots of Lundberg's equation could not be paired");
    return paired.sort((a, b) => Math.abs(a.re) - Math.abs(b.re));
  };
  const known = new Map<Bindings, Approx[]>();
  return {
    count: starts.length,
    hasZero: all.some(({ at }) => at.isZero()),
    values: (bindings) =>
      cached(known, process.symbolFree && discount.symbolFree ? NO_BINDINGS : bindings, () => find(bindings)),
  };
}

/** The same as named constants: ρ, ρ₂, … on the right, and minus R, R₂, … or R₁, R₂, … on the left. */
export function namedOnSide(
  process: Process,
  discount: Scalar,
  side: Side,
  conditions: Conditions,
  isListed = true,
): Factor[] {
  const { count, hasZero, values } = rootsOnSide(process, discount, side, conditions);
  const [stem, sign] = side === 'left' ? ['R', -1] : ['rho', 1];
  const remark = {
    sentences: (): Phrase[][] => [
      [
        ...listed(roots.map(toExpr), 6),
        ` ${count > 1 ? 'are the roots' : 'is the root'} on the ${side} of `,
        lundbergEquation(process, discount),
      ],
    ],
  };
  const roots: Scalar[] = Array.from({ length: count }, (_, k) => {
    const place = k + Number(hasZero);
    const constant = evaluableConstant({
      stem,
      side,
      remark,
      group: remark,
      index: place > 0 || (count > 1 && !isListed) ? place + 1 : undefined,
      meaning: meaningOf(stem, place),
      positive: k === 0,
      symbolFree: process.symbolFree && discount.symbolFree,
      value: ({ arithmetic, bindings }) => arithmetic.fromApprox(values(bindings)[k].scale(sign)),
    });
    return Scalar.fromConstant(constant).mul(Scalar.fromNumber(sign));
  });
  return [...(hasZero ? [Scalar.zero] : []), ...roots].map((at) => ({ at, power: 1 }));
}
