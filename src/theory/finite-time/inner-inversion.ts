// The inversion in the surplus that lies inside that in time.
import { FilteredSum, LATER_LEVELS } from '../../inversion/numeric/filtered-sum.js';
import { aliasShare, type SeriesDesign } from '../../inversion/numeric/fourier-series.js';
import { type BromwichNodes, inFull } from '../../inversion/numeric/method.js';
import { cached } from '../../lazy.js';
import { Approx } from '../../numeric/disc.js';
import { ROUNDING } from '../../numeric/precision.js';
import { tick } from '../../progress.js';
import type { Forcing } from './complex-discount.js';

/**
 * (ruin·(κ(s)/s − δ/ρ) + potential·(s − ρ) + decaying·((κ(s) − δ)/(κ'(ρ)(s − ρ)) − 1))/(κ(s) − δ), at one complex
 * discount. Its singularity at ρ is removable.
 */
export interface InnerTransform {
  readonly discount: Approx;
  readonly rho: Approx;
  readonly ruin?: number;
  readonly potential?: number;
  /** 1/κ'(ρ). */ readonly decaying?: Approx;
  /** In place of `ruin`, a penalty adds G(s) − G(ρ). */
  readonly forcing?: { readonly G: Forcing; readonly atRho: Approx };
}

/** The function is complex, so the line above the real axis and the conjugate of that below it give a series each. */
interface Sides {
  readonly sums: readonly FilteredSum[];
  readonly alias: number;
}

/** So many samples are kept, which take 64 MB. */
const MOST_KEPT = 2 ** 20;

/**
 * The series on each line for each transform. A curve or a search asks for the same ones at every surplus of a band. A single value
 * asks for each once, so they are kept only from the second time on.
 */
export class KeptSeries {
  private readonly lines = new Map<BromwichNodes, Map<InnerTransform, Sides | undefined>>();
  private samples = 0;

  of(line: BromwichNodes, transform: InnerTransform, make: () => Sides): Sides {
    if (this.samples > MOST_KEPT) {
      this.lines.clear();
      this.samples = 0;
    }
    const own = cached(this.lines, line, () => new Map<InnerTransform, Sides | undefined>());
    const known = own.get(transform);
    if (known) return known;
    const [sides, isRepeated] = [make(), own.has(transform)];
    own.set(transform, isRepeated ? sides : undefined);
    this.samples += isRepeated ? line.count : 1;
    return sides;
  }
}

/** The samples of κ(s)/s on one line in s, which serve every discount. The loops are in plain doubles for speed. */
export class InnerLine {
  private readonly samples: Float64Array;
  private cells?: Float64Array;
  private readonly forcings = new Map<Forcing, Float64Array>();

  constructor(
    quotient: Forcing['line'],
    private readonly line: BromwichNodes,
    private readonly level: number,
    private readonly design: SeriesDesign,
    private readonly kept: KeptSeries,
  ) {
    this.samples = this.flat(quotient);
  }

  private flat(transform: Forcing['line']): Float64Array {
    return Float64Array.from(
      transform(inFull(this.line))
        .toArray()
        .flatMap(({ re, im, radius }) => [re, im, radius]),
    );
  }

  private sample({ discount, rho, ruin = 0, potential = 0, decaying, forcing }: InnerTransform): Sides {
    tick();
    const { samples } = this;
    const { shift, step, count } = this.line;
    const slope = discount.div(rho);
    const [deltaRe, deltaIm, gapRe, rhoIm, slopeRe, slopeIm] = [
      discount.re,
      discount.im,
      shift - rho.re,
      rho.im,
      slope.re,
      slope.im,
    ];
    const { re: poleRe, im: poleIm, radius: poleError } = decaying ?? Approx.zero;
    const errorEstimate =
      Math.abs(ruin) * slope.radius + Math.abs(potential) * rho.radius + (decaying ? 4 * ROUNDING : 0);
    const cells = (this.cells ??= new Float64Array(8 * count));
    const G = forcing ? cached(this.forcings, forcing.G, () => this.flat(forcing.G.line)) : undefined;
    const { re: paidRe, im: paidIm, radius: paidError } = forcing?.atRho ?? Approx.zero;
    for (let j = 0; j < 2 * count; j++) {
      const side = j < count ? 1 : -1;
      const k = j < count ? j : j - count;
      const sIm = side * k * step;
      const qRe = samples[3 * k];
      const qIm = side * samples[3 * k + 1];
      const belowRe = shift * qRe - sIm * qIm - deltaRe;
      const belowIm = shift * qIm + sIm * qRe - deltaIm;
      const aboveRe = ruin * (qRe - slopeRe) + potential * gapRe - (decaying ? 1 : 0) + (G ? G[3 * k] - paidRe : 0);
      const aboveIm = ruin * (qIm - slopeIm) + potential * (sIm - rhoIm) + (G ? side * G[3 * k + 1] - paidIm : 0);
      const norm = 1 / (belowRe * belowRe + belowIm * belowIm);
      const re = (aboveRe * belowRe + aboveIm * belowIm) * norm;
      const im = (aboveIm * belowRe - aboveRe * belowIm) * norm;
      const near = decaying ? 1 / (gapRe * gapRe + (sIm - rhoIm) ** 2) : 0;
      cells[4 * j] = re + (poleRe * gapRe + poleIm * (sIm - rhoIm)) * near;
      cells[4 * j + 1] = side * (im + (poleIm * gapRe - poleRe * (sIm - rhoIm)) * near);
      const reach = Math.abs(ruin) + (Math.abs(shift) + Math.abs(sIm)) * (Math.abs(re) + Math.abs(im));
      const noise =
        errorEstimate +
        (G ? G[3 * k + 2] + paidError : 0) +
        (samples[3 * k + 2] + 4 * ROUNDING * (Math.abs(qRe) + Math.abs(qIm))) * reach;
      cells[4 * j + 2] = Math.sqrt(noise * noise * norm + poleError * poleError * near);
    }
    return {
      sums: [cells, cells.subarray(4 * count)].map((side) => new FilteredSum(side, this.level, this.design)),
      alias: aliasShare(this.design) * Math.hypot(cells[0], cells[1]),
    };
  }

  invert(x: number, transform: InnerTransform): Approx {
    const { sums, alias } = this.kept.of(this.line, transform, () => this.sample(transform));
    const { shift, step } = this.line;
    const [above, below] = sums.map((sum) => sum.at(step * x));
    const change = sums[0].change(step * x) + sums[1].change(step * x);
    const error = LATER_LEVELS * change + Math.hypot(sums[0].noise, sums[1].noise) + alias;
    return Approx.of(above[0] + below[0], above[1] - below[1], error)
      .mul(Approx.of(shift * x).exp())
      .scale(step / (2 * Math.PI));
  }
}
