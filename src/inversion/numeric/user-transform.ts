// A transform that a user typed or coded, and what can be known of its singularities.
import { Complex } from 'complex.js';
import { budgeted } from '../../algebra/budget.js';
import { derivative, limitAtZero } from '../../algebra/evaluate/derivative.js';
import { approxOf, Precisions, signOf } from '../../algebra/evaluate/evaluator.js';
import { logSizeOf, readGrowth } from '../../algebra/evaluate/growth.js';
import {
  argumentsOf,
  type Expr,
  factorsOf,
  isCall,
  looksNegative,
  mentions,
  nodesOf,
  ONE,
  power,
  product,
  quotient,
  S,
  SPECIAL_NAMES,
  sum,
} from '../../algebra/expr/expr.js';
import { PolyRatio } from '../../algebra/polynomial/poly-ratio.js';
import { rootsOf } from '../../algebra/polynomial/roots.js';
import { attempt, invalid, unsupported } from '../../errors.js';
import { Approx } from '../../numeric/disc.js';
import { SUM_ROUNDING } from '../../numeric/precision.js';
import { pairFromTransform } from './laplace-pair.js';
import { type NumericTransform, pointsOn } from './method.js';
import type { InverseSource } from './numeric-inverse.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { asLinear } from '../../algebra/scalar/substitute.js';

/**
 * A transform as a function of a complex number. It must be accurate to about 1e-15.
 *
 * @group Options of the questions
 * @example
 * const transform: TransformFunction = (s) => s.sqrt().neg().exp();
 */
export type TransformFunction = (s: Complex) => { readonly re: number; readonly im: number };

interface Singularities {
  readonly places: Approx[];
  /** The formulas that are not rational, and whose zeros are singularities. */
  readonly hidden: Expr[];
  /** Whether `places` are all. */
  complete: boolean;
  /** Whether every cut runs left along the real axis, and nothing grows exponentially in the left half-plane. */
  tame: boolean;
}

/** What stands under the roots of a product: the product vanishes only where that does. */
const underRoot = (expr: Expr): Expr =>
  product(
    ...factorsOf(expr).map((factor) =>
      factor.kind === 'power' && !mentions(factor.args[1], 's') ? factor.args[0] : factor,
    ),
  );

/** Whether this part stands only as a divisor. */
const isOnlyBelow = (part: Expr, whole: Expr): boolean =>
  part !== whole &&
  [...nodesOf(whole)].every(
    (node) => !argumentsOf(node).includes(part) || (node.kind === 'power' && looksNegative(node.args[1])),
  );

/** The zeros and poles of every denominator, radicand and argument of a logarithm, where those are rational. */
function singularitiesOf(expr: Expr): Singularities {
  const found: Singularities = { places: [], hidden: [], complete: true, tame: true };
  const addZeros = (base: Expr, isCut: boolean): void => {
    if (isCall(base, 'gamma')) return;
    const ratio = PolyRatio.fromExpr(base, 's');
    if (!ratio) {
      found.complete = false;
      return void found.hidden.push(base);
    }
    const { numerator, denominator } = ratio;
    for (const part of [numerator, denominator])
      if (part.degree > 0) found.places.push(...rootsOf(part).flatMap(({ approximation }) => approximation ?? []));
    if (isCut && (numerator.degree > 1 || denominator.degree > 0 || signOf(numerator.leading) !== 1))
      found.tame = false;
  };
  for (const node of nodesOf(expr)) {
    if (!('args' in node) || !mentions(node, 's') || node.kind === 'sum' || node.kind === 'product') continue;
    const [base, exponent] = node.args;
    // The functions of a model are analytic in the right half-plane, and no more is known of them.
    if (node.kind === 'curve') {
      found.tame = false;
      found.places.push(Approx.zero);
      continue;
    }
    const whole = node.kind === 'power' && exponent.kind === 'number' && exponent.value.d === 1n;
    if (whole) {
      if (looksNegative(exponent)) addZeros(base, false);
    } else if (isCall(node, 'log') || (node.kind === 'power' && !mentions(exponent, 's'))) addZeros(base, true);
    else if (isCall(node, 'gamma')) {
      // Γ has no zeros, and its first pole lies where its argument is 0. The reciprocal has no pole.
      found.tame = false;
      const line = asLinear(toScalar(base), ['s']);
      if (!line || signOf(line.slopes[0]) !== 1)
        throw unsupported('a gamma function in it must have the argument a s + b, with a > 0');
      if (!isOnlyBelow(node, expr)) found.places.push(approxOf(line.offset.div(line.slopes[0]).neg()));
    } else if (isCall(node, 'atan')) {
      addZeros(sum(ONE, power(base, 2)), true);
    } else if (
      node.kind === 'call' &&
      SPECIAL_NAMES.some((name) => name === node.name) &&
      !node.args.slice(0, -1).some((order) => mentions(order, 's'))
    ) {
      found.tame = false;
      if (node.args.length > 1) addZeros(underRoot(node.args[1]), true);
    } else if (isCall(node, 'exp') || (node.kind === 'power' && !mentions(base, 's'))) found.tame = false;
    else if (isCall(node, 'sin') || isCall(node, 'cos') || node.kind === 'power') found.complete = false;
    else
      throw invalid(
        'a Laplace transform is analytic in s, so it holds no comparison or modulus of s, and no special function whose order is s',
      );
  }
  return found;
}

/** The transform of a function vanishes far out, and that of a derivative grows like a power at most. */
function requireNoAdvance(logAt: (k: number) => number): void {
  const { rate, shape } = readGrowth(logAt, 1);
  if (rate > 0 && shape > 0)
    throw invalid(
      'it grows exponentially with s, so it is not the transform of a function that starts at t = 0',
      'transform',
    );
}

const sampledAt = (at: (s: Approx) => Approx): Pick<NumericTransform, 'at' | 'line'> => ({
  at,
  line: (line) => pointsOn(line).map(at),
});

export function formulaSource(expr: Expr): InverseSource {
  const pair = pairFromTransform({
    abscissa: 0,
    continues: false,
    transform: (evaluator) => {
      const compiled = evaluator.compile(expr, ['s']);
      return (s) => compiled([s]);
    },
  });
  const transform = (): NumericTransform => {
    const { places, hidden, complete, tame } = budgeted(() => singularitiesOf(expr));
    const abscissa = Math.max(...places.map(({ re }) => re), complete && places.length > 0 ? -Infinity : 0);
    const probe = pair.at(Approx.of(Math.abs(abscissa) * 2 + 1.37));
    if (probe.known && !probe.imaginary().holdsZero())
      throw invalid('it is not real for large real s, so its inverse is not a real function', 'transform');
    const logSize = logSizeOf(expr, ['s']);
    requireNoAdvance((k) => logSize([Approx.of(1, 0, 0, k)]));
    // A delay can hide a pole of the transform, but in D'/D each zero of a denominator D has the residue 1.
    const zeros = sum(
      ...hidden.map((base) =>
        quotient(attempt(() => derivative(base, 's'), 'unsupported') ?? ONE, product(base, power(S, 2))),
      ),
    );
    const searched = new Precisions().double.compile(hidden.length > 0 ? zeros : expr, ['s']);
    return {
      abscissa,
      at: pair.at,
      line: pair.line,
      steep: true,
      unexplored: complete ? undefined : sampledAt((s) => searched([s])),
      nonSmooth: !tame,
      realSingularities: complete && tame && places.every(({ im }) => im === 0),
      bandwidth: (t) =>
        Math.max(0, ...places.filter(({ re }) => (abscissa - re) * t < 160).map(({ im }) => Math.abs(im))),
    };
  };
  return { transform, initial: pair.initial };
}

export function functionSource(f: TransformFunction): InverseSource {
  const at = (s: Approx): Approx => {
    const value = f(new Complex(s.re, s.im));
    if (typeof value?.re !== 'number' || typeof value.im !== 'number')
      throw invalid('the function must return a complex number, with re and im', 'transform');
    return Approx.of(value.re, value.im, SUM_ROUNDING * Math.hypot(value.re, value.im));
  };
  const sampled = sampledAt(at);
  return {
    transform() {
      requireNoAdvance((k) => (at(Approx.of(2 ** k)).known ? at(Approx.of(2 ** k)).logSize() * Math.LN2 : NaN));
      return { ...sampled, abscissa: 0, steep: true, unexplored: sampled, nonSmooth: true };
    },
    initial: () => limitAtZero(at, [100, 200]),
  };
}
