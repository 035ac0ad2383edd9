// The inversion in the surplus that lies inside that in time.
import { aliasShare, filterOf, type SeriesDesign } from '../../inversion/numeric/fourier-series.js';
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

/** The samples of κ(s)/s on one line in s, which serve every discount. The loops are in plain doubles for speed. */
export class InnerLine {
  private readonly samples: Float64Array;
  private readonly forcings = new Map<Forcing, Float64Array>();
  private readonly weights = new Map<number, Float64Array>();
  private readonly recent = new Map<InnerTransform, { values: Float64Array; noise: number }>();

  constructor(
    quotient: Forcing['line'],
    private readonly line: BromwichNodes,
    private readonly level: number,
    private readonly design: SeriesDesign,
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

  /** For each sample: the filter, what its last level added, and the phase at x. */
  private weightsAt(x: number): Float64Array {
    if (this.weights.size > 400) this.weights.clear();
    return cached(this.weights, x, () => {
      const [upper, lower] = [filterOf(this.level, this.design), filterOf(this.level - 1, this.design)];
      const angle = this.line.step * x;
      return Float64Array.from(
        [...upper].flatMap((weight, k) => [weight, weight - (lower[k] ?? 0), Math.cos(k * angle), Math.sin(k * angle)]),
      );
    });
  }

  /** The transform above the real axis and then below it, and the size of its rounding errors. */
  private sample({ discount, rho, ruin = 0, potential = 0, decaying, forcing }: InnerTransform): {
    values: Float64Array;
    noise: number;
  } {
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
    const { re: poleRe, im: poleIm, radius: poleDoubt } = decaying ?? Approx.zero;
    const doubt = Math.abs(ruin) * slope.radius + Math.abs(potential) * rho.radius + (decaying ? 4 * ROUNDING : 0);
    const [values, filter] = [new Float64Array(4 * count), filterOf(this.level, this.design)];
    const G = forcing ? cached(this.forcings, forcing.G, () => this.flat(forcing.G.line)) : undefined;
    const { re: paidRe, im: paidIm, radius: paidDoubt } = forcing?.atRho ?? Approx.zero;
    let squares = 0;
    for (let j = 0; j < 2 * count; j++) {
      const side = j < count ? 1 : -1;
      const k = j % count;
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
      values[2 * j] = re + (poleRe * gapRe + poleIm * (sIm - rhoIm)) * near;
      values[2 * j + 1] = im + (poleIm * gapRe - poleRe * (sIm - rhoIm)) * near;
      const reach = Math.abs(ruin) + (Math.abs(shift) + Math.abs(sIm)) * (Math.abs(re) + Math.abs(im));
      const noise =
        doubt +
        (G ? G[3 * k + 2] + paidDoubt : 0) +
        (samples[3 * k + 2] + 4 * ROUNDING * (Math.abs(qRe) + Math.abs(qIm))) * reach;
      squares += filter[k] ** 2 * (noise * noise * norm + poleDoubt * poleDoubt * near);
    }
    const alias = aliasShare(this.design) * Math.hypot(values[0], values[1]);
    return { values, noise: 2 * Math.sqrt(squares) + alias };
  }

  invert(x: number, transform: InnerTransform): Approx {
    if (this.recent.size > 5) this.recent.clear();
    const { values, noise } = cached(this.recent, transform, () => this.sample(transform));
    const { shift, step, count } = this.line;
    const weights = this.weightsAt(x);
    let [re, im, change] = [0, 0, 0];
    for (let side = 1, j = 0; side >= -1; side -= 2) {
      let [addedRe, addedIm] = [0, 0];
      for (let k = 0; k < 4 * count; k += 4, j += 2) {
        const termRe = values[j] * weights[k + 2] - side * values[j + 1] * weights[k + 3];
        const termIm = side * values[j] * weights[k + 3] + values[j + 1] * weights[k + 2];
        re += weights[k] * termRe;
        im += weights[k] * termIm;
        addedRe += weights[k + 1] * termRe;
        addedIm += weights[k + 1] * termIm;
      }
      change += Math.hypot(addedRe, addedIm);
    }
    return Approx.of(re, im, change + noise)
      .mul(Approx.of(shift * x).exp())
      .scale(step / (2 * Math.PI));
  }
}
