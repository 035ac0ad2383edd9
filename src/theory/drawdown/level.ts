// The level at which a drawdown, tax or a barrier stops the surplus.
import { Conditions, holds, requireNonNegative, requireReal } from '../../algebra/assumptions.js';
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { breaksOf } from '../../algebra/evaluate/breakpoints.js';
import { realFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  call,
  difference,
  type Expr,
  isNumber,
  notation,
  ONE,
  product,
  replaceSymbol,
  sum,
  symbol,
  termsOf,
  ZERO,
} from '../../algebra/expr/expr.js';
import { PolyRatio } from '../../algebra/polynomial/poly-ratio.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { figure, inField, invalid } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { numericFunction, NON_SMOOTH_TOLERANCE, SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { fittedOnDemand } from '../../numeric/half-line-tables.js';
import { dampedIntegral, sumAt } from '../../numeric/piecewise-function.js';
import { CANCELLATION, SAME_NUMBER } from '../../numeric/precision.js';
import { risingRoot } from '../../numeric/real-roots.js';
import type { OuterPiece } from '../../solution/answer.js';
import type { Penalty } from '../penalty/penalty.js';
import { bound, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { U, functionName } from '../text/notation.js';

/** The first place at which a level is checked lies this share beyond the start. */
export const NEAREST_PLACE = 1e-9;

export const MAXIMUM = ['maximum'];

/** A stop from one starting surplus, in doubles. Its argument s is the maximum that the surplus would have if nothing were taken. */
export interface UpwardPassage {
  /** Where s starts. */
  readonly start: number;
  /** a(s): how far the surplus may fall from its maximum. */
  depth(s: number): number;
  /** The maximum that a penalty sees. */
  netMaximum(s: number): number;
  readonly breaks: readonly number[];
  /** The slope of the depth, if it is constant. */
  readonly slope?: number;
}

/** The later maxima at which the depth, or the maximum that a penalty sees, rises through these values. */
export const passingPlaces = (climb: UpwardPassage, of: 'depth' | 'netMaximum', values: readonly number[]): number[] =>
  values
    .filter((value) => climb[of](climb.start) < value)
    .flatMap((value) => risingRoot((gain) => climb[of](climb.start + gain) - value, value) ?? [])
    .map((gain) => climb.start + gain);

/** Places from `from` on, out to 1e15 times the scale. */
export const placesBeyond = (from: number, to = Infinity): number[] => [
  ...Array.from({ length: 700 }, (_, k) => from + NEAREST_PLACE * Math.max(1, from) * 1.083 ** k).filter((s) => s < to),
  ...(to < Infinity ? [to] : []),
];

/** Tax and a dividend barrier are drawdown levels too: the level is all that has been taken from the surplus. */
export class DrawdownLevel {
  /** [α, β], if the formula is αs + β. */
  readonly linear?: readonly [Scalar, Scalar];
  private readonly real = lazy(() => realFunction(this.formula, MAXIMUM));
  private readonly breaks = lazy(() => breaksOf(replaceSymbol(this.formula, 'maximum', symbol('x'))));
  /** The maximum is taken out of the formula exactly, so that a small depth beside a large maximum keeps its digits. */
  private readonly depth = lazy(() => {
    const terms = termsOf(this.formula);
    const own = terms.find(({ kind }) => kind === 'symbol');
    return realFunction(
      difference(own ? ZERO : symbol('maximum'), sum(...terms.filter((term) => term !== own))),
      MAXIMUM,
    );
  });
  /** ∫₀ˢ (1 − rate). */
  private readonly keptUpTo = lazy(() => {
    const rates = fittedOnDemand(
      (s) => 1 - this.real()(s),
      1,
      Infinity,
      this.breaks,
      () => ({ tolerance: SAME_NUMBER }),
    );
    const totals = fittedOnDemand(
      (s) => dampedIntegral(rates(s), 0, s, 0),
      1,
      Infinity,
      this.breaks,
      () => ({ tolerance: SAME_NUMBER }),
    );
    return (s: number): number => sumAt(totals(s), s);
  });
  private checkedFrom = Infinity;

  constructor(
    readonly field: 'drawdown' | 'tax' | 'barrier',
    readonly formula: Expr,
    conditions: Conditions,
  ) {
    const line = inField(field, () => PolyRatio.fromExpr(formula, 'maximum'));
    if (line && line.denominator.degree === 0 && line.numerator.degree <= (field === 'drawdown' ? 1 : 0)) {
      this.linear = inField(field, () => [
        requireReal(line.numerator.coefficient(1), 'its slope'),
        requireReal(line.numerator.coefficient(0), 'it'),
      ]);
    }
    if (!this.linear) return;
    const [slope, offset] = this.linear;
    if (field === 'barrier') inField(field, () => requireNonNegative(offset, 'it', conditions));
    if (field === 'tax' && !(holds(conditions, offset, '>=') && holds(conditions, Scalar.one.sub(offset), '>')))
      throw this.outsideRange();
    const stays =
      field !== 'drawdown' ||
      (slope.equals(Scalar.one) ? holds(conditions, offset.neg(), '>') : holds(conditions, Scalar.one.sub(slope), '>'));
    if (!stays) throw invalid('the level reaches the maximum, but must stay below it', field);
  }

  static readonly ruin = (): DrawdownLevel => new DrawdownLevel('drawdown', ZERO, new Conditions());

  private outsideRange(where = ''): Error {
    return invalid(`the rate must be at least 0 and below 1${where}`, 'tax');
  }

  /** The depth, if it is the same at every maximum. */
  get fixedDepth(): Scalar | undefined {
    return this.field === 'drawdown' && this.linear?.[0].equals(Scalar.one) ? this.linear[1].neg() : undefined;
  }

  /** Where the depth grows linearly: its slope, and its value at the start u. */
  growth(u: Expr): { slope: Scalar; depth: Expr } | undefined {
    if (!this.linear || this.field === 'barrier' || this.fixedDepth) return undefined;
    const [alpha, beta] = this.linear;
    if (this.field === 'tax') return { slope: Scalar.one.sub(beta), depth: u };
    return { slope: Scalar.one.sub(alpha), depth: sum(product(toExpr(Scalar.one.sub(alpha)), u), toExpr(beta.neg())) };
  }

  /** The depth at the maximum m of the surplus that is held. */
  depthAt(m: Expr): Expr {
    if (this.field !== 'drawdown') return m;
    return (
      this.growth(m)?.depth ??
      (this.fixedDepth ? toExpr(this.fixedDepth) : difference(m, replaceSymbol(this.formula, 'maximum', m)))
    );
  }

  /** The name of that depth as a function of the maximum from the start u, with its meaning. Under tax that is the untaxed maximum. */
  depthName(): (m: Expr) => Expr {
    const [m, y] = [bound('m'), bound('y')];
    const taxed = this.linear
      ? product(this.formula, difference(m, U))
      : integralOver(y, U, m, replaceSymbol(this.formula, 'maximum', y));
    const depth =
      this.field === 'tax'
        ? difference(m, taxed)
        : this.field === 'barrier'
          ? call('min', m, this.formula)
          : this.depthAt(m);
    return functionName('a', 'a', [
      equation(notation('a(#1)', 'a(#1)', m), depth),
      ' is the depth of the stop below the maximum',
    ]);
  }

  /** The maximum without tax at which the held one, from the start u, is m. */
  untaxed(u: number, m: number): number {
    const { start, netMaximum } = this.from(u);
    return m <= u ? start : start + (risingRoot((gain) => netMaximum(start + gain) - m, m - u) ?? Infinity);
  }

  /** By how much the maximum without tax grows for a unit of the held maximum m. */
  pace(u: Scalar, m: Expr): Expr {
    if (this.field !== 'tax') return ONE;
    if (this.linear) return toExpr(Scalar.one.div(Scalar.one.sub(this.linear[1])));
    return apply(
      numericFunction(
        () => CANCELLATION,
        (held) => Approx.of(1, 0, CANCELLATION).div(Approx.of(1 - this.real()(this.untaxed(numberOf(u), held)))),
      ),
      m,
    );
  }

  /** The starting surpluses that lie below the level already. */
  outside(below: Expr | string): OuterPiece[] {
    const limit =
      this.field === 'drawdown' && this.linear && !this.fixedDepth
        ? this.linear[1].div(Scalar.one.sub(this.linear[0]))
        : Scalar.zero;
    if (this.field !== 'drawdown' || isNumber(this.formula, 0)) return [{ side: '<', limit: ZERO, value: below }];
    const aboveStart: OuterPiece = {
      side: '<',
      limit: toExpr(limit),
      value: 'the drawdown level lies above this starting surplus',
    };
    return this.linear && !this.fixedDepth ? [aboveStart] : [];
  }

  /** Whether different starts share their climb from any maximum on. */
  get sharesClimb(): boolean {
    return this.field !== 'tax' || this.linear !== undefined;
  }

  /** The climb from u, checked as far as `until`. */
  from(u: number, until = Infinity): UpwardPassage {
    const f = this.real();
    const places = this.linear ? [] : u >= this.checkedFrom ? [u] : [u, ...placesBeyond(u, until)];
    const at = (s: number): string => ` at the maximum ${figure(s)}`;
    if (this.field === 'barrier') {
      const depth = (s: number): number => Math.min(s, f(0));
      return { start: depth(u), depth, netMaximum: depth, breaks: [f(0)] };
    }
    if (this.field === 'tax') {
      const bad = places.find((s) => !(f(s) >= 0 && (f(s) < 1 || (f(s) === 1 && s > 30 * (1 + u)))));
      if (bad !== undefined) throw this.outsideRange(`, but is ${figure(f(bad))}${at(bad)}`);
      if (until === Infinity) this.checkedFrom = Math.min(this.checkedFrom, u);
      // Under a constant rate, a later start is a later point of the same climb.
      const kept = 1 - f(0);
      const depth = this.linear ? (s: number): number => kept * s : (s: number): number => before + this.keptUpTo()(s);
      const before = this.linear ? 0 : u - this.keptUpTo()(u);
      return {
        start: this.linear ? u / kept : u,
        depth,
        netMaximum: depth,
        breaks: this.breaks(),
        slope: this.linear && kept,
      };
    }
    const depth = this.depth();
    const bad = places.find((s) => !(depth(s) > 0 || (depth(s) === 0 && (s === u || s * SAME_NUMBER > 0.1))));
    if (bad !== undefined || depth(u) < 0)
      throw invalid(
        `the level ${Number.isNaN(depth(bad ?? u)) ? 'has no value' : 'reaches the maximum'}${at(bad ?? u)}, but must stay below it`,
        'drawdown',
      );
    if (until === Infinity) this.checkedFrom = Math.min(this.checkedFrom, u);
    return {
      start: u,
      depth,
      netMaximum: (s) => s,
      breaks: this.breaks(),
      slope: this.linear && 1 - numberOf(this.linear[0]),
    };
  }
}

/** What is paid at a stop. Without `creep`, creeping pays the penalty at zero, which may depend on the maximum. */
export interface StopPayment {
  readonly discount: Scalar;
  readonly excursionDiscount: Scalar;
  readonly penalty: Penalty;
  readonly creep?: Scalar;
  readonly floor?: Expr;
}

/** The floor as a function of the maximum, checked along the climb. */
export function floorOf(formula: Expr | undefined, { start, depth, netMaximum }: UpwardPassage): (s: number) => number {
  if (!formula) return () => 0;
  const at = realFunction(formula, MAXIMUM);
  const floor = (s: number): number => at(netMaximum(s));
  const bad = [start, ...placesBeyond(start)].find(
    (s, k) => k % 4 === 0 && !(floor(s) >= 0 && (floor(s) < depth(s) || floor(s) === 0)),
  );
  if (bad !== undefined)
    throw invalid(
      `it must be at least 0, and keep the level below the maximum, but is ${figure(floor(bad))} at the maximum ${figure(netMaximum(bad))}`,
      'floor',
    );
  return floor;
}

export const stopTolerance = ({ hasKinks }: Process, { options }: Context): number =>
  options.tolerance ?? (hasKinks ? NON_SMOOTH_TOLERANCE : SMOOTH_TOLERANCE);
