// The ladder exponent of any claims, when the waits or the gains are rational.
import { approxOf, Precisions } from '../../algebra/evaluate/evaluator.js';
import { type Expr, power, S } from '../../algebra/expr/expr.js';
import { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import { type LaplacePair, rememberingLine } from '../../inversion/numeric/laplace-pair.js';
import { inFull, pointsOn } from '../../inversion/numeric/method.js';
import type { Divisor } from '../../inversion/transform.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { integerPower } from '../../numeric/field.js';
import { functionName } from '../text/notation.js';
import { dicksonHipp } from './dickson-hipp.js';
import { NumericLadder } from './ladder-numeric.js';
import { namedOnSide } from './one-side-roots.js';

/**
 * With its zeros ρ_j and poles on the right divided out, Lundberg's function is the ladder exponent. What is divided out has
 * the partial fractions a₀ + Σ a_j/(s − ρ_j), and the ladder heights have the density a₀ ν + Σ a_j T_{ρ_j} ν.
 */
export class RationalAscent implements Divisor {
  readonly symbolFree = true;
  readonly roots: readonly Scalar[];
  readonly sampled = lazy(
    () =>
      new NumericLadder(this.process, this.fractions().killing, (more) =>
        this.spread((rates) => dicksonHipp(this.process.jumps, [...rates, ...more]).pair()),
      ),
  );

  constructor(
    private readonly process: Process,
    private readonly discount: Scalar,
    { conditions }: Context,
  ) {
    this.roots = namedOnSide(process, discount, 'right', conditions).map(({ at }) => at);
  }

  private readonly fractions = lazy(() => {
    const { process, discount } = this;
    const { interarrival, gains, premium, drift } = process;
    const [roots, { double }] = [this.roots.map((root) => approxOf(root)), new Precisions()];
    const law = (interarrival ?? gains?.poisson?.law)?.expPoly ?? new ExpPoly([]);
    // The transform of the waits at δ − cs, or of the gains at −s.
    const upward = law.stretch(interarrival ? premium.neg() : Scalar.one.neg(), interarrival ? discount : Scalar.zero);
    const poles = (s: Approx): Approx =>
      upward.poles.reduce(
        (all, { at, coefficients }) => all.mul(integerPower(doubles, s.sub(approxOf(at)), coefficients.length)),
        Approx.one,
      );
    const over = (s: Approx, omitted: number): Approx =>
      roots.reduce((all, root, j) => (j === omitted ? all : all.div(s.sub(root))), Approx.one);
    const meanWait = approxOf(interarrival?.mean ?? Scalar.one);
    const sign = Approx.of(interarrival || !process.canRise ? -1 : 1);
    const waits = double.compile(upward.transform().numerator.toExpr(S), ['s']);
    const weights = roots.map((root, j) =>
      sign
        .mul(meanWait)
        .mul(interarrival ? waits([root]) : poles(root))
        .mul(over(root, j)),
    );
    // δ/ρ, with waits (1 − k̂(δ))/ρ, and their limit if ρ is 0.
    const leaving = approxOf(interarrival ? Scalar.one.sub(law.transform().at(discount)) : discount);
    const slope = this.roots[0].isZero() ? approxOf(drift ?? Scalar.zero).mul(meanWait) : leaving.div(roots[0]);
    const killing = sign.mul(slope).mul(poles(Approx.zero)).mul(over(Approx.zero, 0)).real();
    return { roots, weights, killing, direct: !interarrival && !process.canRise };
  });

  /** a₀ f + Σ a_j T_{ρ_j} f, from T_{rates} f. The first root may be 0, and so is left to the tables; the others take divided differences. */
  spread(tailOf: (rates: Scalar[]) => LaplacePair): LaplacePair {
    const { roots, weights, direct } = this.fractions();
    const [own, first] = [tailOf([]), tailOf([this.roots[0]])];
    const atRoots = lazy(() => roots.map((root, j) => (j ? own.at(root.centre()) : Approx.zero)));
    const from = (s: Approx, value: Approx, tail: Approx): Approx =>
      roots.reduce(
        (all, root, j) => all.add(weights[j].mul(j ? atRoots()[j].sub(value).div(s.sub(root)) : tail)),
        direct ? value : Approx.zero,
      );
    return rememberingLine({
      abscissa: Math.max(own.abscissa, first.abscissa),
      continues: false,
      nonSmooth: own.nonSmooth,
      error: () => Math.max(own.error(), first.error()),
      initial: () =>
        weights
          .reduce(
            (all, weight, j) => all.add(weight.mul(j ? atRoots()[j] : first.initial())),
            direct ? own.initial() : Approx.zero,
          )
          .real(),
      at: (s) => from(s, own.at(s), first.at(s)),
      line(line) {
        const [values, tails] = [own.line(inFull(line)), first.line(line)];
        return pointsOn(line).map((s, k) => from(s, values.at(k), tails.at(k)));
      },
    });
  }

  reciprocal(s: Expr): Expr {
    return power(functionName('L', 'L')(s), -1);
  }
}
