// The meaning of a typed identity for one model.
import { requireNonNegative, requireReal } from '../../algebra/assumptions.js';
import { apartFromBudget } from '../../algebra/budget.js';
import { asFunction } from '../../algebra/evaluate/real-function.js';
import {
  apply,
  argumentsOf,
  call,
  difference,
  type Expr,
  mentions,
  negative,
  nodesOf,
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
import { attempt, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { slopeInParameter, slopeInVariable } from '../../inversion/differentiate.js';
import { definiteIntegral } from '../../inversion/integral.js';
import { lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import { FEW_ATOMS } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { U } from '../text/notation.js';
import { Fluctuation } from './fluctuation.js';
import { inverseInKappa, KAPPA } from './inverse-in-kappa.js';
import { operationOf } from './read-identity.js';

export interface Identity {
  readonly formula: Expr;
  processIn(context: Context): Process;
  discountIn(context: Context): Scalar;
}

class Evaluation {
  readonly functions: Fluctuation;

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
      return expr.kind === 'symbol' ? this.context.bindings.get(expr.name) : undefined;
    });
  }

  private call(operation: string, args: readonly Expr[], variables: readonly string[]): Expr {
    const { functions, context } = this;
    const name = args[1]?.kind === 'symbol' ? args[1].name : '';
    if (operation === 'integral') return this.integral(args, name, variables);
    if (operation === 'diff')
      return variables.includes(name)
        ? slopeInVariable(this.of(args[0], variables), name, variables, () => functions.process.length)
        : slopeInParameter(
            (other) => new Evaluation(this.identity, other).of(args[0], variables),
            name,
            variables,
            context,
          );
    if (operation === 'inverse') {
      const isKappa = (expr: Expr): boolean =>
        operationOf(expr) === 'kappa' && argumentsOf(expr)[0].kind === 'symbol' && mentions(expr, name);
      const transform = this.of(
        rewrite(args[0], (expr) => (isKappa(expr) ? KAPPA : undefined)),
        [...variables, name],
      );
      return inverseInKappa(replaceSymbol(transform, name, S), args[2], functions);
    }
    const x = this.of(args[0], variables);
    const order = operation.split("'").length - 1;
    switch (operation.replaceAll("'", '')) {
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
