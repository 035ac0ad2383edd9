// The search for the least slope, which gives de Finetti's optimal barrier and the top of each band.
import type { Element } from '../../numeric/field.js';
import { approxOf, evaluableConstant, numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import { apply, call, Constant, type Expr, named, product, quotient, ZERO } from '../../algebra/expr/expr.js';
import { simplified } from '../../algebra/normal/normal-form.js';
import { equation } from '../../algebra/print/cases.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt, inaccurate, unsupported } from '../../errors.js';
import { ClosedForm } from '../../inversion/exact/closed-form.js';
import { lazy } from '../../lazy.js';
import { dipsAmong, bottomOfDip } from '../../numeric/convergence/minimum.js';
import { Approx } from '../../numeric/disc.js';
import { SAME_NUMBER } from '../../numeric/precision.js';
import { bracketedRoot, enclosedRoot } from '../../numeric/real-roots.js';
import { functionName, X } from '../text/notation.js';
import type { ExcursionRates } from '../drawdown/excursion-rates.js';
import { derivative } from '../../algebra/evaluate/derivative.js';
import type { Solutions } from '../rules/bottom.js';

/** The search starts at this share of the shortest length of the model; W' is monotone below it. */
const FIRST_PLACE = 1e-7;
/** A dip is searched if the scan has it within this factor of the least value. */
const NEAR_THE_LEAST = 1.2;

/** What the search needs of W'. */
export interface Slopes {
  slopeAt(x: number): Approx;
  /** W'', where it is known and smooth. */
  readonly bend?: (x: number) => Approx;
  /** W' has no dip below this from x on. */
  bound(x: number): number;
  /** A length over which W changes, and one that may be far shorter beside zero. */
  readonly size: number;
  readonly shortest: number;
  /** Where W' jumps down, so that a least value may lie just there. */
  readonly drops: readonly number[];
}

/** Of a formula in x, for a model with an exponent. `bound` is that of `Slopes`. */
export function slopesOf({ ladder: { process }, size }: ExcursionRates, slope: Expr, bound: Expr): Slopes {
  const [slopeAt, boundAt] = [slope, bound].map((formula) => asFunction(formula));
  const bend = process.hasKinks ? undefined : attempt(() => derivative(slope, 'x'), 'unsupported');
  return {
    slopeAt: (x) => positive(slopeAt(x)),
    bend: bend && asFunction(bend),
    bound: (x) => boundAt(x).re,
    size,
    shortest: Math.min(size, numberOf(process.diffusion) / Math.abs(numberOf(process.premium)) || size),
    drops: process.atomPlaces,
  };
}

/**
 * Under a barrier at x the value is φ + W (1 − φ'(x))/W'(x), so the best one makes W'/(1 − φ') least. That is W' if only dividends are
 * paid. Where it is negative, the barrier does worse than none at all.
 */
export const costOfBarrier = <T extends Element<T>, X>({ W, phi }: Solutions<T, X>, one: T, x: X): T =>
  W()
    .slope(x)
    .div(one.sub(phi().slope(x)));

export const positive = (cost: Approx): Approx => (cost.re < 0 ? Approx.unknown : cost);

/** Where W' is least. The search ends where the bound passes the least value found. */
export function lowestSlope({ slopeAt, bend, bound, size, shortest, drops }: Slopes): Approx {
  const value = (x: number): number => attempt(() => slopeAt(x), 'accuracy')?.re || Infinity;
  const [places, values] = [[0], [value(0)]];
  let least = values[0];
  for (let x = FIRST_PLACE * shortest; places.length < 3 || bound(places[places.length - 2]) <= least;) {
    if (places.length > 20_000) throw inaccurate('the search for the best barrier does not end');
    // Near 0 the error of a numeric W' grows, and would show as a dip.
    const isStillAtZero =
      places.length === 1 && x < size && attempt(() => slopeAt(x).sub(Approx.of(values[0])).holdsZero(), 'accuracy');
    if (!isStillAtZero) {
      places.push(x);
      values.push(value(x));
      least = Math.min(least, values[values.length - 1]);
    }
    x += Math.min(0.2 * x, Math.max(size / 12, x / 200));
  }
  const dips = dipsAmong(values)
    .filter((k) => k > 0 && k < places.length - 1 && values[k] < NEAR_THE_LEAST * least)
    .map((k) => {
      const [left, right] = [places[k - 1], places[k + 1]];
      // A zero of W'' is known to twice as many digits as a minimum of W'.
      return bend && left > 0 && bend(left).re < 0 && bend(right).re > 0
        ? enclosedRoot(
            bend,
            bracketedRoot((x) => bend(x).re, left, right),
          )
        : bottomOfDip((x) => attempt(() => slopeAt(x), 'accuracy') ?? Approx.unknown, places, k);
    });
  const atoms = drops.filter((x) => x < places[places.length - 1]);
  const candidates = [Approx.zero, ...atoms.map((x) => Approx.of(x)), ...dips];
  return candidates.reduce((best, next) => (value(next.re) < value(best.re) * (1 - SAME_NUMBER) ? next : best));
}

/** The barrier b that makes W'(b) least: the best among all barriers. With two exponentials in W it has a formula. A mean of W' over what lies ahead may stand in its place. */
export function bestBarrier(scales: ExcursionRates, slope = scales.slope, name = "W'"): Scalar {
  const { ladder } = scales;
  const poles =
    slope instanceof ClosedForm && ladder.exactRoots?.left.length === 1 && ladder.exactRoots.left[0].power === 1
      ? slope.writtenForm().poles
      : [];
  if (poles.length === 2) {
    const [rising, falling] = poles.map(({ at, coefficients }) => toScalar(coefficients[0]).mul(at));
    const definition = (): Expr =>
      call(
        'max',
        ZERO,
        quotient(call('log', simplified(toExpr(falling.div(rising).neg()))), toExpr(poles[0].at.sub(poles[1].at))),
      );
    const best = Scalar.fromConstant(
      new Constant({ stem: 'b', symbolFree: ladder.symbolFree, positive: true, isLength: true, definition }),
    );
    return best.symbolFree && approxOf(best).isZero() ? Scalar.zero : best;
  }
  if (!ladder.symbolFree)
    throw unsupported(
      'the optimal one has no formula, so the symbols need values',
      slope === scales.slope ? 'barrier' : 'threshold',
    );
  // W' ≥ ρW, and W rises.
  const found = lazy(() =>
    lowestSlope(slopesOf(scales, apply(slope, X), product(toExpr(ladder.rho), apply(scales.W, X)))),
  );
  const [bend, twist] = [lazy(() => slope.derivative()), lazy(() => slope.derivative().derivative())];
  const barrier: Constant = evaluableConstant({
    stem: 'b',
    symbolFree: true,
    isLength: true,
    remark: {
      sentences: () => [
        [
          named(barrier),
          ' is where ',
          functionName(name, name)(X),
          ' is least; if that is above 0 and at no kink, ',
          equation(functionName(`${name}'`, `${name}'`)(named(barrier)), ZERO),
        ],
      ],
    },
    value(evaluator) {
      let b = evaluator.arithmetic.fromApprox(found());
      for (
        let bits = 30;
        slope.exact && !b.isZero() && evaluator.arithmetic.bits > 53 && bits < 4 * evaluator.arithmetic.bits;
        bits *= 2
      ) {
        const change = bend()
          .value(evaluator, [b.centre()])
          .div(twist().value(evaluator, [b.centre()]));
        b = b.centre().sub(change).widen(change);
      }
      return b;
    },
  });
  return Scalar.fromConstant(barrier);
}
