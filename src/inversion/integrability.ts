// Whether the integral of a formula is finite: from its growth far out, and from its power beside a pole.
import { isRefinable } from '../algebra/evaluate/evaluator.js';
import {
  converges,
  type Growth,
  growth,
  logSizeOf,
  ofPower,
  readGrowth,
  VANISHING,
} from '../algebra/evaluate/growth.js';
import {
  type DerivedFunction,
  type Expr,
  isCall,
  looksNegative,
  mentions,
  nodesOf,
  product,
} from '../algebra/expr/expr.js';
import { attempt } from '../errors.js';
import { cached } from '../lazy.js';
import { Approx, correctBits } from '../numeric/disc.js';

/** How a function that is known only numerically falls or grows far out, where the theory tells. */
export type DeclaredGrowth = (curve: DerivedFunction) => Growth | undefined;

/** A condition is read, and the factor of a power, so many doublings beyond the scale. */
const FAR = 40;
/** A formula that cannot be read so many doublings beyond the scale has not shown its growth. */
const LEAST_READ = { doublings: 6, logSize: 1e11 };

const raisedTo = ({ power, rate, shape }: Growth, n: number): Growth => ({ power: n * power, rate: n * rate, shape });

/** Whether a/b tends to 0. */
export const isOutgrown = (a: readonly Growth[], b: readonly Growth[]): boolean =>
  a.includes(VANISHING) ||
  (!b.includes(VANISHING) && converges(...a, ...b.map((own) => raisedTo(own, -1)), growth(-1)));

/** The growth of formulas in the first of the variables. */
export class GrowthOfIntegrand {
  private readonly sizes = new Map<Expr, ReturnType<typeof logSizeOf>>();
  private readonly typedParts = new Map<Expr, Expr>();

  constructor(
    private readonly variables: readonly string[],
    private readonly declared: DeclaredGrowth = () => undefined,
  ) {}

  private logAt(expr: Expr, k: number, [scale, ...others]: readonly number[]): number {
    const logSize = cached(this.sizes, expr, () => logSizeOf(expr, this.variables));
    return attempt(() => logSize([Approx.of(scale, 0, 0, k), ...others.map((x) => Approx.of(x))]), 'accuracy') ?? NaN;
  }

  /** `point` holds a scale beyond all breaks, and then the other variables. Undefined where terms may cancel, or waves do. */
  factorsOf(expr: Expr, point: readonly number[]): Growth[] | undefined {
    const of = (part: Expr): Growth[] | undefined => this.factorsOf(part, point);
    if (!mentions(expr, this.variables[0]) || isRefinable(expr)) {
      const log = this.logAt(expr, LEAST_READ.doublings, point);
      const hasWaves = [...nodesOf(expr)].some(
        (node) => (isCall(node, 'sin') || isCall(node, 'cos')) && mentions(node, this.variables[0]),
      );
      if (hasWaves || !(log === -Infinity || Math.abs(log) < LEAST_READ.logSize)) return undefined;
      if (!mentions(expr, this.variables[0])) return [log === -Infinity ? VANISHING : growth(0)];
      return [readGrowth((k) => this.logAt(expr, k, point), point[0])];
    }
    if (!('args' in expr)) return undefined;
    const [first, second, third] = expr.args;
    if (expr.kind === 'product') {
      const typed = cached(this.typedParts, expr, () => product(...expr.args.filter(isRefinable)));
      const parts = [typed, ...expr.args.filter((factor) => !isRefinable(factor))].map(of);
      return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
    }
    if (expr.kind === 'sum') {
      const terms = expr.args.map(of);
      if (!terms.every((term) => term !== undefined)) return undefined;
      const leading = expr.args.filter((_, k) => !terms.some((other, j) => j !== k && isOutgrown(terms[k], other)));
      return new Set(leading.map(looksNegative)).size > 1
        ? undefined
        : (terms[expr.args.indexOf(leading[0])] ?? [VANISHING]);
    }
    if (expr.kind === 'power' && second.kind === 'number') {
      const [base, n] = [of(first), second.value.toNumber()];
      return base?.includes(VANISHING) ? (n > 0 ? base : undefined) : base?.map((own) => raisedTo(own, n));
    }
    if (isCall(expr, 'if') && isRefinable(first))
      return of(this.logAt(first, FAR, point) === -Infinity ? third : second);
    const own = expr.kind === 'curve' && expr.args.length === 1 ? this.declared(expr.curve) : undefined;
    const [inner, more] = (own && isRefinable(first) && of(first)) || [];
    if (!own || !inner || more || inner.rate !== 0 || !(inner.power > 0)) return undefined;
    const factor = Math.exp(this.logAt(first, FAR, point) - inner.power * Math.log(point[0] * 2 ** FAR));
    return [ofPower(own, factor, inner.power)];
  }

  /** The least rate at which a typed exponential in it grows. */
  slowestRise(expr: Expr, point: readonly number[]): number {
    const rises = [...nodesOf(expr)]
      .filter((node) => (isCall(node, 'exp') || node.kind === 'power') && isRefinable(node))
      .flatMap((node) => this.factorsOf(node, point) ?? []);
    return Math.min(...rises.flatMap(({ rate, shape }) => (rate > 0 && shape === 1 ? rate : [])));
  }
}

/** The distances from a pole at which its power is read, relative to the place or the scale. Doubles get much nearer to 0. */
const BESIDE_POLE = { usual: [2 ** -24, 2 ** -32, 2 ** -40], typedAtZero: [2 ** -284, 2 ** -292, 2 ** -300] };
/** A power is read to about this. */
const POWER_ERROR = 1e-3;
/** At a steeper pole, halving gains too little for a quadrature to notice how much is left. */
const STEEP_POLE = -0.9;

/** What a quadrature may miss beside a place, on one side. It is infinite if the integral diverges there. */
export function massBeside(
  integrand: Expr,
  f: (x: number) => Approx,
  place: number,
  side: number,
  scale: number,
): number {
  const distances = BESIDE_POLE[place === 0 && isRefinable(integrand) ? 'typedAtZero' : 'usual'].map(
    (share) => share * (Math.abs(place) || scale),
  );
  const values = distances.map(
    (d) => attempt(() => f(place + side * d), 'accuracy', 'invalid-input') ?? Approx.unknown,
  );
  if (values.some((value) => value.isZero() || !(correctBits(value) > 8))) return 0;
  const [before, power] = [1, 2].map(
    (k) => (values[k].logSize() - values[k - 1].logSize()) / Math.log2(distances[k] / distances[k - 1]),
  );
  // The flank of a narrow peak is steep too, but flattens as the distance shrinks.
  if (power > before / 2 || power > STEEP_POLE) return 0;
  return power < POWER_ERROR - 1 ? Infinity : (values[2].modulus * distances[2]) / (1 + power);
}
