// The public class of the function Q(r), which solves a Cauchy system.
import { Complex } from 'complex.js';
import { inField, invalid } from '../../errors.js';
import { cached, lazy } from '../../lazy.js';
import type { Element } from '../../numeric/field.js';
import { budgeted } from '../budget.js';
import { solveCauchy } from '../fractions/cauchy.js';
import { Precisions } from '../evaluate/evaluator.js';
import { ExpPoly } from '../fractions/exp-poly.js';
import { mergeFactors, partialFractions, type Factored } from '../fractions/partial-fractions.js';
import { initialValue, type PoleSum } from '../fractions/pole-sum.js';
import { exactText, exactValue } from './polynomial.js';
import { RationalFunction } from './rational-function.js';
import type { Parameter } from '../read/read-formula.js';
import { I } from '../scalar/functions.js';
import { Scalar, scalars, type Domain } from '../scalar/scalar.js';

/**
 * An exact number, a formula in symbols, or a complex number.
 *
 * @example
 * const entries: CauchyEntry[] = [3, '1/2', 'beta', { re: 1, im: 2 }];
 */
export type CauchyEntry = Parameter | { readonly re: number; readonly im: number };

/**
 * The equations Σ_k C_k/(nodes[i] − roots[k]) = values[i].
 *
 * @example
 * const system: CauchySystem = { nodes: [3, 7], roots: [1, 6], values: ['1/3', '1/7'] };
 */
export interface CauchySystem {
  /** The rates β_i of the claims. The j-th repetition of a node asks for Σ_k C_k/(β − r_k)^{j+1} instead. */
  readonly nodes: readonly CauchyEntry[];
  /** The r_k: as many as there are nodes, or one more with a `total`. The j-th repetition stands for C/(r − r_k)^{j+1}. */
  readonly roots: readonly CauchyEntry[];
  readonly values: readonly CauchyEntry[];
  /** Σ C_k, the extra condition of a model with a Brownian part. */
  readonly total?: CauchyEntry;
}

const entryValue = (entry: CauchyEntry): Scalar =>
  typeof entry === 'object' && entry !== null
    ? exactValue(entry.re).add(I.mul(exactValue(entry.im)))
    : exactValue(entry);

/** For each entry, how often it has occurred before. */
function repetitions(entries: readonly Scalar[]): number[] {
  const seen = new Map<string, number>();
  return entries.map(({ key }) => seen.set(key, (seen.get(key) ?? -1) + 1).get(key) ?? 0);
}

/**
 * The function Q(r) = Σ C_k/(r − r_k) of Albrecher, Gerber and Yang, whose residues solve a Cauchy system. It belongs
 * to the penalty function φ(u) = Σ C_k e^{−r_k u}. The product formula takes O(n²) operations.
 *
 * @example
 * const q = new QFunction({ nodes: [3, 7], roots: [1, 6], values: ['1/3', '1/7'] });
 * q.residues; // ['24/35', '1/35']
 */
export class QFunction {
  private readonly roots: Scalar[];
  private readonly build: <T extends Element<T>>(domain: Domain<T>) => Factored<T>;
  private readonly exact = lazy(() => budgeted(() => partialFractions(scalars, this.build(scalars))));

  constructor(system: CauchySystem) {
    const [nodes, roots, values] = (['nodes', 'roots', 'values'] as const).map((key) =>
      inField(key, () => {
        if (!Array.isArray(system?.[key])) throw invalid('a list is expected');
        return system[key].map(entryValue);
      }),
    );
    const total = system.total === undefined ? undefined : entryValue(system.total);
    if (values.length !== nodes.length) throw invalid('there must be one for each node', 'values');
    if (roots.length !== nodes.length + (total ? 1 : 0))
      throw invalid('there must be one for each node, and one more with a total', 'roots');
    const keys = new Set(nodes.map(({ key }) => key));
    if (roots.some(({ key }) => keys.has(key))) throw invalid('none may equal a node', 'roots');
    const orders = repetitions(nodes);
    const conditions = new Map<string, { at: Scalar; taylor: Scalar[] }>();
    nodes.forEach((at, k) =>
      cached(conditions, at.key, () => ({ at, taylor: [] })).taylor.push(orders[k] % 2 ? values[k].neg() : values[k]),
    );
    const poles = mergeFactors(roots.map((at) => ({ at, power: 1 })));
    this.roots = roots;
    this.build = (domain) =>
      solveCauchy(
        domain,
        poles,
        [...conditions.values()].map(({ at, taylor }) => ({ at, taylor: taylor.map((c) => domain.of(c)) })),
        total && domain.of(total),
      );
  }

  private inOrder<T>(poles: PoleSum<T>, zero: T): T[] {
    const byKey = new Map(poles.map(({ at, coefficients }) => [at.key, coefficients]));
    return repetitions(this.roots).map((j, k) => byKey.get(this.roots[k].key)?.[j] ?? zero);
  }

  /** The r_k, as exact text. */
  get poles(): string[] {
    return this.roots.map(exactText);
  }

  /** The C_k, as exact text. */
  get residues(): string[] {
    return this.inOrder(this.exact(), Scalar.zero).map(exactText);
  }

  /** The C_k of a system without symbols, to full double precision. It needs no exact arithmetic. */
  get numericResidues(): Complex[] {
    const precisions = new Precisions();
    return this.roots.map((_, k) => {
      const { re, im } = precisions.approx(
        (evaluator) =>
          evaluator.once(this, () => this.inOrder(partialFractions(evaluator, this.build(evaluator)), evaluator.zero))[
            k
          ],
        48,
      );
      return new Complex(re, im);
    });
  }

  /** φ(0) = lim r Q(r), as exact text. */
  get phiAtZero(): string {
    return exactText(initialValue(scalars, this.exact()));
  }

  /** Q itself, in r. */
  toRationalFunction(): RationalFunction {
    return budgeted(() => new RationalFunction(new ExpPoly(this.exact()).transform(), 'r'));
  }

  /** φ̂(s) = −Q(−s). */
  phiTransform(): RationalFunction {
    return budgeted(
      () => new RationalFunction(new ExpPoly(this.exact()).stretch(Scalar.one.neg()).transform().neg(), 's'),
    );
  }
}
