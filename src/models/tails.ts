import { budgeted } from '../algebra/budget.js';
import { Constant } from '../algebra/constant.js';
import { ballOf, numberOf } from '../algebra/evaluator.js';
import { sizeOf } from '../algebra/expr.js';
import { timesMonomial, transformAt } from '../algebra/pole-sum.js';
import { toExpr } from '../algebra/scalar-expr.js';
import { realPart } from '../algebra/scalar-functions.js';
import { Scalar, scalars, type Domain } from '../algebra/scalar.js';
import { unexpanded } from '../algebra/unexpanded.js';
import { attempt } from '../errors.js';
import type { Conditions } from '../inversion/answer.js';
import { measured } from '../inversion/asymptote.js';
import { rememberingLine, signalSum, type Signal } from '../inversion/signal.js';
import type { Term } from '../inversion/transform.js';
import { cached } from '../lazy.js';
import type { Element } from '../numeric/field.js';
import { holds } from './checks.js';
import { allNumeric } from './distribution.js';
import type { Jumps } from './jumps.js';
import { tailPoles, tailSignal } from './tail-signal.js';

const signals = new WeakMap<Jumps, Map<string, Signal>>();

/** A ladder and a forcing term often need the same tail, which is then tabulated and sampled once. */
function cachedSignal(jumps: Jumps, nodes: readonly Scalar[], power: number, rate: Scalar): Signal {
  const known = signals.get(jumps) ?? new Map<string, Signal>();
  if (known.size > 40) known.clear();
  signals.set(jumps, known);
  const key = [...nodes.map((node) => node.key).sort(), power, rate.key].join(';');
  return cached(known, key, () =>
    rememberingLine(
      signalSum(jumps.components().map((component) => [component.weight, tailSignal(component, nodes, power, rate)])),
    ),
  );
}

/**
 * y^power e^{rate·y} (T_{a₁} ⋯ T_{aₙ} ν)(y), where T_a f(y) = ∫_y^∞ e^{−a(v−y)} f(v) dv. Up to its sign, the transform
 * of such a tail is the divided difference κ[s, a₁, …, aₙ] of the exponent, and every quantity is built from them.
 */
export function tailTerm(jumps: Jumps, nodes: readonly Scalar[], power = 0, rate = Scalar.zero): Term {
  const { rational } = jumps;
  return {
    numeric: allNumeric(...nodes, rate, jumps),
    signal: () => cachedSignal(jumps, nodes, power, rate),
    poles: rational && ((domain) => timesMonomial(domain, tailPoles(domain, rational.poles, nodes), power, rate)),
  };
}

/** Whether the tail with these nodes is finite. Where symbols leave that open, it is assumed. */
export function tailIsFinite(jumps: Jumps, nodes: readonly Scalar[], conditions: Conditions): boolean {
  if (!jumps.rational) {
    if (!allNumeric(jumps, ...nodes)) return true;
    const slowest = Math.min(...nodes.map(numberOf));
    const repeats = nodes.filter((node) => numberOf(node) === slowest).length;
    return jumps
      .components()
      .every(({ decay, index }) =>
        Math.abs(slowest + decay) > 1e-14 * Math.abs(slowest) ? slowest > -decay : repeats < index + 1,
      );
  }
  const growing = [...new Map(nodes.map((node) => [node.key, realPart(node)])).values()].filter(
    (node) => !node.isZero(),
  );
  return growing.every((node) =>
    jumps.rational?.poles.every(({ at }) => holds(conditions, node.sub(at.numeric ? at : realPart(at)), '>')),
  );
}

/** (T_{nodes} ν)(0), which is also the transform at the first node of the tail with the others. */
export function tailValue(
  jumps: Jumps,
  [first, ...others]: readonly Scalar[],
): <T extends Element<T>>(domain: Domain<T>) => T {
  const { rational } = jumps;
  if (rational) return (domain) => transformAt(domain, tailPoles(domain, rational.poles, others), first);
  const value = Scalar.fromConstant(
    measured('m', allNumeric(jumps, first, ...others), () =>
      tailTerm(jumps, others).signal().at(ballOf(first).centre()).real(),
    ),
  );
  return (domain) => domain.of(value);
}

/** A number that can be computed in any domain: as it is if that is short, and otherwise as a constant with this name. */
export function derivedNumber(
  stem: string,
  numeric: boolean,
  phases: number,
  compute: <T extends Element<T>>(domain: Domain<T>) => T,
): Scalar {
  const simplified = phases <= 4 ? attempt(() => budgeted(() => compute(scalars), 20_000), 'limit') : undefined;
  if (simplified && (simplified.rational || sizeOf(toExpr(simplified)) <= 14)) return simplified;
  const definition = (): ReturnType<typeof toExpr> | undefined =>
    simplified ? toExpr(simplified) : numeric && phases > 14 ? undefined : compute(unexpanded).toExpr();
  return Scalar.fromConstant(new Constant({ stem, numeric, definition, value: compute }));
}
