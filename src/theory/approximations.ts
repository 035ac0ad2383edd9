// The classical approximations of the probability of ruin, in the moments of the model.
import { Conditions } from '../algebra/assumptions.js';
import { signOf } from '../algebra/evaluate/evaluator.js';
import { reportedConstant } from '../algebra/evaluate/named-constants.js';
import {
  apply,
  call,
  type Constant,
  exp,
  type Expr,
  named,
  negative,
  notation,
  product,
  quotient,
  sum,
  ZERO,
} from '../algebra/expr/expr.js';
import { timesRate } from '../algebra/fractions/write-poles.js';
import { equation } from '../algebra/print/cases.js';
import { step } from '../algebra/print/step.js';
import { toScalar } from '../algebra/scalar/functions.js';
import { Scalar, scalars, total } from '../algebra/scalar/scalar.js';
import { toExpr } from '../algebra/scalar/to-expr.js';
import { inField, invalid, unsupported } from '../errors.js';
import type { Context } from '../inversion/context.js';
import { inverseOf } from '../inversion/inverse.js';
import { Transform } from '../inversion/transform.js';
import { lazy } from '../lazy.js';
import type { Jumps } from '../models/jumps.js';
import { momentOf } from '../models/laws/distribution.js';
import type { Periods } from '../models/periods.js';
import { type Process, requireSeparateParts, requireSpectrallyNegative } from '../models/process.js';
import { factorial } from '../numeric/field.js';
import { type Answer, wholeFormula } from '../solution/answer.js';
import { tailIsFinite } from './divergence.js';
import { penaltyAsymptote } from './penalty/any-model.js';
import { decayOf } from './penalty/gerber-shiu-function.js';
import { Penalty } from './penalty/penalty.js';
import { periodSteps } from './periods/by-periods.js';
import { periodRoots } from './periods/period-roots.js';
import { modelSteps } from './text/model-steps.js';
import { kappaSlope, U } from './text/notation.js';
import { dicksonHipp, dicksonHippAtZero, tailShown } from './wiener-hopf/dickson-hipp.js';

/** ∫ x^order ν(dx), which is that cumulant of the claims of a unit of time. Undefined if it is infinite. */
export function momentOfJumps(jumps: Jumps, order: number, conditions: Conditions): Scalar | undefined {
  if (jumps.poisson) return momentOf(jumps.poisson.law, order)?.mul(jumps.poisson.rate);
  const zeros = new Array<Scalar>(order + 1).fill(Scalar.zero);
  return tailIsFinite(jumps, zeros, conditions)
    ? dicksonHippAtZero(jumps, zeros)(scalars).mul(factorial(scalars, order))
    : undefined;
}

/** The ingredients of the approximations. L is the maximal aggregate loss. */
class Ingredients {
  constructor(
    readonly process: Process,
    readonly context: Context,
    private readonly name: string,
    readonly periods?: Periods,
  ) {}

  get drift(): Scalar {
    return this.process.drift ?? Scalar.zero;
  }

  /** |κ^{(order)}(0)|, for the order 2 or 3. */
  cumulant(order: number): Scalar {
    const { process, context, name } = this;
    requireSpectrallyNegative(process, `the approximation ${name}`);
    const { jumps, diffusion } = process;
    const moment = momentOfJumps(jumps, order, context.conditions);
    if (!moment)
      throw invalid(`${name} needs the ${order === 2 ? 'second' : 'third'} moment of the claims, which is infinite`);
    return order === 2 ? total([moment, diffusion, diffusion]) : moment;
  }

  /** E L. */
  get depth(): Scalar {
    return this.cumulant(2).div(this.drift.add(this.drift));
  }

  /** ψ(0) = P(L > 0). */
  get start(): Scalar {
    requireSeparateParts(this.process, this.name);
    return this.process.fallsAtOnce ? Scalar.one : Scalar.one.sub(this.drift.div(this.process.premium));
  }

  readonly R = lazy((): Constant => {
    if (!this.periods) return this.asymptote().R;
    const { R } = periodRoots(this.periods, Scalar.zero, 1, this.context.conditions);
    if (!R) throw unsupported('the model has no adjustment coefficient');
    return R;
  });

  readonly asymptote = lazy(() => {
    const { process, context } = this;
    return penaltyAsymptote(process, { discount: Scalar.zero, penalty: Penalty.one, creep: Scalar.one }, context)
      .asymptote;
  });
}

const decay = (size: Scalar, rate: Scalar): Expr => product(toExpr(size), exp(timesRate(rate.neg(), U)));
const times = (factor: number, value: Scalar): Scalar => value.mul(Scalar.fromNumber(factor));

interface Approximation {
  /** What it is, with its source. */
  readonly sentence: string;
  formula(parts: Ingredients): Expr;
  constants?(parts: Ingredients): Constant[];
}

const APPROXIMATIONS = {
  lundberg: {
    sentence: "Lundberg's inequality bounds it from above by the exponential of the adjustment coefficient.",
    formula: ({ R }) => exp(negative(product(named(R()), U))),
    constants: ({ R }) => [R()],
  },
  'cramer-lundberg': {
    sentence: 'The asymptote of Cramér and Lundberg is the term of the rightmost pole of its transform.',
    formula: ({ asymptote }) => decayOf(asymptote()),
    constants: ({ asymptote }) => [asymptote().C, asymptote().R],
  },
  'de-vylder': {
    sentence:
      'De Vylder (A practical solution to the problem of ultimate ruin probability) takes the model with exponential claims that has the same first three cumulants.',
    formula(parts) {
      const beta = times(3, parts.cumulant(2)).div(parts.cumulant(3));
      const claims = times(0.5, parts.cumulant(2).mul(beta));
      const premium = parts.drift.add(claims);
      return decay(claims.div(premium), beta.mul(parts.drift).div(premium));
    },
  },
  'beekman-bowers': {
    sentence:
      'Beekman (A ruin function approximation) and Bowers give the greatest loss, if there is any, the gamma distribution with its first two moments.',
    formula(parts) {
      const { depth, start, drift } = parts;
      const mean = depth.div(start);
      const variance = parts
        .cumulant(3)
        .div(times(3, drift))
        .add(times(2, depth.pow(2)))
        .div(start)
        .sub(mean.pow(2));
      const [shape, rate] = [mean.pow(2).div(variance), mean.div(variance)];
      if (shape.equals(Scalar.one)) return decay(start, rate);
      const share = quotient(call('upperGamma', toExpr(shape), product(toExpr(rate), U)), call('gamma', toExpr(shape)));
      return product(toExpr(start), share);
    },
  },
  renyi: {
    sentence:
      "By Rényi's theorem on geometric sums, the greatest loss, if there is any, is taken as exponential with its own mean (Grandell, Simple approximations of ruin probabilities).",
    formula: ({ depth, start }) => decay(start, start.div(depth)),
  },
  diffusion: {
    sentence:
      'The surplus is taken as the Brownian motion with the same mean and variance (Iglehart, Diffusion approximations in collective risk theory).',
    formula: ({ depth }) => decay(Scalar.one, Scalar.one.div(depth)),
  },
  tijms: {
    sentence:
      'Tijms (Stochastic Models: An Algorithmic Approach) adds to the asymptote the exponential that makes the value at 0 and the mean of the greatest loss right.',
    formula({ asymptote, depth, start }) {
      const [C, R] = [asymptote().C, asymptote().R].map((constant) =>
        constant.definition && !constant.spec.rootSet && !constant.spec.remark
          ? toScalar(constant.definition)
          : Scalar.fromConstant(constant),
      );
      const [A, area] = [start.sub(C), depth.sub(C.div(R))];
      if (A.isZero() || (A.symbolFree && signOf(A) === 0)) return decayOf(asymptote());
      if (A.symbolFree && signOf(A) !== signOf(area))
        throw unsupported('for this distribution the term that tijms adds would not decay');
      const [size, rate] = [reportedConstant('A', A), reportedConstant('alpha', A.div(area))];
      return sum(decayOf(asymptote()), decayOf({ C: size, R: rate }));
    },
    constants: ({ asymptote }) => [asymptote().C, asymptote().R],
  },
  'heavy-tail': {
    sentence:
      'For subexponential claims, ruin comes by one large claim (Embrechts and Veraverbeke, Estimates for the probability of ruin with special emphasis on the possibility of large claims).',
    formula({ process, context, drift }) {
      const { jumps } = process;
      if (process.isRational || (process.symbolFree && !process.hasHeavyTail))
        throw unsupported('heavy-tail needs claims with a heavy tail; these have a moment generating function');
      const { law, rate = Scalar.one } = jumps.poisson ?? {};
      if (law?.stopLoss) return product(toExpr(rate.div(drift)), law.stopLoss(U));
      return quotient(
        apply(inverseOf(Transform.of(dicksonHipp(jumps, [Scalar.zero, Scalar.zero])), context), U),
        toExpr(drift),
      );
    },
  },
} as const satisfies Record<string, Approximation>;

export type ApproximationName = keyof typeof APPROXIMATIONS;
export const APPROXIMATION_NAMES = Object.keys(APPROXIMATIONS) as ApproximationName[];

/** The approximation, whose error is its distance from `truth`. */
export function approximated(
  truth: Answer,
  name: ApproximationName,
  process: Process,
  context: Context,
  periods?: Periods,
): Answer {
  return inField('approximation', () => {
    if (process.driftSign(context.conditions) <= 0)
      throw invalid('the model makes no net profit, so ruin is certain and needs none');
    const [parts, own]: [Ingredients, Approximation] = [
      new Ingredients(process, context, name, periods),
      APPROXIMATIONS[name],
    ];
    const label = notation('psi_approx(#1)', '\\psi_\\mathrm{approx}(#1)', U);
    return {
      label,
      variables: ['u'],
      method: 'approximate',
      formula: own.formula(parts),
      outside: truth.outside,
      ...(truth.axes && { axes: truth.axes }),
      truth: { formula: wholeFormula(truth) },
      constants: () => own.constants?.(parts) ?? [],
      definition: truth.definition,
      shown: () => [equation(label, quotient(tailShown([Scalar.zero, Scalar.zero], U), kappaSlope(ZERO)))],
      steps: () => [...(periods ? periodSteps(periods) : modelSteps(process)), step(own.sentence)],
    };
  });
}
