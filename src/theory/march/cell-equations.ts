// Galerkin's equations on one cell, and the reading of a solution inside it.

import { cached } from '../../lazy.js';
import { basisAt } from '../../numeric/integration/legendre-cells.js';
import { dot } from '../../numeric/fitting/least-squares.js';
import {
  TERMS,
  overNodes,
  addOuter,
  matrixProduct,
  integralMatrix,
  IDENTITY,
  slopeMatrix,
} from '../../numeric/integration/legendre-cells.js';
import { dampedIntegral, sumAt } from '../../numeric/piecewise-function.js';
import type { Equation, PhaseInDoubles, Source } from './equation.js';
import { addMultiple } from './columns.js';

/**
 * The Galerkin equations of one cell are (fixed − q × perDiscount) y = the contribution of all earlier cells. Each
 * phase has a block of rows.
 */
export interface CellEquations {
  readonly fixed: Float64Array;
  readonly perDiscount: Float64Array;
  /** For each phase, from y to g. Without a Brownian part y is p g, which does not jump where the premium does. With one it is g. */
  readonly toSlope: readonly (Float64Array | undefined)[];
}

const areEqual = (a?: Float64Array, b?: Float64Array): boolean => !a || a.every((entry, n) => entry === b?.[n]);

export const areSame = (a: CellEquations, b: CellEquations): boolean =>
  areEqual(a.fixed, b.fixed) &&
  areEqual(a.perDiscount, b.perDiscount) &&
  a.toSlope.every((matrix, i) => areEqual(matrix, b.toSlope[i]));

/** Room for the basis at one node. A new array for each would take most of the time. */
const basis = new Float64Array(TERMS);

/** The stretches between the breaks of the premium. */
function piecesOf({ breaks }: Equation, from: number, to: number): [number, number][] {
  const edges = [from, ...breaks.filter((edge) => edge > from && edge < to), to];
  return edges.slice(1).map((right, k) => [edges[k], right]);
}

/** `own` holds the convolution of each kernel within the cell. */
export function equationsOn(
  equation: Equation,
  from: number,
  width: number,
  own: readonly Float64Array[],
): CellEquations {
  const { phases, generator, kernels } = equation;
  const timesPremium = ({ premium }: PhaseInDoubles, power: 1 | -1): Float64Array => {
    const matrix = new Float64Array(TERMS ** 2);
    for (const [left, right] of piecesOf(equation, from, from + width))
      overNodes((left - from) / width, right < from + width ? (right - from) / width : 1, (x, weight) => {
        basisAt(x, TERMS, basis);
        addOuter(matrix, weight * premium(from + x * width) ** power, basis, basis);
      });
    return matrix;
  };
  const size = phases.length * TERMS;
  const [fixed, perDiscount] = [new Float64Array(size ** 2), new Float64Array(size ** 2)];
  const add = (target: Float64Array, i: number, j: number, factor: number, block: Float64Array): void => {
    for (let a = 0; factor !== 0 && a < TERMS; a++)
      addMultiple(target, (i * TERMS + a) * size + j * TERMS, factor, block, a * TERMS, TERMS);
  };
  const toSlope = phases.map((phase, j) => {
    const divided = phase.diffusion > 0 ? undefined : timesPremium(phase, -1);
    const ofSlope = (matrix: Float64Array): Float64Array => (divided ? matrixProduct(matrix, divided) : matrix);
    // Where the surplus only falls, a solution dies out towards the right, so the last term is folded the other way.
    const integral = ofSlope(
      phase.rises ? integralMatrix() : integralMatrix().with(-1, -(integralMatrix().at(-1) ?? 0)),
    );
    add(fixed, j, j, 1, divided ? IDENTITY : timesPremium(phase, 1));
    add(fixed, j, j, phase.diffusion / width, slopeMatrix());
    add(perDiscount, j, j, phase.hasClock ? width : 0, integral);
    generator.forEach((row, i) => add(fixed, i, j, width * row[j], integral));
    kernels.forEach(({ rates, to }, k) => {
      const convolved = to[j] !== 0 && ofSlope(own[k]);
      if (convolved) rates.forEach((rate, i) => add(fixed, i, j, -rate * to[j], convolved));
    });
    return divided;
  });
  return { fixed, perDiscount, toSlope };
}

/** How to read one phase of a solution at one place inside a cell. Each pair is for the change from there to the right end, and for the slope. */
export interface Probe {
  /** The factors of y. */
  readonly factors: readonly [Float64Array, Float64Array];
  /** The contribution of the jumps of the forcing term, which a polynomial series cannot represent. */
  missed(source: Source): readonly [number, number];
}

export function probesAt(
  equation: Equation,
  x: number,
  from: number,
  width: number,
  seriesOn: (source: Source) => Float64Array,
): Probe[] {
  const here = basisAt((x - from) / width);
  return equation.phases.map((phase) => {
    const premium = phase.diffusion > 0 ? (): number => 1 : phase.premium;
    const toEnd = new Float64Array(TERMS);
    const pieces = piecesOf(equation, x, from + width).map(([left, right]) => {
      const plain = new Float64Array(TERMS);
      overNodes(left, right, (y, weight) => {
        const divided = weight / premium(y);
        basisAt((y - from) / width, TERMS, basis);
        for (let n = 0; n < TERMS; n++) {
          plain[n] += weight * basis[n];
          toEnd[n] += divided * basis[n];
        }
      });
      return { left, right, plain };
    });
    const known = new Map<Source, [number, number]>();
    const missed = (source: Source): [number, number] => {
      const [series, parts] = [seriesOn(source), source(from + width)];
      const inPieces = pieces.map(
        ({ left, right, plain }) =>
          (dampedIntegral(parts, left, right, 0) - dot(plain, series)) / premium((left + right) / 2),
      );
      return [inPieces.reduce((a, b) => a + b), (sumAt(parts, x) - dot(here, series)) / premium(x)];
    };
    return {
      factors: [toEnd, here.map((value) => value / premium(x))],
      missed: (source) => (phase.diffusion > 0 ? [0, 0] : cached(known, source, () => missed(source))),
    };
  });
}
