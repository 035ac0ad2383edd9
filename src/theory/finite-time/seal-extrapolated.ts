// Seal's formula on ever finer lattices, for any compound Poisson claims.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Jumps } from '../../models/jumps.js';
import { FEW_ATOMS, typicalSize } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { extrapolate, LEVELS } from '../../numeric/convergence/extrapolation.js';
import { Approx, Ball, doubles, relativeError } from '../../numeric/disc.js';
import { fft } from '../../numeric/fft.js';
import { expMinusOne } from '../../numeric/functions/disc-functions.js';
import { fftRounding } from '../../numeric/lattice/convolution.js';
import { cellMeans } from '../../numeric/lattice/lattice.js';
import { type PointMasses, commonSpan } from '../../numeric/point-masses.js';
import { NO_TRACE, ROUNDING } from '../../numeric/precision.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';

/**
 * If less premium than this is still to come, in spans, the ballot theorem's quotient is mostly rounding, and survival
 * is all but certain.
 */
const NO_INCOME = 1e-4;

const FEWEST_CELLS = 64;
const MOST_CELLS = 8192;
/** The weight with which the coefficients of a generating function wrap around. */
const WRAP = 1e-12;

/** Adds Re(start × ratio^k) to totals[k], until the terms have died out. Returns bounds of the error of each term, and of their sum. */
function addGeometric(totals: Float64Array, start: Approx, ratio: Approx): [each: number, all: number] {
  // The even and the odd terms are two chains of products, which the processor runs side by side.
  let { re, im } = start;
  let { re: oddRe, im: oddIm } = start.mul(ratio);
  const { re: x, im: y } = ratio.mul(ratio);
  const fading = -Math.log(ratio.modulus);
  const count = fading > 0 ? Math.min(totals.length, (Math.log(start.modulus) + 44) / fading) : totals.length;
  for (let k = 0; k < count; k += 2) {
    totals[k] += re;
    if (k + 1 < count) totals[k + 1] += oddRe;
    const next = re * x - im * y;
    const nextOdd = oddRe * x - oddIm * y;
    im = re * y + im * x;
    oddIm = oddRe * y + oddIm * x;
    re = next;
    oddRe = nextOdd;
  }
  // Term k has the relative error kε. Where the terms fade, k e^{−k·fading} is below 1/fading, and its sum below (1 + 1/fading)/fading.
  const lasting = fading > 0 ? Math.min(totals.length, 1 + 1 / fading) : totals.length;
  const drift = Math.expm1(lasting * (relativeError(ratio) + 4 * ROUNDING));
  const each = (start.radius + start.modulus * drift) * Math.max(1, ratio.modulus ** totals.length) + NO_TRACE;
  return [each, each * lasting];
}

/**
 * Seal's formula for claims on a lattice, where `tails` has the rate of those above each node. Every probability in it is a
 * coefficient of exp(t·ψ(z)), read off a circle; from one lattice point to the next, each Fourier mode only turns.
 * Lengths are in spans.
 */
export function sealOnLattice(tails: Float64Array, u: number, c: number, horizon: number): Ball {
  const end = u + c * horizon;
  const [first, top] = [Math.floor(u) + 1, Math.floor(end)];
  const size = 2 ** Math.ceil(Math.log2(3 * (top + 2)));
  const logRadius = Math.log(WRAP) / size;
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  for (let k = 0; k <= top; k++) re[k] = tails[k] * Math.exp(k * logRadius);
  const rounding = fftRounding(size) * re.reduce((all, rate) => all + rate, 0);
  fft(re, im);
  const [atZero, survives] = [
    new Float64Array(Math.max(0, top - first + 1)),
    new Float64Array(Math.max(0, top - first + 1)),
  ];
  let solvent = Approx.zero;
  // Aliasing adds the probabilities of totals that are `size` spans larger. Their sum counts upcrossings of one level,
  // at most one more than the claims.
  let [ofChances, ofSurvival] = [WRAP * Math.min(atZero.length, 1 + tails[0] * horizon), WRAP * (size + top)];
  for (let j = 0; j <= size / 2; j++) {
    const logZ = Approx.of(logRadius, (-2 * Math.PI * j) / size);
    const gap = expMinusOne(doubles, logZ).neg();
    const exponent = gap.mul(Approx.of(-re[j], -im[j], rounding));
    const coefficient = (time: number, power: number): Approx =>
      exponent
        .scale(time)
        .sub(logZ.scale(power))
        .exp()
        .scale((j === 0 || 2 * j === size ? 1 : 2) / size);
    solvent = solvent.add(coefficient(horizon, top).div(gap).real());
    if (atZero.length === 0) continue;
    const ratio = exponent
      .scale(1 / c)
      .sub(logZ)
      .exp();
    ofChances += addGeometric(atZero, coefficient((first - u) / c, first), ratio)[1];
    ofSurvival += addGeometric(
      survives,
      coefficient((end - top) / c, 0)
        .mul(
          logZ
            .exp()
            .div(gap)
            .add(Approx.of(end - top)),
        )
        .div(gap),
      ratio,
    )[0];
  }
  return atZero.reduce(
    (total, chance, k) => {
      const income = end - first - k;
      const survival =
        income > NO_INCOME
          ? Ball.of(survives[top - first - k] / income, 0, ofSurvival / income)
          : Ball.of(1, 0, (tails[0] * income) / c);
      return total.add(survival.scale(chance));
    },
    Ball.of(1 - solvent.re, 0, solvent.radius + WRAP + ofChances),
  );
}

/** ψ(u, T) for claims that lie on a lattice, whose masses are their rates. Undefined if there is none, or it is too fine. */
export function ruinOnOwnLattice(claims: PointMasses, u: number, c: number, horizon: number): Ball | undefined {
  const span = commonSpan(claims.at) ?? 0;
  const cells = Math.floor((u + c * horizon) / span);
  if (!(cells <= MOST_CELLS)) return undefined;
  const tails = new Float64Array(cells + 2);
  claims.at.forEach((size, k) => (tails[Math.min(cells + 1, Math.round(size / span) - 1)] += claims.mass[k]));
  for (let k = cells; k >= 0; k--) tails[k] += tails[k + 1];
  return sealOnLattice(tails, u / span, c / span, horizon);
}

/**
 * The atom that the lattice passes through. Rounding an atom costs an error in proportion to its mass, and the more the nearer it
 * lies to u, where it puts a kink into ψ; within a cell of the coarsest lattice, all are equally near.
 */
function anchorOf(jumps: Jumps, u: number, end: number): number {
  const cell = end / FEWEST_CELLS;
  const costs = jumps
    .parts()
    .flatMap(({ atoms, weight }) =>
      atoms && atoms.at.length <= FEW_ATOMS
        ? [...atoms.at].map((x, k) => ({ x, cost: (atoms.mass[k] * weight) / (Math.abs(x - u) + cell) }))
        : [],
    );
  return costs.filter(({ x }) => x > cell && x < 2 * end).sort((a, b) => b.cost - a.cost)[0]?.x ?? end;
}

interface Aim {
  readonly tolerance: number;
  readonly toBeat: number;
  /** What the claims add to ψ at frequencies beyond this one. */
  leftOut(frequency: number, psi: Approx): Approx;
}

/**
 * ψ(u, T) of a compound Poisson model on ever finer lattices, extrapolated. It is indifferent to the kinks that atoms
 * put into ψ, but its error is at least 1e-10, so it cannot give small probabilities. It gives up once the
 * lattices that are left, each four times as accurate, would not bring its error below `toBeat`.
 */
export function ruinOnLattices(
  { jumps, premium, claimRate }: Process,
  u: number,
  horizon: number,
  { tolerance, toBeat, leftOut }: Aim,
): Approx {
  const c = numberOf(premium);
  const end = u + c * horizon;
  const tail =
    dicksonHipp(jumps, [Scalar.zero])
      .pair()
      .parts?.(2 * end) ?? [];
  const anchor = anchorOf(jumps, u, end);
  const values: number[] = [];
  let best = Approx.unknown;
  for (
    let cells = FEWEST_CELLS, span = anchor / Math.ceil((anchor / end) * cells);
    cells <= MOST_CELLS;
    cells *= 2, span /= 2
  ) {
    values.push(sealOnLattice(cellMeans(tail, span, Math.floor(end / span) + 2), u / span, c / span, horizon).re);
    if (values.length < LEVELS || span > typicalSize(jumps.parts()) / 3) continue;
    const limit = extrapolate(values, 2, true).widen(Approx.of(100 * WRAP));
    // Rounding adds span²/6 to the variance of each claim, which wipes out a ripple of the total beyond this frequency.
    best = limit.widen(leftOut(Math.sqrt(12 / Math.max(1, claimRate * horizon)) / span, limit));
    if (best.radius <= tolerance * best.re || limit.radius * (cells / MOST_CELLS) ** 2 > toBeat) break;
  }
  return best;
}
