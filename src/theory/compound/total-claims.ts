// The law of the total claims of a period: as finite sums where the sizes allow it, and otherwise on a line.
import { inaccurate } from '../../errors.js';
import { lazy } from '../../lazy.js';
import { LIMITS } from '../../limits.js';
import type { Process } from '../../models/process.js';
import { Approx, relativeError } from '../../numeric/disc.js';
import { withTies } from '../../numeric/lattice/lattice.js';
import { CANCELLATION, TINY } from '../../numeric/precision.js';
import { confirmedRoot, risingRoot } from '../../numeric/real-roots.js';
import { atomsOf } from './atom-sums.js';
import type { Order } from './few-claims.js';
import { TotalOnAtoms } from './total-on-atoms.js';
import { TotalOnLine } from './total-on-line.js';

/** The share of the tolerance to which the place of a quantile is sought. */
const PLACE_SHARE = 1 / 300;

export interface TotalLaw {
  /** P(S ≤ x), or for the order 2, E (x − S)₊. */
  below(x: number, order: 1 | 2): Approx;
  /** The density, P(S > x), or E (S − x)₊. */
  above(x: number, order: Order): Approx;
}

/** The least x with P(S ≤ x) ≥ p, searched from `guess`. The smaller tail is used, since 1 − p would round a small p away. */
export function quantileOf(law: TotalLaw, p: number, guess: number, closeness: number): Approx {
  const [side, target] = p < 1 / 2 ? [1, Approx.rounded(p)] : [-1, Approx.one.sub(Approx.rounded(p))];
  const tail = (x: number): Approx => (side > 0 ? law.below(x, 1) : law.above(x, 1));
  const excess = (x: number): Approx => tail(Math.max(0, x)).sub(target).scale(side);
  if (excess(0).re >= 0) return Approx.zero;
  const logExcess = (x: number): number => {
    const value = tail(x);
    return side * (value.signs[0] > 0 ? value.logSize() - target.logSize() : -Infinity);
  };
  const root = risingRoot(logExcess, guess, closeness);
  if (root === undefined) throw inaccurate('the quantile lies beyond 1e280');
  return confirmedRoot(excess, root, 2 * closeness * root);
}

export class TotalClaims implements TotalLaw {
  private readonly atoms?: TotalOnAtoms;
  private readonly line: () => TotalLaw;

  /** `claims` is the process of the claims alone, and `modulated` takes its place under regimes. */
  constructor(
    claims: Process,
    horizon: number,
    private readonly tolerance: number,
    modulated?: TotalLaw,
  ) {
    if (!modulated && claims.hasOnlyAtoms && claims.mostAtoms <= LIMITS.distinctClaims)
      this.atoms = new TotalOnAtoms(atomsOf(claims.jumps.parts()), horizon);
    this.line = lazy(() => modulated ?? new TotalOnLine(claims, horizon, tolerance));
  }

  /** A finite sum falls short only far in the tail, where it is one minus the rest. */
  private best(exact: Approx | undefined, onLine: () => Approx): Approx {
    if (exact && (relativeError(exact) <= this.tolerance || exact.radius < TINY)) return exact;
    const value = onLine();
    return exact && exact.radius < value.radius ? exact : value;
  }

  below(x: number, order: 1 | 2): Approx {
    return this.best(x > 0 ? this.atoms?.below(x, order) : undefined, () => this.line().below(x, order));
  }

  above(x: number, order: Order): Approx {
    return this.best(x > 0 && order !== 0 ? this.atoms?.above(x, order) : undefined, () => this.line().above(x, order));
  }

  quantile(p: number, guess: number): Approx {
    const closeness = this.atoms?.nextSum(guess) === undefined ? PLACE_SHARE * this.tolerance : 4 * CANCELLATION;
    const place = quantileOf(this, p, guess, closeness);
    if (place.isZero()) return place;
    // If just one total can occur within the error, that is the quantile.
    const [low, high] = [place.re - place.radius, place.re + place.radius];
    const sum = place.known ? this.atoms?.nextSum(low) : undefined;
    const isAlone = sum !== undefined && sum <= high && (this.atoms?.nextSum(withTies(sum)) ?? 0) > high;
    return isAlone ? Approx.of(sum, 0, Number.isSafeInteger(sum) ? 0 : CANCELLATION * sum) : place;
  }
}
