// The meaning of a typed identity for one model.
import { requireNonNegative, requireReal } from '../../algebra/assumptions.js';
import { apartFromBudget } from '../../algebra/budget.js';
import { signOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  argumentsOf,
  call,
  difference,
  exp,
  type Expr,
  factorsOf,
  isCall,
  isNumber,
  mentions,
  negative,
  nodesOf,
  power,
  product,
  quotient,
  rebuild,
  replaceSymbol,
  rewrite,
  S,
  sum,
  ZERO,
} from '../../algebra/expr/expr.js';
import { INFINITY } from '../../algebra/print/bound.js';
import type { Step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { asLinear } from '../../algebra/scalar/substitute.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { attempt, beyondLimit, invalid, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { slopeInParameter, slopeInVariable } from '../../inversion/differentiate.js';
import { definiteIntegral } from '../../inversion/integral.js';
import { lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { range } from '../../numeric/matrix.js';
import { U } from '../text/notation.js';
import { ComplexDiscounts } from './complex-discounts.js';
import { Fluctuation } from './fluctuation.js';
import { atNegativeDiscount, inverseInKappa, KAPPA } from './inverse-in-kappa.js';
import { operationOf } from './read-identity.js';

export interface Identity {
  readonly formula: Expr;
  processIn(context: Context): Process;
  discountIn(context: Context): Scalar;
}

class Evaluation {
  readonly functions: Fluctuation;
  /** The functions whose discount is the variable of an `inverse` around them, by its name. */
  private readonly inDiscount = new Map<string, ComplexDiscounts>();

  constructor(
    private readonly identity: Identity,
    private readonly context: Context,
  ) {
    this.functions = new Fluctuation(identity.processIn(context), context);
  }

  private parameter(expr: Expr, what: string, variables: readonly string[]): Scalar {
    const value = this.of(expr, variables);
    if (mentions(value, ...variables)) throw unsupported(`${what} cannot depend on u or on a variable of integration`);
    return requireReal(toScalar(value), what);
  }

  private discount(expr: Expr | undefined, variables: readonly string[]): Scalar {
    return expr
      ? requireNonNegative(this.parameter(expr, 'a discount', variables), 'a discount', this.context.conditions)
      : this.identity.discountIn(this.context);
  }

  /** `variables` are u and the bound variables around it. */
  of(root: Expr, variables: readonly string[]): Expr {
    return rewrite(root, (expr) => {
      const operation = operationOf(expr);
      if (operation) return this.call(operation, argumentsOf(expr), variables);
      if (isCall(expr, 'exp')) {
        // The exponential of a logarithm is a power, and a whole one is multiplied out.
        const raised = exp(this.of(argumentsOf(expr)[0], variables));
        return rebuild(raised, [...argumentsOf(raised)]);
      }
      return expr.kind === 'symbol' ? this.context.bindings.get(expr.name) : undefined;
    });
  }

  private call(operation: string, args: readonly Expr[], variables: readonly string[]): Expr {
    const { functions, context } = this;
    const name = args[1]?.kind === 'symbol' ? args[1].name : '';
    if (operation === 'integral') return this.logarithm(args, name, variables) ?? this.integral(args, name, variables);
    if (operation === 'sum') return this.sum(args, name, variables);
    if (operation === 'diff')
      return variables.includes(name)
        ? slopeInVariable(this.of(args[0], variables), name, variables, () => functions.process.length)
        : slopeInParameter(
            (other) => (other === context ? this : new Evaluation(this.identity, other)).of(args[0], variables),
            name,
            variables,
            context,
          );
    if (operation === 'inverse') {
      const isKappa = (expr: Expr): boolean =>
        operationOf(expr) === 'kappa' && argumentsOf(expr)[0].kind === 'symbol' && mentions(expr, name);
      const discounts = new ComplexDiscounts(functions.process, context);
      this.inDiscount.set(name, discounts);
      const transform = this.of(
        rewrite(args[0], (expr) => (isKappa(expr) ? KAPPA : undefined)),
        [...variables, name],
      );
      this.inDiscount.delete(name);
      const inS = replaceSymbol(transform, name, S);
      return discounts.isUsed
        ? discounts.inverse(replaceSymbol(inS, 'kappa_', mentions(inS, 'kappa_') ? functions.kappa(S) : ZERO), args[2])
        : inverseInKappa(inS, args[2], functions);
    }
    const x = this.of(args[0], variables);
    const order = operation.split("'").length - 1;
    const [stem, q] = [operation.replaceAll("'", ''), args[1] && this.of(args[1], variables)];
    const [inverted, discounts] = [...this.inDiscount].find(([own]) => q && mentions(q, own)) ?? [];
    if (inverted && discounts && args.length === 2) {
      if (mentions(x, inverted)) throw unsupported('a surplus cannot depend on s');
      return discounts.at(operation, x, q, inverted);
    }
    const rate = q && (stem === 'W' || stem === 'Z') ? this.parameter(args[1], 'a discount', variables) : undefined;
    if (rate && signOf(rate) === -1)
      return atNegativeDiscount(
        functions,
        x,
        rate,
        stem === 'W' ? order : args[2] ? this.parameter(args[2], 'the theta of Z', variables) : Scalar.zero,
      );
    switch (stem) {
      case 'kappa':
        return functions.kappa(x, order);
      case 'rho':
        return mentions(x, ...variables)
          ? apply(functions.rightInverse(), x)
          : toExpr(functions.rho(this.discount(args[0], variables)));
      case 'W':
        return functions.W(x, this.discount(args[1], variables), order);
      case 'Z':
        return functions.Z(
          x,
          this.discount(args[1], variables),
          args[2] && this.parameter(args[2], 'the theta of Z', variables),
        );
      case 'tail':
        return functions.tail(x);
      default:
        return functions.phi(x, operation === 'psi' ? Scalar.zero : this.discount(args[1], variables));
    }
  }

  private sum([body, , ...ends]: readonly Expr[], name: string, variables: readonly string[]): Expr {
    if (ends.some((end) => nodesOf(end).has(INFINITY))) throw unsupported('a sum must have finitely many terms');
    const [from, to] = ends.map((end) => this.parameter(end, 'an end of a sum', variables));
    if (!from.symbolFree || !to.symbolFree) throw unsupported('the ends of a sum need values');
    if (from.fraction?.d !== 1n || to.fraction?.d !== 1n) throw invalid('the ends of a sum must be whole numbers');
    const count = numberOf(to.sub(from)) + 1;
    if (count > LIMITS.terms) throw beyondLimit(`a sum may have ${LIMITS.terms} terms`);
    const indices = range(Math.max(0, count)).map((k) => toExpr(from.add(Scalar.fromNumber(k))));
    return sum(...indices.map((k) => this.of(replaceSymbol(body, name, k), variables)));
  }

  /** ∫ W'(ay + d)/W(ay + d) dy = log W(ay + d)/a, also times a factor that is free of y. W is positive unless the discount is negative. */
  private logarithm([body, , ...ends]: readonly Expr[], name: string, variables: readonly string[]): Expr | undefined {
    const moving = factorsOf(body).filter((factor) => mentions(factor, name));
    const slope = moving.find((factor) => operationOf(factor) === "W'");
    const [below] = moving.flatMap((factor) =>
      factor.kind === 'power' && isNumber(factor.args[1], -1) ? factor.args[0] : [],
    );
    if (
      moving.length !== 2 ||
      !slope ||
      !below ||
      operationOf(below) !== 'W' ||
      ends.some((end) => nodesOf(end).has(INFINITY))
    )
      return undefined;
    const [[x, q], [other, itsRate]] = [slope, below].map((own) =>
      argumentsOf(own).map((part) => toScalar(this.of(part, [...variables, name]))),
    );
    const line = x.equals(other) && q?.key === itsRate?.key && (!q || signOf(q) !== -1) && asLinear(x, [name]);
    if (!line || line.slopes[0].isZero()) return undefined;
    const [from, to] = ends.map((end) => replaceSymbol(below, name, end));
    const rest = factorsOf(body).filter((factor) => !moving.includes(factor));
    return this.of(product(...rest, power(toExpr(line.slopes[0]), -1), call('log', quotient(to, from))), variables);
  }

  private integral([body, y, ...ends]: readonly Expr[], name: string, variables: readonly string[]): Expr {
    const { process } = this.functions;
    const integrand = collected(this.of(body, [...variables, name]));
    const [from, to] = ends.map((end) => this.of(end, variables));
    const isBelowAll = (end: Expr): boolean => end !== INFINITY && nodesOf(end).has(INFINITY);
    const over = (f: Expr, low: Expr, high?: Expr): Expr =>
      definiteIntegral(
        f,
        {
          name,
          from: low,
          to: high,
          variables,
          given: [call('>=', U, ZERO)],
          scale: () => process.length,
          breaks: kinksIn(f, name, variables, process),
          growthOf: (curve) => this.functions.growthOf(curve),
        },
        this.context,
      );
    const mirrored = (): Expr => replaceSymbol(integrand, name, negative(y));
    /** The integral where low < high, and otherwise 0. */
    const rising = (low: Expr, high: Expr): Expr => {
      if (low === INFINITY || isBelowAll(high)) return ZERO;
      if (!isBelowAll(low)) return over(integrand, low, high === INFINITY ? undefined : high);
      return high === INFINITY ? sum(over(mirrored(), ZERO), over(integrand, ZERO)) : over(mirrored(), negative(high));
    };
    return difference(rising(from, to), rising(to, from));
  }
}

/** Where a function of the model, at an argument that is linear in the variable, meets an atom of the claims. */
function kinksIn(
  integrand: Expr,
  name: string,
  variables: readonly string[],
  process: Process,
): (...point: number[]) => number[] {
  const places = lazy(() => process.kinks.slice(-FEW_ATOMS));
  const lines = lazy(() =>
    [...nodesOf(integrand)].flatMap((node) =>
      node.kind === 'curve' && node.args.length === 1 && asLinear(toScalar(node.args[0]), [name])
        ? asFunction(node.args[0], [name, ...variables])
        : [],
    ),
  );
  return (...point) =>
    places().length === 0
      ? []
      : lines().flatMap((line) => {
          const [start, next] = [0, 1].map((y) => line(y, ...point).re);
          return start === next ? [] : places().map((x) => (x - start) / (next - start));
        });
}

const numericParts = (formula: Expr): number =>
  new Set([...nodesOf(formula)].flatMap((node) => (node.kind === 'curve' && !node.curve.exact ? node.curve : []))).size;

/** With like terms collected, if a numeric function then drops out, as W does from Z − δW/ρ. */
function collected(formula: Expr): Expr {
  const short =
    numericParts(formula) > 0
      ? attempt(() => apartFromBudget(() => toExpr(toScalar(formula)), LIMITS.symbolicWork), 'limit', 'invalid-input')
      : undefined;
  return short && numericParts(short) < numericParts(formula) ? short : formula;
}

export function evaluateIdentity(identity: Identity, context: Context): { formula: Expr; steps: () => Step[] } {
  const evaluation = new Evaluation(identity, context);
  const formula = collected(evaluation.of(identity.formula, ['u']));
  return { formula, steps: () => evaluation.functions.steps.flatMap((steps) => steps()) };
}
