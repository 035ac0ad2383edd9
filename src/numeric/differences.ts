// Derivatives of a function that is known as discs, by Ridders' extrapolation of difference quotients.
import { Approx, relativeError } from './disc.js';

const MOST_HALVINGS = 12;
/**
 * Extrapolation stops once the error estimate has grown by this factor: the steps are then so short that noise
 * dominates.
 */
const PAST_THE_BEST = 8;

/**
 * The derivative of f at 0, from steps that halve. With `central` it looks to both sides, and otherwise to the right.
 * The error is judged by the neighbours in the table, so it can be too small where f has a kink within the first step.
 */
export function differenceQuotient(
  f: (offset: number) => Approx,
  first: number,
  central: boolean,
  tolerance: number,
): Approx {
  let [best, previous] = [Approx.unknown, new Array<Approx>()];
  for (let k = 0, step = first; k < MOST_HALVINGS; k++, step /= 2) {
    const row = [
      f(step)
        .sub(f(central ? -step : 0))
        .div(Approx.of(central ? 2 * step : step)),
    ];
    let here = Approx.unknown;
    previous.forEach((coarse, j) => {
      const change = row[j].sub(coarse).div(Approx.of((central ? 4 : 2) ** (j + 1) - 1));
      row.push(row[j].add(change));
      const value = row[j + 1].widen(
        row[j + 1]
          .sub(previous[j + 1] ?? coarse)
          .centre()
          .scale(2),
      );
      if (j > 0 && value.radius < here.radius) here = value;
    });
    if (here.radius < best.radius) best = here;
    if (relativeError(best) <= tolerance || (best.known && here.radius > PAST_THE_BEST * best.radius)) break;
    previous = row;
  }
  return best;
}
