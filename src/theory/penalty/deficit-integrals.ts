// The right sides of the Cauchy system.
import { Conditions, holds } from '../../algebra/assumptions.js';
import { approxOf, evaluableConstant } from '../../algebra/evaluate/evaluator.js';
import { toMonomials } from '../../algebra/evaluate/exp-monomials.js';
import { breaksAlong } from '../../algebra/evaluate/breakpoints.js';
import {
  argumentsOf,
  call,
  type Constant,
  exp,
  type Expr,
  factorsOf,
  mentions,
  named,
  negative,
  notation,
  number,
  power,
  product,
  quotient,
  sum,
  termsOf,
  ZERO,
} from '../../algebra/expr/expr.js';
import { regularSeries } from '../../algebra/fractions/partial-fractions.js';
import { polesIn } from '../../algebra/fractions/pole-sum.js';
import { bound, INFINITY, integralOver } from '../../algebra/print/bound.js';
import { equation } from '../../algebra/print/cases.js';
import { exponential, I, isComplex, toScalar } from '../../algebra/scalar/functions.js';
import { type Domain, Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import { NON_SMOOTH_TOLERANCE } from '../../inversion/numeric/numeric-inverse.js';
import type { Jumps } from '../../models/jumps.js';
import { Approx } from '../../numeric/disc.js';
import { type Element, factorial } from '../../numeric/field.js';
import { CANCELLATION, LARGEST_EXPONENT, SUM_ROUNDING, UNDERFLOW } from '../../numeric/precision.js';
import { integrate } from '../../numeric/integration/quadrature.js';
import { logGamma } from '../../numeric/functions/special.js';
import { infinitePenalty, requireFinitePenalty, tailIsFinite, tailsOf, unresolvedPenalty } from '../divergence.js';
import type { Penalty } from './penalty.js';
import { piecesOf } from './piecewise-penalty.js';

/** The Taylor coefficients of ŵ(r) = ∫ w(z) e^{−rz} dz about each rate of the claims, in any domain. */
export type DeficitIntegrals = <T extends Element<T>>(domain: Domain<T>, node: number) => T[];

export interface Node {
  readonly at: Scalar;
  readonly order: number;
}

/** ∫_t^∞ f(z − t) e^{−rz} dz = e^{−rt} f̂(r), expanded about each node. */
function exactIntegrals(
  expr: Expr,
  jumps: Jumps,
  nodes: readonly Node[],
  conditions: Conditions,
): DeficitIntegrals | undefined {
  const order = new Conditions();
  const split = piecesOf(expr, order);
  if (!split) return undefined;
  conditions.include(order);
  if (
    !tailIsFinite(
      jumps,
      split.last.poles.map(({ at }) => at.neg()),
      conditions,
    )
  )
    throw infinitePenalty();
  if (split.pieces.some(({ added }) => added.poles.some(({ at }) => nodes.some((node) => node.at.equals(at)))))
    return undefined;
  const factors = nodes.map(({ at }) => split.pieces.map(({ from }) => exponential(at.mul(from).neg())));
  return (domain, k) => {
    const { at, order } = nodes[k];
    const total = new Array<typeof domain.zero>(order).fill(domain.zero);
    split.pieces.forEach(({ from, added }, piece) => {
      const series = regularSeries(domain, { polynomial: [], poles: polesIn(domain, added.poles) }, at, order);
      let shift = domain.of(factors[k][piece]);
      for (let j = 0; j < order && !shift.isZero(); shift = shift.mul(domain.of(from)).div(domain.integer(-++j))) {
        for (let n = j; n < order; n++) total[n] = total[n].add(shift.mul(series[n - j]));
      }
    });
    return total;
  };
}

/** For w(z) = Σ z^k f(z), with real k and exponential polynomials f: ∫ z^k e^{−rz} dz = Γ(k + 1)/r^{k+1}, expanded about each node. */
function powerIntegrals(
  expr: Expr,
  jumps: Jumps,
  nodes: readonly Node[],
  conditions: Conditions,
): DeficitIntegrals | undefined {
  const isRealPower = (factor: Expr): boolean =>
    factor.kind === 'power' &&
    factor.args[0].kind === 'symbol' &&
    mentions(factor.args[0], 'deficit') &&
    !mentions(factor.args[1], 'deficit');
  const parts = termsOf(expr).map((term) => ({
    k: toScalar(
      sum(
        ...factorsOf(term)
          .filter(isRealPower)
          .map((factor) => argumentsOf(factor)[1]),
      ),
    ),
    monomials: toMonomials(product(...factorsOf(term).filter((factor) => !isRealPower(factor))), ['deficit']),
  }));
  const terms = parts.flatMap(({ k, monomials = [] }) =>
    monomials.map(({ coefficient, powers: [n], rates: [rate] }) => ({
      coefficient,
      rate,
      shape: k.add(Scalar.fromNumber(n + 1)),
    })),
  );
  const isRealNode = ({ at }: Node): boolean =>
    !isComplex(at) && at.indeterminates.every(({ expr }) => expr.kind !== 'constant');
  if (
    parts.some(({ monomials }) => !monomials) ||
    terms.some(({ rate }) => isComplex(rate)) ||
    !nodes.every(isRealNode)
  )
    return undefined;
  if (!terms.every(({ rate, shape }) => tailIsFinite(jumps, [rate.neg()], conditions) && holds(conditions, shape, '>')))
    throw infinitePenalty();
  return (domain, node) => {
    const { at, order } = nodes[node];
    const series = new Array<typeof domain.zero>(order).fill(domain.zero);
    for (const { coefficient, rate, shape } of terms) {
      const gap = at.sub(rate);
      let term = domain.of(
        coefficient.mul(toScalar(quotient(call('gamma', toExpr(shape)), power(toExpr(gap), toExpr(shape))))),
      );
      for (let j = 0; j < order; j++) {
        series[j] = series[j].add(term);
        term = term.mul(domain.of(shape.add(Scalar.fromNumber(j)).div(gap))).div(domain.integer(-j - 1));
      }
    }
    return series;
  };
}

/** Each coefficient as a named integral, known to double precision. */
function integralsByQuadrature(penalty: Penalty, jumps: Jumps, nodes: readonly Node[]): DeficitIntegrals {
  if (!penalty.symbolFree || !nodes.every(({ at }) => at.symbolFree)) {
    throw unsupported('its integrals against the claims have no closed form, so the symbols need values', 'penalty');
  }
  const slowest = Math.min(...nodes.map(({ at }) => approxOf(at).re));
  requireFinitePenalty(penalty, tailsOf(jumps), 0, 1 / slowest);
  const [w, z, group] = [penalty.real(), bound('z'), {}];
  let count = 0;
  const constant = (at: Scalar, j: number, wave: 'cos' | 'sin'): Scalar => {
    const { re: rate, im: frequency } = approxOf(at);
    const scale = (j + 1) / rate;
    const weight = (x: number): number =>
      Math.exp((j ? j * Math.log(rate * x) - logGamma(j + 1) : 0) - rate * x) * Math[wave](frequency * x);
    const breaks = [...breaksAlong(penalty.breakpoints(), (x) => [x], 0, Infinity, scale, 400), scale, 4 * scale];
    const f = (x: number): number => (weight(x) === 0 ? 0 : w(x) * weight(x));
    const { value, error, size } = integrate(f, 0, Infinity, { scale, breaks, splits: 400 });
    // The weight underflows just beyond this place, so nothing may be left there.
    const lost = Math.abs(f((LARGEST_EXPONENT - 50 + 2 * j) / rate));
    if (!(error < NON_SMOOTH_TOLERANCE * size + UNDERFLOW) || lost > CANCELLATION * size * rate)
      throw unresolvedPenalty();
    const disc = Approx.of(value, 0, error + SUM_ROUNDING * (1 + j) * size).div(Approx.of(Math.log(rate) * j).exp());
    const integrand = product(
      penalty.at({ deficit: z }) ?? notation('w(z)', 'w(z)'),
      power(z, j),
      exp(negative(product(toExpr(at), z))),
    );
    const shown = quotient(integralOver(z, ZERO, INFINITY, integrand), toExpr(factorial(scalars, j)));
    const self: Constant = evaluableConstant({
      stem: 'Pi',
      index: ++count,
      group,
      symbolFree: true,
      value: (evaluator) => evaluator.arithmetic.fromApprox(disc),
      remark: {
        sentences: () => [
          [
            equation(
              named(self),
              frequency === 0
                ? shown
                : product(number(wave === 'cos' ? 1 : -1), call(wave === 'cos' ? 're' : 'im', shown)),
            ),
          ],
        ],
      },
    });
    return Scalar.fromConstant(self);
  };
  const table = nodes.map(({ at, order }) =>
    Array.from({ length: order }, (_, j) => {
      const value =
        approxOf(at).im === 0 ? constant(at, j, 'cos') : constant(at, j, 'cos').sub(I.mul(constant(at, j, 'sin')));
      return j % 2 ? value.neg() : value;
    }),
  );
  return (domain, k) => table[k].map((value) => domain.of(value));
}

/** A penalty on the deficit alone enters only through these numbers, whatever function it is. */
export const deficitIntegrals = (
  penalty: Penalty,
  jumps: Jumps,
  nodes: readonly Node[],
  conditions: Conditions,
): DeficitIntegrals =>
  (penalty.expr &&
    (exactIntegrals(penalty.expr, jumps, nodes, conditions) ??
      powerIntegrals(penalty.expr, jumps, nodes, conditions))) ??
  integralsByQuadrature(penalty, jumps, nodes);
