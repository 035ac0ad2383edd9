// The functions of a model in which the literature writes its first-passage results.
import { shown } from '../../algebra/assumptions.js';
import { derivative } from '../../algebra/evaluate/derivative.js';
import {
  apply,
  call,
  type DerivedFunction,
  exp,
  type Expr,
  mentions,
  nodesOf,
  number,
  ONE,
  product,
  replaceSymbol,
  sum,
  symbol,
  symbolsOf,
  ZERO,
} from '../../algebra/expr/expr.js';
import { timesRate } from '../../algebra/fractions/write-poles.js';
import { type Step } from '../../algebra/print/step.js';
import { toScalar } from '../../algebra/scalar/functions.js';
import { Scalar, scalars, total } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { invalid, unsupported } from '../../errors.js';
import type { Context } from '../../inversion/context.js';
import { awaitingValues, slopeInVariable } from '../../inversion/differentiate.js';
import { growth, VANISHING, type Growth } from '../../algebra/evaluate/growth.js';
import { inverseOf, SampledInverse } from '../../inversion/inverse.js';
import { Transform } from '../../inversion/transform.js';
import { cached, lazy } from '../../lazy.js';
import { NO_JUMPS } from '../../models/jumps.js';
import { type Process, requireSeparateParts, requireSpectrallyNegative } from '../../models/process.js';
import { integrated, tailIsFinite, tailsOf } from '../divergence.js';
import { anyPenaltyFunction } from '../penalty/any-model.js';
import { gerberShiuFunction } from '../penalty/gerber-shiu-function.js';
import { Penalty, PENALTY_VARIABLES } from '../penalty/penalty.js';
import { closedFormSteps, type Derived } from '../text/model-steps.js';
import { PHI, U, W, X } from '../text/notation.js';
import { dicksonHipp, dicksonHippAtZero } from '../wiener-hopf/dickson-hipp.js';
import { LadderExponent } from '../wiener-hopf/ladder-exponent.js';
import { rationalRoots } from '../wiener-hopf/rational-roots.js';
import { isBound } from './read-identity.js';
import { isOutgrown } from '../../inversion/integrability.js';
import { complexRightInverse } from '../finite-time/by-double-inversion.js';
import { ScaleFunctions } from '../scale-function.js';
import type { EvaluableFunction } from '../../algebra/evaluate/evaluator.js';
import { range } from '../../numeric/matrix.js';

export const fromZero = (x: Expr, value: Expr, below: Expr): Expr =>
  x.kind === 'symbol' && x.name === 'u' ? value : call('if', call('>=', x, ZERO), value, below);

/** The derivative of this order of a formula in u: in the algebra where that can be, and otherwise by differences. */
export const slopesInU = (formula: Expr, order: number, process: Process): Expr =>
  range(order).reduce((f) => slopeInVariable(f, 'u', ['u'], () => process.length), formula);

/** Each function is derived once for each discount, so that equal terms can cancel. */
export class Fluctuation {
  private readonly ladders = new Map<string, LadderExponent>();
  private readonly scales = new Map<string, ScaleFunctions>();
  private readonly curves = new Map<string, DerivedFunction>();
  /** For each function, how often the density of the claims is integrated in its tail, if it has their tail. */
  private readonly integrations = new Map<DerivedFunction, number>();
  /** How each function was found, in the order of their first use. */
  readonly steps: (() => Step[])[] = [];

  constructor(
    readonly process: Process,
    readonly context: Context,
  ) {}

  ladder(q: Scalar): LadderExponent {
    return cached(this.ladders, q.key, this.scalesAt(q).ladder);
  }

  private scalesAt(q: Scalar): ScaleFunctions {
    return cached(this.scales, q.key, () => new ScaleFunctions(this.process, q, this.context));
  }

  private curve(label: Expr, key: string, derive: () => Derived<DerivedFunction>): DerivedFunction {
    return cached(this.curves, key, () => {
      const { curve, steps } = derive();
      const { assumptions } = this.context.conditions;
      this.steps.push(() => [...steps(), ...closedFormSteps('This gives', label, curve, 'x', assumptions)]);
      return curve;
    });
  }

  /** Far out a function follows its rightmost pole, or else the claims, one of which then brings ruin. */
  growthOf(curve: DerivedFunction): Growth | undefined {
    const [{ jumps, hasHeavyTail, hasSeparateParts }, times] = [this.process, this.integrations.get(curve)];
    if (times === undefined || !hasSeparateParts) return undefined;
    const tail = tailsOf(jumps).reduce((a, b) => (isOutgrown([a], [b]) ? b : a), VANISHING);
    const ofClaims = Array.from({ length: times }).reduce<Growth>(integrated, tail);
    if (curve === this.curves.get('tail')) return ofClaims;
    const rate = curve instanceof SampledInverse ? curve.transform().abscissa : hasHeavyTail ? 0 : undefined;
    if (rate === undefined || (rate === 0 && this.process.drift?.isZero())) return undefined;
    const isPole = rate > Math.max(...jumps.parts().map(({ decayRate }) => -decayRate));
    return isPole || (rate === 0 && times > 2) ? growth(0, rate) : ofClaims;
  }

  private requireLevy(what: string): void {
    if (this.process.isRenewal)
      throw unsupported(`${what} needs Poisson arrivals, since a model with waits has no Laplace exponent`, 'wait');
  }

  rho(q: Scalar): Scalar {
    this.requireLevy('rho');
    const { process, context } = this;
    return process.gains && process.isRational
      ? rationalRoots(process, q, context.conditions).right[0].at
      : this.ladder(q).rho;
  }

  /** The root at a discount that varies, or is complex. */
  readonly rightInverse = lazy((): DerivedFunction => {
    requireSpectrallyNegative(this.process, 'rho of a variable');
    const rho = complexRightInverse(this.process);
    const root: EvaluableFunction = {
      exact: false,
      value: ({ arithmetic }, [q]) => arithmetic.fromApprox(rho(q.toDoubles())),
    };
    return root;
  });

  kappa(s: Expr, order = 0): Expr {
    this.requireLevy('kappa');
    const { process, context } = this;
    const point = mentions(s, 'u') || [...symbolsOf(s)].some(isBound) ? undefined : toScalar(s);
    const root = [...this.ladders.values()].find(({ rho }) => point?.equals(rho));
    if (order === 0 && (root ?? point?.isZero())) return toExpr(root?.discount ?? Scalar.zero);
    if (point && !point.isZero() && !tailIsFinite(process.jumps, [point], context.conditions) && !process.isRational)
      throw invalid(`kappa is infinite at ${shown(point)}: the tail of the claims is too heavy`);
    if (point?.isZero() && !process.isRational) return this.cumulant(order);
    const formula = Array.from({ length: order }).reduce<Expr>((f) => derivative(f, 's'), process.exponent());
    const hasIntegral = !process.symbolFree && [...nodesOf(process.exponent())].some(({ kind }) => kind === 'notation');
    return hasIntegral ? awaitingValues(s) : replaceSymbol(formula, 's', s);
  }

  /** κ'(0) or κ''(0), where the formula for κ may be 0/0. */
  private cumulant(order: number): Expr {
    const { drift, diffusion, jumps, gains } = this.process;
    const zeros = [Scalar.zero, Scalar.zero, Scalar.zero];
    if (!drift || (order === 2 && !tailIsFinite(jumps, zeros, this.context.conditions)))
      throw invalid(`kappa${"'".repeat(order)}(0) is infinite: the tail of the claims is too heavy`);
    if (order === 1) return toExpr(drift);
    const halves = [jumps, gains ?? NO_JUMPS].map((part) => dicksonHippAtZero(part, zeros)(scalars));
    return product(number(2), toExpr(total([diffusion, ...halves])));
  }

  W(x: Expr, q: Scalar, order = 0): Expr {
    requireSpectrallyNegative(this.process, 'a scale function');
    if (order > 2) return fromZero(x, replaceSymbol(slopesInU(this.W(U, q, 2), order - 2, this.process), 'u', x), ZERO);
    const [scales, kind] = [this.scalesAt(q), (['W', "W'", "W''"] as const)[order]];
    if (!scales.tabled(kind)) {
      this.ladder(q);
      this.curve(W(X, toExpr(q)), `W ${q.key}`, () => scales.derived('W'));
      // Without a discount W tends to a constant, which is marked by three integrations, and W' is the slope of ψ.
      this.integrations.set(scales.curve(kind), [3, 1, 0][order]);
    }
    return fromZero(x, scales.at(kind, x), ZERO);
  }

  /** E[e^{−qτ − θ × deficit}; τ < ∞]. */
  phi(x: Expr, q: Scalar, theta = Scalar.zero): Expr {
    const { process, context } = this;
    if (q.isZero() && theta.isZero() && process.driftSign(context.conditions) <= 0) return ONE;
    const payment = {
      discount: q,
      penalty: new Penalty(exp(timesRate(theta.neg(), symbol('deficit'))), PENALTY_VARIABLES, 'formula'),
      creep: Scalar.one,
    };
    const ladder = process.spectrallyNegative && process.canRise ? this.ladder(q) : undefined;
    const label = PHI.of(X, ...(theta.isZero() ? [q] : [q, theta]).map(toExpr));
    const curve = this.curve(label, `phi ${q.key} ${theta.key}`, () =>
      ladder
        ? gerberShiuFunction(process, payment, context, PHI, ladder)
        : anyPenaltyFunction(process, payment, context, PHI),
    );
    this.integrations.set(curve, Number(q.isZero()) + Number(theta.isZero()));
    return fromZero(x, apply(curve, x), exp(timesRate(theta, x)));
  }

  /** Z(x, q, θ) = κ[ρ, θ] W(x) + E[e^{−qτ − θ × deficit}; τ < ∞]. Its growth is thus that of W, and cancels with it on either route. */
  Z(x: Expr, q: Scalar, theta = Scalar.zero): Expr {
    requireSpectrallyNegative(this.process, 'a scale function');
    const rise = toScalar(this.kappa(toExpr(theta))).sub(q);
    if (rise.isZero()) return exp(timesRate(theta, x));
    return sum(product(toExpr(rise.div(theta.sub(this.rho(q)))), this.W(x, q)), this.phi(x, q, theta));
  }

  tail(y: Expr): Expr {
    const { process, context } = this;
    this.requireLevy('tail');
    requireSeparateParts(process, 'tail');
    const curve = cached(this.curves, 'tail', () =>
      inverseOf(Transform.of(dicksonHipp(process.jumps, [Scalar.zero])), context),
    );
    this.integrations.set(curve, 1);
    return fromZero(y, apply(curve, y), apply(curve, ZERO));
  }
}
