// Values at Gauss nodes: their mean, their running integral, their interpolation and what they leave unresolved.
import { lazy } from '../../lazy.js';
import { Approx } from '../disc.js';
import { gaussRule } from './gauss-legendre.js';

export const NODES = 14;

export const { nodes, weights } = gaussRule(NODES);

/** P_0, …, P_{NODES} at 2x − 1. */
function legendre(x: number): number[] {
  const values = [1, 2 * x - 1];
  for (let n = 1; n < NODES; n++) values.push(((2 * n + 1) * (2 * x - 1) * values[n] - n * values[n - 1]) / (n + 1));
  return values;
}

const AT_NODES = [...nodes].map(legendre);

const functional = (ofBasis: (n: number) => number): number[] =>
  AT_NODES.map((basis, j) =>
    basis.slice(0, NODES).reduce((total, p, n) => total + (2 * n + 1) * weights[j] * p * ofBasis(n), 0),
  );

export const combine = (factors: ArrayLike<number>, values: readonly Approx[]): Approx => {
  let [re, im, radius] = [0, 0, 0];
  values.forEach((value, j) => {
    re += factors[j] * value.re;
    im += factors[j] * value.im;
    radius += Math.abs(factors[j]) * value.radius;
  });
  return Approx.of(re, im, radius);
};

const LAST = lazy(() =>
  [NODES - 1, NODES - 2, NODES - 5, NODES - 6].map((degree) => functional((n) => Number(n === degree))),
);

export const UP_TO_NODES = lazy(() =>
  AT_NODES.map((basis, j) => functional((n) => (n ? (basis[n + 1] - basis[n - 1]) / (4 * n + 2) : nodes[j]))),
);

/** The size of the last Legendre coefficients of values at the nodes, and of the error that they leave in the mean. */
export function unresolved(values: readonly Approx[]): { inValue: number; inMean: number } {
  const [a, b, c, d] = LAST().map((factors) => combine(factors, values).modulus);
  const fall = Math.min(1, (a + b) / (c + d) || 0);
  return { inValue: 2 * (a + b), inMean: (a + b) * Math.min(1, 3 * fall) };
}

export const meanAcross = (values: readonly Approx[]): Approx => combine(weights, values);

/** The factors that interpolate values at the nodes to the place x. */
export function interpolation(x: number): number[] {
  const basis = legendre(x);
  return functional((n) => basis[n]);
}
