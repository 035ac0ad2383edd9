// Where the transform of a total of claims rises again along a line, as it does near 2π over the span of a lattice.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { isComplex } from '../../algebra/scalar/functions.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Recurrence } from '../../inversion/numeric/method.js';
import { cached } from '../../lazy.js';
import { compoundPoisson, type Jumps } from '../../models/jumps.js';
import { typicalSize } from '../../models/laws/measure.js';
import type { Process } from '../../models/process.js';
import { Approx } from '../../numeric/disc.js';
import { NonUniformFft } from '../../numeric/nonuniform-fft.js';
import { lastAtMost, type PiecewiseFunction, sumAt } from '../../numeric/piecewise-function.js';
import { commonSpan, type PointMasses, sumOver } from '../../numeric/point-masses.js';
import { ROUNDING } from '../../numeric/precision.js';
import { lowestPoint } from '../../numeric/real-roots.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import { atomsOf } from './atom-sums.js';

/**
 * The number of frequencies in one scan of the transform, at a spacing of 1 over the largest claim that it includes.
 * The last scan of a law with several atoms or narrow peaks is long: it finds a lattice down to a span of about a
 * thousandth of the median claim.
 */
const SAMPLES = { usual: 2 ** 10, last: 2 ** 15 };
/** Each scan takes the claims that are this many times smaller than the last, and so reaches that much further. */
const NARROWING = 4;
/** The first scan leaves out this share of the claims at most. */
const RARE = 1e-9;
/** Beyond the scans, amounts may still be rounded to a decimal unit. Those are tried down to this share of a claim. */
const FINEST_UNIT = 1e-8;
/** A peak of Re p̂ that is lower than this is a wave on the fall of the transform, as a lognormal law has, and no sign of a lattice. */
const LOW_PEAK = 1 / 4;
/** A rational law with so few phases and real rates has only low peaks, which the first level of a series passes. */
const FEW_PHASES = 12;

/**
 * A local maximum of Re ν̂ on the line, with the value `inPhase`. `rate` is ν̂ on the real axis, which it reaches if
 * all claims are multiples of 2π/frequency.
 */
interface Peak {
  readonly frequency: number;
  readonly rate: number;
  readonly inPhase: number;
}

/** The highest peak of an octave, and that of the octave before. */
type Rise = readonly [Peak, Peak?];

/** |E e^{−sS}| for the total S up to the time t, less the chance of no claim, relative to the value on the real axis. */
const heightOf = (peak: Peak | undefined, t: number): number =>
  peak ? -Math.exp(-t * Math.max(0, peak.rate - peak.inPhase)) * Math.expm1(-t * peak.inPhase) : 0;

/**
 * The highest peak in each octave, from the claims up to `size`. Larger claims would need closer samples. Those from a
 * density count as out of phase, since the frequency is high for them; larger atoms count as in phase, which is the worst.
 */
function scan(
  tail: readonly PiecewiseFunction[],
  atoms: PointMasses,
  tilt: number,
  size: number,
  count: number,
): Peak[] {
  const [all, above] = [sumAt(tail, 0), sumAt(tail, size)];
  const grid = new NonUniformFft(tail, size, tilt, (Math.PI * size) / (2 * count), count / size);
  // ν̂(s) over x ≤ size is ν̄(0) − ν̄(size) e^{−s·size} − s times the transform of the tail.
  const inPhaseFrom = (frequency: number, re: number, im: number): number =>
    all - above * Math.exp(-tilt * size) * Math.cos(frequency * size) - (tilt * re - frequency * im);
  const inPhaseAt = (frequency: number): number => {
    const { re, im } = grid.at(Approx.of(tilt, frequency));
    return inPhaseFrom(frequency, re, im);
  };
  const cells = grid.line(4 * count, count).plain();
  const values = new Float64Array(count).map((_, k) => inPhaseFrom(k / size, cells[4 * k], cells[4 * k + 1]));
  const largerAtoms = atoms.mass.subarray(lastAtMost(atoms.at, size) + 1).reduce((a, b) => a + b, 0);
  const rate = values[0] + (tilt > 0 ? 0 : above - largerAtoms);
  const best: Peak[] = [];
  for (let k = 2; k < count - 1; k++) {
    const own = values[k];
    if (!(own > 0 && own > values[k - 1] && own >= values[k + 1])) continue;
    const inPhase = own + (values[k + 1] - values[k - 1]) ** 2 / (8 * (2 * own - values[k - 1] - values[k + 1]));
    const octave = Math.floor(Math.log2(k));
    if (!(inPhase <= best[octave]?.inPhase)) best[octave] = { frequency: k / size, rate, inPhase };
  }
  // A high peak is raised to the power of the number of claims, so it is needed closely.
  return best.map((peak) => {
    if (peak.inPhase < values[0] / 2) return peak;
    const frequency = lowestPoint((x) => -inPhaseAt(x), peak.frequency - 1 / size, peak.frequency + 1 / size, 24);
    return { frequency, rate, inPhase: inPhaseAt(frequency) };
  });
}

function risesOf(jumps: Jumps, tilt: number): Rise[] {
  const [parts, { parts: tables }] = [jumps.parts(), dicksonHipp(jumps, [Scalar.zero]).pair()];
  const [atoms, typical] = [atomsOf(parts), typicalSize(parts)];
  const shareAbove = (x: number): number => sumAt(tables?.(x) ?? [], x) / sumAt(tables?.(x) ?? [], 0);
  let size = typical;
  while (shareAbove(size) * Math.exp(-tilt * size) > RARE && size < typical / RARE) size *= NARROWING;
  const isFine = atoms.at.length > 1 || parts.some(({ density }) => density && density.breaks.length > 0);
  const rises: Rise[] = [];
  let reached = 0;
  for (let isLast = false; !isLast; size /= NARROWING) {
    isLast = !(shareAbove(size / NARROWING) <= 1 / 2);
    const count = isLast && isFine ? SAMPLES.last : SAMPLES.usual;
    scan(tables?.(size) ?? [], atoms, tilt, size, count).forEach((peak, octave, peaks) => {
      if (peak.frequency > reached) rises.push([peak, peaks[octave - 1]]);
    });
    reached = count / size;
  }
  const units = [commonSpan(atoms.at) ?? Infinity];
  for (let power = Math.floor(Math.log10(typical)); 10 ** power > FINEST_UNIT * typical; power--)
    units.push(10 ** power);
  const ofDensities = tilt > 0 ? 0 : sumAt(tables?.(0) ?? [], 0) - sumOver(atoms, () => 1);
  const inPhaseAt = (frequency: number): number => sumOver(atoms, (x) => Math.exp(-tilt * x) * Math.cos(frequency * x));
  for (const frequency of units.map((unit) => (2 * Math.PI) / unit).sort((a, b) => a - b)) {
    const inPhase = frequency > reached ? inPhaseAt(frequency) : 0;
    if (inPhase > 0) rises.push([{ frequency, rate: inPhaseAt(0) + ofDensities, inPhase }, rises.at(-1)?.[0]]);
  }
  return rises;
}

const known = new WeakMap<Jumps, Map<number, Rise[]>>();

/** The peaks of the transform of a compound Poisson total, on the line Re s = `tilt`. */
export class Recurrences {
  private readonly rises: readonly Rise[] = [];

  /** A Brownian part with the `diffusion` D damps each peak by e^{−Dω²t}. */
  constructor(
    jumps: Jumps | undefined,
    private readonly diffusion = 0,
    tilt = 0,
  ) {
    if (!jumps?.poisson || jumps.parts().every(({ monotone }) => monotone)) return;
    const { expPoly } = jumps;
    if (expPoly && expPoly.phases <= FEW_PHASES && !expPoly.poles.some(({ at }) => isComplex(at))) return;
    // The peaks grow with the tilt, so it is rounded up, and lines share their scans.
    const rounded = tilt > 0 ? 2 ** Math.ceil(Math.log2(tilt)) : 0;
    known.set(jumps, known.get(jumps) ?? new Map<number, Rise[]>());
    this.rises = cached(known.get(jumps) as Map<number, Rise[]>, rounded, () => risesOf(jumps, rounded));
  }

  get isNearLattice(): boolean {
    return this.rises.some(([{ inPhase, rate }]) => inPhase > LOW_PEAK * rate);
  }

  private damped(height: number, { frequency }: Peak, t: number): number {
    return height * Math.exp(-this.diffusion * frequency ** 2 * t);
  }

  /** The greatest height at the time t of a peak beyond this frequency. */
  highestBeyond(frequency: number, t: number): number {
    return this.rises.reduce(
      (most, [peak]) => (peak.frequency > frequency ? Math.max(most, this.damped(heightOf(peak, t), peak, t)) : most),
      0,
    );
  }

  /**
   * The ripple that a series misses if it stops at this frequency, in a density that has been integrated `order` times, in
   * units of that density. A peak at ω of the height h stands for all its multiples, which make a sawtooth of less than
   * 3h(2/ω)^order. The series' own estimate covers peaks that no more than double from one octave to the next.
   * A function that changes by its own size over the length `smoothing` takes up only a part of each step.
   */
  beyond(frequency: number, t: number, order: number, smoothing = 0): number {
    return this.rises.reduce((total, [peak, before]) => {
      const rise = peak.frequency > frequency ? Math.max(0, heightOf(peak, t) - 2 * heightOf(before, t)) : 0;
      return (
        total +
        3 * this.damped(rise, peak, t) * (2 / peak.frequency) ** order * Math.min(1, 2 / peak.frequency / smoothing)
      );
    }, 0);
  }
}

/** log I₀(2m), where e^{−2m} I₀(2m) is the chance that two Poisson numbers with the mean m are equal. */
function logBessel(mean: number): number {
  if (mean > 20) return 2 * mean - Math.log(4 * Math.PI * mean) / 2;
  let rest = 0;
  for (let n = 1, term = mean ** 2; term > ROUNDING * rest; term *= (mean / ++n) ** 2) rest += term;
  return Math.log1p(rest);
}

/**
 * The ripple of a total whose claims have sizes on no lattice, in the units of `Recurrences.beyond`. Its atoms are as far apart
 * as the chance that two totals are equal, times their spread. No scan finds all the peaks which that makes. Within
 * one period of the frequency, the atoms fall as at random; three deviations of their number and two atoms are allowed for.
 */
export function scatterOf(claims: Process, t: number, order: number): number {
  const atoms = atomsOf(claims.jumps.parts());
  const frequency = SAMPLES.last / NARROWING / claims.claimSize;
  if (atoms.at.length < 2 || (commonSpan(atoms.at) ?? 0) * frequency > 2 * Math.PI) return 0;
  const totalOf = (f: (mean: number) => number): number => atoms.mass.reduce((all, rate) => all + f(t * rate), 0);
  const logNone = -2 * t * claims.claimRate;
  // The paths with at most one claim are not left to a series.
  const equal = Math.exp(logNone + totalOf(logBessel)) - Math.exp(logNone) * (1 + totalOf((mean) => mean ** 2));
  const spacing = Math.max(0, equal) * Math.sqrt(4 * Math.PI * t * sumOver(atoms, (x) => x * x));
  return (2 * spacing + 3 * Math.sqrt(spacing / frequency)) * Math.max(spacing, 2 / frequency) ** (order - 1);
}

export const claimRecurrences = ({ terms, diffusion }: Process): Recurrences =>
  new Recurrences(terms.claims, numberOf(diffusion));

/**
 * The same for a function of the time of ruin. The premium turns a lattice of amounts into one of times, on which the rate of
 * ruin steps by about the span over the size of a claim. Gains may have a lattice too, and so may waits.
 * A function that `jumps` on that lattice, as the chance of reaching a target does, takes each step whole.
 */
export function recurrenceInTime(process: Process, order: number, jumps = false): Recurrence {
  const { premium, gains, interarrival, claimSize } = process;
  const speed = Math.abs(numberOf(premium));
  const [claims, ofGains] = speed > 0 ? [claimRecurrences(process), new Recurrences(gains)] : [];
  const waits = new Recurrences(interarrival?.mean && compoundPoisson(Scalar.one.div(interarrival.mean), interarrival));
  return {
    order,
    beyond: (frequency, t) =>
      waits.beyond(frequency, t, order) +
      (claims && ofGains
        ? (claims.beyond(frequency / speed, t, order, jumps ? 0 : claimSize) +
            ofGains.beyond(frequency / speed, t, order)) /
          speed ** order
        : 0),
  };
}
