// The Gerber–Shiu function when neither the claims nor the waits or gains are rational: on ever finer lattices, extrapolated.
import { numberOf } from '../../algebra/evaluate/evaluator.js';
import { Scalar } from '../../algebra/scalar/scalar.js';
import type { Context } from '../../inversion/context.js';
import type { LaplacePair } from '../../inversion/numeric/laplace-pair.js';
import { NumericFunction } from '../../inversion/numeric/numeric-inverse.js';
import { cached } from '../../lazy.js';
import { compoundPoisson } from '../../models/jumps.js';
import type { Distribution } from '../../models/laws/distribution.js';
import { gammaLaw } from '../../models/laws/families/gamma.js';
import type { Process } from '../../models/process.js';
import { extrapolate, LEVELS } from '../../numeric/convergence/extrapolation.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { convolution } from '../../numeric/lattice/convolution.js';
import { cellMeans, interpolate } from '../../numeric/lattice/lattice.js';
import { FINEST } from '../../numeric/lattice/refinement.js';
import { damped, type PiecewiseFunction, sumAt, weighted } from '../../numeric/piecewise-function.js';
import { renewalSeries } from '../../numeric/power-series.js';
import { timeTolerance } from '../finite-time/time-inversion.js';
import { dicksonHipp } from '../wiener-hopf/dickson-hipp.js';
import { occupationOnLattice } from '../wiener-hopf/lattice-walk.js';
import { deficitTail } from './forcing.js';
import { type Payment, Penalty } from './penalty.js';

/** The range of the laws starts at so many of their lengths, and a cell at this share of one. */
const FIRST = { range: 32, cell: 1 / 8 };
const MOST_CELLS = 2 ** 17;

/** The rounding of the transforms, beside the largest value. */
const FLOOR = 1e-11;

/** A law rounded to the lattice so that its mean stays. What lies beyond the last point is put there. */
function onLattice(step: number, cells: number, tails: (reach: number) => readonly PiecewiseFunction[]): Float64Array {
  const above = cellMeans(tails(step * cells), step, cells);
  return Float64Array.from({ length: cells + 1 }, (_, k) => (above[k - 1] ?? 1) - (above[k] ?? 0));
}

const tablesOf =
  (pair: LaplacePair, factor = 1) =>
  (reach: number): PiecewiseFunction[] =>
    pair.parts?.(reach).map((part) => weighted(part, factor)) ?? [];
const tailOfLaw = (law: Distribution): ReturnType<typeof tablesOf> =>
  tablesOf(dicksonHipp(compoundPoisson(Scalar.one, law), [Scalar.zero]).pair());

/** The discounted law of what the surplus gains from one claim to the next. */
function risesOf(process: Process, discount: number): (step: number, cells: number) => Float64Array {
  const { interarrival, gains } = process;
  const c = numberOf(process.premium);
  const rates = [process.jumps, gains].map((part) => (part?.poisson ? numberOf(part.poisson.rate) : 0));
  const leaving = rates[0] + rates[1] + discount;
  const waits = tailOfLaw(interarrival ?? gammaLaw(Scalar.one, Scalar.fromNumber(leaving)));
  const sizes = gains?.poisson && tailOfLaw(gains.poisson.law);
  return (step, cells) => {
    const earned = c > 0 ? onLattice(step / c, cells, waits) : new Float64Array(cells + 1).fill(1, 0, 1);
    if (!sizes) return earned.map((mass, k) => mass * Math.exp((-discount * k * step) / c));
    const gained = convolution(earned, onLattice(step, cells, sizes)).map((mass) => (mass * rates[1]) / leaving);
    const law = renewalSeries(
      earned.map((mass) => (mass * rates[0]) / leaving),
      gained,
    ).map((mass) => (mass > FLOOR ** 1.5 ? mass : 0));
    law[cells] += Math.max(0, rates[0] / (rates[0] + discount) - law.reduce((a, b) => a + b));
    return law;
  };
}

interface Solved {
  /** At the middle of each cell. */
  readonly values: Float64Array;
  /** The factor of e^{−Ru} far out. */
  factor(R: number): number;
}

export class LatticePenalty extends NumericFunction {
  private readonly known = new Map<string, Solved | undefined>();
  private readonly rises: ReturnType<typeof risesOf>;
  private readonly claims: ReturnType<typeof tablesOf>;
  /** χ and T_ρ χ of one claim: for the penalty 1, which gives the ladder heights, and for the penalty itself. */
  private readonly forcings: ReturnType<typeof tablesOf>[][];
  private readonly lengths: { cell: number; range: number };

  constructor(
    private readonly process: Process,
    { discount, penalty }: Payment,
    private readonly rho: Scalar,
    private readonly context: Context,
  ) {
    super();
    const perClaim = 1 / numberOf(process.jumps.poisson?.rate ?? Scalar.one);
    this.rises = risesOf(process, numberOf(discount));
    this.forcings = [Penalty.one, penalty].map((w) =>
      [[], [rho]].map((rates) => tablesOf(deficitTail(process, w, rates, context), perClaim)),
    );
    this.claims = this.forcings[0][0];
    const rise = perClaim * numberOf(process.premium.add(process.gains?.mean ?? Scalar.zero));
    const body = Math.min(rise, process.claimSize);
    // The mean rise is a whole number of cells, so that a constant wait needs no rounding.
    this.lengths = {
      cell: rise / 2 ** Math.ceil(Math.log2(rise / body / FIRST.cell)),
      range: FIRST.range * Math.max(rise, process.claimSize),
    };
  }

  get tolerance(): number {
    return this.context.options.tolerance ?? timeTolerance(this.process);
  }

  private solved(step: number, cells: number): Solved | undefined {
    return cached(this.known, `${step} ${cells}`, () => {
      const occupation = occupationOnLattice(
        onLattice(step, cells, this.claims),
        this.rises(step, cells),
        this.rho.isZero(),
      );
      if (!occupation) return undefined;
      // Beyond its range the occupation is a plain exponential, and the claims there enter through their own tail.
      const [half, reach] = [cells / 2, 2 * cells * step];
      const far = (occupation[cells] / step) * Math.exp((-numberOf(this.rho) * step) / 2);
      const [tail, eta] = this.forcings.map(([chi, later]) => {
        const near = convolution(cellMeans(chi(reach), step, cells + half), occupation.slice().reverse()).subarray(
          cells,
          cells + half,
        );
        return near.map((value, k) => value + far * sumAt(later(reach), (k + cells + 1) * step));
      });
      const heights = tail.map((value, k) => (k ? tail[k - 1] - value : 0));
      const tilted = (values: Float64Array, R: number, weight: (k: number) => number): number =>
        values.reduce(
          (all, value, k) => all + (tail[k] > FLOOR ** 1.25 ? damped(value * weight(k), -R * k * step) : 0),
          0,
        );
      return {
        values: renewalSeries(eta, heights),
        factor: (R) => (Math.exp((R * step) / 2) * tilted(eta, R, () => 1)) / tilted(heights, R, (k) => k),
      };
    });
  }

  /** The step is halved or the range doubled, whichever has the larger error, until that is small or the lattice too large. */
  private extrapolated(read: (solved: Solved, step: number) => number, reach: number): Approx {
    let { cell: step } = this.lengths;
    let cells = 2 ** Math.ceil(Math.log2(Math.max(this.lengths.range, 5 * reach) / step));
    while (cells > MOST_CELLS / FINEST) [step, cells] = [2 * step, cells / 2];
    let best = Approx.unknown;
    while (cells <= MOST_CELLS / FINEST && step < FINEST * this.process.claimSize) {
      const valueOn = (finer: number, count: number): number => {
        const solved = this.solved(step / finer, count);
        return solved ? read(solved, step / finer) : NaN;
      };
      const values = Array.from({ length: LEVELS }, (_, k) => valueOn(2 ** k, 2 ** k * cells));
      const limit = extrapolate(values, 2, this.process.hasKinksInAnyLaw);
      const [ofCell, ofRange] = [limit.radius, 2 * Math.abs(values[0] - valueOn(1, cells / 2))];
      const floor = FLOOR * Math.abs(this.solved(step, cells)?.values[0] ?? 1);
      const value = limit.widen(Approx.of(ofRange + floor));
      if (value.radius < best.radius) best = value;
      if (relativeError(best) <= this.tolerance || ofCell + ofRange < floor) break;
      [step, cells] = [ofCell > ofRange ? step / 2 : step, 2 * cells];
    }
    return best;
  }

  at(u: number): Approx {
    return this.extrapolated(({ values }, step) => interpolate(values, u / step - 0.5), u);
  }

  factor(R: number): Approx {
    return this.extrapolated((solved) => solved.factor(R), 0);
  }
}
