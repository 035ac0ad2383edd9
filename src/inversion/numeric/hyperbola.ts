// Inversion on a hyperbola, for transforms whose singularities are real.
import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { SUM_ROUNDING } from '../../numeric/precision.js';
import { bandOf, type Method, type NumericTransform } from './method.js';

/** The hyperbola of Weideman and Trefethen for times in [T/2, T]: its angle, and the length of its parameter. */
const ANGLE = 1.1;
const LENGTH = Math.acosh(
  (2 * (Math.PI - 2 * ANGLE) + 4 * ANGLE - Math.PI) / ((4 * ANGLE - Math.PI) * Math.sin(ANGLE)),
);
/** Nodes of the checking and of the main rule. The error falls like e^{−1.75 n}. */
const NODES = [17, 22];

/** For each node: its place, and the transform there times its weight, with the radius of that. */
function sample(transform: NumericTransform, T: number, count: number): Float64Array {
  const step = LENGTH / count;
  const size = ((4 * Math.PI * ANGLE - Math.PI ** 2) / LENGTH) * (count / T);
  const rows = new Float64Array(5 * (count + 1));
  for (let k = 0; k <= count; k++) {
    const [cosh, sinh] = [Math.cosh(k * step), Math.sinh(k * step)];
    const [re, im] = [size * (1 - Math.sin(ANGLE) * cosh), size * Math.cos(ANGLE) * sinh];
    const weight = Approx.of(Math.cos(ANGLE) * cosh, Math.sin(ANGLE) * sinh).scale(
      (size * step) / Math.PI / (k ? 1 : 2),
    );
    const term = transform.at(Approx.of(transform.abscissa + re, im)).mul(weight);
    rows.set([re, im, term.re, term.im, term.radius + SUM_ROUNDING * term.modulus], 5 * k);
  }
  return rows;
}

function integrate(rows: Float64Array, t: number): [number, number] {
  let [value, error] = [0, 0];
  for (let k = 0; k < rows.length; k += 5) {
    const size = Math.exp(rows[k] * t);
    value += size * (rows[k + 2] * Math.cos(rows[k + 1] * t) - rows[k + 3] * Math.sin(rows[k + 1] * t));
    error += size * rows[k + 4];
  }
  return [value, error];
}

/**
 * The Bromwich line bent into the left half-plane, where e^{st} dies out within some twenty nodes. It is wrong, and
 * looks converged, if a singularity lies off the real axis; so it is used only where none is known to.
 */
export const hyperbola: Method = {
  description: 'the trapezoid rule on a hyperbola around the real singularities',
  prepare(transform) {
    if (!transform.realSingularities) return undefined;
    const bands = new Map<number, Float64Array[]>();
    return (t) => {
      const rules = cached(bands, bandOf(t), () => NODES.map((count) => sample(transform, bandOf(t), count)));
      const [[check], [value, rounding]] = rules.map((rows) => integrate(rows, t));
      return Approx.of(value, 0, 2 * Math.abs(value - check) + rounding).mul(
        Approx.of(transform.abscissa).mul(Approx.rounded(t)).exp(),
      );
    };
  },
};
