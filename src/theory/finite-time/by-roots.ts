// A rational model at complex discounts, by following all its roots.
import { Conditions } from '../../algebra/assumptions.js';
import { approxOf, type Evaluator, Precisions } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import type { Process } from '../../models/process.js';
import { encloseRoots, iterateRoots } from '../../numeric/aberth.js';
import { Approx, correctBits, type DiscOperations } from '../../numeric/disc.js';
import { integerPower } from '../../numeric/field.js';
import { equationsOf } from '../wiener-hopf/lundberg-equation.js';
import { rationalRoots } from '../wiener-hopf/rational-roots.js';
import {
  type AtDiscount,
  type Cause,
  type DiscountFamily,
  extending,
  type ScaleValues,
  scaleValues,
} from './complex-discount.js';

/**
 * Aberth's iteration cannot separate equal guesses, nor move real ones off the axis. They are perturbed by these
 * relative amounts: at the start, and at a higher precision.
 */
const NUDGE = { first: 1e-7, again: 1e-12 };

/** The roots at one discount. `potential` holds the residues of Û = Π(s + β)^m/(lead × Π(s − root)) at those on the left. */
interface ComplexRoots {
  readonly right: readonly Approx[];
  readonly left: readonly Approx[];
  readonly potential: readonly Approx[];
  /** Û(∞) = W(0). */
  readonly atInfinity: Approx;
  /** The residues of the transform of E e^{−δτ}. */
  readonly ruin: readonly Approx[];
}

function rootsFrom<T extends DiscOperations<T>>(
  process: Process,
  evaluator: Evaluator<T>,
  discount: Approx,
  guesses: readonly Approx[],
): ComplexRoots | undefined {
  const { arithmetic } = evaluator;
  const equation = evaluator.once(process, () => equationsOf(process, evaluator))(arithmetic.fromApprox(discount));
  const discs = encloseRoots(
    arithmetic,
    equation,
    iterateRoots(arithmetic, equation, guesses.map(arithmetic.fromApprox), 80),
    false,
  );
  if (!discs) return undefined;
  const left = discs.filter((root) => root.toDoubles().re < 0);
  const poles = process.jumps.expPoly?.poles ?? [];
  const atPoles = (s: T): T =>
    poles.reduce(
      (total, { at, coefficients }) => total.mul(integerPower(evaluator, s.sub(evaluator.of(at)), coefficients.length)),
      evaluator.one,
    );
  const residues = left.map((root, k) =>
    left.reduce((total, other, j) => (j === k ? total : total.div(root.sub(other))), atPoles(root)),
  );
  const killing = left.reduce((total, root) => total.mul(root.neg()), evaluator.one).div(atPoles(evaluator.zero));
  const ruin = residues.map((residue, k) => residue.mul(killing).div(left[k].neg()));
  if (!ruin.every((residue) => correctBits(residue) > 36 || residue.logRadius() < -48)) return undefined;
  const lead = evaluator.of(process.creeps ? process.creepWeight : process.premium);
  const inDoubles = (values: readonly T[]): Approx[] => values.map((value) => value.toDoubles());
  return {
    right: inDoubles(discs.filter((root) => !left.includes(root))),
    left: inDoubles(left),
    potential: inDoubles(residues.map((residue) => residue.div(lead))),
    atInfinity: process.creeps ? Approx.zero : evaluator.one.div(lead).toDoubles(),
    ruin: inDoubles(ruin),
  };
}

class RootsAtDiscount implements AtDiscount {
  constructor(
    private readonly diffusion: Approx,
    readonly discount: Approx,
    private readonly roots: ComplexRoots | undefined,
  ) {}

  get rho(): Approx {
    return this.roots?.right[0] ?? Approx.unknown;
  }

  get left(): readonly Approx[] | undefined {
    return this.roots?.left;
  }

  /** The residues of V̂, and κ'(ρ) = 1/Û(ρ). */
  private readonly decaying = lazy(() => {
    const { left = [], potential = [], atInfinity = Approx.unknown } = this.roots ?? {};
    const residues = left.map((root, k) => potential[k].div(this.rho.sub(root)));
    return { residues, slope: Approx.one.div(residues.reduce((total, residue) => total.add(residue), atInfinity)) };
  });

  scales(x: number): ScaleValues {
    const { left = [], ruin = [], potential = [] } = this.roots ?? {};
    const { residues, slope } = this.decaying();
    const waves = left.map((root) => root.scale(x).exp());
    const total = (weights: readonly Approx[]): Approx =>
      waves.reduce((sum, wave, k) => sum.add(wave.mul(weights[k])), Approx.zero);
    return scaleValues(x, this.rho, slope, total(ruin), total(potential), total(residues));
  }

  ruin(u: number, cause: Cause): Approx {
    const { roots, diffusion } = this;
    if (!roots) return Approx.unknown;
    return roots.left.reduce((total, root, k) => {
      const creeping = diffusion.isZero() || cause === 'any' ? Approx.zero : diffusion.mul(roots.potential[k]);
      return total.add((cause === 'oscillation' ? creeping : roots.ruin[k].sub(creeping)).mul(root.scale(u).exp()));
    }, Approx.zero);
  }
}

/** For rational models, with gains or waits too: all roots are followed from the real discount up the line. */
export function familyByRoots(process: Process): DiscountFamily {
  const [precisions, diffusion] = [new Precisions(), approxOf(process.creepWeight)];
  const along = extending(({ shift, step }) => {
    const { left, right } = rationalRoots(process, Scalar.fromNumber(shift), new Conditions());
    const places = [...left, ...right].flatMap(({ at, power }) =>
      new Array<Approx>(power).fill(precisions.approx((evaluator) => evaluator.of(at), 30)),
    );
    let guesses = places.map((root, k) =>
      root.mul(Approx.of(1 + NUDGE.first * Math.cos(k), NUDGE.first * Math.sin(k + 1))).centre(),
    );
    return (k) => {
      const discount = Approx.of(shift, k * step);
      let roots = rootsFrom(process, precisions.double, discount, guesses);
      for (let bits = 128; !roots && bits <= 512; bits *= 2)
        roots = rootsFrom(
          process,
          precisions.long(bits),
          discount,
          guesses.map((root, j) => root.mul(Approx.of(1 + NUDGE.again * (j + 1), NUDGE.again)).centre()),
        );
      if (roots) guesses = [...roots.left, ...roots.right].map((root) => root.centre());
      return new RootsAtDiscount(diffusion, discount, roots);
    };
  });
  return { along };
}
