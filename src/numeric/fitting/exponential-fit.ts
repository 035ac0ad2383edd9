// Sums of exponentials through samples: rates by variable projection, one after another.
import { tick } from '../../progress.js';
import { DAMPED_OUT } from '../precision.js';
import { dot, leastSquares, normOf, Orthogonal } from './least-squares.js';

/** e^{−rate·x}, or with a frequency the pair of damped waves. */
export interface Mode {
  readonly rate: number;
  readonly frequency?: number;
}

export interface FitSamples {
  readonly at: Float64Array;
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /**
   * The weight of the ridge penalty on the coefficients. It prevents close rates from cancelling with huge
   * coefficients.
   */
  readonly ridge: number;
}

export const phasesIn = (modes: readonly Mode[]): number =>
  modes.reduce((count, { frequency }) => count + (frequency ? 2 : 1), 0);

/** The functions of the modes at x, or their derivatives of that order. */
export function basisAt(modes: readonly Mode[], x: number, order = 0): number[] {
  return modes.flatMap(({ rate, frequency }) => {
    const size = Math.exp(-rate * x) * (frequency ? Math.hypot(rate, frequency) : -rate) ** order;
    const angle = frequency ? frequency * x + order * Math.atan2(frequency, -rate) : 0;
    return frequency ? [size * Math.cos(angle), size * Math.sin(angle)] : size;
  });
}

export const sumOfModes = (modes: readonly Mode[], coefficients: readonly number[], x: number, order = 0): number =>
  basisAt(modes, x, order).reduce((total, value, j) => total + value * coefficients[j], 0);

/** The weighted columns, each with its own row of the ridge. */
export function columnsOf(modes: readonly Mode[], { at, weights, ridge }: FitSamples): Float64Array[] {
  const length = at.length + phasesIn(modes);
  const columns = modes.flatMap(({ rate, frequency }) => {
    const own = Array.from({ length: frequency ? 2 : 1 }, () => new Float64Array(length));
    for (let k = 0; k < at.length; k++) {
      if (rate * at[k] > DAMPED_OUT) continue;
      own[0][k] = weights[k] * Math.exp(-rate * at[k]);
      if (frequency)
        [own[0][k], own[1][k]] = [own[0][k] * Math.cos(frequency * at[k]), own[0][k] * Math.sin(frequency * at[k])];
    }
    return own;
  });
  columns.forEach((column, j) => (column[at.length + j] = ridge));
  return columns;
}

export const targetOf = ({ values, weights }: FitSamples, length: number): Float64Array =>
  Float64Array.from({ length }, (_, k) => (k < values.length ? values[k] * weights[k] : 0));

/** The best coefficients for some modes. */
export class ExponentialFit {
  readonly coefficients: number[];
  readonly residual: Float64Array;
  readonly miss: number;
  private readonly columns: Float64Array[];
  private readonly span: Orthogonal;

  constructor(
    readonly modes: readonly Mode[],
    readonly samples: FitSamples,
  ) {
    tick();
    this.columns = columnsOf(modes, samples);
    this.span = new Orthogonal(this.columns.map((column) => column.slice()));
    this.residual = targetOf(samples, samples.at.length + this.columns.length);
    this.coefficients = this.span.solve(this.span.project(this.residual));
    this.miss = normOf(this.residual);
  }

  /** How the fit moves with the logarithm of each rate and frequency, apart from what the coefficients make up for (Kaufman). */
  private slopes(): Float64Array[] {
    const {
      columns,
      coefficients: c,
      samples: { at },
    } = this;
    let j = 0;
    return this.modes.flatMap(({ rate, frequency }) => {
      const [a, b] = [j, (j += frequency ? 2 : 1) - 1];
      const of = (value: (k: number) => number): Float64Array => {
        const slope = new Float64Array(this.residual.length);
        for (let k = 0; k < at.length; k++) slope[k] = at[k] * value(k);
        this.span.project(slope);
        return slope;
      };
      return frequency
        ? [
            of((k) => -rate * (c[a] * columns[a][k] + c[b] * columns[b][k])),
            of((k) => frequency * (c[b] * columns[a][k] - c[a] * columns[b][k])),
          ]
        : of((k) => -rate * c[a] * columns[a][k]);
    });
  }

  /** Steps of Levenberg and Marquardt in the modes, while they gain. */
  relaxed(rounds: number): ExponentialFit {
    let [fit, damping] = [this as ExponentialFit, this.miss];
    for (let round = 0, stalls = 0; round < rounds && stalls < 2; round++) {
      const slopes = fit.slopes();
      const span = new Orthogonal(slopes.map((slope) => slope.slice()));
      const [small, target] = [slopes.map((slope) => span.project(slope)), span.project(fit.residual.slice())];
      const zeros = target.map(() => 0);
      const before = fit;
      for (let tries = 0; tries < 6 && fit === before; tries++, damping *= 4) {
        const step = leastSquares(
          small.map((column, j) => Float64Array.of(...column, ...zeros.with(j, damping))),
          Float64Array.of(...target, ...zeros),
        );
        const moved = (value: number): number => value * Math.exp(Math.max(-1, Math.min(1, step.shift() ?? 0)));
        const next = new ExponentialFit(
          fit.modes.map((mode) => ({ rate: moved(mode.rate), frequency: mode.frequency && moved(mode.frequency) })),
          fit.samples,
        );
        if (next.miss < fit.miss) [fit, damping] = [next, damping / 12];
      }
      stalls = fit.miss > (1 - LEAST_GAIN) * before.miss ? stalls + 1 : 0;
    }
    return fit;
  }

  /** The share of the residual that would remain with one more mode, before the rates are optimised. */
  private leftWith(mode: Mode): number {
    const added = columnsOf([mode], this.samples).map((column) => {
      const padded = new Float64Array(this.residual.length);
      padded.set(column.subarray(0, this.samples.at.length));
      this.span.project(padded);
      return padded;
    });
    const gain = added.reduce(
      (all, column) => all + dot(column, this.residual) ** 2 / (dot(column, column) + this.samples.ridge ** 2),
      0,
    );
    return 1 - gain / this.miss ** 2;
  }

  /**
   * Adds the best further mode. A damped wave is tried only if two phases are left (`fit`), and a real exponential
   * gains little.
   */
  grown(wavesFit: boolean): ExponentialFit {
    const { at } = this.samples;
    const [shortest, longest] = [at.reduce((least, x) => (x > 0 && x < least ? x : least), Infinity), Math.max(...at)];
    const count = Math.min(MOST_CANDIDATES, Math.ceil(2 * Math.log(longest / shortest)) + 2);
    const rates = Array.from({ length: count }, (_, k) => (longest / shortest) ** ((k + 0.5) / count) / longest);
    const withBest = (candidates: Mode[]): ExponentialFit => {
      const left = candidates.map((mode) => this.leftWith(mode));
      return new ExponentialFit(
        [...this.modes, candidates[Math.max(0, left.indexOf(Math.min(...left)))]],
        this.samples,
      ).relaxed(ROUNDS);
    };
    const plain = withBest(rates.map((rate) => ({ rate })));
    if (!wavesFit || plain.miss < GOOD_GAIN * this.miss) return plain;
    const wavy = withBest(rates.flatMap((rate) => [1, 3].map((turns) => ({ rate, frequency: turns * rate }))));
    return wavy.miss / this.miss < (plain.miss / this.miss) ** 2 ? wavy : plain;
  }

  /** The error at each sample. */
  errors(): Float64Array {
    return this.samples.weights.map((weight, k) => Math.abs(this.residual[k] / weight));
  }

  /** The same modes, moved towards the least greatest error by Lawson's weights. */
  levelled(rounds: number): ExponentialFit {
    let [fit, best] = [this as ExponentialFit, this as ExponentialFit];
    for (let round = 0; round < rounds; round++) {
      const [errors, { samples }] = [fit.errors(), fit];
      const largest = Math.max(...errors);
      const weights = samples.weights.map((weight, k) => weight * Math.sqrt(LEAST_WEIGHT + errors[k] / largest));
      const heaviest = Math.max(...weights);
      fit = new ExponentialFit(fit.modes, {
        ...samples,
        weights: weights.map((weight) => Math.max(LEAST_WEIGHT, weight / heaviest)),
      }).relaxed(1);
      if (Math.max(...fit.errors()) < Math.max(...best.errors())) best = fit;
    }
    return best;
  }
}

const ROUNDS = 14;
const MOST_CANDIDATES = 80;
/** Two steps in a row that gain less than this share end the search. */
const LEAST_GAIN = 0.01;
/** An exponential that reduces the residual to this share is taken without trying damped waves. */
const GOOD_GAIN = 0.5;
/** No sample drops out of the fit. */
const LEAST_WEIGHT = 0.03;
