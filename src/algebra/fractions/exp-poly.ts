// Exact exponential polynomials, held by their transforms.
import { invalid } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { factorial, type Element } from '../../numeric/field.js';
import { evaluableConstant } from '../evaluate/evaluator.js';
import { toMonomials } from '../evaluate/exp-monomials.js';
import { power, product, sum, ZERO, type ConstantSpec, type Expr } from '../expr/expr.js';
import { PolyRatio } from '../polynomial/poly-ratio.js';
import { Poly } from '../polynomial/poly.js';
import { withoutRoots, rootsKnownTo } from '../polynomial/root-reduction.js';
import { fromRightToLeft, nameRoot, readsWell, rootsOf } from '../polynomial/roots.js';
import { exponential } from '../scalar/functions.js';
import { type Domain, Scalar, scalars, total } from '../scalar/scalar.js';
import { toExpr } from '../scalar/to-expr.js';
import { unexpanded } from '../scalar/unexpanded.js';
import {
  mergeFactors,
  partialFractions,
  poleSites,
  regularSeries,
  type Factor,
  type Factored,
} from './partial-fractions.js';
import {
  addPoles,
  differentiate,
  multiplyFunctions,
  phasesOf,
  scalePoles,
  SINGLE_STEP,
  type PoleSum,
} from './pole-sum.js';

/** A rational function with its denominator split. Roots that have no short formula are named by a stem and an index. */
export function factorRatio(
  { numerator, denominator }: PolyRatio,
  name: Pick<ConstantSpec, 'stem' | 'isLawRate'>,
  sign: 1 | -1,
  keepSurds: boolean,
): Factored<Scalar> {
  const roots = fromRightToLeft(rootsOf(denominator));
  const fields = new Set(
    roots.flatMap(
      ({ explicit }) =>
        explicit?.indeterminates.filter(({ square }) => square && square.leading > 0n).map(({ key }) => key) ?? [],
    ),
  );
  const group = {};
  let index = 0;
  const factors = roots.map((root): Factor => {
    const plain =
      root.explicit && (keepSurds || !root.formula || (readsWell(root) && fields.size <= 2))
        ? root.explicit
        : undefined;
    return { at: plain ?? nameRoot(root, { ...name, index: ++index, group }, sign), power: -root.multiplicity };
  });
  return { factors, polynomial: numerator.coefficients, poles: [] };
}

/** The same for coefficients that may hold roots. A pole that is such a root, or a fellow of one, keeps its name. */
export function factorOverKnownRoots(
  ratio: PolyRatio,
  name: Parameters<typeof factorRatio>[1],
  sign: 1 | -1,
): Factored<Scalar> {
  const { rest, found } = withoutRoots(ratio.denominator, rootsKnownTo(ratio));
  const others = rest.degree > 0 ? factorRatio(PolyRatio.coprime(Poly.one, rest), name, sign, true).factors : [];
  return {
    factors: mergeFactors([...found.map((at) => ({ at, power: -1 })), ...others]),
    polynomial: ratio.numerator.coefficients,
    poles: [],
  };
}

/** The partial fractions. Where roots have no formula, the coefficients are named too: multiplied out, they would explode. */
export function splitFractions(f: Factored<Scalar>): PoleSum<Scalar> {
  if (f.factors.every(({ at }) => at.indeterminates.every(({ expr }) => expr.kind !== 'constant')))
    return partialFractions(scalars, f);
  const symbolFree = [...f.polynomial, ...f.factors.map(({ at }) => at)].every((part) => part.symbolFree);
  const inDomain = <T extends Element<T>>(domain: Domain<T>): Map<string, readonly T[]> =>
    new Map(
      partialFractions(domain, { ...f, polynomial: f.polynomial.map((c) => domain.of(c)), poles: [] }).map(
        ({ at, coefficients }) => [at.key, coefficients],
      ),
    );
  const written = lazy(() => inDomain(unexpanded));
  let index = 0;
  return poleSites(f).map(({ at, power: order }) => ({
    at,
    coefficients: Array.from({ length: -order }, (_, j) =>
      Scalar.fromConstant(
        evaluableConstant({
          stem: 'A',
          index: ++index,
          group: f,
          symbolFree,
          isCoefficient: true,
          definition: () => written().get(at.key)?.[j]?.toExpr() ?? ZERO,
          value: (evaluator) => evaluator.once(f, () => inDomain(evaluator)).get(at.key)?.[j] ?? evaluator.zero,
        }),
      ),
    ),
  }));
}

/** An exact exponential polynomial on x ≥ 0, held as the partial fractions of its transform. */
export class ExpPoly {
  readonly transform: () => PolyRatio;
  /** Whether all rates have a formula. If not, sums and convolutions go through the transform, where they cancel. */
  readonly explicit: boolean;

  constructor(
    readonly poles: PoleSum<Scalar>,
    source?: PolyRatio,
  ) {
    this.explicit = !source || poles.every(({ at }) => at.indeterminates.every(({ expr }) => expr.kind !== 'constant'));
    this.transform = lazy(() => source ?? recombine(poles));
  }

  static fromTransform(transform: PolyRatio): ExpPoly {
    if (transform.numerator.degree >= transform.denominator.degree) {
      throw invalid('the transform does not vanish at infinity, so its inverse is not a function');
    }
    return new ExpPoly(
      splitFractions(factorOverKnownRoots(transform, { stem: 'beta', isLawRate: true }, -1)),
      transform,
    );
  }

  static fromExpr(expr: Expr, variable: string): ExpPoly | undefined {
    const poles = toMonomials(expr, [variable])?.map(({ coefficient, powers: [degree], rates: [at] }) => ({
      at,
      coefficients: [...new Array<Scalar>(degree).fill(Scalar.zero), coefficient.mul(factorial(scalars, degree))],
    }));
    return poles && new ExpPoly(addPoles(poles));
  }

  static sum(parts: readonly ExpPoly[]): ExpPoly {
    if (parts.every(({ explicit }) => explicit)) return new ExpPoly(addPoles(parts.flatMap(({ poles }) => poles)));
    return parts.length === 1
      ? parts[0]
      : ExpPoly.fromTransform(parts.map((part) => part.transform()).reduce((a, b) => a.add(b)));
  }

  get phases(): number {
    return phasesOf(this.poles);
  }

  get symbolFree(): boolean {
    return this.poles.every(({ at, coefficients }) => at.symbolFree && coefficients.every((c) => c.symbolFree));
  }

  scale(factor: Scalar): ExpPoly {
    return new ExpPoly(
      scalePoles(this.poles, factor),
      this.explicit ? undefined : this.transform().mul(PolyRatio.constant(factor)),
    );
  }

  /** The function whose transform is f̂(slope·s + offset). With no offset, that is f(x/slope)/slope. */
  stretch(slope: Scalar, offset = Scalar.zero): ExpPoly {
    if (!this.explicit) return ExpPoly.fromTransform(this.transform().compose(new Poly([offset, slope])));
    return new ExpPoly(
      this.poles.map(({ at, coefficients }) => ({
        at: at.sub(offset).div(slope),
        coefficients: coefficients.map((c, j) => (c.isZero() ? c : c.div(slope.pow(j + 1)))),
      })),
    );
  }

  /** x ↦ f(x + distance). */
  shift(distance: Scalar): ExpPoly {
    return new ExpPoly(
      this.poles.map(({ at, coefficients }) => ({
        at,
        coefficients: coefficients.map((_, j) =>
          total(coefficients.slice(j).map((c, k) => c.mul(distance.pow(k)).div(factorial(scalars, k)))).mul(
            exponential(at.mul(distance)),
          ),
        ),
      })),
    );
  }

  mul(other: ExpPoly): ExpPoly {
    return new ExpPoly(multiplyFunctions(scalars, this.poles, other.poles));
  }

  /** The principal parts of the product of the transforms. */
  convolve(other: ExpPoly): ExpPoly {
    if (!this.explicit || !other.explicit) return ExpPoly.fromTransform(this.transform().mul(other.transform()));
    const against = (mine: PoleSum<Scalar>, theirs: PoleSum<Scalar>): PoleSum<Scalar> =>
      mine.map(({ at, coefficients }) => {
        const series = regularSeries(scalars, { polynomial: [], poles: theirs }, at, coefficients.length);
        return {
          at,
          coefficients: coefficients.map((_, j) =>
            coefficients.slice(j).reduce((total, c, k) => total.add(c.mul(series[k])), Scalar.zero),
          ),
        };
      });
    const shared = this.poles.flatMap(({ at, coefficients }) =>
      other.poles
        .filter((pole) => pole.at.equals(at))
        .map((pole) => ({
          at,
          coefficients: [Scalar.zero, ...new Poly(coefficients).mul(new Poly(pole.coefficients)).coefficients],
        })),
    );
    return new ExpPoly(addPoles(against(this.poles, other.poles), against(other.poles, this.poles), shared));
  }

  derivative(): ExpPoly {
    if (this.explicit) return new ExpPoly(differentiate(scalars, this.poles));
    const { numerator, denominator } = this.transform();
    return ExpPoly.fromTransform(PolyRatio.of(numerator.mul(Poly.variable).divide(denominator).remainder, denominator));
  }

  /** From 0 to x. */
  integral(): ExpPoly {
    return this.convolve(new ExpPoly(SINGLE_STEP));
  }

  /** ∫_0^∞ x^k f(x) dx. */
  moment(k: number): Scalar {
    if (!this.explicit)
      return Array.from({ length: k })
        .reduce<PolyRatio>((f) => f.derivative().neg(), this.transform())
        .at(Scalar.zero);
    const term = regularSeries(scalars, { polynomial: [], poles: this.poles }, Scalar.zero, k + 1)[k].mul(
      factorial(scalars, k),
    );
    return k % 2 ? term.neg() : term;
  }

  /** The transform as partial fractions if they are real and explicit, and as one fraction otherwise. */
  transformExpr(s: Expr): Expr {
    if (!this.explicit || this.poles.some(({ at }) => at.indeterminates.some(({ square }) => square)))
      return this.transform().toExpr(s);
    return sum(
      ...this.poles.flatMap(({ at, coefficients }) =>
        coefficients.map((c, j) => product(toExpr(c), power(sum(toExpr(at.neg()), s), -j - 1))),
      ),
    );
  }
}

/** Partial fractions over their common denominator. */
function recombine(poles: PoleSum<Scalar>): PolyRatio {
  let [numerator, denominator] = [Poly.zero, Poly.one];
  for (const { at, coefficients } of poles) {
    const top = new Poly([...coefficients].reverse()).compose(Poly.linear(at));
    const bottom = Poly.linear(at).pow(coefficients.length);
    [numerator, denominator] = [numerator.mul(bottom).add(top.mul(denominator)), denominator.mul(bottom)];
  }
  return PolyRatio.coprime(numerator, denominator);
}
