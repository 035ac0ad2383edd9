// A model whose premium depends on the surplus. It has no Laplace exponent.
import { type Conditions, holds } from '../algebra/assumptions.js';
import { numberOf, signOf } from '../algebra/evaluate/evaluator.js';
import { breaksOf, SCAN } from '../algebra/evaluate/breakpoints.js';
import { breakpointsOf, type RealFunction, realFunction } from '../algebra/evaluate/real-function.js';
import {
  argumentsOf,
  call,
  difference,
  type Expr,
  isIndicator,
  isSymbolFreeIn,
  mentions,
  nodesOf,
  number,
  product,
  replaceSymbol,
  rewrite,
  sum,
  symbol,
  ZERO,
} from '../algebra/expr/expr.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar } from '../algebra/scalar/scalar.js';
import { asLinear, dependsOn } from '../algebra/scalar/substitute.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { figure, invalid, unsupported } from '../errors.js';
import { cached, lazy } from '../lazy.js';
import { DIFFERENCE_STEP, SAME_NUMBER } from '../numeric/precision.js';
import { Process } from './process.js';

/** From this surplus on, up to the next layer, the premium is this. */
export interface Layer {
  readonly from: Scalar;
  readonly premium: Scalar;
}

/** The premium must stay on one side of the mean claims at so many of the last places of the scan: a factor of 50 in the surplus. */
const FAR_PLACES = 200;

export class SurplusPremium {
  /** The claims and the Brownian part, with no premium. */
  readonly base: Process;

  private constructor(
    process: Process,
    /** In u. */
    readonly formula: Expr,
    /** The key that a refusal blames. */
    readonly field: string,
  ) {
    this.base = withPremium(process, Scalar.zero);
  }

  static of(process: Process): SurplusPremium {
    const { formula = ZERO, field = 'premium' } = process.terms.varying ?? {};
    return new SurplusPremium(process, sum(toExpr(process.premium), formula), field);
  }

  /** Another premium for the same claims. */
  withFormula(formula: Expr): SurplusPremium {
    return new SurplusPremium(this.base, formula, this.field);
  }

  /** The premium that is left when dividends are paid at this rate above the threshold. */
  lessDividends(threshold: Scalar, rate: Scalar): SurplusPremium {
    const paid = product(toExpr(rate), call('>', symbol('u'), toExpr(threshold)));
    return new SurplusPremium(this.base, difference(this.formula, paid), 'dividendRate');
  }

  get symbolFree(): boolean {
    return this.base.symbolFree && isSymbolFreeIn(this.formula, 'u');
  }

  /** c and r, if it is c + r u. */
  linear(): { constant: Scalar; interest: Scalar } | undefined {
    const line = breakpointsOf(this.formula).length === 0 ? asLinear(toScalar(this.formula), ['u']) : undefined;
    return line && !dependsOn(line.slopes[0], 'u') ? { constant: line.offset, interest: line.slopes[0] } : undefined;
  }

  /** If it is constant between thresholds. Those with symbols are assumed to rise in the order in which they were typed. */
  layers(conditions: Conditions): Layer[] | undefined {
    const lineOf = (test: Expr): { at: Scalar; sign: number } | undefined => {
      const [left, right] = argumentsOf(test);
      const line =
        breakpointsOf(difference(left, right)).length === 0
          ? asLinear(toScalar(difference(left, right)), ['u'])
          : undefined;
      const sign = line && !dependsOn(line.slopes[0], 'u') && signOf(line.slopes[0]);
      return line && sign ? { at: line.offset.div(line.slopes[0]).neg(), sign } : undefined;
    };
    const lines = new Map(
      [...nodesOf(this.formula)]
        .filter((node) => isIndicator(node) && mentions(node, 'u'))
        .map((test) => [test, lineOf(test)]),
    );
    const edges = [
      ...new Map(
        [...lines.values()].flatMap((line) =>
          line && signOf(line.at) !== -1 ? [[line.at.key, line.at] as const] : [],
        ),
      ).values(),
    ];
    edges.sort((a, b) => signOf(a.sub(b)) ?? 0);
    const premiums = [Scalar.zero, ...edges].map((_, k) =>
      rewrite(this.formula, (node) => {
        const line = lines.get(node);
        const isPassed = line && edges.findIndex((edge) => edge.equals(line.at)) < k;
        return line && node.kind === 'call'
          ? call(node.name, number(isPassed ? line.sign : -line.sign), ZERO)
          : undefined;
      }),
    );
    if (premiums.some((premium) => mentions(premium, 'u'))) return undefined;
    if (!edges.every((edge, k) => k === 0 || holds(conditions, edge.sub(edges[k - 1]), '>'))) return undefined;
    const all = premiums.map((premium, k) => ({ from: edges[k - 1] ?? Scalar.zero, premium: toScalar(premium) }));
    return all.filter(({ premium }, k) => k === 0 || !premium.equals(all[k - 1].premium));
  }

  /** Its value. This and what follows need values for the symbols. */
  readonly at = lazy((): RealFunction => realFunction(this.formula, ['u']));

  /** Where it jumps or bends. */
  readonly breaks = lazy((): number[] => breaksOf(replaceSymbol(this.formula, 'u', symbol('x'))));

  /** The premium from 0 to very far out, and between any two breaks. */
  readonly scan = lazy((): { places: Float64Array; values: Float64Array } => {
    const between = this.breaks().map((x, k, all) => (x + (all[k - 1] ?? 0)) / 2);
    const places = Float64Array.from([0, ...SCAN(), ...between]).sort();
    const p = this.at();
    return { places, values: places.map((x) => p(x)) };
  });

  /** Only a constant with interest may start below zero, and only if a Brownian part can lift the surplus. */
  requirePositive(): void {
    const { places, values } = this.scan();
    const isLifted =
      this.base.terms.regimes !== undefined || this.base.hasBrownianPart || this.base.gains !== undefined;
    const k = values.findIndex(
      (value) => !(value > 0 || (isLifted && (value === 0 || (this.field !== 'premium' && value < 0)))),
    );
    if (k < 0) return;
    const where = `at the surplus ${Number(places[k].toPrecision(2))} it is ${figure(values[k])}`;
    throw this.field === 'dividendRate'
      ? invalid(`it must leave a positive premium, but ${where}; to pay out all of it, give a barrier`, this.field)
      : invalid(`it must be positive for every surplus, but ${where}`, 'premium');
  }

  /** The mean loss per unit of time. */
  get cost(): number {
    const { drift } = this.base;
    return drift ? -numberOf(drift) : Infinity;
  }

  /** The premium far out. It is infinite if it is still growing there. */
  get limit(): number {
    const { values } = this.scan();
    const [far, nearer] = [values[values.length - 1], values[values.length - FAR_PLACES]];
    return far > (1 + DIFFERENCE_STEP) * nearer ? Infinity : far;
  }

  /** The sign of the drift far out, and the surplus beyond which the drift keeps that sign. */
  readonly outlook = lazy((): { sign: number; from: number } => {
    const { places, values } = this.scan();
    const { cost } = this;
    const far = values[values.length - 1];
    if (cost === Infinity) {
      if (this.limit === Infinity && !this.linear())
        throw unsupported('with claims of an infinite mean, it must be bounded or earn interest', 'premium');
      return { sign: this.limit === Infinity ? 1 : -1, from: 0 };
    }
    const signAt = (value: number): number =>
      Math.abs(value - cost) <= SAME_NUMBER * Math.abs(cost) ? 0 : Math.sign(value - cost);
    const last = values.findLastIndex((value) => signAt(value) !== signAt(far));
    // A drift that only tends to zero from above may or may not carry the surplus away.
    const fades =
      signAt(far) === 0 &&
      last >= 0 &&
      values[last] > cost &&
      values[last] - cost < DIFFERENCE_STEP * Math.abs(cost || values[0]);
    if (last >= values.length - FAR_PLACES || fades)
      throw unsupported('far out it must stay clearly above the mean claims, or not above them', 'premium');
    return { sign: signAt(far), from: places[last + 1] };
  });
}

const variants = new WeakMap<Process, Map<string, Process>>();

/** Always the same object for the same premium, so that its roots get one name in a derivation. */
export function withPremium(process: Process, premium: Scalar): Process {
  const family = variants.get(process) ?? new Map<string, Process>();
  const variant = cached(
    family,
    premium.key,
    () => new Process({ ...process.terms, premium, loading: undefined, typed: undefined, varying: undefined }),
  );
  variants.set(process, family).set(variant, family);
  return variant;
}
