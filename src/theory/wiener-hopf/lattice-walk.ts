// The surplus from claim to claim as a random walk on a lattice, factorised by Spitzer's identity.
import { convolution, multiply, sequenceOf, type Spectrum, spectrumOf } from '../../numeric/lattice/convolution.js';
import { powerOfTwoFrom } from '../../numeric/lattice/lattice.js';
import { damped } from '../../numeric/piecewise-function.js';
import { risingRoot } from '../../numeric/real-roots.js';

/** The cepstrum's period, in lengths of the two laws together. */
const PERIOD = 4;

/**
 * The discounted number of claims that find the surplus v steps above its lowest point so far, until it falls below that.
 * `claims` and `rises` are laws on the lattice, the second weighted by the discount. K(z) = 1 − claims(z) rises(1/z) has its
 * zero z₀ ≤ 1 divided out, and the part of log K in 1/z gives the factor of the ascending ladder.
 */
export function occupationOnLattice(
  claims: Float64Array,
  rises: Float64Array,
  isCritical: boolean,
): Float64Array | undefined {
  const top = rises.length - 1;
  const K = convolution(claims, rises.slice().reverse()).map((value, k) => Number(k === top) - value);
  const moment = (law: Float64Array, rate: number): number =>
    law.reduce((all, mass, k) => all + (mass && damped(mass, -rate * k)), 0);
  const rho = isCritical ? 0 : risingRoot((rate) => Math.log(moment(claims, -rate) * moment(rises, rate)), 1 / top);
  if (rho === undefined) return undefined;
  const [z, size] = [Math.exp(-rho), powerOfTwoFrom(PERIOD * (K.length - 1))];
  const quotient = new Float64Array(size);
  for (let k = K.length - 1, carried = 0; k > 0; k--) quotient[(k - top + size) % size] = carried = K[k] + z * carried;
  const [re, im] = spectrumOf(quotient, size);
  let phase = 0;
  for (let k = 0; k < size; k++) {
    const turn = Math.atan2(im[k], re[k]) - phase;
    re[k] = Math.log(Math.hypot(re[k], im[k]));
    im[k] = phase += turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
  }
  if (!(Math.abs(phase) < Math.PI)) return undefined;
  const cepstrum = sequenceOf([re, im]);
  const [x, y] = spectrumOf(
    cepstrum.subarray(0, size / 2).map((_, k) => -cepstrum[(size - k) % size]),
    size,
  );
  const ascent: Spectrum = [
    x.map((value, k) => Math.exp(value) * Math.cos(y[k])),
    x.map((value, k) => Math.exp(value) * Math.sin(y[k])),
  ];
  const occupation = sequenceOf(multiply(ascent, spectrumOf(rises, size))).slice(0, claims.length);
  for (let v = 1; v < occupation.length; v++) occupation[v] += z * occupation[v - 1];
  return occupation;
}
