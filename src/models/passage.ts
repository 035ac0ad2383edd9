import type { Line } from '../inversion/signal.js';
import { cached } from '../lazy.js';
import type { Ball } from '../numeric/ball.js';
import { tick } from '../progress.js';

export type Cause = 'any' | 'claim' | 'oscillation';

/** A model at one complex discount δ. Inverting in δ turns its transforms into functions of time. */
export interface Discounted {
  /** E[e^{−δτ}; ruin by this cause], from the surplus u. */
  ruin(u: number, cause: Cause): Ball;
}

/** The model along lines in the complex plane of the discount. */
export interface Passage {
  along(line: Line): readonly Discounted[];
}

/** The shorter of two lines with the same start is the beginning of the longer one, so samples are kept and extended. */
export function extending<T>(start: (line: Line) => (k: number) => T): (line: Line) => T[] {
  const lines = new Map<string, { next: (k: number) => T; samples: T[] }>();
  return (line) => {
    const { next, samples } = cached(lines, `${line.shift} ${line.step}`, () => ({
      next: start(line),
      samples: [] as T[],
    }));
    while (samples.length < line.count) {
      tick();
      samples.push(next(samples.length));
    }
    return samples.slice(0, line.count);
  };
}
