import { Constant } from '../algebra/constant.js';
import { ballOf, signOf } from '../algebra/evaluator.js';
import { ExpPoly } from '../algebra/exp-poly.js';
import {
  call,
  compare,
  difference,
  exp,
  isComparison,
  named,
  negative,
  notation,
  number,
  ONE,
  power,
  product,
  replaceSymbol,
  rewrite,
  sum,
  symbol,
  ZERO,
  type Expr,
} from '../algebra/expr.js';
import { regularSeries } from '../algebra/factored.js';
import { polesIn } from '../algebra/pole-sum.js';
import { Ratio } from '../algebra/ratio.js';
import { signChanges, switchesOf } from '../algebra/real-function.js';
import { toExpr } from '../algebra/scalar-expr.js';
import { exponential, I, realPart } from '../algebra/scalar-functions.js';
import { Scalar, type Domain } from '../algebra/scalar.js';
import { equation } from '../algebra/statement.js';
import { unsupported } from '../errors.js';
import type { Conditions } from '../inversion/answer.js';
import { holds } from '../models/checks.js';
import { Ball } from '../numeric/ball.js';
import type { Element } from '../numeric/field.js';
import { integrate } from '../numeric/quadrature.js';
import { logGamma } from '../numeric/special.js';
import { infinitePenalty, type Penalty } from './penalty.js';

/** The Taylor coefficients of ŵ(r) = ∫ w(z) e^{−rz} dz about each rate of the claims, in any domain. */
export type DeficitIntegrals = <T extends Element<T>>(domain: Domain<T>, node: number) => T[];

export interface Node {
  readonly at: Scalar;
  readonly order: number;
}

const DEFICIT = symbol('deficit');

/** The formula just right of `point`, with each comparison, minimum and modulus decided there. */
function branchAfter(expr: Expr, point: Scalar): Expr | undefined {
  let decided = true;
  const sign = (part: Expr): number => {
    const line = Ratio.fromExpr(branch(part), 'deficit');
    const value =
      line && (signOf(line.at(point)) === 0 ? signOf(line.numerator.coefficient(1)) : signOf(line.at(point)));
    decided &&= value !== undefined;
    return value ?? 0;
  };
  const branch = (root: Expr): Expr =>
    rewrite(root, (part) => {
      if (part.kind !== 'call') return undefined;
      const [a, b] = part.args;
      if (isComparison(part.name)) return compare(part.name, sign(difference(a, b))) ? ONE : ZERO;
      if (part.name === 'abs') return sign(a) < 0 ? negative(branch(a)) : branch(a);
      return part.name === 'min' || part.name === 'max'
        ? branch(sign(difference(a, b)) < 0 === (part.name === 'min') ? a : b)
        : undefined;
    });
  const result = branch(expr);
  return decided ? result : undefined;
}

/** w(z) = Σ 1{z > from} f(z − from), if w is an exponential polynomial between thresholds whose order is known. */
function piecesOf(expr: Expr): { pieces: { from: Scalar; added: ExpPoly }[]; last: ExpPoly } | undefined {
  const thresholds = new Map([['0', Scalar.zero]]);
  for (const part of switchesOf(expr)) {
    const line = Ratio.fromExpr(part, 'deficit');
    // A switch on the outcome of other switches, as in "a or b", adds no threshold.
    if (!line && switchesOf(part).length > 0 && !mentionsOutsideComparisons(part)) continue;
    if (!line || line.denominator.degree > 0 || line.numerator.degree > 1) return undefined;
    const root = line.numerator.degree === 1 ? line.numerator.monic().coefficient(0).neg() : Scalar.zero;
    if (signOf(root) !== -1) thresholds.set(root.key, root);
  }
  const starts = [...thresholds.values()].sort((a, b) => signOf(a.sub(b)) ?? 0);
  const branches = starts.map((from) => branchAfter(expr, from));
  const pieces = starts.flatMap((from, k) => {
    const [now, before] = [branches[k], k > 0 ? branches[k - 1] : ZERO];
    const added =
      now &&
      before &&
      ExpPoly.fromExpr(replaceSymbol(difference(now, before), 'deficit', sum(DEFICIT, toExpr(from))), 'deficit');
    return added ? [{ from, added }] : [];
  });
  const last =
    pieces.length === starts.length ? ExpPoly.fromExpr(branches[branches.length - 1] ?? ZERO, 'deficit') : undefined;
  return last && { pieces, last };
}

const mentionsOutsideComparisons = (expr: Expr): boolean =>
  expr.kind === 'symbol'
    ? expr.name === 'deficit'
    : 'args' in expr &&
      !(expr.kind === 'call' && isComparison(expr.name)) &&
      expr.args.some(mentionsOutsideComparisons);

/** ∫_t^∞ f(z − t) e^{−rz} dz = e^{−rt} f̂(r), expanded about each node. */
function exactIntegrals(expr: Expr, nodes: readonly Node[], conditions: Conditions): DeficitIntegrals | undefined {
  const split = piecesOf(expr);
  if (!split) return undefined;
  const converges = split.last.poles.every(
    ({ at }) => at.isZero() || nodes.every((node) => holds(conditions, realPart(node.at.sub(at)), '>')),
  );
  if (!converges) throw infinitePenalty();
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

/** Each coefficient as a named integral, known to double precision. */
function integralsByQuadrature(penalty: Penalty, nodes: readonly Node[]): DeficitIntegrals {
  if (!penalty.numeric || !nodes.every(({ at }) => at.numeric)) {
    throw unsupported('its integrals against the claims have no closed form, so the symbols need values', 'penalty');
  }
  const [w, z, group] = [penalty.real(), notation('z', 'z'), {}];
  let count = 0;
  const constant = (at: Scalar, j: number, wave: 'cos' | 'sin'): Scalar => {
    const { re: rate, im: frequency } = ballOf(at);
    const scale = (j + 1) / rate;
    const weight = (x: number): number =>
      Math.exp((j ? j * Math.log(rate * x) - logGamma(j + 1) : 0) - rate * x) * Math[wave](frequency * x);
    const breaks = [...signChanges(penalty.switches(), (f, x) => f(x), 0, Infinity, scale, 400), scale, 4 * scale];
    const f = (x: number): number => (weight(x) === 0 ? 0 : w(x) * weight(x));
    const { value, error, size } = integrate(f, 0, Infinity, { scale, breaks, splits: 400 });
    if (!(error < 1e-6 * size + 1e-300) || Math.abs(f((650 + 2 * j) / rate)) > 1e-12 * size * rate)
      throw infinitePenalty();
    const ball = Ball.of(value, 0, error + 2e-15 * (1 + j) * size).div(Ball.of(Math.log(rate) * j).exp());
    const integrand = product(
      penalty.at({ deficit: z }) ?? notation('w(z)', 'w(z)'),
      power(z, j),
      exp(negative(product(toExpr(at), z))),
    );
    const shown = notation(
      `integral(#1, z = 0..Inf)/${j}!`.replace(/\/[01]!$/, ''),
      `\\int_0^\\infty #1 \\, dz${j > 1 ? ` / ${j}!` : ''}`,
      integrand,
    );
    const self: Constant = new Constant({
      stem: 'Pi',
      index: ++count,
      group,
      numeric: true,
      value: (evaluator) => evaluator.arithmetic.fromBall(ball),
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
        ballOf(at).im === 0 ? constant(at, j, 'cos') : constant(at, j, 'cos').sub(I.mul(constant(at, j, 'sin')));
      return j % 2 ? value.neg() : value;
    }),
  );
  return (domain, k) => table[k].map((value) => domain.of(value));
}

/** A penalty on the deficit alone enters only through these numbers, whatever function it is. */
export const deficitIntegrals = (penalty: Penalty, nodes: readonly Node[], conditions: Conditions): DeficitIntegrals =>
  (penalty.expr && exactIntegrals(penalty.expr, nodes, conditions)) ?? integralsByQuadrature(penalty, nodes);
