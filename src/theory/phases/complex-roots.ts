// A chain of phases with rational claims at complex discounts, by following the eigenvalues of its systems.

import { Evaluator, evaluableConstant, numberOf, Precisions } from '../../algebra/evaluate/evaluator.js';
import { overDiscs } from '../../algebra/scalar/matrices.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import { cached } from '../../lazy.js';
import type { PhaseModel } from '../../models/regimes/phase-model.js';
import { circle } from '../../numeric/aberth.js';
import { Approx, doubles } from '../../numeric/disc.js';
import { Matrix, range } from '../../numeric/matrix.js';
import { CANCELLATION, ROUNDING } from '../../numeric/precision.js';
import { solveShifted } from '../../numeric/shifted-system.js';
import { atTop, solutionsOf } from '../rules/compose.js';
import type { Question } from '../rules/question.js';
import { type RootsOf, layeredPhases } from './layered-phases.js';
import { rootsPair } from './roots-pair.js';

const MOST_ROUNDS = 200;

const partsOf = ({ rows }: Matrix<Approx>, part: 're' | 'im'): Float64Array =>
  Float64Array.from(rows.flat(), (entry) => (entry.known ? entry[part] : NaN));

/** In plain doubles: from some twenty unknowns on, a bound of the rounding would leave no digit. */
function solve(matrix: Matrix<Approx>, sides: Matrix<Approx>): Matrix<Approx> {
  const [re, im] = [partsOf(sides, 're'), partsOf(sides, 'im')];
  const solved = Float64Array.from({ length: 2 * re.length }, (_, k) => (k % 2 ? im : re)[k >> 1]);
  solveShifted(partsOf(matrix, 're'), partsOf(matrix, 'im'), 0, -1, solved);
  return sides.map((_, i, j) => Approx.of(solved[2 * (i * sides.width + j)], solved[2 * (i * sides.width + j) + 1]));
}

/** The trace of (s − M)⁻¹, which is the logarithmic derivative of the characteristic polynomial. */
function traceAt(M: Matrix<Approx>): (s: Approx) => Approx {
  const size = M.height;
  const [re, im] = [partsOf(M.neg(), 're'), partsOf(M.neg(), 'im')];
  const [A, B, inverse] = [1, 1, 2].map((count) => new Float64Array(count * size ** 2));
  return (s) => {
    A.set(re);
    B.set(im);
    inverse.fill(0);
    for (let k = 0; k < size; k++) {
      A[k * size + k] += s.re;
      B[k * size + k] += s.im;
      inverse[2 * (k * size + k)] = 1;
    }
    solveShifted(A, B, 0, -1, inverse);
    const [x, y] = [0, 1].map((part) =>
      range(size).reduce((total, k) => total + inverse[2 * (k * size + k) + part], 0),
    );
    return Approx.of(x, y);
  };
}

/**
 * From left to right, by Aberth's iteration. They are unknown if it does not converge, as at a repeated one. Each has the rounding
 * of the matrix as its radius, so that a null space never pivots on what is left of an entry that equals it, such as 0.
 */
function eigenvalues(M: Matrix<Approx>, guesses?: readonly Approx[]): Approx[] {
  const [trace, size] = [
    traceAt(M),
    Math.max(...M.rows.map((row) => row.reduce((total, { modulus }) => total + modulus, 0))),
  ];
  const roots = [...(guesses ?? circle(Approx.zero, Approx.of(size), M.height, 1))].map((root) => root.centre());
  const steps = roots.map(() => Infinity);
  const isFound = (step: number, k: number): boolean => step <= CANCELLATION * roots[k].modulus + ROUNDING * size;
  for (let round = 0; round < MOST_ROUNDS && !steps.every(isFound); round++)
    roots.forEach((root, k) => {
      if (isFound(steps[k], k)) return;
      const slope = roots.reduce(
        (total, other, j) => (j === k ? total : total.sub(Approx.one.div(root.sub(other)))),
        trace(root),
      );
      const step = slope.known ? Approx.one.div(slope.centre()) : Approx.zero;
      [roots[k], steps[k]] = [root.sub(step).centre(), step.modulus];
    });
  const converged = steps.every(isFound);
  return roots
    .sort((a, b) => a.re - b.re)
    .map((root) => (converged ? root.widen(Approx.of(ROUNDING * size)) : Approx.unknown));
}

/**
 * The value from a surplus at each discount, or undefined unless the question has such systems. Neighbouring discounts should follow
 * each other. A bound of the rounding would be a million times too wide after two eliminations, so `alongLine` measures it.
 */
export function atComplexDiscounts(
  question: Question,
  model: PhaseModel,
): ((discount: Approx) => (u: number) => Approx) | undefined {
  const discounts = new WeakMap<object, Approx>();
  const constantFrom = (stem: string, value: (evaluator: Evaluator<Approx>) => Approx): Scalar =>
    Scalar.fromConstant(
      evaluableConstant({
        stem,
        symbolFree: true,
        value: (evaluator) => evaluator.arithmetic.fromApprox(value(evaluator as unknown as Evaluator<Approx>)),
      }),
    );
  const discount = constantFrom('q', (evaluator) => discounts.get(evaluator) ?? Approx.one);
  const rootsOfSystem: RootsOf = (system, onLeft) => {
    let last: Approx[] | undefined;
    const all = (evaluator: Evaluator<Approx>): Approx[] =>
      evaluator.once(system, () => {
        const M = Matrix.from(overDiscs(doubles), system.M.height, system.M.width, (i, j) =>
          evaluator.of(system.M.rows[i][j]),
        );
        return (last = eigenvalues(M, last?.[0].known ? last : undefined));
      });
    const roots = range(system.M.height).map((k) => ({
      at: constantFrom('s', (evaluator) => all(evaluator)[k]),
      power: 1,
    }));
    return { left: roots.slice(0, onLeft), right: roots.slice(onLeft) };
  };
  const layered = layeredPhases({ ...question, discount }, model, rootsOfSystem);
  const start = model.start.map(numberOf);
  return (
    layered &&
    ((q) => {
      const { double } = new Precisions();
      discounts.set(double, q);
      const pair = rootsPair({ ...overDiscs(doubles), of: (value) => double.of(value), solve }, layered, discount);
      const { at } = atTop(pair, solutionsOf(pair, question), question);
      return (u) => {
        const value = at(Scalar.fromNumber(u)).rows.reduce(
          (total, [entry], i) => total.add(entry.scale(start[i])),
          Approx.zero,
        );
        return value.known ? value.centre() : value;
      };
    })
  );
}

/** A relative change of the discount that alters every rounding, and the true value hardly at all. */
const NUDGE = 64 * ROUNDING;

/**
 * Those values at the discounts of a line, with their rounding as it is measured: by computing the samples 0, 1, 2, 4, … twice,
 * the second time at a nudged discount. Each difference serves up to the next, since the values shrink along the line.
 */
export function alongLine(
  valueAt: (discount: Approx) => (u: number) => Approx,
  discountAt: (k: number) => Approx,
): (k: number) => (u: number) => Approx {
  const [samples, roundings] = [0, 1].map(() => new Map<number, (u: number) => Approx>());
  const sample = (k: number): ((u: number) => Approx) => cached(samples, k, () => valueAt(discountAt(k)));
  const rounding = (k: number): ((u: number) => Approx) =>
    cached(roundings, k, () => {
      const [own, nudged, known] = [sample(k), valueAt(discountAt(k).scale(1 + NUDGE)), new Map<number, Approx>()];
      return (u) => cached(known, u, () => own(u).sub(nudged(u)));
    });
  return (k) => (u) => sample(k)(u).widen(rounding(2 ** Math.floor(Math.log2(k)))(u));
}
