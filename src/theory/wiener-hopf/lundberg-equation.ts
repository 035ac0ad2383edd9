// Lundberg's equation, as it is printed and as it is solved for a rational model.
import { approxOf, Precisions } from '../../algebra/evaluate/evaluator.js';
import { difference, type Expr, ONE, product, S } from '../../algebra/expr/expr.js';
import type { ExpPoly } from '../../algebra/fractions/exp-poly.js';
import {
  plainTransform,
  polesIn,
  type PoleSum,
  tailOf,
  tailWithSlope,
  transformWithSlope,
} from '../../algebra/fractions/pole-sum.js';
import { lacksSmallFactors, residue, residueOf } from '../../algebra/polynomial/modular.js';
import { Poly } from '../../algebra/polynomial/poly.js';
import type { RootProblem } from '../../algebra/polynomial/root-finder.js';
import { equation } from '../../algebra/print/cases.js';
import { type Domain, Scalar } from '../../algebra/scalar/scalar.js';
import { toExpr } from '../../algebra/scalar/to-expr.js';
import { unsupported } from '../../errors.js';
import type { Process } from '../../models/process.js';
import { circle, polishedRoots, type Equation } from '../../numeric/aberth.js';
import { Approx, type DiscOperations, isPlainSize } from '../../numeric/disc.js';
import type { Element } from '../../numeric/field.js';

/** Lundberg's equation as a reader knows it: κ(s) = δ, or k̂(δ − cs) p̂(s) = 1 with waits. */
export function lundbergEquation(process: Process, discount: Scalar): Expr {
  const { interarrival, jumps, premium } = process;
  if (!interarrival || !jumps.poisson) return equation(process.exponent(), toExpr(discount));
  return equation(
    product(
      interarrival.transform(difference(toExpr(discount), product(toExpr(premium), S))),
      jumps.poisson.law.transform(S),
    ),
    ONE,
  );
}

/**
 * Lundberg's equation of a rational model, as Ds² + cs + B(s) − B(0) − δ = 0 with partial fractions B, and with its
 * roots at s = 0 divided out. With waits, B(s) = k̂(δ − cs) p̂(s), and 1 − B(0) takes the place of δ.
 */
export class RationalEquation implements RootProblem {
  readonly isPolished = true;
  private readonly fractions: ExpPoly[];
  private readonly premium: Scalar;
  private readonly killing: Scalar;

  /** `zeros` is the multiplicity of the root at 0. */
  constructor(
    private readonly process: Process,
    discount: Scalar,
    private readonly zeros: number,
  ) {
    const { jumps, gains, interarrival, premium } = process;
    this.fractions = [jumps.expPoly, gains?.expPoly?.stretch(Scalar.one.neg())].filter((part) => part !== undefined);
    [this.premium, this.killing] = [premium, discount];
    const [waits, claims] = [interarrival?.expPoly, jumps.poisson?.law.expPoly];
    if (!waits || !claims) return;
    const both = premium.isZero()
      ? claims.scale(waits.transform().at(discount))
      : waits.stretch(premium.neg(), discount).convolve(claims);
    if (!premium.isZero() && both.phases !== waits.phases + claims.phases)
      throw unsupported('a zero of one transform cancels a pole of the other; change the premium slightly', 'wait');
    [this.fractions, this.premium, this.killing] = [[both], Scalar.zero, Scalar.one.sub(both.moment(0))];
  }

  get degree(): number {
    const growth = !this.process.diffusion.isZero() ? 2 : this.premium.isZero() ? 0 : 1;
    return this.fractions.reduce((count, { phases }) => count + phases, growth) - this.zeros;
  }

  get symbolFree(): boolean {
    return [this.premium, this.killing, this.process.diffusion, ...this.fractions].every(
      ({ symbolFree }) => symbolFree,
    );
  }

  /** Multiplied out. Only its exact factors are taken from this form, which is ill-conditioned at high degree. */
  polynomial(): Poly {
    const constant = this.fractions.reduce((total, part) => total.sub(part.moment(0)), this.killing.neg());
    let [numerator, denominator] = [new Poly([constant, this.premium, this.process.diffusion]), Poly.one];
    // The poles of claims and of gains lie on opposite sides, so no factor cancels.
    for (const part of this.fractions.map((fraction) => fraction.transform())) {
      numerator = numerator.mul(part.denominator).add(part.numerator.mul(denominator));
      denominator = denominator.mul(part.denominator);
    }
    return new Poly(numerator.coefficients.slice(this.zeros));
  }

  /** Whether it is proven, without multiplying it out, to have no linear or quadratic factor over the rationals. */
  get lacksSmallFactors(): boolean {
    const poles = this.fractions.flatMap((part) => part.poles);
    const numbers = poles.flatMap(({ at, coefficients }) => [at, ...coefficients]);
    return (
      this.degree > 2 &&
      [this.premium, this.process.diffusion, this.killing, ...numbers].every(({ fraction }) => fraction) &&
      lacksSmallFactors((prime) => this.imageModulo(prime, poles))
    );
  }

  /** A multiple of the polynomial, modulo a prime. With Ds² + cs + B(s) = N(s)/Q(s), it is Q(0) N − (N(0) + δ Q(0)) Q. */
  private imageModulo(prime: number, poles: PoleSum<Scalar>): number[] {
    const of = ({ fraction }: Scalar): number => (fraction ? residueOf(fraction, prime) : NaN);
    /** (s − root) a + factor × b. */
    const step = (a: number[], root: number, factor = 0, b: number[] = []): number[] =>
      [...a, 0].map((c, k) => residue((k > 0 ? a[k - 1] : 0) - root * c + factor * (b[k] ?? 0), prime));
    let [N, Q] = [[0, of(this.premium), of(this.process.diffusion)], [1]];
    for (const { at, coefficients } of poles) {
      const [root, before] = [of(at), Q];
      for (const c of coefficients) [N, Q] = [step(N, root, of(c), before), step(Q, root)];
    }
    const constant = N[0] + of(this.killing) * Q[0];
    return N.map((c, k) => residue(Q[0] * c - constant * (Q[k] ?? 0), prime)).slice(
      this.zeros,
      this.zeros + this.degree + 1,
    );
  }

  starts({ double }: Precisions): Approx[] {
    const guesses = this.firstGuesses();
    return guesses.every((z) => isPlainSize(z.modulus))
      ? polishedRoots(this.newtonInDoubles(double), guesses)
      : guesses;
  }

  /** The step P/P' of `equation`, in plain doubles. */
  private newtonInDoubles(double: Domain<Approx>): Parameters<typeof polishedRoots>[0] {
    const [c, D, killing] = [this.premium, this.process.diffusion, this.killing].map((value) => double.of(value).re);
    const fractions = plainTransform(double, tailOf(double, this.polesIn(double), Scalar.zero));
    const { zeros } = this;
    return (x, y, step) => {
      const parts = fractions(x, y);
      let re = zeros === 2 ? D + parts[0] : c + D * x - parts[0];
      let im = zeros === 2 ? parts[1] : D * y - parts[1];
      let p = zeros === 2 ? parts[2] : D - parts[2];
      let q = zeros === 2 ? parts[3] : -parts[3];
      if (zeros === 0)
        [re, im, p, q] = [x * re - y * im - killing, x * im + y * re, re + x * p - y * q, im + x * q + y * p];
      p += re * parts[4] - im * parts[5];
      q += re * parts[5] + im * parts[4];
      step[0] = (re * p + im * q) / (p * p + q * q);
      step[1] = (im * p - re * q) / (p * p + q * q);
    };
  }

  /** B, or T₀B if the root at 0 is double. The equation holds T₀ of it. */
  private polesIn<T extends Element<T>>(domain: Domain<T>): PoleSum<T> {
    const all = this.fractions.flatMap(({ poles }) => polesIn(domain, poles));
    return this.zeros === 2 ? tailOf(domain, all, Scalar.zero) : all;
  }

  /** One start near each simple pole, a ring about each multiple pole, and the rest near zero and far out. */
  private firstGuesses(): Approx[] {
    const poles = this.fractions.flatMap(({ poles: own }) =>
      own.map(({ at, coefficients }) => ({ at: approxOf(at), order: coefficients.length })),
    );
    const places = poles.map(({ at }) => [at.re, at.im]);
    const near = poles.flatMap(({ at, order }, k) => {
      const gap = places.reduce(
        (least, [re, im], j) =>
          j === k ? least : Math.min(least, Math.abs(re - at.re) + Math.abs(im - at.im) || least),
        at.modulus,
      );
      if (order > 1)
        return circle(at, Approx.of(order > 3 ? 0.93 * Math.max(gap, at.modulus / 2) : 0.6 * gap), order, k);
      return [at.add(Approx.of(-0.35 * Math.sign(at.re) * gap, 0.01 * gap * (k % 2 ? 1 : -1))).centre()];
    });
    const sizes = poles.map(({ at }) => at.modulus);
    const others = [
      Approx.of(0.3 * Math.min(...sizes), 0.01 * Math.min(...sizes)),
      Approx.of(-3 * Math.max(...sizes), Math.max(...sizes)),
    ];
    return [...near, ...(this.zeros > 0 ? others.reverse() : others)].slice(0, this.degree);
  }

  equation<T extends DiscOperations<T>>(evaluator: Domain<T>): Equation<T> {
    return this.equationFrom(evaluator, tailWithSlope(evaluator, this.polesIn(evaluator)));
  }

  /** The same over any field, where no size tells whether a difference cancels. */
  equationOver<T extends Element<T>>(domain: Domain<T>): Equation<T> {
    return this.equationFrom(domain, transformWithSlope(domain, tailOf(domain, this.polesIn(domain), Scalar.zero)));
  }

  private equationFrom<T extends Element<T>>(evaluator: Domain<T>, fractions: (s: T) => [T, T, T]): Equation<T> {
    const [c, D, killing] = [this.premium, this.process.diffusion, this.killing].map((value) => evaluator.of(value));
    return (s) => {
      const [sum, slope, cofactor] = fractions(s);
      if (this.zeros === 2) return { value: D.add(sum), slope, cofactor };
      // κ(s)/s = c + Ds − (T₀B)(s), in which nothing cancels near s = 0.
      const [quotient, quotientSlope] = [c.add(D.mul(s)).sub(sum), D.sub(slope)];
      if (this.zeros === 1) return { value: quotient, slope: quotientSlope, cofactor };
      return { value: s.mul(quotient).sub(killing), slope: quotient.add(s.mul(quotientSlope)), cofactor };
    };
  }
}

/** Lundberg's equation for any complex discount. */
export function equationsOf<T extends Element<T>>(
  process: Process,
  evaluator: Domain<T>,
): (discount: T) => Equation<T> {
  const [waits, claims] = [process.interarrival, process.jumps.poisson?.law].map(
    (law) => law?.expPoly && transformWithSlope(evaluator, polesIn(evaluator, law.expPoly.poles)),
  );
  if (!waits || !claims) {
    const undiscounted = new RationalEquation(process, Scalar.zero, 0).equationOver(evaluator);
    return (discount) => (s) => {
      const parts = undiscounted(s);
      return { ...parts, value: parts.value.sub(discount) };
    };
  }
  const c = evaluator.of(process.premium);
  return (discount) => (s) => {
    const [[k, kSlope, kPoles], [p, pSlope, pPoles]] = [waits(discount.sub(c.mul(s))), claims(s)];
    return {
      value: k.mul(p).sub(evaluator.one),
      slope: k.mul(pSlope).sub(c.mul(kSlope).mul(p)),
      cofactor: pPoles.sub(c.mul(kPoles)),
    };
  };
}
