// The law of the total claims of a period, when regimes set their rates and laws.

import { approxOf, numberOf } from '../../algebra/evaluate/evaluator.js';
import { overDiscs } from '../../algebra/scalar/matrices.js';
import type { Scalar } from '../../algebra/scalar/scalar.js';
import { bromwichLine } from '../../inversion/numeric/bromwich.js';
import { type BromwichNodes, inFull, pointsOn } from '../../inversion/numeric/method.js';
import { NumericInverse } from '../../inversion/numeric/numeric-inverse.js';
import { cached, lazy } from '../../lazy.js';
import { momentOf } from '../../models/laws/distribution.js';
import { claimsOf, generatorOf, type PhaseModel } from '../../models/regimes/phase-model.js';
import { ApproxArray } from '../../numeric/approx-array.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { factorial, integerPower } from '../../numeric/field.js';
import { Matrix, range } from '../../numeric/matrix.js';
import { tick } from '../../progress.js';
import { exponentQuotient } from '../wiener-hopf/numeric-roots.js';
import type { Order } from './few-claims.js';
import type { TotalLaw } from './total-claims.js';

/** The terms of Taylor's series for a matrix whose rows sum to at most a half in size. They leave 1e-19. */
const TAYLOR_TERMS = 16;

/** Each sample takes the exponential of a matrix, so the series ends with some five thousand. */
const DEEPEST = 4;

/** By scaling and squaring. */
function exponentialOf(matrix: Matrix<Approx>): Matrix<Approx> {
  const size = Math.max(...matrix.rows.map((row) => row.reduce((total, { modulus }) => total + modulus, 0)));
  const [halvings, one] = [Math.max(0, Math.ceil(Math.log2(2 * size))), Matrix.identity(matrix.field, matrix.height)];
  const small = matrix.scale(Approx.of(2 ** -halvings));
  let power = one;
  for (let k = TAYLOR_TERMS; k > 0; k--)
    power = small
      .mul(power)
      .map((entry) => entry.div(Approx.of(k)))
      .add(one);
  return range(halvings).reduce((half) => half.mul(half), power);
}

/** E e^{−sS} is the sum of the starting row of exp(T F(s)), for a model with no premium. The claims must have densities. */
export class ModulatedTotal implements TotalLaw {
  private readonly kernels;
  private readonly generator: Matrix<Approx>;
  private readonly inverses = new Map<string, NumericInverse>();
  private readonly lines = new Map<string, Approx[]>();

  constructor(
    private readonly model: PhaseModel,
    private readonly horizon: number,
    private readonly tolerance: number,
  ) {
    const field = overDiscs(doubles);
    const ofRows = (rows: readonly (readonly Scalar[])[]): Matrix<Approx> =>
      new Matrix(
        field,
        rows.map((row) => row.map((entry) => approxOf(entry))),
      );
    this.generator = ofRows(generatorOf(model));
    this.kernels = model.moves.flatMap(({ claim, rates, to }) =>
      claim
        ? {
            claim,
            weights: ofRows(rates.map((rate) => to.map((chance) => rate.mul(chance)))),
            quotient: exponentQuotient(claimsOf(claim)),
          }
        : [],
    );
  }

  private fromStart({ rows }: Matrix<Approx>): Approx {
    return this.model.start.reduce(
      (total, chance, i) => rows[i].reduce((own, entry) => own.add(entry.mul(approxOf(chance))), total),
      Approx.zero,
    );
  }

  /** From the transform of each claim, less 1. */
  private transform(losses: readonly Approx[]): Approx {
    const exponent = this.kernels.reduce(
      (total, { weights }, k) => total.add(weights.scale(losses[k])),
      this.generator,
    );
    return losses.every(({ known }) => known)
      ? this.fromStart(exponentialOf(exponent.scale(Approx.of(this.horizon))))
      : Approx.unknown;
  }

  private readonly atZero = lazy(() => this.transform(this.kernels.map(() => Approx.of(-1))));

  /** E S^order, or undefined if it is infinite. The power series of exp(T F(−r)) in r stands in the first row of blocks of a larger exponential. */
  moment(order: number): Approx | undefined {
    const { generator, kernels } = this;
    const size = generator.height;
    const moments = kernels.map(({ claim }) => range(order).map((k) => momentOf(claim, k + 1)));
    if (moments.flat().includes(undefined)) return undefined;
    // In units of the largest mean claim, so that the blocks are of one size.
    const unit = Math.max(...moments.map(([mean]) => numberOf(mean as Scalar)));
    const blocks = range(order).map((k) =>
      kernels
        .map(({ weights }, j) =>
          weights.scale(approxOf(moments[j][k] as Scalar).div(factorial(doubles, k + 1).scale(unit ** (k + 1)))),
        )
        .reduce((a, b) => a.add(b)),
    );
    const larger = Matrix.from(
      generator.field,
      size * (order + 1),
      size * (order + 1),
      (i, j) =>
        [generator, ...blocks][Math.floor(j / size) - Math.floor(i / size)]?.at(i % size, j % size) ?? Approx.zero,
    );
    const last = exponentialOf(larger.scale(Approx.of(this.horizon))).pick(
      range(size),
      range(size).map((j) => order * size + j),
    );
    return this.fromStart(last)
      .mul(factorial(doubles, order))
      .scale(unit ** order);
  }

  private readonly mean = lazy(() => this.moment(1) ?? Approx.unknown);

  private inverse(name: string, of: (transform: Approx, s: Approx) => Approx): NumericInverse {
    const line = (nodes: BromwichNodes): ApproxArray => {
      const [points, known] = [pointsOn(nodes), cached(this.lines, `${nodes.shift} ${nodes.step}`, () => [])];
      const quotients =
        known.length < nodes.count ? this.kernels.map(({ quotient }) => quotient.line(inFull(nodes))) : [];
      for (let k = known.length; k < nodes.count; k++) {
        tick();
        known.push(this.transform(quotients.map((quotient) => points.at(k).mul(quotient.at(k)))));
      }
      return ApproxArray.from(nodes.count, (k) => of(known[k], points.at(k)));
    };
    const at = (s: Approx): Approx => of(this.transform(this.kernels.map(({ quotient }) => s.mul(quotient.at(s)))), s);
    const source = { transform: () => ({ abscissa: 0, at, line }), initial: () => Approx.unknown };
    return cached(this.inverses, name, () => new NumericInverse(source, this.tolerance, [bromwichLine(DEEPEST)]));
  }

  below(x: number, order: 1 | 2): Approx {
    if (x === 0) return order === 1 ? this.atZero() : Approx.zero;
    return this.inverse(`below ${order}`, (transform, s) => transform.div(integerPower(doubles, s, order))).at(x);
  }

  above(x: number, order: Order): Approx {
    if (order === 0) return this.inverse('density', (transform) => transform.sub(this.atZero())).at(x);
    if (x === 0) return order === 1 ? Approx.one.sub(this.atZero()) : this.mean();
    const survival = (transform: Approx, s: Approx): Approx => Approx.one.sub(transform).div(s);
    return this.inverse(
      `above ${order}`,
      order === 1 ? survival : (transform, s) => this.mean().sub(survival(transform, s)).div(s),
    ).at(x);
  }
}
