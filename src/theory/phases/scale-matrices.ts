// Typed formulas in the scale matrices of a chain of phases.
import { signOf } from '../../algebra/evaluate/evaluator.js';
import { type Expr, argumentsOf, mentions, nodesOf, isNumber, isSymbolFreeIn } from '../../algebra/expr/expr.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { inField, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { oneAmong } from '../../models/regimes/chain.js';
import { type PhaseModel, withoutPhases, embedded } from '../../models/regimes/phase-model.js';
import type { Element } from '../../numeric/field.js';
import type { Answer } from '../../solution/answer.js';
import { operationOf } from '../identities/read-identity.js';
import { byRoots, byMarching } from '../rules/answers.js';
import { type Pair, plusMultiple, nothing, worthless } from '../rules/pair.js';
import { type OfScales, type Question, hasValues, NO_PENALTY } from '../rules/question.js';
import { PLAIN, nameOf } from '../text/notation.js';

const refusal = (): Error =>
  unsupported(
    "with regimes, waits or gains it may hold sums, products and quotients of W, W', Z, psi and phi, each at u or at a constant, and at the one discount",
    'formula',
  );

const RECIPROCAL = -1;

/** Whether each term has one factor at u, and no quotient by one. Its terms are then those of W. */
function isLinear(expr: Expr): boolean {
  if (expr.kind === 'sum') return expr.args.every(isLinear);
  const [moving, ...others] = argumentsOf(expr).filter((part) => mentions(part, 'u'));
  return expr.kind === 'product'
    ? moving !== undefined && others.length === 0 && isLinear(moving)
    : operationOf(expr) !== undefined && moving !== undefined;
}

/** The powers of W in the terms of a formula, in which a quotient counts against a product. */
function degreesInW(expr: Expr): number[] {
  const parts = argumentsOf(expr).map(degreesInW);
  if (expr.kind === 'sum') return parts.flat();
  if (expr.kind === 'product')
    return parts.reduce((all, own) =>
      all.flatMap((a) => own.map((b) => a + b)).filter((degree, k, found) => found.indexOf(degree) === k),
    );
  return expr.kind === 'power' ? parts[0].map((degree) => -degree) : [Number(operationOf(expr)?.[0] === 'W')];
}

/** The formula's row sums, or one of its columns. `A / B` is A B⁻¹. */
function ofScales(formula: Expr, { phases }: PhaseModel, discount: Scalar, column?: readonly Scalar[]): OfScales {
  const leads = phases.map(({ premium, diffusion }) => (diffusion.isZero() ? toScalar(premium) : diffusion));
  if (leads.some((lead) => (signOf(lead) ?? 1) <= 0))
    throw unsupported('the scale matrices are given only where the surplus can rise in every regime', 'premium');
  return <T extends Element<T>, X>(pair: Pair<T, X>) => {
    const { values } = pair;
    // W starts from 1/premium, or with a Brownian part from the slope 1/D. Z is the solution that goes on as 1 below zero.
    const W = lazy(() => {
      const start = values.ofRows(
        leads.map((lead, i) => leads.map((_, j) => (i === j ? Scalar.one.div(lead) : Scalar.zero))),
      );
      return plusMultiple(nothing<T, X>(values), pair.W(), values.solve(pair.W().gap(), start));
    });
    const phi = lazy(() => pair.ofDepth({ ...worthless(values), constant: values.one }, PLAIN));
    const Z = lazy(() => plusMultiple(phi(), pair.W(), values.solve(pair.W().gap(), phi().gap()).neg()));
    const visit = (expr: Expr): ((x: X) => T) => {
      const [operation, args] = [operationOf(expr), argumentsOf(expr)];
      if (![...nodesOf(expr)].some(operationOf)) {
        if (mentions(expr, 'u')) throw refusal();
        return () => values.one.mul(values.of(toScalar(expr)));
      }
      if (expr.kind === 'sum' || expr.kind === 'product') {
        const parts = args.map(visit);
        return (x) => parts.map((part) => part(x)).reduce((a, b) => (expr.kind === 'sum' ? a.add(b) : a.mul(b)));
      }
      if (expr.kind === 'power' && isNumber(args[1], RECIPROCAL)) {
        const base = visit(args[0]);
        return (x) => values.solve(base(x), values.one);
      }
      const own = operation === 'psi' ? Scalar.zero : args[1] ? toScalar(args[1]) : discount;
      const curves: Record<string, (x: X) => T> = {
        W: (x) => W().at(x),
        "W'": (x) => W().slope(x),
        Z: (x) => Z().at(x),
        psi: (x) => phi().at(x),
        phi: (x) => phi().at(x),
      };
      const [curve, place] = [curves[operation ?? ''], args[0]];
      if (!curve || args.length > 2 || !own.equals(discount) || (place.kind !== 'symbol' && mentions(place, 'u')))
        throw refusal();
      if (mentions(place, 'u')) return curve;
      if (signOf(toScalar(place)) === -1) throw refusal();
      return lazy(() => curve(pair.place(toScalar(place))));
    };
    const [whole, chosen] = [visit(formula), column ? values.ofRows(column.map((entry) => [entry])) : values.unit];
    return (x: X) => whole(x).mul(chosen);
  };
}

/** The mean over the starting phases, in u. `column` is counted from 1. */
export function inScaleMatrices(
  process: Process,
  formula: Expr,
  discount: Scalar,
  context: Context,
  column?: Scalar,
): Answer {
  const lacking = withoutPhases(process);
  if (lacking || process.hasPerturbation)
    throw unsupported(
      'scale matrices need compound Poisson claims, and waits and gains of phase type',
      lacking ?? 'perturbation',
    );
  const model = embedded(process);
  if (!column && model.phases.some(({ hasClock }) => !hasClock) && degreesInW(formula).some((degree) => degree !== 0))
    throw unsupported(
      'with upward jumps W is a matrix whose columns have different units, so a row has no sum; ask scale for a column, or derive for a quotient such as W(u) / W(b)',
      'gains',
    );
  const chosen = column && inField('column', () => oneAmong(column, model.phases.length));
  const question: Question = {
    process,
    context,
    given: new Set(),
    ...NO_PENALTY,
    name: nameOf('f', 'f'),
    discount,
    formula: ofScales(formula, model, discount, chosen),
  };
  const isNumeric = isSymbolFreeIn(formula, 'u') && (column?.symbolFree ?? true);
  return (isLinear(formula) ? byRoots(question, isNumeric && hasValues(question)) : undefined) ?? byMarching(question);
}
