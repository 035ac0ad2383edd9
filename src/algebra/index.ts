/**
 * The exact algebra behind the closed forms.
 *
 * @module lundberg/algebra
 */
export { ExponentialPolynomial } from './public/exponential-polynomial.js';
export type { Formula, Operand } from './public/formula.js';
export { Matrix } from './public/matrix.js';
export { Polynomial, type PolynomialRoot } from './public/polynomial.js';
export { RationalFunction, type PartialFraction } from './public/rational-function.js';
export { QFunction, type CauchyEntry, type CauchySystem } from './public/q-function.js';
