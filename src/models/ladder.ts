import type { Factor } from '../algebra/factored.js';
import { Scalar } from '../algebra/scalar.js';
import { unsupported } from '../errors.js';
import type { Context } from '../inversion/answer.js';
import { Transform, type Divisor } from '../inversion/transform.js';
import type { Process } from './process.js';
import { spectrumOf, type Spectrum } from './spectrum.js';
import { tailTerm } from './tails.js';

/**
 * L(s) = (κ(s) − δ)/(s − ρ), the exponent of the surplus's descents to new lows. The growing root is divided out
 * here, once, so e^{ρu} never has to cancel in floating point. Û = 1/L.
 */
export class Ladder implements Divisor {
  readonly rho: Scalar;
  readonly spectrum?: Spectrum;
  readonly numeric: boolean;
  readonly factored?: Divisor['factored'];

  constructor(
    readonly process: Process,
    readonly discount: Scalar,
    { conditions }: Context,
  ) {
    const { premium, diffusion, jumps } = process;
    if (premium.isZero() && diffusion.isZero())
      throw unsupported('this needs a surplus that can rise: give it a premium or a sigma', 'premium');
    const spectrum = (this.spectrum = spectrumOf(process, discount, conditions));
    this.rho = spectrum.right[0].at;
    const poles = (jumps.rational?.poles ?? []).map(({ at, coefficients }): Factor => ({
      at,
      power: -coefficients.length,
    }));
    const factored = { lead: diffusion.isZero() ? premium : diffusion, factors: [...spectrum.left, ...poles] };
    this.factored = () => factored;
    this.numeric = [factored.lead, ...factored.factors.map(({ at }) => at)].every(({ numeric }) => numeric);
  }

  /** Û(s). */
  get potential(): Transform {
    return Transform.constant(Scalar.one).over(this);
  }

  /** The transform of y^power e^{rate·y} (T_{nodes} ν)(y). */
  tail(nodes: readonly Scalar[], power?: number, rate?: Scalar): Transform {
    return Transform.of(tailTerm(this.process.jumps, nodes, power, rate));
  }
}
