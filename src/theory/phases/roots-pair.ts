// W and φ of a chain of phases with rational claims, as matrices of sums of exponentials.
import { signOf } from '../../algebra/evaluate/evaluator.js';
import type { Factor } from '../../algebra/fractions/partial-fractions.js';
import { exponential } from '../../algebra/scalar/functions.js';
import { Scalar, scalars } from '../../algebra/scalar/scalar.js';
import { lazy } from '../../lazy.js';
import { factorial, positivePower, type Element } from '../../numeric/field.js';
import { type Pivoting, Matrix, range } from '../../numeric/matrix.js';
import { type Pair, matrixValues, type Solved, gapOfPhases } from '../rules/pair.js';
import type { LayeredPhases } from './layered-phases.js';
import { type System, weightedState } from './state-equation.js';

/** The coefficient of x^power/power! e^{root × x} in one layer. A curve is linear in its terms, so a rule may read it as it reads a value. */
export interface Term {
  readonly layer: number;
  readonly root: Factor;
  readonly power: number;
}

export type Reading = Scalar | Term;

export interface ExactOrDiscs<T extends Element<T>> extends Pivoting<T> {
  of(value: Scalar): T;
  /** In place of `Matrix.solve`, for the large system that joins the modes. */
  solve?(matrix: Matrix<T>, sides: Matrix<T>): Matrix<T>;
}

/** The solutions e^{root × x} Σ x^j/j! vectors[j], one for each column. They hold all states. */
interface Mode<T extends Element<T>> {
  readonly layer: number;
  readonly root: Factor;
  readonly origin: Scalar;
  readonly vectors: Matrix<T>[];
  /** Where its columns start among those of all modes. */
  readonly first: number;
}

/** The null space of (M − root)^multiplicity holds all that belongs to a root, whether or not it has so many eigenvectors. */
function vectorsIn<T extends Element<T>>(numbers: ExactOrDiscs<T>, system: System): (root: Factor) => Matrix<T>[] {
  const [M, whole] = [system.M, system.whole].map(({ height, width, rows }) =>
    Matrix.from(numbers, height, width, (i, j) => (rows[i][j].isZero() ? numbers.zero : numbers.of(rows[i][j]))),
  );
  return ({ at, power }) => {
    const shifted = new Matrix(
      numbers,
      M.rows.map((row, i) => row.with(i, row[i].sub(numbers.of(at)))),
    );
    const chain = [positivePower(shifted, power).nullSpace(power)];
    while (chain.length < power) chain.push(shifted.mul(chain[chain.length - 1]));
    return whole.height === whole.width ? chain : chain.map((vectors) => whole.mul(vectors));
  };
}

export function rootsPair<T extends Element<T>>(
  numbers: ExactOrDiscs<T>,
  layered: LayeredPhases,
  discount: Scalar,
): Pair<Matrix<T>, Reading> {
  const { states, layers, creeps, rising, below } = layered;
  const phases = range(creeps.length);
  const values = matrixValues(numbers, numbers.of, phases.length, rising);
  const beside = (parts: readonly Matrix<T>[], height: number): Matrix<T> =>
    new Matrix(
      numbers,
      range(height).map((i) => parts.flatMap(({ rows }) => rows[i])),
    );
  const stacked = (parts: readonly Matrix<T>[]): Matrix<T> =>
    new Matrix(
      numbers,
      parts.flatMap(({ rows }) => rows),
      parts[0].width,
    );
  let count = 0;
  const vectorsOf = layers.map(({ system }) => vectorsIn(numbers, system));
  const modes = layers.flatMap(({ roots, from, anchor }, layer) =>
    [...roots.left, ...roots.right].map((root): Mode<T> => {
      const origin = roots.left.includes(root) ? from : anchor;
      return {
        layer,
        root,
        origin,
        vectors: vectorsOf[layer](root),
        first: (count += root.power) - root.power,
      };
    }),
  );
  // With symbols, a level is the top, which was assumed to lie in the last layer.
  const layerOf = (x: Scalar): number =>
    x.isZero() ? 0 : layers.findLastIndex(({ from }) => from.isZero() || !x.symbolFree || signOf(x.sub(from)) !== -1);
  /** The rows of these states, or their slopes, for all modes. */
  const read = (rows: readonly number[], layer: number, reading: Reading, isSlope: boolean): Matrix<T> => {
    const parts = modes.map(({ root, origin, vectors, ...mode }) => {
      const none = Matrix.from(numbers, rows.length, root.power, () => numbers.zero);
      if (mode.layer !== layer) return none;
      const term = (j: number): Matrix<T> => {
        const own = vectors[j].pick(rows);
        return isSlope ? own.scale(numbers.of(root.at)).add(vectors[j + 1]?.pick(rows) ?? none) : own;
      };
      if (!(reading instanceof Scalar)) return reading.root === root ? term(reading.power) : none;
      const x = reading.sub(origin);
      const powers = range(root.power).map((j) => term(j).scale(numbers.of(x.pow(j).div(factorial(scalars, j)))));
      return powers.reduce((a, b) => a.add(b)).scale(numbers.of(exponential(root.at.mul(x))));
    });
    return beside(parts, rows.length);
  };
  // The past fixes the given states at zero, and so does the payment in a phase that creeps. All states are continuous at an edge.
  const fixed = [...phases.filter((i) => creeps[i]), ...states.given];
  const conditions = stacked([
    read(fixed, 0, Scalar.zero, false),
    ...layers
      .slice(1)
      .map(({ from, system }, k) => read(system.moving, k, from, false).sub(read(system.moving, k + 1, from, false))),
  ]);
  const free = count - rising.length;
  const [bound, growing] = [range(free), range(count).slice(free)].map((columns) =>
    conditions.pick(range(free), columns),
  );
  const solved = (
    sides: Matrix<T>,
    grown: Matrix<T>,
    atZero = values.zero,
    slopeAtZero = values.zero,
  ): Solved<Matrix<T>, Reading> => {
    const coefficients = stacked([numbers.solve?.(bound, sides) ?? bound.solve(sides), grown]);
    const of = (isSlope: boolean) => (x: Reading) =>
      read(phases, x instanceof Scalar ? layerOf(x) : x.layer, x, isSlope).mul(coefficients);
    const [at, slope] = [of(false), of(true)];
    return {
      at,
      slope,
      gap: () => gapOfPhases(creeps, at(Scalar.zero).sub(atZero), slope(Scalar.zero).sub(slopeAtZero)),
    };
  };
  /** The bounded solution that takes over these states from below zero. */
  const from = (state: Matrix<T>, slope?: Matrix<T>): Solved<Matrix<T>, Reading> => {
    const sides = Matrix.from(numbers, free, state.width, (k, j) =>
      k < fixed.length ? state.rows[fixed[k]][j] : numbers.zero,
    );
    return solved(
      sides,
      Matrix.from(numbers, rising.length, state.width, () => numbers.zero),
      state.pick(phases),
      slope,
    );
  };
  return {
    values,
    place: (level) => level,
    discount: values.of(discount),
    climbRate() {
      throw new Error('no value below zero is asked of a matrix');
    },
    W: lazy(() => solved(growing.neg(), Matrix.identity(numbers, rising.length))),
    phi({ creep }) {
      const given = states.atZero();
      return from(
        Matrix.from(numbers, states.count, 1, (k) =>
          numbers.of(k < phases.length ? creep : (given.get(k) ?? Scalar.zero)),
        ),
      );
    },
    ofDepth({ constant, slope, climbs }) {
      if (climbs.length > 0 && below) {
        // The solutions on the whole line that die out downwards.
        const vectorsBelow = vectorsIn(numbers, below.system);
        const own = below.roots.right.map((root) => ({ root, vectors: vectorsBelow(root) }));
        const slopes = own.map(({ root, vectors: [first, second = values.zero] }) =>
          first.scale(numbers.of(root.at)).add(second),
        );
        return from(
          beside(
            own.map(({ vectors }) => vectors[0]),
            states.count,
          ),
          beside(slopes, phases.length),
        );
      }
      const width = Math.max(constant.width, slope.width);
      const [level, rise] = [constant, slope].map((part) =>
        Matrix.from(numbers, phases.length, width, (i, j) => part.at(i, j)),
      );
      const rows = range(states.count).map((k) => level.rows[k] ?? range(width).map(() => numbers.zero));
      for (const { move, law, first } of states.claims) {
        const to = new Matrix(numbers, [move.to.map(numbers.of)]);
        const parts = [level, rise].map((part, power) =>
          new Matrix(
            numbers,
            weightedState(law, power, Scalar.zero).rows.map(([entry]) => [numbers.of(entry)]),
          ).mul(to.mul(part)),
        );
        parts[0].add(parts[1]).rows.forEach((row, a) => (rows[first + a] = row));
      }
      return from(new Matrix(numbers, rows), rise.neg());
    },
  };
}
