// The rules at the bottom, which say what a depth below zero is worth: injections, and an exponential grace period.
import {
  difference,
  exp,
  type Expr,
  isNumber,
  ONE,
  power,
  product,
  sum,
  symbol,
  ZERO,
} from '../../algebra/expr/expr.js';
import { timesRate } from '../../algebra/fractions/write-poles.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { infinitePenalty } from '../divergence.js';
import { isOnDeficit } from '../penalty/gerber-shiu-function.js';
import { Penalty } from '../penalty/penalty.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { type Pair, type Cashflow, type Curve, plusMultiple, NOTHING } from './pair.js';

const DEFICIT = symbol('deficit');

/** A depth z is worth constant + slope × z + e^{−rate × z} k. The number k joins that to the values above zero. */
export interface Bottom {
  readonly constant: Scalar;
  readonly slope: Scalar;
  readonly rate: Scalar;
}

/** Each unit of depth is paid in, and the surplus goes on from zero. */
export const INJECTIONS: Bottom = { constant: Scalar.zero, slope: Scalar.one, rate: Scalar.zero };

/** a and b, where the penalty is a + b × deficit. */
function linearInDeficit(penalty: Penalty): [Scalar, Scalar] {
  const terms = isOnDeficit(penalty) ? penalty.monomials() : undefined;
  if (!terms?.every(({ powers: [n], rates: [rate] }) => n <= 1 && rate.isZero()))
    throw unsupported('with a grace period, it may be a constant plus a multiple of the deficit', 'penalty');
  const ofDegree = (n: number): Scalar =>
    terms.reduce((total, { powers, coefficient }) => (powers[0] === n ? total.add(coefficient) : total), Scalar.zero);
  return [ofDegree(0), ofDegree(1)];
}

/**
 * Below zero, ruin comes at the rate ω and pays a + b × depth. If the surplus never came back, that would be worth ω/(δ + ω) times
 * the penalty at the mean depth then, which has shrunk by the drift over δ + ω. The climb back is discounted at δ + ω.
 */
export function exponentialGrace(pair: Pair, omega: Scalar, penalty: Penalty, context: Context): Bottom {
  const [[a, b], process, leaving] = [linearInDeficit(penalty), pair.belowZero(), pair.discount.add(omega)];
  if (!process.drift && !b.isZero()) throw infinitePenalty();
  const [share, recovered] = [omega.div(leaving), b.mul(process.drift ?? Scalar.zero).div(leaving)];
  return {
    constant: share.mul(a.sub(recovered)),
    slope: share.mul(b),
    rate: new LadderExponent(process, leaving, context).rho,
  };
}

/** The worth of the depth z, from the value at zero. */
export const atDepth = ({ constant, slope, rate }: Bottom, z: Expr, atZero: Expr): Expr =>
  sum(
    toExpr(constant),
    product(toExpr(slope), z),
    product(exp(timesRate(rate.neg(), z)), difference(atZero, toExpr(constant))),
  );

/**
 * W and φ of the surplus that goes on below zero. With φ_B for the penalty e^{−rate × z}, any solution gains φ_B k, where k makes
 * it continuous at zero. A Brownian part does that for any k, and then its slope must be continuous.
 */
export function withBottom(
  pair: Pair,
  { constant, slope, rate }: Bottom,
  dividends: Cashflow['dividends'],
  top?: Scalar,
): { W(): Curve; phi(): Curve } {
  const { creeps } = pair.belowZero();
  const paying = (penalty: Expr, creep: Scalar): Curve =>
    pair.phi({ penalty: new Penalty(penalty), creep: creeps ? creep : Scalar.zero }, top);
  const B = paying(exp(timesRate(rate.neg(), DEFICIT)), Scalar.one);
  const inverse = power(creeps ? difference(toExpr(rate), B.slope(ZERO)) : difference(ONE, B.at(ZERO)), -1);
  const joined = (f: Curve, value: Scalar, rise: Scalar): Curve =>
    plusMultiple(
      f,
      B,
      product(inverse, creeps ? sum(f.slope(ZERO), toExpr(rise)) : difference(f.at(ZERO), toExpr(value))),
    );
  const A = (): Curve => {
    if (dividends) return pair.phi({ penalty: Penalty.zero, creep: Scalar.zero, dividends }, top);
    const worth = sum(toExpr(constant), product(toExpr(slope), DEFICIT));
    return isNumber(worth, 0) ? NOTHING : paying(worth, constant);
  };
  return { W: () => joined(pair.W(), Scalar.zero, Scalar.zero), phi: () => joined(A(), constant, slope) };
}
